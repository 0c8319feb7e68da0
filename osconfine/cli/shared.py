"""The options and inputs that several commands share."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterable, Sequence
from contextlib import suppress
from pathlib import Path
from typing import Any, TypeVar

import click

from ..basics.errors import IgnoredInputWarning, InputError, silenced, warn
from ..columns.specimen import Specimen
from ..readers.column_file import read_entry
from ..readers.entry import Entry
from ..readers.schedule import TESTS, as_specimen, by_id, map_rows, unique_ids

T = TypeVar("T")
F = TypeVar("F", bound=Callable[..., Any])


def stack(*options: Callable[[F], F]) -> Callable[[F], F]:
    def decorate(command: F) -> F:
        for option in reversed(options):
            command = option(command)
        return command

    return decorate


model_option: Callable[[F], F] = click.option(
    "--model",
    "-m",
    help="A model's name, a calibration's JSON file, or `known` where a curve is drawn. By default, a table's model.",
)
output_option: Callable[[F], F] = click.option(
    "--output", "-o", metavar="FILE", help="Write to this file, and not to standard output."
)
settings_option: Callable[[F], F] = click.option(
    "--option",
    "settings",
    multiple=True,
    metavar="NAME=VALUE",
    help="An option of the model or material. You may repeat it.",
)


def _headers(context: click.Context, option: click.Parameter, settings: Iterable[str]) -> dict[str, str]:
    """Return the settings of --map. The last = divides, since a header may hold one."""
    return _distinct([setting.rpartition("=") for setting in settings], "HEADER=field[unit]")


def _values(context: click.Context, option: click.Parameter, settings: Iterable[str]) -> dict[str, str]:
    return _distinct([setting.partition("=") for setting in settings], "field=value")


def _distinct(settings: list[tuple[str, str, str]], form: str) -> dict[str, str]:
    found: dict[str, str] = {}
    for name, sign, value in settings:
        if not (sign and name.strip()):
            raise click.BadParameter(f"{name + sign + value!r} must be {form}.")
        if found.setdefault(name.strip(), value.strip()) != value.strip():
            raise click.BadParameter(f"{name!r} is given twice.")
    return found


file_options: Callable[[F], F] = stack(
    click.option("--units", help="The unit system, where the file names none.  [default: N-mm]"),
    click.option("--encoding", help="The file's text encoding, if it is not found."),
    click.option(
        "--decimal",
        type=click.Choice([".", ","]),
        help="The file's decimal mark, which says what a number like 1,200 means.",
    ),
    click.option("--sheet", help="The sheet of an xlsx file."),
    click.option(
        "--map",
        "headers",
        multiple=True,
        callback=_headers,
        metavar='"HEADER=field[unit]"',
        help="Say what a header holds, or HEADER=ignore. You may repeat it.",
    ),
)
reading_options: Callable[[F], F] = stack(
    file_options,
    click.option(
        "--set",
        "values",
        multiple=True,
        callback=_values,
        metavar="field=value",
        help='A value for the rows that lack it, such as "bars_strength=420 MPa". You may repeat it.',
    ),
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


def rows_of(
    path: str,
    work: Callable[[Entry], T],
    reading: dict[str, Any],
    model: str | None,
    extras: Sequence[str] = (),
    supplied: Sequence[str] = (),
) -> list[T]:
    """Return the result of `work` on a column file's one column, or on each of a table's.

    `model` outranks the rows' own.
    """
    overruled: list[str] = []

    def with_model(entry: Entry) -> T:
        if model:
            if entry.extras.get("model") and entry.extras["model"] != model and not overruled:
                overruled.append(entry.id)
            entry.extras["model"] = model
        return work(entry)

    if not is_column_file(path):
        extras = (*extras, "model")
        try:
            results = map_rows(path, with_model, **reading, extras=extras, supplied=supplied, tell=_tell)
        except InputError as error:
            raise _with_hint_of_forces(path, error) from None
    elif reading["headers"]:
        raise InputError("--map is for the headers of a table, and a column file has none.")
    else:
        options = (reading[name] for name in ("units", "encoding", "decimal", "values"))
        results = [with_model(read_entry(path, *options))]
    if overruled:
        message = (
            f"--model {model} is used for every row, and not the table's own model, as in {overruled[0]!r}. "
            "To use those, leave it out. --set model=NAME serves the rows that name none."
        )
        warn(message, IgnoredInputWarning)
    return results


def _with_hint_of_forces(path: str, error: InputError) -> InputError:
    """Name `--forces`, if a file that has no columns to read is a table of forces."""
    from ..readers.forces import read_forces

    text = str(error)
    if "--forces" in text or not re.search("no concrete_strength|no header|the sheet", text):
        return error
    with suppress(InputError), silenced():
        read_forces(path)
        return InputError(f"{text}\n  This seems to be a table of forces. Give it as --forces, beside a schedule.")
    return error


def _tell(text: str) -> None:
    click.echo(text, err=True)


def entries_of(
    path: str,
    reading: dict[str, Any],
    model: str | None,
    extras: Sequence[str] = (),
    supplied: Sequence[str] = (),
    unique: bool = True,
) -> list[Entry]:
    if not unique:
        return rows_of(path, lambda entry: entry, reading, model, extras, supplied)
    entries = by_id(rows_of(path, unique_ids(lambda entry: entry), reading, model, extras, supplied))
    return [entry._replace(id=name) for name, entry in entries.items()]


def tests_of(path: str, reading: dict[str, Any]) -> list[Specimen]:
    return rows_of(path, as_specimen(path), reading, None, TESTS)


class RowWarnings:
    """Sums up a table's warnings. Those that differ only in their numbers are given once, with the rows' names."""

    _SHOWN = 10
    _NAMED = 8

    def __init__(self) -> None:
        self.alike: dict[str, tuple[Warning, list[str]]] = {}
        self.differing: set[str] = set()

    def add(self, name: str, found: list[Warning]) -> None:
        for warning in found:
            kind = re.sub(r"(?<![\w.])\d[\d.,]*", "#", str(warning))
            first, names = self.alike.setdefault(kind, (warning, []))
            if names[-1:] != [name]:
                names.append(name)
            if str(first) != str(warning):
                self.differing.add(kind)

    def report(self) -> None:
        for kind, (warning, names) in list(self.alike.items())[: self._SHOWN]:
            rows = ", ".join(map(repr, names[: self._NAMED]))
            if len(names) > self._NAMED:
                rows += f" and {len(names) - self._NAMED} more rows"
            text = f"{rows}: {warning}"
            if kind in self.differing:
                text += f" These figures are of {names[0]!r}."
            warn(type(warning)(text))
        if len(self.alike) > self._SHOWN:
            more = len(self.alike) - self._SHOWN
            click.echo(f"warning: there are {more} more kinds of warning; the output's notes hold them all.", err=True)
