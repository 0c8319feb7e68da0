"""Run every check on the shipped specimens, keeping the three questions apart."""

from collections.abc import Iterable, Iterator
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from functools import partial

from tqdm import tqdm

from ..basics.display import Result, View, of_rows
from ..basics.errors import InputError
from ..columns.specimen import Specimen
from ..curves.curve import Curve
from ..materials.build import build
from ..materials.kinds import KINDS
from ..materials.material import Material
from ..models.lookup import ModelLike, named_models
from ..models.model import Model, is_calibrated
from ..models.own import is_own
from .checks import Check, check_values
from .elements import ColumnRun, ElementRun, run_elements, run_karim_columns
from .scoreboard import Tests, by_case, own_tests, say_what_is_left_out
from .scoring import Comparison, Score, compare, run_if_applicable, statistics, summarise
from .specimens import PAPERS, specimens

_BOTH = ("ElasticMultiLinear", "Hysteretic")


@dataclass(frozen=True, repr=False)
class ModelVerification:
    """The checks of one model.

    `no_curve` lists specimens for which the model has an end point but refuses to draw a curve. `name` tells a
    calibration from its published model, and `scores` sum up the `comparisons`.
    """

    model: Model
    checks: tuple[Check, ...]
    elements: tuple[ElementRun, ...]
    columns: tuple[ColumnRun, ...]
    comparisons: tuple[Comparison, ...]
    no_curve: tuple[str, ...]
    name: str
    scores: tuple[Score, ...]

    @property
    def passed(self) -> bool:
        results: list[Check | ElementRun | ColumnRun] = [*self.checks, *self.elements, *self.columns]
        has_values = bool(self.checks) or not _is_published(self.model)
        return has_values and bool(self.elements) and all(result.passed for result in results)


@dataclass(frozen=True, repr=False)
class Verification(Result):
    """The checks of several models. `print` it for the summary. `passed` covers the computed values and OpenSees.

    It says nothing of how close a fitted material is to its curve, or of how well a model matches the experiments.
    """

    models: tuple[ModelVerification, ...]
    _has_own_tests: bool = False

    @property
    def passed(self) -> bool:
        """Whether every model passed."""
        return all(each.passed for each in self.models)

    def text(self, detail: bool = False) -> str:
        """Return the report. With `detail`, every check and specimen has its line."""
        from ..reports.verification_text import verification_text

        return verification_text(self, detail)

    def __str__(self) -> str:
        return self.text()

    def _view(self) -> View:
        rows = []
        for each in self.models:
            strength = statistics(comparison.strength_ratio for comparison in each.comparisons)
            strain = statistics(comparison.strain_ratio for comparison in each.comparisons)
            counts = {"checks": len(each.checks), "analyses": len(each.elements), "tests": len(each.comparisons)}
            counts["fitted"] = sum(score.fitted for score in each.scores)
            counts["measured_rupture"] = sum(score.measured_rupture for score in each.scores)
            errors = {"strength_error": strength and strength.mean_error, "strain_error": strain and strain.mean_error}
            rows.append({"model": each.name, "passed": each.passed, **counts, **errors})
        passed = sum(each.passed for each in self.models)
        note = "`passed` covers the computed values and OpenSees. The mean errors against the tests are not judged."
        return View(f"{passed} of {len(self.models)} models passed", of_rows(rows), None, (note,))


def has_own_tests(verification: Verification) -> bool:
    """Whether it ran a user's specimens."""
    return verification._has_own_tests  # noqa: SLF001


def verify(
    models: ModelLike | Iterable[ModelLike] | None = None, *, tests: Tests | None = None, progress: bool = False
) -> Verification:
    """Check models against their papers' numbers, run their specimens in OpenSees, and score them on the tests.

    A paper's own model takes every row of its paper, with every material. Any other model takes each shipped test that
    it describes, with ElasticMultiLinear and Hysteretic. Your own model or calibration has no printed numbers here, so
    it passes on its analyses alone.

    Parameters
    ----------
    models : str, Model, Calibration, path or an iterable of them, optional
        By default, every model. With `tests`, every model that describes one of them.
    tests : iterable of Specimen, path or pandas.DataFrame, optional
        Your own specimens, in place of the shipped ones. A warning names those that a chosen model cannot describe.
    progress : bool
        Whether a progress bar is shown.

    Returns
    -------
    Verification
        Print it for the tables. Its `passed` covers the computed values and OpenSees, and never the match to the tests.
    """
    chosen = named_models(models)
    given = None if tests is None else own_tests(tests)
    if given is not None:
        found = {name: compare(model, given) for name, model in chosen.items()}
        if models is not None or not any(found.values()):
            say_what_is_left_out(chosen, given, found)
        chosen = {name: model for name, model in chosen.items() if found[name]}
    with ThreadPoolExecutor(2) as pool:  # one model is fitted while another's child process runs
        results = pool.map(partial(_verify_model, own_specimens=given), chosen, chosen.values())
        done = tuple(tqdm(results, total=len(chosen), unit="model", leave=False, disable=not progress))
    if given is not None and models is None:
        done = tuple(each for each in done if each.elements) or done  # nobody asked for a model that draws no curve
    return Verification(done, given is not None)


def _is_published(model: Model) -> bool:
    """Whether it stands for a shipped model. We have no numbers to check any other by."""
    return not (is_own(model) or is_calibrated(model))


def _shipped_tests(model: Model) -> list[Specimen]:
    if model.name in PAPERS:
        return specimens(model.name)
    if model.name in ("plain", "yang2014"):
        return [test for paper in PAPERS for test in specimens(paper) if not (test.column.wrap or test.column.ties)]
    return specimens()


def _materials(curve: Curve, kinds: Iterable[str]) -> Iterator[Material]:
    for kind in kinds:
        if KINDS[kind].needs_a_wrap and curve.failure != "wrap":
            continue
        try:
            yield build(curve, kind, "fail")
        except InputError:  # a material may refuse a curve, but the two that every specimen takes never do
            if kind in _BOTH:
                raise


def _verify_model(name: str, model: Model, own_specimens: list[Specimen] | None) -> ModelVerification:
    is_a_paper = model.name in PAPERS
    takes_its_paper = is_a_paper and own_specimens is None
    tests = own_specimens or _shipped_tests(model)
    cases: list[tuple[Specimen, Material]] = []
    no_curve = []
    for test in tests:
        # A model with no strain rule is drawn to the measured strain.
        options = {"ultimate_strain": test.strain} if "ultimate_strain" in model.options else {}
        run = run_if_applicable(test.column, model, options)
        if run is None:
            continue
        try:
            curves = [run.curve(), *([run.curve("cover")] if run.solution.cover else [])]
        except InputError:
            no_curve.append(test.id)
            continue
        for curve in curves:
            cases += [(test, material) for material in _materials(curve, KINDS if is_a_paper else _BOTH)]

    if own_specimens is None:
        scored = [test for test in tests if test.record["role"] == "test"]
        comparisons = compare(model, scored, as_transcribed=takes_its_paper)
        groups = {"its paper" if takes_its_paper else "pooled": comparisons}
    else:
        comparisons = compare(model, tests)
        groups = by_case(comparisons)
    scores = [summarise(model, case, found, name, as_transcribed=takes_its_paper) for case, found in groups.items()]
    is_published = _is_published(model)
    return ModelVerification(
        model,
        tuple(check_values(model)) if is_published else (),
        tuple(run_elements(cases)),
        tuple(run_karim_columns(model)) if is_published and takes_its_paper and model.name == "karim2016" else (),
        tuple(comparisons),
        tuple(no_curve),
        name,
        tuple(score for score in scores if score),
    )
