"""A target drift or ductility, and the verdict on it in words."""

from typing import NamedTuple

from ..basics.units import reading_unit
from ..capacity.estimate import FLEXURE_SHEAR, MODES, SHEAR
from ..capacity.working import Working
from .assess import Assessment, capacity_of, count_layers, directions_of, fractile_factor

LOW_FRACTILE = 0.16
WHOLE_HEIGHT = "the whole height"


class Target(NamedTuple):
    """What a column must reach in each direction. `worst_mode` is the worst failure mode that is accepted."""

    drift: float | None
    ductility: float | None
    fractile: float | None
    worst_mode: str

    def drift_for(self, direction: Assessment) -> float:
        return max(self.drift or 0.0, (self.ductility or 0.0) * capacity_of(direction).yield_drift)

    def used(self, assessment: Assessment) -> float:
        """The target over what the column reaches, in the direction where that is more."""
        factor = 1.0 if self.fractile is None else fractile_factor(self.fractile)
        return max(self.drift_for(each) / (factor * capacity_of(each).drift) for each in directions_of(assessment))

    def accepts_mode(self, assessment: Assessment) -> bool:
        if self.worst_mode == FLEXURE_SHEAR and any(map(reaches_shear_strength, directions_of(assessment))):
            return False
        return MODES.index(assessment.mode) <= MODES.index(self.worst_mode)

    def is_met(self, assessment: Assessment) -> bool:
        return self.used(assessment) <= 1 and self.accepts_mode(assessment)

    def eased(self) -> "Target":
        """The same target for a column that no wrap brings to fail in flexure."""
        return self._replace(worst_mode=SHEAR if self.worst_mode == SHEAR else FLEXURE_SHEAR)

    def __str__(self) -> str:
        aims = []
        if self.drift:
            aims.append(f"a drift of {100 * self.drift:.4g} %")
        if self.ductility:
            aims.append(f"a ductility of {self.ductility:g}")
        level = "the median" if self.fractile is None else f"the {100 * self.fractile:g} % fractile"
        return f"{' and '.join(aims)}, at {level}"


def reaches_shear_strength(direction: Assessment) -> bool:
    """Whether the shear strength ends the column, at the latest once the wrap has added to its force."""
    capacity = capacity_of(direction)
    return capacity.forces.demand > capacity.shear_strength()


class Sizing(NamedTuple):
    """A target and its answer. A number of layers is None where none is enough, and `reason` then says why.

    `layers` is `layers_in_practice` if it was sized `by_practice`, and else `our_layers`. `workings` derive the
    length to wrap and practice's layers.
    """

    target: Target
    by_practice: bool
    our_layers: int | None
    layers_at_median: int | None
    layers_at_16: int | None
    layers_in_practice: int | None
    wrap_length: float | None = None
    workings: tuple[Working, ...] = ()
    reason: str | None = None
    practice_crushes_web: bool = False

    @property
    def layers(self) -> int | None:
        return self.layers_in_practice if self.by_practice else self.our_layers

    @property
    def practice_remark(self) -> str:
        return ", though no wrap gives its margin in shear" if self.practice_crushes_web else ""

    def verdict(self, assessment: Assessment, with_other_rules: bool = True) -> str:
        if self.reason:
            return f"{self.reason[0].upper()}{self.reason[1:]}"
        need = "no wrap"
        if self.layers:
            need = f"{count_layers(self.layers)}, over {extent(assessment, self.wrap_length)}"
        text = (
            f"By practice (recalled) it needs {need}{self.practice_remark}."
            if self.by_practice
            else f"It needs {need}."
        )
        if not with_other_rules:
            return text
        if self.by_practice:
            return f"{text} Our estimate needs {self.our_layers or 'none'}."
        if self.layers_in_practice is None:
            text += " No wrap meets both the target and practice (recalled)."
        else:
            text += f" Practice (recalled) asks for {self.layers_in_practice or 'none'}{self.practice_remark}."
        if self.target.fractile == LOW_FRACTILE:
            return text
        if self.layers_at_16 is None:
            return f"{text} No wrap reaches the target at the 16 % fractile."
        return f"{text} At the 16 % fractile it needs {self.layers_at_16 or 'none'}."


def extent(assessment: Assessment, wrap_length: float | None) -> str:
    """The length to wrap, in words."""
    ends = 2 if assessment.hinges == "both" else 1
    if wrap_length is None or ends * wrap_length >= assessment.length:
        return WHOLE_HEIGHT
    where = "each end" if ends == 2 else "the fixed end"
    return f"{reading_unit(assessment.column.units, 'length').show(wrap_length)} at {where}"


def outcome(layers: int | None) -> str:
    """The verdict in a word or a few, for a table."""
    if layers is None:
        return "no wrap is enough"
    return "wrap" if layers else "no wrap needed"
