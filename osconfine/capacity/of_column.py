"""From a column and its curves to its capacity: the section analyses that the formulas need."""

from contextlib import suppress
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from ..basics.errors import InputError
from ..basics.units import SYSTEMS
from ..columns.column import Column, without_wrap
from ..curves.curve import Curve
from ..materials.bars import BarLaw
from ..models.bare import counts_damage, tied_core
from ..models.regions import region_curves
from . import flexure, hinge, laps
from .estimate import MODES, Capacity, estimate
from .inputs import Cantilever, Flexure, Sections
from .scope import NEEDS_ITS_WRAP

_LEAST_GAIN = 1.001  # a smaller gain in strength is within the rounding of the curves' tables


class _Direction(NamedTuple):
    cantilever: Cantilever
    sections: Sections
    far_end: Sections | None = None  # which bends the other way, in double curvature


def require_steel_bars(column: Column) -> None:
    if not column.bars:
        raise InputError("a drift capacity needs longitudinal bars, and this column has none.", "bars")
    if any(bars.material == "frp" for bars in column.bar_groups):
        raise InputError(
            "no drift capacity is given for FRP bars: they do not yield, and no test behind the estimate had them. "
            "A pushover ends at the first material limit.",
            "bars.material",
        )


def both_ways(
    column: Column, core: Curve, span: float, load: float, sideways: bool = False, is_double_curvature: bool = False
) -> list[Capacity]:
    """Return `strengths`, for a caller that cannot do without the drifts."""
    found = strengths(column, core, span, load, sideways, is_double_curvature)
    if not found[0].sections.stands_bare:
        raise InputError(NEEDS_ITS_WRAP, "axial_load")
    return found


def strengths(
    column: Column, core: Curve, span: float, load: float, sideways: bool, is_double_curvature: bool = False
) -> list[Capacity]:
    """The capacity toward the stronger side, and then toward the weaker one if the bars are not symmetric.

    Cycles go both ways, so the first has the lesser of the two drifts, and the worse mode. `span` and `load` are in
    the column's units, and the results in N and mm. In double curvature the two sides are the two ends, which carry the
    same force.
    """
    require_steel_bars(column)
    angle = 90 if sideways else 0
    angles = [angle] if _is_symmetric(column, sideways) else [angle + 180, angle]
    directions = [_toward(each, column, core, span, load) for each in angles]
    directions.sort(key=lambda each: each.sections.bare.peak_moment)
    if is_double_curvature and len(directions) == 2:
        weaker, stronger = directions
        directions = [weaker._replace(far_end=stronger.sections), stronger._replace(far_end=weaker.sections)]
    if not all(each.sections.stands_bare for each in directions):
        found = [
            estimate(each.cantilever, each.sections._replace(stands_bare=False), each.far_end) for each in directions
        ]
        return sorted(found, key=lambda each: each.force)  # with no drift to govern, the lesser strength does
    bare_axial_failure = 0.0
    if column.wrap:
        with suppress(InputError):  # a tension may leave only the wrapped column any shear strength
            bare_axial_failure = _estimates([_without_wrap(each) for each in directions], 0.0)[0].axial_failure_drift
    return _estimates(directions, bare_axial_failure)


def _estimates(directions: list[_Direction], bare_axial_failure: float) -> list[Capacity]:
    """The capacities of one or two `directions`, which come with the weaker first and go with the stronger first."""
    weaker = estimate(*directions[0], None, bare_axial_failure)
    if len(directions) == 1:
        return [weaker]
    stronger = estimate(*directions[1], weaker.drift, bare_axial_failure)
    if MODES.index(weaker.shear_mode) > MODES.index(stronger.shear_mode):
        stronger = stronger._replace(shear_mode=weaker.shear_mode, is_mode_of_other_side=True)
    return [stronger, weaker]


def _without_wrap(direction: _Direction) -> _Direction:
    """The same direction of the bare column, as far as its drifts need it."""
    cantilever = replace(direction.cantilever, column=without_wrap(direction.cantilever.column))
    far_end = _bare_sections(direction.far_end.bare) if direction.far_end else None
    return _Direction(cantilever, _bare_sections(direction.sections.bare), far_end)


def _bare_sections(bare: Flexure) -> Sections:
    return Sections(bare, bare.peak_moment, bare.peak_moment, bare.crushing_curvature)


def _is_symmetric(column: Column, sideways: bool) -> bool:
    axis = 1 if sideways else 0
    tolerance = 1e-6 * max(column.section.sides)
    for places in column.bar_places:
        heights = np.sort(places[:, axis])
        if np.abs(heights + heights[::-1]).max() > tolerance:
            return False
    return True


def _toward(angle: int, column: Column, core: Curve, span: float, load: float) -> _Direction:
    units = SYSTEMS[column.units]
    cantilever = Cantilever(
        column=column.to("N-mm"),
        span=span * units.length,
        load=load * units.force,
        angle=angle,
        lever=(span - hinge.critical_offset(column, span, hinge.FITTED)) * units.length,
        shear_stiffness=hinge.FITTED.shear,
    )
    tied = tied_core(column, core)
    unwrapped = without_wrap(column)
    continuous = [BarLaw.of(bars, "N-mm") for bars in cantilever.column.bar_groups]
    lapped = [laps.bar_law(cantilever.column, bars) for bars in cantilever.column.bar_groups]
    try:
        bare = _bend(unwrapped, tied, continuous, cantilever)
    except flexure.OverloadedError as error:
        if tied is core:
            raise
        if cantilever.has_bare_middle:
            raise flexure.OverloadedError(f"in the bare middle, {error}", "axial_load") from None
        own = _bend(column, core, continuous, cantilever)
        as_built = own if lapped == continuous else _bend(column, core, lapped, cantilever)
        sections = Sections(own, own.peak_moment, as_built.peak_moment, own.crushing_curvature, stands_bare=False)
        return _Direction(cantilever, sections)
    own = bare if tied is core else _bend(column, core, continuous, cantilever)

    def strength(moment: float, bare_moment: float) -> float:
        """Return the moment that counts. The tied column is still there when the wrap has ruptured."""
        if column.wrap and not counts_damage(column, core) and moment < _LEAST_GAIN * bare_moment:
            return bare_moment
        return moment

    peak_moment = strength(own.peak_moment, bare.peak_moment)
    lapped_moment = peak_moment
    if lapped != continuous:
        lapped_moment = _bend(column, core, lapped, cantilever).peak_moment
        if tied is not core:
            lapped_moment = strength(lapped_moment, _bend(unwrapped, tied, lapped, cantilever).peak_moment)
    return _Direction(cantilever, Sections(bare, peak_moment, lapped_moment, own.crushing_curvature))


def _bend(column: Column, core: Curve, laws: list[BarLaw], cantilever: Cantilever) -> Flexure:
    _, cover = region_curves(column, core)
    cover = hinge.member_cover(cover, hinge.FITTED)
    return flexure.analyse(column, core, cover, laws, cantilever.load, cantilever.angle)
