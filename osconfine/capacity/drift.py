"""Our own estimate of the drift at which a column has lost a fifth of its strength under cycles.

The constants are fitted to laboratory columns by verification/capacity.py. None of those columns was wrapped.
"""

import math
from typing import NamedTuple

from ..columns.parts import STEEL_ULTIMATE_STRAIN
from ..mechanics import pressure
from ..models import combined, lam2003
from .inputs import Cantilever, Flexure
from .laps import LapFactors
from .paulay1992 import Hinge
from .working import Working


class Terms(NamedTuple):
    """The terms of the drift formula. The logarithm of the drift is the sum of each term times its constant."""

    base: float
    crushing: float
    load: float
    core: float
    shear: float
    short: float

    @property
    def shear_demand(self) -> float:
        return math.exp(self.shear)


class UsableWrap(NamedTuple):
    """The `share` of a wrap's gain that counts, and the `factor` on the drift that is left."""

    share: float = 1.0
    factor: float = 1.0


FITTED = Terms(base=-2.63, crushing=0.33, load=-0.54, core=0.52, shear=-0.90, short=0.60)
SCATTER = 0.5  # of log(drift): the measured 0.47, rounded up

# Chosen on the same tests: outside these bounds, the terms make no further difference.
_MOST_CRUSHING_DRIFT = 0.1
_LEAST_SHEAR_DEMAND = 0.8
_MOST_SHEAR_DEMAND = 2.5
_SLENDER = 3  # shear span over depth: shorter rectangles reach less drift
# Of their crushing drift, the tested rectangles reached this share of what the circles did: their bars buckle sooner.
_STRAIGHT_TIES = 0.46
# An envelope of the tests: their drift over the crushing drift, which falls to 1 at an axial load ratio of 0.4.
_REACH_UNLOADED = 2.2
_REACH_PER_LOAD = 3

MOST_DRIFT = 0.10  # few of the tests went further
_CYCLIC_BAR_STRAIN = 0.6  # of the ultimate strain: Priestley, Calvi and Kowalsky (2007), recalled
_DEEPEST_AXIS = 0.3  # of d: our cautious choice, since the neutral axis rises as the hinge turns
_SOURCE = (
    "osconfine's own fit to tests in the PEER Structural Performance Database (Berry, Parrish and Eberhard 2004) and "
    "the ACI 369 column database"
)


def _tie_factor(cantilever: Cantilever) -> float:
    return 1.0 if cantilever.column.section.has_round_ties else _STRAIGHT_TIES


def _shortness(cantilever: Cantilever) -> float:
    if cantilever.column.section.has_round_ties:
        return 1.0
    return min(cantilever.span / cantilever.depth, _SLENDER) / _SLENDER


def terms(cantilever: Cantilever, hinge: Hinge, force: float, residual_shear: float) -> Terms:
    """Return the terms of the drift formula.

    `force` is the strength in flexure, and `residual_shear` the shear strength at a high ductility.
    """
    column = cantilever.column
    demand = max(force / max(residual_shear, force / _MOST_SHEAR_DEMAND), _LEAST_SHEAR_DEMAND)
    return Terms(
        base=1.0,
        crushing=math.log(min(_tie_factor(cantilever) * hinge.crushing_drift, _MOST_CRUSHING_DRIFT)),
        load=max(cantilever.load_ratio, 0.0),
        core=column.core_area / column.section.area,
        shear=math.log(demand),
        short=math.log(_shortness(cantilever)),
    )


