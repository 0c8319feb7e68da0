"""ASCE 41-17: the plastic rotation at which a column starts to lose its lateral strength. It has no rule for a wrap."""

import math

from ..columns.column import has_open_hooks
from .inputs import Cantilever
from .kowalsky2000 import share_across_crack
from .working import Working

_SOURCE = "ASCE 41-17, as in public implementations"
LEAST_TIE_RATIO = 0.0005  # its equations do not hold below this


def tie_ratio_of(cantilever: Cantilever) -> float:
    """ρt, before any bound."""
    ties = cantilever.column.ties
    return cantilever.tie_legs * ties.leg_area / (cantilever.width * ties.spacing) if ties else 0.0


def drift(cantilever: Cantilever, force: float, yield_drift: float, earlier: Working) -> tuple[float, float, Working]:
    """Return the yield drift plus the parameter a, the shear strength V0, and the working.

    They are those of the column without its wrap, whose strength in flexure is `force`.
    """
    work = Working("For comparison: ASCE 41, without any wrap", _SOURCE, earlier)
    column = cantilever.column
    ties = column.ties
    depth = 0.8 * cantilever.depth
    cracking = 0.5 * math.sqrt(column.concrete.strength)
    span_ratio = min(max(cantilever.span / depth, 2.0), 4.0)
    work.let("Ld", "min(max(L / (0.8 × h), 2), 4)", span_ratio, "", "shear span over effective depth")
    load_gain = math.sqrt(1 + max(cantilever.load, 0.0) / (cracking * column.section.area))
    strength = cracking / span_ratio * load_gain * 0.8 * cantilever.web_area
    formula = "0.5 × √(fc) / Ld × √(1 + max(P, 0) / (0.5 × √(fc) × Ag)) × 0.8 × Aw"
    if ties:
        area_per_length = cantilever.tie_legs * ties.leg_area / ties.spacing
        strength += share_across_crack(ties.spacing, cantilever.depth) * area_per_length * cantilever.tie_stress * depth
        formula += " + ks × nt × At × fyt × 0.8 × h / s"
        most = 0.0075 if has_open_hooks(column) else 0.0175
        tie_ratio = min(tie_ratio_of(cantilever), most)
        work.let("ρt", f"min(nt × At / (b × s), {most})", tie_ratio, "", "tie ratio")
    else:
        tie_ratio = work.given("ρt", 0.0, "", "there are no ties")
    work.let("V0", formula, strength, "N", "shear strength")
    demand = max(force / strength, 0.2)
    work.let("v", f"max({'Vb' if column.wrap else 'V'} / V0, 0.2)", demand, "", "shear demand")
    load_ratio = max(cantilever.load_ratio, 0.0)
    if column.section.has_round_ties:
        formula = "max(0.06 - 0.06 × max(n, 0) + 1.3 × ρt - 0.037 × v, 0)"
        rotation = 0.06 - 0.06 * load_ratio + 1.3 * tie_ratio - 0.037 * demand
    else:
        formula = "max(0.042 - 0.043 × max(n, 0) + 0.63 × ρt - 0.023 × v, 0)"
        rotation = 0.042 - 0.043 * load_ratio + 0.63 * tie_ratio - 0.023 * demand
    plastic = work.let("a", formula, max(rotation, 0.0), "", "plastic rotation")
    formula = "θy + a"
    if ties and any(bars.lap_length for bars in column.bar_groups):
        formula = "θy + min(a, al)"
        plastic = min(plastic, _spliced_rotation(cantilever, tie_ratio, work))
    found = work.let("θASCE", formula, yield_drift + plastic, "", "drift at which strength starts to fall")
    return found, strength, work


def _spliced_rotation(cantilever: Cantilever, tie_ratio: float, work: Working) -> float:
    """The parameter a of a column whose laps govern."""
    column = cantilever.column
    bar_force = sum(bars.count * bars.bar_area * bars.strength for bars in column.bar_groups)
    bar_stress = work.given("ρlfy", bar_force / column.section.area, "MPa", "yield force of all the bars, over Ag")
    rotation = min(min(tie_ratio, 0.0075) * cantilever.tie_stress / (8 * bar_stress), 0.025)
    return work.let("al", "min(min(ρt, 0.0075) × fyt / (8 × ρlfy), 0.025)", rotation, "", "plastic rotation with laps")
