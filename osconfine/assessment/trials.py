"""One column with each number of layers, and the one search among them."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any

from ..basics.errors import InputError, silenced
from ..columns.column import Column, is_damaged, without_wrap
from ..curves.curve import Curve
from ..curves.scaling import scaled
from ..evidence.uncertainty import fractile_factors
from ..models.evaluate import Evaluation, evaluate
from ..models.lookup import ModelLike
from ..readers.load_cases import LoadCase
from .assess import Assessment, Loading, assess_quietly, core_of
from .demands import Demands
from .load_check import LoadCheck, runs_for
from .retrofit import Retrofit
from .utilisation import Utilisation, result_of, warn_of_result


@dataclass
class Trials:
    """What is asked of a column. Some models fall as layers are added, and some refuse a few numbers of them.

    `counts` are the layers to try, `loads` are to be carried, and `loading` is that of a target drift or ductility.
    """

    column: Column
    model: ModelLike
    options: Mapping[str, Any]
    counts: range
    targets: dict[str, float]
    fractile: float | None
    loads: Demands | None
    loading: Loading | None
    tried: dict[int, Trial | InputError] = field(default_factory=dict)
    failures: list[LoadCase] = field(default_factory=list)  # with other layers, so they are checked first

    def fewest(self, counts: Iterable[int], is_enough: Callable[[Trial], bool]) -> Trial | None:
        """The first of the `counts` that is enough, that reaches the concrete's targets, and that carries the loads."""
        for trial in self.among(counts):
            if not trial.missed and is_enough(trial) and trial.carries:
                return trial
        return None

    def among(self, counts: Iterable[int]) -> Iterable[Trial]:
        """The trials of those `counts` that the model takes, each made when it is needed."""
        for layers in counts:
            if layers not in self.tried:
                self.tried[layers] = self._trial(layers)
            trial = self.tried[layers]
            if isinstance(trial, Trial):
                yield trial

    @cached_property
    def lightest(self) -> Trial:
        return self._first(self.counts)

    @cached_property
    def heaviest(self) -> Trial:
        return self._first(self.counts[::-1])

    @cached_property
    def bare(self) -> Trial:
        return self._first([0])

    def _first(self, counts: Iterable[int]) -> Trial:
        """If the model takes none of the `counts`, its refusal is raised."""
        for trial in self.among(counts):
            return trial
        refusal = self.tried[self.counts[0]]
        assert isinstance(refusal, InputError)
        raise refusal

    def _trial(self, layers: int) -> Trial | InputError:
        if layers == 0:
            return replace(self.lightest, layers=0)
        assert self.column.wrap is not None
        try:
            run = evaluate(
                replace(self.column, wrap=replace(self.column.wrap, layers=layers)), self.model, self.options
            )
            under_loads = {}
            if run.solution.strain and "wrap" not in run.ignored:
                if self.loads:
                    under_loads = runs_for(run.column, run.model, self.loads, self.options)
                for each in [*under_loads.values(), *([run] if self.loading else [])]:
                    each.curve()  # layers that draw no curve are passed over
                    each.curve("cover")
        except InputError as error:
            return error
        if "wrap" in run.ignored:
            raise InputError(f"{run.model.name} ignores the wrap. Use another model.", "model")
        return Trial(self, layers, run, under_loads)

    @property
    def is_for_the_concrete(self) -> bool:
        return "strength" in self.targets or "strain" in self.targets


