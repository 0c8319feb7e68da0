"""The limits of a whole member, which follow from its drift and its shear force: not from one section's strains."""

import math
from typing import Any, NamedTuple

from ..basics.errors import InputError, warn
from ..basics.units import SYSTEMS
from ..capacity import berry2005
from ..capacity.estimate import FLEXURE, Capacity
from ..columns.column import squash_load
from .integration import BEAM, DIRECTIONS, by_direction, compressed_side, has_hinge, shear_span
from .limits import AXIAL_FAILURE, BAR_BUCKLING, DRIFT_CAPACITY, SHEAR_FAILURE
from .member import Member, member_capacities, settings_of
from .misuse import NO_MOMENT, Bending, Misuse, places, rough_strength

_LOAD_STEP = 0.03  # of Ag fco: a smaller rise of the axial load changes the capacity by under 5 %
_LEAST_BUCKLING_SHARE = 0.1  # of the drift under no load: the regression would reach zero at Ag fco
_QUICK_CHECKS = 16  # at most this many between two full ones
_AT_THE_ENDS = slice(1, 5)  # the rotations or moments, among the basic deformations or forces
_NO_SPAN_LOAD = 1e-9  # of Ag fco
_SPAN_ADVICE = "a column's member has no section at midspan, so it can be 30 % too strong there."
_OF_THE_ASSESSMENT = frozenset((SHEAR_FAILURE, DRIFT_CAPACITY, AXIAL_FAILURE))


class Reached(NamedTuple):
    limit: str
    point: int
    drift: float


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


def _planes(member: Member, is_spatial: bool) -> list[Bending]:
    sides = ("width",) if settings_of(member).is_turned else DIRECTIONS
    held = zip(sides, by_direction(member.hinges), places(is_spatial), strict=False)
    return [Bending(side, hinges, at, rough_strength(member.section.column, side)) for side, hinges, at in held]


def _buckling_drift(member: Member, plane: Bending) -> float:
    column = member.section.column
    width, depth = column.section.sides
    size = width if plane.side == "width" else depth
    return berry2005.buckling_drift(column, shear_span(member.length, plane.hinges), size) or math.inf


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
        self.misuse = Misuse(element, member.length, [] if member.hinges == BEAM else self.planes, _SPAN_ADVICE)
        self.buckling_drifts = [_buckling_drift(member, plane) for plane in self.planes]
        self.open: set[str] = set()
        bars = member.section.column.bar_groups
        if math.isfinite(self.buckling_drifts[0]):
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
        self.misuse.check(forces)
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
        span_load = max(plane.places.span_load(forces) for plane in self.planes)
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
            drifts += [self._buckling_share(load) * drift for drift in self.buckling_drifts]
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
                has_moment = abs(forces[plane.places.moments[end]]) > NO_MOMENT * plane.strength
                is_hinged = has_moment and has_hinge(plane.hinges, end)
                drifts.append(rotations[plane.places.rotations[end]] if is_hinged else 0.0)
            shears = [forces[plane.places.shears[end]] for plane in self.planes]
            for limit in self._passed(end, drifts, shears, load):
                if limit in self.open:
                    self.open.remove(limit)
                    found.append(
                        Reached(limit, point, math.hypot(*(rotations[p.places.rotations[end]] for p in self.planes)))
                    )
        return found

    def _buckling_share(self, load: float) -> float:
        return min(max(1 - load / self.squash_load, _LEAST_BUCKLING_SHARE), 1.0)

    def _passed(self, end: int, drifts: list[float], shears: list[float], load: float) -> list[str]:
        passed = []
        if BAR_BUCKLING in self.open:
            used = [drift / most for drift, most in zip(drifts, self.buckling_drifts, strict=True)]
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
            if capacity.fails_in_shear[compressed_side(end, drift, plane.places.is_about_z)]:
                in_shear += share
        if drift_used >= 1:
            passed.append(DRIFT_CAPACITY)
        if shear_used >= 1 or (drift_used >= 1 and in_shear >= drift_used / 2):
            passed.append(SHEAR_FAILURE)
        if axial_used >= 1:
            passed.append(AXIAL_FAILURE)
        return passed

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
