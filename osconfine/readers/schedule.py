"""Tables of columns, and of tests, with one row for each."""

from __future__ import annotations

import os
from collections import Counter
from collections.abc import Callable, Collection, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from itertools import chain, groupby, islice
from operator import itemgetter
from typing import Any, TypeVar

from ..basics.display import Result, Results, ResultsById, View, one_row, row_of
from ..basics.errors import DoubtfulInputWarning, IgnoredInputWarning, InputError, warn
from ..basics.units import system_name
from ..columns.column import Column
from ..columns.parts import Wrap
from ..columns.records import build_part
from ..columns.specimen import Specimen
from . import headers
from .doubts import Doubts
from .entry import LOADING, Entry
from .fields import Fields, Request
from .force_layouts import mistaken_for_a_schedule
from .hints import ON_REQUEST
from .request import IGNORE, HeaderMap, Target, checked_mapping, map_flag, target_of
from .rows import RowReader
from .sheet import open_sheet, upright
from .tables import Tables
from .vocabulary import MEANINGS

T = TypeVar("T")
Marked = tuple[str, str, T]  # a row's id, its storey, and its result
Source = Any  # a path, or a pandas DataFrame
Headers = Mapping[str, str | None] | None
Values = Mapping[str, object] | None

TESTS = ("test_strength", "test_strain")
_MOST_SHOWN = 1000  # faults
_FIRST_ROWS = 200  # of a table, which show what its headers and units are
_FIELDS_HELP = "`osconfine template --fields` lists the fields."
_IN_PYTHON = 'In Python, --map is headers={"HEADER": "field[unit]"}, and --set is values={"field": "value unit"}.'


def raise_faults(path: object, faults: Sequence[str]) -> None:
    if not faults:
        return
    lines = [f"{path} has 1 problem:" if len(faults) == 1 else f"{path} has {len(faults)} problems:"]
    lines += faults[:_MOST_SHOWN]
    if len(faults) > _MOST_SHOWN:
        lines.append(f"... and {len(faults) - _MOST_SHOWN} more.")
    raise InputError("\n  ".join(lines))


def given_values(values: Values) -> dict[Target, object]:
    """Return the values from `--set`, by field."""
    found: dict[Target, object] = {}
    for name, value in checked_mapping("values", values).items():
        target = target_of(name, MEANINGS)
        if target.field in ("id", IGNORE, "wrap_total_thickness") or not isinstance(value, str | int | float):
            raise InputError(f"--set cannot give {name} = {value!r} to every row.", "values")
        found[target] = value
    return found


def map_rows(
    source: Source,
    work: Callable[[Entry], T],
    *,
    units: str | None = None,
    encoding: str | None = None,
    decimal: str | None = None,
    sheet: str | None = None,
    headers: Headers = None,
    values: Values = None,
    extras: Collection[str] = (),
    supplied: Collection[str] = (),
    with_sources: bool = False,
    tell: Callable[[str], object] | None = None,
) -> list[T]:
    """Return the result of `work` on each row's entry.

    If any row is bad, or refused by `work`, one error names them all. `tell` hears how headers that are not our own
    were read. `fields.Request` describes the arguments before it.
    """
    request = Request(units and system_name(units), given_values(values), extras, supplied, with_sources)
    reading = _Reading(source, headers, request, encoding, decimal, sheet)
    try:
        results = reading.map(work, tell)
    except InputError as error:
        if reading.of_forces:
            details = "" if "has no header row" in str(error) else f"\n{error}"
            raise InputError(f"{reading.name}: {reading.of_forces}{details}", error.field) from None
        for doubt in (doubt for reader in reading.readers for doubt in reader.fields.all_doubts()):
            warn(f"{reading.name}: {doubt}", DoubtfulInputWarning)  # it may be the cause
        if tell is None and ("--map" in str(error) or "--set" in str(error)):
            raise InputError(f"{error}\n  {_IN_PYTHON}", error.field) from None
        raise
    for warning in reading.warnings():
        warn(warning)
    return results


