"""Section analyses as they run in the worker process. Signs here are OpenSees' own: compression is negative."""

from collections.abc import Sequence
from typing import Any

from ..opensees import live
from ..opensees.script import Command
from ..structures.limits import FibreLimit
from . import solver
from .element import shorten

TOLERANCE = 1e-10  # a strain
_MOST_STEPS = 5000


def section_model(section: Sequence[Command], tag: int, rotates: bool) -> list[Command]:
    """The section between two nodes at one place, so that displacements are strain and curvature."""
    return [
        ("model", "basic", "-ndm", 2, "-ndf", 3),
        *section,
        ("node", 1, 0.0, 0.0),
        ("node", 2, 0.0, 0.0),
        ("fix", 1, 1, 1, 1),
        ("fix", 2, 0, 1, 0 if rotates else 1),
        ("element", "zeroLengthSection", 1, 1, 2, tag),
    ]


def bending_model(section: Sequence[Command], tag: int, axial_load: float, curvature_per_time: float) -> list[Command]:
    """Return the commands of a moment-curvature analysis.

    The axial load comes on between the times -1 and 0. From there on, the curvature is imposed.
    """
    return [
        *section_model(section, tag, rotates=True),
        ("timeSeries", "Path", 1, "-time", -1.0, 0.0, 1e6, "-values", 0.0, 1.0, 1.0),
        ("pattern", "Plain", 1, 1),
        ("load", 2, 0.0 - axial_load, 0.0, 0.0),
        ("timeSeries", "Path", 2, "-time", -1.0, 0.0, 1e6, "-values", 0.0, 0.0, 1e6),
        ("pattern", "Plain", 2, 2),
        ("sp", 2, 3, curvature_per_time),
        ("setTime", -1.0),
        ("constraints", "Transformation"),
        ("numberer", "Plain"),
        ("system", "FullGeneral"),
        ("test", "NormDispIncr", TOLERANCE, solver.NEWTON_ITERATIONS),
        ("algorithm", "Newton"),
        ("integrator", "LoadControl", 1 / 4),
        ("analysis", "Static"),
    ]


def squash(ops: Any, commands: Sequence[Command], strains: Sequence[float]) -> list[float]:
    """The compressive load at each compressive strain."""
    live.call_each(ops, section_model(commands, 1, rotates=False))
    return shorten(ops, strains)


def bend(
    ops: Any,
    commands: Sequence[Command],
    axial_load: float,
    limits: Sequence[FibreLimit],
    least_step: float,
    growth: float,
) -> list[tuple[float, float, float]]:
    """Rows of (curvature, moment, axial strain), until a limit is passed, or moment or equilibrium is lost.

    A step adds at most the share `growth` to the curvature, and a third of that to any limit.
    """
    live.call_each(ops, bending_model(commands, 1, axial_load, least_step))  # time counts least steps of curvature
    if not all(solver.advance(ops, TOLERANCE) for _ in range(4)):
        return []

    def state() -> tuple[tuple[float, float, float], float]:
        strain, _, curvature = ops.nodeDisp(2)
        used = max((strain - limit.y * curvature) / limit.strain for limit in limits)
        return (curvature, ops.eleForce(1, 6), strain), used

    row, used = state()
    rows = [row]
    step = 1.0
    ops.integrator("LoadControl", 1.0)
    while used < 1 and len(rows) < _MOST_STEPS:
        if axial_load > 0 and _has_lost_its_moment(rows):  # in tension it may rise again, once the cracks close
            break
        ops.setTime(row[0] / least_step + step - 1)  # a new integrator would set the whole analysis up again
        if not solver.advance(ops, TOLERANCE):
            step = step / 4
            if step < 1e-2:
                break
            continue
        row, now_used = state()
        rows.append(row)
        rate = max(now_used - used, 1e-12) / step
        used = now_used
        step = min(max(1.0, growth * row[0] / least_step), 2 * step, growth / 3 / rate)
    return rows


def _has_lost_its_moment(rows: Sequence[tuple[float, float, float]]) -> bool:
    """Return whether the moment is falling and no longer positive. With unequal bars it may start below zero."""
    if len(rows) < 2:
        return False
    (_, before, _), (_, last, _) = rows[-2:]
    return last <= min(before, 0)
