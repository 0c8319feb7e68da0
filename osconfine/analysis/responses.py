"""Moment-curvature and axial load-deformation of a column's section, up to its first real limit."""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np

from .._values import Array, frozen_array, number, positive
from ..column import Column
from ..curve import Curve
from ..errors import InputError, OpenSeesError
from ..materials.fit import subdivide
from ..mechanics import geometry, mesh
from ..models.registry import ModelLike
from ..structures.section import FibreSection, fibre_section
from ..units import SYSTEMS
from . import child, section_jobs

if TYPE_CHECKING:
    from matplotlib.axes import Axes


@dataclass(frozen=True, eq=False)
class MomentCurvature:
    """`limit` is what ended it: "concrete", "wrap", "bar", or "axial" (the load leaves it no moment, or no balance).

    `axial_strain` is at the centre, positive in compression. `yield_curvature` is where a steel bar first yields
    in tension, or None.
    """

    curvature: Array = field(repr=False)
    moment: Array = field(repr=False)
    axial_strain: Array = field(repr=False)
    limit: str
    yield_curvature: float | None
    units: str
    notes: tuple[str, ...]

    def plot(self, ax: Axes | None = None, *, label: str | None = None) -> Axes:
        from ..plots import plot_moment_curvature

        return plot_moment_curvature(self, ax, label)


@dataclass(frozen=True, eq=False)
class AxialResponse:
    """Positive in compression. `shortening` is None with no height. `limit` is "concrete", "wrap" or "bar"."""

    strain: Array = field(repr=False)
    load: Array = field(repr=False)
    shortening: Array | None = field(repr=False)
    limit: str
    units: str
    notes: tuple[str, ...]

    def plot(self, ax: Axes | None = None, *, label: str | None = None) -> Axes:
        from ..plots import plot_axial_response

        return plot_axial_response(self, ax, label)


class _Limit(NamedTuple):
    name: str
    y: float
    strain: float  # positive in compression


def _section(column: Column, model: ModelLike | Curve, material: str, options: dict[str, Any]) -> FibreSection:
    """Materials hold past their ends, so that the last step converges and the limit can be found inside it."""
    for name in ("after", "ndm", "residual"):
        if name in options:
            raise InputError(f"{name} does not apply: this analysis is plane, and stops at the first limit.", name)
    return fibre_section(
        column, model, material, ndm=2, after="hold", **{"divisions": 80, "steel": "Steel01", **options}
    )


def _limits(section: FibreSection) -> list[_Limit]:
    """At the true edges, not at fibre centres. A cover that spalls is no limit."""
    column, core = section.column, section.core.curve
    face = geometry.sides(column.section)[1] / 2
    edge = face - geometry.core_inset(column) if section.cover else face
    limits = [_Limit("wrap" if core.failure == "wrap" else "concrete", edge, core.ultimate_strain)]
    if section.cover and section.cover.curve.failure == "wrap":
        limits.append(_Limit("wrap", face, section.cover.curve.ultimate_strain))
    if section._bars:
        heights = mesh.bar_fibres(section.column)[:, 0]
        limits += [
            _Limit("bar", heights.max(), section._bars.limit),
            _Limit("bar", heights.min(), -section._bars.limit),
        ]
    return limits


def _capacity(section: FibreSection, limits: list[_Limit], curvature: float) -> float:
    """The highest axial load at this curvature that passes no limit, from the backbones."""
    highest = min(limit.strain - limit.y * curvature for limit in limits if limit.strain > 0)
    core, cover, bars = section._fibres
    centre = highest - np.geomspace(1e-7, 0.2, 1500)[:, None]
    load = np.zeros(len(centre))
    for material, fibres in ((section.core, core), (section.cover, cover)):
        if material:
            strain = centre + fibres[:, 0] * curvature
            load += np.interp(strain, material.backbone.strain, material.backbone.stress, right=0) @ fibres[:, 2]
    if section._bars:
        load += section._bars.stress(centre + bars[:, 0] * curvature) @ bars[:, 2]
    return float(load.max())


