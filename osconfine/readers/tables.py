"""The tables on a sheet, with their headers and units as a person reads them."""

import re
from collections.abc import Iterator, Sequence
from itertools import takewhile
from typing import NamedTuple

from ..basics.errors import InputError
from ..basics.units import dimension_of_unit, unit_size
from .cells import BAR_NUMBERS, BLANKS, Numbers, clean, decimal_mark, has_number, is_blank, name_and_unit
from .sheet import HEADER_WITHIN, Recognise, Row, Sheet, known_names, letter
from .vocabulary import said_twice

_STATED_UNIT = re.compile(
    r"(?i:\b(?:dimensions?|lengths?|sizes?|stress(?:es)?|strengths?|moduli|strains?|loads?|forces?)\b"
    r"[a-z ]*?(?: in |: ?| [\[(]))([^\s,;)\]]+)|(?i:\bunits?\b ?(?:[:=]|are|in) ?)(.+)"
)


class Header(NamedTuple):
    """One header.

    `above` is the label over it, or over a group that it is in. `units` are those that the sheet shows for it. `told`
    is the field that the user says it holds.
    """

    text: str
    name: str
    above: str
    units: tuple[str, ...]
    group_unit: str | None
    told: str | None = None

    def has_unit_of(self, dimension: str) -> bool:
        return any(dimension_of_unit(unit) == dimension for unit in self.units)


class HeaderRow(NamedTuple):
    """The headers of one table. `stated` holds the units that notes above or below it give, by dimension."""

    row: int
    headers: list[Header]
    stated: dict[str, str]
    on_side: bool = False

    def place(self, index: int) -> str:
        """Where a header's cells are in the file: "column B"."""
        return f"row {index + 1}" if self.on_side else f"column {letter(index)}"

    def line(self, row: int) -> str:
        """Where an entry is in the file: "row 3"."""
        return f"column {letter(row - 1)}" if self.on_side else f"row {row}"

    def fault(self, index: int, text: object) -> str:
        return f"{self.line(self.row)}, {self.place(index)} ({self.headers[index].text!r}): {text}"

    def unit(self, index: int, name: str, dimension: str) -> str | None:
        header = self.headers[index]
        if header.units == (BAR_NUMBERS,) and name in ("bars_diameter", "ties_diameter"):
            return BAR_NUMBERS
        if dimension not in ("length", "stress", "ratio", "force", "moment"):
            return None  # any filler will do for a count or a word
        if dimension != "moment":  # N-mm is then the name of a system, which happens to stand above this header
            header = header._replace(units=tuple(unit for unit in header.units if dimension_of_unit(unit) != "moment"))
        if (
            len({"".join(unit.casefold().split()) for unit in header.units}) > 1
            and len(set(map(_size, header.units))) > 1
        ):
            raise InputError(f"{name} is given both in {header.units[0]} and in {header.units[-1]}.", name)
        shared = header.group_unit if dimension_of_unit(header.group_unit or "") == dimension else None
        return header.units[0] if header.units else shared or self.stated.get(dimension)


def _size(unit: str) -> object:
    dimension = dimension_of_unit(unit)
    return (dimension, unit_size("unit", unit, dimension)) if dimension else unit


