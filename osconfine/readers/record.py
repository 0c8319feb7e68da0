"""A laboratory record, as a testing machine exports it."""

import math
from dataclasses import replace
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ..basics.disk import PathLike
from ..basics.errors import InputError, warn_of_unused
from ..basics.units import SYSTEMS, UnitSystem, system_name, unit_size
from ..basics.values import Array, choice, positive
from ..columns.fields import Field
from ..curves.measured import MeasuredCurve, measured_curve
from . import vocabulary
from .cells import AmbiguousNumberError, Numbers, has_number, is_blank
from .request import HeaderMap
from .schedule import Headers, raise_faults
from .sheet import Row, letter, open_sheet
from .tables import HeaderRow, Tables

_DIMENSIONS = {"strain": "ratio", "stress": "stress", "load": "force", "displacement": "length"}
_LEAST_READINGS = 5
_MOST_UNREAD = 0.05  # the share of readings that may be an overload mark or the like


def _words(name: str) -> set[str]:
    return {word.rstrip("0123456789") for word in vocabulary.words(name)}


def _channel(name: str) -> str | None:
    words = _words(name)
    known = vocabulary.DATA["channels"]
    found = (kind for kind in _DIMENSIONS if not words.isdisjoint(known[kind]))
    return next(found, None) if words.isdisjoint(known["other"]) and len(words) <= 6 else None


def _recognise(name: str) -> bool:
    return _channel(name) is not None


def read_record(
    path: PathLike,
    *,
    units: str = "N-mm",
    encoding: str | None = None,
    decimal: str | None = None,
    sheet: str | None = None,
    area: float | None = None,
    diameter: float | None = None,
    gauge_length: float | None = None,
    gauge: str | None = None,
    headers: Headers = None,
    **options: Any,
) -> MeasuredCurve:
    """Read a testing machine's record of strain and stress, or of displacement and load.

    Parameters
    ----------
    path : str or path
        A CSV, text or xlsx file.
    units, encoding, decimal, sheet
        As for `oc.read_columns`.
    area, diameter : float, optional
        One of them turns a load into a stress.
    gauge_length : float, optional
        It turns a displacement into a strain.
    gauge : str, optional
        The header of the gauge to take. By default, gauges that agree are averaged. The machine's stroke is taken
        only if the specimen has no gauge.
    headers : dict, optional
        The channel, and perhaps the unit, that a header holds: ``{"Carga": "load[kN]"}``. The channels are strain,
        stress, load and displacement.
    **options
        Those of `oc.measured_curve`.

    Returns
    -------
    MeasuredCurve
    """
    header_map = HeaderMap(headers, _DIMENSIONS, _recognise)
    opened = open_sheet(path, header_map.recognise, encoding=encoding, sheet=sheet)
    tables = Tables(opened, header_map.recognise, decimal, f"The fields are {', '.join(_DIMENSIONS)}.")
    name = tables.sheet.name
    units = system_name(units)
    by_table = list[tuple[HeaderRow, list[Row]]]()
    for table, number, cells in tables:
        if not by_table or [h.text for h in by_table[-1][0].headers] != [h.text for h in table.headers]:
            by_table.append((table, []))
        by_table[-1][1].append((number, cells))
    if not by_table:
        raise InputError(f"{name} has a header and no rows.")
    table, rows = max(by_table, key=lambda pair: len(pair[1]))  # a short one is the machine's summary
    others = [other.row for other, own in by_table if other is not table and len(own) > max(len(rows) / 10, 20)]
    if others:
        raise InputError(f"{name} has records at rows {table.row} and {others[0]}: keep one.")

    table = header_map.apply(table)
    raise_faults(name, header_map.faults(table))

    if diameter is not None:
        if area is not None:
            raise InputError("give the specimen's area or its diameter, not both.", "area")
        area = math.pi * positive("diameter", diameter) ** 2 / 4
    reader = _Channels(name, table, rows, tables.numbers, SYSTEMS[units])
    stress, _ = reader.quantity("stress", "load", area, "area or diameter", None)
    strain, as_ratio = reader.quantity("strain", "displacement", gauge_length, "gauge_length", gauge)
    given = options.get("strain_unit")
    if as_ratio:
        if given and unit_size("strain_unit", given, "ratio") != as_ratio:
            raise InputError(f"strain_unit = {given!r}, but the header of {name} says otherwise.", "strain_unit")
        options["strain_unit"] = "ratio"
    whole = reader.complete_rows(strain, stress)
    try:
        curve = measured_curve(strain[whole], stress[whole], units=units, **options)
    except InputError as error:
        raise error.within(name) from None
    return replace(curve, origin=replace(curve.origin, notes=(*reader.notes, *curve.notes)))


