"""The user's own factors on the materials and on the section's strength."""

from dataclasses import dataclass, fields, replace

from ..basics.errors import DoubtfulInputWarning, warn
from ..basics.units import SYSTEMS
from ..basics.values import in_full, number
from ..columns.column import Column

_DIVISORS = ("gamma_c", "gamma_s", "gamma_f")
_MULTIPLIERS = ("alpha_cc", "phi")
_SLIGHT = 0.01  # of the least side


@dataclass(frozen=True)
class Factors:
    """Your own safety factors, for `oc.utilisation` and `oc.layers_needed`. No code's values are built in.

    With any factors, even if they are all 1, the bars do not harden and the concrete's strain stops at 0.01.

    Parameters
    ----------
    gamma_c : float
        It divides the stresses of all the concrete, at the same strains.
    gamma_s : float
        It divides the bars' yield stress, the stress that a lap holds, and the strength of FRP bars.
    gamma_f : float
        It divides the wrap's strength and its strains, before the model runs.
    alpha_cc : float
        It multiplies the stresses of all the concrete.
    phi : float
        It multiplies the section's strength, in axial load and in moment alike.
    least_eccentricity : float
        In the column's units. A compressive load is taken to act at least this far from the centroid.

    Examples
    --------
    >>> import osconfine as oc
    >>> print(oc.Factors(gamma_c=1.5, gamma_s=1.15))
    gamma_c = 1.5, gamma_s = 1.15, gamma_f = 1, alpha_cc = 1, phi = 1, least_eccentricity = 0
    """

    gamma_c: float = 1
    gamma_s: float = 1
    gamma_f: float = 1
    alpha_cc: float = 1
    phi: float = 1
    least_eccentricity: float = 0

    def __post_init__(self) -> None:
        for name in (*_DIVISORS, *_MULTIPLIERS):
            value = number(name, getattr(self, name), *((0.5, 10) if name in _DIVISORS else (0.1, 1.5)))
            object.__setattr__(self, name, value)
            is_upside_down = value < 1 if name in _DIVISORS else value > 1
            if is_upside_down:
                action = "divides" if name in _DIVISORS else "multiplies"
                text = f"{name} = {in_full(value)} {action} a strength, so it makes the column stronger."
                warn(f"{text} Did you mean {in_full(1 / value, 3)}?", DoubtfulInputWarning)
        object.__setattr__(self, "least_eccentricity", number("least_eccentricity", self.least_eccentricity, 0))

    def __str__(self) -> str:
        return ", ".join(f"{each.name} = {in_full(getattr(self, each.name))}" for each in fields(self))


def doubts_of(factors: Factors | None, column: Column) -> list[str]:
    """What a result must say of factors that are probably mistaken."""
    if factors is None:
        return []
    raising = [name for name in _DIVISORS if getattr(factors, name) < 1]
    raising += [name for name in _MULTIPLIERS if getattr(factors, name) > 1]
    found = [f"The factor {name} makes the column stronger." for name in raising]
    if 0 < factors.least_eccentricity < _SLIGHT * min(column.section.sides):
        unit = SYSTEMS[column.units].length_name
        found.append(f"least_eccentricity is only {in_full(factors.least_eccentricity)} {unit}. Check its unit.")
    return found


def with_design_wrap(column: Column, factors: Factors | None) -> Column:
    """Return the column with its wrap's strength and strains over `gamma_f`. The wrap's modulus stays."""
    wrap = column.wrap
    if wrap is None or factors is None or factors.gamma_f == 1:
        return column

    def design(value: float | None) -> float | None:
        return None if value is None else value / factors.gamma_f

    wrap = replace(
        wrap,
        strength=design(wrap.strength),
        ultimate_strain=design(wrap.ultimate_strain),
        rupture_strain=design(wrap.rupture_strain),
    )
    return replace(column, wrap=wrap)
