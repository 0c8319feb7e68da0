"""The inside of a fibre section: its fibres, its limits and its OpenSees commands."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from ..basics.errors import IgnoredInputWarning, InputError, warn
from ..basics.values import Array
from ..capacity import laps
from ..columns.column import Column
from ..columns.fibres import Meshing
from ..columns.outline import Outline
from ..curves.curve import column_lines
from ..materials.bars import BarLaw
from ..materials.commands import with_tags
from ..materials.material import Material, header_lines, steps_of
from ..materials.steps import MaterialCommand, flatten
from ..opensees import script
from . import limits
from .limits import FibreLimit, Limit

_MOST_BAR_LAWS = 10  # those after the first take a block of 100 tags above the user's range


class BarSet(NamedTuple):
    """The bars that share a law, as rows of (y, z, area). With the `tag` of the user's material, it has no steps."""

    law: BarLaw
    steel: str | None
    steps: tuple[MaterialCommand, ...]
    fibres: tuple[tuple[float, ...], ...]
    tag: int | None = None
    slips: bool = False  # their lap lets go before they yield

    def with_law(self, law: BarLaw) -> "BarSet":
        """The same bars with another law, in a material that does not fail."""
        return self._replace(law=law, steps=flatten(law.step(self.steel)))


class Detailing(NamedTuple):
    """What a section holds besides its concrete's materials. `torsion` is GJ."""

    bars: tuple[BarSet, ...]
    meshing: Meshing
    torsion: float


def bar_sets(column: Column, steel: str | int | None, can_fail: bool) -> tuple[BarSet, ...]:
    by_law: dict[BarLaw, list[tuple[float, ...]]] = {}
    for bars, places in zip(column.bar_groups, column.bar_places, strict=True):
        fibres = by_law.setdefault(laps.bar_law(column, bars), [])
        fibres.extend((y, z, bars.bar_area) for y, z in places.tolist())
    if len(by_law) > _MOST_BAR_LAWS:
        raise InputError(f"a section takes bars of at most {_MOST_BAR_LAWS} different materials.", "bars")
    slipping = {laps.bar_law(column, bars) for bars in column.bar_groups if laps.held_share(column, bars) < 1}
    if isinstance(steel, int):
        if laps.has_laps(column):
            text = f"steel = {steel} is your own material, so the laps do not limit the bars' stress in it."
            warn(text, IgnoredInputWarning)
        return _with_own_material(by_law, slipping, steel)
    sets = []
    for law, fibres in by_law.items():
        command = law.step(steel)
        if can_fail:
            command = ("MinMax", command, "-min", -law.crushing, "-max", law.limit)
        sets.append(BarSet(law, steel, flatten(command), tuple(fibres), slips=law in slipping))
    return tuple(sets)


def _with_own_material(
    by_law: dict[BarLaw, list[tuple[float, ...]]], slipping: set[BarLaw], tag: int
) -> tuple[BarSet, ...]:
    """Return the bars with the user's own material. It serves the steel bars, or FRP bars if there are no others."""
    served = [law for law in by_law if law.hardening is not None] or list(by_law)
    if not served:
        raise InputError(f"steel = {tag}, but the column has no bars.", "steel")
    if len({law.strength for law in served}) > 1:
        text = f"the bars have different strengths, and steel = {tag} gives them all one material."
        warn(text, IgnoredInputWarning)
    sets = []
    for law, fibres in by_law.items():
        if law in served:
            sets.append(BarSet(law, None, (), tuple(fibres), tag, slips=law in slipping))
        else:
            sets.append(BarSet(law, None, flatten(law.step(None)), tuple(fibres)))
    return tuple(sets)


