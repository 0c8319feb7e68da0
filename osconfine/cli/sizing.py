"""What `assess` and `layers` share: their options, each row's model and sheet, and the cells of a result."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import TYPE_CHECKING, Any

import click

from .._version import __version__
from ..basics.documents import FORMAT_VERSION
from ..basics.errors import InputError, warn
from ..columns.column import Column
from ..columns.parts import Wrap
from ..columns.records import build_part
from ..models.lookup import model_info
from ..models.model import Model
from ..readers.entry import Entry
from . import amounts, loads, shared
from .shared import F

if TYPE_CHECKING:
    from collections.abc import Callable

    from ..assessment.assess import Assessment
    from ..assessment.trials import Retrofit

ANSWER = ("id", "verdict", "layers", "wrap_length", "layers_in_practice", "storey")  # a table of drifts starts so
_MOST_LINES = 50  # on the console

model_option: Callable[[F], F] = click.option(
    "--model",
    "-m",
    help="A model's name or a calibration's file. By default, the table's model, or else one that suits each row.",
)


target_options: Callable[[F], F] = shared.stack(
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
        help="The side that lies along the lateral force. With both, each result is the worse one.",
    ),
    click.option(
        "--drift",
        type=amounts.RATIO,
        help="Find the layers that reach this drift, such as 0.03 or 3%. By default, a table's target_drift.",
    ),
    click.option(
        "--allow-shear",
        is_flag=True,
        help="Accept a wrap that reaches the target and still fails in shear or at a lap.",
    ),
    click.option("--practice", is_flag=True, help="Take the layers that practice asks (recalled), if they are more."),
    click.option("--ductility", type=float, help="Find the layers that reach this displacement ductility."),
    click.option(
        "--fractile", type=float, help="The fractile of the measured scatter that must reach the target, such as 0.16."
    ),
)


def sized(column: Column, model: Model, arguments: dict[str, Any]) -> tuple[Retrofit, str | None]:
    """The answer of `oc.layers_needed`. Where no wrap is enough, it is the best that a wrap gives, and the reason."""
    from ..assessment.layers import NotEnoughError, layers_needed

    try:
        return layers_needed(column, model, **arguments), None
    except NotEnoughError as error:
        return error.best, str(error)


def finish(entries: Sequence[Entry], rows: Sequence[Mapping[str, object]], output: str | None) -> None:
    """Give each row's line, and end with status 1 if no wrap can save one. Everything else has been written by then."""
    lines = [(entry.id, cells) for entry, cells in zip(entries, rows, strict=True)]
    failed = [name for name, cells in lines if cells.get("reason")]
    is_long = len(lines) > _MOST_LINES
    for name, cells in lines:
        line = cells.get("summary") or cells.get("reason")
        if line and (cells.get("reason") or not is_long):
            click.echo(f"{name}: {line}", err=True)
    if is_long and any(cells.get("summary") for cells in rows):
        click.echo(f"Each of the {len(rows)} rows has its line under `summary`, in {output or 'the table'}.", err=True)
    if any(cells.get("layers") and cells.get("mode") for cells in rows):
        click.echo("The gain from a wrap rests on published rules. No wrapped column tested it here.", err=True)
    if failed:
        count = "1 column does" if len(failed) == 1 else f"{len(failed)} columns do"
        click.echo(f"error: {count} not reach the target with any wrap: {', '.join(failed)}.", err=True)
        raise click.exceptions.Exit(1)


def model_for(column: Column, given: str | None) -> str:
    """Return the row's model. One of wraps cannot describe a row that has none, so that row takes its default."""
    from ..models.bare import default_model

    if not given:
        return default_model(column)
    if given != "known" and column.wrap is None and "wrap" in model_info(given).needs:
        default = default_model(column)
        warn(f"it has no wrap, so it takes {default}.")
        return default
    return given


def stamp(entry: Entry) -> dict[str, object]:
    """The cells that every row has."""
    cells: dict[str, object] = {"id": entry.mark or entry.id, "storey": entry.storey, "units": entry.column.units}
    return cells | {"osconfine_version": __version__, "format_version": FORMAT_VERSION}


def cells_of(entry: Entry, assessment: Assessment) -> dict[str, object]:
    """One row of the table."""
    from ..assessment.assess import core_of, directions_of, sizing_of

    column = assessment.column
    cells = stamp(entry) | {
        "verdict": "no target",
        "model": core_of(assessment).origin.model,
        "layers": column.wrap.layers if column.wrap else 0,
        "wrap_length": column.wrap.length if column.wrap else None,
        "drift_en1998": rounded(assessment.by_code.get("EN 1998-3")),
        "drift_asce41": rounded(assessment.by_code.get("ASCE 41")),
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
        cells[f"{prefix}drift_16"] = rounded(each.drift and each.drift_at(0.16))
        for key in ("force", "shear_strength", "yield_drift", "drift", "ductility", "axial_failure_drift"):
            cells[prefix + key] = rounded(getattr(each, key))
    sizing = sizing_of(assessment)
    directions = directions_of(assessment)
    if sizing:
        if sizing.reason:
            cells["best_layers"] = cells["layers"]
        cells |= {"verdict": sizing.outcome, "layers": sizing.layers, "wrap_length": sizing.wrap_length}
        cells |= {"our_layers": sizing.our_layers, "layers_16": sizing.layers_at_16, "reason": sizing.reason}
        cells["layers_in_practice"] = sizing.layers_in_practice
        cells["target_drift"] = rounded(max(map(sizing.target.drift_for, directions)))
        cells["summary"] = f"{sizing.verdict(assessment)} {assessment}"
    for each in directions:
        cells |= {f"mode_{each.direction}": each.mode, f"drift_{each.direction}": rounded(each.drift)}
    return cells


def rounded(value: float | None) -> float | None:
    return None if value is None else float(f"{value:.7g}")


def _sheet_of(entry: Entry) -> Wrap | None:
    if entry.column.wrap:
        return replace(entry.column.wrap, layers=1)
    return build_part("wrap", entry.sheet) if entry.sheet else None


def only_sheet(entries: Sequence[Entry]) -> Column | None:
    """A column with the schedule's sheet, if all its wrapped rows have the same one."""
    wrapped = {(_sheet_of(entry), entry.column.units): entry.column for entry in entries if entry.column.wrap}
    return next(iter(wrapped.values())) if len(wrapped) == 1 else None


def with_sheet(entry: Entry, example: Column | None) -> Column:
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
