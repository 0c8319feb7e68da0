"""Hysteretic: the best trilinear backbone, with unloading and pinching fitted to the curve's cyclic rule."""

from collections.abc import Sequence

import numpy as np

from ..basics.values import flag, number
from ..curves.curve import Curve
from ..curves.table import Table
from ..opensees.uniaxial import Uniaxial, numbers_only
from . import asd_concrete
from .fit import (
    AMPLITUDES,
    Fit,
    Residual,
    Softening,
    cycle_paths,
    line_to_residual,
    plastic_strain,
    samples,
    service_point,
)
from .kind import MaterialKind
from .steps import Exact, MaterialCommand
from .trilinear import fit_trilinear

_OPEN_CRACK = 1e-4  # pinchY: the share of the last peak stress that a crack carries just before it closes
_EXACT_CRACKING_STRAIN = 2.0**-24
_WIDEST_CRACK = 0.1  # strain
_BETAS = np.linspace(0, 1, 51)


def fit(
    curve: Curve,
    table: Table,
    tensile_strength: float,
    residual: Residual,
    *,
    keep_modulus: bool | None,
    pinch_x: float | None,
    pinch_y: float | None,
    beta: float | None,
    damage1: float,
    damage2: float,
) -> Fit:
    first: tuple[float, float] | None = None
    if keep_modulus is None:
        at, stress = service_point(curve, table)
        first = stress / at, at
    elif flag("keep_modulus", keep_modulus):
        first = curve.modulus, 0.0
    strain = samples(table, 200)
    backbone = fit_trilinear(strain, curve.stress(strain), first)
    modulus = float(backbone.stress[1] / backbone.strain[1])
    looped = curve.failure == "wrap" and pinch_x is None
    beta, closure = _fit_cycles(curve, backbone, looped, None if beta is None else number("beta", beta, 0, 1))
    parameters = {
        "pinch_x": closure if pinch_x is None else number("pinch_x", pinch_x, 0, 1),
        "pinch_y": _OPEN_CRACK if pinch_y is None else number("pinch_y", pinch_y, 0, 1),
        "damage1": number("damage1", damage1, 0, 1),
        "damage2": number("damage2", damage2, 0, 1),
        "beta": beta,
    }
    tension = _tension(modulus * (1e-6 if tensile_strength else 1), modulus, beta)

    def step(points: Sequence[tuple[float, float]]) -> MaterialCommand:
        compression = (0.0 - value for strain, stress in points for value in (stress, strain))
        alone: MaterialCommand = ("Hysteretic", *tension, *compression, *parameters.values())
        # The pinching that lets a crack close also wipes out its own tension, after any compression at all.
        return ("Parallel", alone, asd_concrete.tension_only(modulus, tensile_strength)) if tensile_strength else alone

    points = list(zip(backbone.strain[1:].tolist(), backbone.stress[1:].tolist(), strict=True))
    holding = step(points) if points[2][1] <= points[1][1] else None  # OpenSees holds a last line that does not rise
    rest = line_to_residual(curve, *points[1], residual.stress) if holding else None
    softening = Softening(step([*points[:2], rest]), *rest) if rest else None
    return Fit(step(points), backbone, modulus, holding, softening, parameters)


def _tension(initial: float, modulus: float, beta: float) -> tuple[float, ...]:
    """A tiny tension: a line of slope `initial`, a very short and steep one, and one that softens to exactly zero.

    OpenSees finishes a step that unloads through zero stress at the steepest tension slope, degraded by beta. Were
    that softer than the unloading itself, compression would linger in the open crack and Newton would fail.

    Softening to zero makes it measure pinching from there and not from the last crack width, so that a crack closes
    at the same strain however far it opened. It tests for that zero with no tolerance: hence a power of two.
    """
    cracking = _EXACT_CRACKING_STRAIN
    steepness = 2 * (_WIDEST_CRACK / cracking) ** beta
    first = cracking * (1 - 1e-4 / steepness)
    top = initial * first + modulus * steepness * (cracking - first)
    return initial * first, Exact(first), top, Exact(cracking), 0.0, Exact(9 * cracking)


def _fit_cycles(curve: Curve, backbone: Table, looped: bool, beta: float | None) -> tuple[float, float]:
    """Return the fitted beta and pinchX.

    OpenSees unloads at the steepest backbone slope times ductility^-beta, and reloads from pinchX times the strain at
    which that line met zero stress. So beta can follow the rule's steep unloading while pinchX brings the crack's
    closure back to the rule's plastic strain, and the loop between them dissipates energy. Without loops, beta alone
    meets the plastic strain.
    """
    top = curve.ultimate_strain * AMPLITUDES
    stress = np.interp(top, backbone.strain, backbone.stress)
    steepest = (np.diff(backbone.stress) / np.diff(backbone.strain)).max()
    betas = _BETAS if beta is None else np.array([beta])
    slopes = steepest * np.maximum(top / backbone.strain[1], 1) ** -betas[:, None]
    unloaded = top - stress / slopes
    plastic = plastic_strain(curve, top)
    if not looped:
        return float(betas[((unloaded - plastic) ** 2).sum(axis=1).argmin()]), 1.0
    path, unloading, _ = cycle_paths(curve, top)
    lines = np.maximum(stress[:, None] - slopes[..., None] * (top[:, None] - path), 0)
    best = int((((lines - unloading) ** 2).mean(axis=2) @ top).argmin())
    closure = unloaded[best] @ plastic / max(unloaded[best] @ unloaded[best], 1e-30)
    return float(betas[best]), round(float(np.clip(closure, 0.5, 1)), 3)


def is_valid(*values: float) -> bool:
    """Return whether OpenSees takes these points.

    OpenSees ends the whole process on strains out of order or of the wrong sign.
    """
    s1p, e1p, _, e2p, _, e3p, s1n, e1n, _, e2n, _, e3n = values[:12]
    return 0 < e1p < e2p < e3p and 0 > e1n > e2n > e3n and s1p > 0 > s1n


COMMAND = Uniaxial(
    name="Hysteretic",
    arguments="tag, (stress, strain) of three points in tension s1p e1p s2p e2p s3p e3p and of three in "
    "compression s1n e1n s2n e2n s3n e3n, pinchX, pinchY, damage1, damage2, unloading exponent beta",
    is_valid=numbers_only(is_valid, 17),
)

KIND = MaterialKind(
    name="Hysteretic",
    fit=fit,
    commands=(COMMAND, asd_concrete.COMMAND),
    options={"keep_modulus": None, "pinch_x": None, "pinch_y": None, "beta": None, "damage1": 0.0, "damage2": 0.0},
)
