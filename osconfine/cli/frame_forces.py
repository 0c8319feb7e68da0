"""The options `--forces`, `--case` and `--factor`: a frame program's forces, matched to the rows of a schedule."""

from __future__ import annotations

import warnings
from collections.abc import Callable, Iterable, Sequence
from dataclasses import fields
from typing import TYPE_CHECKING

import click

from ..basics.errors import IgnoredInputWarning, InputError, warn
from ..basics.values import choice
from ..readers.entry import Entry, locate
from ..readers.force_rows import listed
from ..readers.forces import Forces, read_forces
from ..readers.load_cases import Cases, joined
from ..readers.schedule import raise_faults
from . import amounts, row_loading, shared
from .shared import F

if TYPE_CHECKING:
    from ..assessment.factors import Factors

forces_options: Callable[[F], F] = shared.stack(
    click.option("--forces", metavar="FILE", help="A table of forces from ETABS, SAP2000 or Robot, or a plain one."),
    click.option("--case", metavar="PATTERN", help='The cases to take, such as "ULS*". By default, the combinations.'),
)
factor_option: Callable[[F], F] = click.option(
    "--factor",
    "factors",
    multiple=True,
    metavar="NAME=VALUE",
    help="Your gamma_c, gamma_s, gamma_f, alpha_cc, phi or least_eccentricity. You may repeat it.",
)


def factors_of(settings: Iterable[str], units: str) -> Factors | None:
    """The `--factor`s, for a column in these units."""
    from ..assessment.factors import Factors

    values = {}
    for setting in settings:
        name, _, text = (part.strip() for part in setting.partition("="))
        choice("--factor", name, [each.name for each in fields(Factors)])
        if name in values:
            raise InputError(f"--factor {name} is given twice.", "factors")
        kind = amounts.LENGTH if name == "least_eccentricity" else amounts.RATIO
        try:
            values[name] = amounts.in_system(kind.convert(text, None, None), units) or 0.0
        except click.BadParameter as error:
            raise InputError(f"--factor {setting!r} must be NAME=VALUE: {error.message}", "factors") from None
    return Factors(**values) if values else None


def give_cases(entries: Sequence[Entry], schedule: str, path: str, case: str | None, decimal: str | None) -> str:
    """Give each row the `cases` of its members, and `remarks` on them. Say how the table was read, and return that."""
    from ..assessment.loads_sheet import OF_THE_FORCES

    units = entries[0].column.units
    with warnings.catch_warnings(record=True, action="always") as doubts:
        try:
            forces = read_forces(path, case=case, units=units)
        except InputError:
            if decimal is None:
                raise
            forces = read_forces(path, case=case, units=units, decimal=decimal)  # the two files may differ in it
    click.echo(forces.reading, err=True)
    for doubt in doubts:
        warn(str(doubt.message), doubt.category)
    faults = []
    taken = set[str]()
    for entry in entries:
        try:
            keys = _members_of(entry, forces, path)
        except InputError as error:
            faults.append(locate(entry.where, entry.id, entry.places, error))
            continue
        taken.update(keys)
        entry.extras["remarks"] = [f"{OF_THE_FORCES} {doubt.message}" for doubt in doubts]
        entry.extras["cases"] = joined([forces[key] for key in keys]).to(entry.column.units)
    raise_faults(schedule, faults)
    left = [key for key in forces if key not in taken]
    if left:
        count = "1 member has" if len(left) == 1 else f"{len(left)} members have"
        warn(f"{path}: {count} no row in the schedule, and so no check: {listed(left, 30)}.", IgnoredInputWarning)
    return forces.reading


def _members_of(entry: Entry, forces: Forces, path: str) -> list[str]:
    keys = []
    for label in entry.members or (entry.mark or entry.id,):
        found = forces.labelled(label, entry.storey)
        elsewhere = forces.labelled(label)
        if not found and elsewhere:
            text = f"{path} has no forces for {label!r} on the storey {entry.storey!r}. It has {listed(elsewhere)}."
            raise InputError(text, "storey")
        if not found:
            text = f"{path} has no forces for {label!r}. It has {listed(list(forces))}. A column members can name them."
            raise InputError(text, "members")
        keys += found
    return list(dict.fromkeys(keys))


def take_axial_loads(entries: Sequence[Entry]) -> None:
    """Give each row the largest compression of its cases, in place of its own load."""
    warn_of_own_loads(entries, ("axial_load",))
    for entry in entries:
        cases: Cases = entry.extras["cases"]
        heaviest = cases[int(cases.loads[:, 0].argmax())]
        entry.extras["axial_load"] = heaviest.axial_load
        entry.extras["remarks"].append(
            f"The axial load is that of {heaviest.name} on {heaviest.member}. The table's moments are not checked "
            "here: `osconfine layers --forces` does that."
        )


def warn_of_own_loads(entries: Sequence[Entry], names: Sequence[str]) -> None:
    """Take these loads out of the rows that have them, with a warning."""
    for name in names:
        own = [entry for entry in entries if entry.extras.pop(name, None) is not None]
        if own:
            warn(f"{row_loading.names(own)}: {name} is not used, since --forces gives the loads.", IgnoredInputWarning)
