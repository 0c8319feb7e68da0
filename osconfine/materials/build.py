"""From a curve to a material: choose the fit, and settle what happens past the ultimate strain."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from ..basics.errors import FitWarning, InputError, warn
from ..basics.values import FrozenDict, brief, choice, number
from ..curves.curve import Curve
from ..models.bare import counts_wrap, tied_core
from . import after_rupture, concrete01_hysteretic
from .commands import round_commands
from .fit import JUST_PAST_ULTIMATE, Fit, measure, residual_point
from .kinds import AFTER, KINDS
from .material import Material
from .steps import MaterialCommand

POOR_FIT = 0.10


def material(
    curve: Curve,
    kind: str = "ElasticMultiLinear",
    *,
    after: str = "fail",
    tensile_strength: float = 0.0,
    residual: Curve | None = None,
    residual_share: float | None = None,
    **options: Any,
) -> Material:
    """Fit an OpenSees material to a curve. You get a warning if it is more than 10 % off.

    Parameters
    ----------
    curve : Curve
    kind : str
        "ElasticMultiLinear" follows any curve, but only in a monotonic analysis. For cycles there are "Concrete01",
        "Concrete02", "Concrete04", "Hysteretic", "ASDConcrete1D", "Concrete01+Concrete01" and "Concrete01+Hysteretic".
        "FRPConfinedConcrete02" has the published loops of wrapped concrete, in MPa or ksi.
    after : {"fail", "soften", "hold", "drop"}
        What it does past the ultimate strain: it fails permanently, softens to a residual stress, holds its last
        stress, or drops to the curve of the ties alone.
    tensile_strength : float
        Positive, in the column's units.
    residual : Curve, optional
        The curve to drop to. By default, the tied core's: mander1988, or your model if that describes one.
    residual_share : float, optional
        It softens to this share of the peak stress (0.5), or under a wrap of the plain strength (0.2). It stays at the
        ultimate stress if that is less.
    **options
        ElasticMultiLinear takes `tolerance` and `max_points`, and ASDConcrete1D takes `tolerance`. Hysteretic takes
        `keep_modulus`, and `pinch_x`, `pinch_y`, `beta`, `damage1` and `damage2` to override its fit.

    Returns
    -------
    Material

    Examples
    --------
    >>> import osconfine as oc
    >>> column = oc.Column(
    ...     section=oc.Circle(diameter=300),
    ...     concrete=oc.Concrete(strength=30),
    ...     wrap=oc.Wrap(thickness=0.167, layers=2, modulus=240e3, strength=4300),
    ... )
    >>> material = oc.material(oc.curve(column, "teng2009"), "Concrete01", after="hold")
    >>> material.commands(1)[0][:2]
    ('Concrete01', 1)
    """
    after = choice("after", after, AFTER)
    options |= {"tensile_strength": tensile_strength, "residual": residual, "residual_share": residual_share}
    return warn_if_poor(build(curve, kind, after, **options))


def build(
    curve: Curve,
    kind: str,
    after: str | None,
    fit: Fit | None = None,
    /,
    *,
    tensile_strength: float = 0.0,
    residual: Curve | None = None,
    residual_share: float | None = None,
    **options: Any,
) -> Material:
    """Return the fitted material.

    With no `after`, it takes its gentlest ending, short of keeping a broken wrap's strength. `fit` stands in for the
    kind's own.
    """
    if not isinstance(curve, Curve):
        raise InputError(f"curve = {brief(curve)} must be a Curve: call oc.curve(column, model) first.", "curve")
    defaults = KINDS[choice("kind", kind, KINDS)].options
    options = {**defaults, **{choice(f"{kind} option", name, defaults): value for name, value in options.items()}}
    tension = number("tensile_strength", tensile_strength, 0, 0.25 * curve.unconfined_strength)
    if after != "drop" and residual is not None:
        raise InputError("residual is the curve to drop to: it needs after='drop'.", "residual")

    table = curve.table(options.get("tolerance", 1e-3))
    fit = fit or KINDS[kind].fit(curve, table, tension, residual_point(curve, residual_share), **options)
    after = after or _gentlest_ending(curve, fit)
    if residual_share is not None and (after != "soften" or not KINDS[kind].takes_residual_share):
        raise InputError(
            "residual_share needs after='soften', and a material that softens to a residual.", "residual_share"
        )
    step, ending, notes = _ending(curve, kind, fit, after, residual)
    errors = measure(curve, table, fit)
    notes += tuple(map(str, fit_warnings(curve, kind, errors.stress)))
    notes += (*fit.notes, *KINDS[kind].traps)
    settings = {"after": after, **ending, "tensile_strength": tension, **options, **fit.parameters}
    plain = {name: value.item() if hasattr(value, "item") else value for name, value in settings.items()}
    return Material(kind, curve, fit.backbone, errors, FrozenDict(plain), notes, round_commands(step))


def _gentlest_ending(curve: Curve, fit: Fit) -> str:
    if fit.softening:
        return "soften"
    if fit.holding and curve.failure == "concrete":
        return "hold"
    return "fail"


def warn_if_poor(fitted: Material) -> Material:
    for warning in fit_warnings(fitted.curve, fitted.kind, fitted.errors.stress):
        warn(warning)
    return fitted


def fit_warnings(curve: Curve, kind: str, error: float) -> list[Warning]:
    text = (
        f"The {kind} fit of {curve.origin.model} ({curve.origin.region}) is off by up to {error:.0%} of the peak "
        "stress. ASDConcrete1D follows any curve, and so does ElasticMultiLinear in a monotonic analysis."
    )
    return [FitWarning(text)] if error > POOR_FIT else []


def _ending(
    curve: Curve, kind: str, fit: Fit, after: str, residual: Curve | None
) -> tuple[MaterialCommand, Mapping[str, float], tuple[str, ...]]:
    """The whole material, the settings that describe its ending, and notes on it."""
    limit = curve.ultimate_strain * JUST_PAST_ULTIMATE
    failing: MaterialCommand = ("MinMax", fit.step, "-min", -limit)
    if KINDS[kind].fails_by_itself:
        failing = fit.step
    take_over = after_rupture.elastic if KINDS[kind].is_elastic else after_rupture.cyclic
    if after == "soften":
        if fit.softening is None:
            raise InputError(
                f"{kind} cannot soften from the end of this curve. "
                f"Use {concrete01_hysteretic.KIND.name!r}, or another `after`.",
                "after",
            )
        step, strain, stress = fit.softening
        return step, {"residual_stress": stress, "residual_strain": strain}, ()
    if after == "hold" and fit.backbone.stress[-1] > 0:
        level = np.array([limit, 2 * limit]), np.full(2, fit.backbone.stress[-1])
        return fit.holding or ("Parallel", failing, take_over(limit, *level)), {}, ()
    if after == "hold":
        return fit.holding or failing, {}, ()
    if after == "fail":
        return failing, {}, ()
    tied = tie_confined(curve, residual)
    if tied.ultimate_strain > curve.ultimate_strain:
        table = tied.table()
        rest = (
            "MinMax",
            take_over(limit, table.strain, table.stress),
            "-min",
            -tied.ultimate_strain * JUST_PAST_ULTIMATE,
        )
        failing = ("Parallel", failing, rest)
    return failing, {}, _drop_notes(curve, tied)


def tie_confined(curve: Curve, residual: Curve | None) -> Curve:
    if residual is not None:
        if not isinstance(residual, Curve) or residual.units != curve.units:
            raise InputError(f"residual must be a Curve in {curve.units}.", "residual")
        return residual
    column = curve.origin.column
    if not (column and column.wrap and column.ties and column.ties.material == "steel" and counts_wrap(curve)):
        raise InputError(
            "after='drop' needs a wrap's curve for a column with steel ties, or a `residual` curve.", "after"
        )
    if curve.origin.region != "core":
        raise InputError("after='drop' is for the core: the cover has no ties to fall back on.", "after")
    return tied_core(column, curve)


def _drop_notes(curve: Curve, tied: Curve) -> tuple[str, ...]:
    name = tied.origin.model
    end = tied.ultimate_strain
    if end <= curve.ultimate_strain:
        note = f"By {name} the ties break at {end:.4g}, before the wrap: nothing is left to drop to, so it fails."
    elif tied.stress(curve.ultimate_strain) > curve.ultimate_stress:
        note = f"The ties alone carry more by {name} than this curve does, so the stress rises at rupture."
    else:
        return (f"After rupture it follows {name}, up to a strain of {end:.4g}.",)
    warn(note)
    return (note,)
