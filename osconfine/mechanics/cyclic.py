"""Published rules for unloading from a curve, in MPa."""

import numpy as np

from ..basics.values import Array


def lam_teng_plastic_strain(strain: Array, fco: float) -> Array:
    """Return the plastic strain by Lam and Teng 2009, for wrapped concrete unloaded from `strain`."""
    m = 0.87 - 0.004 * fco
    early = (1.4 * m - 0.64) * np.maximum(strain - 0.001, 0)
    return np.maximum(np.where(strain < 0.0035, early, m * strain - 0.0016), 0)


def lam_teng_unloading(path: Array, strain: Array, stress: Array, plastic: Array, fco: float) -> Array:
    """Lam and Teng 2009: stress at the strains `path`, on the way down from (`strain`, `stress`) to `plastic`."""
    power = 350 * strain + 3
    last_slope = np.minimum(0.5 * fco / strain, stress / (strain - plastic))

    def bulge(at: Array) -> Array:
        x = at / strain
        start = plastic / strain
        return x**power - start**power - power * start ** (power - 1) * (x - start)

    path = np.maximum(path, plastic)
    return last_slope * (path - plastic) + (stress - last_slope * (strain - plastic)) * bulge(path) / bulge(strain)


LAM_TENG_RELOADING = 0.92  # of the unloading stress, regained at the unloading strain


def mander_plastic_strain(strain: Array, stress: Array, modulus: float, peak_strain: float) -> Array:
    """Return the plastic strain by Mander, Priestley and Park 1988 (recalled), for tied and unconfined concrete."""
    a = np.maximum(peak_strain / (peak_strain + strain), 0.09 * strain / peak_strain)
    focus = a * np.sqrt(strain * peak_strain)
    return np.maximum(strain - (strain + focus) * stress / (stress + modulus * focus), 0)
