"""Least squares on log(predicted / measured), for the logs of a model's coefficients over their starting values."""

from collections import Counter
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from scipy.optimize import least_squares

from ..basics.errors import InputError
from ..basics.values import Array
from ..columns.specimen import Specimen
from ..models.evaluate import evaluate
from ..models.model import Model
from .scoring import set_beside
from .uncertainty import NO_CHANGE, nudged

_USUAL_SCATTER = np.array([0.10, 0.35])  # of strength and strain, near the scoreboard's; worth two tests each
_STUDY_CORRELATION = 0.5  # tests of one study share its concrete, gauges and workmanship
_REFUSED = 3.0  # the residual of a test that trial coefficients cannot describe
_WIDEST = 5.0  # bound on a log ratio, which keeps a free fit finite


class Refitted(NamedTuple):
    model: Model
    standard_errors: Array  # relative, with the shrinkage
    data_errors: Array  # relative, from the tests alone


def log_ratios(model: Model, tests: Sequence[Specimen]) -> Array:
    """Return the logarithms of predicted over measured, with one row for each test: strength and strain, NaN where
    either side has none.
    """
    rows = np.full((len(tests), 2), np.nan)
    for row, test in zip(rows, tests, strict=True):
        try:
            found = set_beside(test, evaluate(test.column, model))
        except InputError:
            row[:] = [_REFUSED if value else np.nan for value in (test.strength, test.strain)]
            continue
        row[:] = [np.log(ratio) if ratio else np.nan for ratio in (found.strength_ratio, found.strain_ratio)]
    return rows


def touching(model: Model, names: Sequence[str], tests: Sequence[Specimen]) -> list[str]:
    """Return those of the coefficients that change a prediction of something that the tests measured."""
    before = log_ratios(model, tests)
    return [
        name
        for name in names
        if not np.allclose(log_ratios(nudged(model, name), tests), before, rtol=0, atol=NO_CHANGE, equal_nan=True)
    ]


def fit(model: Model, names: Sequence[str], tests: Sequence[Specimen], prior: float | None) -> Refitted:
    """Return the coefficients that suit the tests best.

    `prior` is the standard deviation of each log ratio before the tests are seen; None leaves them free.
    """
    start = np.array([model.coefficients[name] for name in names])
    known = ~np.isnan(log_ratios(model, tests))
    weights = np.repeat(_weights(tests), 2).reshape(-1, 2)[known]
    quantity = np.nonzero(known)[1]  # 0 for a strength, 1 for a strain
    pull = 1 / (prior or 1e3)

    def trial(logs: Array) -> Model:
        return model.with_coefficients(**dict(zip(names, (start * np.exp(logs)).tolist(), strict=True)))

    def misses(logs: Array) -> Array:
        return log_ratios(trial(logs), tests)[known]

    def residuals(logs: Array, scatter: Array) -> Array:
        return np.concatenate([misses(logs) * weights / scatter[quantity], pull * logs])

    logs = np.zeros(len(names))
    scatter = _USUAL_SCATTER
    for _ in range(2):  # the second pass weighs strength against strain by the scatter that the first one left
        result = least_squares(residuals, logs, args=(scatter,), bounds=(-_WIDEST, _WIDEST), ftol=1e-6, xtol=1e-6)
        logs = result.x
        used = scatter
        squares = np.bincount(quantity, misses(logs) ** 2, minlength=2)
        scatter = np.sqrt((squares + 2 * _USUAL_SCATTER**2) / (np.maximum(known.sum(axis=0) - len(names) / 2, 0) + 2))
    slopes = result.jac[: -len(names)] * (used / scatter)[quantity, None]
    information = slopes.T @ slopes
    with_prior, alone = (np.sqrt(np.diag(np.linalg.inv(information + p**2 * np.eye(len(names))))) for p in (pull, 1e-3))
    return Refitted(trial(logs), with_prior, alone)


def _weights(tests: Sequence[Specimen]) -> Array:
    """Return each test's weight.

    Tests that share a study's errors count for less, so that a large study does not outvote the rest.
    """
    sizes = Counter(test.study for test in tests if test.study)
    if len(sizes) < 2:
        return np.ones(len(tests))
    return np.array([1 + (sizes.get(test.study, 1) - 1) * _STUDY_CORRELATION for test in tests]) ** -0.5
