"""`assess` and `layers`: how far each column goes, and how much wrap takes it further."""

from __future__ import annotations

import re
from collections.abc import Mapping, Sequence
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING, Any, NamedTuple

import click

from .._version import __version__
from ..basics import disk
from ..basics.display import row_of
from ..basics.documents import FORMAT_VERSION
from ..basics.errors import InputError, warn, warn_of_unused
from ..basics.values import choice
from ..columns.column import Column
from ..columns.parts import Wrap
from ..columns.records import build_part
from ..drawing.axes import require_matplotlib
from ..models.lookup import model_info
from ..models.model import Model
from ..readers.entry import Entry
from . import amounts, loads, outputs, parallel, shared
from .amounts import Amount, in_system
from .shared import F

if TYPE_CHECKING:
    from collections.abc import Callable

    from ..assessment.assess import Assessment
    from ..assessment.layers import Retrofit
    from ..assessment.loads import Utilisation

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
_OF_A_DRIFT = ("drift", "ductility", "mode", "hinges", "direction", "target_drift", "wrap_length", "layers_16")
_OF_LOADS = (
    *("ratio", "bare_ratio", "axial_ratio", "bare_axial_ratio", "axial_strength", "moment_strength"),
    *("axial_load", "moment_y", "moment_z"),
)
_LAYERS_HEADER = (
    *("id", "model", "layers", "fractile", "strength", "strain", "units", "notes"),
    *("osconfine_version", "format_version"),
)

_model_option: Callable[[F], F] = click.option(
    "--model",
    "-m",
    help="A model's name or a calibration's file. By default, the table's model, or else one that suits each row.",
)
_target_options: Callable[[F], F] = shared.stack(
    loads.length_option,
    loads.load_option,
    click.option(
        "--hinges",
        type=click.Choice(["start", "both"]),
        help="Use start for a cantilever, and both for two fixed ends. By default, a table's hinges, or else start.",
    ),
    click.option(
        "--direction",
        type=click.Choice(["depth", "width", "both"]),
        default="depth",
        help="The side that lies along the lateral force. With both, the worse one governs.",
    ),
    click.option(
        "--drift",
        type=amounts.RATIO,
        help="Find the layers that reach this drift, such as 0.03 or 3%. By default, a table's target_drift.",
    ),
    click.option("--allow-shear", is_flag=True, help="Accept a wrap that reaches the target and still fails in shear."),
    click.option("--ductility", type=float, help="Find the layers that reach this displacement ductility."),
    click.option(
        "--fractile", type=float, help="The fractile of the measured scatter that must reach the target, such as 0.16."
    ),
)


class _Assessed(NamedTuple):
    cells: dict[str, object]
    sheet: str | None


@click.command()
@click.argument("file")
@_model_option
@_target_options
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
    from ..structures.integration import DIRECTIONS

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
    common_sheet = _only_sheet(entries)

    def work(entry: Entry) -> _Assessed:
        loading = loads.loading_of(entry)
        if not entry.column.bars or any(bars.material == "frp" for bars in entry.column.bar_groups):
            return _without_estimate(entry, has_target)
        is_sizing = ductility is not None or "target_drift" in entry.extras
        column = _with_sheet(entry, common_sheet) if is_sizing else entry.column
        law = shared.ChosenModel(_model_for(column, entry.extras.get("model")), options)
        for name in law.others:
            choice("--option", name, law.known)
        if is_sizing:
            if law.model is None:
                raise InputError("a known curve does not change with the layers. Use a model.", "model")
            targets = {"drift": entry.extras.get("target_drift"), "ductility": ductility, "fractile": fractile}
            targets |= {"direction": direction, "allow_shear": allow_shear}
            found, reason = _sized(column, law.model, {**targets, **loading, **law.own})
            if found.assessment is None:
                return _Assessed(_stamp(entry.id, column) | dict.fromkeys(("summary", "reason"), reason), None)
            assessment = found.assessment
            cells = _cells(entry.id, assessment, [])
        else:
            core = law.warning_curve(column)
            sides = DIRECTIONS if direction == "both" else (direction,)
            directions = [assess(column, core, **loading, direction=side) for side in sides]
            assessment = worst(directions)
            cells = _cells(entry.id, assessment, directions)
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
    _fail_for({str(each.cells["id"]): each.cells["summary"] for each in results if each.cells.get("reason")})


