"""Which material a region of a section gets, when the user names none."""

from collections.abc import Mapping
from typing import Any

from ..curves.curve import Curve
from . import concrete01, hysteretic, paired, twin
from .build import build
from .fit import residual_point
from .material import Material

# Sturdiest and fastest first. A second Concrete01 that carried a wrap's gain would unload almost to the origin.
_CANDIDATES = {
    "spalling": ("Concrete01", twin.KIND),
    "concrete": ("Concrete01", twin.KIND, paired.KIND),
    "wrap": (paired.KIND,),
}
_CLOSE_ENOUGH = {"spalling": 0.10, "concrete": 0.06, "wrap": 0.10}  # of the peak stress


def concrete_for(curve: Curve, kind: str | None, after: str | None, options: Mapping[str, Any]) -> Material:
    """An option that only one material has selects it. Otherwise the first that fits closely, else the closest.

    Only strong concrete's cover has no close fit, as it falls off a cliff. Newton would stop there, so it keeps the
    gentlest material, and its warning.
    """
    if kind is None and options.keys() & hysteretic.DEFAULTS.keys():
        kind = "Hysteretic"
    elif kind is None and (options.get("tensile_strength") or "tolerance" in options):
        kind = "ASDConcrete1D"
    if kind is not None:
        return build(curve, kind, after, **options)
    gainless = curve.failure == "wrap" and curve.ultimate_stress * curve._mpa < 0.95 * curve._unconfined
    case, fits = "concrete" if gainless else curve.failure, []
    for candidate in _CANDIDATES[case]:
        if (case, candidate) == ("concrete", "Concrete01") and not _line_softens(curve, options.get("residual_share")):
            continue
        fits.append(build(curve, candidate, after, **options))
        if fits[-1].errors.stress <= _CLOSE_ENOUGH[case]:
            return fits[-1]
    return fits[0] if case == "spalling" else min(fits, key=lambda each: round(each.errors.stress, 3))


def _line_softens(curve: Curve, share: float | None) -> bool:
    """A lone Concrete01 goes on down its line, which may be too flat to reach the residual."""
    return concrete01.fit(curve, curve.table(), 0.0, residual_point(curve, share)).softening is not None
