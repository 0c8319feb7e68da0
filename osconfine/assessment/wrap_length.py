"""The length to wrap: the least that loses nothing of what a wrap over the whole height gives."""

import math
from bisect import bisect_left
from dataclasses import replace
from functools import cache
from typing import NamedTuple

from ..basics.units import SYSTEMS, tidy
from ..capacity import practice
from ..capacity.estimate import MODES, Capacity
from ..capacity.working import Working
from .assess import Assessment, assess_quietly, capacity_of, core_of, directions_of, fails_in, loading_of

LAP_MARGIN = 1.25  # the wrap's length over the lap's: our own, since an old lap is seldom just where it was drawn
MIDDLE_MARGIN = 1.15  # a member can carry this much more than the estimate, and its bare middle must take that
_METRIC_STEP = 50.0  # mm
_INCH_STEP = 50.8  # mm
_SAME = 1 - 1e-9
_KEPT = {"drift": "drift", "force": "force", "axial_failure_drift": "drift at axial failure"}


class Prescription(NamedTuple):
    """The `length` to wrap at each hinge, or else the column's own, and the assessment of the column `as_built`."""

    length: float
    as_built: Assessment
    working: Working


def prescribe(trial: Assessment, by_practice: bool, needs_whole_height: bool) -> Prescription:
    """Return the least length that keeps the force, the drifts and the mode of a `trial` over the whole height."""
    column = trial.column
    assert column.wrap is not None
    wrap = column.wrap
    units = SYSTEMS[column.units]
    capacities = [capacity_of(each) for each in directions_of(trial)]
    work = Working("The length to wrap", "osconfine's own rules, which no test has checked")
    step = work.given("Ls", _INCH_STEP if units.length_name in ("in", "ft") else _METRIC_STEP, "mm", "step for drawing")
    shortest = math.ceil(_least_length(capacities, work) / step - 1e-9)
    room = min(each.cantilever.span - each.cantilever.depth / 2 for each in capacities)
    work.given("Lm", room, "mm", "L - h / 2: beyond this, the bare part is too short to save anything")
    lengths = range(shortest, math.floor(room / step + 1e-9) + 1)

    @cache
    def built(steps: int) -> Assessment:
        length = tidy(steps * step / units.length)
        return assess_quietly(replace(column, wrap=replace(wrap, length=length)), core_of(trial), loading_of(trial))

    def loss(steps: int) -> str | None:
        return _loss(trial, built(steps), by_practice)

    place = len(lengths)
    if lengths and not needs_whole_height and not loss(lengths[-1]):
        place = bisect_left(lengths, True, key=lambda steps: not loss(steps))
    if place < len(lengths):
        steps = lengths[place]
        meaning = "length to wrap: L0, rounded up. It loses none of the force, the drifts and the mode"
        if place:
            meaning = f"length to wrap: the least in steps of Ls that loses nothing. One step less, {loss(steps - 1)}"
        work.given("Lw", steps * step, "mm", meaning)
        return Prescription(tidy(steps * step / units.length), built(steps), work)

    why = "L0 leaves no bare part that is worth having"
    if needs_whole_height:
        why = "a bare part would not carry the loads"
    elif lengths:
        why = f"even with {lengths[-1] * step:g} mm, {loss(lengths[-1])}"
    work.given("Lw", trial.length * units.length, "mm", f"the whole height, since {why}")
    return Prescription(trial.length, trial, work)


def _least_length(capacities: list[Capacity], work: Working) -> float:
    """The length that the detailing asks for, in mm."""
    depth = work.given("h", max(each.cantilever.depth for each in capacities), "mm", "depth, in the plane of bending")
    yielded = max(each.cantilever.span - each.sections.bare.nominal_moment / each.forces.demand for each in capacities)
    work.given("Ly", yielded, "mm", "L - Mn / V: this length is past the bare column's yield moment")
    lap = max(bars.lap_length or 0.0 for bars in capacities[0].cantilever.column.bar_groups)
    if not lap:
        return work.let("L0", "max(h, Ly)", max(depth, yielded), "mm", "least length")
    work.given("lo", lap, "mm", "the longest lap")
    least = max(depth, yielded, LAP_MARGIN * lap)
    return work.let("L0", f"max(h, Ly, {LAP_MARGIN} × lo)", least, "mm", "least length: it passes the lap by a quarter")


def _loss(trial: Assessment, built: Assessment, by_practice: bool) -> str | None:
    """What a column loses with another length of wrap, as a clause, or None."""
    for before, after in zip(directions_of(trial), directions_of(built), strict=True):
        capacity = capacity_of(after)
        if MODES.index(after.mode) > MODES.index(before.mode):
            return f"it {fails_in(after.mode)}"
        for name, words in _KEPT.items():
            share = getattr(after, name) / getattr(before, name)
            if share < _SAME:
                return f"it loses {1 - share:.2%} of its {words}"
        needed = practice.shear_demand(capacity) if by_practice else MIDDLE_MARGIN * capacity.forces.demand
        if capacity.cantilever.has_bare_middle and needed > capacity.shear_strength():
            margin = "the shear that practice asks" if by_practice else f"{MIDDLE_MARGIN} times the force"
            return f"the bare middle does not carry {margin}"
    return None
