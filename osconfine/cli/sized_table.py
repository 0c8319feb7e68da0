"""How `assess` and `layers` run a table: each row's FRP, its model, its sizing, and its sheet."""

from __future__ import annotations

import inspect
import re
from collections import Counter
from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING, Any, NamedTuple

import click

from ..basics import disk
from ..basics.errors import DoubtfulInputWarning, InputError, warn, warn_of_unused
from ..basics.values import choice
from ..columns.column import Column
from ..columns.parts import Wrap
from ..columns.records import build_part
from ..drawing.axes import require_matplotlib
from ..readers.entry import Entry
from . import frame_forces, outputs, parallel, row_loading
from .amounts import Amount
from .row_models import ChosenModel, RowModels
from .sizing import cells_of, stamp

if TYPE_CHECKING:
    from ..assessment.retrofit import Retrofit

_MOST_LINES = 50  # on the console


class Answer(NamedTuple):
    """A row of the output, and its calculation sheet if one was asked for."""

    cells: dict[str, object]
    sheet: str | None = None


class SizedTable:
    """A schedule as it was read. `fields` are those that the command reads, and if given outrank the table's."""

    def __init__(
        self,
        file: str,
        model: str | None,
        settings: Sequence[str],
        fields: Mapping[str, Amount | str | None],
        reading: dict[str, Any],
        output: str | None,
        report: str | None,
        has_forces: bool,
    ) -> None:
        outputs.check_outputs([output], [file, model])
        outputs.settle_format(None, output, outputs.TABLES)
        if report:
            require_matplotlib()
            _require_folder(report)
        self.file = file
        self.output = output
        self.report = report
        self.models = RowModels(model, settings, _check_options, has_defaults=True)
        self.entries = _with_storeys(
            row_loading.loaded_entries(file, reading, model, fields, unique=False, has_forces=has_forces)
        )
        self.example = _only_sheet(self.entries)
        self.inputs = [file, output]
        self.decimal = reading["decimal"]
        self.reading_of_forces = ""

    def __getstate__(self) -> dict[str, Any]:
        """A worker gets its own rows. With all of them in every chunk, the time would grow with their square."""
        return {name: value for name, value in vars(self).items() if name != "entries"}

    def take_forces(self, forces: str | None, case: str | None) -> None:
        """Give each row its `cases` from a frame program's table."""
        if case is not None and not forces:
            raise click.UsageError("--case chooses among the cases of --forces. Give that too.")
        if forces:
            outputs.check_outputs([self.output], [forces])
            self.inputs.append(forces)
            self.reading_of_forces = frame_forces.give_cases(self.entries, self.file, forces, case, self.decimal)

    def has(self, *fields: str) -> bool:
        """Whether any row gives one of these fields."""
        return any(name in entry.extras for entry in self.entries for name in fields)

    def sized(self, entry: Entry, arguments: Mapping[str, Any]) -> tuple[Retrofit, dict[str, object]]:
        """The answer of `oc.layers_needed`, and its cells. Where no wrap is enough, it is the best that one gives."""
        from ..assessment.layers import layers_needed
        from ..assessment.loads_sheet import line
        from ..assessment.loads_sheet import outcome as under_loads
        from ..assessment.retrofit import NotEnoughError
        from ..assessment.sizing import outcome

        column = _with_sheet(entry, self.example)
        law = self.models.of(entry, column)
        reason = None
        try:
            found = layers_needed(column, law.equations(), **{**arguments, **law.own, **law.others})
        except NotEnoughError as error:
            found = error.best
            reason = str(error)
        layers = None if reason else found.layers
        cells = cells_of(entry, found.assessment) if found.assessment else stamp(entry)
        if found.utilisation and not found.assessment:
            cells["summary"] = line(found, reason)
        elif found.utilisation:
            cells["summary"] = f"{cells['summary']} {under_loads(found.utilisation)}"
        elif reason and not found.assessment:
            cells["summary"] = f"{reason[0].upper()}{reason[1:]}"
        cells |= {"model": law.equations().name, "verdict": outcome(layers), "layers": layers, "reason": reason}
        return found, cells | {"notes": " ".join([*found.notes, *_remarks(entry)])}

    def for_the_drift(self, entry: Entry, arguments: Mapping[str, Any]) -> tuple[Retrofit | None, Answer]:
        """Size a row that has a target drift or ductility, and assess any other as it is."""
        from ..assessment.assess import assess
        from ..assessment.sheet import calculation_sheet

        loading = row_loading.loading_of(entry)
        has_target = arguments["ductility"] is not None or "target_drift" in entry.extras
        if not entry.column.bars or any(bars.material == "frp" for bars in entry.column.bar_groups):
            return None, _without_estimate(entry, has_target)
        if has_target:
            moments = {name: entry.extras.get(name, 0.0) for name in row_loading.MOMENTS}
            found, cells = self.sized(
                entry, {**loading, **moments, "drift": entry.extras.get("target_drift"), **arguments}
            )
            return found, Answer(cells, self.sheet_of(entry, found, cells))
        warn_of_unused({name: name in entry.extras for name in row_loading.MOMENTS}, "only a sizing checks the moments")
        law = self.models.of(entry)
        assessment = assess(entry.column, law.warning_curve(entry.column), **loading, direction=arguments["direction"])
        cells = cells_of(entry, assessment) | {"notes": " ".join([*assessment.notes, *_remarks(entry)])}
        return None, Answer(
            cells, calculation_sheet(assessment, _title(entry), _remarks(entry)) if self.report else None
        )

    def sheet_of(self, entry: Entry, found: Retrofit, cells: Mapping[str, Any]) -> str | None:
        """The sheet of a sized row: that of its drift, of its loads, or of both."""
        from ..assessment.loads_sheet import loads_section, loads_sheet, outcome
        from ..assessment.sheet import calculation_sheet

        under_loads = found.utilisation
        if not self.report or not (under_loads or found.assessment):
            return None
        if found.assessment is None:
            found = replace(found, notes=(*found.notes, *_remarks(entry)))
            return loads_sheet(found, cells["reason"], _title(entry), self.reading_of_forces)
        remarks = _remarks(entry)
        further = []
        if under_loads:
            remarks = [f"Under the loads, which the last pages show: {outcome(under_loads)}", *remarks]
            further = ["<h2 class=details>Strength under the loads</h2>"]
            further += loads_section(under_loads, under_loads.notes, self.reading_of_forces)
        return calculation_sheet(found.assessment, _title(entry), remarks, further)

    def run(self, work: Callable[[Entry], Answer]) -> list[Answer]:
        return parallel.each_row(self.file, self.entries, work)

    def write(self, answers: Sequence[Answer], header: Sequence[str]) -> None:
        """Write the sheets, the table and each row's line. End with status 1 if no wrap can save a row."""
        if self.report:
            self._write_sheets(self.report, answers)
        outputs.emit_table(header, ([each.cells.get(key) for key in header] for each in answers), self.output)
        rows = [each.cells for each in answers]
        is_long = len(rows) > _MOST_LINES
        failed = []
        for entry, cells in zip(self.entries, rows, strict=True):
            if cells.get("reason"):
                failed.append(entry.id)
            if cells.get("summary") and (cells.get("reason") or not is_long):
                click.echo(f"{entry.id}: {cells['summary']}", err=True)
        if is_long and "summary" in header:
            place = self.output or "the table"
            click.echo(f"Each of the {len(rows)} rows has its line under `summary`, in {place}.", err=True)
        if any(cells.get("layers") and cells.get("mode") for cells in rows):
            click.echo("The gain from a wrap rests on published rules. No wrapped column tested it here.", err=True)
        if failed:
            count = "1 column does" if len(failed) == 1 else f"{len(failed)} columns do"
            click.echo(f"error: {count} not reach the target with any wrap: {', '.join(failed)}.", err=True)
            raise click.exceptions.Exit(1)

    def _write_sheets(self, folder: str, answers: Sequence[Answer]) -> None:
        sheets = {Path(folder, name): each.sheet for name, each in zip(_file_names(self.entries), answers, strict=True)}
        for path in sheets:
            disk.require_distinct(path, self.inputs)
            disk.require_writable(path)
        for path, sheet in sheets.items():
            if sheet:
                path.parent.mkdir(parents=True, exist_ok=True)
                disk.write_whole(path, sheet)
        without = [entry for entry, each in zip(self.entries, answers, strict=True) if not each.sheet]
        if without:
            warn(f"{row_loading.names(without)}: there is no calculation to show, so no sheet is written.")


