"""`predict`, `score` and `calibrate`: commands that work through a table."""

from collections.abc import Callable
from typing import Any

import click

from .._version import __version__
from ..basics.documents import FORMAT_VERSION
from ..drawing.axes import new_figure
from ..models.evaluate import evaluate
from ..models.lookup import label_of
from ..models.model import options_in_force
from ..readers.entry import Entry
from . import outputs, shared
from .row_models import RowModels

_HEADER = ("id", "model", "strength", "strain", "units", "notes", "osconfine_version", "format_version")
_SCORE_HEADER = ("id", "model", "case", "strength", "test_strength", "strain", "test_strain", "units", *_HEADER[-2:])
_QUANTITIES = ("strength", "strain")


@click.command(short_help="Write each column's confined strength and strain.")
@click.argument("table")
@shared.model_option
@shared.settings_option
@shared.output_option
@shared.reading_options
def predict(table: str, model: str | None, settings: tuple[str, ...], output: str | None, **reading: Any) -> None:
    """Write each column's confined strength and strain, as CSV or xlsx."""
    outputs.check_outputs([output], [table, model])
    outputs.settle_format(None, output, outputs.TABLES)
    notices = shared.RowWarnings()
    models = RowModels(model, settings, lambda law: options_in_force(law.equations(), law.others))

    def row(entry: Entry) -> tuple[object, ...]:
        law = models.of(entry)
        run = evaluate(entry.column, law.equations(), law.own)
        name = label_of(run.model)
        units = entry.column.units
        notices.add(entry.id, run.warnings())
        notes = " ".join(run.notes())
        return (entry.id, name, run.strength, run.solution.strain, units, notes, __version__, FORMAT_VERSION)

    rows = shared.rows_of(table, row, reading, model)
    notices.report()
    outputs.emit_table(_HEADER, rows, output)


_plot_option: Callable[[shared.F], shared.F] = click.option(
    "--plot", metavar="FILE", help="Draw predicted against measured values, as png, svg or pdf."
)


def _draw(plot: Callable[..., Any], quantities: list[str], path: str) -> None:
    figure = new_figure(5.2 * len(quantities), 4.8)
    for index, quantity in enumerate(quantities, 1):
        plot(figure.add_subplot(1, len(quantities), index), quantity=quantity)
    outputs.save_figure(figure, path)


@click.command()
@click.argument("table")
@click.option(
    "--model",
    "-m",
    "models",
    multiple=True,
    help="A model's name, or a calibration's file. You may repeat it. By default, all.",
)
@_plot_option
@click.option("--output", "-o", metavar="FILE", help="Also write each test's predicted and measured values here.")
@shared.reading_options
def score(table: str, models: tuple[str, ...], plot: str | None, output: str | None, **reading: Any) -> None:
    """Score models on a table's test_strength and test_strain."""
    from ..evidence.scoreboard import scoreboard
    from ..reports.verification_text import score_listing

    outputs.check_outputs([output], [table, *models], plot)
    outputs.settle_format(None, output, outputs.TABLES)
    board = scoreboard(models or None, shared.tests_of(table, reading))
    if plot:
        _draw(board.plot, [name for name in _QUANTITIES if any(getattr(each, name) for each in board)], plot)
    if output:
        rows = []
        for (name, case), found in board.comparisons.items():
            for test, strength, strain in found:
                values = (strength, test.strength, strain, test.strain, test.column.units)
                rows.append((test.id, name, case, *values, __version__, FORMAT_VERSION))
        outputs.emit_table(_SCORE_HEADER, rows, output)
    cases = dict.fromkeys(each.case for each in board)
    listings = [score_listing(f"Predicted over measured: {x}", (s for s in board if s.case == x)) for x in cases]
    click.echo("\n\n".join(map(str, [*listings, *board.notes])))


@click.command(short_help="Refit a model to a table of tests.")
@click.argument("table")
@click.option("--model", "-m", required=True, help="A model's name, or a calibration's JSON file.")
@click.option("--output", "-o", metavar="FILE.json", required=True, help="Where to save the calibration.")
@click.option("--coefficient", "-c", "names", multiple=True, help="A coefficient to refit. You may repeat it.")
@click.option("--prior", default=0.15, help="How far the coefficients may be from the published ones, as a ratio.")
@click.option("--free", is_flag=True, help="Do not pull the coefficients toward the published values.")
@click.option(
    "--folds", default=5, help="The number of folds for cross-validation, if the table has fewer than two studies."
)
@click.option("--seed", default=0, help="The random seed of the folds.")
@_plot_option
@shared.reading_options
def calibrate(
    table: str,
    model: str,
    output: str,
    names: tuple[str, ...],
    prior: float,
    free: bool,
    folds: int,
    seed: int,
    plot: str | None,
    **reading: Any,
) -> None:
    """Refit a model to a table's test_strength and test_strain."""
    from ..evidence.calibration import calibrate

    outputs.check_outputs([output], [table, model], plot)
    outputs.settle_format(None, output, ("json",))
    tests = shared.tests_of(table, reading)
    calibration = calibrate(tests, model, names or None, prior=None if free else prior, folds=folds, seed=seed)
    if plot:
        _draw(calibration.plot, [name for name in _QUANTITIES if getattr(calibration.after, name) is not None], plot)
    calibration.save(output)
    click.echo(calibration)
