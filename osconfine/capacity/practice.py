"""What design practice asks of a wrap, to set beside our answer. These rules carry margins, and all are recalled."""

import math
from typing import NamedTuple

from ..mechanics import pressure
from . import aci440
from .estimate import Capacity
from .laps import has_laps
from .paulay1992 import penetration
from .working import Working

_SOURCE = "Seible and Priestley for the hinge and for shear, and ACI 440.2R for a lap. All are recalled"
_GAP = 50.0  # mm, between the wrap and the joint
OVERSTRENGTH = 1.5  # of the force at the nominal moment
SHEAR_FACTOR = 0.85  # on the shear strength


class Practice(NamedTuple):
    """The layers that practice asks. Where `crushes_web`, no wrap gives the shear strength its margin."""

    layers: int
    crushes_web: bool
    working: Working


def shear_demand(capacity: Capacity) -> float:
    """The shear strength that practice asks for, in N."""
    nominal_force = capacity.sections.bare.nominal_moment / capacity.cantilever.lever
    return max(OVERSTRENGTH * nominal_force, capacity.forces.demand) / SHEAR_FACTOR


def layers(capacity: Capacity, drift: float) -> Practice:
    """The layers of this column's sheet that confine its hinge for a target `drift`, clamp any lap, and carry shear."""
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
    shape = work.given("kn", 1 if is_circle else 2, "", "1 for a circle, and 2 for any other shape")
    gain = 0.09 * cantilever.depth * max(strain - 0.004, 0.0) * 1.5 * column.concrete.strength
    thickness = work.let(
        "th",
        "kn × 0.09 × h × max(εt - 0.004, 0) × 1.5 × fc / (0.9 × ffu × εfu)",
        shape * gain / (0.9 * wrap.coupon_strength * wrap.coupon_strain),
        "mm",
        "thickness that confines the hinge. Its margins are the 1.5 on fc and the 0.9 on the wrap",
    )
    if has_laps(column):
        factor = 1000 if is_circle else 1500
        for_lap = factor * max(column.section.sides) / wrap.modulus
        work.let(
            "tl",
            f"{factor} × max(b, h) / Ef",
            for_lap,
            "mm",
            "thickness that clamps the lap. Its margin is a strain of only 0.001",
        )
        thickness = max(thickness, for_lap)
    one_layer = work.given("t1", wrap.thickness * max(pressure.strip_share(column), 1e-3), "mm", "one layer, times kw")
    formula = "max(th, tl)" if has_laps(column) else "th"
    confining = work.let("Nh", f"{formula} / t1", thickness / one_layer, "", "layers that give this thickness")
    demand = work.let(
        "Vo",
        f"max({OVERSTRENGTH} × Mn / Lc, V) / {SHEAR_FACTOR}",
        shear_demand(capacity),
        "N",
        f"shear strength to provide. Its margins are the {OVERSTRENGTH} and the {SHEAR_FACTOR}",
    )
    of_the_wrap = max(demand - capacity.shear.rest, 0.0)
    per_layer = work.given("V1", aci440.carried(cantilever) / wrap.layers, "N", "shear that one layer carries")
    in_shear = 0.0
    if per_layer:  # strips that a crack can pass between carry none
        meaning = "layers for shear, with nothing from the concrete"
        in_shear = work.let("Nv", "max(Vo - Vs - Vp, 0) / V1", of_the_wrap / per_layer, "", meaning)
    count = math.ceil(max(confining, in_shear) - 1e-9)
    work.given("N", count, "", "the larger of those, rounded up")
    return Practice(count, of_the_wrap > (capacity.shear.most_wrap if per_layer else 0.0), work)
