"""A model refitted to the user's tests, and its stored form."""

from __future__ import annotations

import os
from dataclasses import dataclass, field, replace
from typing import TYPE_CHECKING, NamedTuple

from ..basics import disk, documents
from ..basics.display import Result, View, of_rows
from ..basics.errors import InputError
from ..basics.text import grid, percent
from ..basics.units import SYSTEMS, reading_unit
from ..basics.values import FrozenDict, choice, positive
from ..curves.scatter import Scatter
from ..drawing.parity import parity
from .model import FittedTest, Model, refit_of, source_files, with_scatter
from .own import is_own
from .registry import MODELS

if TYPE_CHECKING:
    from matplotlib.axes import Axes

_NO_SCATTER = "This calibration was stored without the scatter of its tests. Calibrate again for an honest interval."
_REREAD = ("hoshikuma1997", "saatcioglu1992")  # in format 1 these were Li's readings, which their refits need


def _by_li(model: Model) -> bool:
    return "li_reading" in model.options and bool(model.options["li_reading"].default)


class Estimate(NamedTuple):
    """One refitted coefficient.

    `identified` is False where the tests alone leave the coefficient open by more than half its value.
    """

    before: float
    value: float
    standard_error: float
    identified: bool


class MeanErrors(NamedTuple):
    """Mean abs(predicted / measured - 1); None where there is nothing to compare."""

    strength: float | None
    strain: float | None


Point = tuple[float | None, float | None, float | None]  # measured, and predicted before and after the fit


class Points(NamedTuple):
    """Each test's values. Strengths are in the system `units`."""

    units: str
    strength: tuple[Point, ...]
    strain: tuple[Point, ...]


def _fitted_tests(points: Points | None) -> tuple[FittedTest, ...]:
    if points is None:
        return ()
    tests = []
    for scale, values in ((SYSTEMS[points.units].stress, points.strength), (1.0, points.strain)):
        tests += [FittedTest(scale * measured, scale * after) for measured, _, after in values if measured and after]
    return tuple(tests)


