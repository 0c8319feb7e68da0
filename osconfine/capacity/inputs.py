"""What the capacity formulas know of a column: its dimensions in the plane of bending, and its section's strength."""

import math
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

from ..basics.values import Array
from ..columns.column import Column, bar_fibres, squash_load
from .working import Working

FRP_SHEAR_STRAIN = 0.004  # ACI 440.2R's limit, which keeps the aggregate interlocked (recalled)
_FRP_TIE_MODULUS = 50e3  # MPa, as for glass, where the ties have none


class Flexure(NamedTuple):
    """The results from a section analysis, in N and mm. `neutral_axis` is its depth at the nominal moment."""

    peak_moment: float
    nominal_moment: float
    yield_curvature: float
    neutral_axis: float
    crushing_curvature: float
    modulus: float


class Sections(NamedTuple):
    """The section analyses behind one estimate, in N and mm."""

    bare: Flexure  # sound, with no wrap and with continuous bars
    peak_moment: float  # as it is, but with continuous bars
    lapped_moment: float  # as it is
    rupture_curvature: float  # at which the wrapped section reaches its model's ultimate strain
    stands_bare: bool = True  # if it does not, `bare` holds the wrapped section's analysis


class Forces(NamedTuple):
    """Lateral forces at a strength in flexure, in N."""

    bare: float
    demand: float  # with continuous bars: a lap may hold more than its rule says
    peak: float
    middle_governs: bool = False  # the bare middle reaches its strength before a wrapped hinge does


@dataclass(frozen=True)
class Cantilever:
    """A column in N and mm, from its hinge to zero moment. `load` is positive in compression.

    At an `angle` of 0 degrees the section's top is compressed, at 90 its +z side, at 180 its bottom, and so on.
    `lever` runs from the critical section to zero moment, and `shear_stiffness` is a share of E A.
    """

    column: Column
    span: float
    load: float
    angle: int
    lever: float
    shear_stiffness: float

    @property
    def is_sideways(self) -> bool:
        return self.angle in (90, 270)

    @property
    def depth(self) -> float:
        """The side that lies in the plane of bending."""
        width, depth = self.column.section.sides
        return width if self.is_sideways else depth

    @property
    def width(self) -> float:
        width, depth = self.column.section.sides
        return depth if self.is_sideways else width

    @property
    def is_hollow(self) -> bool:
        return self.column.section.void() is not None

    @property
    def load_ratio(self) -> float:
        return self.load / squash_load(self.column)

    @property
    def wrapped_length(self) -> float:
        """The wrapped length from the hinge: 0 with no wrap, and at most the span."""
        wrap = self.column.wrap
        return min(wrap.length or self.span, self.span) if wrap else 0.0

    @property
    def has_bare_middle(self) -> bool:
        return 0 < self.wrapped_length < self.span

    @cached_property
    def bars_below_face(self) -> Array:
        """Each bar's distance from the compressed face."""
        y, z, _ = bar_fibres(self.column).T
        turn = math.radians(self.angle)
        return self.depth / 2 - y * round(math.cos(turn)) - z * round(math.sin(turn))

    @property
    def thinnest_bar(self) -> float:
        return min(bars.diameter for bars in self.column.bar_groups)

    @property
    def tie_legs(self) -> float:
        """How many legs of one tie run along the lateral force. A round tie has two."""
        ties = self.column.ties
        if ties is None:
            return 0.0
        legs = ties.legs_along_width if self.is_sideways else ties.legs_along_depth
        return legs or 2.0

    @property
    def tie_stress(self) -> float:
        ties = self.column.ties
        if ties is None:
            return 0.0
        if ties.material == "frp":
            return min(ties.strength, FRP_SHEAR_STRAIN * (ties.modulus or _FRP_TIE_MODULUS))
        return ties.strength

    @property
    def web_area(self) -> float:
        """The concrete that resists shear: a box's two webs, half of a tube, or all of a solid section."""
        section = self.column.section
        if not self.is_hollow:
            return section.area
        if section.has_round_ties:
            return section.area / 2
        return 2 * section.thickness * self.depth


def dimensions(cantilever: Cantilever) -> Working:
    """The symbols that all the formulas share."""
    column = cantilever.column
    ties = column.ties
    work = Working("Dimensions and materials", "the column as entered")
    work.given("L", cantilever.span, "mm", "shear span, from the hinge to zero moment")
    work.given("P", cantilever.load, "N", "axial load, positive in compression")
    work.given("h", cantilever.depth, "mm", "depth, in the plane of bending")
    work.given("b", cantilever.width, "mm", "width")
    work.given("d", cantilever.bars_below_face.max(), "mm", "from the compressed face to the farthest bar")
    work.given("Ag", column.section.area, "mm²", "gross area")
    work.given("Ac", column.core_area, "mm²", "core, inside the ties' centre line")
    work.given("Aw", cantilever.web_area, "mm²", "area that resists shear")
    work.given("fc", column.concrete.strength, "MPa", "cylinder strength")
    work.given("As", column.steel_area, "mm²", "area of all longitudinal bars")
    work.given("db", cantilever.thinnest_bar, "mm", "diameter of the thinnest bar")
    if ties:
        work.given("At", ties.leg_area, "mm²", "area of one tie leg")
        work.given("nt", cantilever.tie_legs, "", "tie legs along the lateral force")
        work.given("s", ties.spacing, "mm", "tie spacing")
        work.given("fyt", cantilever.tie_stress, "MPa", "tie stress: the yield of steel, or FRP's at a strain of 0.004")
        work.given("ct", column.core_inset, "mm", "from the face to the ties' centre line")
    if column.wrap:
        work.given("tf", column.wrap.thickness * column.wrap.layers, "mm", "thickness of all the wrap's layers")
        work.given("Ef", column.wrap.modulus, "MPa", "modulus of the wrap")
    if cantilever.has_bare_middle:
        work.given("Lw", cantilever.wrapped_length, "mm", "wrapped length at the hinge")
    work.let("n", "P / (Ag × fc)", cantilever.load_ratio, "", "axial load ratio")
    return work


