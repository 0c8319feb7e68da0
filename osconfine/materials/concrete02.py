"""Concrete02: Concrete01's envelope, with loops and tension."""

import numpy as np

from ..curves.curve import Curve
from ..curves.table import Table
from ..opensees.uniaxial import Uniaxial, numbers_only
from . import concrete01
from .fit import AMPLITUDES, CRACKING_STRAIN, TENSION_SOFTENING, Fit, Residual, plastic_strain
from .kind import MaterialKind
from .steps import MaterialCommand

_TRAP = (
    "Concrete02 stops converging at a section whose strain does not change, such as a Lobatto point at a tip or pin "
    "with no moment. Use Radau points, dispBeamColumn, or the section's default material."
)


def fit(curve: Curve, table: Table, tensile_strength: float, residual: Residual) -> Fit:
    base = concrete01.fit(curve, table, 0.0, residual)
    modulus = base.modulus
    end = curve.ultimate_strain
    last = curve.ultimate_stress
    vertex = base.backbone.strain[-2]
    height = base.backbone.stress[-2]

    # Every reloading line aims at one point of the elastic line, at the tensile strain `focus`.
    top = end * AMPLITUDES
    focus = end * np.geomspace(1e-3, 10, 200)[:, None]
    stress = np.interp(top, base.backbone.strain, base.backbone.stress)
    plastic = top - stress * (top + focus) / (stress + modulus * focus)
    best = float(focus[((plastic - plastic_strain(curve, top)) ** 2).sum(axis=1).argmin(), 0])
    tension = max(tensile_strength, modulus * CRACKING_STRAIN), modulus / (TENSION_SOFTENING - 1)

    def step(strain: float, stress: float) -> MaterialCommand:
        slope_ratio = (stress / modulus + best) / (strain + best)
        return ("Concrete02", *concrete01.step(vertex, height, strain, stress)[1:], slope_ratio, *tension)

    rest = base.softening
    holding = step(end, last)
    return Fit(holding, base.backbone, modulus, holding, rest and rest._replace(step=step(rest.strain, rest.stress)))


def is_valid(fpc: float, epsc0: float, fpcu: float, eps_u: float, slope_ratio: float, ft: float, ets: float) -> bool:
    return concrete01.is_valid(fpc, epsc0, fpcu, eps_u) and 0 < slope_ratio < 1 and ft > 0 and ets > 0


COMMAND = Uniaxial(
    name="Concrete02",
    arguments=f"{concrete01.COMMAND.arguments}, unloading ratio lambda, tensile strength ft, tension softening Ets",
    is_valid=numbers_only(is_valid, 7),
)

KIND = MaterialKind(name="Concrete02", fit=fit, commands=(COMMAND,), traps=(_TRAP,), has_curved_backbone=True)
