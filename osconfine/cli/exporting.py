"""`export` and `measured`: commands that write materials."""

from collections.abc import Callable
from typing import Any

import click

from ..basics.errors import InputError
from ..basics.units import system_name
from ..basics.values import choice
from ..drawing.axes import new_figure
from ..materials import concrete01_hysteretic, two_concrete01
from ..materials import export as files
from ..materials.build import build, fit_warnings, material
from ..materials.commands import check_tag
from ..materials.kinds import AFTER, KINDS
from ..materials.material import Material, fails_suddenly
from ..readers.entry import Entry
from ..readers.schedule import by_id, unique_ids
from . import amounts, outputs, shared
from .row_models import RowModels
from .shared import F

_FORMATS = (*files.FORMATS, "xlsx")
_material_options: Callable[[F], F] = shared.stack(
    click.option("--material", "kind", default="ElasticMultiLinear", help=f"One of {', '.join(KINDS)}."),
    click.option(
        "--format",
        "form",
        type=click.Choice(_FORMATS),
        help="By default it follows the output's extension, or it is py.",
    ),
    click.option("--tag", default=1, help="The material's tag, or the first tag of a library."),
    click.option(
        "--after",
        type=click.Choice(list(AFTER)),
        default="fail",
        help="What the stress does beyond the ultimate strain.",
    ),
    shared.settings_option,
    shared.output_option,
)


def _emit(materials: Material | dict[str, Material], form: str, tag: int, output: str | None) -> None:
    if form == "xlsx":
        header, rows, notes = files.library_table(materials if isinstance(materials, dict) else {"1": materials}, tag)
        outputs.emit_table(header, rows, output, notes)
    elif isinstance(materials, dict):
        outputs.emit(files.library_text(materials, form, tag), output)
    else:
        outputs.emit(files.material_text(materials, form, tag), output)
    if form not in outputs.TABLES:
        _tell_of_limits(list(materials.values()) if isinstance(materials, dict) else [materials])


def _tell_of_limits(materials: list[Material]) -> None:
    """Say in one line if the export is only for monotonic use or can fail in silence, and what to use in its place."""
    kind = materials[0].kind
    limits = []
    if KINDS[kind].is_elastic:
        limits.append("is for monotonic analysis only")
    if any(map(fails_suddenly, materials)):
        limits.append("can fail in silence in a force-based element")
    if limits:
        safe = concrete01_hysteretic if any(each.curve.failure == "wrap" for each in materials) else two_concrete01
        advice = f"For a structure under cycles, use --material {safe.KIND.name} --after soften."
        click.echo(f"note: this {kind} {', and '.join(limits)}. {advice}", err=True)


def _material_settings(kind: str, settings: dict[str, Any], others: tuple[str, ...] = ()) -> dict[str, Any]:
    own = ("tensile_strength", "residual_share", *KINDS[choice("material", kind, KINDS)].options)
    return {name: value for name, value in settings.items() if choice("--option", name, (*others, *own)) in own}


@click.command(short_help="Write each column's material.")
@click.argument("file")
@shared.model_option
@_material_options
@click.option("--region", type=click.Choice(["core", "cover"]), default="core", help="Which concrete to write.")
@click.option("--tag-map", metavar="FILE", help="Also write a table's ids and tags here, as CSV.")
@shared.reading_options
def export(
    file: str,
    model: str | None,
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
    outputs.check_outputs([output, tag_map], [file, model])
    form = outputs.settle_format(form, output, _FORMATS)
    outputs.settle_format(None, tag_map, outputs.TABLES)
    notices = shared.RowWarnings()
    models = RowModels(model, settings, lambda law: _material_settings(kind, law.others, law.known))

    def fit(entry: Entry) -> Material:
        law = models.of(entry)
        curve, found = law.curve(entry.column, region)
        fitted = build(curve, kind, after, **law.others)
        notices.add(entry.id, [*found, *fit_warnings(curve, kind, fitted.errors.stress)])
        return fitted

    single = shared.is_column_file(file)
    if single and tag_map:
        raise InputError("--tag-map is for a table of columns.")
    materials = by_id(shared.rows_of(file, unique_ids(fit), reading, model))
    notices.report()
    _emit(next(iter(materials.values())) if single else materials, form, tag, output)
    if not single and (tag_map or output):
        outputs.emit_table(("id", "tag"), files.tag_map(materials, tag).items(), tag_map, is_for_people=False)


@click.command(short_help="Write the material of a laboratory record.")
@click.argument("record")
@_material_options
@click.option("--strain-unit", help="ratio, percent, permille or microstrain. By default it is detected.")
@click.option("--ultimate-strain", type=amounts.RATIO, help="End the curve here: a plain ratio, or with %.")
@click.option("--diameter", type=amounts.LENGTH, help="The specimen's diameter, to turn a load into a stress.")
@click.option("--area", type=amounts.AREA, help="The specimen's area, in place of --diameter.")
@click.option("--gauge-length", type=amounts.LENGTH, help="The length that turns a displacement into a strain.")
@click.option("--gauge", help="The header of the strain or displacement to take, where there are several.")
@click.option("--wrapped/--tied", default=True, help="Which cyclic rule the material takes.")
@click.option("--plot", metavar="FILE", help="Draw what was kept, as png, svg or pdf.")
@shared.file_options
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
    """Write the material of a laboratory record of strain and stress, or of displacement and load."""
    from ..readers.record import read_record

    outputs.check_outputs([output], [record], plot)
    form = outputs.settle_format(form, output, _FORMATS)
    reading["units"] = system_name(reading["units"] or "N-mm")
    for name in ("ultimate_strain", "diameter", "area", "gauge_length"):
        reading[name] = amounts.in_system(reading[name], reading["units"])
    curve = read_record(record, **reading)
    fitted = material(curve, kind, after=after, **_material_settings(kind, shared.parse_settings(settings)))
    check_tag(tag)
    if plot:
        figure = new_figure(7.5, 4.8)
        curve.plot(figure.subplots())
        outputs.save_figure(figure, plot)
    click.echo(" ".join(curve.notes), err=True)
    _emit(fitted, form, tag, output)
