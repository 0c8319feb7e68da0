"""Which material a region of a section gets, when the user names none."""

from collections.abc import Mapping
from typing import Any

from ..curves.curve import Curve
from . import hysteretic, paired, twin
from .build import build
from .material import Material

# Sturdiest and fastest first. One Concrete01 cannot fall gently from the ultimate point, and a second one that carried
# a wrap's gain would unload almost to the origin. Concrete04 would follow strong concrete's cliff, where Newton stops.
_CANDIDATES = {
    "spalling": ("Concrete01", twin.KIND, paired.KIND),
    "concrete": (twin.KIND, paired.KIND),
    "wrap": (paired.KIND,),
}
_CLOSE_ENOUGH = {"spalling": 0.10, "concrete": 0.06, "wrap": 0.10}  # of the peak stress


def concrete_for(curve: Curve, kind: str | None, after: str | None, options: Mapping[str, Any]) -> Material:
    """An option that only one material has selects it. Otherwise the first that fits closely, else the closest."""
    if kind is None and options.keys() & hysteretic.DEFAULTS.keys():
        kind = "Hysteretic"
    elif kind is None and (options.get("tensile_strength") or "tolerance" in options):
        kind = "ASDConcrete1D"
    if kind is not None:
        return build(curve, kind, after, **options)
    gainless = curve.failure == "wrap" and curve.ultimate_stress * curve._mpa < 0.95 * curve._unconfined
    case, fits = "concrete" if gainless else curve.failure, []
    for candidate in _CANDIDATES[case]:
        fits.append(build(curve, candidate, after, **options))
        if fits[-1].errors.stress <= _CLOSE_ENOUGH[case]:
            break
    return min(fits, key=lambda fitted: round(fitted.errors.stress, 3))
