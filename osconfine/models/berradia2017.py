"""Berradia and Kassoul 2017: a wrap plus steel ties on a circle. Equations in N and mm."""

import math

from ..columns.column import Column
from ..mechanics import pressure
from ..mechanics.shapes import Popovics
from . import defaults
from .model import Coefficients, Law, Model, Range, Solution


def strength_ratio(wrap: float, ties: float, k: Coefficients) -> float:
    """Return fcu / fco by Eq. 23, from flf / fco and ke fls / fco."""
    return (
        1
        + k["strength_wrap"] * math.pow(wrap, k["strength_wrap_exponent"])
        + k["strength_ties"] * math.pow(ties, k["strength_ties_exponent"])
    )


def strain_ratio(wrap: float, ties: float, k: Coefficients) -> float:
    """Return εcu / εco by Eq. 25, from the same two ratios."""
    return k["strain_base"] + k["strain_wrap"] * wrap + k["strain_ties"] * math.pow(ties, k["strain_ties_exponent"])


def solve(column: Column, k: Coefficients) -> Solution:
    fco = column.concrete.strength
    wrap_pressure = pressure.wrap_at_strength(column)  # Eq. 18
    tie_pressure = pressure.ties_at_strength(column)  # Eq. 20
    effectiveness = pressure.tie_effectiveness(column)  # Eq. 21
    wrap = wrap_pressure / fco
    ties = effectiveness * tie_pressure / fco
    peak_strain = defaults.peak_strain(column)
    modulus = defaults.modulus(column, 4700)  # Eq. 28
    strength = fco * strength_ratio(wrap, ties, k)
    strain = peak_strain * strain_ratio(wrap, ties, k)
    details = {
        "wrap_pressure": wrap_pressure,
        "tie_pressure": tie_pressure,
        "tie_effectiveness": effectiveness,
        "wrap_pressure_ratio": wrap,
        "tie_pressure_ratio": ties,
        "unconfined_peak_strain": peak_strain,
        "modulus": modulus,
    }
    return Solution(  # Eqs 26-27
        strength, strain, details, lambda: Law(Popovics(modulus, strain, strength, strain, decay=0.8), "wrap")
    )


MODEL = Model(
    name="berradia2017",
    summary="wrap plus steel ties",
    source="Berradia and Kassoul (2017), Combined effect of CFRP-TSR confinement on circular reinforced "
    "concrete columns, Eqs 18-28",
    equations="fcu / fco = 1 + 2.2 (flf / fco)^0.94 + 1.1 (ke fls / fco)^0.76; εcu / εco = 2 + 10 flf / fco + 15 "
    "(ke fls / fco)^0.7. Thorenfeldt's curve.",
    status="restated",
    acts_on="section",
    needs=("wrap",),
    uses=("wrap", "ties", *defaults.CONCRETE),
    coefficients={
        "strength_wrap": 2.2,
        "strength_wrap_exponent": 0.94,
        "strength_ties": 1.1,
        "strength_ties_exponent": 0.76,
        "strain_base": 2.0,
        "strain_wrap": 10.0,
        "strain_ties": 15.0,
        "strain_ties_exponent": 0.7,
    },
    refit=("strength_wrap", "strength_ties", "strain_wrap", "strain_ties"),
    ranges=(
        Range("concrete.strength", 24.5, 63.01),
        Range("section.size", 150, 305),
        Range("wrap_pressure_ratio", 0.089, 0.92),
        Range("tie_pressure_ratio", 0, 0.5),
    ),
    fitted_to=("Lee 2010", "Wang 2012", "Benzaid 2010"),
    departures=(
        "Eq. 26 prints x^r in the numerator, and it must be r x. As printed, the curve starts with zero slope and "
        "misses its own strength.",
        "We set Eq. 21 to zero if the clear spacing is more than twice the core diameter.",
        "The paper prints no computed value for any specimen, so it is checked against a separate calculation.",
    ),
    choices=(defaults.describe(4700), "With no ties, their terms are zero."),
    solve=solve,
)
