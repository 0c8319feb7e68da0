"""A section before and after its wrap ruptures. The whole wrap goes at once, and leaves the tied column."""

from dataclasses import replace
from typing import NamedTuple

from ..basics.errors import warn
from ..basics.values import choice
from ..columns.column import Column, without_wrap
from ..curves.curve import Curve
from ..materials.build import tie_confined
from ..models import anomalies
from ..models.bare import counts_damage, counts_ties, tied_core
from ..models.lookup import ModelLike
from ..structures.layout import Layout
from ..structures.limits import WRAP_RUPTURE
from ..structures.options import SectionOptions
from . import plane


class Stages(NamedTuple):
    """A section with its wrap, and then without it. `bare` is None where the analysis ends with the first stage."""

    first: Layout
    bare: Layout | None
    notes: tuple[str, ...]

    def capacity(self) -> plane.Forces:
        """The highest axial load of either stage."""
        return max(plane.capacity(section) for section in (self.first, self.bare) if section)

    def turned(self, angle: float) -> "Stages":
        """The same stages, bent toward another `angle`, in radians."""
        return Stages(plane.turned(self.first, angle), self.bare and plane.turned(self.bare, angle), self.notes)

    def note_on_rupture(self, where: str) -> str:
        assert self.bare is not None
        model = self.bare.core.curve.origin.model
        return f"The wrap breaks at {where}. From there on it is the bare column, by {model}."


def stages(column: Column, model: ModelLike | Curve, options: SectionOptions, angle: float, until: str) -> Stages:
    """Return the section before and after its wrap ruptures.

    With after="drop" among the `options`, `residual` is the tied core's curve.
    """
    is_dropping = options.after == "drop"
    residual = options.residual
    if is_dropping:
        options = replace(options, after=None, residual=None)
    runs_on = choice("until", until, plane.UNTIL) == "capacity"
    first = plane.plane_section(column, model, options, angle)
    core = first.core.curve
    cautions = anomalies.cautions(column, core)
    for caution in cautions:
        warn(caution)

    tied = None
    if any(limit.name == WRAP_RUPTURE for limit in first.fibre_limits):
        if is_dropping:
            tied = tie_confined(core, residual)
        elif runs_on and column.wrap and column.ties and not counts_damage(column, core):
            tied = tied_core(column, core)
    bare = None
    if tied is not None and counts_ties(tied):
        bare = plane.plane_section(without_wrap(column), tied, options.without_a_wrap(), angle)
    return Stages(first, bare, (*core.notes, *cautions))
