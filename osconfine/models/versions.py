"""What the files of each format version can hold. A file states the oldest version that holds all of it.

An older release then refuses a file by its number, and never reads a part of it wrongly.
"""

from ..columns.bar_layout import mixed_sizes
from ..columns.column import Column, parts_of
from ..columns.shape import stored_values

_MODELS_OF_1 = frozenset(
    """aci440 balmer1949 benzaid2013 berradia2017 chastre2010 fahmy2010 hoshikuma1997 karim2016 lam2003 lee2010 li2004
    mander1988 mesbah2017 mirmiran1997 newman1971 richart1928 saadatmanesh1994 saatcioglu1992 samaan1998
    shirmohammadi2015 teng2002 teng2009 teng2014 yang2014 measured""".split()  # noqa: SIM905
)
_MODELS_OF_2 = frozenset(("plain", "cnr200", "tbdy2018", "combined", "scott1982", "ec2", "ec8", "known"))
_FIELDS_OF_2 = frozenset(
    "shape inner_diameter wall strip_width strip_spacing fibre compressive_strength from_top ring_diameter".split()  # noqa: SIM905
)
_UNITS_OF_1 = ("N-mm", "N-m", "kN-m", "kip-in", "lb-in", "kgf-cm")


def of_units(name: str) -> int:
    return 1 if name in _UNITS_OF_1 else 3


def of_model(name: str) -> int:
    if name in _MODELS_OF_1:
        return 1
    return 2 if name in _MODELS_OF_2 else 3


def of_column(column: Column) -> int:
    if any(
        not {"length", "hooks", "lap_length", "surface"}.isdisjoint(stored_values(part)) for part in parts_of(column)
    ):
        return 4
    if stored_values(column.section).get("shape") not in (None, "octagon", "oblong"):
        return 3
    if len(mixed_sizes(column.bar_groups)) > 1:
        return 3
    if isinstance(column.bars, tuple):
        return 2
    for part in parts_of(column):
        for key, value in stored_values(part).items():
            if key in _FIELDS_OF_2 or (key.startswith("legs") and value % 1):
                return 2
    return 1
