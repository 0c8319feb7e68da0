"""`section`, `moment-curvature`, `interaction` and `pushover`: commands on whole sections and columns."""

from __future__ import annotations

import math
from collections.abc import Callable, Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from typing import TYPE_CHECKING, Any, NamedTuple

import click

from ..basics import documents
from ..basics.display import table_of
from ..basics.errors import InputError, warn
from ..basics.values import in_full, number
from ..curves.curve import Curve, origin_lines
from ..drawing.axes import new_figure
from ..materials import export as files
from ..materials.commands import check_tag
from ..materials.kinds import AFTER, KINDS
from ..materials.material import STAMP
from ..opensees import script
from ..readers.entry import Entry
from . import outputs, parallel, row_loading, shared
from .amounts import Amount
from .row_models import ChosenModel, RowModels
from .shared import F

if TYPE_CHECKING:
    from ..structures.options import SectionOptions

_MOST_PICTURES = 12
_HALF_HEIGHT = (
    "its table fixes both ends, so it is pushed as a cantilever of half its height, with half the storey's "
    "displacement. With unequal bars, its force, drift and failure can differ from the whole column's too. Give "
    "--hinges both to push the whole column."
)


class _Job(NamedTuple):
    """What to work out for one column. `form` is "py" or "tcl" where a script is wanted, and else None."""

    entry: Entry
    curve: Curve
    options: SectionOptions
    form: str | None
    tag: int


class _Result(NamedTuple):
    """One column's table, the lines that describe it, its script, and how to draw it."""

    table: Mapping[str, Sequence[Any]]
    notes: list[str]
    script: str
    plot: Callable[..., Any] | None


def _common(*formats: str) -> Callable[[F], F]:
    return shared.stack(
        click.argument("file"),
        shared.model_option,
        click.option(
            "--format",
            "form",
            type=click.Choice(formats),
            help=f"By default it follows the output's extension, or it is {formats[0]}.",
        ),
        click.option("--tag", default=1, help="The tag in a script, or the first tag for a table."),
        click.option("--material", help=f"The concrete's material, in place of the default: {', '.join(KINDS)}."),
        click.option(
            "--steel",
            help="The bars' material, in place of the default: Steel01, Steel02, or in a section your own tag.",
        ),
        click.option("--plot", metavar="FILE", help="Draw it, as png, svg or pdf."),
        shared.settings_option,
        shared.output_option,
        shared.reading_options,
    )


_TABLES_FIRST = ("csv", "xlsx", "json", "py", "tcl")
_SCRIPTS_FIRST = ("py", "tcl", "csv", "xlsx", "json")
_until_option: Callable[[F], F] = click.option(
    "--until",
    type=click.Choice(["capacity", "limit"]),
    default="capacity",
    help="With limit, the analysis ends where the first material reaches its ultimate strain.",
)
_angle_option: Callable[[F], F] = click.option(
    "--angle", default=0.0, help="That of the neutral axis, in degrees: 0 compresses the top, and 180 the bottom."
)


def _run(
    name: str,
    work: Callable[[_Job], _Result],
    formats: Sequence[str],
    loading: Mapping[str, Amount | str | None],
    chosen: Mapping[str, Any],
    *,
    file: str,
    model: str | None,
    form: str | None,
    tag: int,
    material: str | None,
    steel: str | None,
    plot: str | None,
    settings: tuple[str, ...],
    output: str | None,
    **reading: Any,
) -> None:
    outputs.check_outputs([output], [file, model], plot)
    form = outputs.settle_format(form, output, formats)
    bars = int(steel) if steel and steel.lstrip("-").isdecimal() else steel
    flags = {"material": material, "steel": bars, **chosen}
    models = RowModels(model, settings, lambda law: _section_options(name, law, flags))
    entries = row_loading.loaded_entries(file, reading, model, loading)
    models.require(entries[0])
    row_loading.check_loading(entries, loading)
    files.require_one_system(entry.column.units for entry in entries)  # a table has no column for its units
    if plot and len(entries) > _MOST_PICTURES:
        raise InputError(f"--plot draws at most {_MOST_PICTURES} columns, and this table has {len(entries)}.")
    tags = files.tag_map((entry.id for entry in entries), check_tag(tag))
    script_form = form if form in ("py", "tcl") else None
    numbered = [entry._replace(extras={**entry.extras, "tag": tags[entry.id]}) for entry in entries]

    def analyse(entry: Entry) -> _Result:
        law = models.of(entry)
        options = _section_options(name, law, flags)
        curve = law.warning_curve(entry.column)
        result = work(_Job(entry, curve, options, script_form, entry.extras["tag"]))
        return result._replace(notes=origin_lines(curve) + result.notes, plot=result.plot if plot else None)

    results = dict(zip(tags, parallel.each_row(file, numbered, analyse), strict=True))
    text = None
    if form in ("py", "tcl"):
        blocks = {key: each.script for key, each in results.items()}
        if name in ("moment-curvature", "pushover"):
            from ..analysis import scripts

            text = files.script_text(blocks, tags, form, scripts.start(form), scripts.end(form))
        else:
            text = files.script_text(blocks, tags, form)
    elif form == "json":
        bodies = {key: {"notes": each.notes, **each.table} for key, each in results.items()}
        text = documents.dump(name, {"units": entries[0].column.units, "columns": bodies})
    if plot:
        _draw(results, plot, apart=name == "section")
    if text is not None:
        return outputs.emit(text, output)
    header = ("id", *next(iter(results.values())).table)
    rows = ((key, *row) for key, each in results.items() for row in zip(*each.table.values(), strict=True))
    outputs.emit_table(
        header, rows, output, [STAMP, *(f"{key}: {note}" for key, each in results.items() for note in each.notes)]
    )


