"""EN 1992-1-1, 3.1.9: the parabola and rectangle of confined concrete. In N and mm. No code compliance is claimed."""

from ..columns.column import Column
from ..mechanics import pressure
from ..mechanics.shapes import PowerLine
from . import defaults
from .model import Coefficients, Law, Model, Range, Solution


def unconfined(fck: float) -> tuple[float, float, float]:
    """Return εc2, εcu2 and n, by Table 3.1."""
    if fck <= 50:
        return 0.002, 0.0035, 2.0
    fck = min(fck, 90)
    short = ((90 - fck) / 100) ** 4
    return (2 + 0.085 * (fck - 50) ** 0.53) / 1000, (2.6 + 35 * short) / 1000, 1.4 + 23.4 * short


def solve(column: Column, k: Coefficients) -> Solution:
    fco = column.concrete.strength
    alpha, lateral = pressure.eurocode_pressure(column)
    plain_strain, plain_end, n = unconfined(fco)
    strength = fco + k["strength"] * min(5 * lateral, 0.125 * fco + 2.5 * lateral)  # Eqs 3.24 and 3.25
    strain = plain_strain * (strength / fco) ** 2  # Eq. 3.26
    end = plain_end + k["ultimate"] * lateral / fco  # Eq. 3.27

    def law(stress: float, at: float, until: float, failure: str) -> Law:
        return Law(
            PowerLine(modulus=n * stress / at, end=until, strength=stress, strain=at, fall=0.0, floor=stress), failure
        )

    details = {"tie_effectiveness": alpha, "effective_tie_pressure": lateral, "tie_pressure_ratio": lateral / fco}
    return Solution(
        strength,
        strain,
        {**details, "n": n, "ultimate_strain": end},
        lambda: law(strength, strain, end, "concrete"),
        cover=lambda: law(fco, plain_strain, plain_end, "spalling"),
        cover_strength=fco,
    )


MODEL = Model(
    name="ec2",
    summary="steel ties, Eurocode 2",
    source="EN 1992-1-1:2004, 3.1.9, with the effectiveness α of EN 1998-1",
    equations="fcc = fco + 5 σ2 up to σ2 = 0.05 fco, then 1.125 fco + 2.5 σ2; εc2,c = εc2 (fcc / fco)²; εcu2,c = εcu2 "
    "+ 0.2 σ2 / fco; σ2 = α ρs fy / 2. A parabola and rectangle.",
    status="completed",
    acts_on="core",
    sections=defaults.TIED_SHAPES,
    needs=("ties",),
    uses=("ties",),
    coefficients={"strength": 1.0, "ultimate": 0.2},
    dimensions={"n": "ratio"},
    refit=("strength",),
    ranges=(Range("concrete.strength", 12, 90), defaults.STEEL_RANGES[1]),
    range_basis=f"the standard's strength classes; otherwise {defaults.STEEL_RANGE_BASIS}",
    borrowed_range=True,
    choices=(
        defaults.NO_CODE_CHECK,
        "concrete.strength stands for fck. The coefficient `strength` is a factor on the gain.",
        "The cover is the standard's unconfined curve. It is a design curve, softer at first than real concrete.",
    ),
    solve=solve,
)
