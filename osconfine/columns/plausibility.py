"""What no engineer would build or load, though each value is possible alone, and the slip that is the likely cause.

The limits lie outside all the laboratory specimens that we have. They are in N and mm.
"""

from __future__ import annotations

from collections.abc import Mapping
from typing import TYPE_CHECKING, Any

from ..basics.errors import DoubtfulInputWarning, warn
from ..basics.units import SYSTEMS, UnitSystem, reading_unit
from ..basics.values import in_full
from .parts import Ties

if TYPE_CHECKING:
    from .column import Column

_LEAST_COVER = 4.5
_LEAST_REINFORCED_SECTION = 65.0
_USUAL_CONCRETE = (5.5, 205.0)
LEAST_STEEL_RATIO = 0.003
_MOST_STEEL_RATIO = 0.07
_MOST_BAR_STRENGTH = 2000.0  # of steel
_LEAST_TIE_SPACING = 2.4  # tie diameters
_LEAST_LAP = 5  # bar diameters
_THICKEST_TIE = 1.1  # of the largest bar
_THICK_TIE = 18.0  # which is doubted in a section that is less than this many times as thick:
_SECTION_FOR_THICK_TIES = 28
_MOST_STRAIN_OVER_ELASTIC = 1.25  # FRP is elastic until it breaks, so its strain is its strength over its modulus
_LEAST_LOAD_RATIO = 0.0012  # of Ag fco: a thousand times more would just crush the column
_LEAST_MOMENT_RATIO = 0.0003  # of Ag fco h: a thousand times more would break most sections

_US_NUMBERS = (3, 4, 5, 6, 7, 8, 9, 10, 11, 14, 18)
_US_NUMBER_BY_DIAMETER = {19: 6, 25: 8, 32: 10, 43: 14, 57: 18}  # those numbers that are metric sizes too
_THOUSAND_TIMES = {"N": "kN", "lb": "kip", "kgf": "tonf"}


def doubts(column: Column) -> list[str]:
    """One sentence or two for each doubt. An ordinary column has none."""
    units = SYSTEMS[column.units]
    stress = units.stress
    found = []
    cover = (column.section.cover or 0.0) * units.length
    if 0 < cover < _LEAST_COVER:
        found.append(f"The cover is only {units.show(cover, 'length')}. Is it in inches or centimetres?")
    strength = column.concrete.strength * stress
    if not _USUAL_CONCRETE[0] <= strength <= _USUAL_CONCRETE[1]:
        other = "ksi" if strength < _USUAL_CONCRETE[0] else "kgf/cm2"
        if units.stress_name != "MPa":
            other = "MPa, or in yet another unit"
        found.append(f"A concrete strength of {units.show(strength, 'stress')} is very unusual. Is it in {other}?")
    if column.ties or column.bars:
        thickness = min(column.section.sides) * units.length
        if thickness < _LEAST_REINFORCED_SECTION:
            size = units.show(thickness, "length")
            found.append(f"The section is only {size} across. Is it in inches or centimetres?")
        bar = 0.0
        for bars in column.bar_groups:
            bar = max(bar, bars.diameter * units.length)
        is_jacket = not cover and column.ties and column.ties.spacing == column.ties.diameter  # as steel_jacket advises
        if column.ties and not is_jacket:
            found += _of_ties(column.ties, bar, thickness, units)
        if column.bars:
            found += _of_bars(column, bar, units)
    if column.wrap:
        found += doubts_of_frp(vars(column.wrap))
    return found


def doubts_of_frp(wrap: Mapping[str, Any]) -> list[str]:
    """Return the doubt about a strain that the FRP would break before it reached. `wrap` holds a wrap's values."""
    if not wrap.get("strength") or not wrap.get("modulus"):
        return []
    elastic = wrap["strength"] / wrap["modulus"]
    for name in ("ultimate_strain", "rupture_strain"):
        if (wrap.get(name) or 0) > _MOST_STRAIN_OVER_ELASTIC * elastic:
            return [
                f"The wrap's {name} of {wrap[name]:.3g} is far above its strength over its modulus, {elastic:.3g}. "
                "Is one value that of the dry fibre, or a design value? The strain is used as it is given."
            ]
    return []


