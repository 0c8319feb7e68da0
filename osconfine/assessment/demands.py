"""The loads that a section must carry, and the few of them that can govern.

A section's strength is a convex surface, so the largest ratio lies on a corner of the demands' convex hull. Only near
the squash load can it be hollow, as under a wrap. There, thin bands of axial load each give their own corners.
"""

import math
from collections.abc import Iterable
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ..basics.errors import DoubtfulInputWarning, InputError, warn
from ..basics.values import Array, brief, number
from ..columns.column import Column
from ..columns.plausibility import doubt_of_load, doubt_of_moment
from ..readers.load_cases import Cases, LoadCase, cases_of
from .factors import Factors

Rows = NDArray[np.intp]

_FLAT = 1e-9  # of the demands' largest spread: with less in some direction, they lie in a plane or on a line
_BANDS = np.array([0.7, 0.8, 0.85, 0.9, 0.95])  # of the largest compression
_Y, _Z = 0, 1  # a point's coordinates
_MIRRORS = {1: _Z, 2: _Y}  # the sign of moment_y changes with that of z, and the sign of moment_z with that of y


class Demands(NamedTuple):
    """All the `cases`, in the column's units, and the `corners` among them. One given load is a case with no name."""

    cases: Cases
    corners: tuple[LoadCase, ...]
    near_squash: tuple[LoadCase, ...]  # further corners, for a section whose squash load the cases come close to
    symmetric: list[int]  # the places, in a row of loads, of the moments whose sign makes no difference
    factors: Factors | None


def has_moment(case: LoadCase) -> bool:
    return bool(case.moment_y or case.moment_z)


def one_case(axial_load: float, moment_y: float | None, moment_z: float | None) -> LoadCase:
    """Return the load case. A moment of None, as of a table's empty cell, is 0."""
    about_y = 0.0 if moment_y is None else number("moment_y", moment_y)
    about_z = 0.0 if moment_z is None else number("moment_z", moment_z)
    return LoadCase("", number("axial_load", axial_load), about_y, about_z)


def demands_of(column: Column, load: LoadCase, cases: object, factors: Factors | None) -> Demands:
    """Return the demands of the `cases`, or with none of the one `load`."""
    if factors is not None and not isinstance(factors, Factors):
        raise InputError(f"factors = {brief(factors)} must be an oc.Factors.", "factors")
    if cases is None:
        given = Cases(("",), ("",), np.array([load[1:4]]), column.units)
    elif any(load[1:4]):
        raise InputError("cases stands in for axial_load and the moments: give one or the other.", "cases")
    else:
        given = cases_of(cases, column.units)
    loads = given.loads
    rows = np.arange(len(loads))
    if factors and factors.least_eccentricity:
        loads, rows = _with_least_moments(loads, factors.least_eccentricity, column)
    symmetric = [moment for moment, axis in _MIRRORS.items() if is_symmetric(column, axis)]
    if not given.has_signs:  # either face may be the compressed one
        loads, places = mirrored(loads, [moment for moment in _MIRRORS if moment not in symmetric])
        rows = rows[places]

    def as_cases(places: Iterable[int]) -> tuple[LoadCase, ...]:
        found = []
        for place in sorted(places):
            axial_load, moment_y, moment_z = loads[place].tolist()
            found.append(LoadCase(given.names[rows[place]], axial_load, moment_y, moment_z, given.members[rows[place]]))
        return tuple(found)

    corners = _corners(loads, symmetric)
    further = set[int]()
    bands = np.digitize(loads[:, 0], _BANDS * max(loads[:, 0].max(), 0.0))
    for band in np.unique(bands):
        places = np.flatnonzero(bands == band)
        further.update(places[_corners(loads[places], symmetric)].tolist())
    return Demands(given, as_cases(corners), as_cases(further - set(corners)), symmetric, factors)


