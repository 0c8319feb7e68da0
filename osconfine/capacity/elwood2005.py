"""Elwood and Moehle 2005: the drift at which a column that has cracked in shear no longer carries its axial load."""

import math

from ..columns.column import has_open_hooks
from .inputs import Cantilever
from .working import Working

_SOURCE = "Elwood and Moehle (2005), as in OpenSees. That dc is the core's depth is recalled. The factor ka is our own"
_SLOPE = math.tan(math.radians(65))  # of the crack
# Their model is for columns with few ties that have cracked in shear. The nine tests that we take to fail in flexure
# kept their load for 1.9 to 5 times our drift capacity.
_IN_FLEXURE = 2.5


def of_a_wrapped_column(bare: float, drift: float, earlier: Working) -> tuple[float, Working]:
    """Return a wrapped column's drift at axial failure.

    No test shows what a wrap adds, so it counts only through the `drift` capacity.
    """
    work = Working("Axial failure", "osconfine's own rule, which no test has checked", earlier)
    work.given("θab", bare, "", "drift at axial failure without the wrap")
    return work.let("θa", "max(θab, θu)", max(bare, drift), "", "drift at axial failure, as a median"), work


def axial_failure_drift(
    cantilever: Cantilever, drift: float, shear_demand: float, earlier: Working
) -> tuple[float, Working]:
    """Return the drift at axial failure of a bare column.

    It is never less than the `drift` capacity, at which the column still stood.
    """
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
    if has_open_hooks(cantilever.column):
        factor = work.given("ka", 1.0, "", "open ties give no reserve beyond the drift capacity")
    else:
        in_flexure = min(max((1.2 - shear_demand) / 0.3, 0.0), 1.0)
        closely_tied = min(max(2 - ties.spacing / (0.3 * cantilever.depth), 0.0), 1.0)
        factor = work.let(
            "ka",
            f"1 + {_IN_FLEXURE - 1:g} × min(max((1.2 - r) / 0.3, 0), 1) × min(max(2 - s / (0.3 × h), 0), 1)",
            1 + (_IN_FLEXURE - 1) * in_flexure * closely_tied,
            "",
            "reserve of a column with close ties that fails in flexure",
        )
    found = work.let("θa", "max(θs, ka × θu)", max(sliding, factor * drift), "", "drift at axial failure, as a median")
    return found, work
