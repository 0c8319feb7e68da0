"""The limits of a whole member, which follow from its drift and its shear force: not from one section's strains."""

import math
from typing import Any, NamedTuple

from ..basics.errors import InputError, warn
from ..basics.units import SYSTEMS
from ..capacity import berry2005
from ..capacity.estimate import FLEXURE, Capacity
from ..columns.column import squash_load
from .integration import BEAM, by_direction, compressed_side, has_hinge, shear_span
from .limits import AXIAL_FAILURE, BAR_BUCKLING, DRIFT_CAPACITY, SHEAR_FAILURE
from .member import Member, member_capacities, settings_of

_LOAD_STEP = 0.03  # of Ag fco: a smaller rise of the axial load changes the capacity by under 5 %
_LEAST_BUCKLING_SHARE = 0.1  # of the drift under no load: the regression would reach zero at Ag fco
_BARS_LEVER = 0.35  # of the depth: all the bars' yield force times this is roughly the strength under no load
_QUICK_CHECKS = 16  # at most this many between two full ones
_AT_THE_ENDS = slice(1, 5)  # the rotations or moments, among the basic deformations or forces
_NO_SPAN_LOAD = 1e-9  # of Ag fco
# Shares of that rough strength, set by hand.
_NO_MOMENT = 0.1  # an end with less is a pin, and a span load that gives less is of no account
_HELD_END = 0.5  # with less, a cantilever's far end is far from yielding
_OF_THE_ASSESSMENT = frozenset((SHEAR_FAILURE, DRIFT_CAPACITY, AXIAL_FAILURE))


class Reached(NamedTuple):
    limit: str
    point: int
    drift: float


class _Plane(NamedTuple):
    """One plane of bending, and where the element's responses hold its values: at the start, and at the end."""

    side: str
    hinges: str
    rough_strength: float
    least_span_load: float
    far_moment: int | None  # of a cantilever
    buckling_drift: float | None
    rotations: tuple[int, int]
    shears: tuple[int, int]
    moments: tuple[int, int]

    @property
    def is_about_z(self) -> bool:
        return self.rotations == (1, 2)


class _Capacity(NamedTuple):
    """A member's capacity in one plane, and in the column's units."""

    drift: float
    shear_strength: float
    axial_failure_drift: float
    fails_in_shear: tuple[bool, bool]  # with the section's top or +z side compressed, and with the other side

    @classmethod
    def of(cls, both_ways: list[Capacity], hinges: str, force_unit: float) -> "_Capacity":
        """Return the capacity of one plane.

        Each side of a cantilever has its own mode. In double curvature, one end always has the stronger side's.
        """
        stronger = both_ways[0]
        sides = sorted(both_ways, key=lambda each: each.cantilever.angle) if hinges in ("start", "end") else [stronger]
        modes = (sides[0].shear_mode != FLEXURE, sides[-1].shear_mode != FLEXURE)
        shear_strength = min(each.shear_strength() for each in sides) / force_unit
        return cls(stronger.drift, shear_strength, stronger.axial_failure_drift, modes)


def _planes(member: Member, is_spatial: bool) -> list[_Plane]:
    column = member.section.column
    width, depth = column.section.sides
    in_depth, in_width = by_direction(member.hinges)
    bar_force = sum(bars.count * bars.bar_area * bars.strength for bars in column.bar_groups)
    force = bar_force or 0.1 * squash_load(column)

    def plane(side: str, size: float, hinges: str, **places: tuple[int, int]) -> _Plane:
        buckling = berry2005.buckling_drift(column, shear_span(member.length, hinges), size)
        strength = _BARS_LEVER * force * size
        span_load = 4 * _NO_MOMENT * strength / member.length
        far_moment = {"start": places["moments"][1], "end": places["moments"][0]}.get(hinges)
        return _Plane(side, hinges, strength, span_load, far_moment, buckling, **places)

    if not is_spatial:
        side, size = ("width", width) if settings_of(member).is_turned else ("depth", depth)
        return [plane(side, size, in_depth, rotations=(1, 2), shears=(1, 4), moments=(2, 5))]
    return [
        plane("depth", depth, in_depth, rotations=(1, 2), shears=(1, 7), moments=(5, 11)),
        plane("width", width, in_width, rotations=(3, 4), shears=(2, 8), moments=(4, 10)),
    ]


