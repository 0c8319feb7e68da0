"""Concrete01 and Hysteretic in Parallel: for a curve that rises to its end, and must then fall with no sudden failure.

Concrete01 gives the parabola, and from its vertex falls in one line to the residual. Hysteretic adds two lines up to
the ultimate strain and a third back to zero. It joins in only above gravity's strains, because it returns a stale
stress where the strain does not change, as at a tip with no moment.
"""

import numpy as np

from ..basics.values import Array
from ..curves.curve import Curve
from ..curves.table import Table
from . import after_rupture, concrete01, hysteretic
from .fit import (
    ON_FIXED_POINT,
    ON_OVERSHOOT,
    Fit,
    Residual,
    Softening,
    misfit,
    parabola,
    plastic_strain,
    samples,
    search,
    service_point,
)
from .kind import MaterialKind

_NAME = "Concrete01+Hysteretic"

_GAIN_LOST = 2.0  # times the ultimate strain: by then a broken wrap adds nothing
_LATE_CLOSURE = 1.3  # times the strain that the cyclic rule recovers: the most that we let it recover, set by hand
_NEARLY = 0.99  # keeps the first slope just above the secant to the end
_LEAST = 1e-4  # of the peak: Hysteretic divides by its stresses


def fit(curve: Curve, table: Table, tensile_strength: float, residual: Residual) -> Fit:
    concrete01.refuse_tension(_NAME, tensile_strength)
    end = curve.ultimate_strain
    last = curve.ultimate_stress
    peak = curve.peak_stress
    spent, rest = residual
    if last <= rest:
        spent = end
    service = service_point(curve, table)
    strain = samples(table, 40)
    least = 2 * _LEAST * peak
    wanted = curve.stress(strain)
    recovered = max(end - float(plastic_strain(curve, np.array(end))), 0.1 * end)

    def concrete01_stress(at: Array, vertex: float | Array, height: float | Array) -> Array:
        return height * parabola(at, vertex) + (rest - height) * np.maximum(at - vertex, 0) / (spent - vertex)

    def attempt(vertex: Array, start: Array, share: Array) -> tuple[Array, Array]:
        """Return the score and the parameters of each trial of the vertex, and of Hysteretic's start and knee.

        The service point fixes Concrete01's height, and the ultimate point fixes Hysteretic's stress there. Its stress
        at the knee makes at_knee x knee_shape nearest to the `remainder`, by least squares.
        """
        height = service[1] / parabola(np.array(service[0]), vertex)
        knee = start + share * (end - start)
        at_end = np.maximum(last - concrete01_stress(np.array(end), vertex, height), least)
        end_shape = np.maximum(strain - knee, 0) / (end - knee)  # 0 up to the knee, and 1 at the end
        knee_shape = np.clip((strain - start) / (knee - start), 0, 1) - end_shape  # 1 at the knee, and 0 at both ends
        remainder = wanted - concrete01_stress(strain, vertex, height) - at_end * end_shape
        at_knee = (knee_shape * remainder).sum(axis=1, keepdims=True) / (knee_shape**2).sum(axis=1, keepdims=True)
        # Hysteretic unloads at its first slope, which must be its steepest and must close the crack in time.
        longest_unloading = np.minimum(_LATE_CLOSURE * recovered, _NEARLY * (end - start))
        at_knee = np.maximum(at_knee, at_end * (knee - start) / longest_unloading)
        error = at_knee * knee_shape - remainder
        highest = np.maximum((wanted + error).max(axis=1), (concrete01_stress(knee, vertex, height) + at_knee)[:, 0])
        score = misfit(error) + ON_OVERSHOOT * np.maximum(highest - peak, 0) + ON_FIXED_POINT * np.abs(error[:, -1])
        return score, np.hstack([vertex, height, start, knee, at_knee, at_end])

    earliest = min(2 * service[0], 0.5 * end)
    bounds = [(1.5 * service[0], 0.98 * end), (earliest, min(3 * earliest, 0.8 * end)), (0.01, 0.9)]
    vertex, height, start, knee, at_knee, at_end = search(attempt, bounds, (9, 5, 5))
    gone = max(spent, 1.5 * end)
    if curve.failure == "wrap":  # just steeply enough to lose the gain in time
        gain = last - curve.unconfined_strength
        slope = gain / ((_GAIN_LOST - 1) * end) - (height - rest) / (spent - vertex)
        gone = end + at_end / max(slope, at_end / (gone - end))
    added = after_rupture.delayed(start, [(knee, at_knee), (end, at_end), (gone, least / 2)], beta=0.0)
    step = ("Parallel", concrete01.step(vertex, height, spent, rest), added)

    x = np.union1d(vertex * np.linspace(0, 1, 51), [start, knee, end])
    backbone = Table(x, concrete01_stress(x, vertex, height) + np.interp(x, [start, knee, end], [0, at_knee, at_end]))
    return Fit(step, backbone, 2 * height / vertex, None, Softening(step, spent, rest))


KIND = MaterialKind(name=_NAME, fit=fit, commands=(concrete01.COMMAND, hysteretic.COMMAND), has_curved_backbone=True)
