"""A verification as one self-contained HTML page."""

from __future__ import annotations

import base64
import io
from collections.abc import Iterator
from html import escape
from typing import TYPE_CHECKING

import numpy as np

from .._version import __version__
from ..basics.units import reading_unit
from ..columns.specimen import is_over_the_core
from ..drawing.axes import finish, new_figure
from ..drawing.parity import parity
from ..evidence.elements import ElementRun
from ..evidence.scoring import over_the_section
from ..evidence.specimens import PAPERS
from ..evidence.verification import ModelVerification, Verification, has_own_tests
from .verification_text import Listing, conclusion, details, reading_stress, remarks, summary, units_shown

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

_STYLE = """
body { font: 15px/1.45 system-ui, sans-serif; max-width: 1100px; margin: 1em auto; padding: 0 1em; color: #222 }
h1 { font-size: 1.6em; margin: 0 } h2 { font-size: 1.2em; margin: 0.8em 0 0.3em } p { margin: 0.5em 0 }
table { border-collapse: collapse; font-size: 13px; font-variant-numeric: tabular-nums; margin: 0.3em 0 1em }
th, td { padding: 2px 10px; border-bottom: 1px solid #ddd; text-align: left }
details { overflow-x: auto } summary { cursor: pointer; padding: 2px 0 }
.models { display: grid; grid-template-columns: repeat(auto-fill, minmax(200px, 1fr)) }
.models > details[open] { grid-column: 1 / -1; border-bottom: 1px solid #888; margin-bottom: 0.5em }
img { max-width: 100% } .FAIL { color: #b00; font-weight: bold } .pass { color: #070 }
"""
_MOST_CURVES = 8
_PANELS = 4  # in a row
_FEW_MODELS = 4  # up to these, each of a user's specimens gets a panel
_KEY = {
    "k-": "curve",
    "k.": "OpenSees ElasticMultiLinear",
    "k--": "OpenSees Hysteretic",
    "k*": "test",
    "k:": "test with one value",
}


def report_html(verification: Verification) -> str:
    body = [
        f"<h1>osconfine {__version__}: verification</h1>",
        f"<p class={'pass' if verification.passed else 'FAIL'}>{escape(conclusion(verification))}</p>",
        "<p>Click a line to open it. Tables 1a, 1b and 2a pass or fail. "
        "A separate calculation (1b) finds an error in the code, but not a "
        "misprinted or wrongly recalled equation. Tables 2b and 3 are reported as they are. In table 3, <i>scatter</i> "
        "is the ratio's coefficient of variation.</p>",
    ]
    body += [f"<p>{escape(remark.replace('`', ''))}</p>" for remark in remarks(verification)]
    models = verification.models
    tables = ["<h2>Summary tables</h2>", *map(_folded, summary(verification))]
    if has_own_tests(verification):
        is_few = len(models) <= _FEW_MODELS
        body += [*tables, "<h2>Your specimens, by each model</h2>"]
        body += [_model(each, is_open=is_few, draws_each=is_few) for each in models]
    else:
        papers = sorted((each for each in models if each.name in PAPERS), key=lambda each: PAPERS.index(each.name))
        others = [each for each in models if each.name not in PAPERS]
        if papers:
            body += ["<h2>The five papers</h2>", *(_model(each, is_open=True) for each in papers)]
        body += tables
        if others:
            body += ["<h2>The other models</h2>", "<div class=models>", *map(_model, others), "</div>"]
    head = '<meta charset="utf-8"><meta name="osconfine-format-version" content="1">'
    head += '<meta name="viewport" content="width=device-width">'
    head += f"<title>osconfine verification</title><style>{_STYLE}</style>"
    return f'<!doctype html>\n<html lang="en"><head>{head}</head><body>\n' + "\n".join(body) + "\n</body></html>\n"


def _folded(listing: Listing) -> str:
    """Return a folded table.

    A table opens on a click, so that the report stays short. One with a failure is open from the start.
    """
    cells = [cell for row in listing.rows for cell in row]
    verdict = ""
    state = ""
    if "FAIL" in cells:
        verdict = " <span class=FAIL>FAIL</span>"
        state = " open"
    elif "pass" in cells:
        verdict = " <span class=pass>pass</span>"
    return f"<details{state}><summary>{escape(listing.title)}{verdict}</summary>{_table(listing)}</details>"


def _model(each: ModelVerification, is_open: bool = False, draws_each: bool = False) -> str:
    name = escape(each.name)
    parts = [
        f"<summary><b>{name}</b></summary>" if each.passed else f"<summary class=FAIL>{name}: FAIL</summary>",
        f"<p>{escape(each.model.source)}. Status: {each.model.status}.</p>",
        _image(_model_figure(each), f"Curves and parity plots of {each.name}"),
    ]
    if draws_each:
        parts += [_image(figure, f"Specimens by {each.name}") for figure in _specimen_figures(each)]
    if each.columns:
        parts.append(_image(_columns_figure(each), "Load against shortening of Karim's five columns"))
    parts += [_folded(listing) for listing in details(each)]
    opening = "<details open>" if is_open else "<details>"
    return opening + "\n".join(parts) + "</details>"


def _table(listing: Listing) -> str:
    def cell(value: object) -> str:
        return f"<td class={value}>{value}</td>" if value in ("pass", "FAIL") else f"<td>{escape(str(value))}</td>"

    head = "".join(f"<th>{escape(name)}</th>" for name in listing.header)
    return (
        f"<table><tr>{head}</tr>" + "".join(f"<tr>{''.join(map(cell, row))}</tr>" for row in listing.rows) + "</table>"
    )


