"""Moment-curvature of a column's section, up to its first real limit."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from typing import TYPE_CHECKING, Any

import numpy as np

from ..basics.errors import OpenSeesError
from ..basics.units import SYSTEMS
from ..basics.values import Array, choice, frozen_array, number
from ..columns.column import Column
from ..curves.curve import Curve
from ..drawing import axes
from ..materials.build import tie_confined
from ..models.lookup import ModelLike
from ..opensees import worker
from ..structures.limits import BAR_YIELD
from ..structures.section import FibreSection
from . import bilinear, plane, section_jobs
from .bilinear import Bilinear

if TYPE_CHECKING:
    from matplotlib.axes import Axes


@dataclass(frozen=True, eq=False)
class MomentCurvature:
    """`limit` is what ended it: "concrete", "wrap", "bar", or "axial" (the load leaves it no moment, or no balance).

    Moments are about the gross centroid, and `axial_strain` is there, positive in compression. `yield_curvature` is
    where a steel bar first yields in tension, or None.
    """

    curvature: Array = field(repr=False)
    moment: Array = field(repr=False)
    axial_strain: Array = field(repr=False)
    limit: str
    yield_curvature: float | None
    units: str
    notes: tuple[str, ...]
    _heights: tuple[float, float] = field(default=(0.0, 0.0), repr=False)  # of the top face and the lowest bar

    def bilinear(self, method: str = "equal-area") -> Bilinear:
        """An elastic line through first yield, and a level one at the moment that `method` gives.

        "equal-area" keeps the area under the curve. "priestley" takes the moment at a face strain of 0.004 or a bar
        strain of 0.015, and counts a face strain of 0.002 as first yield too.
        """
        (face, bar), end = self._heights, float(self.curvature[-1])
        first = min(self._reaching(face, 0.002) or end, self.yield_curvature or end)
        if choice("method", method, ("equal-area", "priestley")) == "priestley":
            nominal = min(self._reaching(face, 0.004) or end, self._reaching(bar, -0.015) or end)
            return bilinear.through_nominal(self.curvature, self.moment, first, nominal)
        return bilinear.equal_area(self.curvature, self.moment, (self.yield_curvature or first, first, first / 2))

    def plot(self, ax: Axes | None = None, *, label: str | None = None) -> Axes:
        units = SYSTEMS[self.units]
        ax = axes.line(ax, self.curvature, self.moment, label or f"limit: {self.limit}")
        ax.ticklabel_format(axis="x", scilimits=(-2, 3))
        return axes.finish(ax, f"Curvature (1/{units.length_name})", f"Moment ({units.force_name} {units.length_name})")

    def _reaching(self, y: float, strain: float) -> float | None:
        """The curvature at which the compressive strain at the height `y` first reaches `strain`."""
        used = np.maximum.accumulate((self.axial_strain + y * self.curvature) / strain)
        return float(np.interp(1, used, self.curvature)) if used[-1] >= 1 else None


def moment_curvature(
    column: Column,
    model: ModelLike | Curve,
    axial_load: float = 0,
    *,
    angle: float = 0,
    material: str = "ElasticMultiLinear",
    **options: Any,
) -> MomentCurvature:
    """Bend the section under a constant `axial_load`, positive in compression, until its first limit.

    At an `angle` of 0 degrees the top (+y) is compressed, at 90 the +z side and at 180 the bottom. The neutral axis
    is held square to that direction, and the moment is the one about it.

    With after="drop" it runs on past the wrap's rupture, as the column without its wrap, to the end of the tied core
    (`residual`, by default mander1988). Other `options` go to `oc.fibre_section`. It runs in a worker process, so the
    caller's OpenSees model is untouched.
    """
    load, dropping = number("axial_load", axial_load), options.get("after") == "drop"
    residual = (options.pop("after"), options.pop("residual", None))[1] if dropping else None
    section = plane.plane_section(column, model, material, options, angle)
    plane.check_load(section, load)
    result = _only(section, load)
    if not (dropping and result.limit == "wrap"):
        return result
    tied = tie_confined(section.core.curve, residual)
    bare = plane.plane_section(replace(column, wrap=None), tied, material, options, angle)
    return _dropped(result, _only(bare, load) if load < plane.capacity(bare)[0] else None, tied)


def _only(section: FibreSection, load: float) -> MomentCurvature:
    (result,) = bend_under(section, [load], least_strain=1e-4, growth=0.06)
    if isinstance(result, OpenSeesError):
        raise result
    return result


def _dropped(wrapped: MomentCurvature, bare: MomentCurvature | None, tied: Curve) -> MomentCurvature:
    """The whole wrap goes at once, so the section falls onto the curve that it would have had without it."""
    broken, name = float(wrapped.curvature[-1]), tied.origin.model
    if bare is None or bare.curvature[-1] <= broken * (1 + 1e-6):
        return replace(wrapped, notes=(*wrapped.notes, f"By {name} the tied core is spent when the wrap breaks."))
    on = np.append(broken * (1 + 1e-9), bare.curvature[bare.curvature > broken * (1 + 1e-6)])
    joined: dict[str, Any] = {
        key: frozen_array(np.append(getattr(wrapped, key), np.interp(on, bare.curvature, getattr(bare, key))))
        for key in ("curvature", "moment", "axial_strain")
    }
    note = f"The wrap breaks at a curvature of {broken:.4g}. From there on it is the bare column, by {name}."
    yielded = wrapped.yield_curvature or (bare.yield_curvature and max(bare.yield_curvature, broken))
    return replace(wrapped, **joined, limit=bare.limit, yield_curvature=yielded, notes=(*wrapped.notes, note))


def bend_under(
    section: FibreSection, loads: Sequence[float], least_strain: float, growth: float
) -> Iterator[MomentCurvature | OpenSeesError]:
    """A result for each load, or why there is none. The first steps add `least_strain` across the depth."""
    face, up = section.column.section._face, section._meshing.up
    common = {
        "commands": section.commands(1),
        "gauges": [(gauge.y, -gauge.strain) for gauge in plane.ultimate_gauges(section)],
        "least_step": least_strain / (2 * face.reach(*up)),
        "growth": growth,
    }
    runs = worker.run_each(section_jobs.bend, [{**common, "axial_load": load} for load in loads])
    yields = [gauge for gauge in section._gauges if gauge.name == BAR_YIELD]
    heights = face.reach(*up), min((gauge.y for gauge in yields), default=0.0)
    for load, run in zip(loads, runs, strict=True):
        try:
            rows, limit = _up_to_limit(section, load, np.array(run).reshape(-1, 3) * [1, 1, -1])
        except OpenSeesError as error:
            yield error
            continue
        curvature, moment, strain = map(frozen_array, rows.T)
        notes = section.core.curve.notes
        result = MomentCurvature(curvature, moment, strain, limit, None, section.column.units, notes, heights)
        reached = (result._reaching(gauge.y, gauge.strain) for gauge in yields)
        yield replace(result, yield_curvature=min((at for at in reached if at is not None), default=None))


def _up_to_limit(section: FibreSection, load: float, rows: Array) -> tuple[Array, str]:
    if len(rows) < 2:
        raise OpenSeesError(f"OpenSees found no equilibrium under axial_load = {load:g}, so near the capacity.")
    gauges = plane.ultimate_gauges(section)
    used = np.column_stack([(rows[:, 2] + gauge.y * rows[:, 0]) / gauge.strain for gauge in gauges])
    first = int(used[-1].argmax())
    (before, last), moments = used[-2:, first], rows[-2:, 1]
    if moments[1] <= min(moments[0], 0) and last < 1:
        name, share = "axial", max(moments[0], 0) / (moments[0] - moments[1] or 1)
    elif 1 <= last < before + 0.15:
        name, share = plane.LIMIT_NAMES[gauges[first].name], (1 - before) / (last - before)
    elif plane.capacity(section, rows[-1, 0])[0] < 1.02 * load:
        name, share = "axial", float(last < 1)
    else:
        raise OpenSeesError(f"the analysis stopped converging at a curvature of {rows[-1, 0]:.4g}, short of any limit.")
    rows[-1] = rows[-2] + share * (rows[-1] - rows[-2])
    rows[0, 0] = 0.0
    if abs(rows[0, 1]) < 1e-4 * np.abs(rows[:, 1]).max():  # only unequal bars give a moment at no curvature
        rows[0, 1] = 0.0
    return rows[: None if share else -1], name
