"""Where each group of bars lies, and whether it can."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import combinations

import numpy as np

from ..basics.errors import InputError
from ..basics.values import Array
from .part import refuse
from .parts import Bars
from .rectangle import Rectangle, bars_per_face
from .shape import SectionShape, ring

_SLACK = 0.01  # of a bar's diameter: bars that touch, to the rounding of their sizes, do not overlap


def places(section: SectionShape, groups: Sequence[Bars], insets: Sequence[float]) -> tuple[Array, ...]:
    """Rows of (y, z) for each group. Its inset runs from the face to the centre of a bar that lies against the ties."""
    mixed = mixed_sizes(groups)
    found = _among_each_other(section, groups, insets, mixed) if len(mixed) > 1 else {}
    for index, bars in enumerate(groups):
        if index not in found:
            found[index] = _of_one_group(section, bars, insets[index])
    for level in dict.fromkeys(bars.from_top for bars in groups if bars.from_top):
        layer = [index for index, bars in enumerate(groups) if bars.from_top == level]
        if any(_overlap(groups[a], found[a], groups[b], found[b]) for a, b in combinations(layer, 2)):
            found |= _in_one_layer(groups, found, layer)
    return tuple(found[index] for index in range(len(groups)))


def check_faces(groups: Sequence[Bars]) -> None:
    """Refuse a count for each face that the bars round the perimeter cannot have."""
    counted = [bars for bars in groups if bars.along_width]
    if not counted:
        return
    total = sum(groups[index].count for index in mixed_sizes(groups))
    if len({bars.along_width for bars in counted}) > 1:
        raise refuse(counted[-1], "along_width", "differs between the groups. It counts a face's bars of every size.")
    if 2 * (counted[0].along_width or 0) > total:
        raise refuse(counted[0], "along_width", f"on two faces takes more than bars.count = {total}.")


def mixed_sizes(groups: Sequence[Bars]) -> list[int]:
    """The indices of the groups that lie all round and have no place of their own, the largest bars first."""
    indices = []
    for index, bars in enumerate(groups):
        if bars.count > 1 and not (bars.from_top or bars.ring_diameter):
            indices.append(index)
    return sorted(indices, key=lambda index: -groups[index].diameter)


def _among_each_other(
    section: SectionShape, groups: Sequence[Bars], insets: Sequence[float], mixed: Sequence[int]
) -> dict[int, Array]:
    """Return the places of several sizes of bar.

    As in 4Ø20+4Ø16: all share the perimeter. The largest take the corners, and the others lie between them.
    """
    total = sum(groups[index].count for index in mixed)
    along_width = max(groups[index].along_width or 0 for index in mixed) or None
    if isinstance(section, Rectangle):  # by its own inset, a smaller size might share the faces otherwise
        largest = replace(groups[mixed[0]], count=total, along_width=along_width)
        along_width = bars_per_face(section, largest, insets[mixed[0]])[0]
    every_place = {}
    for index in mixed:
        all_of_this_size = replace(groups[index], count=total, along_width=along_width)
        every_place[index] = section.bar_places(all_of_this_size, insets[index])
    y, z = every_place[mixed[0]].T
    reach = np.round(np.hypot(y, z) / np.hypot(y, z).max(), 6)
    angle = np.round(np.arctan2(z, y), 6) % np.round(2 * np.pi, 6)
    free = np.argsort(angle).tolist()
    found = {}
    for index in mixed:
        taken: list[int] = []
        while len(taken) < groups[index].count:
            farthest = [place for place in free if reach[place] == reach[free].max()]
            wanted = min(groups[index].count - len(taken), len(farthest))
            taken += [farthest[step * len(farthest) // wanted] for step in range(wanted)]
            free = [place for place in free if place not in taken]
        found[index] = every_place[index][taken]
    return found


def _overlap(bars: Bars, centres: Array, others: Bars, other_centres: Array, is_one_group: bool = False) -> bool:
    gaps = np.linalg.norm(centres[:, None] - other_centres, axis=2)
    if is_one_group:  # a bar does not overlap itself
        np.fill_diagonal(gaps, np.inf)
    return bool(gaps.min() < (bars.diameter + others.diameter) * (0.5 - _SLACK))


def _in_one_layer(groups: Sequence[Bars], alone: dict[int, Array], layer: Sequence[int]) -> dict[int, Array]:
    """Return the places of groups that share a layer. They lie in pairs from the corners inward, with equal gaps."""
    middle = [index for index in layer if groups[index].count % 2]
    if len(middle) > 1:
        raise InputError(
            f"bars[{middle[0]}] and bars[{middle[1]}] overlap: each has an odd count, so each has a bar in the middle "
            "of their layer. Enter those two bars as one pair of the same area.",
            "bars",
        )
    one_side = [index for index in layer for _ in range(groups[index].count // 2)]
    owners = np.array(one_side + middle + one_side[::-1])
    diameters = np.array([groups[index].diameter for index in owners])
    y, corner = alone[one_side[0]][-1]
    touching = np.cumsum(diameters) - diameters / 2 - diameters.sum() / 2
    spare = corner - touching[-1]
    z = touching + np.linspace(-spare, spare, len(owners))
    centres = np.column_stack([np.full(len(owners), y), z])
    return {index: centres[owners == index] for index in layer}


def _of_one_group(section: SectionShape, bars: Bars, inset: float) -> Array:
    if bars.ring_diameter:
        return ring(bars.count, bars.ring_diameter / 2)
    if bars.from_top:
        y = section.sides[1] / 2 - bars.from_top
        half = section.inside(inset).half_width(y) if bars.count > 1 else 0.0
        return np.column_stack([np.full(bars.count, y), np.linspace(-half, half, bars.count)])
    return section.bar_places(bars, inset)


def check(section: SectionShape, groups: Sequence[Bars], centres: Sequence[Array]) -> None:
    def named(index: int) -> str:
        bars = groups[index]
        name = f"bars[{index}]" if len(groups) > 1 else "bars"
        where = ""
        for key in ("from_top", "ring_diameter"):
            if getattr(bars, key):
                where += f", {key} = {getattr(bars, key):g}"
        return f"{name} ({bars.count} of diameter {bars.diameter:g}{where})"

    void = section.void()
    for index, (bars, own) in enumerate(zip(groups, centres, strict=True)):
        radius = bars.diameter * (0.5 - _SLACK)
        if section.outline.distance(own).max() > -radius or (void and void.distance(own).min() < radius):
            raise InputError(f"{named(index)} lie outside the concrete.", "bars")
        for other in range(index + 1):
            if _overlap(bars, own, groups[other], centres[other], is_one_group=other == index):
                whom = "each other. Enter a bundle as one bar of its area" if other == index else named(other)
                raise InputError(f"{named(index)} overlap {whom}.", "bars")
