"""Defaults and ranges that several models share, each beside the sentence that documents it."""

import math

from ..columns.column import Column
from .model import Option, Range

CONCRETE = ("concrete.peak_strain", "concrete.modulus")
RUPTURE_BY_REGION = {
    "rupture_by_region": Option(False, "a wrapped cover and the core each end at their own strain, as up to 0.3.0")
}


def modulus(column: Column, factor: float = 4730) -> float:
    """Return the concrete's modulus: as given, else `factor` √fco in MPa."""
    return column.concrete.modulus or factor * math.sqrt(column.concrete.strength)


def peak_strain(column: Column, elastic_modulus: float | None = None) -> float:
    """Return the plain concrete's strain at its peak: as given, else 0.002.

    A shape that passes through the unconfined peak needs it below the elastic line.
    """
    floor = 1.1 * column.concrete.strength / elastic_modulus if elastic_modulus else 0.0
    return column.concrete.peak_strain or max(0.002, floor)


def describe(factor: float = 4730) -> str:
    return f"Defaults: concrete.modulus = {factor:g} √fco (MPa), concrete.peak_strain = 0.002."


RAISED_PEAK_STRAIN = (
    "A default peak strain is raised to 1.1 fco / Ec where that is more (above about 75 MPa), because the "
    "curve needs a modulus that is higher than its secant at the peak."
)
HOOP_STRAIN = (
    "The hoop rupture strain is wrap.rupture_strain if you give it. Otherwise it is a share of the coupon's "
    "strain, which depends on wrap.fibre (recalled): 0.586 for carbon, basalt and an unnamed fibre, 0.788 for "
    "high-modulus carbon, 0.624 for glass and 0.851 for aramid."
)
TIED_SHAPES = ("circle", "octagon", "oblong", "rectangle")
ROUND_CORES = ("circle", "octagon", "oblong")
EVERY_SHAPE = (*TIED_SHAPES, "tube", "box")

WRAP_RANGES = (
    Range("concrete.strength", 16, 64),
    Range("section.size", 100, 400),
    Range("wrap_pressure_ratio", 0.015, 1.7),
)
WRAP_RANGE_BASIS = "most of our wrapped tests, as the paper's own range is not available"
STEEL_RANGES = (Range("concrete.strength", 15, 50), Range("tie_pressure_ratio", 0, 0.3))
STEEL_RANGE_BASIS = "our choice for normal-strength tied concrete, as the paper's own range is not available"
PLAIN_COVER = "The cover is the model `plain`."
NO_CODE_CHECK = (
    "The equations were read in public implementations, not in the standard. This is not a code check: no "
    "partial factor is applied."
)
