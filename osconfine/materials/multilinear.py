"""ElasticMultiLinear: the whole table, for monotonic analysis."""

from collections.abc import Sequence

import numpy as np

from ..basics.errors import InputError
from ..basics.values import in_full, whole
from ..curves.curve import Curve
from ..curves.table import Table
from ..opensees.script import MOST_POINTS
from ..opensees.uniaxial import Uniaxial
from .fit import CRACKING_STRAIN, TENSION_SOFTENING, Fit, Residual, Softening
from .kind import MaterialKind
from .steps import MaterialCommand


def fit(
    curve: Curve, table: Table, tensile_strength: float, residual: Residual, *, tolerance: float, max_points: int
) -> Fit:
    modulus = float(table.stress[1] / table.strain[1])
    cracked = modulus * CRACKING_STRAIN
    tension = [(CRACKING_STRAIN, cracked), (1.0, cracked)]
    if tensile_strength > cracked:
        cracking = tensile_strength / modulus
        tension[0:1] = [(cracking, tensile_strength), (TENSION_SOFTENING * cracking, cracked)]
    compression = zip((0.0 - table.strain[::-1]).tolist(), (0.0 - table.stress[::-1]).tolist(), strict=True)
    points = [*compression, *tension]
    held = [(2 * points[0][0], points[0][1]), *points]
    spent, rest = residual
    softened = [(-2 * spent, -rest), (-spent, -rest), *points]
    if len(softened) > whole("max_points", max_points, 4):
        raise InputError(
            f"tolerance = {in_full(tolerance)} takes {len(softened)} points, and max_points = {max_points}. "
            "Loosen the one, or raise the other if your OpenSees is 3.7.1 or later.",
            "tolerance",
        )
    return Fit(step(points), table, modulus, step(held), Softening(step(softened), spent, rest))


def step(points: Sequence[tuple[float, float]]) -> MaterialCommand:
    strains, stresses = zip(*points, strict=True)
    return ("ElasticMultiLinear", 0.0, "-strain", *strains, "-stress", *stresses)


def is_valid(form: str, values: Sequence[float]) -> bool:
    """Return whether the points are in order.

    OpenSees accepts strains out of order, and then returns wrong stresses.
    """
    count = (len(values) - 1) // 2
    return (
        form == f"#-strain{'#' * count}-stress{'#' * count}"
        and count >= 2
        and bool(np.all(np.diff(values[1 : count + 1]) > 0))
    )


COMMAND = Uniaxial(
    name="ElasticMultiLinear",
    arguments="tag, damping eta, -strain each point's strain, -stress each point's stress",
    is_valid=is_valid,
)

KIND = MaterialKind(
    name="ElasticMultiLinear",
    fit=fit,
    commands=(COMMAND,),
    options={"tolerance": 1e-3, "max_points": MOST_POINTS},
    is_elastic=True,
)
