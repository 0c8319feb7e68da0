"""Axial load against shortening, to the end of the capacity: of a section, or of a column under an eccentric load."""

from __future__ import annotations

from dataclasses import dataclass, field, replace
from typing import TYPE_CHECKING, Any

import numpy as np

from ..basics.display import Result, View
from ..basics.errors import InputError, OpenSeesError, warn
from ..basics.units import reading_unit
from ..basics.values import Array, frozen_array, in_full, number, positive
from ..columns.column import Column, require_column, squash_load, without_wrap
from ..curves.curve import Curve
from ..drawing import axes
from ..materials.fit import subdivide
from ..models import anomalies
from ..models.bare import tied_core
from ..models.lookup import ModelLike
from ..models.regions import region_curves
from ..opensees import worker
from ..structures.integration import bare_middle_from
from ..structures.layout import Layout
from ..structures.limits import WRAP_RUPTURE
from ..structures.options import SectionOptions
from . import pinned, section_jobs, strip_section
from .stages import Stages, stages

if TYPE_CHECKING:
    from matplotlib.axes import Axes

_SLIGHT = 0.001  # an eccentricity, over the depth
_FIRST_BRANCH = 0.002  # a strain: a stocky column gets this far before it can buckle
_BUCKLES = 0.95
_WORTH_SAYING = 1.002  # times the peak load

_BARE_MIDDLE = (
    "wrap.length leaves the middle of this height bare, and the column fails there. So this is the bare column's "
    "response. For the wrapped section, give no height, or a wrap with no length."
)


@dataclass(frozen=True, eq=False, repr=False)
class AxialResponse(Result):
    """A section's axial load against its strain. Get one from `oc.axial_response`.

    Attributes
    ----------
    strain, load : numpy.ndarray
        Positive in compression. The load is in the column's units.
    shortening : numpy.ndarray or None
        The strain times the height, or None if no height was given. Under an eccentric load it is the shortening
        between the pins, and the strain is its mean over the height.
    limit : {"concrete", "wrap", "bar", "instability"}
        What ended the analysis. The last means that an eccentric load had fallen far, before any material's limit.
    units : str
    notes : tuple of str
    rupture_strain : float or None
        The strain at which the wrap ruptures.
    deflection : numpy.ndarray or None
        At mid-height, with the sign of the eccentricity. It is None if no eccentricity was given.
    """

    strain: Array = field(repr=False)
    load: Array = field(repr=False)
    shortening: Array | None = field(repr=False)
    limit: str
    units: str
    notes: tuple[str, ...]
    rupture_strain: float | None = None
    deflection: Array | None = field(default=None, repr=False)

    def plot(self, ax: Axes | None = None, *, label: str | None = None) -> Axes:
        """Draw the load against the strain, or for a column that bows, against its deflection.

        Parameters
        ----------
        ax : matplotlib.axes.Axes, optional
            By default, a new figure.
        label : str, optional
            The curve's name in the legend.

        Returns
        -------
        matplotlib.axes.Axes
        """
        force = reading_unit(self.units, "force")
        across = self.strain
        name = "Compressive strain"
        if self.deflection is not None and self.deflection.any():
            length = reading_unit(self.units, "length")
            across = self.deflection / length.size
            name = f"Deflection at mid-height ({length.name})"
        load = self.load / force.size
        ax = axes.line(ax, across, load, label or f"limit: {self.limit}")
        if self.rupture_strain is not None and self.limit != "wrap":
            step = np.abs(self.strain - self.rupture_strain).argmin()
            axes.mark(ax, across[step], load[step], "^", WRAP_RUPTURE)
        return axes.finish(ax, name, f"Axial load ({force.name})")

    def _view(self) -> View:
        summary = f"peak {reading_unit(self.units, 'force').show(self.load.max())}, limit: {self.limit}"
        arrays = {
            "strain": self.strain,
            "load": self.load,
            "shortening": self.shortening,
            "deflection": self.deflection,
        }
        table = {name: values for name, values in arrays.items() if values is not None}
        return View(summary, table, self.units, self.notes)


