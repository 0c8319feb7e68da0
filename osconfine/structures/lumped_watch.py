"""The limits of lumped members. They follow from the chord rotations, which are judged for all members at once."""

import math
from collections.abc import Mapping
from typing import Any

import numpy as np

from ..basics.errors import InputError
from ..basics.units import SYSTEMS, reading_unit
from ..basics.values import Array
from ..capacity import backbone, laps
from ..capacity.estimate import FLEXURE, SHEAR
from ..columns.column import squash_load
from ..opensees import live
from . import fit_to_model
from .integration import DIRECTIONS, compressed_side, has_hinge
from .limits import AXIAL_FAILURE, BAR_YIELD, DRIFT_CAPACITY, LAP_SLIP, SHEAR_FAILURE
from .lumped import LumpedMember, planes_of
from .member_limits import Reached
from .misuse import NO_MOMENT, Bending, Misuse, places, rough_strength
from .springs import PLACES, WEIGHTS, Plane

_LIMITS = (BAR_YIELD, LAP_SLIP, SHEAR_FAILURE, DRIFT_CAPACITY, AXIAL_FAILURE)
_PINNED = 0.01  # of the other end's moment: an end with less is a pin, whose rotation harms nothing
_LIKE_A_BEAM = 0.7  # with this share of a beam's flexibility, the moments of a span load are within 13 %
_MORE_LOAD = 0.25  # of Ag fco: an axial load that is this much above the given one is warned of
_QUICK_CHECKS = 16  # from one look at all the members' forces to the next


class LumpedWatch:
    """The open limits of all lumped members.

    In 3D, the two planes of bending combine along an ellipse, as they do for a fibre member.
    """

    def __init__(self, members: Mapping[int, LumpedMember], ops: Any, is_spatial: bool) -> None:
        self.ops = ops
        self.members = members
        self.elements = list(members)
        self.is_spatial = is_spatial
        planes = [planes_of(member)[: 2 if is_spatial else 1] for member in members.values()]
        for element, member in members.items():
            if live.section_count(ops, element) != len(PLACES):
                raise InputError(f"element {element} has no spring at each end, so it is not this member.", "elements")
            fit_to_model.warn_if_longer(element, member.length, live.clear_length(ops, element))
        # One over the drift at each limit that is still open. Axes: member, end, plane, side, limit.
        self.per_drift = np.array([[[_per_drift(plane) for plane in own]] * 2 for own in planes])
        self._set_bounds()
        self.misuses = {element: _misuse(element, member, is_spatial) for element, member in members.items()}
        # One over the rotation at which a cantilever's far end is held. Axes: member, end, plane.
        self.per_held = np.array([[[_per_held(plane, end) for plane in own] for end in (0, 1)] for own in planes])
        self.has_span_load = np.full(len(members), False)
        self.shear_strengths = {element: _shear_strengths(member) for element, member in members.items()}
        self.failed_in_shear: set[int] = set()
        self.checks = 0

    def _set_bounds(self) -> None:
        self.most_per_drift = self.per_drift.max(axis=(3, 4))

    def check(self) -> list[tuple[int, Reached]]:
        """The limits that are newly reached, each with its element."""
        if not self.elements:
            return []
        try:
            basic = np.array([self.ops.basicDeformation(element) for element in self.elements])
        except Exception:
            if not self._drop_removed():
                raise
            return self.check()
        planes = self.per_drift.shape[2]
        rotations = basic[:, 1 : 1 + 2 * planes].reshape(-1, planes, 2).transpose(0, 2, 1)
        found = self._check_use(rotations)
        may_be_reached = ((rotations * self.most_per_drift) ** 2).sum(axis=2) >= 1
        if not may_be_reached.any():
            return found
        for index, end in np.argwhere(may_be_reached).tolist():
            found += self._newly_reached(index, end, rotations[index, end])
        self._set_bounds()
        return found

    def _check_use(self, rotations: Array) -> list[tuple[int, Reached]]:
        """Read the forces of the members that may be misused, and return those that fail under a span load's shear.

        Now and then it looks at all of them. Under a span load, it corrects the `rotations` to those of the springs.
        """
        is_full_check = self.checks % _QUICK_CHECKS == 0
        self.checks += 1
        is_held = (np.abs(rotations) * self.per_held >= 1).any(axis=(1, 2))
        found = []
        for index in np.flatnonzero(is_full_check | is_held | self.has_span_load).tolist():
            element = self.elements[index]
            misuse = self.misuses[element]
            forces = self.ops.eleResponse(element, "localForce")
            self.has_span_load[index] = misuse.has_span_load(forces)
            if is_full_check:
                _check_axial_load(self.members[element], misuse, forces[0])
            if not self.has_span_load[index]:
                misuse.check(forces)
                continue
            misuse.check(forces, self._in_planes(self.ops.sectionForce(element, 2), (1, -1)))
            spring = WEIGHTS[0] * self.members[element].length
            rotations[index, 0] = self._in_planes(self.ops.sectionDeformation(element, 1), (-spring, -spring))
            rotations[index, 1] = self._in_planes(self.ops.sectionDeformation(element, 3), (spring, spring))
            found += self._shear_failure(index, forces, rotations[index])
        return found

    def _in_planes(self, of_a_section: list[float], factors: tuple[float, float]) -> list[float]:
        """A section's values of bending, which come last, times the factor of each plane."""
        return [factor * value for factor, value in zip(factors, of_a_section[1 + self.is_spatial :], strict=False)]

    def _shear_failure(self, index: int, forces: list[float], rotations: Array) -> list[tuple[int, Reached]]:
        """The springs limit the shear that the end moments cause, but not that of a span load."""
        element = self.elements[index]
        if element in self.failed_in_shear:
            return []
        strengths = self.shear_strengths[element]
        for end in (0, 1):
            shears = [forces[plane.places.shears[end]] for plane in self.misuses[element].planes]
            if math.hypot(*(shear / most for shear, most in zip(shears, strengths, strict=False))) >= 1:
                return [self._reach(index, SHEAR_FAILURE, end, rotations[end])]
        return []

    def _reach(self, index: int, limit: str, end: int, rotations: Array) -> tuple[int, Reached]:
        """Close this limit of a member, and return its event."""
        element = self.elements[index]
        self.per_drift[index, ..., _LIMITS.index(limit)] = 0
        if limit == SHEAR_FAILURE:
            self.failed_in_shear.add(element)
        return element, Reached(limit, (1, len(PLACES))[end], float(np.linalg.norm(rotations)))

    def _drop_removed(self) -> bool:
        """Stop watching the elements that have been removed, as in an analysis of collapse. Return whether any were."""
        present = live.element_tags(self.ops)
        is_kept = np.array([element in present for element in self.elements])
        self.elements = [element for element in self.elements if element in present]
        self.has_span_load = self.has_span_load[is_kept]
        self.per_drift = self.per_drift[is_kept]
        self.per_held = self.per_held[is_kept]
        self._set_bounds()
        return not is_kept.all()

    def _newly_reached(self, index: int, end: int, rotations: Array) -> list[tuple[int, Reached]]:
        element = self.elements[index]
        forces = self.ops.basicForce(element)
        shares = np.zeros((len(rotations), len(_LIMITS)))
        for plane, rotation in enumerate(rotations):
            moments = np.abs(forces[1 + 2 * plane : 3 + 2 * plane])
            if moments[end] >= _PINNED * moments.max():
                side = compressed_side(end, rotation, is_about_z=plane == 0)
                shares[plane] = (rotation * self.per_drift[index, end, plane, side]) ** 2
        found = []
        for place, limit in enumerate(_LIMITS):
            if shares[:, place].sum() >= 1:
                found.append(self._reach(index, limit, end, rotations))
        return found


