"""A model's measured scatter, as intervals, fractiles and samples.

Measured over predicted is taken as lognormal on the shipped tests of the column's case, or on a calibration's own
tests where its coefficients act on the column. Student's t allows for their number, and the model's bias is part of the
result.
"""

import math
from typing import NamedTuple

import numpy as np
from scipy import special

from ..basics.errors import CalibrationWarning, InputError, TooFewTestsError, warn
from ..basics.values import Array, number, whole
from ..columns.column import Column
from ..curves.curve import Curve, Origin, scatter_of
from ..curves.scaling import scaled
from ..curves.scatter import Scatter, Spread
from ..models.evaluate import Evaluation, Interval, Prediction, evaluate, evaluate_again
from ..models.model import Model, refit_of
from ..models.own import is_own
from ..models.registry import MODELS
from .scoreboard import OTHER
from .scoring import compare, summarise, tests_of
from .specimens import case_of

LEAST_TESTS = 10
LEAST_STUDIES = 2  # one laboratory's tests scatter far less than a new column will
NO_CHANGE = 1e-9  # relative, of a prediction
_UNMOVED = 1e-6  # relative: a fit leaves a coefficient this near its start if no test depends on it


class _Scatter(NamedTuple):
    """A model's scatter.

    Only a model that predicts no strain has no spread for it. It was `fitted` to so many of the tests.
    """

    strength: Spread
    strain: Spread | None
    correlation: float
    fitted: int

    def factors(self, probabilities: Array) -> Array:
        """Return the factors for strength and strain, along the last axis."""
        factors = np.ones_like(probabilities)
        for index, spread in enumerate((self.strength, self.strain)):
            if spread:
                width = spread.deviation * np.sqrt(1 + 1 / spread.tests)
                deviates = special.stdtrit(spread.tests - 1, probabilities[..., index])
                factors[..., index] = np.exp(spread.bias + width * deviates)
        return factors


def _scatter(origin: Origin) -> _Scatter:
    run = evaluate_again(origin)
    if run is None:
        raise TooFewTestsError(f"a {origin.model} curve comes from no model: it has no scatter.")
    if not origin.coefficients:
        return _of_shipped_tests(run)
    own = scatter_of(origin) or Scatter(None, None, 0.0, ())
    spreads = {"strength": own.strength}
    if run.solution.strain is not None:
        spreads["strain"] = own.strain
    touched = _touched(run)
    untouched = [name for name in spreads if name not in touched]
    lacking = [name for name in spreads if name in touched and spreads[name] is None]
    kinds = kinds_of(run.column, run.model)
    is_unlike = bool(own.cases and touched) and set(kinds).isdisjoint(own.cases)
    kind = kinds[0]
    if any(case.startswith(kind) for case in own.cases):
        kind += ", with no rupture strain"
    unlike = f"none of the calibration's tests was of this kind ({kind}); they were: {'; '.join(own.cases)}."
    if own.strength and not (untouched or lacking or is_unlike):
        return _Scatter(own.strength, own.strain, own.correlation, own.strength.tests)

    unchanged = f"these coefficients do not change this column's {' and '.join(untouched)}"
    try:
        shipped = _of_shipped_tests(run)
    except TooFewTestsError as error:
        if untouched:
            raise TooFewTestsError(f"{unchanged}, and there are {error} Refit coefficients that act on it.") from None
        if lacking:
            cause = f"these coefficients rest on fewer than three measured values of the {' and '.join(lacking)}"
            raise TooFewTestsError(f"{cause}, and there are {error} Calibrate on tests that have it.") from None
        if not own.strength:
            raise
        warn(
            f"{unlike} Too few shipped tests are, so it takes their scatter, which may be too narrow.",
            CalibrationWarning,
        )
        return _Scatter(own.strength, own.strain, own.correlation, own.strength.tests)

    for name, spread in spreads.items():
        # The shipped tests' bias would take the model back to them, and so undo its calibration.
        borrowed: Spread = getattr(shipped, name)._replace(bias=0.0)
        if name in untouched or spread is None or (is_unlike and spread.deviation < borrowed.deviation):
            spreads[name] = borrowed
    if untouched:
        warn(f"{unchanged}. That takes the scatter of the shipped tests.", CalibrationWarning)
    if untouched and not is_own(run.model):
        published = _of_shipped_tests(evaluate(run.column, MODELS[run.model.name], run.options))
        spreads |= {name: getattr(published, name) for name in untouched}
        if not touched:
            return published
    if lacking:
        warn(
            f"these coefficients carry no scatter of their own for the {' and '.join(lacking)}. It is taken from the "
            "shipped tests, without their bias. For an honest interval, calibrate again with three or more tests of "
            "each quantity.",
            CalibrationWarning,
        )
    if is_unlike:
        warn(f"{unlike} It takes the scatter of the shipped tests where that is wider.", CalibrationWarning)
    strength = spreads["strength"]
    assert strength is not None
    fitted = strength.tests if strength is own.strength else shipped.fitted
    return _Scatter(strength, spreads.get("strain"), shipped.correlation, fitted)


