"""The retrofit question backwards: how many layers does a column need?"""

import math
from collections.abc import Callable
from dataclasses import replace
from functools import cache
from typing import Any

from ..basics.errors import InputError, RangeWarning, warn, warn_of_unused
from ..basics.values import flag, in_full, number, positive, whole
from ..capacity.estimate import FLEXURE, FLEXURE_SHEAR, SHEAR
from ..capacity.flexure import OverloadedError
from ..capacity.practice import Practice
from ..capacity.scope import NEEDS_ITS_WRAP
from ..columns.column import Column, require_column
from ..columns.parts import Wrap
from ..curves.curve import Curve
from ..models.evaluate import OPEN_HOOKS
from ..models.lookup import ModelLike
from . import shortfall, sizing
from .assess import Assessment, Loading, assess_quietly, cautions_of, core_of, count_layers, fractile_factor
from .loads import Loads, core_under_loads
from .sizing import Sizing, Target
from .trials import Retrofit, Trials
from .wrap_length import prescribe

_LIGHT_LOAD = 0.3  # of the squash load: the bars then govern the moment
_MOST_LAYERS = 200
_FURTHER = 10  # layers that are tried beyond what practice first asks: more wrap raises the shear demand
_PRACTICE_CRUSHES = (
    "No wrap gives the shear strength the margin that practice asks (recalled): the web would crush first. "
    "Practice's layers are those that would carry that shear."
)
_ONLY_FLEXURE_SHEAR = (
    "No number of layers ends the shear failure. The column reaches the target, but it then fails in flexure-shear, "
    "which is brittle."
)


class NotEnoughError(InputError):
    """No number of layers reaches the target. `best` is what the layers give past which more gain little."""

    best: Retrofit


def layers_needed(
    column: Column,
    model: ModelLike,
    *,
    strength: float | None = None,
    strain: float | None = None,
    drift: float | None = None,
    ductility: float | None = None,
    length: float | None = None,
    axial_load: float = 0,
    moment_y: float = 0,
    moment_z: float = 0,
    hinges: str = "start",
    direction: str = "depth",
    allow_shear: bool = False,
    practice: bool = False,
    wrap: Wrap | None = None,
    fractile: float | None = None,
    most_layers: int = 30,
    **options: Any,
) -> Retrofit:
    """Find the fewest layers of a sheet that reach every target given, and that carry the loads.

    Parameters
    ----------
    column : Column
        Its wrap is the sheet to use. Its own number of layers is ignored, and for a drift or a ductility its
        length too.
    model : str, Model, Calibration or path
    strength : float, optional
        The confined strength to reach, in the column's units.
    strain : float, optional
        The axial strain to reach before the wrap ruptures, as a plain ratio.
    drift, ductility : float, optional
        The drift capacity, as a plain ratio, and the ductility to reach, by `oc.assess`. They need a `length`.
    length, hinges
        As for `oc.assess`.
    axial_load, moment_y, moment_z : float
        As for `oc.utilisation`. The section must carry them, so with no other target they are the target.
    direction : {"depth", "width", "both"}
        As for `oc.assess`. With "both", the column must reach the target in each.
    allow_shear : bool
        By default a drift or a ductility counts only once the column fails in flexure. Where no wrap achieves that,
        flexure-shear is accepted with a warning. True accepts any failure mode, that of a lap too.
    practice : bool
        Whether to take the layers that practice asks for a drift or a ductility, for the hinge, any lap and shear.
        They are never fewer than ours, and may exceed `most_layers`. Those rules are recalled, and are no code check.
    wrap : Wrap, optional
        The sheet, for a column that has no wrap yet.
    fractile : float, optional
        Such as 0.16. That fractile of the measured scatter must then reach the targets.
    most_layers : int
        The most that are tried.
    **options
        The model's own: see ``oc.model_info(name).options``.

    Returns
    -------
    Retrofit

    Raises
    ------
    InputError
        If no number of layers is enough. The message says what governs.

    Examples
    --------
    >>> import osconfine as oc
    >>> column = oc.Column(section=oc.Circle(diameter=300), concrete=oc.Concrete(strength=30))
    >>> sheet = oc.Wrap(thickness=0.167, modulus=240e3, strength=4300)
    >>> oc.layers_needed(column, "teng2002", wrap=sheet, strength=55).layers  # each adds 9.6 MPa
    3
    """
    require_column(column)
    sheet = wrap or column.wrap
    if not isinstance(sheet, Wrap):
        raise InputError("the column has no wrap: give the sheet to use as wrap=oc.Wrap(...).", "wrap")
    targets = _targets(strength, strain, drift, ductility)
    loads = Loads.checked(axial_load, moment_y, moment_z)
    if not (targets or any(loads)):
        raise InputError("give a strength or a strain, a drift or a ductility to reach, or loads to carry.", "strength")
    counts = range(1, whole("most_layers", most_layers, 1, _MOST_LAYERS) + 1)
    is_lateral = "drift" in targets or "ductility" in targets
    # An assessment checks the axial load itself.
    to_carry = loads if loads.moment or (loads.axial_load and not is_lateral) else None
    own_length = sheet.length
    if is_lateral:  # the length is part of the answer
        sheet = replace(sheet, length=None)
    trials = Trials(replace(column, wrap=sheet), model, options, targets, fractile, to_carry)
    if not is_lateral:
        unused = {"length": length is not None, "hinges": hinges != "start", "direction": direction != "depth"}
        warn_of_unused(
            unused | {"allow_shear": allow_shear, "practice": practice}, "only a target drift or ductility needs that"
        )
        return _for_the_section(trials, counts)
    if length is None:
        raise InputError("a target drift or ductility needs the column's length.", "length")
    worst_mode = SHEAR if flag("allow_shear", allow_shear) else FLEXURE
    target = Target(targets.get("drift"), targets.get("ductility"), fractile, worst_mode)
    loading = Loading(length, axial_load, hinges, direction)
    return _with_own_length(_for_the_drift(trials, counts, loading, target, flag("practice", practice)), own_length)


