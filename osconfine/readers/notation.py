"""Values as drawings give them: #4, 10M, Ø10, 10@100, 8Ø20, 4Ø20+4Ø16, 400x600, C30/37, S420."""

import dataclasses
import re
from typing import Any

from ..basics.errors import InputError
from ..basics.units import UnitSystem, tidy, unit_size
from ..basics.values import brief, choice
from ..columns.fields import FIELDS, Field, check_alone, field_of
from ..columns.records import FLAT_NAMES
from .cells import BAR_NUMBERS, BLANKS, Numbers, clean
from .vocabulary import BAR_SIZES, DATA, choice_word

# One grammar serves bars and ties: a count, a size with any prefix, and a spacing. Bars have no spacing.
_SIGN = "[Øø⌀φΦ∅#]"
_NO_PREFIX = r"[eE]\d|(?i:or|to|and|per|each|face|side|ef)\b"  # 2e1 is a number, and "8 or 12" no bars of 12 mm
_PREFIX = rf"(?!{_NO_PREFIX})(?:[^\W\d_]{{1,4}}\.? ?)?{_SIGN}? ?"  # T, HD, No., E#
_NUMBER = r"\d[\d.,/]* ?(?:mm|cm|in|\"|M)?"
_SUFFIX = rf"{_SIGN}|(?i:d|diam?\.?)"
_SIZE = rf"{_PREFIX}{_NUMBER} ?(?:{_SUFFIX})?"
_AT = r"[-@/]|(?i:at|a|c/|co|cada|every|esp\.?|[es] ?=)"
_CENTRES = r"(?i:c/c|c\.c\.?|o\.?c\.?|crs\.?|ctrs\.?)"
_KIND = "[A-Za-z]{4,}"
_ONE_SIZE = re.compile(rf"(?P<prefix>{_PREFIX})(?P<number>\d.*?) ?(?P<suffix>{_SUFFIX})?")
_BARS = re.compile(rf"\(?(?P<count>\d+)\)?(?: ?(?:[-x×]|nos?\.? ) ?| |(?=[^\d.,/]))(?P<size>{_SIZE})")
_TIES = re.compile(
    rf"(?:(?P<count>\d+)[ x-]?(?=\D))??(?P<size>{_SIZE}) ?(?P<kind>{_KIND})?? ?(?:{_AT}) ?"
    rf"(?P<spacing>\d.*?|m) ?(?:{_CENTRES}|(?P<last>{_KIND}))?"
)
_SEVERAL_SPACINGS = re.compile(r"\d\s*(?:mm|cm|in|\")?\s*[-/+&;]\s*\d|@|, +\d")
_LEGS = re.compile(r"(?i)\d\s*-?\s*(?:leg|L\b)|\(\d\)")
_SIDES = re.compile(r"(\d[^xX×*/]*?) ?[xX×*/] ?(\d[^xX×*/]*?) ?([a-zA-Z.]*|\")")
_SQUARE = re.compile(r"(?i)(\d.*?)\s*(?:sq\.?|square)")
_INCHES = re.compile(r"(\d+[ -])?\d+/(2|4|8|16|32)\s*(in\.?|\")?")
_FRACTION = re.compile(r"(?:(?P<whole>\d+)[ -])?\d*[13579]/(?P<parts>2|4|8|16|32)")  # with no unit
_TIE_IN_INCHES = re.compile(rf"(?!.*#|(?i:no))(?:{_PREFIX})(?:[13]/(?:2|4|8|16)\D*|[57]/(?:8|16) ?(?:\"|in\.?))")
_TWO_SPACINGS = re.compile(r"\d*[02468]/(?:2|4|8|16|32)\D*")  # nobody writes a half as 4/8
_KEEP_ONE = "gives more than one spacing. Keep the one where the hinge forms, at the column's ends."
_US_NUMBERS = (*range(3, 12), 14, 18)
_GRADE = re.compile(  # in ksi, or in MPa
    r"(?i)(?:grade|gr\.?) ?(40|60|75|80|100)|(?:grade|gr\.?|B|BSt|Fe|S|SD|HRBF?|HPB) ?-?([2-7]\d\d) ?[A-ES]?"
)
_LAYERS = re.compile(r"(?i)(\d+) ?(?:layers?|pl(?:y|ies))")
_CLASS = re.compile(r"(?i)C\s?(\d+)/(\d+)")
_SHORT_CLASS = re.compile(r"(?i)([CMB])[ -]?(\d{2,3})")
_LEAST_SURE_SPACING = 36  # mm: Ø8/15 is how much of Europe writes 15 cm
_CYLINDER_OVER_CUBE = 0.8  # as in the classes of EN 206, such as C20/25 and C40/50
_LENGTH = FIELDS["section"]["diameter"]
_KINDS = FIELDS["ties"]["kind"].choices