def section_results(
    sections: Sections, far_end: Sections | None, cantilever: Cantilever, earlier: Working
) -> tuple[Forces, Working]:
    """Return the lateral forces. `far_end` is the other fixed end, if unequal bars give it another strength."""
    bare = sections.bare
    work = Working("Flexure", "strain compatibility, with the confinement model's curves and hardening bars", earlier)
    work.given("Mn", bare.nominal_moment, "N mm", "moment at a face strain of 0.004 or a bar strain of 0.015")
    work.given("c", bare.neutral_axis, "mm", "depth of the neutral axis at Mn")
    work.given("φy", bare.yield_curvature, "1/mm", "yield curvature: that of first yield, scaled up to Mn")
    work.given("φu", bare.crushing_curvature, "1/mm", "curvature at which the tied core crushes")
    work.given("Ec", bare.modulus, "MPa", "modulus of the concrete")
    work.given("Lc", cantilever.lever, "mm", "from the critical section to zero moment")
    work.given("M", sections.peak_moment, "N mm", "peak moment, with continuous bars")
    if far_end:
        return _between_fixed_ends(sections, far_end, cantilever, work), work
    bare_force = bare.peak_moment / cantilever.lever
    if not sections.stands_bare:
        work.let("Vb", "M / Lc", bare_force, "N", "lateral force at yield, taken as that at the peak")
    elif cantilever.column.wrap:
        work.given("Mb", bare.peak_moment, "N mm", "peak moment without the wrap; Mn, c, φy and φu are without it too")
        work.let("Vb", "Mb / Lc", bare_force, "N", "lateral force without the wrap")
    demand = sections.peak_moment / cantilever.lever
    if cantilever.has_bare_middle:
        demand = min(demand, bare.peak_moment / min(cantilever.span - cantilever.wrapped_length, cantilever.lever))
        work.let("V", "min(M / Lc, Mb / min(L - Lw, Lc))", demand, "N", "force at the peak of the hinge or the middle")
    else:
        work.let("V", "M / Lc", demand, "N", "lateral force at the peak moment")
    peak = min(sections.lapped_moment / cantilever.lever, demand)
    if peak < demand:
        work.given("Ml", sections.lapped_moment, "N mm", "peak moment, with the lapped bars' stress held to fs")
        work.let("Vl", "Ml / Lc", peak, "N", "lateral force that the laps allow")
    return Forces(bare_force, demand, peak, demand < sections.peak_moment / cantilever.lever), work


def _between_fixed_ends(near: Sections, far: Sections, cantilever: Cantilever, work: Working) -> Forces:
    """The two ends bend opposite ways, so the force is the sum of two hinges' moments over the distance between them.

    Each hinge forms at its end or, if that takes less force, where its wrap stops.
    """
    lever = cantilever.lever
    work.given("Mo", far.peak_moment, "N mm", "the same at the other end, which bends the other way")
    bare_force = (near.bare.peak_moment + far.bare.peak_moment) / (2 * lever)
    if not near.stands_bare:
        work.let("Vb", "(M + Mo) / (2 × Lc)", bare_force, "N", "lateral force at yield, taken as that at the peak")
    elif cantilever.column.wrap:
        meaning = "peak moment without the wrap; Mn, c, φy and φu are without it too"
        work.given("Mb", near.bare.peak_moment, "N mm", meaning)
        work.given("Mbo", far.bare.peak_moment, "N mm", "the same at the other end")
        work.let("Vb", "(Mb + Mbo) / (2 × Lc)", bare_force, "N", "lateral force without the wrap")

    # Each hinge is its moment's symbol and value, and its lever's symbol and value.
    near_middle = []
    far_middle = []
    if cantilever.has_bare_middle:
        middle = min(cantilever.span - cantilever.wrapped_length, lever)
        work.let("Lb", "min(L - Lw, Lc)", middle, "mm", "from the end of the wrap to mid-height")
        near_middle = [("Mb", near.bare.peak_moment, "Lb", middle)]
        far_middle = [("Mbo", far.bare.peak_moment, "Lb", middle)]

    def least_force(symbol: str, moment: float, far_symbol: str, far_moment: float) -> tuple[str, float]:
        forces = {}
        for first, first_moment, first_arm, first_lever in [(symbol, moment, "Lc", lever), *near_middle]:
            for second, second_moment, second_arm, second_lever in [(far_symbol, far_moment, "Lc", lever), *far_middle]:
                formula = f"({first} + {second}) / ({first_arm} + {second_arm})"
                forces[formula] = (first_moment + second_moment) / (first_lever + second_lever)
        formulas = ", ".join(forces)
        return f"min({formulas})" if near_middle else formulas, min(forces.values())

    formula, demand = least_force("M", near.peak_moment, "Mo", far.peak_moment)
    work.let("V", formula, demand, "N", "lateral force with two hinges at their peak moments")
    formula, lapped = least_force("Ml", near.lapped_moment, "Mlo", far.lapped_moment)
    if lapped < demand:
        work.given("Ml", near.lapped_moment, "N mm", "peak moment, with the lapped bars' stress held to fs")
        work.given("Mlo", far.lapped_moment, "N mm", "the same at the other end")
        work.let("Vl", formula, lapped, "N", "lateral force that the laps allow")
    at_the_ends = (near.peak_moment + far.peak_moment) / (2 * lever)
    return Forces(bare_force, demand, min(lapped, demand), demand < at_the_ends)
