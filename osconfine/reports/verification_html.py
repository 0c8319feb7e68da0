"""A verification as one self-contained HTML page."""

from __future__ import annotations

import base64
import io
from html import escape
from typing import TYPE_CHECKING

import numpy as np

from .._version import __version__
from ..drawing.axes import finish, new_figure
from ..drawing.parity import parity
from ..evidence.specimens import PAPERS
from ..evidence.verification import ModelVerification, Verification
from .verification_text import Listing, conclusion, details, summary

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


def report_html(verification: Verification) -> str:
    body = [
        f"<h1>osconfine {__version__}: verification</h1>",
        f"<p class={'pass' if verification.passed else 'FAIL'}>{escape(conclusion(verification))}</p>",
        "<p>Click a line to open it. Tables 1a, 1b and 2a pass or fail. "
        "A separate calculation (1b) finds an error in the code, but not a "
        "misprinted or wrongly recalled equation. Tables 2b and 3 are reported as they are. In table 3, <i>fitted</i> "
        "counts the tests that a model's authors fitted it to, and <i>scatter</i> is the ratio's coefficient of "
        "variation.</p>",
    ]
    by_name = {each.model.name: each for each in verification.models}
    papers = [by_name[name] for name in PAPERS if name in by_name]
    others = [each for each in verification.models if each.model.name not in PAPERS]
    if papers:
        body += ["<h2>The five papers</h2>", *map(_model, papers)]
    body += ["<h2>Summary tables</h2>", *map(_folded, summary(verification))]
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


def _model(each: ModelVerification) -> str:
    name = escape(each.model.name)
    is_paper = each.model.name in PAPERS
    if is_paper:
        name = f"<b>★ {name}</b>, one of the five papers"
    parts = [
        f"<summary>{name}</summary>" if each.passed else f"<summary class=FAIL>{name}: FAIL</summary>",
        f"<p>{escape(each.model.source)}. Status: {each.model.status}.</p>",
        _image(_model_figure(each), f"Curves and parity plots of {each.model.name}"),
    ]
    if each.columns:
        parts.append(_image(_columns_figure(each), "Load against shortening of Karim's five columns"))
    parts += [_folded(listing) for listing in details(each)]
    opening = "<details open>" if is_paper else "<details>"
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


def _model_figure(each: ModelVerification) -> Figure:
    figure, (curves, strength, strain) = _row_of_axes([1.7, 1, 1])
    core = [run for run in each.elements if run.material.curve.origin.region == "core"]
    ids = list(dict.fromkeys(run.specimen.id for run in sorted(core, key=lambda run: run.material.curve.peak_stress)))
    shown = [ids[i] for i in np.unique(np.linspace(0, len(ids) - 1, _MOST_CURVES).round().astype(int))] if ids else []
    for run in (run for run in core if run.specimen.id in shown):
        color = f"C{shown.index(run.specimen.id)}"
        if run.material.kind == "Hysteretic":
            curves.plot([0, *run.strain], [0, *run.stress], "--", color=color, linewidth=0.8)
        elif run.material.kind == "ElasticMultiLinear":
            table = run.material.curve.table(1e-4)
            curves.plot(table.strain, table.stress, color=color, linewidth=1)
            curves.plot(run.strain[::3], run.stress[::3], ".", color=color, markersize=4)
            curves.plot(run.specimen.strain or np.nan, run.specimen.strength or np.nan, "*", color=color, markersize=10)
    for style, label in (
        ("k-", "curve"),
        ("k.", "OpenSees ElasticMultiLinear"),
        ("k--", "OpenSees Hysteretic"),
        ("k*", "test"),
    ):
        curves.plot([], [], style, label=label, linewidth=1)
    finish(curves, "Strain", "Stress (MPa)", legend=False).set_title(
        f"{len(shown)} of {len(ids)} specimens, a colour each"
    )
    curves.legend(frameon=False, fontsize="small", loc="lower right")
    parity(strength, "strength (MPa)", {"tests": [(c.specimen.strength, c.strength) for c in each.comparisons]})
    parity(strain, "strain", {"tests": [(c.specimen.strain, c.strain) for c in each.comparisons]})
    return figure


def _columns_figure(each: ModelVerification) -> Figure:
    figure, axes = _row_of_axes([1.0] * len(each.columns))
    for ax, run in zip(axes, each.columns, strict=True):
        ax.plot([0, *run.strain * run.measured("height")], [0, *run.load / 1e3], label="OpenSees")
        shortening, load = (
            [run.measured(f"{peak}_peak_{name}") for peak in ("first", "second")] for name in ("shortening", "load")
        )
        ax.plot(shortening, np.array(load) / 1e3, "k*", markersize=10, label="measured peaks")
        finish(ax, "Shortening (mm)", "Load (kN)" if ax is axes[0] else "", ax is axes[0]).set_title(
            run.specimen.record["id"]
        )
    return figure
