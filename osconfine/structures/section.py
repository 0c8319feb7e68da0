"""A column's fibre section: core, cover and bars, each with its own law."""

import warnings
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any

import numpy as np

from ..basics.errors import FitWarning, InputError
from ..basics.values import Array, choice, positive, whole
from ..columns import mesh
from ..columns.column import Column
from ..columns.outline import Outline
from ..curves.curve import Curve
from ..curves.scaling import scaled
from ..materials import build, concrete02
from ..materials.bars import STEELS, BarLaw
from ..materials.choice import concrete_for
from ..materials.commands import LARGEST_TAG, check_tag, with_tags
from ..materials.kinds import AFTER
from ..materials.material import Material
from ..materials.steps import Step, flatten
from ..models.evaluate import evaluate, evaluate_again
from ..models.lookup import ModelLike
from ..opensees import live, script
from . import limits
from .limits import Limit

_MATERIAL_TAGS = 90_000_000  # a section's materials are 3 x its tag above this, unless the user says otherwise
_POISSON = 0.2
_AXES = ((1.0, 0.0), (0.0, 1.0))
_GRADED_CELLS = {2: (10, 10), 3: (6, 5)}  # across the core and across the cover, by ndm


@dataclass(frozen=True)
class FibreSection:
    """Get one from `oc.fibre_section`. `cover` is None where the core's material fills the whole section."""

    column: Column
    core: Material
    cover: Material | None
    ndm: int | None
    _bars: BarLaw | None = field(repr=False)
    _bar_steps: tuple[Step, ...] = field(repr=False)
    _divisions: int | None = field(repr=False)
    _graded: bool = field(repr=False)
    _torsion: float = field(repr=False)

    def commands(self, tag: int, material_tag: int | None = None) -> list[script.Command]:
        """Each is an OpenSees command's name and then its arguments.

        Core, cover and bars take `material_tag` and the next two; by default, tags from 90,000,000 up.
        """
        first = self._first_tag(tag, material_tag)
        materials = [
            *self.core.commands(first),
            *(self.cover.commands(first + 1) if self.cover else []),
            *(with_tags(self._bar_steps, first + 2) if self._bars else []),
        ]
        commands: list[script.Command] = [("uniaxialMaterial", *command) for command in materials]
        commands.append(("section", "Fiber", check_tag(tag), "-GJ", float(f"{self._torsion:.7g}")))
        tiny = 1e-9 * max(self.column.section._sides)
        for offset, fibres in enumerate(self._fibres):
            for row in np.where(np.abs(fibres) < [tiny, tiny, 0], 0.0, fibres).tolist():
                commands.append(("fiber", *(float(f"{value:.7g}") for value in row), first + offset))
        return commands

    def define(self, tag: int, ops: Any = None, *, material_tag: int | None = None) -> None:
        """Add the section and its materials to the live model, after `ops.model(...)`. A refusal adds nothing."""
        ops, ndm = live.model_dimensions(ops)
        if self.ndm == 2 and ndm == 3:
            raise InputError("ndm = 2 makes strips, which do not bend both ways: this model needs ndm=3.", "ndm")
        commands = replace(self, ndm=self.ndm or ndm).commands(tag, material_tag)
        chosen = {int(command[-1]) for command in commands if command[0] == "fiber" and material_tag is not None}
        live.define(commands, ops, sorted(chosen))

    def to_python(self, tag: int, material_tag: int | None = None) -> str:
        return self._comment() + script.python(self.commands(tag, material_tag))

    def to_tcl(self, tag: int, material_tag: int | None = None) -> str:
        return self._comment() + script.tcl(self.commands(tag, material_tag))

    def _comment(self) -> str:
        lines = self.core._header()
        if self.cover:
            lines += [f"cover {line}" for line in self.cover._header() if line not in lines]
        return script.comment([*lines, *(["For 2D models only."] if self.ndm == 2 else [])])

    def _first_tag(self, tag: int, material_tag: int | None) -> int:
        if material_tag is not None:
            return check_tag(material_tag, "material_tag", LARGEST_TAG - 2)
        return _MATERIAL_TAGS + 3 * check_tag(tag, largest=(LARGEST_TAG - _MATERIAL_TAGS) // 3 - 1)

    @property
    def _outlines(self) -> tuple[Outline, Outline]:
        """The face, and the edge of what the core's material fills."""
        inset = self.column._core_inset if self.cover else 0.0
        return self.column.section._face, self.column.section._inside(inset)

    @cached_property
    def _fibres(self) -> tuple[Array, Array, Array]:
        """Core, cover and bars."""
        strips, graded, (face, core) = self.ndm == 2, self._graded, self._outlines

        def cut(region: Array, span: Outline, count: int) -> Array:
            if graded:
                cuts = [mesh.graded_cuts(span.reach(*way), count) for way in _AXES]
            else:
                count = self._divisions or (40 if strips else 16)
                cuts = [mesh.even_cuts(core.reach(*way), face.reach(*way), count) for way in _AXES]
            return mesh.fibres(region, cuts[0], cuts[1][[0, -1]] if strips else cuts[1])

        across_core, across_cover = _GRADED_CELLS[self.ndm or 3]
        inside = cut(mesh.region(core.points), core, across_core)
        outside = cut(mesh.region(face.points, [core.points]), face, across_cover)
        bars = self.column._bar_fibres
        if strips and graded and len(bars):  # bars at one height act as one
            _, first, level = np.unique(
                (bars[:, 0] / face.reach(1, 0)).round(7), return_index=True, return_inverse=True
            )
            bars = np.column_stack([bars[first, 0], 0.0 * first, np.bincount(level, bars[:, 2])])
        return inside, outside, bars

    @cached_property
    def _limits(self) -> tuple[Limit, ...]:
        face, edge = self._outlines
        ends = {"wrap": limits.WRAP_RUPTURE, "concrete": limits.CORE_CRUSHING, "spalling": limits.SPALLING}
        core, found = self.core.curve, []
        if self._bars:
            bars = Outline(tuple(map(tuple, self.column._bar_fibres[:, :2].tolist())))
            if self._bars.hardening is not None:
                found.append(Limit(limits.BAR_YIELD, bars, -self._bars.strength / self._bars.modulus))
            found += [Limit(limits.BAR_RUPTURE, bars, sign * self._bars.limit) for sign in (1, -1)]
        if self.cover:
            found.append(Limit(ends[self.cover.curve.failure], face, self.cover.curve.ultimate_strain))
        found.append(
            Limit(limits.WRAP_RUPTURE if core.failure == "wrap" else limits.CORE_CRUSHING, edge, core.ultimate_strain)
        )
        found += [Limit(limits.UNREAL, face, sign * limits.UNREAL_STRAIN) for sign in (1, -1)]
        return tuple(sorted(found, key=lambda limit: abs(limit.strain)))

    @property
    def _ultimate_gauges(self) -> list[limits.Gauge]:
        """The limits that end an analysis. A cover that spalls is none."""
        ending = (limit for limit in self._limits if limit.name in limits.ULTIMATE)
        return [
            limits.Gauge(name, (up := np.sign(strain)) * edge.reach(up, 0), strain) for name, edge, strain in ending
        ]

    def _capacity(self, curvature: float) -> float:
        """The highest axial load at this curvature that passes no limit, from the backbones."""
        highest = min(limit.strain - limit.y * curvature for limit in self._ultimate_gauges if limit.strain > 0)
        core, cover, bars = self._fibres
        centre = highest - np.geomspace(1e-7, 0.2, 1500)[:, None]
        load = np.zeros(len(centre))
        for material, fibres in ((self.core, core), (self.cover, cover)):
            if material:
                strain = centre + fibres[:, 0] * curvature
                load += np.interp(strain, material.backbone.strain, material.backbone.stress, right=0) @ fibres[:, 2]
        if self._bars:
            load += self._bars.stress(centre + bars[:, 0] * curvature) @ bars[:, 2]
        return float(load.max())


def fibre_section(
    column: Column,
    model: ModelLike | Curve,
    material: str | None = None,
    *,
    ndm: int | None = None,
    after: str | None = None,
    steel: str | None = None,
    divisions: int | None = None,
    torsion: float | None = None,
    **options: Any,
) -> FibreSection:
    """The fibre section of a column. By default nothing in it fails suddenly: `oc.monitor` reports its limits.

    `model` may also be a core `Curve`: one drawn with model options, sampled or measured. `material` names the
    concrete's OpenSees material; by default each region gets one that suits its curve and the `options`, which are
    those of `oc.material`, as `after` is. With after "fail" or "drop" the bars fail too, at their ultimate strain.

    `ndm` 2 gives strips, 3 a grid that serves both; by default it is the live model's, and 3 as text. `divisions`
    counts equal fibres across the core: with a named material 40 strips or 16 by 16, while the default materials get
    a few graded ones. `torsion` is GJ, by default uncracked.
    """
    core, cover = _curves(column, model)
    if ndm is not None:
        ndm = whole("ndm", ndm, 2, 3)
    if after is not None and choice("after", after, AFTER) == "drop":
        cover = cover or replace(core, origin=replace(core.origin, region="cover"))
    bars = BarLaw.of(column)
    _ = column._bar_fibres  # refuse a bad layout now, before anything is defined
    bar_step = bars and bars.step(steel and choice("steel", steel, STEELS))
    if bars and bar_step and after in ("fail", "drop"):
        bar_step = ("MinMax", bar_step, "-min", -bars.limit, "-max", bars.limit)
    spalls = cover is not None and cover.failure == "spalling"
    cover_after = {"drop": "fail", "hold": None if spalls else "hold"}.get(after or "", after)
    cover_options = {name: value for name, value in options.items() if name != "residual"}
    if material == "Concrete02":
        warnings.warn(concrete02.TRAP, FitWarning, stacklevel=2)
    return FibreSection(
        column,
        build.warn_if_poor(concrete_for(core, material, after, options)),
        build.warn_if_poor(concrete_for(cover, material, cover_after, cover_options)) if cover else None,
        ndm,
        bars,
        flatten(bar_step) if bar_step else (),
        None if divisions is None else whole("divisions", divisions, 2, 200),
        divisions is None and material is None,
        _elastic_torsion(column, core.modulus) if torsion is None else positive("torsion", torsion),
    )


def _curves(column: Column, model: ModelLike | Curve) -> tuple[Curve, Curve | None]:
    if not isinstance(model, Curve):
        run = evaluate(column, model).warn(stacklevel=4)
        return run.curve(), run.curve("cover") if run.solution.cover else None
    if not isinstance(column, Column) or model.units != column.units or model.origin.region != "core":
        raise InputError("a curve given as the model must be a core curve in the column's units.", "model")
    again = evaluate_again(model.origin)
    if again is None or again.solution.cover is None:
        return model, None
    cover = again.curve("cover")
    if cover.failure == "wrap" and model.origin.scale != (1, 1):  # one wrap confines both
        cover = scaled(cover, *model.origin.scale, "Scaled as the core is.")
    return model, cover


def _elastic_torsion(column: Column, modulus: float) -> float:
    """Saint-Venant's J = A⁴ / (4π² Ip): exact for a circle, and within 10 % for a rectangle."""
    width, depth = column.section._sides
    area = column.section._area
    polar = area * (width**2 + depth**2) / (16 if column.section._round_ties else 12)
    return modulus / (2 * (1 + _POISSON)) * area**4 / (4 * np.pi**2 * polar)
