"""Teng, Lin and Yu 2014: an incremental analysis of a wrap plus steel ties. Equations in N and mm.

At each hoop strain the concrete lies on the curve that it would follow under that step's pressure held constant.
"""

from dataclasses import replace

import numpy as np

from ..basics.values import Array
from ..columns.column import Column
from ..columns.parts import STEEL_MODULUS
from ..mechanics import pressure
from ..mechanics.shapes import Polyline, Stepped, popovics, require_secant_under_modulus
from . import defaults
from .model import Coefficients, Law, Model, Solution

_LIGHT_TIES = 5.0  # ρf: our choice
_STEPS = np.linspace(0, 1, 501) ** 2.5  # short at first, where the axial strain runs ahead of the hoop strain


def axial_strain_ratio(hoop: Array, weighted_pressure: Array) -> Array:
    """ε / εco from εl / εco and (8 pf + α ps) / fco."""
    return 0.85 * (1 + weighted_pressure) * ((1 + 0.75 * hoop) ** 0.7 - np.exp(-7 * hoop))


def active_gain(wrap: Array, ties: Array, stiffness_ratio: float, k: Coefficients) -> Array:
    """Return the gain in peak stress under the pressures pf / fco and ps / fco: Berradia Eq. 11, less one."""
    shared: Array = ties / (1 + 0.202 * stiffness_ratio**0.145)
    return k["strength_wrap"] * wrap + k["strength_ties"] * shared**0.736


def _analyse(column: Column, k: Coefficients) -> tuple[Polyline, Polyline, dict[str, float]]:
    """Return the curves of core and cover, which share each step's axial and hoop strain, and the details."""
    fco = column.concrete.strength
    modulus = defaults.modulus(column)
    peak_strain = defaults.peak_strain(column, modulus)
    require_secant_under_modulus(fco, peak_strain, modulus)
    rupture = pressure.hoop_strain_by_fibre(column, k["strain_efficiency"])
    wrap_stiffness = pressure.wrap_stiffness(column)
    tie_stiffness = 0.0
    tie_yield = rupture
    if column.ties:
        steel = column.ties.modulus or STEEL_MODULUS
        tie_stiffness = pressure.tie_effectiveness(column) * pressure.tie_ratios(column)[0] * steel
        tie_yield = min(column.ties.strength / steel, rupture)
    stiffness_ratio = wrap_stiffness / tie_stiffness if tie_stiffness else 0.0  # Eq. 13

    hoop = rupture * _STEPS
    at_yield = int(np.abs(hoop - tie_yield).argmin())
    if at_yield < len(hoop) - 1:
        hoop[at_yield] = tie_yield
    wrap = wrap_stiffness * hoop / fco
    ties = tie_stiffness * np.minimum(hoop, tie_yield) / fco
    weighted = k["dilation_wrap"] * wrap + (k["dilation_ties"] + k["dilation_mixed"] * stiffness_ratio) * ties
    strain = peak_strain * axial_strain_ratio(hoop / peak_strain, weighted)

    def curve(gain: Array) -> Polyline:
        active_strength = fco * (1 + gain)
        active_strain = peak_strain * (1 + k["strain"] * gain**1.2)  # Eq. 12
        stiffest = int((active_strength / active_strain).argmax())
        require_secant_under_modulus(active_strength[stiffest], active_strain[stiffest], modulus)
        r = modulus / (modulus - active_strength / active_strain)  # Eq. 10
        stress = active_strength * popovics(strain / active_strain, r)  # Eq. 9
        return Stepped.of(Polyline.through(modulus, strain, stress, (float(strain[at_yield]),)), hoop)

    core = curve(active_gain(wrap, ties, stiffness_ratio, k))
    cover = curve(k["strength_wrap"] * wrap) if column.ties else core
    details = {
        "hoop_strain": rupture,
        "wrap_pressure": float(wrap[-1] * fco),
        "effective_tie_pressure": float(ties[-1] * fco),
        "wrap_pressure_ratio": float(wrap[-1]),
        "stiffness_ratio": stiffness_ratio,
        "ultimate_stress": core.stresses[-1],
        "unconfined_peak_strain": peak_strain,
        "modulus": modulus,
    }
    return core, cover, details


