"""An assessment as a calculation sheet."""

from __future__ import annotations

from collections.abc import Sequence
from html import escape
from typing import TYPE_CHECKING

from ..analysis.lateral import LateralResponse
from ..basics.units import SYSTEMS, reading_unit
from ..capacity.estimate import FLEXURE
from ..capacity.scope import NEEDS_ITS_WRAP, NO_CODE_CHECK, RUPTURES_SOONER, WRAPPED
from ..capacity.working import Working, figure
from ..curves.curve import Curve
from ..drawing.axes import new_figure
from ..models.bare import tied_core
from ..models.regions import region_curves
from ..structures.limits import WRAP_RUPTURE
from . import page
from .assess import (
    Assessment,
    capacity_of,
    cautions_of,
    core_of,
    directions_of,
    draw,
    fails_in,
    p_delta_notes,
    pushover_of,
    sizing_of,
)
from .sizing import Sizing, extent

if TYPE_CHECKING:
    from matplotlib.figure import Figure

_ON_THE_FIRST_PAGE = ("Section", "Length", "Axial load")


def calculation_sheet(
    assessment: Assessment, title: str | None, remarks: Sequence[str] = (), further: Sequence[str] = ()
) -> str:
    """`remarks` on the loads are for the first page, and `further` parts come last."""
    core = core_of(assessment)
    sizing = sizing_of(assessment)
    directions = directions_of(assessment)
    pushovers = [pushover_of(each) for each in directions]
    rupture = _rupture(assessment, sizing, pushovers)
    cautions = [*remarks, *rupture, *_cautions(assessment, sizing)]
    said = [NO_CODE_CHECK, *cautions, *([RUPTURES_SOONER] if rupture else [])]
    end = "the first limit of a material" if assessment.drift is None else "the drift capacity"
    notes = [note for note in assessment.notes if note not in said]
    inputs = _inputs(assessment, core)
    body = [
        f"<p>{escape('. '.join(f'{name}: {text}' for name, text in inputs if name in _ON_THE_FIRST_PAGE))}.</p>",
        *_verdict(assessment, sizing),
        *(f"<p class=caution>{escape(text)}</p>" for text in cautions),
        "<h2>Results</h2>",
        _results(assessment),
        page.SIGNATURES,
        "<h2 class=details>Assumptions and warnings</h2>",
        page.bullets(notes),
        "<h2>Inputs, as they were read</h2>",
        page.table(("Input", ""), inputs),
        "<h2>Section and stress-strain curves</h2>",
        page.image(_section_and_curves(assessment, core), "The section, and the curves of its core and cover"),
        "<h2>Pushover</h2>",
        f"<p class=source>Run in OpenSees with no P-delta, up to {end}. A marker shows where a material "
        "passes the limit that its model has under concentric load. Columns in bending usually pass those limits.</p>",
        page.image(_pushovers(directions, pushovers), "Lateral force against drift, with the limits that are passed"),
        *_calculation(assessment, sizing),
    ]
    return page.page(f"Drift capacity of {title or 'a column'}", core, [*body, *further])


def _verdict(assessment: Assessment, sizing: Sizing | None) -> list[str]:
    """The opening lines: the target, the answer, the wrap to build, and the layers by each rule."""
    if sizing is None:
        return [f"<p class=answer>{escape(str(assessment))}</p>", f"<p>No target was given. {NO_CODE_CHECK}</p>"]
    lines = [
        f"<p class=answer>Target: {escape(str(sizing.target))}.</p>",
        f"<p class=answer>Verdict: {escape(sizing.verdict(assessment, with_other_rules=False))}</p>",
    ]
    if sizing.layers:
        to_build = page.to_build(assessment.column, f", over {extent(assessment, sizing.wrap_length)}")
        lines.append(f"<p>{escape(to_build)}</p>")
    rules = {
        "Ours, at the median: half of such columns reach the target": sizing.layers_at_median,
        "Ours, at the 16 % fractile: 84 % of such columns reach it": sizing.layers_at_16,
        f"Practice (recalled), for the hinge, any lap and shear{sizing.practice_remark}": sizing.layers_in_practice,
    }
    rows = [(rule, "none is enough" if layers is None else str(layers)) for rule, layers in rules.items()]
    return [*lines, page.table(("Rule", "Layers"), rows), f"<p>{NO_CODE_CHECK}</p>"]


