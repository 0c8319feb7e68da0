"""A model's measured scatter, as intervals, fractiles and samples.

Measured over predicted is taken as lognormal on the shipped tests of the column's case, or on a calibration's own
tests. Student's t allows for their number, and the model's bias is part of the result.
"""

from typing import NamedTuple

import numpy as np
from scipy import special

from ..basics.errors import CalibrationWarning, InputError, TooFewTestsError, warn
from ..basics.values import Array, number, whole
from ..curves.curve import Curve, Origin, scatter_of
from ..curves.scaling import scaled
from ..curves.scatter import Scatter, Spread
from ..models.evaluate import Evaluation, Interval, Prediction, evaluate_again
from .scoreboard import OTHER
from .scoring import compare, summarise, tests_of
from .specimens import case_of

LEAST_TESTS = 10
LEAST_STUDIES = 2  # one laboratory's tests scatter far less than a new column will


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
    case = case_of(run.column) or OTHER
    if own.cases and case not in own.cases:
        text = f"the calibration's scatter is that of its own tests, and none was of this kind ({case})."
        warn(text, CalibrationWarning)
    if own.strength and (own.strain or run.solution.strain is None):
        return _Scatter(own.strength, own.strain, own.correlation, own.strength.tests)

    # The shipped tests' bias would take the model back to them, and so undo its calibration.
    shipped = _of_shipped_tests(run)
    strength = own.strength or shipped.strength._replace(bias=0.0)
    strain = own.strain or (shipped.strain and shipped.strain._replace(bias=0.0))
    lacking = " and ".join(name for name in ("strength", "strain") if getattr(own, name) is None)
    warn(
        f"these coefficients carry no scatter of their own for the {lacking}. It is taken from the shipped tests, "
        "without their bias. For an honest interval, calibrate again with three or more tests of each quantity.",
        CalibrationWarning,
    )
    return _Scatter(strength, strain, shipped.correlation, strength.tests if own.strength else shipped.fitted)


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
