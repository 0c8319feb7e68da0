"""A frame program's table of forces, as each member's load cases."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from fnmatch import fnmatchcase
from itertools import product
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np

from ..basics.display import Result, View, table_of
from ..basics.errors import DoubtfulInputWarning, InputError, warn
from ..basics.units import SYSTEMS, system_name
from ..basics.values import brief
from .force_layouts import PLAIN
from .force_rows import ForceRow, ForceTable, listed, open_forces
from .load_cases import Cases, joined

if TYPE_CHECKING:
    import pandas

_LEAST_USUAL_LOAD = 20e3  # N; if no load is larger, they are probably in kN


class Member(NamedTuple):
    """What a table calls one member."""

    storey: str
    label: str
    unique_name: str


def _folded(text: object) -> str:
    return " ".join(str(text).casefold().split())


class Forces(Result, dict[str, Cases]):
    """Each member's load cases. Where the table has storeys, a key is like "Story1/C1".

    A label such as "C1" gives the cases of all its storeys, and ETABS' unique name gives those of one member.

    Attributes
    ----------
    reading : str
        How the table was read: the program, the units, the sign, the axes, and the rows that were used.
    """

    def __init__(self, cases: Mapping[str, Cases], members: Mapping[str, Member], reading: str) -> None:
        super().__init__(cases)
        self.reading = reading
        self._storeys = {key: _folded(member.storey) for key, member in members.items()}
        self._keys: dict[str, list[str]] = {}
        for key, member in members.items():
            for name in {_folded(name) for name in (key, member.label, member.unique_name) if name}:
                self._keys.setdefault(name, []).append(key)

    def labelled(self, label: str, storey: str = "") -> list[str]:
        """Return the keys that a label stands for. Letter case does not matter.

        Parameters
        ----------
        label : str
            A key, a member's label, or its unique name.
        storey : str, optional
            If the table has storeys, only this one is taken.

        Returns
        -------
        list of str
            It is empty if the table has no such member.
        """
        keys = [key for key in self._keys.get(_folded(label), []) if key in self]
        if storey:
            return [key for key in keys if self._storeys[key] in ("", _folded(storey))]
        return keys

    def __missing__(self, label: str) -> Cases:
        keys = self.labelled(label)
        if not keys:
            raise KeyError(f"{label!r} is no member of this table, which has {listed(list(self))}")
        return joined([self[key] for key in keys])

    def to_frame(self) -> pandas.DataFrame:
        """Return a pandas table of member, case, axial_load, moment_y and moment_z. It needs pandas.

        Returns
        -------
        pandas.DataFrame
            It may be filtered and passed as `cases`.
        """
        return joined(list(self.values())).to_frame()

    def _view(self) -> View:
        cases = joined(list(self.values()))
        summary = f"{len(self)} members, {len(cases)} sets of loads"
        return View(summary, table_of(cases), cases.units, self.reading.splitlines())

    def __repr__(self) -> str:
        return f"Forces({listed(list(self))})\n{self.reading}"


def read_forces(
    path: Any,
    *,
    case: str | None = None,
    units: str = "N-mm",
    sheet: str | None = None,
    encoding: str | None = None,
    decimal: str | None = None,
) -> Forces:
    """Read a table of forces from ETABS, SAP2000 or Robot, or a plain one with our own headers.

    Modes are never used. The Max and Min of an envelope give a case for every pairing of their loads and moments.

    Parameters
    ----------
    path : str or path
        A CSV or xlsx file.
    case : str, optional
        The names of the cases to use, between commas, with * and ? as wildcards: "ULS*, EQX". By default the
        combinations are used, or the single cases if there are none.
    units : str, optional
        The unit system of the result, and of a plain table that states no units.
    sheet, encoding, decimal : str, optional
        The workbook's sheet, the text encoding and the decimal mark. They are found where they can be.

    Returns
    -------
    dict
        Each member's load cases, with compression positive, `moment_y` bending the width and `moment_z` the depth.
        Pass one as `cases` to `oc.utilisation` or `oc.layers_needed`. Print its `reading`, and check it.
    """
    units = system_name(units)
    table = ForceTable(open_forces(path, encoding, sheet), units, decimal)
    used, choice = _chosen(table, case)
    by_member: dict[str, list[ForceRow]] = {}
    for row in used:
        by_member.setdefault(_key(row), []).append(row)
    unsigned = _unsigned(used)
    cases = {}
    for key, rows in by_member.items():
        names, loads = zip(*_loads(table.name, rows, unsigned), strict=True)
        in_newtons = np.array(loads) + 0.0  # adding it turns -0.0 into 0.0
        cases[key] = Cases(names, (key,) * len(names), in_newtons, "N-mm", table.layout is PLAIN).to(units)
    members = {key: Member(rows[0].storey, rows[0].member, rows[0].unique_name) for key, rows in by_member.items()}
    for doubt in _doubts(table, used, case):
        warn(f"{table.name}: {doubt}", DoubtfulInputWarning)
    return Forces(cases, members, "\n".join([*_conventions(table), choice, *_envelopes(used, unsigned)]))


def _key(row: ForceRow) -> str:
    return f"{row.storey}/{row.member}" if row.storey else row.member


def _names(rows: Sequence[ForceRow]) -> list[str]:
    return list(dict.fromkeys(row.case for row in rows))


def _chosen(table: ForceTable, pattern: str | None) -> tuple[list[ForceRow], str]:
    """Return the rows to use, and the sentences that say which they are."""
    loads = [row for row in table.rows if row.kind != "mode"]
    if not loads:
        raise InputError(f"{table.name} has only modes, and a mode is no load. Export the combinations.")
    others = "of single cases"
    if pattern is not None:
        wanted = _matching(table.name, _names(loads), pattern)
        used = [row for row in loads if row.case in wanted]
        what = f"the cases that match {pattern!r}"
        others = "of other cases"
    elif any(row.kind == "combination" for row in loads):
        used = [row for row in loads if row.kind in ("combination", "unknown")]
        what = "the combinations"
    else:
        used = loads
        what = "the single cases"
    text = f"{len(used):,} of {len(table.rows):,} rows are used"
    if table.layout is not PLAIN or pattern is not None:
        text += f": {what} ({listed(_names(used))})"
    counts = {others: len(loads) - len(used), "of modes, which are no loads": len(table.rows) - len(loads)}
    left_out = [f"{count:,} {why}" for why, count in counts.items() if count]
    if left_out:
        text += f". The rows left out are {', and '.join(left_out)}"
    return used, f"{text}."


def _matching(file: str, names: Sequence[str], pattern: str) -> set[str]:
    """Return the names that match. Robot's "5 (C)" is also "5", and a name may itself hold commas or brackets."""
    if not isinstance(pattern, str):
        raise InputError(f'case = {brief(pattern)} must be text, such as "ULS*, EQX".', "case")
    found = {name for name in names if _folded(name) == _folded(pattern)}
    if found:
        return found
    for part in [_folded(part) for part in pattern.split(",") if part.strip()] or [""]:
        matches = set()
        for name in names:
            spellings = (_folded(name), _folded(name).removesuffix("(c)").strip())
            if any(part == spelling or fnmatchcase(spelling, part) for spelling in spellings):
                matches.add(name)
        if not matches:
            raise InputError(f"no load case of {file} matches {part!r}. It has {listed(names, 30)}.", "case")
        found |= matches
    return found


