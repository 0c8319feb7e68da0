"""The unit of numbers that have none, in a file that shows units other than the default ones.

A cover of 1.5 beside inches is no 1.5 mm. Such a field takes the file's own unit if only that one gives usual values,
keeps the default if only that one does, and is otherwise in doubt.
"""

import re
from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

from ..basics.errors import InputError
from ..basics.units import SYSTEMS, UnitSystem, dimension_of_unit, unit_size
from .cells import Numbers, clean
from .notation import Notation, kind_of

# Wide enough for nearly every building, bridge and specimen, in N and mm.
_SECTION = (75, 2500)
_STEEL = (180, 1800)
_BAR_MODULUS = (30e3, 250e3)
_USUAL: dict[str, dict[str, tuple[float, float]]] = {
    "section": {
        **{"diameter": _SECTION, "width": _SECTION, "depth": _SECTION, "inner_diameter": (30, 2500)},
        **{"wall": (40, 800), "corner_radius": (8, 100), "cover": (8, 100)},
    },
    "concrete": {"strength": (9, 110), "modulus": (10e3, 60e3)},
    "wrap": {
        **{"thickness": (0.08, 2.6), "strip_width": (25, 600), "strip_spacing": (40, 900)},
        **{"modulus": (10e3, 700e3), "strength": (200, 6000), "length": (200, 15e3)},
    },
    "ties": {"diameter": (3.5, 26), "spacing": (36, 620), "strength": _STEEL, "modulus": _BAR_MODULUS},
    "bars": {
        **{"diameter": (5, 60), "from_top": (20, 2500), "ring_diameter": (50, 2500), "modulus": _BAR_MODULUS},
        **{"strength": _STEEL, "ultimate_strength": _STEEL, "compressive_strength": (100, 1500)},
        "lap_length": (100, 3000),
    },
    "extras": {"test_strength": (10, 300), "length": (300, 15e3), "axial_load": (10e3, 100e6)},
}
_US = ("in", "ft", "psi", "ksi", "Msi", "ksf", "kip", "lb")
_FAMILIES = (  # a file that shows one of the first units may well use the second ones
    (_US, ("in", "psi", "ksi", "kip", "lb")),
    (("cm",), ("kgf/cm2",)),
    (("kgf/cm2", "kgf", "tonf"), ("cm", "kgf/cm2", "kgf", "tonf")),
)
_UNIT_IN_CELL = re.compile(r'\d\s*("|[A-Za-z][A-Za-z/²]*2?)')


class Typed(NamedTuple):
    """A field as the file has it: the unit of its header, and its first cells."""

    part: str
    key: str
    unit: str | None
    cells: Sequence[object]


class Verdict(NamedTuple):
    """`unit` is the file's own, where that is certain. Else `choices` holds the units between which we cannot tell."""

    unit: str | None = None
    choices: tuple[str, ...] = ()


class FileUnits:
    """`is_stated` is whether the user named the system. That settles most doubts, and the rest are only warned of."""

    def __init__(self, fields: Sequence[Typed], numbers: Numbers, units: UnitSystem, is_stated: bool) -> None:
        self.numbers = numbers
        self.is_stated = is_stated
        self.default = units.names
        self.shown = _shown(fields)
        self.beside_inches = not is_stated and not self.shown.keys().isdisjoint(map(_size, _US))
        self.implied: dict[tuple[str, float], str] = {}
        for signs, family in _FAMILIES:
            if not self.shown.keys().isdisjoint(map(_size, signs)):
                self.implied |= {_size(unit): unit for unit in family}
        if not self.shown.keys().isdisjoint(map(_size, ("MPa", "GPa"))):  # then its stresses are in no older unit
            self.implied = {size: unit for size, unit in self.implied.items() if size[0] != "stress"}

        fitting = [self._fitting(field) for field in fields]
        # Where one bare field can only be in the default unit, that is the file's habit. Bars are in mm anywhere.
        habits = set()
        for field, found in zip(fields, fitting, strict=True):
            dimension = kind_of(field.part, field.key)
            if found and found == [self.default[dimension]] and field.key not in ("diameter", "bars", "ties"):
                habits.add(dimension)
        self.verdicts = [self._verdict(field, found, habits) for field, found in zip(fields, fitting, strict=True)]

    def doubt(self, verdict: Verdict) -> str:
        shown = ", ".join(self.shown.values())
        doubt = f"it has no unit, and the file shows {shown}, so it may be in {' or '.join(verdict.choices)}."
        return f"{doubt} It is read in the units that you stated." if self.is_stated else doubt

    def _verdict(self, field: Typed, fitting: list[str], habits: set[str]) -> Verdict:
        dimension = kind_of(field.part, field.key)
        if not fitting or fitting == [self.default[dimension]]:
            return Verdict()
        default = self.default[dimension]
        if default in fitting and (self.is_stated or dimension in habits):
            return Verdict()
        is_the_only_one = _size(default) not in self.shown or field.key == "ties"
        if len(fitting) == 1 and _size(fitting[0]) in self.shown and is_the_only_one:
            return Verdict(unit=fitting[0])
        return Verdict(choices=tuple(dict.fromkeys([*fitting, default])))

    def _fitting(self, field: Typed) -> list[str]:
        """The units in which its bare numbers are usual: all of them, or failing that, any."""
        dimension = kind_of(field.part, field.key)
        if field.unit or dimension not in self.default:
            return []
        candidates = {_size(self.default[dimension]): self.default[dimension]}
        for size, unit in (self.shown | self.implied).items():
            if size[0] == dimension:
                candidates.setdefault(size, unit)
        if len(candidates) == 1:
            return []
        usual = self._usual(field, list(candidates.values()))
        every = [unit for unit in candidates.values() if usual and all(unit in each for each in usual)]
        some = [unit for unit in candidates.values() if any(unit in each for each in usual)]
        return every or some

    def _usual(self, field: Typed, candidates: list[str]) -> list[list[str]]:
        """For each bare number that is usual in some unit, the units in which it is."""
        notation = Notation(self.numbers, SYSTEMS["N-mm"], field.key)
        found = []
        for cell in dict.fromkeys(cell for cell in field.cells if isinstance(cell, str | int | float) and cell != ""):
            try:
                read = [replace(notation, file_unit=unit).read(field.part, field.key, cell) for unit in candidates]
            except InputError:  # reading the row will say why
                continue
            for key, (low, high) in _USUAL[field.part].items():
                values = [each.get(key) for each in read]
                if len(set(values)) > 1:
                    pairs = zip(candidates, values, strict=True)
                    found.append([unit for unit, value in pairs if value and low <= abs(value) <= high])
        return [units for units in found if units]


def _size(unit: str) -> tuple[str, float]:
    dimension = dimension_of_unit(unit) or ""
    return dimension, round(unit_size("unit", unit, dimension), 12)


def _shown(fields: Sequence[Typed]) -> dict[tuple[str, float], str]:
    """The units of length, stress and force in the headers and cells, by their size."""
    found: dict[tuple[str, float], str] = {}
    for field in fields:
        texts = " ".join(clean(cell)[:100] for cell in field.cells if isinstance(cell, str))
        for unit in (field.unit or "", *dict.fromkeys(_UNIT_IN_CELL.findall(texts))):
            if unit not in ("M", "N") and dimension_of_unit(unit) in ("length", "stress", "force"):  # 10M, 8N20: bars
                found.setdefault(_size(unit), "in" if unit == '"' else unit)
    return found
