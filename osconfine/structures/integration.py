"""Where a member's hinges are, and the integration points that follow from them."""

from itertools import pairwise
from typing import Any, NamedTuple

from ..basics.errors import InputError
from ..basics.values import brief, choice
from ..capacity import hinge
from ..capacity.hinge import Point
from ..columns.column import Column

Hinges = str | tuple[str, str]

COLUMN_HINGES = ("both", "start", "end")
BEAM = "beam"
# Where point loads usually stand. With the two ends that makes nine: OpenSees 3.3 takes at most ten points in 3D.
_BEAM_PLACES = (1 / 6, 1 / 4, 1 / 3, 1 / 2, 2 / 3, 3 / 4, 5 / 6)


class HingeLengths(NamedTuple):
    """None at an end that has no hinge."""

    start: float | None
    end: float | None


def checked_hinges(hinges: Any) -> Hinges:
    if isinstance(hinges, str):
        return choice("hinges", hinges, (*COLUMN_HINGES, BEAM))
    if not isinstance(hinges, tuple | list) or len(hinges) != 2:
        raise InputError(
            f"hinges = {brief(hinges)} must be one word, or two: for bending in the depth, and in the width.", "hinges"
        )
    in_depth, in_width = (choice("hinges", each, COLUMN_HINGES) for each in hinges)
    return in_depth if in_depth == in_width else (in_depth, in_width)


def by_direction(hinges: Hinges) -> tuple[str, str]:
    """For bending in the section's depth, and then in its width."""
    return (hinges, hinges) if isinstance(hinges, str) else hinges


def shear_span(length: float, hinges: str) -> float:
    """From a hinge to zero moment."""
    return length / 2 if hinges in ("both", BEAM) else length


def usual_hinge_lengths(column: Column, length: float, hinges: Hinges) -> HingeLengths:
    """An end that is a cantilever's base in either direction takes the cantilever's longer hinge.

    The direction that is fixed at both ends then reaches its limits at the other end, which has the shorter one.
    """
    lengths = []
    for end in ("start", "end"):
        spans = [shear_span(length, each) for each in by_direction(hinges) if each in (end, "both", BEAM)]
        lengths.append(hinge.hinge_length(column, max(spans)) if spans else None)
    return HingeLengths(*lengths)


def points(
    column: Column, length: float, hinges: Hinges, lengths: HingeLengths, load: float | None, constants: hinge.Constants
) -> list[Point]:
    """In order from the start node."""
    span = length / 2 if lengths.start and lengths.end else length
    found = []
    if lengths.start:
        found += hinge.points(column, span, lengths.start, load, constants)
    if lengths.end:
        mirrored = reversed(hinge.points(column, span, lengths.end, load, constants))
        found += [Point(length - point.place, point.length) for point in mirrored]
    return _of_a_beam(length, found) if hinges == BEAM else found


def _of_a_beam(length: float, of_a_column: list[Point]) -> list[Point]:
    """The same hinges, but at the very ends. Between them, each point stands for the length that is nearest to it."""
    start, *between, end = of_a_column
    hinge_zone = min((length - sum(point.length for point in between)) / 2, length / 8)
    places = [share * length for share in _BEAM_PLACES]
    bounds = [hinge_zone, *((left + right) / 2 for left, right in pairwise(places)), length - hinge_zone]
    inner = [Point(place, right - left) for place, (left, right) in zip(places, pairwise(bounds), strict=True)]
    return [Point(0.0, start.length), *inner, Point(length, end.length)]
