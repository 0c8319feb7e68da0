"""Axial load against shortening of a column's section, up to its first real limit."""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any

import numpy as np

from ..basics.errors import OpenSeesError
from ..basics.units import SYSTEMS
from ..basics.values import Array, frozen_array, positive
from ..columns.column import Column
from ..curves.curve import Curve
from ..drawing import axes
from ..materials.fit import subdivide
from ..models.lookup import ModelLike
from ..opensees import worker
from . import plane, section_jobs

if TYPE_CHECKING:
    from matplotlib.axes import Axes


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


def axial_response(
    column: Column,
    model: ModelLike | Curve,
    height: float | None = None,
    *,
    material: str = "ElasticMultiLinear",
    **options: Any,
) -> AxialResponse:
    """Squash the section evenly, in a worker process. `height` turns the strain into a shortening."""
    length = None if height is None else positive("height", height)
    section = plane.plane_section(column, model, material, options)
    limit = next(gauge for gauge in plane.ultimate_gauges(section) if gauge.strain > 0)
    corners = [part.backbone.strain for part in (section.core, section.cover) if part]
    corners += [bars.law.backbone(bars.steel)[0] for bars in section._bars]
    strain = subdivide(np.unique(np.minimum(np.concatenate(corners), limit.strain)), 4)
    loads = worker.run(section_jobs.squash, commands=section.commands(1), strains=strain.tolist())
    if len(loads) < len(strain):
        raise OpenSeesError(f"the analysis stopped at a strain of {strain[len(loads)]:.4g}, short of any limit.")
    shortening = None if length is None else frozen_array(strain * length)
    name, notes = plane.LIMIT_NAMES[limit.name], section.core.curve.notes
    return AxialResponse(frozen_array(strain), frozen_array(loads), shortening, name, column.units, notes)
