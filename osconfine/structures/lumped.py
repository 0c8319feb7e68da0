"""A whole column as one element with a spring at each end. It loses its strength, so a frame can collapse."""

from dataclasses import dataclass, field
from typing import Any

import numpy as np

from ..basics.display import View, of_rows
from ..basics.errors import InputError, RangeWarning, warn
from ..basics.units import SYSTEMS, reading_unit
from ..basics.values import choice, frozen_array, in_full, number, whole
from ..capacity import backbone, scope
from ..capacity.of_column import both_ways
from ..columns.column import Column
from ..curves.curve import Curve, origin_lines
from ..materials.commands import LARGEST_TAG, check_tag, with_tags
from ..models import anomalies
from ..models.lookup import ModelLike
from ..models.regions import region_curves
from ..opensees import live, script
from . import fit_to_model
from .backbone import Backbone
from .element_text import Element
from .integration import BEAM, DIRECTIONS, Hinges, by_direction, checked_hinges, hinges_text, shear_span
from .member import checked_length, checked_load
from .member_commands import Placement, first_own_tag, force_based
from .section import elastic_torsion
from .springs import PLACES, WEIGHTS, Plane

_LIMITS = (
    "The springs keep the strength of this axial load, and those of the two directions do not interact. The element "
    "still carries its vertical load after it has failed."
)
_UNEQUAL_ENDS = (
    "The bars are not symmetric, so its two ends do not peak together. Its peak force can be about a tenth under that "
    "of oc.assess, and it then falls more slowly."
)


