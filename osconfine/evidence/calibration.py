"""Refit a model's coefficients to the user's own tests, and say how far the refit can be trusted."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from ..basics.errors import CalibrationWarning, IgnoredInputWarning, InputError, warn
from ..basics.units import SYSTEMS
from ..basics.values import Array, FrozenDict, choice, number, whole
from ..columns.specimen import Specimen, files_of
from ..curves.scatter import Scatter, Spread
from ..models.calibrated import Calibration, Estimate, MeanErrors, Point, Points
from ..models.evaluate import evaluate
from ..models.lookup import ModelLike, model_info
from ..models.model import Model, is_calibrated, source_files, with_scatter
from ..models.own import is_own
from .scoreboard import Tests, own_tests
from .scoring import RECALIBRATED, blind
from .uncertainty import kinds_of

_UNIDENTIFIED = 0.5  # relative standard error from the tests alone
_MOST_FOLDS = 10
_LEAST_FOR_SCATTER = 3  # tests
_CLEARLY = 1.1  # a ratio of two mean errors that is more than chance is likely to give; set by hand
_CONTRADICTION = 2.0  # standard deviations between the tests' own value and the starting one


def calibrate(
    tests: Tests,
    model: ModelLike,
    coefficients: Sequence[str] | None = None,
    *,
    prior: float | None = 0.15,
    folds: int = 5,
    seed: int = 0,
) -> Calibration:
    """Refit a model's coefficients to your own tests.

    Parameters
    ----------
    tests : iterable of Specimen, path or pandas.DataFrame
    model : str, Model, Calibration or path
        A name from `model_names`, a model, a calibration, or the path of a saved one.
    coefficients : sequence of str, optional
        Those to refit. By default, those of the model's `refit` that act on these tests.
    prior : float or None
        How far, relatively, a coefficient is expected to lie from its published value. None fits freely.
    folds, seed : int
        The held-out error leaves out one study at a time. Where the tests name no two studies, it leaves out one of
        this many seeded folds.

    Returns
    -------
    Calibration
    """
    from . import fitting

    start = model_info(model)
    chosen = start.refit if coefficients is None else coefficients
    if isinstance(chosen, str):
        chosen = [chosen]
    names = list(dict.fromkeys(choice("coefficient", name, start.coefficients) for name in chosen))
    if not names:
        raise InputError(f"coefficients is empty. Choose from: {', '.join(start.coefficients)}.", "coefficients")
    prior = None if prior is None else number("prior", prior, 1e-3, 5)
    specimens = _usable(tests, start)
    groups, held_out_by = _groups(specimens, whole("folds", folds, 2), whole("seed", seed, 0))

    before = fitting.log_ratios(start, specimens)
    if np.isnan(before).all():
        raise InputError(f"{start.name} predicts no strain, and no test has a strength.", "test_strength")
    acting = fitting.touching(start, names, specimens)
    if coefficients is None and acting:
        names = acting
    result = fitting.fit(start, names, specimens, prior)
    held_out = np.full_like(before, np.nan)
    for group in np.unique(groups):
        training = [test for test, own in zip(specimens, groups, strict=True) if own != group]
        testing = [test for test, own in zip(specimens, groups, strict=True) if own == group]
        held_out[groups == group] = fitting.log_ratios(fitting.fit(start, names, training, prior).model, testing)

    values = result.model.coefficients
    estimates = {
        name: Estimate(
            start.coefficients[name], values[name], abs(values[name]) * float(error), bool(alone <= _UNIDENTIFIED)
        )
        for name, error, alone in zip(names, result.standard_errors, result.data_errors, strict=True)
    }
    after = fitting.log_ratios(result.model, specimens)
    errors = [_mean_errors(logs) for logs in (before, after, held_out)]
    cautions = _cautions(estimates, errors[0], errors[2], held_out_by)
    if is_calibrated(start):
        cautions += (RECALIBRATED,)
    if prior is not None:
        free = fitting.fit(start, names, specimens, None)
        cautions += _contradictions(estimates, free.model, free.data_errors, prior)
    calibrated = result.model
    if is_own(start):  # its first values are kept nowhere, so only those that the tests moved may count as changed
        calibrated = start.with_coefficients(**{name: values[name] for name in acting})
    calibrated = with_scatter(calibrated, _scatter(start, specimens, after, held_out))
    for text in cautions:
        warn(text, CalibrationWarning)
    files = {file for test in specimens for file in files_of(test)}
    return Calibration(
        replace(calibrated, _sources=(*source_files(start), *files)),
        FrozenDict(estimates),
        len(specimens),
        errors[0],
        errors[1],
        errors[2],
        held_out_by,
        prior,
        cautions,
        _points(specimens, before, after),
    )


def _scatter(model: Model, tests: Sequence[Specimen], after: Array, held_out: Array) -> Scatter:
    """The scatter of the refit. Its width is that of the held-out tests, since those that were fitted flatter it."""
    spreads: list[Spread | None] = []
    for fitted, unseen in zip(after.T, held_out.T, strict=True):
        known = ~np.isnan(fitted)
        if known.sum() < _LEAST_FOR_SCATTER:
            spreads.append(None)
        else:
            deviation = max(fitted[known].std(ddof=1), np.nanstd(unseen[known], ddof=1))
            spreads.append(Spread(int(known.sum()), -float(fitted[known].mean()), float(deviation)))
    both = after[~np.isnan(after).any(axis=1)]
    correlation = 0.0
    if len(both) >= _LEAST_FOR_SCATTER and both.std(axis=0).min() > 1e-9:
        correlation = float(np.asarray(np.corrcoef(both.T))[0, 1])
    cases = tuple(dict.fromkeys(kinds_of(test.column, model)[-1] for test in tests))
    return Scatter(spreads[0], spreads[1], correlation, cases)


def _points(tests: Sequence[Specimen], before: Array, after: Array) -> Points:
    """Each test's measured and predicted values, in the units of the first."""
    units = tests[0].column.units
    found: tuple[list[Point], list[Point]] = ([], [])
    for test, first, last in zip(tests, np.exp(before).tolist(), np.exp(after).tolist(), strict=True):
        scale = SYSTEMS[test.column.units].stress / SYSTEMS[units].stress
        for index, measured in enumerate((test.strength and scale * test.strength, test.strain)):
            if measured and not np.isnan(first[index] + last[index]):
                found[index].append((float(measured), float(measured * first[index]), float(measured * last[index])))
    return Points(units, tuple(found[0]), tuple(found[1]))


