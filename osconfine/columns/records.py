"""A column as plain data: nested by part, or flat as `<part>_<field>` with the section's fields bare."""

from collections.abc import Mapping
from dataclasses import fields
from typing import Any

from ..basics.errors import InputError
from ..basics.values import choice
from .circle import Circle
from .column import Column
from .fields import FIELDS
from .oblong import Oblong
from .octagon import Octagon
from .parts import Bars, Concrete, Ties, Wrap
from .rectangle import Rectangle

FLAT_NAMES = {(key if part == "section" else f"{part}_{key}"): (part, key) for part in FIELDS for key in FIELDS[part]}
SHAPES: dict[str, Any] = {"circle": Circle, "rectangle": Rectangle, "octagon": Octagon, "oblong": Oblong}
_TYPES: dict[str, Any] = {"concrete": Concrete, "wrap": Wrap, "ties": Ties, "bars": Bars}
_STRAIGHT = frozenset(("width", "depth", "corner_radius", "wall"))


def build_part(name: str, values: Mapping[str, Any], checked: bool = False) -> Any:
    """`checked` values have each passed `check_alone`."""
    if not checked and not values.keys() <= FIELDS[name].keys():
        for key in values:
            choice(f"key of {name}", key, FIELDS[name])
    kind: Any = _TYPES.get(name)
    if kind is None:
        values = dict(values)
        shape = values.pop("shape", None) or ("circle" if _STRAIGHT.isdisjoint(values) else "rectangle")
        kind = SHAPES.get(shape) or SHAPES[choice("section.shape", shape, SHAPES)]
        for key in values:
            if key not in kind.__dataclass_fields__:
                own = ", ".join(field.name for field in fields(kind))
                raise InputError(f"section.{key} does not belong to this {shape}, which has: {own}.", f"section.{key}")
    return kind._of_checked(values) if checked else kind(**(dict.fromkeys(kind._required) | dict(values)))


def from_parts(parts: Mapping[str, Any], units: str, checked: bool = False) -> Column:
    """Each part is a mapping, and the bars may be a list of them."""
    built: dict[str, Any] = {
        name: [build_part(name, each, checked) for each in values]
        if isinstance(values, list)
        else build_part(name, values, checked)
        for name, values in {"section": {}, "concrete": {}, **parts}.items()
    }
    return Column(**built, units=units)


def nest(flat: Mapping[str, Any]) -> dict[str, dict[str, Any]]:
    parts: dict[str, dict[str, Any]] = {}
    for name, value in flat.items():
        part, key = FLAT_NAMES[name]
        parts.setdefault(part, {})[key] = value
    return parts


def to_parts(column: Column) -> dict[str, Any]:
    parts: dict[str, Any] = {part._name: part._record() for part in column._parts()}
    if isinstance(column.bars, tuple):
        parts["bars"] = [bars._record() for bars in column.bars]
    return parts
