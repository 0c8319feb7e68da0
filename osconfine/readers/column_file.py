"""One column in a TOML file."""

import tomllib
from collections.abc import Mapping
from pathlib import Path
from typing import Any, NamedTuple

from ..basics import disk
from ..basics.documents import FORMAT_VERSIONS
from ..basics.errors import DoubtfulInputWarning, IgnoredInputWarning, InputError, warn
from ..basics.units import SYSTEMS, system_name
from ..basics.values import choice
from ..columns.column import Column
from ..columns.plausibility import doubts
from . import vocabulary
from .assembly import Parts, column_of
from .bare_numbers import FileUnits, Typed, require_no_bar_numbers
from .cells import Numbers, decimal_mark, is_dash, name_and_unit
from .entry import Entry, Source
from .notation import VARIANTS, Notation, part_and_key
from .schedule import Values, given_values, raise_faults

_TOP = vocabulary.PARTS | {"units": "units", "formatversion": "format_version"}


class _Key(NamedTuple):
    """A line of the file, or a value that the user gave. `group` counts the tables of bars from 0."""

    part: str
    group: int
    key: str
    cell: object
    unit: str | None
    source: str
    variant: str | None = None


def read_column(
    path: disk.PathLike,
    *,
    units: str | None = None,
    encoding: str | None = None,
    decimal: str | None = None,
    values: Values = None,
) -> Column:
    """Read one column from a TOML file. An unknown key is an error.

    Parameters
    ----------
    path : str or path
    units : str, optional
        The unit system, if the file names none. The default is "N-mm".
    encoding, decimal : str, optional
        The text encoding and the decimal mark. They are found where they can be.
    values : dict, optional
        Values that the file lacks: ``{"bars_strength": "420 MPa"}``.

    Returns
    -------
    Column
    """
    return read_entry(path, units, encoding, decimal, values).column


def read_entry(
    path: disk.PathLike, units: str | None, encoding: str | None, decimal: str | None, values: Values
) -> Entry:
    faults: list[str] = []
    top = {name: value for name, (value, _) in _known_keys(_document(path, encoding), "key", _TOP, faults).items()}
    if top.pop("format_version", 1) not in FORMAT_VERSIONS:
        raise InputError(
            f"{path} has a format_version that this osconfine does not know: upgrade it.", "format_version"
        )
    given = given_values(values)
    labels = {target.field: value for target, value in given.items() if target.field in ("units", "model", "study")}
    stated = top.pop("units", labels.get("units", units))
    system = system_name("N-mm" if stated is None else stated)
    keys = _keys(top, faults)
    for target, value in given.items():
        name, _, number = VARIANTS.get(target.field, target.field).partition(" ")
        if name not in labels:
            part, key = part_and_key(name)
            keys.append(_Key(part, int(number or 1) - 1, key, value, target.unit, f"--set {name}", target.field))

    parts, sources, of_cells = _read(keys, decimal, system, stated is not None, faults)
    raise_faults(path, faults)
    extras = parts.pop("extras", {}) | {"model": labels.get("model")}
    try:
        column = column_of(
            {part: {} for part in top if top[part] != []} | parts, system, as_list=isinstance(top.get("bars"), list)
        )
        require_no_bar_numbers(column, of_cells)
    except InputError as error:
        raise error.within(str(path)) from None
    for doubt in (*of_cells, *doubts(column)):
        warn(f"{path}: {doubt}", DoubtfulInputWarning)
    return Entry(str(path), Path(path).stem, column, "", extras, sources=sources)


def _document(path: disk.PathLike, encoding: str | None) -> dict[str, Any]:
    text = disk.decode(disk.read_bytes(path, disk.LARGEST_SETTINGS), path, encoding)
    try:
        return tomllib.loads(text.replace("\xa0", " ").replace("\r\n", "\n").replace("\r", "\n"))
    except (ValueError, RecursionError) as error:
        raise InputError(
            f"{path} is not valid TOML: {error}. Words, and numbers with a unit or a decimal comma, need quotes."
        ) from None


def _keys(top: dict[str, Any], faults: list[str]) -> list[_Key]:
    keys = []
    for part, held in top.items():
        tables = held if part == "bars" and isinstance(held, list) else [held]
        if not all(isinstance(table, dict) for table in tables):
            faults.append(f"{part} must be a table: write [{part}] above its keys.")
            continue
        for group, table in enumerate(tables):
            known = _known_keys(table, f"key of [{part}]", vocabulary.FIELD_WORDS[part], faults)
            keys += [_Key(part, group, key, cell, unit, f"[{part}] {key}") for key, (cell, unit) in known.items()]
    return keys


def _read(
    keys: list[_Key], decimal: str | None, system: str, is_stated: bool, faults: list[str]
) -> tuple[Parts, dict[str, Source], dict[str, None]]:
    """Return the values of each part and group, where each came from, and the doubts about them."""
    texts = [each.cell for each in keys if isinstance(each.cell, str)]
    numbers = Numbers(decimal, lambda: "." if decimal_mark(texts, ".") == "." else None)
    typed = [Typed(each.part, each.key, each.unit, [each.cell]) for each in keys]
    file_units = FileUnits(typed, numbers, SYSTEMS[system], is_stated)
    parts: Parts = {}
    sources: dict[str, Source] = {}
    of_cells: dict[str, None] = {}
    for each, verdict in zip(keys, file_units.verdicts, strict=True):
        name = each.key if each.part == "extras" else f"{each.part}.{each.key}"
        if verdict.choices:
            faults.append(f'{name}: {verdict.doubt} Write its unit, as in "{each.cell} UNIT".')
            continue
        if verdict.doubt:
            of_cells[f"{name}: {verdict.doubt}"] = None
        beside_inches = file_units.beside_inches
        notation = Notation(
            numbers,
            SYSTEMS[system],
            name,
            each.unit,
            verdict.unit,
            beside_inches,
            each.variant,
            of_cells,
            file_units.is_us,
        )
        label = f"bars {each.group + 1}" if each.group else each.part
        found = parts.setdefault(label, {})
        try:
            values = notation.read(each.part, each.key, each.cell)
            if each.key == "layers" and (is_dash(each.cell) or values == {"layers": 0}):
                raise InputError("wrap.layers is a dash or 0: give a number from 1 to 200, or leave [wrap] out.")
            for field, value in values.items():
                sources.setdefault(f"{label}.{field}", Source(each.source, notation.as_typed(each.cell)))
                if found.setdefault(field, value) == value:
                    continue
                if not each.variant:
                    raise InputError(f"{each.part}.{field} is given twice, with different values.")
                message = f"--set fills what the file lacks, so its own {each.part}.{field} stays."
                warn(message, IgnoredInputWarning)
        except InputError as error:
            faults.append(str(error))
    return parts, sources, of_cells


def _known_keys(
    table: dict[str, Any], what: str, known: Mapping[str, str], faults: list[str]
) -> dict[str, tuple[Any, str | None]]:
    """Return a table's values and units by our names. `known` gives our name for each word."""
    found = {}
    for key, value in table.items():
        word, unit = name_and_unit(key)
        try:
            name = known.get(vocabulary.key(word)) or choice(what, word or key, dict.fromkeys(known.values()))
            if name in found:
                raise InputError(f"{what} {name!r} is given twice.")
            found[name] = value, unit
        except InputError as error:
            faults.append(str(error))
    return found
