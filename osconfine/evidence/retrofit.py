"""The retrofit question backwards: how many layers does a column need?"""

from dataclasses import dataclass, field, replace
from typing import Any

from ..basics.errors import InputError
from ..basics.values import number, positive, whole
from ..columns.column import Column
from ..models.evaluate import evaluate
from ..models.lookup import ModelLike
from .uncertainty import fractile_factors


@dataclass(frozen=True)
class Retrofit:
    """`column` has the `layers`. `strength` and `strain` are what they give, at the fractile if one was asked for."""

    layers: int
    strength: float
    strain: float | None
    column: Column = field(repr=False)
    notes: tuple[str, ...] = field(repr=False)


def layers_needed(
    column: Column,
    model: ModelLike,
    *,
    strength: float | None = None,
    strain: float | None = None,
    fractile: float | None = None,
    most_layers: int = 30,
    **options: Any,
) -> Retrofit:
    """The fewest layers of the column's wrap whose predicted `strength` and/or `strain` reach those given.

    With a `fractile`, such as 0.05, that fractile of the model's measured scatter must reach them.
    """
    if not isinstance(column, Column) or column.wrap is None:
        raise InputError("the column needs a wrap, as the sheet to use. Its own number of layers is ignored.", "wrap")
    if strength is None and strain is None:
        raise InputError("give a strength or a strain to reach, or both.", "strength")
    least_strength = 0.0 if strength is None else positive("strength", strength)
    least_strain = 0.0 if strain is None else number("strain", strain, 0.0005, 0.15)
    factors, best, refusal = None, (0.0, 0.0), None
    for layers in range(1, whole("most_layers", most_layers, 1, 200) + 1):  # some models fall as layers are added
        try:
            run = evaluate(replace(column, wrap=replace(column.wrap, layers=layers)), model, options)
        except InputError as error:
            refusal = refusal or error
            continue
        if "wrap" in run.ignored or (strain and run.solution.strain is None):
            lack = "ignores the wrap" if "wrap" in run.ignored else "predicts no strain"
            raise InputError(f"{run.model.name} {lack}. Use another model.", "model")
        factors = factors or ((1.0, 1.0) if fractile is None else fractile_factors(run.origin(), fractile))
        found = run.strength * factors[0], (run.solution.strain or 0.0) * factors[1]
        if found[0] >= least_strength and found[1] >= least_strain:
            return Retrofit(layers, found[0], found[1] or None, run.column, run.warn().notes())
        best = max(best[0], found[0]), max(best[1], found[1])
    if refusal and not factors:
        raise refusal
    raise InputError(
        f"no number of layers up to {most_layers} is enough: the most reached is a strength of {best[0]:.4g} and a "
        f"strain of {best[1]:.4g}.",
        "strength" if best[0] < least_strength else "strain",
    )
