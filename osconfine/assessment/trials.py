"""One column with each number of layers, and the result that one of those numbers makes."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from typing import Any

from ..basics.display import Result, View, one_row
from ..basics.errors import InputError
from ..basics.units import reading_unit
from ..columns.column import Column, is_damaged
from ..curves.scaling import scaled
from ..evidence.uncertainty import fractile_factors
from ..models.evaluate import Evaluation, evaluate
from ..models.lookup import ModelLike
from .assess import Assessment, loading_of
from .loads import Loads, Utilisation, for_loads, utilisation_quietly, warn_of_loads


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
        return View(summary, one_row(values), units, self.notes)


class Trials:
    """One column with each number of layers. Some models fall as layers are added, and some refuse a few numbers."""

    def __init__(
        self,
        column: Column,
        model: ModelLike,
        options: Mapping[str, Any],
        targets: dict[str, float],
        fractile: float | None,
        loads: Loads | None,
    ) -> None:
        self.column = column
        self.model = model
        self.options = options
        self.targets = targets
        self.fractile = fractile
        self.loads = loads
        self.utilisations: dict[int, Utilisation] = {}
        self.refusal: InputError | None = None
        self.runs: dict[int, Evaluation | None] = {}

    def run(self, layers: int) -> Evaluation | None:
        """The model's run, or None if it refuses these layers, or draws no curve where one is needed."""
        if layers not in self.runs:
            assert self.column.wrap is not None
            try:
                column = replace(self.column, wrap=replace(self.column.wrap, layers=layers))
                found = evaluate(column, self.model, self.options)
                if self.needs_curves and "wrap" not in found.ignored and found.solution.strain:
                    found.curve()
                    found.curve("cover")
                self.runs[layers] = found
            except InputError as error:
                self.refusal = self.refusal or error
                self.runs[layers] = None
        run = self.runs[layers]
        if run and "wrap" in run.ignored:
            raise InputError(f"{run.model.name} ignores the wrap. Use another model.", "model")
        return run

    def possible(self, counts: range) -> list[int]:
        """The `counts` that the model takes. If it takes none, its refusal is raised."""
        found = [layers for layers in counts if self.run(layers)]
        if not found and self.refusal:
            raise self.refusal
        return found

    def concrete(self, layers: int) -> tuple[Retrofit, Evaluation]:
        """The strength and strain of these layers, and the run to warn of. A code may have a clause for strength."""
        run = self.run(layers)
        assert run is not None
        if self.loads and not self.targets:
            run = for_loads(run.column, run.model, self.loads, self.options)
        for_strength = run
        if "strength" in self.targets and run.model.strength_options:
            for_strength = evaluate(run.column, run.model, {**run.model.strength_options, **self.options})
        if list(self.targets) == ["strength"]:
            run = for_strength
        strength = for_strength.strength
        strain = run.solution.strain
        if strain is None and "strain" in self.targets:
            raise InputError(f"{run.model.name} predicts no strain. Use another model.", "model")
        if strain is not None and run.solution.cover and run.curve("cover").failure == "wrap":
            strain = min(strain, run.curve("cover").ultimate_strain)  # the tied core may peak after the wrap has gone
        if self.fractile is not None and self.is_for_the_concrete:
            strength *= fractile_factors(for_strength.origin(), self.fractile)[0]
            strain = strain and strain * fractile_factors(run.origin(), self.fractile)[1]
        own = [f"For the strength: {note}" for note in for_strength.notes() if note not in run.notes()]
        return Retrofit(layers, strength, strain or None, run.column, (*run.notes(), *own)), run

    def utilisation(self, layers: int) -> Utilisation | None:
        """These layers under the loads, or None if there are no loads or the model refuses the layers."""
        if self.loads is None:
            return None
        if layers == 0:
            wrapped = self.utilisation(min(count for count, run in self.runs.items() if run))
            return wrapped and wrapped.bare
        run = self.run(layers)
        if run and layers not in self.utilisations:
            run = for_loads(run.column, run.model, self.loads, self.options)
            core = run.curve()
            if self.fractile is not None:
                factors = fractile_factors(run.origin(), self.fractile)
                core = scaled(core, *factors, f"The concrete is at the {100 * self.fractile:g} % fractile.")
            self.utilisations[layers] = utilisation_quietly(run.column, core, self.loads)
        return self.utilisations.get(layers)

    def carries(self, layers: int) -> bool:
        """Whether these layers carry the loads, if there are any. A damaged column's bare strength is not known."""
        if self.loads is None:
            return True
        if layers == 0 and is_damaged(self.column):
            return False
        found = self.utilisation(layers)
        return found is not None and found.ratio <= 1

    def with_loads(self, found: Retrofit) -> Retrofit:
        """Return the result with its utilisation, and that one's notes."""
        under_loads = self.utilisation(found.layers)
        if under_loads is None:
            return found
        notes = dict.fromkeys((*under_loads.notes, *found.notes))
        return replace(found, utilisation=under_loads, notes=tuple(notes))

    def warn(self, layers: int) -> None:
        """Give the warnings of the model, and those of the loads."""
        self.concrete(layers)[1].warn()
        if self.loads:
            warn_of_loads(self.column, self.loads)

    @property
    def needs_curves(self) -> bool:
        return self.loads is not None or "drift" in self.targets or "ductility" in self.targets

    @property
    def is_for_the_concrete(self) -> bool:
        return "strength" in self.targets or "strain" in self.targets

    def missed(self, found: Retrofit) -> list[str]:
        """The targets that are not reached, of those that `found` has a value for."""
        values = {name: getattr(found, name) for name in self.targets}
        return [name for name, value in values.items() if value is not None and value < self.targets[name]]
