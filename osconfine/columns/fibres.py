"""A column's concrete and bars as fibres: rows of (y, z, area)."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ..basics.values import Array
from . import mesh
from .column import Column, bar_fibres, has_one_perimeter_group
from .outline import Outline
from .shape import ring


class _Cells(NamedTuple):
    """The cells across a region. A `grading` further above 1 crowds them more toward the edges."""

    number: int
    grading: float


class _MeshRule(NamedTuple):
    """The cells at each of the two `_LOSSES`. Between those, they are interpolated."""

    ductile: _Cells
    brittle: _Cells

    def at(self, loss: float, refinement: float) -> _Cells:
        count = float(np.interp(loss, _LOSSES, (self.ductile.number, self.brittle.number)))
        grading = float(np.interp(loss, _LOSSES, (self.ductile.grading, self.brittle.grading)))
        return _Cells(2 * round(refinement * count / 2), round(grading, 2))


_LOSSES = (0.2, 0.5)  # of the core's peak by its ultimate strain: a large fibre turns such a loss into a snap-back
_NO_LOSS = 0.02  # as under a wrap
# Chosen with verification/earthquakes.py: fewer cells are faster, but the Newton iteration fails more often.
_CORE_STRIPS = _MeshRule(ductile=_Cells(number=10, grading=1.4), brittle=_Cells(number=44, grading=1.0))
_COVER_STRIPS = _MeshRule(ductile=_Cells(number=8, grading=2.1), brittle=_Cells(number=16, grading=1.5))
_CORE_GRID = _MeshRule(ductile=_Cells(number=6, grading=1.5), brittle=_Cells(number=10, grading=1.2))
_COVER_GRID = _MeshRule(ductile=_Cells(number=4, grading=1.5), brittle=_Cells(number=8, grading=1.5))
_HOLLOW_REFINEMENT = 1.5
_EQUAL_STRIPS = 40
_EQUAL_GRID = 16
_UNIT_OCTAGON = ring(8, 1.0) / 8**0.25  # of unit area: the hole that a bar leaves in the concrete


class Meshing(NamedTuple):
    """How a section is cut into fibres.

    `divisions` counts equal cells across the core, or they are `graded` for its `loss`. `angle` turns the top.
    """

    divisions: int | None
    graded: bool
    deduct_bars: bool
    loss: float
    angle: float = 0.0

    @property
    def up(self) -> tuple[float, float]:
        """The direction in the column that becomes the section's y."""
        return round(np.cos(self.angle), 15), round(np.sin(self.angle), 15)

    def turn(self, points: Array) -> Array:
        y, z = self.up
        return points @ np.array([[y, -z], [z, y]]) if self.angle else points

    def core_outline(self, column: Column, has_cover: bool) -> Outline:
        return column.section.inside(column.core_inset) if has_cover else column.section.outline

    def concrete(self, column: Column, has_cover: bool, strips: bool) -> tuple[Array, Array]:
        """Return the fibres of the core and of the cover. With no cover, the core fills the section."""
        section = column.section
        bars = bar_fibres(column) if self.deduct_bars else np.empty((0, 3))
        face = section.outline
        core = self.core_outline(column, has_cover)
        void = section.void()
        inner = section.void(column.core_inset if has_cover else 0.0)
        holes = bars[:, None, :2] + np.sqrt(bars[:, None, 2:]) * _UNIT_OCTAGON
        in_core = np.full(len(bars), True)
        if has_cover and not has_one_perimeter_group(column):
            in_core = (core.distance(bars[:, :2]) < 0) & (inner.distance(bars[:, :2]) > 0 if inner else True)
        ways = self.up, (-self.up[1], self.up[0])

        def cut(
            solids: Sequence[Outline | None], voids: Sequence[Outline | None], holes: Array, cells: _Cells
        ) -> Array:
            if self.graded:
                cuts = [mesh.graded_cuts((solids[0] or face).reach(*way), *cells) for way in ways]
            else:
                count = self.divisions or (_EQUAL_STRIPS if strips else _EQUAL_GRID)
                cuts = [mesh.even_cuts(core.reach(*way), face.reach(*way), count) for way in ways]
            region = mesh.region([x.points for x in solids if x], [*(x.points for x in voids if x), *holes])
            sides = self.turn(region.reshape(-1, 2)).reshape(-1, 4)
            return mesh.fibres(sides, cuts[0], cuts[1][[0, -1]] if strips else cuts[1])

        across_core, across_cover = _graded_cells(column, self.loss, strips)
        inside = cut([core], [inner], holes[in_core], across_core)
        if not has_cover:
            return inside, np.empty((0, 3))
        return inside, cut([face, inner], [core, void], holes[~in_core], across_cover)

    def bars(self, rows: Array, strips: bool) -> Array:
        rows = np.column_stack([self.turn(rows[:, :2]), rows[:, 2]])
        if not (strips and self.graded):
            return rows
        scale = np.abs(rows[:, 0]).max() + np.sqrt(rows[0, 2])  # bars at one height act as one
        _, first, level = np.unique((rows[:, 0] / scale).round(7), return_index=True, return_inverse=True)
        return np.column_stack([rows[first, 0], 0.0 * first, np.bincount(level, rows[:, 2])])


def _graded_cells(column: Column, loss: float, strips: bool) -> list[_Cells]:
    """Return the cells across the core and across the cover.

    A hollow section's flanges are thin and unconfined, and need more. Few cuts leave a round or hollow section with
    large fibres, so if it softens at all, its cover and its strips are cut as finely as a brittle one's.
    """
    refinement = _HOLLOW_REFINEMENT if column.section.void() else 1
    raised_loss = 1.0 if loss > _NO_LOSS and column.section.kind not in ("square", "rectangle") else loss
    if strips:
        return [_CORE_STRIPS.at(raised_loss, refinement), _COVER_STRIPS.at(raised_loss, refinement)]
    return [_CORE_GRID.at(loss, refinement), _COVER_GRID.at(raised_loss, refinement)]
