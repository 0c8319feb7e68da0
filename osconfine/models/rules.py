"""Strength rules, strain rules and shapes that several models are composed of. In N and mm."""

import math
from collections.abc import Callable
from typing import NamedTuple

from ..basics.errors import InputError
from ..columns.column import Column
from ..columns.parts import STEEL_ULTIMATE_STRAIN, Ties
from ..mechanics import pressure
from ..mechanics.shapes import ParabolaLine, Popovics, RichardAbbott, Shape, require_secant_under_modulus
from . import defaults, plain
from .model import Coefficients, Law, Option, Solution

StrengthRule = Callable[[float, float, Coefficients], float]  # (fco, fl, k) to fcc
StrainRule = Callable[[float, float, Coefficients], float]  # (fcc / fco, fl / fco, k) to εcc / εco
ShapeRule = Callable[[float, float, float, float], Shape]  # (Ec, fco, fcc, εcc)

_MOST_PRESSURE = 2.39  # of fco: past it, Mander's strength falls
_LEAST_FALL = 1.1  # ε85 over εcc

MANDER_COEFFICIENTS = {"strength_root": 2.254, "strength_inner": 7.94}
TIED_COEFFICIENTS = {"strain": 5.0, "ultimate_base": 0.004, "ultimate_energy": 1.4}
TIED_CHOICES = (
    "The core ends at εcu = 0.004 + 1.4 ρs fyh εsu / fcc, with εsu = ties.ultimate_strain (default 0.10). That is "
    "Priestley's cautious formula for the ties' breaking, not the paper's energy balance: columns in bending commonly "
    "reach 1.5 times as much. The predicted strain is that at the peak.",
    "The cover is the unconfined curve to twice its peak strain, then a line to zero at three times it.",
    defaults.describe(5000),
    defaults.RAISED_PEAK_STRAIN,
)


def linear_strength(fco: float, lateral: float, k: Coefficients) -> float:
    return fco + k["strength"] * lateral


def power_strength(fco: float, lateral: float, k: Coefficients) -> float:
    return fco + k["strength"] * math.pow(lateral, k["strength_exponent"])


def relative_power_strength(fco: float, lateral: float, k: Coefficients) -> float:
    return fco * power_strength(1.0, lateral / fco, k)


def require_pressure_within_mander(fco: float, lateral: float) -> None:
    if lateral > _MOST_PRESSURE * fco:
        raise InputError(
            f"the pressure is {lateral / fco:.3g} times concrete.strength; past {_MOST_PRESSURE} the strength formula "
            "falls.",
            "concrete.strength",
        )


def mander_strength(fco: float, lateral: float, k: Coefficients) -> float:
    """Return Mander's confined strength, as in Li's Table 1.

    Its -1.254 is 1 - 2.254, written so that a refit still gives fco with no pressure.
    """
    require_pressure_within_mander(fco, lateral)
    return fco * (1 + k["strength_root"] * (math.sqrt(1 + k["strength_inner"] * lateral / fco) - 1)) - 2 * lateral


def strain_from_gain(strength_ratio: float, pressure_ratio: float, k: Coefficients) -> float:
    """Return the strain that goes with a gain in strength, by Benzaid Eq. 9, which is Eq. 8 with k2 = 5 k1."""
    return 1 + k["strain"] * (strength_ratio - 1)


def strain_from_pressure(strength_ratio: float, pressure_ratio: float, k: Coefficients) -> float:
    """Return the strain under a confining pressure, by Benzaid Eqs 10-11."""
    return k["strain_base"] + k["strain"] * pressure_ratio


def popovics_to_peak(modulus: float, fco: float, strength: float, strain: float) -> Shape:
    return Popovics(modulus, strain, strength, strain)


parabola_line: ShapeRule = ParabolaLine.ending_at


def wrapped(
    strength_rule: StrengthRule, strain_rule: StrainRule, shape: ShapeRule, column: Column, k: Coefficients
) -> Solution:
    """A whole-section law under the wrap's nominal pressure."""
    fco = column.concrete.strength
    lateral = pressure.wrap_at_strength(column)
    peak_strain = defaults.peak_strain(column)
    modulus = defaults.modulus(column)
    strength = strength_rule(fco, lateral, k)
    strain = peak_strain * strain_rule(strength / fco, lateral / fco, k)
    details = {
        "wrap_pressure": lateral,
        "wrap_pressure_ratio": lateral / fco,
        "unconfined_peak_strain": peak_strain,
        "modulus": modulus,
    }
    return Solution(strength, strain, details, lambda: Law(shape(modulus, fco, strength, strain), "wrap"))


