"""The rows of a CSV or xlsx file, from its header row on."""

import csv
import io
import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import chain, islice
from typing import NamedTuple

from ..basics import disk
from ..basics.errors import InputError
from ..basics.units import is_unit
from ..basics.values import choice
from .cells import Numbers, clean, decimal_mark, name_and_unit

MOST_ROWS = 2_000_000
_HEADER_WITHIN = 100  # rows, for titles and notes above it
_DELIMITERS = (",", ";", "\t", "|")

Row = tuple[int, Sequence[object]]  # its number as a spreadsheet shows it, and its cells
Recognise = Callable[[str], bool]


class Header(NamedTuple):
    text: str
    name: str
    unit: str | None


class Sheet(NamedTuple):
    header_row: int
    headers: list[Header]
    rows: Iterator[Row]
    numbers: Numbers


def letter(index: int) -> str:
    """A column's name in a spreadsheet."""
    return (letter(index // 26 - 1) if index >= 26 else "") + chr(65 + index % 26)


def is_blank(cell: object) -> bool:
    return cell is None or (isinstance(cell, str) and not cell.strip())


def open_sheet(
    path: disk.PathLike, recognise: Recognise, *, encoding: str | None, decimal: str | None, sheet: str | None
) -> Sheet:
    """The header is the early row with the most names that `recognise` knows."""
    if decimal is not None:
        choice("decimal", decimal, (".", ","))
    data = disk.read_bytes(path, disk.LARGEST_TABLE)
    if data.startswith(b"\xd0\xcf\x11\xe0"):
        raise InputError(f"{path} is an old or password-protected Excel file. Save it as plain xlsx or CSV.")
    if data.startswith(b"PK\x03\x04"):
        rows_of, default_mark = _workbook(data, path, recognise, sheet), None
    elif sheet is not None:
        raise InputError(f"sheet = {sheet!r} is for xlsx files, and {path} is text.", "sheet")
    else:
        rows_of, default_mark = _delimited(disk.decode(data, path, encoding), path, recognise)
    known, (header_row, cells) = _best_row(rows_of(), recognise)
    if not known:
        raise InputError(f"{path} has no header row with known names among its first {_HEADER_WITHIN} rows.")
    headers = [Header(text, *name_and_unit(text)) for text in ("" if cell is None else str(cell) for cell in cells)]
    wanted = [i for i, header in enumerate(headers) if recognise(header.name) and header.name not in ("id", "study")]

    def body() -> Iterator[Row]:
        return (row for row in rows_of() if row[0] > header_row and not all(map(is_blank, row[1])))

    texts = (cell for _, row in body() for i in wanted if i < len(row) and isinstance(cell := row[i], str))
    numbers = Numbers(decimal, stated=True) if decimal else Numbers(decimal_mark(texts, default_mark))
    rows = body()
    first = list(islice(rows, 1))
    if first and (units := _unit_row(first[0][1], wanted)) is not None:
        headers = [header._replace(unit=units.get(i, header.unit)) for i, header in enumerate(headers)]
        first = []
    return Sheet(header_row, headers, chain(first, rows), numbers)


def _unit_row(cells: Sequence[object], wanted: list[int]) -> dict[int, str] | None:
    """Units written under the header, if that is all the row holds."""
    texts = {i: clean(str(cells[i])).strip("[]() ") for i in wanted if i < len(cells) and not is_blank(cells[i])}
    units = {i: text for i, text in texts.items() if text not in ("", "-")}
    return units if texts and all(map(is_unit, units.values())) else None


def _best_row(rows: Iterable[Row], recognise: Recognise) -> tuple[int, Row]:
    def known(row: Row) -> int:
        return sum(isinstance(cell, str) and recognise(name_and_unit(cell)[0]) for cell in row[1][:1000])

    return max(
        ((known(row), row) for row in islice(rows, _HEADER_WITHIN)), key=lambda pair: pair[0], default=(0, (0, ()))
    )


def too_many_rows(path: disk.PathLike) -> InputError:
    return InputError(f"{path} has too many rows: the limit is {MOST_ROWS:,}. Split it.")


def _delimited(text: str, path: disk.PathLike, recognise: Recognise) -> tuple[Callable[[], Iterator[Row]], str | None]:
    """The delimiter is the one that yields a header. csv.Sniffer is misled by titles and decimal commas."""
    if max(text.count("\n"), text.count("\r")) > MOST_ROWS + _HEADER_WITHIN:
        raise too_many_rows(path)

    def rows(source: str, delimiter: str, strict: bool) -> Iterator[Row]:
        reader = csv.reader(io.StringIO(source, newline=""), delimiter=delimiter, skipinitialspace=True, strict=strict)
        count = 0
        try:
            for count, cells in enumerate(reader, 1):
                yield count, cells
        except csv.Error as error:
            if strict:
                raise InputError(f"{path}, row {count + 1}: broken quoting or an overlong cell ({error}).") from None

    delimiter = max(_DELIMITERS, key=lambda mark: _best_row(rows(text[:200_000], mark, False), recognise)[0])
    # Spaces after a closing quote are harmless, but strict reading, which catches an unclosed one, refuses them.
    text = re.sub(rf'(?<=[^\s"{re.escape(delimiter)}])" +(?={re.escape(delimiter)}|\r|\n|$)', '"', text)
    return lambda: rows(text, delimiter, True), "." if delimiter == "," else None


def _workbook(data: bytes, path: disk.PathLike, recognise: Recognise, sheet: str | None) -> Callable[[], Iterator[Row]]:
    from .workbook import read_workbook

    sheets = read_workbook(data, path, MOST_ROWS + _HEADER_WITHIN + 1)
    if sheet is None:
        tables = [name for name, rows in sheets.items() if _best_row(enumerate(rows), recognise)[0] >= 2]
        if len(tables) > 1:
            raise InputError(
                f"{path} has tables on several sheets ({', '.join(tables)}): name the sheet to read.", "sheet"
            )
        sheet = next(iter(tables or sheets), "")
    rows = sheets[choice("sheet", sheet, sheets)]
    if len(rows) > MOST_ROWS + _HEADER_WITHIN:
        raise too_many_rows(path)
    return lambda: enumerate(rows, 1)
