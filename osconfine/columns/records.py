"""A column as plain data: nested by part, or flat as `<part>_<field>` with the section's fields bare."""

from collections.abc import Mapping
from typing import Any

from ..basics.errors import InputError
from ..basics.values import choice
from .circle import Circle
from .column import Column
from .fields import FIELDS
from .parts import Bars, Concrete, Ties, Wrap
from .rectangle import Rectangle

FLAT_NAMES = {(key if part == "section" else f"{part}_{key}"): (part, key) for part in FIELDS for key in FIELDS[part]}
_TYPES: dict[str, Any] = {"concrete": Concrete, "wrap": Wrap, "ties": Ties, "bars": Bars}


def build_part(name: str, values: Mapping[str, Any]) -> Any:
    if not values.keys() <= FIELDS[name].keys():
        for key in values:
            choice(f"key of {name}", key, FIELDS[name])
    kind: Any = _TYPES.get(name)
    if kind is None:
        straight = [key for key in ("width", "depth", "corner_radius") if key in values]
        if straight and "diameter" in values:
            raise InputError(
                f"section has both diameter and {straight[0]}: give a circle or a rectangle.", "section.diameter"
            )
        kind = Rectangle if straight else Circle
    return kind(**(dict.fromkeys(kind._required) | dict(values)))


def from_parts(parts: Mapping[str, Mapping[str, Any]], units: str) -> Column:
    given: dict[str, Mapping[str, Any]] = {"section": {}, "concrete": {}, **parts}
    return Column(**{name: build_part(name, values) for name, values in given.items()}, units=units)


def nest(flat: Mapping[str, Any]) -> dict[str, dict[str, Any]]:
    parts: dict[str, dict[str, Any]] = {}
    for name, value in flat.items():
        part, key = FLAT_NAMES[name]
        parts.setdefault(part, {})[key] = value
    return parts


def to_parts(column: Column) -> dict[str, dict[str, Any]]:
    return {part._name: part._given() for part in column._parts()}
