"""Li and Fang 2004: a wrap, steel ties or both, by a Mohr-Coulomb envelope. Equations in N and mm."""

import math

from ..basics.units import SYSTEMS
from ..columns.column import Column
from ..mechanics import pressure
from ..mechanics.shapes import Parabola
from . import defaults
from .model import Coefficients, Law, Model, Range, Solution


def friction_angle(fco: float, k: Coefficients) -> float:
    """Return the angle of internal friction, by Eq. 6, in degrees. The strength enters in kgf/cm²."""
    return min(k["friction_base"] + fco / SYSTEMS["kgf-cm"].stress / 35, 45.0)


def solve(column: Column, k: Coefficients) -> Solution:
    fco = column.concrete.strength
    peak_strain = defaults.peak_strain(column)
    effectiveness = pressure.tie_effectiveness(column)  # Eqs 7-8
    tie_pressure = effectiveness * pressure.ties_at_strength(column)  # Eq. 4
    hoop_strain = pressure.hoop_strain(column, k["strain_efficiency"])
    wrap_pressure = k["shape_factor"] * pressure.wrap_stiffness(column) * hoop_strain  # Eq. 5
    angle = friction_angle(fco, k)
    gain = math.tan(math.radians(45 + angle / 2)) ** 2
    strength = fco + (tie_pressure + wrap_pressure) * gain  # Eq. 3
    strain = peak_strain * (1 + k["strain_alpha"] * gain * wrap_pressure / fco)  # Eq. 9
    details = {
        "friction_angle": angle,
        "tie_effectiveness": effectiveness,
        "effective_tie_pressure": tie_pressure,
        "hoop_strain": hoop_strain,
        "wrap_pressure": wrap_pressure,
        "wrap_pressure_ratio": wrap_pressure / fco,
        "tie_pressure_ratio": tie_pressure / fco,
        "unconfined_peak_strain": peak_strain,
    }
    failure = "wrap" if column.wrap else "concrete"
    return Solution(strength, strain, details, lambda: Law(Parabola(2 * strength / strain, strain), failure))


MODEL = Model(
    name="li2004",
    summary="wrap, steel ties or both",
    source="Li and Fang (2004), A constitutive model for concrete confined by steel reinforcement and carbon "
    "fiber reinforced plastic sheet, Eqs 3-14",
    equations="fcc = fco + (fl1 + fl2) tan²(45° + φ / 2); εcc / εco = 1 + 2.24 tan²(45° + φ / 2) fl2 / fco; φ = 36°"
    " + f'c / 35 ≤ 45°. A parabola.",
    status="reproduced",
    acts_on="section",
    uses=("wrap", "ties", "wrap.rupture_strain", "concrete.peak_strain"),
    coefficients={"friction_base": 36.0, "shape_factor": 0.95, "strain_efficiency": 2 / 3, "strain_alpha": 2.24},
    dimensions={"friction_angle": "ratio"},
    refit=("friction_base", "shape_factor", "strain_alpha"),
    ranges=(
        Range("concrete.strength", 16.68, 17.2),
        Range("section.size", 300, 300),
        Range("wrap_pressure_ratio", 0, 0.24),
        Range("tie_pressure_ratio", 0, 0.08),
    ),
    fitted_to=("Li 2004",),
    departures=(
        "Eq. 6 takes f'c in kgf/cm², which the text does not say. Table 7 can be reproduced only in that way.",
        "Tables 6 and 8 need kc εcf = 0.0114, not Table 2's 0.018. We infer kc = 0.95, and take εcf from "
        "wrap.rupture_strain. Without that value, εcf is 2/3 of the coupon's strain.",
        "Its numbers need a tie centre line of 259.5 mm and no longitudinal steel. The stated 25 mm cover gives "
        "240.5 mm and strengths up to 2 % higher. Lap-spliced hoops (group B) count as hoops.",
        "The strain errors claimed in the text for groups A to C (5.9 % and 7.4 %) do not follow from Eq. 9.",
    ),
    choices=(
        "Default: concrete.peak_strain = 0.002. The parabola sets its own modulus, 2 fcc / εcc, which under a "
        "heavy wrap is far below the concrete's.",
        "The curve ends at its peak, as the paper's does. Ties add no strain, so with ties alone it has no ductility.",
        "The inferred kc and strain efficiency come from the paper's tables, so its tests count as fitted.",
    ),
    solve=solve,
)
