"""Longitudinal bars: hardening steel, or linear FRP."""

from typing import NamedTuple

import numpy as np

from ..basics.errors import InputError
from ..basics.units import SYSTEMS
from ..basics.values import Array
from ..columns.parts import STEEL_MODULUS, STEEL_ULTIMATE_STRAIN, Bars
from . import multilinear
from .steps import MaterialCommand

MONOTONIC = "ElasticMultiLinear"
STEELS = ("Steel01", "Steel02", MONOTONIC)
_POWER = 3  # of the hardening curve: within 2 % of King's from a strain of 0.012 on, with no plateau to stop Newton
_ULTIMATE_OVER_YIELD = 1.25  # the least that ASTM A706 allows (recalled)
_FRP_IN_COMPRESSION = 0.5  # of the tensile strength; ACI 440.1R reports 0.55 for glass (recalled)
_TRANSITION = (18.0, 0.925, 0.15)  # R0, cR1 and cR2, as the OpenSees manual recommends
_FITTED_TRANSITION = (13.0, 0.89, 0.15)  # rounder, as bars that slip are: see docs/members.md
_HARDENING = ((0.55, 0.3), (0.45, 1.0))  # shares of the gain, and of the plastic strain that each takes


class BarLaw(NamedTuple):
    """The stress-strain law of a bar. Bars do not buckle."""

    modulus: float
    strength: float
    hardening: float | None  # over the modulus; None for FRP
    limit: float  # strain, in tension
    crushing: float  # strain, in compression

    @classmethod
    def of(cls, bars: Bars, units: str) -> "BarLaw":
        if bars.material == "frp":
            if bars.modulus is None:
                raise InputError("bars.modulus is needed for FRP bars.", "bars.modulus")
            crushing = bars.compressive_strength or _FRP_IN_COMPRESSION * bars.strength
            return cls(bars.modulus, bars.strength, None, bars.strength / bars.modulus, crushing / bars.modulus)
        modulus = bars.modulus or STEEL_MODULUS / SYSTEMS[units].stress
        limit = bars.ultimate_strain or STEEL_ULTIMATE_STRAIN
        gain = (bars.ultimate_strength or _ULTIMATE_OVER_YIELD * bars.strength) - bars.strength
        return cls(modulus, bars.strength, gain / (modulus * limit - bars.strength), limit, limit)

    def up_to(self, stress: float) -> "BarLaw":
        """The same steel, with its yield and its hardening cut off at this stress."""
        ultimate = self.strength + self._gain
        if stress >= ultimate:
            return self
        strength = min(self.strength, stress)
        return self._replace(strength=strength, hardening=(stress - strength) / (self.modulus * self.limit - strength))

    def for_design(self, factor: float) -> "BarLaw":
        """The same bar, with its strength times `factor`, the same modulus, and no hardening."""
        strength = factor * self.strength
        if self.hardening is None:
            return self._replace(strength=strength, limit=factor * self.limit, crushing=factor * self.crushing)
        return self._replace(strength=strength, hardening=0.0)

    def backbone(self, steel: str | None) -> tuple[Array, Array]:
        """Strains and stresses, to the limit in tension. The table hardens along a curve."""
        yield_strain = self.strength / self.modulus
        if self.hardening is None:
            return np.array([0, self.limit]), np.array([0, self.strength])
        along, power = (np.linspace(0, 1, 9) ** 1.5, _POWER) if steel == MONOTONIC else (np.array([0.0, 1.0]), 1)
        strain = yield_strain + along * (self.limit - yield_strain)
        return np.append(0, strain), np.append(0, self.strength + self._gain * (1 - (1 - along) ** power))

    @property
    def _gain(self) -> float:
        return (self.hardening or 0.0) * (self.modulus * self.limit - self.strength)

    def step(self, steel: str | None) -> MaterialCommand:
        """Return the bars' material.

        Steel01 and Steel02 harden for ever. The default is a Steel02 whose hardening stops at the limit.
        """
        if self.hardening is None:
            return ("Elastic", self.modulus)
        if steel == MONOTONIC:
            strain, stress = self.backbone(steel)
            strain = np.append(strain[1:], 2 * self.limit)
            stress = np.append(stress[1:], stress[-1])
            return multilinear.step(
                [*zip(-strain[::-1], -stress[::-1], strict=True), *zip(strain, stress, strict=True)]
            )
        if steel == "Steel01":
            return (steel, self.strength, self.modulus, self.hardening)
        if steel == "Steel02":
            return (steel, self.strength, self.modulus, self.hardening, *_TRANSITION)
        gain = self._gain
        yield_strain = self.strength / self.modulus
        runs = [(share, reach * (self.limit - yield_strain)) for share, reach in _HARDENING if gain]
        springs = [(share * gain / run, yield_strain + run) for share, run in runs]
        modulus = self.modulus - sum(stiffness for stiffness, _ in springs)
        yielding: MaterialCommand = (
            "Steel02",
            self.strength * modulus / self.modulus,
            modulus,
            0.0,
            *_FITTED_TRANSITION,
        )
        if not gain:
            return yielding
        return ("Parallel", yielding, *(("ElasticPP", *spring) for spring in springs))
