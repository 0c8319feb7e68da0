"""The unit systems, and the unit names that files may use. Equations run in N and mm."""

from functools import lru_cache
from typing import NamedTuple

from .errors import InputError
from .values import brief, in_full

_POUND = 4.4482216152605  # N
_KILOGRAM = 9.80665  # N
_TONNE = 1e3 * _KILOGRAM
_INCH = 25.4  # mm
_FOOT = 304.8  # mm


class UnitSystem(NamedTuple):
    force: float  # N in one unit
    length: float  # mm in one unit
    force_name: str
    length_name: str
    stress_name: str

    @property
    def stress(self) -> float:
        """MPa in one unit."""
        return self.force / self.length**2

    @property
    def names(self) -> dict[str, str]:
        """The name of the unit of each dimension."""
        moment = f"{self.force_name}·{self.length_name}"
        return {"length": self.length_name, "stress": self.stress_name, "force": self.force_name, "moment": moment}

    def size(self, dimension: str) -> float:
        """One unit of `dimension`, in N and mm."""
        if dimension == "stress":
            return self.stress
        if dimension == "length":
            return self.length
        if dimension == "moment":
            return self.force * self.length
        return self.force if dimension == "force" else 1.0

    def show(self, value: float, dimension: str) -> str:
        """A value in N and mm, as text in this system."""
        name = {"length": self.length_name, "stress": self.stress_name}.get(dimension, "")
        return f"{in_full(value / self.size(dimension), 6)} {name}".rstrip()


SYSTEMS = {
    "N-mm": UnitSystem(1.0, 1.0, "N", "mm", "MPa"),
    "N-m": UnitSystem(1.0, 1e3, "N", "m", "Pa"),
    "kN-m": UnitSystem(1e3, 1e3, "kN", "m", "kPa"),
    "kip-in": UnitSystem(1e3 * _POUND, _INCH, "kip", "in", "ksi"),
    "lb-in": UnitSystem(_POUND, _INCH, "lb", "in", "psi"),
    "kgf-cm": UnitSystem(_KILOGRAM, 10.0, "kgf", "cm", "kgf/cm2"),
    "kN-mm": UnitSystem(1e3, 1.0, "kN", "mm", "GPa"),
    "tonf-m": UnitSystem(_TONNE, 1e3, "tonf", "m", "tonf/m2"),
    "kip-ft": UnitSystem(1e3 * _POUND, _FOOT, "kip", "ft", "ksf"),
}

_PSI = _POUND / _INCH**2
_KIP = 1e3 * _POUND
# fmt: off
_NAMED: dict[str, dict[str, float]] = {
    "length": {
        "mm": 1, "cm": 10, "m": 1e3,
        "in": _INCH, "inch": _INCH, "inches": _INCH, "ft": _FOOT, '"': _INCH, "in.": _INCH, "feet": _FOOT,
    },
    "force": {
        "N": 1, "daN": 10, "kN": 1e3, "MN": 1e6,
        "lb": _POUND, "lbf": _POUND, "lbs": _POUND, "kip": _KIP, "kips": _KIP,
        "kgf": _KILOGRAM, "tf": _TONNE, "tonf": _TONNE,
    },
    "moment": {
        "kN·m": 1e6, "N·mm": 1, "N·m": 1e3, "kN·mm": 1e3, "kN·cm": 1e4, "MN·m": 1e9, "daN·m": 1e4,
        "kip·ft": _KIP * _FOOT, "kips·ft": _KIP * _FOOT, "k·ft": _KIP * _FOOT, "ft·kip": _KIP * _FOOT,
        "ft·kips": _KIP * _FOOT, "kip·in": _KIP * _INCH, "lb·ft": _POUND * _FOOT, "lb·in": _POUND * _INCH,
        "kgf·cm": _KILOGRAM * 10, "kgf·m": _KILOGRAM * 1e3, "tonf·m": _TONNE * 1e3, "tf·m": _TONNE * 1e3,
    },
    "stress": {
        "MPa": 1, "GPa": 1e3, "kPa": 1e-3, "Pa": 1e-6, "psi": _PSI, "ksi": 1e3 * _PSI, "Msi": 1e6 * _PSI,
        "N/mm2": 1, "kN/mm2": 1e3, "N/m2": 1e-6, "kN/m2": 1e-3, "MN/m2": 1,
        "kgf/cm2": _KILOGRAM / 100, "kg/cm2": _KILOGRAM / 100, "tonf/m2": _TONNE / 1e6, "tf/m2": _TONNE / 1e6,
        "ksf": 1e3 * _PSI / 144, "psf": _PSI / 144,
        "kip/in2": 1e3 * _PSI, "lb/in2": _PSI, "kip/ft2": 1e3 * _PSI / 144,
    },
    "ratio": {
        "-": 1, "ratio": 1, "mm/mm": 1, "m/m": 1, "in/in": 1, "%": 1e-2, "percent": 1e-2,
        "‰": 1e-3, "permille": 1e-3, "mm/m": 1e-3, "x10-3": 1e-3, "millistrain": 1e-3,
        "microstrain": 1e-6, "µε": 1e-6, "ue": 1e-6, "µm/m": 1e-6, "um/m": 1e-6,
        "µstrain": 1e-6, "ustrain": 1e-6, "µe": 1e-6, "µin/in": 1e-6, "1e-6": 1e-6, "x10-6": 1e-6,
    },
}
# fmt: on


