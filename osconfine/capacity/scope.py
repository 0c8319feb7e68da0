"""What an estimate assumes, and what it rests on where the column is unlike those that were tested."""

from ..columns.column import has_open_hooks, is_damaged
from . import asce41, laps
from .estimate import FLEXURE, Capacity
from .inputs import Cantilever

NEEDS_ITS_WRAP = (
    "The column does not carry its axial load without its wrap. No drift is given, because the estimate multiplies the "
    "bare column's drift, and no test behind it had such a load. The column would fall as soon as its wrap were lost, "
    "as in a fire. oc.utilisation checks its section."
)
NO_CODE_CHECK = "This is an estimate of what a test would show. It has no safety factors, and is no check to any code."
WRAPPED = (
    "No wrapped column tested this estimate. The wrap's gain rests on the rules of EN 1998-3 for drift and of "
    "ACI 440.2R for shear, and the scatter is that of bare columns."
)
RUPTURES_SOONER = (
    "Under one push, the concrete reaches the strain at which its model ruptures the wrap before this drift. "
    "That strain comes from tests under a centred load, and the estimate relies on bending to go further."
)
_LARGEST_TESTED = 915.0  # mm


def notes(capacity: Capacity) -> list[str]:
    cantilever = capacity.cantilever
    column = cantilever.column
    found = [NO_CODE_CHECK, _assumptions(cantilever), *laps.notes(column)]
    if has_open_hooks(column):
        found.append(
            "The ties have hooks of 90°. They confine nothing, by the Italian Circolare of 2019 (read), but they still "
            "carry shear."
        )
    if cantilever.load_ratio == 0:
        found.append("The column carries no axial load here. A real load can more than halve its drift.")
    if cantilever.has_bare_middle:
        found.append(f"{WRAPPED} Only the hinges are wrapped, and the bare middle is checked by our own rules.")
    elif column.wrap:
        found.append(f"{WRAPPED} The wrap is taken to cover the whole height.")
    if capacity.rupture_drift and capacity.rupture_drift < capacity.drift:
        found.append(RUPTURES_SOONER)
    if capacity.shear_mode != FLEXURE:
        found.append("A shear failure is brittle, and the column may then lose its axial strength too.")
    if capacity.is_mode_of_other_side:
        found.append("The mode is that of the column bent the other way, where its shear strength is less.")
    if cantilever.span < 2.5 * cantilever.depth and not column.section.has_round_ties:
        found.append("For rectangles as short as this one, the drift was 1.11 times the measured one, at the median.")
    if cantilever.depth > _LARGEST_TESTED:
        found.append(f"The tested columns were at most {_LARGEST_TESTED:g} mm deep, and this one is deeper.")
    if asce41.tie_ratio_of(cantilever) < asce41.LEAST_TIE_RATIO:
        found.append(f"The drift by ASCE 41 is outside its table, which needs a tie ratio of {asce41.LEAST_TIE_RATIO}.")
    return found


def _assumptions(cantilever: Cantilever) -> str:
    """What was not entered, and is taken at its best."""
    column = cantilever.column
    assumed = ["well-anchored bars"]
    if all(bars.surface == "ribbed" for bars in column.bar_groups):
        assumed = ["ribbed, well-anchored bars"]
    if not laps.has_laps(column):
        assumed.append("no lap splice")
    if column.ties and not has_open_hooks(column):
        assumed.append("closed ties")
    return f"It assumes {', '.join(assumed)} and a constant axial load."


def _of_the_middle(capacity: Capacity) -> list[str]:
    """A caution for each way in which the bare middle fails before the wrapped hinge."""
    cantilever = capacity.cantilever
    found: list[str] = []
    if not cantilever.has_bare_middle:
        return found
    if capacity.forces.demand > capacity.shear_strength():
        found.append("The bare middle fails in shear. Wrap the whole height.")
    if capacity.forces.middle_governs:
        found.append("The bare middle reaches its strength in flexure before the wrapped hinge does. Wrap more of it.")
    return found


def cautions(capacity: Capacity) -> list[str]:
    """Return what lies outside the tests behind the estimate. Each is a warning, as well as a note."""
    cantilever = capacity.cantilever
    column = cantilever.column
    found = _of_the_middle(capacity)
    # Each range is that of the tests, rounded outward.
    for name, value, low, high in (
        ("the axial load ratio", cantilever.load_ratio, 0.0, 0.75),
        ("the shear span over the depth", cantilever.span / cantilever.depth, 1.0, 8.0),
        ("the concrete strength in MPa", column.concrete.strength, 16.0, 120.0),
        ("the steel ratio", column.steel_area / column.section.area, 0.005, 0.07),
    ):
        if not low <= round(value, 4) <= high:
            found.append(
                f"The drift capacity is outside its tests: {name} is {value:.3g}, against {low:g} to {high:g}."
            )
    if cantilever.is_hollow:
        found.append(
            "No hollow column tested this estimate. Only the webs carry shear, a wrap confines nothing, and the drift "
            "is at most that at which the wall crushes."
        )
    if column.section.kind == "oblong":
        found.append("No oblong column tested this estimate. It rests on the rules for a circle, with one spiral.")
    elif column.section.kind not in ("circle", "tube", "octagon", "square", "rectangle", "box"):
        found.append(f"No column of the shape {column.section.kind} tested this estimate.")
    if column.ties is None:
        found.append("Every tested column had ties, and this one has none. The estimate is an extrapolation.")
    elif column.ties.material == "frp":
        found.append(
            "No column with FRP ties tested this estimate. It rests on the rules for steel ties, at a strain of 0.004 "
            "in shear."
        )
    if is_damaged(column):
        found.append(
            "No damaged column tested this estimate. The shear strength and the drift are those of the sound column, "
            "and may be too high."
        )
    return found
