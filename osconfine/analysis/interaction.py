"""The highest moment that a section carries at each axial load."""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any

import numpy as np

from ..basics.display import Result, View
from ..basics.errors import OpenSeesError
from ..basics.units import reading_unit
from ..basics.values import Array, frozen_array, in_full
from ..columns.column import Column
from ..curves.curve import Curve
from ..drawing import axes
from ..models import anomalies
from ..models.lookup import ModelLike
from ..structures.options import SectionOptions
from . import strip_section
from .bending import bend_through_stages, describe_skew
from .stages import Stages, stages

if TYPE_CHECKING:
    from matplotlib.axes import Axes

STRIPS = 40
_LOADS_IN_TENSION = 6
_LOADS_IN_COMPRESSION = 30


@dataclass(frozen=True, eq=False, repr=False)
class Interaction(Result):
    """The highest moment that a section carries at each axial load. Get one from `oc.interaction`.

    Attributes
    ----------
    axial_load : numpy.ndarray
        Positive in compression, from pure tension to pure compression, in the column's units.
    moment : numpy.ndarray
        The part about the neutral axis, taken through the gross centroid.
    units : str
    notes : tuple of str
    moment_y, moment_z : numpy.ndarray
        Both components, as in `oc.MomentCurvature`.
    """

    axial_load: Array = field(repr=False)
    moment: Array = field(repr=False)
    units: str
    notes: tuple[str, ...]
    moment_y: Array = field(default_factory=lambda: np.empty(0), repr=False)
    moment_z: Array = field(default_factory=lambda: np.empty(0), repr=False)

    def plot(self, ax: Axes | None = None, *, label: str | None = None) -> Axes:
        """Draw the axial load against the moment.

        Parameters
        ----------
        ax : matplotlib.axes.Axes, optional
            By default, a new figure.
        label : str, optional
            The curve's name in the legend.

        Returns
        -------
        matplotlib.axes.Axes
        """
        ax = axes.axes(ax)
        moment = reading_unit(self.units, "moment")
        force = reading_unit(self.units, "force")
        ax.plot(self.moment / moment.size, self.axial_load / force.size, label=label)
        names = f"Moment ({moment.name})", f"Axial compression ({force.name})"
        return axes.finish(ax, *names, legend=bool(label))

    def _view(self) -> View:
        force = reading_unit(self.units, "force")
        summary = (
            f"loads from {force.show(self.axial_load.min())} to {force.show(self.axial_load.max())}, "
            f"peak moment {reading_unit(self.units, 'moment').show(self.moment.max())}"
        )
        table = {"axial_load": self.axial_load, "moment": self.moment}
        if self.moment_z.size:
            table |= {"moment_y": self.moment_y, "moment_z": self.moment_z}
            summary += describe_skew(self.moment, self.moment_y, self.moment_z, self.units)
        return View(summary, table, self.units, self.notes)


def interaction(
    column: Column,
    model: ModelLike | Curve,
    *,
    angle: float = 0,
    material: str = "ElasticMultiLinear",
    until: str = "capacity",
    **options: Any,
) -> Interaction:
    """Find the peak of `oc.moment_curvature` under every axial load. No reduction factors are applied.

    Parameters
    ----------
    column, model, angle, material, until, **options
        As for `oc.moment_curvature`.

    Returns
    -------
    Interaction
    """
    settings = SectionOptions.parse({"material": material, "divisions": STRIPS, **options}, interaction)
    return diagram(stages(column, model, settings, angle, until))


def diagram(sections: Stages) -> Interaction:
    section = sections.first
    pulled = strip_section.tensile_capacity(section)
    pushed = sections.capacity()
    cosine, sine = section.meshing.up
    loads = np.linspace(0, pushed.load, _LOADS_IN_COMPRESSION + 1)[1:-1].tolist()
    if section.bars:
        loads = np.linspace(pulled.load, 0, _LOADS_IN_TENSION + 1)[1:].tolist() + loads
    points = [pulled]
    notes = (*sections.notes, *anomalies.clause_notes(sections.first.core.curve))
    past_rupture = 0
    for load, run in zip(loads, bend_through_stages(sections, loads, least_strain=3e-4, growth=0.2), strict=True):
        if isinstance(run, OpenSeesError):
            notes += (f"The load {in_full(load, 5)} is left out: {run}",)
            continue
        peak = run.moment.argmax()
        across = -run.moment_y[peak] * cosine - run.moment_z[peak] * sine
        points.append(strip_section.Forces(load, float(run.moment[peak]), float(across)))
        if run.rupture_curvature is not None and run.curvature[peak] > run.rupture_curvature:
            past_rupture += 1
    if len(points) < len(loads) * 0.8:
        raise OpenSeesError(f"too many loads did not converge. {notes[-1]}")
    if past_rupture:
        notes += (f"Under {past_rupture} of the {len(loads)} loads, the peak comes after the wrap's rupture.",)
    load, moment, across = np.array([*points, pushed]).T
    rounding = 1e-4 * np.abs(moment).max()
    moment[np.abs(moment) < rounding] = 0.0
    across[np.abs(across) < rounding] = 0.0
    moment_y, moment_z = map(frozen_array, strip_section.components(section, moment, across))
    notes += strip_section.note_on_skew(section, moment_y[moment.argmax()], moment_z[moment.argmax()])
    return Interaction(frozen_array(load), frozen_array(moment), section.column.units, notes, moment_y, moment_z)
