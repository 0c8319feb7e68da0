"""A column's fibre section: core, cover and bars, each with its own law."""

from __future__ import annotations

from dataclasses import dataclass, field, replace
from functools import cached_property
from itertools import chain, repeat
from typing import TYPE_CHECKING, Any

import numpy as np

from ..basics.display import Result, View, of_rows
from ..basics.errors import FitWarning, InputError, warn, warn_of_unused
from ..columns.column import Column, has_one_perimeter_group
from ..columns.fibres import Meshing
from ..curves.curve import Curve
from ..drawing import sections
from ..materials import build
from ..materials.bars import MONOTONIC
from ..materials.choice import concrete_for
from ..materials.commands import LARGEST_TAG, check_tag
from ..materials.kinds import KINDS
from ..materials.material import Material
from ..models.lookup import ModelLike
from ..models.regions import region_curves
from ..opensees import live, script
from . import fit_to_model
from .layout import Detailing, Layout, bar_sets
from .options import SectionOptions

if TYPE_CHECKING:
    from matplotlib.axes import Axes

_MATERIAL_TAGS = 90_000_000  # a section's materials are 3 x its tag above this, unless the user says otherwise
_POISSON = 0.2


@dataclass(frozen=True, repr=False)
class FibreSection(Result):
    """A column's fibre section for OpenSees. Get one from `oc.fibre_section`.

    Attributes
    ----------
    column : Column
    core : Material
    cover : Material or None
        None where the core's material fills the whole section.
    ndm : int or None
        2 for strips, 3 for a grid, or None to follow the live model.
    """

    column: Column
    core: Material
    cover: Material | None
    ndm: int | None
    _detailing: Detailing = field(repr=False)

    def commands(self, tag: int, material_tag: int | None = None) -> list[script.Command]:
        """Return the OpenSees commands, each as its name and then its arguments.

        Parameters
        ----------
        tag : int
            The section's.
        material_tag : int, optional
            Core, cover and bars take this tag and the next two, and each further kind of bar takes the next. By
            default they take tags from 90,000,000 up.

        Returns
        -------
        list of tuple
        """
        return tagged_commands(self._layout, tag, material_tag)

    def define(self, tag: int, ops: Any = None, *, material_tag: int | None = None) -> None:
        """Add the section and its materials to the live model, after ``ops.model(...)``. A refusal adds nothing.

        Parameters
        ----------
        tag, material_tag : int
            As for `commands`.
        ops : optional
            The OpenSees to define it in. By default, the one that you have imported, or else OpenSeesPy.
        """
        ops, ndm = live.model_dimensions(ops)
        layout = layout_of(self, ndm)
        commands = tagged_commands(layout, tag, material_tag)
        if ndm is not None:
            fit_to_model.warn_if_model_is_tiny(self.column, ops)
        define_commands(layout, commands, ops, material_tag)

    def to_python(self, tag: int, material_tag: int | None = None) -> str:
        """Return the OpenSeesPy lines, under a comment that names their origin.

        Parameters
        ----------
        tag, material_tag : int
            As for `commands`.

        Returns
        -------
        str
        """
        return script.comment(self._layout.header()) + script.python(self.commands(tag, material_tag))

    def to_tcl(self, tag: int, material_tag: int | None = None) -> str:
        """Return the Tcl commands, under a comment that names their origin.

        Parameters
        ----------
        tag, material_tag : int
            As for `commands`.

        Returns
        -------
        str
        """
        return script.comment(self._layout.header()) + script.tcl(self.commands(tag, material_tag))

    def plot(self, ax: Axes | None = None) -> Axes:
        """Draw the column's section, with its concrete fibres.

        Parameters
        ----------
        ax : matplotlib.axes.Axes, optional
            By default, a new figure.

        Returns
        -------
        matplotlib.axes.Axes
        """
        core, cover, *_ = self._layout.fibres
        return sections.fibres(self.column.plot(ax), {"core": core, "cover": cover})

    @cached_property
    def _layout(self) -> Layout:
        return Layout(self.column, self.core, self.cover, self.ndm == 2, *self._detailing)

    @cached_property
    def _in_strips(self) -> Layout:
        return replace(self._layout, in_strips=True)

    def _view(self) -> View:
        names = chain(("core", "cover"), repeat("bar"))
        rows = []
        for name, fibres in zip(names, self._layout.fibres, strict=False):
            rows += [{"region": name, "y": y, "z": z, "area": area} for y, z, area in fibres.tolist()]
        cover = f", cover {self.cover.kind}" if self.cover else ""
        summary = (
            f"{self.column.section.kind} by {self.core.curve.origin.model}: {len(rows)} fibres, core {self.core.kind}"
        )
        return View(summary + cover, of_rows(rows), self.column.units, self.core.curve.notes)


