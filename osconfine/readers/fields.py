"""The fields of one table: where each one is, the unit that it is read in, and what there is to say of its header."""

import re
from collections.abc import Collection, Iterator, Mapping
from dataclasses import dataclass, field, replace
from typing import Any, NamedTuple

from ..basics.errors import InputError
from ..basics.units import SYSTEMS, dimension_of_unit, unit_size
from . import headers, hints, vocabulary
from .assembly import OPENS, Parts
from .bare_numbers import FileUnits, Typed
from .cells import BAR_NUMBERS, Numbers, is_blank
from .notation import VARIANTS, Notation, kind_of, part_and_key
from .request import Target, map_flag
from .tables import HeaderRow

_MOST_REMEMBERED = 20_000  # different cells of one column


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
class Field:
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
        values = self.read_before.get((cell, own_units))
        if values is not None and cell is not True:  # True equals 1
            return values
        notation = self.notation
        if own_units:
            notation = replace(notation, units=SYSTEMS[own_units], file_unit=None, beside_inches=False)
        values = notation.read(self.part, self.key, cell)
        if len(self.read_before) < _MOST_REMEMBERED:
            self.read_before[cell, own_units] = values
        return values


class Fields:
    """The fields of one table.

    `columns` are the table's, and the others are `given` for every row. All tables share the `cautions`.
    """

    def __init__(
        self, table: HeaderRow, rows: headers.Rows, numbers: Numbers, request: Request, cautions: dict[str, None]
    ) -> None:
        given = {VARIANTS.get(target.field, target.field) for target in request.values}
        self.table = headers.with_variants(table, given)
        self.numbers = numbers
        self.request = request
        self.cautions = cautions
        self.units = request.units or "N-mm"
        self.meanings = headers.place_headers(self.table, rows, request.extras, {*given, *request.supplied})
        self.places = self.meanings.places
        self.faults = self.meanings.faults
        self.doubts = self.meanings.doubts
        self.columns = list(self._columns())
        self.given = list(self._given())
        self._settle_units(self._without_a_system(rows))
        self._say_what_is_unused({*given, *self.places})
        self.materials = self._materials({*given, *self.places})

    def field(self, target: Target, place: int | None, header: str) -> Field:
        name, _, number = VARIANTS.get(target.field, target.field).partition(" ")
        part, key = part_and_key(name)
        unit = target.unit if place is None else self.table.unit(place, name, kind_of(part, key))
        if unit and unit != BAR_NUMBERS:
            unit_size(name, unit, kind_of(part, key))
        variant = target.field if target.field in VARIANTS else None
        if name == "concrete_strength" and not variant and "cylinder" in vocabulary.words(header):
            variant = "cylinder_strength"
        notation = Notation(self.numbers, SYSTEMS[self.units], name, unit, variant=variant)
        return Field(place, header, part, f"{part} {number}".strip(), key, notation)

    def _columns(self) -> Iterator[Field]:
        for name, index in sorted(self.places.items(), key=lambda pair: pair[1]):
            if name in headers.LABELS:
                continue
            header = self.table.headers[index]
            held = name.partition(" ")[0]
            remark = " ".join(unit for unit in header.units if not dimension_of_unit(unit))  # such as "(per face)"
            if not header.told and hints.suited(header, held, remark) != held:
                self.faults.append(self.table.fault(index, hints.no_field(self.table, index, [held])))
                continue
            try:
                yield self.field(Target(header.told or name, None), index, header.text)
            except InputError as error:
                cure = map_flag(self.table, index, header.told or name, "UNIT")
                self.faults.append(self.table.fault(index, f"{error} Give its unit with {cure}."))

    def _given(self) -> Iterator[Field]:
        for target, value in self.request.values.items():
            is_unasked = target.field in hints.ON_REQUEST and target.field not in self.request.extras
            if is_unasked:
                self.cautions[f"--set {target.field} is not used, since nothing here needs it"] = None
            elif target.field not in headers.LABELS:
                found = self.field(target, None, f"--set {target.field}")
                found.given = value
                yield found

    def _without_a_system(self, rows: headers.Rows) -> headers.Rows:
        """Return the rows that name no unit system of their own."""
        if Target("units", None) in self.request.values:
            return []
        if "units" not in self.places:
            return rows
        place = self.places["units"]
        return [row for row in rows if place >= len(row) or is_blank(row[place])]

    def _settle_units(self, rows: headers.Rows) -> None:
        fields = [*self.columns, *self.given]
        typed = []
        for each in fields:
            cells = [each.given] if each.place is None else [row[each.place] for row in rows if each.place < len(row)]
            typed.append(Typed(each.part, each.key, each.notation.unit, cells))
        file_units = FileUnits(typed, self.numbers, SYSTEMS[self.units], self.request.units is not None)
        for each, verdict in zip(fields, file_units.verdicts, strict=True):
            each.notation = replace(each.notation, file_unit=verdict.unit, beside_inches=file_units.beside_inches)
            each.notation = replace(each.notation, in_us_file=file_units.is_us)
            if not verdict.choices:
                if verdict.doubt:
                    self.doubts.append(f"{each.header!r}: {verdict.doubt}")
            elif each.place is None:
                self.faults.append(f"{each.header}: {verdict.doubt} Write the unit after the number.")
            else:
                name = each.notation.variant or next(n for n, index in self.places.items() if index == each.place)
                cures = " or ".join(map_flag(self.table, each.place, name, unit) for unit in verdict.choices)
                self.faults.append(self.table.fault(each.place, f"{verdict.doubt} Say which, with {cures}."))
        for each in self.given:
            try:
                each.read(each.given, "")
            except InputError as error:
                self.faults.append(f"{each.header}: {error}")

    def _materials(self, known: Collection[str]) -> Parts:
        """Return the fibre or the material that each part's headers name, for the rows that give none."""
        named: dict[str, set[str]] = {}
        for each in self.columns:
            if each.part in OPENS:
                header = self.table.headers[each.place or 0]
                named.setdefault(each.group, set()).update(hints.materials(header, each.part))
        found: Parts = {}
        for group, names in named.items():
            key = "fibre" if group == "wrap" else "material"
            name = f"{group.partition(' ')[0]}_{key}"
            if len(names) > 1 and not any(each.startswith(name) for each in known):
                self.faults.append(f"The headers name {' and '.join(sorted(names))}. Add a column {name}, or --set it.")
            elif len(names) == 1 and names.isdisjoint(("carbon", "steel")):  # those are the defaults
                found[group] = {key: names.pop()}
        return found

    def _say_what_is_unused(self, known: Collection[str]) -> None:
        for part, opener in OPENS.items():
            keys = [each.key for each in self.given if each.part == part]
            if keys and {opener, part}.isdisjoint(keys) and not hints.has_part(self.places, part):
                self.cautions[f"--set {part}_{keys[0]} is not used, since no row has {part}"] = None
        unused = self.meanings.unused
        if not unused:
            return
        self.doubts += hints.weaknesses(self.table, unused, known, self.request.extras)
        caution = f"columns not used: {', '.join(repr(self.table.headers[index].text) for index in unused)}"
        if "wrap_thickness" in self.places and "wrap_layers" not in known:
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
        for name, index in sorted(self.places.items(), key=lambda pair: pair[1]):
            header = self.table.headers[index]
            if units.get(index):
                found.append(f"{header.text!r} as {name} in {units[index]}")
            elif vocabulary.key(header.told or name) != vocabulary.key(header.name):
                found.append(f"{header.text!r} as {header.told or name}")
        return found

    def tie_kind(self) -> str | None:
        """Return the kind of tie that the ties' headers name, if they name one."""
        named = (self.table.headers[each.place or 0] for each in self.columns if each.part == "ties")
        words = " ".join(f"{header.above} {header.text}" for header in named).casefold()
        if "spiral" in words and not re.search("tie|hoop|link|stirrup", words):
            return "spiral"
        return "hoop" if "spiral" in words or "hoop" in words else None

    def all_doubts(self) -> list[str]:
        """Return the doubts about the header, and about the cells that have been read."""
        fields = (*self.columns, *self.given)
        return [*self.doubts, *(f"{each.header!r}: {doubt}" for each in fields for doubt in each.notation.doubts)]
