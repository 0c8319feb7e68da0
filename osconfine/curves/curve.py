"""A stress-strain law, and the record of where it came from."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property
from typing import TYPE_CHECKING, Any, overload

import numpy as np
from numpy.typing import ArrayLike

from .._version import __version__
from ..basics.display import Result, View, table_of
from ..basics.errors import InputError
from ..basics.units import SYSTEMS, reading_unit
from ..basics.values import Array, FrozenDict, brief, number
from ..columns.column import Column, parts_of
from ..columns.part import part_name
from ..columns.shape import stored_values
from ..drawing import axes
from ..mechanics.shapes import Shape, Stepped
from .scatter import Scatter
from .table import Table, place_points

if TYPE_CHECKING:
    from matplotlib.axes import Axes


@dataclass(frozen=True)
class Origin:
    """The model and inputs behind a result.

    `coefficients` holds those that differ from the published ones, and `scale` the factors on strength and
    strain of a fractile or a sample.
    """

    model: str
    column: Column | None = None
    region: str = "core"
    options: FrozenDict[float | bool | None] = field(default_factory=FrozenDict)
    coefficients: FrozenDict[float] = field(default_factory=FrozenDict)
    notes: tuple[str, ...] = ()
    scale: tuple[float, float] = (1.0, 1.0)
    _own_model: Any = field(default=None, repr=False, compare=False)
    _scatter: Scatter | None = field(default=None, repr=False, compare=False)


@dataclass(frozen=True, repr=False)
class Curve(Result):
    """Stress against strain, in the column's units and positive in compression. Get one from `oc.curve`.

    Attributes
    ----------
    units : str
    origin
        Its `model`, `column`, `region`, `options` and changed `coefficients`.
    failure : {"wrap", "concrete", "spalling"}
        What ends the curve: the wrap ruptures, the core crushes, or the cover spalls.
    """

    _shape: Shape
    units: str
    origin: Origin
    failure: str
    _unconfined: float  # MPa; the cyclic rules depend on it

    @overload
    def stress(self, strain: float) -> float: ...
    @overload
    def stress(self, strain: ArrayLike) -> Array: ...
    def stress(self, strain: ArrayLike) -> float | Array:
        """Return the stress at any strains.

        Parameters
        ----------
        strain : float or array_like
            Positive in compression.

        Returns
        -------
        float or numpy.ndarray
            It is zero in tension, and past the ultimate strain.
        """
        strains = _checked_strains(strain)
        end = self._shape.end
        stress = self._shape.stress(np.clip(strains, 0.0, end)) / megapascals(self)
        stress = np.where(strains <= end * (1 + 1e-12), stress, 0.0)
        return float(stress) if stress.ndim == 0 else stress

    @overload
    def hoop_strain(self, strain: float) -> float: ...
    @overload
    def hoop_strain(self, strain: ArrayLike) -> Array: ...
    def hoop_strain(self, strain: ArrayLike) -> float | Array:
        """Return the hoop strain at any axial strains. Only the step-by-step models solve for it.

        Parameters
        ----------
        strain : float or array_like
            Positive in compression.

        Returns
        -------
        float or numpy.ndarray
            Positive as the concrete swells. It is zero in tension, and NaN past the ultimate strain.
        """
        if not isinstance(self._shape, Stepped):
            raise InputError(
                f"this {self.origin.model} curve has no hoop strain. Only teng2014 and spoelstra1999 solve for it, and "
                "a fractile, a sample or a curve that was stored before format 4 does not keep it.",
                "model",
            )
        strains = _checked_strains(strain)
        hoop = np.where(strains <= self._shape.end * (1 + 1e-12), self._shape.hoop_strain(strains), np.nan)
        return float(hoop) if hoop.ndim == 0 else hoop

    @property
    def modulus(self) -> float:
        """The curve's own slope at zero strain."""
        return self._shape.modulus / megapascals(self)

    @property
    def unconfined_strength(self) -> float:
        """The strength of the plain concrete, in the curve's units."""
        return self._unconfined / megapascals(self)

    @property
    def peak_strain(self) -> float:
        """The strain at the highest stress. A level curve peaks at the end of its plateau."""
        return self._peak[0]

    @property
    def peak_stress(self) -> float:
        """The highest stress on the curve."""
        return self._peak[1] / megapascals(self)

    @property
    def ultimate_strain(self) -> float:
        """The strain at which the curve ends."""
        return self._shape.end

    @cached_property
    def ultimate_stress(self) -> float:
        """The stress at the ultimate strain."""
        return self.stress(self._shape.end)

    @cached_property
    def energy(self) -> float:
        """The strain energy: the area under the curve, which is a stress."""
        table = self.table(1e-5)
        return float(np.trapezoid(table.stress, table.strain))

    @property
    def notes(self) -> tuple[str, ...]:
        """What the model ignored, assumed or warned of for this column."""
        return self.origin.notes

    def table(self, tolerance: float = 1e-3) -> Table:
        """Return points on the curve, placed where it bends.

        Parameters
        ----------
        tolerance : float
            The lines between the points stay within this share of the peak stress from the curve.

        Returns
        -------
        Table
        """
        strain = place_points(self._shape, number("tolerance", tolerance, 1e-8, 0.2) * self._peak[1])
        hoop = self._shape.hoop_strain(strain) if isinstance(self._shape, Stepped) else None
        return Table(strain, self._shape.stress(strain) / megapascals(self), hoop)

    def fractile(self, probability: float) -> Curve:
        """Return the curve with its strength and strain each at a fractile of the model's measured scatter.

        Parameters
        ----------
        probability : float
            Such as 0.05.

        Returns
        -------
        Curve
        """
        from ..evidence.uncertainty import fractile

        return fractile(self, probability)

    def sample(self, count: int, *, seed: int) -> list[Curve]:
        """Draw random curves from the model's measured scatter.

        Parameters
        ----------
        count : int
        seed : int
            The same seed gives the same curves.

        Returns
        -------
        list of Curve
        """
        from ..evidence.uncertainty import sample

        return sample(self, count, seed)

    def plot(self, ax: Axes | None = None, *, label: str | None = None, **line: Any) -> Axes:
        """Draw the curve.

        Parameters
        ----------
        ax : matplotlib.axes.Axes, optional
            By default, a new figure.
        label : str, optional
            The curve's name in the legend.
        **line
            matplotlib's options for a line, such as `color` and `linestyle`.

        Returns
        -------
        matplotlib.axes.Axes
        """
        return label_axes(self, draw_curve(self, ax, label, **line))

    @cached_property
    def _peak(self) -> tuple[float, float]:
        knots = self._shape.knots()
        stress = self._shape.stress(knots)
        last = int(np.flatnonzero(stress >= stress.max() * (1 - 1e-14))[-1])  # a plateau peaks at its end
        return float(knots[last]), float(stress[last])

    def _view(self) -> View:
        table = self.table()
        peak = reading_unit(self.units, "stress").show(self.peak_stress)
        summary = (
            f"{self.origin.model}, {self.origin.region}: peak {peak} at {self.peak_strain:.4g}, "
            f"ends at {self.ultimate_strain:.4g}"
        )
        return View(summary, table_of(table), self.units, self.notes)


