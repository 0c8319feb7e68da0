"""`template` and `check`: a file to fill in, and a file as it was read."""

import os
from collections.abc import Iterator
from typing import Any

import click

from .._version import __version__
from ..basics import disk
from ..basics.documents import FORMAT_VERSION
from ..basics.errors import InputError
from ..basics.text import grid
from ..basics.units import SYSTEMS, system_name
from ..basics.values import in_full
from ..columns.records import to_parts
from ..readers import template as templates
from ..readers.entry import LOADING, Entry, Source
from ..readers.notation import EXTRAS, FURTHER_BARS, kind_of
from ..readers.schedule import TESTS
from ..readers.vocabulary import MEANINGS
from ..reports.workbook import workbook
from . import outputs, row_loading, shared

_HEADER = ("field", "value", "unit", "header", "typed")


@click.command(short_help="Write a schedule or a column file to fill in.")
@click.argument("file", required=False)
@click.option("--units", default="N-mm", help="The unit system of its headers and examples.")
@click.option(
    "--fields", "lists_fields", is_flag=True, help="List every field, for --map and --set, and write nothing."
)
def template(file: str | None, units: str, lists_fields: bool) -> None:
    """Write a schedule (csv, xlsx) or a column file (toml) to fill in. With no FILE, print a schedule."""
    if lists_fields:
        click.echo(grid(("field", "holds"), MEANINGS.items()))
        return
    outputs.check_outputs([file], [])
    form = outputs.settle_format(None, file, ("csv", "xlsx", "toml"))
    if file and os.path.isfile(file) and os.path.getsize(file):
        raise InputError(f"{file} exists, and may hold your work. Remove it, or choose another name.")
    units = system_name(units)
    if form == "toml":
        outputs.emit(templates.column_file(units), file)
        return
    header, *rows = templates.schedule(units)
    if file and form == "xlsx":
        meanings = [[f"{field} is {meaning}."] for field, meaning in MEANINGS.items()]
        disk.write_whole(file, workbook({"columns": [header, *rows], "fields": meanings}))
    else:
        outputs.emit_table([str(name) for name in header], rows, file)


@click.command(short_help="Show every value as it was read.")
@click.argument("file")
@shared.output_option
@shared.reading_options
def check(file: str, output: str | None, **reading: Any) -> None:
    """Show every value as it was read, with its unit and the header that it came from."""
    outputs.check_outputs([output], [file])
    outputs.settle_format(None, output, outputs.TABLES)
    reading["with_sources"] = True
    entries = shared.entries_of(file, reading, None, (*LOADING, *TESTS), supplied=LOADING, unique=False)
    if any("axial_load" in entry.extras for entry in entries):
        row_loading.warn_of_loads(entries)
    if output:
        stamp = (__version__, FORMAT_VERSION)
        rows = ((entry.id, *row, *stamp) for entry in entries for row in _values(entry))
        outputs.emit_table(("id", *_HEADER, "osconfine_version", "format_version"), rows, output)
        return
    for entry in entries:
        shown = [(name, _text(value), *rest) for name, value, *rest in _values(entry)]
        click.echo(f"{entry.id} ({entry.where}), in {entry.column.units}:\n{grid(_HEADER, shown)}\n")


def _text(value: object) -> str:
    return in_full(value, 7) if isinstance(value, float) else str(value)


def _values(entry: Entry) -> Iterator[tuple[str, object, str, str, str]]:
    """Rows under `_HEADER`."""
    parts = to_parts(entry.column)
    bars = parts.pop("bars", [])
    for number, values in enumerate(bars if isinstance(bars, list) else [bars], 1):
        parts["bars" if number == 1 else f"bars {number}"] = values
    if entry.sheet:
        parts["wrap"] = {**entry.sheet, "layers": 0}
    parts["extras"] = {name: value for name, value in entry.extras.items() if value is not None and value != ""}
    units = SYSTEMS[entry.column.units].names
    for group, values in parts.items():
        part = group.partition(" ")[0]
        for key, value in values.items():
            name = key if part in ("section", "extras") else f"{group.replace(' ', '')}_{key}"
            unit = units.get(kind_of(part, key), "") if part != "extras" or key in EXTRAS else ""
            yield name, value, unit, *_source(entry, group, key)


def _source(entry: Entry, group: str, key: str) -> Source:
    sources = entry.sources
    if f"{group}.{key}" not in sources and group.startswith("bars ") and f"bars.{FURTHER_BARS}" in sources:
        group = "bars"  # a further size from the same cell
    return sources.get(f"{group}.{key}", Source("(default)", ""))
