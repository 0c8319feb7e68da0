"""Lateral confining pressures, in MPa, of a column in N and mm."""

import math

from ..basics.errors import InputError
from ..columns.column import Column, bar_fibres, bar_inset, has_one_perimeter_group
from ..columns.rectangle import Rectangle, bars_per_face

# Hoop rupture strain over coupon strain: Lam and Teng 2003 (recalled).
STRAIN_EFFICIENCIES = {"carbon": 0.586, "high-modulus carbon": 0.788, "glass": 0.624, "aramid": 0.851}
CARBON_STRAIN_EFFICIENCY = STRAIN_EFFICIENCIES["carbon"]


def wrap_stiffness(column: Column, diameter: float | None = None) -> float:
    """2 E t / D: the pressure for a unit hoop strain. Zero with no wrap."""
    wrap = column.wrap
    if wrap is None:
        return 0.0
    thickness = wrap.thickness * wrap.layers * strip_share(column)
    return 2 * wrap.modulus * thickness / (diameter or column.section.sides[0])


def strip_share(column: Column) -> float:
    """Return the strips' share of a full wrap's pressure, by CNR-DT 200: the height that is covered, times kV for the
    arching between.
    """
    wrap = column.wrap
    if not (wrap and wrap.strip_width and wrap.strip_spacing):
        return 1.0
    return wrap.strip_width / wrap.strip_spacing * max(1 - wrap.clear_gap / (2 * min(column.section.sides)), 0.0) ** 2


def wrap_at_strength(column: Column) -> float:
    """2 t f / D: the nominal pressure, at the coupon's strength (Berradia Eq. 18)."""
    wrap = column.wrap
    return wrap_stiffness(column) * wrap.coupon_strength / wrap.modulus if wrap else 0.0


def coupon_strain(column: Column) -> float:
    return column.wrap.coupon_strain if column.wrap else 0.0


def hoop_strain(column: Column, efficiency: float) -> float:
    """The wrap's strain at rupture: as measured, else `efficiency` times the coupon's."""
    measured = column.wrap.rupture_strain if column.wrap else None
    return measured or efficiency * coupon_strain(column)


def hoop_strain_by_fibre(column: Column, carbon_efficiency: float) -> float:
    """Return the hoop strain at rupture, for models that take Lam and Teng's efficiencies.

    A refitted one scales them all.
    """
    fibre = column.wrap.fibre if column.wrap else None
    own = STRAIN_EFFICIENCIES.get(fibre or "carbon", CARBON_STRAIN_EFFICIENCY)
    return hoop_strain(column, carbon_efficiency * (own / CARBON_STRAIN_EFFICIENCY))


def ties_at_strength(column: Column) -> float:
    """Return the ties' pressure at their strength: 2 A f / (s dc) on a circle (Berradia Eq. 20). Zero with no ties."""
    ties = column.ties
    return tie_ratios(column)[0] * ties.strength if ties else 0.0


def tie_ratios(column: Column) -> tuple[float, float]:
    """Tie area over core area, along the width and along the depth. Their sum is the volumetric ratio."""
    ties = column.ties
    if ties is None:
        return 0.0, 0.0
    width, depth = column.tie_sides
    leg = ties.leg_area / ties.spacing
    return (ties.legs_along_width or 2) * leg / depth, (ties.legs_along_depth or 2) * leg / width


def tie_effectiveness(column: Column) -> float:
    """Mander's ke (Berradia Eq. 21, Li Eqs 7-8, and his rule for rectangles).

    Each arching term stops at zero: past that, the printed square would grow again with the spacing.
    """
    ties = column.ties
    if ties is None:
        return 0.0
    width, depth = column.tie_sides
    across_width, across_depth = (max(1 - (ties.spacing - ties.diameter) / (2 * s), 0.0) for s in (width, depth))
    if column.section.has_round_ties:
        confined = across_width if ties.kind == "spiral" else across_width**2
    else:
        confined = max(1 - _squared_gaps(column) / (6 * width * depth), 0.0) * across_width * across_depth
    return confined / (1 - column.steel_area / column.core_area) if column.bars else confined


def _squared_gaps(column: Column) -> float:
    """Return the sum of the squared gaps between held bars, Σw² round a rectangle."""
    return math.fsum(count * max(pitch - bar, 0.0) ** 2 for count, pitch, bar in held_bars(column))


def held_bars(column: Column) -> list[tuple[int, float, float]]:
    """For a rectangle's top, bottom and two sides: the gaps between bars that a leg holds, their pitch, and the bar.

    Only such a bar supports an arch. A face is held by the whole legs that meet it.
    """
    section = column.section
    ties = column.ties
    groups = column.bar_groups
    assert ties is not None
    if not isinstance(section, Rectangle):
        raise InputError(
            f"the arches between straight ties are known for a rectangle, not a {section.kind}.", "section"
        )
    held = [int(legs or 2) for legs in (ties.legs_along_depth,) * 2 + (ties.legs_along_width,) * 2]
    thinnest = min(groups, key=lambda bars: bars.diameter, default=None)
    inset = bar_inset(column, thinnest)
    width, depth = section.tie_sides(inset)
    if thinnest and has_one_perimeter_group(column):
        on_width, on_depth = bars_per_face(section, thinnest, inset)
        held = list(map(min, held, (on_width, on_width, on_depth, on_depth)))
    elif thinnest:
        y, z, _ = bar_fibres(column).T
        near = 1.5 * max(bars.diameter for bars in groups)
        on_faces = (y > depth / 2 - near, y < near - depth / 2, z > width / 2 - near, z < near - width / 2)
        held = [min(legs, max(int(on_face.sum()), 2)) for legs, on_face in zip(held, on_faces, strict=True)]
    spans = (width, width, depth, depth)
    bar = thinnest.diameter if thinnest else 0.0
    return [(count - 1, span / (count - 1), bar) for count, span in zip(held, spans, strict=True)]


def eurocode_pressure(column: Column) -> tuple[float, float]:
    """α, and the effective pressure σ2 = α ρs fy / 2. Every length runs between centres."""
    ties = column.ties
    assert ties is not None
    width, depth = column.tie_sides
    across_width, across_depth = (max(1 - ties.spacing / (2 * side), 0.0) for side in (width, depth))
    if column.section.has_round_ties:
        alpha = across_width if ties.kind == "spiral" else across_width**2
    else:
        arches = math.fsum(count * pitch**2 for count, pitch, _ in held_bars(column)) / (6 * width * depth)
        alpha = max(1 - arches, 0.0) * across_width * across_depth
    return alpha, alpha * sum(tie_ratios(column)) * ties.strength / 2


def wrap_by_volume(column: Column, area: float) -> tuple[float, float]:
    """kH, and the pressure kH ρf Ef / 2 for a unit hoop strain. CNR-DT 200 and TBDY 2018 differ in the `area` in kH."""
    section = column.section
    if section.kind not in ("circle", "square", "rectangle"):
        raise InputError(f"the code gives no shape factor for a {section.kind}.", "section")
    width, depth = section.sides
    radius = section.outline.radius
    shape = max(1 - ((width - 2 * radius) ** 2 + (depth - 2 * radius) ** 2) / (3 * area), 0.0)
    return shape, shape * wrap_stiffness(column, 2 * width * depth / (width + depth))
