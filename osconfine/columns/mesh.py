"""Cut a region into fibres: rows of (y, z, area).

A region is the rows (y, z, next y, next z) of its boundary's sides. Holes run the other way round.
"""

from collections.abc import Iterable

import numpy as np

from ..basics.values import Array

_GAUSS = 0.5 + np.array([-0.5, 0.5]) / np.sqrt(3)


def region(solids: Iterable[Array], holes: Iterable[Array]) -> Array:
    loops = (*solids, *(hole[::-1] for hole in holes))
    points = np.concatenate(loops)
    sizes = np.array([len(loop) for loop in loops])
    ahead = np.arange(1, len(points) + 1)
    ends = np.cumsum(sizes)
    ahead[ends - 1] -= sizes
    return np.hstack([points, points[ahead]])


def even_cuts(inner: float, outer: float, count: int) -> Array:
    """`count` equal cells across ±`inner`, and cells of about that size out to ±`outer`."""
    extra = min(int(np.ceil((outer - inner) * count / (2 * inner) - 1e-6)), count)
    beyond = np.linspace(inner, outer, extra + 1)[1:]
    return np.concatenate([-beyond[::-1], np.linspace(-inner, inner, count + 1), beyond])


def graded_cuts(reach: float, count: int, power: float) -> Array:
    """Cells that thin toward the edges, where the compression is, by more with a `power` further above 1."""
    even = np.linspace(-1, 1, count + 1)
    return reach * np.sign(even) * (1 - (1 - np.abs(even)) ** power)


def fibres(sides: Array, y_cuts: Array, z_cuts: Array) -> Array:
    """Return a fibre for each cell that the region enters, spread just enough to keep its second moments of area exact.

    The outermost cells have no outer bound, so two `z_cuts` make strips.
    """
    area, first_y, first_z, second_y, second_z = _moments(sides, y_cuts[1:-1], z_cuts[1:-1])
    kept = area > 1e-7 * abs(area.sum()) + 1e-12 * np.ptp(y_cuts) ** 2
    if not kept.any():
        return np.empty((0, 3))
    places = []
    area = area[kept]
    for first, second, count in ((first_y, second_y, len(y_cuts)), (first_z, second_z, len(z_cuts))):
        first = first[kept]
        second = second[kept]
        place = first / area
        centre = first.sum() / area.sum()
        spread = np.sqrt((second.sum() - centre * first.sum()) / (area @ (place - centre) ** 2)) if count > 4 else 1
        places.append(centre + spread * (place - centre))
    return np.column_stack([*places, area])


def _moments(sides: Array, y_lines: Array, z_lines: Array) -> Array:
    """Return five rows with a value for each cell: its area, its first moments in y and z, and its second ones."""
    y, z, weight = _split_at_lines(sides, y_lines, z_lines)
    integrals = _green_integrals(y, z, weight, z_lines)  # (5, pieces, cells along z)
    row_of_piece = np.searchsorted(y_lines, y.mean(axis=1))
    is_in_row = row_of_piece == np.arange(len(y_lines) + 1)[:, None]  # (cells along y, pieces)
    return (is_in_row.astype(float) @ integrals).reshape(5, -1)


def _split_at_lines(sides: Array, y_lines: Array, z_lines: Array) -> tuple[Array, Array, Array]:
    """Split the sides where the lines cross them. Return y and z at each piece's two Gauss points, and its weight."""
    start_y, start_z, end_y, end_z = sides.T[:, :, None]  # each is (sides, 1)
    run_y = end_y - start_y
    run_z = end_z - start_z
    with np.errstate(divide="ignore", invalid="ignore"):  # a side that is parallel to a line never crosses it
        crossings = [(y_lines - start_y) / run_y, (z_lines - start_z) / run_z]
    shares = np.hstack([np.zeros_like(run_y), *crossings, np.ones_like(run_y)])  # of each side's length
    shares = np.sort(np.fmin(np.fmax(shares, 0), 1), axis=1)
    lengths = np.diff(shares, axis=1)
    side, piece = np.nonzero(lengths * run_y)  # a piece along z adds nothing
    length = lengths[side, piece, None]  # (pieces, 1)
    along = shares[side, piece, None] + length * _GAUSS  # (pieces, 2)
    return start_y[side] + run_y[side] * along, start_z[side] + run_z[side] * along, -length * run_y[side] / 2


def _green_integrals(y: Array, z: Array, weight: Array, z_lines: Array) -> Array:
    """Return what each piece adds to the moments of each cell along z, by Green's theorem."""
    y = y[..., None]
    lowest = np.append(-np.inf, z_lines)
    highest = np.append(z_lines, np.inf)
    z = np.clip(z[..., None], lowest, highest)  # (pieces, 2, cells along z): the boundary, pressed into each cell
    integrands = np.stack([z, z * y, z * z / 2, z * y * y, z * z * z / 3])
    return (weight[..., None] * integrands).sum(axis=2)
