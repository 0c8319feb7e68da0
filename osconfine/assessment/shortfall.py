"""Where no wrap reaches a target drift: what the best wrap does achieve, and what stands in the way."""

import math
from collections.abc import Callable, Sequence
from dataclasses import replace

from ..basics.units import reading_unit
from ..capacity import laps
from ..capacity.estimate import FLEXURE, LAP, MODES, SHEAR
from .assess import Assessment, assess_quietly, capacity_of, core_of, count_layers, directions_of, fails_in, loading_of
from .sizing import Target, reaches_shear_strength

_NEARLY_ALL = 0.98  # of the drift that the most layers give


def worthwhile_layers(counts: Sequence[int], assess: Callable[[int], Assessment]) -> int:
    """Return the fewest of the `counts` past which more layers gain almost nothing."""
    most = assess(counts[-1])

    def is_as_good(count: int) -> bool:
        found = assess(count)
        if any(getattr(found, name) < _NEARLY_ALL * getattr(most, name) for name in ("drift", "ductility")):
            return False
        return max(map(_rank, directions_of(found))) <= max(map(_rank, directions_of(most)))

    return next(count for count in counts if is_as_good(count))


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
