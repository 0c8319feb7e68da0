"""Moment-curvature and axial load-deformation of a column's section, up to its first real limit."""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any

import numpy as np

from ..basics.errors import InputError, OpenSeesError
from ..basics.units import SYSTEMS
from ..basics.values import Array, frozen_array, number, positive
from ..columns.column import Column
from ..curves.curve import Curve
from ..drawing import axes
from ..materials.fit import subdivide
from ..models.lookup import ModelLike
from ..opensees import worker
from ..structures.limits import Gauge
from ..structures.section import FibreSection, fibre_section
from . import section_jobs

if TYPE_CHECKING:
    from matplotlib.axes import Axes


_NAMES = {"core crushing": "concrete", "wrap rupture": "wrap", "bar rupture": "bar"}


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
        units = SYSTEMS[self.units]
        ax = axes.line(ax, self.curvature, self.moment, label or f"limit: {self.limit}")
        ax.ticklabel_format(axis="x", scilimits=(-2, 3))
        return axes.finish(ax, f"Curvature (1/{units.length_name})", f"Moment ({units.force_name} {units.length_name})")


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
        ax = axes.line(ax, self.strain, self.load, label or f"limit: {self.limit}")
        return axes.finish(ax, "Compressive strain", f"Axial load ({SYSTEMS[self.units].force_name})")


def _section(column: Column, model: ModelLike | Curve, material: str, options: dict[str, Any]) -> FibreSection:
    """Materials hold past their ends, so that the last step converges and the limit can be found inside it."""
    for name in ("after", "ndm", "residual"):
        if name in options:
            raise InputError(f"{name} does not apply: this analysis is plane, and stops at the first limit.", name)
    return fibre_section(
        column, model, material, ndm=2, after="hold", **{"divisions": 80, "steel": "Steel01", **options}
    )


def _check_load(section: FibreSection, limits: list[Gauge], load: float) -> None:
    bars, force = section._bars, SYSTEMS[section.column.units].force_name
    pull = float(bars.stress(np.array(bars.limit))) * section.column._bar_area if bars else 0.0
    push = section._capacity(0.0)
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
    limits = section._ultimate_gauges
    _check_load(section, limits, load)
    least_step = 1e-4 / column.section._sides[1]
    gauges = [(limit.y, -limit.strain) for limit in limits]
    rows = worker.run(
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
        name = _NAMES[limits[first].name]
        rows[-1] = rows[-2] + (rows[-1] - rows[-2]) * (1 - before) / (last - before)
    elif section._capacity(rows[-1, 0]) < 1.02 * load:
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
    stretch = np.maximum.accumulate(-(axial_strain + section.column._bar_fibres[:, 0].min() * curvature))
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
    limit = min((limit for limit in section._ultimate_gauges if limit.strain > 0), key=lambda limit: limit.strain)
    corners = [part.backbone.strain for part in (section.core, section.cover) if part]
    if section._bars:
        corners.append(np.array([section._bars.strength / section._bars.modulus]))
    strain = subdivide(np.unique(np.minimum(np.concatenate(corners), limit.strain)), 4)
    loads = worker.run(section_jobs.squash, commands=section.commands(1), strains=strain.tolist())
    if len(loads) < len(strain):
        raise OpenSeesError(f"the analysis stopped at a strain of {strain[len(loads)]:.4g}, short of any limit.")
    shortening = None if length is None else frozen_array(strain * length)
    return AxialResponse(
        frozen_array(strain),
        frozen_array(loads),
        shortening,
        _NAMES[limit.name],
        column.units,
        section.core.curve.notes,
    )
