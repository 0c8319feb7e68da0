"""Load cases in our signs and axes."""

from __future__ import annotations

import math
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import chain
from numbers import Real
from typing import TYPE_CHECKING, Any, NamedTuple, overload

import numpy as np
from numpy.typing import NDArray

from ..basics.display import Result, View
from ..basics.errors import InputError
from ..basics.units import SYSTEMS, system_name
from ..basics.values import brief

if TYPE_CHECKING:
    import pandas

LOADS = ("axial_load", "moment_y", "moment_z")
DIMENSIONS = ("force", "moment", "moment")
_FORMS = "Give (axial_load, moment_y, moment_z), or a dict with those keys."


class LoadCase(NamedTuple):
    """Loads that act together. Compression is positive, `moment_y` bends the width, and `moment_z` the depth."""

    name: str
    axial_load: float
    moment_y: float
    moment_z: float
    member: str = ""


class _TakenCase(LoadCase):
    """A case that was taken out of `Cases`. It keeps their units and signs, so that a list of such cases is as good."""

    units: str
    has_signs: bool

    def __repr__(self) -> str:
        return repr(LoadCase(*self))


@dataclass(frozen=True, repr=False, eq=False)
class Cases(Result):
    """A sequence of load cases. One name may stand for several, such as the two ends of a column.

    Attributes
    ----------
    names, members : tuple of str
        For each case, its name and the member that it acts on.
    loads : ndarray
        A row of axial_load, moment_y and moment_z for each case. Compression is positive.
    units : str
        The unit system of the loads.
    has_signs : bool
        False if the moments' signs do not say which face is compressed, as in a frame program's table.
    """

    names: tuple[str, ...]
    members: tuple[str, ...]
    loads: NDArray[np.float64]
    units: str
    has_signs: bool = True

    def __post_init__(self) -> None:
        loads = np.array(self.loads, dtype=float).reshape(len(self.names), 3)
        loads.flags.writeable = False
        object.__setattr__(self, "loads", loads)

    def __reduce__(self) -> tuple[Any, ...]:
        return Cases, (self.names, self.members, self.loads, self.units, self.has_signs)

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Cases):
            return NotImplemented
        return (self.units, self.has_signs) == (other.units, other.has_signs) and list(self) == list(other)

    def __hash__(self) -> int:
        return hash((self.names, self.members, self.units))

    def __len__(self) -> int:
        return len(self.names)

    def __iter__(self) -> Iterator[LoadCase]:
        return (self[index] for index in range(len(self)))

    @overload
    def __getitem__(self, index: int) -> LoadCase: ...
    @overload
    def __getitem__(self, index: slice) -> Cases: ...
    def __getitem__(self, index: int | slice) -> LoadCase | Cases:
        if isinstance(index, slice):
            return replace(self, names=self.names[index], members=self.members[index], loads=self.loads[index])
        name = self.names[index]
        axial_load, moment_y, moment_z = self.loads[index].tolist()
        case = _TakenCase(name, axial_load, moment_y, moment_z, self.members[index])
        case.units = self.units
        case.has_signs = self.has_signs
        return case

    def to(self, units: str) -> Cases:
        """Return the same cases in another unit system.

        Parameters
        ----------
        units : str
            Such as "kN-m".

        Returns
        -------
        Cases
        """
        units = system_name(units)
        if units == self.units:
            return self
        sizes = [SYSTEMS[self.units].size(each) / SYSTEMS[units].size(each) for each in DIMENSIONS]
        return replace(self, loads=self.loads * sizes, units=units)

    def to_frame(self) -> pandas.DataFrame:
        """Return a pandas table of member, case, axial_load, moment_y and moment_z. It needs pandas.

        Returns
        -------
        pandas.DataFrame
            Its ``attrs`` keep `units` and `has_signs`, so that it can be filtered and passed as `cases`.
        """
        frame = super().to_frame()
        frame.attrs["has_signs"] = self.has_signs
        return frame

    def _view(self) -> View:
        table = {"member": self.members, "case": self.names, **dict(zip(LOADS, self.loads.T.tolist(), strict=True))}
        return View(f"{len(self)} sets of loads, in {self.units}", table, self.units)


