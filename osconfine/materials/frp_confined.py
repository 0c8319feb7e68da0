"""FRPConfinedConcrete02: a parabola and a line, with the cyclic rules of Lam and Teng (2009)."""

from collections.abc import Sequence
from functools import partial

import numpy as np

from ..basics.errors import InputError
from ..basics.units import SYSTEMS
from ..basics.values import Array
from ..curves.curve import Curve, megapascals, shape_of
from ..curves.table import Table
from ..mechanics.shapes import ParabolaLine
from ..opensees.uniaxial import Uniaxial
from .fit import (
    CRACKING_STRAIN,
    JUST_PAST_ULTIMATE,
    SECANT_SLACK,
    TENSION_SOFTENING,
    Fit,
    Residual,
    misfit,
    samples,
    search,
    service_point,
)
from .kind import MaterialKind
from .steps import MaterialCommand

_NAME = "FRPConfinedConcrete02"
_UNIT_FLAGS = {"MPa": 1.0, "ksi": 0.0}  # its cyclic rules have constants in MPa
_PLAIN_PEAK_STRAIN = 0.002  # OpenSees asks for it, but does not use it beside an ultimate point
# The plastic strain below 0.0035 has the factor 1.4 (0.87 - 0.004 fc0) - 0.64. Above this fc0, in MPa, it is negative,
# and the unloading curve raises it to a fractional power.
_NAN_ABOVE = (0.87 - 0.64 / 1.4) / 0.004
_MOST_INTERCEPT = 103.0  # MPa
_MPA_IN_KSI = 6.895  # as OpenSees has it
_SUDDEN_END = (
    f"{_NAME} carries nothing after rupture. A force-based element can then settle on failed fibres long before the "
    "real limit. It suits single elements and dispBeamColumn; for a structure, prefer the section's default material."
)
_FAILED_STEP = (
    f"A failed step corrupts {_NAME} in any element: a trial past its ultimate strain overwrites its last state, and a "
    "retry can return 0 with wrong results. After a failed step, build the model again and start over."
)
_LARGE_STEP = (
    f"Under cycles {_NAME} needs small steps. With large ones it misses its plastic strain and loss of stress."
)
_LOWERED = (
    f"Its fc0 is held to {_MOST_INTERCEPT:g} MPa or less, since OpenSees returns NaN on unloading above that. "
    "Concrete01+Hysteretic and ASDConcrete1D have no such limit."
)


def fit(curve: Curve, table: Table, tensile_strength: float, residual: Residual) -> Fit:
    column = curve.origin.column
    if curve.failure != "wrap" and not (curve.failure == "concrete" and column and column.wrap):
        raise InputError(f"{_NAME} has the cyclic rules of wrapped concrete, and this curve is not wrapped.", "kind")
    stress_name = SYSTEMS[curve.units].stress_name
    if stress_name not in _UNIT_FLAGS:
        raise InputError(
            f"{_NAME} works only in MPa or ksi, and {curve.units} has stresses in {stress_name}. Convert the column "
            "with column.to('N-mm') or column.to('kip-in'), or use Concrete02.",
            "units",
        )
    end = curve.ultimate_strain
    intercept, modulus = _parameters(curve, table)
    most = _MOST_INTERCEPT / megapascals(curve)
    notes: tuple[str, ...] = ()
    if intercept > most:
        intercept, modulus = _nearest(curve, table, most)
        notes = (_LOWERED,)
    slope = (curve.ultimate_stress - intercept) / end
    shape = ParabolaLine(modulus, end, intercept, slope)
    strain = np.append(shape.transition * np.linspace(0, 1, 81), end)  # chords within 0.01 % of the parabola
    limit = end * JUST_PAST_ULTIMATE
    ultimate = ("-Ultimate", -(intercept + slope * limit), -limit)
    tension = max(tensile_strength, modulus * CRACKING_STRAIN), modulus / (TENSION_SOFTENING - 1)
    step = (_NAME, -intercept, modulus, -_PLAIN_PEAK_STRAIN, *ultimate, *tension, _UNIT_FLAGS[stress_name])
    return Fit(step, Table(strain, shape.stress(strain)), modulus, None, None, notes=notes)


