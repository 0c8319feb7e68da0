"""Tables as aligned text, and as CSV."""

import csv
import io
from collections.abc import Iterable, Sequence

_OTHER_DELIMITERS = frozenset(";\t\r")


def percent(value: float | None, digits: int = 1) -> str:
    return "-" if value is None else f"{value:.{digits}%}"


def grid(header: Sequence[str], rows: Iterable[Sequence[object]]) -> str:
    """Aligned columns: numbers to the right, words to the left."""
    lines = [list(header), *([str(cell) for cell in row] for row in rows)]
    columns = []
    for cells in zip(*lines, strict=True):
        width = max(map(len, cells))
        numeric = all(cell[:1] in "0123456789+-" and not any(map(str.isupper, cell)) for cell in cells[1:])
        columns.append([cell.rjust(width) if numeric else cell.ljust(width) for cell in cells])
    return "\n".join("  ".join(cells).rstrip() for cells in zip(*columns, strict=True))


def as_text(cell: str) -> str:
    """Return the cell as safe text.

    A spreadsheet would run a cell that starts like a formula; an apostrophe makes it text.
    """
    return f"'{cell}" if cell.lstrip().startswith(("=", "+", "-", "@")) or cell.startswith(("\t", "\r")) else cell


def csv_text(header: Sequence[str], rows: Iterable[Sequence[object]]) -> str:
    out = io.StringIO()
    plain, quoted = (csv.writer(out, lineterminator="\n", quoting=q) for q in (csv.QUOTE_MINIMAL, csv.QUOTE_NONNUMERIC))
    plain.writerow(header)
    for row in rows:
        # Where a semicolon or tab is the local delimiter, an unquoted id could start a cell of its own.
        writer = quoted if isinstance(row[0], str) and not _OTHER_DELIMITERS.isdisjoint(row[0]) else plain
        writer.writerow([as_text(cell) if isinstance(cell, str) else cell for cell in row])
    return out.getvalue()
