"""The uniaxial materials of OpenSees that we write: what their arguments mean, and which values are safe."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

UNIAXIAL: dict[str, "Uniaxial"] = {}


@dataclass(frozen=True, kw_only=True)
class Uniaxial:
    """An OpenSees uniaxial material. Declaring one makes it known to the script writer and to the checks.

    `arguments` is the comment above the command in a script. `is_valid` takes the command's form, in which # is a
    number and @ an earlier material, and its numbers. Without it, the command may not be part of a stored material.
    """

    name: str
    arguments: str
    is_valid: Callable[[str, Sequence[float]], bool] | None = None
    since: str | None = None  # the first release of OpenSees that has it, if that is later than 3.3

    def __post_init__(self) -> None:
        if UNIAXIAL.setdefault(self.name, self) is not self:
            raise ValueError(f"the OpenSees material {self.name} is declared twice.")


def numbers_only(check: Callable[..., bool], *counts: int) -> Callable[[str, Sequence[float]], bool]:
    """Return the check of a command of nothing but numbers. `check` gets them, if there are one of these `counts`."""

    def is_valid(form: str, values: Sequence[float]) -> bool:
        return any(form == "#" * count for count in counts) and check(*values)

    return is_valid


_STEEL = "tag, yield stress Fy, modulus E0, hardening ratio b"

Uniaxial(name="Steel01", arguments=_STEEL)
Uniaxial(name="Steel02", arguments=f"{_STEEL}, Bauschinger curve R0 cR1 cR2")
Uniaxial(name="Elastic", arguments="tag, modulus E")
Uniaxial(name="ElasticPP", arguments="tag, modulus E, yield strain epsyP")
Uniaxial(
    name="MinMax",
    arguments="tag, the material inside, -min <-max> the strains at which it fails permanently",
    is_valid=lambda form, values: form == "@-min#" and values[0] < 0,
)
Uniaxial(
    name="Parallel",
    arguments="tag, the materials whose stresses add up, <-factors on each>",
    is_valid=lambda form, values: form in ("@@", "@@@-factors###"),  # the second is in files of format 1
)
Uniaxial(
    name="InitStrainMaterial",
    arguments="tag, the material inside, the strain added to it",
    is_valid=lambda form, values: form == "@#",
)
