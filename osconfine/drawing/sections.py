"""Cross-sections, from rows of (y, z). y is up."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import TYPE_CHECKING

import numpy as np

from ..basics.values import Array
from .axes import axes

if TYPE_CHECKING:
    from matplotlib.axes import Axes


def outline(
    ax: Axes | None, concrete: Sequence[Array], ties: Sequence[Array], wrap: str | None, bars: Array, unit: str
) -> Axes:
    """Draw a section.

    `concrete` is the face and then any void, each of the `ties` a closed line, and `bars` rows of (y, z, area).
    """
    ax = axes(ax)
    from matplotlib.patches import Circle

    for line, colour, label in zip(concrete, ("0.9", "white"), ("concrete", None), strict=False):
        ax.fill(line[:, 1], line[:, 0], facecolor=colour, edgecolor="0.35", label=label)
    if wrap:
        ax.fill(concrete[0][:, 1], concrete[0][:, 0], fill=False, edgecolor="C2", linewidth=3, label=wrap)
    for index, line in enumerate(ties):
        ax.fill(line[:, 1], line[:, 0], fill=False, edgecolor="C0", linewidth=1.5, label=None if index else "ties")
    for index, (y, z, area) in enumerate(bars):
        label = None if index else "bars"
        ax.add_patch(Circle((z, y), np.sqrt(area / np.pi), color="0.15", linewidth=0, zorder=2, label=label))
    ax.set(xlabel=f"z ({unit})", ylabel=f"y ({unit})", aspect="equal")
    return _legend(ax)


def fibres(ax: Axes, groups: Mapping[str, Array]) -> Axes:
    """Draw a dot at each fibre's centre."""
    for (label, rows), colour in zip(groups.items(), ("C0", "C1"), strict=True):
        if len(rows):
            ax.plot(rows[:, 1], rows[:, 0], ".", color=colour, markersize=5, label=f"{len(rows)} {label} fibres")
    return _legend(ax)


def _legend(ax: Axes) -> Axes:
    ax.legend(frameon=False, fontsize="small", loc="upper left", bbox_to_anchor=(1, 1))
    return ax
