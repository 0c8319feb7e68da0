"""A rectangular section."""

import math
from dataclasses import dataclass

import numpy as np

from ..basics.errors import InputError
from ..basics.values import Array
from .outline import Outline
from .part import refuse
from .parts import Bars
from .shape import SectionShape


@dataclass(frozen=True, kw_only=True, repr=False)
class Rectangle(SectionShape, name="rectangle", kinds=("square", "rectangle", "box")):
    """A rectangular section, or a box. Lengths are in the column's units.

    Parameters
    ----------
    width : float
    depth : float
        It lies along the section's local y axis, in the plane of 2D bending.
    corner_radius : float, optional
        Corners are sharp by default.
    wall : float, optional
        Makes it a box with walls this thick, and the same cover inside.
    cover : float, optional
        Clear, to the outside of the ties. It is needed with ties or bars.
    """

    width: float
    depth: float
    corner_radius: float | None = None
    wall: float | None = None
    cover: float | None = None
    has_round_ties = False

    def _check_together(self) -> None:
        if (self.corner_radius or 0) > min(self.width, self.depth) / 2:
            raise refuse(self, "corner_radius", "is over half the shorter side.")
        if 2 * (self.wall or 0) >= min(self.width, self.depth):
            raise refuse(self, "wall", "leaves no void: leave it out for a solid section.")

    @property
    def kind(self) -> str:
        if self.wall:
            return "box"
        return "square" if abs(self.width / self.depth - 1) < 1e-6 else "rectangle"

    @property
    def sides(self) -> tuple[float, float]:
        return self.width, self.depth

    def inside(self, inset: float) -> Outline:
        return Outline.box(*self.tie_sides(inset), max((self.corner_radius or 0.0) - inset, 0.0))

    def void(self, inset: float = 0.0) -> Outline | None:
        return self.inside(self.wall - inset) if self.wall else None

    @property
    def thickness(self) -> float:
        return self.wall or min(self.sides)

    def tie_sides(self, inset: float) -> tuple[float, float]:
        return self.width - 2 * inset, self.depth - 2 * inset

    def bar_places(self, bars: Bars, inset: float) -> Array:
        along_width, along_depth = bars_per_face(self, bars, inset)
        faces: list[tuple[float, float]] = [(side, z) for side in (-1, 1) for z in np.linspace(-1, 1, along_width)]
        faces += [(y, side) for side in (-1, 1) for y in np.linspace(-1, 1, along_depth)[1:-1]]
        half = np.array(self.tie_sides(inset)[::-1]) / 2
        radius = self.inside(inset).radius
        points = np.array(faces) * half
        if radius > 0:  # a bar that a rounded corner would leave outside moves in onto the arc
            centre = np.clip(points, radius - half, half - radius)
            offset = np.linalg.norm(points - centre, axis=1, keepdims=True)
            points = centre + (points - centre) * radius / np.maximum(offset, radius)
        return points


def bars_per_face(section: Rectangle, bars: Bars, inset: float) -> tuple[int, int]:
    """Return the number of bars on each width face and each depth face, with the corners counted on both."""
    if bars.count < 4 or bars.count % 2:
        raise InputError(
            f"bars.count = {bars.count} cannot be laid out on a rectangle: give an even number, 4 or more.",
            "bars.count",
        )
    width, depth = section.tie_sides(inset)
    gaps = bars.count // 2
    share = math.floor(gaps * width / (width + depth) + 0.5 + 1e-9)  # a tie breaks alike in every unit system
    along_width = bars.along_width or min(max(share, 1), gaps - 1) + 1
    return along_width, gaps + 2 - along_width
