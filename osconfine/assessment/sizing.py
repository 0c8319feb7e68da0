"""The search for a wrap that reaches a drift or a ductility: its layers, its length, and the verdict in words."""

import math
from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import NamedTuple

from ..basics.units import SYSTEMS, reading_unit, tidy
from ..basics.values import choice
from ..capacity import practice
from ..capacity.estimate import FLEXURE, FLEXURE_SHEAR, MODES, SHEAR
from ..capacity.working import Working
from ..columns.column import Column
from ..structures.integration import DIRECTIONS
from .assess import Assessment, assess_quietly, capacity_of, core_of, count_layers, fractile_factor, loading_of

LOW_FRACTILE = 0.16
_LENGTH_STEP = 50.0  # mm
_MIDDLE_MARGIN = 1.15  # a member can carry this much more than the estimate, and its bare middle must take that

Directions = Sequence[Assessment]  # of one column


def sides_of(direction: str) -> tuple[str, ...]:
    """Return the sides that lie along the lateral force, one for each assessment."""
    if choice("direction", direction, (*DIRECTIONS, "both")) == "both":
        return DIRECTIONS
    return (direction,)


class Target(NamedTuple):
    """What a column must reach in each direction. `worst_mode` is the worst failure mode that is accepted."""

    drift: float | None
    ductility: float | None
    fractile: float | None
    worst_mode: str

    def drift_for(self, assessment: Assessment) -> float:
        return max(self.drift or 0.0, (self.ductility or 0.0) * capacity_of(assessment).yield_drift)

    def used(self, assessment: Assessment) -> float:
        """The target over what the column reaches."""
        factor = 1.0 if self.fractile is None else fractile_factor(self.fractile)
        return self.drift_for(assessment) / (factor * capacity_of(assessment).drift)

    def accepts_mode(self, assessment: Assessment) -> bool:
        if self.worst_mode == FLEXURE_SHEAR and capacity_of(assessment).forces.demand > _shear_strength(assessment):
            return False  # the shear strength would end it as soon as the wrap had added that much force
        return MODES.index(assessment.mode) <= MODES.index(self.worst_mode)

    def is_met(self, directions: Directions) -> bool:
        return all(self.used(each) <= 1 and self.accepts_mode(each) for each in directions)

    def governing(self, directions: Directions) -> Assessment:
        """The direction with a mode that is not accepted, or else the one that is nearest to the target."""
        return max(directions, key=lambda each: (not self.accepts_mode(each), self.used(each)))

    def __str__(self) -> str:
        aims = []
        if self.drift:
            aims.append(f"a drift of {100 * self.drift:.4g} %")
        if self.ductility:
            aims.append(f"a ductility of {self.ductility:g}")
        level = "the median" if self.fractile is None else f"the {100 * self.fractile:g} % fractile"
        return f"{' and '.join(aims)}, at {level}"


class Sizing(NamedTuple):
    """A target and its answer. A number of layers is None where none is enough, and `reason` then says why."""

    target: Target
    layers: int | None
    layers_at_median: int | None
    layers_at_16: int | None
    layers_in_practice: int | None
    practice: Working | None
    wrap_length: float | None
    directions: tuple[Assessment, ...]
    reason: str | None

    def verdict(self) -> str:
        if self.reason:
            return f"{self.reason[0].upper()}{self.reason[1:]}"
        text = "It needs no wrap."
        if self.layers:
            text = f"It needs {count_layers(self.layers)}, over {self.extent()}."
        if self.target.fractile == LOW_FRACTILE:
            return text
        if self.layers_at_16 is None:
            return f"{text} No wrap reaches the target at the 16 % fractile."
        return f"{text} At the 16 % fractile it needs {self.layers_at_16 or 'none'}."

    def extent(self) -> str:
        """The length to wrap, in words."""
        first = self.directions[0]
        if self.wrap_length is None or self.wrap_length >= first.length:
            return "the whole height"
        where = "each end" if first.hinges == "both" else "the fixed end"
        return f"{reading_unit(first.column.units, 'length').show(self.wrap_length)} at {where}"


