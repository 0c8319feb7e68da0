"""What the analyses of a section share: its materials, the limits that end them, and the loads it can carry."""

import math
from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from ..basics.errors import InputError
from ..basics.units import SYSTEMS
from ..basics.values import Array, in_full, number
from ..columns.column import Column
from ..curves.curve import Curve
from ..materials.bars import MONOTONIC
from ..models.lookup import ModelLike
from ..models.regions import region_curves
from ..opensees.script import Command
from ..structures import limits
from ..structures.layout import BarSet, Layout
from ..structures.limits import FibreLimit
from ..structures.options import SectionOptions
from ..structures.section import layout_of, section_of, tagged_commands

UNTIL = ("capacity", "limit")
LIMIT_NAMES = {limits.CORE_CRUSHING: "concrete", limits.WRAP_RUPTURE: "wrap", limits.BAR_RUPTURE: "bar"}
_STRIPS = 80
_WORTH_SAYING = 1.0  # degrees between the moment and the direction of bending


class Forces(NamedTuple):
    """A section's forces.

    The axial load is positive in compression. `moment` is about the neutral axis, and `across` is the other part.
    """

    load: float
    moment: float
    across: float


def plane_section(column: Column, model: ModelLike | Curve, options: SectionOptions, angle: float = 0.0) -> Layout:
    """Return the section in strips, turned to `angle`.

    Materials hold past their ends, so that the last step converges and the limit can be found inside it.
    """
    for name in ("after", "ndm", "residual", "residual_share"):
        if getattr(options, name) is not None:
            raise InputError(
                f"{name} does not apply: this analysis is two-dimensional, and stops at the section's limit.", name
            )
    options.require_no_own_steel()
    turn = math.radians(number("angle", angle))
    return of_curves(column, *region_curves(column, model), options, turn)


def of_curves(column: Column, core: Curve, cover: Curve | None, options: SectionOptions, turn: float) -> Layout:
    """Return the section of these curves in strips, turned by `turn`, in radians."""
    options = replace(
        options, ndm=2, after="hold", divisions=options.divisions or _STRIPS, steel=options.steel or MONOTONIC
    )
    return layout_of(section_of(column, core, cover, options, turn))


def commands(section: Layout, tag: int = 1) -> list[Command]:
    return tagged_commands(section, tag, material_tag=None)


def ultimate_limits(section: Layout) -> list[FibreLimit]:
    """Return the limits that end an analysis. A cover that spalls ends nothing."""
    return [limit for limit in section.fibre_limits if limit.name in LIMIT_NAMES]


def _fibre_forces(section: Layout, centre: Array, curvature: Array | float) -> Iterator[tuple[Array, Array]]:
    """Yield each region's fibres, and their compressive forces by the backbones: one row for each state."""
    for material, fibres in zip((section.core, section.cover, *section.bars), section.fibres, strict=True):
        if material is None:
            continue
        y, _, area = fibres.T
        strain = centre[:, None]
        if np.any(curvature):
            strain = strain + np.reshape(curvature, (-1, 1)) * y
        if isinstance(material, BarSet):
            stress = np.sign(strain) * np.interp(abs(strain), *material.law.backbone(material.steel))
        else:
            stress = np.interp(strain, material.backbone.strain, material.backbone.stress, right=0)
        yield fibres, stress * area


def resultants(section: Layout, centre: Array, curvature: Array | float) -> tuple[Array, Array, Array]:
    """Return the axial load, and the moments about and across the neutral axis, at each strain of the centre."""
    load = np.zeros(len(centre))
    moment = np.zeros(len(centre))
    across = np.zeros(len(centre))
    for fibres, forces in _fibre_forces(section, centre, curvature):
        load += forces.sum(axis=1)
        moment += forces @ fibres[:, 0]
        across += forces @ fibres[:, 1]
    return load, moment, across


def components(section: Layout, moment: Array, across: Array) -> tuple[Array, Array]:
    """Return moment_y and moment_z with OpenSees' signs: moment_z compresses the top, and moment_y stretches +z."""
    cosine, sine = section.meshing.up
    return 0.0 - (moment * sine + across * cosine), moment * cosine - across * sine


def note_on_skew(section: Layout, moment_y: float, moment_z: float) -> tuple[str, ...]:
    """Return a note if this moment does not point where the section bends."""
    bends = math.degrees(section.meshing.angle)
    points = math.degrees(math.atan2(-moment_y, moment_z))
    apart = math.remainder(points - bends, 180)
    if abs(apart) < _WORTH_SAYING or not (moment_y or moment_z):
        return ()
    return (
        f"angle = {bends:g} is that of the neutral axis, and `moment` is the part about that axis. At its peak the "
        f"moment points to {bends + apart:.0f} degrees: see moment_y and moment_z. For the strength under a moment "
        "in a given direction, use oc.utilisation.",
    )


def turned(section: Layout, angle: float) -> Layout:
    """Return the same section, bent toward another `angle`, in radians."""
    return replace(section, meshing=section.meshing._replace(angle=angle))


def capacity(section: Layout, curvature: float = 0.0) -> Forces:
    """The highest axial load at this curvature that passes no limit, and the moment that goes with it."""
    load, moment, across = resultants(section, _compressive_strains(section, curvature), curvature)
    peak = load.argmax()
    return Forces(float(load[peak]), float(moment[peak]), float(across[peak]))


def squash_strain(section: Layout) -> float:
    """The even strain at which the section carries its highest load."""
    strains = _compressive_strains(section, 0.0)
    return float(strains[resultants(section, strains, 0.0)[0].argmax()])


def _compressive_strains(section: Layout, curvature: float) -> Array:
    """Return strains of the centre, from the first limit in compression down to where nothing is compressed."""
    highest = min(limit.strain - limit.y * curvature for limit in ultimate_limits(section) if limit.strain > 0)
    reach = highest + curvature * max(section.column.section.sides) / 2
    return highest - reach * np.linspace(1e-9, 1, 300)


def tensile_capacity(section: Layout) -> Forces:
    rupture = min((bars.law.limit for bars in section.bars), default=0.0)
    load, moment, across = resultants(section, -np.array([rupture]), 0.0)
    return Forces(float(load[0]), float(moment[0]), float(across[0]))


def check_load(section: Layout, load: float) -> None:
    if not section.bars and load <= 0:
        raise InputError("a section with no bars carries a moment only under a compressive axial_load.", "axial_load")
    pull = tensile_capacity(section).load
    push = capacity(section).load
    if not pull < load < push:
        force = SYSTEMS[section.column.units].force_name
        raise InputError(
            f"axial_load = {in_full(load)} {force} is beyond what the section carries: {in_full(pull, 5)} to "
            f"{in_full(push, 5)} {force}, positive in compression.",
            "axial_load",
        )
