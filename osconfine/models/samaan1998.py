"""Samaan, Mirmiran and Shahawy 1998, whose curve Karim et al. 2016 restate: an FRP tube. In N and mm."""

import math
from dataclasses import replace

from ..basics.errors import refusal
from ..columns.column import Column
from ..mechanics import pressure
from . import defaults, karim2016, rules
from .model import Coefficients, Model, Solution


def solve(column: Column, k: Coefficients) -> Solution:
    fco = column.concrete.strength
    wrap = pressure.wrap_at_strength(column)
    strength = fco + k["strength"] * math.pow(wrap, k["strength_exponent"])
    intercept = karim2016.intercept(fco, wrap)
    if strength <= intercept:
        raise refusal("the wrap is too light to give the second branch any length", "Use another model.", "wrap")
    slope = k["slope_concrete"] * fco**0.2 + k["slope_wrap"] * pressure.wrap_stiffness(column) / 2
    details = {
        "wrap_pressure": wrap,
        "wrap_pressure_ratio": wrap / fco,
        "modulus": defaults.modulus(column, 3950),
        "second_modulus": slope,
        "intercept_stress": intercept,
        "n": 1.5,
    }

    def strain(more: float) -> float:
        """Return the ultimate strain, by Karim Eq. 17."""
        rise = fco + (strength - fco) * more ** k["strength_exponent"] - karim2016.intercept(fco, more * wrap)
        return rise / (slope + (more - 1) * k["slope_wrap"] * pressure.wrap_stiffness(column) / 2)

    return replace(rules.richard_abbott_solution(strength, strain(1), details), cautions=rules.falling_strain(strain))


MODEL = Model(
    name="samaan1998",
    summary="wrap or FRP tube",
    source="Samaan, Mirmiran and Shahawy (1998), as restated in Karim, Sheikh and Hadi (2016), Eqs 16-18",
    equations="f0 = 0.872 fco + 0.371 fl + 6.258; εcu = (fcu - f0) / E2. Richard and Abbott's curve.",
    status="completed",
    acts_on="section",
    needs=("wrap",),
    uses=("wrap", "concrete.modulus"),
    coefficients={"strength": 6.0, "strength_exponent": 0.7, "slope_concrete": 245.61, "slope_wrap": 1.3456},
    dimensions={"n": "ratio"},
    refit=("strength", "slope_wrap"),
    ranges=defaults.WRAP_RANGES,
    range_basis=defaults.WRAP_RANGE_BASIS,
    borrowed_range=True,
    choices=(
        "Recalled: fcu = fco + 6 fl^0.7, E1 = 3950 √fco, E2 = 245.61 fco^0.2 + 1.3456 E t / D, and n = 1.5 in "
        "place of Karim's Eq. 19.",
        "The curve ends under fcu; the detail curve_end_ratio gives the difference.",
    ),
    why_weaker="its second branch starts from 0.872 fco, and so light a wrap adds too little to that",
    solve=solve,
)
