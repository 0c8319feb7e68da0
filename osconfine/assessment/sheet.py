"""An assessment as a calculation sheet: one HTML page that a checker can follow, on screen or on A4."""

from __future__ import annotations

import base64
import io
from collections.abc import Iterable, Sequence
from html import escape
from typing import TYPE_CHECKING

from .._version import __version__
from ..analysis.lateral import LateralResponse
from ..basics.documents import FORMAT_VERSION
from ..basics.units import SYSTEMS, reading_unit
from ..capacity.estimate import FLEXURE
from ..capacity.scope import NEEDS_ITS_WRAP, NO_CODE_CHECK
from ..capacity.working import Working, figure
from ..columns.column import parts_of
from ..columns.fields import field_of
from ..columns.part import part_name
from ..columns.shape import stored_values
from ..curves.curve import Curve
from ..drawing.axes import new_figure
from ..models.bare import tied_core
from ..models.regions import region_curves
from ..structures.limits import WRAP_RUPTURE
from .assess import Assessment, capacity_of, core_of, draw, pushover_of, sizing_of
from .sizing import Sizing

if TYPE_CHECKING:
    from matplotlib.figure import Figure

_P_DELTA_SHARE = 0.2  # of the strength: as much as the drift capacity itself allows to be lost
_STYLE = """
@page { size: A4; margin: 16mm 15mm }
body { font: 14px/1.4 system-ui, sans-serif; max-width: 860px; margin: 2em auto; padding: 0 1em; color: #1a1a1a }
h1 { font-size: 1.6em; margin-bottom: 0.1em; overflow-wrap: anywhere }
h2 { font-size: 1.25em; border-bottom: 1px solid #888; margin-top: 1.4em }
h3 { font-size: 1.05em; margin: 1.1em 0 0 }
h2, h3, .source { break-after: avoid }
.source { color: #555; margin: 0.1em 0 0.3em }
.answer { font-size: 1.15em; font-weight: 600 }
table { border-collapse: collapse; width: 100%; font-variant-numeric: tabular-nums }
th, td { padding: 2px 8px 2px 0; border-bottom: 1px solid #ddd; text-align: left; vertical-align: top }
tr, img, li { break-inside: avoid }
.working { table-layout: fixed }
.symbol { width: 7% }
.meaning { width: 38%; color: #555 }
.signatures td { border: 1px solid #888; height: 2.6em; padding: 2px 6px; color: #555; width: 25% }
.caution { border-left: 4px solid #b45309; padding-left: 0.6em }
img { width: 100% }
@media print { body { font-size: 9pt; max-width: none; margin: 0; padding: 0 } }
"""


def calculation_sheet(assessment: Assessment, title: str | None) -> str:
    core = core_of(assessment)
    heading = escape(f"Drift capacity of {title}" if title else "Drift capacity of a column")
    bare = assessment.bare
    sizing = sizing_of(assessment)
    pushover = pushover_of(assessment)
    end = "the first limit of a material" if assessment.drift is None else "the drift capacity"
    body = [
        f"<h1>{heading}</h1>",
        f"<p class=source>osconfine {__version__}, with the confinement model {escape(core.origin.model)}</p>",
        *_verdict(assessment, sizing),
        *(f"<p class=caution>{escape(text)}</p>" for text in _cautions(assessment, sizing, pushover)),
        "<table class=signatures><tr><td>Job</td><td>Author</td><td>Checker</td><td>Date</td></tr></table>",
        "<h2>Results</h2>",
        _results(assessment),
        "<h2>Assumptions and warnings</h2>",
        "<ul>" + "".join(f"<li>{escape(note)}</li>" for note in assessment.notes) + "</ul>",
        "<h2>Inputs, as they were read</h2>",
        _inputs(assessment, core),
        "<h2>Section and stress-strain curves</h2>",
        _image(_section_and_curves(assessment, core), "The section, and the curves of its core and cover"),
        "<h2>Pushover</h2>",
        f"<p class=source>Run in OpenSees with no P-delta, up to {end}. A marker shows where a material "
        "passes the limit that its model has under concentric load. Columns in bending usually pass those limits.</p>",
        _image(_pushover(assessment, pushover), "Lateral force against drift, with the limits that are passed"),
        f"<h2>Calculation{' with the wrap' if bare else ''}, in N and mm</h2>",
        *map(_working, capacity_of(assessment).workings),
    ]
    if sizing and sizing.practice and bare:
        body.append(_working(sizing.practice))
    if bare:
        body.append("<h2>Calculation without the wrap: the steps that differ</h2>")
        body += _differences(capacity_of(bare).workings, capacity_of(assessment).workings)
    head = (
        '<meta charset="utf-8"><meta name="viewport" content="width=device-width">'
        f'<meta name="osconfine-format-version" content="{FORMAT_VERSION}">'
        f"<title>{heading}</title><style>{_STYLE}</style>"
    )
    return f'<!doctype html>\n<html lang="en"><head>{head}</head><body>\n' + "\n".join(body) + "\n</body></html>\n"


