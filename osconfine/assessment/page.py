"""What the calculation sheets share: one HTML page that a checker can follow, on screen or on A4."""

from __future__ import annotations

import base64
import io
from collections.abc import Iterable, Sequence
from html import escape
from typing import TYPE_CHECKING

from .._version import __version__
from ..basics.documents import FORMAT_VERSION
from ..basics.units import SYSTEMS, reading_unit
from ..columns.column import Column, parts_of
from ..columns.fields import field_of
from ..columns.part import part_name
from ..columns.shape import stored_values
from ..curves.curve import Curve
from .assess import count_layers

if TYPE_CHECKING:
    from matplotlib.figure import Figure

SIGNATURES = "<table class=signatures><tr><td>Job</td><td>Author</td><td>Checker</td><td>Date</td></tr></table>"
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
.signatures { margin-top: 1em }
.caution { border-left: 4px solid #b45309; padding-left: 0.6em }
img { width: 100% }
.details { break-before: page }
@media print { body { font-size: 9pt; max-width: none; margin: 0; padding: 0 } table, .caution { font-size: 8pt } }
"""


def page(title: str, core: Curve, parts: Sequence[str]) -> str:
    heading = escape(title)
    source = f"osconfine {__version__}, with the confinement model {escape(core.origin.model)}"
    body = [f"<h1>{heading}</h1>", f"<p class=source>{source}</p>", *parts]
    head = (
        '<meta charset="utf-8"><meta name="viewport" content="width=device-width">'
        f'<meta name="osconfine-format-version" content="{FORMAT_VERSION}">'
        f"<title>{heading}</title><style>{_STYLE}</style>"
    )
    return f'<!doctype html>\n<html lang="en"><head>{head}</head><body>\n' + "\n".join(body) + "\n</body></html>\n"


def table(header: Sequence[str], rows: Iterable[Sequence[str]]) -> str:
    lines = ["".join(f"<th>{escape(cell)}</th>" for cell in header)]
    lines += ["".join(f"<td>{escape(cell)}</td>" for cell in row) for row in rows]
    return "<table>" + "".join(f"<tr>{line}</tr>" for line in lines) + "</table>"


def bullets(texts: Iterable[str]) -> str:
    return "<ul>" + "".join(f"<li>{escape(text)}</li>" for text in texts) + "</ul>"


def image(picture: Figure, description: str) -> str:
    drawing = io.BytesIO()
    picture.savefig(drawing, format="svg", dpi=150, metadata={"Date": None})
    data = base64.b64encode(drawing.getvalue()).decode()
    return f'<img alt="{escape(description)}" src="data:image/svg+xml;base64,{data}">'


def inputs(column: Column, core: Curve) -> list[tuple[str, str]]:
    """The rows of the column's parts, from its section on, and of its model."""
    units = SYSTEMS[column.units]
    names = {"length": f" {units.length_name}", "stress": f" {units.stress_name}"}
    rows = []
    for part in parts_of(column):
        values = []
        for key, value in stored_values(part).items():
            shown = f"{value:.7g}" if isinstance(value, float) else str(value)
            kind = field_of(part_name(part), key).kind
            values.append(f"{key.replace('_', ' ')} {shown}{names.get(kind, '')}")
        rows.append((part_name(part).capitalize(), ", ".join(values)))
    settings = {**core.origin.options, **core.origin.coefficients}
    changed = [f"{name} = {value}" for name, value in settings.items() if value is not None]
    rows.append(("Model", ", ".join([core.origin.model, *changed])))
    return rows


def to_build(column: Column, extent: str) -> str:
    """The wrap as an instruction. `extent` is a clause on its length, or empty."""
    wrap = column.wrap
    assert wrap is not None
    length = reading_unit(column.units, "length")
    stress = reading_unit(column.units, "stress")
    text = (
        f"Build {count_layers(wrap.layers)} of {length.show(wrap.thickness)} each, with the fibres round the column"
        f"{extent}. The FRP needs a modulus of {stress.show(wrap.modulus)} and "
        f"a strength of {stress.show(wrap.coupon_strength)}."
    )
    if wrap.strip_width and wrap.strip_spacing:
        text += f" It is in strips of {length.show(wrap.strip_width)} at {length.show(wrap.strip_spacing)}."
    if column.section.outline.radius and len(column.section.outline.corners) > 2:
        text += f" Round the corners to a radius of {length.show(column.section.outline.radius)}."
    return text