def _parameters(curve: Curve, table: Table) -> list[float]:
    """The stress at which the line meets the axis, and the first slope. A curve of this very shape keeps its own."""
    own = shape_of(curve)
    if isinstance(own, ParabolaLine) and own.transition < own.end * (1 - 1e-6):
        return [own.intercept / megapascals(curve), curve.modulus]
    return _nearest(curve, table, 4 * curve.peak_stress)


def _nearest(curve: Curve, table: Table, most_intercept: float) -> list[float]:
    attempt = partial(_scores, curve, samples(table, 80), service_point(curve, table))
    bounds = [(min(0.02 * curve.peak_stress, most_intercept), most_intercept), (1 - SECANT_SLACK, 1 + SECANT_SLACK)]
    return search(attempt, bounds, (40, 9, 9, 9))


def _scores(
    curve: Curve, strain: Array, service: tuple[float, float], intercept: Array, secant_share: Array
) -> tuple[Array, Array]:
    """How far each trial strays. Its first slope makes it pass `secant_share` of the service point's stress."""
    end = curve.ultimate_strain
    slope = (curve.ultimate_stress - intercept) / end
    risen = ((secant_share * service[1] - slope * service[0]) / intercept).clip(1e-6, 1)  # share of the parabola
    transition = np.minimum(service[0] / (1 - np.sqrt(1 - risen)), end * (1 - 1e-6))
    stress = slope * strain + intercept * (1 - np.maximum(1 - strain / transition, 0) ** 2)
    at_service = slope * service[0] + intercept * (1 - np.maximum(1 - service[0] / transition, 0) ** 2)
    off_secant = np.maximum(np.abs(at_service / service[1] - 1) - SECANT_SLACK, 0)[:, 0]
    overshoot = np.maximum(stress.max(axis=1) / curve.peak_stress - 1, 0)
    scores = misfit(stress - curve.stress(strain)) / curve.peak_stress + 100 * (off_secant + overshoot)
    return scores, np.hstack([intercept, slope + 2 * intercept / transition])


def _is_valid(form: str, values: Sequence[float]) -> bool:
    if form != "###-Ultimate#####":
        return False
    fc0, modulus, ec0, fcu, ecu, ft, ets, unit = values
    are_signed = max(fc0, ec0, ecu) < 0 and fcu <= 0 and min(ft, ets) > 0
    return are_signed and modulus > (fcu - fc0) / ecu and unit in _UNIT_FLAGS.values()


def _defects(steps: Sequence[MaterialCommand]) -> list[str]:
    found = []
    for name, *words in steps:
        if name != _NAME:
            continue
        fc0, *_, unit = (word for word in words if isinstance(word, float))
        in_mpa = -fc0 if unit == _UNIT_FLAGS["MPa"] else -fc0 * _MPA_IN_KSI
        if in_mpa > _NAN_ABOVE:
            found.append(
                f"This {_NAME} has an fc0 of {in_mpa:.4g} MPa. Above {_MOST_INTERCEPT:g} MPa OpenSees returns NaN on "
                f"unloading, so it is for monotonic loading only. Fit it again: oc.material(stored.curve, {_NAME!r})."
            )
    return found


COMMAND = Uniaxial(
    name=_NAME,
    arguments="tag, the line's stress at zero strain fc0, modulus Ec, ec0 (not used), -Ultimate stress fcu and strain "
    "ecu, tensile strength ft, tension softening Ets, unit (1 for MPa, 0 for ksi)",
    is_valid=_is_valid,
)

KIND = MaterialKind(
    name=_NAME,
    fit=fit,
    commands=(COMMAND,),
    traps=(_SUDDEN_END, _FAILED_STEP, _LARGE_STEP),
    defects=_defects,
    has_curved_backbone=True,
    takes_residual_share=False,
    needs_a_wrap=True,
    fails_by_itself=True,
)
