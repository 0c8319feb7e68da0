"""What `assess` and `layers` share: their options, and the cells of a result."""

from __future__ import annotations

from typing import TYPE_CHECKING

import click

from .._version import __version__
from ..basics.documents import FORMAT_VERSION
from ..readers.entry import Entry
from . import amounts, row_loading, shared
from .shared import F

if TYPE_CHECKING:
    from collections.abc import Callable

    from ..assessment.assess import Assessment

ANSWER = ("id", "verdict", "layers", "wrap_length", "layers_in_practice", "storey")  # a table of drifts starts so

model_option: Callable[[F], F] = click.option(
    "--model",
    "-m",
    help="A model's name or a calibration's file. By default, the table's model, or else one that suits each row.",
)


target_options: Callable[[F], F] = shared.stack(
    row_loading.length_option,
    row_loading.load_option,
    row_loading.held_options,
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
    click.option("--report", metavar="DIR", help="Write each column's calculation sheet there, as HTML."),
)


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
        cells |= {"wrap_length": sizing.wrap_length}
        cells |= {"our_layers": sizing.our_layers, "layers_16": sizing.layers_at_16}
        cells["layers_in_practice"] = sizing.layers_in_practice
        cells["target_drift"] = rounded(max(map(sizing.target.drift_for, directions)))
        cells["summary"] = f"{sizing.verdict(assessment)} {assessment}"
    for each in directions:
        cells |= {f"mode_{each.direction}": each.mode, f"drift_{each.direction}": rounded(each.drift)}
    return cells


def rounded(value: float | None) -> float | None:
    return None if value is None else float(f"{value:.7g}")