def _of_ties(ties: Ties, bar: float, thickness: float, units: UnitSystem) -> list[str]:
    found = []
    diameter = ties.diameter * units.length
    if bar and diameter > _THICKEST_TIE * bar:
        slip = _as_metric_size(diameter) or _as_us_number(bar) or " Are the two swapped?"
        sizes = units.show(diameter, "length"), units.show(bar, "length")
        found.append(f"The ties ({sizes[0]}) are thicker than the bars ({sizes[1]}).{slip}")
    elif diameter > _THICK_TIE and thickness < _SECTION_FOR_THICK_TIES * diameter:
        slip = _as_metric_size(diameter) or " Check their unit."
        found.append(f"Ties of {units.show(diameter, 'length')} are very thick for this section.{slip}")
    if ties.spacing < _LEAST_TIE_SPACING * ties.diameter:
        spacing = units.show(ties.spacing * units.length, "length")
        found.append(f"Ties at {spacing} leave almost no room for concrete. Is the spacing in inches or centimetres?")
    return found


def _of_bars(column: Column, diameter: float, units: UnitSystem) -> list[str]:
    found = []
    ratio = column.steel_area / column.section.area
    if ratio < LEAST_STEEL_RATIO:
        slip = _as_us_number(diameter) or " Is their count that of one face, or a size in another unit?"
        found.append(f"The bars are only {ratio:.2%} of the section.{slip}")
    if ratio > _MOST_STEEL_RATIO:
        slip = _as_metric_size(diameter) or " Are their count and diameter swapped, or a size in another unit?"
        found.append(f"The bars are as much as {ratio:.1%} of the section.{slip}")
    for bars in column.bar_groups:
        if bars.material == "steel" and bars.strength * units.stress > _MOST_BAR_STRENGTH:
            strength = units.show(bars.strength * units.stress, "stress")
            found.append(f"Steel bars do not yield at {strength}. Is that in kgf/cm2, or are the bars of FRP?")
        if bars.lap_length and bars.lap_length < _LEAST_LAP * bars.diameter:
            lap = units.show(bars.lap_length * units.length, "length")
            found.append(f"The lap is only {lap} long. Is it in bar diameters, or in another unit?")
    return found


def _as_us_number(diameter: float) -> str:
    number = round(diameter, 6)
    if number not in _US_NUMBERS:
        return ""
    return f" Is {number:g} a US bar number? A file may give it as #{number:g}."


def _as_metric_size(diameter: float) -> str:
    number = _US_NUMBER_BY_DIAMETER.get(round(diameter))
    if number is None or diameter == round(diameter):
        return ""
    return f" Their size is that of the US bar #{number}. If they are {number} mm, write Ø{number}."


def warn_of_doubts(column: Column) -> None:
    for doubt in doubts(column):
        warn(doubt, DoubtfulInputWarning)


def doubt_of_load(column: Column, load: float) -> str | None:
    """Return the doubt about a load that is so small that it is probably in a larger unit."""
    ratio = abs(load) / (column.section.area * column.concrete.strength)
    if not 0 < ratio < _LEAST_LOAD_RATIO:
        return None
    unit = SYSTEMS[column.units].force_name
    advice = f"Is it in {_THOUSAND_TIMES[unit]}?" if unit in _THOUSAND_TIMES else "Check its unit."
    return f"An axial load of {in_full(load, 6)} {unit} is only {in_full(ratio, 2)} of Ag fco. {advice}"


def doubt_of_moment(column: Column, moment: float) -> str | None:
    """Return the doubt about a moment that is so small that it is probably in a larger unit."""
    ratio = abs(moment) / (column.section.area * column.concrete.strength * min(column.section.sides))
    if not 0 < ratio < _LEAST_MOMENT_RATIO:
        return None
    unit = SYSTEMS[column.units].names["moment"]
    usual = reading_unit(column.units, "moment").name
    advice = "Check its unit." if usual == unit else f"Is it in {usual}?"
    return f"A moment of {in_full(moment, 6)} {unit} is only {in_full(ratio, 2)} of Ag fco h. {advice}"


class _Omitted(float):
    """A zero that nobody typed."""


NO_LOAD: float = _Omitted(0)


def load_or_zero(axial_load: float) -> float:
    """Return the axial load, with a warning if it was left out."""
    if not isinstance(axial_load, _Omitted):
        return axial_load
    warn(
        "no axial_load is given, so it is taken as 0. A real load can more than halve the drift. axial_load=0 says "
        "that there is none.",
        DoubtfulInputWarning,
    )
    return 0.0


def warn_of_small_load(column: Column, load: float) -> None:
    doubt = doubt_of_load(column, load)
    if doubt:
        warn(doubt, DoubtfulInputWarning)
