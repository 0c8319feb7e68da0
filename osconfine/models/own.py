"""A user's own model, which a result must carry with it, since no name leads back to it."""

import pickle
from typing import Any

from ..basics.errors import InputError
from ..curves.curve import Origin, own_model_of, scatter_of
from .model import Model, refit_of, with_scatter
from .registry import MODELS


class OwnModel:
    """A user's model, as a result carries it.

    It holds the model, or its pickle, or nothing if the result was read from a file. A model from a script or a
    notebook needs cloudpickle. It is unpacked only on use, so that a worker process which needs only the curve never
    imports the user's code.
    """

    def __init__(self, held: Model | bytes | None) -> None:
        self.held = held

    def model(self) -> Model | None:
        if isinstance(self.held, bytes):
            model: Model = pickle.loads(self.held)
            self.held = model
        return self.held

    def __reduce__(self) -> tuple[Any, ...]:
        import cloudpickle

        return OwnModel, (cloudpickle.dumps(self.held) if isinstance(self.held, Model) else self.held,)


def is_own(model: Model) -> bool:
    """Whether it is other than a shipped model with, at most, changed coefficients."""
    shipped = MODELS.get(model.name)
    if shipped is None:
        return True
    if shipped is model:
        return False
    declared = ("acts_on", "uses", "needs", "sections", "ranges", "tie_material")
    if any(getattr(model, name) != getattr(shipped, name) for name in declared):
        return True
    if model.coefficients != {**shipped.coefficients, **refit_of(model).changed}:
        return True
    return _identity(model.solve) != _identity(shipped.solve)


def _identity(solve: Any) -> object:
    """Return what identifies a model's equations.

    A partial that has been pickled is a new object, but the same equations.
    """
    return getattr(solve, "func", solve), getattr(solve, "args", ())


def model_of(origin: Origin) -> Model | None:
    """The model behind a result; None for a known or measured curve."""
    if origin.column is None:
        return None
    own = own_model_of(origin)
    if own is None:
        shipped = MODELS[origin.model]
        if not origin.coefficients:
            return shipped
        return with_scatter(shipped.with_coefficients(**origin.coefficients), scatter_of(origin))
    model = own.model()
    if model is None:
        raise InputError(
            f"this curve was stored from your own model {origin.model!r}, and a file holds no equations. Pass that "
            "Model in place of the curve.",
            "model",
        )
    assert isinstance(model, Model)
    return model