COMPOSITES = {"ties": "ties", "bars": "bars", "size": "section"}  # headers whose cells hold several fields of a part
VARIANTS = {  # what the user may say that a column holds, and the field that it then gives
    "cube_strength": "concrete_strength",
    "cylinder_strength": "concrete_strength",
    "wrap_total_thickness": "wrap_thickness",
    "side": "width",
    "ties_legs": "ties_legs_along_width",
}
_ALSO = {"side": "depth", "ties_legs": "legs_along_depth"}  # the second field that a variant gives
EXTRAS = {
    "test_strength": Field("stress"),
    "test_strain": Field("ratio"),
    "length": Field("length"),
    "axial_load": Field("force"),
    "moment_y": Field("moment"),
    "moment_z": Field("moment"),
    "hinges": Field("choice", choices=("start", "end", "both")),
    "target_drift": Field("ratio"),
}
FURTHER_BARS = "further"  # the key under which a cell gives its other sizes of bar


def part_and_key(name: str) -> tuple[str, str]:
    """Where a field belongs: "ties_spacing" is ("ties", "spacing"). What is no part of a column is in "extras"."""
    return FLAT_NAMES.get(name) or (COMPOSITES.get(name, "extras"), name)


def kind_of(part: str, key: str) -> str:
    """What a field measures. A composite counts as a length."""
    return (EXTRAS[key] if part == "extras" else field_of(part, key)).kind


