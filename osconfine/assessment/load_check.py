"""One section against all its demands. Each case is worked out once, and only when it is needed."""

from __future__ import annotations

import math
from collections.abc import Iterator, Mapping, Sequence
from functools import cached_property
from itertools import chain
from typing import Any

import numpy as np

from ..basics.errors import InputError, silenced, warn
from ..basics.values import Array
from ..columns.column import Column, without_wrap
from ..curves.curve import Curve
from ..models.bare import default_model, tied_core
from ..models.evaluate import Evaluation, evaluate
from ..models.lookup import ModelLike, model_info
from ..models.model import Model
from ..readers.load_cases import LoadCase
from .bounds import most_ratios
from .demands import Demands, has_moment
from .factors import with_design_wrap
from .strength import Check, Strength

_NEAR_SQUASH = 0.75  # of the axial strength: above it, the strength may not be convex
_CLOSE_ENOUGH = 1.005  # a case that can exceed the largest ratio by no more than this is not analysed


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

    def axial_ratio(self, case: LoadCase) -> float:
        return self.strength_for(case).check(case.axial_load, 0.0, 0.0).ratio

    @cached_property
    def most_axial_ratio(self) -> float:
        return max(map(self.axial_ratio, self.demands.corners))

    def at_mid_height(self) -> tuple[float, LoadCase]:
        """The ratio under the largest axial load alone, at any least eccentricity, and the case that has that load."""
        heaviest = max(self.demands.corners, key=self.axial_ratio)
        factors = self.demands.factors
        least = factors.least_eccentricity * max(heaviest.axial_load, 0.0) if factors else 0.0
        ratios = [self.axial_ratio(heaviest)]
        if least:
            for moments in ((0, least), (0, -least), (least, 0), (-least, 0)):
                ratios.append(self.strengths[True].check(heaviest.axial_load, *moments).ratio)
        return max(ratios), heaviest

    def _analysed(self) -> Iterator[LoadCase]:
        """Analyse the cases that may govern, and yield each. Those that a bound rules out are passed over."""
        cases = list(self.demands.corners)
        if _NEAR_SQUASH < self.most_axial_ratio < 1:
            cases += self.demands.near_squash
        cases.sort(key=self.axial_ratio, reverse=True)
        yield from (case for case in cases if not has_moment(case))
        left = [case for case in cases if has_moment(case)]
        strengths: list[Array] = []
        most = 0.0
        while left and most < math.inf:
            bounds = self._bounds(left, strengths)
            if bounds.max() <= _CLOSE_ENOUGH * most and not most <= 1 < bounds.max():
                return
            case = left.pop(int(bounds.argmax()))
            found = self.of(case)
            most = max(most, found.ratio)
            if found.moment_strength and found.axial_ratio <= _NEAR_SQUASH:
                share = found.moment_strength / math.hypot(case.moment_y, case.moment_z)
                strengths.append(np.array([case.axial_load, share * case.moment_y, share * case.moment_z]))
            yield case

    def _bounds(self, cases: list[LoadCase], strengths: list[Array]) -> Array:
        if len(cases) == 1 and not strengths:
            return np.array([math.inf])
        strength = self.strength_for(cases[0])
        push = _NEAR_SQUASH * strength.check(1.0, 0.0, 0.0).axial_strength
        lowest = min(case.axial_load for case in self.demands.corners)
        pull = strength.check(-1.0, 0.0, 0.0).axial_strength if lowest < 0 else 0.0
        loads = np.array([case[1:4] for case in cases])
        return most_ratios(loads, strengths, (pull, push), self.demands.symmetric)

    @cached_property
    def governing(self) -> LoadCase:
        cases = [*self._analysed(), *self.checks]
        return max(cases, key=lambda case: (self.of(case).ratio, self.of(case).axial_ratio))

    @property
    def core(self) -> Curve:
        return self.cores[has_moment(self.governing)]

    def failure(self, suspects: Sequence[LoadCase] = ()) -> LoadCase | None:
        """Return a case that it does not carry, if there is one. The `suspects` are tried first."""
        return next((case for case in chain(suspects, self._analysed()) if self.of(case).ratio > 1), None)