class MemberWatch:
    """One member's limits that are still open. In 3D, the two planes of bending combine along an ellipse.

    It also warns, once, if the member is used in a way for which its points give too much strength.
    """

    def __init__(self, element: int, member: Member, is_spatial: bool, point_count: int) -> None:
        self.element = element
        self.member = member
        self.planes = _planes(member, is_spatial)
        self.end_points = (1, point_count)
        self.squash_load = squash_load(member.section.column)
        self.capacities: list[_Capacity] = []
        self.load = -math.inf  # that the capacities were worked out for
        self.hinge_points = []
        for end, point in enumerate(self.end_points):
            if any(has_hinge(plane.hinges, end) for plane in self.planes):
                self.hinge_points.append(point)
        self.quick_checks_left = 0
        self.quiet_drift = 0.0
        self.quiet_moment = 0.0
        self.quiet_load = math.inf
        self.has_no_span_load = False
        self.may_be_misused = member.hinges != BEAM
        self.open: set[str] = set()
        bars = member.section.column.bar_groups
        if self.planes[0].buckling_drift:
            self.open.add(BAR_BUCKLING)
        self.is_assessed = bool(bars) and all(group.material == "steel" for group in bars)
        if self.is_assessed:
            self.open |= _OF_THE_ASSESSMENT
            if member.axial_load is not None:
                self._work_out_capacities(member.axial_load)

    @property
    def hinges_govern(self) -> bool:
        """Whether only the hinges need be read now. With no span load they are strained the most."""
        return self.quick_checks_left > 1 and self.has_no_span_load

    def check(self, ops: Any) -> list[Reached]:
        """The limits newly reached. A hinge's drift is its end's rotation from the chord."""
        rotations = ops.basicDeformation(self.element)
        self.quick_checks_left -= 1
        if self.quick_checks_left > 0 and self._is_far_from_limits(ops.basicForce(self.element), rotations):
            return []
        forces = ops.eleResponse(self.element, "localForce")
        if self.may_be_misused:
            self._check_use(forces)
        load = self.member.axial_load
        if load is None:
            load = forces[0]
            if load > self.load + _LOAD_STEP * self.squash_load:
                self._work_out_capacities(load)
        found = self._newly_reached(forces, rotations, load)
        self._set_quick_bounds(forces)
        return found

    def _is_far_from_limits(self, forces: list[float], rotations: list[float]) -> bool:
        """Return whether no limit is near, judging from the basic forces and rotations.

        It settles most steps, so that the monitor adds little to a run.
        """
        return (
            max(map(abs, rotations[_AT_THE_ENDS])) < self.quiet_drift
            and sum(map(abs, forces[_AT_THE_ENDS])) < self.quiet_moment
            and -forces[0] <= self.quiet_load
        )

    def _set_quick_bounds(self, forces: list[float]) -> None:
        """Set the bounds within which a quick check is enough.

        The basic forces leave out a span load, so a member that has one gets a full check at every step.
        """
        span_load = max(abs(forces[plane.shears[0]] + forces[plane.shears[1]]) for plane in self.planes)
        is_unloaded = span_load <= _NO_SPAN_LOAD * self.squash_load
        self.has_no_span_load = is_unloaded and self.member.hinges != BEAM  # a beam's points are all read anyway
        if not is_unloaded:
            self.quick_checks_left = 0
        elif self.quick_checks_left <= 0:
            self.quick_checks_left = _QUICK_CHECKS
        load = self.member.axial_load
        if load is None:
            load = self.load + _LOAD_STEP * self.squash_load
            self.quiet_load = load
        drifts = [math.inf]
        if not self.open.isdisjoint((SHEAR_FAILURE, DRIFT_CAPACITY)):
            drifts += [capacity.drift for capacity in self.capacities]
        if AXIAL_FAILURE in self.open:
            drifts += [capacity.axial_failure_drift for capacity in self.capacities]
        if BAR_BUCKLING in self.open:
            drifts += [self._buckling_share(load) * (plane.buckling_drift or math.inf) for plane in self.planes]
        self.quiet_drift = min(drifts) / math.sqrt(len(self.planes))
        self.quiet_moment = math.inf
        if SHEAR_FAILURE in self.open and self.capacities:
            shear = min(capacity.shear_strength for capacity in self.capacities)
            self.quiet_moment = 0.95 * self.member.length * shear  # the element may be a little shorter

    def _newly_reached(self, forces: list[float], rotations: list[float], load: float) -> list[Reached]:
        found = []
        for end, point in enumerate(self.end_points):
            if not any(has_hinge(plane.hinges, end) or plane.hinges == BEAM for plane in self.planes):
                continue
            drifts = []
            for plane in self.planes:
                has_moment = abs(forces[plane.moments[end]]) > _NO_MOMENT * plane.rough_strength
                is_hinged = has_moment and has_hinge(plane.hinges, end)
                drifts.append(rotations[plane.rotations[end]] if is_hinged else 0.0)
            shears = [forces[plane.shears[end]] for plane in self.planes]
            for limit in self._passed(end, drifts, shears, load):
                if limit in self.open:
                    self.open.remove(limit)
                    found.append(Reached(limit, point, math.hypot(*(rotations[p.rotations[end]] for p in self.planes))))
        return found

    def _buckling_share(self, load: float) -> float:
        return min(max(1 - load / self.squash_load, _LEAST_BUCKLING_SHARE), 1.0)

    def _passed(self, end: int, drifts: list[float], shears: list[float], load: float) -> list[str]:
        passed = []
        if BAR_BUCKLING in self.open:
            used = [
                drift / (plane.buckling_drift or math.inf) for drift, plane in zip(drifts, self.planes, strict=True)
            ]
            if math.hypot(*used) >= self._buckling_share(load):
                passed.append(BAR_BUCKLING)
        drift_used = 0.0
        shear_used = 0.0
        in_shear = 0.0
        axial_used = 0.0
        for plane, drift, shear, capacity in zip(self.planes, drifts, shears, self.capacities, strict=False):
            share = (drift / capacity.drift) ** 2
            drift_used += share
            shear_used += (shear / capacity.shear_strength) ** 2
            axial_used += (drift / capacity.axial_failure_drift) ** 2
            if capacity.fails_in_shear[compressed_side(end, drift, plane.is_about_z)]:
                in_shear += share
        if drift_used >= 1:
            passed.append(DRIFT_CAPACITY)
        if shear_used >= 1 or (drift_used >= 1 and in_shear >= drift_used / 2):
            passed.append(SHEAR_FAILURE)
        if axial_used >= 1:
            passed.append(AXIAL_FAILURE)
        return passed

    def _check_use(self, forces: list[float]) -> None:
        for plane in self.planes:
            span_load = abs(forces[plane.shears[0]] + forces[plane.shears[1]])
            if span_load > plane.least_span_load:
                self._warn_of_use(
                    "carries a span load, but a column's member has no section at midspan, so it can be 30 % too "
                    "strong there. Build it with hinges='beam'."
                )
            elif plane.far_moment is not None and abs(forces[plane.far_moment]) > _HELD_END * plane.rough_strength:
                self._warn_of_use(
                    f"is a cantilever (hinges={plane.hinges!r}), but its far end carries a moment in the plane of its "
                    f"{plane.side}, so it can be 20 % too strong. Build it with hinges='both', or in 3D give each "
                    "direction its own, as in hinges=('start', 'both')."
                )

    def _warn_of_use(self, text: str) -> None:
        if self.may_be_misused:
            self.may_be_misused = False
            warn(f"element {self.element} {text}")

    def _work_out_capacities(self, load: float) -> None:
        self.load = load
        if self.open.isdisjoint(_OF_THE_ASSESSMENT):
            return
        self.capacities = []
        force_unit = SYSTEMS[self.member.section.column.units].force
        try:
            found = [member_capacities(self.member, load, sideways=plane.side == "width") for plane in self.planes]
        except InputError as error:
            self.open -= _OF_THE_ASSESSMENT
            text = f"element {self.element} is not watched for shear failure or drift capacity: {error}"
            warn(text)
            return
        for plane, both_ways in zip(self.planes, found, strict=True):
            self.capacities.append(_Capacity.of(both_ways, plane.hinges, force_unit))
