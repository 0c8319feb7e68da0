"""What an unknown header may be, and the option that would cure it. No hint may lead to a wrong number."""

from collections.abc import Collection, Sequence

from ..basics.values import nearest
from ..columns.fields import FIELDS
from ..columns.records import FLAT_NAMES
from . import vocabulary
from .notation import looks_like
from .request import IGNORE, map_flag
from .tables import Header, HeaderRow
from .vocabulary import DATA, MEANINGS

# Fields that are read only where they are needed.
ON_REQUEST = ("length", "axial_load", "model", "hinges", "target_drift", "moment_y", "moment_z")
# A header that is like one of these may be a user's own note, so it is never refused as a misspelling.
_DETAILING = ("wrap_length", "ties_hooks", "bars_lap_length", "bars_surface")
_SPELLINGS = tuple(name for name in (*FLAT_NAMES, "units") if name not in _DETAILING)
_BARE = {field for part in FIELDS.values() for field in part}
_BARE -= {"material", "count", "kind", "shape", "fibre", "length"}
_OPENS_A_PART = ("wrap_thickness", "ties_diameter", "bars_count")
_IN_ONE_CELL = {"ties_diameter": ("ties", "ties_spacing"), "bars_count": ("bars", "bars_diameter")}
_MOST_LISTED = 12


def has_part(places: Collection[str], part: str) -> bool:
    return any(name == part or name.startswith(f"{part}_") for name in places)


def unknown_among(table: HeaderRow, unused: Sequence[int]) -> list[int]:
    known = [vocabulary.key(name) for name in ON_REQUEST]
    return [index for index in unused if vocabulary.key(table.headers[index].name) not in known]


def weaknesses(table: HeaderRow, unused: Sequence[int], places: Collection[str]) -> list[str]:
    """A doubt for each unused header that may hold laps, plain bars or open hooks."""
    doubts = []
    for index in unused:
        header = table.headers[index]
        for field, clues in DATA["weaknesses"].items():
            if field not in places and not set(clues).isdisjoint(vocabulary.words(header.name)):
                doubts.append(
                    f"{header.text!r} is not used, so the column may seem better than it is. If it holds {field} "
                    f"({MEANINGS[field]}), add {map_flag(table, index, field)}."
                )
    return doubts


def unused_moments(table: HeaderRow, unused: Sequence[int], places: Collection[str]) -> list[str]:
    """Return a doubt for each unused header that seems to hold a moment which the table lacks."""
    lacking = [field for field in ("moment_z", "moment_y") if field not in places]
    doubts = []
    for index in unused:
        header = table.headers[index]
        is_named = not set(DATA["load"]["moments"]).isdisjoint(vocabulary.words(header.name))
        if lacking and (is_named or header.has_unit_of("moment")):
            cures = " ".join(f"If it is {MEANINGS[field]}, add {map_flag(table, index, field)}." for field in lacking)
            doubts.append(f"{header.text!r} is not used, so the column may seem to carry more than it does. {cures}")
    return doubts


def is_cube(header: Header) -> bool:
    words = vocabulary.words(header.text)
    return not set(DATA["misleading"]["cube"]).isdisjoint([*words, "".join(vocabulary.words(header.name))])


def how_to_give(field: str, table: HeaderRow, unused: Sequence[int]) -> str:
    """For a field that the table lacks."""
    for_all = f'--set "{field}=VALUE UNIT"'
    unused = unknown_among(table, unused)
    if not unused:
        return f"Add such a column, or give it for every row with {for_all}."
    listed = ", ".join(repr(table.headers[index].text) for index in unused[:_MOST_LISTED])
    flag = map_flag(table, unused[0], field) if len(unused) == 1 else f'--map "HEADER={field}"'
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
    return _no_field(table, index, alike) if alike else None


def suspicion(
    table: HeaderRow,
    index: int,
    cells: Sequence[object],
    places: Collection[str],
    extras: Collection[str],
    given: Collection[str],
) -> str | None:
    """Of a header with a telling word, or cells of a telling form, for a field that matters and is lacking."""
    header = table.headers[index]
    words = set(vocabulary.words(header.name))
    has_force = header.has_unit_of("force")
    needs_load = "axial_load" in extras and "axial_load" not in (*places, *given)
    if needs_load and (has_force or not words.isdisjoint(DATA["load"]["words"])):
        flag = map_flag(table, index, "axial_load", None if has_force else "UNIT")
        return (
            f"no axial load was found, and this may be it. If it is {MEANINGS['axial_load']} (not a ratio), add "
            f"{flag}. If it is not, add {map_flag(table, index, IGNORE)}, or give --axial-load."
        )
    form = looks_like(cells[0]) if cells else None
    alike = []
    for field, clues in DATA["clues"].items():
        part = FLAT_NAMES[field][0]
        matters = part in ("section", "concrete") or has_part(places, part) != (field in _OPENS_A_PART)
        if "legs" in field and "width" not in places and "size" not in places:
            matters = False
        if matters and field not in places and field not in given and (form == field or not words.isdisjoint(clues)):
            alike.append(field)
    if form in alike and form in _IN_ONE_CELL:
        part, other = _IN_ONE_CELL[form]
        return (
            f"this is no field. Did you mean {form} and {other}, in one cell? Then add {map_flag(table, index, part)}. "
            f"If it is an extra column, add {map_flag(table, index, IGNORE)}."
        )
    return _no_field(table, index, alike) if alike else None


def _no_field(table: HeaderRow, index: int, fields: Sequence[str]) -> str:
    header = table.headers[index]
    ignore = f"If it is an extra column, add {map_flag(table, index, IGNORE)}."
    words = set(vocabulary.words(header.name))
    if "wrap_thickness" in fields and not words.isdisjoint(("total", "overall")):
        fields = ["wrap_total_thickness"]
    else:
        own = {word for field in fields for word in field.split("_")}
        if not (words - own).isdisjoint(DATA["misleading"]["other"]):
            needed = "; ".join(f"{field} is {MEANINGS[field]}" for field in fields)
            return f"this is no field, and seems to hold something else than we need: {needed}. Add that. {ignore}"
    meant = ", or ".join(f"{field}, {MEANINGS[field]}" for field in fields)
    cures = " or ".join(map_flag(table, index, field) for field in fields)
    return f"this is no field. Did you mean {meant}? Then add {cures}. {ignore}"
