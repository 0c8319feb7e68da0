"""ASDConcrete1D: the whole table, with a plastic strain and a damage at each point."""

import re
from collections.abc import Sequence

import numpy as np

from ..basics.values import Array
from ..curves.curve import Curve
from ..curves.table import Table
from ..opensees.uniaxial import Uniaxial
from .fit import CRACKING_STRAIN, TENSION_SOFTENING, Fit, Residual, Softening, cycle_paths, plastic_strain
from .kind import MaterialKind
from .steps import MaterialCommand

_LEAST_STRESS = 1e-5  # of the peak: OpenSees divides by the stress to find the plastic strain


def fit(curve: Curve, table: Table, tensile_strength: float, residual: Residual, *, tolerance: float) -> Fit:
    strain = _fill_long_chords(table.strain)
    stress = np.interp(strain, table.strain, table.stress)
    stress[1:] = np.maximum(stress[1:], np.minimum(_LEAST_STRESS * curve.peak_stress, stress[1]))
    slopes = np.diff(stress) / np.diff(strain)
    modulus = float(slopes.max())
    if modulus > slopes[0] * (1 + 1e-9):  # OpenSees flattens any chord that is steeper than the first
        first = min(strain[1] / 100, 1e-5 * curve.peak_stress / modulus)
        strain = np.insert(strain, 1, first)
        stress = np.insert(stress, 1, modulus * first)
    damage = np.concatenate([[0.0], 1 - _unloading_moduli(curve, strain, stress) / modulus]).clip(0)

    cracks = _cracking(modulus, tensile_strength)
    points = list(zip(strain.tolist(), stress.tolist(), damage.tolist(), strict=True))
    held = [*points, (2 * points[-1][0], *points[-1][1:])]
    spent, rest = residual
    softened = [*points, *((at, max(rest, _LEAST_STRESS * stress[-1]), points[-1][2]) for at in (spent, 2 * spent))]
    plain, holding, softening = (_step(modulus, cracks, each) for each in (points, held, softened))
    return Fit(plain, Table(strain, stress), modulus, holding, Softening(softening, spent, rest))


def tension_only(modulus: float, tensile_strength: float) -> MaterialCommand:
    """Return a material that carries only tension, to stand beside a material whose own tension does not work."""
    return _step(modulus, _cracking(modulus, tensile_strength), _cracking(modulus, 0.0))


def _cracking(modulus: float, strength: float) -> list[tuple[float, float, float]]:
    """Return the law in tension.

    Pure damage: a plastic strain in tension would make it reload above its compression envelope.
    """
    residual = modulus * CRACKING_STRAIN
    cracking = max(strength, residual) / modulus
    tension = [(0.0, 0.0), (cracking, modulus * cracking), (TENSION_SOFTENING * cracking, residual), (1.0, residual)]
    return [(e, s, round(max(1 - s / (modulus * e), 0.0), 14) if e else 0.0) for e, s in tension]


def _fill_long_chords(strain: Array) -> Array:
    """Add points to the long chords.

    Damage is set at the points alone, so a long straight branch needs some of its own.
    """
    even = np.linspace(0, strain[-1], 9)[1:-1]
    return np.union1d(strain, even[np.abs(even[:, None] - strain).min(axis=1) > strain[-1] / 20])


def _unloading_moduli(curve: Curve, strain: Array, stress: Array) -> Array:
    """Return the modulus of unloading from each point after the origin.

    It unloads and reloads along one line, so that line splits the rule's loop. OpenSees changes the envelope unless
    damage and plastic strain never fall, and no chord is steeper than the unloading line at its end.
    """
    top = strain[1:]
    slopes = np.diff(stress) / np.diff(strain)
    _, unloading, reloading = cycle_paths(curve, top)
    work = (unloading + reloading).mean(axis=1) / 2 * top
    recovered = np.minimum(2 * work / stress[1:], top - plastic_strain(curve, top))
    wanted = stress[1:] / np.maximum(recovered, 1e-3 * top)
    least = np.maximum.accumulate(slopes[::-1])[::-1]
    moduli = [least[0]]
    plastic = 0.0
    for i in range(1, len(top)):
        moduli.append(min(max(wanted[i], least[i], stress[i + 1] / (top[i] - plastic)), moduli[-1]))
        plastic = top[i] - stress[i + 1] / moduli[-1]
    return np.array(moduli)


def _step(
    modulus: float, tension: Sequence[tuple[float, ...]], compression: Sequence[tuple[float, ...]]
) -> MaterialCommand:
    lists = zip(
        ("-Te", "-Ts", "-Td", "-Ce", "-Cs", "-Cd"),
        (*zip(*tension, strict=True), *zip(*compression, strict=True)),
        strict=True,
    )
    return ("ASDConcrete1D", modulus, *(word for name, values in lists for word in (name, *values)), "-tangent")


def is_valid(form: str, values: Sequence[float]) -> bool:
    match = re.fullmatch(r"#-Te(##+)-Ts\1-Td\1-Ce(##+)-Cs\2-Cd\2-tangent", form)
    if not match:
        return False
    tension = len(match[1])
    compression = len(match[2])
    strains = values[1 : 1 + tension], values[1 + 3 * tension :][:compression]
    return values[0] > 0 and all(x[0] == 0 and np.all(np.diff(x) > 0) for x in strains)


COMMAND = Uniaxial(
    name="ASDConcrete1D",
    arguments="tag, modulus E, then strains, stresses and damages in tension (-Te -Ts -Td) and in compression "
    "(-Ce -Cs -Cd), -tangent for the true tangent",
    is_valid=is_valid,
    since="3.7.0",
)

KIND = MaterialKind(name="ASDConcrete1D", fit=fit, commands=(COMMAND,), options={"tolerance": 1e-3})
