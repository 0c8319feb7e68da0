"""A column. Values are in its unit system and positive in compression."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import TYPE_CHECKING, Any

import numpy as np

from ..basics.display import Result, View, one_row
from ..basics.errors import InputError, is_made_by_the_user
from ..basics.units import SYSTEMS, UnitSystem, system, tidy
from ..basics.values import Array, brief, in_full
from ..drawing import sections
from . import bar_layout, plausibility, steel_jacket
from .fields import FIELDS, bounds, field_of, implausible
from .part import Part, given_values, part_name, refuse
from .parts import STEEL_MODULUS, Bars, Concrete, Ties, Wrap
from .shape import SectionShape, stored_values
from .tie_lines import tie_lines

if TYPE_CHECKING:
    from matplotlib.axes import Axes

_MOST_STEEL = 0.4  # of the core
_PART_TYPES: dict[str, tuple[type, ...]] = {
    "section": (SectionShape,),
    "concrete": (Concrete,),
    "wrap": (Wrap, type(None)),
    "ties": (Ties, type(None)),
    "bars": (Bars, tuple, type(None)),
}


@dataclass(frozen=True, kw_only=True)
class Column(Result):
    """A column's section and materials. Every value is in its `units`, and so is every result.

    Parameters
    ----------
    section : Circle, Rectangle, Octagon or Oblong
    concrete : Concrete
    wrap : Wrap, optional
    ties : Ties, optional
    bars : Bars or list of Bars, optional
        A list gives several layers, rings or sizes. Sizes that lie all round share the perimeter, with the largest
        at the corners.
    units : {"N-mm", "N-m", "kN-m", "kip-in", "kN-mm", "kip-ft", "lb-in", "kgf-cm", "tonf-m"}
        The units of force and length. Stresses follow from them: MPa for "N-mm", and ksi for "kip-in".
    """

    section: SectionShape
    concrete: Concrete
    wrap: Wrap | None = None
    ties: Ties | None = None
    bars: Bars | Sequence[Bars] | None = None
    units: str = "N-mm"

    def __post_init__(self) -> None:
        if self.units is None:
            object.__setattr__(self, "units", "N-mm")
        units = system(self.units)
        if isinstance(self.bars, (list, tuple)):
            if not all(isinstance(group, Bars) for group in self.bars):
                raise InputError(f"bars = {brief(self.bars)} must be oc.Bars(...), or a list of them.", "bars")
            object.__setattr__(self, "bars", tuple(self.bars) or None)
        for name, types in _PART_TYPES.items():
            if not isinstance(getattr(self, name), types):
                wanted = (
                    "oc.Circle(...), oc.Rectangle(...) or another shape"
                    if name == "section"
                    else f"oc.{name.title()}(...)"
                )
                raise InputError(f"{name} = {brief(getattr(self, name))} must be {wanted}.", name)
        self._check_magnitudes(units)
        self._check_materials(units)
        self._check_fit()
        if is_made_by_the_user():  # a reader names the row, and a copy of ours has been warned of
            plausibility.warn_of_doubts(self)

    def to(self, units: str) -> Column:
        """Return the same column in another unit system.

        Parameters
        ----------
        units : str

        Returns
        -------
        Column
        """
        if system(units) is SYSTEMS[self.units]:
            return self
        return self._in_mm if units == "N-mm" else self._converted(units)

    def plot(self, ax: Axes | None = None) -> Axes:
        """Draw the section with its wrap, ties and bars. The top is up.

        Parameters
        ----------
        ax : matplotlib.axes.Axes, optional
            By default, a new figure.

        Returns
        -------
        matplotlib.axes.Axes
        """
        section = self.section
        wrap = self.wrap
        concrete = [line.points for line in (section.outline, section.void()) if line]
        label = None
        if wrap:
            label = f"wrap, {wrap.layers} x {wrap.thickness:.3g}"
            if wrap.clear_gap:
                label += " in strips"
        return sections.outline(ax, concrete, tie_lines(self), label, bar_fibres(self), SYSTEMS[self.units].length_name)

    @cached_property
    def _in_mm(self) -> Column:
        """The column in N and mm. The models ask for it often."""
        return self._converted("N-mm")

    def _converted(self, units: str) -> Column:
        old = SYSTEMS[self.units]
        new = SYSTEMS[units]

        def convert(part: Any) -> Any:
            if part is None:
                return None
            if isinstance(part, tuple):
                return tuple(map(convert, part))
            changes = {}
            for key, value in given_values(part).items():
                kind = field_of(part_name(part), key).kind
                if kind in ("length", "stress"):
                    changes[key] = tidy(value * old.size(kind) / new.size(kind))
            return replace(part, **changes)

        return Column(**{name: convert(getattr(self, name)) for name in FIELDS}, units=units)

    @property
    def bar_groups(self) -> Sequence[Bars]:
        """The bars as a sequence of `Bars`, which is empty if there are none."""
        if isinstance(self.bars, Bars):
            return (self.bars,)
        return self.bars or ()

    @property
    def core_inset(self) -> float:
        """The distance from the outer face to the ties' centre line."""
        return (self.section.cover or 0.0) + (self.ties.diameter / 2 if self.ties else 0.0)

    @property
    def core_area(self) -> float:
        """The area inside the ties' centre line, with the bars' own."""
        void = self.section.void(self.core_inset)
        return self.section.inside(self.core_inset).area - (void.area if void else 0.0)

    @property
    def tie_sides(self) -> tuple[float, float]:
        """The width and depth of one tie, along its centre line. Both are the diameter of a round tie."""
        return self.section.tie_sides(self.core_inset)

    @property
    def steel_area(self) -> float:
        """The area of all the longitudinal bars, whether they are steel or FRP."""
        area = 0.0
        for bars in self.bar_groups:
            area += bars.count * bars.bar_area
        return area

    @cached_property
    def bar_places(self) -> tuple[Array, ...]:
        """For each of `bar_groups`, the bars' centres as rows of (y, z)."""
        places = bar_layout.places(self.section, self.bar_groups, [bar_inset(self, bars) for bars in self.bar_groups])
        bar_layout.check(self.section, self.bar_groups, places)
        for group in places:
            group.setflags(write=False)
        return places

    def _check_magnitudes(self, units: UnitSystem) -> None:
        for part in parts_of(self):
            values = vars(part)
            for key, low, high in bounds(part_name(part), self.units):
                value = values.get(key)
                if value and not low <= value <= high:
                    raise implausible(f"{part_name(part)}.{key}", FIELDS[part_name(part)][key], value, units)

    def _check_materials(self, units: UnitSystem) -> None:
        wrap = self.wrap
        if wrap:
            strain = wrap.coupon_strain
            if wrap.strength is not None:
                implied = wrap.strength / wrap.modulus
                if not (0.001 <= implied <= 0.2 and 0.4 <= implied / strain <= 2.5):
                    steel_jacket.require_frp_wrap(self)  # its yield stress and elongation would not fit either
                    raise refuse(
                        wrap,
                        "strength",
                        f"over wrap.modulus = {in_full(wrap.modulus)} is a strain of {implied:.3g}, which does not fit "
                        f"{'wrap.ultimate_strain' if wrap.ultimate_strain else 'any FRP'}. Check their units, "
                        "and that they refer to the same thickness.",
                    )
            if (wrap.rupture_strain or 0) > 1.5 * strain:
                raise refuse(wrap, "rupture_strain", f"is far above the coupon's strain, {strain:.3g}.")
        for part in (self.ties, *self.bar_groups):
            if part is None or part.material != "steel":
                continue
            modulus = part.modulus or STEEL_MODULUS / units.stress
            if not 140e3 <= modulus * units.stress <= 260e3:
                raise refuse(part, "modulus", "is not steel's: check its unit, or set material='frp'.")
            if part.ultimate_strain and part.ultimate_strain <= 1.5 * part.strength / modulus:
                raise refuse(part, "ultimate_strain", "is not clear of the yield strain.")

    def _check_fit(self) -> None:
        section = self.section
        ties = self.ties
        groups = self.bar_groups
        if section.cover is None:
            if ties or groups:
                raise refuse(section, "cover", "is needed with ties or bars: give the clear cover (0 for none).")
            return
        inside = section.thickness - 2 * section.cover - (2 * ties.diameter if ties else 0)
        if inside <= 0:
            raise refuse(section, "cover", "leaves no core inside the ties." if ties else "leaves no core.")
        if groups:
            largest = max(groups, key=lambda bars: bars.diameter)
            # The core holds at least a circle of the diameter `inside`, which spares a long table its exact area.
            steel = self.steel_area
            is_crowded = steel > _MOST_STEEL * math.pi * inside**2 / 4 and steel > _MOST_STEEL * self.core_area
            if is_crowded or (largest.diameter >= inside and not section.void()):
                raise refuse(
                    largest, "count", f"bars of bars.diameter = {in_full(largest.diameter)} do not fit in the core."
                )
        if section.has_round_ties:
            straight = (ties, "legs_along_width"), (ties, "legs_along_depth"), *((b, "along_width") for b in groups)
            for part, key in straight:
                if part and getattr(part, key) is not None:
                    raise refuse(part, key, f"is for rectangles: leave it out on this {section.kind}.")
        bar_layout.check_faces(groups)
        # Stored files may hold one crowded group on a solid circle or rectangle, so only a section refuses that.
        if groups and not (has_one_perimeter_group(self) and section.kind in ("circle", "square", "rectangle")):
            _ = self.bar_places

    def _view(self) -> View:
        values: dict[str, object] = {}
        groups = 0
        for part in parts_of(self):
            prefix = "" if part is self.section else f"{part_name(part)}_"
            if isinstance(part, Bars):
                groups += 1
                prefix = "bars_" if groups == 1 else f"bars{groups}_"
            values |= {prefix + key: value for key, value in stored_values(part).items()}
        return View(self.section.kind, one_row({**values, "units": self.units}), self.units)


