"""A moment-curvature curve as two lines."""

import math
from collections.abc import Iterable
from typing import NamedTuple

import numpy as np

from ..basics.errors import InputError
from ..basics.values import Array


class Bilinear(NamedTuple):
    """An elastic line, and then a level one.

    `moment` and `curvature` are at the knee. `ductility` is the last curvature over the knee's.
    """

    moment: float
    curvature: float
    stiffness: float
    ductility: float


def through_nominal(curvature: Array, moment: Array, first_yield: float, nominal: float) -> Bilinear:
    return _with_knee(curvature, _secant(curvature, moment, first_yield), float(np.interp(nominal, curvature, moment)))


def equal_area(curvature: Array, moment: Array, first_yields: Iterable[float]) -> Bilinear:
    """Return the two lines of equal area.

    They pass through the first of `first_yields` whose line is steep enough: under a high load, bars yield late.
    """
    area = float(np.trapezoid(moment, curvature))
    end = float(curvature[-1])
    for first_yield in first_yields:
        stiffness = _secant(curvature, moment, first_yield)
        spare = end**2 - 2 * area / stiffness
        if spare >= 0:
            return _with_knee(curvature, stiffness, stiffness * (end - math.sqrt(spare)))
    return _with_knee(curvature, 2 * area / end**2, 2 * area / end)  # it ends before it bends


def _secant(curvature: Array, moment: Array, at: float) -> float:
    reached = float(np.interp(at, curvature, moment))
    if at <= 0 or reached <= 0:
        raise InputError("the axial load alone yields this section, so it has no elastic line.", "axial_load")
    return reached / at


def _with_knee(curvature: Array, stiffness: float, moment: float) -> Bilinear:
    return Bilinear(moment, moment / stiffness, stiffness, float(curvature[-1]) * stiffness / moment)
