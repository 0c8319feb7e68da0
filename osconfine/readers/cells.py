"""Names and values as people type them."""

import re
import unicodedata
from collections.abc import Iterable

from ..basics.errors import InputError
from ..basics.units import UnitSystem, is_unit, tidy, unit_size
from ..columns.fields import Field

BLANKS = frozenset(("", "-", "–", "—", "n/a", "na", "none", "null"))

_PLAIN = re.compile(r"\d+(?:\.(?:\d{1,2}|\d{4,}))?|0\.\d+", re.ASCII)
_NUMBER = re.compile(r"([+-]?)((?:\d[\d.,' ]*)?\d[.,]?|[.,]\d+)([eE][+-]?\d+)?\s*([^\d\s.,].*|)", re.ASCII | re.DOTALL)
_EITHER = re.compile(r"[1-9]\d{0,2}([.,])\d{3}")  # 1,200: a decimal, or a thousand and two hundred
_GROUPED = re.compile(r"([1-9]\d{0,2}([.,' ])\d{3}(?:\2\d{3})*)(?:(?!\2)[.,](\d*))?")
_DECIMAL = re.compile(r"\d*([.,])?\d*")
_UNIT_AFTER = re.compile(r"(.+?)\s*[\[(]\s*(.*?)\s*[\])]")
_TYPOGRAPHY = str.maketrans({"−": "-", "’": "'", "\u200b": None, "\ufeff": None})


def clean(text: str) -> str:
    return (text if text.isascii() else unicodedata.normalize("NFKC", text).translate(_TYPOGRAPHY)).strip()


def name_and_unit(header: str) -> tuple[str, str | None]:
    """`Wrap Modulus [GPa]`, `wrapModulus (GPa)` and `wrap_modulus_GPa` all give wrap_modulus and GPa."""
    text, unit = " ".join(clean(header)[:200].split()), None
    if match := _UNIT_AFTER.fullmatch(text):
        text, unit = match[1], match[2] or None
    elif (match := re.fullmatch(r"(.+?)(?:[\s,_]+| in | / )([^\s,_]+)", text)) and is_unit(match[2]):
        text, unit = match[1], match[2]
    words = re.findall(r"[^\W_]+", re.sub(r"(?<=[a-z])(?=[A-Z][a-z])", " ", text))
    return "_".join(words).casefold(), unit


def decimal_mark(cells: Iterable[str], default: str | None) -> str | None:
    """The mark that a file's clear numbers use; None if they use both, and `default` if they show none."""
    seen = set()
    for cell in cells:
        if not (("," in cell and "," not in seen) or ("." in cell and "." not in seen)):
            continue
        if (match := _NUMBER.fullmatch(clean(cell))) and not _EITHER.fullmatch(digits := match[2]):
            grouped = _GROUPED.fullmatch(digits)
            if (not grouped or grouped[3] is not None) and ("," in digits or "." in digits):
                seen.add(max(".,", key=digits.rfind))
    return default if not seen else seen.pop() if len(seen) == 1 else None


class Numbers:
    """Reads numbers. `mark` is the file's decimal mark, and `stated` whether the user gave it."""

    def __init__(self, mark: str | None, stated: bool = False) -> None:
        self.mark, self.stated = mark, stated

    def read(self, name: str, text: str) -> tuple[float, str]:
        """The number, and the unit that follows it."""
        match = _NUMBER.fullmatch(clean(text)) if len(text) < 100 else None
        if match is None:
            raise InputError(f"{name} = {text[:60]!r} is not a number.", name)
        sign, digits, exponent, unit = match.groups("")
        either, grouped = _EITHER.fullmatch(digits), _GROUPED.fullmatch(digits)
        if either and (exponent or either[1] == self.mark):
            grouped = None
        elif either and not self.stated:
            raise InputError(
                f"{name} = {text!r} is ambiguous: it may be {digits.replace(either[1], '')} or "
                f"{float(digits.replace(',', '.')):g}. Write it as one of those, or state the file's decimal mark.",
                name,
            )
        if grouped:
            digits = f"{grouped[1].replace(grouped[2], '')}.{grouped[3] or ''}"
        elif not _DECIMAL.fullmatch(digits):
            raise InputError(f"{name} = {text!r} is not a number.", name)
        return float(sign + digits.replace(",", ".") + exponent), unit

    def value(self, name: str, field: Field, cell: object, unit: str | None, units: UnitSystem) -> object:
        """A cell in the column's system, or None if it is blank. A unit in the cell outranks the header's `unit`."""
        if isinstance(cell, str):
            if _PLAIN.fullmatch(cell) and field.kind != "choice":
                cell = float(cell)
            elif (word := clean(cell).casefold()) in BLANKS:
                return None
            elif field.kind == "choice":
                return word
            else:
                cell, own = self.read(name, cell)
                unit = own or unit
        if unit is None or isinstance(cell, bool) or not isinstance(cell, int | float) or abs(cell) > 1e300:
            return cell
        return tidy(cell * unit_size(name, unit, field.kind) / units.size(field.kind))
