"""A section before and after its wrap ruptures. The whole wrap goes at once, and leaves the tied column."""

from dataclasses import replace
from typing import NamedTuple

from ..basics.errors import warn
from ..basics.values import choice
from ..capacity import laps
from ..columns.column import Column, without_wrap
from ..curves.curve import Curve
from ..curves.scaling import with_stresses_times
from ..materials.build import tie_confined
from ..models import anomalies
from ..models.bare import counts_damage, counts_ties, tied_core
from ..models.lookup import ModelLike
from ..structures.layout import Layout
from ..structures.limits import WRAP_RUPTURE
from ..structures.options import SectionOptions
from . import strip_section


class Design(NamedTuple):
    """What multiplies the concrete's stresses and the bars' strength, and the strain at which the concrete stops."""

    concrete: float
    bars: float
    most_strain: float


class Stages(NamedTuple):
    """A section with its wrap, and then without it. `bare` is None where the analysis ends with the first stage."""

    first: Layout
    bare: Layout | None
    notes: tuple[str, ...]

    def capacity(self) -> strip_section.Forces:
        """The highest axial load of either stage."""
        return max(strip_section.capacity(section) for section in (self.first, self.bare) if section)

    def strongest(self) -> Layout:
        """The stage that carries the highest axial load."""
        if self.bare and strip_section.capacity(self.bare).load > strip_section.capacity(self.first).load:
            return self.bare
        return self.first

    def turned(self, angle: float) -> "Stages":
        """The same stages, bent toward another `angle`, in radians."""
        return Stages(
            strip_section.turned(self.first, angle), self.bare and strip_section.turned(self.bare, angle), self.notes
        )

    def for_design(self, design: Design, options: SectionOptions) -> "Stages":
        """The same stages with design strengths. `options` are those that they were made with."""
        bare = self.bare and _for_design(self.bare, design, options)
        return Stages(_for_design(self.first, design, options), bare, self.notes)

    def note_on_rupture(self, where: str) -> str:
        assert self.bare is not None
        model = self.bare.core.curve.origin.model
        return f"The wrap breaks at {where}. From there on it is the bare column, by {model}."


def _for_design(section: Layout, design: Design, options: SectionOptions) -> Layout:
    if design.concrete != 1:
        core = with_stresses_times(section.core.curve, design.concrete)
        cover = with_stresses_times(section.cover.curve, design.concrete) if section.cover else None
        section = strip_section.of_curves(section.column, core, cover, options, section.meshing.angle)
    bars = tuple(each.with_law(each.law.for_design(design.bars)) for each in section.bars)
    return replace(section, bars=bars, most_strain=design.most_strain)


def stages(column: Column, model: ModelLike | Curve, options: SectionOptions, angle: float, until: str) -> Stages:
    """Return the section before and after its wrap ruptures.

    With after="drop" among the `options`, `residual` is the tied core's curve.
    """
    is_dropping = options.after == "drop"
    residual = options.residual
    if is_dropping:
        options = replace(options, after=None, residual=None)
    runs_on = choice("until", until, strip_section.UNTIL) == "capacity"
    first = strip_section.plane_section(column, model, options, angle)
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
        bare = strip_section.plane_section(without_wrap(column), tied, options.without_a_wrap(), angle)
    notes = [*core.notes, *cautions]
    if laps.has_laps(column):
        notes.append("This is the section at the lap, which limits the bars' stress in tension and in compression.")
    if column.wrap and column.wrap.length:
        notes.append("This is the section under the wrap. Beyond wrap.length, the column has only its bare strength.")
    return Stages(first, bare, tuple(notes))
