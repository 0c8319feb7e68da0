"""Fahmy and Wu 2010, as Mesbah and Benzaid 2017 restate it: a wrap on a circle. Equations in N and mm."""

import math

from ..columns.column import Column
from ..mechanics import pressure
from ..mechanics.shapes import ParabolaLine
from . import defaults, rules
from .model import Coefficients, Law, Model, Solution

NORMAL_STRENGTH = 40.0  # MPa: the coefficients change above it


def confined_strength(fco: float, wrap_pressure: float, factor: float, exponent: float) -> float:
    """Return fcc, by Mesbah Eq. 9, with k1 = factor x fl^exponent."""
    return fco + factor * math.pow(wrap_pressure, exponent) * wrap_pressure


def second_slope(fco: float, lateral_modulus: float, m1: float, m2: float) -> float:
    """E2, under Mesbah Eq. 10."""
    return m2 * (245.61 * math.pow(fco, m1) + 0.6728 * lateral_modulus)


def solve(column: Column, k: Coefficients) -> Solution:
    fco = column.concrete.strength
    modulus = defaults.modulus(column)
    grade = "" if fco <= NORMAL_STRENGTH else "_high"
    wrap_pressure = pressure.wrap_at_strength(column)
    lateral_modulus = pressure.wrap_stiffness(column)
    strength = confined_strength(fco, wrap_pressure, k[f"strength{grade}"], k["strength_exponent"])
    slope = second_slope(fco, lateral_modulus, k[f"m1{grade}"], k[f"m2{grade}"])
    strain = (strength - fco) / slope  # Eq. 10
    details = {
        "wrap_pressure": wrap_pressure,
        "wrap_pressure_ratio": wrap_pressure / fco,
        "lateral_modulus": lateral_modulus,
        "second_modulus": slope,
        "modulus": modulus,
    }
    cautions = rules.falling_strain(
        lambda more: (
            more ** (1 + k["strength_exponent"]) / second_slope(fco, more * lateral_modulus, k[f"m1{grade}"], 1)
        )
    )
    if abs(fco / NORMAL_STRENGTH - 1) <= 0.05:
        cautions += ("its coefficients change at 40 MPa, where its strength and strain jump",)
    return Solution(
        strength, strain, details, lambda: Law(ParabolaLine(modulus, strain, fco, slope), "wrap"), cautions=cautions
    )


MODEL = Model(
    name="fahmy2010",
    summary="wrap, by its lateral stiffness",
    source="Fahmy and Wu (2010), as restated in Mesbah and Benzaid (2017), Eqs 6-10",
    equations="fcc = fco + 4.5 fl^0.7; E2 = m2 (245.61 fco^m1 + 0.6728 El); εcc = (fcc - fco) / E2. A parabola and "
    "line.",
    status="completed",
    acts_on="section",
    needs=("wrap",),
    uses=("wrap", "concrete.modulus"),
    coefficients={
        "strength": 4.5,
        "strength_high": 3.75,
        "strength_exponent": -0.3,
        "m1": 0.5,
        "m2": 0.83,
        "m1_high": 0.2,
        "m2_high": 1.73,
    },
    refit=("strength", "strength_high", "m2", "m2_high"),
    ranges=defaults.WRAP_RANGES,
    range_basis=defaults.WRAP_RANGE_BASIS,
    borrowed_range=True,
    departures=("The exponent in E2 is printed as -m1; it must be +m1.",),
    choices=("Recalled: k1 = 3.75 fl^-0.3 above 40 MPa.", "Default: concrete.modulus = 4730 √fco (MPa)."),
    solve=solve,
)
