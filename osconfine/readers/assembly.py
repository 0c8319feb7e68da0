"""From the values of a row or a file to its column."""

from collections.abc import Collection, Iterator, Mapping
from typing import Any

from ..basics.errors import InputError
from ..basics.units import tidy
from ..columns.column import Column
from ..columns.records import build_part, from_parts
from .notation import FURTHER_BARS

Parts = dict[str, dict[str, Any]]  # by a part's name, or "bars 2" for a further group

OPENS = {"wrap": "thickness", "ties": "diameter", "bars": "count"}  # given for every row, these give it the part
_OF_THE_STEEL = ("strength", "material", "modulus", "strain", "lap_length", "surface")  # all groups share these
_FOR_RECTANGLES = ("corner_radius", "wall", "legs_along_width", "legs_along_depth", "along_width")


def fill(parts: Parts, given: Parts) -> Iterator[str]:
    """Fill in what the `parts` lack, and yield the fields that keep their own. A tie's strength alone gives no ties."""
    of_the_steel = {key: value for key, value in given.get("bars", {}).items() if key.endswith(_OF_THE_STEEL)}
    given = given | {group: of_the_steel | given.get(group, {}) for group in parts if group.startswith("bars ")}
    is_round = "diameter" in parts.get("section", ())
    for group, values in given.items():
        opener = OPENS.get(group.partition(" ")[0])
        if opener and group not in parts and opener not in values:
            continue
        held = parts.setdefault(group, {})
        for key, value in values.items():
            if not (is_round and key in _FOR_RECTANGLES) and held.setdefault(key, value) != value:
                yield key


def column_of(parts: Parts, units: str, as_list: bool = False) -> Column:
    """Return the column. `as_list` keeps even one group of bars in a list."""
    nested: dict[str, Any] = {name: values for name, values in parts.items() if not name.startswith("bars")}
    section = nested.get("section", {})
    if "wall" in section and "diameter" in section and section.keys().isdisjoint(("inner_diameter", "width")):
        tube = {key: value for key, value in section.items() if key != "wall"}
        nested["section"] = tube | {"inner_diameter": tidy(section["diameter"] - 2 * section["wall"])}
    groups = [group for name in _groups_of_bars(parts) for group in _sizes(parts[name])]
    if groups:
        nested["bars"] = groups[0] if len(groups) == 1 and "bars" in parts and not as_list else groups
    return from_parts(nested, units, checked=True)


def faults_of(parts: Parts, units: str, error: InputError) -> list[InputError]:
    """Return the fault of each part, or else the column's `error`. One of a further group of bars has its number."""
    faults = []
    for group, held in parts.items():
        try:
            for values in _sizes(held):
                build_part(group.partition(" ")[0], values)
        except InputError as fault:
            if "wall" not in str(fault.field) or "diameter" not in held:  # a tube may be given by its wall
                faults.append(in_group(fault, group))
    if faults or not (error.field or "").startswith("bars"):
        return faults or [error]
    fewer = dict(parts)
    for group in reversed(_groups_of_bars(parts)):  # the first group with which the column fails is at fault
        del fewer[group]
        try:
            column_of(fewer, units)
        except InputError:
            continue
        return [in_group(error, group)]
    return [error]


def in_group(error: InputError, group: str) -> InputError:
    """Return the error, with the number of a further group of bars after its field."""
    if " " in group:
        error.field = f"{error.field} {group.partition(' ')[2]}"
    return error


def _groups_of_bars(parts: Collection[str]) -> list[str]:
    return sorted((name for name in parts if name.startswith("bars")), key=lambda name: int(name[5:] or 1))


def _sizes(values: Mapping[str, Any]) -> list[dict[str, Any]]:
    """Return the values of each size in a cell such as 4Ø20+4Ø16. They share the steel."""
    first = {key: value for key, value in values.items() if key != FURTHER_BARS}
    return [first, *(first | size for size in values.get(FURTHER_BARS, ()))]
