"""Which material a region of a section gets, when the user names none."""

from collections.abc import Iterator, Mapping
from typing import Any

from ..curves.curve import Curve, megapascals, unconfined_mpa
from . import concrete01, concrete01_hysteretic, cover, hysteretic, two_concrete01
from .build import POOR_FIT, build
from .fit import Fit, residual_point
from .material import Material

_CLOSE_CORE = 0.08  # of the peak stress: up to here a closer core does not lessen the worst error in moment
_SLOW_COVER = 0.008  # one that lasts to this strain, as a member's does, falls gently enough as it is
_WORTH_IT = 0.6  # a slower material must cut the error to this share, or end the warning


def concrete_for(curve: Curve, kind: str | None, after: str | None, options: Mapping[str, Any]) -> Material:
    """Return the material that suits a region's curve.

    An option that only one material has selects it. Otherwise the sturdiest and fastest that fits closely. Strong
    concrete has no close fit, as it falls off a cliff. Newton would stop there, so it keeps the gentlest material, and
    its warning.
    """
    if kind is None and options.keys() & hysteretic.KIND.options.keys():
        kind = "Hysteretic"
    elif kind is None and (options.get("tensile_strength") or "tolerance" in options):
        kind = "ASDConcrete1D"
    if kind is not None:
        return build(curve, kind, after, **options)
    fits = (build(curve, name, after, fit, **options) for name, fit in _candidates(curve, after, options))
    best = next(fits)
    close = POOR_FIT if curve.failure == "spalling" else _CLOSE_CORE
    while best.errors.stress > close:
        other = next(fits, None)
        if other is None:
            break
        error = best.errors.stress
        if other.errors.stress <= _WORTH_IT * error or other.errors.stress <= POOR_FIT < error:
            best = other
    return best


def _candidates(curve: Curve, after: str | None, options: Mapping[str, Any]) -> Iterator[tuple[str, Fit | None]]:
    """Kinds, sturdiest and fastest first, each with a fit unless it takes its own."""
    if curve.failure == "spalling" and curve.ultimate_stress < 1e-6 * curve.peak_stress:
        eased = curve.origin.region == "cover" and curve.ultimate_strain < _SLOW_COVER and after in (None, "soften")
        for kind in ("Concrete01", two_concrete01.KIND.name):
            yield kind, cover.fit(curve, curve.table(), kind == two_concrete01.KIND.name) if eased else None
        return
    # A second Concrete01 that carried a wrap's gain would unload almost to the origin.
    if curve.failure != "wrap" or curve.ultimate_stress * megapascals(curve) < 0.95 * unconfined_mpa(curve):
        lone = concrete01.fit(curve, curve.table(), 0.0, residual_point(curve, options.get("residual_share")))
        if lone.softening:  # it goes on down its line, which may be too flat to reach the residual
            yield "Concrete01", lone
        yield two_concrete01.KIND.name, None
    yield concrete01_hysteretic.KIND.name, None
