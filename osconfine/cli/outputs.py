"""Where results go, and in which format."""

from __future__ import annotations

import io
from collections.abc import Iterable, Sequence
from itertools import chain
from pathlib import Path
from typing import TYPE_CHECKING

import click

from ..basics import disk
from ..basics.errors import InputError
from ..basics.text import csv_text
from ..basics.values import choice
from ..materials.material import csv_comment
from ..reports.workbook import workbook

if TYPE_CHECKING:
    from matplotlib.figure import Figure

TABLES = ("csv", "xlsx")
_PICTURES = ("png", "svg", "pdf")
_ANY_TEXT = ("", "txt", "dat", "out")  # extensions that promise no format


def extension_of(path: str | None) -> str:
    return Path(path or "").suffix[1:].lower()


def check_outputs(outputs: list[str | None], inputs: list[str | None], picture: str | None = None) -> None:
    """Refuse outputs that cannot be written, so that a second one cannot fail after the first is written."""
    paths = [path for path in (*outputs, picture) if path is not None]
    for index, path in enumerate(paths):
        disk.require_distinct(path, [*inputs, *paths[:index]])
        disk.require_writable(path)
        if Path(path).is_dir() or not Path(path).parent.is_dir():
            raise InputError(f"cannot write {path}: it is a folder, or its folder does not exist.")
        if extension_of(path) in ("xls", "xlsm", "ods"):
            raise InputError(f"cannot write {path}: the only spreadsheet formats are xlsx and csv.")
    if picture is not None:
        choice("picture format", extension_of(picture), _PICTURES)


def settle_format(form: str | None, output: str | None, formats: Sequence[str]) -> str:
    """Return the format: as given, else the output's extension, else the first."""
    extension = extension_of(output)
    is_named_workbook = extension == "xlsx"
    if is_named_workbook != ((form or extension) == "xlsx") or (is_named_workbook and "xlsx" not in formats):
        raise InputError(
            f"a workbook needs an output named *.xlsx, and no other --format. The formats: {', '.join(formats)}."
        )
    if form and extension not in (*_PICTURES, "html"):
        return form
    if extension not in (*formats, *_ANY_TEXT):
        known = ", ".join(f".{each}" for each in formats)
        raise InputError(f"cannot write {output}: .{extension} is no format of this output. Use one of {known}.")
    return extension if extension in formats else formats[0]


def emit(text: str, output: str | None, is_for_people: bool = True) -> None:
    if output is None:
        click.echo(text, nl=False)
    elif is_for_people and extension_of(output) == "csv" and not text.isascii():
        disk.write_whole(output, text.encode("utf-8-sig"))  # without that mark, Excel would garble the accents
    else:
        disk.write_whole(output, text)


def emit_table(
    header: Sequence[str],
    rows: Iterable[Sequence[object]],
    output: str | None,
    notes: Sequence[str] = (),
    is_for_people: bool = True,
) -> None:
    """Write a table as a workbook if the output's name asks for one, else as CSV.

    `notes` go on a sheet or in `#` lines.
    """
    if output and extension_of(output) == "xlsx":
        sheets = {"results": chain([header], rows), **({"notes": ([note] for note in notes)} if notes else {})}
        disk.write_whole(output, workbook(sheets))
    else:
        emit(csv_comment(notes) + csv_text(header, rows), output, is_for_people)


def save_figure(figure: Figure, path: str) -> None:
    picture = io.BytesIO()
    figure.savefig(picture, format=extension_of(path), dpi=130)
    disk.write_whole(path, picture.getvalue())
