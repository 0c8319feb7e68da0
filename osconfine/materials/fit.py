"""What the material fits share."""

import math
from collections.abc import Callable, Mapping, Sequence
from typing import NamedTuple

import numpy as np

from ..basics.values import Array, number
from ..curves.curve import Curve, shape_of, unconfined_mpa
from ..curves.table import Table
from ..mechanics import cyclic
from ..mechanics.shapes import Polyline
from .steps import MaterialCommand

JUST_PAST_ULTIMATE = 1 + 1e-6  # MinMax gives zero already at its limit
CRACKING_STRAIN = 1e-7  # with no tension at all, the tangent at zero strain is zero and a first step is singular
TENSION_SOFTENING = 10  # real tension is gone at this many times its cracking strain
SERVICE_STRESS = 0.4  # of the plain strength: the secant to here sets a structure's periods
SECANT_SLACK = 0.02  # how far a fit may leave that secant
AMPLITUDES = np.linspace(0, 1, 9)[1:] - 1 / 16  # of the ultimate strain, for fitting cyclic rules

# Weights in a fit's score, beside 1 for its largest error. They are set by hand, to put these faults first.
ON_OVERSHOOT = 2  # a peak above the curve's would give false strength
ON_FIXED_POINT = 10  # the service point, or the ultimate one
ON_SECANT = 100

# A tied core that falls further stops Newton, and 0.2 is Kent and Park's share of plain concrete.
_RESIDUAL_SHARES = {"concrete": 0.5, "wrap": 0.2, "spalling": 0.0}
FALL = 0.08  # strain, from the ultimate point to the residual: much less, and force-based elements snap back


class Residual(NamedTuple):
    """Where concrete that softens past its ultimate strain comes to rest."""

    strain: float
    stress: float


class Softening(NamedTuple):
    """A material that falls from the ultimate point to `stress` at `strain`, and stays there."""

    step: MaterialCommand
    strain: float
    stress: float


class Fit(NamedTuple):
    """A material that has been fitted to a curve.

    `holding` stays at the ultimate stress. It and `softening` are None where the material cannot do that.
    """

    step: MaterialCommand
    backbone: Table
    modulus: float
    holding: MaterialCommand | None
    softening: Softening | None
    parameters: Mapping[str, float] = {}
    notes: tuple[str, ...] = ()


class FitErrors(NamedTuple):
    """A fit's errors, as ratios: the largest stress error over the peak, and then signed relative errors."""

    stress: float
    energy: float
    modulus: float


def subdivide(strain: Array, parts: int) -> Array:
    count = len(strain) - 1
    return np.interp(np.arange(count * parts + 1) / parts, np.arange(count + 1), strain)


