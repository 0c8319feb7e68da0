"""Which model to trust for a column, by the scoreboard and the models' ranges."""

from dataclasses import dataclass, field
from functools import cache

from ..basics.errors import InputError
from ..columns.column import Column
from ..curves.curve import Curve
from ..models.evaluate import Evaluation, Prediction, evaluate
from ..models.registry import MODELS
from .scoring import Score, misses_confinement, score
from .specimens import case_of

ENOUGH_TO_RANK = 5  # tests
_STRAIN_WEIGHT = 0.1  # strain errors run several times those of strength, and would otherwise decide alone
_RANGE_PENALTY = 0.03  # added to the error for each range that the column is outside


@dataclass(frozen=True)
class Recommendation:
    """A model that answers for the column. `tests` stand behind `score`; `curve` is None if it draws none."""

    model: str
    reason: str
    tests: int
    in_range: bool
    score: Score | None = field(repr=False)
    prediction: Prediction = field(repr=False)
    curve: Curve | None = field(repr=False)


@cache
def _published_score(name: str, case: str | None) -> Score | None:
    return score(MODELS[name], case)


def recommend(column: Column) -> list[Recommendation]:
    """The models that describe the column's confinement, best first. It is advice: nothing else follows it.

    Models that draw a curve and take the column's damage into account come first. Those with five tests or more of
    this kind of column are ranked by mean strength error, plus a tenth of the strain error, plus 3 points for each
    range exceeded. The rest follow, by ranges exceeded and then by whether they are reproduced.
    """
    return survey(column)[0]


def survey(column: Column) -> tuple[list[Recommendation], dict[str, str]]:
    """The recommendations, and for every other model why it does not apply."""
    if not isinstance(column, Column):
        raise InputError(f"column = {column!r} must be an oc.Column.", "column")
    ranked, refused = [], {}
    for name in MODELS:
        try:
            run = evaluate(column, name)
        except InputError as error:
            refused[name] = error.reason
            continue
        if misses_confinement(run):
            refused[name] = f"it ignores the column's {' and '.join(run.ignored)}"
        else:
            ranked.append(_judge(run))
    return [advice for _, advice in sorted(ranked, key=lambda pair: pair[0])], refused


def _judge(run: Evaluation) -> tuple[tuple[float, ...], Recommendation]:
    case = case_of(run.column)
    found = _published_score(run.model.name, case)
    tests = found.strength.tests if found else 0
    reasons = [_evidence(found, case)]
    try:
        curve = run.curve()
    except InputError as error:
        curve = None
        reasons.append(str(error).rstrip("."))
    if run.ignored:
        reasons.append(f"Ignores the {' and '.join(run.ignored)}")
    reasons.append(f"Outside its range: {'; '.join(run.outside)}" if run.outside else "Inside its range")

    expected = 1.0
    if found:
        expected = found.strength.mean_error + _STRAIN_WEIGHT * (found.strain.mean_error if found.strain else 1.0)
    merit: tuple[float, ...] = (0, expected + _RANGE_PENALTY * len(run.outside))
    if tests < ENOUGH_TO_RANK:
        merit = (1, len(run.outside), run.model.status != "reproduced", expected)
    advice = Recommendation(
        run.model.name, ". ".join(reasons) + ".", tests, not run.outside, found, run.prediction(), curve
    )
    return (curve is None, "damage" in run.ignored, *merit), advice


def _evidence(found: Score | None, case: str | None) -> str:
    if found is None:
        return "No shipped test is of this kind"
    tests = found.strength.tests
    strain = f"{found.strain.mean_error:.0%} in strain" if found.strain else "no strain"
    fitted = f", {found.fitted} of them among those it was fitted to" if found.fitted else ""
    few = ", too few to rank by" if tests < ENOUGH_TO_RANK else ""
    return f"Mean error {found.strength.mean_error:.1%} in strength and {strain} on {tests} tests ({case}){fitted}{few}"
