"""The model behind a name, a calibration or a path."""

import os
from collections.abc import Iterable
from dataclasses import replace
from typing import Protocol

from ..basics.errors import InputError
from ..basics.values import choice
from .model import Model, refit_of
from .own import is_own
from .registry import MODELS


class _Calibrated(Protocol):
    @property
    def model(self) -> Model: ...


ModelLike = str | os.PathLike[str] | Model | _Calibrated


def model_info(model: ModelLike) -> Model:
    """Return a model's declaration: its source, equations, ranges, coefficients and options.

    Parameters
    ----------
    model : str, Model, Calibration or path
        A name from `model_names`, a model, a calibration, or the path of a saved one.

    Returns
    -------
    Model
    """
    if isinstance(model, Model):
        return model
    if isinstance(model, str) and model in MODELS:
        return MODELS[model]
    if isinstance(model, os.PathLike) or (
        isinstance(model, str) and (model.lower().endswith(".json") or os.path.isfile(model))
    ):
        from .calibrated import load_calibration

        return replace(load_calibration(model).model, _sources=(os.path.abspath(model),))
    held = getattr(model, "model", None)
    return held if isinstance(held, Model) else MODELS[choice("model", model, MODELS)]


def label_of(model: Model) -> str:
    """Return the name that a result shows. Changed coefficients are not the published model's."""
    return f"{model.name} (calibrated)" if refit_of(model).changed else model.name


def named_models(models: ModelLike | Iterable[ModelLike] | None) -> dict[str, Model]:
    """Return one model or several, each under a name of its own. None is every shipped model."""
    if models is None:
        return dict(MODELS)
    given = [models] if isinstance(models, str) or not isinstance(models, Iterable) else list(models)
    if not given:
        raise InputError("the list of models is empty.", "models")
    named: dict[str, Model] = {}
    for each in given:
        model = model_info(each)
        stem = label_of(model)
        if isinstance(each, str | os.PathLike) and each not in MODELS:
            stem = os.path.basename(each)
            if stem in named:
                stem = os.fspath(each)
        elif stem in MODELS and is_own(model):
            stem += " (your own)"
        if named.get(stem) == model:
            continue
        name = stem
        copies = 1
        while name in named:
            copies += 1
            name = f"{stem} #{copies}"
        named[name] = model
    return named