def axial_response(
    column: Column,
    model: ModelLike | Curve,
    height: float | None = None,
    *,
    eccentricity: float | None = None,
    material: str = "ElasticMultiLinear",
    until: str = "capacity",
    **options: Any,
) -> AxialResponse:
    """Shorten a section evenly, or load a pinned column off its centre, to the end of its capacity.

    It runs in a worker process, so your own OpenSees model is untouched.

    Parameters
    ----------
    column : Column
    model : str, Model, Calibration, path or Curve
        A curve is the core's.
    height : float, optional
        In the column's units. It turns the strain into a shortening.
    eccentricity : float, optional
        The load's distance from the centre toward the top of the section, at both ends. The column is then pinned at
        both ends of its `height`, and the analysis holds second-order effects and runs through the peak.
    material : str
        The concrete's OpenSees material.
    until : {"capacity", "limit"}
        Where the tied core outlasts the wrap, the analysis runs on past the rupture. "limit" ends it there.
    **options
        Those of `oc.fibre_section`.

    Returns
    -------
    AxialResponse
    """
    length = None if height is None else positive("height", height)
    settings = SectionOptions.parse({"material": material, **options}, axial_response)
    middle: tuple[str, ...] = ()
    if length and bare_middle_from(column, length, "both"):
        warn(_BARE_MIDDLE)
        middle = (_BARE_MIDDLE,)
        model = tied_core(column, region_curves(column, model)[0])
        column = without_wrap(column)
        settings = settings.without_a_wrap()
    if eccentricity is not None:
        offset = _checked_eccentricity(column, eccentricity, length)
        assert length is not None
        found = _pinned(stages(column, model, settings, 180.0 if offset < 0 else 0.0, until), length, offset)
    else:
        found = _even(stages(column, model, settings, 0.0, until), length)
    return replace(found, notes=(*found.notes, *middle))


def _even(sections: Stages, length: float | None) -> AxialResponse:
    strain, load, limit = _squash(sections.first)
    notes = (*sections.notes, *anomalies.clause_notes(sections.first.core.curve, is_bent=False))
    rupture = float(strain[-1]) if limit == "wrap" else None
    if rupture and sections.bare:
        bare_strain, bare_load, bare_limit = _squash(sections.bare)
        if bare_strain[-1] > rupture * (1 + 1e-6):
            later = np.append(rupture * (1 + 1e-9), bare_strain[bare_strain > rupture * (1 + 1e-6)])
            strain = np.append(strain, later)
            load = np.append(load, np.interp(later, bare_strain, bare_load))
            limit = bare_limit
            notes += (sections.note_on_rupture(f"a strain of {rupture:.4g}"),)
    units = sections.first.column.units
    bare_peak = strip_section.capacity(sections.bare).load if sections.bare else 0.0
    if sections.bare and bare_peak > _WORTH_SAYING * load.max():
        tied = reading_unit(units, "force").show(bare_peak)
        notes += (
            f"Without its wrap, the column carries {tied} by {sections.bare.core.curve.origin.model}, which is more "
            "than this peak. oc.interaction and oc.utilisation take the greater load.",
        )
    shortening = None if length is None else frozen_array(strain * length)
    return AxialResponse(frozen_array(strain), frozen_array(load), shortening, limit, units, notes, rupture)


def _squash(section: Layout) -> tuple[Array, Array, str]:
    """Strains and loads up to the section's first limit, and the name of that limit."""
    limit = next(limit for limit in strip_section.ultimate_limits(section) if limit.strain > 0)
    corners = [part.backbone.strain for part in (section.core, section.cover) if part]
    corners += [bars.law.backbone(bars.steel)[0] for bars in section.bars]
    strain = subdivide(np.unique(np.minimum(np.concatenate(corners), limit.strain)), 4)
    loads = worker.run(section_jobs.squash, commands=strip_section.commands(section), strains=strain.tolist())
    if len(loads) < len(strain):
        raise OpenSeesError(f"the analysis stopped at a strain of {strain[len(loads)]:.4g}, before any limit.")
    return strain, np.array(loads), strip_section.LIMIT_NAMES[limit.name]