def _contradictions(estimates: dict[str, Estimate], free: Model, errors: Array, prior: float) -> tuple[str, ...]:
    """A caution for each coefficient that the tests alone put further from its start than the prior allows."""
    found = []
    for (name, estimate), error in zip(estimates.items(), errors, strict=True):
        alone = free.coefficients[name]
        if estimate.before and abs(np.log(alone / estimate.before)) > _CONTRADICTION * np.hypot(prior, error):
            found.append(
                f"the tests contradict the prior: alone they give {name} = {alone:.4g}, far from its starting value "
                f"{estimate.before:.4g}, and the prior holds it at {estimate.value:.4g}. If you trust the tests, give "
                "prior=None (--free) or a wider prior."
            )
    return tuple(found)


def _usable(tests: Tests, model: Model) -> list[Specimen]:
    """The tests as the scoreboard takes them, once sure that the model can describe them all."""
    specimens = [replace(test, column=blind(test, model)) for test in own_tests(tests)]
    faults = []
    ignored = set[str]()
    for index, test in enumerate(specimens, 1):
        try:
            if test.strength is None and test.strain is None:
                raise InputError("it has neither a strength nor a strain.")
            ignored.update(evaluate(test.column, model).ignored)
        except InputError as error:
            faults.append(f"test {index} ({test.id!r}): {error}")
    if faults:
        raise InputError("\n".join(["some tests cannot be used:", *faults]), "tests")
    if len(specimens) < 2:
        raise InputError("a calibration needs two tests or more, so that one can be held out.", "tests")
    if ignored:
        warn(f"{model.name} ignores the tests' {' and '.join(sorted(ignored))}.", IgnoredInputWarning)
    return specimens


def _groups(tests: Sequence[Specimen], folds: int, seed: int) -> tuple[Array, str]:
    studies, index = np.unique([test.study for test in tests], return_inverse=True)
    if len(studies) > 1:
        return (index % _MOST_FOLDS).astype(float), f"{len(studies)} studies"
    folds = min(folds, len(tests))
    return (np.random.default_rng(seed).permutation(len(tests)) % folds).astype(float), f"{folds} folds"


def _mean_errors(logs: Array) -> MeanErrors:
    columns = [column[~np.isnan(column)] for column in logs.T]
    return MeanErrors(*(float(np.abs(np.expm1(column)).mean()) if len(column) else None for column in columns))


def _cautions(estimates: dict[str, Estimate], before: MeanErrors, held_out: MeanErrors, by: str) -> tuple[str, ...]:
    errors = {
        quantity: (old, new)
        for quantity, old, new in zip(MeanErrors._fields, before, held_out, strict=True)
        if old is not None and new is not None and abs(new - old) > 5e-4
    }
    better = [quantity for quantity, (old, new) in errors.items() if old > _CLEARLY * new]
    found = []
    for quantity, (old, new) in errors.items():
        worse = (
            f"on held-out tests ({by}) the refit is worse in {quantity} than the model it started from: "
            f"{new:.1%} against {old:.1%}."
        )
        if new > old and not better:
            found.append(f"{worse} Prefer that model, or refit fewer coefficients.")
        elif new > _CLEARLY * old:
            found.append(f"{worse} It is better in {better[0]}, so refit only the coefficients of that.")
    vague = [name for name, estimate in estimates.items() if not estimate.identified]
    if vague:
        found.append(f"these tests cannot identify {', '.join(vague)}. Leave them out, or add tests that vary them.")
    return tuple(found)
