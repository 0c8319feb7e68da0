"""The ways of using a member, of fibres or lumped, in which it gives a wrong answer. The monitor warns of them."""

import math
from collections.abc import Sequence
from typing import NamedTuple

from ..basics.errors import warn
from ..columns.column import Column, squash_load

_BARS_LEVER = 0.35  # of the depth: all the bars' yield force times this is roughly the strength under no load
# Shares of that rough strength, set by hand.
NO_MOMENT = 0.1  # an end with less is a pin, and a span load that gives less is of no account
HELD_END = 0.5  # with less, a cantilever's far end is far from yielding


class Places(NamedTuple):
    """Where an element's responses hold the values of one plane of bending: at the start, and at the end."""

    rotations: tuple[int, int]  # among the basic deformations
    shears: tuple[int, int]  # among the local forces, as the moments are
    moments: tuple[int, int]

    @property
    def is_about_z(self) -> bool:
        return self.rotations == (1, 2)

    def span_load(self, forces: Sequence[float]) -> float:
        """The whole load between the nodes, across the element."""
        return abs(forces[self.shears[0]] + forces[self.shears[1]])

    def at_midspan(self, forces: Sequence[float], length: float) -> float:
        """The moment at midspan under an even span load. It is positive if it compresses the top, or the +z side."""
        start, end = (forces[place] for place in self.moments)
        of_the_load = (forces[self.shears[0]] + forces[self.shears[1]]) * length / 8
        return of_the_load + (end - start) / 2 * (1 if self.is_about_z else -1)


def places(is_spatial: bool) -> list[Places]:
    if not is_spatial:
        return [Places(rotations=(1, 2), shears=(1, 4), moments=(2, 5))]
    return [Places((1, 2), (1, 7), (5, 11)), Places((3, 4), (2, 8), (4, 10))]


def rough_strength(column: Column, side: str) -> float:
    """A moment that tells a pin from a held end."""
    bar_force = sum(bars.count * bars.bar_area * bars.strength for bars in column.bar_groups)
    width, depth = column.section.sides
    return _BARS_LEVER * (bar_force or 0.1 * squash_load(column)) * (width if side == "width" else depth)


class Bending(NamedTuple):
    """One plane of a member, as far as its misuse goes.

    `midspan` holds the negative and the positive moment within which a member that carries span loads is right.
    """

    side: str
    hinges: str
    places: Places
    strength: float
    midspan: tuple[float, float] | None = None


class Misuse:
    """Warns once of each way in which one element is misused. `span_advice` says what a span load does to it."""

    def __init__(self, element: int, length: float, planes: Sequence[Bending], span_advice: str) -> None:
        self.element = element
        self.length = length
        self.planes = planes
        self.span_advice = span_advice
        self.said: set[str] = set()

    def has_span_load(self, forces: Sequence[float]) -> bool:
        return any(plane.places.span_load(forces) > 1e-6 * plane.strength / self.length for plane in self.planes)

    def check(self, forces: Sequence[float]) -> None:
        """Judge the element by its local forces."""
        for plane in self.planes:
            if self._is_span_load_wrong(plane, forces):
                self._warn("span", f"carries a span load, but {self.span_advice}")
            if plane.hinges not in ("start", "end"):
                continue
            start, end = (abs(forces[place]) for place in plane.places.moments)
            at_hinge, far = (start, end) if plane.hinges == "start" else (end, start)
            if far <= HELD_END * plane.strength:
                continue
            text = (
                f"is a cantilever (hinges={plane.hinges!r}), but its far end carries a moment in the plane of its "
                f"{plane.side}, so it can be far too strong."
            )
            if at_hinge < NO_MOMENT * far:
                self._warn("end", f"{text} Its hinge is at the wrong end: swap its nodes, or 'start' and 'end'.")
            else:
                advice = "Build it with hinges='both', or in 3D give each direction its own, as in ('start', 'both')."
                self._warn("end", f"{text} {advice}")

    def _is_span_load_wrong(self, plane: Bending, forces: Sequence[float]) -> bool:
        if plane.places.span_load(forces) * self.length / 4 <= NO_MOMENT * plane.strength:
            return False
        least, most = plane.midspan or (math.inf, -math.inf)
        return not least <= plane.places.at_midspan(forces, self.length) <= most

    def _warn(self, kind: str, text: str) -> None:
        if kind not in self.said:
            self.said.add(kind)
            warn(f"element {self.element} {text}")
