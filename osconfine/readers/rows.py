"""One row of a schedule as a column."""

import re
from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any, NamedTuple

from ..basics.documents import FORMAT_VERSIONS
from ..basics.errors import InputError, MissingInputError
from ..basics.units import SYSTEMS, system_name, tidy, unit_size
from ..basics.values import FrozenDict, brief
from ..columns.column import Column
from ..columns.records import FLAT_NAMES, build_part, from_parts
from . import headers, hints, vocabulary
from .bare_numbers import FileUnits, Typed
from .cells import BAR_NUMBERS, Numbers, clean, has_number, is_blank, is_dash
from .notation import FURTHER_BARS, VARIANTS, CurableError, Notation, kind_of, part_and_key
from .request import IGNORE, Target, map_flag
from .tables import HeaderRow

Parts = dict[str, dict[str, Any]]

_MOST_REMEMBERED = 20_000  # different cells of one column
_OPENS = {"wrap": "thickness", "ties": "diameter", "bars": "count"}  # given for every row, these give it the part
_IN_ONE_CELL = {
    "size": ("diameter", "width", "depth"),
    "ties": ("ties_diameter", "ties_spacing"),
    "bars": ("bars_count", "bars_diameter"),
}
# The ends of the fields that all groups of bars share.
_OF_THE_STEEL = ("strength", "material", "modulus", "strain", "lap_length", "surface")
_FOR_RECTANGLES = ("corner_radius", "wall", "legs_along_width", "legs_along_depth", "along_width")


class Source(NamedTuple):
    """Where a value came from: its header, and the cell as it was typed."""

    header: str
    cell: str


class Entry(NamedTuple):
    """One column of a file. `where` is its row, as "row 3", and `places` gives each field's, as "column B".

    `extras` holds the row's test results, and the further fields that were asked for. `sheet` holds the wrap's values
    where the row has 0 layers. `sources` is filled on request, by names such as "ties.spacing" and "bars 2.count".
    """

    where: str
    id: str
    column: Column
    study: str
    extras: dict[str, Any]
    places: Mapping[str, str] = FrozenDict()
    sheet: dict[str, Any] | None = None
    sources: Mapping[str, Source] = FrozenDict()


class Request(NamedTuple):
    """What the caller asks of every row. `units` is None where the user named no system.

    `values` are given for the rows that lack them. The caller has the `supplied` fields from elsewhere.
    """

    units: str | None
    values: Mapping[Target, object]
    extras: Collection[str] = ()
    supplied: Collection[str] = ()
    with_sources: bool = False


@dataclass(slots=True)
class _Field:
    """A column of the table, or a value that was given for every row. `group` is a part's name, or "bars 2"."""

    place: int | None
    header: str
    part: str
    group: str
    key: str
    notation: Notation
    given: object = None
    read_before: dict[tuple[object, str], dict[str, Any]] = field(default_factory=dict)

    def read(self, cell: object, own_units: str) -> dict[str, Any]:
        notation = self.notation
        if own_units:
            notation = replace(notation, units=SYSTEMS[own_units], file_unit=None, beside_inches=False)
        values = notation.read(self.part, self.key, cell)
        if len(self.read_before) < _MOST_REMEMBERED:
            self.read_before[cell, own_units] = values
        return values


