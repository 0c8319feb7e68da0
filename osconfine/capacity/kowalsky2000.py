"""Kowalsky and Priestley 2000: shear strength from concrete, ties and axial load. It falls with ductility."""

import math
from typing import NamedTuple

from .inputs import Cantilever, Flexure
from .working import Working

_SOURCE = (
    "Kowalsky and Priestley (2000), as in the program CUMBIA, but a tension lowers the strength. Widely spaced ties "
    "fade out as in ASCE 41-17, and the web crushes as in ACI 318 (recalled)"
)
MOST_FACTOR = 0.29  # γ before any yielding
LEAST_FACTOR = 0.05  # γ from a ductility of 8


class Shear(NamedTuple):
    """The parts of a bare column's shear strength, in N.

    The concrete's part is `concrete` times a factor γ that falls with ductility.
    """

    concrete: float
    ties: float
    axial: float
    crushing: float  # the most that ties and wrap can add together
    working: Working


def concrete_factor(ductility: float) -> float:
    return min(max(0.37 - 0.04 * ductility, LEAST_FACTOR), MOST_FACTOR)


def share_across_crack(spacing: float, depth: float) -> float:
    """Return the share of the ties that counts.

    A crack can pass between ties that are further apart than 0.75 of the effective depth, taken as 0.8 h.
    """
    return min(max(4 - 4 * spacing / (0.8 * depth), 0.0), 1.0)


def shear(cantilever: Cantilever, flexure: Flexure, far_end: Flexure | None, earlier: Working) -> Shear:
    """Return the parts of the shear strength. Two ends carry the same shear, so the deeper neutral axis counts."""
    work = Working("Shear: concrete, ties and axial load", _SOURCE, earlier)
    symbol = "c"
    axis = flexure.neutral_axis
    if far_end and far_end.neutral_axis > axis:
        symbol = "co"
        axis = work.given(symbol, far_end.neutral_axis, "mm", "depth of the neutral axis at the other end")
    column = cantilever.column
    depth = cantilever.depth
    aspect = work.let(
        "α",
        "min(max(3 - L / h, 1), 1.5)",
        min(max(3 - cantilever.span / depth, 1.0), 1.5),
        "",
        "gain of a short column",
    )
    steel_ratio = column.steel_area / column.section.area
    dowels = work.let("β", "min(0.5 + 20 × As / Ag, 1)", min(0.5 + 20 * steel_ratio, 1.0), "", "loss with few bars")
    concrete = work.let(
        "Vc",
        "α × β × 0.8 × Aw × √(fc)",
        aspect * dowels * 0.8 * cantilever.web_area * math.sqrt(column.concrete.strength),
        "N",
        "the concrete's part, before the factor γ",
    )
    axial = work.let(
        "Vp",
        f"P × (h - {symbol}) / (2 × L)",
        cantilever.load * (depth - axis) / (2 * cantilever.span),
        "N",
        "the axial load's part",
    )
    crushing = work.let(
        "Vx",
        "0.66 × √(fc) × 0.8 × Aw",
        0.66 * math.sqrt(column.concrete.strength) * 0.8 * cantilever.web_area,
        "N",
        "the most that ties and a wrap add before the web crushes",
    )
    return Shear(concrete, _ties(cantilever, axis, symbol, crushing, work), axial, crushing, work)


def _ties(cantilever: Cantilever, axis: float, axis_symbol: str, crushing: float, work: Working) -> float:
    column = cantilever.column
    ties = column.ties
    if ties is None:
        return work.given("Vs", 0.0, "N", "there are no ties")
    if column.section.has_round_ties:
        area = work.let("Av", "π × At / 2", math.pi * ties.leg_area / 2, "mm²", "effective area of one round tie")
    else:
        area = work.let("Av", "nt × At", cantilever.tie_legs * ties.leg_area, "mm²", "area of one set of ties")
    share = work.let(
        "ks",
        "min(max(4 - 4 × s / (0.8 × h), 0), 1)",
        share_across_crack(ties.spacing, cantilever.depth),
        "",
        "share of widely spaced ties that a crack must cross",
    )
    cracked_depth = max(cantilever.depth - axis - column.core_inset, 0.0)
    return work.let(
        "Vs",
        f"min(ks × Av × fyt × √(3) × max(h - {axis_symbol} - ct, 0) / s, Vx)",
        min(share * area * cantilever.tie_stress * math.sqrt(3) * cracked_depth / ties.spacing, crushing),
        "N",
        "the ties' part, across a crack at 30°",
    )