@dataclass(frozen=True, repr=False)
class Calibration(Result):
    """A model that is refitted to your tests. It, or its saved file, works wherever a model's name does.

    Attributes
    ----------
    model : Model
    estimates : dict
        For each refitted coefficient: its value `before`, its `value`, its `standard_error`, and whether the tests have
        `identified` it.
    tests : int
    before, after, held_out : named tuple
        The mean of abs(predicted / measured - 1), for `strength` and `strain`.
    held_out_by : str
        Whether studies or folds were held out.
    prior : float or None
        As it was given to `oc.calibrate`.
    warnings : tuple of str
    """

    model: Model
    estimates: FrozenDict[Estimate]
    tests: int
    before: MeanErrors
    after: MeanErrors
    held_out: MeanErrors
    held_out_by: str
    prior: float | None
    warnings: tuple[str, ...]
    _points: Points | None = field(default=None, repr=False)

    def __post_init__(self) -> None:
        notes = (f"Calibrated to {self.tests} tests.", *(f"Calibration: {text}" for text in self.warnings))
        if refit_of(self.model).scatter is None:
            notes += (_NO_SCATTER,)
        refit = refit_of(self.model)._replace(notes=notes, tests=_fitted_tests(self._points))
        object.__setattr__(self, "model", replace(self.model, _refit=refit))

    def plot(self, ax: Axes | None = None, *, quantity: str | None = None) -> Axes:
        """Draw predicted against measured values, before and after the fit.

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
        if self._points is None:
            raise InputError("this calibration was stored without its tests' values. Calibrate again to draw them.")
        quantity = choice(
            "quantity", quantity or ("strength" if self._points.strength else "strain"), MeanErrors._fields
        )
        points: tuple[Point, ...] = getattr(self._points, quantity)
        if not points:
            raise InputError(f"no test of this calibration has both a measured and a predicted {quantity}.", "quantity")
        name = "strain"
        if quantity == "strength":
            unit = reading_unit(self._points.units, "stress")
            name = f"strength ({unit.name})"
            points = tuple((a and a / unit.size, b and b / unit.size, c and c / unit.size) for a, b, c in points)
        before = [(measured, predicted) for measured, predicted, _ in points]
        after = [(measured, predicted) for measured, _, predicted in points]
        return parity(ax, name, {"before": before, "after": after})

    def save(self, path: str | os.PathLike[str]) -> None:
        """Write the calibration as a JSON file.

        Parameters
        ----------
        path : str or path
        """
        if is_own(self.model):
            raise InputError(
                f"a calibration of your own model {self.model.name!r} cannot be loaded again, since a file holds no "
                "equations. Copy its `model.coefficients` into your model.",
                "model",
            )
        scatter = refit_of(self.model).scatter
        body = {
            "model": self.model.name,
            "coefficients": self.model.coefficients,
            "estimates": {name: estimate._asdict() for name, estimate in self.estimates.items()},
            "tests": self.tests,
            "mean_errors": {name: getattr(self, name)._asdict() for name in ("before", "after", "held_out")},
            "held_out_by": self.held_out_by,
            "prior": self.prior,
            "warnings": self.warnings,
            "scatter": scatter and scatter.to_json(),
            "points": self._points and self._points._asdict(),
            "li_reading": _by_li(self.model),
        }
        disk.require_distinct(path, source_files(self.model))
        disk.write_whole(path, documents.dump("calibration", body))

    def __str__(self) -> str:
        shrinkage = (
            "no shrinkage" if self.prior is None else f"shrunk toward its starting values (prior {self.prior:g})"
        )
        coefficients = [
            (
                name,
                f"{e.before:.4g}",
                f"{e.value:.4g}",
                f"{e.standard_error:.2g}",
                "" if e.identified else "not identified",
            )
            for name, e in self.estimates.items()
        ]
        errors = [
            (name, *map(percent, pair))
            for name, pair in (
                ("before", self.before),
                ("after", self.after),
                (f"held out ({self.held_out_by})", self.held_out),
            )
        ]
        return "\n\n".join(
            (
                f"{self.model.name} refitted to {self.tests} tests, {shrinkage}",
                grid(("coefficient", "before", "after", "standard error", ""), coefficients),
                grid(("mean error", "strength", "strain"), errors),
            )
        )

    def _view(self) -> View:
        rows = [{"coefficient": name, **estimate._asdict()} for name, estimate in self.estimates.items()]
        errors = [
            f"Mean error {when}: {percent(pair.strength)} in strength, and {percent(pair.strain)} in strain."
            for when, pair in (("before", self.before), ("after", self.after), ("on held-out tests", self.held_out))
        ]
        return View(f"{self.model.name} refitted to {self.tests} tests", of_rows(rows), None, (*errors, *self.warnings))


def _read_points(stored: documents.Json) -> Points:
    def points(name: str) -> tuple[Point, ...]:
        rows = [[value and positive(name, value) for value in row] for row in stored[name]]
        return tuple((measured, before, after) for measured, before, after in rows)

    return Points(choice("units", stored["units"], SYSTEMS), points("strength"), points("strain"))


def load_calibration(path: disk.PathLike) -> Calibration:
    """Read a saved calibration. Its path alone also works wherever a model's name does.

    Parameters
    ----------
    path : str or path

    Returns
    -------
    Calibration
    """

    def build(body: documents.Json) -> Calibration:
        model = MODELS[choice("model", body["model"], MODELS)]
        if (body.get("li_reading") or body["format_version"] == 1) and model.name in _REREAD:
            model = replace(model, options={"li_reading": model.options["li_reading"]._replace(default=True)})
        changed = {
            k: v for k, v in body["coefficients"].items() if k in body["estimates"] or v != model.coefficients.get(k)
        }
        return Calibration(
            model=with_scatter(model.with_coefficients(**changed), Scatter.from_json(body.get("scatter"))),
            _points=_read_points(body["points"]) if body.get("points") else None,
            estimates=FrozenDict({name: Estimate(**estimate) for name, estimate in body["estimates"].items()}),
            tests=int(body["tests"]),
            held_out_by=str(body["held_out_by"]),
            prior=body["prior"],
            warnings=tuple(map(str, body["warnings"])),
            **{name: MeanErrors(**errors) for name, errors in body["mean_errors"].items()},
        )

    return documents.load(documents.read(path, disk.LARGEST_SETTINGS), "calibration", path, build)