@dataclass(frozen=True, repr=False)
class LumpedMember(Element):
    """A whole column as one element with a spring at each end. Get one from `oc.lumped_member`.

    Attributes
    ----------
    column : Column
    length : float
        The clear length, in the column's units.
    hinges : str or tuple of str
    axial_load : float
        The gravity load, positive in compression. It is not applied.
    mass : float
        For each unit of length.
    ndm : int or None
        2 leaves out the width. By default it follows the live model, and its text serves 2D and 3D.
    notes : tuple of str
        What its assessment assumes, and what it warned of.
    """

    column: Column
    length: float
    hinges: Hinges
    axial_load: float
    mass: float
    ndm: int | None
    notes: tuple[str, ...]
    _core: Curve = field(repr=False)
    _planes: tuple[Plane, Plane] = field(repr=False, compare=False)

    def backbone(self, direction: str = "depth") -> Backbone:
        """Return a hinge's moment against the chord rotation, as a table for any other program.

        Parameters
        ----------
        direction : {"depth", "width"}
            The side of the section that lies along the lateral force.

        Returns
        -------
        Backbone
            It has `rotation` and `moment`, and ``to_frame()``, ``to_csv()`` and ``plot()``.
        """
        plane = self._planes[DIRECTIONS.index(choice("direction", direction, DIRECTIONS))]
        units = SYSTEMS[self.column.units]
        span = plane.span / units.length
        columns = []
        for sign, side in ((1, plane.forward), (-1, plane.backward)):
            at_capacity = (plane.stronger.drift, backbone.AT_CAPACITY * side.peak.force)
            drift, force = sign * np.transpose([(0, 0), side.first, side.peak, at_capacity, side.residual]) + 0.0
            columns += [frozen_array(drift), frozen_array(force / units.force * span)]
        rotation, moment, negative_rotation, negative_moment = columns
        notes = (*lumped_header(self), f"direction: {direction}")
        return Backbone(rotation, moment, negative_rotation, negative_moment, span, direction, self.column.units, notes)

    def commands(
        self, tag: int, start_node: int, end_node: int, transformation: int, *, material_tag: int | None = None
    ) -> list[script.Command]:
        """Return the OpenSeesPy commands, each as its name and then its arguments.

        Parameters
        ----------
        tag : int
            The element's. Its springs take tags from 450,000,000 up, or far below zero.
        start_node, end_node, transformation : int
            The tags of your nodes and of your ``geomTransf``.
        material_tag : int, optional
            The spring for the depth then takes this tag, and in 3D that for the width takes the next.

        Returns
        -------
        list of tuple
        """
        placement = Placement(tag, start_node, end_node, transformation).checked()
        return self._commands(placement, self.ndm or 3, material_tag)

    def define(
        self,
        tag: int,
        start_node: int,
        end_node: int,
        transformation: int,
        ops: Any = None,
        *,
        material_tag: int | None = None,
    ) -> None:
        """Add the element to the live model. A refusal adds nothing.

        It warns if the nodes, less any joint offsets, are not `length` apart.

        Parameters
        ----------
        tag, start_node, end_node, transformation, material_tag : int
            As for `commands`.
        ops : optional
            The OpenSees to define it in. By default, the one that you have imported, or else OpenSeesPy.
        """
        ops, ndm = live.model_dimensions(ops)
        if self.ndm == 2 and ndm == 3:
            raise InputError("ndm = 2 has no springs for the width: this model needs ndm=3.", "ndm")
        placement = Placement(tag, start_node, end_node, transformation).checked()
        commands = self._commands(placement, ndm or self.ndm or 3, material_tag)
        if ndm is not None:
            fit_to_model.require_nodes(self.column, self.length, placement, ops, ndm)
        live.define(commands, ops, [int(command[2]) for command in commands if command[1] == "Hysteretic"])
        if ndm is not None:
            fit_to_model.warn_if_longer(placement.tag, self.length, live.clear_length(ops, placement.tag))

    def _header(self) -> list[str]:
        return lumped_header(self)

    def _commands(self, placement: Placement, ndm: int, material_tag: int | None) -> list[script.Command]:
        units = SYSTEMS[self.column.units]
        own_tag = first_own_tag(placement.tag)  # of the ends' section and the integration; the middle has the next
        spring_tag = own_tag + 4
        if material_tag is not None:
            spring_tag = check_tag(material_tag, "material_tag", LARGEST_TAG - 1)
        modulus = self._core.modulus
        commands = [_elastic(own_tag, modulus * self.column.section.area)]
        shared: script.Command = (own_tag, "P")
        if ndm == 3:
            commands.append(_elastic(own_tag + 1, elastic_torsion(self.column, modulus)))
            shared += (own_tag + 1, "T")
        ends = shared
        middle = shared
        for index, (plane, moment) in enumerate(zip(self._planes[: ndm - 1], ("Mz", "My"), strict=False)):
            # A positive moment about the local y axis stretches the +z side.
            spring = plane.spring(units, self.length, is_reversed=moment == "My")
            commands.append(("uniaxialMaterial", *with_tags([spring], spring_tag + index)[0]))
            commands.append(_elastic(own_tag + 2 + index, plane.rigidity(units, self.length)))
            ends += (spring_tag + index, moment)
            middle += (own_tag + 2 + index, moment)
        return [
            *commands,
            ("section", "Aggregator", own_tag, *ends),
            ("section", "Aggregator", own_tag + 1, *middle),
            ("beamIntegration", "UserDefined", own_tag, len(PLACES), own_tag, own_tag + 1, own_tag, *PLACES, *WEIGHTS),
            force_based(placement, max(plane.tolerance(units) for plane in self._planes[: ndm - 1]), self.mass),
        ]

    def _view(self) -> View:
        length = reading_unit(self.column.units, "length").show(self.length)
        summary = f"{self.column.section.kind} by {self._core.origin.model}: length {length}, hinges {self.hinges}"
        rows = []
        for direction, plane in zip(DIRECTIONS, self._planes, strict=True):
            found = plane.stronger
            row = {"direction": direction, "mode": found.mode, "force": found.force / SYSTEMS[self.column.units].force}
            rows.append(row | {"drift": found.drift, "axial_failure_drift": found.axial_failure_drift})
        return View(summary, of_rows(rows), self.column.units, self.notes)


def _elastic(tag: int, stiffness: float) -> script.Command:
    return ("uniaxialMaterial", "Elastic", tag, script.rounded(stiffness))


def planes_of(member: LumpedMember) -> tuple[Plane, Plane]:
    """Return the planes for bending in the depth, and in the width."""
    return member._planes  # noqa: SLF001


