"""How a result shows itself: as a pandas table, as one line of text, and in a notebook."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from html import escape
from typing import TYPE_CHECKING, Any, NamedTuple, TypeVar

from .errors import InputError
from .values import in_full

if TYPE_CHECKING:
    import pandas

T = TypeVar("T")

_POINTS_SHOWN = 8  # of a curve, half from each end
_ROWS_SHOWN = 60  # of a list


class View(NamedTuple):
    """What a result shows.

    `summary` is one line in the units that engineers read. `table` holds columns of values in the system `units`.
    """

    summary: str
    table: Mapping[str, Any]
    units: str | None = None
    notes: Sequence[str] = ()


def one_row(values: Mapping[str, object]) -> dict[str, list[object]]:
    return {name: [value] for name, value in values.items()}


def of_rows(rows: Iterable[Mapping[str, object]]) -> dict[str, list[object]]:
    """Return the rows as columns. A value that a row lacks is None."""
    listed = list(rows)
    names = dict.fromkeys(name for row in listed for name in row)
    return {name: [row.get(name) for row in listed] for name in names}


class Result:
    """What every table and result can do. A subclass gives its `_view`."""

    def _view(self) -> View:
        raise NotImplementedError

    def to_frame(self) -> pandas.DataFrame:
        """Return the values as a pandas table. It needs pandas.

        Returns
        -------
        pandas.DataFrame
            Its numbers are in the column's own units, which ``attrs["units"]`` names.
        """
        return frame_of(self._view())

    def __repr__(self) -> str:
        return f"{type(self).__name__}({self._view().summary})"

    def _repr_html_(self) -> str:
        return html_of(type(self).__name__, self._view(), _POINTS_SHOWN)


def table_of(result: Any) -> Mapping[str, Any]:
    return result._view().table  # noqa: SLF001


def row_of(result: Any) -> dict[str, object]:
    """The values of a result whose table has one row."""
    return {name: values[0] for name, values in table_of(result).items()}


class Results(Result, list[T]):
    """A list of results, which is also one table with a row for each."""

    def _view(self) -> View:
        return View(f"{len(self)} rows", of_rows(map(row_of, self)))

    def __repr__(self) -> str:
        return _listed([repr(each) for each in self[:_ROWS_SHOWN]], len(self), "[]")

    def _repr_html_(self) -> str:
        return html_of("Table", self._view(), _ROWS_SHOWN)


class ResultsById(Result, dict[str, T]):
    """A dict of results, which is also one table with a row for each."""

    def _view(self) -> View:
        return View(f"{len(self)} rows", of_rows({"id": name, **row_of(each)} for name, each in self.items()))

    def __repr__(self) -> str:
        first = list(self.items())[:_ROWS_SHOWN]
        return _listed([f"{name!r}: {each!r}" for name, each in first], len(self), "{}")

    def _repr_html_(self) -> str:
        return html_of("Table", self._view(), _ROWS_SHOWN)


def _listed(lines: list[str], count: int, brackets: str) -> str:
    if count > len(lines):
        lines.append(f"... and {count - len(lines)} more")
    return brackets[0] + ",\n ".join(lines) + brackets[1]


def frame_of(view: View) -> pandas.DataFrame:
    try:
        import pandas
    except ImportError:
        raise InputError("to_frame needs pandas: `pip install pandas`.") from None
    frame = pandas.DataFrame({name: list(values) for name, values in view.table.items()})
    frame.attrs = {"units": view.units} if view.units else {}
    return frame


def html_of(title: str, view: View, most_rows: int) -> str:
    header = list(view.table)
    rows = list(zip(*view.table.values(), strict=True))
    caption = f"The table is in {view.units}." if view.units else ""
    if len(rows) > most_rows:
        caption += f" It has {len(rows)} rows, and to_frame() gives them all."
        rows = [*rows[: most_rows // 2], ("…",) * len(header), *rows[-most_rows // 2 :]]
    if len(rows) == 1:  # it reads better down the page
        lines = [_line("td", pair) for pair in zip(header, rows[0], strict=True) if pair[1] is not None]
    else:
        lines = [_line("th", header), *(_line("td", row) for row in rows)]
    notes = "".join(f"<li>{escape(note)}</li>" for note in view.notes)
    return (
        f"<div><p><b>{escape(title)}</b>: {escape(view.summary)}</p><table>{''.join(lines)}</table>"
        f"<p><small>{escape(caption)}</small></p><ul>{notes}</ul></div>"
    )


def _line(tag: str, cells: Iterable[object]) -> str:
    texts = []
    for cell in cells:
        text = in_full(cell, 5) if isinstance(cell, float) else str(cell)
        texts.append(f"<{tag}>{'' if cell is None else escape(text)}</{tag}>")
    return f"<tr>{''.join(texts)}</tr>"
