"""One column in a TOML file."""

import tomllib
from typing import Any

from ..basics import disk
from ..basics.errors import InputError
from ..basics.units import SYSTEMS
from ..basics.values import choice
from ..columns.column import Column
from ..columns.fields import FIELDS, check_alone
from ..columns.records import from_parts
from .cells import Numbers, decimal_mark, name_and_unit
from .schedule import raise_faults, system_name

FORMAT_VERSION = 1


def read_column(
    path: disk.PathLike, *, units: str = "N-mm", encoding: str | None = None, decimal: str | None = None
) -> Column:
    """The column in a TOML file; `units` serves if it names none. An unknown key is an error."""
    text = disk.decode(disk.read_bytes(path, disk.LARGEST_SETTINGS), path, encoding)
    try:
        document = tomllib.loads(text.replace("\xa0", " ").replace("\r\n", "\n").replace("\r", "\n"))
    except (ValueError, RecursionError) as error:
        raise InputError(
            f"{path} is not valid TOML: {error}. Words, and numbers with a unit or a decimal comma, need quotes."
        ) from None

    faults: list[str] = []
    top = {
        name: value
        for name, (value, _) in _known_keys(document, "key", ("units", "format_version", *FIELDS), faults).items()
    }
    if top.pop("format_version", FORMAT_VERSION) != FORMAT_VERSION:
        raise InputError(
            f"{path} has a format_version that this osconfine does not know: upgrade it.", "format_version"
        )
    units = system_name(top.pop("units", units))
    tables = {name: table for name, table in top.items() if isinstance(table, dict)}
    faults += [f"{name} must be a table: write [{name}] above its keys." for name in top if name not in tables]
    strings = (value for table in tables.values() for value in table.values() if isinstance(value, str))
    numbers = (
        Numbers(choice("decimal", decimal, (".", ",")), True)
        if decimal
        else Numbers("." if decimal_mark(strings, ".") == "." else None)
    )

    parts: dict[str, dict[str, Any]] = {part: {} for part in tables}
    for part, table in tables.items():
        for key, (cell, unit) in _known_keys(table, f"key of [{part}]", tuple(FIELDS[part]), faults).items():
            name, field = f"{part}.{key}", FIELDS[part][key]
            try:
                if (value := numbers.value(name, field, cell, unit, SYSTEMS[units])) is not None:
                    parts[part][key] = check_alone(name, field, value)
            except InputError as error:
                faults.append(str(error))
    raise_faults(path, faults)
    try:
        return from_parts(parts, units)
    except InputError as error:
        raise error.within(str(path)) from None


def _known_keys(
    table: dict[str, Any], what: str, known: tuple[str, ...], faults: list[str]
) -> dict[str, tuple[Any, str | None]]:
    found = {}
    for key, value in table.items():
        name, unit = name_and_unit(key)
        try:
            if choice(what, name or key, known) in found:
                raise InputError(f"{what} {name!r} is given twice.")
            found[name] = value, unit
        except InputError as error:
            faults.append(str(error))
    return found
