"""The limits of lumped members. They follow from the chord rotations, which are judged for all members at once."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from ..basics.errors import InputError
from ..basics.values import Array
from ..capacity import laps
from ..capacity.estimate import FLEXURE, SHEAR
from ..opensees import live
from . import fit_to_model
from .integration import compressed_side, has_hinge
from .limits import AXIAL_FAILURE, BAR_YIELD, DRIFT_CAPACITY, LAP_SLIP, SHEAR_FAILURE
from .lumped import LumpedMember, planes_of
from .member_limits import Reached
from .springs import PLACES, Plane

_LIMITS = (BAR_YIELD, LAP_SLIP, SHEAR_FAILURE, DRIFT_CAPACITY, AXIAL_FAILURE)
_NO_MOMENT = 0.01  # of the peak: an end with less is a pin, whose rotation harms nothing


class LumpedWatch:
    """The open limits of all lumped members.

    In 3D, the two planes of bending combine along an ellipse, as they do for a fibre member.
    """

    def __init__(self, members: Mapping[int, LumpedMember], ops: Any, is_spatial: bool) -> None:
        self.ops = ops
        self.elements = list(members)
        planes = [planes_of(member)[: 2 if is_spatial else 1] for member in members.values()]
        for element, member in members.items():
            if live.section_count(ops, element) != len(PLACES):
                raise InputError(f"element {element} has no spring at each end, so it is not this member.", "elements")
            fit_to_model.warn_if_longer(element, member.length, live.clear_length(ops, element))
        # One over the drift at each limit that is still open. Axes: member, end, plane, side, limit.
        self.per_drift = np.array([[[_per_drift(plane, end) for plane in own] for end in (0, 1)] for own in planes])
        self._set_bounds()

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
        may_be_reached = ((rotations * self.most_per_drift) ** 2).sum(axis=2) >= 1
        if not may_be_reached.any():
            return []
        found = []
        for index, end in np.argwhere(may_be_reached).tolist():
            found += self._newly_reached(index, end, rotations[index, end])
        self._set_bounds()
        return found

    def _drop_removed(self) -> bool:
        """Stop watching the elements that have been removed, as in an analysis of collapse. Return whether any were."""
        present = live.element_tags(self.ops)
        is_kept = np.array([element in present for element in self.elements])
        self.elements = [element for element in self.elements if element in present]
        self.per_drift = self.per_drift[is_kept]
        self._set_bounds()
        return not is_kept.all()

    def _newly_reached(self, index: int, end: int, rotations: Array) -> list[tuple[int, Reached]]:
        element = self.elements[index]
        forces = self.ops.basicForce(element)
        shares = np.zeros((len(rotations), len(_LIMITS)))
        for plane, rotation in enumerate(rotations):
            moments = np.abs(forces[1 + 2 * plane : 3 + 2 * plane])
            if moments[end] >= _NO_MOMENT * moments.max():
                side = compressed_side(end, rotation, is_about_z=plane == 0)
                shares[plane] = (rotation * self.per_drift[index, end, plane, side]) ** 2
        found = []
        for place, limit in enumerate(_LIMITS):
            if shares[:, place].sum() >= 1:
                self.per_drift[index, ..., place] = 0
                found.append((element, Reached(limit, (1, len(PLACES))[end], float(np.linalg.norm(rotations)))))
        return found


def _per_drift(plane: Plane, end: int) -> Array:
    """For each side, one over the drift at each of the limits. It is 0 for a limit that this end cannot reach."""
    if not has_hinge(plane.hinges, end):
        return np.zeros((2, len(_LIMITS)))
    capacity = plane.stronger
    rows = []
    for side, own_mode in zip((plane.forward, plane.backward), plane.shear_modes, strict=True):
        mode = capacity.shear_mode if plane.hinges == "both" else own_mode
        at_yield = np.inf if mode == SHEAR else min(capacity.yield_drift, side.peak.drift)
        in_shear = {FLEXURE: np.inf, SHEAR: side.peak.drift}.get(mode, capacity.drift)
        at_slip = np.inf
        if laps.lets_go(capacity.cantilever.column):  # the spring then bends over where the lap slips
            at_slip = np.inf if mode == SHEAR else side.first.drift
            at_yield = np.inf
        rows.append([at_yield, at_slip, in_shear, capacity.drift, capacity.axial_failure_drift])
    return 1 / np.array(rows)
