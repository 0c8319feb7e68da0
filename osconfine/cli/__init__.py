"""The `osconfine` command. Results go to standard output, warnings and progress to standard error."""

import gc
import os
import sys
import warnings
from contextlib import suppress
from typing import Any

import click

from .._version import __version__
from ..basics.errors import InputError, OpenSeesError
from .assess import assess
from .evidence import compare, models, verify
from .exporting import export, measured
from .layers import layers
from .schedules import check, template
from .structures import interaction, moment_curvature, pushover, section
from .tables import calibrate, predict, score


class _Commands(click.Group):
    def main(self, *args: Any, **options: Any) -> Any:
        try:
            return super().main(*args, **options)
        except OSError as error:  # such as a full disk behind standard output
            where = f" {error.filename}" if error.filename else " the output"
            with suppress(OSError):
                click.echo(f"error: cannot write{where}: {error.strerror or error}.", err=True)
            with suppress(OSError, ValueError):  # or Python would try the same write again as it ends
                os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
            sys.exit(2)

    def invoke(self, ctx: click.Context) -> Any:
        for stream in (sys.stdout, sys.stderr):
            if hasattr(stream, "reconfigure"):  # a redirected stream on Windows cannot take Greek letters
                stream.reconfigure(encoding="utf-8", errors="backslashreplace")
        gc.set_threshold(50_000)  # a long table's rows pile up, and the collector would scan them again and again
        with warnings.catch_warnings():
            warnings.showwarning = lambda message, *_, **__: click.echo(f"warning: {message}", err=True)
            try:
                return super().invoke(ctx)
            except (InputError, OpenSeesError) as error:
                click.echo(f"error: {error}", err=True)
                ctx.exit(2 if isinstance(error, InputError) else 1)


@click.group(
    cls=_Commands,
    commands=[
        template,
        check,
        export,
        section,
        moment_curvature,
        interaction,
        pushover,
        assess,
        layers,
        predict,
        compare,
        models,
        verify,
        score,
        calibrate,
        measured,
    ],
    context_settings={"help_option_names": ["-h", "--help"], "show_default": True},
)
@click.version_option(__version__, prog_name="osconfine")
def main() -> None:
    """Published confined-concrete models as verified OpenSees materials."""
