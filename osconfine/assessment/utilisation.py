"""Does a section carry its axial load and its two moments?"""

from __future__ import annotations

import math
from dataclasses import dataclass, field
from functools import cached_property
from typing import TYPE_CHECKING, Any

from ..basics.display import Result, View, one_row
from ..basics.errors import InputError, RangeWarning, warn
from ..basics.units import SYSTEMS, reading_unit
from ..columns.column import Column, require_column
from ..curves.curve import Curve
from ..drawing import axes
from ..models.lookup import ModelLike
from .demands import demands_of, has_moment, one_case, warn_of_units
from .factors import Factors, doubts_of, with_design_wrap
from .load_check import LoadCheck, runs_for
from .strength import DESIGN_STRAIN

if TYPE_CHECKING:
    from matplotlib.axes import Axes

_BARE_MIDDLE = "wrap.length leaves the middle bare, and the axial load acts there too."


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
    column, factors
        As they were given.
    axial_load, moment_y, moment_z : float
        The loads that govern, in the column's units.
    case, member : str or None
        The name of the case that governs, and its member, where `cases` were given.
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
    _check: LoadCheck = field(repr=False)
    _cautions: tuple[str, ...] = field(default=(), repr=False)  # the notes that are warnings too
    case: str | None = None
    member: str | None = None
    factors: Factors | None = None

    @cached_property
    def bare(self) -> Utilisation | None:
        """The same loads on the sound column without its wrap, or None if it has no wrap. Another case may govern."""
        return result_of(self._check.bare) if self._check.bare else None

    def plot(self, ax: Axes | None = None, *, label: str | None = None) -> Axes:
        """Draw the moments that the section carries at this axial load, bare and wrapped, with the demands.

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
            strength = check_of(state).strength_for(self._check.governing)
            moment_y, moment_z = strength.outline(self.axial_load).T / unit.size
            text = f"{name}: {ratio_in_words(state.ratio)}"
            ax.plot(moment_y, moment_z, "--" if name == "bare" else "-", label=f"{label}, {text}" if label else text)
        if len(self._check.demands.cases) > 1:
            moments = self._check.demands.cases.loads[:, 1:].T / unit.size
            ax.plot(*moments, ".", color="0.4", markersize=2, label="all cases, at any load", rasterized=True)
        ax.plot([0, self.moment_y / unit.size], [0, self.moment_z / unit.size], color="0.15", linewidth=0.8)
        axes.mark(ax, self.moment_y / unit.size, self.moment_z / unit.size, "o", "demand")
        force = reading_unit(self.column.units, "force").show(self.axial_load)
        ax.set_title(f"Under {force}, with {_factors_in_words(self.factors)} and no slenderness", fontsize="medium")
        ax.set_aspect("equal", adjustable="datalim")
        ax.set(xlabel=f"My ({unit.name})", ylabel=f"Mz ({unit.name})")
        ax.grid(alpha=0.25)
        ax.legend(frameon=False, fontsize="small", loc="best")
        return ax

    def __str__(self) -> str:
        verdict = "carries" if self.ratio <= 1 else "does not carry"
        return " ".join(
            [f"The section {verdict} the loads: {self._view().summary}.", *without_its_wrap(self), self.notes[0]]
        )

    def _view(self) -> View:
        summary = ratio_in_words(self.ratio)
        if self.moment_strength:
            summary += f" of {reading_unit(self.column.units, 'moment').show(self.moment_strength)}"
        if self.moment_strength is not None:
            summary += f", axial ratio {self.axial_ratio:.2f}"
        summary += f" of {reading_unit(self.column.units, 'force').show(self.axial_strength)}"
        names = ["ratio", "axial_ratio", "axial_strength", "moment_strength", "axial_load", "moment_y", "moment_z"]
        if self.case:
            summary += f", case {self.case}"
            names += ["member", "case"]
        return View(summary, one_row({name: getattr(self, name) for name in names}), self.column.units, self.notes)


def check_of(result: Utilisation) -> LoadCheck:
    return result._check  # noqa: SLF001


def cautions_of(result: Utilisation) -> tuple[str, ...]:
    return result._cautions  # noqa: SLF001


def ratio_in_words(ratio: float) -> str:
    return f"ratio {ratio:.2f}" if math.isfinite(ratio) else "no strength is left"


def _factors_in_words(factors: Factors | None) -> str:
    return "your factors" if factors else "no safety factors"


def scope_of(factors: Factors | None, units: str) -> str:
    text = f"This is the strength of a section, with {_factors_in_words(factors)} and no slenderness."
    if factors:
        text += f" They are {factors} {SYSTEMS[units].length_name}."
        text += f" The bars do not harden, and the concrete's strain stops at {DESIGN_STRAIN}."
    return f"{text} It is no check to a code."


def without_its_wrap(result: Utilisation) -> list[str]:
    """A sentence if the column depends on its wrap."""
    return _without_its_wrap(check_of(result))


def _without_its_wrap(check: LoadCheck) -> list[str]:
    bare = check.bare
    if bare is None or bare.failure() is None:
        return []
    squashed = bare.most_axial_ratio
    if squashed > 1:
        return [
            f"Without its wrap, as after a fire, it would not stand: the load is {squashed:.2f} times its strength."
        ]
    ratio = ratio_in_words(bare.of(bare.governing).ratio)
    return [f"Without its wrap, as after a fire, it would not carry these loads ({ratio})."]


def result_of(check: LoadCheck) -> Utilisation:
    """The result of the case that governs."""
    case = check.governing
    factors = check.demands.factors
    cautions = doubts_of(factors, check.column)
    ratio = check.of(case).ratio
    if check.bare and check.column.wrap and check.column.wrap.length:
        in_middle, heaviest = check.bare.at_mid_height()
        if in_middle > 1:
            cautions.append(
                f"{_BARE_MIDDLE} It is not carried there ({ratio_in_words(in_middle)}). Wrap the whole height."
            )
        elif check.bare.failure():
            cautions.append(
                f"{_BARE_MIDDLE} This ratio is the wrapped part's, and the bare part cannot take these moments."
            )
        else:
            cautions.append(f"{_BARE_MIDDLE} This ratio is the wrapped part's.")
        if in_middle > max(ratio, 1):
            ratio = in_middle
            case = heaviest
    found = check.of(case)
    if factors is None and math.isfinite(ratio) and found.strain > DESIGN_STRAIN * (1 + 1e-6):
        cautions.append(
            f"This strength rests on a strain of {found.strain:.3f} in the concrete, and design allows at most "
            f"{DESIGN_STRAIN}. With factors, even if they are all 1, the strain stops there."
        )
    notes = [
        scope_of(factors, check.column.units),
        *check.strength_for(case).notes,
        *found.notes,
        *_without_its_wrap(check),
        *cautions,
    ]
    if case.name and check.most_axial_ratio > max(found.ratio, found.axial_ratio):
        notes.append(f"In another case, the axial load alone uses {check.most_axial_ratio:.0%} of its strength.")
    return Utilisation(
        ratio=ratio,
        axial_ratio=found.axial_ratio,
        axial_strength=found.axial_strength,
        moment_strength=found.moment_strength,
        notes=tuple(notes),
        column=check.column,
        axial_load=case.axial_load,
        moment_y=case.moment_y,
        moment_z=case.moment_z,
        _check=check,
        _cautions=tuple(cautions),
        case=case.name or None,
        member=case.member or None,
        factors=factors,
    )


def warn_of_result(result: Utilisation) -> None:
    warn_of_units(result.column, check_of(result).demands)
    for caution in cautions_of(result):
        warn(caution, RangeWarning)


def utilisation(
    column: Column,
    model: ModelLike | Curve,
    *,
    axial_load: float | None = None,
    moment_y: float | None = 0,
    moment_z: float | None = 0,
    cases: Any = None,
    factors: Factors | None = None,
    **options: Any,
) -> Utilisation:
    """Compare an axial load and two moments with the strength of a section.

    The strength is the peak of `oc.moment_curvature`, with the neutral axis turned until the moment points the given
    way. It has no slenderness, so your moments must hold any second-order effects. It has no factors but your own.

    Parameters
    ----------
    column : Column
    model : str, Model, Calibration, path or Curve
        A code's model follows its clause for strength, and its clause for bending if there is a moment. A column
        with no wrap takes its default model in place of one that needs a wrap.
    axial_load : float
        Positive in compression, in the column's units.
    moment_y, moment_z : float
        About the section's local axes through its gross centroid, as in OpenSees. A positive `moment_z` bends it in
        its depth and compresses the top. A positive `moment_y` bends it in its width and stretches the +z side.
    cases : optional
        Many loads in place of that one: a member's from `oc.read_forces`, or a dict of (axial_load, moment_y, moment_z)
        by name. The result is that of the case which governs.
    factors : Factors, optional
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
    if axial_load is None and cases is None:
        raise InputError("give the axial_load, or cases.", "axial_load")
    demands = demands_of(column, one_case(axial_load or 0, moment_y, moment_z), cases, factors)
    if not isinstance(model, Curve):
        runs = runs_for(column, model, demands, options)
        cores = {is_bent: run.warn().curve() for is_bent, run in runs.items()}
    elif options:
        raise InputError(f"{next(iter(options))} is an option of a model, and a curve is already drawn.", "model")
    elif with_design_wrap(column, factors) != column:
        raise InputError("gamma_f acts before the model runs, and a curve is already drawn. Give the model.", "factors")
    else:
        cores = dict.fromkeys(map(has_moment, demands.corners), model)
    result = result_of(LoadCheck(column, cores, demands))
    warn_of_result(result)
    return result


utilization = utilisation  # the American spelling