def _sized(column: Column, model: Model, arguments: dict[str, Any]) -> tuple[Retrofit, str | None]:
    """The answer of `oc.layers_needed`. Where no wrap is enough, it is what the most layers give, and the reason."""
    from ..assessment.layers import NotEnoughError, layers_needed

    try:
        return layers_needed(column, model, **arguments), None
    except NotEnoughError as error:
        return error.best, str(error)


def _fail_for(reasons: Mapping[str, object]) -> None:
    """List the rows that no wrap can save, and end with status 1. Everything else has been written by then."""
    for name, reason in reasons.items():
        click.echo(f"{name}: {reason}", err=True)
    if reasons:
        count = "1 column does" if len(reasons) == 1 else f"{len(reasons)} columns do"
        click.echo(f"error: {count} not reach the target with any wrap: {', '.join(reasons)}.", err=True)
        raise click.exceptions.Exit(1)


def _model_for(column: Column, given: str | None) -> str:
    """Return the row's model. One of wraps cannot describe a row that has none, so that row takes its default."""
    from ..models.bare import default_model

    if not given:
        return default_model(column)
    if given != "known" and column.wrap is None and "wrap" in model_info(given).needs:
        warn(f"it has no wrap, so it takes {default_model(column)}.")
        return default_model(column)
    return given


def _without_estimate(entry: Entry, has_target: bool) -> _Assessed:
    """Such a row is sound input, so it does not stop the others."""
    text = "No estimate is given, since the tests behind it all had steel bars."
    warn(text)
    cells = {"summary": text, "notes": text, "reason": text if has_target else None}
    return _Assessed(_stamp(entry.id, entry.column) | cells, None)


def _stamp(name: str, column: Column) -> dict[str, object]:
    return {"id": name, "units": column.units, "osconfine_version": __version__, "format_version": FORMAT_VERSION}


def _cells(name: str, assessment: Assessment, directions: Sequence[Assessment]) -> dict[str, object]:
    """One row of the table. A sized column brings its own `directions`."""
    from ..assessment.assess import core_of, sizing_of

    column = assessment.column
    cells = _stamp(name, column) | {
        "model": core_of(assessment).origin.model,
        "layers": column.wrap.layers if column.wrap else 0,
        "drift_en1998": _rounded(assessment.by_code.get("EN 1998-3")),
        "drift_asce41": _rounded(assessment.by_code.get("ASCE 41")),
        "length": assessment.length,
        "axial_load": assessment.axial_load,
        "hinges": assessment.hinges,
        "direction": assessment.direction,
        "summary": str(assessment),
        "notes": " ".join(assessment.notes),
    }
    for prefix, each in (("", assessment), ("bare_", assessment.bare if column.wrap else assessment)):
        if each is None:  # it does not stand without its wrap
            continue
        cells[f"{prefix}mode"] = each.mode
        cells[f"{prefix}drift_16"] = _rounded(each.drift and each.drift_at(0.16))
        for key in ("force", "shear_strength", "yield_drift", "drift", "ductility", "axial_failure_drift"):
            cells[prefix + key] = _rounded(getattr(each, key))
    sizing = sizing_of(assessment)
    if sizing:
        directions = sizing.directions
        cells |= {"layers": sizing.layers, "layers_16": sizing.layers_at_16, "wrap_length": sizing.wrap_length}
        cells |= {"layers_in_practice": sizing.layers_in_practice, "reason": sizing.reason}
        cells["target_drift"] = _rounded(sizing.target.drift_for(assessment))
        cells["summary"] = f"{assessment} {sizing.verdict()}"
    for each in directions:
        cells |= {f"mode_{each.direction}": each.mode, f"drift_{each.direction}": _rounded(each.drift)}
    return cells


def _rounded(value: float | None) -> float | None:
    return None if value is None else float(f"{value:.7g}")


def _require_folder(path: str) -> None:
    nearest = next(each for each in (Path(path), *Path(path).absolute().parents) if each.exists())
    if not nearest.is_dir():
        raise InputError(f"--report {path} must be a folder, and {nearest} is a file.", "report")


def _file_names(entries: Sequence[Entry]) -> list[str]:
    """One for each id, which is safe on any system, and distinct even where letter case is ignored."""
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


