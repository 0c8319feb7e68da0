"""Lap splices at the hinge: the stress that a lapped bar reaches, and the drift at which the lap fails."""

import math
from typing import NamedTuple

from ..basics.units import SYSTEMS
from ..columns.column import Column
from ..columns.parts import Bars
from ..materials.bars import BarLaw
from .hinge import wrap_share
from .inputs import Cantilever
from .working import Working

_SOURCE = (
    "the Italian Circolare of 2019, C8.7.2.3, as in public text, for the factor kl. EN 1998-3, recalled, for the "
    "bars' stress and for a lap under a wrap"
)
# The lap that yields a bar, over db fy / √fc.
_BARE_BOND = 0.3
_WRAPPED_BOND = 0.2
_ROUNDING = 1e-9  # so that a lap of exactly the length that it needs holds, in any units


class LapFactors(NamedTuple):
    """A lap's factors: the Circolare's on the drift in flexure, bare and wrapped, and EN's on its plastic part."""

    bare: float
    clamped: float
    plastic: float


def has_laps(column: Column) -> bool:
    return any(bars.lap_length for bars in column.bar_groups)


def held_share(column: Column, bars: Bars) -> float:
    """The share of their yield stress that these bars reach. It is 1 unless their lap lets go first."""
    if bars.lap_length is None:
        return 1.0
    share = _most_stress(column, bars) / (bars.strength * SYSTEMS[column.units].stress)
    return 1.0 if share > 1 - _ROUNDING else share


def _least_share(column: Column) -> float:
    return min((held_share(column, bars) for bars in column.bar_groups), default=1.0)


def lets_go(column: Column) -> bool:
    """Whether any lap lets go before its bars yield."""
    return _least_share(column) < 1


def shortest_lap(column: Column, bars: Bars) -> float:
    """The shortest lap of these bars that any wrap can save, in the column's units."""
    stress = SYSTEMS[column.units].stress
    return _WRAPPED_BOND * bars.diameter * bars.strength * stress / math.sqrt(column.concrete.strength * stress)


def bar_law(column: Column, bars: Bars) -> BarLaw:
    """The law of these bars at the hinge, in the column's units. Their stress stops at what their lap can hold."""
    law = BarLaw.of(bars, column.units)
    if bars.lap_length is None:
        return law
    return law.up_to(_most_stress(column, bars) / SYSTEMS[column.units].stress)


def _wrapped_length(column: Column, lap: float) -> float:
    """How much of a lap lies under the wrap."""
    if column.wrap is None:
        return 0.0
    return min(column.wrap.length or lap, lap)


def _most_stress(column: Column, bars: Bars) -> float:
    """Return the stress that a lap holds, fy lo / loy, in MPa.

    A wrap counts in full once it is stiff enough to confine.
    """
    assert bars.lap_length is not None
    clamped = wrap_share(column) * _wrapped_length(column, bars.lap_length)
    bond = (bars.lap_length - clamped) / _BARE_BOND + clamped / _WRAPPED_BOND
    return bond / bars.diameter * math.sqrt(column.concrete.strength * SYSTEMS[column.units].stress)


def _circolare(bars: Bars, lap: float) -> float:
    diameters = min(lap / bars.diameter, 40)
    return 0.02 * (10 + diameters) if bars.surface == "plain" else 0.025 * diameters


def _circolare_text(bars: Bars, lap: str) -> str:
    return f"0.02 × (10 + min({lap} / dl, 40))" if bars.surface == "plain" else f"0.025 × min({lap} / dl, 40)"


