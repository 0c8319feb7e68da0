"""A column that was tested."""

from dataclasses import dataclass, field

from ..basics.display import Result, View, one_row, row_of
from ..basics.errors import InputError
from ..basics.values import FrozenDict, choice, in_full, number, positive
from .column import Column


@dataclass(frozen=True, kw_only=True, repr=False)
class Specimen(Result):
    """A column that was tested in compression.

    Parameters
    ----------
    column : Column
    strength, strain : float, optional
        The measured confined strength, in the column's units, and its strain as a plain ratio. Both are positive.
        The strength is the load on the concrete over the area of the whole section.
    id : str
    study : str
        It groups the tests of one programme.
    record : dict
        A shipped specimen's whole row: its source table, our `corrections` and `assumptions`, and `repeat_of` where
        another paper lists the same test. Its `strength_over` is "core" where the paper gives the strength over the
        core alone, and otherwise "section".
    """

    column: Column
    strength: float | None = None
    strain: float | None = None
    id: str = ""
    study: str = ""
    record: FrozenDict[str] = field(default_factory=FrozenDict, repr=False)
    _source: str | None = field(default=None, repr=False, compare=False)  # the file that it was read from

    def __post_init__(self) -> None:
        if not isinstance(self.column, Column):
            raise InputError(f"column = {self.column!r} must be an oc.Column.", "column")
        choice("strength_over", self.record.get("strength_over", "section"), ("core", "section"))
        if self.strength is not None:
            ratio = positive("test_strength", self.strength) / self.column.concrete.strength
            if not 0.2 <= ratio <= 30:
                raise InputError(
                    f"test_strength = {in_full(self.strength)} is {ratio:.3g} times concrete.strength: check its unit.",
                    "test_strength",
                )
        if self.strain is not None and not 0.0005 <= number("test_strain", self.strain) <= 0.15:
            raise InputError(
                f"test_strain = {in_full(self.strain)} is outside 0.0005 to 0.15: give a positive ratio, not percent.",
                "test_strain",
            )

    def _view(self) -> View:
        measured = {"test_strength": self.strength, "test_strain": self.strain}
        summary = ", ".join(f"{name}={value:.4g}" for name, value in measured.items() if value is not None)
        values = {"id": self.id, "study": self.study, **row_of(self.column), **measured}
        if is_over_the_core(self):
            summary += ", over the core"
        if "strength_over" in self.record:
            values["strength_over"] = self.record["strength_over"]
        return View(f"{self.id!r}: {summary}", one_row(values), self.column.units)


def is_over_the_core(specimen: Specimen) -> bool:
    """Whether its strength is a stress in the core, and not an average over the whole section."""
    return specimen.record.get("strength_over") == "core"


def files_of(specimen: Specimen) -> list[str]:
    """The file that it was read from, if there is one."""
    source = specimen._source  # noqa: SLF001
    return [source] if source else []
