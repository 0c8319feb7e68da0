"""A section with half-round ends, confined by interlocking spirals or hoops."""

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ..basics.values import Array
from .outline import Outline, arc
from .part import refuse
from .parts import Bars
from .shape import SectionShape

_WIDEST_PITCH = 0.75  # between the spirals' centres, over their diameter: Caltrans' rule (recalled)


class _Interlocked(Outline):
    """Equal circles in a row, centred on `corners`."""

    @property
    def _half_overlap(self) -> float:
        """The angle between the row and where two circles cross."""
        return math.acos(min(math.dist(*self.corners[:2]) / (2 * self.radius), 1.0))

    @cached_property
    def area(self) -> float:
        lens = 2 * self._half_overlap - math.sin(2 * self._half_overlap)
        return self.radius**2 * (len(self.corners) * math.pi - (len(self.corners) - 1) * lens)

    @cached_property
    def points(self) -> Array:
        """The outline as a polygon, from the tip of the first circle."""
        centres = np.array(self.corners)
        cut = self._half_overlap
        arcs = [(centres[0], 0.0, math.pi - cut), *((centre, cut, math.pi - 2 * cut) for centre in centres[1:-1])]
        arcs += [(centres[-1], cut, 2 * (math.pi - cut))]
        arcs += [(centre, math.pi + cut, math.pi - 2 * cut) for centre in centres[-2:0:-1]]
        arcs += [(centres[0], math.pi + cut, math.pi - cut)]
        row = math.atan2(centres[0, 1], centres[0, 0])
        return np.concatenate([arc(centre, self.radius, row + start, sweep) for centre, start, sweep in arcs])


@dataclass(frozen=True, kw_only=True, repr=False)
class Oblong(SectionShape, name="oblong"):
    """A section with half-round ends. It has the fewest interlocking spirals or hoops that can span it.

    Parameters
    ----------
    width, depth : float
        The longer one ends in half circles. The depth lies in the plane of 2D bending.
    cover : float, optional
        Clear, to the outside of the ties. It is needed with ties or bars.
    """

    width: float
    depth: float
    cover: float | None = None
    has_round_ties = True

    def _check_together(self) -> None:
        if math.isclose(self.width, self.depth):
            raise refuse(self, "depth", "equals the width, which makes a circle: use oc.Circle.")

    @property
    def sides(self) -> tuple[float, float]:
        return self.width, self.depth

    @property
    def outline(self) -> Outline:
        return Outline.box(self.width, self.depth, self.thickness / 2)

    def inside(self, inset: float) -> Outline:
        spiral = self.thickness - 2 * (self.cover or 0.0)
        pitches = math.ceil(abs(self.depth - self.width) / (_WIDEST_PITCH * spiral) - 1e-9)
        centres = np.linspace(1, -1, pitches + 1)[:, None] * self.outline.corners[0]
        return _Interlocked(tuple(map(tuple, centres.tolist())), self.thickness / 2 - inset)

    def bar_places(self, bars: Bars, inset: float) -> Array:
        # They lie evenly along the outside of the spirals.
        line = self.inside(inset).points
        walked = np.append(0, np.cumsum(np.linalg.norm(np.diff(line, axis=0), axis=1)))
        stops = walked[-1] * np.arange(bars.count) / bars.count
        return np.column_stack([np.interp(stops, walked, line[:, axis]) for axis in (0, 1)])
