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
from ..structures.layout import Layout
from . import strip_section
from .bending import MomentCurvature, bend_through_stages
from .stages import Stages

_LEAST_STRAIN = 2e-4
_GROWTH = 0.1
_FIRST_ANGLES = 6
_MOST_REFINEMENTS = 12
_CLOSE = 0.015  # of the strength: the distance from a run, within which a straight line between two is good enough
_ON_THE_RAY = 1e-4  # of the peak moment
_OFF_CENTRE = 1e-3  # of the depth: a squash load that acts further from the centroid needs a moment
_HALVINGS = 9


class Reach(NamedTuple):
    """The least and the greatest moment in one direction, and the confined concrete's strain under the greatest."""

    least: float
    greatest: float
    strain: float


class _Run(NamedTuple):
    """The states at one angle. `spread` is the difference of strain between the section's two extreme fibres."""

    spread: Array
    moment: NDArray[np.complex128]
    strain: Array  # the greatest of the confined concrete

    def at(self, spread: Array) -> "_Run":
        """The states at other spreads. A run that has ended keeps its last state."""
        return _Run(spread, np.interp(spread, self.spread, self.moment), np.interp(spread, self.spread, self.strain))


class _Crossing(NamedTuple):
    """A moment on the ray. It lies `share` of the way from the run at one angle to that at the next."""

    moment: float
    angles: tuple[float, float]
    share: float
    distance: float  # from the nearer run
    strain: float


class Contour:
    """A section's strength in every direction, under one load.

    It keeps its runs, so that further directions cost less.
    """

    def __init__(self, sections: Stages, load: float) -> None:
        self.sections = sections
        self.load = load
        self.runs: dict[float, _Run] = {}
        self.failures: set[float] = set()

    def toward(self, direction: float) -> Reach:
        """Return the least and the greatest moment that the section carries toward `direction`, in radians.

        Both are 0 if it carries none.
        """
        if not (self.runs or self.failures):
            run = self._run(direction)
            if run and _is_on_the_ray(run, direction):  # the section is symmetric about that direction
                along = (run.moment * cmath.exp(-1j * direction)).real
                strain = float(run.strain[along.argmax()])
                return Reach(max(float(along.min()), 0.0), max(float(along.max()), 0.0), strain)
        self._go_round(direction)
        for _ in range(_MOST_REFINEMENTS):
            crossings = self._crossings(direction)
            if not crossings:
                return Reach(0.0, 0.0, 0.0)
            best = max(crossings)
            if best.distance <= _CLOSE * best.moment:
                break
            start, end = best.angles
            if not self._run(start + min(max(best.share, 0.15), 0.85) * (end - start)):
                break
        return Reach(min(crossings).moment, best.moment, best.strain)

    def _go_round(self, first: float) -> None:
        """Make the first runs, all round the section."""
        if len(self.runs) + len(self.failures) >= _FIRST_ANGLES:
            return
        for step in range(_FIRST_ANGLES):
            self._run(first + step * math.tau / _FIRST_ANGLES)

    def _run(self, angle: float) -> _Run | None:
        """Return the run at this angle, or None if there is no equilibrium."""
        angle %= math.tau
        if angle not in self.runs and angle not in self.failures:
            turned = self.sections.turned(angle)
            (result,) = bend_through_stages(turned, [self.load], _LEAST_STRAIN, _GROWTH)
            if isinstance(result, OpenSeesError):
                self.failures.add(angle)
            else:
                depth = 2 * turned.first.column.section.outline.reach(*turned.first.meshing.up)
                moment = result.moment_z - 1j * result.moment_y
                self.runs[angle] = _Run(depth * result.curvature, moment, _confined_strain(turned, result))
        return self.runs.get(angle)

    def _crossings(self, direction: float) -> list[_Crossing]:
        """Return the least and the greatest moment on the ray, in each strip that it passes."""
        found = []
        angles = sorted(self.runs)
        for start, end in zip(angles, [*angles[1:], *angles[:1]], strict=True):
            spread = np.union1d(self.runs[start].spread, self.runs[end].spread)
            one = self.runs[start].at(spread)
            other = self.runs[end].at(spread)
            # Turned so that the ray is the positive real axis.
            first = one.moment * cmath.exp(-1j * direction)
            second = other.moment * cmath.exp(-1j * direction)
            size = max(np.abs(first).max(), np.abs(second).max())
            first.imag[np.abs(first.imag) < _ON_THE_RAY * size] = 0.0
            crosses = (first.imag * second.imag <= 0) & (first.imag != second.imag)
            first = first[crosses]
            second = second[crosses]
            share = first.imag / (first.imag - second.imag)
            moment = (first + share * (second - first)).real
            distance = np.minimum(share, 1 - share) * np.abs(second - first)
            strain = (1 - share) * one.strain[crosses] + share * other.strain[crosses]
            if moment.size and moment.max() > 0:
                between = (start, end if end > start else end + math.tau)
                for index in (moment.argmin(), moment.argmax()):
                    size = max(float(moment[index]), 0.0)
                    found.append(_Crossing(size, between, share[index], distance[index], float(strain[index])))
        return found


