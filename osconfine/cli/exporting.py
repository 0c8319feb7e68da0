"""`export` and `measured`: commands that write materials."""

from collections.abc import Callable
from pathlib import Path
from typing import Any

import click

from ..basics.errors import InputError
from ..basics.text import csv_text
from ..basics.values import choice
from ..drawing.axes import new_figure
from ..materials import export as files
from ..materials.build import build, fit_warnings, material
from ..materials.kinds import AFTER, KINDS
from ..materials.material import Material
from ..models.evaluate import evaluate
from ..models.lookup import model_info
from ..readers.schedule import Entry, map_rows, unique_ids
from . import shared
from .shared import F

_material_options: Callable[[F], F] = shared.stack(
    click.option("--material", "kind", default="ElasticMultiLinear", help=f"One of {', '.join(KINDS)}."),
    click.option(
        "--format", "form", type=click.Choice(files.FORMATS), help="By default the output's extension, else py."
    ),
    click.option("--tag", default=1, help="The material's tag, or a library's first."),
    click.option(
        "--after", type=click.Choice(list(AFTER)), default="fail", help="What it does past the ultimate strain."
    ),
    shared.settings_option,
    shared.output_option,
)


def _format(form: str | None, output: str | None) -> str:
    extension = Path(output or "").suffix[1:].lower()
    return form or (extension if extension in files.FORMATS else "py")


def _material_settings(kind: str, settings: dict[str, Any], others: tuple[str, ...] = ()) -> dict[str, Any]:
    own = ("tensile_strength", *KINDS[choice("material", kind, KINDS)].DEFAULTS)
    return {name: value for name, value in settings.items() if choice("--option", name, (*others, *own)) in own}


@click.command()
@click.argument("file")
@shared.model_option
@_material_options
@click.option("--region", type=click.Choice(["core", "cover"]), default="core")
@click.option("--tag-map", metavar="FILE", help="Also write a table's ids and tags here, as CSV.")
@shared.reading_options
def export(
    file: str,
    model: str,
    kind: str,
    form: str | None,
    tag: int,
    after: str,
    settings: tuple[str, ...],
    output: str | None,
    region: str,
    tag_map: str | None,
    **reading: Any,
) -> None:
    """Write the material of a column (TOML), or the library of a table (CSV, xlsx)."""
    shared.check_outputs([output, tag_map], [file, model])
    chosen, options = model_info(model), shared.parse_settings(settings)
    of_material = _material_settings(kind, options, tuple(chosen.options))
    of_model = {name: value for name, value in options.items() if name not in of_material}
    if shared.is_column_file(file):
        if tag_map:
            raise InputError("--tag-map is for a table of columns.")
        curve = evaluate(shared.column_from(file, reading), chosen, of_model).warn().curve(region)
        shared.emit(
            files.material_text(material(curve, kind, after=after, **of_material), _format(form, output), tag), output
        )
        return

    notices = shared.RowWarnings()

    def fit(entry: Entry) -> Material:
        run = evaluate(entry.column, chosen, of_model)
        fitted = build(run.curve(region), kind, after, **of_material)
        notices.add(entry.id, [*run.warnings(), *fit_warnings(fitted.curve, kind, fitted.errors.stress)])
        return fitted

    materials = dict(map_rows(file, unique_ids(fit), **reading))
    text = files.library_text(materials, _format(form, output), tag)
    notices.report()
    shared.emit(text, output)
    if tag_map or output:
        shared.emit(csv_text(("id", "tag"), files.tag_map(materials, tag).items()), tag_map)


@click.command()
@click.argument("record")
@_material_options
@click.option("--strain-unit", help="ratio, percent, permille or microstrain; by default the header's, or found.")
@click.option("--ultimate-strain", type=float, help="End the curve here, as a plain ratio.")
@click.option("--wrapped/--tied", default=True, help="Which cyclic rule the material takes.")
@click.option("--plot", metavar="FILE", help="Draw what was kept, as png, svg or pdf.")
@shared.reading_options
def measured(
    record: str,
    kind: str,
    form: str | None,
    tag: int,
    after: str,
    settings: tuple[str, ...],
    output: str | None,
    plot: str | None,
    **reading: Any,
) -> None:
    """Write the material of a laboratory record with strain and stress columns."""
    from ..readers.record import read_record

    shared.check_outputs([output, plot], [record])
    curve = read_record(record, **reading)
    fitted = material(curve, kind, after=after, **_material_settings(kind, shared.parse_settings(settings)))
    text = files.material_text(fitted, _format(form, output), tag)
    if plot:
        figure = new_figure(7.5, 4.8)
        curve.plot(figure.subplots())
        shared.save_figure(figure, plot)
    click.echo(" ".join(curve.notes), err=True)
    shared.emit(text, output)