def layout_of(section: FibreSection, ndm: int | None = None) -> Layout:
    """The section's inside, as a live model of `ndm` dimensions gets it."""
    if section.ndm == 2 and ndm == 3:
        raise InputError("ndm = 2 makes strips, which do not bend both ways: this model needs ndm=3.", "ndm")
    if section.ndm is None and ndm == 2:
        return section._in_strips  # noqa: SLF001
    return section._layout  # noqa: SLF001


def chosen_material_tags(layout: Layout, material_tag: int) -> range:
    """Return the tags for core, cover, and each set of bars."""
    count = 2 + max(len(layout.bars), 1)
    first = check_tag(material_tag, "material_tag", LARGEST_TAG + 1 - count)
    tags = range(first, first + count)
    own = {bars.tag for bars in layout.bars}
    for tag, steps in zip(tags, layout.steps, strict=False):
        if steps and tag in own:
            raise InputError(f"material_tag = {first} takes the tag {tag}, which is your steel's.", "material_tag")
    return tags


def define_commands(layout: Layout, commands: list[script.Command], ops: Any, material_tag: int | None) -> None:
    """Run them, once sure that the user's own material is there and the chosen tags are free."""
    for bars in layout.bars:
        if bars.tag is not None:
            live.require_material(ops, bars.tag)
    chosen = []
    if material_tag is not None:
        tags = chosen_material_tags(layout, material_tag)
        chosen = [tag for tag, steps in zip(tags, layout.steps, strict=False) if steps]
    live.define(commands, ops, chosen)


