"""Benzaid and Mesbah 2013: a wrap on a circle or a square. Equations in N and mm."""

import math

from ..columns.column import Column
from ..mechanics import pressure
from ..mechanics.shapes import ParabolaLine
from . import defaults
from .model import Coefficients, Law, Model, Option, Range, Solution

_CIRCLE_STRAIN_EFFICIENCY = 0.73  # η
_SUFFICIENT = 0.07  # Lam and Teng's least pressure over fco (recalled); the paper gives none


def diagonal(side: float, corner_radius: float) -> float:
    """Return the diagonal, by Eq. 3, as it stands in the denominator of Eq. 17."""
    return math.sqrt(2) * side - 2 * corner_radius * (math.sqrt(2) - 1)


def geometric_effectiveness(column: Column) -> float:
    """Return the share of the concrete inside the arches, by Eqs 18-22. One on a circle."""
    section = column.section
    flat = section.sides[0] - 2 * section.outline.radius
    return max(1 - 2 * flat**2 / (3 * (section.area - column.steel_area)), 0.0)


def solve(column: Column, k: Coefficients, *, geometric: bool) -> Solution:
    fco = column.concrete.strength
    side, _ = column.section.sides
    radius = column.section.outline.radius
    if column.section.kind != "circle":  # Eqs 17, 24 and 26
        form = "square"
        diameter = diagonal(side, radius)
        efficiency = k["square_strain_efficiency"]
    elif column.wrap and column.wrap.rupture_strain:  # Eqs 5, 6 and 12
        form = "measured"
        diameter = side
        efficiency = 1.0
    else:  # Eqs 1, 7 and 13
        form = "nominal"
        diameter = side
        efficiency = 1.0
    wrap_pressure = pressure.wrap_stiffness(column, diameter) * pressure.hoop_strain(column, efficiency)
    peak_strain = defaults.peak_strain(column)
    modulus = defaults.modulus(column)
    effectiveness = geometric_effectiveness(column)
    gain = k["strength_nominal"] * effectiveness if geometric and form == "square" else k[f"strength_{form}"]  # Eq. 23
    strength = fco + gain * wrap_pressure
    hoop_strain = pressure.hoop_strain(column, efficiency if form == "square" else _CIRCLE_STRAIN_EFFICIENCY)
    effective_pressure_ratio = effectiveness * pressure.wrap_stiffness(column, diameter) * hoop_strain / fco
    light = (
        "The wrap may be too light: such specimens ended under fco, which the authors say design must not allow, and "
        "which this curve does not show."
    )
    strain = peak_strain * (k["strain_base"] + k[f"strain_{form}"] * wrap_pressure / fco)
    details = {
        "equivalent_diameter": diameter,
        "geometric_effectiveness": effectiveness,
        "hoop_strain": hoop_strain,
        "effective_pressure_ratio": effective_pressure_ratio,
        "wrap_pressure": wrap_pressure,
        "wrap_pressure_ratio": wrap_pressure / fco,
        "unconfined_peak_strain": peak_strain,
        "modulus": modulus,
    }
    return Solution(
        strength,
        strain,
        details,
        lambda: Law(ParabolaLine.ending_at(modulus, fco, strength, strain), "wrap"),
        notes=((light,) if effective_pressure_ratio < _SUFFICIENT else ()),
    )


MODEL = Model(
    name="benzaid2013",
    summary="wrap on a circle or a square",
    source="Benzaid and Mesbah (2013), Circular and square concrete columns externally confined by CFRP "
    "composite, doi:10.5772/51589, Eqs 5-26",
    equations="fcc = fco + k1 fl; εcc / εco = 2 + k2 fl / fco. (k1, k2) is (1.6, 5.55) for a circle's nominal "
    "pressure, (2.2, 7.6) for its measured one, and (0.58, 4) for a square.",
    status="reproduced",
    acts_on="section",
    sections=("circle", "square"),
    needs=("wrap",),
    uses=("wrap", "wrap.rupture_strain", *defaults.CONCRETE),
    coefficients={
        "strength_nominal": 1.6,
        "strength_measured": 2.2,
        "strength_square": 0.58,
        "strain_base": 2.0,
        "strain_nominal": 5.55,
        "strain_measured": 7.6,
        "strain_square": 4.0,
        "square_strain_efficiency": 0.68,
    },
    options={"geometric": Option(False, "on a square, Eq. 23 with the ke of Eqs 21-22, in place of the fitted 0.36")},
    refit=(
        "strength_nominal",
        "strength_measured",
        "strength_square",
        "strain_nominal",
        "strain_measured",
        "strain_square",
    ),
    ranges=(
        Range("concrete.strength", 24.77, 63.79),
        Range("section.size", 100, 400),
        Range("wrap_pressure_ratio", 0.016, 1.7),
    ),
    range_basis="the paper's own tests and those that it checks against, except for two at 6.2 MPa",
    fitted_to=("Benzaid 2010", "Benzaid 2013"),
    departures=(
        "Eq. 3 is missing from the text. Eq. 17 gives it as d = √2 b - 2 Rc (√2 - 1).",
        "The pressure in Eqs 24 and 26 already includes η' = 0.68. Tables 8 and 9 can be reproduced only in that way.",
        "Eqs 19 and 22 have lost a prime (b' = b - 2 Rc).",
    ),
    choices=(
        "The paper gives an end point only. The parabola-and-line shape (Mesbah Eqs 6-8) is our choice.",
        "A circle takes Eqs 7 and 13, or Eqs 6 and 12 when wrap.rupture_strain is given. On a square that "
        "strain replaces η' εfu.",
        "The detail hoop_strain is the lateral strain at rupture: 0.73 εfu on a circle, and 0.68 εfu on a square.",
        "The paper calls a curve that ends under fco insufficiently confined, and gives no number. A note says so "
        "where ke times the pressure at rupture is under 0.07 fco, a bound that we borrow from lam2003.",
        defaults.describe(),
    ),
    solve=solve,
)
