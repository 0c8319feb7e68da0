"""Stress-strain shapes in MPa, from zero strain to `end`. Each refuses parameters that draw no sensible curve.

Class and field names are stored in exported JSON: renaming one needs a migration.
"""

from abc import ABC, abstractmethod
from dataclasses import dataclass
from functools import cached_property
from typing import TypeVar

import numpy as np

from ..basics.errors import InputError, refusal
from ..basics.values import Array

Real = TypeVar("Real", float, Array)


@dataclass(frozen=True)
class Shape(ABC):
    modulus: float  # the slope at zero strain
    end: float

    @abstractmethod
    def stress(self, strain: Array) -> Array:
        """Return the stress for strains from 0 to `end`."""

    def corners(self) -> tuple[float, ...]:
        """Strains of the kinks and turning points; those outside the curve are dropped by `knots`."""
        return ()

    def knots(self) -> Array:
        """Zero, the corners and the end: the curve is smooth and monotonic between them."""
        inner = {strain for strain in self.corners() if 1e-9 < strain / self.end < 1 - 1e-9}
        return np.array([0.0, *sorted(inner), self.end])


def require_secant_under_modulus(stress: float, strain: float, modulus: float) -> None:
    if strain <= 0 or stress >= modulus * strain:
        raise refusal(
            f"{stress:.4g} MPa at a strain of {strain:.4g} lies above the elastic line of {modulus:.0f} MPa, "
            "so no curve reaches it",
            "Give a measured concrete.modulus and concrete.peak_strain, or use another model.",
            "concrete.modulus",
        )


@dataclass(frozen=True)
class ParabolaLine(Shape):
    """A parabola that runs smoothly into the line `intercept + slope * strain` (Mesbah Eqs 6-8)."""

    intercept: float
    slope: float

    @classmethod
    def ending_at(cls, modulus: float, intercept: float, stress: float, strain: float) -> "ParabolaLine":
        require_secant_under_modulus(stress, strain, modulus)
        return cls(modulus, strain, intercept, (stress - intercept) / strain)

    def __post_init__(self) -> None:
        if self.slope >= self.modulus or self.transition > self.end:
            raise refusal(
                f"the parabola would meet its line past the ultimate strain ({self.end:.4g}): the wrap is too "
                "light, or the concrete too strong or too soft, for this shape",
                "Give a measured concrete.modulus and concrete.peak_strain, or use another model.",
                "concrete.modulus",
            )

    @property
    def transition(self) -> float:
        return 2 * self.intercept / (self.modulus - self.slope)

    def stress(self, strain: Array) -> Array:
        parabola = self.modulus * strain - (self.modulus - self.slope) ** 2 / (4 * self.intercept) * strain**2
        return np.where(strain < self.transition, parabola, self.intercept + self.slope * strain)

    def corners(self) -> tuple[float, ...]:
        vertex = self.transition * self.modulus / (self.modulus - self.slope)
        return (self.transition, vertex) if self.slope < 0 else (self.transition,)


@dataclass(frozen=True)
class Parabola(Shape):
    """A parabola that ends at its vertex (Li Eq. 14)."""

    def stress(self, strain: Array) -> Array:
        return self.modulus * strain * (1 - strain / (2 * self.end))


@dataclass(frozen=True)
class Popovics(Shape):
    """f r x / (r - 1 + x^(k r)), with x = strain / `strain`. With k = `decay` under 1 it is Thorenfeldt's."""

    strength: float
    strain: float
    decay: float = 1.0

    def __post_init__(self) -> None:
        require_secant_under_modulus(self.strength, self.strain, self.modulus)

    def stress(self, strain: Array) -> Array:
        r = self.modulus / (self.modulus - self.strength / self.strain)
        return self.strength * popovics(strain / self.strain, r, self.decay)

    def corners(self) -> tuple[float, ...]:
        return (self.strain,)


def popovics(x: Array, r: float | Array, decay: float = 1.0) -> Array:
    with np.errstate(over="ignore"):  # a very brittle curve overflows to its true limit, zero
        return r * x / (r - 1 + x ** (decay * r))