class _Reading:
    """One pass through a file, and what is to be said about it afterwards."""

    def __init__(
        self,
        source: Source,
        told: Headers,
        request: Request,
        encoding: str | None,
        decimal: str | None,
        sheet: str | None,
    ) -> None:
        self.header_map = HeaderMap(told, MEANINGS, headers.recognise)
        recognise = self.header_map.recognise
        opened = upright(open_sheet(source, recognise, encoding=encoding, sheet=sheet), recognise)
        self.tables = Tables(opened, recognise, decimal, _FIELDS_HELP)
        self.name = opened.name
        self.of_forces = mistaken_for_a_schedule(opened)
        self.request = request
        self.cautions: dict[str, None] = {}
        self.doubts = Doubts()
        self.readers: list[RowReader] = []

    def map(self, work: Callable[[Entry], T], tell: Callable[[str], object] | None) -> list[T]:
        results = []
        faults: list[str] = []
        for table, rows in groupby(self.tables, key=itemgetter(0)):
            first = list(islice(rows, _FIRST_ROWS))
            cells_of_first = [cells for _, _, cells in first]
            table = self.header_map.apply(table)
            fields = Fields(table, cells_of_first, self.tables.numbers, self.request, self.cautions)
            if fields.faults:
                raise_faults(self.name, [*self.header_map.faults(table), *faults, *fields.faults])
            reader = RowReader(fields)
            self.readers.append(reader)
            readings = fields.readings()
            if tell and readings:
                tell(f"{self.name}: read {', '.join(readings)}.")
            for _, row, cells in chain(first, rows):
                errors: list[InputError] = []
                try:
                    entry = reader.entry(row, cells, errors)
                    if entry:
                        self.doubts.add(entry)
                        results.append(work(entry))
                except InputError as error:
                    errors.append(error)
                if errors:
                    faults += [reader.located(row, cells, error) for error in errors]
        if not self.readers:
            raise InputError(f"{self.name} has a header and no rows.")
        raise_faults(self.name, [*self.header_map.faults(self.readers[0].table), *faults])
        return results

    def warnings(self) -> list[Warning]:
        cautions = list(self.cautions)
        notes = self.tables.notes
        if notes:
            line = self.readers[0].table.line
            shown = ", ".join(f"{line(row)} ({text[:40]!r})" for row, text in notes[:5])
            cautions.append(f"text with no values is passed over: {shown}{', and more' if len(notes) > 5 else ''}")
        doubts = [doubt for reader in self.readers for doubt in reader.fields.all_doubts()] + self.doubts.of_rows()
        if self.of_forces:
            doubts.insert(0, self.of_forces)
        reader = next((each for each in self.readers if "wrap_thickness" in each.indices), None)
        if reader and self.doubts.is_thickness_a_total():
            index = reader.indices["wrap_thickness"]
            doubts.append(
                f"{reader.table.headers[index].text!r} is read as the thickness of one layer, but it grows with the "
                f"layers. If it is their total, add {map_flag(reader.table, index, 'wrap_total_thickness')}."
            )
        found: list[Warning] = [IgnoredInputWarning(f"{self.name}: {caution}.") for caution in cautions]
        return found + [DoubtfulInputWarning(f"{self.name}: {doubt}") for doubt in doubts]


def unique_ids(work: Callable[[Entry], T]) -> Callable[[Entry], Marked[T]]:
    """Pair each result with its id and storey, refusing a pair that came before."""
    rows: dict[tuple[str, str], str] = {}

    def checked(entry: Entry) -> Marked[T]:
        first = rows.setdefault((entry.id, entry.storey), entry.where)
        if first != entry.where and entry.storey:
            raise InputError(f"{first} has this id and this storey too.", "id")
        if first != entry.where:
            raise InputError(f"{first} has this id too. If they are on different storeys, add a column storey.", "id")
        return entry.id, entry.storey, work(entry)

    return checked


def by_id(rows: Sequence[Marked[T]]) -> dict[str, T]:
    """Return the results by their ids. An id that repeats takes its storey, as in "C1 (2)"."""
    counts = Counter(mark for mark, _, _ in rows)
    found = {}
    for mark, storey, result in rows:
        name = mark
        while storey and (counts[name] > 1 or (name != mark and name in counts) or name in found):
            name += f" ({storey})"
        found[name] = result
    return found


def read_columns(
    path: Source,
    *,
    units: str | None = None,
    encoding: str | None = None,
    decimal: str | None = None,
    sheet: str | None = None,
    headers: Headers = None,
    values: Values = None,
) -> ResultsById[Column]:
    """Read the columns of a schedule, which has one row for each. `oc.read_schedule` reads their loads too.

    Parameters
    ----------
    path : str, path or pandas.DataFrame
        A CSV or xlsx file.
    units : str, optional
        The unit system of rows that have no `units` cell. The default is "N-mm".
    encoding, decimal, sheet : str, optional
        The text encoding, the decimal mark and the workbook's sheet. They are found where they can be.
    headers : dict, optional
        The field, and perhaps the unit, that a header holds: ``{"Ancho": "width[cm]", "Nota": "ignore"}``.
    values : dict, optional
        Values for the rows that lack them: ``{"bars_strength": "420 MPa"}``.

    Returns
    -------
    dict of Column
        By their ids. An id that repeats on several storeys takes its storey, as in "C1 (2)".
    """
    work = unique_ids(lambda entry: entry.column)
    options: dict[str, Any] = {"encoding": encoding, "decimal": decimal, "sheet": sheet}
    return ResultsById(by_id(map_rows(path, work, units=units, headers=headers, values=values, **options)))


