"""The doubts about a schedule's columns, summed up so that a long one gives few warnings."""

from collections import defaultdict

from ..columns.plausibility import doubts, doubts_of_frp
from .entry import Entry

_ROWS_SHOWN = 10
_MOST_WRAPS = 2000  # different ones, that are compared
_ROUNDING = 1.05  # of thicknesses that are typed with two digits


class Doubts:
    def __init__(self) -> None:
        self.shown: list[str] = []
        self.rows = 0
        self.wraps: set[tuple[str, float, int, float]] = set()

    def add(self, entry: Entry) -> None:
        found = doubts(entry.column) + doubts_of_frp(entry.sheet or {})
        if found:
            self.rows += 1
            if self.rows <= _ROWS_SHOWN:
                name = entry.where if entry.id == entry.where else f"{entry.where} ({entry.id[:60]!r})"
                self.shown.append(f"{name}: {' '.join(found)}")
        wrap = entry.column.wrap
        if wrap and len(self.wraps) < _MOST_WRAPS:
            self.wraps.add((entry.study, wrap.modulus, wrap.layers, wrap.thickness))

    def of_rows(self) -> list[str]:
        more = self.rows - _ROWS_SHOWN
        return [*self.shown, f"{more} more rows have such doubts."] if more > 0 else self.shown

    def is_thickness_a_total(self) -> bool:
        """Whether it is in proportion to the layers: in the whole table, in one study, or for one sheet."""
        groups = defaultdict[object, list[tuple[int, float]]](list)
        for study, modulus, layers, thickness in self.wraps:
            for group in ("all", (study,), (study, modulus)):
                groups[group].append((layers, thickness / layers))
        for wraps in groups.values():
            counts, of_one_layer = zip(*wraps, strict=True)
            if len(set(counts)) > 1 and max(of_one_layer) < _ROUNDING * min(of_one_layer):
                return True
        return False