class Tables:
    """The tables of a sheet.

    Iterate for each row of data with its table. `notes` then holds the lines of text that lay among them.
    """

    def __init__(self, sheet: Sheet, recognise: Recognise, decimal: str | None, fields_help: str = "") -> None:
        self.sheet = sheet
        self.fields_help = fields_help
        self.recognise = recognise
        self.notes: list[tuple[int, str]] = []
        self.numbers = Numbers(decimal, self._find_mark)

    def __iter__(self) -> Iterator[tuple[HeaderRow, int, Sequence[object]]]:
        table = None
        has_data = False
        texts: list[Row] = []  # the lines of words since the last header or row of data
        stated = self._stated_below()
        numeric = 0  # the place of a number in the last row of data
        for number, cells in self.sheet.rows():
            if table and has_data and not texts and numeric < len(cells) and _is_plain_number(cells[numeric]):
                yield table, number, cells  # most rows are like the one before, and need no closer look
                continue
            kind = _row_kind(cells, table, has_data, self.recognise)
            if kind == "header":
                stated |= _stated_units(texts)
                if table and not (has_data or texts):  # that was the upper row of this header
                    texts = [(table.row, [header.text for header in table.headers])]
                table = _table(number, cells, texts[-2:], stated)._replace(on_side=self.sheet.on_side)
                has_data = False
                texts = []
            elif kind == "text":
                if table is None and number > HEADER_WITHIN:
                    break
                texts.append((number, cells))
            elif table and kind == "units":
                table = _with_units(table, cells)
            elif table and kind == "data":
                yield from self._flush(table, texts)
                yield table, number, cells
                has_data = True
                texts = []
                numeric = max(
                    (i for i, cell in enumerate(cells[: len(table.headers)]) if _is_plain_number(cell)), default=0
                )
        if table is None:
            raise self._no_header(texts)
        yield from self._flush(table, texts)

    def _no_header(self, rows: list[Row]) -> InputError:
        message = f"{self.sheet.name} has no header row with known names among its first {HEADER_WITHIN} rows."
        words = [[str(cell).strip() for cell in cells if not (is_blank(cell) or has_number(cell))] for _, cells in rows]
        likely = max(words, key=len, default=[])
        if len(likely) > 1:
            shown = ", ".join(repr(text[:40]) for text in likely[:30])
            message += (
                f' If its headers are {shown}, say what each one holds, as in --map "{likely[1][:40]}=FIELD[UNIT]". '
                f"{self.fields_help}"
            )
        return InputError(message)

    def _stated_below(self) -> dict[str, str]:
        if self.sheet.on_side:  # then they are all its notes, above it too
            return _stated_units(self.sheet.last_rows)
        notes = takewhile(
            lambda row: not re.search(r"(^|[,;\t ])[-.\d]+([,;\t]|$)", ",".join(map(str, row[1]))),
            reversed(self.sheet.last_rows),
        )
        return _stated_units([row for row in notes if known_names(row[1], self.recognise) < 2])

    def _flush(self, table: HeaderRow, texts: list[Row]) -> Iterator[tuple[HeaderRow, int, Sequence[object]]]:
        """Yield the lines of words that are rows of data.

        One text is a note or a heading. Several are a row of data, whose faults the reader names.
        """
        for number, cells in texts:
            if _is_one_text(cells):
                self.notes.append((number, next(str(cell).strip() for cell in cells if not is_blank(cell))))
            else:
                yield table, number, cells

    def _find_mark(self) -> str | None:
        def texts() -> Iterator[str]:
            last = None
            wanted = list[int]()
            for table, _, cells in Tables(self.sheet, self.recognise, None):
                if table is not last:
                    named = (i for i, header in enumerate(table.headers) if self.recognise(header.name))
                    last = table
                    wanted = [i for i in named if table.headers[i].name.casefold() not in _LABELS]
                chosen = (cells[i] for i in wanted if i < len(cells))
                yield from (cell for cell in chosen if isinstance(cell, str))

        return decimal_mark(texts(), self.sheet.mark)


_LABELS = ("id", "members", "study", "mark", "name", "label", "ref", "specimen")


def _is_plain_number(cell: object) -> bool:
    return (
        cell[-1:].isdigit() and cell[0] in "0123456789-+." if isinstance(cell, str) else isinstance(cell, int | float)
    )