def estimate(
    cantilever: Cantilever,
    flexure: Flexure,
    hinge: Hinge,
    own: Terms,
    wrap: UsableWrap,
    lap: LapFactors | None,
    opposite_drift: float | None,
    earlier: Working,
) -> tuple[float, str, Working]:
    """The drift, what governs it, and the working."""
    work = Working("Drift capacity", _SOURCE, earlier)
    is_wrapped = cantilever.column.wrap is not None
    force, strength = ("Vb", "Ve") if is_wrapped else ("V", "Vr")
    work.let(
        "r",
        f"max({force} / max({strength}, {force} / {_MOST_SHEAR_DEMAND}), {_LEAST_SHEAR_DEMAND})",
        own.shear_demand,
        "",
        f"shear demand, held from {_LEAST_SHEAR_DEMAND} to {_MOST_SHEAR_DEMAND}",
    )
    work.given("kt", _tie_factor(cantilever), "", f"1 for round ties, and {_STRAIGHT_TIES} for straight legs")
    if cantilever.column.section.has_round_ties:
        work.given("kz", _shortness(cantilever), "", "1 for round ties, however short the column is")
    else:
        formula = f"min(L / h, {_SLENDER}) / {_SLENDER}"
        work.let("kz", formula, _shortness(cantilever), "", "loss of a short column with straight ties")
    fitted = work.let(
        "θf",
        f"min(kt × θc, {_MOST_CRUSHING_DRIFT})^{FITTED.crushing:g} × r^({FITTED.shear:g}) × "
        f"kz^{FITTED.short:g} × "
        f"exp({FITTED.base:g} - {-FITTED.load:g} × max(n, 0) + {FITTED.core:g} × Ac / Ag)",
        math.exp(sum(term * constant for term, constant in zip(own, FITTED, strict=True))),
        "",
        "fitted drift, from confinement, shear demand, shortness, axial load and the loss of the cover",
    )
    reach = max(_REACH_UNLOADED - _REACH_PER_LOAD * max(cantilever.load_ratio, 0.0), 1.0)
    crushed = work.let(
        "θr",
        f"θc × max({_REACH_UNLOADED} - {_REACH_PER_LOAD} × max(n, 0), 1)",
        reach * hinge.crushing_drift,
        "",
        "under a high axial load, a column does not outlast its core",
    )
    unwrapped = work.let("θ0", "min(θf, θr)", min(fitted, crushed), "", "drift before any gain from confinement")
    # Each candidate is its symbol, its drift, and what it stands for.
    candidates = [("θ0", unwrapped, "the fit to the tests" if unwrapped == fitted else "the crushing of the core")]
    added = _wrap_rotation(cantilever, flexure, hinge, work) if is_wrapped else 0.0
    if is_wrapped and not cantilever.is_hollow:
        candidates = [
            ("θ0 × ke", unwrapped * wrap.factor, "the wrap's confinement" if wrap.share == 1 else "the shear strength"),
            ("θ0 + θw", unwrapped + added, "the wrap's rupture"),
        ]
    if cantilever.is_hollow:
        candidates.append(("θc", hinge.crushing_drift, "the crushing of the hollow section's wall"))
    of_bars = _bar_drift(cantilever, flexure, hinge, work)
    candidates.append(("θb", of_bars, "the rupture of the bars"))
    if lap:
        # A lap's drift is a share of the drift in flexure, which no shear demand has lessened.
        in_flexure = work.let(
            "θ1",
            f"min(θf × max(r, 1)^{-FITTED.shear:g}, θr, θb, {MOST_DRIFT})",
            min(fitted * max(own.shear_demand, 1.0) ** -FITTED.shear, crushed, of_bars, MOST_DRIFT),
            "",
            "drift in flexure, with continuous bars and no gain from confinement",
        )
        if is_wrapped:
            confined = min(in_flexure * wrap.factor, in_flexure + added, of_bars, MOST_DRIFT)
            of_lap = _wrapped_lap_drift(lap, hinge.yield_drift, in_flexure, confined, work)
        else:
            of_lap = work.let("θl", "kl × θ1", lap.bare * in_flexure, "", "drift at which the laps fail")
        candidates.append(("θl", of_lap, "the lap splice"))
    if opposite_drift is not None:
        work.given("θo", opposite_drift, "", "the same calculation toward the other side")
        candidates.append(("θo", opposite_drift, "bending toward the weaker side"))
    candidates.append((f"{MOST_DRIFT}", MOST_DRIFT, f"the limit of {MOST_DRIFT:.0%} on any estimate"))
    _, least, governing = min(candidates, key=lambda candidate: candidate[1])
    formula = f"max(min({', '.join(symbol for symbol, _, _ in candidates)}), θy)"
    drift = work.let("θu", formula, max(least, hinge.yield_drift), "", "drift capacity, as a median")
    work.let("μ", "θu / θy", drift / hinge.yield_drift, "", "displacement ductility")
    work.let("θ16", f"θu × exp(-0.994 × {SCATTER})", drift * math.exp(-0.9945 * SCATTER), "", "16 % fractile")
    return drift, governing, work


def _wrapped_lap_drift(lap: LapFactors, at_yield: float, in_flexure: float, confined: float, work: Working) -> float:
    """The drift at which wrapped laps fail, from those of continuous bars without and with the wrap's confinement."""
    work.let("θ2", f"min(θ1 × ke, θ1 + θw, θb, {MOST_DRIFT})", confined, "", "the same, with the wrap's confinement")
    clamped = min(at_yield + lap.plastic * (confined - at_yield), lap.clamped * confined)
    return work.let(
        "θl",
        "max(min(θy + kp × (θ2 - θy), kc × θ2), kl × θ1)",
        max(clamped, lap.bare * in_flexure),
        "",
        "drift at which the laps fail: by the lesser rule, but no sooner than with no wrap",
    )


def _bar_drift(cantilever: Cantilever, flexure: Flexure, hinge: Hinge, work: Working) -> float:
    strain = min(bars.ultimate_strain or STEEL_ULTIMATE_STRAIN for bars in cantilever.column.bar_groups)
    work.given("εsu", strain, "", "ultimate strain of the bars")
    depth = cantilever.bars_below_face.max()
    curvature = _CYCLIC_BAR_STRAIN * strain / (depth - min(flexure.neutral_axis, _DEEPEST_AXIS * depth))
    return work.let(
        "θb",
        f"θy + max({_CYCLIC_BAR_STRAIN} × εsu / (d - min(c, {_DEEPEST_AXIS} × d)) - φy, 0) × Lp",
        hinge.yield_drift + max(curvature - flexure.yield_curvature, 0.0) * hinge.length,
        "",
        "the most that the bars can reach under cycles",
    )


def _wrap_rotation(cantilever: Cantilever, flexure: Flexure, hinge: Hinge, work: Working) -> float:
    """The most that a wrap adds. It is by Lam and Teng's strain: in some other models that falls with more layers."""
    column = cantilever.column
    if cantilever.is_hollow:
        return work.given("θw", 0.0, "", "a wrap is taken not to confine a hollow section")
    published = lam2003.MODEL.coefficients
    hoop_strain = pressure.hoop_strain_by_fibre(column, published["strain_efficiency"])
    _, strain, _ = lam2003.end_point(column, published, hoop_strain, combined.wrap_factors(column))
    work.given("εcu", strain, "", "axial strain at which the wrap ruptures, by Lam and Teng (2003)")
    rotation = strain / flexure.neutral_axis * hinge.length
    return work.let("θw", "εcu / c × Lp", rotation, "", "the most that the wrap can add before it ruptures")
