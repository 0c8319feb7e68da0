"""What every part of a column shares: checked fields, and a short repr.

The functions here serve the package. They are not methods, so that a part's public names stay those of its geometry.
"""

from collections.abc import Mapping
from dataclasses import MISSING, fields
from functools import cache
from typing import Any, ClassVar, TypeVar

from ..basics.errors import InputError, MissingInputError
from ..basics.values import in_full
from .fields import check_alone, field_of

P = TypeVar("P", bound="Part")

_USUAL_DETAILING = {"hooks": 135, "surface": "ribbed"}


class Part:
    """A frozen dataclass. A field with no default is required, and None stands for a field's default."""

    _name: ClassVar[str]

    def __post_init__(self) -> None:
        values = vars(self)
        kind: Any = type(self)
        for key, value in values.items():
            name = f"{self._name}.{key}"
            if value is not None:
                values[key] = check_alone(name, field_of(self._name, key), value)
            elif key in required_fields(kind):
                raise MissingInputError(f"{name} is missing.", name)
            else:
                values[key] = _defaults(kind)[key]
        self._check_together()

    def _check_together(self) -> None:
        """Checks between the part's own fields."""

    def __repr__(self) -> str:
        values = ", ".join(f"{key}={value!r}" for key, value in given_values(self).items())
        return f"{type(self).__name__}({values})"


def part_name(part: Part) -> str:
    """Its field of a Column: "section", "concrete", "wrap", "ties" or "bars"."""
    return part._name  # noqa: SLF001


def given_values(part: Part) -> dict[str, Any]:
    """The fields that have a value. The usual detailing is left out, as it was in files before format 4."""
    return {key: value for key, value in vars(part).items() if value not in (None, _USUAL_DETAILING.get(key))}


def refuse(part: Part, key: str, complaint: str) -> InputError:
    """The error for one of a part's fields, which shows its value."""
    name = f"{part_name(part)}.{key}"
    value = getattr(part, key)
    if value is None:
        return MissingInputError(f"{name} {complaint}", name)
    return InputError(f"{name} = {in_full(value)} {complaint}", name)


@cache
def required_fields(kind: Any) -> tuple[str, ...]:
    return tuple(field.name for field in fields(kind) if field.default is MISSING)


@cache
def _defaults(kind: Any) -> dict[str, Any]:
    return {field.name: None if field.default is MISSING else field.default for field in fields(kind)}


def from_checked(kind: type[P], values: Mapping[str, Any]) -> P:
    """A part from values that `check_alone` has passed. A long table checks each different cell only once."""
    part = object.__new__(kind)
    own = vars(part)
    own |= _defaults(kind)  # type: ignore[arg-type]
    own |= values
    if None in map(own.get, required_fields(kind)):  # type: ignore[arg-type]
        return kind(**own)  # which names the missing one
    part._check_together()
    return part
