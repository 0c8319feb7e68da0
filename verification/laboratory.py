"""oc.member beside a conventional section, on laboratory columns under cyclic lateral load.

python verification/laboratory.py FOLDER [--model NAME] [--above MPA] [--left-out] [--plot FILE]

FOLDER holds columns.csv (a schedule with study, length and axial_load, in N and mm) and histories/ID.csv (displacement
and force, with P-delta taken out). The tests of the PEER Structural Performance Database (Berry, Parrish and Eberhard
2004) are not shipped. --left-out chooses the fitted constants anew without each group, and scores that group.
--above keeps the columns of stronger concrete. The scores are reported, not judged.
"""

import argparse
import csv
import os
import warnings
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from itertools import product
from pathlib import Path
from typing import NamedTuple

import numpy as np
from _by_hand import define_by_hand

import osconfine as oc
from osconfine.capacity.hinge import FITTED, Constants
from osconfine.structures.member import build_member
from osconfine.structures.options import MemberOptions

ops = oc.load_opensees()
warnings.simplefilter("ignore", oc.OsconfineWarning)
TRIED = [Constants(*values) for values in product((0.05, 0.15, 0.25), (0.008, 0.016), (0.4, np.inf), (0.1,))]
TRIED += [FITTED._replace(shear=shear) for shear in (0.05, 0.35)]


class Test(NamedTuple):
    name: str
    study: str
    column: oc.Column
    length: float
    load: float
    displacement: np.ndarray
    force: np.ndarray
    confinement: str


def read(folder: Path, confinement: str) -> list[Test]:
    """Each history ends at the last step with 80 % of its peak force."""
    columns = oc.read_columns(folder / "columns.csv")
    tests = []
    for row in csv.DictReader((folder / "columns.csv").read_text(encoding="utf-8").splitlines()):
        history = np.loadtxt(folder / "histories" / f"{row['id']}.csv", delimiter=",", skiprows=1)
        size = np.abs(history[:, 1])
        history = history[: np.flatnonzero(size >= 0.8 * size.max())[-1] + 1]
        loading = float(row["length"]), float(row["axial_load"])
        tests.append(Test(row["id"], row["study"], columns[row["id"]], *loading, *history.T, confinement))
    return tests


def start_cantilever(test: Test) -> None:
    """Make the nodes and the transformation of element 1."""
    ops.wipe()
    ops.logFile(os.devnull, "-noEcho")
    ops.model("basic", "-ndm", 2, "-ndf", 3)
    ops.node(1, 0.0, 0.0)
    ops.node(2, 0.0, test.length)
    ops.fix(1, 1, 1, 1)
    ops.geomTransf("Linear", 1)


def simulate(model: Constants | str, test: Test) -> tuple[bool, np.ndarray]:
    """A member with these constants, or the "default" or "conventional" section under HingeRadau."""
    start_cantilever(test)
    if isinstance(model, Constants):
        build_member(test.column, test.confinement, test.length, "start", test.load, MemberOptions(), model).define(
            1, 1, 2, 1
        )
    else:
        section = oc.fibre_section(test.column, test.confinement)
        bars = test.column.bars
        if model == "conventional":
            define_by_hand(ops, section, 2)
        else:
            section.define(1)
        slip = 0.022 * bars.strength * bars.diameter
        hinge = min(max(0.08 * test.length + slip, 2 * slip), test.length / 4.5)  # Radau's hinge takes four lengths
        ops.beamIntegration("HingeRadau", 1, 1, hinge, 1, 0.01 * test.length, 1)
        ops.element("forceBeamColumn", 1, 1, 2, 1, 1)
    return cycle(test)


def cycle(test: Test) -> tuple[bool, np.ndarray]:
    """Load the cantilever and move its tip as the test did. Return whether it finished, and its forces."""
    ops.timeSeries("Linear", 1)
    ops.pattern("Plain", 1, 1)
    ops.load(2, 0.0, -test.load, 0.0)
    ops.test("NormDispIncr", 1e-6, 30)
    ops.algorithm("Newton")
    ops.system("BandGeneral")
    ops.integrator("LoadControl", 0.1)
    ops.analysis("Static", "-noWarnings")
    force = np.zeros_like(test.force)
    if ops.analyze(10):
        return False, force
    ops.loadConst("-time", 0.0)
    ops.pattern("Plain", 2, 1)
    ops.load(2, 1e5, 0.0, 0.0)  # a small one would drown in the residual
    for step, target in enumerate(test.displacement):
        for algorithm, parts in (("Newton", 1), ("Newton", 10), ("KrylovNewton", 10), ("NewtonLineSearch", 10)):
            ops.algorithm(algorithm)
            ops.integrator("DisplacementControl", 2, 1, (target - ops.nodeDisp(2, 1)) / parts)
            if ops.analyze(parts) == 0:
                break
        else:
            return False, force
        force[step] = ops.eleForce(1, 4)
    return True, force


