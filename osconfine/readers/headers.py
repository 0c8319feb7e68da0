"""Which field each header of a schedule stands for."""

import re
from collections.abc import Collection, Sequence
from typing import NamedTuple

from ..columns.records import FLAT_NAMES
from . import hints, vocabulary
from .cells import has_number, is_blank
from .hints import has_part
from .notation import VARIANTS, is_size
from .request import IGNORE, map_flag
from .tables import Header, HeaderRow
from .vocabulary import DOUBTFUL, HEADERS, key

LABELS = ("id", "storey", "members", "study", "units", "model", "format_version")
_GROUP = re.compile(r"(?i)(?<=bars)[ _]?([1-9]\d?)(?=[ _.]|$)|[ _]([1-9]\d?)$")
_OF_WORDS = ("shape", "wrap_fibre", "ties_kind", "ties_material", "bars_material")

Rows = Sequence[Sequence[object]]


class Meanings(NamedTuple):
    """What a table's headers hold.

    `places` gives each field's column, a further group of bars as "bars_count 2". The rest are for messages. `suspects`
    are unknown columns that become a fault once they hold a number.
    """

    places: dict[str, int]
    faults: list[str]
    unused: list[int]
    suspects: dict[int, str]
    doubts: list[str]


def recognise(name: str) -> bool:
    return bool(name) and (_looked_up(name) is not None or key(name) in DOUBTFUL)


def _looked_up(name: str) -> str | None:
    """The field of a header. A further group of bars has its number after it."""
    if not re.search(r"\w", name):
        return None
    found = HEADERS.get(key(name))
    if found:
        return found
    group = _GROUP.search(name)
    if not group:
        return vocabulary.said_twice(name)
    found = HEADERS.get(key(_GROUP.sub("", name, 1)))
    if not found or not found.startswith("bars"):
        return None
    number = group[1] or group[2]
    return found if number == "1" else f"{found} {number}"


def _meaning(header: Header, extras: Collection[str]) -> str | None:
    """Return the field that a header surely holds. Under "Ties", "diameter" is the ties'."""
    if header.told:
        return VARIANTS.get(header.told, header.told)
    is_ratio = header.has_unit_of("ratio")
    for name in (*extras, "format_version"):
        if key(name) == key(header.name) and not (is_ratio and name == "axial_load"):
            return name
    if hints.is_cube(header):
        return None
    part = vocabulary.PARTS.get(key(header.above))
    if part and key(header.name) in vocabulary.FIELD_WORDS[part]:
        return HEADERS[key(part) + key(header.name)]
    if hints.group_of(header) and _looked_up(header.name) == "width":  # of a strip, and not of the section
        return _looked_up(f"{header.above} {header.name}")
    if header.above and header.name:
        return _looked_up(header.name) or _looked_up(f"{header.above} {header.name}")
    return _looked_up(header.name)


def with_variants(table: HeaderRow, given: Collection[str]) -> HeaderRow:
    """Return the table with each header such as `side` taken at its word, unless something else gives its field."""
    held = {*given, *(_meaning(header, ()) for header in table.headers)}
    if held & {"size", "diameter", "depth"} or any(key(header.name) == "d" for header in table.headers):
        held.add("width")
    if "ties_legs_along_depth" in held:
        held.add("ties_legs_along_width")
    headers = []
    for header in table.headers:
        name = header.name.casefold()
        is_meant = name in VARIANTS and not header.told and VARIANTS[name] not in held
        headers.append(header._replace(told=name) if is_meant else header)
    return table._replace(headers=headers)


def place_headers(table: HeaderRow, rows: Rows, extras: Collection[str], given: Collection[str]) -> Meanings:
    """Find each header's field.

    `rows` are the first few. `extras` are further fields that the caller reads, and the user has `given` some.
    """
    headers = _without_title(table.headers)
    found = Meanings({}, [], [], {}, [])
    columns = [[row[index] for row in rows if index < len(row)] for index in range(len(headers))]
    unknown = _place_sure(table, [_meaning(header, extras) for header in headers], columns, extras, found)
    unknown = [index for index in unknown if headers[index].name]
    unknown = _place_doubtful(table, unknown, columns, extras, found)
    lacks_load = "axial_load" in extras and "axial_load" not in (*found.places, *given)
    needs_load = "target_drift" in extras  # an assessment rests on the load, and a plain analysis may well have none
    for index in unknown:
        found.unused.append(index)
        refusal = hints.misspelt(table, index, found.places, given)
        if refusal:
            found.faults.append(table.fault(index, refusal))
            continue
        suspicion = hints.suspicion(table, index, columns[index], found.places, given)
        lost_load = hints.lost_load(table, index) if lacks_load else None
        if lost_load and needs_load:
            suspicion = lost_load
        elif lost_load:
            found.doubts.append(table.fault(index, lost_load))
        if suspicion and any(map(has_number, columns[index][:1])):
            found.faults.append(table.fault(index, suspicion))
        elif suspicion:
            found.suspects[index] = suspicion
    if not found.faults and "concrete_strength" not in (*found.places, *given):
        cure = hints.how_to_give("concrete_strength", table, found.unused)
        found.faults.append(f"{table.line(table.row)}: there is no concrete_strength column. {cure}")
    return found


