"""A column's strength, failure mode and drift capacity, put together from the formulas."""

import math
from typing import NamedTuple

from ..basics.errors import InputError
from . import aci440, asce41, drift, elwood2005, en1998, end_wrap, hinge, inputs, kowalsky2000, laps, paulay1992
from .end_wrap import Reach
from .inputs import Cantilever, Flexure, Forces, Sections
from .kowalsky2000 import LEAST_FACTOR, MOST_FACTOR, Shear
from .working import Working

FLEXURE = "flexure"
FLEXURE_SHEAR = "flexure-shear"
LAP = "lap"
SHEAR = "shear"
MODES = (FLEXURE, FLEXURE_SHEAR, LAP, SHEAR)  # from the best to the worst

_FALL = MOST_FACTOR - LEAST_FACTOR


class ShearStrength(NamedTuple):
    """The parts of the shear strength, in N.

    `concrete` is before the factor γ, and `rest` is from the ties and the axial load. `most_wrap` is what a
    wrap can add before the web crushes.
    """

    concrete: float
    rest: float
    wrap: float
    reach: Reach
    most_wrap: float

    @property
    def is_web_crushing(self) -> bool:
        """Whether the web crushes first, so that more wrap adds no shear strength."""
        return self.wrap >= self.most_wrap

    @property
    def residual(self) -> float:
        """The shear strength after large cycles."""
        return self.at(8)

    def at(self, ductility: float) -> float:
        """Return the shear strength at this ductility: the lesser of the hinge's and the bare middle's.

        The middle weakens only as far as it yields.
        """
        factor = kowalsky2000.concrete_factor(ductility)
        middle_factor = max(factor, LEAST_FACTOR + _FALL * self.reach.of_hinge)
        in_hinge = factor * self.concrete + self.wrap
        in_middle = middle_factor * self.concrete + self.reach.of_shear * self.wrap
        return min(in_hinge, in_middle) + self.rest


class Capacity(NamedTuple):
    """A column's strength and drifts toward one side, in N and mm. `governing` names what sets the drift.

    A column that does not stand without its wrap has a strength alone: its drifts are NaN, and it has no `terms`.
    """

    cantilever: Cantilever
    sections: Sections
    forces: Forces
    shear: ShearStrength
    shear_mode: str  # the mode with continuous bars, so never LAP
    asce_shear_strength: float  # without any wrap
    yield_drift: float
    drift: float
    governing: str
    axial_failure_drift: float
    rupture_drift: float | None  # at which a wrapped hinge reaches its model's ultimate strain, under one push
    by_code: dict[str, float]
    terms: drift.Terms | None
    workings: tuple[Working, ...]
    is_mode_of_other_side: bool = False  # with unequal bars, where the weaker side fails in the worse way

    def shear_strength(self, ductility: float = 0.0) -> float:
        return self.shear.at(ductility)

    @property
    def mode(self) -> str:
        if self.shear_mode != SHEAR and laps.lets_go(self.cantilever.column):
            return LAP
        return self.shear_mode

    @property
    def ductility(self) -> float:
        return self.drift / self.yield_drift

    @property
    def force(self) -> float:
        return min(self.forces.peak, self.shear_strength())


def estimate(
    cantilever: Cantilever,
    sections: Sections,
    far_end: Sections | None = None,
    opposite_drift: float | None = None,
    bare_axial_failure: float = 0.0,
) -> Capacity:
    """Work out the capacity toward one side. `opposite_drift` is that toward the other, if the bars are not symmetric.

    `far_end` then holds the other side's sections, if the column is in double curvature.

    A wrap enters the drift only through its shear strength and its published gain, so a further layer cannot lessen it.
    """
    column = cantilever.column
    bare = sections.bare
    workings = [inputs.dimensions(cantilever)]
    forces, work = inputs.section_results(sections, far_end, cantilever, workings[-1])
    plastic_hinge = paulay1992.hinge(cantilever, bare, work)
    far_bare = far_end.bare if far_end else None
    bare_shear = kowalsky2000.shear(cantilever, bare, far_bare, plastic_hinge.working)
    workings += [work, plastic_hinge.working, bare_shear.working]
    shear = _shear_strength(cantilever, sections, far_bare, bare_shear, workings)

    if not sections.stands_bare:
        return _strength_alone(cantilever, sections, forces, shear, workings)

    gain = en1998.WrapGain()
    if column.wrap:
        gain, work = en1998.wrap_gain(cantilever, workings[-1])
        workings.append(work)
    mode, work = _failure_mode(cantilever, forces, shear, workings[-1])
    workings.append(work)
    residual = shear.residual
    usable = drift.UsableWrap()
    if column.wrap:
        usable, residual = _usable_wrap(cantilever, forces, shear, gain.factor, work)
    lap = None
    if laps.has_laps(column):
        lap, work = laps.factors(cantilever, gain.confinement, workings[-1])
        workings.append(work)

    terms = drift.terms(cantilever, plastic_hinge, forces.bare, residual)
    capacity, governing, work = drift.estimate(
        cantilever, bare, plastic_hinge, terms, usable, lap, opposite_drift, workings[-1]
    )
    workings.append(work)
    if column.wrap:
        axial_failure_drift, work = elwood2005.of_a_wrapped_column(bare_axial_failure, capacity, workings[-1])
    else:
        axial_failure_drift, work = elwood2005.axial_failure_drift(
            cantilever, capacity, terms.shear_demand, workings[-1]
        )
    workings.append(work)

    by_eurocode, work = en1998.drift(cantilever, gain, lap, workings[-1])
    workings.append(work)
    by_asce, asce_shear_strength, work = asce41.drift(cantilever, forces.bare, plastic_hinge.yield_drift, workings[-1])
    workings.append(work)
    rupture_drift = None
    if column.wrap:
        plastic_curvature = max(sections.rupture_curvature - bare.yield_curvature, 0.0)
        rupture_drift = plastic_hinge.yield_drift + plastic_curvature * hinge.hinge_length(column, cantilever.span)
    return Capacity(
        cantilever=cantilever,
        sections=sections,
        forces=forces,
        shear=shear,
        shear_mode=mode,
        asce_shear_strength=asce_shear_strength,
        yield_drift=plastic_hinge.yield_drift,
        drift=capacity,
        governing=governing,
        axial_failure_drift=axial_failure_drift,
        rupture_drift=rupture_drift,
        by_code={"EN 1998-3": by_eurocode, "ASCE 41": by_asce},
        terms=terms,
        workings=tuple(workings),
    )


