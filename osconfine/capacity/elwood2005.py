"""Elwood and Moehle 2005: the drift at which a column that has cracked in shear no longer carries its axial load."""

import math

from .inputs import Cantilever
from .working import Working

_SOURCE = "Elwood and Moehle (2005), as in OpenSees. That dc is the core's depth is recalled. A wrap is not counted"
_SLOPE = math.tan(math.radians(65))  # of the crack


def axial_failure_drift(cantilever: Cantilever, drift: float, earlier: Working) -> tuple[float, Working]:
    """Never less than the `drift` capacity, at which the column still stood."""
    work = Working("Axial failure", _SOURCE, earlier)
    ties = cantilever.column.ties
    if ties is None:
        return work.let("θa", "θu", drift, "", "with no ties, the load is lost with the lateral strength"), work
    work.given("t", _SLOPE, "", "tan 65°, the slope of the crack")
    core = work.let("dc", "h - 2 × ct", cantilever.depth - 2 * cantilever.column.core_inset, "mm", "depth of the core")
    clamping = cantilever.tie_legs * ties.leg_area * cantilever.tie_stress * core * _SLOPE / ties.spacing
    sliding = work.let(
        "θs",
        "0.04 × (1 + t^2) / (t + max(P, 0) × s / (nt × At × fyt × dc × t))",
        0.04 * (1 + _SLOPE**2) / (_SLOPE + max(cantilever.load, 0.0) / clamping),
        "",
        "drift at which the load slides down the crack",
    )
    return work.let("θa", "max(θs, θu)", max(sliding, drift), "", "drift at axial failure, as a median"), work
