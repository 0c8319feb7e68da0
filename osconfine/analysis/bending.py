"""Moment-curvature of a column's section, to the end of its capacity."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from typing import TYPE_CHECKING, Any

import numpy as np

from ..basics.display import Result, View
from ..basics.errors import OpenSeesError
from ..basics.units import reading_unit
from ..basics.values import Array, choice, frozen_array, in_full, number
from ..columns.column import Column
from ..columns.plausibility import warn_of_small_load
from ..curves.curve import Curve
from ..drawing import axes
from ..models import anomalies
from ..models.lookup import ModelLike
from ..opensees import worker
from ..structures.layout import Layout
from ..structures.limits import BAR_YIELD, LAP_SLIP, WRAP_RUPTURE, FibreLimit
from ..structures.options import SectionOptions
from . import bilinear, bracketing, section_jobs, strip_section
from .bilinear import Bilinear
from .stages import Stages, stages

if TYPE_CHECKING:
    from matplotlib.axes import Axes

# Our own choices, from trials on random sections, for telling which limit ended a run.
_LARGEST_LAST_STEP = 0.15  # of a limit: a regular step adds at most 0.07, so a larger one is a collapse
_NEAR_CAPACITY = 1.02  # times the load: a section that carries no more than this has lost its axial strength
_ROUNDING = 1e-4  # of the peak moment
_SLIGHT_COMPONENT = 0.02  # of the peak moment


@dataclass(frozen=True, eq=False, repr=False)
class MomentCurvature(Result):
    """A section's moment against its curvature. Get one from `oc.moment_curvature`.

    Attributes
    ----------
    curvature, moment : numpy.ndarray
        In the column's units. The moment is the part about the neutral axis, taken through the gross centroid.
    axial_strain : numpy.ndarray
        At the gross centroid, positive in compression.
    limit : {"concrete", "wrap", "bar", "axial"}
        What ended the analysis. "axial" means that the load leaves the section no moment, or no equilibrium.
    yield_curvature : float or None
        Where a steel bar first yields in tension. Bars whose lap lets go first never yield.
    units : str
    notes : tuple of str
    rupture_curvature : float or None
        Where the wrap ruptures.
    moment_y, moment_z : numpy.ndarray
        Both components, about the section's local axes and with OpenSees' signs. A positive `moment_z` compresses the
        top, and a positive `moment_y` stretches the +z side.
    """

    curvature: Array = field(repr=False)
    moment: Array = field(repr=False)
    axial_strain: Array = field(repr=False)
    limit: str
    yield_curvature: float | None
    units: str
    notes: tuple[str, ...]
    _heights: tuple[float, float] = field(default=(0.0, 0.0), repr=False)  # of the top face and the lowest bar
    rupture_curvature: float | None = None
    moment_y: Array = field(default_factory=lambda: np.empty(0), repr=False)
    moment_z: Array = field(default_factory=lambda: np.empty(0), repr=False)
    _slip_curvature: float | None = field(default=None, repr=False)  # where a lap first lets go

    def bilinear(self, method: str = "equal-area") -> Bilinear:
        """Idealise the curve as an elastic line through first yield, and then a level line.

        A lap that lets go counts as a yield here.

        Parameters
        ----------
        method : {"equal-area", "priestley"}
            "equal-area" keeps the area under the curve. "priestley" takes the moment at a face strain of 0.004 or a bar
            strain of 0.015, and counts a face strain of 0.002 as first yield too.

        Returns
        -------
        named tuple
            The `moment` and `curvature` at the knee, the `stiffness`, and the curvature `ductility`.
        """
        face, bar = self._heights
        end = float(self.curvature[-1])
        of_bars = min((at for at in (self.yield_curvature, self._slip_curvature) if at), default=None)
        first = min(_curvature_at(self, face, 0.002) or end, of_bars or end)
        if choice("method", method, ("equal-area", "priestley")) == "priestley":
            nominal = min(_curvature_at(self, face, 0.004) or end, _curvature_at(self, bar, -0.015) or end)
            return bilinear.through_nominal(self.curvature, self.moment, first, nominal)
        return bilinear.equal_area(self.curvature, self.moment, (of_bars or first, first, first / 2))

    def plot(self, ax: Axes | None = None, *, label: str | None = None) -> Axes:
        """Draw the moment against the curvature.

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
        across = reading_unit(self.units, "curvature")
        up = reading_unit(self.units, "moment")
        ax = axes.line(ax, self.curvature / across.size, self.moment / up.size, label or f"limit: {self.limit}")
        if self.rupture_curvature is not None and self.limit != "wrap":
            moment = float(np.interp(self.rupture_curvature, self.curvature, self.moment))
            axes.mark(ax, self.rupture_curvature / across.size, moment / up.size, "^", WRAP_RUPTURE)
        return axes.finish(ax, f"Curvature ({across.name})", f"Moment ({up.name})")

    def _view(self) -> View:
        summary = (
            f"peak {reading_unit(self.units, 'moment').show(self.moment.max())}, "
            f"ends at {reading_unit(self.units, 'curvature').show(self.curvature[-1])}, limit: {self.limit}"
        )
        table = {"curvature": self.curvature, "moment": self.moment, "axial_strain": self.axial_strain}
        if self.moment_z.size:
            table |= {"moment_y": self.moment_y, "moment_z": self.moment_z}
            summary += describe_skew(self.moment, self.moment_y, self.moment_z, self.units)
        return View(summary, table, self.units, self.notes)


