"""What an unknown header may be, and the option that would cure it. No hint may lead to a wrong number."""

from collections.abc import Collection, Sequence
from fnmatch import fnmatch

from ..basics.values import nearest
from ..columns.fields import FIELDS
from ..columns.records import FLAT_NAMES
from . import vocabulary
from .assembly import OPENS
from .entry import IN_ONE_CELL, LOADING
from .notation import looks_like
from .request import IGNORE, map_flag
from .tables import Header, HeaderRow
from .vocabulary import DATA, MEANINGS

ON_REQUEST = (*LOADING, "model")  # fields that are read only where they are needed
# A header that is like one of these may be a user's own note, so it is never refused as a misspelling.
_DETAILING = ("wrap_length", "ties_hooks", "bars_lap_length", "bars_surface")
_SPELLINGS = tuple(name for name in (*FLAT_NAMES, "units") if name not in _DETAILING)
_BARE = {field for part in FIELDS.values() for field in part}
_BARE -= {"material", "count", "kind", "shape", "fibre", "length"}
_OPENS_A_PART = tuple(f"{part}_{key}" for part, key in OPENS.items())
_MOST_LISTED = 12


def has_part(places: Collection[str], part: str) -> bool:
    return any(name == part or name.startswith(f"{part}_") for name in places)


def unknown_among(table: HeaderRow, unused: Sequence[int]) -> list[int]:
    known = [vocabulary.key(name) for name in ON_REQUEST]
    return [index for index in unused if vocabulary.key(table.headers[index].name) not in known]


def suited(header: Header, field: str, text: str | None = None) -> str | None:
    """Return the field that may be offered for a header: this one, or else the only one that its words allow.

    `text` is the part of the header to judge by, if it is not all of it.
    """
    said = set(vocabulary.words(header.text if text is None else text))
    allowed = list(MEANINGS)
    for words, patterns in DATA["qualifiers"].items():
        if not said.isdisjoint(words.split()):
            allowed = [name for name in allowed if any(fnmatch(name, pattern) for pattern in patterns)]
    if not set(vocabulary.words(header.name)) <= {"side", "length", "square"}:  # "Side b" is one of two
        allowed = [name for name in allowed if name != "side"]
    if field in allowed:
        return field
    return allowed[0] if len(allowed) == 1 else None


def weaknesses(table: HeaderRow, unused: Sequence[int], known: Collection[str], extras: Collection[str]) -> list[str]:
    """Return a doubt for each unused header that may hold something which makes the column weaker than it seems."""
    doubts = []
    for index in unused:
        header = table.headers[index]
        said = set(vocabulary.words(header.text))
        fields = [field for field, clues in DATA["weaknesses"].items() if not said.isdisjoint(clues)]
        if header.has_unit_of("moment"):
            fields = fields or ["moment_z", "moment_y"]
        fields = [field for field in fields if field not in known and (field in extras or field not in ON_REQUEST)]
        if fields:
            doubts.append(
                f"{header.text!r} is not used, so the column may seem better than it is. {_cures(table, index, fields)}"
            )
    return doubts


def group_of(header: Header) -> str:
    """Return the label over a header if it names the wrap, its strips or its fibre. A title is no such label."""
    known = {word for name in ("wrap", "strips", "fibres") for word in DATA["passed_over"][name]}
    return header.above if known.issuperset(vocabulary.words(header.above)) else ""


def materials(header: Header, part: str) -> set[str]:
    """Return the fibres that a header of the wrap names, or the materials that one of the bars or ties names."""
    words = vocabulary.words(f"{group_of(header)} {header.text}" if part == "wrap" else header.text)
    fibres = FIELDS["wrap"]["fibre"].choices
    found = {vocabulary.choice_word(word, fibres) for word in words}.intersection(fibres)
    if part != "wrap":
        return {"frp" for _ in found} | {"frp", "steel"}.intersection(words)
    if "carbon" in found and ("hm" in words or {"high", "modulus"} <= set(words)):
        return found - {"carbon"} | {"high-modulus carbon"}
    return found


def _says(text: str, words: Sequence[str]) -> bool:
    return not set(words).isdisjoint(vocabulary.words(text))


def _cures(table: HeaderRow, index: int, fields: Sequence[str]) -> str:
    """Return the option for each of these fields that the header's words allow, or else what the fields hold."""
    offered = dict.fromkeys(filter(None, (suited(table.headers[index], field) for field in fields)))
    if not offered:
        needed = "; ".join(f"{field} is {MEANINGS[field]}" for field in fields)
        return f"It seems to hold something else than we need: {needed}. Add that."
    meant = ", or ".join(f"{field}, {MEANINGS[field]}" for field in offered)
    return f"Did you mean {meant}? Then add {' or '.join(map_flag(table, index, field) for field in offered)}."


