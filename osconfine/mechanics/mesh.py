"""The bars of a section, as rows of (y, z, area) from its centre. y runs along the depth."""

import numpy as np

from .._values import Array
from ..column import Circle, Column
from . import geometry


def bar_fibres(column: Column) -> Array:
    """On a circle the first bar is at the top, and a single bar is at the centre."""
    bars = column.bars
    if bars is None:
        return np.empty((0, 3))
    width, depth, radius = geometry.outline(column.section, geometry.bar_inset(column))
    if isinstance(column.section, Circle):
        angle = 2 * np.pi * np.arange(bars.count) / bars.count
        points = radius * (bars.count > 1) * np.column_stack([np.cos(angle), np.sin(angle)])
    else:
        along_width, along_depth = geometry.bars_per_face(column)
        faces: list[tuple[float, float]] = [(side, z) for side in (-1, 1) for z in np.linspace(-1, 1, along_width)]
        faces += [(y, side) for side in (-1, 1) for y in np.linspace(-1, 1, along_depth)[1:-1]]
        half = np.array([depth, width]) / 2
        points = np.array(faces) * half
        if radius > 0:  # a bar that a rounded corner would leave outside moves in onto the arc
            centre = np.clip(points, radius - half, half - radius)
            offset = np.linalg.norm(points - centre, axis=1, keepdims=True)
            points = centre + (points - centre) * radius / np.maximum(offset, radius)
    return np.column_stack([points, np.full(len(points), geometry.round_area(bars.diameter))])
