"""A column's pushover or cyclic history."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from ..basics.display import Result, View
from ..basics.errors import InputError, OpenSeesError, RangeWarning, silenced, warn, warn_of_unused
from ..basics.units import SYSTEMS, reading_unit
from ..basics.values import Array, choice, flag, frozen_array, in_full, number
from ..capacity import backbone, hinge, scope
from ..capacity.estimate import FLEXURE, Capacity
from ..capacity.of_column import strengths
from ..columns.column import Column
from ..columns.plausibility import NO_LOAD, load_or_zero
from ..curves.curve import Curve
from ..drawing import axes
from ..models import anomalies
from ..models.lookup import ModelLike
from ..models.regions import region_curves
from ..opensees import worker
from ..structures.integration import COLUMN_HINGES, DIRECTIONS, shear_span
from ..structures.limits import (
    AXIAL_FAILURE,
    BAR_BUCKLING,
    BAR_YIELD,
    CORE_CRUSHING,
    DRIFT_CAPACITY,
    LAP_SLIP,
    SHEAR_FAILURE,
    SPALLING,
    UNREAL,
    WRAP_RUPTURE,
)
from ..structures.lumped import LumpedMember, build_lumped, planes_of
from ..structures.member import build_member, checked_length, checked_load, member_capacities, settings_of
from ..structures.options import MemberOptions, SectionOptions
from ..structures.section import layout_of
from . import cantilever, strip_section
from .cantilever import AnyMember

if TYPE_CHECKING:
    from matplotlib.axes import Axes

ELEMENTS = ("fibre", "lumped")
_WORTH_SAYING = 0.95  # the lesser of a pushover's peak and the assessed force, over the greater
_MARKERS = {
    BAR_YIELD: "o",
    LAP_SLIP: "d",
    SPALLING: "s",
    BAR_BUCKLING: "v",
    WRAP_RUPTURE: "^",
    CORE_CRUSHING: "D",
    DRIFT_CAPACITY: "P",
    SHEAR_FAILURE: "X",
    AXIAL_FAILURE: "*",
}


class LateralEvent(NamedTuple):
    """A limit as `oc.monitor` names it. `time` counts the analysis' steps."""

    element: int
    limit: str
    time: float
    displacement: float
    force: float


