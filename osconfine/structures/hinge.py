"""Where a member's plastic hinge lies, how long it is, and when its bars buckle.

The fitted constants are named here and in docs/members.md. No wrapped column was among the tests behind them.
"""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from ..basics.units import SYSTEMS
from ..columns.column import Column
from ..curves.curve import Curve
from ..mechanics import pressure
from ..mechanics.shapes import PowerLine


class Constants(NamedTuple):
    offset: float = 0.15  # depths from the joint to the critical section: the joint confines what lies beside it
    spalled: float = 0.016  # the strain at which a hinge's cover is gone; it goes slowly, and over a short length
    no_slip: float = 0.4  # the axial load ratio at which bars no longer pull out of the joint
    shear: float = 0.1  # cracked shear stiffness, over E A


FITTED = Constants()
_USUAL_LOAD_RATIO = 0.1
_JACKET_GAP = 50.0  # mm, between a wrap and the joint
_MOST_BAR_STRESS = 550.0  # MPa, for FRP bars, which have no yield to develop
_GAUSS = 0.5 + np.array([-0.5, 0.5]) / np.sqrt(3)


def penetration(column: Column) -> float:
    """Lsp = 0.022 fy db, in the column's units."""
    groups = column._in_mm._bar_groups
    forces = (b.diameter * (b.strength if b.material == "steel" else min(b.strength, _MOST_BAR_STRESS)) for b in groups)
    return 0.022 * max(forces, default=0.0) / SYSTEMS[column.units].length


def hinge_length(column: Column, span: float) -> float:
    """Paulay and Priestley's, for the `span` from the hinge to zero moment. A wrap keeps it to the gap + 2 Lsp."""
    slip = penetration(column)
    bare = max(0.08 * span + slip, 2 * slip)
    return min(bare, _JACKET_GAP / SYSTEMS[column.units].length + 2 * slip) if column.wrap else bare


def load_ratio(column: Column, load: float) -> float:
    return load / (column.section._area * column.concrete.strength)


def points(column: Column, span: float, load: float | None, constants: Constants) -> list[tuple[float, float]]:
    """Places and lengths from the hinge to zero moment. The lengths add up to more than `span`, by the bars' slip."""
    ratio = _USUAL_LOAD_RATIO if load is None else max(load_ratio(column, load), 0.0)
    length = hinge_length(column, span)
    start = min(length - penetration(column) * max(1 - ratio / constants.no_slip, 0.0), span / 2)
    rest = [(start + (span - start) * float(share), (span - start) / 2) for share in _GAUSS]
    return [(min(constants.offset * min(column.section._sides), 0.1 * span), length), *rest]


def slow_cover(cover: Curve, constants: Constants) -> Curve:
    """A parabola with the cover's stiffness and strength, then a line to zero."""
    strength = cover.peak_stress * cover._mpa
    vertex = 1.8 * cover.peak_stress / cover.modulus
    end = max(constants.spalled, 2 * vertex)
    shape = PowerLine(2 * strength / vertex, end, strength, vertex, strength / (end - vertex), 0.0)
    note = f"In a member the cover spalls slowly, and is gone at a strain of {end:.3g}."
    return replace(cover, _shape=shape, origin=replace(cover.origin, notes=(*cover.notes, note)))


def buckling_drift(column: Column, span: float) -> float | None:
    """Berry and Eberhard's, under no axial load: times 1 - P / (Ag fco) under one. It knows no wrap, and no FRP."""
    groups, ties = column._bar_groups, column.ties
    if column.wrap or not groups or any(part and part.material == "frp" for part in (ties, *groups)):
        return None
    depth, effective = column.section._sides[1], 0.0
    if ties and not column.section._void():
        effective = sum(pressure.tie_ratios(column)) * ties.strength / column.concrete.strength
    factor = 150 if column.section._round_ties else 40
    return 0.0325 * (1 + factor * effective * min(bars.diameter for bars in groups) / depth) * (1 + span / (10 * depth))
