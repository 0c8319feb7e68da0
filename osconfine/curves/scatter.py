"""How far tests fall from a model's predictions."""

from typing import Any, NamedTuple

from ..basics.values import number, whole


class Spread(NamedTuple):
    """The mean of log(measured / predicted), and its standard deviation on tests that the fit did not see."""

    tests: int
    bias: float
    deviation: float


class Scatter(NamedTuple):
    """The spread of strength and of strain.

    A quantity with too few tests has None. `cases` are the kinds of column that were tested.
    """

    strength: Spread | None
    strain: Spread | None
    correlation: float
    cases: tuple[str, ...]

    def to_json(self) -> dict[str, Any]:
        spreads = {"strength": self.strength, "strain": self.strain}
        return self._asdict() | {name: spread and spread._asdict() for name, spread in spreads.items()}

    @classmethod
    def from_json(cls, body: dict[str, Any] | None) -> "Scatter | None":
        if body is None:
            return None

        def spread(values: dict[str, Any] | None) -> Spread | None:
            if values is None:
                return None
            deviation = number("deviation", values["deviation"], 0)
            return Spread(whole("tests", values["tests"], 2), number("bias", values["bias"]), deviation)

        correlation = number("correlation", body["correlation"], -1, 1)
        return cls(spread(body["strength"]), spread(body["strain"]), correlation, tuple(map(str, body["cases"])))
