"""Which model to trust for a column, by the scoreboard and the models' ranges."""

from dataclasses import dataclass, field
from functools import cache

from ..basics.errors import InputError
from ..columns.column import Column
from ..curves.curve import Curve
from ..models.defaults import has_borrowed_range
from ..models.evaluate import Evaluation, Prediction, evaluate
from ..models.registry import MODELS
from .scoring import Score, compare, misses_confinement, summarise, tests_of, was_fitted
from .specimens import case_of

ENOUGH_TO_RANK = 5  # tests
_ONLY_COMBINED = ("octagon", "oblong")  # no published model here takes a wrap on these
_OVERRATED = 1.5  # predicted over measured strain
_UNSAFE_PENALTY = 0.10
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
    _flaws: tuple[str, ...] = field(default=(), repr=False)


@cache
def _scores(name: str, case: str | None) -> tuple[Score | None, Score | None]:
    """On every test of the case, and on those that it is ranked by."""
    model = MODELS[name]
    found = compare(model, tests_of(case)) if case else []
    unseen = [each for each in found if not was_fitted(model, each.specimen)]
    return summarise(model, case or "", found), summarise(
        model, case or "", unseen if len(unseen) >= ENOUGH_TO_RANK else found
    )


def recommend(column: Column) -> list[Recommendation]:
    """The models that describe the column's confinement, best first. It is advice: nothing else follows it.

    Models that draw a curve and take the damage into account come first. Those with five tests or more of this kind
    of column are ranked by mean strength error, plus a tenth of the strain error, plus 3 points for each range
    exceeded or for a borrowed one. Tests that a model was fitted to are left out where five remain. The rest follow,
    by ranges exceeded and then by whether they are reproduced. A model that ignores the ties, or overrates strain by
    half, gets 10 points more, and leads only if no other can.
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
        elif name == "combined" and not (column.wrap and (column.ties or column.section._kind in _ONLY_COMBINED)):
            refused[name] = "it needs both a wrap and ties to say more than its parts"
        else:
            ranked.append(_judge(run))
    ranked.sort(key=lambda judged: judged[0])
    safe = [index for index, (rank, unsafe, _) in enumerate(ranked) if not unsafe and rank[:2] == ranked[0][0][:2]]
    if safe:
        ranked.insert(0, ranked.pop(safe[0]))
    return [advice for _, _, advice in ranked], refused


def _judge(run: Evaluation) -> tuple[tuple[float, ...], bool, Recommendation]:
    """Its rank, whether it is unsafe to lead with, and the advice."""
    case = case_of(run.column)
    found, ranked_by = _scores(run.model.name, case)
    tests = found.strength.tests if found else 0
    reasons = [_evidence(found, ranked_by, case)]
    try:
        curve = run.curve()
    except InputError as error:
        curve = None
        reasons.append(str(error).rstrip("."))
    if run.ignored:
        reasons.append(f"Ignores the {' and '.join(run.ignored)}")
    overrates = bool(found and found.strain and tests >= ENOUGH_TO_RANK and found.strain.mean_ratio >= _OVERRATED)
    if overrates:
        reasons.append("Overrates strain by half or more")
    borrowed = has_borrowed_range(run.model)
    inside = "Its own range is not at hand" if borrowed else "Inside its range"
    reasons.append(f"Outside its range: {'; '.join(run.outside)}" if run.outside else inside)

    expected = 1.0
    if ranked_by:
        strain_error = ranked_by.strain.mean_error if ranked_by.strain else 1.0
        expected = ranked_by.strength.mean_error + _STRAIN_WEIGHT * strain_error
    unsafe = overrates or "ties" in run.ignored
    merit: tuple[float, ...] = (
        0,
        expected + _UNSAFE_PENALTY * unsafe + _RANGE_PENALTY * max(len(run.outside), borrowed),
    )
    if tests < ENOUGH_TO_RANK:
        merit = (1, unsafe, len(run.outside), run.model.status != "reproduced", expected)
    advice = Recommendation(
        run.model.name,
        ". ".join(reasons) + ".",
        tests,
        not run.outside,
        found,
        run.prediction(),
        curve,
        (*(f"ignores {part}" for part in run.ignored), *["overrates strain"] * overrates),
    )
    return (curve is None, "damage" in run.ignored, *merit), unsafe, advice


def _evidence(found: Score | None, ranked_by: Score | None, case: str | None) -> str:
    if found is None:
        return "No shipped test is of this kind"
    tests = found.strength.tests
    strain = f"{found.strain.mean_error:.0%} in strain" if found.strain else "no strain"
    fitted = f", {found.fitted} of them among those it was fitted to" if found.fitted else ""
    if ranked_by and ranked_by.strength.tests < tests:
        fitted += f"; {ranked_by.strength.mean_error:.1%} on the other {ranked_by.strength.tests}, which rank it"
    few = ", too few to rank by" if tests < ENOUGH_TO_RANK else ""
    return f"Mean error {found.strength.mean_error:.1%} in strength and {strain} on {tests} tests ({case}){fitted}{few}"
