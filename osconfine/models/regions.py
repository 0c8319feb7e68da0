"""The curves of a section's core and cover."""

from dataclasses import replace

from ..basics.errors import IgnoredInputWarning, InputError, warn
from ..columns.column import Column
from ..curves.curve import Curve
from ..curves.scaling import scaled
from .evaluate import evaluate, evaluate_again
from .lookup import ModelLike
from .registry import UNCONFINED


def region_curves(column: Column, model: ModelLike | Curve) -> tuple[Curve, Curve | None]:
    """Return the curves of the core and of the cover. The cover is None where one law serves the whole section."""
    if not isinstance(model, Curve):
        run = evaluate(column, model).warn()
        return run.curve(), run.curve("cover") if run.solution.cover else None
    if not isinstance(column, Column) or model.units != column.units or model.origin.region != "core":
        raise InputError("a curve given as the model must be a core curve in the column's units.", "model")
    differences = parts_that_differ(model, column)
    if differences:
        parts = " and ".join(differences)
        warn(f"the curve was made for a column that differs in its {parts}. The core takes it as it is.")
    again = evaluate_again(model.origin)
    if again and again.solution.cover and differences:  # the cover is this column's own
        try:
            again = evaluate_again(replace(model.origin, column=column))
        except InputError:
            again = None
        if again is None or again.solution.cover is None:
            return model, _cover_beside(model, column)
    if again is None:
        return model, _cover_beside(model, column)
    if again.solution.cover is None:
        return model, None
    cover = again.curve("cover")
    if cover.failure == "wrap" and model.origin.scale != (1, 1):  # one wrap confines both
        cover = scaled(cover, *model.origin.scale, "Scaled as the core is.")
    return model, cover


def parts_that_differ(core: Curve, column: Column) -> list[str]:
    """Return the parts that confine, in which the curve's own column is not this one."""
    own = core.origin.column
    if own is None or own == column:
        return []
    same = {
        "section": own.section == column.section,
        "concrete": own.concrete.strength == column.concrete.strength,
        "ties": own.ties == column.ties,
    }
    if own.wrap:  # a tied core's curve may serve a wrapped column, and a wrap's length changes no curve
        same["wrap"] = column.wrap is not None and replace(own.wrap, length=column.wrap.length) == column.wrap
    return [name for name, is_same in same.items() if not is_same]


def _cover_beside(core: Curve, column: Column) -> Curve | None:
    """Return the cover's curve for a core that brings none.

    A known or measured curve confines only what lies inside the ties, unless a wrap confines it all.
    """
    if not column.core_inset:
        return None
    if core.failure == "wrap":
        if not column.wrap:
            text = (
                "the measured curve is a wrapped one, so it fills the cover too. For a tied core, pass wrapped=False."
            )
            warn(text)
        return None
    if column.wrap:
        text = f"the {core.origin.model} curve is taken as a tied core's, so the cover spalls in spite of the wrap."
        warn(text, IgnoredInputWarning)
    return evaluate(column, UNCONFINED).curve("cover")
