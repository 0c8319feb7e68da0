"""Lateral confining pressures, in MPa, of a column in N and mm."""

import math

from ..columns.column import Column
from ..columns.rectangle import Rectangle

CARBON_STRAIN_EFFICIENCY = 0.586  # Lam and Teng 2003: hoop rupture strain over coupon strain (recalled)


def wrap_stiffness(column: Column, diameter: float | None = None) -> float:
    """2 E t / D: the pressure for a unit hoop strain. Zero with no wrap."""
    wrap = column.wrap
    if wrap is None:
        return 0.0
    return 2 * wrap.modulus * wrap.thickness * wrap.layers / (diameter or column.section._sides[0])


def wrap_at_strength(column: Column) -> float:
    """2 t f / D: the nominal pressure, at the coupon's strength (Berradia Eq. 18)."""
    wrap = column.wrap
    return wrap_stiffness(column) * wrap._coupon_strength / wrap.modulus if wrap else 0.0


def coupon_strain(column: Column) -> float:
    return column.wrap._coupon_strain if column.wrap else 0.0


def hoop_strain(column: Column, efficiency: float) -> float:
    """The wrap's strain at rupture: as measured, else `efficiency` times the coupon's."""
    measured = column.wrap.rupture_strain if column.wrap else None
    return measured or efficiency * coupon_strain(column)


def ties_at_strength(column: Column) -> float:
    """2 A f / (s dc) on a circle (Berradia Eq. 20). Zero with no ties."""
    ties = column.ties
    return tie_ratios(column)[0] * ties.strength if ties else 0.0


def tie_ratios(column: Column) -> tuple[float, float]:
    """Tie area over core area, along the width and along the depth. Their sum is the volumetric ratio."""
    ties = column.ties
    if ties is None:
        return 0.0, 0.0
    width, depth = column._tie_sides
    leg = ties._leg_area / ties.spacing
    return (ties.legs_along_width or 2) * leg / depth, (ties.legs_along_depth or 2) * leg / width


def tie_effectiveness(column: Column) -> float:
    """Mander's ke (Berradia Eq. 21, Li Eqs 7-8, and his rule for rectangles).

    Each arching term stops at zero: past that, the printed square would grow again with the spacing.
    """
    ties = column.ties
    if ties is None:
        return 0.0
    width, depth = column._tie_sides
    across_width, across_depth = (max(1 - (ties.spacing - ties.diameter) / (2 * s), 0.0) for s in (width, depth))
    if column.section._round_ties:
        confined = across_width if ties.kind == "spiral" else across_width**2
    else:
        confined = max(1 - _squared_gaps(column) / (6 * width * depth), 0.0) * across_width * across_depth
    return confined / (1 - column._bar_area / column._core_area)


def _squared_gaps(column: Column) -> float:
    """Σw² round a rectangle. Only a bar that a tie leg holds supports an arch."""
    ties, bars, inset = column.ties, column.bars, column._bar_inset(column.bars)
    assert ties is not None and isinstance(column.section, Rectangle)
    held = [ties.legs_along_depth or 2, ties.legs_along_width or 2]  # a face is held by the legs that meet it
    if bars:
        held = [min(pair) for pair in zip(held, column.section._bars_per_face(bars, inset), strict=True)]
    spans = column.section._tie_sides(inset)
    bar = bars.diameter if bars else 0.0
    return 2 * math.fsum((n - 1) * max(span / (n - 1) - bar, 0.0) ** 2 for n, span in zip(held, spans, strict=True))
