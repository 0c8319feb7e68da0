"""Each row's model, with the `--option`s. Every command chooses it in this one way."""

from collections.abc import Callable, Iterable
from typing import Any

import click

from ..basics.errors import InputError, warn
from ..columns.column import Column
from ..curves.curve import Curve
from ..curves.known import known_curve
from ..models.bare import default_model
from ..models.evaluate import evaluate
from ..models.lookup import model_info
from ..models.model import Model, options_in_force
from ..models.registry import UNCONFINED
from ..readers.entry import Entry
from .shared import parse_settings


class ChosenModel:
    """A model with its `own` share of the `--option`s. The model "known" takes those of `oc.known_curve`."""

    _KNOWN = ("strength", "peak_strain", "ultimate_strain", "ultimate_stress", "modulus")

    def __init__(self, model: str, settings: dict[str, Any]) -> None:
        self.model = None if model == "known" else model_info(model)
        self.known = tuple(self.model.options) if self.model else self._KNOWN
        self.own = {name: value for name, value in settings.items() if name in self.known}
        self.others = {name: value for name, value in settings.items() if name not in self.known}
        missing = [name for name in self._KNOWN[:3] if name not in self.own]
        if missing and not self.model:
            raise InputError(f"--model known needs --option {missing[0]}=VALUE.", missing[0])
        if self.model:
            options_in_force(self.model, self.own)

    def equations(self) -> Model:
        """The model, for a command that cannot do with a known curve."""
        if self.model is None:
            raise InputError(
                "a known curve has no equations, and does not change with the layers. Use a model.", "model"
            )
        return self.model

    def curve(self, column: Column, region: str = "core") -> tuple[Curve, list[Warning]]:
        if self.model is None and region == "core":
            return known_curve(**self.own, units=column.units), []
        run = evaluate(column, self.model or UNCONFINED, self.own if self.model else {})
        return run.curve(region), run.warnings()

    def warning_curve(self, column: Column) -> Curve:
        """The core's curve, after warning of what the model has to say."""
        curve, found = self.curve(column)
        for warning in found:
            warn(warning)
        return curve


class RowModels:
    """The models of a table. A bad `--model` or `--option` is one error, and not one for each row.

    `check` refuses the options that neither the model nor the command has. A command that `has_defaults` gives a row
    with no model the one that suits its column.
    """

    def __init__(
        self,
        model: str | None,
        settings: Iterable[str],
        check: Callable[[ChosenModel], object],
        has_defaults: bool = False,
    ) -> None:
        self.model = model
        self.settings = parse_settings(settings)
        self.check = check
        self.has_defaults = has_defaults
        self.chosen: dict[str, ChosenModel] = {}
        if model:
            self._named(model)

    def require(self, entry: Entry) -> None:
        """Refuse a table that has no model at all. That is a mistake of usage."""
        if not (self.has_defaults or entry.extras.get("model") or "model" in entry.places):
            raise click.UsageError(
                "Missing option '--model' / '-m'. Give it, or a table's column named model. "
                "`osconfine compare FILE` ranks the models for your column."
            )

    def of(self, entry: Entry, column: Column | None = None) -> ChosenModel:
        """The row's model, for this `column` if that is not its own."""
        self.require(entry)
        column = column or entry.column
        name = entry.extras.get("model")
        if not name and not self.has_defaults:
            raise InputError("it names no model. Fill it in, or give --set model=NAME for such rows.", "model")
        if not name:
            return self._named(default_model(column))
        chosen = self._named(str(name))
        if self.has_defaults and column.wrap is None and chosen.model and "wrap" in chosen.model.needs:
            warn(f"it has no wrap, so it takes {default_model(column)}.")
            return ChosenModel(default_model(column), {})
        return chosen

    def _named(self, name: str) -> ChosenModel:
        if name not in self.chosen:
            chosen = ChosenModel(name, self.settings)
            self.check(chosen)
            self.chosen[name] = chosen
        return self.chosen[name]
