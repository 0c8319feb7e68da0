"""TBDY 2018, the Turkish earthquake code, annex 15B: a wrap. Equations in N and mm. No code compliance is claimed."""

import math

from ..columns.column import Column
from ..mechanics import pressure
from . import defaults, rules
from .model import Coefficients, Law, Model, Option, Range, Solution

_AXIAL_STRAIN = 0.004  # of the wrap: Eq. 15B.3
_DUCTILITY_STRAIN = 0.01
_LEAST_GAIN = 1.2  # Eq. 15B.5
_LEAST_RADIUS = 30  # mm
_AXIAL_NOTE = "It follows clause 15B.2, for axial strength, so the wrap's strain is at most 0.004."
_DUCTILITY_NOTE = (
    "It follows clause 15B.3, for ductility, so the wrap's strain is at most 0.01. Do not take this strength for an "
    "axial check: the option axial gives that of clause 15B.2."
)


def solve(column: Column, k: Coefficients, *, axial: bool = False) -> Solution:
    fco = column.concrete.strength
    modulus = defaults.modulus(column)
    width, depth = column.section.sides
    shape, stiffness = pressure.wrap_by_volume(column, width * depth)  # Eqs 15B.6 and 15B.7
    hoop_strain = min(_AXIAL_STRAIN if axial else _DUCTILITY_STRAIN, 0.5 * pressure.coupon_strain(column))
    lateral = stiffness * hoop_strain
    strength = fco + k["strength"] * lateral
    strain = 0.002 * (1 + k["strain"] * math.pow(lateral / fco, 0.75))  # Eq. 15B.8
    notes = [_AXIAL_NOTE if axial else _DUCTILITY_NOTE]
    if axial and strength < _LEAST_GAIN * fco:
        strength = fco
        notes.append("The wrap adds less than the 20 % that the code asks for, so it gets no credit in strength.")
    details = {
        "kH": shape,
        "aspect_ratio": max(width, depth) / min(width, depth),
        "hoop_strain": hoop_strain,
        "wrap_pressure": lateral,
        "wrap_pressure_ratio": lateral / fco,
        "modulus": modulus,
    }
    return Solution(
        strength,
        strain,
        details,
        lambda: Law(rules.parabola_line(modulus, fco, strength, strain), "wrap"),
        notes=tuple(notes),
        cautions=rules.sharp_corners(column, _LEAST_RADIUS),
    )


MODEL = Model(
    name="tbdy2018",
    summary="Turkish code's wrap",
    source="TBDY 2018, annex 15B, clauses 15B.2 and 15B.3",
    equations="p = kH ρf Ef ε / 2; fcc = fco + 2.4 p; εcc = 0.002 [1 + 15 (p / fco)^0.75]. For ductility, "
    "ε = min(0.01, 0.5 εfu). For axial strength, ε = min(0.004, 0.5 εfu), and fcc counts only from 1.2 fco.",
    status="restated",
    acts_on="section",
    sections=("circle", "rectangle"),
    needs=("wrap",),
    uses=("wrap", "concrete.modulus"),
    coefficients={"strength": 2.4, "strain": 15.0},
    options={"axial": Option(False, "follow clause 15B.2, for axial strength, in place of 15B.3, for ductility")},
    strength_options={"axial": True},
    dimensions={"kH": "ratio"},
    refit=("strength", "strain"),
    ranges=(*defaults.WRAP_RANGES, Range("aspect_ratio", 1, 2.5)),
    range_basis=f"the code's greatest aspect ratio; otherwise {defaults.WRAP_RANGE_BASIS}",
    borrowed_range=True,
    choices=(
        "This is not a code check: no partial factor is applied.",
        "A target strength in `oc.layers_needed` takes the axial clause. So does `oc.utilisation`, with a moment too, "
        "since the other clause is for ductility. Every result says which clause it used.",
        "Corners need a radius of 30 mm.",
        "The code allows two straight lines through (0.002, fco). We draw the parabola and line of lam2003 to the same "
        "end point, so that the modulus is real. By default, concrete.modulus = 4730 √fco (MPa).",
    ),
    solve=solve,
)