def _shear_strength(assessment: Assessment) -> float:
    return capacity_of(assessment).shear_strength()


def fewest_layers(
    counts: Sequence[int], assess: Callable[[int], Directions | None], target: Target
) -> tuple[int | None, Target]:
    """The first of the `counts` that meets the target, and the target as it was met.

    Flexure-shear is accepted only where no count reaches flexure. `assess` gives None for a count that will not do.
    """
    most = assess(counts[-1])
    if most and max(map(target.used, most)) > 1:  # a further layer never lessens the drift
        return None, target
    for mode in dict.fromkeys((target.worst_mode, SHEAR if target.worst_mode == SHEAR else FLEXURE_SHEAR)):
        eased = target._replace(worst_mode=mode)
        for count in counts:
            directions = assess(count)
            if directions and eased.is_met(directions):
                return count, eased
    return None, target


def why_not(directions: Directions, target: Target) -> str:
    """What stands in the way, where the most layers give these assessments."""
    last = target._replace(worst_mode=SHEAR if target.worst_mode == SHEAR else FLEXURE_SHEAR).governing(directions)
    capacity = capacity_of(last)
    if capacity.forces.demand <= capacity.shear_strength() or target.worst_mode == SHEAR:
        text = f"The drift is then governed by {capacity.governing}."
        if last.mode != FLEXURE:
            text += f" It still fails in {last.mode}."
        if last.column.section.outline.radius == 0:
            text += " Rounding the corners would help the wrap to confine."
    else:
        when = "before" if last.mode == SHEAR else "soon after"
        text = f"It still fails in shear {when} it yields"
        known = capacity.workings[-1].values
        if capacity.cantilever.has_bare_middle:
            text += ", in its bare middle."
        elif known["Vf"] < known["Vw"]:
            text += ": the web crushes, and no wrap prevents that. It needs a larger section, or a longer free height."
        else:
            text += "."
    if capacity.cantilever.has_bare_middle:
        text += " A longer wrap may help."
    return text


def in_practice(directions: Directions, target: Target) -> tuple[int, Working]:
    """The layers that practice asks of these wrapped columns, in the direction that needs more."""
    found = [practice.layers(capacity_of(each), target.drift_for(each)) for each in directions]
    return max(found, key=lambda pair: pair[0])


def length_to_wrap(directions: Directions, target: Target) -> float:
    """The least length at each hinge with which these layers still meet the target, or else the whole height."""
    first = directions[0]
    unit = SYSTEMS[first.column.units].length

    def in_steps(steps: int) -> float:
        return tidy(steps * _LENGTH_STEP / unit)

    def is_enough(steps: int) -> bool:
        column = _with_length(first.column, in_steps(steps))
        shorter = [assess_quietly(column, core_of(each), loading_of(each))[0] for each in directions]
        is_safe = all(_MIDDLE_MARGIN * each.force <= each.shear_strength for each in shorter)
        return is_safe and target.is_met(shorter)

    capacities = [capacity_of(each) for each in directions]
    short = math.ceil(max(map(practice.least_length, capacities)) / _LENGTH_STEP - 1e-9)
    # A bare middle that is shorter than the section is deep saves nothing.
    longest = min(each.cantilever.span - each.cantilever.depth / 2 for each in capacities)
    long = math.floor(longest / _LENGTH_STEP + 1e-9)
    if short > long or not is_enough(long):
        return first.length
    while short < long:
        middle = (short + long) // 2
        if is_enough(middle):
            long = middle
        else:
            short = middle + 1
    return in_steps(long)


def _with_length(column: Column, length: float) -> Column:
    assert column.wrap is not None
    return replace(column, wrap=replace(column.wrap, length=length))