def is_cube(header: Header) -> bool:
    return _says(f"{header.text} {vocabulary.key(header.name)}", DATA["misleading"]["cube"])


def how_to_give(field: str, table: HeaderRow, unused: Sequence[int]) -> str:
    """Return the advice for a field that the table lacks."""
    for_all = f'--set "{field}=VALUE UNIT"'
    unused = [index for index in unknown_among(table, unused) if suited(table.headers[index], field)]
    if not unused:
        return f"Add such a column, or give it for every row with {for_all}."
    if len(unused) == 1:
        return f"{table.headers[unused[0]].text!r} is not used. {_cures(table, unused[0], [field])} Or give {for_all}."
    listed = ", ".join(repr(table.headers[index].text) for index in unused[:_MOST_LISTED])
    flag = f'--map "HEADER={field}"'
    return f"If one of the unused columns ({listed}) holds {MEANINGS[field]}, add {flag}. Else give it with {for_all}."


def misspelt(table: HeaderRow, index: int, places: Collection[str], given: Collection[str]) -> str | None:
    """The refusal of a header that is probably meant as a field which the table lacks."""
    header = table.headers[index]
    if is_cube(header):
        if "concrete_strength" in (*places, *given):
            return None
        return (
            "this is a cube strength, and the models need the cylinder strength, which is lower. To take 80 % of it, "
            f"add {map_flag(table, index, 'cube_strength')}."
        )
    words = vocabulary.words(header.name)
    name = "_".join(words)
    absent = [field for field in _SPELLINGS if field not in places and field not in given]
    alike = []
    for field in absent:
        same_words = set(field.split("_")) == set(words)
        without_part = name in _BARE and field.endswith(name)
        with_more = name.startswith(f"{field}_") and field not in ("shape", "wall")
        if same_words or without_part or with_more:
            alike.append(field)
    guess = nearest(name, _SPELLINGS, cutoff=0.8)
    if not alike and guess in absent and guess not in ("shape", "wall"):
        alike = [guess]
    return no_field(table, index, alike) if alike else None


def lost_load(table: HeaderRow, index: int) -> str | None:
    """Return the doubt about a header that may be the axial load, in a table that has none."""
    header = table.headers[index]
    has_force = header.has_unit_of("force")
    looks_like_a_load = has_force or _says(header.name, DATA["load"]["words"])
    if not looks_like_a_load or _says(header.name, DATA["misleading"]["no_load"]):
        return None
    text = f"no axial load was found, and this may be it. We need {MEANINGS['axial_load']}, and not a ratio."
    if suited(header, "axial_load") == "axial_load":
        text += f" If it is that, add {map_flag(table, index, 'axial_load', None if has_force else 'UNIT')}."
    return f"{text} If it is not, add {map_flag(table, index, IGNORE)}, or give --axial-load."


def suspicion(
    table: HeaderRow, index: int, cells: Sequence[object], places: Collection[str], given: Collection[str]
) -> str | None:
    """Return the refusal of a header with a telling word, or cells of a telling form, for a field that is lacking."""
    words = set(vocabulary.words(table.headers[index].name))
    form = looks_like(cells[0]) if cells else None
    alike = []
    for field, clues in DATA["clues"].items():
        part = FLAT_NAMES[field][0]
        matters = part in ("section", "concrete") or has_part(places, part) != (field in _OPENS_A_PART)
        if "legs" in field and "width" not in places and "size" not in places:
            matters = False
        if matters and field not in places and field not in given and (form == field or not words.isdisjoint(clues)):
            alike.append(field)
    if form in alike and form in IN_ONE_CELL:
        alike = [IN_ONE_CELL[form]]
    if "ties_legs_along_width" in alike:  # a header with no direction counts for both
        has_direction = not words.isdisjoint(("x", "y", "z", "2", "3", "b", "h", "width", "depth"))
        alike = ["ties_legs_along_width", "ties_legs_along_depth"] if has_direction else ["ties_legs"]
    return no_field(table, index, alike) if alike else None


def no_field(table: HeaderRow, index: int, fields: Sequence[str]) -> str:
    ignore = f"If it is an extra column, add {map_flag(table, index, IGNORE)}."
    return f"this is no field. {_cures(table, index, fields)} {ignore}"
