"""The piecewise-linear form of a curve, with its points placed where the curve bends."""

from dataclasses import dataclass
from itertools import pairwise
from typing import Any

import numpy as np

from ..basics.display import Result, View
from ..basics.errors import InputError
from ..basics.text import grid
from ..basics.values import Array, frozen_array
from ..mechanics.shapes import Polyline, Shape

# Cells crowd toward each knot, where a power law's curvature has no bound.
_CELLS = np.linspace(0, 1, 129) ** 3
_PROBES = np.linspace(0, 1, 18)[1:-1]


@dataclass(frozen=True, eq=False, repr=False)
class Table(Result):
    """A curve as straight lines between points. Get one from `Curve.table`.

    Attributes
    ----------
    strain, stress : numpy.ndarray
        Read-only, from (0, 0) to the ultimate point. Both are positive in compression, and the stress is in the
        column's units. `print` shows the points. For a step-by-step model, it and `to_frame` add the hoop strain.
    """

    strain: Array
    stress: Array
    _hoop_strain: Array | None = None

    def __post_init__(self) -> None:
        strain = frozen_array(self.strain)
        stress = frozen_array(self.stress)
        if not (
            strain.ndim == 1
            and strain.shape == stress.shape
            and len(strain) >= 2
            and strain[0] == stress[0] == 0
            and np.isfinite(strain[-1] + stress.sum())
            and (strain[1:] > strain[:-1]).all()
        ):
            raise InputError("a table needs finite points that start at (0, 0), with rising strains.")
        object.__setattr__(self, "strain", strain)
        object.__setattr__(self, "stress", stress)

    def __len__(self) -> int:
        return len(self.strain)

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Table):
            return NotImplemented
        return np.array_equal(self.strain, other.strain) and np.array_equal(self.stress, other.stress)

    def __hash__(self) -> int:
        return hash((self.strain.tobytes(), self.stress.tobytes()))

    def __reduce__(self) -> tuple[Any, ...]:
        return Table, (self.strain, self.stress, self._hoop_strain)  # through __init__, so that they stay read-only

    def _view(self) -> View:
        summary = f"{len(self)} points: peak {self.stress.max():.5g}, ends at a strain of {self.strain[-1]:.4g}"
        columns = {"strain": self.strain, "stress": self.stress}
        if self._hoop_strain is not None:
            columns["hoop_strain"] = self._hoop_strain
        return View(summary, columns)

    def __str__(self) -> str:
        columns = self._view().table
        return grid(list(columns), ([f"{value:.6g}" for value in row] for row in zip(*columns.values(), strict=True)))


def place_points(shape: Shape, allowed: float) -> Array:
    """Strains whose chords stay within `allowed` MPa of the shape, its knots among them."""
    knots = shape.knots()
    if isinstance(shape, Polyline):
        return _thin_polyline(shape, knots, allowed)
    strain = np.concatenate([[0.0], *(_spread(shape, a, b, allowed) for a, b in pairwise(knots))])
    # One short first chord keeps the initial stiffness, which sets a structure's periods.
    strain = np.insert(strain, 1, strain[1] / 6)
    return _split_until_within(shape, strain, allowed)


def _spread(shape: Shape, start: float, stop: float, allowed: float) -> Array:
    """Place the points along the curve.

    A chord's error grows with its length squared, so equal shares of √error give equal errors.
    """
    edges = start + (stop - start) * _CELLS
    stress = shape.stress(np.concatenate([edges, (edges[:-1] + edges[1:]) / 2]))
    at_edges = stress[: len(edges)]
    at_middles = stress[len(edges) :]
    sag = np.abs(at_middles - (at_edges[:-1] + at_edges[1:]) / 2)
    shares = np.concatenate([[0.0], np.cumsum(np.sqrt(sag / (0.9 * allowed)))])
    chords = int(shares[-1]) + 1
    points = np.interp(np.arange(1, chords + 1) * (shares[-1] / chords), shares, edges)
    points[-1] = stop
    return points


def _split_until_within(shape: Shape, strain: Array, allowed: float) -> Array:
    for _ in range(60):
        stress = shape.stress(strain)
        probes = strain[:-1, None] + (strain[1:] - strain[:-1])[:, None] * _PROBES
        error = np.abs(shape.stress(probes) - np.interp(probes, strain, stress))
        too_far = error.max(axis=1) > 0.98 * allowed  # the worst point may lie between two probes
        if not too_far.any():
            return strain
        strain = np.union1d(strain, probes[too_far, error[too_far].argmax(axis=1)])
    raise InputError("this curve jumps, so no table can follow it. Loosen `tolerance`.", "tolerance")


def _thin_polyline(shape: Polyline, knots: Array, allowed: float) -> Array:
    strain, stress = shape.points
    stops = np.searchsorted(strain, knots)
    kept = [0]
    for stop in stops[1:]:
        while kept[-1] < stop:
            start = kept[-1]
            run = strain[start + 1 : stop + 1] - strain[start]
            rise = stress[start + 1 : stop + 1] - stress[start]
            reachable = (np.maximum.accumulate((rise - allowed) / run) <= rise / run) & (
                rise / run <= np.minimum.accumulate((rise + allowed) / run)
            )
            kept.append(start + 1 + int(np.flatnonzero(reachable)[-1]))
    return strain[kept]
