"""The cyclic materials against FRPConfinedConcrete02, which follows Lam and Teng's 2009 cyclic rules.

The cycles either reach tension, or turn where each material has no stress left, as in a test on a cylinder.
Exits 1 if Hysteretic is outside the tolerance on cycles that reach tension. The rest is reported.
"""

import sys
import warnings
from itertools import pairwise, product

import numpy as np
from _truss import stresses

import osconfine as oc

KINDS = ("Hysteretic", "Concrete02", "Concrete01+Hysteretic", "Concrete01", "ASDConcrete1D")
STRENGTHS = (20.0, 36.2, 60.0)
LAYERS = (1, 2, 4, 8)  # from fcc / fco = 1.0 to 4.6
HISTORIES = ((4, "loaded"), (6, "in tension"), (10, "in tension"))  # cycles, and how they end
RMS_TOLERANCE = 0.08
ENERGY_TOLERANCE = 0.15


def wrapped(strength: float, layers: int) -> oc.Curve:
    wrap = oc.Wrap(thickness=0.167, layers=layers, modulus=240e3, ultimate_strain=0.016, rupture_strain=0.01)
    column = oc.Column(section=oc.Circle(diameter=300), concrete=oc.Concrete(strength=strength), wrap=wrap)
    with warnings.catch_warnings(action="ignore"):
        return oc.curve(column, "teng2009")


def reference(curve: oc.Curve, tag: int = 1) -> tuple:
    ends = ("-Ultimate", -curve.ultimate_stress, -curve.ultimate_strain)
    fco = curve.origin.column.concrete.strength
    return ("FRPConfinedConcrete02", tag, -fco, curve.modulus, -0.002, *ends, 0.01, 1000.0, 1)


def tops(curve: oc.Curve, count: int) -> np.ndarray:
    """The cycles grow from 17 to 97 % of the ultimate strain."""
    return np.linspace(0.17, 0.97, count) * curve.ultimate_strain


def through(turns: list[float]) -> np.ndarray:
    return np.concatenate([np.linspace(a, b, round(abs(b - a) / 5e-5) + 2)[1:] for a, b in pairwise(turns)])


def history(curve: oc.Curve, count: int, ending: str) -> np.ndarray:
    """`count` cycles, each back to 0.002 in tension. The last one stays at its top if it ends "loaded"."""
    turns = [0.0]
    for top in tops(curve, count):
        turns += [top, -0.002]
    return through(turns[:-1] if ending == "loaded" else turns)


def compare(curve: oc.Curve, candidates: list[list[tuple]], count: int, ending: str) -> np.ndarray:
    """For each candidate's commands: RMS stress error over the peak, and energy over the reference's."""
    strain = history(curve, count, ending)
    expected, *found = (stresses(commands, strain) for commands in ([reference(curve)], *candidates))
    rms = [np.sqrt(np.mean((stress - expected) ** 2)) / curve.peak_stress for stress in found]
    return np.column_stack([rms, np.trapezoid(found, strain) / np.trapezoid(expected, strain)])


def cylinder_test(curve: oc.Curve, commands: list[tuple]) -> tuple[np.ndarray, float]:
    """Six cycles, each down to the material's own zero stress. Return the residual strains and the loops' area."""
    turns = [0.0]
    area = 0.0
    for top in tops(curve, 6):
        down = len(through([top, 0.0]))
        strain = through([*turns, top, 0.0])
        stress = stresses(commands, strain)[-down:]
        residual = float(strain[-down:][np.argmax(stress < 1e-3 * curve.peak_stress)])
        turns += [top, residual]
        loop = len(through([top, residual, top])) + 1
        strain = through([*turns, top])
        area += np.trapezoid(stresses(commands, strain)[-loop:], strain[-loop:])
    return np.array(turns[2::2]), area


def print_cylinder_tests(curves: list[oc.Curve]) -> None:
    print(f"\n{'to its own zero stress':24} last residual strain  area of the loops  (each over the reference's)")
    expected = [cylinder_test(curve, [reference(curve)]) for curve in curves]
    for kind in (*KINDS, "FRPConfinedConcrete02"):
        ratios = []
        for curve, (residuals, area) in zip(curves, expected, strict=True):
            own_residuals, own_area = cylinder_test(curve, oc.material(curve, kind).commands(1))
            ratios.append((own_residuals[-1] / residuals[-1], max(own_area / area, 0.0)))
        low = np.min(ratios, axis=0)
        high = np.max(ratios, axis=0)
        print(f"{kind:24} {low[0]:12.2f} to {high[0]:.2f} {low[1]:10.2f} to {high[1]:.2f}")


def main() -> int:
    curves = [wrapped(*case) for case in product(STRENGTHS, LAYERS)]
    failed = False
    print(f"{'material':21} cycles  ends        RMS error, % of peak  energy ratio")
    for count, ending in HISTORIES:
        results = np.array(
            [compare(c, [oc.material(c, kind).commands(1) for kind in KINDS], count, ending) for c in curves]
        )
        for kind, (rms, energy) in zip(KINDS, results.transpose(1, 2, 0), strict=True):
            met = rms.max() <= RMS_TOLERANCE and np.abs(energy - 1).max() <= ENERGY_TOLERANCE
            failed |= kind == "Hysteretic" and not met
            print(
                f"{kind:21} {count:6}  {ending:10}  "
                f"{100 * rms.min():12.1f} to {100 * rms.max():4.1f}  "
                f"{energy.min():.2f} to {energy.max():.2f}  {'within' if met else 'outside'} the tolerance"
            )
    print_cylinder_tests(curves)
    return int(failed)


if __name__ == "__main__":
    sys.exit(main())
