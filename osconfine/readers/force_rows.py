"""The rows of a force table, with their loads in N and mm and in our signs and axes."""

import math
import os
import re
import sys
from collections.abc import Iterator, Sequence
from functools import lru_cache
from itertools import groupby, islice
from operator import itemgetter
from typing import Any, NamedTuple

from ..basics import disk
from ..basics.errors import DoubtfulInputWarning, IgnoredInputWarning, InputError, warn, warn_of_unused
from ..basics.units import SYSTEMS, unit_size
from .cells import Numbers, clean, decimal_mark, is_blank, is_dash
from .force_layouts import LAYOUTS, PLAIN, ROBOT, Layout, first_names, layout_of, recognise
from .load_cases import DIMENSIONS, LOADS
from .schedule import raise_faults
from .sheet import Sheet, open_sheet
from .tables import HeaderRow, Tables

_LABELS = ("member", "storey", "unique_name", "case", "case_type", "step", "station")
_MODES = ("linmodal", "linmodeigen", "linmodritz", "modal")  # LinModHist is a history of loads, and no mode
_MOST_FAULTS = 20
_FIRST_CELLS = 4000  # which nearly always show the decimal mark


class ForceRow(NamedTuple):
    """One row.

    `kind` is "combination", "single", "spectrum", "mode" or "unknown". `step` is "max" or "min" in an envelope.
    """

    number: int
    member: str
    storey: str
    unique_name: str
    case: str
    kind: str
    step: str
    station: str
    loads: tuple[float, ...]


def listed(names: Sequence[object], most: int = 8) -> str:
    more = f" and {len(names) - most} more" if len(names) > most else ""
    return ", ".join(map(str, names[:most])) + more


def open_forces(source: Any, encoding: str | None, sheet: str | None) -> Sheet:
    """Open the file. Of a workbook, take the sheet that has a program's title, or else a layout's headers."""
    if sheet is not None or hasattr(source, "columns"):
        return open_sheet(source, recognise, encoding=encoding, sheet=sheet)
    data = disk.read_bytes(source, disk.LARGEST_TABLE)
    if not data.startswith(b"PK\x03\x04"):
        return open_sheet(source, recognise, encoding=encoding, sheet=None)
    from .workbook import Workbook

    name = os.fsdecode(source)
    warn_of_unused({"encoding": encoding is not None}, f"{name} is a workbook")
    book = Workbook(data, name)
    shown = [title for title in book.sheets if title not in book.hidden]
    titles = [title for title in shown if any(each.title and title.startswith(each.title) for each in LAYOUTS)]
    if len(titles) != 1 and len(shown) > 1:
        titles = [title for title in shown if any(map(layout_of, first_names(book.rows(title))))]
        if len(titles) > 1:
            raise InputError(f"{name} has forces on several sheets ({listed(titles)}): name the one to read.", "sheet")
        if not titles:
            raise InputError(f"{name} has no table of forces on its sheets ({listed(shown)}). {_known_layouts()}")
    rows = book.rows((titles or shown or book.sheets)[0])
    return Sheet(name, lambda: enumerate(rows, 1), None, [(0, row) for row in rows[-8:]])


def _known_layouts() -> str:
    return (
        'We read "Element Forces - Columns" of ETABS, "Element Forces - Frames" of SAP2000, the forces of Robot by '
        "Bar/Node/Case, and a plain table with the headers member, case, axial_load, moment_y and moment_z."
    )


def _unknown_layout(sheet: Sheet) -> InputError:
    rows = first_names(cells for _, cells in sheet.rows())
    pairs = [(layout, names) for layout in LAYOUTS for names in rows]
    message = f"{sheet.name} is no table of forces that we know."
    if pairs:
        layout, names = max(pairs, key=lambda pair: len(pair[0].places(pair[1])))
        if len(layout.places(names)) >= 2 and layout.lacks(names):
            message += f" For the {layout.program} layout it lacks {listed(layout.lacks(names))}."
    return InputError(f"{message} {_known_layouts()}")


def _label(cell: object) -> str:
    if isinstance(cell, str):
        return sys.intern(cell.strip())  # the same few labels fill a long table
    if isinstance(cell, float) and cell.is_integer():
        return str(int(cell))
    return "" if cell is None else str(cell)


@lru_cache(maxsize=256)
def _csi_case(case_type: str, step: str) -> tuple[str, str]:
    """Return the kind and the step of a row of ETABS or SAP2000."""
    case_type, step = (re.sub(r"\W", "", clean(text).casefold()) for text in (case_type, step))
    if step == "mode" or case_type in _MODES or "buckl" in case_type:
        return "mode", step
    if case_type == "combination":
        return "combination", step
    if "respspec" in case_type:
        return "spectrum", step or "max"
    return "single" if case_type.startswith(("lin", "non")) else "unknown", step


