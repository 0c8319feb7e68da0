"""The layers for a target drift or ductility, by our estimate and by practice."""

from collections.abc import Callable, Sequence
from dataclasses import replace

from ..basics.errors import RangeWarning, warn
from ..capacity import practice
from ..capacity.estimate import FLEXURE_SHEAR
from ..capacity.flexure import OverloadedError
from ..capacity.practice import Practice
from ..capacity.scope import NEEDS_ITS_WRAP
from ..models.evaluate import OPEN_HOOKS
from . import shortfall
from .assess import Assessment, capacity_of, cautions_of, count_layers, directions_of, fractile_factor
from .retrofit import MOST_LAYERS, NotEnoughError, Retrofit
from .sizing import LOW_FRACTILE, Sizing, Target
from .trials import Trial, Trials
from .wrap_length import prescribe

_FURTHER = 10  # layers that are tried beyond what practice first asks: more wrap raises the shear demand
_PRACTICE_CRUSHES = (
    "No wrap gives the shear strength the margin that practice asks (recalled): the web would crush first. "
    "Practice's layers are those that would carry that shear."
)
_ONLY_FLEXURE_SHEAR = (
    "No number of layers ends the shear failure. The column reaches the target, but it then fails in flexure-shear, "
    "which is brittle."
)


def for_the_drift(trials: Trials, target: Target, by_practice: bool) -> Retrofit:
    _require_a_drift(trials)
    counts = [0, *trials.counts]
    ours = _fewest(trials, counts, target)
    usual = None
    if ours:
        start = max(ours.layers, _asked_by_practice(ours, target).layers)
        usual_counts = range(start, min(max(counts[-1], start + _FURTHER), MOST_LAYERS) + 1)
        usual = _fewest(trials, usual_counts, target, lambda x: x.layers >= _asked_by_practice(x, target).layers)
    at_median, at_16 = (_fewest(trials, counts, target._replace(fractile=each)) for each in (None, LOW_FRACTILE))
    layers = [trial.layers if trial else None for trial in (ours, at_median, at_16, usual)]
    answer = Sizing(target, by_practice, layers[0], layers[1], layers[2], layers[3])
    found = usual if by_practice else ours
    if found is None:
        raise _short_of_the_drift(trials, ours, answer)

    asked = _asked_by_practice(usual or found, target)
    built = found.assessment
    answer = answer._replace(wrap_length=0.0, workings=(asked.working,), practice_crushes_web=asked.crushes_web)
    if found.layers:
        length, built, working = prescribe(found.assessment, by_practice, not trials.bare.carries)
        answer = answer._replace(wrap_length=length, workings=(working, asked.working))
    doubts = []
    if built.mode == FLEXURE_SHEAR and not target.accepts_mode(built):
        doubts.append(_ONLY_FLEXURE_SHEAR)
    if by_practice and asked.crushes_web:
        doubts.append(_PRACTICE_CRUSHES)
    for caution in cautions_of(built):
        warn(caution, RangeWarning)
    found.warn()
    for doubt in doubts:
        warn(doubt)
    return _retrofit(found, built, answer, doubts)


def _require_a_drift(trials: Trials) -> None:
    try:
        if trials.heaviest.assessment.drift is not None:
            return
        reason = NEEDS_ITS_WRAP
    except OverloadedError as overload:
        reason = str(overload)
    refusal = NotEnoughError(f"no wrap gives this column a drift that we can estimate. {reason}", "axial_load")
    refusal.best = trials.heaviest.concrete
    raise refusal


def _fewest(
    trials: Trials, counts: Sequence[int], target: Target, is_allowed: Callable[[Trial], bool] = lambda _: True
) -> Trial | None:
    """The first of the `counts` that meets the target. Flexure-shear is accepted only where none reaches flexure."""
    if target.used(trials.heaviest.assessment) > 1:  # a further layer never lessens the drift
        return None
    eased = target.eased()
    found = trials.fewest(counts, lambda trial: target.is_met(trial.assessment) and is_allowed(trial))
    return found or trials.fewest(counts, lambda trial: eased.is_met(trial.assessment) and is_allowed(trial))


def _asked_by_practice(trial: Trial, target: Target) -> Practice:
    """What practice asks of this column, in the direction that needs more."""
    wrapped = trial.assessment if trial.layers else trial.asked.lightest.assessment
    found = [practice.layers(capacity_of(each), target.drift_for(each)) for each in directions_of(wrapped)]
    most = max(found, key=lambda each: each.layers)
    return most._replace(crushes_web=any(each.crushes_web for each in found))


def _short_of_the_drift(trials: Trials, ours: Trial | None, answer: Sizing) -> NotEnoughError:
    """The error where no wrap is enough. Its row is worked at the layers that are still worth having."""
    most = trials.heaviest
    best = ours or most
    if ours:
        text = f"our estimate needs {count_layers(ours.layers)}, but no wrap meets both the target and practice."
        error = NotEnoughError(text, "practice")
    else:
        reason = ""
        if most.carries and not most.missed:
            counts = [0, *trials.counts]
            best = trials.fewest(counts, lambda trial: shortfall.is_as_good(trial.assessment, most.assessment)) or most
            achieved = shortfall.achievement(best.assessment, best is most)
            reason = f"{shortfall.causes(most.assessment, answer.target)} {achieved}"
        error = shortfall.not_enough(trials, _retrofit(most, most.assessment, answer, []), reason)
    error.best = _retrofit(best, best.assessment, answer._replace(reason=str(error)), [])
    return error


def _retrofit(trial: Trial, assessment: Assessment, answer: Sizing, remarks: list[str]) -> Retrofit:
    """The result of a trial, with the `assessment` of the column as it is to be built."""
    notes = dict.fromkeys((*assessment.notes, *remarks, *trial.concrete.notes))
    notes.pop(OPEN_HOOKS, None)  # the assessment says it in its own words
    fractile = trial.asked.fractile
    factor = 1.0 if fractile is None else fractile_factor(fractile)
    assert assessment.drift is not None
    assert assessment.ductility is not None
    found = replace(
        trial.concrete,
        notes=tuple(notes),
        drift=factor * assessment.drift,
        ductility=factor * assessment.ductility,
        assessment=replace(assessment, notes=tuple(notes), _sizing=answer),
        wrap_length=answer.wrap_length,
        layers_in_practice=answer.layers_in_practice,
    )
    return trial.with_loads(found)
