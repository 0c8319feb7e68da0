"""Where a member's plastic hinge lies, how long it is, and how its cover spalls.

The fitted constants are named here and in docs/members.md. No wrapped column was among the tests behind them.
"""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from ..basics.errors import InputError
from ..basics.units import SYSTEMS
from ..columns.column import Column, squash_load
from ..curves.curve import Curve, megapascals, unconfined_mpa
from ..mechanics import pressure
from ..mechanics.shapes import PowerLine
from ..models import combined
from . import paulay1992


class Constants(NamedTuple):
    offset: float = 0.15  # depths from the joint to the critical section: the joint confines what lies beside it
    spalled: float = 0.016  # the strain at which a hinge's cover is gone; it goes slowly, and over a short length
    no_slip: float = 0.4  # the axial load ratio at which bars no longer pull out of the joint
    shear: float = 0.1  # cracked shear stiffness, over E A


class Point(NamedTuple):
    """An integration point's place along the member, and the length that it stands for."""

    place: float
    length: float


FITTED = Constants()
_FARTHEST_OFFSET = 0.1  # of the span: our choice, so that the offset adds at most 11 % to a short column's force
_COVER_VERTEX = 1.8  # times fco / Ec: with this vertex, a parabola's secant at 0.4 fco is Ec within 2 %
_USUAL_LOAD_RATIO = 0.1
_JACKET_GAP = 50.0  # mm, between a wrap and the joint
_STIFF_WRAP = 0.07  # fl / fco: Lam and Teng's least for a wrap that confines
_GAUSS = 0.5 + np.array([-0.5, 0.5]) / np.sqrt(3)


def penetration(column: Column) -> float:
    """Return the length of strain penetration, in the column's units."""
    return paulay1992.penetration(column) / SYSTEMS[column.units].length


def wrap_share(column: Column) -> float:
    """How far a wrap governs the hinge: 0 as it vanishes, and 1 once it confines."""
    if not column.wrap:
        return 0.0
    in_mm = column.to("N-mm")
    try:
        diameter = combined.wrap_factors(in_mm).diameter
    except InputError:  # a shape that no wrap is known to confine keeps its hinge
        return 0.0
    hoop_strain = pressure.hoop_strain_by_fibre(in_mm, pressure.CARBON_STRAIN_EFFICIENCY)
    ratio = pressure.wrap_stiffness(in_mm, diameter) * hoop_strain / in_mm.concrete.strength
    return min(ratio / _STIFF_WRAP, 1.0)


def hinge_length(column: Column, span: float) -> float:
    """Return Paulay and Priestley's hinge length, for the `span` from the hinge to zero moment.

    A wrap shortens it to the gap + 2 Lsp.
    """
    slip = penetration(column)
    bare = paulay1992.hinge_length(span, slip)
    wrapped = min(bare, _JACKET_GAP / SYSTEMS[column.units].length + 2 * slip)
    return bare + wrap_share(column) * (wrapped - bare)


def critical_offset(column: Column, span: float, constants: Constants) -> float:
    """Return the distance from the joint to the critical section."""
    return min(constants.offset * min(column.section.sides), _FARTHEST_OFFSET * span)


def load_ratio(column: Column, load: float) -> float:
    return load / squash_load(column)


def points(
    column: Column, span: float, length: float, load: float | None, constants: Constants, wrapped: float | None
) -> list[Point]:
    """Return the integration points from a hinge of this `length` to zero moment.

    The lengths add up to more than `span`, by the bars' slip. Where only the length `wrapped` has a wrap, a point
    stands at its end: the bare part is weakest there.
    """
    ratio = _USUAL_LOAD_RATIO if load is None else max(load_ratio(column, load), 0.0)
    slip = penetration(column) * max(1 - ratio / constants.no_slip, 0.0)
    start = min(max(length - slip, 0.0), span / 2)
    found = [Point(critical_offset(column, span, constants), length)]
    if wrapped is None:
        return [*found, *(Point(start + (span - start) * float(share), (span - start) / 2) for share in _GAUSS)]
    if wrapped > start:
        found.append(Point((start + wrapped) / 2, wrapped - start))
        start = wrapped
    bare = span - start
    return [*found, Point(max(wrapped, found[0].place), bare / 4), Point(start + 2 * bare / 3, 3 * bare / 4)]  # Radau


def member_cover(cover: Curve | None, constants: Constants) -> Curve | None:
    """Return the cover's curve for a member.

    A cover that spalls becomes a parabola with its stiffness and strength, and then a slow line to zero. So does one
    whose wrap is too light to add strength, since it cannot be worse than no wrap.
    """
    if cover is None:
        return None
    strength = cover.peak_stress * megapascals(cover)
    if cover.failure != "spalling" and strength > unconfined_mpa(cover) * (1 + 1e-6):
        return cover
    vertex = _COVER_VERTEX * cover.peak_stress / cover.modulus
    end = max(constants.spalled, 2 * vertex)
    shape = PowerLine(
        modulus=2 * strength / vertex,
        end=end,
        strength=strength,
        strain=vertex,
        fall=strength / (end - vertex),
        floor=0.0,
    )
    note = f"In a member the cover spalls slowly, and is gone at a strain of {end:.3g}."
    return replace(cover, _shape=shape, failure="spalling", origin=replace(cover.origin, notes=(*cover.notes, note)))