def kinds_of(column: Column, model: Model) -> list[str]:
    """Return the kinds of test whose scatter serves this column. The last is its own.

    A measured rupture strain takes away much of the scatter, so such tests say nothing of a column without one.
    """
    case = case_of(column) or OTHER
    if column.wrap and column.wrap.rupture_strain and "wrap.rupture_strain" in model.uses:
        return [case, f"{case}, with a measured rupture strain"]
    return [case]


def nudged(model: Model, name: str) -> Model:
    """Return the model with one coefficient a little changed, to see what that acts on."""
    return model.with_coefficients(**{name: 1.01 * model.coefficients[name] or 0.01})


def _touched(run: Evaluation) -> set[str]:
    """Return those of "strength" and "strain" that a changed coefficient acts on, in this column."""
    published = {} if is_own(run.model) else MODELS[run.model.name].coefficients
    found = set()
    for name, value in refit_of(run.model).changed.items():
        if name in published and math.isclose(value, published[name], rel_tol=_UNMOVED):
            continue
        try:
            other = evaluate(run.column, nudged(run.model, name), run.options).solution
        except InputError:  # it decides even whether the model has an answer
            return {"strength", "strain"}
        for quantity in ("strength", "strain"):
            if not math.isclose(getattr(other, quantity) or 0, getattr(run.solution, quantity) or 0, rel_tol=NO_CHANGE):
                found.add(quantity)
    return found


def _of_shipped_tests(run: Evaluation) -> _Scatter:
    case = case_of(run.column)
    found = compare(run.model, tests_of(case), run.options) if case else []
    score = summarise(run.model, case or "", found)
    if score is None or len(found) < LEAST_TESTS or score.studies < LEAST_STUDIES:
        raise TooFewTestsError(
            f"too few tests to measure the scatter of {run.model.name} on this kind of column "
            f"({case or 'unconfined'}): {len(found)} from {score.studies if score else 0} studies, "
            f"where {LEAST_TESTS} from {LEAST_STUDIES} are needed."
        )
    logs = -np.log([[ratio for ratio in (c.strength_ratio, c.strain_ratio) if ratio] for c in found]).T
    strength, *strain = (Spread(len(found), float(each.mean()), float(each.std(ddof=1))) for each in logs)
    if not strain:
        return _Scatter(strength, None, 0.0, score.fitted)
    return _Scatter(strength, strain[0], float(np.asarray(np.corrcoef(logs))[0, 1]), score.fitted)


def _curve_scatter(curve: Curve) -> _Scatter:
    if curve.failure == "spalling":
        raise TooFewTestsError("too few tests: none of the shipped ones measures an unconfined cover.")
    if curve.origin.scale != (1, 1):
        raise InputError("this curve is already a fractile or a sample: start from the model's own.")
    return _scatter(curve.origin)


def interval(prediction: Prediction, confidence: float) -> Interval:
    confidence = number("confidence", confidence, 0.01, 0.999)
    scatter = _scatter(prediction.origin)
    low, high = scatter.factors((1 + confidence * np.array([[-1.0, -1.0], [1.0, 1.0]])) / 2).tolist()
    strength = prediction.strength
    strain = prediction.strain
    strains = None if strain is None else (strain * low[1], strain * high[1])
    return Interval(
        (strength * low[0], strength * high[0]), strains, confidence, scatter.strength.tests, scatter.fitted
    )


def fractile_factors(origin: Origin, probability: float) -> tuple[float, float]:
    """Return this fractile's factors on the predicted strength and strain."""
    strength, strain = _scatter(origin).factors(np.full(2, number("fractile", probability, 0.0005, 0.9995))).tolist()
    return strength, strain


def fractile(curve: Curve, probability: float) -> Curve:
    probability = number("probability", probability, 0.0005, 0.9995)
    return _scale(curve, _curve_scatter(curve).factors(np.full(2, probability)), f"The {probability:g} fractile")


def sample(curve: Curve, count: int, seed: int) -> list[Curve]:
    scatter = _curve_scatter(curve)
    normal = np.random.default_rng(whole("seed", seed, 0)).standard_normal((whole("count", count, 1, 1e6), 2))
    rho = scatter.correlation  # a test that is strong tends to be ductile too
    normal[:, 1] = rho * normal[:, 0] + np.sqrt(1 - rho**2) * normal[:, 1]
    factors = scatter.factors(special.ndtr(normal))
    return [_scale(curve, pair, f"Sample {index} of seed {seed}") for index, pair in enumerate(factors)]


def _scale(curve: Curve, factors: Array, name: str) -> Curve:
    strength, strain = factors.tolist()
    return scaled(
        curve, strength, strain, f"{name} of the model's scatter: strength x {strength:.3f} and strain x {strain:.3f}."
    )
