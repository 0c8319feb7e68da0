"""The ways of using a member, of fibres or lumped, in which it gives a wrong answer. The monitor warns of them."""

from collections.abc import Sequence
from typing import NamedTuple

from ..basics.errors import warn
from ..columns.column import Column, squash_load

_BARS_LEVER = 0.35  # of the depth: all the bars' yield force times this is roughly the strength under no load
# Shares of that rough strength, set by hand.
NO_MOMENT = 0.1  # an end with less is a pin, and a span load that gives less is of no account
_HELD_END = 0.5  # with less, a cantilever's far end is far from yielding
_UNEVEN = 0.2  # of a span load's own reaction or moment
_TENTHS = [tenth / 10 for tenth in range(1, 10)]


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

    def along_span(self, forces: Sequence[float], length: float) -> list[float]:
        """The moment at each tenth of the span, if its load is even. A positive one compresses the top, or +z."""
        sign = 1 if self.is_about_z else -1
        start = -sign * forces[self.moments[0]]
        end = sign * forces[self.moments[1]]
        load = forces[self.shears[0]] + forces[self.shears[1]]
        return [start + (end - start) * x + load * length * x * (1 - x) / 2 for x in _TENTHS]

    def load_off_centre(self, forces: Sequence[float], length: float) -> float:
        """The difference between the span load's two reactions, as on a simple beam."""
        of_the_moments = (forces[self.moments[0]] + forces[self.moments[1]]) / length * (1 if self.is_about_z else -1)
        return abs(forces[self.shears[0]] - forces[self.shears[1]] - 2 * of_the_moments)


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

    `span_strength` holds the negative and the positive moment within which it carries an even span load rightly.
    """

    side: str
    hinges: str
    places: Places
    strength: float
    span_strength: tuple[float, float] | None = None


class Misuse:
    """Warns once of each way in which one element is misused. `span_advice` is for a plane that takes no span load."""

    def __init__(self, element: int, length: float, planes: Sequence[Bending], span_advice: str) -> None:
        self.element = element
        self.length = length
        self.planes = planes
        self.span_advice = span_advice
        self.said: set[str] = set()

    def has_span_load(self, forces: Sequence[float]) -> bool:
        return any(plane.places.span_load(forces) > 1e-6 * plane.strength / self.length for plane in self.planes)

    def check(self, forces: Sequence[float], at_midspan: Sequence[float] = (0.0, 0.0)) -> None:
        """Judge the element by its local forces, and by each plane's moment at its middle section if it has one."""
        for plane, middle in zip(self.planes, at_midspan, strict=False):
            fault = self._span_fault(plane, forces, middle)
            if fault:
                self.warn("span", f"carries a span load, but {fault} Use oc.member with hinges='beam'.")
            if plane.hinges not in ("start", "end"):
                continue
            start, end = (abs(forces[place]) for place in plane.places.moments)
            at_hinge, far = (start, end) if plane.hinges == "start" else (end, start)
            if far <= _HELD_END * plane.strength:
                continue
            text = (
                f"is a cantilever (hinges={plane.hinges!r}), but its far end carries a moment in the plane of its "
                f"{plane.side}, so it can be far too strong."
            )
            if at_hinge < NO_MOMENT * far:
                self.warn("end", f"{text} Its hinge is at the wrong end: swap its nodes, or 'start' and 'end'.")
            else:
                advice = "Build it with hinges='both', or in 3D give each direction its own, as in ('start', 'both')."
                self.warn("end", f"{text} {advice}")

    def _span_fault(self, plane: Bending, forces: Sequence[float], at_midspan: float) -> str | None:
        load = plane.places.span_load(forces)
        if load * self.length / 4 <= NO_MOMENT * plane.strength:
            return None
        if plane.span_strength is None:
            return self.span_advice
        moments = plane.places.along_span(forces, self.length)
        is_peaked = abs(at_midspan - moments[4]) > _UNEVEN * load * self.length / 8
        if is_peaked or plane.places.load_off_centre(forces, self.length) > _UNEVEN * load / 2:
            return "that load is not even, so its end moments can be far off."
        least, most = plane.span_strength
        if not least <= min(moments) <= max(moments) <= most:
            return "it never yields along its span, and the moment there is beyond its strength."
        return None

    def warn(self, kind: str, text: str) -> None:
        if kind not in self.said:
            self.said.add(kind)
            warn(f"element {self.element} {text}")
