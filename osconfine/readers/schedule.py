"""Tables of columns, and of tests: one a row, under `<part>_<field>` headers."""

from __future__ import annotations

import warnings
from collections.abc import Callable, Iterator, Sequence
from typing import Any, NamedTuple, TypeVar

from ..basics.disk import PathLike
from ..basics.errors import IgnoredInputWarning, InputError
from ..basics.units import SYSTEMS, UnitSystem, unit_size
from ..basics.values import choice, nearest
from ..columns.column import Column
from ..columns.fields import FIELDS, Field
from ..columns.records import FLAT_NAMES, build_part, from_parts
from ..columns.specimen import Specimen
from .cells import clean
from .sheet import Header, Sheet, is_blank, letter, open_sheet

T = TypeVar("T")

_TESTS = {"test_strength": Field("stress"), "test_strain": Field("ratio")}
_FIELDS = {**{name: FIELDS[part][key] for name, (part, key) in FLAT_NAMES.items()}, **_TESTS}
_LABELS = ("id", "study", "units")
_KNOWN = {name.replace("_", ""): name for name in (*_FIELDS, *_LABELS)}
_KNOWN |= {f"section{key.replace('_', '')}": key for key in FIELDS["section"]} | {"unit": "units"}
_BARE = {key for part in FIELDS.values() for key in part} - {"material", "count", "kind"}
_MOST_SHOWN = 1000  # faults


class Entry(NamedTuple):
    row: int
    id: str
    column: Column
    study: str
    test: dict[str, Any]


def _known(name: str) -> str | None:
    return _KNOWN.get(name.replace("_", ""))


def system_name(text: object) -> str:
    """A unit system's name in any letter case, with any separator."""
    wanted = "".join(filter(str.isalpha, str(text))).casefold()
    return next((name for name in SYSTEMS if name.replace("-", "").casefold() == wanted), None) or choice(
        "units", text, SYSTEMS
    )


def raise_faults(path: PathLike, faults: Sequence[str]) -> None:
    if faults:
        rest = [f"... and {len(faults) - _MOST_SHOWN} more."] if len(faults) > _MOST_SHOWN else []
        count = f"{len(faults)} problem{'s' * (len(faults) > 1)}"
        raise InputError("\n  ".join([f"{path} has {count}:", *faults[:_MOST_SHOWN], *rest]))


def map_rows(
    path: PathLike,
    work: Callable[[Entry], T],
    *,
    units: str = "N-mm",
    encoding: str | None = None,
    decimal: str | None = None,
    sheet: str | None = None,
) -> list[T]:
    """`work` on each row's entry. If any row is bad, or refused by `work`, one error names them all."""
    table = open_sheet(path, lambda name: _known(name) is not None, encoding=encoding, decimal=decimal, sheet=sheet)
    places, faults = _place_headers(path, table)
    raise_faults(path, faults)
    reader, results = _RowReader(table, places, system_name(units)), []
    for row, cells in table.rows:
        found: list[InputError] = []
        try:
            if entry := reader.entry(row, cells, found):
                results.append(work(entry))
        except InputError as error:
            found.append(error)
        faults += (reader.locate(row, cells, error) for error in found)
    raise_faults(path, faults)
    if not results:
        raise InputError(f"{path} has a header and no rows.")
    return results


def _place_headers(path: PathLike, table: Sheet) -> tuple[dict[str, int], list[str]]:
    places: dict[str, int] = {}
    faults, extra = [], []
    present = {_known(header.name) for header in table.headers}
    for index, header in enumerate(table.headers):
        name = _known(header.name)
        try:
            if name in places:
                raise InputError(f"{name} is also in column {letter(places[name])}.")
            if name:
                places[name] = index
                if header.unit and name in _FIELDS:
                    unit_size(name, header.unit, _FIELDS[name].kind)
            elif meant := _misspelling(header, present):
                raise InputError(f"this is no field. Did you mean {meant}? If it is an extra column, rename it.")
            elif header.name:
                extra.append(header.text)
        except InputError as error:
            faults.append(f"row {table.header_row}, column {letter(index)} ({header.text!r}): {error}")
    if not faults and "concrete_strength" not in places:
        faults.append(f"row {table.header_row}: there is no concrete_strength column.")
    if extra and not faults:
        warnings.warn(f"{path}: columns not used: {', '.join(map(repr, extra))}.", IgnoredInputWarning, stacklevel=4)
    return places, faults