class RowReader:
    """Reads the rows under one header. `faults` and `doubts` are the header's. All tables share `cautions`."""

    def __init__(
        self, table: HeaderRow, first_rows: headers.Rows, numbers: Numbers, request: Request, cautions: dict[str, None]
    ) -> None:
        self.table = table
        self.numbers = numbers
        self.request = request
        self.cautions = cautions
        self.units = request.units or "N-mm"
        given = {VARIANTS.get(target.field, target.field) for target in request.values}
        self.meanings = headers.place_headers(table, first_rows, request.extras, {*given, *request.supplied})
        self.faults = self.meanings.faults
        self.doubts: list[str] = []
        self.cured: list[str] = []  # the missing fields whose cure has been told once
        self.indices = self.meanings.places
        self.places = {name: table.place(index) for name, index in self.indices.items()}
        self.given_labels = {t.field: str(value) for t, value in request.values.items() if t.field in headers.LABELS}
        self.columns = list(self._columns())
        self.given = list(self._given())
        self._settle_units([row for row in first_rows if not self.label("units", row)])

        further = {each.group for each in (*self.columns, *self.given) if each.group.startswith("bars ")}
        self.more_bars = sorted(further, key=lambda group: int(group[5:]))
        self.is_total_thickness = any(each.notation.variant == "wrap_total_thickness" for each in self.columns)
        self.has_legs = any(each.key.startswith("legs") for each in self.columns)
        self.are_spirals, self.is_kind_named = self._kind_in_headers()
        named = [index for index, header in enumerate(table.headers) if header.text or header.told]
        self.width = max(named) + 1
        self.unnamed = [i for i in range(min(self.indices.values(), default=0), self.width) if i not in named]
        self._say_what_is_unused()
        for part, opener in _OPENS.items():
            given_keys = [each.key for each in self.given if each.part == part]
            if given_keys and {opener, part}.isdisjoint(given_keys) and not hints.has_part(self.indices, part):
                self.cautions[f"--set {part}_{given_keys[0]} is not used, since no row has {part}"] = None

    def _field(self, target: Target, place: int | None, header: str) -> _Field:
        name, _, number = VARIANTS.get(target.field, target.field).partition(" ")
        part, key = part_and_key(name)
        unit = target.unit if place is None else self.table.unit(place, name, kind_of(part, key))
        if unit and unit != BAR_NUMBERS:
            unit_size(name, unit, kind_of(part, key))
        variant = target.field if target.field in VARIANTS else None
        if name == "concrete_strength" and not variant and "cylinder" in vocabulary.words(header):
            variant = "cylinder_strength"
        notation = Notation(self.numbers, SYSTEMS[self.units], name, unit, variant=variant)
        return _Field(place, header, part, f"{part} {number}".strip(), key, notation)

    def _columns(self) -> Iterator[_Field]:
        for name, index in sorted(self.indices.items(), key=lambda pair: pair[1]):
            header = self.table.headers[index]
            try:
                if name not in headers.LABELS:
                    yield self._field(Target(header.told or name, None), index, header.text)
            except InputError as error:
                self.faults.append(headers.unit_fault(self.table, index, name, error))

    def _given(self) -> Iterator[_Field]:
        for target, value in self.request.values.items():
            is_unasked = target.field in hints.ON_REQUEST and target.field not in self.request.extras
            if is_unasked:
                self.cautions[f"--set {target.field} is not used, since nothing here needs it"] = None
            elif target.field not in headers.LABELS:
                found = self._field(target, None, f"--set {target.field}")
                found.given = value
                yield found

    def _settle_units(self, rows: headers.Rows) -> None:
        fields = [*self.columns, *self.given]
        typed = []
        for each in fields:
            cells = [each.given] if each.place is None else [row[each.place] for row in rows if each.place < len(row)]
            typed.append(Typed(each.part, each.key, each.notation.unit, cells))
        file_units = FileUnits(typed, self.numbers, SYSTEMS[self.units], self.request.units is not None)
        for each, verdict in zip(fields, file_units.verdicts, strict=True):
            each.notation = replace(each.notation, file_unit=verdict.unit, beside_inches=file_units.beside_inches)
            if not verdict.choices:
                continue
            doubt = file_units.doubt(verdict)
            if file_units.is_stated:
                self.doubts.append(f"{each.header!r}: {doubt}")
            elif each.place is None:
                self.faults.append(f"{each.header}: {doubt} Write the unit after the number.")
            elif each.key == "ties":
                self.faults.append(self.table.fault(each.place, f"{doubt} Write the unit after each spacing."))
            else:
                name = each.notation.variant or next(n for n, index in self.indices.items() if index == each.place)
                cures = " or ".join(map_flag(self.table, each.place, name, unit) for unit in verdict.choices)
                self.faults.append(self.table.fault(each.place, f"{doubt} Say which, with {cures}."))
        for each in self.given:
            try:
                each.read(each.given, "")
            except InputError as error:
                self.faults.append(f"{each.header}: {error}")

    def _kind_in_headers(self) -> tuple[bool, bool]:
        """Whether the ties' headers speak of spirals alone, and whether they name a kind at all."""
        named = (self.table.headers[each.place or 0] for each in self.columns if each.part == "ties")
        words = " ".join(f"{header.above} {header.text}" for header in named).casefold()
        are_spirals = "spiral" in words and not re.search("tie|hoop|link|stirrup", words)
        return are_spirals, "spiral" in words or "hoop" in words

    def _say_what_is_unused(self) -> None:
        unused = self.meanings.unused
        if not unused:
            return
        self.doubts += hints.weaknesses(self.table, unused, self.indices)
        if "moment_z" in self.request.extras:
            self.doubts += hints.unused_moments(self.table, unused, self.indices)
        caution = f"columns not used: {', '.join(repr(self.table.headers[index].text) for index in unused)}"
        given = [each.notation.name for each in self.given]
        if "wrap_thickness" in self.indices and "wrap_layers" not in (*self.indices, *given):
            caution += ". None is wrap_layers, so each wrap has one layer"
        unknown = hints.unknown_among(self.table, unused)
        if len(unknown) < len(unused):
            caution += ". Lengths, loads and models are read by oc.read_schedule, and by the commands that need them"
        if unknown:
            caution += f". To use one, say what it holds, as in {map_flag(self.table, unknown[0], 'FIELD')}"
        self.cautions[caution] = None

    def readings(self) -> list[str]:
        """How the headers that are not our own were read."""
        units = {each.place: each.notation.file_unit for each in self.columns}
        found = []
        for name, index in sorted(self.indices.items(), key=lambda pair: pair[1]):
            header = self.table.headers[index]
            if units.get(index):
                found.append(f"{header.text!r} as {name} in {units[index]}")
            elif vocabulary.key(name) != vocabulary.key(header.name):
                found.append(f"{header.text!r} as {header.told or name}")
        return found

    def label(self, name: str, cells: Sequence[object]) -> str:
        index = self.indices.get(name)
        if index is None or index >= len(cells):
            return self.given_labels.get(name, "")
        cell = cells[index]
        if type(cell) is float and cell.is_integer():
            cell = int(cell)
        text = "" if cell is None else str(cell).strip()
        return text or self.given_labels.get(name, "")

    def entry(self, row: int, cells: Sequence[object], faults: list[InputError]) -> Entry | None:
        self._check_unknown_cells(cells)
        own_units = self.label("units", cells)
        if own_units:
            own_units = system_name(clean(own_units))
        parts = self._values(cells, own_units, faults)
        if faults:
            return None
        if self.given:
            self._add_given(parts, own_units)
        extras = parts.pop("extras", {})
        if "model" in self.request.extras and not is_dash(self.label("model", cells)):
            extras["model"] = self.label("model", cells)
        sheet = None
        if "wrap" in parts and parts["wrap"].get("layers") == 0:
            sheet = parts.pop("wrap")
            del sheet["layers"]
        self._settle_defaults(parts, cells)
        nested = self._with_bar_groups(parts)
        try:
            column = from_parts(nested, own_units or self.units, checked=True)
        except InputError as error:
            faults += list(_part_faults(nested)) or [error]
            return None
        where = self.table.line(row)
        entry = Entry(
            where, self.label("id", cells) or where, column, self.label("study", cells), extras, self.places, sheet
        )
        if self.request.with_sources:
            return entry._replace(sources=self._sources(cells, own_units))
        return entry

    def _check_unknown_cells(self, cells: Sequence[object]) -> None:
        unnamed = (*self.unnamed, *range(self.width, len(cells))) if len(cells) > self.width else self.unnamed
        for index in unnamed:
            if index < len(cells) and not is_blank(cells[index]):
                advice = "Name it, or if a decimal comma has split a cell, quote that."
                if index < len(self.table.headers):
                    advice += f" To leave it out, add {map_flag(self.table, index, IGNORE)}."
                raise InputError(f"{cells[index]!r} in {self.table.place(index)} has no header. {advice}")
        for index in list(self.meanings.suspects):
            if index < len(cells) and has_number(cells[index]):
                suspicion = self.meanings.suspects.pop(index)
                header = self.table.headers[index].text
                raise InputError(f"{self.table.place(index)} ({header!r}) has a number, but {suspicion}")
        if "format_version" in self.indices:
            version = self.label("format_version", cells)
            if version.isdecimal() and int(version) not in FORMAT_VERSIONS:
                raise InputError(f"format_version = {version} needs a newer osconfine.", "format_version")

    def _values(self, cells: Sequence[object], own_units: str, faults: list[InputError]) -> Parts:
        parts: Parts = {}
        count = len(cells)
        for column in self.columns:
            index = column.place or 0
            if index >= count or cells[index] == "":
                continue
            cell = cells[index]
            values = column.read_before.get((cell, own_units))
            if values is None or cell is True:
                try:
                    values = column.read(cell, own_units)
                except InputError as error:
                    faults.append(self._with_cures(error, index))
                    continue
            if not values:
                continue
            held = parts.get(column.group)
            if held is None:
                parts[column.group] = dict(values)
            elif held.keys().isdisjoint(values) or all(held.get(key, value) == value for key, value in values.items()):
                held |= values
            else:
                name = column.notation.name
                faults.append(InputError(f"{name} = {brief(cell)} disagrees with another column of this row.", name))
        return parts

    def _with_cures(self, error: InputError, index: int) -> InputError:
        if not isinstance(error, CurableError):
            return error
        cures = [f"{case}, add {map_flag(self.table, index, name, unit)}." for case, name, unit in error.cures]
        return InputError(" ".join([str(error), *cures]), error.field)

    def _add_given(self, parts: Parts, own_units: str) -> None:
        """A value fills an empty cell. A strength for the ties gives no ties to a row that has none."""
        given: Parts = {}
        for each in self.given:
            values = each.read_before.get((each.given, own_units)) or each.read(each.given, own_units)
            given.setdefault(each.group, {}).update(values)
        for group in self.more_bars:
            if group in parts:
                shared = {key: value for key, value in given.get("bars", {}).items() if key.endswith(_OF_THE_STEEL)}
                given[group] = shared | given.get(group, {})
        is_round = "diameter" in parts.get("section", ())
        for group, values in given.items():
            opener = _OPENS.get(group.partition(" ")[0])
            if opener and group not in parts and opener not in values:
                continue
            held = parts.setdefault(group, {})
            for key, value in values.items():
                if is_round and key in _FOR_RECTANGLES:
                    continue
                if held.setdefault(key, value) != value:
                    self.cautions[f"--set fills empty cells only, so a row that has its own {key} keeps it"] = None

    def _settle_defaults(self, parts: Parts, cells: Sequence[object]) -> None:
        """What a row leaves open and matters is said."""
        wrap = parts.get("wrap")
        ties = parts.get("ties")
        if wrap and "layers" not in wrap and "wrap_layers" in self.indices:
            if is_dash(self.label("wrap_layers", cells)):
                raise InputError("a dash may mean no wrap, or one layer: write 0 or the number.", "wrap.layers")
            self.cautions["a wrap whose layers are left empty has one"] = None
        if self.is_total_thickness and wrap and "thickness" in wrap:
            wrap["thickness"] = tidy(wrap["thickness"] / wrap.get("layers", 1))
        if ties and "kind" not in ties and "diameter" in ties:
            ties["kind"] = "spiral" if self.are_spirals else "hoop"
            if not self.is_kind_named and "depth" not in parts.get("section", ()):
                self.cautions["ties with no kind are taken as hoops, which confine less than a spiral"] = None
        if self.has_legs and ties and "depth" in parts.get("section", ()):
            for key in ("legs_along_width", "legs_along_depth"):
                if key not in ties and is_dash(self.label(f"ties_{key}", cells)):
                    self.cautions["a dash for a rectangle's tie legs is taken as 2"] = None

    def _with_bar_groups(self, parts: Parts) -> dict[str, Any]:
        if not self.more_bars and FURTHER_BARS not in parts.get("bars", ()):
            return parts
        groups = [group for name in ("bars", *self.more_bars) if name in parts for group in bar_groups(parts[name])]
        nested: dict[str, Any] = {name: values for name, values in parts.items() if not name.startswith("bars")}
        if groups:
            is_one = len(groups) == 1 and "bars" in parts
            nested["bars"] = groups[0] if is_one else groups
        return nested

    def _sources(self, cells: Sequence[object], own_units: str) -> dict[str, Source]:
        found: dict[str, Source] = {}
        for each in (*self.columns, *self.given):
            cell = each.given
            if each.place is not None:
                cell = cells[each.place] if each.place < len(cells) else None
            if not is_blank(cell):
                for key in each.read(cell, own_units):
                    found.setdefault(f"{each.group}.{key}", Source(each.header, as_typed(cell, each.notation)))
        for name in self.request.extras:
            if name in self.indices:
                found.setdefault(f"extras.{name}", Source(self.table.headers[self.indices[name]].text, ""))
        return found

    def located(self, row: int, cells: Sequence[object], error: InputError) -> str:
        name = flat_name(error)
        offered = {each.notation.name for each in self.columns}
        for composite, names in _IN_ONE_CELL.items():
            if composite in offered:
                offered.update(names)
        if isinstance(error, MissingInputError) and name in FLAT_NAMES and name not in (*offered, *self.cured):
            self.cured.append(name)
            error = InputError(f"{error} {hints.how_to_give(name, self.table, self.meanings.unused)}", error.field)
        return locate(self.table.line(row), self.label("id", cells), self.places, error)


