"""A column without its wrap: what it was before the retrofit, and what is left once the wrap has ruptured."""

from dataclasses import replace

from ..columns.column import Column
from ..curves.curve import Curve
from ..curves.scaling import scaled
from .evaluate import evaluate, evaluate_again
from .own import model_of

_ALSO_FOR_TIES = ("combined", "karim2016")  # models of a wrap that are a tied core's model without one


def tied_model(column: Column) -> str:
    """The model for a column's ties alone, where the user's own is one of wraps."""
    if column.ties is None:
        return "plain"
    if column.ties.material == "steel":
        return "mander1988"
    if column.section.void():
        return "plain"
    return "karim2016" if column.section.kind == "circle" else "frp_ties"


def sound_and_bare(column: Column) -> Column:
    return replace(column, wrap=None, concrete=replace(column.concrete, damage=None, past_load=None))


def tied_core(column: Column, core: Curve) -> Curve:
    """The core's curve with no wrap and no damage. It is by the user's own model, if that describes a tied core."""
    bare = sound_and_bare(column)
    origin = core.origin
    model = model_of(origin)
    if model is None:  # a known or measured curve
        is_tied = core.failure != "wrap"
    elif origin.model in _ALSO_FOR_TIES:
        is_tied = column.wrap is None
    else:
        is_tied = "wrap" not in model.uses
    if is_tied:
        return core
    run = None
    if origin.model in _ALSO_FOR_TIES and column.ties:
        run = evaluate_again(replace(origin, column=bare))
    tied = (run or evaluate(bare, tied_model(bare))).curve()
    if origin.scale == (1, 1):
        return tied
    return scaled(tied, *origin.scale, "Scaled as the wrapped core is.")


def counts_damage(column: Column, core: Curve) -> bool:
    """Whether the column is damaged, and its model takes account of that."""
    if not (column.concrete.damage or column.concrete.past_load):
        return False
    model = model_of(core.origin)
    return model is not None and "damage" in model.uses
