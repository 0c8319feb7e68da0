"""Longitudinal bars: hardening steel, or linear FRP."""

from typing import NamedTuple

import numpy as np

from ..basics.errors import InputError
from ..basics.units import SYSTEMS
from ..basics.values import Array
from ..columns.column import Column
from ..columns.parts import STEEL_MODULUS, STEEL_ULTIMATE_STRAIN
from .steps import Step

STEELS = ("Steel01", "Steel02")
_ULTIMATE_OVER_YIELD = 1.25
_TRANSITION = (18.0, 0.925, 0.15)  # R0, cR1, cR2
_HARDENING = ((0.55, 0.3), (0.45, 1.0))  # shares of the gain, and of the plastic strain that each takes
_LEAST_HARDENING = 1e-5  # keeps a section of yielded bars and open cracks from being singular


class BarLaw(NamedTuple):
    """The same in tension and compression: bars do not buckle."""

    modulus: float
    strength: float
    hardening: float | None  # over the modulus; None for FRP
    limit: float  # strain

    @classmethod
    def of(cls, column: Column) -> "BarLaw | None":
        bars = column.bars
        if bars is None:
            return None
        if bars.material == "frp":
            if bars.modulus is None:
                raise InputError("bars.modulus is needed for FRP bars.", "bars.modulus")
            return cls(bars.modulus, bars.strength, None, bars.strength / bars.modulus)
        modulus = bars.modulus or STEEL_MODULUS / SYSTEMS[column.units].stress
        limit = bars.ultimate_strain or STEEL_ULTIMATE_STRAIN
        gain = (bars.ultimate_strength or _ULTIMATE_OVER_YIELD * bars.strength) - bars.strength
        return cls(modulus, bars.strength, gain / (modulus * limit - bars.strength), limit)

    def stress(self, strain: Array) -> Array:
        elastic, share = self.modulus * strain, 1.0 if self.hardening is None else self.hardening
        return share * elastic + (1 - share) * np.clip(elastic, -self.strength, self.strength)

    def step(self, steel: str | None) -> Step:
        """Steel01 and Steel02 harden for ever. The default is a Steel02 whose hardening stops at the limit."""
        if self.hardening is None:
            return ("Elastic", self.modulus)
        if steel is not None:
            return (steel, self.strength, self.modulus, self.hardening, *_TRANSITION * (steel == "Steel02"))
        gain = self.hardening * (self.modulus * self.limit - self.strength)
        yield_strain = self.strength / self.modulus
        runs = [(share, reach * (self.limit - yield_strain)) for share, reach in _HARDENING if gain]
        springs = [(share * gain / run, yield_strain + run) for share, run in runs]
        modulus = self.modulus - sum(stiffness for stiffness, _ in springs)
        yielding = ("Steel02", self.strength * modulus / self.modulus, modulus, _LEAST_HARDENING, *_TRANSITION)
        return ("Parallel", yielding, *(("ElasticPP", *spring) for spring in springs)) if gain else yielding