def _with_own_length(found: Retrofit, length: float | None) -> Retrofit:
    """Give the result's column the length that the user's wrap had, if that is enough."""
    assessment = found.assessment
    assert assessment is not None
    if length is None or found.column.wrap is None or found.wrap_length is None:
        return found
    if length >= found.wrap_length or sizing.extent(assessment, length) == sizing.WHOLE_HEIGHT:
        return replace(found, column=replace(found.column, wrap=replace(found.column.wrap, length=length)))
    extent = sizing.extent(assessment, found.wrap_length)
    doubt = f"wrap.length = {in_full(length)} is too short. The results are for a wrap over {extent}."
    warn(doubt)
    notes = (*found.notes, doubt)
    return replace(found, column=assessment.column, notes=notes, assessment=replace(assessment, notes=notes))


def _targets(
    strength: float | None, strain: float | None, drift: float | None, ductility: float | None
) -> dict[str, float]:
    targets = {}
    if strength is not None:
        targets["strength"] = positive("strength", strength)
    if strain is not None:
        targets["strain"] = number("strain", strain, 0.0005, 0.15)
    if drift is not None:
        targets["drift"] = positive("drift", drift)
        if drift > 0.25:
            raise InputError(f"drift = {in_full(drift)} must be a plain ratio: write 3 % as 0.03.", "drift")
    if ductility is not None:
        targets["ductility"] = number("ductility", ductility, 1)
    return targets


def _no_layers(bare: Column, core: Curve) -> Retrofit:
    return Retrofit(0, core.peak_stress, core.peak_strain, bare, ())


def _for_the_section(trials: Trials, counts: range) -> Retrofit:
    tried: list[Retrofit] = []
    for layers in counts:
        run = trials.run(layers)
        if not run:
            continue
        if trials.loads and trials.targets and run.solution.strain is None:
            warn_of_unused({"the load": True}, f"{run.model.name} draws no curve for a section")
            trials.loads = None
        found = trials.concrete(layers)[0]
        is_first = not tried
        if is_first and not trials.targets and trials.carries(0):
            bare = trials.utilisation(0)
            assert bare is not None
            trials.warn(layers)
            return trials.with_loads(_no_layers(bare.column, core_under_loads(bare)))
        if not trials.missed(found) and trials.carries(layers):
            trials.warn(layers)
            return trials.with_loads(found)
        tried.append(found)
    trials.possible(counts)
    raise _not_enough(trials, tried, counts[-1], "")


def _for_the_drift(trials: Trials, counts: range, loading: Loading, target: Target, by_practice: bool) -> Retrofit:
    possible = trials.possible(counts)

    @cache
    def assess(layers: int) -> Assessment:
        if layers == 0:
            bare = assess(possible[0]).bare
            assert bare is not None
            return bare
        run = trials.run(layers)
        assert run is not None
        return assess_quietly(run.column, run.curve(), loading)

    def assess_if_carried(layers: int) -> Assessment | None:
        return assess(layers) if trials.carries(layers) else None

    try:
        has_drift = assess(possible[-1]).drift is not None
        reason = NEEDS_ITS_WRAP
    except OverloadedError as overload:
        has_drift = False
        reason = str(overload)
    if not has_drift:
        refusal = NotEnoughError(f"no wrap gives this column a drift that we can estimate. {reason}", "axial_load")
        refusal.best = trials.concrete(possible[-1])[0]
        raise refusal

    candidates = [0, *possible]
    if trials.is_for_the_concrete:
        candidates = [layers for layers in possible if not trials.missed(trials.concrete(layers)[0])]

    def fewest(fractile: float | None) -> tuple[int | None, Target]:
        return sizing.fewest_layers(candidates, assess_if_carried, target._replace(fractile=fractile))

    def asked(layers: int) -> Practice:
        return sizing.in_practice(assess(layers or possible[0]), target)

    def assess_if_usual(layers: int) -> Assessment | None:
        is_usual = (layers == 0 or trials.run(layers)) and layers >= asked(layers).layers
        return assess_if_carried(layers) if is_usual else None

    ours, met = fewest(target.fractile)
    in_practice = None
    if ours is not None:
        start = max(ours, asked(ours).layers)
        usual_counts = range(start, min(max(counts[-1], start + _FURTHER), _MOST_LAYERS) + 1)
        in_practice, met_in_practice = sizing.fewest_layers(usual_counts, assess_if_usual, target)
        if by_practice:
            met = met_in_practice
    answer = Sizing(met, by_practice, ours, fewest(None)[0], fewest(sizing.LOW_FRACTILE)[0], in_practice)
    if answer.layers is None:
        raise _short_of_the_drift(trials, possible, assess, answer)

    layers = answer.layers
    usual = asked(in_practice or layers)
    doubts = [_ONLY_FLEXURE_SHEAR] if met.worst_mode == FLEXURE_SHEAR else []
    if layers:
        length, built, working = prescribe(assess(layers), by_practice, not trials.carries(0))
        answer = answer._replace(wrap_length=length, workings=(working, usual.working))
    else:
        built = assess(0)
        answer = answer._replace(wrap_length=0.0, workings=(usual.working,))
    answer = answer._replace(practice_crushes_web=usual.crushes_web)
    if by_practice and usual.crushes_web:
        doubts.append(_PRACTICE_CRUSHES)
    for caution in cautions_of(built):
        warn(caution, RangeWarning)
    trials.warn(layers or possible[0])
    for doubt in doubts:
        warn(doubt)
    return _retrofit(trials, built, answer, doubts)


