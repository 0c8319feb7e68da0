"""A lumped member's backbone as a table, for any other program."""

from __future__ import annotations

from dataclasses import dataclass
from typing import TYPE_CHECKING

import numpy as np

from ..basics.display import Result, View
from ..basics.text import csv_text
from ..basics.units import reading_unit
from ..basics.values import Array
from ..drawing import axes
from ..materials.material import STAMP, csv_comment

if TYPE_CHECKING:
    from matplotlib.axes import Axes

POINTS = ("origin", "yield", "peak", "drift capacity", "residual")
_SIGNS = (
    "The rotation is that of the chord, and holds the elastic part. A positive moment compresses the section's top, "
    "or in the width its +z side. Beyond the last point the moment stays as it is."
)


@dataclass(frozen=True, eq=False, repr=False)
class Backbone(Result):
    """A hinge's moment against the chord rotation. Get one from `LumpedMember.backbone`.

    Attributes
    ----------
    rotation, moment : numpy.ndarray
        From the origin through the yield point, the peak and the drift capacity to the residual. The moment is in the
        column's units. It compresses the section's top, or in the width its +z side.
    negative_rotation, negative_moment : numpy.ndarray
        The same toward the other side, as negative numbers. They differ where the bars are not symmetric.
    span : float
        From the hinge to zero moment. The lateral force is the moment divided by this.
    direction, units : str
    notes : tuple of str
    """

    rotation: Array
    moment: Array
    negative_rotation: Array
    negative_moment: Array
    span: float
    direction: str
    units: str
    notes: tuple[str, ...]

    def to_csv(self) -> str:
        """Return the table, with one row for each point.

        Returns
        -------
        str
            Lines that start with ``#`` name its origin.
        """
        table = self._view().table
        rows = zip(*(np.asarray(column).tolist() for column in table.values()), strict=True)
        return csv_comment([STAMP, *self.notes, _SIGNS]) + csv_text(list(table), rows)

    def plot(self, ax: Axes | None = None, *, label: str | None = None) -> Axes:
        """Draw the backbone both ways.

        Parameters
        ----------
        ax : matplotlib.axes.Axes, optional
            By default, a new figure.
        label : str, optional
            The curve's name in the legend.

        Returns
        -------
        matplotlib.axes.Axes
        """
        unit = reading_unit(self.units, "moment")
        rotation = np.append(self.negative_rotation[:0:-1], self.rotation)
        moment = np.append(self.negative_moment[:0:-1], self.moment)
        ax = axes.line(ax, 100 * rotation, moment / unit.size, label or self.direction, marker="o", markersize=4)
        return axes.finish(ax, "Chord rotation (%)", f"Moment ({unit.name})")

    def _view(self) -> View:
        peak = reading_unit(self.units, "moment").show(self.moment.max())
        summary = f"in the {self.direction}: peak {peak}, residual from {self.rotation[-1]:.2%}"
        table = {"point": POINTS, "rotation": self.rotation, "moment": self.moment}
        table |= {"plastic_rotation": _plastic(self.rotation, self.moment)}
        table |= {"negative_rotation": self.negative_rotation, "negative_moment": self.negative_moment}
        table |= {"negative_plastic_rotation": _plastic(self.negative_rotation, self.negative_moment)}
        return View(summary, table, self.units, (_SIGNS, *self.notes))


def _plastic(rotation: Array, moment: Array) -> Array:
    """Hinges of other programs are rigid up to the yield point, so they take the rotation less its elastic part."""
    plastic = rotation - moment * rotation[1] / moment[1]
    plastic[:2] = 0.0
    return plastic