def score(test: Test, finished: bool, force: np.ndarray) -> list[float]:
    """Finished, RMS error over the peak, the misses in peak and in work, and the peak's ratio."""
    peak = np.abs(test.force).max()
    work = np.trapezoid(test.force, test.displacement)
    ratio = np.abs(force).max() / peak
    rms = np.sqrt(np.mean((force - test.force) ** 2)) / peak
    return [finished, rms, abs(ratio - 1), abs(np.trapezoid(force, test.displacement) / work - 1), ratio]


def draw(tests: list[Test], forces: list[np.ndarray], errors: np.ndarray, path: str) -> None:
    """The median test, and the seven worst."""
    from matplotlib.figure import Figure

    order = np.argsort(errors)
    figure = Figure(figsize=(14, 7), layout="constrained")
    for ax, index in zip(figure.subplots(2, 4).flat, [order[len(order) // 2], *order[::-1]], strict=False):
        test = tests[index]
        ax.plot(test.displacement, test.force / 1e3, "k", lw=0.7, label="test")
        ax.plot(test.displacement, forces[index] / 1e3, "C3", lw=0.7, label="oc.member")
        ax.set(title=f"{test.name} ({test.study}): {errors[index]:.0%}", xlabel="mm", ylabel="kN")
        ax.legend(frameon=False)
    figure.savefig(path, dpi=90)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path)
    parser.add_argument("--model", default="mander1988")
    parser.add_argument("--above", type=float, default=0.0)
    parser.add_argument("--left-out", action="store_true")
    parser.add_argument("--plot")
    given = parser.parse_args()
    tests = [test for test in read(given.folder, given.model) if test.column.concrete.strength > given.above]
    studies = np.array([test.study for test in tests])
    weights = np.array([1 / (studies == study).sum() for study in studies])

    with ProcessPoolExecutor() as pool:
        models = dict.fromkeys([FITTED, "default", "conventional", *(TRIED if given.left_out else [])])
        runs = {model: list(pool.map(partial(simulate, model), tests, chunksize=3)) for model in models}
    scores = {
        model: np.array([score(t, *run) for t, run in zip(tests, own, strict=True)]) for model, own in runs.items()
    }
    rows = {"oc.member": scores[FITTED], "default section": scores["default"], "conventional": scores["conventional"]}
    if given.left_out:
        rows["member, left out"] = left_out = np.empty_like(scores[FITTED])
        for study in np.unique(studies):
            rest = studies != study
            best = min(TRIED, key=lambda model, rest=rest: weights[rest] @ scores[model][rest, 1:3].sum(axis=1))
            left_out[~rest] = scores[best][~rest]

    print(f"{len(tests)} columns in {len(set(studies))} groups; means over columns, then with groups weighed equally")
    print(f"{'':18} finished     RMS error    peak miss    work miss   median peak ratio")
    for name, row in rows.items():
        pairs = zip(100 * row.mean(axis=0)[1:4], 100 * np.average(row, axis=0, weights=weights)[1:4], strict=True)
        cells = "".join(f"{plain:8.1f} {even:4.1f}" for plain, even in pairs)
        print(f"{name:18} {row[:, 0].mean():8.0%} {cells} {np.median(row[:, 4]):10.2f}")
    peaks = [
        oc.moment_curvature(t.column, t.confinement, t.load).moment.max() / t.length / np.abs(t.force).max()
        for t in tests
    ]
    print(f"oc.moment_curvature's peak over the measured one: median {np.median(peaks):.2f}")
    if given.plot:
        draw(tests, [force for _, force in runs[FITTED]], scores[FITTED][:, 1], given.plot)


if __name__ == "__main__":
    main()
