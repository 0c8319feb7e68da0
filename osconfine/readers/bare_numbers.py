"""The unit of numbers that have none, in a file that shows units other than the default ones.

Such a field keeps the default unit if only that gives usual values, and takes the file's own if only that one does.
Otherwise it keeps the default with a warning. It is refused only if that is implausible, as a cover of 1.5 mm is.
"""

import re
from collections.abc import Collection, Sequence
from dataclasses import replace
from typing import NamedTuple

from ..basics.errors import InputError
from ..basics.units import SYSTEMS, UnitSystem, dimension_of_unit, unit_size
from ..columns.column import Column
from ..columns.plausibility import LEAST_STEEL_RATIO
from .cells import Numbers, clean
from .notation import BarNumberError, Notation, bar_number_doubt, kind_of
from .vocabulary import DATA

_US = ("in", "ft", "psi", "ksi", "Msi", "ksf", "kip", "lb")
_FAMILIES = (  # a file that shows one of the first units may well use the second ones
    (_US, ("in", "psi", "ksi", "kip", "lb")),
    (("cm",), ("kgf/cm2",)),
    (("kgf/cm2", "kgf", "tonf"), ("cm", "kgf/cm2", "kgf", "tonf")),
)
_MOST_SIDES_OVER_TIE = 60  # in a section of 300 mm, a tie of under 5 mm is implausible
_US_NOTATION = re.compile(r"(?i)# ?([3-9]|1[0148])\b|gr(ade|\.)? ?(40|60|75|80|100)\b|\d'(?!\d{3})")
_UNIT_IN_CELL = re.compile(r'\d\s*("|[A-Za-z][A-Za-z/²]*2?)')


class Typed(NamedTuple):
    """A field as the file has it: the unit of its header, and its first cells."""

    part: str
    key: str
    unit: str | None
    cells: Sequence[object]


class Verdict(NamedTuple):
    """How a field with no unit is read.

    `unit` is the file's own, if it takes that. A `doubt` is a warning, or with `choices` of unit a refusal.
    """

    unit: str | None = None
    doubt: str | None = None
    choices: tuple[str, ...] = ()


class FileUnits:
    """The units that a file shows.

    `is_stated` is whether the user named the system. That settles most doubts, and the rest are only warned of.
    """

    def __init__(self, fields: Sequence[Typed], numbers: Numbers, units: UnitSystem, is_stated: bool) -> None:
        self.numbers = numbers
        self.is_stated = is_stated
        self.default = units.names
        self.shown = _shown(fields)
        shows_us_units = not self.shown.keys().isdisjoint(map(_size, _US))
        self.beside_inches = shows_us_units and not is_stated
        texts = (cell[:100] for field in fields for cell in field.cells if isinstance(cell, str))
        self.is_us = shows_us_units or any(map(_US_NOTATION.search, texts))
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

    def _verdict(self, field: Typed, fitting: list[str], habits: set[str]) -> Verdict:
        if not fitting:
            return Verdict()
        dimension = kind_of(field.part, field.key)
        default = self.default[dimension]
        if default in fitting and (fitting == [default] or self.is_stated or dimension in habits):
            return Verdict()
        choices = tuple(dict.fromkeys([*fitting, default]))
        shown = ", ".join(self.shown.values())
        doubt = f"it has no unit, and the file shows {shown}, so it may be in {' or '.join(choices)}."
        is_plausible = all(default in units for units in self._within("plausible", field, choices))
        is_the_only_one = _size(default) not in self.shown or field.key == "ties"
        # A file may mix mm and cm with no units, but hardly MPa and ksi.
        is_habit = is_plausible and dimension == "stress" and dimension in habits
        if len(fitting) == 1 and _size(fitting[0]) in self.shown and is_the_only_one and not is_habit:
            return Verdict(fitting[0], f"{doubt} It is read in {fitting[0]}." if is_plausible else None)
        if self.is_stated:
            return Verdict(None, f"{doubt} It is read in the units that you stated.")
        return Verdict(None, f"{doubt} It is read in {default}.") if is_plausible else Verdict(None, doubt, choices)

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
        usual = [units for units in self._within("usual", field, list(candidates.values())) if units]
        every = [unit for unit in candidates.values() if usual and all(unit in each for each in usual)]
        some = [unit for unit in candidates.values() if any(unit in each for each in usual)]
        return every or some

    def _within(self, limits: str, field: Typed, candidates: Sequence[str]) -> list[list[str]]:
        """Return for each bare number the units in which it is within the "usual" or the "plausible" limits."""
        notation = Notation(self.numbers, SYSTEMS["N-mm"], field.key)
        found = []
        for cell in dict.fromkeys(cell for cell in field.cells if isinstance(cell, str | int | float) and cell != ""):
            try:
                read = [replace(notation, file_unit=unit).read(field.part, field.key, cell) for unit in candidates]
            except InputError:  # reading the row will say why
                continue
            for key, (least, low, high, most) in DATA["sizes"][field.part].items():
                if limits == "plausible":
                    low, high = least, most
                values = [each.get(key) for each in read]
                if len(set(values)) > 1:
                    pairs = zip(candidates, values, strict=True)
                    found.append([unit for unit, value in pairs if value and low <= abs(value) <= high])
        return found


def require_no_bar_numbers(column: Column, doubts: Collection[str]) -> None:
    """Refuse a plain size beside US units, of which there are `doubts`, where millimetres are implausible."""
    sizes = {}
    if column.bars and column.steel_area < LEAST_STEEL_RATIO * column.section.area:
        sizes["bars_diameter"] = column.bar_groups[0].diameter
    if column.ties and column.ties.diameter < min(min(column.section.sides) / _MOST_SIDES_OVER_TIE, 6):
        sizes["ties_diameter"] = column.ties.diameter
    for name, size in sizes.items():
        if bar_number_doubt(f"{size:g}") in doubts:
            raise BarNumberError(name, f"{size:g}")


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
