"""Lee et al. 2010, as Berradia and Kassoul 2017 restate it: a wrap plus a steel spiral. In N and mm."""

import math

from ..columns.column import Column
from ..mechanics import pressure
from ..mechanics.shapes import PowerBranches
from . import defaults
from .model import Coefficients, Law, Model, Range, Solution

_LATEST_YIELD = 0.99  # of the ultimate strain


def yield_point(wrap_over_ties: float) -> tuple[float, float]:
    """Return the strain and stress where the ties yield, as shares of the ultimate ones (Berradia Eq. 6)."""
    return (0.85 + 0.03 * wrap_over_ties, 0.95) if wrap_over_ties >= 1 else (0.7, 0.7**0.4)


def solve(column: Column, k: Coefficients) -> Solution:
    fco = column.concrete.strength
    modulus = defaults.modulus(column, 4700)
    peak_strain = defaults.peak_strain(column, modulus)
    wrap = pressure.wrap_at_strength(column)
    ties = pressure.ties_at_strength(column)
    tie_weight = max(1.0, 2 - wrap / ties)
    strength = fco + k["strength"] * (wrap + ties)  # Eq. 7
    stretch = math.pow(pressure.coupon_strain(column) / peak_strain, k["strain_exponent"])
    strain = peak_strain * (k["strain_base"] + k["strain"] * (wrap + tie_weight * ties) / fco * stretch)  # Eq. 8
    strain_share, stress_share = yield_point(wrap / ties)
    points = [(peak_strain, fco), (strain_share * strain, stress_share * strength), (strain, strength)]
    details = {
        "wrap_pressure": wrap,
        "tie_pressure": ties,
        "wrap_pressure_ratio": wrap / fco,
        "tie_pressure_ratio": ties / fco,
        "ks": tie_weight,
        "unconfined_peak_strain": peak_strain,
        "modulus": modulus,
    }
    notes: tuple[str, ...] = ()
    if strain_share < _LATEST_YIELD:
        details["tie_yield_strain"], details["tie_yield_stress"] = points[1]
    else:
        del points[1]
        notes = ("The wrap ruptures before the ties yield, so the curve has no third branch.",)
    strains, stresses = zip(*points, strict=True)
    return Solution(
        strength,
        strain,
        details,
        lambda: Law(PowerBranches(modulus, strain, strains, stresses, 0.7), "wrap"),
        notes=notes,
        cautions=("ties.kind is hoop, and Lee tested spirals only",)
        if column.ties and column.ties.kind == "hoop"
        else (),
    )


MODEL = Model(
    name="lee2010",
    summary="wrap plus a steel spiral",
    source="Lee, Yi, Jeong, Kim and Kim (2010), as restated in Berradia and Kassoul (2017), Eqs 5-8",
    equations="fcu = fco + 2 (flf + fls); εcu / εco = 1.75 + 5.25 (flf + ks fls) / fco (εfu / εco)^0.45. A parabola"
    " and two power laws.",
    status="completed",
    acts_on="section",
    needs=("wrap", "ties"),
    uses=("wrap", "ties", *defaults.CONCRETE),
    coefficients={"strength": 2.0, "strain_base": 1.75, "strain": 5.25, "strain_exponent": 0.45},
    dimensions={"ks": "ratio"},
    refit=("strength", "strain"),
    ranges=(
        Range("concrete.strength", 36.2, 36.2),
        Range("section.size", 150, 150),
        Range("wrap_pressure_ratio", 0.18, 0.92),
        Range("tie_pressure_ratio", 0.15, 0.53),
    ),
    range_basis="its tests in Berradia's Table 1",
    fitted_to=("Lee 2010",),
    departures=(
        "Eq. 6 puts the ties' yield past the ultimate strain once flf / fls > 5. If they yield at 0.99 of that "
        "strain or later (flf / fls ≥ 4.67), the second branch runs to the ultimate point and the third is "
        "dropped.",
    ),
    choices=(
        "Recalled: kf = 1, ks = max(1, 2 - flf / fls).",
        "The pressures are Berradia's Eqs 18 and 20, and Eq. 8 takes the coupon's strain.",
        defaults.describe(4700),
        defaults.RAISED_PEAK_STRAIN,
    ),
    solve=solve,
)
