"""The ties as lines for a drawing. A column knows only how many legs it has, so their places are the usual ones."""

from __future__ import annotations

import math
from typing import TYPE_CHECKING

import numpy as np

from ..basics.values import Array

if TYPE_CHECKING:
    from .column import Column

_DIAMOND = math.sqrt(2)  # the legs that a diamond hoop adds each way, on a square


def tie_lines(column: Column) -> list[Array]:
    """Return the ties for a drawing. Each is a closed line, as rows of (y, z)."""
    ties = column.ties
    if ties is None:
        return []
    section = column.section
    lines = [line.points for line in (section.inside(column.core_inset), section.void(column.core_inset)) if line]
    if section.has_round_ties or section.void():
        return lines
    width, depth = column.tie_sides
    along_width = ties.legs_along_width or 2.0
    along_depth = ties.legs_along_depth or 2.0
    if along_width % 1 and along_depth % 1:
        lines.append(np.array([[depth, 0], [0, width], [-depth, 0], [0, -width]]) / 2)
        along_width -= _DIAMOND
        along_depth -= _DIAMOND
    bars = np.vstack([np.empty((0, 2)), *column.bar_places])
    lines += [np.array([[y, -width / 2], [y, width / 2]]) for y in _inner_places(along_width, depth, bars[:, 0])]
    lines += [np.array([[-depth / 2, z], [depth / 2, z]]) for z in _inner_places(along_depth, width, bars[:, 1])]
    return lines


def _inner_places(legs: float, side: float, bars: Array) -> list[float]:
    """Return the places of the inner legs.

    Each leg that is not part of the outer hoop holds a bar, if there are enough bars.
    """
    count = max(round(legs), 2)
    even = np.linspace(-side / 2, side / 2, count)[1:-1]
    rows = np.unique(bars.round(9))[1:-1]
    if len(rows) >= len(even) > 0:
        nearest = [float(rows[np.abs(rows - place).argmin()]) for place in even]
        if len(set(nearest)) == len(nearest):
            return nearest
    return even.tolist()
