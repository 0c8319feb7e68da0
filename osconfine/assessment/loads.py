"""Does a section carry its axial load and its two moments?"""

from __future__ import annotations

import math
import warnings
from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np

from ..analysis import contour
from ..analysis.contour import Contour
from ..analysis.stages import Stages, stages
from ..basics.display import Result, View, one_row
from ..basics.errors import DoubtfulInputWarning, InputError, OsconfineWarning, warn
from ..basics.units import reading_unit
from ..basics.values import number
from ..columns.column import Column, require_column, without_wrap
from ..columns.plausibility import doubt_of_load, doubt_of_moment
from ..curves.curve import Curve
from ..drawing import axes
from ..models.bare import tied_core
from ..models.evaluate import Evaluation, evaluate
from ..models.lookup import ModelLike, model_info
from ..structures.options import SectionOptions

if TYPE_CHECKING:
    from matplotlib.axes import Axes

SCOPE = "This is the strength of a section, with no safety factors and no slenderness. It is no check to a code."
_SECTION = SectionOptions(material="ElasticMultiLinear", divisions=40)
_DIRECTIONS_DRAWN = 96


class Loads(NamedTuple):
    """An axial load and two moments, in the column's units, and with the signs of `oc.utilisation`."""

    axial_load: float
    moment_y: float
    moment_z: float

    @classmethod
    def checked(cls, axial_load: float, moment_y: float, moment_z: float) -> Loads:
        return cls(number("axial_load", axial_load), number("moment_y", moment_y), number("moment_z", moment_z))

    @property
    def moment(self) -> float:
        return math.hypot(self.moment_y, self.moment_z)

    @property
    def direction(self) -> float:
        """The side that the moment compresses, in radians from the top toward +z."""
        return math.atan2(-self.moment_y, self.moment_z)


@dataclass(frozen=True, eq=False, repr=False)
class Utilisation(Result):
    """A section's loads over its strength. Get one from `oc.utilisation`.

    Attributes
    ----------
    ratio : float
        It is at most 1 if the section carries the loads. With a moment, it is that moment over `moment_strength`, and
        is infinite if the axial load leaves no such strength. With no moment, it is `axial_ratio`.
    axial_ratio : float
        The axial load over `axial_strength`.
    axial_strength : float
        The squash load, or for a tension the strength in tension, which is negative. It acts at the gross centroid.
    moment_strength : float or None
        The greatest moment in the direction of the given one, at the given axial load. It is None with no moment.
    notes : tuple of str
    column, axial_load, moment_y, moment_z
        As they were given. Forces and moments are in the column's units.
    """

    ratio: float
    axial_ratio: float
    axial_strength: float
    moment_strength: float | None
    notes: tuple[str, ...]
    column: Column
    axial_load: float
    moment_y: float
    moment_z: float
    _core: Curve = field(repr=False)
    _sections: Stages = field(repr=False)

    @cached_property
    def bare(self) -> Utilisation | None:
        """The same loads on the sound column without its wrap, or None if it has no wrap."""
        if self.column.wrap is None:
            return None
        loads = Loads(self.axial_load, self.moment_y, self.moment_z)
        return utilisation_quietly(without_wrap(self.column), tied_core(self.column, self._core), loads)

    def plot(self, ax: Axes | None = None, *, label: str | None = None) -> Axes:
        """Draw the moments that the section carries at this axial load, bare and wrapped, with the demand.

        Parameters
        ----------
        ax : matplotlib.axes.Axes, optional
            By default, a new figure.
        label : str, optional
            The column's name in the legend.

        Returns
        -------
        matplotlib.axes.Axes
        """
        ax = axes.axes(ax)
        unit = reading_unit(self.column.units, "moment")
        states = {"bare": self.bare, "wrapped": self} if self.bare else {"strength": self}
        for name, state in states.items():
            moment_y, moment_z = _outline(state._sections, self.axial_load).T / unit.size  # noqa: SLF001
            text = f"{name}: {_in_words(state.ratio)}"
            ax.plot(moment_y, moment_z, "--" if name == "bare" else "-", label=f"{label}, {text}" if label else text)
        ax.plot([0, self.moment_y / unit.size], [0, self.moment_z / unit.size], color="0.15", linewidth=0.8)
        axes.mark(ax, self.moment_y / unit.size, self.moment_z / unit.size, "o", "demand")
        force = reading_unit(self.column.units, "force").show(self.axial_load)
        ax.set_title(f"Under {force}, with no safety factors and no slenderness", fontsize="medium")
        ax.set_aspect("equal", adjustable="datalim")
        ax.set(xlabel=f"My ({unit.name})", ylabel=f"Mz ({unit.name})")
        ax.grid(alpha=0.25)
        ax.legend(frameon=False, fontsize="small", loc="best")
        return ax

    def __str__(self) -> str:
        verdict = "carries" if self.ratio <= 1 else "does not carry"
        return f"The section {verdict} the loads: {self._view().summary}. {SCOPE}"

    def _view(self) -> View:
        summary = _in_words(self.ratio)
        if self.moment_strength:
            summary += f" of {reading_unit(self.column.units, 'moment').show(self.moment_strength)}"
        if self.moment_strength is not None:
            summary += f", axial ratio {self.axial_ratio:.2f}"
        summary += f" of {reading_unit(self.column.units, 'force').show(self.axial_strength)}"
        names = ("ratio", "axial_ratio", "axial_strength", "moment_strength", *Loads._fields)
        return View(summary, one_row({name: getattr(self, name) for name in names}), self.column.units, self.notes)


