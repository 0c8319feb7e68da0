"""Yang et al. 2014, as Karim et al. 2016 restate it: unconfined concrete. Equations in N and mm."""

import math

from ..basics.errors import InputError
from ..basics.values import in_full
from ..columns.column import Column
from ..mechanics.shapes import TwoSidedPopovics
from . import defaults
from .model import Coefficients, Law, Model, Option, Range, Solution

COEFFICIENTS = {"in_place_factor": 0.85, "peak_strain_factor": 0.0005, "peak_strain_exponent": 0.4}
OPTIONS = {
    "density": Option(2400.0, "the density of the concrete, in kg/m³ whatever the column's units", 1200, 4500),
    "spalling_strain": Option(
        None, "the strain at which unconfined concrete ends. By default it is 3 times its peak strain", 0.001, 0.05
    ),
}


def unconfined_peak(column: Column, k: Coefficients) -> tuple[float, float]:
    """fco = 0.85 f'c, and its strain by Karim Eq. 7."""
    fco = k["in_place_factor"] * column.concrete.strength
    return fco, column.concrete.peak_strain or k["peak_strain_factor"] * math.pow(fco, k["peak_strain_exponent"])


def betas(fco: float, density: float) -> tuple[float, float]:
    """Return β before and after the peak, by Karim Eqs 3-5."""
    xi = (fco / 10) ** 0.67 * (2300 / density) ** 1.17
    return 0.20 * math.exp(0.73 * xi), 0.41 * math.exp(0.77 * xi)


def law(fco: float, peak_strain: float, density: float, spalling_strain: float | None) -> Law:
    """Return the curve, by Karim Eq. 2."""
    end = spalling_strain or 3 * peak_strain
    if end < peak_strain:
        raise InputError(
            f"spalling_strain = {in_full(end)} is under the peak strain, {peak_strain:.4g}.", "spalling_strain"
        )
    rising, falling = betas(fco, density)
    modulus = (rising + 1) / rising * fco / peak_strain
    return Law(TwoSidedPopovics(modulus, end, fco, peak_strain, falling + 1), "spalling")


def solve(column: Column, k: Coefficients, *, density: float, spalling_strain: float | None) -> Solution:
    fco, peak_strain = unconfined_peak(column, k)
    details = dict(zip(("beta_rising", "beta_falling"), betas(fco, density), strict=True))
    note = f"It peaks at {k['in_place_factor']:g} of concrete.strength; the model `plain` peaks at all of it."
    return Solution(fco, peak_strain, details, lambda: law(fco, peak_strain, density, spalling_strain), notes=(note,))


MODEL = Model(
    name="yang2014",
    summary="unconfined concrete, for covers",
    source="Yang, Mun, Cho and Kang (2014), as restated in Karim, Sheikh and Hadi (2016), Eqs 2-7",
    equations="f = fco (β + 1) x / (β + x^(β + 1)), with x = ε / εco and one β on each side of the peak; εco = "
    "0.0005 fco^0.4.",
    status="restated",
    acts_on="section",
    sections=defaults.EVERY_SHAPE,
    uses=("concrete.peak_strain",),
    coefficients=COEFFICIENTS,
    options=OPTIONS,
    dimensions={"beta_rising": "ratio", "beta_falling": "ratio"},
    refit=("in_place_factor", "peak_strain_factor"),
    ranges=(Range("concrete.strength", 20, 100),),
    range_basis="the strengths of Karim's parametric study",
    choices=(
        "The peak is 0.85 of the cylinder strength, as Karim takes it.",
        "Eq. 2 never reaches zero. We end it, as spalled, at 3 times the peak strain.",
        "Default: concrete.peak_strain by Eq. 7. The curve sets its own modulus, which is not Eq. 6's.",
    ),
    solve=solve,
)
