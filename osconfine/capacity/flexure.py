"""A section's strength and yield point, by strain compatibility. It needs no OpenSees, so a monitor can use it."""

import math
from typing import NamedTuple

import numpy as np

from ..basics.errors import InputError
from ..basics.units import SYSTEMS
from ..basics.values import Array
from ..columns.column import Column
from ..columns.fibres import Meshing
from ..curves.curve import Curve
from ..materials.bars import MONOTONIC, BarLaw
from .inputs import Flexure

_STRIPS = 40
_FACE_STRAINS = np.geomspace(2e-4, 0.06, 48)
_AXIS_DEPTHS = np.array([0.002, 0.1, 0.4, 0.8, 1.2, 1.6, 2.0, 2.4, 3.0, 4.0, 7.0, 20.0, 200.0])  # over half the depth
_BISECTIONS = 8
_LEAST_MOMENT = 0.5  # of the peak: a section that has lost more than this is taken as crushed
# Priestley, Calvi and Kowalsky (2007): the strains at first yield, and at the nominal moment.
_YIELD_FACE_STRAIN = 0.002
_NOMINAL_FACE_STRAIN = 0.004
_NOMINAL_BAR_STRAIN = 0.015
_PEAK_BAR_STRAIN = 0.03  # chosen so that the strength is that of a pushover to the drift capacity


class OverloadedError(InputError):
    """The section carries no moment under its axial load."""


class _Region(NamedTuple):
    """Fibres with one law, in N and mm. `below_face` is their distance from the compressed face."""

    below_face: Array
    area: Array
    strain: Array
    stress: Array


class _States(NamedTuple):
    """The section in equilibrium, at rising strains of the compressed face."""

    face_strain: Array
    curvature: Array
    moment: Array

    def strain_at(self, below_face: float) -> Array:
        return self.face_strain - self.curvature * below_face

    def until(self, used: Array) -> "_States":
        """The states up to where `used`, the share of a limit, reaches 1."""
        used = np.maximum.accumulate(used)
        if used[-1] < 1:
            return self
        if used[0] >= 1:  # the section is taken as elastic below its first state
            return _States(*(values[:1] / used[0] for values in self))
        return _States(*(np.append(values[used < 1], np.interp(1, used, values)) for values in self))


def analyse(column: Column, core: Curve, cover: Curve | None, laws: list[BarLaw], load: float, angle: float) -> Flexure:
    """Bend the section under `load` toward `angle`, in degrees. It, the bars' `laws` and the result are in N-mm."""
    column = column.to("N-mm")
    meshing = Meshing(_STRIPS, graded=False, deduct_bars=True, loss=0.0, angle=math.radians(angle))
    top = column.section.outline.reach(*meshing.up)
    core_fibres, cover_fibres = meshing.concrete(column, has_cover=cover is not None, strips=True)
    concrete = [_concrete(core_fibres, core, top)]
    if cover:
        concrete.append(_concrete(cover_fibres, cover, top))
    bars = _bars(column, laws, meshing, top)
    states = _equilibrium([*concrete, *bars], load, top)

    stretch = -states.strain_at(max(group.below_face.max() for group in bars))
    yielded = np.max([-states.strain_at(group.below_face.max()) / _yield_strain(group) for group in bars], axis=0)
    first_yield = states.until(np.maximum(yielded, states.face_strain / _YIELD_FACE_STRAIN))
    nominal = states.until(np.maximum(stretch / _NOMINAL_BAR_STRAIN, states.face_strain / _NOMINAL_FACE_STRAIN))

    core_edge = top - meshing.core_outline(column, cover is not None).reach(*meshing.up)
    crushed = states.strain_at(core_edge) / core.ultimate_strain
    if cover and cover.failure == "wrap":
        crushed = np.maximum(crushed, states.face_strain / cover.ultimate_strain)
    lost = 1 - states.moment / np.maximum.accumulate(states.moment.clip(1e-9))
    crushed = np.maximum(crushed, np.where(states.face_strain > _YIELD_FACE_STRAIN, lost / (1 - _LEAST_MOMENT), 0.0))
    usable = states.until(np.maximum(crushed, stretch / _PEAK_BAR_STRAIN))
    if min(first_yield.moment[-1], usable.moment.max()) <= 0:
        raise _overloaded()
    nominal_moment = float(nominal.moment.max())
    return Flexure(
        peak_moment=float(usable.moment.max()),
        nominal_moment=nominal_moment,
        yield_curvature=float(first_yield.curvature[-1] * nominal_moment / first_yield.moment[-1]),
        neutral_axis=min(float(nominal.face_strain[-1] / nominal.curvature[-1]), 2 * top),
        crushing_curvature=float(states.until(crushed).curvature[-1]),
        modulus=core.modulus * SYSTEMS[core.units].stress,
    )