def tagged_commands(layout: Layout, tag: int, material_tag: int | None) -> list[script.Command]:
    if material_tag is not None:
        return layout.commands(check_tag(tag), chosen_material_tags(layout, material_tag))
    tag = check_tag(tag, largest=(LARGEST_TAG - _MATERIAL_TAGS) // 3 - 1)
    first = _MATERIAL_TAGS + 3 * tag
    block = LARGEST_TAG + 100 * tag
    return layout.commands(tag, [first, first + 1, first + 2, *range(block + 10, block + 100, 10)])


def fibre_section(
    column: Column,
    model: ModelLike | Curve,
    material: str | None = None,
    *,
    ndm: int | None = None,
    after: str | None = None,
    steel: str | int | None = None,
    divisions: int | None = None,
    torsion: float | None = None,
    deduct_bars: bool = True,
    **options: Any,
) -> FibreSection:
    """Build a column's fibre section. By default nothing in it fails suddenly: `oc.monitor` reports its limits.

    Parameters
    ----------
    column : Column
        Its depth lies along the section's local y axis.
    model : str, Model, Calibration, path or Curve
        A curve is the core's: a known, measured or sampled one, or one that was drawn with model options.
    material : str, optional
        The concrete's OpenSees material. By default each region gets one that suits its curve and the options.
    ndm : {2, 3}, optional
        2 gives strips, and 3 a grid that serves both. By default it is the live model's, and 3 as text.
    after : {"soften", "hold", "fail", "drop"}, optional
        What the concrete does past its ultimate strain, as for `oc.material`. With "fail" or "drop" the bars fail too.
    steel : "Steel01", "Steel02" or int, optional
        A plain material for the bars, or the tag of your own, which you define first. The monitor still judges the
        bars by the column's own values.
    divisions : int, optional
        The number of equal fibres across the core. A named material gets 40 strips or 16 by 16 by default, and the
        default materials get a few graded fibres.
    torsion : float, optional
        GJ, in the column's units. By default it is uncracked.
    deduct_bars : bool
        Whether the bars' area is taken out of the concrete.
    **options
        Those of `oc.material`.

    Returns
    -------
    FibreSection

    Examples
    --------
    >>> import osconfine as oc
    >>> column = oc.Column(
    ...     section=oc.Circle(diameter=400, cover=30),
    ...     concrete=oc.Concrete(strength=30),
    ...     ties=oc.Ties(kind="hoop", diameter=8, spacing=100, strength=400),
    ...     bars=oc.Bars(count=8, diameter=20, strength=420),
    ... )
    >>> section = oc.fibre_section(column, "mander1988")
    >>> section.core.kind
    'Concrete01'
    """
    named = {"material": material, "ndm": ndm, "after": after, "steel": steel, "divisions": divisions}
    settings = SectionOptions.parse({**named, "torsion": torsion, "deduct_bars": deduct_bars, **options}, fibre_section)
    core, cover = region_curves(column, model)
    return section_of(column, core, cover, settings)


def section_of(
    column: Column, core: Curve, cover: Curve | None, options: SectionOptions, angle: float = 0.0
) -> FibreSection:
    """Return the fibre section of these curves. `angle`, in radians, turns the column within the section's axes."""
    if options.after == "drop" and cover is None:
        cover = replace(core, origin=replace(core.origin, region="cover"))
    if not options.deduct_bars and column.bars and not has_one_perimeter_group(column):
        raise InputError(
            "deduct_bars=False would move the moment's axis off the centroid with these bars.", "deduct_bars"
        )
    meshing = Meshing(
        divisions=options.divisions,
        graded=options.divisions is None and options.material is None,
        deduct_bars=options.deduct_bars,
        loss=1 - core.ultimate_stress / core.peak_stress,
        angle=angle,
    )
    if options.ndm == 2:
        options.warn_of_torsion()
    warn_of_unused({"steel": options.steel not in (None, MONOTONIC) and not column.bars}, "the column has no bars")
    bars = bar_sets(column, options.steel, can_fail=options.after in ("fail", "drop"))
    traps = KINDS[options.material].traps if options.material else ()
    if traps:
        warn(" ".join(traps), FitWarning)
    core_material = build.warn_if_poor(concrete_for(core, options.material, options.after, options.of_the_core()))
    cover_material = None
    if cover:
        fitted = concrete_for(cover, options.material, _cover_ending(options.after, cover), options.of_the_cover())
        cover_material = build.warn_if_poor(fitted)
    torsion = options.torsion or elastic_torsion(column, core.modulus)
    return FibreSection(column, core_material, cover_material, options.ndm, Detailing(bars, meshing, torsion))


def _cover_ending(after: str | None, cover: Curve) -> str | None:
    """Return what the cover does past its end.

    A cover has no ties to drop onto, and one that spalls has no stress to hold.
    """
    if after == "drop":
        return "fail"
    if after == "hold" and cover.failure == "spalling":
        return None
    return after


def elastic_torsion(column: Column, modulus: float) -> float:
    """Saint-Venant's J = A⁴ / (4π² Ip), less the void's: exact for circles, and within about 15 % for rectangles."""
    face = column.section.outline
    void = column.section.void()
    solid = face.area**4 / face.polar_moment
    hollow = void.area**4 / void.polar_moment if void else 0.0
    return modulus / (2 * (1 + _POISSON)) * (solid - hollow) / (4 * np.pi**2)


# The American spellings, as OpenSees has them.
FiberSection = FibreSection
fiber_section = fibre_section