def samples(table: Table, count: int) -> Array:
    """Strains that crowd where the curve bends, and leave no long chord empty."""
    crowded = subdivide(table.strain, math.ceil(count / len(table)))
    return np.union1d(crowded, np.linspace(0, crowded[-1], count // 4)[1:-1] * (1 + 1e-6))


def misfit(errors: Array) -> Array:
    """The largest error along the last axis. The mean breaks ties, which rounding would break by the unit system."""
    size = np.abs(errors)
    return size.max(axis=-1) + 0.1 * size.mean(axis=-1)


def search(
    attempt: Callable[..., tuple[Array, Array]], bounds: Sequence[tuple[float, float]], counts: Sequence[int]
) -> list[float]:
    """The best row on ever finer logarithmic grids. `attempt` takes a column a parameter, and gives scores and rows."""
    low, high = np.log(bounds).T
    centre = (low + high) / 2
    reach = (high - low) / 2
    for count in counts:
        grid = np.stack(np.meshgrid(*[np.linspace(-1, 1, count)] * len(bounds)), axis=-1).reshape(-1, len(bounds))
        logs = np.clip(centre + reach * grid, low, high)
        scores, rows = attempt(*np.exp(logs).T[..., None])
        best = int(np.argmax(scores <= scores.min() * (1 + 1e-7)))
        centre = logs[best]
        reach = 2 * reach / (count - 1)
    return rows[best].tolist()


def parabola(strain: Array, vertex: float | Array) -> Array:
    """Return a parabola that rises to 1 at `vertex`, and stays there."""
    return 1 - np.maximum(1 - strain / vertex, 0) ** 2


def arch(strain: Array, vertex: float | Array, end: float | Array) -> Array:
    """A parabola up to 1, then a line down to zero."""
    return parabola(strain, vertex) - np.clip((strain - vertex) / (end - vertex), 0, 1)


def service_point(curve: Curve, table: Table) -> tuple[float, float]:
    """Strain and stress of the curve at 40 % of the plain strength."""
    stress = min(SERVICE_STRESS * curve.unconfined_strength, 0.7 * curve.peak_stress)
    strain = float(np.interp(stress, np.maximum.accumulate(table.stress), table.strain))
    return strain, curve.stress(strain)


def residual_point(curve: Curve, share: float | None) -> Residual:
    """Return the strain and stress at which the softening ends.

    `share` is of the peak stress, and of the plain strength once a wrap has broken. The stress never rises to it.
    """
    share = _RESIDUAL_SHARES[curve.failure] if share is None else number("residual_share", share, 0, 1)
    strength = curve.unconfined_strength if curve.failure == "wrap" else curve.peak_stress
    fall = curve.ultimate_strain if curve.failure == "spalling" else FALL
    return Residual(curve.ultimate_strain + fall, min(share * strength, curve.ultimate_stress))


def line_to_residual(curve: Curve, strain: float, stress: float, rest: float) -> tuple[float, float] | None:
    """Where the line from a point through the ultimate one meets the stress `rest`, if it does so in time."""
    end = curve.ultimate_strain
    last = curve.ultimate_stress
    if last <= rest:
        return end, last
    if (stress - last) * 2 * FALL <= (last - rest) * (end - strain):
        return None
    return end + (last - rest) * (end - strain) / (stress - last), rest


def measure(curve: Curve, table: Table, fit: Fit) -> FitErrors:
    """Return a fit's errors. `table` is any table of the curve: its points show where to look."""
    strain = subdivide(np.union1d(table.strain, fit.backbone.strain), 16)
    shape = shape_of(curve)
    if isinstance(shape, Polyline):  # the largest gap may lie at a corner that the table passes over
        strain = np.union1d(strain, shape.points[0])
    exact = curve.stress(strain)
    fitted = np.interp(strain, fit.backbone.strain, fit.backbone.stress)
    return FitErrors(
        float(np.abs(fitted - exact).max() / curve.peak_stress),
        float(np.trapezoid(fitted, strain) / np.trapezoid(exact, strain) - 1),
        fit.modulus / curve.modulus - 1,
    )


def plastic_strain(curve: Curve, strain: Array) -> Array:
    """Return the strain that stays after unloading from `strain`: Lam and Teng's under a wrap, Mander's otherwise."""
    stress = curve.stress(strain)
    if curve.failure == "wrap":
        plastic = cyclic.lam_teng_plastic_strain(strain, unconfined_mpa(curve))
    else:
        plastic = cyclic.mander_plastic_strain(strain, stress, curve.modulus, curve.peak_strain)
    return np.maximum(np.minimum(plastic, strain - stress / curve.modulus), 0)


def cycle_paths(curve: Curve, strain: Array, points: int = 32) -> tuple[Array, Array, Array]:
    """Strains from zero to each of `strain` (a row each), with the rule's stress going down and coming back."""
    top = strain[:, None]
    path = top * (np.arange(points) + 0.5) / points
    stress = curve.stress(top)
    plastic = plastic_strain(curve, top)
    plastic = np.minimum(plastic, top * (1 - 1e-6))
    straight = stress * np.maximum(path - plastic, 0) / (top - plastic)
    if curve.failure != "wrap":
        return path, straight, straight
    unloading = cyclic.lam_teng_unloading(path, top, stress, plastic, curve.unconfined_strength)
    return path, unloading, cyclic.LAM_TENG_RELOADING * straight