@dataclass
class Trial:
    """The column with one number of layers. Each result is worked out when it is first needed.

    With 0 layers it is the lightest trial without its wrap, and `run` is that one's.
    """

    asked: Trials
    layers: int
    run: Evaluation
    under_loads: dict[bool, Evaluation]  # with a moment and without

    @cached_property
    def assessment(self) -> Assessment:
        if not self.layers:
            bare = self.asked.lightest.assessment.bare
            assert bare is not None
            return bare
        assert self.asked.loading is not None
        return assess_quietly(self.run.column, self.run.curve(), self.asked.loading)

    @cached_property
    def check(self) -> LoadCheck | None:
        asked = self.asked
        if asked.loads is None:
            return None
        if not self.layers:
            return asked.lightest.check and asked.lightest.check.bare
        runs = self.under_loads or runs_for(self.run.column, self.run.model, asked.loads, asked.options)
        cores = {is_bent: self._core(run) for is_bent, run in runs.items()}
        with silenced():  # the result's notes have what there is to say
            return LoadCheck(self.run.column, cores, asked.loads, None if self is asked.lightest else asked.bare.check)

    def _core(self, run: Evaluation) -> Curve:
        fractile = self.asked.fractile
        if fractile is None:
            return run.curve()
        factors = fractile_factors(run.origin(), fractile)
        return scaled(run.curve(), *factors, f"The concrete is at the {100 * fractile:g} % fractile.")

    @cached_property
    def utilisation(self) -> Utilisation | None:
        return result_of(self.check) if self.check else None

    @cached_property
    def carries(self) -> bool:
        """Whether it carries the loads, if there are any. A damaged column's bare strength is not known."""
        if self.check is None:
            return True
        if not self.layers and is_damaged(self.asked.column):
            return False
        failure = self.check.failure(self.asked.failures)
        if failure and failure not in self.asked.failures:
            self.asked.failures.insert(0, failure)
        return failure is None

    @property
    def missed(self) -> list[str]:
        """Those of a target strength and strain that it does not reach. They need a wrap."""
        targets = {name: self.asked.targets[name] for name in ("strength", "strain") if name in self.asked.targets}
        return [name for name, value in targets.items() if not self.layers or getattr(self.concrete, name) < value]

    @cached_property
    def _shown_run(self) -> Evaluation:
        """The run that the result shows, and warns of. A code may have its own clauses for loads and for strength."""
        asked = self.asked
        if self.under_loads and not asked.targets:
            return self.under_loads[max(self.under_loads)]
        return self._run_for_strength if list(asked.targets) == ["strength"] else self.run

    @cached_property
    def _run_for_strength(self) -> Evaluation:
        model = self.run.model
        return evaluate(self.run.column, model, {**model.strength_options, **self.asked.options})

    @cached_property
    def concrete(self) -> Retrofit:
        """The result with its strength and its strain alone."""
        asked = self.asked
        if not self.layers:
            core = self.check.core if self.check and not asked.loading else core_of(self.assessment)
            return Retrofit(0, core.peak_stress, core.peak_strain, without_wrap(asked.column), ())
        run = self._shown_run
        for_strength = self._run_for_strength if "strength" in asked.targets else run
        strength = for_strength.strength
        strain = run.solution.strain
        if strain is None and "strain" in asked.targets:
            raise InputError(f"{run.model.name} predicts no strain. Use another model.", "model")
        if strain is not None and run.solution.cover and run.curve("cover").failure == "wrap":
            strain = min(strain, run.curve("cover").ultimate_strain)  # the tied core may peak after the wrap has gone
        if asked.fractile is not None and asked.is_for_the_concrete:
            strength *= fractile_factors(for_strength.origin(), asked.fractile)[0]
            strain = strain and strain * fractile_factors(run.origin(), asked.fractile)[1]
        own = [f"For the strength: {note}" for note in for_strength.notes() if note not in run.notes()]
        return Retrofit(self.layers, strength, strain or None, self.run.column, (*run.notes(), *own))

    def with_loads(self, found: Retrofit) -> Retrofit:
        """Return the result with this trial's utilisation, and that one's notes."""
        if self.utilisation is None:
            return found
        notes = dict.fromkeys((*self.utilisation.notes, *found.notes))
        return replace(found, utilisation=self.utilisation, notes=tuple(notes))

    def warn(self) -> None:
        """Give the warnings of the model, and those of the loads."""
        self._shown_run.warn()
        if self.utilisation:
            warn_of_result(self.utilisation)
