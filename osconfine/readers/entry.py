"""One column of a file, and where its values and its faults lie."""

import re
from collections.abc import Mapping
from typing import Any, NamedTuple

from ..basics.errors import InputError
from ..basics.values import FrozenDict
from ..columns.column import Column

LOADING = ("length", "axial_load", "hinges", "target_drift", "moment_y", "moment_z")
IN_ONE_CELL = {  # the header under which one cell may hold a field together with others
    "diameter": "size",
    "width": "size",
    "depth": "size",
    "ties_diameter": "ties",
    "ties_spacing": "ties",
    "bars_count": "bars",
    "bars_diameter": "bars",
}


class Source(NamedTuple):
    """Where a value came from: its header, and the cell as it was typed."""

    header: str
    cell: str


class Entry(NamedTuple):
    """One column of a file. `where` is its row, as "row 3", and `places` gives each field's, as "column B".

    `extras` holds the row's test results, and the further fields that were asked for. `sheet` holds the wrap's values
    where the row has 0 layers. `sources` is filled on request, by names such as "ties.spacing" and "bars 2.count".
    `mark` is the id as it was typed: one that repeats on several storeys gets its `storey` into its `id`.
    `members` are the labels in its cell of that name.
    """

    where: str
    id: str
    column: Column
    study: str
    extras: dict[str, Any]
    places: Mapping[str, str] = FrozenDict()
    sheet: dict[str, Any] | None = None
    sources: Mapping[str, Source] = FrozenDict()
    storey: str = ""
    mark: str = ""
    members: tuple[str, ...] = ()


def flat_name(error: InputError) -> str:
    return (error.field or "").removeprefix("section.").replace(".", "_")


def locate(where: str, label: str, places: Mapping[str, str], error: InputError) -> str:
    """Return the error, after the row and the column that it is about. A further group's field has its number."""
    name, space, group = flat_name(error).partition(" ")
    if label and label != where:
        where += f" ({label[:60]!r})"
    held_in = [field + space + group for field in (name, IN_ONE_CELL.get(name, name))]
    place = next((places[field] for field in held_in if field in places), None)
    if place:
        where += f", {place} ({name.replace('bars', f'bars{group}', 1)})"
    if re.search(r"(?i)\b((sub)?totals?|sum)\b", label):
        return f"{where}: {error} If this is a row of totals, remove it."
    return f"{where}: {error}"