@dataclass(frozen=True)
class Layout:
    """A section's materials and fibres. Its regions are always in one order: core, cover, and then each set of bars."""

    column: Column
    core: Material
    cover: Material | None
    in_strips: bool
    bars: tuple[BarSet, ...]
    meshing: Meshing
    torsion: float
    most_strain: float | None = None  # of the confined concrete, where a design allows less than its curve

    @property
    def confined(self) -> Outline:
        """The edge of the concrete that does not spall: the core's, or the face under a wrap."""
        spalls = self.cover is not None and self.cover.curve.failure == "spalling"
        return self.meshing.core_outline(self.column, spalls)

    @property
    def steps(self) -> list[tuple[MaterialCommand, ...]]:
        """Each region's material commands, without their tags."""
        cover = steps_of(self.cover) if self.cover else ()
        return [steps_of(self.core), cover, *(bars.steps for bars in self.bars)]

    @cached_property
    def fibres(self) -> tuple[Array, ...]:
        """Each region's rows of (y, z, area)."""
        concrete = self.meshing.concrete(self.column, self.cover is not None, self.in_strips)
        bars = [self.meshing.bars(np.array(each.fibres), self.in_strips) for each in self.bars]
        return (*concrete, *bars)

    @cached_property
    def limits(self) -> tuple[Limit, ...]:
        """The section's limits, in the order of their strains."""
        face = self.column.section.outline
        found = []
        for bars in self.bars:
            law = bars.law
            centres = Outline(tuple((y, z) for y, z, _ in bars.fibres))
            if law.hardening is not None:
                name = limits.LAP_SLIP if bars.slips else limits.BAR_YIELD
                found.append(Limit(name, centres, -law.strength / law.modulus))
            found.append(Limit(limits.BAR_RUPTURE, centres, -law.limit))
            found.append(Limit(limits.BAR_RUPTURE, centres, law.crushing))
        outer = (self.cover or self.core).curve
        if self.cover or outer.failure == "spalling":
            found.append(Limit(limits.OF_FAILURE[outer.failure], face, outer.ultimate_strain))
        core = self.core.curve
        name = limits.WRAP_RUPTURE if core.failure == "wrap" else limits.CORE_CRUSHING
        found.append(Limit(name, self.meshing.core_outline(self.column, self.cover is not None), core.ultimate_strain))
        if self.most_strain:
            found.append(Limit(limits.CORE_CRUSHING, self.confined, self.most_strain))
        found.append(Limit(limits.UNREAL, face, limits.UNREAL_STRAIN))
        found.append(Limit(limits.UNREAL, face, -limits.UNREAL_STRAIN))
        return tuple(sorted(found, key=lambda limit: abs(limit.strain)))

    @cached_property
    def fibre_limits(self) -> list[FibreLimit]:
        """The limits under a positive curvature."""
        y, z = self.meshing.up
        found = []
        for name, edge, strain in self.limits:
            side = 1 if strain > 0 else -1
            found.append(FibreLimit(name, side * edge.reach(side * y, side * z), strain))
        return found

    def commands(self, tag: int, material_tags: Sequence[int]) -> list[script.Command]:
        commands: list[script.Command] = []
        for steps, material_tag in zip(self.steps, material_tags, strict=False):
            if steps:
                commands += [("uniaxialMaterial", *command) for command in with_tags(steps, material_tag)]
        # OpenSees takes moments about the fibres' centroid, which is the gross one once the bars' area is taken out.
        commands.append(("section", "Fiber", tag, "-GJ", script.rounded(self.torsion)))
        tiny = 1e-9 * max(self.column.section.sides)
        own_tags = [None, None, *(bars.tag for bars in self.bars)]
        for fibres, usual_tag, own_tag in zip(self.fibres, material_tags, own_tags, strict=False):
            material_tag = usual_tag if own_tag is None else own_tag
            for row in np.where(np.abs(fibres) < [tiny, tiny, 0], 0.0, fibres).tolist():
                commands.append(("fiber", *map(script.rounded, row), material_tag))
        return commands

    def header(self) -> list[str]:
        """What an export says of the section."""
        lines = header_lines(self.core)
        origin = self.core.curve.origin
        if origin.column != self.column:
            others = column_lines(origin.column) if origin.column else []
            own = column_lines(self.column)
            lines = [f"the curve's {line}" if line in others and line not in own else line for line in lines]
            lines += [line for line in own if line not in lines]
        if self.cover:
            lines += [f"cover {line}" for line in header_lines(self.cover) if line not in lines]
        if laps.has_laps(self.column):
            lines.append("The lapped bars' stress stops at what their lap holds, by EN 1998-3 (recalled).")
        for tag in dict.fromkeys(bars.tag for bars in self.bars if bars.tag is not None):
            lines.append(f"The bars take your uniaxialMaterial {tag}, which must be defined first.")
        if self.in_strips:
            lines.append("For 2D models only.")
        return lines
