"""Whether a section or a member suits the live model's nodes and elements."""

from __future__ import annotations

import math
from typing import TYPE_CHECKING, Any

from ..basics.errors import InputError, warn
from ..basics.units import SYSTEMS
from ..basics.values import in_full
from ..columns.column import Column
from ..opensees import live

if TYPE_CHECKING:
    from .member_commands import Placement

_LENGTH_SLACK = 0.02
_SHORTEST_ELEMENT = 0.05  # of the section's least side; a model in metres with a section in mm gives under 0.03
_LONGEST_ELEMENT = 500
_SMALLEST_MODEL = 0.5


def _unit_advice(column: Column) -> str:
    unit = SYSTEMS[column.units].length_name
    return f"The column is in {unit}. If your model is in other units, convert it first, as with column.to('kN-m')."


def require_nodes(column: Column, length: float, placement: Placement, ops: Any, ndm: int) -> None:
    """Refuse nodes that cannot hold a member of this length, before anything is defined."""
    nodes = (placement.start_node, placement.end_node)
    apart = math.dist(*live.element_ends(ops, placement.tag, nodes, placement.transformation))
    _require_room(column, length, apart)
    live.require_frame_nodes(ops, nodes, ndm)


def _require_room(column: Column, length: float, apart: float) -> None:
    """Refuse nodes that are too close for the member.

    Rigid joint offsets may make the clear `length` up to half as long as the nodes are `apart`.
    """
    if 0.5 * apart <= length <= (1 + _LENGTH_SLACK) * apart:
        return
    text = f"length = {in_full(length)}, but the nodes are {in_full(apart, 6)} apart."
    if not 0.1 * apart < length < 9 * apart:
        text += f" {_unit_advice(column)}"
    raise InputError(text, "length")


def warn_if_stretched(element: int, length: float, hinge_length: float, built: float) -> None:
    """Warn if the element is much longer than its member.

    OpenSees scales the hinge by the element's own length, which is the one `built`.
    """
    if abs(built / length - 1) <= _LENGTH_SLACK:
        return
    text = (
        f"element {element} is {in_full(built, 6)} long in OpenSees, and its member's length is {in_full(length)}. So "
        f"its hinge is {in_full(hinge_length * built / length, 4)} long, and not {in_full(hinge_length, 4)}."
    )
    if built > length:
        text += (
            f" Joint offsets of {in_full(built - length, 6)} in all are missing: give them to its geomTransf as "
            f"'-jntOffset', or make the member {in_full(built, 6)} long."
        )
    else:
        text += " Check the joint offsets of its geomTransf."
    warn(text)


def warn_if_longer(element: int, length: float, built: float) -> None:
    """Warn if the element is longer than its lumped member.

    A lumped member's moments are fixed, so its lateral force changes with the length that was `built`.
    """
    if abs(built / length - 1) > _LENGTH_SLACK:
        text = (
            f"element {element} is {in_full(built, 6)} long in OpenSees, and its member's length is {in_full(length)}. "
            f"So its lateral strength is {length / built:.0%} of the assessed one. Give its geomTransf the joint "
            f"offsets as '-jntOffset', or make the member {in_full(built, 6)} long."
        )
        warn(text)


def warn_if_model_is_tiny(column: Column, ops: Any) -> None:
    """Warn if the model is smaller than the section.

    A section is defined before its elements, so only the nodes so far can show a wrong unit.
    """
    size = live.model_size(ops)
    side = min(column.section.sides)
    if 0 < size < _SMALLEST_MODEL * side:
        text = f"the model's nodes span only {in_full(size, 6)}, and this section is {in_full(side)} across."
        warn(f"{text} {_unit_advice(column)}")


def warn_if_out_of_scale(column: Column, element: int, apart: float) -> None:
    side = min(column.section.sides)
    if apart and not _SHORTEST_ELEMENT * side <= apart <= _LONGEST_ELEMENT * side:
        text = f"element {element} is {in_full(apart, 6)} long, and its section is {in_full(side)} across."
        warn(f"{text} {_unit_advice(column)}")