def _strength_alone(
    cantilever: Cantilever, sections: Sections, forces: Forces, shear: ShearStrength, workings: list[Working]
) -> Capacity:
    mode, work = _failure_mode(cantilever, forces, shear, workings[-1])
    return Capacity(
        cantilever=cantilever,
        sections=sections,
        forces=forces,
        shear=shear,
        shear_mode=mode,
        asce_shear_strength=math.nan,
        yield_drift=math.nan,
        drift=math.nan,
        governing="",
        axial_failure_drift=math.nan,
        rupture_drift=None,
        by_code={},
        terms=None,
        workings=(*workings, work),
    )


def _shear_strength(
    cantilever: Cantilever, sections: Sections, far_end: Flexure | None, bare: Shear, workings: list[Working]
) -> ShearStrength:
    """Return the shear strength with any wrap, and add its parts to the `workings`."""
    wrap_shear = 0.0
    reach = Reach()
    if cantilever.column.wrap:
        wrap_shear, work = aci440.wrap_shear(cantilever, bare, workings[-1])
        workings.append(work)
    if cantilever.has_bare_middle:
        reach, work = end_wrap.reach(cantilever, sections.bare, far_end, workings[-1])
        workings.append(work)
    return ShearStrength(bare.concrete, bare.ties + bare.axial, wrap_shear, reach, bare.crushing - bare.ties)


def _failure_mode(
    cantilever: Cantilever, forces: Forces, shear: ShearStrength, earlier: Working
) -> tuple[str, Working]:
    """Return the mode and its working. A wrap adds strength only after yield, so it cannot cause a failure before."""
    source = "Kowalsky and Priestley (2000): γ = 0.37 - 0.04 μ falls from 0.29 to 0.05 as the ductility μ grows"
    work = Working("Failure mode", source, earlier)
    initial = shear.at(0)
    if initial <= 0:
        raise InputError("axial_load is a tension that leaves the column no shear strength.", "axial_load")
    residual = shear.residual
    initial_text = f"{MOST_FACTOR} × Vc + Vs + Vp"
    residual_text = f"{LEAST_FACTOR} × Vc + Vs + Vp"
    if cantilever.has_bare_middle:
        initial_text += " + km × Vf"
        residual_text += f" + min(Vf, {_FALL:.2f} × kh × Vc + km × Vf)"
    elif cantilever.column.wrap:
        initial_text += " + Vf"
        residual_text += " + Vf"
    symbol, at_yield = ("Vb", forces.bare) if cantilever.column.wrap else ("V", forces.demand)
    work.let("Vn", initial_text, initial, "N", f"shear strength before yielding: shear if {symbol} > Vn")
    work.let("Vr", residual_text, residual, "N", "after large cycles: flexure-shear if V > Vr")
    peak = "Vl" if forces.peak < forces.demand else "V"
    work.let("F", f"min({peak}, Vn)", min(forces.peak, initial), "N", "peak lateral force")
    if min(at_yield, forces.demand) > initial:
        return SHEAR, work
    if forces.demand > residual:
        return FLEXURE_SHEAR, work
    return FLEXURE, work


def _usable_wrap(
    cantilever: Cantilever, forces: Forces, shear: ShearStrength, gain: float, work: Working
) -> tuple[drift.UsableWrap, float]:
    """Return what the wrap does for the drift, and the shear strength that the drift rests on.

    Confinement helps a hinge to turn. So its gain fades as the shear strength comes down to the force at yield.
    """
    share = min(max((shear.at(0) - forces.bare) / (_FALL * shear.concrete), 0.0), 1.0)
    formula = f"min(max((Vn - Vb) / ({_FALL:.2f} × Vc), 0), 1)"
    wrap_text = "Vf"
    wrap_shear = shear.wrap
    if cantilever.has_bare_middle:
        formula += " × kh"
        share *= shear.reach.of_hinge
        wrap_text = "max(km, ku) × Vf"
        wrap_shear *= max(shear.reach.of_shear, share)
    work.let("ku", formula, share, "", "share of the wrap's gain that counts: none if it fails in shear (our own rule)")
    usable = work.let("ke", "1 + ku × (kg - 1)", 1 + share * (gain - 1), "", "the wrap's factor on the drift")
    residual = LEAST_FACTOR * shear.concrete + shear.rest + wrap_shear
    work.let("Ve", f"{LEAST_FACTOR} × Vc + Vs + Vp + {wrap_text}", residual, "N", "shear strength, for the drift")
    return drift.UsableWrap(share, usable), residual