def _short_of_the_drift(
    trials: Trials, possible: list[int], assess: Callable[[int], Assessment], answer: Sizing
) -> NotEnoughError:
    """The error where no wrap is enough. Its row is worked at the layers that are still worth having."""
    most = assess(possible[-1])
    tried = [trials.concrete(count)[0] for count in possible]
    tried[-1] = _retrofit(trials, most, answer, [])
    best = most
    reason = ""
    if answer.our_layers is not None:
        text = f"our estimate needs {count_layers(answer.our_layers)}, but no wrap meets both the target and practice."
        error = NotEnoughError(text, "practice")
        best = assess(answer.our_layers)
    else:
        if trials.carries(possible[-1]) and not trials.missed(trials.concrete(possible[-1])[0]):
            counts = [count for count in (0, *possible) if trials.carries(count)]
            best = assess(shortfall.worthwhile_layers(counts, assess))
            reason = f"{shortfall.causes(most, answer.target)} {shortfall.achievement(best, best is most)}"
        error = _not_enough(trials, tried, possible[-1], reason)
    error.best = _retrofit(trials, best, answer._replace(reason=str(error)), [])
    return error


def _retrofit(trials: Trials, assessment: Assessment, answer: Sizing, remarks: list[str]) -> Retrofit:
    """The result for the layers of this assessment."""
    wrap = assessment.column.wrap
    found = trials.concrete(wrap.layers)[0] if wrap else _no_layers(assessment.column, core_of(assessment))
    notes = tuple(note for note in dict.fromkeys((*assessment.notes, *remarks, *found.notes)) if note != OPEN_HOOKS)
    factor = 1.0 if trials.fractile is None else fractile_factor(trials.fractile)
    assert assessment.drift is not None
    assert assessment.ductility is not None
    found = replace(
        found,
        notes=notes,
        drift=factor * assessment.drift,
        ductility=factor * assessment.ductility,
        assessment=replace(assessment, notes=notes, _sizing=answer),
        wrap_length=answer.wrap_length,
        layers_in_practice=answer.layers_in_practice,
    )
    return trials.with_loads(found)


def _not_enough(trials: Trials, tried: list[Retrofit], most_layers: int, reason: str) -> NotEnoughError:
    most = {name: max(getattr(found, name) or 0.0 for found in tried) for name in trials.targets}
    reached = []
    for name, value in most.items():
        reached.append(f"a drift of {value:.2%}" if name == "drift" else f"a {name} of {in_full(value, 4)}")
    best = trials.with_loads(tried[-1])
    if best.utilisation and math.isinf(best.utilisation.ratio):
        reached.append(f"an axial ratio of {best.utilisation.axial_ratio:.2f}, which leaves no strength for the moment")
    elif best.utilisation:
        reached.append(f"a ratio of {best.utilisation.ratio:.2f} under the loads")
    if best.utilisation and best.utilisation.ratio > 1 and best.utilisation.axial_ratio < _LIGHT_LOAD:
        reason = "A wrap adds little strength in bending under so light an axial load."
    outcome = f"the most reached is {' and '.join(reached)}"
    if trials.fractile is not None:
        outcome += f", at the {100 * trials.fractile:g} % fractile"
    if best.assessment and not trials.missed(best) and trials.carries(best.layers):
        outcome = "it reaches the target, but fails in a brittle way"
    text = f"no number of layers up to {most_layers} is enough: {outcome}. {reason}"
    to_blame = [*trials.missed(best), *trials.targets, "axial_load"]
    error = NotEnoughError(text.strip(), to_blame[0])
    error.best = best
    return error