def _concrete(fibres: Array, curve: Curve, top: float) -> _Region:
    """Return a region of concrete.

    It carries no tension, and holds its last stress, so that a limit can be found between two states.
    """
    table = curve.table(2e-4)
    return _Region(top - fibres[:, 0], fibres[:, 2], table.strain, table.stress * SYSTEMS[curve.units].stress)


def _bars(column: Column, laws: list[BarLaw], meshing: Meshing, top: float) -> list[_Region]:
    regions = []
    for bars, law, places in zip(column.bar_groups, laws, column.bar_places, strict=True):
        strain, stress = law.backbone(MONOTONIC)
        both_strains = np.concatenate([-strain[:0:-1], strain])
        both_stresses = np.concatenate([-stress[:0:-1], stress])
        below_face = top - meshing.turn(places)[:, 0]
        regions.append(_Region(below_face, np.full(bars.count, bars.bar_area), both_strains, both_stresses))
    return regions


def _yield_strain(bars: _Region) -> float:
    return float(bars.strain[bars.strain > 0][0])


def _equilibrium(regions: list[_Region], load: float, top: float) -> _States:
    """Find the neutral axis at every face strain at once.

    Concrete that softens gives a second, deeper root. The section never gets there, so it is not taken.
    """

    def resultants(depth: Array) -> tuple[Array, Array]:
        force = np.zeros_like(depth)
        moment = np.zeros_like(depth)
        for region in regions:
            strain = _FACE_STRAINS[:, None] * (1 - region.below_face / depth[..., None])
            stress = np.interp(strain, region.strain, region.stress)
            force += stress @ region.area
            moment += stress @ (region.area * (top - region.below_face))
        return force, moment

    trials = np.outer(_AXIS_DEPTHS * top, np.ones(len(_FACE_STRAINS)))
    carries = resultants(trials)[0] >= load
    first = carries.argmax(axis=0)
    balanced = first > 0
    if balanced.sum() < 2:
        raise _overloaded()
    shallow = _AXIS_DEPTHS[np.maximum(first - 1, 0)] * top
    deep = _AXIS_DEPTHS[np.maximum(first, 1)] * top
    for _ in range(_BISECTIONS):
        depth = np.sqrt(shallow * deep)
        is_too_shallow = resultants(depth)[0] < load
        shallow = np.where(is_too_shallow, depth, shallow)
        deep = np.where(is_too_shallow, deep, depth)
    (low, high), (low_moment, high_moment) = resultants(np.array([shallow, deep]))
    share = (load - low) / np.maximum(high - low, 1e-9)
    curvature = _FACE_STRAINS / (shallow + share * (deep - shallow))
    moment = low_moment + share * (high_moment - low_moment)
    return _States(_FACE_STRAINS[balanced], curvature[balanced], moment[balanced])


def _overloaded() -> OverloadedError:
    return OverloadedError(
        "axial_load is at or beyond what the section carries, so it has no lateral capacity to assess.", "axial_load"
    )
