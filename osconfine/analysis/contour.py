"""The moments that a section carries in every direction under one axial load, from its moment-curvature runs.

A moment is a complex number here, moment_z - i moment_y, so that its phase is the side that it compresses. The runs at
two neighbouring angles span a strip of states. A ray from the origin leaves the last of those strips at the strength.
"""

import cmath
import math
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ..basics.errors import OpenSeesError
from ..basics.values import Array
from . import plane
from .bending import MomentCurvature, bend_through_stages
from .stages import Stages

_LEAST_STRAIN = 2e-4
_GROWTH = 0.1
_FIRST_ANGLES = 6
_MOST_REFINEMENTS = 12
_CLOSE = 0.015  # of the strength: the distance from a run, within which a straight line between two is good enough
_ON_THE_RAY = 1e-4  # of the peak moment
_NEAR_CAPACITY = 0.9  # of the squash load: above it, a run that finds no equilibrium means that no moment is left
_OFF_CENTRE = 1e-3  # of the depth: a squash load that acts further from the centroid needs a moment
_HALVINGS = 9


class _Run(NamedTuple):
    """The moments at one angle. `spread` is the difference of strain between the section's two extreme fibres."""

    spread: Array
    moment: NDArray[np.complex128]


class _Crossing(NamedTuple):
    """A moment on the ray. It lies `share` of the way from the run at one angle to that at the next."""

    moment: float
    angles: tuple[float, float]
    share: float
    distance: float  # from the nearer run


class Contour:
    """A section's strength in every direction, under one load.

    It keeps its runs, so that further directions cost less.
    """

    def __init__(self, sections: Stages, load: float) -> None:
        self.sections = sections
        self.load = load
        self.runs: dict[float, _Run] = {}
        self.failures: dict[float, OpenSeesError] = {}

    def reach(self, direction: float) -> tuple[float, float]:
        """Return the least and the greatest moment that the section carries toward `direction`, in radians.

        Both are 0 if it carries none.
        """
        if not (self.runs or self.failures):
            run = self._run(direction)
            if run and _is_on_the_ray(run, direction):  # the section is symmetric about that direction
                along = (run.moment * cmath.exp(-1j * direction)).real
                return max(float(along.min()), 0.0), max(float(along.max()), 0.0)
        self._go_round(direction)
        for _ in range(_MOST_REFINEMENTS):
            crossings = self._crossings(direction)
            if not crossings:
                return 0.0, 0.0
            best = max(crossings)
            if best.distance <= _CLOSE * best.moment:
                break
            start, end = best.angles
            if not self._run(start + min(max(best.share, 0.15), 0.85) * (end - start)):
                break
        return min(crossings).moment, best.moment

    def _go_round(self, first: float) -> None:
        """Make the first runs, all round the section."""
        if len(self.runs) + len(self.failures) >= _FIRST_ANGLES:
            return
        for step in range(_FIRST_ANGLES):
            self._run(first + step * math.tau / _FIRST_ANGLES)
        if len(self.failures) > 1 and self.load < _NEAR_CAPACITY * self.sections.capacity().load:
            raise next(iter(self.failures.values()))

    def _run(self, angle: float) -> _Run | None:
        """Return the run at this angle, or None if OpenSees found no equilibrium."""
        angle %= math.tau
        if angle not in self.runs and angle not in self.failures:
            turned = self.sections.turned(angle)
            (result,) = bend_through_stages(turned, [self.load], _LEAST_STRAIN, _GROWTH)
            if isinstance(result, OpenSeesError):
                self.failures[angle] = result
            else:
                depth = 2 * turned.first.column.section.outline.reach(*turned.first.meshing.up)
                self.runs[angle] = _Run(depth * result.curvature, result.moment_z - 1j * result.moment_y)
        return self.runs.get(angle)

    def _crossings(self, direction: float) -> list[_Crossing]:
        """Return the least and the greatest moment on the ray, in each strip that it passes."""
        found = []
        angles = sorted(self.runs)
        for start, end in zip(angles, [*angles[1:], *angles[:1]], strict=True):
            spread = np.union1d(self.runs[start].spread, self.runs[end].spread)
            # Turned so that the ray is the positive real axis. A run that has ended keeps its last state.
            first = np.interp(spread, *self.runs[start]) * cmath.exp(-1j * direction)
            second = np.interp(spread, *self.runs[end]) * cmath.exp(-1j * direction)
            size = max(np.abs(first).max(), np.abs(second).max())
            first.imag[np.abs(first.imag) < _ON_THE_RAY * size] = 0.0
            crosses = (first.imag * second.imag <= 0) & (first.imag != second.imag)
            first = first[crosses]
            second = second[crosses]
            share = first.imag / (first.imag - second.imag)
            moment = (first + share * (second - first)).real
            distance = np.minimum(share, 1 - share) * np.abs(second - first)
            if moment.size and moment.max() > 0:
                between = (start, end if end > start else end + math.tau)
                for index in (moment.argmin(), moment.argmax()):
                    found.append(_Crossing(max(float(moment[index]), 0.0), between, share[index], distance[index]))
        return found


def _is_on_the_ray(run: _Run, direction: float) -> bool:
    off_the_ray = (run.moment * cmath.exp(-1j * direction)).imag
    return bool(np.abs(off_the_ray).max() <= _ON_THE_RAY * np.abs(run.moment).max())


def highest_load(sections: Stages, is_tension: bool) -> plane.Forces:
    """Return the highest axial load of that sign, under an even strain."""
    return plane.tensile_capacity(sections.first) if is_tension else sections.capacity()


def centred_load(sections: Stages, even: plane.Forces) -> float:
    """Return the highest load at the centroid. It is less than the `even` one if the bars are not symmetric."""
    moment = complex(even.moment, even.across) * cmath.exp(1j * sections.first.meshing.angle)
    if abs(moment) <= _OFF_CENTRE * abs(even.load) * max(sections.first.column.section.sides):
        return even.load
    away = [sections.turned(cmath.phase(-moment) + turn) for turn in (0.0, -0.5, 0.5)]

    def carries(load: float) -> bool:
        """Whether the section can bend far enough to cancel that moment."""
        runs = (bend_through_stages(turned, [load], _LEAST_STRAIN, _GROWTH)[0] for turned in away)
        return all(isinstance(run, MomentCurvature) and run.moment.max() > 0 for run in runs)

    low = 0.0
    high = even.load
    for _ in range(_HALVINGS):
        middle = (low + high) / 2
        if carries(middle):
            low = middle
        else:
            high = middle
    return low
