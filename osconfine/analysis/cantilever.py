"""One member in OpenSees, as a cantilever or between two fixed ends: its model, and the run that moves its tip."""

import math
import warnings
from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple

from ..columns.column import squash_load
from ..opensees import live
from ..opensees.script import Command
from ..structures.limits import ULTIMATE, UNREAL
from ..structures.lumped import LumpedMember
from ..structures.member import Member
from ..structures.monitor import Monitor
from . import solver

AnyMember = Member | LumpedMember

CONTROL = ("DisplacementControl", 2, 1)
MOST_DRIFT = 0.25
_PUSH_STEP = 2.5e-4  # a drift
_LONGEST_STEP = 1.5e-3  # a drift, between the points of a history


class Point(NamedTuple):
    displacement: float
    force: float


class Passed(NamedTuple):
    limit: str
    step: int


class CantileverRun(NamedTuple):
    """What the worker sends back. `stops` holds the step at which each point of the history was reached."""

    path: list[Point]
    stops: list[int]
    passed: list[Passed]
    finished: bool


def tolerance(member: AnyMember) -> float:
    return float(f"{1e-9 * member.length:.1g}")


def model(member: AnyMember, tag: int, p_delta: bool) -> list[Command]:
    """The model, ready for its axial load. It hangs from node 1, so that the section's y points along x."""
    held_tip: list[Command] = [("fix", 2, 0, 0, 1)] if member.hinges == "both" else []
    return [
        ("model", "basic", "-ndm", 2, "-ndf", 3),
        ("node", 1, 0.0, 0.0),
        ("node", 2, 0.0, -member.length),
        ("fix", 1, 1, 1, 1),
        *held_tip,
        ("geomTransf", "PDelta" if p_delta else "Linear", 1),
        *member.commands(tag, 1, 2, 1),
        ("timeSeries", "Linear", 1),
        ("pattern", "Plain", 1, 1),
        ("load", 2, 0.0, member.axial_load or 0.0, 0.0),
        ("constraints", "Plain"),
        ("numberer", "Plain"),
        ("system", "BandGeneral"),
        ("test", "NormDispIncr", tolerance(member), solver.NEWTON_ITERATIONS),
        ("algorithm", "Newton"),
        ("integrator", "LoadControl", 1 / solver.AXIAL_LOAD_STEPS),
        ("analysis", "Static"),
    ]


def lateral_load(member: AnyMember) -> list[Command]:
    """Return the commands of the lateral reference load.

    Each new DisplacementControl adds the last residual to this reference load, which must therefore be large.
    """
    column = member.column if isinstance(member, LumpedMember) else member.section.column
    reference = float(f"{squash_load(column):.3g}")
    return [("loadConst", "-time", 0.0), ("pattern", "Plain", 2, 1), ("load", 2, reference, 0.0, 0.0)]


def run(
    ops: Any, member: AnyMember, history: Sequence[float] | None, last: float | None, p_delta: bool
) -> CantileverRun:
    """Move the tip through the `history`, or push it to `last`, or else to the first ultimate limit."""
    live.call_each(ops, model(member, 1, p_delta))
    if not all(solver.advance(ops, tolerance(member)) for _ in range(solver.AXIAL_LOAD_STEPS)):
        return CantileverRun([], [], [], finished=False)
    live.call_each(ops, lateral_load(member))
    warnings.simplefilter("ignore")  # the caller warns, from the limits that were passed
    start = ops.nodeDisp(2, 1)  # unequal bars bend it under the axial load alone
    monitor = Monitor({1: member}, ops)
    result = CantileverRun([Point(0.0, 0.0)], [], [], finished=True)
    endings = (UNREAL,) if last else (UNREAL, *ULTIMATE)
    for target, is_stop in _targets(member.length, history, last):
        if not _move_tip(ops, start + target, tolerance(member)):
            return result._replace(finished=False)
        step = len(result.path)
        force = ops.eleForce(1, 4)
        result.path.append(Point(target, force))
        if is_stop:
            result.stops.append(step)
        limits = [event.limit for event in monitor.check()]
        result.passed.extend(Passed(limit, step) for limit in limits)
        if history is None and (force <= 0 or any(limit in endings for limit in limits)):
            break
    return result


def _targets(length: float, history: Sequence[float] | None, last: float | None) -> Iterator[tuple[float, bool]]:
    """Each step's displacement, and whether it is a point of the history."""
    if history is None:
        last = last or MOST_DRIFT * length
        for step in range(1, round(last / length / _PUSH_STEP)):
            yield step * _PUSH_STEP * length, False
        yield last, True
        return
    here = 0.0
    for stop in history:
        steps = max(math.ceil(abs(stop - here) / (_LONGEST_STEP * length)), 1)
        for left in reversed(range(steps)):
            yield stop - (stop - here) * left / steps, left == 0
        here = stop


def _move_tip(ops: Any, position: float, tolerance: float) -> bool:
    distance = position - ops.nodeDisp(2, 1)
    if abs(distance) < tolerance:
        return True
    ops.integrator(*CONTROL, distance)
    if ops.analyze(1) == 0:
        return True
    ops.integrator(*CONTROL, distance / solver.PARTS)
    return all(solver.advance(ops, tolerance) for _ in range(solver.PARTS))
