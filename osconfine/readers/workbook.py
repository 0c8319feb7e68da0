"""The cells of an xlsx file, as a spreadsheet shows them."""

import io
import re
import warnings
import zipfile
from functools import cache
from itertools import islice
from typing import Any

from ..basics.disk import PathLike
from ..basics.errors import InputError

LARGEST_UNPACKED = 1_000_000_000  # bytes
_MOST_COLUMNS = 1000
_UNCOMPUTED = "a formula with no saved result"  # never a blank, which would drop the value in silence


def read_workbook(data: bytes, path: PathLike, most_rows: int) -> dict[str, list[list[object]]]:
    """The first rows of every sheet."""
    try:
        import openpyxl
    except ImportError:
        raise InputError(
            f"reading {path} needs openpyxl: `pip install openpyxl`, or osconfine's `excel` extra."
        ) from None

    @cache
    def book(results: bool) -> Any:
        return openpyxl.load_workbook(io.BytesIO(data), read_only=True, data_only=results)

    def cells(name: str, results: bool) -> Any:
        book(results)[name].reset_dimensions()  # some writers state a wrong size, which would cut the table short
        return islice(book(results)[name].iter_rows(), most_rows)

    def rows_of(name: str) -> list[list[object]]:
        rows = [[_shown(cell) for cell in row[:_MOST_COLUMNS]] for row in cells(name, False)]
        if any(_UNCOMPUTED in row for row in rows):
            for row, results in zip(rows, cells(name, True), strict=True):
                for index, result in enumerate(results[: len(row)]):
                    if row[index] == _UNCOMPUTED and (result.value is not None or result.data_type == "str"):
                        row[index] = _shown(result)
        return rows

    try:
        if sum(entry.file_size for entry in zipfile.ZipFile(io.BytesIO(data)).infolist()) > LARGEST_UNPACKED:
            raise InputError(f"{path} is too large: the limit is {LARGEST_UNPACKED / 1e6:g} MB unpacked.")
        with warnings.catch_warnings(action="ignore"):  # of styles and extensions that openpyxl does not keep
            return {sheet.title: rows_of(sheet.title) for sheet in book(False).worksheets}
    except InputError:
        raise
    except Exception as error:  # openpyxl raises whatever its zip and XML readers do
        raise InputError(f"{path} is not a readable xlsx file ({error}).") from None


def _shown(cell: Any) -> object:
    if cell.data_type == "f":
        return _UNCOMPUTED
    value = cell.value
    if (
        type(value) in (int, float)
        and "%" in cell.number_format
        and "%" in re.sub(r'"[^"]*"|\\.', "", cell.number_format)
    ):
        return f"{value * 100:.12e}%"  # stored as 0.015, meant as 1.5 % whatever the header's unit
    return value