def bar_groups(values: dict[str, Any]) -> list[dict[str, Any]]:
    """One for each size in a cell such as 4Ø20+4Ø16. They share the steel."""
    first = {key: value for key, value in values.items() if key != FURTHER_BARS}
    return [first, *(first | size for size in values.get(FURTHER_BARS, ()))]


def as_typed(cell: object, notation: Notation) -> str:
    """With the unit that it was read in, where the cell has none."""
    text = str(cell).strip().removesuffix(".0")
    unit = notation.unit or notation.file_unit
    return f"{text} {unit}" if unit and text[-1:].isdigit() else text


def flat_name(error: InputError) -> str:
    return (error.field or "").removeprefix("section.").replace(".", "_")


def locate(where: str, label: str, places: Mapping[str, str], error: InputError) -> str:
    """The error, after the row and the column that it is about."""
    name = flat_name(error)
    if label and label != where:
        where += f" ({label[:60]!r})"
    if name in places:
        where += f", {places[name]} ({name})"
    if re.search(r"(?i)\b((sub)?totals?|sum)\b", label):
        return f"{where}: {error} If this is a row of totals, remove it."
    return f"{where}: {error}"


def _part_faults(parts: dict[str, Any]) -> Iterator[InputError]:
    for name, held in parts.items():
        for values in held if isinstance(held, list) else [held]:
            try:
                build_part(name, values)
            except InputError as error:
                yield error