@dataclasses.dataclass(frozen=True)
class Notation:
    """Reads the cells of one field.

    `unit` is the header's. Where that has none, `file_unit` is the one that the rest of the file shows it to be in.
    `doubts` gathers the warnings about its cells. A file is `beside_inches` if it shows US units and states no system,
    and `in_us_file` if it shows any US unit, bar or grade.
    """

    numbers: Numbers
    units: UnitSystem
    name: str
    unit: str | None = None
    file_unit: str | None = None
    beside_inches: bool = False
    variant: str | None = None
    doubts: dict[str, None] = dataclasses.field(default_factory=dict)
    in_us_file: bool = False

    def read(self, part: str, key: str, cell: object) -> dict[str, Any]:
        """The fields that a cell holds, each checked alone. `key` is a field of `part`, or a composite."""
        if part == "extras":
            value = self._value(EXTRAS[key], cell)
            if value is not None and EXTRAS[key].choices:
                choice(key, value, EXTRAS[key].choices)
            return {} if value is None else {key: value}
        values = self._fields(part, key, cell)
        if values == {"layers": 0}:  # no wrap
            return values
        if values == {"lap_length": 0}:  # no lap
            return {}
        for field, value in values.items():
            if field != FURTHER_BARS:
                values[field] = check_alone(f"{part}.{field}", FIELDS[part][field], value)
        if values and self.variant == "cube_strength":
            values[key] = tidy(_CYLINDER_OVER_CUBE * values[key])
        if key in values and self.variant in _ALSO:
            values[_ALSO[self.variant]] = values[key]
        return values

    def as_typed(self, cell: object) -> str:
        """Return the cell, with the unit that it was read in if it has none."""
        text = str(cell).strip().removesuffix(".0")
        unit = self.unit or self.file_unit
        return f"{text} {unit}" if unit and text[-1:].isdigit() else text

    def _fields(self, part: str, key: str, cell: object) -> dict[str, Any]:
        text = None  # for a plain number, which needs no grammar
        if isinstance(cell, str) and not cell.replace(".", "").isdecimal():
            text = " ".join(clean(cell).split())
        if cell is None or (text is not None and text.casefold() in BLANKS):
            return {}
        if (part, key) == ("ties", "spacing") and text and _TWO_SPACINGS.fullmatch(text) and self.in_us_file:
            raise self._refusal(text, _KEEP_ONE)
        if key == "diameter" and part != "section":
            may_be_numbered = self.unit == BAR_NUMBERS or self.beside_inches or self.in_us_file
            if may_be_numbered and re.fullmatch(r"\d{1,2}(\.0+)?", str(cell)):
                return self._size(str(cell).partition(".")[0])
            if text and _FRACTION.fullmatch(re.sub(rf"^{_SIGN} ?(?<!#)", "", text)):
                return self._size(text)
        if text is not None and len(text) < 100 and (key == "size" or not _INCHES.fullmatch(text)):
            found = self._by_form(part, key, text)
            if found:
                return found
        if key in COMPOSITES:
            return self._plain_composite(key, cell, text)
        return {key: self._value(FIELDS[part][key], cell)}

    def _value(self, field: Field, cell: object, unit: str | None = None) -> Any:
        unit = unit or self.unit or self.file_unit
        fraction = _FRACTION.fullmatch(clean(cell)) if field.kind == "length" and isinstance(cell, str) else None
        if fraction and unit_size(self.name, unit or self.units.length_name, "length") != unit_size("", "in", "length"):
            if int(fraction["parts"]) >= 8:  # only inches are divided so finely
                unit = "in"
            name = unit or self.units.length_name
            self.doubts[f"{fraction[0]} is read as {fraction[0]} {name}. Write the unit after a fraction."] = None
        return self.numbers.value(self.name, field, cell, unit, self.units)

    def _refusal(self, text: object, complaint: str) -> InputError:
        return InputError(f"{self.name} = {brief(text)} {complaint}", self.name)

    def _by_form(self, part: str, key: str, text: str) -> dict[str, Any] | None:
        if part == "section":
            return self._section(key, text)
        if part == "wrap":
            layers = _LAYERS.fullmatch(text)
            return {key: int(layers[1])} if key == "layers" and layers else None
        if key == "hooks":
            degrees = re.fullmatch(r"(?i)(\d+) ?(?:°|o|deg\.?|degrees?)", text)
            return {key: int(degrees[1])} if degrees else None
        if key == "strength":
            return self._concrete_class(text) if part == "concrete" else self._steel_grade(part, text)
        if key == "diameter" and re.fullmatch(r"\d[ -]\d/(2|4|8|16)\D*", text):  # 1 1/8 is one size
            return self._size(text)
        if part == "ties" and key in ("ties", "diameter", "spacing"):
            found = self._ties(key, text)
            if found:
                return found
        if part == "bars" and key in ("bars", "count", "diameter"):
            found = self._bars(text)
            if found:
                return found
        return self._size(text) if key == "diameter" and _ONE_SIZE.fullmatch(text) else None

    def _section(self, key: str, text: str) -> dict[str, Any] | None:
        sides = _SIDES.fullmatch(text)
        if key == "size" and sides:
            return {"width": self._length(sides[1], sides[3]), "depth": self._length(sides[2], sides[3])}
        square = _SQUARE.fullmatch(text)
        if key == "size" and square:
            return dict.fromkeys(("width", "depth"), self._length(square[1]))
        round_size = _ONE_SIZE.fullmatch(text)
        if key not in ("size", "diameter") or not round_size:
            return None
        has_diameter_sign = round_size["suffix"] or re.fullmatch(f"(?:{_SIGN}|D) ?", round_size["prefix"])
        return {"diameter": self._length(round_size["number"])} if has_diameter_sign else None

    def _concrete_class(self, text: str) -> dict[str, Any] | None:
        both = _CLASS.fullmatch(text)
        if both:
            return self._megapascals("concrete", both[2] if self.variant == "cube_strength" else both[1])
        one = _SHORT_CLASS.fullmatch(text)
        if not one:
            return None
        is_cube = one[1] not in "Cc"
        if int(one[2]) > 100:  # as the Russian M300 and the German B225, which are in kgf/cm2
            raise self._refusal(text, "is a class that we do not know. Write the cylinder strength with its unit.")
        if self.variant == "cube_strength" or (self.variant == "cylinder_strength" and not is_cube):
            return self._megapascals("concrete", one[2])
        raise CubeOrCylinderError(self.name, text, is_cube)

    def _steel_grade(self, part: str, text: str) -> dict[str, Any] | None:
        grade = _GRADE.fullmatch(text)
        if grade and grade[1]:
            return {"strength": self._value(FIELDS[part]["strength"], float(grade[1]), "ksi")}
        if grade:
            return self._megapascals(part, grade[2])
        if re.fullmatch(r"[A-Za-z][\w .-]*\d[\w .-]*", text):
            raise self._refusal(text, "is a grade that we do not know. Write the yield stress.")
        return None

    def _megapascals(self, part: str, digits: str) -> dict[str, Any]:
        return {"strength": self._value(FIELDS[part]["strength"], float(digits), "MPa")}

    def _length(self, text: str, unit: str | None = None) -> Any:
        return self._value(_LENGTH, text.strip(), unit)

    def _size(self, text: str, in_composite: bool = False) -> dict[str, Any]:
        """Return the diameter of a bar or tie, and its material if the prefix says so."""
        match = _ONE_SIZE.fullmatch(text.strip())
        assert match is not None
        prefix = match["prefix"].strip()
        number = match["number"].strip()
        is_bare = not (prefix or match["suffix"])
        said = self._word_before(prefix)
        is_in_inches = self.beside_inches or self.units.length_name in ("in", "ft")
        if re.search(r"(?i)#|^no\.?$", prefix) or (is_bare and self.unit == BAR_NUMBERS):
            if not is_in_inches and self.unit != BAR_NUMBERS and number in ("6", "8", "10", "14", "18"):
                doubt = f"#{number} is read as a US bar, in a metric file. For {number} mm, write Ø{number}."
                self.doubts[doubt] = None
            return {"diameter": self._us_bar(text, f"#{number}"), **said}
        if number.replace(" ", "") in BAR_SIZES:  # 10M
            return {"diameter": tidy(BAR_SIZES[number.replace(" ", "")] / self.units.length), **said}
        fraction = _FRACTION.fullmatch(number)
        if fraction and int(fraction["whole"] or 0) < (2 if in_composite or not self.unit else 1):
            return {"diameter": self._length(number, "in"), **said}
        if is_bare and is_in_inches and number in map(str, range(3, 12)) and (in_composite or not self.unit):
            if in_composite and self.unit != "mm" and (self.unit or not self.beside_inches):
                raise BarNumberError(self.name, number)
            self.doubts[bar_number_doubt(number)] = None
        # A bar's name is in mm on any drawing, whatever the spacing or the header is in.
        is_named = (in_composite or not is_bare) and re.fullmatch(r"([4-9]|\d\d+)([.,]\d)?", number)
        if is_bare and self.name.startswith("bars") and re.fullmatch(r"[45]([.,]\d)?", number):  # a bar of 4 cm
            is_named = False
        diameter = self._length(number, "mm" if is_named else None)
        millimetres = round(diameter * self.units.length, 6)
        says_diameter = re.search("(?i)[Øø⌀φΦ∅]|dia|d$", text) or (self.unit == "mm" and not in_composite)
        may_be_numbered = number.isdecimal() and millimetres == int(number) and millimetres in _US_NUMBERS
        is_said = says_diameter or bar_number_doubt(number) in self.doubts
        if may_be_numbered and (is_in_inches or self.in_us_file) and not is_said:
            doubt = f"{text.strip()} is read as {number} mm, in a file with US units, bars or grades."
            self.doubts[f"{doubt} For a bar number, write #{number}."] = None
        if number == "1" and millimetres == 10 and not is_bare:
            self.doubts[f'{text.strip()} is read as 1 cm. For one inch, write 1".'] = None
        return {"diameter": diameter, **said}

    def _word_before(self, prefix: str) -> dict[str, str]:
        """Return what the word before a size says. One that we do not know to be harmless is warned of."""
        word = re.sub(rf"{_SIGN}|[. ]", "", prefix)
        if "frp" in word.casefold():
            return {"material": "frp"}
        is_tie = self.name.startswith("ties")
        harmless = ["", *DATA["prefixes"]["bars"], *(DATA["prefixes"]["ties"] if is_tie else ())]
        if word.casefold() not in harmless:
            fields = "ties_kind, ties_material or the legs" if is_tie else "the count, bars_surface or bars_material"
            self.doubts[f"{word!r} before a size is not read. If it changes {fields}, give that yourself."] = None
        return {"kind": "hoop"} if is_tie and word.casefold() == "hoop" else {}

    def _us_bar(self, text: str, label: str) -> float:
        if label == "#10" and self.name.startswith("ties"):
            raise self._refusal(text, "may be 32.3 mm or, soft-metric, 9.5 mm: give the diameter.")
        if label not in BAR_SIZES:
            raise self._refusal(text, f"is no US bar. If it is in millimetres, write Ø{label[1:]}.")
        return tidy(BAR_SIZES[label] / self.units.length)

    def _bars(self, text: str) -> dict[str, Any] | None:
        groups = []
        for piece in re.split(r" ?[+&] ?", text):
            match = _BARS.fullmatch(piece)
            if not match:
                return None
            group = {"count": int(match["count"]), **self._size(match["size"], in_composite=True)}
            groups.append({key: check_alone(f"bars.{key}", FIELDS["bars"][key], group[key]) for key in group})
        if "material" in groups[0] and not all("material" in group for group in groups):
            self.doubts[f"all the bars in {text!r} are read as FRP. Give steel bars as a group of their own."] = None
        return {**groups[0], FURTHER_BARS: groups[1:]} if groups[1:] else groups[0]

    def _ties(self, key: str, text: str) -> dict[str, Any] | None:
        match = _TIES.fullmatch(text)
        if _LEGS.search(text) or (match and match["spacing"] != "m" and int(match["count"] or 1) != 1):
            raise self._refusal(
                text,
                "gives a number of legs or ties, but not their direction. Take it out of the cell, and give "
                "ties_legs_along_width and ties_legs_along_depth.",
            )
        if _TIE_IN_INCHES.fullmatch(text):  # Ø3/8 is no tie of 3 at 8
            return None
        if not match or (match["spacing"] == "m" and not int(match["count"] or 0)):
            return None
        # Under "Spacing", 100/200 is no tie of 100 at 200.
        is_pair = key == "spacing" and re.fullmatch(r"\d{2,} ?[-/] ?\d+\D*", text) and float(match["size"]) > 25
        pieces = (re.sub(rf"^\D+|{_SUFFIX}", "", match["size"]).strip(), match["spacing"])
        if _TWO_SPACINGS.fullmatch(match["spacing"]):
            raise self._refusal(text, _KEEP_ONE)
        if is_pair or any(_SEVERAL_SPACINGS.search(piece) and not _INCHES.fullmatch(piece) for piece in pieces):
            raise self._refusal(text, _KEEP_ONE)
        if match["spacing"] == "m":  # 5Ø8/m
            spacing = tidy(1000 / int(match["count"]) / self.units.length)
        else:
            spacing = self._length(match["spacing"])
        has_unit = self.unit or self.file_unit or not match["spacing"][-1].isdigit()
        if not has_unit and spacing * self.units.length < _LEAST_SURE_SPACING:
            raise self._refusal(text, "may be in mm, cm or inches: put the unit after the spacing.")
        found = {**self._size(match["size"], in_composite=True), "spacing": spacing}
        word = match["kind"] or match["last"]
        return found | {"kind": choice_word(word, _KINDS)} if word else found

    def _plain_composite(self, key: str, cell: object, text: str | None) -> dict[str, Any]:
        """Return the one field of a plain cell under a composite header.

        Under "Bars", a number alone counts them. Under "Ties", a word alone is their kind.
        """
        if key == "bars" and (isinstance(cell, int | float) or str(cell).isdigit()):
            return {"count": float(str(cell))}
        kind = choice_word(str(text), _KINDS)
        if key == "ties" and kind in _KINDS:
            return {"kind": kind}
        example = {"ties": "10@100 or #4@4", "bars": "8Ø20, 8-#8 or 4Ø20+4Ø16", "size": "400x600 or Ø400"}
        raise self._refusal(cell, f"is not in a form that we read: write {example[key]}.")


