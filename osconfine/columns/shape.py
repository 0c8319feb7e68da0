"""What a section's shape must know of itself. A new shape is one subclass, which is checked when it is declared."""

from abc import ABC, abstractmethod
from typing import Any, ClassVar

import numpy as np

from ..basics.errors import InputError
from ..basics.values import Array
from .fields import SHAPE_NAMES
from .outline import Outline
from .part import Part, given_values, part_name
from .parts import Bars

SECTION_SHAPES: dict[str, type["SectionShape"]] = {}
SECTION_KINDS: list[str] = []  # the words by which a model can list a shape


class SectionShape(Part, ABC):
    """The base of `Circle`, `Rectangle`, `Octagon` and `Oblong`.

    Lengths are in the column's units. The y axis runs along the depth, the z axis along the width, and both start at
    the centre. An inset runs inward from the outer face.

    A new shape is a frozen dataclass with a `cover`, which names itself as in
    ``class Hexagon(SectionShape, name="hexagon")``. It gives `sides`, `inside` and `has_round_ties`.
    """

    cover: float | None
    _name = "section"
    _shape_name: ClassVar[str]

    def __init_subclass__(cls, name: str | None = None, kinds: tuple[str, ...] = ()) -> None:
        """Register a shape. `kinds` are the words that `kind` can give, where there are several."""
        if name is None:
            if SectionShape in cls.__bases__:
                raise InputError(f'{cls.__name__} needs a name: write class {cls.__name__}(SectionShape, name="...").')
            return
        other = SECTION_SHAPES.get(name, cls)
        if (other.__module__, other.__qualname__) != (cls.__module__, cls.__qualname__):
            raise InputError(f"{cls.__name__} cannot be named {name!r}: {other.__name__} has that name.", "name")
        for needed in ("sides", "inside", "has_round_ties"):
            if getattr(getattr(cls, needed), "__isabstractmethod__", False):
                raise InputError(f"the shape {cls.__name__} must define `{needed}`.", needed)
        if not any("cover" in getattr(base, "__annotations__", ()) for base in cls.__mro__ if base is not SectionShape):
            raise InputError(f"the shape {cls.__name__} must have the field `cover`.", "cover")
        cls._shape_name = name
        if name not in SECTION_SHAPES:
            SHAPE_NAMES.append(name)
            SECTION_KINDS.extend(kinds or [name])
        SECTION_SHAPES[name] = cls

    @property
    def kind(self) -> str:
        """The word by which a model lists this shape, such as "circle", "tube", "square", "rectangle" or "box"."""
        return self._shape_name

    @property
    @abstractmethod
    def sides(self) -> tuple[float, float]:
        """The overall width and depth."""

    @property
    @abstractmethod
    def has_round_ties(self) -> bool:
        """Whether ties are round, and not straight legs."""

    @abstractmethod
    def inside(self, inset: float) -> Outline:
        """Return the line that ties or bars follow.

        Parameters
        ----------
        inset : float
            The line's distance from the outer face.

        Returns
        -------
        Outline
        """

    @property
    def outline(self) -> Outline:
        """The outer face, as an `Outline`."""
        return self.inside(0.0)

    def void(self, inset: float = 0.0) -> Outline | None:
        """Return a hollow section's inner face.

        Parameters
        ----------
        inset : float
            Moves the line this far from the inner face, into the concrete.

        Returns
        -------
        Outline or None
            None for a solid section.
        """
        return None

    @property
    def thickness(self) -> float:
        """The least distance through the concrete, from face to face."""
        return min(self.sides)

    @property
    def area(self) -> float:
        """The gross area, less any void."""
        void = self.void()
        return self.outline.area - (void.area if void else 0.0)

    def tie_sides(self, inset: float) -> tuple[float, float]:
        """Return the width and depth of one tie.

        Parameters
        ----------
        inset : float
            From the outer face to the tie's centre line.

        Returns
        -------
        tuple of float
        """
        diameter = min(self.sides) - 2 * inset
        return diameter, diameter

    def bar_places(self, bars: Bars, inset: float) -> Array:
        """Return the centres of bars that lie all round. On a ring, the first is at the top.

        Parameters
        ----------
        bars : Bars
        inset : float
            From the outer face to the bars' centres.

        Returns
        -------
        numpy.ndarray
            One row of (y, z) for each bar. A single bar is at the centre.
        """
        radius = self.inside(inset).radius if bars.count > 1 else 0.0
        return ring(bars.count, radius)


def ring(count: int, radius: float) -> Array:
    angle = 2 * np.pi * np.arange(count) / count
    return radius * np.column_stack([np.cos(angle), np.sin(angle)])


def stored_values(part: Part) -> dict[str, Any]:
    """A part as files hold it. A circle and a rectangle are known by their fields, and any other shape by its name."""
    values = given_values(part)
    if part_name(part) != "section":
        return values
    name = next(name for name, shape in reversed(SECTION_SHAPES.items()) if isinstance(part, shape))
    return values if name in ("circle", "rectangle") else {"shape": name, **values}