def factors(cantilever: Cantilever, confinement: float, earlier: Working) -> tuple[LapFactors, Working]:
    """The least factors of any lapped group of bars, and the working of the group whose lap is the weakest.

    `confinement` is the wrap's ωf.
    """
    column = cantilever.column
    found = [_of_group(column, bars, confinement, earlier) for bars in column.bar_groups if bars.lap_length]
    least = LapFactors(*map(min, zip(*(each for each, _ in found), strict=True)))
    shown, work = min(found, key=lambda pair: pair[0])
    for symbol, value, own in zip(("kl", "kc", "kp"), least, shown, strict=True):
        if value < own:
            work.given(symbol, value, "", "the same factor, which is less for another group of bars")
    meaning = "share of the yield stress that the laps hold: lap failure if it is under 1"
    if len(found) > 1:
        work.given("ky", _least_share(column), "", f"least {meaning}")
    else:
        work.let("ky", "min(fs / fy, 1)", _least_share(column), "", meaning)
    return least, work


def _of_group(column: Column, bars: Bars, confinement: float, earlier: Working) -> tuple[LapFactors, Working]:
    work = Working("Lap splice", _SOURCE, earlier)
    lap = work.given("lo", bars.lap_length or 0.0, "mm", f"length of the lap of {bars.surface} bars")
    work.given("dl", bars.diameter, "mm", "diameter of the lapped bars")
    work.given("fy", bars.strength, "MPa", "their yield stress")
    bare = work.let("kl", _circolare_text(bars, "lo"), _circolare(bars, lap), "", "factor on the drift in flexure")
    meaning = "the most stress that the lap holds"
    if column.wrap is None:
        work.let("fs", f"lo / {_BARE_BOND} × √(fc) / dl", _most_stress(column, bars), "MPa", meaning)
        return LapFactors(bare, bare, 0.0), work

    wrapped = work.given("lw", _wrapped_length(column, lap), "mm", "length of the lap that is under the wrap")
    work.given("kq", wrap_share(column), "", "the wrap's pressure over 0.07 fc, at most 1")
    formula = f"((lo - kq × lw) / {_BARE_BOND} + kq × lw / {_WRAPPED_BOND}) × √(fc) / dl"
    work.let("fs", formula, _most_stress(column, bars), "MPa", meaning)
    count = sum(group.count for group in column.bar_groups)
    held = min(4 / count, 1.0)
    work.given("kb", held, "", "share of the bars that the wrap clamps: 4 over their number")
    effective = work.let(
        "le",
        "lo + lw × 14.5 × kb × ωf / 1.05",
        lap + wrapped * 14.5 * held * confinement / 1.05,
        "mm",
        "the bare lap that is as good as this wrapped one",
    )
    needed = bars.diameter * bars.strength / (1.05 * math.sqrt(column.concrete.strength))
    plastic = min(effective / needed, 1.0)
    work.let("kp", "min(le × 1.05 × √(fc) / (dl × fy), 1)", plastic, "", "lo / lou, the factor on the plastic drift")
    clamped = work.let("kc", _circolare_text(bars, "le"), _circolare(bars, effective), "", "kl of that longer lap")
    return LapFactors(bare, clamped, plastic), work


def notes(column: Column) -> list[str]:
    """The rules that were used for this column's laps and plain bars."""
    found = []
    are_plain = [bars.surface == "plain" for bars in column.bar_groups]
    if has_laps(column):
        found.append(
            "A lap splice starts at each hinge. It limits the bars' stress by EN 1998-3 (recalled), and the drift in "
            "flexure by the Italian Circolare of 2019 (read). The shear demand is that of continuous bars."
        )
        if lets_go(column):
            percent = math.floor(100 * _least_share(column))
            found.append(f"The lap lets go before its bars yield, at {percent} % of their yield stress.")
        if column.wrap:
            text = "The wrap clamps the lap by the rule of EN 1998-3 (recalled)."
            if column.section.has_round_ties:
                text += " It is taken to clamp 4 bars, as at a rectangle's corners. For a circle that is cautious."
            found.append(text)
    if any(is_plain and bars.lap_length for is_plain, bars in zip(are_plain, column.bar_groups, strict=True)):
        found.append(
            "The laps of the plain bars are taken to have end hooks. Without hooks, they are far weaker than this."
        )
    elif any(are_plain):
        found.append("Continuous plain bars take the drift of ribbed ones, by the Italian Circolare of 2019 (read).")
    return found