def _rupture(assessment: Assessment, sizing: Sizing | None, pushovers: Sequence[LateralResponse]) -> list[str]:
    """A caution if a pushover ruptures the wrap before the target, or with none before the drift capacity."""
    has_met_target = sizing is not None and not sizing.reason
    ruptures = []
    for direction, pushover in zip(directions_of(assessment), pushovers, strict=True):
        drift = sizing.target.drift_for(direction) if sizing and has_met_target else capacity_of(direction).drift
        reached = [event.displacement / pushover.length for event in pushover.events if event.limit == WRAP_RUPTURE]
        ruptures += [each for each in reached if each < drift]
    if not ruptures:
        return []
    return [
        f"In the pushover the wrap ruptures at a drift of {min(ruptures):.1%}, before the "
        f"{'target' if has_met_target else 'drift capacity'}. That limit comes from tests under a centred load, and "
        "the answer relies on bending to pass it."
    ]


def _cautions(assessment: Assessment, sizing: Sizing | None) -> list[str]:
    """What a reader of the first page must know before acting on it."""
    if assessment.drift is None:
        return [NEEDS_ITS_WRAP]
    found = []
    if sizing and not sizing.reason and assessment.mode != FLEXURE:
        found.append(f"The column still {fails_in(assessment.mode)}, which is brittle.")
    found += [note for note in assessment.notes if note.startswith(WRAPPED)]
    return list(dict.fromkeys([*found, *p_delta_notes(assessment), *cautions_of(assessment)]))


def _calculation(assessment: Assessment, sizing: Sizing | None) -> list[str]:
    """The whole calculation in the direction of the lesser drift, and then the steps that differ from it."""
    workings = capacity_of(assessment).workings
    state = " with the wrap" if assessment.bare else ""
    parts = [f"<h2>Calculation{state}, bent in its {assessment.direction}, in N and mm</h2>", *map(_working, workings)]
    if sizing and sizing.workings:
        parts += ["<h2>The wrap to build</h2>", *map(_working, sizing.workings)]
    for each in directions_of(assessment):
        for state, own in ((" with the wrap" if each.bare else "", each), (" without the wrap", each.bare)):
            steps = _differences(capacity_of(own).workings, workings) if own else []
            if steps:
                parts += [f"<h2>Calculation{state}, bent in its {each.direction}: the steps that differ</h2>", *steps]
    return parts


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
        by_asce = capacity_of(each).asce_shear_strength / SYSTEMS[each.column.units].force
        return strength | {
            "The same by ASCE 41 (bare)": f"{figure(by_asce / unit.size)} {unit.name}",
            "Yield drift": f"{each.yield_drift:.2%}",
            "Drift capacity, median": f"{each.drift:.2%}",
            "Its 16 % to 84 % fractiles": f"{each.drift_at(0.16):.2%} to {each.drift_at(0.84):.2%}",
            "Ductility": f"{each.ductility:.1f}",
            "Drift at axial failure, median": f"{each.axial_failure_drift:.2%}",
            "The drift is governed by": capacity_of(each).governing,
            "Drift by EN 1998-3": f"{each.by_code['EN 1998-3']:.2%}",
            "Drift by ASCE 41 (bare)": f"{each.by_code['ASCE 41']:.2%}",
        }

    columns = {}
    for each in directions_of(assessment):
        if each.bare:
            columns[f"Bare, in its {each.direction}"] = cells(each.bare)
    for each in directions_of(assessment):
        columns[f"{'Wrapped' if each.column.wrap else 'Bare'}, in its {each.direction}"] = cells(each)
    names = dict.fromkeys(name for own in columns.values() for name in own)
    return page.table(
        ("Result", *columns), ((name, *(own.get(name, "-") for own in columns.values())) for name in names)
    )


def _inputs(assessment: Assessment, core: Curve) -> list[tuple[str, str]]:
    units = SYSTEMS[assessment.column.units]
    rows = page.inputs(assessment.column, core)
    shape = "clear height, in double curvature" if assessment.hinges == "both" else "as a cantilever"
    force = reading_unit(assessment.column.units, "force")
    rows.append(("Length", f"{assessment.length:.7g} {units.length_name}, {shape}"))
    rows.append(("Axial load", f"{assessment.axial_load / force.size:.7g} {force.name}, positive in compression"))
    return rows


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


def _differences(others: Sequence[Working], first: Sequence[Working]) -> list[str]:
    """The `others`, less the equations that the sheet has shown in the `first`."""
    shown = {(each.symbol, figure(each.value)) for working in first for each in working.equations}
    parts = []
    for working in others:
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


def _pushovers(directions: Sequence[Assessment], pushovers: Sequence[LateralResponse]) -> Figure:
    picture = new_figure(9.5, 3.2 * len(directions))
    for number, (each, pushover) in enumerate(zip(directions, pushovers, strict=True), 1):
        ax = picture.add_subplot(len(directions), 1, number)
        draw(each, pushover, ax, "wrapped" if each.bare else None)
        if each.bare:
            each.bare.plot(ax, label="bare")
        ax.set_title(f"Bent in its {each.direction}", fontsize="medium")
        ax.legend(frameon=False, fontsize="small", loc="upper left", bbox_to_anchor=(1, 1))
    return picture
