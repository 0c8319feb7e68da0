"""The backbone of a lumped hinge: three points that agree with the column's assessment.

The constants were chosen on laboratory columns by verification/lumped.py. None of those columns was wrapped.
"""

import math
from collections.abc import Sequence
from statistics import geometric_mean
from typing import NamedTuple

from .estimate import FLEXURE, Capacity
from .hinge import wrap_share


class Constants(NamedTuple):
    stiffness: float = 1.1  # the first slope, over the bare strength divided by the yield drift
    first_force: float = 0.75  # at the end of that slope, over the peak force
    peak_place: float = 0.3  # of the way from there to the drift capacity
    unloading: float = 0.5  # Hysteretic's beta
    pinch_in_flexure: tuple[float, float] = (0.8, 0.9)  # its pinchX and pinchY
    pinch_in_shear: tuple[float, float] = (0.6, 0.2)

    def pinching(self, shear_mode: str) -> tuple[float, float]:
        return self.pinch_in_flexure if shear_mode == FLEXURE else self.pinch_in_shear


FITTED = Constants()
AT_CAPACITY = 0.8  # of the peak force: the drift capacity is defined by this loss
RESIDUAL = 0.2  # of the peak force: the tests were followed less closely with 0.1
_LATEST_FIRST_POINT = 0.6  # of the drift capacity, for a column that fails as it yields
_HIGHEST_FIRST_POINT = 0.98  # of the peak force
_LEAST_BEND = 1.15  # the first slope over the secant to the peak: Hysteretic ends the process unless it is steeper


class Point(NamedTuple):
    drift: float
    force: float  # N


class Points(NamedTuple):
    """The three points of a backbone.

    The force stays at the `residual` beyond it. The line from the `peak` to there passes the drift capacity.
    """

    first: Point
    peak: Point
    residual: Point

    @property
    def most_unloading(self) -> float:
        """The largest beta. Hysteretic jumps if it unloads more softly than along the secant to the origin."""
        gain = math.log(self.peak.force / self.first.force)
        return 0.8 * (1 - gain / math.log(self.peak.drift / self.first.drift))

    @property
    def fall(self) -> float:
        """The loss of force for a unit of drift."""
        return (self.peak.force - self.residual.force) / (self.residual.drift - self.peak.drift)


def hinge_forces(both_ways: list[Capacity], is_double_curvature: bool) -> list[float]:
    """Each side's peak moment over the shear span.

    Between two fixed ends, their mean is the column's force. If shear or a bare middle limits that force, the weaker
    end yields first, and the stronger one takes what is left.
    """
    if not is_double_curvature or len(both_ways) == 1:
        return [side.force for side in both_ways]
    force = both_ways[0].force
    own = [side.sections.lapped_moment / side.cantilever.lever for side in both_ways]
    weaker = min(*own, force)
    return [min(each, 2 * force - weaker) for each in own]


def points(sides: Sequence[Capacity], forces: Sequence[float], drift: float, constants: Constants) -> list[Points]:
    """The backbone toward each of the `sides`, with these peak `forces`.

    The `drift` capacity is that of the column, which cycles take both ways. The sides share one first slope: with two,
    Hysteretic gains force in every cycle below yield. They peak together, as the two ends of a column must.
    """
    stiffness = shared_slope(sides, constants)
    first_forces = [_first_force(side, force, constants) for side, force in zip(sides, forces, strict=True)]
    stiffness = max(stiffness, max(first_forces) / (_LATEST_FIRST_POINT * drift))
    first_drift = max(first_forces) / stiffness
    peaks = [Point(first_drift + constants.peak_place * (drift - first_drift), force) for force in forces]
    stiffness = max(stiffness, *(_LEAST_BEND * peak.force / peak.drift for peak in peaks))

    found = []
    for first_force, peak in zip(first_forces, peaks, strict=True):
        to_residual = (drift - peak.drift) * (1 - RESIDUAL) / (1 - AT_CAPACITY)
        residual = Point(peak.drift + to_residual, RESIDUAL * peak.force)
        found.append(Points(Point(first_force / stiffness, first_force), peak, residual))
    return found


def first_slope(side: Capacity, constants: Constants) -> float:
    """The force for a unit of drift that this side would have by itself."""
    return constants.stiffness * _bare_force(side) / side.yield_drift


def shared_slope(sides: Sequence[Capacity], constants: Constants) -> float:
    return geometric_mean(first_slope(side, constants) for side in sides)


def _bare_force(side: Capacity) -> float:
    return side.sections.bare.peak_moment / side.cantilever.lever


def _first_force(side: Capacity, force: float, constants: Constants) -> float:
    """A wrap adds strength only after yield, and its peak comes late. So the first line runs to the bare strength."""
    share = constants.first_force + (1 - constants.first_force) * wrap_share(side.cantilever.column)
    return min(share * min(force, _bare_force(side)), _HIGHEST_FIRST_POINT * force)
