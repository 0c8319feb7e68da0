"""Does a model match the experiments? This is reported, never passed or failed."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from functools import cache
from typing import Any, NamedTuple

import numpy as np

from ..basics.display import View, one_row
from ..basics.errors import InputError
from ..basics.units import SYSTEMS
from ..basics.values import Array
from ..columns.column import Column
from ..columns.specimen import Specimen, is_over_the_core
from ..mechanics.shapes import Shape
from ..models.evaluate import Evaluation, evaluate
from ..models.lookup import ModelLike, label_of, model_info
from ..models.model import Model, is_calibrated, refit_of
from .specimens import PAPERS, case_of, specimens

RECALIBRATED = "it started from an earlier calibration, whose tests a score does not count as fitted."
_REFINEMENTS = 4  # of the strain at a peak: a calibration needs it to change smoothly
_SAME_PREDICTION = 0.05  # a later release may predict a calibration's test a little differently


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


class _Figures(NamedTuple):
    model: str
    case: str
    strength: Statistics | None
    strain: Statistics | None
    fitted: int
    studies: int


class Score(_Figures):
    """A model on one case. Two things flatter it, and each is counted.

    It was `fitted` to so many of the tests. For `measured_rupture` of them, it was given the hoop strain at which the
    wrap broke, which nobody knows before a test. That count stands beside the tuple, which unpacks into six values.
    """

    measured_rupture: int = 0

    def __repr__(self) -> str:
        return f"{super().__repr__().removesuffix(')')}, measured_rupture={self.measured_rupture})"

    @property
    def first(self) -> Statistics:
        """The statistics of the strength, or of the strain where a user's tests have no strength."""
        found = self.strength or self.strain
        assert found is not None
        return found

    def _view(self) -> View:
        values: dict[str, object] = {"model": self.model, "case": self.case, "tests": self.first.tests}
        values |= {"fitted": self.fitted, "measured_rupture": self.measured_rupture, "studies": self.studies}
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
    if not _is_shipped(test):
        return column
    plain = test.record.get("plain_strength")
    if plain and _adds_ties(column, model):
        column = replace(column, concrete=replace(column.concrete, strength=float(plain)))
    return replace(column, wrap=replace(column.wrap, rupture_strain=None)) if column.wrap else column


def _is_shipped(test: Specimen) -> bool:
    return "role" in test.record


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
            found.append(set_beside(test, run))
    return found


def set_beside(test: Specimen, run: Evaluation) -> Comparison:
    """Return the model's strength, in the column's units, and its strain, over the same area as the test's.

    Core and cover share their strain, so a cover that has spalled adds nothing to the core's peak.
    """
    solution = run.solution
    strain = solution.strain
    if is_over_the_core(test) or solution.cover is None:
        return Comparison(test, run.strength, strain)
    try:
        cover = solution.cover()
        megapascals, at_peak = _peak_together(run.column, solution.core().shape, cover.shape)
        if strain and cover.failure == "spalling":  # a wrapped test is measured where its wrap breaks
            strain = at_peak
    except InputError:  # the model has an end point here, but no curve
        strengths = np.array([solution.strength, solution.cover_strength or solution.strength])
        megapascals = float(over_the_section(run.column, *strengths))
    return Comparison(test, megapascals / SYSTEMS[run.column.units].stress, strain)


def over_the_section(column: Column, core: Array, cover: Array) -> Array:
    """The stresses of core and cover, averaged by area."""
    share = column.core_area / column.section.area
    return share * core + (1 - share) * cover


