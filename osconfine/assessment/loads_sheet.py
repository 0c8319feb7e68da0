"""The layers that carry a column's loads, as a line and as a calculation sheet."""

from __future__ import annotations

import math
from html import escape
from typing import TYPE_CHECKING

import numpy as np

from ..basics.units import reading_unit
from ..drawing import axes
from ..drawing.axes import new_figure
from . import page
from .assess import count_layers
from .demands import is_symmetric
from .retrofit import Retrofit
from .utilisation import Utilisation, cautions_of, check_of, ratio_in_words, scope_of, without_its_wrap

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

OF_THE_FORCES = "The table of forces"  # how a note on it starts


def verdict(found: Retrofit, reason: str | None) -> str:
    if reason:
        return f"{reason[0].upper()}{reason[1:]}"
    if not found.layers:
        return "It needs no wrap."
    assert found.column.wrap is not None
    return f"It needs {count_layers(found.layers)}{'' if found.column.wrap.length else ', over the whole height'}."


def line(found: Retrofit, reason: str | None) -> str:
    """The answer in one line."""
    result = found.utilisation
    assert result is not None
    return f"{verdict(found, reason)} {outcome(result)}"


def outcome(result: Utilisation) -> str:
    """The ratio, its case, and whether the column depends on its wrap."""
    parts = []
    if math.isfinite(result.ratio):
        parts.append(f"The ratio is {result.ratio:.2f}, and that of the axial load alone {result.axial_ratio:.2f}.")
    if result.case:
        parts.append(f"{_case(result)} governs.")
    return " ".join([*parts, *without_its_wrap(result)])


def _case(result: Utilisation) -> str:
    return f"{result.case} on {result.member}" if result.member else str(result.case)


def loads_sheet(found: Retrofit, reason: str | None, title: str, reading: str) -> str:
    """`reading` says how a table of forces was read. Its warnings are among the result's notes."""
    result = found.utilisation
    assert result is not None
    inputs = page.inputs(result.column, check_of(result).core)
    opening = [
        f"<p>Section: {escape(inputs[0][1])}.</p>",
        f"<p class=answer>Verdict: {escape(verdict(found, reason))}</p>",
    ]
    if found.layers and not reason:
        opening.append(f"<p>{escape(page.to_build(found.column, ''))}</p>")
    closing = ["<h2>Inputs, as they were read</h2>", page.table(("Input", ""), inputs)]
    body = [*opening, *loads_section(result, found.notes, reading), *closing]
    return page.page(f"Strength of {title} under its loads", check_of(result).core, body)


def loads_section(result: Utilisation, notes: tuple[str, ...], reading: str) -> list[str]:
    """The factors, the governing case and the picture."""
    cautions = [*without_its_wrap(result), *cautions_of(result), *(x for x in notes if x.startswith(OF_THE_FORCES))]
    scope = scope_of(result.factors, result.column.units)
    others = [note for note in notes if note not in (scope, *cautions)]
    return [
        f"<p>{escape(scope)}</p>",
        *(f"<p class=caution>{escape(text)}</p>" for text in cautions),
        "<h2>The governing case</h2>",
        _results(result),
        page.image(_picture(result), "The section's strength, with all the demands"),
        "<p class=source>The first two diagrams leave out the other moment. The third has both, at the governing "
        "axial load, so a demand at another load may lie outside it.</p>",
        page.SIGNATURES,
        "<h2 class=details>Assumptions and warnings about the loads</h2>",
        page.bullets([*reading.splitlines(), *others]),
    ]


def _results(result: Utilisation) -> str:
    force = reading_unit(result.column.units, "force")
    moment = reading_unit(result.column.units, "moment")

    def cells(each: Utilisation) -> dict[str, str]:
        return {
            f"Case (sets of loads: {len(check_of(each).demands.cases)})": _case(each) if each.case else "as given",
            "Axial load, positive in compression": force.show(each.axial_load),
            "Mz, which bends the depth": moment.show(each.moment_z),
            "My, which bends the width": moment.show(each.moment_y),
            "Moment strength in that direction": moment.show(each.moment_strength) if each.moment_strength else "-",
            "Axial strength": force.show(each.axial_strength),
            "Axial load over that strength": f"{each.axial_ratio:.2f}",
            "Result": ratio_in_words(each.ratio),
        }

    columns = {name: cells(each) for name, each in _states(result).items()}
    rows = ((name, *(own[name] for own in columns.values())) for name in cells(result))
    return page.table(("", *(name.capitalize() for name in columns)), rows)


def _states(result: Utilisation) -> dict[str, Utilisation]:
    return {"bare": result.bare, "wrapped": result} if result.bare else {"bare": result}


def _picture(result: Utilisation) -> Figure:
    picture = new_figure(9.5, 3.7)
    in_depth, in_width, both = picture.subplots(1, 3)
    _draw_interaction(in_depth, result, "Mz")
    _draw_interaction(in_width, result, "My")
    result.plot(both)
    both.get_legend().remove()
    both.set_title(f"Under {reading_unit(result.column.units, 'force').show(result.axial_load)}", fontsize="medium")
    picture.legend(*in_depth.get_legend_handles_labels(), loc="outside lower center", ncols=4, frameon=False)
    return picture


def _draw_interaction(ax: Axes, result: Utilisation, name: str) -> None:
    column = result.column
    force = reading_unit(column.units, "force")
    moment = reading_unit(column.units, "moment")
    axis, angle, place = (0, 0.0, 2) if name == "Mz" else (1, -np.pi / 2, 1)
    for state, each in _states(result).items():
        strength = check_of(each).strength_for(check_of(result).governing)
        forward = strength.interaction(angle)
        backward = forward if is_symmetric(column, axis) else strength.interaction(angle + np.pi)
        moments, loads = np.vstack([forward, backward[::-1] * (-1, 1)]).T
        ax.plot(moments / moment.size, loads / force.size, "--" if each is not result else "-", label=state)
    loads = check_of(result).demands.cases.loads
    ax.plot(
        loads[:, place] / moment.size,
        loads[:, 0] / force.size,
        ".",
        color="0.4",
        markersize=2,
        label="demands",
        rasterized=True,
    )
    governing = check_of(result).governing
    axes.mark(ax, governing[1:4][place] / moment.size, governing.axial_load / force.size, "o", "governing")
    axes.finish(ax, f"{name} ({moment.name})", f"Axial compression ({force.name})", legend=False)
