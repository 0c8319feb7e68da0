"""What `oc.recommend` knows of particular models, beyond their declarations and their scores."""

from collections.abc import Callable
from typing import NamedTuple

from ..basics.errors import InputError
from ..columns.column import Column
from ..models.evaluate import evaluate
from .specimens import case_of

_HIGH_STRENGTH = 60.0  # MPa: verification/laboratory.py --above 60 gives the evidence


class Rule(NamedTuple):
    holds_for: Callable[[Column], bool]
    reason: str


def _has_a_published_model(column: Column) -> bool:
    """Return whether the column lacks a wrap or ties. No published model here takes a wrap on an octagon or oblong."""
    return not (column.wrap and (column.ties or column.section.kind in ("octagon", "oblong")))


def _karim_draws_it(column: Column) -> bool:
    try:
        evaluate(column, "karim2016").curve()
    except InputError:
        return False
    return True


def _is_tied_and_strong(column: Column) -> bool:
    return case_of(column) == "steel" and column.to("N-mm").concrete.strength > _HIGH_STRENGTH


SET_ASIDE = {
    "combined": Rule(_has_a_published_model, "it is made for a wrap and ties together"),
    "frp_ties": Rule(_karim_draws_it, "it is our own substitute for karim2016, which describes this column"),
}
PREFERRED = {
    "razvi1999": Rule(
        _is_tied_and_strong,
        "It was made for such strong concrete. On laboratory columns above 60 MPa it is about as close as mander1988, "
        "and it overestimates the strongest ones less",
    )
}
