"""What the user says about a table: which field a header holds (`--map`), and values that it lacks (`--set`)."""

import re
import shlex
from collections.abc import Collection, Mapping, Sequence
from typing import NamedTuple

from ..basics.errors import InputError
from ..basics.values import brief, choice
from .cells import clean, name_and_unit
from .sheet import Recognise, letter
from .tables import Header, HeaderRow

IGNORE = "ignore"
_REMARKS = ("cube", "cubes", "cylinder")  # in brackets, where a unit might be
_FURTHER_BARS = re.compile(r"bars_?([2-9]|[1-9]\d)(_\w+)?")
_WITH_UNIT = re.compile(r"(.*?)\s*[\[(]\s*(.*?)\s*[\])]")


class Target(NamedTuple):
    """A field, and the unit that the user gave for it. A further group of bars has its number: "bars_count 2"."""

    field: str
    unit: str | None


def target_of(text: object, fields: Collection[str]) -> Target:
    """Return the field and the unit from "width[cm]"."""
    name = IGNORE if text is None else str(text).strip()
    unit = None
    with_unit = _WITH_UNIT.fullmatch(name)
    if with_unit:
        name = with_unit[1]
        unit = with_unit[2] or None
    name = re.sub(r"[.\s]+", "_", name.casefold()).removeprefix("section_").replace("fiber", "fibre") or IGNORE
    group = _FURTHER_BARS.fullmatch(name)
    if group:
        return Target(f"{choice('field', 'bars' + (group[2] or ''), fields)} {group[1]}", unit)
    return Target(choice("field", name, (*fields, IGNORE)), unit)


def checked_mapping(name: str, given: object) -> Mapping[object, object]:
    if given is not None and not isinstance(given, Mapping):
        raise InputError(f"{name} = {brief(given)} must be a dict.", name)
    return given or {}


def _folded(text: str) -> str:
    return " ".join(clean(text).casefold().split())


class HeaderMap:
    """The headers that the user has named. `unmatched` holds those that no table has had so far."""

    def __init__(self, headers: Mapping[str, str | None] | None, fields: Collection[str], known: Recognise) -> None:
        given = checked_mapping("headers", headers)
        self.targets = {str(header): target_of(text, fields) for header, text in given.items()}
        self.unmatched = dict.fromkeys(self.targets)
        self._known = known
        self._names = {_folded(name_and_unit(header)[0]) for header in self.targets}

    def recognise(self, name: str) -> bool:
        """Whether it is a known header, or one that the user has named. That is how the header row is found."""
        if self._known(name):
            return True
        wanted = _folded(name)
        return bool(wanted) and any(each == wanted or each.endswith(f" {wanted}") for each in self._names)

    def apply(self, table: HeaderRow) -> HeaderRow:
        headers = list(table.headers)
        for text, target in self.targets.items():
            found = _matches(text, table)
            if len(found) > 1:
                places = " or ".join(f'"{table.place(index)}"' for index in found)
                raise InputError(f"--map: several columns have the header {text!r}. In its place, write {places}.")
            for index in found:
                self.unmatched.pop(text, None)
                own = tuple(unit for unit in headers[index].units if unit.casefold() not in _REMARKS)
                units = (target.unit,) if target.unit else own
                headers[index] = headers[index]._replace(told=target.field, units=units)
        return table._replace(headers=headers)

    def faults(self, table: HeaderRow) -> list[str]:
        headers = ", ".join(repr(header.text) for header in table.headers[:60] if header.text)
        return [f"--map names {text!r}, which is no header. The headers are {headers}." for text in self.unmatched]


def _matches(text: str, table: HeaderRow) -> list[int]:
    """Return the columns that the user's header names.

    An exact match comes first, since D and d may be different columns.
    """
    wanted = _folded(text)
    exact = []
    alike = []
    for index, header in enumerate(table.headers):
        spellings = (header.text, header.name, f"{header.above} {header.text}", f"{header.above} {header.name}")
        if text.strip() == header.text:
            exact.append(index)
        elif wanted in map(_folded, (*spellings, table.place(index), f"column {letter(index)}")):
            alike.append(index)
    return exact or alike


def map_flag(table: HeaderRow, index: int, field: str, unit: str | None = None) -> str:
    """The option that makes this column that field, ready to be pasted into a shell."""
    headers: Sequence[Header] = table.headers
    text = headers[index].text
    if not text or [header.text for header in headers].count(text) > 1:
        text = table.place(index)
    name, _, group = field.partition(" ")
    setting = f"{text}={name.replace('bars', f'bars{group}', 1)}"
    if unit:
        setting += f"[{unit}]"
    if re.search(r'["$`\\!]', setting):
        return f"--map {shlex.quote(setting)}"
    return f'--map "{setting}"'
