"""A material that carries nothing up to a strain, and takes over there from one that has failed.

Cancelling a twin would be simpler, but needs `Parallel -factors`, which xara lacks.
"""

from collections.abc import Sequence

import numpy as np

from ..basics.values import Array
from . import multilinear
from .steps import MaterialCommand

_ONSET = 2e-4  # of the limit: the strain that it takes to come in
_BETA = 0.8  # brings the onset's slope down to concrete's, once the strain is well past the limit
_FAR = 100.0  # a tensile strain that is never reached


def elastic(limit: float, strain: Array, stress: Array) -> MaterialCommand:
    """Return a material that follows a table from `limit` on, in a monotonic analysis."""
    onset = limit * (1 + _ONSET)
    strains = np.array([onset, *strain[strain > onset], 2 * strain[-1]])
    points = zip(-strains[::-1], -np.interp(strains, strain, stress)[::-1], strict=True)
    return multilinear.step([*points, (-limit, 0.0), (1.0, 0.0)])


def cyclic(limit: float, strain: Array, stress: Array) -> MaterialCommand:
    """Return a material that follows the best two lines through a table from `limit` on."""
    onset = limit * _ONSET
    x = np.linspace(onset, max(strain[-1] - limit, 100 * onset), 41)
    y = np.maximum(np.interp(limit + x, strain, stress), 1e-6 * stress.max())
    gaps = [np.abs(np.interp(x, x[[0, i, -1]], y[[0, i, -1]]) - y).max() for i in range(1, 40)]
    corners = (0, 1 + int(np.argmin(np.round(gaps / y[0], 9))), -1)
    return delayed(limit, [(limit + x[i], y[i]) for i in corners], _BETA)


def delayed(start: float, points: Sequence[tuple[float, float]], beta: float) -> MaterialCommand:
    """A Hysteretic from zero stress at the strain `start` through three points, with no tension and no loops."""
    compression = (-value for strain, stress in points for value in (stress, strain - start))
    # Unloading ends at the steepest tension slope, and the first one counts as the initial tangent.
    steep = 2 * points[0][1] / (points[0][0] - start) * _FAR
    tension = (1e-15 * points[0][1], _FAR, steep, 2 * _FAR, steep, 3 * _FAR)
    return ("InitStrainMaterial", ("Hysteretic", *tension, *compression, 1.0, 0.0, 0.0, 0.0, beta), start)