def describe_skew(moment: Array, moment_y: Array, moment_z: Array, units: str) -> str:
    """Return the end of a summary, which gives both components where the peak has both."""
    peak = moment.argmax()
    if min(abs(moment_y[peak]), abs(moment_z[peak])) <= _SLIGHT_COMPONENT * moment[peak]:
        return ""
    unit = reading_unit(units, "moment")
    parts = f"moment_y {unit.show(moment_y[peak])}, moment_z {unit.show(moment_z[peak])}"
    return f"; the peak is about the neutral axis, and its components are {parts}"


def _curvature_at(result: MomentCurvature, y: float, strain: float) -> float | None:
    """The curvature at which the compressive strain at the height `y` first reaches `strain`."""
    used = np.maximum.accumulate((result.axial_strain + y * result.curvature) / strain)
    return float(np.interp(1, used, result.curvature)) if used[-1] >= 1 else None


def moment_curvature(
    column: Column,
    model: ModelLike | Curve,
    axial_load: float = 0,
    *,
    angle: float = 0,
    material: str = "ElasticMultiLinear",
    until: str = "capacity",
    **options: Any,
) -> MomentCurvature:
    """Bend a section under a constant axial load, to the end of its capacity.

    It runs in a worker process, so your own OpenSees model is untouched.

    Parameters
    ----------
    column : Column
    model : str, Model, Calibration, path or Curve
        A curve is the core's.
    axial_load : float
        Positive in compression, in the column's units.
    angle : float
        In degrees: 0 compresses the top (+y), 90 the +z side and 180 the bottom. The neutral axis is kept perpendicular
        to that direction, and the moment is the one about it. At a skew angle the moment points another way, so this
        is not the strength in that direction, which `oc.utilisation` gives.
    material : str
        The concrete's OpenSees material.
    until : {"capacity", "limit"}
        Where the tied core outlasts the wrap, the analysis runs on past the rupture as the bare column. "limit" ends it
        at the rupture.
    **options
        Those of `oc.fibre_section`. With ``after="drop"``, `residual` is the tied core's curve after the rupture.

    Returns
    -------
    MomentCurvature

    Examples
    --------
    >>> import osconfine as oc
    >>> column = oc.Column(
    ...     section=oc.Circle(diameter=400, cover=30),
    ...     concrete=oc.Concrete(strength=30),
    ...     ties=oc.Ties(kind="hoop", diameter=8, spacing=100, strength=400),
    ...     bars=oc.Bars(count=8, diameter=20, strength=420),
    ... )
    >>> result = oc.moment_curvature(column, "mander1988", axial_load=500e3)
    >>> result.limit, round(result.moment.max() / 1e6, -1).item()  # kN m
    ('concrete', 200.0)
    """
    load = number("axial_load", axial_load)
    settings = SectionOptions.parse({"material": material, **options}, moment_curvature)
    sections = stages(column, model, settings, angle, until)
    warn_of_small_load(column, load)
    return bend_under_one_load(sections, load)


