"""Models scored on the shipped tests or on a user's own, for each kind of column apart."""

from __future__ import annotations

import os
from collections.abc import Iterable, Mapping, Sequence
from typing import TYPE_CHECKING

from ..basics.display import Results, View
from ..basics.errors import IgnoredInputWarning, InputError, warn
from ..basics.units import SYSTEMS, reading_unit
from ..basics.values import brief, choice
from ..columns.specimen import Specimen
from ..drawing.parity import parity
from ..models.evaluate import evaluate
from ..models.lookup import ModelLike, named_models
from ..models.model import Model
from ..readers.schedule import read_tests
from .scoring import Comparison, Score, blind, compare, notes_on, summarise
from .specimens import CASES, case_of, specimens

if TYPE_CHECKING:
    from matplotlib.axes import Axes

Tests = Iterable[Specimen] | str | os.PathLike[str]

OTHER = "unconfined or hollow"
_ORDER = (*CASES, OTHER)
_MOST_DRAWN = 6  # models
_BEST_DRAWN = 4


class Scoreboard(Results[Score]):
    """A list of scores, which keeps the predictions behind each one."""

    comparisons: dict[tuple[str, str], list[Comparison]]  # by model and case
    notes: tuple[str, ...] = ()  # what flatters the scores

    def _view(self) -> View:
        return super()._view()._replace(notes=self.notes)

    def plot(self, ax: Axes | None = None, *, quantity: str | None = None) -> Axes:
        """Draw predicted against measured values: for one model by case, or else by model.

        Of more than six models, it draws the first four.

        Parameters
        ----------
        ax : matplotlib.axes.Axes, optional
            By default, a new figure.
        quantity : {"strength", "strain"}, optional
            By default the strength, if any test has one.

        Returns
        -------
        matplotlib.axes.Axes
        """
        if not self:
            raise InputError("no test was scored, so there is nothing to draw.")
        usual = "strength" if any(score.strength for score in self) else "strain"
        quantity = choice("quantity", quantity or usual, ("strength", "strain"))
        models = list(dict.fromkeys(score.model for score in self))
        if len(models) > _MOST_DRAWN:
            models = models[:_BEST_DRAWN]
        units = next(iter(self.comparisons.values()))[0].specimen.column.units
        unit = reading_unit(units, "stress")
        series: dict[str, list[tuple[float | None, float | None]]] = {}
        for (model, case), found in self.comparisons.items():
            if model not in models:
                continue
            pairs = series.setdefault(f"{model}: {case}" if len(models) == 1 else model, [])
            for each in found:
                test = each.specimen
                if quantity == "strain":
                    pairs.append((test.strain, each.strain))
                elif test.strength:
                    scale = SYSTEMS[test.column.units].stress / SYSTEMS[units].stress / unit.size
                    pairs.append((scale * test.strength, scale * each.strength))
        return parity(ax, "strain" if quantity == "strain" else f"strength ({unit.name})", series)


def scoreboard(model: ModelLike | Iterable[ModelLike] | None = None, tests: Tests | None = None) -> Scoreboard:
    """Score models on the tests of each kind of column.

    Parameters
    ----------
    model : str, Model, Calibration, path or a list of them, optional
        By default, every model. A saved calibration is scored under its file's name.
    tests : iterable of Specimen, path or pandas.DataFrame, optional
        Your own, in place of the shipped ones. A warning names those that the model cannot describe.

    Returns
    -------
    list of named tuple
        Each has the `model`, the `case`, statistics of predicted over measured for `strength` and `strain`, and the
        number of tests that the model was `fitted` to. Its `measured_rupture` counts those whose measured rupture
        strain the model was given. Within a case, the best in strength is first. The list's ``plot()`` draws predicted
        against measured values.
    """
    models = named_models(model)
    given = specimens() if tests is None else own_tests(tests)
    found = {name: compare(each, given) for name, each in models.items()}
    if tests is not None and model is not None:
        say_what_is_left_out(models, given, found)
    comparisons: dict[tuple[str, str], list[Comparison]] = {}
    scores = []
    for name, each in models.items():
        for case, own in by_case(found[name]).items():
            score = summarise(each, case, own, name)
            if score:
                scores.append(score)
                comparisons[name, case] = own
    board = Scoreboard(sorted(scores, key=lambda score: (_ORDER.index(score.case), score.first.mean_error)))
    board.comparisons = comparisons
    board.notes = tuple(notes_on(scores, models))
    return board


def by_case(found: Iterable[Comparison]) -> dict[str, list[Comparison]]:
    cases: dict[str, list[Comparison]] = {}
    for comparison in found:
        cases.setdefault(case_of(comparison.specimen.column) or OTHER, []).append(comparison)
    return cases


def own_tests(tests: Tests) -> list[Specimen]:
    """A user's tests as a list."""
    if isinstance(tests, str | os.PathLike) or hasattr(tests, "notna"):
        return list(read_tests(tests))
    found = list(tests) if isinstance(tests, Iterable) else [tests]
    if not found:
        raise InputError("tests is empty.", "tests")
    for index, test in enumerate(found, 1):
        if not isinstance(test, Specimen):
            raise InputError(f"test {index} is {brief(test)}; give oc.Specimen objects, or a table's path.", "tests")
    return found


def say_what_is_left_out(
    models: Mapping[str, Model], tests: list[Specimen], found: Mapping[str, Sequence[Comparison]]
) -> None:
    """Warn of the tests that a model does not score. It is an error if no model scores any."""
    texts = []
    is_any_scored = False
    for name, model in models.items():
        scored = {id(each.specimen) for each in found[name] if each.strength_ratio or each.strain_ratio}
        left = [test for test in tests if id(test) not in scored]
        is_any_scored = is_any_scored or bool(scored)
        if left:
            first = f"The first is {_label(left[0], tests)}: {_why_not_scored(model, left[0])}"
            texts.append(f"{name}: {len(left)} of the {len(tests)} tests are not scored. {first}")
    if not is_any_scored:
        raise InputError("\n".join(texts), "tests")
    for text in texts:
        warn(text, IgnoredInputWarning)
    for name, model in models.items():
        _say_what_is_doubtful(name, model, [each.specimen for each in found[name]])


def _say_what_is_doubtful(name: str, model: Model, scored: list[Specimen]) -> None:
    """Warn once for each kind of complaint that the model has about the tests that it scores."""
    complaints: dict[type[Warning], dict[str, str]] = {}
    for test in scored:
        for kind, text in evaluate(blind(test, model), model).complaints():
            complaints.setdefault(kind, {}).setdefault(_label(test, scored), text)
    for kind, texts in complaints.items():
        label, text = next(iter(texts.items()))
        warn(f"{name}, for {len(texts)} of its {len(scored)} tests. The first is {label}: {text}", kind)


def _label(test: Specimen, tests: list[Specimen]) -> str:
    return repr(test.id) if test.id else f"test {tests.index(test) + 1}"


def _why_not_scored(model: Model, test: Specimen) -> str:
    try:
        ignored = evaluate(test.column, model).ignored
    except InputError as error:
        return str(error)
    return f"{model.name} ignores its {' and '.join(ignored)}." if ignored else "it has no value to compare."
