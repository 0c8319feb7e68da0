"""Which model to trust for a column, by the scoreboard and the models' ranges."""

from dataclasses import dataclass, field
from functools import cache
from typing import NamedTuple

from ..basics.display import Result, Results, View, one_row
from ..basics.errors import InputError, warn
from ..columns.column import Column, require_column, without_wrap
from ..columns.steel_jacket import require_frp_wrap
from ..curves.curve import Curve
from ..models.bare import default_model
from ..models.evaluate import Evaluation, Prediction, evaluate
from ..models.registry import MODELS, UNCONFINED
from .preferences import PREFERRED, SET_ASIDE
from .scoring import Comparison, Score, compare, misses_confinement, summarise, tests_of, was_fitted
from .specimens import case_of

ENOUGH_TO_RANK = 5  # tests
_MOST_REASONS = 4
_MOST_NAMES = 4
_OVERRATED = 1.5  # predicted over measured strain
_UNSAFE_PENALTY = 0.10
_STRAIN_WEIGHT = 0.1  # strain errors run several times those of strength, and would otherwise decide alone
_RANGE_PENALTY = 0.03  # added to the error for each range that the column is outside


@dataclass(frozen=True, repr=False)
class Recommendation(Result):
    """A model that describes the column. Get a ranked list from `oc.recommend`.

    Attributes
    ----------
    model : str
    reason : str
        Its evidence, and its caveats.
    tests : int
        The shipped tests of this kind of column that stand behind `score`.
    in_range : bool
        Whether the column is inside the model's range.
    score : named tuple or None
        As `oc.scoreboard` gives it.
    prediction : Prediction
    curve : Curve or None
        None if the model draws no curve for this column.
    """

    model: str
    reason: str
    tests: int
    in_range: bool
    score: Score | None = field(repr=False)
    prediction: Prediction = field(repr=False)
    curve: Curve | None = field(repr=False)
    _flaws: tuple[str, ...] = field(default=(), repr=False)

    def _view(self) -> View:
        values = {"model": self.model, "strength": self.prediction.strength, "strain": self.prediction.strain}
        values |= {"tests": self.tests, "in_range": self.in_range, "reason": self.reason}
        return View(f"{self.model}: {self.reason}", one_row(values))


def flaws_of(advice: Recommendation) -> tuple[str, ...]:
    """Return a few words on each of the model's flaws, for a table."""
    return advice._flaws  # noqa: SLF001


@cache
def _comparisons(name: str, case: str | None) -> list[Comparison]:
    return compare(MODELS[name], tests_of(case)) if case else []


def _score(name: str, case: str | None, ids: frozenset[str] | None = None) -> Score | None:
    found = [each for each in _comparisons(name, case) if ids is None or each.specimen.id in ids]
    return summarise(MODELS[name], case or "", found)


def _merit(score: Score | None) -> float:
    if score is None:
        return 1.0
    return score.first.mean_error + _STRAIN_WEIGHT * (score.strain.mean_error if score.strain else 1.0)


@cache
def _standing(name: str, case: str | None) -> tuple[Score | None, float]:
    """Its score on the tests that it is ranked by, and the error that ranks it.

    Those that it was not fitted to may be unusually hard or easy, so its error is scaled by what the best three
    models that were fitted to none of the case's tests make of them.
    """
    unseen = frozenset(c.specimen.id for c in _comparisons(name, case) if not was_fitted(MODELS[name], c.specimen))
    if not ENOUGH_TO_RANK <= len(unseen) < len(_comparisons(name, case)):
        return _score(name, case), _merit(_score(name, case))
    scores = [_score(other, case) for other in MODELS]
    blind = [score for score in scores if score and not score.fitted and score.first.tests == len(tests_of(case))]
    best = sorted(blind, key=_merit)[:3]
    ease = 1.0
    if best:
        ease = sum(_merit(score) for score in best) / sum(_merit(_score(score.model, case, unseen)) for score in best)
    own = _score(name, case, unseen)
    return own, _merit(own) * ease


def recommend(column: Column) -> Results[Recommendation]:
    """Rank the models that describe a column's confinement. The ranking is only advice.

    Models that draw a curve and take the damage into account come first. Those with five tests or more of this kind of
    column are ranked by their mean error. The manual's page on choosing a model gives the rules.

    Parameters
    ----------
    column : Column

    Returns
    -------
    list of Recommendation
        The best first.

    Examples
    --------
    >>> import osconfine as oc
    >>> column = oc.Column(
    ...     section=oc.Circle(diameter=400, cover=30),
    ...     concrete=oc.Concrete(strength=30),
    ...     ties=oc.Ties(kind="hoop", diameter=8, spacing=100, strength=400),
    ...     bars=oc.Bars(count=8, diameter=20, strength=420),
    ... )
    >>> oc.recommend(column)[0].model
    'mander1988'
    """
    advice, refused = survey(column)
    if not advice:
        warn(no_model(column, refused))
    return Results(advice)


