"""The three-line backbone that strays least from a curve.

For an allowed error, the curve has a corridor round it. If any three lines run through the corridor, so do three
whose first and last reach as far into it as a line from the origin, or from the end, can. What is left is to ask
whether a point on the first sees a point on the last. Bisection then finds the narrowest corridor.
"""

import numpy as np

from ..basics.values import Array
from ..curves.table import Table


def fit_trilinear(strain: Array, stress: Array, first: tuple[float, float] | None = None) -> Table:
    """Fit three lines, from dense samples of a curve. It ends at the last one, and stays under the peak.

    `first` fixes the first line: its slope, and a strain that it must reach.
    """
    peak = float(stress.max())
    failing = 2.5e-3 * peak
    passing = 0.04 * peak
    best = _backbone_within(strain, stress, peak, passing, first)
    while best is None:
        failing = passing
        passing *= 4
        if failing > peak:  # only a modulus so steep that the first sample is above the peak comes here
            return fit_trilinear(strain, stress)
        best = _backbone_within(strain, stress, peak, passing, first)
    while failing > 1e-7 * peak:
        closer = _backbone_within(strain, stress, peak, failing, first)
        if closer is None:
            break
        best = closer
        passing = failing
        failing /= 16
    for _ in range(8):
        middle = (failing * passing) ** 0.5
        closer = _backbone_within(strain, stress, peak, middle, first)
        if closer is None:
            failing = middle
        else:
            best = closer
            passing = middle
    return Table(np.array([0.0, best[0], best[2], strain[-1]]), np.array([0.0, best[1], best[3], stress[-1]]))


def _farthest_ray(run: Array, low: Array, high: Array) -> tuple[float, int]:
    """The slope from (0, 0) that stays longest between `low` and `high`, and how many points it passes."""
    floor = np.maximum.accumulate(low / run)
    ceiling = np.minimum.accumulate(high / run)
    reach = int(np.count_nonzero(floor <= ceiling))
    leaves_below = reach < len(run) and floor[reach] > ceiling[reach - 1]
    return float(ceiling[reach - 1] if leaves_below else floor[reach - 1]), reach


def _backbone_within(
    strain: Array, stress: Array, peak: float, allowed: float, first: tuple[float, float] | None
) -> tuple[float, float, float, float] | None:
    """The two inner points of a backbone within `allowed` of the samples, if there is one."""
    x = strain[1:-1]
    y = stress[1:-1]
    low = np.maximum(y - allowed, 1e-3 * y)
    high = np.minimum(y + allowed, peak)
    if first is None:
        first_slope, reach = _farthest_ray(x, low, high)
    else:
        first_slope = first[0]
        reach = int(np.logical_and.accumulate((first_slope * x >= low) & (first_slope * x <= high)).sum())
    back = strain[-1] - x
    last_slope, back_reach = _farthest_ray(back[::-1], low[::-1] - stress[-1], high[::-1] - stress[-1])

    starts = np.arange(min(reach, len(x) - 1))[::-1][:: max(reach // 24, 1)]
    starts = starts[x[starts] >= (first[1] if first else 0.0)]
    if not len(starts):
        return None
    run = x - x[starts, None]
    ahead = run > 0
    run = np.where(ahead, run, 1.0)
    base = first_slope * x[starts, None]
    floor = np.maximum.accumulate(np.where(ahead, (low - base) / run, -np.inf), axis=1)
    ceiling = np.minimum.accumulate(np.where(ahead, (high - base) / run, np.inf), axis=1)
    on_last = np.minimum(stress[-1] + last_slope * back, peak)
    slope = (on_last - base) / run
    margin = 1e-12 * peak / run
    sees = ahead & (slope >= floor - margin) & (slope <= ceiling + margin)
    sees[:, : len(x) - back_reach] = False
    rows, columns = np.nonzero(sees)
    if not len(rows):
        return None
    i = starts[rows[0]]
    j = columns[rows == rows[0]][-1]
    return float(x[i]), float(first_slope * x[i]), float(x[j]), float(on_last[j])