def _check_load(section: FibreSection, limits: list[_Limit], load: float) -> None:
    bars, force = section._bars, SYSTEMS[section.column.units].force_name
    pull = float(bars.stress(np.array(bars.limit))) * geometry.bar_area(section.column) if bars else 0.0
    push = _capacity(section, limits, 0.0)
    if not bars and load <= 0:
        raise InputError("a section with no bars carries a moment only under a compressive axial_load.", "axial_load")
    if not -pull < load < push:
        raise InputError(
            f"axial_load = {load:g} {force} is beyond what the section carries: {-pull:.5g} to {push:.5g} {force}, "
            "positive in compression.",
            "axial_load",
        )


def moment_curvature(
    column: Column,
    model: ModelLike | Curve,
    axial_load: float = 0,
    *,
    material: str = "ElasticMultiLinear",
    **options: Any,
) -> MomentCurvature:
    """Bend the section in the plane of its depth under a constant `axial_load`, positive in compression.

    It runs in a child process, so the caller's OpenSees model is untouched. `options` go to `oc.fibre_section`.
    """
    load = number("axial_load", axial_load)
    section = _section(column, model, material, options)
    limits = _limits(section)
    _check_load(section, limits, load)
    least_step = 1e-4 / geometry.sides(column.section)[1]
    gauges = [(limit.y, -limit.strain) for limit in limits]
    rows = child.run(
        section_jobs.bend, commands=section.commands(1), axial_load=load, gauges=gauges, least_step=least_step
    )
    rows = np.array(rows).reshape(-1, 3) * [1, 1, -1]
    used = np.column_stack([(rows[:, 2] + limit.y * rows[:, 0]) / limit.strain for limit in limits])
    if len(rows) < 2:
        raise OpenSeesError(
            f"OpenSees found no equilibrium under axial_load = {load:g}, so near the section's capacity."
        )

    first = int(used[-1].argmax())
    before, last = used[-2:, first]
    if rows[-1, 1] <= 0 and last < 1:
        name = "axial"
        rows[-1] = rows[-2] + (rows[-1] - rows[-2]) * rows[-2, 1] / (rows[-2, 1] - rows[-1, 1])
    elif 1 <= last < before + 0.1:
        name = limits[first].name
        rows[-1] = rows[-2] + (rows[-1] - rows[-2]) * (1 - before) / (last - before)
    elif _capacity(section, limits, rows[-1, 0]) < 1.02 * load:
        name, rows = "axial", rows[: -1 if last >= 1 else None]
    else:
        raise OpenSeesError(f"the analysis stopped converging at a curvature of {rows[-1, 0]:.4g}, short of any limit.")
    rows[0, :2] = 0.0
    curvature, moment, axial_strain = map(frozen_array, rows.T)
    yielded = _yield_curvature(section, curvature, axial_strain)
    return MomentCurvature(curvature, moment, axial_strain, name, yielded, column.units, section.core.curve.notes)


def _yield_curvature(section: FibreSection, curvature: Array, axial_strain: Array) -> float | None:
    bars = section._bars
    if bars is None or bars.hardening is None:
        return None
    stretch = np.maximum.accumulate(-(axial_strain + mesh.bar_fibres(section.column)[:, 0].min() * curvature))
    yield_strain = bars.strength / bars.modulus
    return float(np.interp(yield_strain, stretch, curvature)) if stretch[-1] >= yield_strain else None


def axial_response(
    column: Column,
    model: ModelLike | Curve,
    height: float | None = None,
    *,
    material: str = "ElasticMultiLinear",
    **options: Any,
) -> AxialResponse:
    """Squash the section evenly, in a child process. `height` turns the strain into a shortening."""
    length = None if height is None else positive("height", height)
    section = _section(column, model, material, options)
    limit = min((limit for limit in _limits(section) if limit.strain > 0), key=lambda limit: limit.strain)
    corners = [part.backbone.strain for part in (section.core, section.cover) if part]
    if section._bars:
        corners.append(np.array([section._bars.strength / section._bars.modulus]))
    strain = subdivide(np.unique(np.minimum(np.concatenate(corners), limit.strain)), 4)
    loads = child.run(section_jobs.squash, commands=section.commands(1), strains=strain.tolist())
    if len(loads) < len(strain):
        raise OpenSeesError(f"the analysis stopped at a strain of {strain[len(loads)]:.4g}, short of any limit.")
    shortening = None if length is None else frozen_array(strain * length)
    return AxialResponse(
        frozen_array(strain), frozen_array(loads), shortening, limit.name, column.units, section.core.curve.notes
    )