@click.command()
@click.argument("file")
@_model_option
@click.option("--strength", type=amounts.STRESS, help='The confined strength to reach, such as "60 MPa".')
@click.option("--strain", type=amounts.RATIO, help="The strain to reach, such as 0.02 or 2%.")
@_target_options
@loads.moment_options
@shared.settings_option
@shared.output_option
@shared.reading_options
def layers(
    file: str,
    model: str | None,
    strength: Amount | None,
    strain: Amount | None,
    length: Amount | None,
    axial_load: Amount | None,
    hinges: str | None,
    direction: str,
    allow_shear: bool,
    drift: Amount | None,
    ductility: float | None,
    fractile: float | None,
    moment_y: Amount | None,
    moment_z: Amount | None,
    settings: tuple[str, ...],
    output: str | None,
    **reading: Any,
) -> None:
    """Find the fewest layers that reach a strength, strain, drift or ductility, or that carry each column's loads."""
    from ..assessment.loads import SCOPE

    outputs.check_outputs([output], [file, model])
    outputs.settle_format(None, output, outputs.TABLES)
    for_every_row = model_info(model) if model else None  # a bad name is one error, not one a row
    arguments: dict[str, Any] = {"ductility": ductility, "fractile": fractile, **shared.parse_settings(settings)}
    forces = {"axial_load": axial_load, "moment_y": moment_y, "moment_z": moment_z}
    fields = {"length": length, "hinges": hinges, "target_drift": drift, **forces}
    if (strength or strain) and drift is None and ductility is None:  # the table's loads are then read only on request
        fields = dict(forces) if any(forces.values()) else {}
    entries = loads.loaded_entries(file, reading, model, fields, unique=False)
    is_lateral = ductility is not None or any("target_drift" in entry.extras for entry in entries)
    is_for_loads = not (is_lateral or strength or strain)
    if is_for_loads and not any(name in entry.extras for entry in entries for name in forces):
        raise InputError(
            "give a target with --strength, --strain, --drift or --ductility, or loads to carry: --axial-load and the "
            "moments, or a table's columns named axial_load, moment_y and moment_z."
        )
    loads.check_loading(entries, fields if is_lateral else fields.keys() - {"length"})
    if is_lateral:
        loads.tell_of_ends(entries)
        arguments |= {"direction": direction, "allow_shear": allow_shear}
    else:
        unused = {"--length": length is not None, "--hinges": hinges is not None, "--direction": direction != "depth"}
        warn_of_unused(unused | {"--allow-shear": allow_shear}, "only --drift or --ductility needs that")
    common_sheet = _only_sheet(entries)

    def row(entry: Entry) -> dict[str, object]:
        column = _with_sheet(entry, common_sheet)
        chosen = for_every_row or model_info(_model_for(column, entry.extras.get("model")))
        own = {"strength": in_system(strength, column.units), "strain": in_system(strain, column.units)}
        own |= {name: entry.extras.get(name, 0.0) for name in forces}
        if is_lateral:
            if ductility is None and "target_drift" not in entry.extras:
                raise InputError("its target is empty. Fill it in, or give --set target_drift=VALUE.", "target_drift")
            own |= {"drift": entry.extras.get("target_drift"), **loads.loading_of(entry)}
        found, reason = _sized(column, chosen, own | arguments)
        cells = _cells(entry.id, found.assessment, []) if found.assessment else _stamp(entry.id, column)
        cells |= {name: getattr(found, name) for name in ("strength", "strain", "drift", "ductility")}
        cells |= {"model": chosen.name, "layers": None if reason else found.layers, "fractile": fractile}
        return cells | _cells_of_loads(found.utilisation) | {"notes": " ".join(found.notes), "reason": reason}

    rows = parallel.each_row(file, entries, row)
    has_ratios = any("ratio" in cells for cells in rows)
    header = (*_LAYERS_HEADER, *(_OF_A_DRIFT if is_lateral else ()), *(_OF_LOADS if has_ratios else ()), "reason")
    outputs.emit_table(header, ([cells.get(key) for key in header] for cells in rows), output)
    if is_for_loads:
        click.echo(f"No other target is given, so the layers are those that carry the loads. {SCOPE}", err=True)
    _fail_for({str(cells["id"]): cells["reason"] for cells in rows if cells["reason"]})


def _cells_of_loads(found: Utilisation | None) -> dict[str, object]:
    if found is None:
        return {}
    bare = found.bare or found
    values = {**row_of(found), "bare_ratio": bare.ratio, "bare_axial_ratio": bare.axial_ratio}
    return {name: _rounded(value) if isinstance(value, float) else value for name, value in values.items()}
