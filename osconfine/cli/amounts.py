"""Options whose number may carry a unit, as in --axial-load "1200 kN"."""

from typing import Any, NamedTuple

import click

from ..basics.errors import InputError
from ..basics.units import SYSTEMS, tidy, unit_size
from ..readers.cells import Numbers


class Amount(NamedTuple):
    """An option's number. `size` is that of its unit in N and mm, or None where it has no unit."""

    value: float
    size: float | None
    dimension: str


def in_system(amount: Amount | None, units: str) -> float | None:
    """Return the amount in the column's units. A number with no unit is in the column's system already."""
    if amount is None:
        return None
    if amount.size is None:
        return amount.value
    system = SYSTEMS[units]
    own = system.length**2 if amount.dimension == "area" else system.size(amount.dimension)
    return tidy(amount.value * amount.size / own)


class AmountType(click.ParamType):  # type: ignore[type-arg]  # it is generic only from click 8.4
    def __init__(self, dimension: str) -> None:
        self.name = dimension

    def convert(self, value: Any, param: click.Parameter | None, ctx: click.Context | None) -> Amount:
        if isinstance(value, Amount):
            return value
        try:
            return Amount(float(value), None, self.name)
        except ValueError:
            pass
        try:
            number, unit = Numbers(None, lambda: ".").read("it", value)
            return Amount(number, self._size(unit) if unit else None, self.name)
        except InputError as error:
            self.fail(str(error).removesuffix(", or state the file's decimal mark."), param, ctx)

    def _size(self, unit: str) -> float:
        if self.name != "area":
            return unit_size("it", unit, self.name)
        if not unit.endswith("2"):
            raise InputError(f"it cannot be in {unit!r}: use mm2, cm2, m2 or in2.")
        return unit_size("it", unit.rstrip("^2"), "length") ** 2


FORCE = AmountType("force")
LENGTH = AmountType("length")
MOMENT = AmountType("moment")
AREA = AmountType("area")
STRESS = AmountType("stress")
RATIO = AmountType("ratio")
