"""Tables as an xlsx workbook, in which text stays text."""

import io
import math
import re
from collections.abc import Iterable, Mapping, Sequence

from ..basics.errors import InputError

_UNWRITABLE = re.compile(r"[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")
_MOST_ROWS = 1_048_576


def workbook(sheets: Mapping[str, Iterable[Sequence[object]]]) -> bytes:
    try:
        from openpyxl import Workbook
        from openpyxl.cell import WriteOnlyCell
    except ImportError:
        raise InputError("writing xlsx needs openpyxl: `pip install openpyxl`, or osconfine's `excel` extra.") from None

    book = Workbook(write_only=True)
    saved = io.BytesIO()
    for title, rows in sheets.items():
        sheet = book.create_sheet(title)
        for count, row in enumerate(rows, 1):
            if count > _MOST_ROWS:
                raise InputError(f"a sheet holds at most {_MOST_ROWS:,} rows: write CSV.")
            cells = list(row)
            for index, value in enumerate(row):
                # Or "=1+1" would be a formula, "#N/A" an error, and an infinite ratio an empty cell.
                if isinstance(value, str) or value == math.inf:
                    cells[index] = text = WriteOnlyCell(sheet, _UNWRITABLE.sub("?", str(value)))
                    text.data_type = "s"
            sheet.append(cells)
    book.save(saved)
    return saved.getvalue()