@dataclass(frozen=True)
class SpallingPopovics(Popovics):
    """Mander's cover: Popovics to twice the peak strain, then a line to zero stress at `end`."""

    def stress(self, strain: Array) -> Array:
        bend = 2 * self.strain
        return super().stress(np.minimum(strain, bend)) * np.minimum((self.end - strain) / (self.end - bend), 1)

    def corners(self) -> tuple[float, ...]:
        return self.strain, 2 * self.strain


@dataclass(frozen=True)
class PeakThenLine(Shape):
    """A rise to `strength` at `strain`, then a line that falls at the rate `fall` as far as the stress `floor`."""

    strength: float
    strain: float
    fall: float
    floor: float

    def __post_init__(self) -> None:
        require_secant_under_modulus(self.strength, self.strain, self.modulus)

    @abstractmethod
    def rise(self, x: Array) -> Array:
        """Return the rising stress over the strength, for x = strain / `strain` from 0 to 1."""

    def stress(self, strain: Array) -> Array:
        fallen = np.minimum(self.fall * np.maximum(strain - self.strain, 0), self.strength - self.floor)
        return self.strength * self.rise(np.minimum(strain / self.strain, 1)) - fallen

    def corners(self) -> tuple[float, ...]:
        return self.strain, self.strain + (self.strength - self.floor) / (self.fall or np.inf)


class PopovicsLine(PeakThenLine):
    def rise(self, x: Array) -> Array:
        return popovics(x, self.modulus / (self.modulus - self.strength / self.strain))


class HoshikumaLine(PeakThenLine):
    """Ec ε (1 - x^(n-1) / n), with n = Ec εcc / (Ec εcc - fcc)."""

    def rise(self, x: Array) -> Array:
        n = self.modulus / (self.modulus - self.strength / self.strain)
        return (n * x - x**n) / (n - 1)


class PowerLine(PeakThenLine):
    """1 - (1 - x)^n, with the n that gives the modulus: a parabola where n is 2."""

    def rise(self, x: Array) -> Array:
        return 1 - (1 - x) ** (self.modulus * self.strain / self.strength)


@dataclass(frozen=True)
class SaatciogluLine(PeakThenLine):
    """(2x - x²)^power. That starts upright, so the elastic line bounds it."""

    power: float

    def rise(self, x: Array) -> Array:
        return np.minimum((x * (2 - x)) ** self.power, x * self.modulus * self.strain / self.strength)

    def corners(self) -> tuple[float, ...]:
        low = 0.0
        high = 1.0
        slope = self.modulus * self.strain / self.strength
        for _ in range(50):
            x = (low + high) / 2
            if slope * x < (x * (2 - x)) ** self.power:
                low = x
            else:
                high = x
        return x * self.strain, *super().corners()


@dataclass(frozen=True)
class TwoSidedPopovics(Shape):
    """Popovics with the exponent `falling` after the peak (Karim Eq. 2, where r = β + 1)."""

    strength: float
    strain: float
    falling: float

    def stress(self, strain: Array) -> Array:
        rising = self.modulus / (self.modulus - self.strength / self.strain)
        return self.strength * popovics(strain / self.strain, np.where(strain <= self.strain, rising, self.falling))

    def corners(self) -> tuple[float, ...]:
        return (self.strain,)


@dataclass(frozen=True)
class RichardAbbott(Shape):
    """A smooth bend, sharper with `n`, toward the line `intercept + slope * strain` (Karim Eq. 16)."""

    intercept: float
    slope: float
    n: float

    def __post_init__(self) -> None:
        if self.slope >= self.modulus or self.end_stress <= 0:
            raise refusal(
                f"a second slope of {self.slope:.0f} MPa after a first of {self.modulus:.0f} MPa draws no sensible"
                " curve",
                "Check the confinement and concrete.modulus, or use another model.",
                "concrete.modulus",
            )

    @property
    def end_stress(self) -> float:
        return richard_abbott(self.end, self.modulus, self.intercept, self.slope, self.n)

    def stress(self, strain: Array) -> Array:
        return np.asarray(richard_abbott(strain, self.modulus, self.intercept, self.slope, self.n))

    def corners(self) -> tuple[float, ...]:
        if self.slope >= 0:
            return ()
        drop = self.modulus - self.slope
        return (self.intercept / drop * ((drop / -self.slope) ** (self.n / (self.n + 1)) - 1) ** (1 / self.n),)


