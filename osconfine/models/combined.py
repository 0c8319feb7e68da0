"""Our own sum of two published models: Mander's tied core, and Lam and Teng's wrap round it. In N and mm."""

import math

import numpy as np

from ..basics.errors import InputError
from ..basics.values import Array
from ..columns.column import Column
from ..curves.table import place_points
from ..mechanics import pressure
from ..mechanics.shapes import Polyline, Popovics
from . import defaults, lam2003, mander1988, plain, rules
from .model import Coefficients, Law, Model, Range, Solution

_NO_GAIN = 0.05
_FULL_GAIN = 0.07  # fl / fco: the least of CNR-DT 200, and of Lam and Teng
_AT_THE_PEAK = 0.995


def wrap_factors(column: Column) -> lam2003.ShapeFactors:
    """Lam and Teng's diameter, ka and kb. An octagon has their arches on each of its eight flats."""
    section = column.section
    if section.kind != "octagon":
        return lam2003.shape_factors(column)
    width = section.sides[0]
    confined = 1 - 8 * (width * math.tan(math.pi / 8)) ** 2 / 6 / (section.area - column.steel_area)
    return lam2003.ShapeFactors(diameter=width / math.cos(math.pi / 8), ka=confined, kb=confined)


def draw(inner: Popovics, gain: float, rupture: float, holding: float) -> Polyline:
    """Return the curve of `inner` plus the wrap's `gain`.

    Until `rupture`, the wrap also keeps the share `holding` of it from softening.
    """
    bend = min(inner.strain, 2 * inner.strength / inner.modulus, rupture)
    knots = [at for at in (bend, rupture, 2 * rupture) if at < inner.end * (1 - 1e-6)]
    strain = np.concatenate([place_points(inner, 1e-4 * inner.strength), np.linspace(0, bend, 25)[:-1], knots])
    strain = np.unique(np.append(strain, np.linspace(0, inner.end, 40)).round(13))

    def wrap_gain(at: Array) -> Array:
        """Return gain x ε / εw. Up to `bend` it is a cubic with no slope at zero, which leaves the modulus alone."""
        cubic = at**2 * (2 * bend - at) / bend**2
        return gain * (np.where(at < bend, cubic, at) / rupture)

    def softening_held_back(at: Array) -> Array:
        """Return holding x [f(min(ε, εcc)) - f(ε)], where f is the `inner` curve and εcc its strain at the peak."""
        return holding * (inner.stress(np.minimum(at, inner.strain)) - inner.stress(at))

    until_rupture = np.minimum(strain, rupture)
    from_the_wrap = wrap_gain(until_rupture) + softening_held_back(until_rupture)
    share_left = np.clip(2 - strain / rupture, 0, 1)  # all of it up to εw, and none at 2 εw
    stress = inner.stress(strain) + from_the_wrap * share_left
    return Polyline.through(inner.modulus, strain, stress, (float(strain[1]), *(round(at, 13) for at in knots)))


def solve(column: Column, k: Coefficients, *, ultimate_factor: float | None) -> Solution:
    fco = column.concrete.strength
    bare = plain.solve(column)
    tied_k = {**mander1988.MODEL.coefficients, "strength_root": k["strength_root"], "strain": k["strain_ties"]}
    tied = mander1988.solve(column, tied_k, ultimate_factor=ultimate_factor) if column.ties else bare
    if not column.wrap:
        if not column.ties:
            raise InputError("it needs a wrap or ties.", "wrap")
        return tied
    wrap_k = {**lam2003.MODEL.coefficients, "strength": k["strength_wrap"], "strain": k["strain_wrap"]}
    hoop_strain = pressure.hoop_strain_by_fibre(column, wrap_k["strain_efficiency"])
    wrap_k["least_pressure_ratio"] = 0.0
    wrapped, rupture, details = lam2003.end_point(column, wrap_k, hoop_strain, wrap_factors(column))
    holding = min(max((details["wrap_pressure_ratio"] - _NO_GAIN) / (_FULL_GAIN - _NO_GAIN), 0.0), 1.0)
    gain = holding * (wrapped - fco)
    modulus = bare.details["modulus"]

    def region(inner: Solution, end: float) -> Polyline:
        assert inner.strain is not None
        return draw(Popovics(modulus, end, inner.strength, inner.strain), gain, rupture, holding)

    crushing = tied.details["ultimate_strain"] if column.ties else 0.0
    core = region(tied, max(rupture, crushing))
    cover = region(bare, rupture)
    details |= {name: value for name, value in tied.details.items() if name != "unconfined_peak_strain"}
    details |= {"wrap_gain_stress": gain, "wrap_rupture_strain": rupture, "ultimate_strain": core.end}
    strength = max(core.stresses)
    strain = min(max(rupture, tied.strain or 0.0), core.end)  # the curve's strains are rounded
    notes = ["The wrap is too light to add its full strength."] if holding < 1 else []
    if core.stress(np.array(strain)) < _AT_THE_PEAK * strength:
        notes.append("The strength is the curve's peak, and the stress is lower at the predicted strain.")
    return Solution(
        strength,
        strain,
        details,
        lambda: Law(core, "wrap" if rupture >= crushing else "concrete"),
        cover=(lambda: Law(cover, "wrap")) if column.ties else None,
        notes=tuple(notes),
        cautions=rules.sharp_corners(column, lam2003.LEAST_RADIUS),
        cover_strength=max(cover.stresses) if column.ties else None,
    )


MODEL = Model(
    name="combined",
    summary="wrap plus steel ties on any solid shape; our own",
    source="This is our own rule, which is not published: mander1988 for the ties, plus the gain of lam2003 for the "
    "wrap",
    equations="f = Mander's curve, held at its peak, + Lam and Teng's gain x ε / εw, up to their ultimate strain εw. "
    "The wrap's part is gone at 2 εw, and the core ends at εw or at Mander's εcu, whichever is later.",
    status="completed",
    acts_on="core",
    sections=defaults.TIED_SHAPES,
    uses=(*lam2003.MODEL.uses, "ties"),
    coefficients={"strength_wrap": 3.3, "strain_wrap": 12.0, "strength_root": 2.254, "strain_ties": 5.0},
    options=mander1988.OPTIONS,
    dimensions={"ka": "ratio", "kb": "ratio", "pressure_balance": "ratio"},
    refit=("strength_wrap", "strain_wrap", "strength_root"),
    ranges=(*defaults.WRAP_RANGES[:2], defaults.STEEL_RANGES[1], Range("aspect_ratio", 1, 2)),
    range_basis=defaults.WRAP_RANGE_BASIS,
    borrowed_range=True,
    fitted_to=lam2003.MODEL.fitted_to,
    choices=(
        "Nothing in it is fitted by us. With a very thin wrap it equals mander1988, and with very light ties it "
        "reaches the end point of lam2003. Its strength and its ultimate strain are never less than those of "
        "mander1988.",
        "The wrap's part grows evenly from none at fl / fco = 0.05 to all at 0.07, where lam2003 jumps.",
        "The ties do not delay the wrap's rupture, which is cautious. The cover takes the wrap alone, and ends there.",
        "The predicted strength is the core's peak. The strain is εw, or Mander's strain at the peak if that is later.",
        "An oblong is a rectangle with fully rounded ends. An octagon has Lam and Teng's arches on each flat, and "
        "its diagonal for a diameter. We have no test of either shape, and none of a rectangle that is not a "
        "square.",
        lam2003.RECTANGLE,
        defaults.HOOP_STRAIN,
        defaults.describe(5000),
    ),
    reduces_to_ties=True,
    solve=solve,
)
