"""A closed line in a section's plane, as (y, z) from its centre. y runs along the depth."""

import math
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise

import numpy as np

from ..basics.values import Array


@dataclass(frozen=True)
class Outline:
    """A closed line in a section's plane: all that lies within `radius` of a convex polygon.

    One corner makes a circle, two an oblong, and four a rectangle with rounded corners.

    Parameters
    ----------
    corners : tuple of (y, z)
        From the section's centre, running from +y toward +z. The y axis lies along the depth.
    radius : float
    """

    corners: tuple[tuple[float, float], ...]
    radius: float = 0.0

    @classmethod
    def circle(cls, radius: float) -> "Outline":
        """Return a circle about the centre.

        Parameters
        ----------
        radius : float

        Returns
        -------
        Outline
        """
        return cls(((0.0, 0.0),), radius)

    @classmethod
    def box(cls, width: float, depth: float, radius: float = 0.0) -> "Outline":
        """Return a rectangle about the centre.

        Parameters
        ----------
        width, depth : float
        radius : float
            Of its corners.

        Returns
        -------
        Outline
        """
        y = depth / 2 - radius
        z = width / 2 - radius
        return cls(tuple(dict.fromkeys([(y, z), (-y, z), (-y, -z), (y, -z)])), radius)

    @cached_property
    def area(self) -> float:
        """The area inside the line."""
        twice_inner = 0.0
        perimeter = 0.0
        for a, b in pairwise(self.corners + self.corners[:1]):
            twice_inner += a[0] * b[1] - b[0] * a[1]
            perimeter += math.dist(a, b)
        return twice_inner / 2 + perimeter * self.radius + math.pi * self.radius**2

    def reach(self, y: float, z: float) -> float:
        """Return how far the line reaches in a direction.

        Parameters
        ----------
        y, z : float
            The direction. The result scales with its length.

        Returns
        -------
        float
        """
        return max(y * a + z * b for a, b in self.corners) + self.radius * math.hypot(y, z)

    def distance(self, points: Array) -> Array:
        """Return each point's distance from the line.

        Parameters
        ----------
        points : numpy.ndarray
            Rows of (y, z).

        Returns
        -------
        numpy.ndarray
            Negative inside the line.
        """
        corners = np.array(self.corners)
        run = np.roll(corners, -1, axis=0) - corners
        offset = points[:, None] - corners
        along = np.clip((offset * run).sum(axis=2) / np.maximum((run**2).sum(axis=1), 1e-300), 0, 1)
        gap = np.linalg.norm(offset - along[..., None] * run, axis=2).min(axis=1)
        inside = (run[:, 0] * offset[..., 1] > run[:, 1] * offset[..., 0]).all(axis=1)
        return np.where(inside, -gap, gap) - self.radius

    def half_width(self, y: float) -> float:
        """Return half the width at a height, or at the nearest height that the line reaches.

        Parameters
        ----------
        y : float

        Returns
        -------
        float
        """
        rise = max(abs(y) - self.reach(1, 0) + self.radius, 0.0)
        return self.reach(0, 1) - self.radius + math.sqrt(max(self.radius**2 - rise**2, 0.0))

    @property
    def polar_moment(self) -> float:
        """The polar second moment of its area, about the centre."""
        here = self.points
        ahead = np.roll(self.points, -1, axis=0)
        doubled_areas = here[:, 0] * ahead[:, 1] - here[:, 1] * ahead[:, 0]
        return float(doubled_areas @ (here**2 + here * ahead + ahead**2).sum(axis=1)) / 12

    @cached_property
    def points(self) -> Array:
        """A polygon as rows of (y, z). It has the same area, to a millionth."""
        corners = np.array(self.corners)
        if not self.radius:
            return corners
        run = corners - np.roll(corners, 1, axis=0)
        starts = np.arctan2(-run[:, 0], run[:, 1])
        sweeps = (np.roll(starts, -1) - starts) % (2 * np.pi) if len(corners) > 1 else [2 * np.pi]
        return np.concatenate([arc(c, self.radius, a, s) for c, a, s in zip(corners, starts, sweeps, strict=True)])


def arc(centre: Array, radius: float, start: float, sweep: float, chords_a_turn: int = 64) -> Array:
    """Return the points of an arc.

    Its ends lie on the circle, and the points between just outside it, so that the sector keeps its area.
    """
    chords = max(math.ceil(chords_a_turn * sweep / (2 * math.pi) - 1e-6), 3)
    angles = start + sweep * np.arange(chords + 1) / chords
    wanted = sweep / math.sin(sweep / chords)
    radii = np.full((chords + 1, 1), radius * (math.sqrt(1 + (chords - 2) * wanted) - 1) / (chords - 2))
    radii[[0, -1]] = radius
    return centre + radii * np.column_stack([np.cos(angles), np.sin(angles)])