def _unsigned(rows: Sequence[ForceRow]) -> set[str]:
    """Return the cases whose forces have no sign: spectra, and their combinations, which have a Max and no Min."""
    spectra = {row.case for row in rows if row.kind == "spectrum" and row.step == "max"}
    maxima = {row.case for row in rows if row.step == "max"}
    for row in rows:
        # With compression positive, the unsigned P of ETABS and SAP2000 has become negative.
        if row.step == "min" or (row.step == "max" and (row.loads[0] > 0 or min(row.loads[1:]) < 0)):
            maxima.discard(row.case)
    return spectra | maxima


def _loads(file: str, rows: Sequence[ForceRow], unsigned: set[str]) -> Iterator[tuple[str, tuple[float, ...]]]:
    """Yield one member's cases. An envelope's extremes do not act together, so each meets each."""
    envelopes: dict[tuple[str, str], list[ForceRow]] = {}
    for row in rows:
        if row.step in ("max", "min"):
            envelopes.setdefault((row.case, row.station), []).append(row)
        else:
            yield row.case, row.loads
    for (name, _), group in envelopes.items():
        extremes = [row.loads for row in group]
        if name in unsigned:
            extremes += [tuple(-load for load in loads) for loads in extremes]
        elif len({row.step for row in group}) == 1:
            lacking = "Min" if group[0].step == "max" else "Max"
            raise InputError(
                f"{file}, row {group[0].number}: the envelope {name!r} of {_key(group[0])} has no {lacking} at this "
                "station. Export both Max and Min."
            )
        ranges = [sorted({min(values), max(values)}) for values in zip(*extremes, strict=True)]
        for loads in product(*ranges):
            yield name, loads


