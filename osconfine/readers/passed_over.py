"""Columns of a table that are not read, but which show that a row's column is not the one that we read."""

import re
from collections.abc import Mapping, Sequence
from contextlib import suppress
from typing import Any

from ..basics.errors import InputError
from ..basics.units import SYSTEMS
from . import hints, vocabulary
from .assembly import Parts
from .cells import has_number
from .fields import Field, Fields
from .request import IGNORE, Target, map_flag
from .vocabulary import key

_WORDS = {name: set(words) for name, words in vocabulary.DATA["passed_over"].items()}
_OF_A_WRAP = _WORDS["wrap"] | _WORDS["strips"] | _WORDS["fibres"]
_LEAST_DEPTH = 50  # mm: a smaller bare number may be a height in metres or feet
_HEIGHT_OVER_DEPTH = 1.25  # more than a depth is over its effective depth
_HEIGHT_OVER_WIDTH = 4  # a section that is longer than this is a wall


class PassedOver:
    """Refuses a row that would lose its strips or its fibre, or that would take its height as its depth."""

    def __init__(self, fields: Fields) -> None:
        self.fields = fields
        self.table = fields.table
        headers = self.table.headers
        unread = [i for i, header in enumerate(headers) if not header.told and i not in fields.places.values()]
        self.words = {i: set(vocabulary.words(f"{hints.group_of(headers[i])} {headers[i].name}")) for i in unread}
        of_steel = {word for word, part in vocabulary.PARTS.items() if part in ("ties", "bars")}
        self.of_wrap = [i for i in unread if self.words[i] & _OF_A_WRAP and not self.words[i] & of_steel]
        self.widths = self._named("width", "width_symbols")
        self.spacings = self._named("spacing", "spacing_symbols")
        self.depths = self._named("depth", "depth_symbols")

    def _named(self, words: str, symbols: str) -> dict[int, Field]:
        """Return a reader of lengths for each column that has one of these words, or is one of these symbols."""
        found = {}
        for index, said in self.words.items():
            has_word = said & _WORDS[words] and (index in self.of_wrap or words == "depth")
            if has_word or key(self.table.headers[index].name) in _WORDS[symbols]:
                with suppress(InputError):  # its unit is no length
                    found[index] = self.fields.field(Target("length", None), index, "")
        return found

    def check(self, parts: Parts, cells: Sequence[object], units: str) -> None:
        if "wrap" in parts:
            self._check_marks(parts["wrap"], cells)
        if "wrap" in parts and "strip_spacing" not in parts["wrap"]:
            self._check_strips(cells, units)
        if "depth" in self.fields.places and parts.get("section", {}).keys() >= {"width", "depth"}:
            self._check_depth(parts["section"], cells, units)

    def _check_marks(self, wrap: Mapping[str, Any], cells: Sequence[object]) -> None:
        """Refuse "yes" under "Glass" or "Strips", and "glass" or "strips" under "Wrap type"."""
        for index in self.of_wrap:
            cell = key(str(cells[index])) if index < len(cells) else ""
            is_ticked = cell in _WORDS["yes"] and self.words[index] <= _OF_A_WRAP | {"in", "fibre", "fiber"}
            said = self.words[index] if is_ticked else {cell}
            if said & _WORDS["strips"] and "strip_spacing" not in wrap:
                raise self._refusal(index, "says that the wrap is in strips. Add wrap_strip_width and its spacing.")
            if said & _WORDS["fibres"] and "fibre" not in wrap:
                raise self._refusal(index, "names a fibre. Add a column wrap_fibre, or --set wrap_fibre=NAME.")

    def _check_strips(self, cells: Sequence[object], units: str) -> None:
        widths = _lengths(self.widths, cells, units)
        spacings = _lengths(self.spacings, cells, units)
        text = "may give strips, which confine less than a full wrap."
        for index, spacing in spacings.items():
            header = self.table.headers[index]
            is_gap = bool(self.words[index] & {"gap", "clear"})
            is_of_frp = index in self.of_wrap or ("f" in key(header.name) and header.has_unit_of("length"))
            do_touch = spacing in widths.values() and not is_gap
            if (widths or is_of_frp) and not do_touch:
                cures = [map_flag(self.table, each, "wrap_strip_width") for each in widths][:1]
                cures.append(map_flag(self.table, index, "wrap_strip_spacing"))
                cure = "Add wrap_strip_spacing" if is_gap else f"If it is that, add {' '.join(cures)}"
                raise self._refusal(index, f"{text} We need their spacing between centres. {cure}.")
        for index in (*spacings, *widths)[:1]:
            self._doubt(f"{self.table.headers[index].text!r} is not used, but it {text}")

    def _check_depth(self, section: Mapping[str, Any], cells: Sequence[object], units: str) -> None:
        place = self.fields.places["depth"]
        header = self.table.headers[place]
        if header.told or "depth" in vocabulary.words(header.name):
            return
        says_height = bool(re.search(r"\bH\b|(?i:height)", header.name))
        is_long = says_height and section["depth"] > _HEIGHT_OVER_WIDTH * section["width"]
        for index, other in _lengths(self.depths, cells, units).items():
            is_rival = index not in self.fields.meanings.unused
            is_a_size = other * SYSTEMS[units].length >= _LEAST_DEPTH
            is_smaller = section["depth"] > _HEIGHT_OVER_DEPTH * other
            if is_smaller and ((says_height or is_a_size) if is_rival else (is_long and is_a_size)):
                cure = f"{map_flag(self.table, index, 'depth')} {map_flag(self.table, place, IGNORE)}"
                raise self._refusal(index, f"may be the depth, and {header.text!r} the height. If so, add {cure}.")
        if is_long:
            self._doubt(f"{header.text!r} is read as the section's depth, but it may be the column's height.")

    def _refusal(self, index: int, text: str) -> InputError:
        header = f"{self.table.place(index)} ({self.table.headers[index].text!r})"
        return InputError(f"{header} {text} To leave it out, add {map_flag(self.table, index, IGNORE)}.")

    def _doubt(self, text: str) -> None:
        if text not in self.fields.doubts:
            self.fields.doubts.append(text)


def _lengths(columns: Mapping[int, Field], cells: Sequence[object], units: str) -> dict[int, float]:
    """Return the lengths above zero that these columns hold in a row."""
    found = {}
    for index, column in columns.items():
        if index < len(cells) and has_number(cells[index]):
            with suppress(InputError):  # it is no length
                found[index] = column.read(cells[index], units)["length"]
    return {index: length for index, length in found.items() if length > 0}