def _fold(unit: str) -> str:
    return "".join(unit.casefold().replace("²", "2").replace("^", "").replace("×", "x").replace("−", "-").split())


_FOLDED = {kind: {_fold(name): size for name, size in names.items()} for kind, names in _NAMED.items()}
_FOLDED["moment"] = {
    _fold(name.replace("·", joint)): size for name, size in _NAMED["moment"].items() for joint in ("", *"·⋅.-*")
}


def system(name: object) -> UnitSystem:
    if isinstance(name, str) and name in SYSTEMS:
        return SYSTEMS[name]
    spelling = system_name(name)
    raise InputError(f"units = {brief(name)} is unknown. Did you mean {spelling!r}?", "units")


def system_name(text: object) -> str:
    """A unit system's name in any letter case, with any separator.

    An unknown name gets no guess: one that looks alike may be thousands of times larger.
    """
    letters = "".join(filter(str.isalpha, str(text))).casefold()
    for name in SYSTEMS:
        if name.replace("-", "").casefold() == letters:
            return name
    raise InputError(f"units = {brief(text)} is unknown. Choose from: {', '.join(SYSTEMS)}.", "units")


class ReadingUnit(NamedTuple):
    """A unit that engineers read, and its `size` in the column's own units."""

    name: str
    size: float

    def show(self, value: float) -> str:
        """A value in the column's units, as text in this one."""
        return f"{in_full(value / self.size, 4)} {self.name}"


def reading_unit(system_name: str, quantity: str) -> ReadingUnit:
    """Return the unit that engineers read for a "force", "length", "stress", "moment" or "curvature"."""
    units = SYSTEMS[system_name]
    is_us = units.length_name in ("in", "ft")
    force = "kip" if is_us else "kN"
    force_size = _NAMED["force"][force] / units.force
    if quantity == "force":
        return ReadingUnit(force, force_size)
    if quantity == "moment":
        return ReadingUnit("kip-ft" if is_us else "kN·m", force_size * (_FOOT if is_us else 1e3) / units.length)
    if quantity == "curvature":
        return ReadingUnit("1/in" if is_us else "1/m", units.length / (_INCH if is_us else 1e3))
    name = "in" if is_us else "mm"
    if quantity == "stress":
        name = "ksi" if is_us else "MPa"
        if units.stress_name in ("psi", "kgf/cm2"):  # their users read them as they are
            name = units.stress_name
    return ReadingUnit(name, tidy(_NAMED[quantity][name] / units.size(quantity)))


def dimension_of_unit(text: str) -> str | None:
    folded = _fold(text)
    return next((kind for kind, names in _FOLDED.items() if folded in names), None)


@lru_cache(maxsize=256)
def unit_size(field: str, unit: str, dimension: str) -> float:
    """One `unit` in N and mm. Letter case is free, as no two of these names differ by case alone."""
    kind = dimension if dimension in _FOLDED else "ratio"
    size = _FOLDED[kind].get(_fold(unit))
    if size is None or (kind != dimension and size != 1):
        known = f"use one of {', '.join(_NAMED[kind])}" if kind == dimension else "it takes none"
        raise InputError(f"{field} cannot be in {unit!r}: {known}.", field)
    return size


def tidy(value: float) -> float:
    """Drop conversion noise, so that 40 MPa given in ksi stays on the same side of a 40 MPa threshold."""
    return float(f"{value:.13g}")
