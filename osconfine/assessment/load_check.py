"""One section against all its demands. Each case is worked out once, and only when it is needed."""

from __future__ import annotations

from collections.abc import Mapping
from functools import cached_property
from typing import Any

from ..basics.errors import InputError, silenced, warn
from ..columns.column import Column, without_wrap
from ..curves.curve import Curve
from ..models.bare import default_model, tied_core
from ..models.evaluate import Evaluation, evaluate
from ..models.lookup import ModelLike, model_info
from ..models.model import Model
from ..readers.load_cases import LoadCase
from .demands import Demands, has_moment
from .factors import with_design_wrap
from .strength import Check, Strength

_NEAR_SQUASH = 0.8  # of the axial strength


def runs_for(column: Column, model: ModelLike, demands: Demands, options: Mapping[str, Any]) -> dict[bool, Evaluation]:
    """Run the model for the cases with a moment and for those without. A code may have a clause for each.

    The user's `options` outrank those clauses.
    """
    chosen = model_info(model)
    design = with_design_wrap(column, demands.factors)
    if column.wrap is None and _needs_a_wrap(column, chosen):
        warn(f"the column has no wrap, so it takes {default_model(column)} in place of {chosen.name}.")
        return runs_for(column, default_model(column), demands, {})
    runs = {}
    for is_bent in sorted(set(map(has_moment, demands.corners))):
        clauses = {**chosen.strength_options, **(chosen.bending_options if is_bent else {})}
        runs[is_bent] = evaluate(design, chosen, {**clauses, **options})
    return runs


def _needs_a_wrap(bare: Column, model: Model) -> bool:
    """Return whether this is a model of wraps that cannot describe the bare column."""
    if "wrap" not in model.uses:
        return False
    try:
        evaluate(bare, model)
    except InputError:
        return True
    return False


class LoadCheck:
    """`cores` are the core's curves with a moment and without. A caller that has the `bare` check may share it."""

    def __init__(
        self, column: Column, cores: Mapping[bool, Curve], demands: Demands, bare: LoadCheck | None = None
    ) -> None:
        self.column = column
        self.cores = cores
        self.demands = demands
        self.shared_bare = bare
        design = with_design_wrap(column, demands.factors)
        self.strengths = {is_bent: Strength(design, core, demands.factors) for is_bent, core in cores.items()}
        self.checks: dict[LoadCase, Check] = {}

    @cached_property
    def bare(self) -> LoadCheck | None:
        """The same demands on the sound column without its wrap."""
        if self.column.wrap is None or self.shared_bare:
            return self.shared_bare
        with silenced():  # its notes have what there is to say
            cores = {is_bent: tied_core(self.column, core) for is_bent, core in self.cores.items()}
            return LoadCheck(without_wrap(self.column), cores, self.demands)

    def strength_for(self, case: LoadCase) -> Strength:
        return self.strengths[has_moment(case)]

    def of(self, case: LoadCase) -> Check:
        if case not in self.checks:
            self.checks[case] = self.strength_for(case).check(case.axial_load, case.moment_y, case.moment_z)
        return self.checks[case]

    def _badness(self, case: LoadCase) -> tuple[float, float]:
        return self.of(case).ratio, self.of(case).axial_ratio

    @property
    def most_axial_ratio(self) -> float:
        return max(self.of(case).axial_ratio for case in self.demands.corners)

    def _further_cases(self) -> tuple[LoadCase, ...]:
        return self.demands.near_squash if _NEAR_SQUASH < self.most_axial_ratio < 1 else ()

    @cached_property
    def worst_first(self) -> list[LoadCase]:
        return sorted((*self.demands.corners, *self._further_cases()), key=self._badness, reverse=True)

    @property
    def governing(self) -> LoadCase:
        return self.worst_first[0]

    @property
    def core(self) -> Curve:
        return self.cores[has_moment(self.governing)]

    @property
    def carries(self) -> bool:
        """Whether it carries every case. The worst for the bare column come first, so a failure is found early."""
        if any(self.of(case).ratio > 1 for case in (self.bare or self).worst_first):
            return False
        return self.of(self.governing).ratio <= 1
