"""The answer of a sizing, and the error where no wrap is enough."""

from dataclasses import dataclass, field

from ..basics.display import Result, View, one_row
from ..basics.errors import InputError
from ..basics.units import reading_unit
from ..columns.column import Column
from .assess import Assessment, loading_of
from .utilisation import Utilisation

MOST_LAYERS = 200


@dataclass(frozen=True, repr=False)
class Retrofit(Result):
    """The fewest layers that reach a target. Get one from `oc.layers_needed`.

    Attributes
    ----------
    layers : int
        It is 0 where the bare column already reaches a target drift or ductility, or carries loads that are the target.
    strength, strain : float
        The confined strength, in the column's units, and the strain that the wrap reaches. Some models have no strain.
    column : Column
        The column with those layers.
    notes : tuple of str
        What the model and the assessment assume, and what they warned of.
    drift, ductility : float or None
        What the column reaches, where a drift or a ductility was the target.
    assessment : Assessment or None
        Likewise, the assessment of the column as it is to be built. Its calculation sheet opens with the verdict.
    wrap_length : float or None
        Likewise, the length to wrap at each hinge, or else the column's whole length. It is the least that loses none
        of the force, the drifts and the mode, and it is 0 with no layers. `column` keeps your own length, by default
        the whole height, unless that is too short.
    layers_in_practice : int or None
        Likewise, the layers that `practice=True` gives. It is None if none meet both the target and those rules.
    utilisation : Utilisation or None
        That column under its loads, where they were a target. Its `bare` is the column without the wrap.

    Notes
    -----
    With a fractile, `strength` and `strain`, or `drift` and `ductility`, are at that fractile if they were targets.
    """

    layers: int
    strength: float
    strain: float | None
    column: Column = field(repr=False)
    notes: tuple[str, ...] = field(repr=False)
    drift: float | None = None
    ductility: float | None = None
    assessment: Assessment | None = field(default=None, repr=False, compare=False)
    wrap_length: float | None = None
    utilisation: Utilisation | None = field(default=None, repr=False, compare=False)
    layers_in_practice: int | None = None

    @property
    def case(self) -> str | None:
        """The name of the load case that governs, where `cases` were given."""
        return self.utilisation.case if self.utilisation else None

    def _view(self) -> View:
        units = self.column.units
        summary = f"layers: {self.layers}, strength {reading_unit(units, 'stress').show(self.strength)}"
        if self.strain is not None:
            summary += f", strain {self.strain:.4g}"
        if self.drift is not None:
            summary += f", drift {self.drift:.2%}, ductility {self.ductility:.1f}"
        values = {name: getattr(self, name) for name in ("layers", "strength", "strain", "drift", "ductility")}
        if self.assessment is not None:
            held = {"hinges": self.assessment.hinges, "direction": self.assessment.direction}
            loading = loading_of(self.assessment)
            summary += (
                f", hinges {loading.hinges}, direction {loading.direction}, in practice {self.layers_in_practice}"
            )
            values |= {"wrap_length": self.wrap_length, **held, "layers_in_practice": self.layers_in_practice}
        if self.utilisation is not None:
            summary += f", ratio {self.utilisation.ratio:.2f}"
            values["ratio"] = self.utilisation.ratio
        if self.utilisation is not None and self.case:
            summary += f", case {self.case}"
            values |= {"member": self.utilisation.member, "case": self.case}
        return View(summary, one_row(values), units, self.notes)


class NotEnoughError(InputError):
    """No number of layers reaches the target. `best` is what the layers give past which more gain little."""

    best: Retrofit
