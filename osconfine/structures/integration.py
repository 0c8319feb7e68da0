"""Where a member's hinges are, and the integration points that follow from them."""

import math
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
DIRECTIONS = ("depth", "width")  # the side of the section that lies along the lateral force
# Where point loads usually stand. With the two ends that makes nine: OpenSees 3.3 takes at most ten points in 3D.
_BEAM_PLACES = (1 / 6, 1 / 4, 1 / 3, 1 / 2, 2 / 3, 3 / 4, 5 / 6)


class HingeLengths(NamedTuple):
    """The hinge length at each end, which is None at an end that has no hinge."""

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
    """Return the hinges for bending in the section's depth, and then in its width."""
    return (hinges, hinges) if isinstance(hinges, str) else hinges


def hinges_text(hinges: Hinges) -> str:
    return hinges if isinstance(hinges, str) else "/".join(hinges)


def has_hinge(hinges: str, end: int) -> bool:
    """Return whether a column has a hinge at this end, which is 0 for its start and 1 for its end."""
    return hinges in ("both", ("start", "end")[end])


def compressed_side(end: int, rotation: float, is_about_z: bool) -> int:
    """Return 0 where this end's rotation compresses the section's top or its +z side, and else 1."""
    curvature = rotation if end else -rotation
    return 0 if (curvature > 0) == is_about_z else 1


def shear_span(length: float, hinges: str) -> float:
    """Return the distance from a hinge to zero moment."""
    return length / 2 if hinges in ("both", BEAM) else length


def usual_hinge_lengths(column: Column, length: float, hinges: Hinges) -> HingeLengths:
    """Return the hinge length at each end.

    An end that is a cantilever's base in either direction takes the cantilever's longer hinge. The direction that is
    fixed at both ends then reaches its limits at the other end, which has the shorter one.
    """
    lengths = []
    for end in ("start", "end"):
        spans = [shear_span(length, each) for each in by_direction(hinges) if each in (end, "both", BEAM)]
        lengths.append(hinge.hinge_length(column, max(spans)) if spans else None)
    return HingeLengths(*lengths)


def hinged_ends(hinges: Hinges) -> list[str]:
    """Of "start" and "end", those that have a hinge in either direction."""
    return [end for end in ("start", "end") if any(each in (end, "both", BEAM) for each in by_direction(hinges))]


def bare_middle_from(column: Column, length: float, hinges: Hinges) -> float | None:
    """The distance from a hinge at which the wrap ends, or None if no part of a wrapped member is bare."""
    if column.wrap is None or column.wrap.length is None:
        return None
    return column.wrap.length if column.wrap.length * len(hinged_ends(hinges)) < length else None


def are_bare(column: Column, length: float, hinges: Hinges, points: list[Point]) -> list[bool]:
    """For each point, whether it lies between the wrapped ends. A hinge's own point is always wrapped."""
    wrapped = bare_middle_from(column, length, hinges)
    if wrapped is None:
        return [False] * len(points)
    ends = hinged_ends(hinges)
    first = wrapped * (1 - 1e-9) if "start" in ends else -math.inf
    last = length - wrapped * (1 - 1e-9) if "end" in ends else math.inf
    found = [first <= point.place <= last for point in points]
    for end, index in (("start", 0), ("end", -1)):
        if end in ends:
            found[index] = False
    return found


def points(
    column: Column, length: float, hinges: Hinges, lengths: HingeLengths, load: float | None, constants: hinge.Constants
) -> list[Point]:
    """Return the integration points, in order from the start node."""
    span = length / 2 if lengths.start and lengths.end else length
    found = []
    wrapped = None if hinges == BEAM else bare_middle_from(column, length, hinges)
    if lengths.start:
        found += hinge.points(column, span, lengths.start, load, constants, wrapped)
    if lengths.end:
        mirrored = reversed(hinge.points(column, span, lengths.end, load, constants, wrapped))
        found += [Point(length - point.place, point.length) for point in mirrored]
    return _of_a_beam(length, found) if hinges == BEAM else found


def _of_a_beam(length: float, of_a_column: list[Point]) -> list[Point]:
    """Return a beam's points.

    It has the same hinges, but at the very ends. Between them, each point stands for the length that is nearest to it.
    """
    start, *between, end = of_a_column
    hinge_zone = min((length - sum(point.length for point in between)) / 2, length / 8)
    places = [share * length for share in _BEAM_PLACES]
    bounds = [hinge_zone, *((left + right) / 2 for left, right in pairwise(places)), length - hinge_zone]
    inner = [Point(place, right - left) for place, (left, right) in zip(places, pairwise(bounds), strict=True)]
    return [Point(0.0, start.length), *inner, Point(length, end.length)]
