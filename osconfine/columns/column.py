"""A column. Values are in its unit system and positive in compression."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np

from ..basics.errors import InputError
from ..basics.units import SYSTEMS, UnitSystem, system, tidy
from ..basics.values import Array
from .fields import FIELDS, implausible
from .parts import STEEL_MODULUS, Bars, Concrete, Ties, Wrap
from .shape import SectionShape

_PART_TYPES: dict[str, tuple[type, ...]] = {
    "section": (SectionShape,),
    "concrete": (Concrete,),
    "wrap": (Wrap, type(None)),
    "ties": (Ties, type(None)),
    "bars": (Bars, type(None)),
}


@dataclass(frozen=True, kw_only=True)
class Column:
    """`units` is N-mm, N-m, kN-m, kip-in, lb-in or kgf-cm; every result comes back in the same system."""

    section: SectionShape
    concrete: Concrete
    wrap: Wrap | None = None
    ties: Ties | None = None
    bars: Bars | None = None
    units: str = "N-mm"

    def __post_init__(self) -> None:
        if self.units is None:
            object.__setattr__(self, "units", "N-mm")
        units = system(self.units)
        for name, types in _PART_TYPES.items():
            if not isinstance(getattr(self, name), types):
                wanted = (
                    "oc.Circle(...), oc.Rectangle(...) or another shape"
                    if name == "section"
                    else f"oc.{name.title()}(...)"
                )
                raise InputError(f"{name} = {getattr(self, name)!r} must be {wanted}.", name)
        self._check_magnitudes(units)
        self._check_materials(units)
        self._check_fit()

    def to(self, units: str) -> "Column":
        """The same column in another unit system."""
        old, new = SYSTEMS[self.units], system(units)
        if old is new:
            return self
        parts: dict[str, Any] = {}
        for part in self._parts():
            changes = {
                key: tidy(value * old.size(kind) / new.size(kind))
                for key, value in part._given().items()
                if (kind := FIELDS[part._name][key].kind) in ("length", "stress")
            }
            parts[part._name] = replace(part, **changes)
        return Column(**parts, units=units)

    @cached_property
    def _in_mm(self) -> "Column":
        return self.to("N-mm")

    def _parts(self) -> Iterator[Any]:
        return (p for p in (self.section, self.concrete, self.wrap, self.ties, self.bars) if p is not None)

    @property
    def _core_inset(self) -> float:
        """From the face to the ties' centre line."""
        return (self.section.cover or 0.0) + (self.ties.diameter / 2 if self.ties else 0.0)

    @property
    def _core_area(self) -> float:
        return self.section._core_area(self._core_inset)

    @property
    def _tie_sides(self) -> tuple[float, float]:
        return self.section._tie_sides(self._core_inset)

    @property
    def _bar_area(self) -> float:
        return self.bars.count * self.bars._bar_area if self.bars else 0.0

    def _bar_inset(self, bars: Bars | None) -> float:
        """From the face to the centres of bars that lie against the ties."""
        tie, bar = (part.diameter if part else 0.0 for part in (self.ties, bars))
        return (self.section.cover or 0.0) + tie + bar / 2

    @cached_property
    def _bar_fibres(self) -> Array:
        """Rows of (y, z, area)."""
        if self.bars is None:
            return np.empty((0, 3))
        places = self.section._bar_places(self.bars, self._bar_inset(self.bars))
        return np.column_stack([places, np.full(len(places), self.bars._bar_area)])

    def _check_magnitudes(self, units: UnitSystem) -> None:
        sizes = {"length": units.length, "stress": units.stress}
        for part in self._parts():
            fields = FIELDS[part._name]
            for key, value in vars(part).items():
                if value and (field := fields[key]).kind in sizes:
                    slack = 1 + 1e-9  # a bound converted from another system stays inside
                    if not field.low / slack <= value * sizes[field.kind] <= field.high * slack:
                        raise implausible(f"{part._name}.{key}", field, value, units)

    def _check_materials(self, units: UnitSystem) -> None:
        if wrap := self.wrap:
            strain = wrap._coupon_strain
            if wrap.strength is not None:
                implied = wrap.strength / wrap.modulus
                if not (0.001 <= implied <= 0.2 and 0.4 <= implied / strain <= 2.5):
                    raise wrap._refuse(
                        "strength",
                        f"over wrap.modulus = {wrap.modulus:g} is a strain of {implied:.3g}, which does not fit "
                        f"{'wrap.ultimate_strain' if wrap.ultimate_strain else 'any FRP'}. Check their units, "
                        "and that they refer to the same thickness.",
                    )
            if (wrap.rupture_strain or 0) > 1.5 * strain:
                raise wrap._refuse("rupture_strain", f"is far above the coupon's strain, {strain:.3g}.")
        for part in (self.ties, self.bars):
            if part is None or part.material != "steel":
                continue
            modulus = part.modulus or STEEL_MODULUS / units.stress
            if not 140e3 <= modulus * units.stress <= 260e3:
                raise part._refuse("modulus", "is not steel's: check its unit, or set material='frp'.")
            if part.ultimate_strain and part.ultimate_strain <= 1.5 * part.strength / modulus:
                raise part._refuse("ultimate_strain", "is not clear of the yield strain.")

    def _check_fit(self) -> None:
        section, ties, bars = self.section, self.ties, self.bars
        if section.cover is None:
            if ties or bars:
                raise section._refuse("cover", "is needed with ties or bars: give the clear cover (0 for none).")
            return
        inside = min(section._sides) - 2 * section.cover - (2 * ties.diameter if ties else 0)
        if inside <= 0:
            raise section._refuse("cover", "leaves no core inside the ties." if ties else "leaves no core.")
        if bars and (bars.diameter >= inside or self._bar_area > 0.4 * self._core_area):
            raise bars._refuse("count", f"bars of bars.diameter = {bars.diameter:g} do not fit in the core.")
        if section._round_ties:
            for part, key in ((ties, "legs_along_width"), (ties, "legs_along_depth"), (bars, "along_width")):
                if part and getattr(part, key) is not None:
                    raise part._refuse(key, "is for rectangles: leave it out on a circle.")
