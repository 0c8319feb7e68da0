"""Concrete04: Popovics' curve, and so Mander's exactly. Its cyclic rules are fixed."""

import numpy as np

from ..basics.values import Array
from ..curves.curve import Curve, megapascals, shape_of
from ..curves.table import Table, place_points
from ..mechanics.shapes import Popovics, popovics
from ..opensees.uniaxial import Uniaxial, numbers_only
from .fit import ON_SECANT, TENSION_SOFTENING, Fit, Residual, Softening, misfit, samples, service_point
from .kind import MaterialKind
from .steps import MaterialCommand

_NEVER = 1.0  # a crushing strain that leaves the curve to fall on its own
_TENSION_LEFT = 1e-3  # of the strength, where the exponential tension ends


def fit(curve: Curve, table: Table, tensile_strength: float, residual: Residual) -> Fit:
    shape = shape_of(curve)
    if not (type(shape) is Popovics and shape.decay == 1):
        shape = _nearest(curve, table)
    strain = place_points(shape, 1e-4 * curve.peak_stress * megapascals(curve))
    modulus = shape.modulus / megapascals(curve)
    strength = shape.strength / megapascals(curve)
    cracked = 2 * TENSION_SOFTENING * tensile_strength / modulus
    tension = (tensile_strength, cracked, _TENSION_LEFT) if tensile_strength else ()

    def step(crushing: float) -> MaterialCommand:
        return ("Concrete04", -strength, -shape.strain, -crushing, modulus, *tension)

    softening = Softening(step(_NEVER), _NEVER, 0.0) if shape.strain < shape.end else None
    backbone = Table(strain, shape.stress(strain) / megapascals(curve))
    return Fit(step(shape.end * (1 + 2e-6)), backbone, modulus, None, softening)


def _nearest(curve: Curve, table: Table) -> Popovics:
    """Return the nearest law through the curve's peak and its service point.

    A curve that ends rising leaves the vertex free beyond it.
    """
    strain = samples(table, 80)
    at, stress = service_point(curve, table)
    rising = curve.peak_strain == curve.ultimate_strain
    vertex = curve.peak_strain * np.geomspace(1, 8 if rising else 1, 16 if rising else 1)[:, None]

    def through_peak(strains: float | Array, r: Array) -> Array:
        return curve.peak_stress * popovics(strains / vertex, r) / popovics(curve.peak_strain / vertex, r)

    low = np.full_like(vertex, 1e-3)
    high = np.full_like(vertex, 100.0)  # r - 1
    for _ in range(40):
        middle = np.sqrt(low * high)
        too_stiff = through_peak(at, 1 + middle) > stress
        low = np.where(too_stiff, middle, low)
        high = np.where(too_stiff, high, middle)
    off_secant = np.abs(through_peak(at, 1 + middle) - stress)[:, 0]
    best = int((misfit(through_peak(strain, 1 + middle) - curve.stress(strain)) + ON_SECANT * off_secant).argmin())
    r = 1 + float(middle[best, 0])
    peak_strain = float(vertex[best, 0])
    strength = curve.peak_stress * megapascals(curve) / float(popovics(np.array(curve.peak_strain / peak_strain), r))
    return Popovics(strength / peak_strain * r / (r - 1), curve.ultimate_strain, strength, peak_strain)


def is_valid(fpc: float, epsc0: float, epscu: float, modulus: float, *tension: float) -> bool:
    return max(fpc, epsc0, epscu) < 0 and modulus > fpc / epsc0 and all(value > 0 for value in tension)


COMMAND = Uniaxial(
    name="Concrete04",
    arguments="tag, peak stress fpc, its strain epsc0, crushing strain epscu, modulus Ec, "
    "<tensile strength fct, its end et, beta>",
    is_valid=numbers_only(is_valid, 4, 7),
)

KIND = MaterialKind(
    name="Concrete04", fit=fit, commands=(COMMAND,), takes_residual_share=False, has_curved_backbone=True
)