def bend_under_one_load(sections: Stages, load: float) -> MomentCurvature:
    strip_section.check_load(sections.strongest(), load)
    (result,) = bend_through_stages(sections, [load], least_strain=1e-4, growth=0.06)
    if isinstance(result, OpenSeesError):
        raise result
    peak = result.moment.argmax()
    skew = strip_section.note_on_skew(sections.first, result.moment_y[peak], result.moment_z[peak])
    return replace(result, notes=(*result.notes, *anomalies.clause_notes(sections.first.core.curve), *skew))


def bend_through_stages(
    sections: Stages, loads: Sequence[float], least_strain: float, growth: float
) -> list[MomentCurvature | OpenSeesError]:
    """A result for each load, or why there is none."""

    def runs(section: Layout, own: list[float]) -> dict[float, MomentCurvature | OpenSeesError]:
        if not own:  # so the section need not be cut into fibres
            return {}
        most = strip_section.capacity(section).load
        carried = [load for load in own if load < most]
        return dict(zip(carried, bend_under(section, carried, least_strain, growth), strict=True))

    first = runs(sections.first, list(loads))
    bare = {}
    if sections.bare:
        bare = runs(sections.bare, [load for load in loads if _needs_bare_column(first.get(load))])
    results: list[MomentCurvature | OpenSeesError] = []
    for load in loads:
        before = first.get(load)
        after = bare.get(load)
        if isinstance(before, MomentCurvature):
            results.append(_run_on(sections, before, after))
        elif isinstance(after, MomentCurvature):
            notes = (*sections.notes, sections.note_on_rupture("no curvature, under the axial load"))
            results.append(replace(after, rupture_curvature=0.0, notes=notes))
        else:
            results.append(before or after or OpenSeesError(f"the section cannot carry axial_load = {in_full(load)}."))
    return results


def _needs_bare_column(first: MomentCurvature | OpenSeesError | None) -> bool:
    return not isinstance(first, MomentCurvature) or first.limit == "wrap"


def _run_on(
    sections: Stages, wrapped: MomentCurvature, bare: MomentCurvature | OpenSeesError | None
) -> MomentCurvature:
    """Join the wrapped run to the bare one.

    At the rupture, the section falls onto the curve that it would have had without its wrap.
    """
    if wrapped.limit != "wrap":
        return replace(wrapped, notes=sections.notes)
    broken = float(wrapped.curvature[-1])
    wrapped = replace(wrapped, rupture_curvature=broken, notes=sections.notes)
    if sections.bare is None:
        return wrapped
    if isinstance(bare, OpenSeesError):
        return replace(wrapped, notes=(*wrapped.notes, f"It ends at the wrap's rupture. Without the wrap, {bare}"))
    if bare is None or bare.curvature[-1] <= broken * (1 + 1e-6):
        spent = f"By {sections.bare.core.curve.origin.model} the tied core has already crushed when the wrap ruptures."
        return replace(wrapped, notes=(*wrapped.notes, spent))

    later = np.append(broken * (1 + 1e-9), bare.curvature[bare.curvature > broken * (1 + 1e-6)])

    def joined(before: Array, after: Array) -> Array:
        return frozen_array(np.append(before, np.interp(later, bare.curvature, after)))

    def first_reached(under_wrap: float | None, without_wrap: float | None) -> float | None:
        if under_wrap is None and without_wrap is not None:
            return max(without_wrap, broken)
        return under_wrap

    return replace(
        wrapped,
        curvature=joined(wrapped.curvature, bare.curvature),
        moment=joined(wrapped.moment, bare.moment),
        axial_strain=joined(wrapped.axial_strain, bare.axial_strain),
        moment_y=joined(wrapped.moment_y, bare.moment_y),
        moment_z=joined(wrapped.moment_z, bare.moment_z),
        limit=bare.limit,
        yield_curvature=first_reached(wrapped.yield_curvature, bare.yield_curvature),
        _slip_curvature=first_reached(wrapped._slip_curvature, bare._slip_curvature),  # noqa: SLF001
        notes=(*wrapped.notes, sections.note_on_rupture(f"a curvature of {broken:.4g}")),
    )


