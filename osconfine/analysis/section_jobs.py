"""Section analyses as they run in the worker process. Signs here are OpenSees' own: compression is negative."""

from collections.abc import Sequence
from typing import Any

from ..opensees.script import Command
from .element import shorten

Gauge = tuple[float, float]  # a height y, and the signed strain that is the limit there

_FALLBACKS = ((("NewtonLineSearch",), 60), (("ModifiedNewton", "-initial"), 1000))
_TOLERANCE = 1e-10  # a strain


def _build(ops: Any, commands: Sequence[Command], rotates: bool) -> None:
    ops.model("basic", "-ndm", 2, "-ndf", 3)
    for name, *arguments in commands:
        getattr(ops, str(name))(*arguments)
    ops.node(1, 0.0, 0.0)
    ops.node(2, 0.0, 0.0)
    ops.fix(1, 1, 1, 1)
    ops.fix(2, 0, 1, int(not rotates))
    ops.element("zeroLengthSection", 1, 1, 2, 1)


def advance(ops: Any, tolerance: float) -> bool:
    """One step with Newton, and if need be with sturdier algorithms."""
    if ops.analyze(1) == 0:
        return True
    for algorithm, iterations in _FALLBACKS:
        ops.test("NormDispIncr", tolerance, iterations)
        ops.algorithm(*algorithm)
        if converged := ops.analyze(1) == 0:
            break
    ops.test("NormDispIncr", tolerance, 30)
    ops.algorithm("Newton")
    return converged


def squash(ops: Any, commands: Sequence[Command], strains: Sequence[float]) -> list[float]:
    """The compressive load at each compressive strain."""
    _build(ops, commands, rotates=False)
    return shorten(ops, strains)


def bend(
    ops: Any, commands: Sequence[Command], axial_load: float, gauges: Sequence[Gauge], least_step: float, growth: float
) -> list[tuple[float, float, float]]:
    """Rows of (curvature, moment, axial strain), until a gauge passes its limit, or moment or equilibrium is lost.

    A step adds at most the share `growth` to the curvature, and a third of that to any gauge.
    """
    _build(ops, commands, rotates=True)
    ops.timeSeries("Path", 1, "-time", -1.0, 0.0, 1e6, "-values", 0.0, 1.0, 1.0)
    ops.pattern("Plain", 1, 1)
    ops.load(2, -axial_load, 0.0, 0.0)
    ops.timeSeries("Path", 2, "-time", -1.0, 0.0, 1e6, "-values", 0.0, 0.0, 1e6)
    ops.pattern("Plain", 2, 2)
    ops.sp(2, 3, least_step)  # so that time counts least steps of curvature
    ops.setTime(-1.0)
    ops.constraints("Transformation")
    ops.numberer("Plain")
    ops.system("FullGeneral")
    ops.test("NormDispIncr", _TOLERANCE, 30)
    ops.algorithm("Newton")
    ops.integrator("LoadControl", 1 / 4)
    ops.analysis("Static")
    if not all(advance(ops, _TOLERANCE) for _ in range(4)):
        return []

    def state() -> tuple[tuple[float, float, float], float]:
        strain, _, curvature = ops.nodeDisp(2)
        return (curvature, ops.eleForce(1, 6), strain), max((strain - y * curvature) / limit for y, limit in gauges)

    row, used = state()
    rows, step = [row], 1.0
    ops.integrator("LoadControl", 1.0)
    while used < 1 and len(rows) < 5000 and (len(rows) < 2 or rows[-1][1] > min(rows[-2][1], 0)):
        ops.setTime(row[0] / least_step + step - 1)  # a new integrator would set the whole analysis up again
        if not advance(ops, _TOLERANCE):
            if (step := step / 4) < 1e-2:
                break
            continue
        row, now_used = state()
        rows.append(row)
        rate, used = max(now_used - used, 1e-12) / step, now_used
        step = min(max(1.0, growth * row[0] / least_step), 2 * step, growth / 3 / rate)
    return rows
