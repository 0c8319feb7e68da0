"""The curves of a section's core and cover."""

import warnings

from ..basics.errors import IgnoredInputWarning, InputError, OsconfineWarning
from ..columns.column import Column
from ..curves.curve import Curve
from ..curves.scaling import scaled
from .evaluate import evaluate, evaluate_again
from .lookup import ModelLike


def region_curves(column: Column, model: ModelLike | Curve) -> tuple[Curve, Curve | None]:
    """The cover is None where one law serves the whole section."""
    if not isinstance(model, Curve):
        run = evaluate(column, model).warn(stacklevel=4)
        return run.curve(), run.curve("cover") if run.solution.cover else None
    if not isinstance(column, Column) or model.units != column.units or model.origin.region != "core":
        raise InputError("a curve given as the model must be a core curve in the column's units.", "model")
    again = evaluate_again(model.origin)
    if again is None:
        return model, _cover_beside(model, column)
    if again.solution.cover is None:
        return model, None
    cover = again.curve("cover")
    if cover.failure == "wrap" and model.origin.scale != (1, 1):  # one wrap confines both
        cover = scaled(cover, *model.origin.scale, "Scaled as the core is.")
    return model, cover


def _cover_beside(core: Curve, column: Column) -> Curve | None:
    """A known or measured curve confines only what lies inside the ties, unless a wrap confines it all."""
    if not column.core_inset:
        return None
    if core.failure == "wrap":
        if not column.wrap:
            text = (
                "the measured curve is a wrapped one, so it fills the cover too. For a tied core, pass wrapped=False."
            )
            warnings.warn(text, OsconfineWarning, stacklevel=4)
        return None
    if column.wrap:
        text = f"the {core.origin.model} curve is taken as a tied core's, so the cover spalls in spite of the wrap."
        warnings.warn(text, IgnoredInputWarning, stacklevel=4)
    return evaluate(column, "plain").curve("cover")
