"""A column as plain data: nested by part, or flat as `<part>_<field>` with the section's fields bare."""

from collections.abc import Mapping
from dataclasses import fields
from typing import Any

from ..basics.errors import InputError
from ..basics.values import choice
from .column import Column, parts_of
from .fields import FIELDS
from .part import from_checked, part_name, required_fields
from .parts import Bars, Concrete, Ties, Wrap
from .shape import SECTION_SHAPES, stored_values

FLAT_NAMES = {(key if part == "section" else f"{part}_{key}"): (part, key) for part in FIELDS for key in FIELDS[part]}
_TYPES: dict[str, Any] = {"concrete": Concrete, "wrap": Wrap, "ties": Ties, "bars": Bars}
_STRAIGHT = frozenset(("width", "depth", "corner_radius", "wall"))


def build_part(name: str, values: Mapping[str, Any], checked: bool = False) -> Any:
    """Return the part with these values. `checked` values have each passed `check_alone`."""
    kind: Any = _TYPES.get(name)
    if kind is None:
        values = dict(values)
        kind = _section_shape(values.pop("shape", None), values)
    elif not checked:
        for key in values:
            choice(f"key of {name}", key, FIELDS[name])
    if checked:
        return from_checked(kind, values)
    return kind(**(dict.fromkeys(required_fields(kind)) | dict(values)))


def _section_shape(shape: str | None, values: Mapping[str, Any]) -> Any:
    if not shape:
        shape = "circle" if _STRAIGHT.isdisjoint(values) else "rectangle"
    kind: Any = SECTION_SHAPES[choice("section.shape", shape, SECTION_SHAPES)]
    for key in values:
        if key not in kind.__dataclass_fields__:
            choice("key of section", key, FIELDS["section"])
            own = ", ".join(field.name for field in fields(kind))
            raise InputError(f"section.{key} does not belong to this {shape}, which has: {own}.", f"section.{key}")
    return kind


def from_parts(parts: Mapping[str, Any], units: str, checked: bool = False) -> Column:
    """Return the column of these parts. Each part is a mapping, and the bars may be a list of them."""
    built: dict[str, Any] = {}
    for name, values in {"section": {}, "concrete": {}, **parts}.items():
        if isinstance(values, list):
            built[name] = [build_part(name, each, checked) for each in values]
        else:
            built[name] = build_part(name, values, checked)
    return Column(**built, units=units)


def nest(flat: Mapping[str, Any]) -> dict[str, dict[str, Any]]:
    parts: dict[str, dict[str, Any]] = {}
    for name, value in flat.items():
        part, key = FLAT_NAMES[name]
        parts.setdefault(part, {})[key] = value
    return parts


def to_parts(column: Column) -> dict[str, Any]:
    parts: dict[str, Any] = {part_name(part): stored_values(part) for part in parts_of(column)}
    if isinstance(column.bars, tuple):
        parts["bars"] = [stored_values(bars) for bars in column.bars]
    return parts