def _section_options(command: str, law: ChosenModel, flags: Mapping[str, Any]) -> SectionOptions:
    """Return the section's options: the `--option`s that are not the model's, and the command's own `flags`."""
    from ..structures.options import SectionOptions, unknown_option

    for name in law.others:
        if name not in SectionOptions.names():
            raise unknown_option(f"osconfine {command}", name, (*law.known, *SectionOptions.names()))
    return SectionOptions.of({**law.others, **{name: value for name, value in flags.items() if value is not None}})


def _components(angle: float) -> tuple[str, ...]:
    """Return the further columns of a table at a skew angle."""
    return ("moment_y", "moment_z") if angle % 90 else ()


def _draw(results: dict[str, _Result], path: str, apart: bool) -> None:
    across = min(len(results), 2) if apart else 1
    down = math.ceil(len(results) / across) if apart else 1
    figure = new_figure(6.4 * across, 4.2 * down)
    shared_ax = None if apart else figure.subplots()
    for index, (name, result) in enumerate(results.items(), 1):
        label = name.replace("$", r"\$").lstrip("_")  # matplotlib would read these as a formula, or as hidden
        assert result.plot is not None
        if apart:
            result.plot(figure.add_subplot(down, across, index)).set_title(label)
        else:
            result.plot(shared_ax, label=label)
    outputs.save_figure(figure, path)


@click.command(short_help="Write each column's fibre section.")
@_common(*_SCRIPTS_FIRST)
@click.option(
    "--ndm", type=click.IntRange(2, 3), help="2 gives strips for a 2D model. By default a grid, which serves both."
)
@click.option(
    "--after",
    type=click.Choice(list(AFTER)),
    help="What the stress does beyond the ultimate strain. By default it softens.",
)
def section(ndm: int | None, after: str | None, **common: Any) -> None:
    """Write the fibre section of a column (TOML), or of each in a table."""
    from ..models.regions import region_curves
    from ..structures.section import section_of

    def work(job: _Job) -> _Result:
        column = job.entry.column
        built = section_of(column, *region_curves(column, job.curve), job.options)
        text = ""
        if job.form:
            text = built.to_python(job.tag) if job.form == "py" else built.to_tcl(job.tag)
        return _Result(table_of(built), [], text, built.plot)

    _run("section", work, _SCRIPTS_FIRST, {}, {"ndm": ndm, "after": after}, **common)