class CurableError(InputError):
    """A refusal of a cell that a word on its header would cure. `cures` holds each case, and its field and unit."""

    cures: tuple[tuple[str, str, str | None], ...]


class CubeOrCylinderError(CurableError):
    def __init__(self, name: str, text: str, is_cube: bool) -> None:
        what = "is a cube strength" if is_cube else "may be a cube or a cylinder strength"
        super().__init__(f"{name} = {text!r} {what}. Write the cylinder strength, or a class such as C30/37.", name)
        self.cures = (("To take 80 % of a cube strength", "cube_strength", None),)
        if not is_cube:
            self.cures += (("For a cylinder strength", "cylinder_strength", None),)


class BarNumberError(CurableError):
    def __init__(self, name: str, size: str) -> None:
        super().__init__(
            f"{name} = {size} stands beside US units, so it may be a bar number: write #{size} or Ø{size}.", name
        )
        self.cures = ()
        if name.endswith("_diameter"):
            self.cures = (("For bar numbers", name, BAR_NUMBERS), ("For millimetres", name, "mm"))


def bar_number_doubt(size: str) -> str:
    return f"{size} is read as {size} mm, though it stands beside US units. For a bar number, write #{size}."


def is_size(cell: object) -> bool:
    return isinstance(cell, str) and bool(_SIDES.fullmatch(clean(cell)[:100]))


def looks_like(cell: object) -> str | None:
    """The field that a cell holds by its form alone, whatever its header."""
    text = clean(cell)[:100] if isinstance(cell, str) else ""
    if re.search("@|c/|^[Øø⌀φΦ#]", text) and _TIES.fullmatch(text):
        return "ties_diameter"
    if re.search("[Øø⌀φΦ#]", text) and _BARS.fullmatch(text.partition("+")[0].strip()):
        return "bars_count"
    return "wrap_layers" if _LAYERS.fullmatch(text) else None