def richard_abbott(strain: Real, modulus: float, intercept: float, slope: float, n: float) -> Real:
    elastic = (modulus - slope) * strain
    stress: Real = elastic / (1 + (elastic / intercept) ** n) ** (1 / n) + slope * strain
    return stress


@dataclass(frozen=True)
class PowerBranches(Shape):
    """A parabola to the first point, then a power law from each point to the next (Berradia Eq. 5)."""

    strains: tuple[float, ...]
    stresses: tuple[float, ...]
    power: float

    def __post_init__(self) -> None:
        require_secant_under_modulus(self.stresses[0], self.strains[0], self.modulus)

    def stress(self, strain: Array) -> Array:
        x = self.strains
        y = self.stresses
        stress = self.modulus * strain + (y[0] - self.modulus * x[0]) * (strain / x[0]) ** 2
        for i in range(1, len(x)):
            share = np.maximum(strain - x[i - 1], 0) / (x[i] - x[i - 1])
            stress = np.where(strain > x[i - 1], y[i - 1] + (y[i] - y[i - 1]) * share**self.power, stress)
        return stress

    def corners(self) -> tuple[float, ...]:
        strain = self.strains[0]
        stress = self.stresses[0]
        vertex = self.modulus * strain**2 / (2 * (self.modulus * strain - stress))
        return (*self.strains, min(vertex, strain))


@dataclass(frozen=True, repr=False)
class Polyline(Shape):
    """Straight lines between points, for curves that have no closed form."""

    strains: tuple[float, ...]
    stresses: tuple[float, ...]
    kinks: tuple[float, ...] = ()

    @classmethod
    def through(cls, modulus: float, strain: Array, stress: Array, kinks: tuple[float, ...] = ()) -> "Polyline":
        return cls(float(modulus), float(strain[-1]), tuple(strain.tolist()), tuple(stress.tolist()), kinks)

    def __post_init__(self) -> None:
        strain, stress = self.points
        if len(strain) != len(stress) or not (np.all(np.diff(strain) > 0) and np.all(stress >= 0)):
            raise InputError("a curve needs rising strains, each with a stress of zero or more.")

    @cached_property
    def points(self) -> tuple[Array, Array]:
        return np.array(self.strains), np.array(self.stresses)

    def stress(self, strain: Array) -> Array:
        return np.interp(strain, *self.points)

    def corners(self) -> tuple[float, ...]:
        return (*self.kinks, self.strains[int(np.argmax(self.points[1]))])

    def __repr__(self) -> str:
        return f"Polyline({len(self.strains)} points)"


@dataclass(frozen=True, repr=False)
class Stepped(Polyline):
    """The curve of a step-by-step model, which solves for the hoop strain at each of its points."""

    hoop_strains: tuple[float, ...] = ()

    @classmethod
    def of(cls, line: Polyline, hoop: Array) -> "Stepped":
        return cls(line.modulus, line.end, line.strains, line.stresses, line.kinks, tuple(hoop.tolist()))

    def hoop_strain(self, strain: Array) -> Array:
        return np.interp(strain, self.points[0], self.hoop_strains)


CURVE_SHAPES: dict[str, type[Shape]] = {
    shape.__name__: shape
    for shape in (
        ParabolaLine,
        Parabola,
        Popovics,
        SpallingPopovics,
        TwoSidedPopovics,
        RichardAbbott,
        PowerBranches,
        Polyline,
        Stepped,
        PopovicsLine,
        HoshikumaLine,
        PowerLine,
        SaatciogluLine,
    )
}
