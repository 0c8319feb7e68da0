"""Options and output that several commands share."""

from __future__ import annotations

import io
import warnings
from collections.abc import Callable, Iterable
from pathlib import Path
from typing import TYPE_CHECKING, Any, TypeVar

import click

from ..basics import disk
from ..basics.errors import InputError
from ..basics.values import choice
from ..columns.column import Column
from ..readers.column_file import read_column

if TYPE_CHECKING:
    from matplotlib.figure import Figure

F = TypeVar("F", bound=Callable[..., Any])


def stack(*options: Callable[[F], F]) -> Callable[[F], F]:
    def decorate(command: F) -> F:
        for option in reversed(options):
            command = option(command)
        return command

    return decorate


model_option: Callable[[F], F] = click.option(
    "--model", "-m", required=True, help="A model's name, or a calibration's JSON file."
)
output_option: Callable[[F], F] = click.option(
    "--output", "-o", metavar="FILE", help="Write here, not to standard output."
)
settings_option: Callable[[F], F] = click.option(
    "--option", "settings", multiple=True, metavar="NAME=VALUE", help="An option of the model or material; repeatable."
)
reading_options: Callable[[F], F] = stack(
    click.option("--units", default="N-mm", help="The unit system, where the file names none."),
    click.option("--encoding", help="The file's text encoding, if it is not found."),
    click.option(
        "--decimal", type=click.Choice([".", ","]), help="The file's decimal mark, to settle a number like 1,200."
    ),
    click.option("--sheet", help="The sheet of an xlsx file."),
)


def parse_settings(settings: Iterable[str]) -> dict[str, Any]:
    parsed: dict[str, Any] = {}
    for setting in settings:
        name, _, text = (part.strip() for part in setting.partition("="))
        try:
            parsed[name] = text.lower() == "true" if text.lower() in ("true", "false") else float(text)
        except ValueError:
            raise InputError(f"--option {setting!r} must be NAME=VALUE, with a number, true or false.") from None
    return parsed


def is_column_file(path: str) -> bool:
    return Path(path).suffix.lower() == ".toml"


def column_from(path: str, reading: dict[str, Any]) -> Column:
    return read_column(path, units=reading["units"], encoding=reading["encoding"], decimal=reading["decimal"])


def check_outputs(outputs: list[str | None], inputs: list[str | None]) -> None:
    """Before any work, so that a second output cannot fail after the first is written."""
    for index, output in enumerate(outputs):
        disk.require_distinct(output, [*inputs, *outputs[:index]])
        if output is not None and (Path(output).is_dir() or not Path(output).parent.is_dir()):
            raise InputError(f"cannot write {output}: it is a folder, or its folder does not exist.")


def emit(text: str, output: str | None) -> None:
    if output is None:
        click.echo(text, nl=False)
    else:
        disk.write_whole(output, text)


def save_figure(figure: Figure, path: str) -> None:
    picture = io.BytesIO()
    figure.savefig(
        picture, format=choice("picture format", Path(path).suffix[1:].lower(), ("png", "svg", "pdf")), dpi=130
    )
    disk.write_whole(path, picture.getvalue())


class RowWarnings:
    """Sums up a table's warnings: the first few rows in full, then a count."""

    _SHOWN = 10

    def __init__(self) -> None:
        self.first: list[Warning] = []
        self.rows = 0

    def add(self, name: str, found: list[Warning]) -> None:
        self.rows += bool(found)
        if self.rows <= self._SHOWN:
            self.first += (type(warning)(f"{name!r}: {warning}") for warning in found)

    def report(self) -> None:
        for warning in self.first:
            warnings.warn(warning, stacklevel=1)
        if self.rows > self._SHOWN:
            click.echo(
                f"warning: {self.rows - self._SHOWN} more rows have warnings; the output's notes hold them all.",
                err=True,
            )