def _remarks(entry: Entry) -> list[str]:
    """What there is to say of the row's forces."""
    return list(entry.extras.get("remarks", ()))


def _title(entry: Entry) -> str:
    return f"{entry.mark}, storey {entry.storey}" if entry.storey else entry.id


def _check_options(law: ChosenModel) -> None:
    """An `--option` is the model's, or else one of `oc.layers_needed`, such as most_layers."""
    from ..assessment.layers import layers_needed

    parameters = inspect.signature(layers_needed).parameters.values()
    of_sizing = [each.name for each in parameters if each.kind is each.KEYWORD_ONLY]
    for name in law.others:
        choice("--option", name, (*law.known, *of_sizing))


def _with_storeys(entries: Sequence[Entry]) -> list[Entry]:
    """Name a mark that repeats by its storey. One that still repeats is kept, with a warning."""
    marks = Counter(entry.id for entry in entries)
    named = []
    for entry in entries:
        is_shared = marks[entry.id] > 1 and entry.storey
        named.append(entry._replace(id=f"{entry.id} ({entry.storey})") if is_shared else entry)
    ids = Counter(entry.id for entry in named)
    repeated = list({entry.id: entry for entry in named if ids[entry.id] > 1}.values())
    if repeated:
        text = f"{row_loading.names(repeated)}: several rows have this id. A column storey can tell them apart."
        warn(text, DoubtfulInputWarning)
    return named


