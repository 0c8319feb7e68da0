"""A whole column as one force-based element, with its section and its plastic hinges."""

import math
from dataclasses import dataclass, field, replace
from typing import Any

from ..basics.display import View, of_rows
from ..basics.errors import InputError
from ..basics.units import SYSTEMS, reading_unit
from ..basics.values import in_full, number, positive
from ..capacity import hinge
from ..capacity.estimate import Capacity
from ..capacity.of_column import both_ways
from ..columns.column import Column, without_wrap
from ..columns.outline import Outline
from ..columns.plausibility import warn_of_small_load
from ..curves.curve import Curve
from ..models.bare import tied_core
from ..models.lookup import ModelLike
from ..models.regions import region_curves
from ..opensees import live, script
from . import fit_to_model
from .element_text import Element
from .integration import (
    HingeLengths,
    Hinges,
    are_bare,
    bare_middle_from,
    by_direction,
    checked_hinges,
    hinged_ends,
    hinges_text,
    points,
    shear_span,
    usual_hinge_lengths,
)
from .layout import Layout
from .limits import OF_FAILURE, SPALLING, Limit
from .member_commands import Middle, Placement, ShearSpring, element_commands
from .options import MemberOptions, SectionOptions
from .section import FibreSection, define_commands, layout_of, section_of

_RIGID = 20  # times the usual shear stiffness: a member with no shear spring needs one to hold a pushover's force


@dataclass(frozen=True)
class Settings:
    """What a member holds besides its public fields."""

    constants: hinge.Constants
    cover_limit: Limit | None  # at the model's own strain: the member's cover spalls more slowly than that
    middle_cover_limit: Limit | None
    end_shares: HingeLengths  # each end's hinge, over the member's `hinge_length`
    mass: float
    has_shear_spring: bool
    middle: FibreSection | None = None  # between the wrapped ends
    is_turned: bool = False  # so that a 2D model bends it in its width
    shear_cap: float | None = None  # a pushover's shear spring yields at this force
    capacities: dict[object, list[Capacity] | InputError] = field(default_factory=dict, compare=False)


@dataclass(frozen=True, repr=False)
class Member(Element):
    """A whole column as one force-based element. Get one from `oc.member`.

    Attributes
    ----------
    section : FibreSection
    length : float
        The clear length, in the column's units.
    hinges : str or tuple of str
    hinge_length : float
        Of each plastic hinge, with the strain penetration. Where `hinges` differs by direction, it is the longer one.
    axial_load : float or None
        The gravity load, positive in compression. It is not applied.
    """

    section: FibreSection
    length: float
    hinges: Hinges
    hinge_length: float
    axial_load: float | None
    _settings: Settings = field(repr=False)

    def __post_init__(self) -> None:
        checked_length(self.section.column, self.length, self.hinges)
        positive("hinge_length", self.hinge_length)

    def commands(
        self, tag: int, start_node: int, end_node: int, transformation: int, *, material_tag: int | None = None
    ) -> list[script.Command]:
        """Return the OpenSeesPy commands, each as its name and then its arguments.

        Parameters
        ----------
        tag : int
            The element's. Its own sections and materials take tags from 450,000,000 up, or far below zero.
        start_node, end_node, transformation : int
            The tags of your nodes and of your ``geomTransf``.
        material_tag : int, optional
            Core, cover and bars then take this tag and the next two, which a recorder's six digits can tell apart.

        Returns
        -------
        list of tuple
        """
        placement = Placement(tag, start_node, end_node, transformation).checked()
        return _commands(self, layout_of(self.section), placement, material_tag)

    def define(
        self,
        tag: int,
        start_node: int,
        end_node: int,
        transformation: int,
        ops: Any = None,
        *,
        material_tag: int | None = None,
    ) -> None:
        """Add the element to the live model. A refusal adds nothing.

        It warns if the nodes, less any joint offsets, are not `length` apart.

        Parameters
        ----------
        tag, start_node, end_node, transformation, material_tag : int
            As for `commands`.
        ops : optional
            The OpenSees to define it in. By default, the one that you have imported, or else OpenSeesPy.
        """
        ops, ndm = live.model_dimensions(ops)
        placement = Placement(tag, start_node, end_node, transformation).checked()
        layout = layout_of(self.section, ndm)
        commands = _commands(self, layout, placement, material_tag)
        if ndm is not None:
            fit_to_model.require_nodes(layout.column, self.length, placement, ops, ndm)
        define_commands(layout, commands, ops, material_tag)
        if ndm is not None:
            built = built_length(self, placement.tag, ops)
            fit_to_model.warn_if_stretched(placement.tag, self.length, self.hinge_length, built)

    def _header(self) -> list[str]:
        return member_header(self)

    def _view(self) -> View:
        column = self.section.column
        unit = reading_unit(column.units, "length")
        summary = (
            f"{column.section.kind} by {self.section.core.curve.origin.model}: length {unit.show(self.length)}, "
            f"hinges {self.hinges}, hinge length {unit.show(self.hinge_length)}"
        )
        rows = [{"place": point.place, "weight": point.length} for point in integration_points(self)]
        return View(summary, of_rows(rows), column.units, self.section.core.curve.notes)