@click.command("moment-curvature")
@_common(*_TABLES_FIRST)
@row_loading.load_option
@_angle_option
@_until_option
@click.option("--after", type=click.Choice(["drop"]), help="After the wrap's rupture, take the core from mander1988.")
def moment_curvature(axial_load: Amount | None, angle: float, until: str, after: str | None, **common: Any) -> None:
    """Bend each section to the end of its capacity. With py or tcl, write a script for this."""
    from ..analysis import bending, scripts
    from ..analysis.stages import stages

    def work(job: _Job) -> _Result:
        load = number("axial_load", job.entry.extras.get("axial_load", 0.0))
        options = replace(job.options, material=job.options.material or "ElasticMultiLinear")
        sections = stages(job.entry.column, job.curve, options, angle, until)
        run = bending.bend_under_one_load(sections, load)
        notes = [f"axial load {in_full(load)}, angle {angle:g}, limit: {run.limit}", *run.notes[len(job.curve.notes) :]]
        with suppress(InputError):
            values = " ".join(f"{name}={value:.5g}" for name, value in run.bilinear()._asdict().items())
            notes.append(f"equal-area bilinear: {values}")
        names = ("curvature", "moment", "axial_strain", *_components(angle))
        table = {name: getattr(run, name).tolist() for name in names}
        text = scripts.bending(job.form, sections, job.tag, load, run) if job.form else ""
        return _Result(table, notes, text, run.plot)

    _run("moment-curvature", work, _TABLES_FIRST, {"axial_load": axial_load}, {"after": after}, **common)


@click.command()
@_common(*_TABLES_FIRST)
@_angle_option
@_until_option
def interaction(angle: float, until: str, **common: Any) -> None:
    """Write each section's interaction diagram. With py or tcl, it is written as two lists."""
    from ..analysis.interaction import STRIPS, diagram
    from ..analysis.stages import stages

    def work(job: _Job) -> _Result:
        material = job.options.material or "ElasticMultiLinear"
        options = replace(job.options, material=material, divisions=job.options.divisions or STRIPS)
        run = diagram(stages(job.entry.column, job.curve, options, angle, until))
        table = {name: getattr(run, name).tolist() for name in ("axial_load", "moment", *_components(angle))}
        text = script.comment(origin_lines(job.curve))
        for name, values in table.items():
            words = [f"{value:.7g}" for value in values]
            if job.form == "py":
                text += f"{name}_{job.tag} = [{', '.join(words)}]\n"
            else:
                text += f"set {name}_{job.tag} {{{' '.join(words)}}}\n"
        return _Result(table, [f"angle {angle:g}", *run.notes[len(job.curve.notes) :]], text, run.plot)

    _run("interaction", work, _TABLES_FIRST, {}, {}, **common)


@click.command()
@_common(*_TABLES_FIRST)
@row_loading.length_option
@row_loading.load_option
@row_loading.held_options
@click.option("--p-delta", is_flag=True, help="Subtract the P-delta effect from the lateral force.")
@click.option(
    "--element",
    type=click.Choice(["fibre", "lumped"]),
    default="fibre",
    help="A lumped member loses its strength. With --until limit, it runs on to its axial failure.",
)
@_until_option
def pushover(
    length: Amount | None,
    axial_load: Amount | None,
    hinges: str | None,
    direction: str,
    p_delta: bool,
    element: str,
    until: str,
    **common: Any,
) -> None:
    """Push each column to its drift capacity. With py or tcl, write a script for this."""
    from ..analysis import lateral, scripts
    from ..structures.integration import shear_span
    from ..structures.options import MemberOptions

    def work(job: _Job) -> _Result:
        loading = row_loading.loading_of(job.entry)
        height, load, held = loading["length"], loading["axial_load"], loading["hinges"]
        side = lateral.side_to_push(job.entry.column, job.curve, height, load, held, direction)
        # Earlier releases pushed half of such a row, and programs may rely on that displacement.
        if held == "both" and hinges is None:
            warn(_HALF_HEIGHT)
            height = shear_span(height, held)
            held = "start"
        options = MemberOptions(section=job.options)
        member = lateral.member_to_push(element, job.entry.column, job.curve, height, load, held, side, options)
        run, analysed = lateral.sway(member, None, p_delta, until)
        limits = [
            "; ".join(event.limit for event in run.events if event.time == step) for step in range(len(run.force))
        ]
        table = {"displacement": run.displacement.tolist(), "force": run.force.tolist(), "limit": limits}
        table["drift"] = run.drift.tolist()
        ends = "a column with two fixed ends" if held == "both" else "a cantilever"
        setup = f"{ends} of length {in_full(height)}, bent in its {side}, axial load {in_full(load)}"
        notes = [f"{setup}, {'with' if p_delta else 'no'} P-delta"]
        notes += [note for note in run.notes if note not in job.curve.notes]
        text = scripts.pushover(job.form, analysed, job.tag, p_delta, run.displacement[-1]) if job.form else ""
        return _Result(table, notes, text, run.plot)

    loading = {"length": length, "axial_load": axial_load, "hinges": hinges}
    _run("pushover", work, _TABLES_FIRST, loading, {}, **common)
