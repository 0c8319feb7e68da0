"""The five papers' specimens, shipped as CSV in N and mm."""

import csv
from collections.abc import Mapping
from functools import cache
from importlib import resources

from ..basics.display import Results
from ..basics.values import FrozenDict, choice
from ..columns.column import Column, is_damaged
from ..columns.fields import FIELDS
from ..columns.records import FLAT_NAMES, from_parts, nest
from ..columns.specimen import Specimen

PAPERS = ("berradia2017", "benzaid2013", "li2004", "mesbah2017", "karim2016")
CASES = ("wrap on a circle", "wrap on a square", "wrap plus steel", "steel", "FRP helix", "damaged")


def case_of(column: Column) -> str | None:
    """The scoreboard's case for a column; None for unconfined or hollow ones. Rectangles go with squares."""
    if column.section.void():
        return None
    if column.ties and column.ties.material == "frp":
        return "FRP helix"
    if not column.wrap:
        return "steel" if column.ties else None
    if is_damaged(column):
        return "damaged"
    if column.section.kind != "circle":
        return "wrap on a square"
    return "wrap plus steel" if column.ties else "wrap on a circle"


def read_data(name: str) -> list[dict[str, str]]:
    text = resources.files(__package__).joinpath("data", f"{name}.csv").read_text(encoding="utf-8")
    return list(csv.DictReader(text.splitlines()))


def column_of(row: Mapping[str, str]) -> Column:
    flat = {
        name: row[name] if FIELDS[part][key].kind == "choice" else float(row[name])
        for name, (part, key) in FLAT_NAMES.items()
        if row.get(name)
    }
    return from_parts(nest(flat), "N-mm")


@cache
def _of_paper(paper: str) -> tuple[Specimen, ...]:
    return tuple(
        Specimen(
            column=column_of(row),
            strength=float(row["test_strength"]),
            strain=float(row["test_strain"]) if row["test_strain"] else None,
            id=f"{paper}/{row['id']}",
            study=row["study"],
            record=FrozenDict(row),
        )
        for row in read_data(paper)
    )


def specimens(paper: str | None = None) -> Results[Specimen]:
    """Return the papers' compression tests, in N and mm.

    Parameters
    ----------
    paper : str, optional
        One of the five papers, for every row of its tables. By default, every confined test of all five, each counted
        once.

    Returns
    -------
    list of Specimen
    """
    if paper is not None:
        return Results(_of_paper(choice("paper", paper, PAPERS)))
    every = (specimen for name in PAPERS for specimen in _of_paper(name))
    return Results(s for s in every if s.record["role"] == "test" and not s.record["repeat_of"])
