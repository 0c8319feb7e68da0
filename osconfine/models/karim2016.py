"""Karim, Sheikh and Hadi 2016: GFRP helices, with or without a wrap. Equations in N and mm."""

import math
from typing import NamedTuple

import numpy as np

from ..basics.errors import InputError, refusal
from ..basics.values import in_full
from ..columns.column import Column
from ..mechanics import pressure
from ..mechanics.shapes import RichardAbbott, require_secant_under_modulus, richard_abbott
from . import defaults, rules, yang2014
from .model import Coefficients, Law, Model, Option, Range, Solution


def confinement_factor(fco: float, lateral: float, k: Coefficients) -> float:
    """Return kc, by Eq. 10."""
    return (fco + k["gain"] * lateral) / (fco + k["gain_damping"] * lateral)


def bent_strength_ratio(inner_radius: float, bar_diameter: float) -> float:
    """Return a helix's strength over the straight bar's, by Eq. 14."""
    return min(0.05 * inner_radius / bar_diameter + 0.3, 1.0)


def wrap_efficiency(fco: float, wrap_modulus: float) -> float:
    """Return kε, by Eq. 13."""
    return 0.9 - 2.3e-3 * fco - 0.75e-6 * wrap_modulus


def intercept(cylinder_strength: float, lateral: float) -> float:
    """Return f0, by Eq. 18."""
    return 0.872 * cylinder_strength + 0.371 * lateral + 6.258


class _Region(NamedTuple):
    strength: float
    strain: float
    intercept: float

    @property
    def slope(self) -> float:
        """Return the second slope, by Eq. 17."""
        return (self.strength - self.intercept) / self.strain


def _sharpness(region: _Region, modulus: float, equation: float, half_peak: tuple[float, float]) -> float:
    """n, by Eqs 22-23, Eq. 19, or Eq. 21, which makes the curve pass through `half_peak`."""
    if equation == 22:
        return 0.4 * math.exp(0.35e-3 * (modulus - region.slope) / region.intercept**0.45)
    if equation == 19:
        return modulus / (modulus - region.slope)
    from scipy.optimize import brentq

    def miss(n: float) -> float:
        return richard_abbott(half_peak[0], modulus, region.intercept, region.slope, n) - half_peak[1]

    if miss(0.2) * miss(50) >= 0:
        raise refusal("Eq. 21 has no root for this concrete", "Use n_equation=22.", "n_equation")
    return float(brentq(miss, 0.2, 50))


def solve(
    column: Column,
    k: Coefficients,
    *,
    n_equation: float,
    density: float,
    spalling_strain: float | None,
    rupture_by_region: bool = False,
) -> Solution:
    if n_equation not in (19, 21, 22):
        raise InputError(f"n_equation = {in_full(n_equation)} must be 19, 21 or 22.", "n_equation")
    ties = column.ties
    wrap = column.wrap
    assert ties is not None
    fco, peak_strain = yang2014.unconfined_peak(column, k)
    modulus = column.concrete.modulus or 4730 * math.sqrt(fco)  # Eq. 6
    core_diameter = column.tie_sides[0]
    bent = bent_strength_ratio((core_diameter - ties.diameter) / 2, ties.diameter)
    helix_efficiency = k["helix_efficiency" if column.bars else "helix_efficiency_no_bars"]
    helix_pressure = helix_efficiency * bent * pressure.ties_at_strength(column)  # Eq. 11
    efficiency = 0.0
    if wrap:
        efficiency = pressure.hoop_strain(column, wrap_efficiency(fco, wrap.modulus)) / pressure.coupon_strain(column)
        if efficiency <= 0:
            raise refusal("Eq. 13 leaves this wrap no strain", "Give wrap.rupture_strain.", "wrap.modulus")
    wrap_pressure = efficiency * pressure.wrap_at_strength(column)  # Eq. 12

    def confined(lateral: float) -> _Region:
        factor = confinement_factor(fco, lateral, k)
        return _Region(factor * fco, factor**2 * peak_strain, intercept(column.concrete.strength, lateral))  # Eqs 8-9

    def draw(region: _Region) -> RichardAbbott:
        require_secant_under_modulus(region.strength, region.strain, modulus)
        unconfined = yang2014.law(fco, peak_strain, density, None).shape
        half_peak = peak_strain / 2, float(unconfined.stress(np.array(peak_strain / 2)))
        n = _sharpness(region, modulus, n_equation, half_peak)
        return RichardAbbott(modulus, region.strain, region.intercept, region.slope, n)

    def cover_law() -> Law:
        return Law(draw(cover), "wrap") if wrap else yang2014.law(fco, peak_strain, density, spalling_strain)

    core = confined(helix_pressure + wrap_pressure)
    cover = confined(wrap_pressure)
    core_share = column.core_area / column.section.area if wrap else 1.0
    strength = core_share * core.strength + (1 - core_share) * cover.strength  # Eq. 15
    if wrap and not rupture_by_region:
        rupture = (strength / fco) ** 2 * peak_strain  # Eqs 8-9, for the whole section
        core = core._replace(strain=rupture)
        cover = cover._replace(strain=rupture)
    bar_stiffness = sum(b.count * b.bar_area * (b.modulus or 0) for b in column.bar_groups if b.material == "frp")
    details = {
        "unconfined_strength": fco,
        "unconfined_peak_strain": peak_strain,
        "modulus": modulus,
        "core_diameter": core_diameter,
        "bent_strength": bent * ties.strength,
        "helix_pressure": helix_pressure,
        "helix_pressure_ratio": helix_pressure / fco,
        "wrap_efficiency": efficiency,
        "wrap_pressure": wrap_pressure,
        "wrap_pressure_ratio": wrap_pressure / fco,
        "core_strength": core.strength,
        "cover_strength": cover.strength,
        "intercept_stress": core.intercept,
        "second_modulus": core.slope,
        "ductility": core.strain / peak_strain,  # as in Table 3: the second peak's shortening over the first's
        "first_peak_bar_load": bar_stiffness * peak_strain,  # Eq. 1, as in Table 4
        "second_peak_bar_load": bar_stiffness * core.strain,
    }
    details, notes = rules.with_end_ratio(lambda: draw(core), core.strength, details)
    return Solution(
        strength,
        core.strain,
        details,
        lambda: Law(draw(core), "wrap" if wrap else "concrete"),
        cover=cover_law,
        notes=notes,
        cautions=("ties.kind is hoop, and the paper tested helices only",) if ties.kind == "hoop" else (),
        cover_strength=None if wrap else fco,
    )