def joined(parts: Sequence[Cases]) -> Cases:
    """Return all these cases, in the units of the first. They have signs only if all of them do."""
    if not parts:
        raise InputError("cases is empty: give at least one load case.", "cases")
    units = parts[0].units
    names = tuple(chain.from_iterable(part.names for part in parts))
    members = tuple(chain.from_iterable(part.members for part in parts))
    loads = np.concatenate([part.to(units).loads for part in parts])
    return Cases(names, members, loads, units, all(part.has_signs for part in parts))


def cases_of(given: object, units: str) -> Cases:
    """Return what a user passed as `cases`, in `units`. Plain numbers are taken to be in those units already."""
    units = system_name(units)
    if isinstance(given, Cases):
        cases = given
    elif hasattr(given, "columns") and hasattr(given, "notna"):
        cases = _of_frame(given, units)
    elif isinstance(given, LoadCase) or (isinstance(given, Mapping) and "axial_load" in given):
        cases = _of_items([(None, given)], units)
    elif isinstance(given, Mapping):
        cases = _of_items([(str(name), item) for name, item in given.items()], units)
    elif isinstance(given, Iterable) and not isinstance(given, str | bytes):
        cases = _of_items([(None, item) for item in given], units)
    else:
        raise InputError(
            f"cases = {brief(given)} is no list or dict of load cases. For a file, pass oc.read_forces(path)[member].",
            "cases",
        )
    if not len(cases):
        raise InputError("cases is empty: give at least one load case.", "cases")
    cases = cases.to(units)
    if not np.isfinite(cases.loads).all():
        bad = next(case for case in cases if not all(map(math.isfinite, case[1:4])))
        raise InputError(f"cases: {bad.name!r} has a load that is not a finite number.", "cases")
    return cases


def _of_frame(frame: Any, units: str) -> Cases:
    items: list[tuple[str | None, object]] = []
    for label, row in zip(frame.index, frame.to_dict("records"), strict=True):
        items.append((label if isinstance(label, str) and "case" not in row else None, row))
    cases = _of_items(items, system_name(frame.attrs.get("units", units)))
    return replace(cases, has_signs=bool(frame.attrs.get("has_signs", True)))


def _of_items(items: Sequence[tuple[str | None, object]], units: str) -> Cases:
    parts = []
    for number, (name, item) in enumerate(items, 1):
        if isinstance(item, Cases):
            parts.append(item)
        else:
            case = _case(item, name, number)
            own = (item.units, item.has_signs) if isinstance(item, _TakenCase) and vars(item) else (units, True)
            parts.append(Cases((case.name,), (case.member,), np.array(case[1:4]), *own))
    return joined(parts)


def _case(item: object, name: str | None, number: int) -> LoadCase:
    if isinstance(item, LoadCase):
        item = item._asdict()
    member = ""
    values: list[Any]
    if isinstance(item, Mapping):
        name = name or str(item.get("case", item.get("name", f"case {number}")))
        member = str(item.get("member", ""))
        unknown = [key for key in item if key not in (*LOADS, "case", "name", "member")]
        if unknown:
            raise InputError(f"cases: {name!r} has the unknown key {brief(unknown[0])}. {_FORMS}", "cases")
        if "axial_load" not in item:
            raise InputError(f"cases: {name!r} has no axial_load. {_FORMS}", "cases")
        values = [item.get(key, 0.0) for key in LOADS]
    else:
        name = name or f"case {number}"
        values = list(item) if isinstance(item, Iterable) and not isinstance(item, str | bytes | set) else []
    if len(values) != 3 or not all(isinstance(value, Real) and not isinstance(value, bool) for value in values):
        raise InputError(f"cases: {name!r} is {brief(item)}, and not three numbers. {_FORMS}", "cases")
    return LoadCase(name, float(values[0]), float(values[1]), float(values[2]), member)