def bend_under(
    section: Layout, loads: Sequence[float], least_strain: float, growth: float
) -> Iterator[MomentCurvature | OpenSeesError]:
    """A result for each load, or why there is none. The first steps add `least_strain` across the depth."""
    face = section.column.section.outline
    up = section.meshing.up
    least_step = least_strain / (2 * face.reach(*up))
    common = {
        "commands": strip_section.commands(section),
        "limits": [limit._replace(strain=-limit.strain) for limit in strip_section.ultimate_limits(section)],
        "least_step": least_step,
        "growth": growth,
    }
    runs = worker.run_each(section_jobs.bend, [{**common, "axial_load": load} for load in loads])
    yields = [limit for limit in section.fibre_limits if limit.name == BAR_YIELD]
    slips = [limit for limit in section.fibre_limits if limit.name == LAP_SLIP]
    heights = face.reach(*up), min((limit.y for limit in yields + slips), default=0.0)
    for load, run in zip(loads, runs, strict=True):
        rows, limit = _up_to_limit(section, load, np.array(run).reshape(-1, 3) * [1, 1, -1], least_step, growth)
        if not rows.size:
            yield OpenSeesError(f"there is no equilibrium under axial_load = {in_full(load)}, so near the capacity.")
            continue
        curvature, moment, strain = map(frozen_array, rows.T)
        notes = section.core.curve.notes
        result = MomentCurvature(curvature, moment, strain, limit, None, section.column.units, notes, heights)
        result = replace(result, yield_curvature=_first_of(result, yields), _slip_curvature=_first_of(result, slips))
        _, _, across = strip_section.resultants(section, strain, curvature)  # a 2D section in OpenSees does not give it
        across[np.abs(across) < _ROUNDING * np.abs(moment).max()] = 0.0
        moment_y, moment_z = map(frozen_array, strip_section.components(section, moment, across))
        yield replace(result, moment_y=moment_y, moment_z=moment_z)


def _first_of(result: MomentCurvature, limits: list[FibreLimit]) -> float | None:
    """The curvature at which the first of these limits is reached."""
    reached = (_curvature_at(result, limit.y, limit.strain) for limit in limits)
    return min((at for at in reached if at is not None), default=None)


def _up_to_limit(section: Layout, load: float, rows: Array, least_step: float, growth: float) -> tuple[Array, str]:
    """Return the rows of curvature, moment and axial strain, cut off at the limit that ended them, and its name."""
    ending = _ending(section, load, rows) if len(rows) > 1 else None
    if ending:
        name, share = ending
        rows[-1] = rows[-2] + share * (rows[-1] - rows[-2])
    else:
        share = 1.0
        rows, name = bracketing.finish(section, load, rows, least_step, growth)
        if len(rows) < 2:
            return rows[:0], name
    curvature, moment, _ = rows.T
    curvature[0] = 0.0
    if abs(moment[0]) < _ROUNDING * np.abs(moment).max():  # only unequal bars give a moment at no curvature
        moment[0] = 0.0
    if share == 0:
        rows = rows[:-1]
    return rows, name


def _ending(section: Layout, load: float, rows: Array) -> tuple[str, float] | None:
    """Return what ended a run, and the share of its last step that lies before that. It is None if nothing did."""
    curvature, moment, axial_strain = rows[-2:].T
    used = {
        limit: (axial_strain + limit.y * curvature) / limit.strain for limit in strip_section.ultimate_limits(section)
    }
    nearest = max(used, key=lambda limit: used[limit][-1])
    used_before, used_last = used[nearest]
    moment_before, moment_last = moment
    if load > 0 and moment_last <= min(moment_before, 0) and used_last < 1:
        if moment_before <= 0:
            return "axial", 0.0
        return "axial", moment_before / (moment_before - moment_last)
    if 1 <= used_last < used_before + _LARGEST_LAST_STEP:
        return strip_section.LIMIT_NAMES[nearest.name], (1 - used_before) / (used_last - used_before)
    if strip_section.capacity(section, curvature[-1]).load < _NEAR_CAPACITY * load:
        return "axial", 1.0 if used_last < 1 else 0.0
    return None