def _verdict(assessment: Assessment, sizing: Sizing | None) -> list[str]:
    """The opening lines: the target, the answer, and the layers by each rule."""
    if sizing is None:
        return [f"<p class=answer>{escape(str(assessment))}</p>", f"<p>No target was given. {NO_CODE_CHECK}</p>"]
    rules = {
        "Ours, at the median: half of such columns reach the target": sizing.layers_at_median,
        "Ours, at the 16 % fractile: 84 % of such columns reach it": sizing.layers_at_16,
        "What practice asks for the hinge and any lap, with its margins (recalled)": sizing.layers_in_practice,
    }
    rows = [(rule, "none is enough" if layers is None else str(layers)) for rule, layers in rules.items()]
    others = [each for each in sizing.directions if each.direction != assessment.direction]
    found = [str(assessment), *(f"Bent in its {x.direction}, it fails in {x.mode} at {x.drift:.1%}." for x in others)]
    return [
        f"<p class=answer>Target: {escape(str(sizing.target))}.</p>",
        f"<p class=answer>Verdict: {escape(sizing.verdict())}</p>",
        f"<p>{escape(' '.join(found))} {NO_CODE_CHECK}</p>",
        _table(("Rule", "Layers"), rows),
    ]


def _cautions(assessment: Assessment, sizing: Sizing | None, pushover: LateralResponse) -> list[str]:
    """What happens before the target, or before the drift capacity where there is no target."""
    drift = assessment.drift
    if drift is None:
        return [NEEDS_ITS_WRAP]
    aim = "the drift capacity"
    if sizing and not sizing.reason:
        drift = sizing.target.drift_for(assessment)
        aim = "the target"
    found = []
    for event in pushover.events:
        if event.limit == WRAP_RUPTURE and event.displacement / pushover.length < drift:
            found.append(
                f"In the pushover the wrap ruptures at a drift of {event.displacement / pushover.length:.1%}, before "
                f"{aim}. That limit comes from tests under a centred load, and the answer relies on bending to pass it."
            )
    if assessment.axial_load * drift > _P_DELTA_SHARE * assessment.force:
        reached = _P_DELTA_SHARE * assessment.force / assessment.axial_load
        found.append(
            f"P-delta takes a fifth of the strength at a drift of {reached:.1%}, before {aim}. The figures here leave "
            "it out, so check the stability of the storey."
        )
    if sizing and not sizing.reason and assessment.mode != FLEXURE:
        found.append(f"The column still fails in {assessment.mode}, which is brittle.")
    return found


def _table(header: Sequence[str], rows: Iterable[Sequence[str]]) -> str:
    lines = ["".join(f"<th>{escape(cell)}</th>" for cell in header)]
    lines += ["".join(f"<td>{escape(cell)}</td>" for cell in row) for row in rows]
    return "<table>" + "".join(f"<tr>{line}</tr>" for line in lines) + "</table>"


def _results(assessment: Assessment) -> str:
    unit = reading_unit(assessment.column.units, "force")

    def cells(each: Assessment) -> dict[str, str]:
        strength = {
            "Failure mode": each.mode,
            "Peak lateral force": f"{figure(each.force / unit.size)} {unit.name}",
            "Shear strength before yielding": f"{figure(each.shear_strength / unit.size)} {unit.name}",
        }
        if each.drift is None:
            return strength
        return strength | {
            "Yield drift": f"{each.yield_drift:.2%}",
            "Drift capacity, median": f"{each.drift:.2%}",
            "Drift capacity, 16 % to 84 % fractile": f"{each.drift_at(0.16):.2%} to {each.drift_at(0.84):.2%}",
            "Ductility": f"{each.ductility:.1f}",
            "Drift at axial failure, median": f"{each.axial_failure_drift:.2%}",
            "The drift is governed by": capacity_of(each).governing,
            "For comparison: drift by EN 1998-3": f"{each.by_code['EN 1998-3']:.2%}",
            "For comparison: drift by ASCE 41, which has no wrap": f"{each.by_code['ASCE 41']:.2%}",
        }

    own = cells(assessment)
    if assessment.bare is None:
        return _table(("Result", ""), own.items())
    bare = cells(assessment.bare)
    return _table(("Result", "Bare", "Wrapped"), ((name, bare[name], own[name]) for name in own))


