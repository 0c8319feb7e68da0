"""Berry and Eberhard 2005: the drift at which bars buckle. It knows no wrap, and no FRP."""

from ..columns.column import Column, has_open_hooks
from ..mechanics import pressure

_WIDEST_SPACING = 6  # bar diameters: ties further apart do not delay buckling (recalled)


def buckling_drift(column: Column, span: float, depth: float) -> float | None:
    """Return the drift at which the bars buckle under no axial load; multiply by 1 - P / (Ag fco) under one.

    `depth` lies in the plane of bending.
    """
    groups = column.bar_groups
    ties = column.ties
    if column.wrap or not groups or any(part and part.material == "frp" for part in (ties, *groups)):
        return None
    bar = min(bars.diameter for bars in groups)
    restraint = 0.0
    are_closed = not has_open_hooks(column) and not column.section.void()
    if ties and are_closed and ties.spacing <= _WIDEST_SPACING * bar * (1 + 1e-9):
        factor = 150 if column.section.has_round_ties else 40
        restraint = factor * sum(pressure.tie_ratios(column)) * ties.strength / column.concrete.strength
    return 0.0325 * (1 + restraint * bar / depth) * (1 + span / (10 * depth))