def _checked_strains(strain: ArrayLike) -> Array:
    try:
        strains = np.asarray(strain, dtype=float)
    except (TypeError, ValueError):
        raise InputError(f"strain = {brief(strain)} is not a number or an array of them.", "strain") from None
    if np.isnan(strains).any():
        raise InputError("strain holds NaN.", "strain")
    return strains


def shape_of(curve: Curve) -> Shape:
    """The curve in MPa."""
    return curve._shape  # noqa: SLF001


def unconfined_mpa(curve: Curve) -> float:
    return curve._unconfined  # noqa: SLF001


def own_model_of(origin: Origin) -> Any:
    """What holds the user's own model, if the result came from one. The layer of the models knows its type."""
    return origin._own_model  # noqa: SLF001


def scatter_of(origin: Origin) -> Scatter | None:
    """Return the scatter of a calibration's own tests, if the result came from one that has it."""
    return origin._scatter  # noqa: SLF001


def megapascals(curve: Curve) -> float:
    """MPa in one of the curve's units of stress."""
    return SYSTEMS[curve.units].stress


def draw_curve(curve: Curve, ax: Axes | None, label: str | None = None, **line: Any) -> Axes:
    table = curve.table(1e-4)
    name = curve.origin.model
    if curve.origin.region == "cover":
        name += " (cover)"
    stress = table.stress / reading_unit(curve.units, "stress").size
    return axes.line(ax, table.strain, stress, label or name, **line)


def label_axes(curve: Curve, ax: Axes, legend: bool = True) -> Axes:
    return axes.finish(
        ax, "Compressive strain", f"Compressive stress ({reading_unit(curve.units, 'stress').name})", legend
    )


def origin_lines(curve: Curve) -> list[str]:
    """The lines that name its origin in an export."""
    origin = curve.origin
    lines = [f"osconfine {__version__}: model {origin.model} ({origin.region})"]
    lines.append(f"units: {curve.units} (stresses in {SYSTEMS[curve.units].stress_name})")
    if origin.column:
        lines += column_lines(origin.column)
    lines += _value_lines([("model options", origin.options), ("changed coefficients", origin.coefficients)])
    return [*lines, *(f"note: {note}" for note in origin.notes)]


def column_lines(column: Column) -> list[str]:
    return _value_lines([(part_name(part), stored_values(part)) for part in parts_of(column)])


def _value_lines(groups: list[tuple[str, Mapping[str, object]]]) -> list[str]:
    """Return a line for each named group that has values."""
    lines = []
    for name, values in groups:
        given = " ".join(f"{key}={_short(value)}" for key, value in values.items() if value is not None)
        if given:
            lines.append(f"{name}: {given}")
    return lines


def _short(value: object) -> object:
    return float(f"{value:.7g}") if type(value) is float else value
