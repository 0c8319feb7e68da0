"""The model that a column takes by default, and the column without its wrap: before a retrofit, or after a rupture."""

from contextlib import suppress
from dataclasses import replace

from ..basics.errors import InputError
from ..columns.column import Column, is_damaged, without_wrap
from ..curves.curve import Curve
from ..curves.scaling import scaled
from .evaluate import evaluate, evaluate_again
from .model import Model, require_applicable
from .own import model_of
from .registry import FOR_TIES, FOR_WRAPS, MODELS, UNCONFINED


def default_model(column: Column) -> str:
    """Return the first of the preferred models that describes the column. If none takes its wrap, that is left out."""
    preferred = [*(FOR_WRAPS if column.wrap else ()), *(FOR_TIES if column.ties else ()), UNCONFINED]
    for name in preferred:
        with suppress(InputError):
            require_applicable(MODELS[name], column)
            return name
    return UNCONFINED


def tied_core(column: Column, core: Curve) -> Curve:
    """Return the core's curve with no wrap and no damage. It is by the user's model, if that describes a tied core."""
    bare = replace(without_wrap(column), concrete=replace(column.concrete, damage=None, past_load=None))
    origin = core.origin
    model = _model_behind(core)
    if model is None:
        is_tied = core.failure != "wrap"
    elif model.reduces_to_ties:
        is_tied = column.wrap is None
    else:
        is_tied = "wrap" not in model.uses
    if is_tied:
        return core
    run = None
    if model and model.reduces_to_ties and column.ties:
        run = evaluate_again(replace(origin, column=bare))
    tied = (run or evaluate(bare, default_model(bare))).curve()
    if origin.scale == (1, 1):
        return tied
    return scaled(tied, *origin.scale, "Scaled as the wrapped core is.")


def counts_wrap(core: Curve) -> bool:
    """Return whether the curve owes something to a wrap."""
    model = _model_behind(core)
    return core.failure == "wrap" or (model is not None and "wrap" in model.uses)


def counts_ties(core: Curve) -> bool:
    """Return whether the curve of a core with no wrap owes something to its ties. A known curve is taken to."""
    model = _model_behind(core)
    return model is None or "ties" in model.uses


def counts_damage(column: Column, core: Curve) -> bool:
    """Return whether the column is damaged, and its model takes account of that."""
    if not is_damaged(column):
        return False
    model = _model_behind(core)
    return model is not None and "damage" in model.uses


def _model_behind(core: Curve) -> Model | None:
    """Return the curve's model. A known or measured curve has none, and nor has a stored one of a user's model."""
    with suppress(InputError):
        return model_of(core.origin)
    return None
