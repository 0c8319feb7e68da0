"""A fitted OpenSees material, and the ways to hand it over."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass, fields
from typing import TYPE_CHECKING, Any

from ..basics import documents
from ..basics.display import Result, View
from ..basics.errors import FitWarning, warn
from ..basics.text import csv_text
from ..basics.units import reading_unit
from ..basics.values import FrozenDict
from ..curves.curve import Curve, draw_curve, label_axes, origin_lines
from ..curves.table import Table
from ..opensees import live, script
from . import stored
from .commands import check_tag, validate, with_tags
from .fit import FitErrors
from .kinds import AFTER, KINDS
from .steps import MaterialCommand

if TYPE_CHECKING:
    from matplotlib.axes import Axes

STAMP = f"osconfine export (format version {documents.FORMAT_VERSION})"  # of scripts and tables
_NO_DELIMITERS = str.maketrans({",": " -", ";": " -"})
_SUDDEN = (
    "DANGER in force-based elements: their iterations can settle on fibres that have failed far below their "
    "limit, while analyze returns 0. Watch the run with oc.monitor, or use the default oc.fibre_section."
)


@dataclass(frozen=True, repr=False)
class Material(Result):
    """An OpenSees uniaxial material that is fitted to a curve. Get one from `oc.material`.

    Attributes
    ----------
    kind : str
        Its name, such as "Concrete01".
    curve : Curve
        The curve that it was fitted to.
    backbone : Table
        The envelope that OpenSees follows, positive in compression.
    errors : named tuple
        The backbone against the curve, as ratios: the largest `stress` error over the peak stress, and the signed
        errors in `energy` and `modulus`.
    options : dict
        The settings in force, with the fitted ones.
    notes : tuple of str
    """

    kind: str
    curve: Curve
    backbone: Table
    errors: FitErrors
    options: FrozenDict[Any]
    notes: tuple[str, ...]
    _steps: tuple[MaterialCommand, ...]

    def __post_init__(self) -> None:
        validate(self._steps)

    def commands(self, tag: int) -> list[script.Command]:
        """Return the arguments of each `uniaxialMaterial` call, in order. They are negative in compression.

        Parameters
        ----------
        tag : int
            The last call carries it. Inner materials take tags above 1,000,000,000.

        Returns
        -------
        list of tuple
        """
        return with_tags(self._steps, check_tag(tag))

    def define(self, tag: int, ops: Any = None) -> None:
        """Add the material to the live OpenSees model.

        Parameters
        ----------
        tag : int
        ops : optional
            Anything that has `uniaxialMaterial`. By default, the one that you have imported, or else OpenSeesPy.
        """
        live.define(self._calls(tag), ops)

    def to_python(self, tag: int) -> str:
        """Return lines that call ``ops.uniaxialMaterial``, under a comment that names their origin.

        Parameters
        ----------
        tag : int

        Returns
        -------
        str
        """
        return script.comment(header_lines(self)) + script.python(self._calls(tag))

    def to_tcl(self, tag: int) -> str:
        """Return the Tcl commands, under a comment that names their origin.

        Parameters
        ----------
        tag : int

        Returns
        -------
        str
        """
        return script.comment(header_lines(self)) + script.tcl(self._calls(tag))

    def to_csv(self) -> str:
        """Return the backbone as rows of strain and stress, positive in compression.

        Returns
        -------
        str
            Lines that start with ``#`` name its origin.
        """
        return csv_comment([STAMP, *backbone_lines(self)]) + csv_text(("strain", "stress"), backbone_points(self))

    def to_json(self) -> str:
        """Return everything about the material, as text that `from_json` reads back unchanged.

        Returns
        -------
        str
        """
        return documents.dump("material", stored.to_body(stored_form(self)))

    @staticmethod
    def from_json(text: str) -> Material:
        """Read a material back.

        Parameters
        ----------
        text : str
            From `to_json` of this release or an earlier one.

        Returns
        -------
        Material
        """
        return documents.load(text, "material", "the text", from_body)

    def plot(self, ax: Axes | None = None) -> Axes:
        """Draw the backbone over its curve.

        Parameters
        ----------
        ax : matplotlib.axes.Axes, optional
            By default, a new figure.

        Returns
        -------
        matplotlib.axes.Axes
        """
        ax = draw_curve(self.curve, ax, color="0.35")
        label = f"{self.kind}, within {self.errors.stress:.2%} of the peak"
        style = "--" if KINDS[self.kind].has_curved_backbone else "o--"
        stress = self.backbone.stress / reading_unit(self.curve.units, "stress").size
        ax.plot(self.backbone.strain, stress, style, markersize=4, label=label)
        return label_axes(self.curve, ax)

    def _calls(self, tag: int) -> list[script.Command]:
        return [("uniaxialMaterial", *command) for command in self.commands(tag)]

    def _view(self) -> View:
        summary = f"{self.kind} of {self.curve!r}, within {self.errors.stress:.2%}"
        table = {"strain": self.backbone.strain, "stress": self.backbone.stress}
        return View(summary, table, self.curve.units, (*self.curve.notes, *self.notes))


def stored_form(material: Material) -> stored.Stored:
    return stored.Stored(*(getattr(material, field.name) for field in fields(material)))


def steps_of(material: Material) -> tuple[MaterialCommand, ...]:
    """Its commands without their tags."""
    return material._steps  # noqa: SLF001


def from_body(body: documents.Json) -> Material:
    material = Material(*stored.from_body(body))
    for text in _defects(material):
        warn(text, FitWarning)
    return material


def _defects(material: Material) -> list[str]:
    find = KINDS[material.kind].defects
    return find(steps_of(material)) if find else []


def backbone_points(material: Material) -> Iterable[tuple[float, float]]:
    return zip(material.backbone.strain.tolist(), material.backbone.stress.tolist(), strict=True)


def csv_comment(lines: Iterable[str]) -> str:
    return script.comment(line.translate(_NO_DELIMITERS) for line in lines)


def fails_suddenly(material: Material) -> bool:
    return KINDS[material.kind].fails_by_itself or any(step[0] == "MinMax" for step in steps_of(material))


def backbone_lines(material: Material) -> list[str]:
    """What a table says of its points. It holds no commands, so the traps of OpenSees do not concern it."""
    settings = []
    for key, value in material.options.items():
        if value is not None:
            settings.append(f"{key}={value:.6g}" if type(value) is float else f"{key}={value}")
    errors = material.errors
    ending = AFTER[material.options["after"]].format_map(material.options)
    return [
        *origin_lines(material.curve),
        f"material: {material.kind} {' '.join(settings)}",
        f"fit error: stress {errors.stress:.2%} of peak / energy {errors.energy:+.2%} / "
        f"initial modulus {errors.modulus:+.1%}",
        f"Past a compressive strain of {material.curve.ultimate_strain:.5g} it {ending}.",
        *(f"note: {note}" for note in material.notes if note not in KINDS[material.kind].traps),
    ]


def header_lines(material: Material) -> list[str]:
    """What a script says of the material."""
    lines = backbone_lines(material)
    lines += [f"note: {text}" for text in (*KINDS[material.kind].traps, *_defects(material))]
    if KINDS[material.kind].is_elastic:
        lines.append("For monotonic analysis only: it unloads along its loading curve.")
    if fails_suddenly(material):
        lines.append(_SUDDEN)
    return lines + script.later_release_notes(steps_of(material))
