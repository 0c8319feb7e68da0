"""The highest moment that a section carries at each axial load."""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any

import numpy as np

from ..basics.errors import OpenSeesError
from ..basics.units import SYSTEMS
from ..basics.values import Array, frozen_array
from ..columns.column import Column
from ..curves.curve import Curve
from ..drawing import axes
from ..models.lookup import ModelLike
from . import plane
from .bending import bend_under

if TYPE_CHECKING:
    from matplotlib.axes import Axes

_LOADS_IN_TENSION, _LOADS_IN_COMPRESSION = 6, 30


@dataclass(frozen=True, eq=False)
class Interaction:
    """`axial_load` rises from pure tension to pure compression. `moment` is the highest before any limit."""

    axial_load: Array = field(repr=False)
    moment: Array = field(repr=False)
    units: str
    notes: tuple[str, ...]

    def plot(self, ax: Axes | None = None, *, label: str | None = None) -> Axes:
        ax, units = axes.axes(ax), SYSTEMS[self.units]
        ax.plot(self.moment, self.axial_load, label=label)
        names = f"Moment ({units.force_name} {units.length_name})", f"Axial compression ({units.force_name})"
        return axes.finish(ax, *names, legend=bool(label))


def interaction(
    column: Column, model: ModelLike | Curve, *, angle: float = 0, material: str = "ElasticMultiLinear", **options: Any
) -> Interaction:
    """The peaks of `oc.moment_curvature` over all loads, with its arguments. No strength is reduced as by a code."""
    section = plane.plane_section(column, model, material, {"divisions": 40, **options}, angle)
    pulled, pushed = plane.tensile_capacity(section), plane.capacity(section)
    loads = np.linspace(0, pushed[0], _LOADS_IN_COMPRESSION + 1)[1:-1].tolist()
    if section._bars:
        loads = np.linspace(pulled[0], 0, _LOADS_IN_TENSION + 1)[1:].tolist() + loads
    points, notes = [pulled], section.core.curve.notes
    for load, run in zip(loads, bend_under(section, loads, least_strain=3e-4, growth=0.2), strict=True):
        if isinstance(run, OpenSeesError):
            notes += (f"The load {load:.5g} is left out: {run}",)
        else:
            points.append((load, float(run.moment.max())))
    if len(points) < len(loads) * 0.8:
        raise OpenSeesError(f"too many loads did not converge. {notes[-1]}")
    load, moment = np.array([*points, pushed]).T
    moment[np.abs(moment) < 1e-4 * np.abs(moment).max()] = 0.0
    return Interaction(frozen_array(load), frozen_array(moment), column.units, notes)
