"""A material as OpenSees commands without tags: nested while it is built, then flat and rounded."""

from dataclasses import dataclass
from typing import Union


@dataclass(frozen=True)
class Ref:
    """The tag of an earlier step of the same material."""

    step: int


class Exact(float):
    """A number that OpenSees needs to the last bit."""


MaterialCommand = tuple[Union[str, float, Ref, "MaterialCommand"], ...]  # a uniaxialMaterial call without its tag

DIGITS = 7  # keeps a limit on its side of the ultimate strain, from which it differs by a millionth


def flatten(material: MaterialCommand, digits: int = DIGITS) -> tuple[MaterialCommand, ...]:
    """Return the steps with the inner materials first, each named by a `Ref` in the step that held it."""
    steps: list[MaterialCommand] = []

    def take(word: str | float | Ref | MaterialCommand) -> str | float | Ref:
        if isinstance(word, tuple):
            steps.append(tuple(map(take, word)))
            return Ref(len(steps) - 1)
        if isinstance(word, str | Ref):
            return word
        return float(word) if isinstance(word, Exact) else float(f"{word:.{digits}g}") + 0.0

    take(material)
    return tuple(steps)
