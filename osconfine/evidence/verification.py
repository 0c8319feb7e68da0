"""Run every check on the shipped specimens, keeping the three questions apart."""

from collections.abc import Iterable
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass

from tqdm import tqdm

from ..basics.display import Result, View, of_rows
from ..basics.errors import InputError
from ..columns.specimen import Specimen
from ..materials.build import build
from ..materials.kinds import KINDS
from ..materials.material import Material
from ..models.lookup import ModelLike, model_info
from ..models.model import Model
from ..models.own import is_own
from ..models.registry import MODELS
from .checks import Check, check_values
from .elements import ColumnRun, ElementRun, run_elements, run_karim_columns
from .scoring import Comparison, compare, run_if_applicable, statistics
from .specimens import PAPERS, specimens

_BOTH = ("ElasticMultiLinear", "Hysteretic")


@dataclass(frozen=True, repr=False)
class ModelVerification:
    """The checks of one model.

    `no_curve` lists specimens for which the model has an end point but refuses to draw a curve.
    """

    model: Model
    checks: tuple[Check, ...]
    elements: tuple[ElementRun, ...]
    columns: tuple[ColumnRun, ...]
    comparisons: tuple[Comparison, ...]
    no_curve: tuple[str, ...]

    @property
    def passed(self) -> bool:
        results: list[Check | ElementRun | ColumnRun] = [*self.checks, *self.elements, *self.columns]
        has_values = bool(self.checks) or is_own(self.model)  # we ship no numbers to check a user's own model by
        return has_values and bool(self.elements) and all(result.passed for result in results)


@dataclass(frozen=True, repr=False)
class Verification(Result):
    """The checks of several models. `print` it for the summary. `passed` covers the computed values and OpenSees.

    It says nothing of how close a fitted material is to its curve, or of how well a model matches the experiments.
    """

    models: tuple[ModelVerification, ...]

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
            errors = {"strength_error": strength and strength.mean_error, "strain_error": strain and strain.mean_error}
            rows.append({"model": each.model.name, "passed": each.passed, **counts, **errors})
        passed = sum(each.passed for each in self.models)
        note = "`passed` covers the computed values and OpenSees. The mean errors against the tests are not judged."
        return View(f"{passed} of {len(self.models)} models passed", of_rows(rows), None, (note,))


def verify(models: ModelLike | Iterable[ModelLike] | None = None, *, progress: bool = False) -> Verification:
    """Check models against their papers' numbers, run their specimens in OpenSees, and score them on the tests.

    A paper's own model takes every row of its paper, with every material. Any other model takes each shipped test that
    it describes, with ElasticMultiLinear and Hysteretic. Your own model has no printed numbers here, so it passes on
    its analyses alone.

    Parameters
    ----------
    models : str, Model or an iterable of them, optional
        By default, every model.
    progress : bool
        Whether a progress bar is shown.

    Returns
    -------
    Verification
        Print it for the tables. Its `passed` covers the computed values and OpenSees, and never the match to the tests.
    """
    if models is None:
        models = MODELS
    elif isinstance(models, str) or not isinstance(models, Iterable):
        models = [models]
    chosen = [model_info(model) for model in models]
    if not chosen:
        raise InputError("models is empty: there is nothing to verify.", "models")
    with ThreadPoolExecutor(2) as pool:  # one model is fitted while another's child process runs
        results = pool.map(_verify_model, chosen)
        return Verification(tuple(tqdm(results, total=len(chosen), unit="model", leave=False, disable=not progress)))


def _verify_model(model: Model) -> ModelVerification:
    own = model.name in PAPERS
    tests: list[Specimen] = specimens(model.name) if own else specimens()
    if model.name in ("plain", "yang2014"):
        tests = [test for paper in PAPERS for test in specimens(paper) if not (test.column.wrap or test.column.ties)]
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
            kinds = [
                kind for kind in (KINDS if own else _BOTH) if curve.failure == "wrap" or not KINDS[kind].needs_a_wrap
            ]
            cases += [(test, build(curve, kind, "fail")) for kind in kinds]
    scored = [test for test in tests if test.record["role"] == "test"]
    return ModelVerification(
        model,
        tuple(check_values(model)),
        tuple(run_elements(cases)),
        tuple(run_karim_columns(model)) if model.name == "karim2016" else (),
        tuple(compare(model, scored, as_transcribed=own)),
        tuple(no_curve),
    )