def _misuse(element: int, member: LumpedMember, is_spatial: bool) -> Misuse:
    units = SYSTEMS[member.column.units]
    planes = []
    for side, plane, at in zip(DIRECTIONS, planes_of(member), places(is_spatial), strict=False):
        forward, backward = (
            each.peak.force * plane.span / units.size("moment") for each in (plane.forward, plane.backward)
        )
        strength = min(rough_strength(member.column, side), forward, backward)
        along_span = (-backward, forward) if plane.middle_share >= _LIKE_A_BEAM else None
        planes.append(Bending(side, plane.hinges, at, strength, along_span))
    advice = "its middle is stiffer than a beam's and never yields, so its moments can be far off."
    return Misuse(element, member.length, planes, advice)


def _shear_strengths(member: LumpedMember) -> list[float]:
    unit = SYSTEMS[member.column.units].force
    return [min(side.shear_strength() for side in plane.sides) / unit for plane in planes_of(member)]


def _check_axial_load(member: LumpedMember, misuse: Misuse, load: float) -> None:
    if load > member.axial_load + _MORE_LOAD * squash_load(member.column):
        force = reading_unit(member.column.units, "force")
        text = (
            f"carries {force.show(load)}, but its springs and limits are those of {force.show(member.axial_load)}. "
            "It can fail much sooner. Give it the greater axial_load."
        )
        misuse.warn("load", text)


def _per_held(plane: Plane, end: int) -> float:
    if has_hinge(plane.hinges, end):
        return 0.0
    return 1 / (NO_MOMENT * min(plane.forward.first.drift, plane.backward.first.drift))


def _per_drift(plane: Plane) -> Array:
    """For each side, one over the drift at each of the limits. It is 0 for a limit that cannot be reached.

    A cantilever has a spring at its far end too, which fails if it is misused.
    """
    capacity = plane.stronger
    rows = []
    for side, own in zip((plane.forward, plane.backward), plane.sides, strict=True):
        mode = capacity.shear_mode if plane.hinges == "both" else own.shear_mode
        # The sides share one slope, so the weaker one comes to its yield force sooner than it would alone.
        yield_drift = (
            own.yield_drift
            * backbone.first_slope(own, plane.constants)
            / backbone.shared_slope(plane.sides, plane.constants)
        )
        at_yield = np.inf if mode == SHEAR else min(yield_drift, side.peak.drift)
        in_shear = {FLEXURE: np.inf, SHEAR: side.peak.drift}.get(mode, capacity.drift)
        at_slip = np.inf
        if laps.lets_go(capacity.cantilever.column):  # the spring then bends over where the lap slips
            at_slip = np.inf if mode == SHEAR else side.first.drift
            at_yield = np.inf
        rows.append([at_yield, at_slip, in_shear, capacity.drift, capacity.axial_failure_drift])
    return 1 / np.array(rows)
