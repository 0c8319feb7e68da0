"""`assess`: how far each column goes, bare and wrapped."""

from __future__ import annotations

import re
from collections.abc import Sequence
from pathlib import Path
from typing import Any, NamedTuple

import click

from ..basics import disk
from ..basics.errors import InputError, warn
from ..basics.values import choice
from ..drawing.axes import require_matplotlib
from ..readers.entry import Entry
from . import loads, outputs, parallel, shared
from .amounts import Amount
from .sizing import cells_of, fail_for, model_for, model_option, only_sheet, sized, stamp, target_options, with_sheet

_MOST_SENTENCES = 10
_OF_A_COLUMN = ("mode", "force", "shear_strength", "yield_drift", "drift", "drift_16", "ductility")
_ASSESS_HEADER = (
    *("id", "model", "layers"),
    *_OF_A_COLUMN,
    *(f"bare_{name}" for name in _OF_A_COLUMN),
    *("drift_en1998", "drift_asce41", "length", "axial_load", "units", "summary", "notes"),
    *("osconfine_version", "format_version"),
    *("hinges", "direction", "axial_failure_drift", "bare_axial_failure_drift"),
    *("mode_depth", "drift_depth", "mode_width", "drift_width"),
    *("target_drift", "wrap_length", "layers_16", "layers_in_practice", "reason"),
)


class _Assessed(NamedTuple):
    cells: dict[str, object]
    sheet: str | None


@click.command()
@click.argument("file")
@model_option
@target_options
@click.option("--report", metavar="DIR", help="Write each column's calculation sheet there, as HTML.")
@shared.settings_option
@shared.output_option
@shared.reading_options
def assess(
    file: str,
    model: str | None,
    length: Amount | None,
    axial_load: Amount | None,
    hinges: str | None,
    direction: str,
    allow_shear: bool,
    drift: Amount | None,
    ductility: float | None,
    fractile: float | None,
    report: str | None,
    settings: tuple[str, ...],
    output: str | None,
    **reading: Any,
) -> None:
    """Estimate each column's failure mode and drift capacity, bare and wrapped."""
    from ..assessment.assess import assess, worst
    from ..assessment.sizing import sides_of

    outputs.check_outputs([output], [file, model])
    outputs.settle_format(None, output, outputs.TABLES)
    if report:
        require_matplotlib()
        _require_folder(report)
    options = shared.parse_settings(settings)
    needed = {"length": length, "axial_load": axial_load, "hinges": hinges, "target_drift": drift}
    entries = loads.loaded_entries(file, reading, model, needed)
    loads.check_loading(entries, needed)
    has_target = ductility is not None or any("target_drift" in entry.extras for entry in entries)
    if (fractile is not None or allow_shear) and not has_target:
        option = "--allow-shear" if allow_shear else "--fractile"
        raise InputError(f"{option} applies to a target: give --drift or --ductility too.", "fractile")
    loads.tell_of_ends(entries)
    common_sheet = only_sheet(entries)

    def work(entry: Entry) -> _Assessed:
        loading = loads.loading_of(entry)
        if not entry.column.bars or any(bars.material == "frp" for bars in entry.column.bar_groups):
            return _without_estimate(entry, has_target)
        is_sizing = ductility is not None or "target_drift" in entry.extras
        column = with_sheet(entry, common_sheet) if is_sizing else entry.column
        law = shared.ChosenModel(model_for(column, entry.extras.get("model")), options)
        for name in law.others:
            choice("--option", name, law.known)
        if is_sizing:
            if law.model is None:
                raise InputError("a known curve does not change with the layers. Use a model.", "model")
            targets = {"drift": entry.extras.get("target_drift"), "ductility": ductility, "fractile": fractile}
            targets |= {"direction": direction, "allow_shear": allow_shear}
            found, reason = sized(column, law.model, {**targets, **loading, **law.own})
            if found.assessment is None:
                return _Assessed(stamp(entry.id, column) | dict.fromkeys(("summary", "reason"), reason), None)
            assessment = found.assessment
            cells = cells_of(entry.id, assessment, [])
        else:
            core = law.warning_curve(column)
            directions = [assess(column, core, **loading, direction=side) for side in sides_of(direction)]
            assessment = worst(directions)
            cells = cells_of(entry.id, assessment, directions)
        return _Assessed(cells, assessment.to_html(entry.id) if report else None)

    results = parallel.each_row(file, entries, work)
    if report:
        sheets = {Path(report, name): each.sheet for name, each in zip(_file_names(entries), results, strict=True)}
        for path in sheets:
            disk.require_distinct(path, [file, output])
            disk.require_writable(path)
        for path, sheet in sheets.items():
            if sheet:
                path.parent.mkdir(parents=True, exist_ok=True)
                disk.write_whole(path, sheet)
    outputs.emit_table(
        _ASSESS_HEADER, ([result.cells.get(key) for key in _ASSESS_HEADER] for result in results), output
    )
    if len(results) <= _MOST_SENTENCES:
        for result in results:
            if not result.cells.get("reason"):
                click.echo(f"{result.cells['id']}: {result.cells['summary']}", err=True)
    if any(result.cells.get("layers") for result in results):
        click.echo("The gain from a wrap rests on published rules. No wrapped column tested it here.", err=True)
    fail_for({str(each.cells["id"]): each.cells["summary"] for each in results if each.cells.get("reason")})


def _without_estimate(entry: Entry, has_target: bool) -> _Assessed:
    """Return the cells of a row that gets no estimate. Such a row is sound input, so it does not stop the others."""
    text = "No estimate is given, since the tests behind it all had steel bars."
    warn(text)
    cells = {"summary": text, "notes": text, "reason": text if has_target else None}
    return _Assessed(stamp(entry.id, entry.column) | cells, None)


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
