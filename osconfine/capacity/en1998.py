"""EN 1998-3, Annex A: the mean ultimate chord rotation, and what a wrap adds to it."""

import math
from typing import NamedTuple

from ..columns.column import has_open_hooks
from ..mechanics import pressure
from .inputs import Cantilever
from .laps import LapFactors
from .working import Working

_COMPRESSION_ZONE = 0.25  # of the depth: our choice of which bars count as compression bars


class WrapGain(NamedTuple):
    """What a wrap adds. The defaults are those of no wrap."""

    confinement: float = 0.0  # ωf
    factor: float = 1.0  # on the chord rotation: at most 3.2, which a circle reaches


def wrap_gain(cantilever: Cantilever, earlier: Working) -> tuple[WrapGain, Working]:
    source = "EN 1998-3, Annex A, as in public implementations"
    work = Working("The wrap's gain in drift", source, earlier)
    column = cantilever.column
    wrap = column.wrap
    assert wrap is not None
    concrete = column.concrete.strength
    share = work.given("kw", pressure.strip_share(column), "", "share of a full wrap's pressure that strips give")
    ratio = work.let(
        "ρf", "2 × kw × tf / b", 2 * share * wrap.thickness * wrap.layers / cantilever.width, "", "wrap ratio"
    )
    corners = column.section.outline.corners
    flats = [math.dist(corner, corners[index - 1]) for index, corner in enumerate(corners)]
    squares = work.given("Σw2", sum(flat**2 for flat in flats), "mm²", "sum of the squares of the flat sides")
    if cantilever.is_hollow:
        confined = work.given("αf", 0.0, "", "a wrap is taken not to confine a hollow section")
    else:
        confined = max(1 - squares / (6 * cantilever.width * cantilever.depth), 0.0)
        work.let("αf", "max(1 - Σw2 / (6 × b × h), 0)", confined, "", "share of the section that is confined")
    strain = 0.02 if wrap.fibre == "glass" else 0.015
    work.given("ffu", wrap.coupon_strength, "MPa", "strength of the coupon")
    usable = min(wrap.coupon_strength, strain * wrap.modulus)
    work.let("fu", f"min(ffu, {strain} × Ef)", usable, "MPa", "usable strength")
    amount = min(ratio * usable / concrete, 1 / 1.4)
    work.let("x", "min(ρf × fu / fc, 1 / 1.4)", amount, "", "amount of wrap, held where more would confine less")
    confinement = confined * amount * (1 - 0.7 * amount)
    work.let("ωf", "αf × x × (1 - 0.7 × x)", confinement, "", "αf ρf ffe / fc")
    factor = work.let("kg", "25^ωf", 25**confinement, "", "factor on the drift")
    return WrapGain(confinement, factor), work


def drift(cantilever: Cantilever, gain: WrapGain, lap: LapFactors | None, earlier: Working) -> tuple[float, Working]:
    """Return the drift by Eq. A.1 with no safety factor, times the factors for a wrap and a lap."""
    work = Working(
        "For comparison: EN 1998-3", "EN 1998-3, Eq. A.1, as in public implementations, with γel = 1", earlier
    )
    column = cantilever.column
    ties = column.ties
    concrete = column.concrete.strength
    yield_forces = [bars.bar_area * bars.strength for bars in column.bar_groups for _ in range(bars.count)]
    compressed = 0.0
    for force, below_face in zip(yield_forces, cantilever.bars_below_face, strict=True):
        if below_face < _COMPRESSION_ZONE * cantilever.depth:
            compressed += force
    concrete_force = cantilever.width * cantilever.bars_below_face.max() * concrete
    top = work.given("ωc", compressed / concrete_force, "", "mechanical ratio of the bars within h / 4 of the face")
    rest = work.given("ωt", (sum(yield_forces) - compressed) / concrete_force, "", "that of the tension and web bars")
    if ties and not cantilever.is_hollow and not has_open_hooks(column):
        alpha = work.given("αs", pressure.eurocode_pressure(column)[0], "", "share of the core that the ties confine")
        ratio = cantilever.tie_legs * ties.leg_area / (cantilever.width * ties.spacing)
        confinement = alpha * ratio * cantilever.tie_stress / concrete
        work.let("ωs", "αs × nt × At / (b × s) × fyt / fc", confinement, "", "confinement by the ties")
    else:
        confinement = work.given("ωs", 0.0, "", "no ties confine this section")
    divisor = work.given(
        "kd",
        1.0 if _has_seismic_detailing(cantilever) else 1.2,
        "",
        "1.2 without seismic detailing, which needs ribbed bars, closed ties and s ≤ min(b0 / 2, 175, 8 db)",
    )
    rotation = (
        0.016
        * 0.3**cantilever.load_ratio
        * (max(0.01, top) / max(0.01, rest) * concrete) ** 0.225
        * (cantilever.span / cantilever.depth) ** 0.35
        * 25**confinement
        / divisor
    )
    formula = "0.016 × 0.3^n × (max(0.01, ωc) / max(0.01, ωt) × fc)^0.225 × (L / h)^0.35 × 25^ωs / kd"
    if column.wrap:
        formula += " × kg"
        rotation *= gain.factor
    if lap:
        formula += " × kl"
        rotation *= lap.bare
    return work.let("θEN", formula, rotation, "", "mean ultimate chord rotation"), work


def _has_seismic_detailing(cantilever: Cantilever) -> bool:
    """Whether the ties are as EN 1998-1 asks of a ductile column."""
    column = cantilever.column
    if column.ties is None or has_open_hooks(column) or any(bars.surface == "plain" for bars in column.bar_groups):
        return False
    widest = min(min(column.tie_sides) / 2, 175, 8 * cantilever.thinnest_bar)
    return column.ties.spacing <= widest * (1 + 1e-9)
