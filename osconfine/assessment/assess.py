"""How far a column can go: its strength, failure mode and drift capacity."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from statistics import NormalDist
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np

from ..analysis import lateral
from ..basics.display import Result, View, one_row
from ..basics.errors import InputError, RangeWarning, silenced, warn
from ..basics.units import SYSTEMS, reading_unit
from ..basics.values import FrozenDict, choice, in_full, number
from ..capacity import scope
from ..capacity.drift import SCATTER
from ..capacity.estimate import LAP, MODES, Capacity
from ..capacity.of_column import strengths
from ..columns.column import Column, without_wrap
from ..columns.plausibility import NO_LOAD, load_or_zero
from ..curves.curve import Curve
from ..drawing import axes
from ..models import anomalies
from ..models.bare import tied_core
from ..models.evaluate import OPEN_HOOKS
from ..models.lookup import ModelLike
from ..models.regions import region_curves
from ..structures.integration import COLUMN_HINGES, DIRECTIONS, shear_span
from ..structures.member import checked_length, checked_load
from ..structures.options import MemberOptions

if TYPE_CHECKING:
    from matplotlib.axes import Axes

    from .sizing import Sizing

BOTH = "both"
_P_DELTA_SHARE = 0.2  # of the strength: as much as the drift capacity itself allows to be lost
_WORTH_SAYING = 0.05  # the share by which the two directions must differ before a note says so


class Loading(NamedTuple):
    """How a column is held, loaded and bent, in its own units."""

    length: float
    axial_load: float
    hinges: str
    direction: str

    @classmethod
    def of(cls, length: float, axial_load: float, hinges: str | None, direction: str) -> Loading:
        return cls(length, axial_load, "start" if hinges is None else hinges, direction)

    def describe(self) -> str:
        ends = "fixed at both ends" if self.hinges == "both" else "a cantilever"
        if self.direction == BOTH:
            return f"It is {ends}, and each result is the worse of both directions."
        return f"It is {ends}, and bent in its {self.direction}."


@dataclass(frozen=True, eq=False, repr=False)
class Assessment(Result):
    """A column's strength and drift capacity. Get one from `oc.assess`.

    Attributes
    ----------
    force : float
        The peak lateral force, by flexure or by shear, whichever is less. It is the base moment over the shear span,
        with nothing taken off for P-delta.
    shear_strength : float
        The shear strength before any yielding.
    mode : {"flexure", "flexure-shear", "lap", "shear"}
        From the best to the worst. "flexure-shear" is a shear failure after the bars have yielded. With "lap", the
        laps let go before the bars yield.
    yield_drift : float
        As a plain ratio. A wrap is not yet active there, so it is the bare column's.
    drift : float
        The median estimate of the drift at which a fifth of the strength is lost under cycles, as a plain ratio.
    ductility : float
        `drift` over `yield_drift`.
    axial_failure_drift : float
        The median drift at which the column no longer carries its axial load. It is at least `drift`.
    by_code : dict
        The drifts of the published formulas "EN 1998-3" and "ASCE 41", to set beside ours.
    notes : tuple of str
        What the estimate assumes, and what it warned of.
    column, length, axial_load, hinges
        As they were given. Forces and lengths are in the column's units.
    direction : {"depth", "width"}
        As it was given. With "both", it names the one with the lesser drift, which `plot` draws.

    Notes
    -----
    With both directions, each result is the lesser or the worse of the two, so they may come from different ones.

    A column that carries its axial load only with its wrap gets a strength and no drift. Its drifts and its ductility
    are None, and a warning says why.
    """

    force: float
    shear_strength: float
    mode: str
    yield_drift: float | None
    drift: float | None
    ductility: float | None
    by_code: FrozenDict[float] = field(repr=False)
    notes: tuple[str, ...] = field(repr=False)
    column: Column = field(repr=False)
    length: float = field(repr=False)
    axial_load: float = field(repr=False)
    hinges: str = field(repr=False)
    _core: Curve = field(repr=False)
    _capacity: Capacity = field(repr=False)
    axial_failure_drift: float | None = None
    direction: str = "depth"
    _sizing: Sizing | None = field(default=None, repr=False)
    _directions: tuple[Assessment, ...] = field(default=(), repr=False)  # where both were asked for
    _cautions: tuple[str, ...] = field(default=(), repr=False)  # the notes that are warnings too

    def drift_at(self, fractile: float) -> float:
        """Return the drift capacity at a fractile of the scatter that was measured on bare columns.

        Parameters
        ----------
        fractile : float
            The share of such columns that would fail sooner, such as 0.16. The median is 0.5.

        Returns
        -------
        float
            The drift, as a plain ratio.
        """
        if self.drift is None:
            raise InputError(scope.NEEDS_ITS_WRAP, "axial_load")
        return self.drift * fractile_factor(fractile)

    @cached_property
    def bare(self) -> Assessment | None:
        """The assessment of the same column without its wrap, or None if it has none or needs it to stand."""
        if self.column.wrap is None or self.drift is None:
            return None
        tied = tied_core(self.column, self._core)
        return assess_quietly(without_wrap(self.column), tied, loading_of(self))

    def plot(self, ax: Axes | None = None, *, label: str | None = None) -> Axes:
        """Draw the pushover to the drift capacity, with its limits and the shear strength.

        Parameters
        ----------
        ax : matplotlib.axes.Axes, optional
            By default, a new figure.
        label : str, optional
            The curve's name in the legend.

        Returns
        -------
        matplotlib.axes.Axes
        """
        return draw(self, pushover_of(self), axes.axes(ax), label)

    def to_html(self, title: str | None = None) -> str:
        """Return the calculation sheet, as one HTML page that needs no network. It needs matplotlib.

        Parameters
        ----------
        title : str, optional
            The column's name, for the heading.

        Returns
        -------
        str
        """
        from .sheet import calculation_sheet

        return calculation_sheet(self, title)

    def __str__(self) -> str:
        if self.drift is None:
            force = reading_unit(self.column.units, "force").show(self.force)
            text = (
                f"It needs its wrap to stand. It then {fails_in(self.mode)} at {force}, at a drift that is not known."
            )
        else:
            text = f"It {fails_in(self.mode)} at a drift of {self.drift:.1%}."
        if self.bare is not None and self.column.wrap is not None:
            wrap = count_layers(self.column.wrap.layers)
            if self.column.wrap.length and capacity_of(self).cantilever.has_bare_middle and not self._sizing:
                wrap += f" over {reading_unit(self.column.units, 'length').show(self.column.wrap.length)}"
            text = (
                f"Bare, it {fails_in(self.bare.mode)} at a drift of {self.bare.drift:.1%}. "
                f"With {wrap}, it {fails_in(self.mode)} at {self.drift:.1%}."
            )
        return f"{text} {loading_of(self).describe()}"

    def _view(self) -> View:
        force = reading_unit(self.column.units, "force").show(self.force)
        summary = f"{self.mode} at a drift that is not known, peak {force}"
        if self.drift is not None:
            summary = f"{self.mode} at a drift of {self.drift:.2%}, peak {force}, ductility {self.ductility:.1f}"
        summary += f", hinges {self.hinges}, direction {loading_of(self).direction}"
        values: dict[str, object] = {"layers": self.column.wrap.layers if self.column.wrap else 0}
        values |= {name: getattr(self, name) for name in ("mode", "force", "shear_strength", "yield_drift", "drift")}
        values |= {"drift_16": self.drift and self.drift_at(0.16), "ductility": self.ductility}
        values |= {"drift_en1998": self.by_code.get("EN 1998-3"), "drift_asce41": self.by_code.get("ASCE 41")}
        values |= {"length": self.length, "axial_load": self.axial_load}
        values |= {name: getattr(self, name) for name in ("hinges", "direction", "axial_failure_drift")}
        return View(summary, one_row(values), self.column.units, self.notes)


def fails_in(mode: str) -> str:
    return "fails in its laps" if mode == LAP else f"fails in {mode}"


def count_layers(layers: int) -> str:
    return "1 layer" if layers == 1 else f"{layers} layers"


def pushover_of(assessment: Assessment) -> lateral.LateralResponse:
    """The pushover to the drift capacity, with no P-delta."""
    held = (assessment.length, assessment.axial_load, assessment.hinges, assessment.direction)
    with silenced():  # assess has given them
        member = lateral.member_to_push("fibre", assessment.column, core_of(assessment), *held, MemberOptions())
        return lateral.sway(member, history=None, p_delta=False, until="capacity")[0]


def draw(assessment: Assessment, pushover: lateral.LateralResponse, ax: Axes, label: str | None) -> Axes:
    unit = reading_unit(assessment.column.units, "force")
    (line,) = ax.plot(100 * pushover.drift, pushover.force / unit.size, label=label or "pushover")
    for event in pushover.events:
        lateral.mark_event(ax, event.limit, 100 * event.displacement / pushover.length, event.force / unit.size)

    ductilities = pushover.drift / (capacity_of(assessment).yield_drift if assessment.drift else math.inf)
    shear = np.array([capacity_of(assessment).shear_strength(each) for each in ductilities])
    shear /= SYSTEMS[assessment.column.units].force
    if shear.min() < 2 * assessment.force:  # any higher, and it would squeeze the pushover
        name = f"{label}: shear strength" if label else "shear strength"
        ax.plot(100 * pushover.drift, shear / unit.size, ":", color=line.get_color(), label=name)
    return axes.finish(ax, "Drift (%)", f"Lateral force ({unit.name})")


def fractile_factor(fractile: float) -> float:
    """The drift at this fractile, over the median."""
    return math.exp(SCATTER * NormalDist().inv_cdf(number("fractile", fractile, 0.001, 0.999)))


def assess(
    column: Column,
    model: ModelLike | Curve,
    *,
    length: float,
    axial_load: float = NO_LOAD,
    hinges: str | None = "start",
    direction: str = "depth",
) -> Assessment:
    """Estimate a column's strength, failure mode and drift capacity under cycles.

    This is no check to any code, and no wrapped column tested it. Laps, plain bars and open hooks count if the column
    has them.

    Parameters
    ----------
    column : Column
        It needs steel bars.
    model : str, Model, Calibration, path or Curve
        The confinement model. It sets the strength in flexure, and a model of ties sets where the core crushes.
    length : float
        A cantilever's length, or with ``hinges="both"`` the clear height, in the column's units.
    axial_load : float
        Positive in compression, in the column's units. If it is left out, it is 0, with a warning.
    hinges : {"start", "end", "both"}
        "both" is double curvature. The others are a cantilever, and so is None.
    direction : {"depth", "width", "both"}
        The side of the section that lies along the lateral force. With "both", each result is the worse of the two.

    Returns
    -------
    Assessment

    Examples
    --------
    >>> import osconfine as oc
    >>> column = oc.Column(
    ...     section=oc.Rectangle(width=400, depth=400, cover=30),
    ...     concrete=oc.Concrete(strength=25),
    ...     ties=oc.Ties(kind="hoop", diameter=6, spacing=250, strength=300),
    ...     bars=oc.Bars(count=8, diameter=25, strength=420),
    ... )
    >>> oc.assess(column, "mander1988", length=1000, axial_load=600e3).mode
    'shear'
    """
    core, _ = region_curves(column, model)
    assessment = assess_quietly(column, core, Loading.of(length, load_or_zero(axial_load), hinges, direction))
    for caution in cautions_of(assessment):
        warn(caution, RangeWarning)
    return assessment


def assess_quietly(column: Column, core: Curve, loading: Loading) -> Assessment:
    """The assessment. Its caller may warn of its cautions."""
    if choice("direction", loading.direction, (*DIRECTIONS, BOTH)) == BOTH:
        found = _worse_of([_in_one_direction(column, core, loading._replace(direction=side)) for side in DIRECTIONS])
    else:
        found = _in_one_direction(column, core, loading)
    return replace(found, notes=(*found.notes, *p_delta_notes(found)))


def _worse_of(directions: Sequence[Assessment]) -> Assessment:
    """One assessment that has the worse of each result. It rests on the direction with the least drift."""
    governing = min(directions, key=lambda each: (each.drift or 0.0, each.force))
    least: dict[str, Any] = {}
    for name in ("force", "shear_strength", "yield_drift", "drift", "ductility", "axial_failure_drift"):
        values = [getattr(each, name) for each in directions]
        least[name] = None if None in values else min(values)
    return replace(
        governing,
        **least,
        mode=max((each.mode for each in directions), key=MODES.index),
        by_code=FrozenDict({name: min(each.by_code[name] for each in directions) for name in governing.by_code}),
        notes=_each_once([each.notes for each in directions]),
        _cautions=_each_once([cautions_of(each) for each in directions]),
        _directions=tuple(directions),
    )


def _each_once(texts: Sequence[Sequence[str]]) -> tuple[str, ...]:
    """Merge the sentences of each side. One that is not true of every side names its own."""
    merged = []
    for side, own in zip(DIRECTIONS, texts, strict=True):
        for text in own:
            is_shared = all(text in others for others in texts)
            merged.append(text if is_shared else f"In its {side}: {text}")
    return tuple(dict.fromkeys(merged))


def p_delta_notes(assessment: Assessment) -> list[str]:
    """A note if P-delta takes a fifth of the strength before the drift capacity, in any direction."""
    if assessment.drift is None or assessment.axial_load <= 0:
        return []
    drifts = []
    for each in directions_of(assessment):
        reached = _P_DELTA_SHARE * each.force / each.axial_load
        if reached < capacity_of(each).drift:
            drifts.append((reached, each.direction))
    if not drifts:
        return []
    reached, direction = min(drifts)
    return [
        f"P-delta takes a fifth of the strength at a drift of {reached:.1%}, before the drift capacity in its "
        f"{direction}. The figures here leave it out, so check the stability of the storey."
    ]


def _in_one_direction(column: Column, core: Curve, loading: Loading) -> Assessment:
    hinges = choice("hinges", loading.hinges, COLUMN_HINGES)
    direction = loading.direction
    length = checked_length(column, loading.length, hinges)
    load = checked_load(column, loading.axial_load)
    governing, *other = strengths(
        column, core, shear_span(length, hinges), load, direction == "width", hinges == "both"
    )
    units = SYSTEMS[column.units]
    has_drift = governing.sections.stands_bare
    cautions = [
        *(scope.cautions(governing) if has_drift else [scope.NEEDS_ITS_WRAP]),
        *anomalies.cautions(column, core),
    ]
    notes = [scope.NO_CODE_CHECK, *core.notes, *cautions]
    if has_drift:  # its own notes tell of open hooks
        notes = [*scope.notes(governing), *(note for note in core.notes if note != OPEN_HOOKS), *cautions]
    notes += anomalies.clause_notes(core)
    tied = tied_core(column, core)
    if has_drift and tied.origin.model != core.origin.model:
        notes.append(f"The column without its wrap, on which the drift rests, is by {tied.origin.model}.")
    for opposite in other:
        if abs(opposite.force / governing.force - 1) > _WORTH_SAYING:
            face = {0: "top", 90: "+z side", 180: "bottom", 270: "-z side"}[governing.cantilever.angle]
            force = f"{in_full(opposite.force / units.force, 4)} {units.force_name}"
            notes.append(
                f"The bars are not symmetric. These figures have the {face} in compression, and the lesser "
                f"{'drift' if has_drift else 'strength'} of both ways. The other way, the peak force is {force}."
            )
    return Assessment(
        force=governing.force / units.force,
        shear_strength=governing.shear_strength() / units.force,
        mode=governing.mode,
        yield_drift=governing.yield_drift if has_drift else None,
        drift=governing.drift if has_drift else None,
        ductility=governing.ductility if has_drift else None,
        by_code=FrozenDict(governing.by_code),
        notes=tuple(dict.fromkeys(notes)),
        column=column,
        length=length,
        axial_load=load,
        hinges=hinges,
        _core=core,
        _capacity=governing,
        axial_failure_drift=governing.axial_failure_drift if has_drift else None,
        direction=direction,
        _cautions=tuple(cautions),
    )


def capacity_of(assessment: Assessment) -> Capacity:
    """The numbers behind an assessment, in N and mm. Of two directions, they are those of the lesser drift."""
    return assessment._capacity  # noqa: SLF001


def cautions_of(assessment: Assessment) -> tuple[str, ...]:
    return assessment._cautions  # noqa: SLF001


def core_of(assessment: Assessment) -> Curve:
    return assessment._core  # noqa: SLF001


def sizing_of(assessment: Assessment) -> Sizing | None:
    """The target and the verdict, where the assessment is the answer of `oc.layers_needed`."""
    return assessment._sizing  # noqa: SLF001


def directions_of(assessment: Assessment) -> tuple[Assessment, ...]:
    """The assessment in each direction that was asked for."""
    return assessment._directions or (assessment,)  # noqa: SLF001


def loading_of(assessment: Assessment) -> Loading:
    direction = BOTH if len(directions_of(assessment)) > 1 else assessment.direction
    return Loading(assessment.length, assessment.axial_load, assessment.hinges, direction)
