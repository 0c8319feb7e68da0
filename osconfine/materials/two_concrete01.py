"""Two Concrete01 in Parallel: a rounder or sharper peak than one can draw, under the same sturdy rules.

The first falls to zero at a strain of its own, and the second to the residual.
"""

import numpy as np

from ..basics.values import Array
from ..curves.curve import Curve
from ..curves.table import Table
from . import concrete01
from .fit import (
    ON_FIXED_POINT,
    ON_OVERSHOOT,
    Fit,
    Residual,
    Softening,
    arch,
    misfit,
    parabola,
    samples,
    search,
    service_point,
)
from .kind import MaterialKind

_NAME = "Concrete01+Concrete01"
_ON_LAST_POINT = 30.0  # its weight in the least squares, set by hand to hold on to the ultimate point


def fit(curve: Curve, table: Table, tensile_strength: float, residual: Residual) -> Fit:
    concrete01.refuse_tension(_NAME, tensile_strength)
    end = curve.ultimate_strain
    peak = curve.peak_stress
    spent, rest = residual
    if curve.ultimate_stress <= rest:
        spent = end
    service = service_point(curve, table)
    strain = np.append(service[0], samples(table, 40))
    wanted = curve.stress(strain)
    weight = np.append(np.ones(len(strain) - 1), _ON_LAST_POINT)

    def attempt(first: Array, second: Array, fall: Array) -> tuple[Array, Array]:
        """Return the score and the parameters of each trial of the two vertices and the first one's fall.

        The heights h1 and h2 make h1 x first_shape + h2 x second_shape nearest to `remainder`, by least squares.
        Their sum must pass through the service point, so h2 = second_alone + second_per_first x h1.
        """
        gone = np.minimum(first + fall, spent)
        first_shape = arch(strain, first, gone)
        second_shape = arch(strain, second, spent)
        remainder = wanted - rest * (parabola(strain, second) - second_shape)  # after the residual's part
        second_alone = remainder[:, :1] / second_shape[:, :1]
        second_per_first = -first_shape[:, :1] / second_shape[:, :1]
        basis = first_shape + second_per_first * second_shape
        target = remainder - second_alone * second_shape
        height = (weight * basis * target).sum(axis=1) / np.maximum((weight * basis**2).sum(axis=1), 1e-12)
        least_second = max(rest, 1e-3 * peak)
        most_first = (least_second - second_alone) / second_per_first
        height = np.maximum(np.minimum(height[:, None], most_first), 1e-3 * peak)
        second_height = np.maximum(second_alone + second_per_first * height, least_second)
        error = height * first_shape + second_height * second_shape - remainder
        overshoot = np.maximum((wanted + error).max(axis=1) - peak, 0)
        score = misfit(error) + ON_OVERSHOOT * overshoot + ON_FIXED_POINT * np.abs(error[:, 0])
        return score, np.hstack([first, height, gone, second, second_height])

    vertices = (service[0], 0.98 * end)
    first, height, gone, second, second_height = search(attempt, [vertices, vertices, (service[0], spent)], (8, 5, 5))
    step = ("Parallel", concrete01.step(first, height, gone, 0.0), concrete01.step(second, second_height, spent, rest))
    x = np.concatenate([np.outer([first, second], np.linspace(0, 1, 41)).ravel(), [min(gone, end), end]])
    x = np.unique(x)
    stress = height * arch(x, first, gone) + (second_height - rest) * arch(x, second, spent)
    backbone = Table(x, stress + rest * parabola(x, second))
    modulus = 2 * (height / first + second_height / second)
    return Fit(step, backbone, modulus, step if spent == end else None, Softening(step, spent, rest))


KIND = MaterialKind(name=_NAME, fit=fit, commands=(concrete01.COMMAND,), has_curved_backbone=True)
