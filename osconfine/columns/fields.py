"""What each input field measures, and the values that a real column can give it."""

from collections.abc import Sequence
from functools import cache
from typing import NamedTuple

from ..basics.errors import InputError
from ..basics.units import SYSTEMS, UnitSystem, unit_size
from ..basics.values import choice, in_full, number, whole


class Field(NamedTuple):
    """What a field measures, and its bounds.

    Bounds are in N and mm, wide enough for any real column and tight enough to catch a wrong unit.
    """

    kind: str  # length, stress, ratio, count, legs (a count with fractions) or choice
    low: float = 0.0
    high: float = 0.0
    zero_allowed: bool = False
    choices: Sequence[str] = ()


SHAPE_NAMES: list[str] = []  # each shape adds its own when it is declared
_SIZE = Field("length", 20, 20_000)
_MATERIAL = Field("choice", choices=("steel", "frp"))
_BAR_STRENGTH = Field("stress", 100, 4000)
_BAR_MODULUS = Field("stress", 10e3, 700e3)
_BAR_STRAIN = Field("ratio", 0.005, 0.4)

_SLIPS = {"stress": ("MPa", "GPa", "ksi", "psi", "kgf/cm2", "Pa", "kPa"), "length": ("mm", "cm", "in", "m")}

FIELDS: dict[str, dict[str, Field]] = {
    "section": {
        "shape": Field("choice", choices=SHAPE_NAMES),
        "diameter": _SIZE,
        "inner_diameter": Field("length", 5, 20_000),
        "width": _SIZE,
        "depth": _SIZE,
        "wall": Field("length", 10, 10_000),
        "corner_radius": Field("length", 0.5, 10_000, zero_allowed=True),
        "cover": Field("length", 0.5, 1000, zero_allowed=True),
    },
    "concrete": {
        "strength": Field("stress", 3, 250),
        "peak_strain": Field("ratio", 0.0005, 0.02),
        "modulus": Field("stress", 1000, 100e3),
        "damage": Field("ratio", 0, 0.99, zero_allowed=True),
        "past_load": Field("ratio", 0, 1, zero_allowed=True),
    },
    "wrap": {
        "thickness": Field("length", 0.01, 100),
        "layers": Field("count", 1, 200),
        "modulus": Field("stress", 1000, 1000e3),
        "strength": Field("stress", 20, 10_000),
        "ultimate_strain": Field("ratio", 0.001, 0.15),
        "rupture_strain": Field("ratio", 0.0005, 0.15),
        "strip_width": Field("length", 5, 5000),
        "strip_spacing": Field("length", 5, 5000),
        "fibre": Field("choice", choices=("carbon", "high-modulus carbon", "glass", "aramid", "basalt")),
        "length": Field("length", 50, 200_000),
    },
    "ties": {
        "kind": Field("choice", choices=("hoop", "spiral")),
        "diameter": Field("length", 1, 80),
        "spacing": Field("length", 1, 5000),
        "strength": _BAR_STRENGTH,
        "material": _MATERIAL,
        "modulus": _BAR_MODULUS,
        "ultimate_strain": _BAR_STRAIN,
        "legs_along_width": Field("legs", 2, 100),
        "legs_along_depth": Field("legs", 2, 100),
        "hooks": Field("count", 90, 180),
    },
    "bars": {
        "count": Field("count", 1, 2000),
        "diameter": Field("length", 1, 100),
        "strength": _BAR_STRENGTH,
        "material": _MATERIAL,
        "modulus": _BAR_MODULUS,
        "ultimate_strength": _BAR_STRENGTH,
        "ultimate_strain": _BAR_STRAIN,
        "compressive_strength": Field("stress", 20, 4000),
        "along_width": Field("count", 2, 1000),
        "from_top": Field("length", 1, 20_000),
        "ring_diameter": _SIZE,
        "lap_length": Field("length", 20, 10_000),
        "surface": Field("choice", choices=("ribbed", "plain")),
    },
}


def field_of(part: str, key: str) -> Field:
    """Return a field's declaration. A field that only a new shape has is one of its sizes."""
    return FIELDS[part].get(key, _SIZE)


@cache
def bounds(part: str, units: str) -> list[tuple[str, float, float]]:
    """Return the bounds of the part's lengths and stresses, in `units`.

    One converted from another system stays inside.
    """
    found = []
    for key, field in FIELDS[part].items():
        if field.kind in ("length", "stress"):
            size = SYSTEMS[units].size(field.kind)
            found.append((key, field.low / size / (1 + 1e-9), field.high / size * (1 + 1e-9)))
    return found


def check_alone(name: str, field: Field, value: object) -> float | int | str:
    """Make the checks that need no unit system. Returns the value as a plain Python one."""
    if field.kind == "choice":
        return choice(name, value, field.choices)
    if field.kind == "count":
        return whole(name, value, field.low, field.high)
    if field.kind == "legs":
        legs = number(name, value, field.low, field.high)
        return int(legs) if legs.is_integer() else legs
    if type(value) is float and field.kind != "ratio" and 0 < value < 1e300:  # the usual case, kept quick for tables
        return value
    checked = number(name, value)
    if checked < 0 or (checked == 0 and not field.zero_allowed):
        raise InputError(
            f"{name} = {in_full(checked)} must be {'zero or more' if field.zero_allowed else 'above zero'}: "
            "sizes, strengths and strains are positive, in compression too.",
            name,
        )
    if field.kind == "ratio" and not field.low <= checked <= field.high:
        percent = field.low <= checked / 100 <= field.high
        mend = f"If that is in percent, write {checked / 100:g}." if percent else "Give it as a plain ratio."
        raise InputError(
            f"{name} = {in_full(checked)} is outside {in_full(field.low)} to {in_full(field.high)}. {mend}", name
        )
    return checked


def implausible(name: str, field: Field, value: float, units: UnitSystem) -> InputError:
    """The error for a length or stress that is out of bounds, with the likely slips."""
    size = units.size(field.kind)
    mends = []
    for unit in _SLIPS[field.kind]:  # all that could be meant, since the first alone might lead to a wrong number
        meant = value * unit_size(name, unit, field.kind)
        if field.low <= meant <= field.high:
            mends.append(f"If that is in {unit}, write {in_full(meant / size, 6)}.")
    mend = " ".join(mends) or "Check its unit and the column's `units`."
    if name in ("bars.diameter", "ties.diameter") and units.length_name == "in" and value in range(3, 19):
        mend = f"If that is a US bar number, give its diameter, or in a file write #{value:g}."
    return InputError(
        f"{name} = {units.show(value * size, field.kind)} is outside "
        f"{in_full(field.low / size, 4)} to {units.show(field.high, field.kind)}. {mend}",
        name,
    )
