"""The only calls that touch the user's own model."""

import io
import itertools
import math
import sys
from collections.abc import Sequence
from typing import Any

import numpy as np

from ..basics.errors import InputError
from ..basics.values import brief
from .loader import users_opensees
from .script import Command

_SAMPLED_NODES = 50
_MARK_TAGS = itertools.count(-2_147_000_000)  # each mark has its own


def define(commands: Sequence[Command], ops: Any, chosen_tags: Sequence[int] = ()) -> None:
    """Run commands, each a name and its arguments.

    OpenSees cannot remove a material or a section, so what a user's tag may block comes first: the materials with
    `chosen_tags` are looked up, and a section is opened before its materials are made.
    """
    ops = users_opensees() if ops is None else ops
    missing = [command[0] for command in commands if not hasattr(ops, str(command[0]))]
    if missing:
        raise InputError(f"ops = {brief(ops)} has no {missing[0]}.", "ops")
    for tag in chosen_tags:
        if _exists(ops, "uniaxialMaterial", tag):
            raise InputError(f"material tag {tag} is already in use. Choose another material_tag.", "material_tag")
    own = [command[2] for command in commands if command[0] == "uniaxialMaterial"][-1:]
    first_section = next((command for command in commands if command[:2] == ("section", "Fiber")), None)
    for name, *words in sorted(commands, key=lambda command: command is not first_section):
        try:
            getattr(ops, str(name))(*words)
        except Exception as error:
            what = f"material tag {own[0]}" if name == "uniaxialMaterial" else f"{name} tag {words[1]}"
            raise _refusal(f"{what} ({words[0]})", str(error)) from error


def call_each(ops: Any, commands: Sequence[Command]) -> None:
    """Run commands in a model of our own, in the worker, where no tag can be in use."""
    for name, *arguments in commands:
        getattr(ops, str(name))(*arguments)


def _exists(ops: Any, kind: str, tag: int) -> bool:
    return "classType" in dir(ops) and _is_defined(ops, kind, tag)


def _is_defined(ops: Any, kind: str, tag: int) -> bool:
    """Return whether the tag is in use.

    A free tag is an error to OpenSees, which prints it. A monitor asks at every step, so this must be quick.
    """
    stderr = sys.stderr
    sys.stderr = io.StringIO()
    try:
        return isinstance(ops.classType(kind, tag), str)
    except Exception:
        return False
    finally:
        sys.stderr = stderr


def _refusal(what: str, said: str) -> InputError:
    """Return the error for a command that OpenSees refused.

    OpenSeesPy says no more than "See stderr output"; other interpreters give their reason.
    """
    reason = "" if "stderr" in said else f" It said: {' '.join(said.split())[:200]}"
    return InputError(
        f"OpenSees refused {what}. Either that tag is already in use (choose another, or call ops.wipe() first), or "
        f"this OpenSees lacks the command or one of its options.{reason}",
        "tag",
    )


def model_dimensions(ops: Any) -> tuple[Any, int | None]:
    """The module to define in, and its model's ndm where it can say."""
    ops = users_opensees() if ops is None else ops
    if not hasattr(ops, "getNDM"):
        return ops, None
    ndm = int(np.ravel(ops.getNDM())[0])
    if ndm not in (2, 3):
        raise InputError("a section or a member needs a 2D or 3D model: call ops.model(...) first.", "ops")
    return ops, ndm


def require_frame_nodes(ops: Any, nodes: Sequence[int], ndm: int) -> None:
    """Refuse nodes that have no rotations. A beam-column would end the process."""
    for node in nodes:
        if len(ops.nodeDisp(node)) != 3 * ndm - 3:
            raise InputError(f"node {node} needs {3 * ndm - 3} degrees of freedom for a member in {ndm}D.", "ops")


def clear_length(ops: Any, element: int) -> float:
    """The length that OpenSees gave a lumped member: between its nodes, less any joint offsets."""
    return float(sum(ops.eleResponse(element, "integrationWeights") or ()))


def element_ends(ops: Any, element: int, nodes: tuple[int, int], transformation: int) -> list[list[float]]:
    """The nodes' coordinates, once sure that the element can be made."""
    if element in element_tags(ops):
        raise InputError(f"element tag {element} is already in use.", "tag")
    if "getCrdTransfTags" in dir(ops) and transformation not in np.ravel(ops.getCrdTransfTags() or ()):
        raise InputError(
            f"transformation {transformation} is not in the model: call ops.geomTransf first.", "transformation"
        )
    known = ops.getNodeTags() or ()
    for node, name in zip(nodes, ("start_node", "end_node"), strict=True):
        if node not in known:
            raise InputError(f"{name} = {node} is not in the model: call ops.node first.", name)
    return [ops.nodeCoord(node) for node in nodes]


def element_tags(ops: Any) -> set[int]:
    tags = ops.getEleTags()
    return set() if tags is None else set(np.ravel(tags).tolist())


class WipeMark:
    """A mark that shows whether the model has been wiped.

    OpenSees does not tell when its model has been wiped. So this leaves an unused material there, which goes too.
    """

    def __init__(self, ops: Any) -> None:
        self.ops = ops
        self.tag: int | None = None
        if "classType" in dir(ops):
            self.tag = next(tag for tag in _MARK_TAGS if not _exists(ops, "uniaxialMaterial", tag))
            ops.uniaxialMaterial("Elastic", self.tag, 1.0)

    def is_gone(self) -> bool:
        return self.tag is not None and not _is_defined(self.ops, "uniaxialMaterial", self.tag)


def model_size(ops: Any) -> float:
    """The greatest extent of the nodes, from a sample of them; 0 where there are none, or OpenSees cannot say."""
    if "getNodeTags" not in dir(ops):
        return 0.0
    tags = np.ravel(ops.getNodeTags() or ()).tolist()
    if not tags:
        return 0.0
    sample = [*tags[:: len(tags) // _SAMPLED_NODES + 1], tags[-1]]
    first = ops.nodeCoord(sample[0])
    return max(max(abs(a - b) for a, b in zip(ops.nodeCoord(tag), first, strict=False)) for tag in sample)


def node_distance(ops: Any, element: int) -> float:
    """Return the distance between an element's nodes. It is 0 for a zeroLengthSection, wherever its nodes are."""
    if ops.eleType(element) == "ZeroLengthSection":
        return 0.0
    start, end = ops.eleNodes(element)
    return math.dist(ops.nodeCoord(start), ops.nodeCoord(end))


def section_count(ops: Any, element: int) -> int:
    count = np.size(ops.eleResponse(element, "integrationPoints") or ())
    if count:
        return count
    kind = ops.eleType(element)
    if kind == "ZeroLengthSection":
        return 1
    if kind.startswith("GradientInelastic"):  # it does not list its points
        while ops.eleResponse(element, "section", str(count + 1), "deformation"):
            count += 1
        return count
    raise InputError(f"element {element} has no integration points: it must be a fibre beam-column.", "elements")


def inelastic_section_tags(ops: Any, element: int) -> list[int]:
    """The element's different sections, less elastic ones; none where OpenSees cannot say."""
    if not {"sectionTag", "classType"} <= set(dir(ops)):
        return []
    tags = dict.fromkeys(np.ravel(ops.sectionTag(element) or ()).tolist())
    return [tag for tag in tags if "Elastic" not in ops.classType("section", tag)]


def require_material(ops: Any, tag: int) -> None:
    if "classType" in dir(ops) and not _exists(ops, "uniaxialMaterial", tag):
        raise InputError(f"steel = {tag}, but the model has no uniaxialMaterial {tag}: define it first.", "steel")
