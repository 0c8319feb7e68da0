"""Each row's length and axial load. A load that may have been lost is never run in silence."""

import math
from collections.abc import Callable, Collection, Mapping, Sequence
from typing import Any

import click

from ..basics.errors import DoubtfulInputWarning, IgnoredInputWarning, InputError, warn
from ..columns.plausibility import doubt_of_load, doubt_of_moment
from ..readers.entry import Entry
from .amounts import FORCE, LENGTH, MOMENT, Amount, in_system
from .shared import F, entries_of, stack

MOMENTS = ("moment_y", "moment_z")
_ROWS_NAMED = 8


def load_option(command: F) -> F:
    text = 'Positive in compression, such as "1200 kN". By default, a table\'s axial_load.'
    return click.option("--axial-load", type=FORCE, help=text)(command)


def length_option(command: F) -> F:
    text = "A cantilever's length, or the clear height between hinges, such as \"3 m\". By default, a table's length."
    return click.option("--length", type=LENGTH, help=text)(command)


held_options: Callable[[F], F] = stack(
    click.option(
        "--hinges",
        type=click.Choice(["start", "both"]),
        help="Use start for a cantilever, and both for two fixed ends. By default, a table's hinges, or else start.",
    ),
    click.option(
        "--direction",
        type=click.Choice(["depth", "width", "both"]),
        default="depth",
        help="The side that lies along the lateral force. With both, each result is the worse one, and a pushover "
        "takes the side with the lesser drift.",
    ),
)


def moment_options(command: F) -> F:
    for axis, side in (("z", "depth"), ("y", "width")):
        text = f'It bends the section in its {side}, such as "150 kNm". By default, a table\'s moment_{axis}.'
        command = click.option(f"--moment-{axis}", type=MOMENT, help=text)(command)
    return command


def loaded_entries(
    path: str,
    reading: dict[str, Any],
    model: str | None,
    options: Mapping[str, Amount | str | None],
    unique: bool = True,
    has_forces: bool = False,
) -> list[Entry]:
    """Return the file's entries. `options` are the fields that the command reads, and if given outrank the table's."""
    supplied = [name for name, amount in options.items() if amount is not None]
    entries = entries_of(
        path, reading, model, tuple(options), [*supplied, "axial_load"] if has_forces else supplied, unique
    )
    for name in supplied:
        _overrule(entries, name, options[name])
    return entries


def check_loading(entries: Sequence[Entry], needed: Collection[str]) -> None:
    """Refuse a table with no lengths, and warn of doubtful loads, as far as those are `needed`."""
    if "length" in needed and not any("length" in entry.extras for entry in entries):
        raise InputError(
            'give the length as --length "3 m", or in a table\'s column named length. If that has another header, '
            'add --map "HEADER=length[UNIT]".',
            "length",
        )
    if "axial_load" in needed:
        warn_of_loads(entries)


def _overrule(entries: Sequence[Entry], name: str, given: Amount | str | None) -> None:
    """Give every row this value, and warn where a row had another of its own."""
    overruled = []
    for entry in entries:
        value = given if isinstance(given, str) else in_system(given, entry.column.units)
        if entry.extras.get(name, value) != value:
            overruled.append(entry)
        entry.extras[name] = value
    if overruled:
        text = (
            f"{names(overruled)}: the option is used, and not the table's own {name}. To fill only the empty cells, "
            f"give --set {name}=VALUE in its place."
        )
        warn(text, IgnoredInputWarning)


def tell_of_ends(entries: Sequence[Entry]) -> None:
    """Name the rows that are taken as cantilevers. For a clear height, that would halve the shear demand."""
    blank = [entry for entry in entries if "hinges" not in entry.extras]
    if blank:
        text = (
            f"{names(blank)}: no end condition is given, so the length is taken as a cantilever's. For a column "
            "between two beams, give --hinges both, or a table's column named hinges."
        )
        click.echo(text, err=True)


def loading_of(entry: Entry) -> dict[str, Any]:
    if "length" not in entry.extras:
        raise InputError("its length is empty. Fill it in, or give --set length=VALUE for such rows.", "length")
    extras = entry.extras
    return {
        "length": extras["length"],
        "axial_load": extras.get("axial_load", 0.0),
        "hinges": extras.get("hinges", "start"),
    }


def warn_of_loads(entries: Sequence[Entry]) -> None:
    """Warn of doubtful loads, once for all rows and before any analysis, so that no other warning hides these."""
    loaded = [entry for entry in entries if "axial_load" in entry.extras]
    blank = [entry for entry in entries if "axial_load" not in entry.extras]
    small = [entry for entry in loaded if doubt_of_load(entry.column, entry.extras["axial_load"])]
    pulled = [entry for entry in loaded if entry.extras["axial_load"] < 0]
    doubts = []
    if not loaded:
        doubts.append(
            "no axial load is given, so it is taken as 0. A real load can more than halve the drift. Give "
            '--axial-load "1200 kN", or a table\'s column named axial_load. --axial-load 0 says that there is none.'
        )
    elif blank:
        doubts.append(f"{names(blank)}: the axial load is empty, and is taken as 0. If that is right, write 0.")
    for name in MOMENTS:
        empty = [entry for entry in entries if name in entry.places and name not in entry.extras]
        if empty:
            doubts.append(f"{names(empty)}: {name} is empty, and is taken as 0. If that is right, write 0.")
    if small:
        doubt = doubt_of_load(small[0].column, small[0].extras["axial_load"])
        doubts.append(f'{names(small)}: {doubt} Write its unit, as in "1200 kN".')
    slight = [entry for entry in entries if doubt_of_moment(entry.column, _moment(entry))]
    if slight:
        doubt = doubt_of_moment(slight[0].column, _moment(slight[0]))
        doubts.append(f'{names(slight)}: {doubt} Write its unit, as in "150 kNm".')
    if pulled:
        doubts.append(f"{names(pulled)}: the axial load is negative, so it is a tension. Compression is positive.")
    for text in doubts:
        warn(text, DoubtfulInputWarning)


def _moment(entry: Entry) -> float:
    return math.hypot(entry.extras.get("moment_y", 0.0), entry.extras.get("moment_z", 0.0))


def names(entries: Sequence[Entry]) -> str:
    listed = ", ".join(repr(entry.id) for entry in entries[:_ROWS_NAMED])
    more = len(entries) - _ROWS_NAMED
    return f"{listed} and {more} more" if more > 0 else listed
