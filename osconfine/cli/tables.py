"""`predict` and `calibrate`: commands that work through a table."""

from functools import cache
from typing import Any

import click

from .._version import __version__
from ..models.evaluate import evaluate
from ..models.lookup import model_info
from ..models.model import Model, options_in_force, refit_of
from ..readers.rows import Entry
from ..readers.schedule import TESTS, as_specimen
from . import outputs, shared

_FORMAT_VERSION = 1
_HEADER = ("id", "model", "strength", "strain", "units", "notes", "osconfine_version", "format_version")


@click.command()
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
    options = shared.parse_settings(settings)

    @cache
    def chosen(model: str) -> tuple[Model, str]:
        found = model_info(model)
        options_in_force(found, options)
        return found, f"{found.name} (calibrated)" if refit_of(found).changed else found.name

    if model:
        chosen(model)  # a bad name or option is one error, not one a row

    def row(entry: Entry) -> tuple[object, ...]:
        own, name = chosen(shared.model_of(entry))
        run = evaluate(entry.column, own, options)
        units = entry.column.units
        notices.add(entry.id, run.warnings())
        notes = " ".join(run.notes())
        return (entry.id, name, run.strength, run.solution.strain, units, notes, __version__, _FORMAT_VERSION)

    rows = shared.rows_of(table, row, reading, model)
    notices.report()
    outputs.emit_table(_HEADER, rows, output)


@click.command()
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
    **reading: Any,
) -> None:
    """Refit a model to a table's test_strength and test_strain."""
    from ..evidence.calibration import calibrate

    outputs.check_outputs([output], [table, model])
    outputs.settle_format(None, output, ("json",))
    tests = shared.rows_of(table, as_specimen(table), reading, model, TESTS)
    calibration = calibrate(tests, model, names or None, prior=None if free else prior, folds=folds, seed=seed)
    calibration.save(output)
    click.echo(calibration)
