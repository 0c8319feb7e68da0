"""The rows of a CSV file, an xlsx sheet or a DataFrame."""

import csv
import io
import os
import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import islice, zip_longest
from typing import Any, NamedTuple

from ..basics import disk
from ..basics.errors import InputError, warn_of_unused
from ..basics.values import choice
from .cells import has_number, is_blank, name_and_unit

MOST_ROWS = 2_000_000
HEADER_WITHIN = 200  # rows, for titles and notes above it
_NAMES_WITHIN = 3  # columns, of a table that lies on its side
_MOST_FIELDS = 1000
_DELIMITERS = (",", ";", "\t", "|", " ")

Row = tuple[int, Sequence[object]]  # its number as a spreadsheet shows it, and its cells
Recognise = Callable[[str], bool]


class Sheet(NamedTuple):
    """The rows of one file.

    `mark` is the decimal mark to assume where the numbers show none. `last_rows` are for their notes. A sheet that lay
    `on_side` has been turned, so that its rows are the file's columns.
    """

    name: str
    rows: Callable[[], Iterator[Row]]
    mark: str | None
    last_rows: Sequence[Row] = ()
    on_side: bool = False


def letter(index: int) -> str:
    """A column's name in a spreadsheet."""
    return (letter(index // 26 - 1) if index >= 26 else "") + chr(65 + index % 26)


def known_names(cells: Sequence[object], recognise: Recognise) -> int:
    """Count the known names in a row. Equal ones count once, as a title that is merged across the sheet does."""
    texts = {cell for cell in cells[:_MOST_FIELDS] if isinstance(cell, str) and cell.strip()}
    return sum(recognise(name_and_unit(text)[0]) for text in texts)


def open_sheet(source: Any, recognise: Recognise, *, encoding: str | None, sheet: str | None) -> Sheet:
    if hasattr(source, "columns") and hasattr(source, "notna"):
        warn_of_unused({"encoding": encoding is not None, "sheet": sheet is not None}, "the table is a DataFrame")
        return _frame(source)
    data = disk.read_bytes(source, disk.LARGEST_TABLE)
    name = os.fsdecode(source)
    if data.startswith(b"\xd0\xcf\x11\xe0"):
        raise InputError(f"{name} is an old or password-protected Excel file. Save it as plain xlsx or CSV.")
    if data.startswith(b"PK\x03\x04"):
        warn_of_unused({"encoding": encoding is not None}, f"{name} is a workbook")
        return _workbook(data, name, recognise, sheet)
    if sheet is not None:
        raise InputError(f"sheet = {sheet!r} is for xlsx files, and {name} is text.", "sheet")
    return _delimited(disk.decode(data, name, encoding), name, recognise)


def _most_known(rows: Iterable[Sequence[object]], recognise: Recognise) -> int:
    return max((known_names(cells, recognise) for cells in islice(rows, HEADER_WITHIN)), default=0)


def _most_known_down(rows: Iterable[Sequence[object]], recognise: Recognise) -> int:
    """Count the known names in one of the first columns."""
    starts = [cells[:_NAMES_WITHIN] for cells in islice(rows, HEADER_WITHIN) if len(cells) > 1]
    return _most_known(zip_longest(*starts), recognise)


def upright(sheet: Sheet, recognise: Recognise) -> Sheet:
    """Turn a schedule that has its headers down the side, and one column of the file for each entry."""

    def is_sure(name: str) -> bool:
        return len(name) > 1 and recognise(name)  # marks such as B, D and H are symbols too

    head = [cells for _, cells in islice(sheet.rows(), HEADER_WITHIN)]
    down = _most_known_down(head, is_sure)
    if down < 2 or down <= _most_known(head, recognise):
        return sheet
    lines: list[Sequence[object]] = []
    notes: list[Row] = []
    for number, cells in islice(sheet.rows(), _MOST_FIELDS):
        texts = {cell for cell in cells if not is_blank(cell)}
        is_note = len(texts) == 1 and not is_blank(cells[0]) and not known_names(cells, recognise)
        if is_note:
            notes.append((number, cells))
        lines.append([] if is_note else cells)
    turned = list(zip_longest(*lines, fillvalue=""))
    return Sheet(sheet.name, lambda: enumerate(turned, 1), sheet.mark, notes, on_side=True)


def _require_few(count: int, name: str) -> None:
    if count > MOST_ROWS + HEADER_WITHIN // 2:
        raise InputError(f"{name} has too many rows: the limit is {MOST_ROWS:,}. Split it.")


def _delimited(text: str, name: str, recognise: Recognise) -> Sheet:
    """Return the rows of a text file.

    The delimiter is the one that yields a header. csv.Sniffer is misled by titles and decimal commas.
    """
    _require_few(max(text.count("\n"), text.count("\r")), name)

    def rows(source: str, delimiter: str, strict: bool) -> Iterator[Row]:
        lines = io.StringIO(source, newline="")
        if delimiter == " ":
            yield from enumerate((_split_at_spaces(line, recognise) for line in lines), 1)
            return
        count = 0
        try:
            for count, cells in enumerate(
                csv.reader(lines, delimiter=delimiter, skipinitialspace=True, strict=strict), 1
            ):
                yield count, cells
        except csv.Error as error:
            if strict:
                raise InputError(f"{name}, row {count + 1}: broken quoting or an overlong cell ({error}).") from None

    heads = {mark: [row for _, row in islice(rows(text[:200_000], mark, False), HEADER_WITHIN)] for mark in _DELIMITERS}
    known = {mark: _most_known(head, recognise) for mark, head in heads.items()}
    for mark in _DELIMITERS[:-1]:
        known[mark] = max(known[mark], _most_known_down(heads[mark], recognise))
    if not any(sum(map(has_number, row)) > 1 for row in heads[" "]):  # then its spaces only part the words of a title
        known[" "] = 0
    if max(known.values()) < 2:  # no header is known, and the refusal will quote the longest row
        delimiter = max(_DELIMITERS[:-1], key=lambda mark: max(map(len, heads[mark][:10]), default=0))
    else:
        delimiter = max(_DELIMITERS, key=lambda mark: (known[mark] >= 2 and mark != " ", known[mark]))
    if '" ' in text:  # spaces after a closing quote are harmless, but strict reading, for unclosed ones, refuses them
        text = re.sub(rf'(?<=[^\s"{re.escape(delimiter)}])" +(?={re.escape(delimiter)}|\r|\n|$)', '"', text)
    last = [(0, [line.replace('"', "")]) for line in text[-1000:].splitlines()[-8:]]
    return Sheet(name, lambda: rows(text, delimiter, True), "." if delimiter == "," else None, last)


def _split_at_spaces(line: str, recognise: Recognise) -> list[str]:
    """Return the cells of a line that spaces divide.

    A header's own words are closer together than its columns, or else a unit in brackets ends each name.
    """
    cells = line.split()
    if not any(cell[0].isalpha() for cell in cells) or cells[0][0].isdigit():
        return cells
    line = line.strip().lstrip("# ")
    wide = re.split(r"\s{2,}", line)
    bracketed = re.findall(r"\S[^\[(]*[\[(][^\])]*[\])]|\S+", line)
    names = re.findall(r'"[^"]*"|(?:(?i:axial|compressive|lateral|hoop) )?\S+(?: \d\b)?(?: ?[\[(][^\])]*[\])])?', line)
    return max((wide, [name.strip('"') for name in names], bracketed), key=lambda found: known_names(found, recognise))


def _workbook(data: bytes, name: str, recognise: Recognise, sheet: str | None) -> Sheet:
    from .workbook import Workbook

    book = Workbook(data, name)
    if sheet is None:
        shown = {title: book.rows(title) for title in book.sheets if title not in book.hidden}
        tables = [title for title, rows in shown.items() if _most_known(rows, recognise) >= 2]
        tables = tables or [title for title, rows in shown.items() if _most_known_down(rows, recognise) >= 2]
        if len(tables) > 1:
            raise InputError(
                f"{name} has tables on several sheets ({', '.join(tables)}): name the sheet to read.", "sheet"
            )
        rows = shown.get(next(iter(tables or shown), ""), [])
    else:
        rows = book.rows(choice("sheet", sheet, book.sheets))
    _require_few(len(rows), name)
    return Sheet(name, lambda: enumerate(rows, 1), None, [(0, row) for row in rows[-8:]])


def _frame(frame: Any) -> Sheet:
    """Return the rows of a DataFrame. NaN is absent. An index that has a name, or holds text, gives the ids."""
    header = [" ".join(map(str, label)) if isinstance(label, tuple) else str(label) for label in frame.columns]
    rows = frame.astype(object).where(frame.notna(), None).to_numpy().tolist()
    labels = list(frame.index)
    if "id" not in map(str.casefold, header) and (frame.index.name or any(isinstance(each, str) for each in labels)):
        header = ["id", *header]
        rows = [[label, *row] for label, row in zip(labels, rows, strict=True)]
    return Sheet("the DataFrame", lambda: enumerate([header, *rows], 1), None)
