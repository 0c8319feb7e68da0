"""The record of a calculation, so that a checker can follow each equation with its numbers."""

import re
from collections.abc import Mapping
from typing import NamedTuple

_SYMBOL = re.compile(r"[^\W\d]\w*")


class Equation(NamedTuple):
    """One line of a calculation.

    `numbers` is the `formula` with each symbol's value put in. Both are empty for a value that is given.
    """

    symbol: str
    formula: str
    numbers: str
    value: float
    unit: str
    meaning: str


class Working:
    """One part of a calculation, from one source. It may use the symbols of the `earlier` parts."""

    def __init__(self, title: str, source: str, *earlier: "Working") -> None:
        self.title = title
        self.source = source
        self.equations: list[Equation] = []
        self.values: dict[str, float] = {}
        for part in earlier:
            self.values |= part.values

    def given(self, symbol: str, value: float, unit: str, meaning: str) -> float:
        return self.let(symbol, "", value, unit, meaning)

    def let(self, symbol: str, formula: str, value: float, unit: str, meaning: str) -> float:
        """Record that `symbol` = `formula` = `value`, and return the value."""
        value = float(value)
        self.equations.append(Equation(symbol, formula, _with_numbers(formula, self.values), value, unit, meaning))
        self.values[symbol] = value
        return value


def figure(value: float) -> str:
    """Return the value as text, with four significant digits, or a whole number from 1000 to ten million."""
    if 1000 <= abs(value) < 1e7:
        return f"{value:.0f}"
    return f"{value:.4g}"


def _with_numbers(formula: str, values: Mapping[str, float]) -> str:
    def number(match: re.Match[str]) -> str:
        if match[0] not in values:
            return match[0]
        value = values[match[0]]
        return f"({figure(value)})" if value < 0 else figure(value)

    return _SYMBOL.sub(number, formula)
