"""The strains at which something happens to a section, at its true edges and bars."""

from typing import NamedTuple

from ..columns.outline import Outline

BAR_YIELD = "bar yield"
LAP_SLIP = "lap slip"
SPALLING = "spalling"
WRAP_RUPTURE = "wrap rupture"
CORE_CRUSHING = "core crushing"
BAR_RUPTURE = "bar rupture"
UNREAL = "unreal strain"
BAR_BUCKLING = "bar buckling"
SHEAR_FAILURE = "shear failure"
DRIFT_CAPACITY = "drift capacity"
AXIAL_FAILURE = "axial failure"
OF_FAILURE = {"wrap": WRAP_RUPTURE, "concrete": CORE_CRUSHING, "spalling": SPALLING}
ULTIMATE = (WRAP_RUPTURE, CORE_CRUSHING, BAR_RUPTURE)
UNREAL_STRAIN = 0.2


class Limit(NamedTuple):
    """A limit that is reached when the strain anywhere on `edge` passes `strain`, which is positive in compression."""

    name: str
    edge: Outline
    strain: float

    def used(self, axial: float, slope_y: float, slope_z: float = 0.0) -> float:
        """Return the share that is used of the limit, under the compressive strain `axial + slope_y y + slope_z z`."""
        return axial / self.strain + self.edge.reach(slope_y / self.strain, slope_z / self.strain)


class FibreLimit(NamedTuple):
    """A limit at the height `y`, under plane bending."""

    name: str
    y: float
    strain: float
