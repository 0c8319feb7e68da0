"""Does a model match the experiments? This is reported, never passed or failed."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from functools import cache
from typing import Any, NamedTuple

import numpy as np

from ..basics.display import View, one_row
from ..basics.errors import InputError
from ..basics.units import SYSTEMS
from ..columns.column import Column
from ..columns.specimen import Specimen
from ..models.evaluate import Evaluation, evaluate
from ..models.lookup import ModelLike, model_info
from ..models.model import Model
from .specimens import PAPERS, case_of, specimens


class Statistics(NamedTuple):
    """The statistics of predicted over measured: the mean, its coefficient of variation (None for one test), mean
    |ratio - 1|.
    """

    tests: int
    mean_ratio: float
    scatter: float | None
    mean_error: float

    def __str__(self) -> str:
        scatter = "-" if self.scatter is None else f"{self.scatter:.1%}"
        return (
            f"{self.tests} tests, mean ratio {self.mean_ratio:.2f}, scatter {scatter}, mean error {self.mean_error:.1%}"
        )


class Score(NamedTuple):
    """A model on one case. `fitted` counts the tests that its authors fitted it to: those flatter it."""

    model: str
    case: str
    strength: Statistics | None
    strain: Statistics | None
    fitted: int
    studies: int

    @property
    def first(self) -> Statistics:
        """The statistics of the strength, or of the strain where a user's tests have no strength."""
        found = self.strength or self.strain
        assert found is not None
        return found

    def _view(self) -> View:
        values: dict[str, object] = {"model": self.model, "case": self.case, "tests": self.first.tests}
        values |= {"fitted": self.fitted, "studies": self.studies}
        for quantity, found in (("strength", self.strength), ("strain", self.strain)):
            for name in ("mean_ratio", "scatter", "mean_error"):
                values[f"{quantity}_{name}"] = getattr(found, name, None)
        return View(f"{self.model}, {self.case}", one_row(values))


class Comparison(NamedTuple):
    specimen: Specimen
    strength: float
    strain: float | None

    @property
    def strength_ratio(self) -> float | None:
        return self.strength / self.specimen.strength if self.specimen.strength else None

    @property
    def strain_ratio(self) -> float | None:
        return self.strain / self.specimen.strain if self.strain and self.specimen.strain else None


def statistics(ratios: Iterable[float | None]) -> Statistics | None:
    values = np.array([ratio for ratio in ratios if ratio is not None])
    if not len(values):
        return None
    scatter = float(values.std(ddof=1) / values.mean()) if len(values) > 1 else None
    return Statistics(len(values), float(values.mean()), scatter, float(np.abs(values - 1).mean()))


def misses_confinement(run: Evaluation) -> bool:
    """Whether the model leaves out the column's main confinement: its wrap, or with no wrap its ties."""
    return ("wrap" if run.column.wrap else "ties") in run.ignored


def blind(test: Specimen, model: Model) -> Column:
    """The column as known before the test, when no hoop rupture strain has been measured.

    Some papers take fco from reinforced specimens. A model that adds the ties itself gets the plain strength. A user's
    own test stays as it was given.
    """
    column = test.column
    if "role" not in test.record:
        return column
    plain = test.record.get("plain_strength")
    if plain and _adds_ties(column, model):
        column = replace(column, concrete=replace(column.concrete, strength=float(plain)))
    return replace(column, wrap=replace(column.wrap, rupture_strain=None)) if column.wrap else column


def _adds_ties(column: Column, model: Model) -> bool:
    run = run_if_applicable(column, model)
    return run is not None and "ties" not in run.ignored


def run_if_applicable(column: Column, model: Model, options: Mapping[str, Any] | None = None) -> Evaluation | None:
    """Return the model's run, or None if the model cannot describe the column, or leaves out its main confinement."""
    try:
        run = evaluate(column, model, options)
    except InputError:
        return None
    return None if misses_confinement(run) else run


def compare(
    model: Model, tests: Iterable[Specimen], options: Mapping[str, Any] | None = None, *, as_transcribed: bool = False
) -> list[Comparison]:
    """Predictions for the tests that the model applies to; blind ones, unless `as_transcribed`."""
    found = []
    for test in tests:
        run = run_if_applicable(test.column if as_transcribed else blind(test, model), model, options)
        if run:
            found.append(Comparison(test, section_strength(run), run.solution.strain))
    return found


def section_strength(run: Evaluation) -> float:
    """The strength that a test would measure, in the column's units: that of core and cover, averaged by area."""
    solution = run.solution
    column = run.column
    share = column.core_area / column.section.area if solution.cover_strength else 1.0
    megapascals = share * solution.strength + (1 - share) * (solution.cover_strength or 0.0)
    return megapascals / SYSTEMS[column.units].stress


def was_fitted(model: Model, test: Specimen) -> bool:
    """Return whether the model was fitted to this test.

    A shipped paper lists the very tests that it used, which may be only some of a study's.
    """
    return test.study in model.fitted_to and (model.name not in PAPERS or test.id in _listed_by(model.name))


@cache
def _listed_by(paper: str) -> frozenset[str]:
    return frozenset(name for test in specimens(paper) for name in (test.id, test.record["repeat_of"]))


def summarise(model: Model, case: str, found: Sequence[Comparison]) -> Score | None:
    strength = statistics(c.strength_ratio for c in found)
    strain = statistics(c.strain_ratio for c in found)
    if strength is None and strain is None:
        return None
    studies = {c.specimen.study for c in found}
    fitted = sum(was_fitted(model, c.specimen) for c in found)
    return Score(model.name, case, strength, strain, fitted, len(studies))


def tests_of(case: str | None) -> list[Specimen]:
    return [test for test in specimens() if case_of(test.column) == case]


def score(model: Model, case: str | None) -> Score | None:
    return summarise(model, case, compare(model, tests_of(case))) if case else None


def wrapped_circles(model: ModelLike) -> Score | None:
    """The headline figure: sound wrapped circles, with steel ties or without."""
    each = model_info(model)
    tests = [*tests_of("wrap on a circle"), *tests_of("wrap plus steel")]
    return summarise(each, "wrapped circles", compare(each, tests))
