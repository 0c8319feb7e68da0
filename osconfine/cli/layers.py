"""`layers`: how much wrap each column needs."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

import click

from ..basics.display import row_of
from ..basics.errors import InputError, warn_of_unused
from ..models.lookup import model_info
from ..readers.entry import Entry
from . import amounts, loads, outputs, parallel, shared
from .amounts import Amount, in_system
from .sizing import (
    ANSWER,
    cells_of,
    finish,
    model_for,
    model_option,
    only_sheet,
    rounded,
    sized,
    stamp,
    target_options,
    with_sheet,
)

if TYPE_CHECKING:
    from ..assessment.loads import Utilisation


_OF_A_DRIFT = (
    "drift",
    "ductility",
    "mode",
    "hinges",
    "direction",
    "target_drift",
    "layers_16",
    "our_layers",
    "best_layers",
    "summary",
)
_OF_LOADS = (
    *("ratio", "bare_ratio", "axial_ratio", "bare_axial_ratio", "axial_strength", "moment_strength"),
    *("axial_load", "moment_y", "moment_z"),
)
_LAYERS_HEADER = (
    *("id", "model", "layers", "fractile", "strength", "strain", "units", "notes"),
    *("osconfine_version", "format_version"),
)


@click.command()
@click.argument("file")
@model_option
@click.option("--strength", type=amounts.STRESS, help='The confined strength to reach, such as "60 MPa".')
@click.option("--strain", type=amounts.RATIO, help="The strain to reach, such as 0.02 or 2%.")
@target_options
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
    practice: bool,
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
    from ..assessment.sizing import NOT_ENOUGH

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
        arguments |= {"direction": direction, "allow_shear": allow_shear, "practice": practice}
    else:
        unused = {"--length": length is not None, "--hinges": hinges is not None, "--direction": direction != "depth"}
        warn_of_unused(
            unused | {"--allow-shear": allow_shear, "--practice": practice}, "only --drift or --ductility needs that"
        )
    common_sheet = only_sheet(entries)

    def row(entry: Entry) -> dict[str, object]:
        column = with_sheet(entry, common_sheet)
        chosen = for_every_row or model_info(model_for(column, entry.extras.get("model")))
        own = {"strength": in_system(strength, column.units), "strain": in_system(strain, column.units)}
        own |= {name: entry.extras.get(name, 0.0) for name in forces}
        if is_lateral:
            if ductility is None and "target_drift" not in entry.extras:
                raise InputError("its target is empty. Fill it in, or give --set target_drift=VALUE.", "target_drift")
            own |= {"drift": entry.extras.get("target_drift"), **loads.loading_of(entry)}
        found, reason = sized(column, chosen, own | arguments)
        cells = cells_of(entry, found.assessment) if found.assessment else stamp(entry) | {"verdict": NOT_ENOUGH}
        cells |= {name: getattr(found, name) for name in ("strength", "strain", "drift", "ductility")}
        cells |= {"model": chosen.name, "layers": None if reason else found.layers, "fractile": fractile}
        return cells | _cells_of_loads(found.utilisation) | {"notes": " ".join(found.notes), "reason": reason}

    rows = parallel.each_row(file, entries, row)
    has_ratios = any("ratio" in cells for cells in rows)
    header: tuple[str, ...] = (
        *_LAYERS_HEADER,
        *(_OF_A_DRIFT if is_lateral else ()),
        *(_OF_LOADS if has_ratios else ()),
        "reason",
    )
    header = tuple(dict.fromkeys((*ANSWER, *header) if is_lateral else (*header, "storey")))
    outputs.emit_table(header, ([cells.get(key) for key in header] for cells in rows), output)
    if is_for_loads:
        click.echo(f"No other target is given, so the layers are those that carry the loads. {SCOPE}", err=True)
    finish(entries, rows, output)


def _cells_of_loads(found: Utilisation | None) -> dict[str, object]:
    if found is None:
        return {}
    bare = found.bare or found
    values = {**row_of(found), "bare_ratio": bare.ratio, "bare_axial_ratio": bare.axial_ratio}
    return {name: rounded(value) if isinstance(value, float) else value for name, value in values.items()}
