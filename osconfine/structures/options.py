"""The options of a fibre section, checked once where a public call or a command receives them."""

import inspect
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field, fields, replace
from typing import Any

from ..basics.errors import InputError, warn_of_unused
from ..basics.values import FrozenDict, choice, flag, nearest, number, positive, whole
from ..curves.curve import Curve
from ..materials.bars import STEELS
from ..materials.kinds import AFTER, KINDS
from ..models.registry import MODELS

_OF_MATERIALS = tuple(dict.fromkeys(name for kind in KINDS.values() for name in kind.options))


@dataclass(frozen=True, kw_only=True)
class SectionOptions:
    """A section's options.

    See `oc.fibre_section` for their meanings. `material_options` are those of one kind of material.
    """

    material: str | None = None
    ndm: int | None = None
    after: str | None = None
    steel: str | int | None = None
    divisions: int | None = None
    torsion: float | None = None
    deduct_bars: bool = True
    tensile_strength: float = 0.0
    residual: Curve | None = None
    residual_share: float | None = None
    material_options: Mapping[str, Any] = field(default_factory=FrozenDict)

    def __post_init__(self) -> None:
        checks: dict[str, Callable[[Any], Any]] = {
            "material": lambda value: choice("material", value, KINDS),
            "ndm": lambda value: whole("ndm", value, 2, 3),
            "after": lambda value: choice("after", value, AFTER),
            "steel": _checked_steel,
            "divisions": lambda value: whole("divisions", value, 2, 200),
            "torsion": lambda value: positive("torsion", value),
        }
        for name, check in checks.items():
            if getattr(self, name) is not None:
                object.__setattr__(self, name, check(getattr(self, name)))
        object.__setattr__(self, "deduct_bars", flag("deduct_bars", self.deduct_bars))

    @classmethod
    def names(cls) -> tuple[str, ...]:
        return (*(each.name for each in fields(cls) if each.name != "material_options"), *_OF_MATERIALS)

    @classmethod
    def parse(cls, options: Mapping[str, Any], caller: Callable[..., Any]) -> "SectionOptions":
        """Check the options' names, and return them.

        `options` are the keyword arguments that the public function `caller` was given.
        """
        for name in options:
            if name not in cls.names():
                arguments = [each for each in inspect.signature(caller).parameters if each != "options"]
                raise unknown_option(f"oc.{caller.__name__}", name, (*cls.names(), *arguments))
        return cls.of(options)

    @classmethod
    def of(cls, options: Mapping[str, Any]) -> "SectionOptions":
        """Return the record, from options whose names are known to be right."""
        own = {name: value for name, value in options.items() if name not in _OF_MATERIALS}
        of_material = {name: value for name, value in options.items() if name in _OF_MATERIALS}
        return cls(**own, material_options=FrozenDict(of_material))

    def require_no_own_steel(self) -> None:
        if isinstance(self.steel, int):
            raise InputError(
                f"steel = {self.steel} is a tag in your own model. This analysis runs in another process, which does "
                "not have that material. Leave `steel` out, or analyse an oc.member or a section in your model.",
                "steel",
            )

    def warn_of_torsion(self) -> None:
        """Warn that a section which is used in one plane has no use for `torsion`."""
        warn_of_unused({"torsion": self.torsion is not None}, "nothing twists in two dimensions")

    def without_a_wrap(self) -> "SectionOptions":
        """The options for the same column without its wrap: those that need one give way to the defaults."""
        material = None if self.material and KINDS[self.material].needs_a_wrap else self.material
        return replace(self, material=material, after="fail" if self.after == "drop" else self.after, residual=None)

    def of_the_cover(self) -> dict[str, Any]:
        """The keyword arguments for the cover's material."""
        return {"tensile_strength": self.tensile_strength, **self.material_options}

    def of_the_core(self) -> dict[str, Any]:
        return {**self.of_the_cover(), "residual": self.residual, "residual_share": self.residual_share}


def _checked_steel(steel: object) -> str | int:
    return choice("steel", steel, STEELS) if isinstance(steel, str) else whole("steel", steel, -(2**31) + 1, 2**31 - 1)


@dataclass(frozen=True, kw_only=True)
class MemberOptions:
    """A member's options. See `oc.member` for their meanings."""

    section: SectionOptions = field(default_factory=SectionOptions)
    hinge_length: float | None = None
    mass: float = 0.0
    shear: bool = True

    def __post_init__(self) -> None:
        if self.hinge_length is not None:
            object.__setattr__(self, "hinge_length", positive("hinge_length", self.hinge_length))
        object.__setattr__(self, "mass", number("mass", self.mass or 0.0, 0))
        object.__setattr__(self, "shear", flag("shear", self.shear))


def unknown_option(caller: str, name: str, known: Iterable[str]) -> InputError:
    known = list(dict.fromkeys(known))
    text = f"{caller} has no option {name!r}."
    if caller.startswith("oc.") and any(name in model.options for model in MODELS.values()):
        return InputError(f"{text} It is a model's: pass oc.curve(column, model, {name}=...) as the model.", name)
    guess = nearest(name, known, cutoff=0.6)
    if guess:
        return InputError(f"{text} Did you mean {guess!r}?", name)
    return InputError(f"{text} Choose from: {', '.join(known)}.", name)
