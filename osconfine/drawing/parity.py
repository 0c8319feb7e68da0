"""Predicted against measured values."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from typing import TYPE_CHECKING

import numpy as np

from . import axes

if TYPE_CHECKING:
    from matplotlib.axes import Axes

Pairs = Iterable[tuple[float | None, float | None]]  # each is measured, and then predicted
_MARKERS = "osD^v<>Ph"


def parity(ax: Axes | None, quantity: str, series: Mapping[str, Pairs]) -> Axes:
    """Draw each series of points over a band of ±20 %. A pair that lacks a value is left out."""
    ax = axes.axes(ax)
    points = {name: [pair for pair in pairs if None not in pair] for name, pairs in series.items()}
    drawn = {name: np.array(pairs, dtype=float) for name, pairs in points.items() if pairs}
    if not drawn:
        ax.set_axis_off()
        return ax
    top = 1.05 * max(pairs.max() for pairs in drawn.values())
    ax.fill_between([0, top], [0, 0.8 * top], [0, 1.2 * top], color="0.92", label="±20 %")
    ax.plot([0, top], [0, top], color="0.5", linewidth=0.8)
    for index, (name, pairs) in enumerate(drawn.items()):
        label = name.replace("$", r"\$")  # matplotlib would read it as a formula
        ax.plot(*pairs.T, _MARKERS[index % len(_MARKERS)], markersize=4.5, alpha=0.75, label=label)
    axes.finish(ax, f"Measured {quantity}", f"Predicted {quantity}", legend=False)
    ax.set(xlim=(0, top), ylim=(0, top))
    ax.legend(frameon=False, fontsize="small", loc="upper left")
    ax.locator_params(nbins=4)
    return ax