def tie_rupture_strain(ties: Ties, volumetric_ratio: float, strength: float, k: Coefficients) -> float:
    """Priestley's εcu: the axial strain at which the ties break."""
    energy = volumetric_ratio * ties.strength * (ties.ultimate_strain or STEEL_ULTIMATE_STRAIN)
    return k["ultimate_base"] + k["ultimate_energy"] * energy / strength


def tied(strength_rule: StrengthRule, column: Column, k: Coefficients) -> Solution:
    """A Popovics core under the ties' mean effective pressure, and a cover that spalls."""
    ties = column.ties
    assert ties is not None
    fco = column.concrete.strength
    modulus = defaults.modulus(column, 5000)
    peak_strain = defaults.peak_strain(column, modulus)
    effectiveness = pressure.tie_effectiveness(column)
    volume = sum(pressure.tie_ratios(column))
    lateral = effectiveness * volume * ties.strength / 2  # Li Eq. 4
    strength = strength_rule(fco, lateral, k)
    strain = peak_strain * strain_from_gain(strength / fco, lateral / fco, k)
    end = tie_rupture_strain(ties, volume, strength, k)
    details = {
        "tie_effectiveness": effectiveness,
        "volumetric_ratio": volume,
        "effective_tie_pressure": lateral,
        "tie_pressure_ratio": lateral / fco,
        "ultimate_strain": end,
        "unconfined_peak_strain": peak_strain,
        "modulus": modulus,
    }
    return Solution(
        strength,
        strain,
        details,
        lambda: Law(Popovics(modulus, end, strength, strain), "concrete"),
        cover=plain.solve(column).core,
        cover_strength=fco,
        notes=("The ties break before the predicted peak, so the curve ends under it.",) if end < strain else (),
    )


def tied_core(
    column: Column, strength: float, strain: float, details: dict[str, float], draw: Callable[[], Shape]
) -> Solution:
    """A core law of a paper's own, with a plain cover."""
    cover = plain.solve(column).core
    fco = column.concrete.strength
    return Solution(strength, strain, details, lambda: Law(draw(), "concrete"), cover=cover, cover_strength=fco)


class FallingLine(NamedTuple):
    at_85: float
    slope: float
    end: float
    cautions: tuple[str, ...]


def falling_line(strength: float, peak_strain: float, printed_at_85: float) -> FallingLine:
    """Saatcioglu and Razvi's line from the peak through (ε85, 0.85 fcc), down to 0.2 fcc."""
    at_85 = max(printed_at_85, _LEAST_FALL * peak_strain)
    slope = 0.15 * strength / (at_85 - peak_strain)
    cautions: tuple[str, ...] = ()
    if printed_at_85 < at_85:
        cautions = ("its strain at 85 % of the strength would come before the peak, and is put 10 % after it",)
    return FallingLine(at_85, slope, peak_strain + 0.8 * strength / slope, cautions)


def falling_strain(strain_under: Callable[[float], float]) -> tuple[str, ...]:
    """A caution where the model's strain, given a factor on the wrap's thickness, falls as that grows."""
    return (
        ("the wrap is so stiff that a thicker one would get less strain",)
        if strain_under(1.01) < strain_under(1)
        else ()
    )


def sharp_corners(column: Column, least: float) -> tuple[str, ...]:
    """A caution where a rectangle's corners are rounded to less than `least` mm."""
    radius = column.section.outline.radius
    if column.section.has_round_ties or radius >= least * 0.97:  # half an inch stands for 13 mm
        return ()
    return (f"section.corner_radius is {radius:.3g} mm, and a wrap needs at least {least:g} mm or it tears early",)


def richard_abbott_solution(strength: float, strain: float, details: dict[str, float]) -> Solution:
    """A wrap's law from the details modulus, second_modulus, intercept_stress and n."""

    def draw() -> RichardAbbott:
        modulus = details["modulus"]
        require_secant_under_modulus(strength, strain, modulus)
        return RichardAbbott(modulus, strain, details["intercept_stress"], details["second_modulus"], details["n"])

    details, notes = with_end_ratio(draw, strength, details)
    return Solution(strength, strain, details, lambda: Law(draw(), "wrap"), notes=notes)


def with_end_ratio(
    draw: Callable[[], RichardAbbott], strength: float, details: dict[str, float]
) -> tuple[dict[str, float], tuple[str, ...]]:
    """A Richard-Abbott curve misses the model's own end point: add by how much to the details, and a note."""
    try:
        shape = draw()
    except InputError:  # the end point stands; drawing the curve raises this again
        return details, ()
    ratio = shape.end_stress / strength
    note = f"The confined curve ends {abs(ratio - 1):.1%} {'under' if ratio < 1 else 'over'} its closed-form strength."
    return {**details, "n": shape.n, "curve_end_ratio": ratio}, (note,)


LI_READING = {"li_reading": Option(False, "take Li and Fang's Table 1: the strength rule alone, inside mander1988")}