def require_column(column: object) -> None:
    if not isinstance(column, Column):
        raise InputError(f"column = {brief(column)} must be an oc.Column.", "column")


def parts_of(column: Column) -> list[Part]:
    parts = (column.section, column.concrete, column.wrap, column.ties, *column.bar_groups)
    return [part for part in parts if part is not None]


def is_damaged(column: Column) -> bool:
    return bool(column.concrete.damage or column.concrete.past_load)


def squash_load(column: Column) -> float:
    """Return Ag fco, by which a load is measured."""
    return column.section.area * column.concrete.strength


def without_wrap(column: Column) -> Column:
    return replace(column, wrap=None)


def has_open_hooks(column: Column) -> bool:
    """Whether the ties open when the cover spalls."""
    return column.ties is not None and column.ties.hooks == 90


def bar_inset(column: Column, bars: Bars | None) -> float:
    """Return the distance from the face to the centres of bars that lie against the ties."""
    tie = column.ties.diameter if column.ties else 0.0
    bar = bars.diameter if bars else 0.0
    return (column.section.cover or 0.0) + tie + bar / 2


def bar_fibres(column: Column) -> Array:
    """Return the bars as rows of (y, z, area)."""
    groups = [np.empty((0, 3))]
    for bars, places in zip(column.bar_groups, column.bar_places, strict=True):
        groups.append(np.insert(places, 2, bars.bar_area, axis=1))
    return np.vstack(groups)


def has_one_perimeter_group(column: Column) -> bool:
    """Whether the bars are one group all round, whose places the models do not need."""
    bars = column.bars
    return isinstance(bars, Bars) and not (bars.from_top or bars.ring_diameter)
