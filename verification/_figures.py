"""How the five papers' figures are drawn.

We do not have the measured curves, so a figure shows only the points that the paper's tables give.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

import osconfine as oc

STYLES = ("-", "--", "-.", ":", (0, (5, 1, 1, 1, 1, 1)))
# The two materials' markers alternate along a curve.
MARKERS = {
    "Hysteretic": {"marker": "o", "markerfacecolor": "none", "markevery": (0.0, 0.08)},
    "ElasticMultiLinear": {"marker": "x", "markevery": (0.04, 0.08)},
}
STAR = {"marker": "*", "linestyle": "none", "markersize": 12, "markeredgecolor": "k", "markeredgewidth": 0.5}


class Trace(NamedTuple):
    """A model's stresses, and those that a single OpenSees element returned with each material."""

    strain: np.ndarray
    stress: np.ndarray
    returned: dict[str, np.ndarray]


def trace(column: oc.Column, model: str, region: str = "section", **options: float) -> Trace:
    """Follow the "core", the "cover", or their average over the whole "section"."""
    if region != "section":
        shares = {region: 1.0}
    elif oc.model_info(model).acts_on == "section":
        shares = {"core": 1.0}
    else:
        core_share = column.core_area / column.section.area
        shares = {"core": core_share, "cover": 1 - core_share}
    parts = [(share, oc.curve(column, model, name, **options)) for name, share in shares.items()]
    strain = np.linspace(0, max(curve.ultimate_strain for _, curve in parts), 400)
    stress = sum(share * curve.stress(strain) for share, curve in parts)
    returned = {}
    for kind in MARKERS:
        returned[kind] = sum(share * oc.element_test(oc.material(curve, kind), strain) for share, curve in parts)
    return Trace(strain, stress, returned)


def authors(model: str) -> str:
    """Return a model's name as a thesis cites it, such as "Lee et al. (2010)"."""
    names, rest = oc.model_info(model).source.split(" (", 1)
    if "," in names:
        names = f"{names.split(',')[0]} et al."
    return f"{names} ({rest[:4]})"


def draw_trace(ax, found: Trace, name: str, color: str, **line: object) -> None:
    ax.plot(found.strain, found.stress, color=color, label=name, **line)
    for kind, stress in found.returned.items():
        draw_returned(ax, found.strain, stress, kind, color)


def draw_returned(ax, across: np.ndarray, returned: np.ndarray, kind: str, color: str) -> None:
    ax.plot(across, returned, linestyle="none", markersize=4.5, markeredgewidth=0.8, color=color, **MARKERS[kind])


def draw_measured(ax, tests: Sequence[oc.Specimen], color: str = "k") -> None:
    ax.plot([test.strain for test in tests], [test.strength for test in tests], color=color, zorder=3, **STAR)


def draw_choice(ax, across: float, text: str) -> None:
    """Mark a place where a choice of ours, and not the paper, shapes the curve."""
    ax.axvline(across, color="0.3", linewidth=1, linestyle=(0, (6, 3)), label=text)


def label_curves(ax, x: str = "Compressive strain", y: str = "Compressive stress (MPa)") -> None:
    """Finish a plot of traces. The legend explains each marker once, whatever its colours."""
    for kind in MARKERS:
        ax.plot([], [], linestyle="none", markersize=5, color="k", label=f"OpenSees, {kind}", **MARKERS[kind])
    ax.plot([], [], color="k", label="Measured", **STAR)
    ax.set(xlim=(0, 1.06 * ax.dataLim.x1), ylim=(0, 1.08 * ax.dataLim.y1))
    ax.locator_params(axis="x", nbins=7)
    label(ax, x, y)


def label(ax, x: str, y: str) -> None:
    """The legend stands under the plot, where it hides nothing."""
    ax.set(xlabel=x, ylabel=y)
    ax.grid(alpha=0.25)
    ax.legend(frameon=False, fontsize="small", loc="upper center", bbox_to_anchor=(0.5, -0.14), ncol=2)


def parity(ax, series: dict[str, Sequence[tuple[float, float]]], quantity: str) -> None:
    """Each series holds pairs of a measured and a predicted value."""
    top = 1.06 * max(np.max(pairs) for pairs in series.values())
    ax.plot([0, top], [0, top], color="0.5", linewidth=0.8)
    for (name, pairs), marker in zip(series.items(), "os^Dv", strict=False):
        ax.plot(*np.transpose(pairs), marker, alpha=0.8, label=name)
    ax.set(xlim=(0, top), ylim=(0, top))
    label(ax, f"Measured {quantity}", f"Predicted {quantity}")


def bars(ax, groups: Sequence[str], series: dict[str, dict[str, float]], quantity: str) -> None:
    """Each series gives a value for some of the groups."""
    present = {group: [name for name in series if group in series[name]] for group in groups}
    width = 0.8 / max(len(names) for names in present.values())
    for name, values in series.items():
        places = []
        for group in values:
            offset = present[group].index(name) - (len(present[group]) - 1) / 2
            places.append(groups.index(group) + offset * width)
        ax.bar(places, list(values.values()), width, label=name)
    ax.set_xticks(range(len(groups)), labels=groups)
    ax.set_axisbelow(True)
    label(ax, "Specimen", quantity)