def core_under_loads(found: Utilisation) -> Curve:
    return found._core  # noqa: SLF001


def _in_words(ratio: float) -> str:
    return f"ratio {ratio:.2f}" if math.isfinite(ratio) else "no strength is left"


def _outline(sections: Stages, load: float) -> np.ndarray:
    """Return the rows (moment_y, moment_z) of the contour. There are none if the section does not carry the load."""
    if _over(load, contour.highest_load(sections, is_tension=load < 0).load) >= 1:
        return np.empty((0, 2))
    moments = Contour(sections, load)
    directions = np.linspace(0, math.tau, _DIRECTIONS_DRAWN + 1)
    reach = np.array([moments.reach(direction)[1] for direction in directions])
    return np.column_stack([-reach * np.sin(directions), reach * np.cos(directions)])


def utilisation(
    column: Column,
    model: ModelLike | Curve,
    *,
    axial_load: float,
    moment_y: float = 0,
    moment_z: float = 0,
    **options: Any,
) -> Utilisation:
    """Compare an axial load and two moments with the strength of a section.

    The strength is the peak of `oc.moment_curvature`, with the neutral axis turned until the moment points the given
    way. It has no safety factors and no slenderness, so your moments must hold any second-order effects.

    Parameters
    ----------
    column : Column
    model : str, Model, Calibration, path or Curve
        A code's model follows its clause for strength, and its clause for bending if there is a moment.
    axial_load : float
        Positive in compression, in the column's units.
    moment_y, moment_z : float
        About the section's local axes through its gross centroid, as in OpenSees. A positive `moment_z` bends it in
        its depth and compresses the top. A positive `moment_y` bends it in its width and stretches the +z side.
    **options
        The model's own: see ``oc.model_info(name).options``.

    Returns
    -------
    Utilisation

    Examples
    --------
    >>> import osconfine as oc
    >>> column = oc.Column(
    ...     section=oc.Rectangle(width=250, depth=750, cover=30),
    ...     concrete=oc.Concrete(strength=25),
    ...     ties=oc.Ties(kind="hoop", diameter=8, spacing=150, strength=400),
    ...     bars=oc.Bars(count=10, diameter=20, strength=420),
    ... )
    >>> oc.utilisation(column, "mander1988", axial_load=800e3, moment_y=200e6, moment_z=200e6).ratio > 1
    True
    """
    require_column(column)
    loads = Loads.checked(axial_load, moment_y, moment_z)
    if not isinstance(model, Curve):
        core = for_loads(column, model, loads, options).warn().curve()
    elif options:
        raise InputError(f"{next(iter(options))} is an option of a model, and a curve is already drawn.", "model")
    else:
        core = model
    warn_of_loads(column, loads)
    return _utilisation(column, core, loads)


def for_loads(column: Column, model: ModelLike, loads: Loads, options: Mapping[str, Any]) -> Evaluation:
    """Run the model by its clauses for these loads. The user's `options` outrank those."""
    chosen = model_info(model)
    clauses = {**chosen.strength_options, **(chosen.bending_options if loads.moment else {})}
    return evaluate(column, model, {**clauses, **options})


def warn_of_loads(column: Column, loads: Loads) -> None:
    """Warn of loads that may be in another unit, and of a wrap that leaves a part bare."""
    for doubt in (doubt_of_load(column, loads.axial_load), doubt_of_moment(column, loads.moment)):
        if doubt:
            warn(doubt, DoubtfulInputWarning)
    if column.wrap and column.wrap.length:
        warn("wrap.length leaves the middle bare, and the axial load acts there too. This ratio is the wrapped part's.")


def utilisation_quietly(column: Column, core: Curve, loads: Loads) -> Utilisation:
    with warnings.catch_warnings(action="ignore", category=OsconfineWarning):  # the result's notes have them
        return _utilisation(column, core, loads)


def _utilisation(column: Column, core: Curve, loads: Loads) -> Utilisation:
    sections = stages(column, core, _SECTION, 0.0, "capacity")
    load = loads.axial_load
    even = contour.highest_load(sections, is_tension=load < 0)
    axial_strength = contour.centred_load(sections, even)
    axial_ratio = _over(load, axial_strength)
    ratio = axial_ratio
    strength = None
    notes = [SCOPE, *sections.notes]
    if loads.moment:
        least = strength = 0.0
        if _over(load, even.load) < 1 and (column.bars or load > 0):
            least, strength = Contour(sections, load).reach(loads.direction)
        ratio = _over(loads.moment, strength)
        if axial_ratio > 1:  # only unequal bars carry such a load, and only with a moment toward their heavier side
            ratio = max(ratio, least / loads.moment)
        if axial_ratio > ratio:
            notes.append(
                f"The ratio is that of the moment. The axial load alone uses {axial_ratio:.0%} of its strength."
            )
        if not strength:
            notes.append("The axial load leaves the section no strength for this moment.")
    return Utilisation(ratio, axial_ratio, axial_strength, strength, tuple(notes), column, *loads, core, sections)


def _over(demand: float, strength: float) -> float:
    """Return demand over strength, which is infinite where there is a demand and no strength."""
    if not demand:
        return 0.0
    return demand / strength if strength else math.inf


utilization = utilisation  # the American spelling