def member(
    column: Column,
    model: ModelLike | Curve,
    *,
    length: float,
    hinges: str | tuple[str, str] | None = "both",
    axial_load: float | None = None,
    hinge_length: float | None = None,
    mass: float = 0.0,
    shear: bool = True,
    **options: Any,
) -> Member:
    """Build a column as one force-based element, with plastic hinges of a set length.

    Parameters
    ----------
    column : Column
    model : str, Model, Calibration, path or Curve
    length : float
        The clear length, in the column's units.
    hinges : {"both", "start", "end", "beam"}, or a pair of the first three
        "both" is double curvature. "start" and "end" are a cantilever that is fixed at that node. "beam" adds sections
        along the span, for loads between the nodes. In 3D, a pair is for bending in the section's depth and then in
        its width.
    axial_load : float, optional
        The gravity load, positive in compression. It is not applied. It sets how much the bars slip, for which
        0.1 Ag fco is assumed without it, and the monitor's estimates.
    hinge_length : float, optional
        In place of Paulay and Priestley's. It includes the strain penetration.
    mass : float
        For each unit of length. In "N-mm" that is in tonnes per millimetre.
    shear : bool
        Whether it has an elastic shear spring. Without one, its section is a plain fibre section.
    **options
        Those of `oc.fibre_section`.

    Returns
    -------
    Member

    Examples
    --------
    >>> import osconfine as oc
    >>> column = oc.Column(
    ...     section=oc.Circle(diameter=400, cover=30),
    ...     concrete=oc.Concrete(strength=30),
    ...     ties=oc.Ties(kind="hoop", diameter=8, spacing=100, strength=400),
    ...     bars=oc.Bars(count=8, diameter=20, strength=420),
    ... )
    >>> round(oc.member(column, "mander1988", length=3000, hinges="start").hinge_length)
    425
    """
    section = SectionOptions.parse(options, member)
    settings = MemberOptions(section=section, hinge_length=hinge_length, mass=mass, shear=shear)
    hinges = "both" if hinges is None else hinges
    return build_member(column, model, length, hinges, axial_load, settings, hinge.FITTED)


def build_member(
    column: Column,
    model: ModelLike | Curve,
    length: float,
    hinges: Hinges,
    axial_load: float | None,
    options: MemberOptions,
    constants: hinge.Constants,
    is_turned: bool = False,
) -> Member:
    angle = math.pi / 2 if is_turned else 0.0
    core, cover = region_curves(column, model)
    section = section_of(column, core, hinge.member_cover(cover, constants), options.section, angle)
    hinges = checked_hinges(hinges)
    length = checked_length(column, length, hinges)
    load = None if axial_load is None else checked_load(column, axial_load)
    middle = None
    bare_cover = None
    if bare_middle_from(column, length, hinges):
        # A lap starts at the hinge, so it has limited the bars' force before they reach the middle.
        bare = replace(without_wrap(column), bars=[replace(bars, lap_length=None) for bars in column.bar_groups])
        bare_core, bare_cover = region_curves(bare, tied_core(column, core))
        middle_cover = hinge.member_cover(bare_cover, constants)
        middle = section_of(bare, bare_core, middle_cover, options.section.without_a_wrap(), angle)
    least = min(column.section.sides)
    if options.hinge_length and not 0.05 * least <= options.hinge_length <= max(length, 3 * least):
        raise InputError(
            f"hinge_length = {in_full(options.hinge_length)} does not suit a member {in_full(length)} long and "
            f"{in_full(least)} across: check its unit.",
            "hinge_length",
        )
    usual = usual_hinge_lengths(column, length, hinges)
    longest = max(each for each in usual if each)
    shares: list[float | None] = []
    for each in usual:
        if each is None:
            shares.append(None)
        else:
            shares.append(each / longest if options.hinge_length is None else 1.0)
    settings = Settings(
        constants=constants,
        cover_limit=_cover_limit(column, cover),
        middle_cover_limit=_cover_limit(column, bare_cover),
        end_shares=HingeLengths(*shares),
        mass=options.mass,
        has_shear_spring=options.shear,
        middle=middle,
        is_turned=is_turned,
    )
    return Member(section, length, hinges, options.hinge_length or longest, load, settings)


def _cover_limit(column: Column, cover: Curve | None) -> Limit | None:
    return Limit(OF_FAILURE[cover.failure], column.section.outline, cover.ultimate_strain) if cover else None


def settings_of(member: Member) -> Settings:
    return member._settings  # noqa: SLF001


def checked_length(column: Column, length: float, hinges: Hinges) -> float:
    length = positive("length", length)
    least = min(column.section.sides)
    spans = [shear_span(length, each) for each in by_direction(checked_hinges(hinges))]
    if min(spans) < 0.5 * least or max(spans) > 200 * least:
        unit = SYSTEMS[column.units].length_name
        raise InputError(
            f"length = {in_full(length)} {unit} does not suit a section {in_full(least)} across: check its unit.",
            "length",
        )
    return length