def _place_sure(
    table: HeaderRow, meanings: list[str | None], columns: Rows, extras: Collection[str], found: Meanings
) -> list[int]:
    """Place the headers that have one reading, and return the others."""
    headers = table.headers

    def rank(index: int) -> tuple[bool, bool, bool]:
        """Return a header's place in the order of claims. The user's word comes first, and then our own spelling."""
        name = meanings[index] or ""
        return not headers[index].told, key(name) != key(headers[index].name), name == "size"

    unknown = []
    for index in sorted(range(len(headers)), key=rank):
        name = meanings[index]
        if name == IGNORE or (name in hints.ON_REQUEST and name not in extras):  # the user has named it
            continue
        if name is None or (name == "size" and not _is_size(headers[index], columns[index], found.places)):
            unknown.append(index)
        elif name not in found.places:
            found.places[name] = index
        elif not _settle_rivals(table, name, index, columns[index], found):
            unknown.append(index)
    return sorted(unknown)


def _is_size(header: Header, cells: Sequence[object], places: dict[str, int]) -> bool:
    """Return whether the column holds the sections' sizes.

    Beside a diameter or a width, "Section" may be a name, and "Size" a cylinder's diameter and height.
    """
    if header.told or places.keys().isdisjoint(("diameter", "width")):
        return True
    return "diameter" not in places and all(is_size(cell) for cell in cells if not is_blank(cell))


def _settle_rivals(table: HeaderRow, name: str, second: int, cells: Sequence[object], found: Meanings) -> bool:
    """Refuse a second header for a field, or warn that the first stands. Return whether it was a true claim.

    "Name" beside "id" is none, and nor is a column of words beside a number.
    """
    first = found.places[name]
    holder = table.headers[first]
    header = table.headers[second]
    is_own = key(name) == key(header.name)
    has_values = any(has_number(cell) or (name in _OF_WORDS and not is_blank(cell)) for cell in cells)
    seems_to_hold_it = is_own or (has_values and name not in LABELS)
    if not header.told and (holder.told or not seems_to_hold_it):
        return False
    cures = " or ".join(map_flag(table, index, IGNORE) for index in (first, second))
    text = f"{name} is also in {table.place(first)} ({holder.text!r})"
    are_equals = key(name) != key(holder.name) and key(header.name) not in DOUBTFUL and any(map(has_number, cells[:1]))
    if header.told or is_own or are_equals:
        found.faults.append(table.fault(second, f"{text}. Leave one out, with {cures}."))
    else:
        found.doubts.append(table.fault(second, f"{text}, which is used. To choose, add {cures}."))
    return True


def _place_doubtful(
    table: HeaderRow, unknown: list[int], columns: Rows, extras: Collection[str], found: Meanings
) -> list[int]:
    """Place each header of whose readings just one is still lacking, and return the others."""
    sure = dict(found.places)
    left = []
    for index in unknown:
        header = table.headers[index]
        readings = _readings(header)
        meant = [name for name in readings if _is_lacking(name, found.places, extras)]
        taken = [name for name in readings if name in found.places and _is_lacking(name, sure, extras)]
        if len(meant) > 1 or (meant == ["depth"] and header.name == "d"):  # a beam's d is its effective depth
            names = meant if len(meant) > 1 else readings
            cures = " or ".join(map_flag(table, index, name) for name in names)
            found.faults.append(table.fault(index, f"this may be {' or '.join(names)}. Say which, with {cures}."))
        elif meant:
            found.places[meant[0]] = index
        elif not (taken and _settle_rivals(table, taken[0], index, columns[index], found)):
            left.append(index)
    return left


def _readings(header: Header) -> list[str]:
    """Return the fields that a doubtful header may hold. In kN, N is a load and no count."""
    word = key(header.name)
    if header.has_unit_of("force"):
        is_load = word in vocabulary.DATA["load"]["symbols"] or DOUBTFUL.get(word) == ["axial_load"]
        return ["axial_load"] if is_load else []
    return [] if hints.is_cube(header) else DOUBTFUL.get(word, [])


def _is_lacking(name: str, places: dict[str, int], extras: Collection[str]) -> bool:
    if name in places:
        return False
    if name not in FLAT_NAMES:
        return name in extras
    part, field = FLAT_NAMES[name]
    in_one_cell = part in places and f"{part}_diameter" not in places
    if in_one_cell and field in ("count", "diameter", "spacing"):
        return False
    if part != "section":
        return part == "concrete" or has_part(places, part)
    if "size" in places:
        return False
    if field == "depth":
        return "width" in places
    return "width" not in places or "depth" in places  # with a width and no depth, D is the depth


def _without_title(headers: list[Header]) -> list[Header]:
    """Return the headers without the table's title.

    A label that alone stands over the whole table is its title, even if it is "Ties".
    """
    labels = {header.above for header in headers if header.name}
    return [header._replace(above="") for header in headers] if len(labels) == 1 else headers