def _conventions(table: ForceTable) -> list[str]:
    layout = table.layout
    source = "a plain table" if layout is PLAIN else f"a table of {layout.program}"
    units = " and ".join(table.unit_names)
    if not table.states_units:
        names = SYSTEMS[table.units].names
        units = f"{names['force']} and {names['moment']} wherever it states no unit"
    sign = "positive" if layout.compression > 0 else "negative"
    headers = {"moment_y": "moment_y", "moment_z": "moment_z"} | table.headers
    lines = [
        f"{table.name} is read as {source}, in {units}.",
        f"{headers['axial_load']} is {sign} in compression. {headers['moment_z']} bends the depth, and "
        f"{headers['moment_y']} bends the width.",
    ]
    if layout.recalled:
        lines.append(f"Check what is recalled, and was not read in the program's manual: {layout.recalled}.")
    return lines


def _envelopes(used: Sequence[ForceRow], unsigned: set[str]) -> list[str]:
    names = _names([row for row in used if row.step in ("max", "min")])
    signed = [name for name in names if name not in unsigned]
    lines = []
    if signed:
        lines.append(f"Every pairing of Max and Min is taken for {listed(signed)}.")
    if unsigned:
        lines.append(f"The forces of {listed(sorted(unsigned))} have no sign, so every pairing of + and - is taken.")
    return lines


def _doubts(table: ForceTable, used: Sequence[ForceRow], pattern: str | None) -> Iterator[str]:
    unknown = _names([row for row in used if row.kind == "unknown"])
    if pattern is None and unknown:
        yield f"the type of the case {listed(unknown)} is unknown, so it is used as a load. Choose the cases by name."
    if pattern is None and not any(row.kind == "combination" for row in used):
        yield "it has no combinations, so each single case is taken alone, with no load factor."
    elif any(row.kind == "spectrum" for row in used):
        yield "a response spectrum is taken alone, without the gravity loads. Use a combination that holds both."
    quadratic = [name for name in _names(used) if re.search(r"\(C\).*(CQC|SRSS)", name)]
    if quadratic:
        yield f"{listed(quadratic)} holds a spectrum, which has no sign. Export its other sign too, or its envelope."
    present = {_key(row) for row in used}
    lost = [key for key in dict.fromkeys(map(_key, table.rows)) if key not in present]
    if lost:
        yield f"these members have none of the cases that are used, and are left out: {listed(lost)}."
    signs = Counter(
        row.loads[0] > 0 for row in table.rows if row.loads[0] and row.kind != "mode" and row.step not in ("max", "min")
    )
    if signs[False] > signs[True]:
        sign = "positive" if table.layout.compression > 0 else "negative"
        yield f"most of its axial loads are tension. Compression must be {sign} in this table."
    if not table.states_units and 0 < max(abs(row.loads[0]) for row in used) < _LEAST_USUAL_LOAD:
        yield 'its axial loads are very small. If they are in kN, write the units in the headers, as in "N [kN]".'
