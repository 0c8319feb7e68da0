"""Figures and Axes. Each function draws on `ax`, or on a new figure, and returns the Axes."""

from __future__ import annotations

import importlib.util
from typing import TYPE_CHECKING, Any

import numpy as np

from ..basics.errors import InputError
from ..basics.values import Array

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure


def require_matplotlib() -> None:
    if importlib.util.find_spec("matplotlib") is None:
        raise InputError("pictures need matplotlib: `pip install matplotlib`, or osconfine's `plot` extra.")


def new_figure(width: float, height: float) -> Figure:
    """A figure for a file: it opens no window and stays out of pyplot's state."""
    require_matplotlib()
    from matplotlib.figure import Figure

    return Figure(figsize=(width, height), layout="constrained")


def axes(ax: Axes | None) -> Axes:
    if ax is not None:
        return ax
    require_matplotlib()
    from matplotlib import pyplot

    return pyplot.subplots(figsize=(6.4, 4.2), layout="constrained")[1]


def finish(ax: Axes, x_label: str, y_label: str, legend: bool = True) -> Axes:
    ax.set(xlabel=x_label, ylabel=y_label)
    ax.autoscale()  # an earlier call on these Axes has fixed the limits
    for low, high, name in zip(ax.dataLim.min, ax.dataLim.max, ("xlim", "ylim"), strict=True):
        if low >= -0.02 * high:
            ax.set(**{name: 0})
    ax.locator_params(axis="x", nbins=6)
    ax.grid(alpha=0.25)
    if legend:
        ax.legend(frameon=False, fontsize="small", loc="best")
    return ax


def line(ax: Axes | None, x: Array, y: Array, label: str, **options: Any) -> Axes:
    """Draw a line with matplotlib's `options`. Unless they name a marker, it has a dot at its end."""
    require_matplotlib()
    from matplotlib.cbook import normalize_kwargs
    from matplotlib.lines import Line2D

    options = normalize_kwargs(options, Line2D)
    if "marker" not in options:
        options = {"marker": "o", "markevery": [-1], "markersize": 4, **options}
    ax = axes(ax)
    ax.plot(x, y, label=label, **options)
    return ax


def mark(ax: Axes, x: float, y: float, marker: str, name: str) -> None:
    """Mark an event on a curve. Its name enters the legend once, however many curves have it."""
    label = None if name in ax.get_legend_handles_labels()[1] else name
    ax.plot(x, y, marker, color="0.15", markerfacecolor="white", label=label)


def upper_scale(ax: Axes, factor: float, label: str) -> None:
    """Add a second scale for x, which is `factor` times the first. Curves that disagree on it hide it."""
    name = f"{label} {factor:.6g}"
    if not ax.child_axes:
        upper = ax.secondary_xaxis("top", functions=(lambda x: np.multiply(x, factor), lambda x: np.divide(x, factor)))
        upper.set_xlabel(label)
        upper.set_gid(name)
    for child in ax.child_axes:
        if child.get_gid() not in (name, None):
            child.set_visible(False)
