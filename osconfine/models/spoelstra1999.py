"""Spoelstra and Monti 1999, with ties as Zignago, Barbato and Hu 2018 add them. Equations in N and mm.

At each strain the concrete lies on Mander's curve for that strain's pressure. The paper iterates on the pressure. We
step the hoop strain instead: it gives the pressure directly, and then the axial strain in closed form.
"""

from typing import NamedTuple

import numpy as np

from ..basics.values import Array
from ..columns.column import Column
from ..columns.parts import STEEL_MODULUS
from ..mechanics import pressure
from ..mechanics.shapes import Polyline, Stepped, popovics, require_secant_under_modulus
from . import defaults, rules
from .model import Coefficients, Law, Model, Solution

_STEPS = np.linspace(0, 1, 301)[1:] ** 3  # short at first, where the axial strain runs ahead of the hoop strain
_DROP = 1e-3  # the share of its strain over which the curve falls where the wrap or the ties break


class _Concrete(NamedTuple):
    fco: float
    peak_strain: float
    modulus: float
    k: Coefficients

    @property
    def beta(self) -> float:
        return self.modulus / self.fco - 1 / self.peak_strain

    def peak(self, lateral: Array) -> tuple[Array, Array, Array]:
        """Mander's strength, its strain, and Popovics' exponent, under a constant pressure."""
        root = np.sqrt(1 + self.k["strength_inner"] * lateral / self.fco)
        strength = self.fco * (1 + self.k["strength_root"] * (root - 1)) - 2 * lateral
        strain = self.peak_strain * (1 + self.k["strain"] * (strength / self.fco - 1))
        stiffest = int((strength / strain).argmax())
        require_secant_under_modulus(strength[stiffest], strain[stiffest], self.modulus)
        return strength, strain, self.modulus / (self.modulus - strength / strain)

    def stress(self, strain: Array, lateral: Array) -> Array:
        strength, at_peak, r = self.peak(lateral)
        return strength * popovics(strain / at_peak, r)

    def axial_strain(self, hoop: Array, lateral: Array) -> Array:
        """Return the axial strain, from εl = (Ec ε - f) / (2 β f), with f on Popovics' curve."""
        _, at_peak, r = self.peak(lateral)
        return at_peak * ((r - 1) * 2 * self.beta * hoop) ** (1 / r)

    def hoop_strain(self, strain: Array, lateral: Array) -> Array:
        stress = self.stress(strain, lateral)
        return (self.modulus * strain - stress) / (2 * self.beta * stress)


class _Path(NamedTuple):
    """Axial strains, with the pressures of the wrap and of the ties at each."""

    strain: Array
    wrap: Array
    ties: Array

    def between(self, first: float, last: float) -> "_Path":
        inner = self.strain[(self.strain > first * (1 + 1e-6)) & (self.strain < last * (1 - 1e-6))]
        strain = np.concatenate([[first], inner, [last]])
        return _Path(strain, np.interp(strain, self.strain, self.wrap), np.interp(strain, self.strain, self.ties))

    def followed_by(self, other: "_Path") -> "_Path":
        return _Path(*map(np.append, self, other))


def _path(concrete: _Concrete, hoop: Array, wrap: Array, ties: Array) -> _Path:
    rules.require_pressure_within_mander(concrete.fco, wrap[-1] + ties[-1])
    strain = concrete.axial_strain(hoop, wrap + ties)
    is_rising = strain > np.maximum.accumulate(np.append(0.0, strain[:-1])) * (1 + 1e-6)
    return _Path(strain[is_rising], wrap[is_rising], ties[is_rising])


def _curve(concrete: _Concrete, path: _Path, lateral: Array, wrap_stiffness: float) -> Polyline:
    """The curve under this `lateral` pressure. While the wrap holds, its pressure gives the hoop strain."""
    strain = path.strain
    stress = concrete.stress(strain, lateral)
    is_drop = (np.diff(path.wrap) < 0) | (np.diff(path.ties) < 0)
    kinks = (*strain[:-1][is_drop].tolist(), *strain[1:][is_drop].tolist())
    line = Polyline.through(concrete.modulus, np.append(0.0, strain), np.append(0.0, stress), kinks)
    hoop = np.where(path.wrap > 0, path.wrap / (wrap_stiffness or 1.0), concrete.hoop_strain(strain, lateral))
    return Stepped.of(line, np.append(0.0, hoop))


