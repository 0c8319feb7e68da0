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
from .sizing import (
    ANSWER,
    cells_of,
    finish,
    model_for,
    model_option,
    only_sheet,
    sized,
    stamp,
    target_options,
    with_sheet,
)

_OF_A_COLUMN = ("mode", "force", "shear_strength", "yield_drift", "drift", "drift_16", "ductility")
_ASSESS_HEADER = (
    *ANSWER,
    "model",
    *_OF_A_COLUMN,
    *(f"bare_{name}" for name in _OF_A_COLUMN),
    *("drift_en1998", "drift_asce41", "length", "axial_load", "units", "summary", "notes"),
    *("osconfine_version", "format_version"),
    *("hinges", "direction", "axial_failure_drift", "bare_axial_failure_drift"),
    *("mode_depth", "drift_depth", "mode_width", "drift_width"),
    *("target_drift", "layers_16", "reason", "our_layers", "best_layers"),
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
    practice: bool,
    drift: Amount | None,
    ductility: float | None,
    fractile: float | None,
    report: str | None,
    settings: tuple[str, ...],
    output: str | None,
    **reading: Any,
) -> None:
    """Estimate each column's failure mode and drift capacity, bare and wrapped."""
    from ..assessment.assess import assess
    from ..assessment.sizing import NOT_ENOUGH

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
    given = {"--allow-shear": allow_shear, "--practice": practice, "--fractile": fractile is not None}
    for option, is_given in given.items():
        if is_given and not has_target:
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
            targets |= {"direction": direction, "allow_shear": allow_shear, "practice": practice}
            found, reason = sized(column, law.model, {**targets, **loading, **law.own})
            if found.assessment is None:
                assert reason is not None
                line = f"{reason[0].upper()}{reason[1:]}{' It gets no sheet.' if report else ''}"
                return _Assessed(stamp(entry) | {"verdict": NOT_ENOUGH, "summary": line, "reason": reason}, None)
            assessment = found.assessment
        else:
            assessment = assess(column, law.warning_curve(column), **loading, direction=direction)
        title = f"{entry.mark}, storey {entry.storey}" if entry.storey else entry.id
        return _Assessed(cells_of(entry, assessment), assessment.to_html(title) if report else None)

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
    finish(entries, [result.cells for result in results], output)


def _without_estimate(entry: Entry, has_target: bool) -> _Assessed:
    """Return the cells of a row that gets no estimate. Such a row is sound input, so it does not stop the others."""
    text = "No estimate is given, since the tests behind it all had steel bars."
    warn(text)
    cells = {"verdict": "no estimate", "summary": text, "notes": text, "reason": text if has_target else None}
    return _Assessed(stamp(entry) | cells, None)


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
