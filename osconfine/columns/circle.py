"""A round section."""

from dataclasses import dataclass

from .outline import Outline
from .shape import SectionShape


@dataclass(frozen=True, kw_only=True, repr=False)
class Circle(SectionShape):
    """`cover` is clear, to the outside of the ties; it is needed with ties or bars. A tube has an
    `inner_diameter`, and the same cover inside.
    """

    diameter: float
    inner_diameter: float | None = None
    cover: float | None = None
    _required = ("diameter",)

    def _check_together(self) -> None:
        if (self.inner_diameter or 0) >= self.diameter:
            raise self._refuse("inner_diameter", f"leaves no wall inside section.diameter = {self.diameter:g}.")

    @property
    def _kind(self) -> str:
        return "tube" if self.inner_diameter else "circle"

    @property
    def _sides(self) -> tuple[float, float]:
        return self.diameter, self.diameter

    def _inside(self, inset: float) -> Outline:
        return Outline.circle(self.diameter / 2 - inset)

    def _void(self, inset: float = 0.0) -> Outline | None:
        return Outline.circle(self.inner_diameter / 2 + inset) if self.inner_diameter else None

    @property
    def _thickness(self) -> float:
        return (self.diameter - self.inner_diameter) / 2 if self.inner_diameter else self.diameter
