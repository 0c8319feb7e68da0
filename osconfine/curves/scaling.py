"""Move a curve's strength and strain."""

from dataclasses import replace

import numpy as np

from ..mechanics.shapes import Polyline
from .curve import Curve, shape_of

_LEAST_INELASTIC = 0.05  # of the original: a stronger curve cannot peak inside its own elastic strain


def with_stresses_times(curve: Curve, factor: float) -> Curve:
    """Return the curve with its stresses times `factor` at the same strains, so that its modulus changes too."""
    shape = shape_of(curve)
    strain = curve.table(1e-5).strain
    return replace(curve, _shape=Polyline.through(factor * shape.modulus, strain, factor * shape.stress(strain)))


def scaled(curve: Curve, strength: float, strain: float, note: str) -> Curve:
    """Return the curve with its stresses times `strength`, and the same initial modulus.

    Only the inelastic strain stretches, until the peak's is `strain` times.
    """
    x = curve.table(1e-4).strain
    y = shape_of(curve).stress(x)
    modulus = shape_of(curve).modulus
    peak = int(np.searchsorted(x, curve.peak_strain))
    inelastic = np.maximum.accumulate(np.maximum(x - y / modulus, 0))
    needed = strain * x[peak] - strength * y[peak] / modulus
    stretch = max(needed / max(inelastic[peak], 1e-12), _LEAST_INELASTIC)
    if needed < _LEAST_INELASTIC * inelastic[peak]:
        note += " The strain is held at the least that this strength allows."
    moved = strength * np.maximum.accumulate(y) / modulus + stretch * inelastic
    moved[peak:] = moved[peak] + strain * (x[peak:] - x[peak])
    origin = curve.origin
    before = curve.origin.scale
    origin = replace(origin, notes=(*origin.notes, note), scale=(before[0] * strength, before[1] * strain))
    return replace(curve, _shape=Polyline.through(modulus, moved, strength * y), origin=origin)
