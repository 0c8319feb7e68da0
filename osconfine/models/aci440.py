"""ACI 440.2R's form of Lam and Teng 2003. Equations in N and mm. No code compliance is claimed."""

from ..columns.column import Column
from ..mechanics import pressure
from ..mechanics.shapes import ParabolaLine
from . import defaults, lam2003, rules
from .model import Coefficients, Law, Model, Option, Range, Solution

_BENDING_HOOP_STRAIN = 0.004
_STRAIN_CAP = 0.01


def solve(column: Column, k: Coefficients, *, bending: bool) -> Solution:
    fco = column.concrete.strength
    hoop_strain = pressure.hoop_strain(column, k["strain_efficiency"])
    if bending:
        hoop_strain = min(hoop_strain, _BENDING_HOOP_STRAIN)
    factors = lam2003.shape_factors(column)
    sharp = rules.sharp_corners(column, lam2003.LEAST_RADIUS)
    if sharp:
        factors = factors._replace(ka=0.0, kb=0.0)
    strength, strain, details = lam2003.end_point(column, k, hoop_strain, factors)
    notes = ["The guide gives this wrap no credit in strength."] if strength == fco else []
    if strain > _STRAIN_CAP:
        details["uncapped_strength"] = strength
        details["uncapped_strain"] = strain
        strength = fco + (strength - fco) * _STRAIN_CAP / strain
        strain = _STRAIN_CAP
        notes.append("The strain is capped at 0.01, and the strength lowered along the same line.")
    return Solution(
        strength,
        strain,
        details,
        lambda: Law(ParabolaLine.ending_at(details["modulus"], fco, strength, strain), "wrap"),
        notes=tuple(notes),
        cautions=sharp,
    )


MODEL = Model(
    name="aci440",
    summary="design guide's wrap on a circle or a rectangle",
    source="ACI 440.2R, equations as in public implementations",
    equations="As lam2003, with 0.95 x 3.3 for 3.3, 1.5 for 1.75, and εcu ≤ 0.01.",
    status="completed",
    acts_on="section",
    sections=("circle", "rectangle"),
    needs=("wrap",),
    uses=("wrap", "wrap.rupture_strain", *defaults.CONCRETE),
    coefficients={
        **lam2003.MODEL.coefficients,
        "strength": 0.95 * 3.3,
        "least_pressure_ratio": 0.08,
        "strain_base": 1.5,
        "strain_efficiency": 0.55,
    },
    options={"bending": Option(False, "limit the hoop strain to 0.004, as under axial load with bending")},
    bending_options={"bending": True},
    dimensions={"ka": "ratio", "kb": "ratio"},
    refit=("strength", "strain"),
    ranges=(*defaults.WRAP_RANGES[:2], Range("wrap_pressure_ratio", 0.08, 1.7), Range("aspect_ratio", 1, 2)),
    range_basis=f"the guide's least pressure and greatest aspect ratio; otherwise {defaults.WRAP_RANGE_BASIS}",
    borrowed_range=True,
    fitted_to=lam2003.MODEL.fitted_to,
    choices=(
        "This is not a code check: no environmental or strength reduction factor is applied.",
        "`oc.utilisation` takes the option bending where there is a moment.",
        "Where the strain is capped at 0.01, E2 is kept and fcc is lowered.",
        "Recalled: εh ≤ 0.004 under bending, and h / b ≤ 2.",
        lam2003.RECTANGLE,
        "Under fl / fco = 0.08 it warns, and adds no strength.",
        "Recalled: corners need a radius of 13 mm. Sharper ones warn, and the wrap is then ignored.",
        "The hoop strain is wrap.rupture_strain if you give it, and otherwise 0.55 of the coupon's strain.",
        defaults.describe(),
    ),
    solve=solve,
)
