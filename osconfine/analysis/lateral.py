"""A cantilever's pushover or cyclic history."""

from __future__ import annotations

import math
import warnings
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from ..basics.errors import InputError, OpenSeesError, OsconfineWarning
from ..basics.units import SYSTEMS
from ..basics.values import Array, flag, frozen_array, number
from ..columns.column import Column
from ..curves.curve import Curve
from ..drawing import axes
from ..models.lookup import ModelLike
from ..opensees import worker
from ..opensees.script import Command
from ..structures.limits import BAR_BUCKLING, ULTIMATE, UNREAL
from ..structures.member import Member, member
from ..structures.monitor import Monitor
from . import plane
from .section_jobs import advance

if TYPE_CHECKING:
    from matplotlib.axes import Axes

_PUSH_STEP, _LONGEST_STEP, _MOST_DRIFT = 2.5e-4, 1.5e-3, 0.25  # drifts
_MARKERS = {"bar yield": "o", "spalling": "s", BAR_BUCKLING: "v"}


class LateralEvent(NamedTuple):
    """A limit as `oc.monitor` names it. `time` counts the analysis' steps."""

    element: int
    limit: str
    time: float
    displacement: float
    force: float


@dataclass(frozen=True, eq=False)
class LateralResponse:
    """The tip's `displacement` and lateral `force`: at each point of the history, or each step of a pushover.

    `path` holds rows of both at every step between, too. `finished` is False if the solver stopped early.
    """

    displacement: Array = field(repr=False)
    force: Array = field(repr=False)
    path: Array = field(repr=False)
    events: tuple[LateralEvent, ...]
    finished: bool
    units: str
    notes: tuple[str, ...]

    def plot(self, ax: Axes | None = None, *, label: str | None = None) -> Axes:
        ax, units = axes.axes(ax), SYSTEMS[self.units]
        ax.plot(*self.path.T, linewidth=1.3, label=label)
        for event in self.events:
            name = event.limit + " (estimate)" * (event.limit == BAR_BUCKLING)
            shown = None if name in ax.get_legend_handles_labels()[1] else name
            style = _MARKERS.get(event.limit, {"wrap rupture": "X", "core crushing": "D"}.get(event.limit, "*"))
            ax.plot(event.displacement, event.force, style, color="0.15", markerfacecolor="white", label=shown)
        names = f"Tip displacement ({units.length_name})", f"Lateral force ({units.force_name})"
        return axes.finish(ax, *names, legend=bool(label or self.events))


def lateral_response(
    column: Column,
    model: ModelLike | Curve,
    *,
    length: float,
    axial_load: float = 0,
    displacements: ArrayLike | None = None,
    p_delta: bool = False,
    **options: Any,
) -> LateralResponse:
    """Move the tip of an `oc.member` cantilever through `displacements`, or push it to its first ultimate limit.

    A positive displacement compresses the section's top at the base. The force is the base moment over the length,
    unless `p_delta` takes off what the axial load adds. It runs in a worker process. `options` go to `oc.member`.
    """
    load = number("axial_load", axial_load)
    made = member(column, model, length=length, hinges="start", axial_load=load, ndm=2, **options)
    plane.check_load(made.section, load)
    stops = None if displacements is None else _history(displacements, made.length)
    rows, reached, found, finished = worker.run(_sway, made=made, stops=stops, p_delta=flag("p_delta", p_delta))
    if len(rows) < 2 and not finished:
        raise OpenSeesError(f"OpenSees found no equilibrium under axial_load = {load:g}.")
    path, notes = frozen_array(rows), made.section.core.curve.notes
    events = tuple(LateralEvent(1, limit, float(step), *rows[step]) for limit, step in found)
    troubles = [f"The analysis stopped converging at a displacement of {rows[-1][0]:.4g}."] * (not finished)
    troubles += [
        f"From a displacement of {e.displacement:.4g} on, its strains are unreal." for e in events if e.limit == UNREAL
    ]
    for trouble in troubles:
        warnings.warn(trouble, OsconfineWarning, stacklevel=2)
    displacement, force = map(frozen_array, (path if stops is None else path[reached]).T)
    return LateralResponse(displacement, force, path, events, finished, column.units, (*notes, *troubles))


def _history(displacements: ArrayLike, length: float) -> list[float]:
    try:
        stops = np.asarray(displacements, dtype=float)
    except (TypeError, ValueError):
        stops = np.empty(0)
    if stops.ndim != 1 or not len(stops) or not np.isfinite(stops).all():
        raise InputError("displacements must be a sequence of finite numbers.", "displacements")
    if np.abs(stops).max() > _MOST_DRIFT * length:
        raise InputError(
            f"displacements reach {np.abs(stops).max() / length:.0%} of the length: check their unit.", "displacements"
        )
    return stops.tolist()


def cantilever(made: Member, tag: int, p_delta: bool, reference: float = 1.0) -> list[Command]:
    """The model under its axial load, with a `reference` lateral load. The section's y points along x."""
    return [
        ("model", "basic", "-ndm", 2, "-ndf", 3),
        ("node", 1, 0.0, 0.0),
        ("node", 2, 0.0, -made.length),
        ("fix", 1, 1, 1, 1),
        ("geomTransf", "PDelta" if p_delta else "Linear", 1),
        *made.commands(tag, 1, 2, 1),
        *plane.loading((0.0, made.axial_load or 0.0, 0.0), (reference, 0.0, 0.0), _tolerance(made)),
    ]


def _tolerance(made: Member) -> float:
    return float(f"{1e-9 * made.length:.1g}")


def _sway(ops: Any, made: Member, stops: Sequence[float] | None, p_delta: bool) -> tuple[Any, ...]:
    """In the worker: rows of displacement and force, each stop's row, each limit's, and whether it finished."""
    # Each new DisplacementControl adds the last residual to its reference load, which must dwarf that.
    for name, *words in cantilever(made, 1, p_delta, made._squash_load):
        if getattr(ops, str(name))(*words) and name == "analyze":
            return [], [], [], False
    warnings.simplefilter("ignore")
    start = ops.nodeDisp(2, 1)  # unequal bars bend it under the axial load alone
    watch, rows, reached, found = Monitor({1: made}, ops), [(0.0, 0.0)], list[int](), list[tuple[str, int]]()

    def targets() -> Iterator[tuple[float, bool]]:
        if stops is None:
            yield from ((step * _PUSH_STEP * made.length, False) for step in range(1, round(_MOST_DRIFT / _PUSH_STEP)))
        for stop in stops or ():
            here = rows[-1][0]
            steps = max(math.ceil(abs(stop - here) / (_LONGEST_STEP * made.length)), 1)
            yield from ((stop - (stop - here) * left / steps, not left) for left in reversed(range(steps)))

    def move(target: float, parts: int) -> bool:
        if abs(distance := start + target - ops.nodeDisp(2, 1)) < _tolerance(made):
            return True
        ops.integrator("DisplacementControl", 2, 1, distance / parts)
        return ops.analyze(1) == 0 if parts == 1 else all(advance(ops, _tolerance(made)) for _ in range(parts))

    for target, is_stop in targets():
        if not (move(target, 1) or move(target, 10)):
            return rows, reached, found, False
        rows.append((target, ops.eleForce(1, 4)))
        reached += [len(rows) - 1] * is_stop
        limits = [event.limit for event in watch.check()]
        found += [(limit, len(rows) - 1) for limit in limits]
        if stops is None and (rows[-1][1] <= 0 or any(limit in (*ULTIMATE, UNREAL) for limit in limits)):
            break
    return rows, reached, found, True