def solve(column: Column, k: Coefficients) -> Solution:
    fco = column.concrete.strength
    modulus = defaults.modulus(column, 5000)
    concrete = _Concrete(fco, defaults.peak_strain(column, modulus), modulus, k)
    require_secant_under_modulus(fco, concrete.peak_strain, modulus)
    hoop_at_rupture = pressure.hoop_strain_by_fibre(column, k["strain_efficiency"])
    hoop = hoop_at_rupture * _STEPS
    stiffness = pressure.wrap_stiffness(column)
    wrap = stiffness * hoop
    details = {
        "hoop_strain": hoop_at_rupture,
        "wrap_pressure": float(wrap[-1]),
        "wrap_pressure_ratio": float(wrap[-1] / fco),
        "unconfined_peak_strain": concrete.peak_strain,
        "modulus": modulus,
    }
    wrap_alone = _path(concrete, hoop, wrap, np.zeros_like(wrap))
    if not column.ties:
        core = _curve(concrete, wrap_alone, wrap_alone.wrap, stiffness)
        return Solution(max(core.stresses), core.end, details, lambda: Law(core, "wrap"))

    ties = column.ties
    volume = sum(pressure.tie_ratios(column))
    per_tie_stress = min(pressure.tie_effectiveness(column), 1.0) * volume / 2
    at_yield = per_tie_stress * ties.strength
    ties_break = rules.tie_rupture_strain(ties, volume, rules.mander_strength(fco, at_yield, k), k)
    both = _path(concrete, hoop, wrap, np.minimum(per_tie_stress * (ties.modulus or STEEL_MODULUS) * hoop, at_yield))
    wrapped = _until_rupture(concrete, both, wrap_alone, ties_break, hoop_at_rupture)
    rupture = float(wrapped.strain[-1])

    whole = wrapped
    runs_on = ties_break > rupture * (1 + 2 * _DROP)
    if runs_on:
        later = np.geomspace(rupture * (1 + _DROP), ties_break, 60)
        whole = wrapped.followed_by(_Path(later, np.zeros_like(later), np.full_like(later, at_yield)))
    core = _curve(concrete, whole, whole.wrap + whole.ties, stiffness)
    cover = _curve(concrete, wrapped, wrapped.wrap, stiffness)
    details |= {
        "effective_tie_pressure": at_yield,
        "tie_rupture_strain": ties_break,
        "wrap_rupture_strain": rupture,
        "ultimate_strain": core.end,
    }
    return Solution(
        max(core.stresses),
        rupture,
        details,
        lambda: Law(core, "concrete" if runs_on else "wrap"),
        cover=lambda: Law(cover, "wrap"),
        cover_strength=max(cover.stresses),
    )


def _until_rupture(
    concrete: _Concrete, both: _Path, wrap_alone: _Path, ties_break: float, hoop_at_rupture: float
) -> _Path:
    """Where the ties break first, the concrete swells at once. The wrap breaks with them, or else carries on alone."""
    if both.strain[-1] <= ties_break:
        return both
    tied = both.between(min(both.strain[0], ties_break / 2), ties_break)
    swelling = concrete.hoop_strain(tied.strain[-1:], tied.wrap[-1:])[0]
    if swelling >= hoop_at_rupture or wrap_alone.strain[-1] < ties_break * (1 + 2 * _DROP):
        return tied
    return tied.followed_by(wrap_alone.between(ties_break * (1 + _DROP), wrap_alone.strain[-1]))


MODEL = Model(
    name="spoelstra1999",
    summary="a wrap, with or without steel ties, step by step",
    source="Spoelstra and Monti (1999), with ties as Zignago, Barbato and Hu (2018) add them; read in OpenSees' "
    "ConcreteZBH_original",
    equations="f is Mander's curve under the pressure p. εl = (Ec ε - f) / (2 β f), with β = Ec / fco - 1 / εco. "
    "p = ρf Ef εl / 2 + ke ρs min(Es εl, fy) / 2.",
    status="reproduced",
    acts_on="core",
    needs=("wrap",),
    uses=("wrap", "ties", "wrap.rupture_strain", "wrap.fibre", *defaults.CONCRETE),
    coefficients={
        **rules.MANDER_COEFFICIENTS,
        **rules.TIED_COEFFICIENTS,
        "strain_efficiency": pressure.CARBON_STRAIN_EFFICIENCY,
    },
    refit=("strength_root", "strain"),
    ranges=defaults.WRAP_RANGES,
    range_basis=defaults.WRAP_RANGE_BASIS,
    borrowed_range=True,
    choices=(
        "The wrap's pressure ends when it ruptures, and the ties' pressure ends at Priestley's εcu. The curve drops at "
        "once at the first of these, and ends at the second.",
        "As in OpenSees, the wrap breaks with the ties if the concrete, under the wrap's pressure of that moment "
        "alone, would swell past the wrap's rupture strain.",
        "The predicted strength is the core's peak. The predicted strain is the one at which the wrap ruptures.",
        "The cover takes the wrap's pressure alone, at the core's hoop strain. So the wrap ruptures at the same "
        "moment for the core and the cover.",
        defaults.HOOP_STRAIN,
        defaults.describe(5000),
        defaults.RAISED_PEAK_STRAIN,
    ),
    solve=solve,
)