def solve(column: Column, k: Coefficients, *, rupture_by_region: bool = False) -> Solution:
    core, cover, details = _analyse(column, k)
    strength = max(core.stresses)
    if not column.ties:
        return Solution(strength, core.end, details, lambda: Law(core, "wrap"))
    wrap_alone = _analyse(replace(column, ties=None), k)[0]
    if rupture_by_region:
        cover = wrap_alone
    untied = max(wrap_alone.stresses)
    cautions = tuple[str, ...]()
    if details["stiffness_ratio"] > _LIGHT_TIES or strength < untied:
        cautions = (
            "the ties are light beside the wrap, and its dilation term does not vanish with them: they lengthen the "
            f"curve, and change the strength by {strength / untied - 1:+.1%}. Consider leaving them out",
        )
    return Solution(
        strength,
        core.end,
        details,
        lambda: Law(core, "wrap"),
        cover=lambda: Law(cover, "wrap"),
        cautions=cautions,
        cover_strength=max(cover.stresses),
    )


MODEL = Model(
    name="teng2014",
    summary="wrap plus steel ties, step by step",
    source="Teng, Lin and Yu (2014), as restated in Berradia and Kassoul (2017), Eqs 9-13; with no ties, "
    "Jiang and Teng (2007)",
    equations="At each hoop strain, a Popovics curve with fcc / fco = 1 + 3.5 pf / fco + 3.12 [ps / (fco (1 + 0.202"
    " ρf^0.145))]^0.736 and εcc / εco = 1 + 3.9 (fcc / fco - 1)^1.2.",
    status="completed",
    acts_on="core",
    needs=("wrap",),
    uses=("wrap", "ties", "wrap.rupture_strain", "wrap.fibre", *defaults.CONCRETE),
    coefficients={
        "strength_wrap": 3.5,
        "strength_ties": 3.12,
        "strain": 3.9,
        "dilation_wrap": 8.0,
        "dilation_ties": 1.59,
        "dilation_mixed": 15.1,
        "strain_efficiency": pressure.CARBON_STRAIN_EFFICIENCY,
    },
    options=defaults.RUPTURE_BY_REGION,
    refit=("strength_wrap", "strength_ties", "dilation_wrap"),
    ranges=defaults.WRAP_RANGES,
    range_basis=defaults.WRAP_RANGE_BASIS,
    borrowed_range=True,
    fitted_to=("Jiang 2007", "Lam 2006"),
    departures=(
        "Eq. 9 prints x^r in the numerator, and it must be r x.",
        "Eq. 11 prints flf / fls; it must be flf / fco.",
        "Eqs 11-12 give the peak of the actively confined curve at each step, not the end point.",
    ),
    choices=(
        "Recalled: ε / εco = 0.85 (1 + 8 pf / fco + α ps / fco) [(1 + 0.75 εl / εco)^0.7 - exp(-7 εl / εco)], "
        "α = 1.59 + 15.1 ρf, with the ties' effective elastic-plastic pressure ps.",
        "α ps does not go to zero as the ties get lighter, so even very light ties lengthen the curve, and may "
        "lower it. It warns above ρf = 5, and wherever the ties lower the strength.",
        "The predicted strength is the curve's peak, and the strain its end.",
        "The restatement has no cover. One wrap has one hoop strain, so at each step the cover takes the core's axial "
        "strain and the wrap's pressure alone. Both end where the wrap ruptures.",
        "Recalled: its wrap terms were fitted to the tests of Jiang and Teng 2007 and Lam et al. 2006.",
        defaults.HOOP_STRAIN,
        defaults.describe(),
        defaults.RAISED_PEAK_STRAIN,
    ),
    solve=solve,
)