def checked_load(column: Column, axial_load: float) -> float:
    load = number("axial_load", axial_load)
    if abs(hinge.load_ratio(column, load)) > 5:
        unit = SYSTEMS[column.units].force_name
        raise InputError(
            f"axial_load = {in_full(load)} {unit} is far beyond the section: check its unit.", "axial_load"
        )
    warn_of_small_load(column, load)
    return load


def hinge_lengths(member: Member) -> HingeLengths:
    """Return the hinge length at each end.

    An end takes its share of `hinge_length`. That is all of it, unless the two directions have different hinges.
    """
    shares = settings_of(member).end_shares
    lengths = []
    for end, share in zip(("start", "end"), shares, strict=True):
        lengths.append((share or 1.0) * member.hinge_length if end in hinged_ends(member.hinges) else None)
    return HingeLengths(*lengths)


def integration_points(member: Member) -> list[hinge.Point]:
    """Return the integration points, from the start node."""
    column = member.section.column
    constants = settings_of(member).constants
    return points(column, member.length, member.hinges, hinge_lengths(member), member.axial_load, constants)


def built_length(member: Member, element: int, ops: Any) -> float:
    """The length that OpenSees gave the element: between its nodes, less any joint offsets."""
    weights = ops.eleResponse(element, "integrationWeights")
    if not weights:
        raise InputError(f"element {element} is no force-based element, so it is not this member.", "elements")
    hinge_point = -1 if member.hinges == "end" else 0
    return member.length * weights[hinge_point] / integration_points(member)[hinge_point].length


def bare_points(member: Member) -> list[bool]:
    """For each integration point, whether it lies between the wrapped ends."""
    found = integration_points(member)
    if settings_of(member).middle is None:
        return [False] * len(found)
    return are_bare(member.section.column, member.length, member.hinges, found)


def strain_limits(member: Member, of_the_middle: bool = False) -> list[Limit]:
    """Return a section's limits, in its own axes, with the cover's end where it starts to show."""
    settings = settings_of(member)
    layout = layout_of(member.section)
    cover_limit = settings.cover_limit
    if of_the_middle and settings.middle:
        layout = layout_of(settings.middle)
        cover_limit = settings.middle_cover_limit
    limits = [cover_limit if cover_limit and limit.name == SPALLING else limit for limit in layout.limits]
    if not settings.is_turned:
        return limits
    return [
        limit._replace(edge=Outline(tuple((z, -y) for y, z in limit.edge.corners), limit.edge.radius))
        for limit in limits
    ]


def member_capacities(member: Member, load: float, sideways: bool) -> list[Capacity]:
    """Return the member's capacities, as `both_ways` gives them.

    Many elements may share one member, so each answer is kept, a refusal too.
    """
    column = member.section.column
    core = member.section.core.curve
    in_depth, in_width = by_direction(member.hinges)
    hinges = in_width if sideways else in_depth
    span = shear_span(member.length, hinges)
    key = (column, core.peak_stress, core.ultimate_strain, span, round(hinge.load_ratio(column, load), 3), sideways)
    kept = settings_of(member).capacities
    if key not in kept:
        try:
            kept[key] = both_ways(column, core, span, load, sideways, is_double_curvature=hinges == "both")
        except InputError as error:
            kept[key] = error
    answer = kept[key]
    if isinstance(answer, InputError):
        raise answer
    return answer


def member_header(member: Member) -> list[str]:
    hinges = hinges_text(member.hinges)
    line = f"member: length={in_full(member.length, 6)} hinges={hinges} hinge_length={member.hinge_length:.5g}"
    start, end = hinge_lengths(member)
    if start and end and start != end:
        line += f" (at the start {start:.5g} and at the end {end:.5g})"
    if member.axial_load is not None:
        line += f" axial_load={in_full(member.axial_load, 6)}"
    wrapped = bare_middle_from(member.section.column, member.length, member.hinges)
    if wrapped:
        line += f" wrapped over {in_full(wrapped, 6)} at each hinge, and bare beyond"
    advice = "The nodes, less any joint offsets, must be that length apart: OpenSees scales the hinges to fit."
    return [*layout_of(member.section).header(), line, advice]


def _commands(member: Member, layout: Layout, placement: Placement, material_tag: int | None) -> list[script.Command]:
    settings = settings_of(member)
    stiffness = settings.constants.shear * layout.core.curve.modulus * layout.column.section.area
    spring = None
    if settings.has_shear_spring:
        spring = ShearSpring(stiffness, settings.shear_cap)
    elif settings.shear_cap is not None:
        spring = ShearSpring(_RIGID * stiffness, settings.shear_cap)
    own = integration_points(member)
    middle = None
    if settings.middle:
        middle = Middle(layout_of(settings.middle, 2 if layout.in_strips else None), bare_points(member))
    return element_commands(layout, middle, placement, member.length, own, spring, settings.mass, material_tag)
