"""Tags for a material's steps, and the checks that every step passes before OpenSees sees it."""

import math
import re
from collections.abc import Sequence
from contextlib import suppress
from typing import cast

from ..basics.errors import InputError
from ..basics.values import whole
from ..opensees.script import Command
from ..opensees.uniaxial import UNIAXIAL
from .steps import DIGITS, MaterialCommand, Ref, flatten

LARGEST_TAG = 99_999_999
_INNER_TAGS = 1_000_000_000  # OpenSees cannot list its tags, so inner ones live far above any of the user's
MOST_STEPS = 10


def check_tag(tag: object, field: str = "tag", largest: int = LARGEST_TAG) -> int:
    return whole(field, tag, 0, largest)


def with_tags(steps: Sequence[MaterialCommand], tag: int) -> list[Command]:
    """Return the steps with their tags.

    The last step takes `tag`; the others take inner tags that no other material can have. Outside the user's range, a
    tag is the last of a block that its caller keeps free.
    """
    inner = _INNER_TAGS + MOST_STEPS * tag if 0 <= tag <= LARGEST_TAG else tag + 1 - len(steps)
    tags = [*range(inner, inner + len(steps) - 1), tag]
    return [
        cast(Command, (step[0], own, *(tags[word.step] if isinstance(word, Ref) else word for word in step[1:])))
        for own, step in zip(tags, steps, strict=True)
    ]


def round_commands(material: MaterialCommand) -> tuple[MaterialCommand, ...]:
    """Flat steps, with more than the usual digits only where rounding would put two strains out of order."""
    for digits in range(DIGITS, 17, 3):
        with suppress(InputError):
            steps = flatten(material, digits)
            validate(steps)
            return steps
    return flatten(material, 17)


def validate(steps: Sequence[MaterialCommand]) -> None:
    if not 1 <= len(steps) <= MOST_STEPS:
        raise InputError(f"a material takes 1 to {MOST_STEPS} commands.")
    for index, (kind, *words) in enumerate(steps):
        command = UNIAXIAL.get(kind) if isinstance(kind, str) else None
        if command is None or command.is_valid is None:
            raise InputError(f"{kind!r} is no OpenSees command of a concrete material: declare it as a Uniaxial.")
        form = "".join(_form(word, index) for word in words)
        if not command.is_valid(form, [word for word in words if type(word) is float]):
            raise InputError(f"the {kind!r} backbone is out of order, not finite or of the wrong form.")


def _form(word: object, index: int) -> str:
    """Return a sign for the kind of word: # for a finite float, @ for an earlier step, a flag as itself, and ! for
    anything else.
    """
    if type(word) is float:
        return "#" if math.isfinite(word) else "!"
    if isinstance(word, Ref):
        return "@" if type(word.step) is int and 0 <= word.step < index else "!"
    return word if isinstance(word, str) and re.fullmatch("-[A-Za-z]+", word) else "!"