def _image(figure: Figure, description: str) -> str:
    picture = io.BytesIO()
    figure.savefig(picture, format="png", dpi=90)
    return (
        f'<img alt="{escape(description)}" src="data:image/png;base64,{base64.b64encode(picture.getvalue()).decode()}">'
    )


def _row_of_axes(widths: list[float]) -> tuple[Figure, list[Axes]]:
    figure = new_figure(12.5, 3.8)
    figure.set_layout_engine("none")  # fixed margins draw twice as fast
    margins = {"left": 0.06, "right": 0.99, "bottom": 0.14, "top": 0.92, "wspace": 0.3}
    return figure, list(figure.subplots(1, len(widths), width_ratios=widths, gridspec_kw=margins))


def _runs_by_specimen(each: ModelVerification) -> list[list[ElementRun]]:
    groups: dict[int, list[ElementRun]] = {}
    for run in each.elements:
        groups.setdefault(id(run.specimen), []).append(run)
    return list(groups.values())


def _draw_specimen(ax: Axes, runs: list[ElementRun], units: str, color: str, name: str | None = None) -> None:
    """Draw the model's curve, the elements' stresses and the measured point, all over the test's own area."""
    test = runs[0].specimen
    scale = reading_stress(1.0, test.column.units, units)
    for kind in ("ElasticMultiLinear", "Hysteretic"):
        core, *covers = (run for run in runs if run.material.kind == kind)
        if is_over_the_core(test):
            covers = []
        strain = np.unique(np.concatenate([[0.0], *(run.strain for run in (core, *covers))]))
        strain = strain[strain <= core.strain[-1]]
        returned = [np.interp(strain, [0, *run.strain], [0, *run.stress], right=0) for run in (core, *covers)]
        exact = [run.material.curve.stress(strain) for run in (core, *covers)]
        if covers:
            returned = [over_the_section(test.column, *returned)]
            exact = [over_the_section(test.column, *exact)]
        if kind == "Hysteretic":
            ax.plot(strain, scale * returned[0], "--", color=color, linewidth=0.8)
        else:
            ax.plot(strain, scale * exact[0], color=color, linewidth=1, label=name)
            ax.plot(strain[::3], scale * returned[0][::3], ".", color=color, markersize=4)
    if test.strain and test.strength:
        ax.plot(test.strain, scale * test.strength, "*", color=color, markersize=11, markeredgecolor="k")
    elif test.strength:
        ax.axhline(scale * test.strength, color=color, linestyle=":")
    elif test.strain:
        ax.axvline(test.strain, color=color, linestyle=":")


def _finish_curves(ax: Axes, title: str, units: str, has_key: bool) -> None:
    finish(ax, "Strain", f"Stress over the test's area ({reading_unit(units, 'stress').name})", legend=False)
    ax.set_title(title, parse_math=False)
    ax.locator_params(axis="x", nbins=5)
    if has_key:
        for style, label in _KEY.items():
            ax.plot([], [], style, label=label, linewidth=1)
        ax.legend(frameon=False, fontsize="x-small", loc="lower right", ncols=2 if len(ax.lines) > 20 else 1)


def _specimen_figures(each: ModelVerification) -> Iterator[Figure]:
    """One panel for each specimen, in rows."""
    groups = _runs_by_specimen(each)
    units = units_shown(each)
    for start in range(0, len(groups), _PANELS):
        figure, axes = _row_of_axes([1.0] * _PANELS)
        row = groups[start : start + _PANELS]
        for ax, runs in zip(axes, row, strict=False):
            _draw_specimen(ax, runs, units, "C0")
            _finish_curves(ax, runs[0].specimen.id, units, has_key=ax is axes[0])
        for ax in axes[len(row) :]:
            ax.set_axis_off()
        yield figure


def _model_figure(each: ModelVerification) -> Figure:
    figure, (curves, strength, strain) = _row_of_axes([1.7, 1, 1])
    units = units_shown(each)
    groups = sorted(_runs_by_specimen(each), key=lambda runs: runs[0].material.curve.peak_stress)
    shown = np.linspace(0, len(groups) - 1, min(_MOST_CURVES, len(groups))).round().astype(int)
    for number, index in enumerate(shown):
        name = groups[index][0].specimen.id.rpartition("/")[2].replace("$", r"\$").lstrip("_")
        _draw_specimen(curves, groups[index], units, f"C{number}", name[:20])
    _finish_curves(curves, f"{len(shown)} of {len(groups)} specimens, a colour each", units, has_key=True)
    strengths = []
    for c in each.comparisons:
        scale = reading_stress(1.0, c.specimen.column.units, units)
        strengths.append((c.specimen.strength and scale * c.specimen.strength, scale * c.strength))
    parity(strength, f"strength ({reading_unit(units, 'stress').name})", {"tests": strengths})
    parity(strain, "strain", {"tests": [(c.specimen.strain, c.strain) for c in each.comparisons]})
    return figure


def _columns_figure(each: ModelVerification) -> Figure:
    figure, axes = _row_of_axes([1.0] * len(each.columns))
    for ax, run in zip(axes, each.columns, strict=True):
        ax.plot([0, *run.strain * run.measured("height")], [0, *run.load / 1e3], label="OpenSees")
        shortening, load = (
            [run.measured(f"{peak}_peak_{name}") for peak in ("first", "second")] for name in ("shortening", "load")
        )
        if "80 %" in run.specimen.record["remarks"]:
            load[1] = 0.8 * load[0]  # where the paper measured this shortening
        ax.plot(shortening, np.array(load) / 1e3, "k*", markersize=10, label="measured")
        finish(ax, "Shortening (mm)", "Load (kN)" if ax is axes[0] else "", ax is axes[0]).set_title(
            run.specimen.record["id"]
        )
    return figure
