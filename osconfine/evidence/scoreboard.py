"""Models scored on the shipped tests or on a user's own, for each kind of column apart."""

from __future__ import annotations

import os
from collections.abc import Iterable
from typing import TYPE_CHECKING

from ..basics.display import Results
from ..basics.errors import IgnoredInputWarning, InputError, warn
from ..basics.units import SYSTEMS, reading_unit
from ..basics.values import brief, choice
from ..columns.specimen import Specimen
from ..drawing.parity import parity
from ..models.evaluate import evaluate
from ..models.lookup import ModelLike, model_info
from ..models.model import Model
from ..models.registry import MODELS
from ..readers.schedule import read_tests
from .scoring import Comparison, Score, compare, summarise
from .specimens import CASES, case_of, specimens

if TYPE_CHECKING:
    from matplotlib.axes import Axes

Tests = Iterable[Specimen] | str | os.PathLike[str]

OTHER = "unconfined or hollow"
_ORDER = (*CASES, OTHER)
_MOST_DRAWN = 4  # models


class Scoreboard(Results[Score]):
    """A list of scores, which keeps the predictions behind each one."""

    comparisons: dict[tuple[str, str], list[Comparison]]  # by model and case

    def plot(self, ax: Axes | None = None, *, quantity: str | None = None) -> Axes:
        """Draw predicted against measured values: for one model by case, or else for the first four models.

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
        models = list(dict.fromkeys(score.model for score in self))[:_MOST_DRAWN]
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


def scoreboard(model: ModelLike | None = None, tests: Tests | None = None) -> Scoreboard:
    """Score models on the tests of each kind of column.

    Parameters
    ----------
    model : str, Model, Calibration or path, optional
        By default, every model.
    tests : iterable of Specimen, path or pandas.DataFrame, optional
        Your own, in place of the shipped ones. A warning names those that the model cannot describe.

    Returns
    -------
    list of named tuple
        Each has the `model`, the `case`, statistics of predicted over measured for `strength` and `strain`, and the
        number of tests that the model was `fitted` to. Within a case, the best in strength is first. The list's
        ``plot()`` draws predicted against measured values.
    """
    models = list(MODELS.values()) if model is None else [model_info(model)]
    given = specimens() if tests is None else own_tests(tests)
    comparisons: dict[tuple[str, str], list[Comparison]] = {}
    scores = []
    for each in models:
        found = compare(each, given)
        if tests is not None and model is not None:
            _say_what_is_left_out(each, given, found)
        by_case: dict[str, list[Comparison]] = {}
        for comparison in found:
            by_case.setdefault(case_of(comparison.specimen.column) or OTHER, []).append(comparison)
        for case, own in by_case.items():
            score = summarise(each, case, own)
            if score:
                scores.append(score)
                comparisons[each.name, case] = own
    board = Scoreboard(sorted(scores, key=lambda score: (_ORDER.index(score.case), score.first.mean_error)))
    board.comparisons = comparisons
    return board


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


def _say_what_is_left_out(model: Model, tests: list[Specimen], found: list[Comparison]) -> None:
    scored = {id(each.specimen) for each in found if each.strength_ratio or each.strain_ratio}
    left = [test for test in tests if id(test) not in scored]
    if not left:
        return
    try:
        ignored = evaluate(left[0].column, model).ignored
        why = f"{model.name} ignores its {' and '.join(ignored)}." if ignored else "it has no value to compare."
    except InputError as error:
        why = str(error)
    text = f"{len(left)} of the {len(tests)} tests are not scored. The first is {left[0].id!r}: {why}"
    if not scored:
        raise InputError(text, "tests")
    warn(text, IgnoredInputWarning)
