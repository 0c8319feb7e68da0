"""A wrap at the hinges only: what the bare middle can carry, and how much of the wrap's gain is left. Our own rules."""

from typing import NamedTuple

from ..materials.bars import BarLaw
from .inputs import Cantilever, Flexure
from .working import Working


class Reach(NamedTuple):
    """Shares of what a wrap over the whole height does. Both are 1 for such a wrap."""

    of_hinge: float = 1.0  # in keeping the yielding inside the wrap
    of_shear: float = 1.0  # in crossing a crack that runs through the bare middle


def reach(cantilever: Cantilever, bare: Flexure, far_end: Flexure | None, earlier: Working) -> tuple[Reach, Working]:
    """Return how much of a full wrap's effect this wrap has.

    The length that a hinge needs is the same for any number of layers, so that a further layer cannot harm.
    """
    work = Working("The bare middle", "osconfine's own rules, which no test has checked", earlier)
    column = cantilever.column
    span = cantilever.span
    wrapped = cantilever.wrapped_length
    pulls = []
    for bars in column.bar_groups:
        pulls += [bars.bar_area * BarLaw.of(bars, "N-mm").backbone(None)[1][-1]] * bars.count
    of_load = cantilever.load * cantilever.depth / 2
    most = max(float(cantilever.bars_below_face @ pulls) + of_load, bare.peak_moment)
    work.given("Mx", most, "N mm", "the most under any wrap: every bar pulls, about the face")
    formula = "L × (1 - Mn / Mx)"
    yielding = span * (1 - bare.nominal_moment / most)
    if far_end:  # one length serves both ends, and zero moment is further from the stronger one
        far_most = max(float((cantilever.depth - cantilever.bars_below_face) @ pulls) + of_load, far_end.peak_moment)
        work.given("Mxo", far_most, "N mm", "the same at the other end")
        work.given("Mno", far_end.nominal_moment, "N mm", "Mn at the other end")
        to_zero = 2 * span * bare.peak_moment / (bare.peak_moment + far_end.peak_moment)
        work.let("Lz", "2 × L × Mb / (Mb + Mbo)", to_zero, "mm", "from this end to zero moment")
        formula = "max(Lz, L) × (1 - Mn / Mx), max(2 × L - Lz, L) × (1 - Mno / Mxo)"
        yielding = max(
            max(to_zero, span) * (1 - bare.nominal_moment / most),
            max(2 * span - to_zero, span) * (1 - far_end.nominal_moment / far_most),
        )
    needed = min(max(cantilever.depth, yielding), span)
    work.let("Lx", f"min(max(h, {formula}), L)", needed, "mm", "length over which the column may yield")
    of_hinge = min(max(2 * wrapped / needed - 1, 0.0), 1.0)
    work.let("kh", "min(max(2 × Lw / Lx - 1, 0), 1)", of_hinge, "", "how far the wrap keeps the yielding inside it")
    of_shear = max(1 - (span - wrapped) / min(cantilever.depth / 2, span), 0.0)
    work.let("km", "max(1 - (L - Lw) / min(h / 2, L), 0)", of_shear, "", "share of the wrap that any crack must cross")
    return Reach(of_hinge, of_shear), work