def _row_kind(cells: Sequence[object], table: HeaderRow | None, has_data: bool, recognise: Recognise) -> str:
    """Return "blank", "units", "header", "text" or "data"."""
    if all(map(is_blank, cells)):
        return "blank"
    if table and not has_data and _is_unit_row(cells, table, recognise):
        return "units"
    known = known_names(cells, recognise)
    if known >= 2 and known > sum(map(has_number, cells)):
        return "header"
    if table is None or not any(map(has_number, cells)) or _is_one_text(cells):
        return "text"
    return "data"


def _is_one_text(cells: Sequence[object]) -> bool:
    filled = {cell for cell in cells if not is_blank(cell)}
    return len(filled) == 1 and not _is_plain_number(next(iter(filled)))


def _text(cells: Sequence[object], index: int) -> str:
    return "" if index >= len(cells) or cells[index] is None else " ".join(clean(str(cells[index])).split())


def _bare(text: str) -> str:
    return text.strip("[]() ")


def _is_unit_row(cells: Sequence[object], table: HeaderRow, recognise: Recognise) -> bool:
    """Return whether the row has only units and fillers under the known headers.

    A filler is any text but a number other than 1.
    """
    texts = [_bare(_text(cells, i)) for i, header in enumerate(table.headers) if header.name and recognise(header.name)]
    units = [text for text in texts if dimension_of_unit(text)]
    return bool(units) and not any(has_number(text) and text not in ("1", "1.0", *units) for text in texts)


def _with_units(table: HeaderRow, cells: Sequence[object]) -> HeaderRow:
    headers = []
    for index, header in enumerate(table.headers):
        text = _text(cells, index)
        if dimension_of_unit(_bare(text)):  # then "Strain (Extension)" held a remark, and no unit
            header = header._replace(units=tuple(filter(dimension_of_unit, header.units)))
        filler = text == header.text or _bare(text).casefold() in (*BLANKS, *_NO_UNIT)
        headers.append(header if filler else header._replace(units=(*header.units, _bare(text))))
    return table._replace(headers=headers)


_NO_UNIT = ("1", "1.0", "/", "unit", "units", "unitless", "dimensionless", "strain", "no.", "number", "text", "yes/no")


def _table(number: int, cells: Sequence[object], above: list[Row], stated: dict[str, str]) -> HeaderRow:
    headers = []
    group = name_and_unit("")
    for index in range(min(max([len(cells), *(len(row) for _, row in above[-1:])]), 1000)):
        over = [_text(row, index) for _, row in above]
        units = [_bare(text) for text in over if dimension_of_unit(_bare(text)) and _bare(text) != "-"]
        labels = [
            text
            for (at, _), text in zip(above, over, strict=True)
            if text and _bare(text) not in units and at >= number - 2
        ]
        text = _text(cells, index)
        if labels and not text and index:  # a header that stands in the upper row only
            text = labels[-1]
            labels = []
            group = ("", None)
        group = name_and_unit(labels[-1]) if labels else group
        name, unit = name_and_unit(text)
        if unit and not dimension_of_unit(unit) and said_twice(text):  # a symbol, as in "Diameter (D)"
            name = text
            unit = None
        own = [unit] if unit and unit.casefold() not in (*BLANKS, *_NO_UNIT) else []
        headers.append(Header(text, name, group[0], (*own, *units), group[1]))
    return HeaderRow(number, headers, dict(stated))


def _stated_units(rows: Sequence[Row]) -> dict[str, str]:
    """Return the units, from notes such as "All dimensions in cm" and "Units: in, ksi"."""
    found = {}
    for _, cells in rows:
        line = " ".join(dict.fromkeys(_text(cells, index) for index in range(min(len(cells), 50))))
        listed = len([cell for cell in set(cells) if not is_blank(cell)]) > 1 and "unit" not in line.casefold()
        for single, several in () if listed and " in " not in line else _STATED_UNIT.findall(line):
            for word in re.split(r"[\s,;]+|(?<=[a-zN])-", single or several):
                word = word.rstrip(".")
                dimension = dimension_of_unit(word)
                if dimension and word != "-":
                    found[dimension] = word
    return found
