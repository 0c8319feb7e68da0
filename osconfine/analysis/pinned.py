"""A column that is pinned at both ends, under an eccentric load, as it runs in the worker process.

By symmetry, half of it is a cantilever from mid-height. Deflection and shortening can both turn back once the section
softens, so the analysis steps the strain of the compressed face at mid-height, which never does.
"""

import math
from collections.abc import Sequence
from typing import Any, NamedTuple

from ..opensees import live
from ..opensees.script import Command
from ..structures.limits import FibreLimit
from . import solver

_ELEMENTS = 10  # in half the height: the buckling load is then within 0.3 %
_TIP = _ELEMENTS + 1
_FACE = 100  # a node on the compressed face, at the end of an unloaded arm from node 2
_LEAST_STEP = 1e-5  # a strain
_GROWTH = 0.05  # of the strain, in one step
_SPENT = 0.5  # of the peak load
MOST_DEFLECTION = 0.1  # of the height
_MOST_STEPS = 2000
# Our own rules for a step that has leapt to another branch, from trials on random columns.
_BOWED = 0.01  # of half the depth
_LEAST_DEFLECTION_KEPT = 0.7
_MOST_STIFFENING = 1.05
_MOST_LEAPS = 6


class Strut(NamedTuple):
    """A pinned column with its load.

    The top of the section, `half_depth` from its centre, is compressed. `load` is of the size of the peak.
    """

    section: Sequence[Command]
    limits: Sequence[FibreLimit]
    height: float
    half_depth: float
    eccentricity: float
    load: float

    @property
    def element_length(self) -> float:
        return self.height / 2 / _ELEMENTS


class State(NamedTuple):
    """The column after one step, in positive values. `used` is the share of the nearest limit that is used."""

    face_strain: float
    load: float
    shortening: float
    deflection: float
    used: float


class Run(NamedTuple):
    """The states of one analysis. `limit` is the material limit that ended it, if one did."""

    states: list[State]
    limit: str | None


def model(strut: Strut) -> list[Command]:
    length = strut.element_length
    commands: list[Command] = [("model", "basic", "-ndm", 2, "-ndf", 3), *strut.section]
    commands += [("node", node, (node - 1) * length, 0.0) for node in range(1, _TIP + 1)]
    commands += [
        ("node", _FACE, length, strut.half_depth),
        ("fix", 1, 1, 1, 1),
        ("geomTransf", "Corotational", 1),
        ("geomTransf", "Linear", 2),
        ("beamIntegration", "Legendre", 1, 1, 2),
    ]
    commands += [("element", "dispBeamColumn", node, node, node + 1, 1, 1) for node in range(1, _TIP)]
    return [
        *commands,
        ("element", "elasticBeamColumn", _FACE, 2, _FACE, 1.0, strut.load, strut.half_depth**2, 2),
        ("timeSeries", "Linear", 1),
        ("pattern", "Plain", 1, 1),
        ("load", _TIP, -strut.load, 0.0, strut.load * strut.eccentricity),
        ("constraints", "Plain"),
        ("numberer", "RCM"),
        ("system", "BandGeneral"),
        ("test", "NormDispIncr", _tolerance(strut), solver.NEWTON_ITERATIONS),
        ("algorithm", "Newton"),
        ("integrator", "DisplacementControl", _FACE, 1, -_LEAST_STEP * length),
        ("analysis", "Static"),
    ]


def _tolerance(strut: Strut) -> float:
    return 1e-10 * strut.height


def run(ops: Any, strut: Strut) -> Run:
    """Load it until a material limit, or until the load has fallen by half, or equilibrium is lost."""
    live.call_each(ops, model(strut))
    states = [State(0.0, 0.0, 0.0, 0.0, 0.0)]
    steps: list[float] = []
    peak = 0.0
    share = 1.0  # of a full step
    leaps = 0
    while len(states) < _MOST_STEPS and share > 1e-3:
        step = share * max(_LEAST_STEP, _GROWTH * states[-1].face_strain)
        if not _advance(ops, strut, step):
            share /= 4
            continue
        state, limit = _state(ops, strut)
        if _has_left_its_branch(states[-1], state, strut):
            leaps += 1
            if leaps > _MOST_LEAPS or not _start_again(ops, strut, steps):
                break
            share /= 4
            continue
        steps.append(step)
        share = min(2 * share, 1.0)
        if state.used >= 1:
            before = states[-1]
            part = (1 - before.used) / (state.used - before.used)
            at_limit = State(*(old + part * (new - old) for old, new in zip(before, state, strict=True)))
            return Run([*states, at_limit], limit)
        states.append(state)
        peak = max(peak, state.load)
        if state.load < _SPENT * peak or state.deflection > MOST_DEFLECTION * strut.height:
            break
    return Run(states, None)


def _advance(ops: Any, strut: Strut, step: float) -> bool:
    ops.integrator("DisplacementControl", _FACE, 1, -step * strut.element_length)
    return solver.advance(ops, _tolerance(strut))


def _has_left_its_branch(before: State, state: State, strut: Strut) -> bool:
    """Return whether the step ended in another equilibrium: one that bows the other way, or that is stiffer."""
    if before.face_strain <= 0:
        return False
    has_bowed = abs(before.deflection) > _BOWED * strut.half_depth
    if has_bowed and state.deflection / before.deflection < _LEAST_DEFLECTION_KEPT:
        return True
    return state.load / state.face_strain > _MOST_STIFFENING * before.load / before.face_strain


def _start_again(ops: Any, strut: Strut, steps: Sequence[float]) -> bool:
    """Take these steps in a new model, since OpenSees cannot undo one that has converged."""
    ops.wipe()
    live.call_each(ops, model(strut))
    return all(_advance(ops, strut, step) for step in steps)


def _state(ops: Any, strut: Strut) -> tuple[State, str]:
    """The present state, and the name of the nearest limit."""
    strain, curvature = ops.eleResponse(1, "section", 1, "deformation")[:2]
    used, name = max(((strain - limit.y * curvature) / limit.strain, limit.name) for limit in strut.limits)
    along, across, turn = ops.nodeDisp(_TIP)
    shortening = 2 * (strut.eccentricity * math.sin(turn) - along)  # between the pins
    load = -ops.eleForce(1, 4)
    return State(-ops.nodeDisp(_FACE, 1) / strut.element_length, load, shortening, across, used), name
