"""A round section."""

from dataclasses import dataclass

from .outline import Outline
from .shape import SectionShape


@dataclass(frozen=True, kw_only=True, repr=False)
class Circle(SectionShape):
    """`cover` is clear, to the outside of the ties; it is needed with ties or bars."""

    diameter: float
    cover: float | None = None
    _required = ("diameter",)

    @property
    def _kind(self) -> str:
        return "circle"

    @property
    def _sides(self) -> tuple[float, float]:
        return self.diameter, self.diameter

    def _inside(self, inset: float) -> Outline:
        return Outline.circle(self.diameter / 2 - inset)