@dataclass(frozen=True, repr=False)
class ScheduleRow(Result):
    """One row of a schedule. What the row does not give is None, so that a lost load is never taken as zero.

    Attributes
    ----------
    column : Column
    length, axial_load : float or None
        In the column's units. The load is positive in compression.
    model : str or None
        The name of the row's confinement model.
    hinges : {"start", "end", "both"} or None
        The end condition, as for `oc.assess`.
    target_drift : float or None
        The drift that a wrap must reach, as a plain ratio.
    moment_y, moment_z : float or None
        As for `oc.utilisation`.
    members : tuple of str
        The labels that the row stands for in `oc.read_forces`. By default this is its id.
    storey : str
        It is empty if the row has none.
    wrap : Wrap or None
        The `wrap` for `oc.layers_needed`. A row with 0 layers has a bare column, and one layer of its FRP here.
    """

    column: Column
    length: float | None = None
    axial_load: float | None = None
    model: str | None = None
    hinges: str | None = None
    target_drift: float | None = None
    moment_y: float | None = None
    moment_z: float | None = None
    members: tuple[str, ...] = field(default=(), compare=False)  # like the id, these only name the row
    storey: str = field(default="", compare=False)
    wrap: Wrap | None = field(default=None, compare=False)

    def __post_init__(self) -> None:
        if self.column.wrap:
            object.__setattr__(self, "wrap", self.column.wrap)

    @property
    def loading(self) -> dict[str, Any]:
        """The row's `length`, `axial_load` and `hinges`, to pass with ``**`` to `oc.assess` and its like.

        A length or a load that the row lacks is left out. A row with no `hinges` is a cantilever, as in the commands.
        """
        own = {"length": self.length, "axial_load": self.axial_load, "hinges": self.hinges or "start"}
        return {name: value for name, value in own.items() if value is not None}

    def _view(self) -> View:
        own = {"length": self.length, "axial_load": self.axial_load, "model": self.model}
        own |= {name: getattr(self, name) for name in LOADING if getattr(self, name) is not None}
        summary = ", ".join([self.column.section.kind, *(f"{name}={value!r}" for name, value in own.items())])
        return View(summary, one_row(row_of(self.column) | own), self.column.units)


def read_schedule(
    path: Source,
    *,
    units: str | None = None,
    encoding: str | None = None,
    decimal: str | None = None,
    sheet: str | None = None,
    headers: Headers = None,
    values: Values = None,
) -> ResultsById[ScheduleRow]:
    """Read a schedule's columns with their lengths, loads, end conditions, targets and models.

    Parameters
    ----------
    path, units, encoding, decimal, sheet, headers, values
        As for `oc.read_columns`.

    Returns
    -------
    dict of ScheduleRow
        By their ids. An id that repeats on several storeys takes its storey, as in "C1 (2)".
    """

    def row(entry: Entry) -> ScheduleRow:
        loading = {name: entry.extras.get(name) for name in LOADING}
        model = entry.extras.get("model") or None
        members = entry.members or (entry.mark,)
        wrap = None
        if entry.sheet:
            with suppress(InputError):  # a bare column need not give all the values of an FRP
                wrap = build_part("wrap", entry.sheet)
        return ScheduleRow(entry.column, model=model, members=members, storey=entry.storey, wrap=wrap, **loading)

    options: dict[str, Any] = {"encoding": encoding, "decimal": decimal, "sheet": sheet, "extras": ON_REQUEST}
    return ResultsById(by_id(map_rows(path, unique_ids(row), units=units, headers=headers, values=values, **options)))


def read_tests(
    path: Source,
    *,
    units: str | None = None,
    encoding: str | None = None,
    decimal: str | None = None,
    sheet: str | None = None,
    headers: Headers = None,
    values: Values = None,
) -> Results[Specimen]:
    """Read a schedule of tested columns, with `test_strength` or `test_strain` or both, and optionally `study`.

    Parameters
    ----------
    path, units, encoding, decimal, sheet, headers, values
        As for `oc.read_columns`.

    Returns
    -------
    list of Specimen
    """
    options: dict[str, Any] = {"encoding": encoding, "decimal": decimal, "sheet": sheet, "extras": TESTS}
    return Results(map_rows(path, as_specimen(path), units=units, headers=headers, values=values, **options))


def as_specimen(path: Source) -> Callable[[Entry], Specimen]:
    source = os.path.abspath(path) if isinstance(path, str | os.PathLike) else None

    def specimen(entry: Entry) -> Specimen:
        strength, strain = (entry.extras.get(name) for name in TESTS)
        if strength is None and strain is None:
            raise InputError(
                'it has neither test_strength nor test_strain. Name their columns with --map "HEADER=test_strength".',
                "test_strength",
            )
        return Specimen(
            column=entry.column, strength=strength, strain=strain, id=entry.id, study=entry.study, _source=source
        )

    return specimen
