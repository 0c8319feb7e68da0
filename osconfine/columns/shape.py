"""What a section's shape must know of itself. A new shape is a subclass in a file of its own."""

from typing import ClassVar

import numpy as np

from ..basics.values import Array
from .outline import Outline
from .part import Part
from .parts import Bars


class SectionShape(Part):
    """Insets run inward from the face."""

    cover: float | None
    _name = "section"
    _round_ties: ClassVar[bool] = True  # else they have straight legs

    @property
    def _kind(self) -> str:
        """The word by which a model lists it."""
        raise NotImplementedError

    @property
    def _sides(self) -> tuple[float, float]:
        """Width and depth."""
        raise NotImplementedError

    def _inside(self, inset: float) -> Outline:
        """The line that ties or bars follow."""
        raise NotImplementedError

    @property
    def _face(self) -> Outline:
        return self._inside(0.0)

    def _void(self, inset: float = 0.0) -> Outline | None:
        """A hollow section's inner face, or the line that runs `inset` into the concrete from it."""
        return None

    @property
    def _thickness(self) -> float:
        """The least, from face to face."""
        return min(self._sides)

    @property
    def _area(self) -> float:
        return self._face.area - (void.area if (void := self._void()) else 0.0)

    def _core_area(self, inset: float) -> float:
        return self._inside(inset).area - (void.area if (void := self._void(inset)) else 0.0)

    def _tie_sides(self, inset: float) -> tuple[float, float]:
        """Width and depth of one tie."""
        return (min(self._sides) - 2 * inset,) * 2

    def _bar_places(self, bars: Bars, inset: float) -> Array:
        """Rows of (y, z). On a ring the first is at the top, and a single bar is at the centre."""
        return ring(bars.count, self._inside(inset).radius * (bars.count > 1))


def ring(count: int, radius: float) -> Array:
    angle = 2 * np.pi * np.arange(count) / count
    return radius * np.column_stack([np.cos(angle), np.sin(angle)])