def _with_least_moments(loads: Array, eccentricity: float, column: Column) -> tuple[Array, Rows]:
    """Add each compression at the least eccentricity, toward each face in turn. Return the row that each is from."""
    if eccentricity > max(column.section.sides):
        raise InputError(f"least_eccentricity = {eccentricity:g} is beyond the section: check its unit.", "factors")
    pushed = np.flatnonzero(loads[:, 0] > 0)
    sides = [(0, eccentricity), (0, -eccentricity), (eccentricity, 0), (-eccentricity, 0)]
    added = [np.outer(loads[pushed, 0], (1, *side)) for side in sides]
    return np.vstack([loads, *added]), np.concatenate([np.arange(len(loads)), np.tile(pushed, len(sides))])


def mirrored(loads: Array, moments: list[int]) -> tuple[Array, Rows]:
    """Add the loads with the other sign of each of these moments. Return the row that each is from."""
    rows = np.arange(len(loads))
    for moment in moments:
        other = loads.copy()
        other[:, moment] = 0.0 - other[:, moment]
        loads = np.vstack([loads, other])
        rows = np.tile(rows, 2)
    return loads, rows


def _corners(loads: Array, symmetric: list[int]) -> list[int]:
    """Return the rows that can govern. The sign of the `symmetric` moments makes no difference."""
    folded = loads.copy()
    folded[:, symmetric] = np.abs(folded[:, symmetric])
    distinct = np.unique(folded, axis=0, return_index=True)[1]
    is_bent = folded[distinct, 1:].any(axis=1)
    found = []
    centred = distinct[~is_bent]  # their ratio is that of the axial load, so they are judged apart
    if len(centred):
        found += [centred[folded[centred, 0].argmin()], centred[folded[centred, 0].argmax()]]
    bent = distinct[is_bent]
    if len(bent):
        points, rows = mirrored(folded[bent], symmetric)
        found += bent[rows[_hull(points)]].tolist()
    return sorted(set(map(int, found)))


def _hull(points: Array) -> Rows:
    """Return the corners of the points' convex hull, also where they lie in a plane or on a line."""
    if len(points) <= 4:
        return np.arange(len(points))
    from scipy.spatial import ConvexHull

    centred = points - points.mean(axis=0)
    centred /= np.where(np.ptp(points, axis=0) > 0, np.ptp(points, axis=0), np.inf)
    along, spreads, _ = np.linalg.svd(centred, full_matrices=False)
    along = along[:, spreads > _FLAT * spreads[0]]
    if along.shape[1] == 1:
        return np.array([along.argmin(), along.argmax()])
    return ConvexHull(along).vertices


def is_symmetric(column: Column, axis: int) -> bool:
    """Return whether the section and its bars stay the same when this coordinate changes its sign."""
    kinds: dict[object, list[Array]] = {"face": [column.section.outline.points]}
    void = column.section.void()
    if void:
        kinds["void"] = [void.points]
    for bars, places in zip(column.bar_groups, column.bar_places, strict=True):
        alike = tuple(value for name, value in vars(bars).items() if name not in ("count", "from_top"))
        kinds.setdefault(alike, []).append(places)
    tolerance = 1e-6 * max(column.section.sides)
    for groups in kinds.values():
        points = np.vstack(groups)
        flipped = points * np.where(np.arange(2) == axis, -1, 1)
        if np.abs(points[:, None] - flipped).max(axis=2).min(axis=1).max() > tolerance:
            return False
    return True


def warn_of_units(column: Column, demands: Demands) -> None:
    """Warn if even the largest loads are so small that they may be in another unit."""
    load, *moments = np.abs(demands.cases.loads).max(axis=0).tolist()
    doubts = [doubt_of_load(column, load)]
    if demands.cases.has_signs:  # a frame program's moments may well be tiny
        doubts.append(doubt_of_moment(column, math.hypot(*moments)))
    for doubt in filter(None, doubts):
        warn(doubt, DoubtfulInputWarning)
