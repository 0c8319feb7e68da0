"""Where no wrap is enough: what the best wrap does achieve, and what stands in the way."""

import math
from dataclasses import replace

from ..basics.units import reading_unit
from ..basics.values import in_full
from ..capacity import laps
from ..capacity.estimate import FLEXURE, LAP, MODES, SHEAR
from .assess import Assessment, assess_quietly, capacity_of, core_of, count_layers, directions_of, fails_in, loading_of
from .retrofit import NotEnoughError, Retrofit
from .sizing import Target, reaches_shear_strength
from .strength import DESIGN_STRAIN
from .trials import Trials

_LIGHT_LOAD = 0.3  # of the squash load: the bars then govern the moment
_NEARLY_ALL = 0.98  # of the drift that the most layers give


def not_enough(trials: Trials, best: Retrofit, reason: str) -> NotEnoughError:
    """The error where no wrap is enough, and the most layers give this `best`."""
    most = {name: getattr(best, name) for name in trials.targets}
    for name in most.keys() & {"strength", "strain"}:  # some models fall as layers are added
        most[name] = max(getattr(trial.concrete, name) for trial in trials.among(trials.counts))
    reached = []
    for name, value in most.items():
        reached.append(f"a drift of {value:.2%}" if name == "drift" else f"a {name} of {in_full(value, 4)}")
    if best.utilisation and math.isinf(best.utilisation.ratio):
        reached.append(f"an axial ratio of {best.utilisation.axial_ratio:.2f}, which leaves no strength for the moment")
    elif best.utilisation:
        reached.append(f"a ratio of {best.utilisation.ratio:.2f} under the loads")
    if best.utilisation and best.utilisation.ratio > 1 and best.utilisation.factors:
        reason = f"With factors the concrete's strain stops at {DESIGN_STRAIN}, so further layers add little."
    if best.utilisation and best.utilisation.ratio > 1 and best.utilisation.axial_ratio < _LIGHT_LOAD:
        reason = "A wrap adds little strength in bending under so light an axial load."
    outcome = f"the most reached is {' and '.join(reached)}"
    if trials.fractile is not None:
        outcome += f", at the {100 * trials.fractile:g} % fractile"
    missed = [name for name, value in trials.targets.items() if getattr(best, name) < value]
    if best.assessment and not missed and trials.heaviest.carries:
        outcome = "it reaches the target, but fails in a brittle way"
    text = f"no number of layers up to {trials.counts[-1]} is enough: {outcome}. {reason}"
    to_blame = [*missed, *trials.targets, "axial_load"]
    error = NotEnoughError(text.strip(), to_blame[0])
    error.best = best
    return error


def is_as_good(found: Assessment, most: Assessment) -> bool:
    """Whether the `most` layers gain almost nothing on these."""
    if any(getattr(found, name) < _NEARLY_ALL * getattr(most, name) for name in ("drift", "ductility")):
        return False
    return max(map(_rank, directions_of(found))) <= max(map(_rank, directions_of(most)))


def _rank(direction: Assessment) -> tuple[int, int, bool]:
    """How bad its failure is. A lap's can hide one in shear, which a wrap can still end."""
    shear_mode = capacity_of(direction).shear_mode
    return MODES.index(direction.mode), MODES.index(shear_mode), reaches_shear_strength(direction)


def achievement(best: Assessment, is_the_most: bool) -> str:
    """What these layers do for the column, as a sentence."""
    wrap = best.column.wrap
    bare = best.bare
    if wrap is None or bare is None:
        return "A wrap gains it almost nothing."
    gains = []
    if laps.lets_go(bare.column) and not laps.lets_go(best.column):
        gains.append("holds the laps")
    if _shear_mode(bare) != FLEXURE and _shear_mode(best) == FLEXURE:
        gains.append("ends the shear failure" if bare.mode != LAP else "ends the risk of a shear failure")
    elif _shear_mode(bare) == SHEAR and _shear_mode(best) != SHEAR:
        gains.append("lets the bars yield before the shear failure")
    if f"{bare.drift:.1%}" != f"{best.drift:.1%}":
        gains.append(f"raises the median drift from {bare.drift:.1%} to {best.drift:.1%}")
    else:
        gains.append(f"takes the median ductility from {bare.ductility:.2f} to {best.ductility:.2f}")
    listed = " and ".join(filter(None, (", ".join(gains[:-1]), gains[-1])))
    text = f"A wrap of {count_layers(wrap.layers)} over the whole height {listed}."
    return text if is_the_most else f"{text} More layers gain almost nothing."


def _shear_mode(assessment: Assessment) -> str:
    return max((capacity_of(each).shear_mode for each in directions_of(assessment)), key=MODES.index)


def causes(most: Assessment, target: Target) -> str:
    """What stands in the way, where the `most` layers give this assessment."""
    accepts_any_mode = target.worst_mode == SHEAR
    found = []
    if laps.lets_go(most.column) and not accepts_any_mode:
        found.append(_of_the_laps(most))
    in_shear = [each for each in directions_of(most) if reaches_shear_strength(each)]
    if in_shear and not accepts_any_mode:
        found.append(_of_shear(max(in_shear, key=_rank)))
    elif target.used(most) > 1:
        found += _of_the_drift(most, target)
    return " ".join(found)


def _of_the_laps(most: Assessment) -> str:
    column = most.column
    unit = reading_unit(column.units, "length")
    too_short = []
    for bars in column.bar_groups:
        if bars.lap_length and bars.lap_length < laps.shortest_lap(column, bars):
            too_short.append(laps.shortest_lap(column, bars))
    if not too_short:
        return "The laps still let go before the bars yield: the wrap is too light to clamp them."
    digit = 10 ** (math.floor(math.log10(max(too_short) / unit.size)) - 2) * unit.size
    needed = unit.show(math.ceil(max(too_short) / digit) * digit)
    return f"The lap is too short for any wrap: it lets go before the bars yield, and would have to be {needed} long."


def _of_shear(direction: Assessment) -> str:
    capacity = capacity_of(direction)
    when = "before" if capacity.shear_mode == SHEAR else "soon after"
    text = f"It still fails in shear {when} it yields"
    if capacity.shear.is_web_crushing:
        return (
            f"{text}: the web crushes, and no wrap prevents that. It needs a larger section, or a longer free height."
        )
    return f"{text}."


def _of_the_drift(most: Assessment, target: Target) -> list[str]:
    """Name what governs the drift. The laps are blamed only if continuous bars would reach the target."""
    found = []
    if laps.has_laps(most.column):
        bars = [replace(group, lap_length=None) for group in most.column.bar_groups]
        continuous = assess_quietly(replace(most.column, bars=bars), core_of(most), loading_of(most))
        if target.used(continuous) > 1:
            found.append("It would miss the target with continuous bars too.")
            most = continuous
    governing = max(directions_of(most), key=target.used)
    found.append(f"The drift is then governed by {capacity_of(governing).governing}.")
    if most.mode != FLEXURE and not laps.lets_go(most.column):
        found.append(f"It still {fails_in(most.mode)}.")
    if most.column.section.outline.radius == 0:
        found.append("Rounding the corners would help the wrap to confine.")
    return found