class _Channels:
    def __init__(self, name: str, table: HeaderRow, rows: list[Row], numbers: Numbers, units: UnitSystem) -> None:
        self.name = name
        self.table = table
        self.rows = rows
        self.numbers = numbers
        self.units = units
        self.notes: list[str] = []
        self.faults: dict[int, str] = {}

    def quantity(
        self, kind: str, raw: str, size: float | None, size_name: str, named: str | None
    ) -> tuple[Array, float | None]:
        """The readings of `kind`, or of `raw` over `size`; and the size of their unit, where that is known."""
        headers = self.table.headers
        found = {each: [i for i, header in enumerate(headers) if self._kind(i) == each] for each in (kind, raw)}
        if named is not None:
            texts = {headers[i].text: i for i in (*found[kind], *found[raw])}
            index = texts[choice("gauge", named, texts)]
            found = {each: ([index] if index in places else []) for each, places in found.items()}
        use = kind if found[kind] and (size is None or not found[raw]) else raw
        if not found[use]:
            raise InputError(
                f"{self.name}, row {self.table.row}: no column holds a {kind} or a {raw}. "
                f'Name it with --map "HEADER={kind}[UNIT]" or --map "HEADER={raw}[UNIT]".'
            )
        if use == raw and size is None:
            raise InputError(
                f"{self.name} has {headers[found[raw][0]].text!r} and no {kind}. To get strain and stress from "
                f"displacement and load, give the specimen's {size_name}.",
                size_name.split()[0],
            )
        warn_of_unused({size_name: use == kind and size is not None}, f"{self.name} has its own {kind}")
        if kind == "strain":
            found[use] = self._on_the_specimen(found[use], use)
        units = [self.table.unit(index, use, _DIMENSIONS[use]) for index in found[use]]
        columns = {index: self._column(index, use, unit) for index, unit in zip(found[use], units, strict=True)}
        values = self._mean(columns, use) / (1 if use == kind else positive(size_name.split()[0], size))
        unit = next((unit for unit in units if unit), None)
        if use == raw:
            return values, 1.0
        return values, unit_size(use, unit, _DIMENSIONS[use]) if unit else None

    def _on_the_specimen(self, indices: list[int], kind: str) -> list[int]:
        """Return the gauges that are on the specimen.

        The machine's stroke holds the flexing of its frame too, so it is no gauge to average.
        """
        known = vocabulary.DATA["channels"]
        words = {index: _words(self.table.headers[index].text) for index in indices}
        gauges = [index for index in indices if words[index].isdisjoint(known["machine"])]
        named = [index for index in gauges if not words[index].isdisjoint(known["specimen"])]
        if named and kind == "displacement":  # beside an LVDT, a plain "Displacement" is the machine's
            gauges = named
        stroke = ", ".join(repr(self.table.headers[index].text) for index in indices if index not in gauges)
        if not gauges:
            self.notes.append(f"{stroke} is the machine's own movement, so the strains are too high.")
        elif stroke:
            self.notes.append(f"Left out {stroke}, as the machine's own movement.")
        return gauges or indices

    def _kind(self, index: int) -> str | None:
        """Return the channel that a column holds. "Compressive extension (%)" is a strain, whatever its name."""
        header = self.table.headers[index]
        kind = header.told or _channel(header.name or header.above)
        in_ratio = header.has_unit_of("ratio")
        return "strain" if kind == "displacement" and in_ratio else kind

    def _column(self, index: int, kind: str, unit: str | None) -> Array:
        field = Field(_DIMENSIONS[kind])
        values = np.full(len(self.rows), np.nan)
        factor = 1.0 if unit is None else unit_size(kind, unit, field.kind) / self.units.size(field.kind)
        for place, (row, cells) in enumerate(self.rows):
            cell = cells[index] if index < len(cells) else None
            try:
                value = self.numbers.value(kind, field, cell, None, self.units)
                if isinstance(value, int | float):
                    own_unit = isinstance(cell, str) and not cell.rstrip()[-1:].isdigit() and cell[-1] not in ".,"
                    values[place] = value if own_unit else value * factor
            except AmbiguousNumberError as error:
                raise error.within(f"{self.name}, row {row}, column {letter(index)}") from None
            except InputError as error:
                self.faults[place] = f"row {row}, column {letter(index)}: {error}"
        return values

    def _mean(self, columns: dict[int, Array], kind: str) -> Array:
        """Return the mean of the gauges that are alive.

        Ones that disagree measure different things, and we cannot choose.
        """
        if len(columns) == 1:
            return next(iter(columns.values()))
        names = {i: repr(self.table.headers[i].text) for i in columns}
        middle = len(self.rows) // 2
        travel = {
            i: _level(v[middle - middle // 4 : middle + 1]) - _level(v[: middle // 20 + 1]) for i, v in columns.items()
        }
        most = max(travel.values(), key=abs)
        alive = [i for i in columns if abs(travel[i]) > 0.02 * abs(most)]
        if not alive or any(travel[i] / most < 0.5 for i in alive):
            advice = "Name the one to take as `gauge`" if kind in ("strain", "displacement") else "Keep one"
            raise InputError(
                f"{self.name}: {', '.join(names.values())} each hold a {kind}, and disagree. {advice}.", "gauge"
            )
        late = {i: _level(columns[i][middle:]) - _level(columns[i][: middle // 20 + 1]) for i in alive}
        alive = [i for i in alive if late[i] / travel[i] > 0.85 * max(late[j] / travel[j] for j in alive)]
        dead = [names[i] for i in columns if i not in alive]
        note = ", ".join(names[i] for i in alive)
        if len(alive) > 1:
            note = f"the mean of {note}"
        if dead:
            note += f"; {','.join(dead)} stopped or never moved"
        self.notes.append(f"The {kind} is {note}.")
        mean: Array = np.mean([columns[i] for i in alive], axis=0)
        return mean

    def complete_rows(self, strain: Array, stress: Array) -> NDArray[np.intp]:
        """Return the rows that have both readings.

        Footers and a few unreadable readings are left out. Many are the file's fault.
        """
        whole = np.flatnonzero(np.isfinite(strain) & np.isfinite(stress))
        last = whole[-1] if len(whole) >= _LEAST_READINGS else len(self.rows)
        labelled = [p for p in whole[-10:] if _is_label(self.rows[p][1], self.rows[whole[0]][1])]
        last = min([last, *(place - 1 for place in labelled)])
        faults = [text for place, text in sorted(self.faults.items()) if place <= last]
        raise_faults(self.name, faults if len(faults) > _MOST_UNREAD * len(self.rows) else [])
        whole = whole[whole <= last]
        if len(whole) < _LEAST_READINGS:
            raise InputError(f"{self.name} has only {len(whole)} rows with both a strain and a stress.")
        skipped = len(self.rows) - len(whole)
        if skipped:
            self.notes.append(f"Left out {skipped} rows with no reading.")
        return whole


def _level(values: Array) -> float:
    finite = values[np.isfinite(values)]
    return float(np.median(finite)) if len(finite) else 0.0


def _is_label(cells: Any, first: Any) -> bool:
    """Whether a row starts with a word where the readings have none, as "Maximum" does in a footer."""
    return not is_blank(cells[0]) and not has_number(cells[0]) and (is_blank(first[0]) or has_number(first[0]))