def _peak_together(column: Column, core: Shape, cover: Shape) -> tuple[float, float]:
    """Return the highest average stress of core and cover, and its strain."""

    def stress(strain: Array) -> Array:
        in_cover = np.where(strain <= cover.end, cover.stress(np.minimum(strain, cover.end)), 0.0)
        return over_the_section(column, core.stress(strain), in_cover)

    strain = np.concatenate([core.knots(), cover.knots(), *(np.linspace(0, each.end, 200) for each in (core, cover))])
    strain = np.unique(strain[strain <= core.end])
    for _ in range(_REFINEMENTS):
        peak = int(stress(strain).argmax())
        around = strain[max(peak - 2, 0) : peak + 3]
        strain = np.union1d(around, np.linspace(around[0], around[-1], 200))
    stresses = stress(strain)
    return float(stresses.max()), float(strain[stresses.argmax()])


def was_fitted(model: Model, test: Specimen) -> bool:
    """Return whether the model's authors fitted it to this test.

    A shipped paper lists the very tests that it used, which may be only some of a study's.
    """
    return test.study in model.fitted_to and (model.name not in PAPERS or test.id in _listed_by(model.name))


def _was_calibrated_on(model: Model, found: Comparison) -> bool:
    """Return whether a calibration was fitted to this test. It knows its tests by their values, and not by name."""
    test = found.specimen
    megapascals = SYSTEMS[test.column.units].stress
    pairs = []
    if test.strength:
        pairs.append((megapascals * test.strength, megapascals * found.strength))
    if test.strain and found.strain:
        pairs.append((test.strain, found.strain))

    def is_known(measured: float, predicted: float) -> bool:
        return any(
            abs(each.measured / measured - 1) < 1e-4 and abs(each.predicted / predicted - 1) < _SAME_PREDICTION
            for each in refit_of(model).tests
        )

    return any(is_known(*pair) for pair in pairs)


@cache
def _listed_by(paper: str) -> frozenset[str]:
    return frozenset(name for test in specimens(paper) for name in (test.id, test.record["repeat_of"]))


def summarise(
    model: Model, case: str, found: Sequence[Comparison], name: str | None = None, *, as_transcribed: bool = False
) -> Score | None:
    """The score of comparisons. `as_transcribed` is as it was for `compare`."""
    strength = statistics(c.strength_ratio for c in found)
    strain = statistics(c.strain_ratio for c in found)
    if strength is None and strain is None:
        return None
    studies = {c.specimen.study for c in found}
    fitted = sum(was_fitted(model, c.specimen) or _was_calibrated_on(model, c) for c in found)
    result = Score(name or label_of(model), case, strength, strain, fitted, len(studies))
    if "wrap.rupture_strain" in model.uses:
        wraps = [c.specimen.column.wrap for c in found if as_transcribed or not _is_shipped(c.specimen)]
        result.measured_rupture = sum(bool(wrap and wrap.rupture_strain) for wrap in wraps)
    return result


def notes_on(scores: Iterable[Score], models: Mapping[str, Model]) -> list[str]:
    """Return a sentence for each thing that flatters these scores."""
    listed = list(scores)
    notes = []
    if any(each.fitted for each in listed):
        notes.append("`fitted` counts the tests that a model is known to have been fitted to. They flatter it.")
    if any(each.measured_rupture for each in listed):
        notes.append(
            "`measured rupture` counts the tests whose measured wrap.rupture_strain the model was given. Nobody "
            "knows that strain before a test, so a new column will scatter more."
        )
    for name, model in models.items():
        if is_calibrated(model) and not refit_of(model).tests:
            notes.append(f"{name} was stored without its tests, so it may have been fitted to any of these.")
        elif any(RECALIBRATED in note for note in refit_of(model).notes):
            notes.append(f"{name}: {RECALIBRATED}")
    return notes


def tests_of(case: str | None) -> list[Specimen]:
    return [test for test in specimens() if case_of(test.column) == case]


def score(model: Model, case: str | None) -> Score | None:
    return summarise(model, case, compare(model, tests_of(case))) if case else None


def wrapped_circles(model: ModelLike) -> Score | None:
    """The headline figure: sound wrapped circles, with steel ties or without."""
    each = model_info(model)
    tests = [*tests_of("wrap on a circle"), *tests_of("wrap plus steel")]
    return summarise(each, "wrapped circles", compare(each, tests))