def _robot_case(case: str) -> tuple[str, str, str]:
    """Return the name, the kind and the step of a case such as "1", "5 (C)", "ULS/3", "ULS+" or the mode "4/1"."""
    if re.fullmatch(r"\d+/\d+", case):
        return case, "mode", ""
    if case[0].isalpha() and case[-1] in "+-":
        return case[:-1].strip(), "combination", "max" if case[-1] == "+" else "min"
    if "(C)" in case.upper() or case[0].isalpha():
        return case, "combination", ""
    if re.search("CQC|SRSS", case):
        return case, "spectrum", "max"
    return case, "single", ""


class ForceTable:
    """A file's `rows`, its `layout`, and for each load the header and the unit that it was read with."""

    def __init__(self, sheet: Sheet, units: str, decimal: str | None) -> None:
        self.name = sheet.name
        self.units = units
        self.rows: list[ForceRow] = []
        self.headers: dict[str, str] = {}
        self.unit_names: dict[str, None] = {}
        self.states_units = True
        self._faults: list[str] = []
        self._empty_moments: list[int] = []
        layouts = filter(None, map(layout_of, first_names(cells for _, cells in sheet.rows())))
        layout = next(layouts, None)
        if layout is None:
            raise _unknown_layout(sheet)
        self.layout: Layout = layout
        self._numbers = Numbers(decimal, lambda: self._find_mark(sheet))
        tables = Tables(sheet, recognise, decimal)
        last = None
        for table, rows in groupby(tables, key=itemgetter(0)):
            table = last = self._with_units_of(last, table)
            self._read(table, rows)
        raise_faults(self.name, self._faults)
        if not self.rows:
            raise InputError(f"{self.name} has a header and no rows.")
        if tables.notes:
            notes = listed([f"row {number} ({text[:40]!r})" for number, text in tables.notes], 5)
            warn(f"{self.name}: text with no values is passed over: {notes}.", IgnoredInputWarning)
        if self._empty_moments:
            rows_listed = listed(list(dict.fromkeys(self._empty_moments)))
            warn(f"{self.name}: an empty moment is taken as 0, in row {rows_listed}.", DoubtfulInputWarning)

    @staticmethod
    def _with_units_of(last: HeaderRow | None, table: HeaderRow) -> HeaderRow:
        """A header that is repeated without its row of units, as on a new page, keeps them."""
        if last is None or [each.text for each in last.headers] != [each.text for each in table.headers]:
            return table
        return table if any(each.units for each in table.headers) else last

    def _find_mark(self, sheet: Sheet) -> str | None:
        mark = decimal_mark(islice(self._load_texts(sheet), _FIRST_CELLS), None)
        return mark or decimal_mark(self._load_texts(sheet), sheet.mark)

    def _load_texts(self, sheet: Sheet) -> Iterator[str]:
        """Yield the texts that show the decimal mark. A case such as 1.2D+1.6L must have no say."""
        for table, rows in groupby(Tables(sheet, recognise, None), key=itemgetter(0)):
            places = self.layout.places([header.name for header in table.headers])
            wanted = [places[role][0] for role in (*LOADS, "station") if role in places]
            for _, _, cells in rows:
                for index in wanted:
                    if index < len(cells) and isinstance(cell := cells[index], str):
                        yield cell

    def _places(self, table: HeaderRow) -> dict[str, int]:
        names = [header.name for header in table.headers]
        if self.layout.lacks(names):
            lacking = listed(self.layout.lacks(names))
            raise InputError(
                f"{self.name}, row {table.row}: this table lacks {lacking}. Keep only the columns' forces."
            )
        places = self.layout.places(names)
        for role, indices in places.items():
            is_id_beside_member = role == "member" and len({names[index].casefold() for index in indices}) > 1
            if len(indices) > 1 and not is_id_beside_member:
                raise InputError(f"{self.name}, {table.fault(indices[1], f'{role} is given twice. Keep one.')}")
        found = {role: indices[0] for role, indices in places.items()}
        if self.layout is PLAIN:
            unused = [repr(name) for index, name in enumerate(names) if name and index not in found.values()]
            if unused:
                warn(f"{self.name}: columns not used: {listed(unused)}.", IgnoredInputWarning)
            for role in LOADS:
                if role not in found:
                    warn(f"{self.name} has no {role}, so it is taken as 0.", DoubtfulInputWarning)
        return found

    def _sizes(self, table: HeaderRow, places: dict[str, int]) -> list[float | None]:
        """Return each load's unit in N and mm. It is None where a cell must state its own."""
        sizes: list[float | None] = []
        for role, dimension in zip(LOADS, DIMENSIONS, strict=True):
            sizes.append(None)
            if role not in places:
                continue
            self.headers[role] = table.headers[places[role]].name
            try:
                unit = table.unit(places[role], role, dimension)
                if unit:
                    sizes[-1] = unit_size(role, unit, dimension)
                    self.unit_names[unit] = None
            except InputError as error:
                raise InputError(f"{self.name}, {table.fault(places[role], error)}") from None
        if self.layout is PLAIN and not any(sizes):
            self.states_units = False
            return [SYSTEMS[self.units].size(dimension) for dimension in DIMENSIONS]
        return sizes

    def _read(self, table: HeaderRow, rows: Iterator[tuple[HeaderRow, int, Sequence[object]]]) -> None:
        places = self._places(table)
        sizes = self._sizes(table, places)
        width = max(index for index, header in enumerate(table.headers) if header.text) + 1
        labels_of = itemgetter(*(places.get(role, width) for role in _LABELS))  # a cell past the last one is empty
        loads = [(role, places.get(role), size) for role, size in zip(LOADS, sizes, strict=True)]
        mark = self._numbers.mark()
        fraction = rf"(?:{re.escape(mark)}\d*)?" if mark else ""
        is_plain = re.compile(rf"-?\d{{1,30}}{fraction}(?:[eE][-+]?\d\d?)?", re.ASCII).fullmatch
        for _, number, cells in rows:
            try:
                if len(cells) > width and not all(map(is_blank, cells[width:])):
                    raise InputError("it has more cells than headers. If a decimal comma has split a cell, quote that.")
                cells = [*cells[:width], *[""] * max(1, width + 1 - len(cells))]
                values = []
                for role, index, size in loads:
                    if index is None:
                        values.append(0.0)
                        continue
                    cell = cells[index]
                    if size and isinstance(cell, str) and is_plain(cell):
                        values.append(float(cell.replace(",", ".")) * size)
                    else:
                        values.append(self._load(role, cell, size, number))
                values[0] *= self.layout.compression
                self.rows.append(self._row(number, list(map(_label, labels_of(cells))), tuple(values)))
            except _NoUnitError as error:
                raise InputError(f"{self.name}, row {table.row}: {error}") from None
            except InputError as error:
                self._faults.append(f"row {number}: {error}")
                if len(self._faults) >= _MOST_FAULTS:
                    raise InputError(
                        "\n  ".join([f"{self.name} has many problems. The first are:", *self._faults])
                    ) from None

    def _load(self, role: str, cell: object, size: float | None, number: int) -> float:
        header = self.headers[role]
        if is_blank(cell) or is_dash(cell):
            if self.layout is not PLAIN or role == "axial_load":
                raise InputError(f"{header} is empty.")
            self._empty_moments.append(number)
            return 0.0
        dimension = DIMENSIONS[LOADS.index(role)]
        if isinstance(cell, str):
            cell, unit = self._numbers.read(header, cell)
            if unit:
                size = unit_size(header, unit, dimension)
                self.unit_names[unit] = None
        if isinstance(cell, bool) or not isinstance(cell, int | float) or not math.isfinite(cell * (size or 1)):
            raise InputError(f"{header} = {cell} is not a number.")
        if size is None:
            example = "kN" if dimension == "force" else "kNm"
            raise _NoUnitError(
                f'{header} has no unit. Keep the row of units, or write it as in "{header} ({example})".'
            )
        return cell * size

    def _row(self, number: int, labels: list[str], loads: tuple[float, ...]) -> ForceRow:
        member, storey, unique_name, case, case_type, step, station = labels
        if not member:
            raise InputError("it names no member.")
        if self.layout is PLAIN:
            if member.casefold() in ("total", "totals", "subtotal", "sum"):
                raise InputError("this seems to be a row of totals. Remove it.")
            case = case or f"row {number}"
            kind = "combination"
        elif self.layout is ROBOT:
            parts = [" ".join(part.split()) for part in member.split("/")]
            if len(parts) < 3 or not all(parts):
                raise InputError(f"{member!r} is no bar, node and case. A spreadsheet may have made a date of it.")
            member, station = parts[:2]
            case, kind, step = _robot_case("/".join(parts[2:]))
        else:
            if not (case and case_type and (storey or "storey" not in self.layout.headers)):
                raise InputError("its story, its case or the type of its case is empty.")
            kind, step = _csi_case(case_type, step)
        return ForceRow(number, member, storey, unique_name, case, kind, step, station, loads)


class _NoUnitError(InputError):
    """A fault of the header, which is found in the first cell that has no unit of its own."""
