"""`assess`: how far each column goes, bare and wrapped."""

from __future__ import annotations

from typing import Any

import click

from ..basics.errors import InputError
from . import frame_forces, row_loading, shared
from .amounts import Amount
from .sized_table import SizedTable
from .sizing import ANSWER, model_option, target_options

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


@click.command(short_help="Estimate each column's failure mode and drift.")
@click.argument("file")
@model_option
@target_options
@frame_forces.forces_options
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
    forces: str | None,
    case: str | None,
    settings: tuple[str, ...],
    output: str | None,
    **reading: Any,
) -> None:
    """Estimate each column's failure mode and drift capacity, bare and wrapped."""
    fields = {"length": length, "axial_load": axial_load, "hinges": hinges, "target_drift": drift}
    if forces and (case is None or axial_load):
        raise click.UsageError(
            "--forces needs --case, to name the cases that give the axial load, and no --axial-load."
        )
    table = SizedTable(
        file, model, settings, fields | dict.fromkeys(row_loading.MOMENTS), reading, output, report, bool(forces)
    )
    table.take_forces(forces, case)
    if forces:
        frame_forces.take_axial_loads(table.entries)
        click.echo("Only the axial loads are taken. `osconfine layers --forces` checks the moments too.", err=True)
    row_loading.check_loading(table.entries, fields)
    given = {"--allow-shear": allow_shear, "--practice": practice, "--fractile": fractile is not None}
    for option, is_given in given.items():
        if is_given and ductility is None and not table.has("target_drift"):
            raise InputError(f"{option} applies to a target: give --drift or --ductility too.", "fractile")
    row_loading.tell_of_ends(table.entries)
    arguments = {"ductility": ductility, "fractile": fractile, "direction": direction}
    arguments |= {"allow_shear": allow_shear, "practice": practice}
    table.write(table.run(lambda entry: table.for_the_drift(entry, arguments)[1]), _ASSESS_HEADER)
