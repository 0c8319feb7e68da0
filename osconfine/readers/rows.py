"""One row of a schedule as a column."""

import re
from collections.abc import Sequence

from ..basics.documents import FORMAT_VERSIONS
from ..basics.errors import InputError, MissingInputError
from ..basics.units import system_name, tidy
from ..basics.values import brief
from ..columns.records import FLAT_NAMES
from . import assembly, headers, hints
from .assembly import Parts
from .bare_numbers import require_no_bar_numbers
from .cells import clean, has_number, is_blank, is_dash
from .entry import IN_ONE_CELL, Entry, Source, flat_name, locate
from .fields import Fields
from .notation import CurableError
from .passed_over import PassedOver
from .request import IGNORE, map_flag


class RowReader:
    """Reads the rows under one header."""

    def __init__(self, fields: Fields) -> None:
        self.fields = fields
        self.table = fields.table
        self.request = fields.request
        self.cautions = fields.cautions
        self.indices = fields.places
        self.places = {name: self.table.place(index) for name, index in self.indices.items()}
        self.cured: list[str] = []  # the missing fields whose cure has been told once
        values = self.request.values
        self.given_labels = {target.field: str(values[target]) for target in values if target.field in headers.LABELS}
        self.is_total_thickness = any(each.notation.variant == "wrap_total_thickness" for each in fields.columns)
        self.may_have_bar_numbers = any(each.notation.beside_inches for each in fields.columns)
        self.tie_kind = fields.tie_kind()
        self.passed_over = PassedOver(fields)
        named = [index for index, header in enumerate(self.table.headers) if header.text or header.told]
        self.width = max(named) + 1
        self.unnamed = [i for i in range(min(self.indices.values(), default=0), self.width) if i not in named]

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
        given: Parts = {}
        for each in self.fields.given:
            given.setdefault(each.group, {}).update(each.read(each.given, own_units))
        if given:
            for key in assembly.fill(parts, given):
                self.cautions[f"--set fills empty cells only, so a row that has its own {key} keeps it"] = None
        extras = parts.pop("extras", {})
        if "model" in self.request.extras and not is_dash(self.label("model", cells)):
            extras["model"] = self.label("model", cells)
        for group in self.fields.materials.keys() & parts.keys():
            parts[group] = self.fields.materials[group] | parts[group]
        sheet = None
        if "wrap" in parts and parts["wrap"].get("layers") == 0:
            sheet = parts.pop("wrap")
            del sheet["layers"]
        self._settle_defaults(parts, cells)
        units = own_units or self.fields.units
        self.passed_over.check(parts | {"wrap": sheet} if sheet and "thickness" in sheet else parts, cells, units)
        try:
            column = assembly.column_of(parts, units)
        except InputError as error:
            faults += assembly.faults_of(parts, units, error)
            return None
        if self.may_have_bar_numbers:
            require_no_bar_numbers(column, [doubt for each in self.fields.columns for doubt in each.notation.doubts])
        where = self.table.line(row)
        name = self.label("id", cells) or where
        study = self.label("study", cells)
        storey = self.label("storey", cells)
        members = tuple(label for label in re.split(r"[\s,;]+", self.label("members", cells)) if label.strip("-–—"))
        entry = Entry(where, name, column, study, extras, self.places, sheet, storey=storey, mark=name, members=members)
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
        for index in list(self.fields.meanings.suspects):
            if index < len(cells) and has_number(cells[index]):
                suspicion = self.fields.meanings.suspects.pop(index)
                header = self.table.headers[index].text
                raise InputError(f"{self.table.place(index)} ({header!r}) has a number, but {suspicion}")
        if "format_version" in self.indices:
            version = self.label("format_version", cells)
            if version.isdecimal() and int(version) not in FORMAT_VERSIONS:
                raise InputError(f"format_version = {version} needs a newer osconfine.", "format_version")

    def _values(self, cells: Sequence[object], own_units: str, faults: list[InputError]) -> Parts:
        parts: Parts = {}
        for column in self.fields.columns:
            index = column.place or 0
            if index >= len(cells) or cells[index] == "":
                continue
            try:
                values = column.read(cells[index], own_units)
                if not values:
                    continue
                held = parts.setdefault(column.group, {})
                for key in held.keys() & values.keys():
                    if held[key] != values[key]:
                        text = f"{column.notation.name} = {brief(cells[index])}"
                        raise InputError(f"{text} disagrees with another column of this row.")
                held |= values
            except InputError as error:
                error.field = column.notation.name
                faults.append(assembly.in_group(error, column.group))
        return parts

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
            ties["kind"] = self.tie_kind or "hoop"
            if not self.tie_kind and "depth" not in parts.get("section", ()):
                self.cautions["ties with no kind are taken as hoops, which confine less than a spiral"] = None
        if ties and "depth" in parts.get("section", ()):
            for key in ("legs_along_width", "legs_along_depth"):
                if key not in ties and is_dash(self.label(f"ties_{key}", cells)):
                    self.cautions["a dash for a rectangle's tie legs is taken as 2"] = None

    def _sources(self, cells: Sequence[object], own_units: str) -> dict[str, Source]:
        found: dict[str, Source] = {}
        for each in (*self.fields.columns, *self.fields.given):
            cell = each.given
            if each.place is not None:
                cell = cells[each.place] if each.place < len(cells) else None
            if not is_blank(cell):
                for key in each.read(cell, own_units):
                    found.setdefault(f"{each.group}.{key}", Source(each.header, each.notation.as_typed(cell)))
        for name in self.request.extras:
            if name in self.indices:
                found.setdefault(f"extras.{name}", Source(self.table.headers[self.indices[name]].text, ""))
        return found

    def located(self, row: int, cells: Sequence[object], error: InputError) -> str:
        """Return the error with its place, and with the options that would cure it."""
        name = flat_name(error)
        held_in = {name, IN_ONE_CELL.get(name)}
        cures = []
        if isinstance(error, CurableError) and name in self.indices:
            index = self.indices[name]
            cures = [f"{case}, add {map_flag(self.table, index, field, unit)}." for case, field, unit in error.cures]
        is_missing = isinstance(error, MissingInputError) and name in FLAT_NAMES
        if is_missing and held_in.isdisjoint((*self.indices, *self.cured)):
            self.cured.append(name)
            cures = [hints.how_to_give(name, self.table, self.fields.meanings.unused)]
        error = InputError(" ".join([str(error), *cures]), error.field)
        return locate(self.table.line(row), self.label("id", cells), self.places, error)
