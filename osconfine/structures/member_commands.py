"""A member's OpenSees commands, and the tags that it takes for itself."""

from typing import NamedTuple

from ..basics.errors import InputError
from ..basics.values import whole
from ..capacity.hinge import Point
from ..opensees import script
from .layout import Layout
from .section import chosen_material_tags

LARGEST_INTEGER = 2**31 - 1  # OpenSees' tags are C ints

_TAGS_EACH = 50
_FIRST_TAG = 450_000_000  # for the elements from 0 to `_LAST_USUAL_ELEMENT`
_LAST_USUAL_ELEMENT = 9_999_999
# No range has room for every other element, so they share the negative tags. Two clash only if their tags differ by
# a multiple of this prime, and OpenSees then refuses the second.
_FIRST_SHARED_TAG = -2_100_000_000
_SHARED_BLOCKS = 39_999_983

_ELEMENT_ITERATIONS = 20
_SHEAR_HARDENING = 1e-4  # keeps the tangent of a yielded shear spring above zero
_TOLERANCE = 1e-17  # of the column's volume times its strength: OpenSees' own is an energy, whatever the units


class Placement(NamedTuple):
    """The user's tags for one element."""

    tag: int
    start_node: int
    end_node: int
    transformation: int

    def checked(self) -> "Placement":
        tags = (whole(name, value, -LARGEST_INTEGER, LARGEST_INTEGER) for name, value in self._asdict().items())
        return Placement(*tags)


class ShearSpring(NamedTuple):
    """A member's spring for shear. It yields at its `strength`, if it has one."""

    stiffness: float
    strength: float | None


class Middle(NamedTuple):
    """The bare section between wrapped ends, and whether each integration point has it."""

    layout: Layout
    at_points: list[bool]


def element_commands(
    layout: Layout,
    middle: Middle | None,
    placement: Placement,
    length: float,
    points: list[Point],
    spring: ShearSpring | None,
    mass: float,
    material_tag: int | None,
) -> list[script.Command]:
    own_tag = first_own_tag(placement.tag)  # of the shear spring, the whole section and the integration
    usual_tags = _own_material_tags(layout, own_tag, own_tag)
    material_tags = usual_tags if material_tag is None else chosen_material_tags(layout, material_tag)
    commands = layout.commands(own_tag + 1, material_tags)
    if middle:
        commands += middle.layout.commands(own_tag + 3, _own_material_tags(middle.layout, own_tag, usual_tags[-1]))

    hinge_tag = own_tag + 1
    middle_tag = own_tag + 3
    if spring:
        hinge_tag = own_tag
        middle_tag = own_tag + 2
        shears: script.Command = (own_tag, "Vy")
        if not layout.in_strips:
            shears += (own_tag, "Vz")
        commands.append(_spring_command(spring, own_tag))
        for tag in (hinge_tag, middle_tag) if middle else (hinge_tag,):
            commands.append(("section", "Aggregator", tag, *shears, "-section", tag + 1))

    places = [script.rounded(point.place / length) for point in points]
    weights = [script.rounded(point.length / length) for point in points]
    sections = [hinge_tag] * len(points)
    if middle:
        sections = [middle_tag if is_bare else hinge_tag for is_bare in middle.at_points]
    commands.append(("beamIntegration", "UserDefined", own_tag, len(points), *sections, *places, *weights))
    column = layout.column
    tolerance = _TOLERANCE * column.section.area * length * column.concrete.strength
    return [*commands, force_based(placement, tolerance, mass)]


def force_based(placement: Placement, tolerance: float, mass: float) -> script.Command:
    """The element's own command. Its integration has the first of its own tags."""
    element: script.Command = ("element", "forceBeamColumn", *placement, first_own_tag(placement.tag))
    element += ("-iter", _ELEMENT_ITERATIONS, script.rounded(tolerance, digits=1))
    if mass:
        element += ("-mass", mass)
    return element


def first_own_tag(element: int) -> int:
    if 0 <= element <= _LAST_USUAL_ELEMENT:
        return _FIRST_TAG + _TAGS_EACH * element
    return _FIRST_SHARED_TAG + _TAGS_EACH * (element % _SHARED_BLOCKS)


def _own_material_tags(layout: Layout, own_tag: int, last_used: int) -> list[int]:
    """Return the tag of each region's material. Each is the last of the tags that its region's commands take."""
    tags = []
    for steps in layout.steps:
        last_used += len(steps)
        tags.append(last_used)
    if last_used >= own_tag + _TAGS_EACH:
        raise InputError("this member has too many different bar materials.", "bars")
    return tags


def _spring_command(spring: ShearSpring, tag: int) -> script.Command:
    stiffness = script.rounded(spring.stiffness)
    if spring.strength is None:
        return ("uniaxialMaterial", "Elastic", tag, stiffness)
    return ("uniaxialMaterial", "Steel01", tag, script.rounded(spring.strength), stiffness, _SHEAR_HARDENING)
