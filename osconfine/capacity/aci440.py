"""ACI 440.2R (recalled): the shear that a wrap carries."""

import math

from .inputs import FRP_SHEAR_STRAIN, Cantilever
from .kowalsky2000 import Shear, share_across_crack
from .working import Working


def wrap_shear(cantilever: Cantilever, bare: Shear, earlier: Working) -> tuple[float, Working]:
    """Return the wrap's shear strength in N, with no reduction factor. `bare` is what the column carries without it."""
    work = Working("Shear: the wrap", "ACI 440.2R (recalled), with no reduction factors", earlier)
    column = cantilever.column
    wrap = column.wrap
    assert wrap is not None
    work.given("εfu", wrap.coupon_strain, "", "ultimate strain of the coupon")
    strain = work.let(
        "εfe", "min(0.004, 0.75 × εfu)", min(FRP_SHEAR_STRAIN, 0.75 * wrap.coupon_strain), "", "effective strain"
    )
    covered = 1.0
    if wrap.strip_width and wrap.strip_spacing:
        covered = wrap.strip_width / wrap.strip_spacing * share_across_crack(wrap.clear_gap, cantilever.depth)
    work.given("kf", covered, "", "share of the height that is covered, less for gaps that a crack can pass through")
    pull = covered * wrap.thickness * wrap.layers * wrap.modulus * strain
    if column.section.has_round_ties:
        formula = "kf × tf × Ef × εfe × π × h / 2"
        carried = pull * math.pi * cantilever.depth / 2
    else:
        formula = "kf × tf × Ef × εfe × 2 × d"
        carried = pull * 2 * cantilever.bars_below_face.max()
    work.let("Vw", formula, carried, "N", "what the wrap can carry")
    usable = min(carried, bare.crushing - bare.ties)
    work.let("Vf", "min(Vw, Vx - Vs)", usable, "N", "the wrap's part, up to where the web crushes")
    return usable, work
