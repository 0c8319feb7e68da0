"""Where a published curve makes a wrap look harmful, or damage look helpful. The curve stays as it was published."""

from dataclasses import replace

from ..basics.errors import InputError
from ..columns.column import Column
from ..curves.curve import Curve
from .bare import counts_damage, tied_core
from .evaluate import evaluate_again
from .own import model_of

_SLACK = 1.02  # smaller differences mislead nobody


def cautions(column: Column, core: Curve) -> list[str]:
    """Compare the core's curve with those of one layer fewer, of the tied core alone, and of the sound column."""
    origin = core.origin
    if origin.column != column or origin.scale != (1, 1):
        return []
    found = []
    wrap = column.wrap
    if wrap and wrap.layers > 1:
        fewer = _redrawn(core, replace(column, wrap=replace(wrap, layers=wrap.layers - 1)))
        for quantity in _exceeding(fewer, core):
            found.append(f"{origin.model} gives this column less {quantity} than it does with one layer fewer.")
    if wrap and column.ties and not counts_damage(column, core):
        tied = tied_core(column, core)
        # A model for the whole section is an average, so the tied core counts only over its own area.
        share = 1.0 if _has_own_cover(core) else column.core_area / column.section.area
        if share * tied.peak_stress > _SLACK * core.peak_stress:
            found.append(
                f"{origin.model} gives this column less strength than {tied.origin.model} gives its ties alone."
            )
    if counts_damage(column, core):
        concrete = replace(column.concrete, damage=0.0, past_load=None)
        for quantity in _exceeding(core, _redrawn(core, replace(column, concrete=concrete))):
            found.append(f"{origin.model} gives this damaged column more {quantity} than it gives the sound one.")
    return [f"{text} That is the published curve, and no real column would do so." for text in found]


def clause_notes(core: Curve, is_bent: bool = True) -> list[str]:
    """Return a note if the curve does not follow its code's clause for strength or for bending."""
    model = model_of(core.origin)
    if model is None or not (core.origin.column and core.origin.column.wrap):
        return []
    for_bending = model.bending_options if is_bent else {}
    clause = {**model.strength_options, **for_bending}
    if all(core.origin.options.get(name) == value for name, value in clause.items()):
        return []
    options = ", ".join(f"{name}={value}" for name, value in clause.items())
    purpose = "bending" if for_bending else "strength"
    when = " under a moment" if for_bending else ""
    return [
        f"This is {core.origin.model} without its clause for {purpose}. oc.utilisation takes that clause{when}, "
        f"so its strength can be lower. For the same here, give oc.curve(column, model, {options}) as the model."
    ]


def _has_own_cover(core: Curve) -> bool:
    again = evaluate_again(core.origin)
    return again is not None and again.solution.cover is not None


def _redrawn(core: Curve, column: Column) -> Curve | None:
    try:
        again = evaluate_again(replace(core.origin, column=column))
        return again.curve() if again else None
    except InputError:
        return None


def _exceeding(first: Curve | None, second: Curve | None) -> list[str]:
    """The quantities in which the first curve exceeds the second."""
    if first is None or second is None:
        return []
    found = []
    if first.peak_stress > _SLACK * second.peak_stress:
        found.append("strength")
    if first.ultimate_strain > _SLACK * second.ultimate_strain:
        found.append("ultimate strain")
    return found