def lumped_header(member: LumpedMember) -> list[str]:
    """What an export says of the member."""
    hinges = hinges_text(member.hinges)
    loading = f"length={in_full(member.length, 6)} hinges={hinges} axial_load={in_full(member.axial_load, 6)}"
    core = member._core  # noqa: SLF001
    return [
        *origin_lines(core),
        f"lumped member: {loading}",
        *(f"note: {note}" for note in member.notes if note not in core.notes),
        "The nodes, less any joint offsets, must be that length apart.",
        "The springs are sections: their curvature is the chord rotation over a quarter of the length.",
    ]


def lumped_member(
    column: Column,
    model: ModelLike | Curve,
    *,
    length: float,
    axial_load: float,
    hinges: str | tuple[str, str] | None = "both",
    mass: float = 0,
    ndm: int | None = None,
) -> LumpedMember:
    """Build a column as one element that loses its strength, for studies of collapse. It adds no nodes.

    Its backbone is that of `oc.assess`. It peaks at `force`, has lost a fifth at `drift`, and falls along that line to
    a residual of a fifth. The monitor reports its axial failure.

    Parameters
    ----------
    column : Column
        It needs steel bars.
    model : str, Model, Calibration, path or Curve
    length : float
        The clear length, in the column's units.
    axial_load : float
        The gravity load, positive in compression. It is not applied, but the backbone is that of this load.
    hinges : {"both", "start", "end"}, or a pair of them
        As for `oc.member`.
    mass : float
        For each unit of length. In "N-mm" that is in tonnes per millimetre.
    ndm : {2, 3}, optional
        2 leaves the springs for the width out of its text.

    Returns
    -------
    LumpedMember

    Examples
    --------
    >>> import osconfine as oc
    >>> column = oc.Column(
    ...     section=oc.Circle(diameter=400, cover=30),
    ...     concrete=oc.Concrete(strength=30),
    ...     ties=oc.Ties(kind="hoop", diameter=8, spacing=100, strength=400),
    ...     bars=oc.Bars(count=8, diameter=20, strength=420),
    ... )
    >>> moment = oc.lumped_member(column, "mander1988", length=3000, axial_load=500e3).backbone().moment
    >>> (moment / moment.max()).round(2).tolist()[2:]
    [1.0, 0.8, 0.2]
    """
    core, _ = region_curves(column, model)
    hinges = "both" if hinges is None else hinges
    member, cautions = build_lumped(column, core, length, axial_load, hinges, mass, ndm, backbone.FITTED)
    for caution in cautions:
        warn(caution, RangeWarning)
    return member


def build_lumped(
    column: Column,
    core: Curve,
    length: float,
    axial_load: float,
    hinges: Hinges,
    mass: float,
    ndm: int | None,
    constants: backbone.Constants,
    is_turned: bool = False,
) -> tuple[LumpedMember, list[str]]:
    """The member, and the cautions that its caller may warn of. A 2D model bends one that `is_turned` in its width."""
    hinges = checked_hinges(hinges)
    if hinges == BEAM:
        raise InputError(
            "a lumped member has no hinge along its span. Give it hinges='both', or for a beam that may yield along "
            "its span, use oc.member.",
            "hinges",
        )
    length = checked_length(column, length, hinges)
    load = checked_load(column, axial_load)
    mass = number("mass", mass or 0.0, 0)
    ndm = None if ndm is None else whole("ndm", ndm, 2, 3)
    planes = []
    for direction, held in zip(DIRECTIONS, by_direction(hinges), strict=True):
        try:
            capacities = both_ways(column, core, shear_span(length, held), load, direction == "width", held == "both")
        except InputError as error:
            raise error.within("a lumped member needs the column's assessment") from None
        planes.append(Plane.of(capacities, held, constants))
    if is_turned:
        planes.reverse()
    used = [plane.stronger for plane in planes[: (ndm or 3) - 1]]
    cautions = [*(text for each in used for text in scope.cautions(each)), *anomalies.cautions(column, core)]
    notes = [*(text for each in used for text in scope.notes(each)), _LIMITS, *core.notes, *cautions]
    notes += anomalies.clause_notes(core)
    if any(plane.hinges == "both" and plane.forward != plane.backward for plane in planes[: (ndm or 3) - 1]):
        notes.append(_UNEQUAL_ENDS)
    member = LumpedMember(
        column, length, hinges, load, mass, ndm, tuple(dict.fromkeys(notes)), core, (planes[0], planes[1])
    )
    return member, list(dict.fromkeys(cautions))
