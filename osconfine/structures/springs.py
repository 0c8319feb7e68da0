"""One plane of a lumped member: the Hysteretic spring at each end, and the elastic section between them.

The element is force-based, with three sections. Those at its ends are the springs, and hold the whole chord rotation.
The middle one has no moment in double curvature, and gives the element a beam's flexibility under any other moments.
OpenSees' componentElement would be simpler, but it gives wrong forces under `constraints Transformation`.
"""

from typing import NamedTuple

from ..basics.errors import InputError
from ..basics.units import UnitSystem
from ..capacity import backbone
from ..capacity.backbone import Constants, Points
from ..capacity.estimate import Capacity
from ..materials.commands import round_commands, validate
from ..materials.steps import MaterialCommand

# Hysteretic returns an old trial stress where its strain does not change, as at a pin, and Newton then stalls. This
# far inside the ends, a spring's moment always changes a little.
_INSIDE = 1e-4
PLACES = (_INSIDE, 0.5, 1 - _INSIDE)
WEIGHTS = (0.25, 0.5, 0.25)
# With a middle as flexible as half the inverse of a spring's fall, one end could fail while the other unloads, and the
# element would have no single state. So it stays well below that.
_MOST_SPRING_BACK = 0.25
_TOLERANCE_OF_SPRINGS = 1e-9  # of the energy at yield
_RIGID = 1e-8  # of a spring's flexibility: a cantilever's middle has a moment, and must add nothing to its drift
# Hysteretic's moment jumps if it unloads much more softly on one side than on the other, as in a beam that yields only
# toward its weak side. So the softening fades out, and is gone where one side has this share of the other's strength.
_UNEQUAL = 0.9


class Plane(NamedTuple):
    """One plane of bending, with its two backbones.

    The backbones are in N. `forward` compresses the section's top or its +z side, and `backward` the other one.
    """

    hinges: str
    span: float  # mm
    forward: Points
    backward: Points
    sides: tuple[Capacity, Capacity]  # forward and backward
    stronger: Capacity
    constants: Constants

    @classmethod
    def of(cls, both_ways: list[Capacity], hinges: str, constants: Constants) -> "Plane":
        stronger = both_ways[0]
        forces = backbone.hinge_forces(both_ways, hinges == "both")
        found = backbone.points(both_ways, forces, stronger.drift, constants)
        order = sorted(range(len(both_ways)), key=lambda index: both_ways[index].cantilever.angle)
        forward, backward = order[0], order[-1]
        sides = (both_ways[forward], both_ways[backward])
        return cls(hinges, stronger.cantilever.span, found[forward], found[backward], sides, stronger, constants)

    @property
    def elastic(self) -> float:
        """The drift for a unit of force, on the first slope."""
        return self.forward.first.drift / self.forward.first.force

    @property
    def middle_share(self) -> float:
        """The middle section's flexibility, over that which makes the element an elastic beam."""
        if self.hinges != "both":
            return _RIGID
        return min(1.0, _MOST_SPRING_BACK / max(self.forward.fall, self.backward.fall) / self.elastic)

    def rigidity(self, units: UnitSystem, length: float) -> float:
        """EI of the middle section, in a member of this `length`."""
        per_moment = self.middle_share * self.elastic / self.span * units.size("moment")
        return WEIGHTS[1] * length / (4 * per_moment)

    def tolerance(self, units: UnitSystem) -> float:
        """The energy at which the element's own iteration ends."""
        peak = self.forward.peak
        return _TOLERANCE_OF_SPRINGS * peak.force * self.span * self.forward.first.drift / units.size("moment")

    def spring(self, units: UnitSystem, length: float, is_reversed: bool) -> MaterialCommand:
        """Moment against curvature, without its tag. One that `is_reversed` has its positive moment `backward`."""
        sides = (self.backward, self.forward) if is_reversed else (self.forward, self.backward)
        words: list[float] = []
        for sign, side in zip((1, -1), sides, strict=True):
            moments = [point.force * self.span / units.size("moment") for point in side]
            curvatures = [point.drift / (WEIGHTS[0] * length) for point in side]
            if not 0 < moments[1] / curvatures[1] < moments[0] / curvatures[0]:
                raise InputError("this column's backbone stiffens as it yields, which OpenSees does not survive.")
            for moment, curvature in zip(moments, curvatures, strict=True):
                words += [sign * moment, sign * curvature]
        unloading = min(self.constants.unloading, *(side.most_unloading for side in sides))
        weaker, stronger = sorted(side.peak.force for side in sides)
        unloading *= max(weaker / stronger - _UNEQUAL, 0.0) / (1 - _UNEQUAL)
        pinching = self.constants.pinching(self.stronger.shear_mode)
        (command,) = round_commands(("Hysteretic", *words, *pinching, 0.0, 0.0, unloading))
        validate([command])
        return command