def _checked_eccentricity(column: Column, eccentricity: float, height: float | None) -> float:
    offset = number("eccentricity", eccentricity)
    if height is None:
        raise InputError("an eccentricity needs the column's height between its pins.", "height")
    require_column(column)
    depth = column.section.sides[1]
    if not depth / 2 <= height <= 200 * depth:
        raise InputError(
            f"height = {in_full(height)} does not suit a depth of {in_full(depth)}: check its unit.", "height"
        )
    if abs(offset) > 50 * depth:
        raise InputError(f"eccentricity = {in_full(offset)} is over 50 depths: check its unit.", "eccentricity")
    if not column.bars and abs(offset) >= depth / 2:
        raise InputError("a column with no bars cannot carry a load outside its section.", "eccentricity")
    return offset


def _pinned(sections: Stages, height: float, eccentricity: float) -> AxialResponse:
    if eccentricity == 0:
        return _centred(sections, height)
    states, limit = _bow(sections.first, height, abs(eccentricity))
    notes = (*sections.notes, *anomalies.clause_notes(sections.first.core.curve))
    rupture = float(states[-1].shortening / height) if limit == "wrap" else None
    if rupture and sections.bare:
        bare_states, bare_limit = _bow(sections.bare, height, abs(eccentricity))
        later = [state for state in bare_states if state.deflection > states[-1].deflection]
        if later:
            states += later
            limit = bare_limit
            notes += (sections.note_on_rupture(f"a mean strain of {rupture:.4g}"),)
    _, load, shortening, deflection, _ = np.array(states).T
    return AxialResponse(
        strain=frozen_array(shortening / height),
        load=frozen_array(load),
        shortening=frozen_array(shortening),
        limit=limit,
        units=sections.first.column.units,
        notes=notes,
        rupture_strain=rupture,
        deflection=frozen_array(deflection if eccentricity > 0 else 0.0 - deflection),
    )


def _centred(sections: Stages, height: float) -> AxialResponse:
    """Return the response under a centred load.

    A straight column would never buckle in the analysis, so one with a slight eccentricity shows whether it does.
    """
    straight = _even(sections, height)
    flawed = _pinned(sections, height, _SLIGHT * sections.first.column.section.sides[1])
    first_branch = np.interp(_FIRST_BRANCH, straight.strain, straight.load)
    if flawed.load.max() < _BUCKLES * first_branch:
        note = f"The column is slender, and buckles. It was given an eccentricity of {_SLIGHT:g} of its depth."
        return replace(flawed, notes=(*flawed.notes, note))
    notes = straight.notes
    share = flawed.load.max() / straight.load.max()
    if share < _BUCKLES:
        notes += (f"The column is perfectly straight here. The least eccentricity leaves {share:.0%} of this peak.",)
    return replace(straight, notes=notes, deflection=frozen_array(np.zeros_like(straight.load)))


def _bow(section: Layout, height: float, eccentricity: float) -> tuple[list[pinned.State], str]:
    column = section.column
    limits = [limit._replace(strain=-limit.strain) for limit in strip_section.ultimate_limits(section)]
    strut = pinned.Strut(
        strip_section.commands(section), limits, height, column.section.sides[1] / 2, eccentricity, squash_load(column)
    )
    states, limit = worker.run(pinned.run, strut=strut)
    if limit:
        return states, strip_section.LIMIT_NAMES[limit]
    is_still_rising = len(states) < 3 or states[-1].load >= max(state.load for state in states)
    if is_still_rising and states[-1].deflection < pinned.MOST_DEFLECTION * height:
        raise OpenSeesError(f"OpenSees lost equilibrium at a load of {in_full(states[-1].load, 4)}, before the peak.")
    return states, "instability"
