"""The retrofit question backwards: how many layers does a column need?"""

import math
from dataclasses import replace
from typing import Any

from ..basics.errors import InputError, RangeWarning, warn, warn_of_unused
from ..basics.values import flag, in_full, number, positive, whole
from ..capacity.estimate import FLEXURE, FLEXURE_SHEAR, SHEAR
from ..capacity.flexure import OverloadedError
from ..capacity.scope import NEEDS_ITS_WRAP
from ..columns.column import Column, require_column
from ..columns.parts import Wrap
from ..curves.curve import Curve
from ..models.lookup import ModelLike
from . import sizing
from .assess import Loading, assess_quietly, capacity_of, core_of, fractile_factor
from .loads import Loads, core_under_loads
from .sizing import Directions, Sizing, Target
from .trials import Retrofit, Trials

_LIGHT_LOAD = 0.3  # of the squash load: the bars then govern the moment
_ONLY_FLEXURE_SHEAR = (
    "No number of layers ends the shear failure. The column reaches the target, but it then fails in flexure-shear, "
    "which is brittle."
)


class NotEnoughError(InputError):
    """No number of layers reaches the target. `best` is what the most layers give."""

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
    wrap: Wrap | None = None,
    fractile: float | None = None,
    most_layers: int = 30,
    **options: Any,
) -> Retrofit:
    """Find the fewest layers of a sheet that reach every target given, and that carry the loads.

    Parameters
    ----------
    column : Column
        Its wrap is the sheet to use. Its own number of layers is ignored.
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
        As for `oc.assess`. With "both", the result is that of the direction which governs.
    allow_shear : bool
        By default a drift or a ductility counts only once the column fails in flexure. Where no wrap achieves that,
        flexure-shear is accepted with a warning. True accepts any failure mode.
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
    counts = range(1, whole("most_layers", most_layers, 1, 200) + 1)
    is_lateral = "drift" in targets or "ductility" in targets
    # An assessment checks the axial load itself.
    to_carry = loads if loads.moment or (loads.axial_load and not is_lateral) else None
    trials = Trials(replace(column, wrap=sheet), model, options, targets, fractile, to_carry)
    if not is_lateral:
        unused = {"length": length is not None, "hinges": hinges != "start", "direction": direction != "depth"}
        warn_of_unused(unused | {"allow_shear": allow_shear}, "only a target drift or ductility needs that")
        return _for_the_section(trials, counts)
    if length is None:
        raise InputError("a target drift or ductility needs the column's length.", "length")
    loadings = [Loading(length, axial_load, hinges, side) for side in sizing.sides_of(direction)]
    worst_mode = SHEAR if flag("allow_shear", allow_shear) else FLEXURE
    target = Target(targets.get("drift"), targets.get("ductility"), fractile, worst_mode)
    return _for_the_drift(trials, counts, loadings, target)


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
    raise _not_enough(trials, tried, counts, "")


def _for_the_drift(trials: Trials, counts: range, loadings: list[Loading], target: Target) -> Retrofit:
    possible = trials.possible(counts)
    assessed: dict[int, Directions] = {}
    cautions: dict[int, list[str]] = {0: []}

    def assess(layers: int) -> Directions:
        if layers == 0 and layers not in assessed:
            assessed[0] = [each.bare for each in assess(possible[0]) if each.bare]
        if layers not in assessed:
            run = trials.run(layers)
            assert run is not None
            core = run.curve()
            pairs = [assess_quietly(run.column, core, loading) for loading in loadings]
            assessed[layers] = [assessment for assessment, _ in pairs]
            cautions[layers] = list(dict.fromkeys(text for _, texts in pairs for text in texts))
        return assessed[layers]

    def assess_if_carried(layers: int) -> Directions | None:
        return assess(layers) if trials.carries(layers) else None

    try:
        has_drift = all(each.drift is not None for each in assess(possible[-1]))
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
        wanted = target._replace(fractile=fractile)
        return sizing.fewest_layers(candidates, assess_if_carried, wanted) if candidates else (None, wanted)

    layers, met = fewest(target.fractile)
    shown = possible[-1] if layers is None else layers
    directions = assess(shown)
    in_practice, practice = sizing.in_practice(assess(shown or possible[0]), target)
    wrap_length = None
    if layers is not None:
        wrap_length = sizing.length_to_wrap(directions, met) if layers else 0.0
        if not trials.carries(0):  # a bare middle would not carry the loads
            wrap_length = directions[0].length
    at_median = fewest(None)[0]
    at_16 = fewest(sizing.LOW_FRACTILE)[0]
    answer = Sizing(met, layers, at_median, at_16, in_practice, practice, wrap_length, tuple(directions), None)
    if layers is None:
        reason = sizing.why_not(directions, target) if candidates and trials.carries(shown) else ""
        tried = [trials.concrete(count)[0] for count in possible]
        error = _not_enough(trials, [*tried[:-1], _retrofit(trials, shown, answer)], counts, reason)
        error.best = _retrofit(trials, shown, answer._replace(reason=str(error)))
        raise error

    for caution in cautions[layers or possible[0]]:
        warn(caution, RangeWarning)
    trials.warn(layers or possible[0])
    found = _retrofit(trials, layers, answer)
    for doubt in _doubts(trials.column, answer):
        warn(doubt)
    return found


def _doubts(column: Column, answer: Sizing) -> list[str]:
    """What a user must know of an answer that meets its target."""
    found = []
    if answer.target.worst_mode == FLEXURE_SHEAR:
        found.append(_ONLY_FLEXURE_SHEAR)
    given = column.wrap.length if column.wrap else None
    if given and answer.wrap_length and given < answer.wrap_length:
        found.append(f"wrap.length = {in_full(given)} is less than the length to wrap, which is {answer.extent()}.")
    return found


def _retrofit(trials: Trials, layers: int, answer: Sizing) -> Retrofit:
    """The result for these layers, with the assessment of the direction that governs."""
    assessment = answer.target.governing(answer.directions)
    notes = (*assessment.notes, *_doubts(trials.column, answer))
    if layers:
        found = trials.concrete(layers)[0]
        notes += tuple(note for note in found.notes if note not in notes)
    else:
        found = _no_layers(assessment.column, core_of(assessment))
    factor = 1.0 if trials.fractile is None else fractile_factor(trials.fractile)
    capacity = capacity_of(assessment)
    found = replace(
        found,
        notes=notes,
        drift=factor * capacity.drift,
        ductility=factor * capacity.ductility,
        assessment=replace(assessment, notes=notes, _sizing=answer),
        wrap_length=answer.wrap_length,
    )
    return trials.with_loads(found)


def _not_enough(trials: Trials, tried: list[Retrofit], counts: range, reason: str) -> NotEnoughError:
    most = {name: max(getattr(found, name) or 0.0 for found in tried) for name in trials.targets}
    reached = [f"a {name} of {in_full(value, 4)}" for name, value in most.items()]
    best = trials.with_loads(tried[-1])
    if best.utilisation and math.isinf(best.utilisation.ratio):
        reached.append(f"an axial ratio of {best.utilisation.axial_ratio:.2f}, which leaves no strength for the moment")
    elif best.utilisation:
        reached.append(f"a ratio of {best.utilisation.ratio:.2f} under the loads")
    if best.utilisation and best.utilisation.ratio > 1 and best.utilisation.axial_ratio < _LIGHT_LOAD:
        reason = "A wrap adds little strength in bending under so light an axial load."
    text = f"no number of layers up to {counts[-1]} is enough: the most reached is {' and '.join(reached)}. {reason}"
    to_blame = [*trials.missed(best), *trials.targets, "axial_load"]
    error = NotEnoughError(text.strip(), to_blame[0])
    error.best = best
    return error
