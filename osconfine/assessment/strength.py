"""The strength of one section, with or without factors, against any number of loads."""

import math
from functools import cached_property
from typing import NamedTuple

import numpy as np

from ..analysis import contour, interaction
from ..analysis.contour import Contour, Reach
from ..analysis.stages import Design, stages
from ..basics.values import Array
from ..columns.column import Column
from ..curves.curve import Curve
from ..structures.options import SectionOptions
from .factors import Factors

DESIGN_STRAIN = 0.01  # the most that ACI 440.2R allows confined concrete
_SECTION = SectionOptions(material="ElasticMultiLinear", divisions=40)
_DIRECTIONS_DRAWN = 96
_WORTH_SAYING = 0.998  # of the load under an even strain


class Check(NamedTuple):
    """One load over the strength, with the names of `oc.Utilisation`.

    `strain` is the greatest of the core or the wrapped face, in the state that gives the strength in `ratio`.
    `notes` are this load's own, without the section's.
    """

    ratio: float
    axial_ratio: float
    axial_strength: float
    moment_strength: float | None
    strain: float
    notes: tuple[str, ...]


class Strength:
    """A section's strength. The column's wrap and its `core` curve already hold `gamma_f`."""

    def __init__(self, column: Column, core: Curve, factors: Factors | None = None) -> None:
        self.column = column
        self._phi = factors.phi if factors else 1.0
        self._sections = stages(column, core, _SECTION, 0.0, "capacity")
        if factors:
            design = Design(factors.alpha_cc / factors.gamma_c, 1 / factors.gamma_s, DESIGN_STRAIN)
            self._sections = self._sections.for_design(design, _SECTION)
        self.notes = self._sections.notes
        self._centred: dict[bool, tuple[float, float]] = {}

    def check(self, axial_load: float, moment_y: float, moment_z: float) -> Check:
        """Compare these loads with the strength. Their signs are those of `oc.utilisation`."""
        centred, strain = self._centred_load(is_tension=axial_load < 0)
        axial_strength = self._phi * centred
        axial_ratio = _over(axial_load, axial_strength)
        notes = []
        even = self._even_loads[0 if axial_load < 0 else 1]
        if abs(centred) < _WORTH_SAYING * abs(even):
            notes.append(
                f"The bars are not symmetric, so a load at the centroid bends the section. Its axial strength is "
                f"{centred / even:.1%} of that under an even strain, which oc.axial_response and oc.interaction give."
            )
        moment = math.hypot(moment_y, moment_z)
        if not moment:
            return Check(axial_ratio, axial_ratio, axial_strength, None, strain, tuple(notes))

        reach = Reach(0.0, 0.0, strain)
        moments = self._contour(axial_load)
        if moments:
            reach = moments.toward(math.atan2(-moment_y, moment_z))
        strength = self._phi * reach.greatest
        ratio = _over(moment, strength)
        if axial_ratio > 1:  # only unequal bars carry such a load, and only with a moment toward their heavier side
            ratio = max(ratio, self._phi * reach.least / moment)
        if axial_ratio > ratio:
            notes.append(
                f"The ratio is that of the moment. The axial load alone uses {axial_ratio:.0%} of its strength."
            )
        if not strength:
            notes.append("The axial load leaves the section no strength for this moment.")
        return Check(ratio, axial_ratio, axial_strength, strength, reach.strain, tuple(notes))

    def outline(self, axial_load: float) -> Array:
        """Return the rows (moment_y, moment_z) of the contour. There are none if the load is not carried."""
        moments = self._contour(axial_load)
        if moments is None:
            return np.empty((0, 2))
        directions = np.linspace(0, math.tau, _DIRECTIONS_DRAWN + 1)
        reach = self._phi * np.array([moments.toward(direction).greatest for direction in directions])
        return np.column_stack([-reach * np.sin(directions), reach * np.cos(directions)])

    def interaction(self, direction: float) -> Array:
        """Return the rows (moment, axial_load), bent toward `direction`: radians from the top toward +z."""
        diagram = interaction.diagram(self._sections.turned(direction))
        return self._phi * np.column_stack([diagram.moment, diagram.axial_load])

    @cached_property
    def _even_loads(self) -> tuple[float, float]:
        """The highest tension and compression under an even strain, without `phi`."""
        return contour.highest_load(self._sections, True).load, contour.highest_load(self._sections, False).load

    def _centred_load(self, is_tension: bool) -> tuple[float, float]:
        if is_tension not in self._centred:
            self._centred[is_tension] = contour.load_at_centroid(self._sections, is_tension)
        return self._centred[is_tension]

    def _contour(self, axial_load: float) -> Contour | None:
        """Return the moments under this load, without `phi`, or None if it leaves none."""
        load = axial_load / self._phi
        pull, push = self._even_loads
        return Contour(self._sections, load) if pull < load < push else None


def _over(demand: float, strength: float) -> float:
    """Return demand over strength, which is infinite where there is a demand and no strength."""
    if not demand:
        return 0.0
    return demand / strength if strength else math.inf