def _without_estimate(entry: Entry, has_target: bool) -> Answer:
    """Return the cells of a row that gets no estimate. Such a row is sound input, so it does not stop the others."""
    text = "No estimate is given, since the tests behind it all had steel bars."
    warn(text)
    cells = {"verdict": "no estimate", "summary": text, "notes": text, "reason": text if has_target else None}
    return Answer(stamp(entry) | cells)


def _require_folder(path: str) -> None:
    nearest = next(each for each in (Path(path), *Path(path).absolute().parents) if each.exists())
    if not nearest.is_dir():
        raise InputError(f"--report {path} must be a folder, and {nearest} is a file.", "report")


def _file_names(entries: Sequence[Entry]) -> list[str]:
    """Return a file name for each id, which is safe on any system, and distinct even where letter case is ignored."""
    names: dict[str, str] = {}
    for entry in entries:
        stem = re.sub(r"[^\w-]+", "_", entry.id)[:60].strip("_") or "column"
        while stem.casefold() in names or re.fullmatch(r"(?i)con|prn|aux|nul|com\d|lpt\d", stem):
            stem += "-" + entry.where.replace(" ", "")
        names[stem.casefold()] = f"{stem}.html"
    return list(names.values())


def _sheet_of(entry: Entry) -> Wrap | None:
    if entry.column.wrap:
        return replace(entry.column.wrap, layers=1)
    return build_part("wrap", entry.sheet) if entry.sheet else None


def _only_sheet(entries: Sequence[Entry]) -> Column | None:
    """A column with the schedule's sheet, if all its wrapped rows have the same one."""
    wrapped = {(_sheet_of(entry), entry.column.units): entry.column for entry in entries if entry.column.wrap}
    return next(iter(wrapped.values())) if len(wrapped) == 1 else None


def _with_sheet(entry: Entry, example: Column | None) -> Column:
    sheet = _sheet_of(entry)
    if sheet is None and example is not None:
        sheet = example.to(entry.column.units).wrap
        warn("it names no sheet, so it takes the one that the other rows have.")
    if sheet is None:
        raise InputError(
            "it names no sheet to wrap it with. Give wrap_thickness, wrap_modulus and wrap_strength; wrap_layers may "
            "be 0. --set gives them to every row.",
            "wrap",
        )
    return replace(entry.column, wrap=sheet)