def _misspelling(header: Header, present: set[str | None]) -> str | None:
    """The absent field that an unknown header is probably meant as."""
    absent, words = [name for name in (*_FIELDS, "units") if name not in present], set(header.name.split("_"))
    alike = [
        name
        for name in absent
        if set(name.split("_")) == words or (header.name in _BARE and name.endswith(header.name))
    ]
    alike += [name for name in absent if header.name.startswith(f"{name}_")]
    if alike:
        return " or ".join(alike)
    guess = nearest(header.name, (*_FIELDS, "units"), cutoff=0.8)
    return guess if guess in absent else None


class _RowReader:
    def __init__(self, table: Sheet, places: dict[str, int], units: str) -> None:
        self.table, self.places, self.units = table, places, units
        self.fields = [
            (index, name, _FIELDS[name], table.headers[index].unit, *FLAT_NAMES.get(name, ("test", name)))
            for name, index in places.items()
            if name in _FIELDS
        ]
        self.width = max(index for index, header in enumerate(table.headers) if header.text.strip()) + 1
        self.unnamed = [
            index for index in range(min(places.values()), self.width) if not table.headers[index].text.strip()
        ]

    def label(self, name: str, cells: Sequence[object]) -> str:
        index = self.places.get(name, len(cells))
        return "" if index >= len(cells) or cells[index] is None else str(cells[index]).strip()

    def entry(self, row: int, cells: Sequence[object], faults: list[InputError]) -> Entry | None:
        for index in (*self.unnamed, *range(self.width, len(cells))):
            if index < len(cells) and not is_blank(cells[index]):
                raise InputError(
                    f"{cells[index]!r} in column {letter(index)} has no header. Name the column, or if a decimal "
                    "comma has split a cell, quote it."
                )
        own = self.label("units", cells)
        units = system_name(clean(own)) if own else self.units
        parts = self._values(cells, SYSTEMS[units], faults)
        test = parts.pop("test", {})
        if faults:
            return None
        try:
            column = from_parts(parts, units)
        except InputError as error:
            faults += list(_part_faults(parts)) or [error]
            return None
        return Entry(row, self.label("id", cells) or f"row {row}", column, self.label("study", cells), test)

    def _values(
        self, cells: Sequence[object], units: UnitSystem, faults: list[InputError]
    ) -> dict[str, dict[str, Any]]:
        parts: dict[str, dict[str, Any]] = {}
        read = self.table.numbers.value
        for index, name, field, unit, part, key in self.fields:
            if index < len(cells) and cells[index] != "":
                try:
                    if (value := read(name, field, cells[index], unit, units)) is not None:
                        parts.setdefault(part, {})[key] = value
                except InputError as error:
                    faults.append(error)
        return parts

    def locate(self, row: int, cells: Sequence[object], error: InputError) -> str:
        name = (error.field or "").removeprefix("section.").replace(".", "_")
        label = f" ({label[:60]!r})" if (label := self.label("id", cells)) else ""
        place = f", column {letter(self.places[name])} ({name})" if name in self.places else ""
        return f"row {row}{label}{place}: {error}"


def _part_faults(parts: dict[str, dict[str, Any]]) -> Iterator[InputError]:
    for name, values in parts.items():
        try:
            build_part(name, values)
        except InputError as error:
            yield error


def unique_ids(work: Callable[[Entry], T]) -> Callable[[Entry], tuple[str, T]]:
    """Pair each result with its id, refusing an id that came before."""
    rows: dict[str, int] = {}

    def checked(entry: Entry) -> tuple[str, T]:
        if rows.setdefault(entry.id, entry.row) != entry.row:
            raise InputError(f"row {rows[entry.id]} has this id too.", "id")
        return entry.id, work(entry)

    return checked


def read_columns(
    path: PathLike,
    *,
    units: str = "N-mm",
    encoding: str | None = None,
    decimal: str | None = None,
    sheet: str | None = None,
) -> dict[str, Column]:
    """The columns of a CSV or xlsx table, by id.

    `units` serves rows with no `units` cell. `encoding`, `decimal` mark and `sheet` are found where they can be.
    """
    work = unique_ids(lambda entry: entry.column)
    return dict(map_rows(path, work, units=units, encoding=encoding, decimal=decimal, sheet=sheet))


def read_tests(
    path: PathLike,
    *,
    units: str = "N-mm",
    encoding: str | None = None,
    decimal: str | None = None,
    sheet: str | None = None,
) -> list[Specimen]:
    """A table of columns with `test_strength` and/or `test_strain`, and optionally `study`."""

    def specimen(entry: Entry) -> Specimen:
        if not entry.test:
            raise InputError("it has neither test_strength nor test_strain.", "test_strength")
        strength, strain = (entry.test.get(name) for name in _TESTS)
        return Specimen(column=entry.column, strength=strength, strain=strain, id=entry.id, study=entry.study)

    return map_rows(path, specimen, units=units, encoding=encoding, decimal=decimal, sheet=sheet)