def _inputs(assessment: Assessment, core: Curve) -> str:
    units = SYSTEMS[assessment.column.units]
    names = {"length": f" {units.length_name}", "stress": f" {units.stress_name}"}
    rows = []
    for part in parts_of(assessment.column):
        values = []
        for key, value in stored_values(part).items():
            shown = f"{value:.7g}" if isinstance(value, float) else str(value)
            kind = field_of(part_name(part), key).kind
            values.append(f"{key.replace('_', ' ')} {shown}{names.get(kind, '')}")
        rows.append((part_name(part).capitalize(), ", ".join(values)))
    shape = "clear height, in double curvature" if assessment.hinges == "both" else "as a cantilever"
    force = reading_unit(assessment.column.units, "force")
    rows.append(("Length", f"{assessment.length:.7g} {units.length_name}, {shape}"))
    rows.append(("Direction", f"the lateral force runs along the {assessment.direction}"))
    rows.append(("Axial load", f"{assessment.axial_load / force.size:.7g} {force.name}, positive in compression"))
    settings = {**core.origin.options, **core.origin.coefficients}
    changed = [f"{name} = {value}" for name, value in settings.items() if value is not None]
    rows.append(("Model", ", ".join([core.origin.model, *changed])))
    return _table(("Input", ""), rows)


def _working(working: Working) -> str:
    rows = []
    for equation in working.equations:
        value = f"<b>{figure(equation.value)}&nbsp;{escape(equation.unit).replace(' ', '&nbsp;')}</b>"
        meaning = f"<td class=meaning>{escape(equation.meaning)}</td>"
        steps = f"= {value}"
        if equation.formula:
            steps = f"= {escape(equation.formula)}<br>= {escape(equation.numbers)} {steps}"
        rows.append(f"<tr><td class=symbol>{escape(equation.symbol)}</td><td>{steps}</td>{meaning}</tr>")
    return (
        f"<h3>{escape(working.title)}</h3><p class=source>Source: {escape(working.source)}.</p>"
        f"<table class=working>{''.join(rows)}</table>"
    )


def _differences(bare: Sequence[Working], wrapped: Sequence[Working]) -> list[str]:
    """The bare column's workings, less the equations that the sheet has already shown."""
    shown = {(each.symbol, figure(each.value)) for working in wrapped for each in working.equations}
    parts = []
    for working in bare:
        rest = Working(working.title, working.source)
        rest.equations = [each for each in working.equations if (each.symbol, figure(each.value)) not in shown]
        if rest.equations:
            parts.append(_working(rest))
    return parts


def _section_and_curves(assessment: Assessment, core: Curve) -> Figure:
    picture = new_figure(9.5, 3.3)
    left, right = picture.subplots(1, 2)
    column = assessment.column
    column.plot(left)
    _, cover = region_curves(column, core)
    core.plot(right, label="core" if cover else "whole section")
    if cover:
        cover.plot(right, label="cover")
    if column.wrap:
        tied_core(column, core).plot(right, label="core without the wrap")
    return picture


def _pushover(assessment: Assessment, pushover: LateralResponse) -> Figure:
    picture = new_figure(9.5, 3.6)
    ax = picture.subplots()
    draw(assessment, pushover, ax, "wrapped" if assessment.bare else None)
    if assessment.bare:
        assessment.bare.plot(ax, label="bare")
    ax.legend(frameon=False, fontsize="small", loc="upper left", bbox_to_anchor=(1, 1))
    return picture


def _image(picture: Figure, description: str) -> str:
    drawing = io.BytesIO()
    picture.savefig(drawing, format="svg", metadata={"Date": None})
    data = base64.b64encode(drawing.getvalue()).decode()
    return f'<img alt="{escape(description)}" src="data:image/svg+xml;base64,{data}">'
