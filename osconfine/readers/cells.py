"""Names and values as people type them."""

import re
import unicodedata
from collections.abc import Callable, Iterable
from functools import cache

from ..basics.errors import InputError
from ..basics.units import UnitSystem, dimension_of_unit, tidy, unit_size
from ..basics.values import choice
from ..columns.fields import Field
from .vocabulary import choice_word

BLANKS = frozenset(("", "-", "–", "—", "--", "---", "n/a", "n.a.", "na", "nan", "none", "nil", "null"))
BAR_NUMBERS = "#"  # as a header's unit, it says that a 9 is the US bar #9

_PLAIN = re.compile(r"\d+(?:\.(?:\d{1,2}|\d{4,}))?|0\.\d+", re.ASCII)
_NUMBER = re.compile(r"([+-]?)((?:\d[\d.,' ]*)?\d[.,]?|[.,]\d+)([eE][+-]?\d+)?\s*([^\d\s.,].*|)", re.ASCII | re.DOTALL)
_EITHER = re.compile(r"[1-9]\d{0,2}([.,])\d{3}")  # 1,200: a decimal, or a thousand and two hundred
_GROUPED = re.compile(r"([1-9]\d{0,2}([.,' ])\d{3}(?:\2\d{3})*)(?:(?!\2)[.,](\d*))?")
_DECIMAL = re.compile(r"\d*([.,])?\d*")
_UNIT_AFTER = re.compile(r"(.+?)\s*[\[(]\s*([^\[\]()]*?)\s*[\])]")
_STARTS_NUMBER = re.compile(r"\s*[-+−#Øø⌀φΦ]?\s*[.,]?\d")
_FRACTION = re.compile(r"(?:(\d+)[ -])?(\d+)/(2|4|8|16|32)\s*(\D*)")
_FEET = re.compile(r"(\d+) ?(?:'|ft\.?)(?:[ -]*(\d[\d. /-]*?) ?(?:\"|''|in\.?)| ?- ?(\d\d?))?")  # 1'200 is a number
_TYPOGRAPHY = str.maketrans({"−": "-", "’": "'", "”": '"', "′": "'", "⁄": "/", "\u200b": None, "\ufeff": None})


class AmbiguousNumberError(InputError):
    """A number such as 1,200, in a file whose decimal mark is not known."""


def clean(text: str) -> str:
    return (text if text.isascii() else unicodedata.normalize("NFKC", _spaced(text)).translate(_TYPOGRAPHY)).strip()


def _spaced(text: str) -> str:
    """Put a space before a fraction sign, or 1½ would become 11/2."""
    return re.sub(r"(?<=\d)(?=[¼-¾⅛-⅞])", " ", text).replace("″", '"')


def name_and_unit(header: str) -> tuple[str, str | None]:
    """Split a header into its name and its unit.

    `Wrap Modulus [GPa]`, `wrap modulus, GPa` and `wrap_modulus_GPa` all give their name and GPa.
    """
    text = " ".join(clean(header)[:200].split())
    match = _UNIT_AFTER.fullmatch(text)
    if match:
        return match[1], match[2] or None
    match = re.fullmatch(r"(.+?)(?:[\s,_]+| in | ?/ ?)([^\s,_]+)", text)
    # "Bars n" counts bars, and is no force in newtons.
    return (
        (match[1], match[2]) if match and match[2] not in ("n", "tf") and dimension_of_unit(match[2]) else (text, None)
    )


def is_blank(cell: object) -> bool:
    return cell is None or (isinstance(cell, str) and not cell.strip())


def is_dash(cell: object) -> bool:
    """Return whether the cell is a mark for "none", which unlike an empty cell was typed on purpose."""
    return isinstance(cell, str) and bool(cell.strip()) and clean(cell).casefold() in BLANKS


def has_number(cell: object) -> bool:
    return bool(_STARTS_NUMBER.match(cell)) if isinstance(cell, str) else isinstance(cell, int | float)


def decimal_mark(cells: Iterable[str], default: str | None) -> str | None:
    """The mark that a file's clear numbers use; None if they use both, and `default` if they show none."""
    seen = set()
    for cell in cells:
        if not (("," in cell and "," not in seen) or ("." in cell and "." not in seen)):
            continue
        match = _NUMBER.fullmatch(clean(cell))
        if not match or _EITHER.fullmatch(match[2]):
            continue
        digits = match[2]
        grouped = _GROUPED.fullmatch(digits)
        if (not grouped or grouped[3] is not None) and ("," in digits or "." in digits):
            seen.add(max(".,", key=digits.rfind))
    if not seen:
        return default
    return seen.pop() if len(seen) == 1 else None


class Numbers:
    """Reads numbers. `stated` is the decimal mark that the user gave; `find_mark` searches the file, if need be."""

    def __init__(self, stated: str | None, find_mark: Callable[[], str | None]) -> None:
        self.stated = stated and choice("decimal", stated, (".", ","))
        self.mark = cache(lambda: stated or find_mark())

    def read(self, name: str, text: str) -> tuple[float, str]:
        """The number, and the unit that follows it."""
        feet = _FEET.fullmatch(clean(text)[:100])
        if feet and (feet[2] or feet[3] or "'" in text):
            return 12 * int(feet[1]) + self.read(name, feet[2] or feet[3] or "0")[0], "in"
        part = _FRACTION.fullmatch(clean(text)[:100])
        if part and int(part[2]) < int(part[3]):  # of an inch
            return int(part[1] or 0) + int(part[2]) / int(part[3]), part[4]
        match = _NUMBER.fullmatch(clean(text)) if len(text) < 100 else None
        if match is None:
            raise InputError(f"{name} = {text[:60]!r} is not a number.", name)
        sign, digits, exponent, unit = match.groups("")
        either = _EITHER.fullmatch(digits)
        grouped = _GROUPED.fullmatch(digits)
        if either and (exponent or either[1] == self.mark()):
            grouped = None
        elif either and not self.stated:
            raise AmbiguousNumberError(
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
            elif clean(cell).casefold() in BLANKS:
                return None
            elif field.kind == "choice":
                return choice_word(clean(cell), field.choices)
            else:
                cell, own = self.read(name, cell)
                unit = own or unit
        if unit is None or isinstance(cell, bool) or not isinstance(cell, int | float) or abs(cell) > 1e300:
            return cell
        return tidy(cell * unit_size(name, unit, field.kind) / units.size(field.kind))
