"""`models`, `compare` and `verify`: commands that show the evidence."""

import sys
import textwrap
from pathlib import Path
from typing import Any

import click

from ..basics import disk
from ..basics.errors import InputError
from ..basics.text import grid, percent
from ..basics.units import SYSTEMS, reading_unit
from ..columns.column import Column
from ..curves.curve import Curve, draw_curve, label_axes
from ..drawing.axes import new_figure, require_matplotlib
from ..models.lookup import model_info
from ..models.model import Model
from ..models.references import bibtex
from ..models.registry import MODELS
from . import outputs, parallel, shared

_BEST = 3  # the models that `compare` explains and brings out


def _bullet(text: str) -> str:
    return textwrap.fill(text, 110, initial_indent="  - ", subsequent_indent="    ")


@click.command()
@click.argument("name", required=False)
@click.option("--bibtex", "as_bibtex", is_flag=True, help="Print the references of every model, or of NAME, as BibTeX.")
def models(name: str | None, as_bibtex: bool) -> None:
    """List the models and their scores, or describe one."""
    from ..evidence.scoreboard import scoreboard
    from ..evidence.specimens import CASES
    from ..reports.verification_text import score_listing

    if as_bibtex:
        click.echo(bibtex([model_info(name).name] if name else MODELS), nl=False)
        return
    if name:
        model = model_info(name)
        click.echo(_describe(model))
        scores = scoreboard(model)
        if scores:
            click.echo(f"\n{score_listing('Predicted over measured, on the shipped tests:', scores, 'case')}")
        return
    rows = [(m.name, m.status, ", ".join(m.sections), m.acts_on, m.summary) for m in MODELS.values()]
    click.echo(grid(("model", "status", "sections", "acts on", "for"), rows))
    scores = scoreboard()
    for case in CASES:
        click.echo(f"\n{score_listing(f'Predicted over measured: {case}', (s for s in scores if s.case == case))}")
    click.echo("\n".join(["", *scores.notes]))


def _describe(model: Model) -> str:
    from ..reports.model_text import facts

    lines = [f"{model.name}: {model.summary}"]
    for title, items in facts(model).items():
        lines += [f"{title}:", *map(_bullet, items)]
    return "\n".join(lines)


@click.command(short_help="Show every model that applies to a column.")
@click.argument("column")
@click.option("--plot", metavar="FILE", help="Draw their curves, as png, svg or pdf.")
@shared.reading_options
def compare(column: str, plot: str | None, **reading: Any) -> None:
    """Show every model that applies to a column (TOML), or to each in a table. The best supported comes first."""
    outputs.check_outputs([], [column], plot)
    entries = shared.entries_of(column, reading, None, unique=False)
    if plot and len(entries) > 1:
        raise InputError(f"--plot draws the models of one column, and {column} has {len(entries)}.")
    if len(entries) == 1:
        click.echo(_comparison(entries[0].column, plot))
        return
    texts = parallel.each_row(column, entries, lambda entry: f"{entry.id}:\n{_comparison(entry.column, None)}")
    click.echo("\n\n".join(texts))


def _comparison(described: Column, plot: str | None) -> str:
    from ..evidence.advice import by_reason, flaws_of, no_model, survey

    advice, refused = survey(described)
    if not advice:
        raise InputError(no_model(described, refused))
    if plot:
        _draw([each.curve for each in advice if each.curve], plot)
    rows = []
    for each in advice:
        strains = each.prediction.strain, each.curve and each.curve.ultimate_strain
        errors = [
            percent(s.mean_error if s else None)
            for s in (each.score and each.score.strength, each.score and each.score.strain)
        ]
        rows.append(
            (
                each.model,
                f"{each.prediction.strength:.5g}",
                *(f"{e:.4f}" if e else "-" for e in strains),
                each.tests,
                *errors,
                "yes" if each.in_range else "no",
                ", ".join(flaws_of(each)),
            )
        )
    strength = f"strength, {SYSTEMS[described.units].stress_name}"
    header = (
        "model",
        strength,
        "strain",
        "curve ends at",
        "tests",
        "strength error",
        "strain error",
        "in range",
        "caveats",
    )
    lines = [grid(header, rows), "\nWhy these come first:"]
    lines += [_bullet(f"{each.model}: {each.reason}") for each in advice[:_BEST]]
    lines.append("\nNot applicable:")
    lines += [_bullet(f"{', '.join(names)}: {reason}.") for reason, names in by_reason(refused).items()]
    return "\n".join(lines)


def _draw(curves: list[Curve], path: str) -> None:
    if not curves:
        raise InputError("no model draws a curve for this column, so there is nothing to plot.")
    figure = new_figure(9, 5)
    ax = figure.subplots()
    for curve in curves[_BEST:]:
        table = curve.table()
        ax.plot(
            table.strain, table.stress / reading_unit(curve.units, "stress").size, color="0.82", linewidth=0.8, zorder=1
        )
    for rank, curve in enumerate(curves[:_BEST], 1):
        draw_curve(curve, ax, f"{rank}. {curve.origin.model}")
    if curves[_BEST:]:
        ax.plot([], [], color="0.82", label=f"the other {len(curves) - _BEST}")
    label_axes(curves[0], ax, legend=False)
    ax.legend(frameon=False, fontsize="small", loc="upper left", bbox_to_anchor=(1, 1))
    ax.set_xlim(0, min(ax.get_xlim()[1], 2 * max(curve.ultimate_strain for curve in curves[:_BEST])))
    outputs.save_figure(figure, path)


@click.command()
@click.argument("names", nargs=-1, metavar="[MODEL]...")
@click.option("--tests", "table", metavar="FILE", help="Run this table's specimens, and not the papers'.")
@click.option("--report", metavar="DIR", help="Also write DIR/index.html, a self-contained page with plots.")
@click.option("--detail", is_flag=True, help="Print every check and specimen.")
@shared.reading_options
def verify(names: tuple[str, ...], table: str | None, report: str | None, detail: bool, **reading: Any) -> None:
    """Run test specimens through OpenSees. The exit status is 1 if a check fails."""
    from ..evidence.verification import verify
    from ..reports.verification_html import report_html

    tests = None
    if table:
        tests = shared.tests_of(table, reading)
    elif any(reading.values()):
        raise click.UsageError("The options for reading a table need --tests.")
    if report:
        require_matplotlib()
        try:
            Path(report).mkdir(parents=True, exist_ok=True)
        except OSError as error:
            raise InputError(f"cannot make the folder {report}: {error.strerror}.") from None
    verification = verify(names or None, tests=tests, progress=sys.stderr.isatty())
    click.echo(verification.text(detail))
    if report:
        disk.write_whole(Path(report, "index.html"), report_html(verification))
        click.echo(f"Report: {Path(report, 'index.html')}", err=True)
    raise click.exceptions.Exit(0 if verification.passed else 1)
