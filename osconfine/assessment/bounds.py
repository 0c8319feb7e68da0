"""Bounds on the ratios of the cases that are not yet analysed, from the strengths of those that are.

Away from the squash load a section's strength is convex. So it carries all that lies between the strengths found.
"""

from collections.abc import Sequence

import numpy as np

from ..basics.values import Array
from .demands import mirrored

_THIN = 1e-6  # of the largest moment: the axis gets this thickness, so that the strengths always enclose a volume
_SLIGHT = 1e-12


def most_ratios(loads: Array, strengths: Sequence[Array], axis: tuple[float, float], symmetric: list[int]) -> Array:
    """Return a ratio that each row of `loads` does not exceed. It is infinite where nothing is known.

    `strengths` are loads that the section just carries, and it carries the two axial loads of `axis` with no moment.
    """
    if not strengths:
        return np.full(len(loads), np.inf)
    from scipy.spatial import ConvexHull

    points, _ = mirrored(np.array(strengths), symmetric)
    largest = np.abs(points[:, 1:]).max()
    scale = np.array([axis[1] - axis[0], largest, largest])
    corners = [(load / scale[0], y, z) for load in axis for y in (-_THIN, _THIN) for z in (-_THIN, _THIN)]
    faces = ConvexHull(np.vstack([points / scale, corners]), qhull_options="QJ").equations
    scaled = loads / scale
    room = -(np.outer(scaled[:, 0], faces[:, 0]) + faces[:, 3])  # from the axis to each face
    reach = scaled[:, 1:] @ faces[:, 1:3].T
    ratios = (reach / np.maximum(room, _SLIGHT)).max(axis=1)
    return np.where((room > 0).all(axis=1), ratios, np.inf)