MODEL = Model(
    name="karim2016",
    summary="GFRP helix, with or without a wrap",
    source="Karim, Sheikh and Hadi (2016), Axial load-axial deformation behaviour of circular concrete columns "
    "reinforced with GFRP bars and helices, Construction and Building Materials 112, Eqs 1-24",
    equations="kc = (fco + 5 fl) / (fco + 0.5 fl); fcc = kc fco; εcc = kc² εco. Richard and Abbott's curve.",
    status="reproduced",
    acts_on="core",
    needs=("ties",),
    tie_material="frp",
    uses=("wrap", "ties", "wrap.rupture_strain", *defaults.CONCRETE),
    coefficients={
        "gain": 5.0,
        "gain_damping": 0.5,
        "helix_efficiency": 0.33,
        "helix_efficiency_no_bars": 0.25,
        **yang2014.COEFFICIENTS,
    },
    options={
        "n_equation": Option(22, "the equation for the curve's n: 19, 21 or 22", 19, 22),
        **defaults.RUPTURE_BY_REGION,
        **yang2014.OPTIONS,
    },
    dimensions={"n": "ratio", "ductility": "ratio"},
    refit=("gain", "peak_strain_factor"),
    ranges=(
        Range("concrete.strength", 32, 37),
        Range("section.size", 205, 205),
        Range("helix_pressure_ratio", 0.138, 0.37),
        Range("wrap_pressure_ratio", 0, 0.27),
    ),
    fitted_to=("Karim 2016",),
    why_weaker="it takes the concrete in a column as 0.85 of the cylinder strength, and these ties add less than that "
    "takes away",
    departures=(
        "fco = 0.85 f'c everywhere but in Eq. 18.",
        "Eq. 16 only approaches its second line, so the curve ends a little under fcc. We keep the paper's curve; "
        "the detail curve_end_ratio gives the difference.",
        "The text cites Eqs 12 and 13 for the two pressures; they are Eqs 11 and 12.",
    ),
    choices=(
        "With a wrap, the core takes both pressures and the cover the wrap's alone. The predicted strength is "
        "then Eq. 15's average over the section.",
        "The paper does not say where a wrapped cover ends. But Eq. 15 adds the strengths of core and cover, so they "
        "are reached together, and Eq. 9 ties a strain to each strength. So both curves end at Eq. 9's strain for "
        "the kc of Eq. 15's average.",
        "With no wrap, the cover is yang2014.",
        "The details give the paper's ductility index, and the load in FRP bars at the two peaks. The first peak is "
        "taken where the cover peaks.",
        "The helix's kε is the measured 0.33 with longitudinal bars and 0.25 without. The wrap's comes from "
        "wrap.rupture_strain if you give it, and otherwise from Eq. 13.",
        "Defaults: concrete.modulus by Eq. 6, concrete.peak_strain by Eq. 7.",
    ),
    reduces_to_ties=True,
    solve=solve,
)
