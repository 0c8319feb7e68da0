"""The layouts of force tables that we know, and what to say of one that is given as a schedule."""

from collections.abc import Collection, Iterable, Mapping, Sequence
from itertools import islice
from typing import NamedTuple

from .cells import name_and_unit
from .sheet import HEADER_WITHIN, Sheet


class Layout(NamedTuple):
    """One program's table.

    `headers` gives the spellings of each thing that we read, and all but the `optional` ones must be there.
    `compression` is the sign of a compressive force. `title` is the table's sheet in a workbook.
    """

    program: str
    headers: Mapping[str, tuple[str, ...]]
    optional: tuple[str, ...]
    compression: int
    title: str = ""
    recalled: str = ""

    def places(self, names: Sequence[str]) -> dict[str, list[int]]:
        """Return where each thing stands among a row's headers."""
        folded = [fold(name) for name in names]
        found = {}
        for role, spellings in self.headers.items():
            indices = [index for spelling in spellings for index, name in enumerate(folded) if name == fold(spelling)]
            if indices:
                found[role] = indices
        return found

    def lacks(self, names: Sequence[str]) -> list[str]:
        """Return the headers that must be there, and are not."""
        present = (*self.places(names), *self.optional)
        return [spellings[0] for role, spellings in self.headers.items() if role not in present]


_CSI = {
    "case": ("Output Case",),
    "case_type": ("Case Type",),
    "step": ("Step Type",),
    "station": ("Station",),
    "axial_load": ("P",),
    "moment_y": ("M2",),
    "moment_z": ("M3",),
}
ETABS = Layout(
    "ETABS",
    {"storey": ("Story",), "member": ("Column",), "unique_name": ("Unique Name",), **_CSI},
    optional=("unique_name", "step"),
    compression=-1,
    title="Element Forces - Columns",
    recalled="that the depth lies along the local axis 2",
)
SAP2000 = Layout(
    "SAP2000",
    {"member": ("Frame",), **_CSI},
    optional=("step",),
    compression=-1,
    title="Element Forces - Frames",
    recalled="the headers, and that the depth lies along the local axis 2",
)
ROBOT = Layout(
    "Robot",
    {"member": ("Bar/Node/Case", "Member/Node/Case"), "axial_load": ("FX",), "moment_y": ("MZ",), "moment_z": ("MY",)},
    optional=(),
    compression=1,
    recalled="that the depth lies along the local axis z, and how combinations, such as (C), and modes are marked",
)
PLAIN = Layout(
    "plain",
    {
        "member": ("member", "id"),
        "storey": ("storey", "story"),
        "case": ("case",),
        "axial_load": ("axial_load", "N"),
        "moment_y": ("moment_y", "My"),
        "moment_z": ("moment_z", "Mz"),
    },
    optional=("storey", "case", "moment_y", "moment_z"),
    compression=1,
)
LAYOUTS = (ETABS, SAP2000, ROBOT, PLAIN)


def fold(name: str) -> str:
    """Return a header without its letter case, spaces and underscores."""
    return "".join(name.casefold().replace("_", " ").split())


_KNOWN = {fold(name) for layout in LAYOUTS for spellings in layout.headers.values() for name in spellings}


def recognise(name: str) -> bool:
    return fold(name) in _KNOWN


def layout_of(names: Sequence[str]) -> Layout | None:
    return next((layout for layout in LAYOUTS if not layout.lacks(names)), None)


def first_names(rows: Iterable[Sequence[object]]) -> list[list[str]]:
    """Return the texts, without their units, of each row that may be the header."""
    return [
        [name_and_unit(cell)[0] for cell in cells[:100] if isinstance(cell, str) and cell.strip()[:1].isalpha()]
        for cells in islice(rows, HEADER_WITHIN)
    ]


def _habits(names: Collection[str]) -> str | None:
    """Return how a table with these headers differs from ours, if it is like a frame program's."""
    has_case = "outputcase" in names or "loadcase/combo" in names
    if "p" in names and (has_case or ("m3" in names and ("v2" in names or "station" in names))):
        return "In ETABS and SAP2000 compression is negative, M3 bends the depth and M2 the width"
    if "fx" in names and ("my" in names or "mz" in names):
        return "In Robot MY bends the depth and MZ the width"
    if "axial" in names and ("moment-y" in names or "moment-z" in names):
        return "In such tables compression is often negative, and Moment-y bends the depth"
    return None


def mistaken_for_a_schedule(sheet: Sheet) -> str | None:
    """Return what to tell a user whose schedule looks like a frame program's table of forces."""
    for names in first_names(cells for _, cells in sheet.rows()):
        habits = _habits({fold(name) for name in names})
        if habits is None:
            continue
        cure = "Give a schedule of the columns, and this table with --forces (in Python, oc.read_forces)."
        if layout_of(names) in (None, PLAIN):
            cure += " That needs it as ETABS, SAP2000 or Robot export it, or with our own headers, signs and axes."
        return (
            f"this looks like a frame program's table of forces. {habits}. In a schedule compression is positive, "
            f"moment_y (My) bends the width and moment_z (Mz) the depth. {cure}"
        )
    return None
