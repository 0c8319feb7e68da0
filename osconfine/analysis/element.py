"""Single-element tests: one truss of unit length and area, driven through a history of shortening."""

from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from ..basics.errors import InputError, OpenSeesError
from ..basics.values import Array
from ..materials.material import Material
from ..opensees import worker
from ..opensees.script import Command

_STEP = 1e-5  # of strain
_MOST_STEPS = 2000  # between two turning points
_NUDGE = 1e-10  # of strain: enough for every material to see that it has moved


def element_test(material: Material, strain: ArrayLike) -> Array:
    """Drive a material through a history of strains, in a single OpenSees element.

    Parameters
    ----------
    material : Material
    strain : array_like
        Positive in compression. The turning points are enough: it takes small steps between them.

    Returns
    -------
    numpy.ndarray
        The stress at each strain, positive in compression and in the column's units.

    Raises
    ------
    OpenSeesError
        If OpenSees fails, or returns a stress that is not a number.

    Examples
    --------
    >>> import osconfine as oc
    >>> column = oc.Column(
    ...     section=oc.Circle(diameter=300),
    ...     concrete=oc.Concrete(strength=30),
    ...     wrap=oc.Wrap(thickness=0.167, layers=2, modulus=240e3, strength=4300),
    ... )
    >>> material = oc.material(oc.curve(column, "teng2009"))
    >>> oc.element_test(material, [0.005]).round().tolist()
    [35.0]
    """
    history = np.asarray(strain, dtype=float)
    if history.ndim != 1 or not np.isfinite(history).all():
        raise InputError("strain must be a sequence of finite numbers.", "strain")
    path, asked = _in_small_steps(history)
    (stress,) = element_tests([(material.commands(1), path)])
    return stress[asked]


def _in_small_steps(history: Array) -> tuple[Array, list[int]]:
    """Return a path through the history, and the place in it of each strain of the history.

    A cyclic material changes its branch only where a step lands. So the path has a point just after each turn, and
    one just before the largest strain so far, however short those branches are.
    """
    points = np.append(0.0, history)
    largest = np.maximum.accumulate(points)
    direction = np.sign(np.diff(points))
    moves = np.flatnonzero(direction)
    turns = moves[1:][direction[moves[1:]] != direction[moves[:-1]]]
    path: list[float] = []
    asked: list[int] = []
    for first, last in pairwise([0, *turns.tolist(), len(history)]):
        start = points[first]
        sign = np.sign(points[last] - start)
        length = abs(points[last] - start)
        given = points[first + 1 : last + 1]
        along = sign * (given - start)
        even = np.arange(0, length, max(_STEP, length / _MOST_STEPS))
        added = np.append(even, [_NUDGE, sign * (largest[first] - start) - _NUDGE])
        added = added[(added > 0) & (added < length)]
        order = np.argsort(np.concatenate([along, added]), kind="stable")
        asked += (len(path) + np.flatnonzero(order < len(given))).tolist()
        path += np.concatenate([given, start + sign * added])[order].tolist()
    return np.array(path), asked


def element_tests(cases: Sequence[tuple[Sequence[Command], Array]]) -> Iterator[Array]:
    """Run many tests in one worker process. Each case is the commands of material 1, and a strain history."""
    jobs = [{"commands": commands, "strains": strains.tolist()} for commands, strains in cases]
    for job, stresses in zip(jobs, worker.run_each(drive_truss, jobs), strict=True):
        broken = np.flatnonzero(~np.isfinite(stresses))
        if len(broken):
            raise OpenSeesError(
                f"OpenSees returned a stress that is not a number (NaN) at strain {job['strains'][broken[0]]:.6g}. "
                "Fit the material again, or use another kind."
            )
        if len(stresses) < len(job["strains"]):
            raise OpenSeesError(f"the element test stopped converging at strain {job['strains'][len(stresses)]}.")
        yield np.array(stresses)


def drive_truss(ops: Any, commands: Sequence[Command], strains: Sequence[float]) -> list[float]:
    ops.model("basic", "-ndm", 1, "-ndf", 1)
    for command in commands:
        ops.uniaxialMaterial(*command)
    ops.node(1, 0.0)
    ops.node(2, 1.0)
    ops.fix(1, 1)
    ops.element("Truss", 1, 1, 2, 1.0, 1)
    return shorten(ops, strains)


def shorten(ops: Any, strains: Sequence[float]) -> list[float]:
    """The compressive force in element 1 at each shortening of node 2, until a step fails.

    The displacement is imposed, which unlike a control load also passes flat and falling branches.
    """
    ops.timeSeries("Path", 1, "-dt", 1.0, "-values", 0.0, *strains, 0.0)
    ops.pattern("Plain", 1, 1)
    ops.sp(2, 1, -1.0)
    ops.constraints("Lagrange")
    ops.numberer("Plain")
    ops.system("FullGeneral")
    ops.algorithm("Linear")  # one solve is exact, as the only free displacement is prescribed
    ops.integrator("LoadControl", 1.0)
    ops.analysis("Static")
    forces = []
    for _ in strains:
        if ops.analyze(1) != 0:
            break
        forces.append(ops.eleForce(1, 1))
    return forces