def no_model(column: Column, refused: dict[str, str]) -> str:
    """Why none describes the column, in a few lines, and what the user can do."""
    lines = ["no model describes this column:"]
    for reason, names in list(by_reason(refused).items())[:_MOST_REASONS]:
        some = ", ".join(names) if len(names) <= _MOST_NAMES else f"{names[0]} and {len(names) - 1} others"
        lines.append(f"  - {some}: {reason}.")
    cautious = default_model(without_wrap(column))
    cautious += f", which leaves the {'confinement' if cautious == UNCONFINED else 'wrap'} out"
    lines.append(f"You can use the model {cautious}. Or give a curve of your own: --model known, or oc.known_curve.")
    return "\n".join(lines)


def by_reason(refused: dict[str, str]) -> dict[str, list[str]]:
    """The models that share each reason. The reason of the most models comes first."""
    names: dict[str, list[str]] = {}
    for name, reason in refused.items():
        names.setdefault(reason, []).append(name)
    return dict(sorted(names.items(), key=lambda pair: -len(pair[1])))


def survey(column: Column) -> tuple[list[Recommendation], dict[str, str]]:
    """The recommendations, and for every other model why it does not apply."""
    require_column(column)
    require_frp_wrap(column)
    ranked: list[_Judged] = []
    refused = {}
    for name in MODELS:
        try:
            run = evaluate(column, name)
        except InputError as error:
            is_shape = error.field == "section"
            refused[name] = f"it is not made for this shape ({column.section.kind})" if is_shape else error.reason
            continue
        if misses_confinement(run):
            refused[name] = f"it ignores the column's {' and '.join(run.ignored)}"
        elif name in SET_ASIDE and SET_ASIDE[name].holds_for(column):
            refused[name] = SET_ASIDE[name].reason
        else:
            ranked.append(_judge(run))
    ranked.sort(key=lambda judged: judged.rank)
    for index, judged in enumerate(ranked):
        if not judged.is_unsafe and judged.rank.tier == ranked[0].rank.tier:
            ranked.insert(0, ranked.pop(index))
            break
    return [judged.advice for judged in ranked], refused


class _Rank(NamedTuple):
    """A model's place, by the rules of the manual in their order. Lower sorts first."""

    draws_no_curve: bool
    ignores_damage: bool
    has_few_tests: bool
    # These four rank only the models with few tests.
    is_unsafe: bool = False
    is_not_preferred: bool = False
    ranges_exceeded: int = 0
    is_not_reproduced: bool = False
    error: float = 0.0

    @property
    def tier(self) -> tuple[bool, bool]:
        return self.draws_no_curve, self.ignores_damage


class _Judged(NamedTuple):
    """A model with its rank. An unsafe one leads only where no other of its tier can."""

    rank: _Rank
    is_unsafe: bool
    advice: Recommendation


def _judge(run: Evaluation) -> _Judged:
    case = case_of(run.column)
    found = _score(run.model.name, case)
    ranked_by, expected = _standing(run.model.name, case)
    tests = found.first.tests if found else 0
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
        reasons.append("It overestimates the strain by 50 % or more")
    borrowed = run.model.borrowed_range
    inside = "Its authors' own range is not available" if borrowed else "Inside its range"
    reasons.append(f"Outside its range: {'; '.join(run.outside)}" if run.outside else inside)

    preference = PREFERRED.get(run.model.name)
    is_preferred = preference is not None and preference.holds_for(run.column)
    if preference and is_preferred:
        reasons.append(preference.reason)

    unsafe = overrates or "ties" in run.ignored
    rank = _Rank(curve is None, "damage" in run.ignored, tests < ENOUGH_TO_RANK, error=expected)
    if rank.has_few_tests:
        rank = rank._replace(
            is_unsafe=unsafe,
            is_not_preferred=not is_preferred,
            ranges_exceeded=len(run.outside),
            is_not_reproduced=run.model.status != "reproduced",
        )
    else:
        ranges_exceeded = max(len(run.outside), 1 if borrowed else 0)
        rank = rank._replace(error=expected + (_UNSAFE_PENALTY if unsafe else 0.0) + _RANGE_PENALTY * ranges_exceeded)
    flaws = [f"ignores {part}" for part in run.ignored]
    if overrates:
        flaws.append("overestimates strain")
    advice = Recommendation(
        run.model.name, ". ".join(reasons) + ".", tests, not run.outside, found, run.prediction(), curve, tuple(flaws)
    )
    return _Judged(rank, unsafe, advice)


def _evidence(found: Score | None, ranked_by: Score | None, case: str | None) -> str:
    if found is None:
        return "None of the package's tests is of this kind"
    tests = found.first.tests
    strain = f"{found.strain.mean_error:.0%} in strain" if found.strain else "no strain"
    fitted = f", {found.fitted} of them among those it was fitted to" if found.fitted else ""
    if ranked_by and ranked_by.first.tests < tests:
        fitted += f"; {ranked_by.first.mean_error:.1%} on the other {ranked_by.first.tests}, which rank it"
    few = ", too few to rank by" if tests < ENOUGH_TO_RANK else ""
    return f"Mean error {found.first.mean_error:.1%} in strength and {strain} on {tests} tests ({case}){fitted}{few}"
