"""The rest of a moment-curvature run, where the Newton iteration in OpenSees has lost its way.

Cracked concrete and bars that yield without hardening leave a section no stiffness, so Newton has no slope to follow.
Here each strain is found between two that carry too little and too much, which needs none.
"""

import numpy as np

from ..basics.values import Array
from ..structures.layout import Layout
from . import strip_section

_TRIALS = 33  # strains in each pass
_PASSES = 3
_HALVINGS = 14  # of the last step
_AT_LIMIT = 0.98  # of a limit: a run that ends before this has lost its axial strength


def finish(section: Layout, load: float, rows: Array, least_step: float, growth: float) -> tuple[Array, str]:
    """Continue these rows of curvature, moment and axial strain to the end, and return them with the limit's name.

    There are no rows if the section does not carry the load.
    """
    limits = strip_section.ultimate_limits(section)

    def shares(curvature: float, strain: float) -> list[float]:
        return [(strain + limit.y * curvature) / limit.strain for limit in limits]

    states = [(curvature, strain) for curvature, _, strain in rows[:-1].tolist()]  # the last may be a false one
    if not states:
        strain = _balance(section, load, 0.0, 0.0)
        if strain is None:
            return np.empty((0, 3)), "axial"
        states = [(0.0, strain)]

    step = max(least_step, growth * states[-1][0])
    halvings = 0
    while halvings < _HALVINGS:
        curvature, before = states[-1]
        strain = _balance(section, load, curvature + step, before)
        if strain is not None:
            states.append((curvature + step, strain))
        if strain is None or halvings:  # the end lies within this step
            step /= 2
            halvings += 1
        else:
            step = max(least_step, growth * states[-1][0])

    curvatures, strains = np.array(states).T
    _, moments, _ = strip_section.resultants(section, strains, curvatures)
    used = shares(*states[-1])
    name = strip_section.LIMIT_NAMES[limits[int(np.argmax(used))].name] if max(used) > _AT_LIMIT else "axial"
    return np.column_stack([curvatures, moments, strains]), name


def _balance(section: Layout, load: float, curvature: float, near: float) -> float | None:
    """Return the stable strain of the centre that carries the load and is nearest to `near`, within every limit."""
    limits = strip_section.ultimate_limits(section)
    uncompressed = -curvature * section.column.section.outline.reach(*section.meshing.up)
    low = max((limit.strain - limit.y * curvature for limit in limits if limit.strain < 0), default=uncompressed)
    high = min(limit.strain - limit.y * curvature for limit in limits if limit.strain > 0)
    if low >= high:
        return None
    # The first trials crowd about the last state, since a narrow peak may be all that carries the load.
    offsets = np.geomspace(1e-6, 1, _TRIALS) * (high - low)
    strains = np.unique(np.clip([low, *(near - offsets), near, *(near + offsets), high], low, high))
    if not curvature:
        strains = np.union1d(strains, [strip_section.squash_strain(section)])
    for _ in range(_PASSES):
        excess = strip_section.resultants(section, strains, curvature)[0] - load
        rising = np.flatnonzero((excess[:-1] < 0) & (excess[1:] >= 0))
        if not rising.size:
            return None
        index = rising[np.abs(strains[rising] - near).argmin()]
        between = strains[index : index + 2]
        found = float(np.interp(0, excess[index : index + 2], between))
        strains = np.linspace(between[0], between[1], _TRIALS)
    return found