@dataclass(frozen=True, eq=False, repr=False)
class LateralResponse(Result):
    """A column's lateral force against its tip displacement. Get one from `oc.lateral_response`.

    Attributes
    ----------
    displacement, force : numpy.ndarray
        In the column's units, at each step of a pushover or at each point of a history.
    path : numpy.ndarray
        Rows of displacement and force at every step, also between the points of a history.
    events : tuple
        The limits that were passed, each with its `limit`, `displacement` and `force`.
    finished : bool
        False if the solver stopped early.
    units : str
    notes : tuple of str
    length : float
        As it was given.
    """

    displacement: Array = field(repr=False)
    force: Array = field(repr=False)
    path: Array = field(repr=False)
    events: tuple[LateralEvent, ...]
    finished: bool
    units: str
    notes: tuple[str, ...]
    length: float = math.nan

    @property
    def drift(self) -> Array:
        """The displacement over the length, as a plain ratio."""
        return self.displacement / self.length

    def plot(self, ax: Axes | None = None, *, label: str | None = None) -> Axes:
        """Draw the force against the drift, with the limits. The upper axis gives the displacement.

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
        force = reading_unit(self.units, "force")
        length = reading_unit(self.units, "length")
        percent = self.length / 100
        ax.plot(self.path[:, 0] / percent, self.path[:, 1] / force.size, linewidth=1.3, label=label)
        for event in self.events:
            mark_event(ax, event.limit, event.displacement / percent, event.force / force.size)
        axes.upper_scale(ax, percent / length.size, f"Tip displacement ({length.name})")
        return axes.finish(ax, "Drift (%)", f"Lateral force ({force.name})", legend=bool(label or self.events))

    def _view(self) -> View:
        force = reading_unit(self.units, "force").show(np.abs(self.path[:, 1]).max())
        summary = f"peak {force}, largest drift {np.abs(self.path[:, 0]).max() / self.length:.2%}"
        if self.events:
            summary += f", last limit: {self.events[-1].limit}"
        if not self.finished:
            summary += ", not finished"
        passed = [f"{event.limit} at a drift of {event.displacement / self.length:.2%}" for event in self.events]
        table = {"displacement": self.displacement, "drift": self.drift, "force": self.force}
        return View(summary, table, self.units, (*passed, *self.notes))


def mark_event(ax: Axes, limit: str, x: float, y: float) -> None:
    name = f"{limit} (estimate)" if limit == BAR_BUCKLING else limit
    axes.mark(ax, x, y, _MARKERS.get(limit, "*"), name)


def lateral_response(
    column: Column,
    model: ModelLike | Curve,
    *,
    length: float,
    axial_load: float = NO_LOAD,
    hinges: str | None = "start",
    direction: str = "depth",
    displacements: ArrayLike | None = None,
    p_delta: bool = False,
    until: str = "capacity",
    hinge_length: float | None = None,
    shear: bool = True,
    element: str = "fibre",
    **options: Any,
) -> LateralResponse:
    """Push a column to its drift capacity, or move its tip through a history of displacements.

    The column is an `oc.member`. It runs in a worker process, so your own OpenSees model is untouched.

    Parameters
    ----------
    column : Column
    model : str, Model, Calibration, path or Curve
        A curve is the core's.
    length : float
        From the base to the tip, in the column's units.
    axial_load, hinges
        As for `oc.assess`. With ``hinges="both"`` the tip cannot rotate, and its displacement is the whole storey's.
    direction : {"depth", "width", "both"}
        The side that lies along the lateral force. "both" takes the one with the lesser drift capacity.
    displacements : array_like, optional
        A history for the tip, which runs on past every limit. A positive one compresses the section's top at the base,
        or in the width its +z side.
    p_delta : bool
        Whether the axial load's overturning is taken off the force. Without it, the force is the base moment over the
        shear span.
    until : {"capacity", "limit"}
        A pushover ends at the drift that `oc.assess` gives, and carries no more than the shear strength. "limit" ends
        it at the first ultimate limit of a material.
    hinge_length, shear
        As for `oc.member`. They do not change the drift capacity.
    element : {"fibre", "lumped"}
        "lumped" takes an `oc.lumped_member`, which has none of the other options of a member. With `until="limit"`,
        its pushover runs on until its strength is down to the residual and its axial failure is reached.
    **options
        Those of `oc.fibre_section`.

    Returns
    -------
    LateralResponse

    Examples
    --------
    >>> import osconfine as oc
    >>> column = oc.Column(
    ...     section=oc.Circle(diameter=400, cover=30),
    ...     concrete=oc.Concrete(strength=30),
    ...     ties=oc.Ties(kind="hoop", diameter=8, spacing=100, strength=400),
    ...     bars=oc.Bars(count=8, diameter=20, strength=420),
    ... )
    >>> pushover = oc.lateral_response(column, "mander1988", length=2000, axial_load=500e3)
    >>> pushover.events[0].limit, pushover.events[-1].limit
    ('bar yield', 'drift capacity')
    """
    section = SectionOptions.parse(options, lateral_response)
    settings = MemberOptions(section=section, hinge_length=hinge_length, shear=shear)
    hinges = "start" if hinges is None else hinges
    load = load_or_zero(axial_load)
    side = side_to_push(column, model, length, load, hinges, direction)
    column_member = member_to_push(element, column, model, length, load, hinges, side, settings)
    history = None if displacements is None else _history(displacements, column_member.length)
    warn_of_unused({"until": history is not None and until == "limit"}, "a history runs on past every limit")
    response = sway(column_member, history, flag("p_delta", p_delta), choice("until", until, strip_section.UNTIL))[0]
    if direction != "both":
        return response
    note = f"It is bent in its {side}, which has the lesser drift capacity. The other side may have the lesser force."
    return replace(response, notes=(*response.notes, note))


def side_to_push(
    column: Column, model: ModelLike | Curve, length: float, axial_load: float, hinges: str, direction: str
) -> str:
    """Return the `direction`, or for "both" the side that `oc.assess` names."""
    if choice("direction", direction, (*DIRECTIONS, "both")) != "both":
        return direction
    with silenced():  # the member gives them
        core, _ = region_curves(column, model)
        span = shear_span(checked_length(column, length, hinges), hinges)
        load = checked_load(column, axial_load)
        found = {side: strengths(column, core, span, load, side == "width", hinges == "both")[0] for side in DIRECTIONS}
    ranks = {side: (each.drift if each.sections.stands_bare else 0.0, each.force) for side, each in found.items()}
    return min(ranks, key=lambda side: ranks[side])


def member_to_push(
    element: str,
    column: Column,
    model: ModelLike | Curve,
    length: float,
    axial_load: float,
    hinges: str,
    side: str,
    options: MemberOptions,
) -> AnyMember:
    """Return a 2D member that is fixed at its start, and that bends in this `side`."""
    held = "both" if choice("hinges", hinges, COLUMN_HINGES) == "both" else "start"
    is_turned = side == "width"
    if choice("element", "fibre" if element == "fiber" else element, ELEMENTS) == "lumped":
        if options != MemberOptions():
            raise InputError("a lumped member has no fibres, so it takes no option of a section or a hinge.", "element")
        core, _ = region_curves(column, model)
        lumped, cautions = build_lumped(column, core, length, axial_load, held, 0, 2, backbone.FITTED, is_turned)
        for caution in cautions:
            warn(caution, RangeWarning)
        return lumped
    options.section.require_no_own_steel()
    warn_of_unused({"ndm": options.section.ndm == 3}, "this analysis is two-dimensional")
    options = replace(options, section=replace(options.section, ndm=2))
    load = number("axial_load", axial_load)
    column_member = build_member(column, model, length, held, load, options, hinge.FITTED, is_turned)
    strip_section.check_load(layout_of(column_member.section), load)
    return column_member


def sway(
    column_member: AnyMember, history: list[float] | None, p_delta: bool, until: str
) -> tuple[LateralResponse, AnyMember]:
    """The response, and the member as it was analysed."""
    if isinstance(column_member, LumpedMember):
        return _sway_lumped(column_member, history, p_delta, until), column_member
    column = column_member.section.column
    core = column_member.section.core.curve
    notes = [*core.notes, *anomalies.clause_notes(core)]
    troubles = anomalies.cautions(column, core)
    is_to_capacity = history is None and until == "capacity"
    capacity = None
    try:  # the member keeps the answer, so that the worker's monitor has it too
        sides = member_capacities(column_member, column_member.axial_load or 0.0, settings_of(column_member).is_turned)
        pushed = min(sides, key=lambda each: each.cantilever.angle)
        capacity = pushed._replace(drift=sides[0].drift)
    except InputError as error:
        if is_to_capacity:
            troubles.append(f"The pushover ends at the first material limit, which may overstate the drift: {error}")
    last = None
    if capacity and is_to_capacity:
        last = capacity.drift * column_member.length
        shear_cap = capacity.shear_strength() / SYSTEMS[column.units].force
        column_member = replace(column_member, _settings=replace(settings_of(column_member), shear_cap=shear_cap))
        notes += scope.notes(capacity)
        troubles += scope.cautions(capacity)

    run = _run(column_member, history, last, p_delta)
    if capacity and last:
        run = run._replace(passed=_ending_at_capacity(run, capacity))
        if not p_delta:
            notes += _note_on_the_peak(run, capacity.force / SYSTEMS[column.units].force)
    response = _response(run, history, last, column.units, column_member.length, notes, troubles)
    return response, column_member


def _sway_lumped(member: LumpedMember, history: list[float] | None, p_delta: bool, until: str) -> LateralResponse:
    in_depth = planes_of(member)[0]
    drift = in_depth.stronger.drift
    if until == "limit":
        drift = max(in_depth.forward.residual.drift, in_depth.stronger.axial_failure_drift)
    last = None if history is not None else drift * member.length * (1 + 1e-9)  # so that its last limit is passed
    run = _run(member, history, last, p_delta)
    return _response(run, history, last, member.column.units, member.length, list(member.notes), [])


def _run(member: AnyMember, history: list[float] | None, last: float | None, p_delta: bool) -> cantilever.CantileverRun:
    run: cantilever.CantileverRun = worker.run(
        cantilever.run, member=member, history=history, last=last, p_delta=p_delta
    )
    if len(run.path) < 2 and not run.finished:
        raise OpenSeesError(f"OpenSees found no equilibrium under axial_load = {in_full(member.axial_load or 0.0)}.")
    return run


def _response(
    run: cantilever.CantileverRun,
    history: list[float] | None,
    last: float | None,
    units: str,
    length: float,
    notes: list[str],
    troubles: list[str],
) -> LateralResponse:
    """Make the result of a run, and warn of the `troubles` and of its own."""
    events = tuple(LateralEvent(1, limit, float(step), *run.path[step]) for limit, step in run.passed)
    troubles = [*troubles, *_troubles(run, events, last)]
    for trouble in troubles:
        warn(trouble)
    path = frozen_array(run.path)
    displacement, force = map(frozen_array, (path if history is None else path[run.stops]).T)
    return LateralResponse(displacement, force, path, events, run.finished, units, (*notes, *troubles), length)


def _ending_at_capacity(run: cantilever.CantileverRun, capacity: Capacity) -> list[cantilever.Passed]:
    """Return the limits passed, with the column's failure at the last step.

    Its shear spring holds the force, so the column fails at the last step: not where the force is first reached.
    """
    passed = [each for each in run.passed if each.limit not in (DRIFT_CAPACITY, SHEAR_FAILURE, AXIAL_FAILURE)]
    for step in run.stops:
        passed.append(cantilever.Passed(DRIFT_CAPACITY, step))
        if capacity.shear_mode != FLEXURE:
            passed.append(cantilever.Passed(SHEAR_FAILURE, step))
    return passed


def _note_on_the_peak(run: cantilever.CantileverRun, strength: float) -> list[str]:
    """Return a note if the pushover's peak is well below or well above the assessed `strength`."""
    peak = max(point.force for point in run.path)
    is_still_rising = bool(run.stops) and run.path[-1].force == peak
    if is_still_rising and peak <= _WORTH_SAYING * strength:
        return [
            f"The force is still rising at the drift capacity, where it is {peak / strength:.0%} of that of oc.assess "
            "toward this side. That is the section's strength, which these fibres reach only at a larger drift."
        ]
    if strength < _WORTH_SAYING * peak:
        return [
            f"The peak is {peak / strength:.0%} of the force of oc.assess toward this side. That force stops at the "
            "first limit of a material, or at a strain of 0.03 in the bars, and these fibres go on. Rely on the lesser."
        ]
    return []


def _troubles(run: cantilever.CantileverRun, events: Sequence[LateralEvent], last: float | None) -> list[str]:
    reached = run.path[-1]
    found = []
    if not run.finished:
        found.append(f"The analysis stopped converging at a displacement of {reached.displacement:.4g}.")
    elif last and not run.stops and reached.force <= 0:
        found.append(
            f"The column has no lateral strength left at a displacement of {reached.displacement:.4g}, short of its "
            f"drift capacity at {last:.4g}."
        )
    for event in events:
        if event.limit == UNREAL:
            found.append(f"From a displacement of {event.displacement:.4g} on, its strains are unrealistic.")
    return found


def _history(displacements: ArrayLike, length: float) -> list[float]:
    try:
        stops = np.asarray(displacements, dtype=float)
    except (TypeError, ValueError):
        stops = np.empty(0)
    if stops.ndim != 1 or not len(stops) or not np.isfinite(stops).all():
        raise InputError("displacements must be a sequence of finite numbers.", "displacements")
    if np.abs(stops).max() > cantilever.MOST_DRIFT * length:
        raise InputError(
            f"displacements reach {np.abs(stops).max() / length:.0%} of the length: check their unit.", "displacements"
        )
    return stops.tolist()
