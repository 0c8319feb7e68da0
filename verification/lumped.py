"""oc.lumped_member beside oc.member, on laboratory columns to the ends of their records.

python verification/lumped.py FOLDER [--plot FILE]

FOLDER holds capacities.csv (a schedule with study, length, axial_load and failure, in N and mm) and histories/ID.csv
(displacement and force). The tests are from the PEER Structural Performance Database (Berry, Parrish and Eberhard
2004), and are not shipped. Each group is scored with the constants that suit the other groups best. It exits 1 if the
error is over 17.5 % in all or over 20 % for shear failures, or if the package's constants are not the best ones.
"""

import argparse
import csv
import sys
from concurrent.futures import ProcessPoolExecutor
from itertools import product
from pathlib import Path

import numpy as np
from laboratory import Test, cycle, score, simulate, start_cantilever

import osconfine as oc
from osconfine.capacity import backbone, hinge
from osconfine.structures.lumped import build_lumped

MODES = ("flexure", "flexure-shear", "shear")
PINCHING = ((0.8, 0.9), (0.6, 0.2), (0.8, 0.3))
CHOICES = ((0.95, 1.1), (0.75, 0.85), (0.3,), (0.5, 0.6), PINCHING[:1], PINCHING[1:])
TRIED = [backbone.Constants(*values) for values in product(*CHOICES)]
TRIED += [backbone.FITTED._replace(peak_place=place) for place in (0.15, 0.5)]
TRIED += [backbone.FITTED._replace(pinch_in_flexure=pinching) for pinching in ((0.6, 0.8), (0.9, 0.9))]


def read(folder: Path) -> tuple[list[Test], np.ndarray]:
    """The tests that have a history, and their failure modes."""
    columns = oc.read_columns(folder / "capacities.csv")
    tests = []
    modes = []
    for row in csv.DictReader((folder / "capacities.csv").read_text(encoding="utf-8").splitlines()):
        path = folder / "histories" / f"{row['id']}.csv"
        if path.exists():
            loading = float(row["length"]), float(row["axial_load"])
            history = np.loadtxt(path, delimiter=",", skiprows=1).T
            tests.append(Test(row["id"], row["study"], columns[row["id"]], *loading, *history, "mander1988"))
            modes.append(row["failure"])
    return tests, np.array(modes)


def lumped(test: Test, constants: backbone.Constants) -> tuple[bool, np.ndarray]:
    core = oc.curve(test.column, test.confinement)
    member, _ = build_lumped(test.column, core, test.length, test.load, "start", 0, 2, constants)
    start_cantilever(test)
    member.define(1, 1, 2, 1)
    return cycle(test)


def scores(test: Test) -> list[list[float]]:
    """Of oc.member, and then of each set of constants."""
    return [score(test, *simulate(hinge.FITTED, test)), *(score(test, *lumped(test, each)) for each in TRIED)]


def draw(tests: list[Test], modes: np.ndarray, errors: np.ndarray, path: str) -> None:
    """For each mode, the test with the median error and the worst one."""
    from matplotlib.figure import Figure

    figure = Figure(figsize=(12, 6.5), layout="constrained")
    for column, mode in zip(figure.subplots(2, 3).T, MODES, strict=True):
        order = [index for index in np.argsort(errors) if modes[index] == mode]
        for ax, index, name in zip(column, (order[len(order) // 2], order[-1]), ("median", "worst"), strict=True):
            test = tests[index]
            drift = 100 * test.displacement / test.length
            ax.plot(drift, test.force / 1e3, "k", linewidth=0.7, label="test")
            ax.plot(drift, lumped(test, backbone.FITTED)[1] / 1e3, "C3", linewidth=0.7, label="oc.lumped_member")
            ax.set(title=f"{mode}, the {name}: {errors[index]:.0%}", xlabel="Drift (%)", ylabel="Force (kN)")
    figure.legend(*figure.axes[0].get_legend_handles_labels(), frameon=False, loc="outside lower center", ncols=2)
    figure.savefig(path, dpi=90)


def main() -> bool:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path)
    parser.add_argument("--plot")
    given = parser.parse_args()
    tests, modes = read(given.folder)
    with ProcessPoolExecutor() as pool:
        fibres, *tried = np.array(list(pool.map(scores, tests))).transpose(1, 0, 2)
    errors = np.array(tried)[:, :, 1]
    studies = np.array([test.study for test in tests])
    weights = np.array([1 / (studies == study).sum() for study in studies])
    left_out = np.empty_like(fibres)
    for study in np.unique(studies):
        own = studies == study
        left_out[own] = tried[np.argmin(errors[:, ~own] @ weights[~own])][own]
    best = TRIED[np.argmin(errors @ weights)]

    print(
        f"{len(tests)} columns in {len(set(studies))} groups: {', '.join(f'{(modes == x).sum()} {x}' for x in MODES)}"
    )
    print(f"the best of {len(TRIED)} sets, on all groups: {best}")
    print(f"{'RMS error of the force':28}" + "".join(f"{name:>15}" for name in (*MODES, "all", "work", "finished")))
    for name, found in (("oc.lumped_member, left out", left_out), ("oc.member", fibres)):
        means = [*(found[modes == mode, 1].mean() for mode in MODES), *found.mean(axis=0)[[1, 3, 0]]]
        print(f"{name:28}{''.join(f'{mean:15.1%}' for mean in means)}")
    if given.plot:
        draw(tests, modes, left_out[:, 1], given.plot)
    return left_out[:, 1].mean() <= 0.175 and left_out[modes == "shear", 1].mean() <= 0.20 and best == backbone.FITTED


if __name__ == "__main__":
    sys.exit(not main())
