"""What design practice asks of a wrap, to set beside our answer. These rules carry margins, and all are recalled."""

import math

from ..mechanics import pressure
from .estimate import Capacity
from .laps import has_laps
from .paulay1992 import penetration
from .working import Working

_SOURCE = "Seible and Priestley for the hinge, and ACI 440.2R for a lap. All are recalled"
_GAP = 50.0  # mm, between the wrap and the joint


def least_length(capacity: Capacity) -> float:
    """The length to wrap at a hinge, in mm: the depth, the lap, and all that is past the bare yield moment."""
    cantilever = capacity.cantilever
    yielded = cantilever.span - capacity.sections.bare.nominal_moment / capacity.forces.demand
    return max(cantilever.depth, yielded, *(bars.lap_length or 0.0 for bars in cantilever.column.bar_groups))


def layers(capacity: Capacity, drift: float) -> tuple[int, Working]:
    """The layers of this column's sheet that confine its hinge for a target `drift`, and that clamp any lap."""
    cantilever = capacity.cantilever
    column = cantilever.column
    bare = capacity.sections.bare
    wrap = column.wrap
    assert wrap is not None
    work = Working("What practice asks", _SOURCE, capacity.workings[-1])
    work.given("θt", drift, "", "target drift")
    length = work.let("Lj", f"{_GAP:g} + 2 × Lsp", _GAP + 2 * penetration(column), "mm", "hinge length in a jacket")
    strain = work.let(
        "εt",
        "(φy + max(θt - θy, 0) / Lj) × c",
        (bare.yield_curvature + max(drift - capacity.yield_drift, 0.0) / length) * bare.neutral_axis,
        "",
        "strain of the concrete at the target",
    )
    is_circle = column.section.kind == "circle"
    shape = work.given("kr", 1 if is_circle else 2, "", "1 for a circle, and 2 for any other shape")
    gain = 0.09 * cantilever.depth * max(strain - 0.004, 0.0) * 1.5 * column.concrete.strength
    thickness = work.let(
        "th",
        "kr × 0.09 × h × max(εt - 0.004, 0) × 1.5 × fc / (0.9 × ffu × εfu)",
        shape * gain / (0.9 * wrap.coupon_strength * wrap.coupon_strain),
        "mm",
        "thickness that confines the hinge",
    )
    if has_laps(column):
        factor = 1000 if is_circle else 1500
        for_lap = factor * max(column.section.sides) / wrap.modulus
        work.let("tl", f"{factor} × max(b, h) / Ef", for_lap, "mm", "thickness that clamps the lap")
        thickness = max(thickness, for_lap)
    one_layer = work.given("t1", wrap.thickness * max(pressure.strip_share(column), 1e-3), "mm", "one layer, times kw")
    count = math.ceil(thickness / one_layer)
    work.given("N", count, "", "layers that give this thickness; shear is not in it")
    return count, work