def _confined_strain(sections: Stages, run: MomentCurvature) -> Array:
    """Return the greatest compressive strain in each state: of the wrapped face, or else of the core."""
    up = sections.first.meshing.up
    height = np.full(len(run.curvature), sections.first.confined.reach(*up))
    if sections.bare and run.rupture_curvature is not None:
        height[run.curvature > run.rupture_curvature] = sections.bare.confined.reach(*up)
    return np.maximum(run.axial_strain + height * run.curvature, 0.0)


def _is_on_the_ray(run: _Run, direction: float) -> bool:
    off_the_ray = (run.moment * cmath.exp(-1j * direction)).imag
    return bool(np.abs(off_the_ray).max() <= _ON_THE_RAY * np.abs(run.moment).max())


def highest_load(sections: Stages, is_tension: bool) -> strip_section.Forces:
    """Return the highest axial load of that sign, under an even strain."""
    return strip_section.tensile_capacity(sections.first) if is_tension else sections.capacity()


def load_at_centroid(sections: Stages, is_tension: bool) -> tuple[float, float]:
    """Return the highest load at the centroid, and the confined concrete's strain under it.

    It is less than the load under an even strain if the bars are not symmetric.
    """
    even = highest_load(sections, is_tension)
    strain = 0.0 if is_tension else strip_section.squash_strain(sections.strongest())
    moment = complex(even.moment, even.across) * cmath.exp(1j * sections.first.meshing.angle)
    if abs(moment) <= _OFF_CENTRE * abs(even.load) * max(sections.first.column.section.sides):
        return even.load, strain
    away = [sections.turned(cmath.phase(-moment) + turn) for turn in (0.0, -0.5, 0.5)]

    def strain_under(load: float) -> float | None:
        """The strain once the section has bent far enough to cancel that moment, or None if it cannot."""
        strains = []
        for turned in away:
            (run,) = bend_through_stages(turned, [load], _LEAST_STRAIN, _GROWTH)
            if isinstance(run, OpenSeesError) or run.moment.max() <= 0:
                return None
            strains.append(float(_confined_strain(turned, run)[np.argmax(run.moment > 0)]))
        return max(strains)

    low = 0.0
    high = even.load
    for _ in range(_HALVINGS):
        middle = (low + high) / 2
        found = strain_under(middle)
        if found is None:
            high = middle
        else:
            low = middle
            strain = found
    if is_tension:  # the halvings stop a little short, and statics may know better
        low = min(low, -_bound_of_statics(sections.first))
    return low, strain


def _bound_of_statics(section: Layout) -> float:
    """Return the highest tension at the centroid that the bars alone carry, with none above its yield force."""
    from scipy.optimize import linprog

    if any(bars.law.hardening is None for bars in section.bars):  # FRP does not yield
        return 0.0
    y, z, force = np.array([(y, z, area * bars.law.strength) for bars in section.bars for y, z, area in bars.fibres]).T
    # The unknowns are each bar's share of its yield force.
    best = linprog(-force, A_eq=[force * y, force * z], b_eq=[0, 0], bounds=(-1, 1))
    return -float(best.fun)
