"""ACI 440.2R (recalled): the shear that a wrap carries."""

import math

from ..columns.parts import Wrap
from .inputs import FRP_SHEAR_STRAIN, Cantilever
from .kowalsky2000 import Shear, share_across_crack
from .working import Working


def _strain(wrap: Wrap) -> float:
    return min(FRP_SHEAR_STRAIN, 0.75 * wrap.coupon_strain)


def _covered(wrap: Wrap, depth: float) -> float:
    if wrap.strip_width and wrap.strip_spacing:
        return wrap.strip_width / wrap.strip_spacing * share_across_crack(wrap.clear_gap, depth)
    return 1.0


def carried(cantilever: Cantilever) -> float:
    """The shear that the wrap can carry, in N, if the web does not crush first."""
    wrap = cantilever.column.wrap
    if wrap is None:
        return 0.0
    pull = _covered(wrap, cantilever.depth) * wrap.thickness * wrap.layers * wrap.modulus * _strain(wrap)
    if cantilever.column.section.has_round_ties:
        return pull * math.pi * cantilever.depth / 2
    return pull * 2 * float(cantilever.bars_below_face.max())


def wrap_shear(cantilever: Cantilever, bare: Shear, earlier: Working) -> tuple[float, Working]:
    """Return the wrap's shear strength in N, with no reduction factor. `bare` is what the column carries without it."""
    work = Working("Shear: the wrap", "ACI 440.2R (recalled), with no reduction factors", earlier)
    column = cantilever.column
    wrap = column.wrap
    assert wrap is not None
    work.given("εfu", wrap.coupon_strain, "", "ultimate strain of the coupon")
    work.let("εfe", "min(0.004, 0.75 × εfu)", _strain(wrap), "", "effective strain")
    covered = _covered(wrap, cantilever.depth)
    work.given("kf", covered, "", "share of the height that is covered, less for gaps that a crack can pass through")
    formula = "kf × tf × Ef × εfe × π × h / 2" if column.section.has_round_ties else "kf × tf × Ef × εfe × 2 × d"
    most = work.let("Vw", formula, carried(cantilever), "N", "what the wrap can carry")
    usable = min(most, bare.crushing - bare.ties)
    work.let("Vf", "min(Vw, Vx - Vs)", usable, "N", "the wrap's part, up to where the web crushes")
    return usable, work
