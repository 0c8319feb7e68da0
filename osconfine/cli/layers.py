"""`layers`: how much wrap each column needs."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

import click

from ..basics.display import row_of
from ..basics.errors import InputError, warn_of_unused
from ..readers.entry import Entry
from . import amounts, frame_forces, row_loading, shared
from .amounts import Amount, in_system
from .sized_table import Answer, SizedTable
from .sizing import ANSWER, model_option, rounded, target_options

if TYPE_CHECKING:
    from ..assessment.utilisation import Utilisation


_OF_A_DRIFT = (
    *("drift", "ductility", "mode", "hinges", "direction", "target_drift"),
    *("layers_16", "our_layers", "best_layers", "summary"),
)
_OF_LOADS = (
    *("ratio", "bare_ratio", "axial_ratio", "bare_axial_ratio", "axial_strength", "moment_strength"),
    *("axial_load", "moment_y", "moment_z"),
)
_LAYERS_HEADER = (
    *("id", "model", "layers", "fractile", "strength", "strain", "units", "notes"),
    *("osconfine_version", "format_version"),
)


@click.command(short_help="Find the layers that each column needs.")
@click.argument("file")
@model_option
@click.option("--strength", type=amounts.STRESS, help='The confined strength to reach, such as "60 MPa".')
@click.option("--strain", type=amounts.RATIO, help="The strain to reach, such as 0.02 or 2%.")
@target_options
@row_loading.moment_options
@frame_forces.forces_options
@frame_forces.factor_option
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
    report: str | None,
    moment_y: Amount | None,
    moment_z: Amount | None,
    forces: str | None,
    case: str | None,
    factors: tuple[str, ...],
    settings: tuple[str, ...],
    output: str | None,
    **reading: Any,
) -> None:
    """Find the fewest layers that reach a strength, strain, drift or ductility, or that carry each column's loads."""
    from ..assessment.utilisation import scope_of

    arguments: dict[str, Any] = {"ductility": ductility, "fractile": fractile}
    given = {"axial_load": axial_load, "moment_y": moment_y, "moment_z": moment_z}
    fields = {"length": length, "hinges": hinges, "target_drift": drift, **given}
    if (strength or strain) and drift is None and ductility is None:  # the table's loads are then read only on request
        fields = dict(given) if any(given.values()) else {}
    table = SizedTable(file, model, settings, fields, reading, output, report, bool(forces))
    entries = table.entries
    own_factors = {units: frame_forces.factors_of(factors, units) for units in {x.column.units for x in entries}}
    table.take_forces(forces, case)
    is_lateral = ductility is not None or table.has("target_drift")
    is_for_loads = not (is_lateral or strength or strain)
    if is_for_loads and not table.has("cases", *given):
        raise InputError(
            "give a target with --strength, --strain, --drift or --ductility, or loads to carry: --forces, "
            "--axial-load and the moments, or a table's columns named axial_load, moment_y and moment_z."
        )
    needed = set(fields) if is_lateral else fields.keys() - {"length"}
    if forces:  # a row's own axial load still serves its drift
        frame_forces.warn_of_own_loads(entries, row_loading.MOMENTS if is_lateral else tuple(given))
        needed.discard("axial_load")
    row_loading.check_loading(entries, needed)
    if is_lateral:
        row_loading.tell_of_ends(entries)
        arguments |= {"direction": direction, "allow_shear": allow_shear, "practice": practice}
    else:
        unused = {"--length": length is not None, "--hinges": hinges is not None, "--direction": direction != "depth"}
        warn_of_unused(
            unused | {"--allow-shear": allow_shear, "--practice": practice}, "only --drift or --ductility needs that"
        )

    def row(entry: Entry) -> Answer:
        units = entry.column.units
        own = arguments | {"strength": in_system(strength, units), "strain": in_system(strain, units)}
        own |= {"cases": entry.extras.get("cases"), "factors": own_factors[units]}
        if is_lateral:
            found, (cells, sheet) = table.for_the_drift(entry, own)
        else:
            found, cells = table.sized(entry, own | {name: entry.extras.get(name, 0.0) for name in given})
            sheet = table.sheet_of(entry, found, cells)
        if found:
            cells |= {name: rounded(getattr(found, name)) for name in ("strength", "strain", "drift", "ductility")}
            cells |= {"fractile": fractile, **_cells_of_loads(found.utilisation)}
        return Answer(cells, sheet)

    answers = table.run(row)
    header = [*ANSWER, *_LAYERS_HEADER, *_OF_A_DRIFT] if is_lateral else [*_LAYERS_HEADER]
    if forces:
        header = [
            *(ANSWER if is_lateral else ("id", "verdict", "layers")),
            "ratio",
            "member",
            "case",
            "storey",
            *header,
        ]
    has_ratios = any("ratio" in each.cells for each in answers)
    if has_ratios:
        header += _OF_LOADS
    if is_for_loads:
        units = entries[0].column.units
        scope = scope_of(own_factors[units], units)
        click.echo(f"No other target is given, so the layers are those that carry the loads. {scope}", err=True)
    table.write(
        answers, list(dict.fromkeys([*header, "reason", "storey", *(("factors", "summary") if has_ratios else ())]))
    )


def _cells_of_loads(found: Utilisation | None) -> dict[str, object]:
    if found is None:
        return {}
    bare = found.bare or found
    values = {**row_of(found), "bare_ratio": bare.ratio, "bare_axial_ratio": bare.axial_ratio}
    values["factors"] = str(found.factors or "")
    return {name: rounded(value) if isinstance(value, float) else value for name, value in values.items()}
