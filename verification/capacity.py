"""oc.assess on laboratory columns, each group with constants that were fitted without it.

python verification/capacity.py FOLDER [--plot FILE]

FOLDER holds capacities.csv: a schedule in N and mm, with study, length, axial_load, failure, peak_force, drift and
lost_strength. Its tests are from the PEER Structural Performance Database (Berry, Parrish and Eberhard 2004), and are
not shipped. It exits 1 if a requirement is missed, or if the package's constants are not those of the fit.
"""

import argparse
import csv
import sys
import warnings
from pathlib import Path
from typing import NamedTuple

import numpy as np

import osconfine as oc
from osconfine.assessment.assess import capacity_of
from osconfine.capacity import drift as formula

TIE_MODELS = ("mander1988", "scott1982", "saatcioglu1992", "hoshikuma1997", "ec2", "ec8", "plain")


class Test(NamedTuple):
    column: oc.Column
    study: str
    length: float
    axial_load: float
    failure: str
    force: float
    drift: float
    lost_strength: bool  # else the test stopped first, and its drift is a lower bound


def read(folder: Path) -> list[Test]:
    path = folder / "capacities.csv"
    columns = oc.read_columns(path)
    return [
        Test(
            column=columns[row["id"]],
            study=row["study"],
            length=float(row["length"]),
            axial_load=float(row["axial_load"]),
            failure=row["failure"],
            force=float(row["peak_force"]),
            drift=float(row["drift"]),
            lost_strength=row["lost_strength"] == "yes",
        )
        for row in csv.DictReader(path.read_text(encoding="utf-8").splitlines())
    ]


def assess_all(tests: list[Test], model: str) -> list[oc.Assessment]:
    return [oc.assess(test.column, model, length=test.length, axial_load=test.axial_load) for test in tests]


def fit(tests: list[Test], terms: np.ndarray) -> formula.Terms:
    """Least squares on log(drift), with the groups weighed equally.

    A test that stopped before it lost its strength counts only where the estimate falls below the drift it reached.
    """
    studies = [test.study for test in tests]
    weights = np.array([1 / studies.count(study) for study in studies])
    measured = np.log([test.drift for test in tests])
    lost = np.array([test.lost_strength for test in tests])
    counted = lost
    for _ in range(50):
        scale = np.sqrt(weights * counted)
        constants = np.linalg.lstsq(terms * scale[:, None], measured * scale)[0]
        counted = lost | (terms @ constants < measured)
    return formula.Terms(*constants.tolist())


def left_out_drifts(tests: list[Test], terms: np.ndarray) -> np.ndarray:
    """Each group's drifts by oc.assess itself, while the package holds the constants fitted to the other groups."""
    drifts = np.empty(len(tests))
    studies = np.array([test.study for test in tests])
    shipped = formula.FITTED
    try:
        for study in np.unique(studies):
            own = studies == study
            formula.FITTED = fit([test for test in tests if test.study != study], terms[~own])
            assessed = assess_all([test for test in tests if test.study == study], "mander1988")
            drifts[own] = [each.drift for each in assessed]
    finally:
        formula.FITTED = shipped
    return drifts


def score(name: str, ratios: np.ndarray) -> tuple[float, float]:
    """Print and return the median of predicted over measured, and the standard deviation of its logarithm."""
    median = float(np.median(ratios))
    scatter = float(np.std(np.log(ratios), ddof=1))
    print(f"{name:44} {len(ratios):5} {median:7.2f} {scatter:8.2f}")
    return median, scatter


def draw(tests: list[Test], drifts: np.ndarray, path: str) -> None:
    from matplotlib.figure import Figure

    figure = Figure(figsize=(5.4, 5), layout="constrained")
    ax = figure.subplots()
    ax.loglog([0.5, 15], [0.5, 15], color="0.5", linewidth=0.8)
    for failure, marker in (("flexure", "o"), ("flexure-shear", "s"), ("shear", "^")):
        chosen = [index for index, test in enumerate(tests) if test.lost_strength and test.failure == failure]
        measured = [100 * tests[index].drift for index in chosen]
        ax.plot(measured, 100 * drifts[chosen], marker, markersize=5, alpha=0.7, label=failure)
    ticks = [0.5, 1, 2, 5, 10]
    ax.set_xticks(ticks, labels=map(str, ticks))
    ax.set_yticks(ticks, labels=map(str, ticks))
    ax.set(xlabel="Measured drift capacity (%)", ylabel="Estimate, with its group left out (%)", aspect="equal")
    ax.legend(frameon=False)
    figure.savefig(path, dpi=110)


def main() -> bool:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path)
    parser.add_argument("--plot")
    given = parser.parse_args()
    warnings.simplefilter("ignore", oc.OsconfineWarning)
    tests = read(given.folder)
    assessed = assess_all(tests, "mander1988")
    terms = np.array([capacity_of(each).terms for each in assessed])
    fitted = fit(tests, terms)
    drifts = left_out_drifts(tests, terms)

    measured = np.array([test.drift for test in tests])
    lost = np.array([test.lost_strength for test in tests])
    failures = np.array([test.failure for test in tests])
    is_round = np.array([isinstance(test.column.section, oc.Circle) for test in tests])
    print(f"{len(tests)} columns in {len({test.study for test in tests})} groups, of which {lost.sum()} lost strength")
    print("fitted to all groups:", ", ".join(f"{name} {value:.2f}" for name, value in fitted._asdict().items()))
    print(f"\n{'drift, predicted over measured':44} tests  median  scatter")
    ratios = drifts / measured
    median, scatter = score("oc.assess, each group left out", ratios[lost])
    for failure in ("flexure", "flexure-shear", "shear"):
        score(f"  failed in {failure}", ratios[lost & (failures == failure)])
    score("  circles", ratios[lost & is_round])
    score("  rectangles", ratios[lost & ~is_round])
    codes = [
        score(name, (np.array([each.by_code[name] for each in assessed]) / measured)[lost])[1]
        for name in assessed[0].by_code
    ]
    for model in TIE_MODELS:
        own = np.array([each.drift for each in assess_all(tests, model)])
        score(f"the shipped constants with {model}", (own / measured)[lost])
    forces = np.array([each.force / test.force for each, test in zip(assessed, tests, strict=True)])
    score("peak force, all columns", forces)
    score("peak force, shear failures", forces[failures == "shear"])

    low = drifts * assessed[0].drift_at(0.16) / assessed[0].drift
    exceeding = np.mean((measured > low)[lost])
    flagged = np.array([each.mode != "flexure" for each in assessed])
    print(f"\n{exceeding:.0%} of the tests that lost strength exceed the 16 % fractile")
    print(f"{np.mean((measured > drifts)[~lost]):.0%} of the tests that stopped first had passed the estimate")
    for failure in ("shear", "flexure-shear", "flexure"):
        own = flagged[failures == failure]
        print(f"flagged as shear or flexure-shear: {own.sum()} of the {len(own)} that failed in {failure}")

    met = {
        "a median of 0.85 to 1.15": 0.85 <= median <= 1.15,
        "less scatter than either code": scatter < min(codes),
        "80 to 88 % exceed the 16 % fractile": 0.80 <= exceeding <= 0.88,
        "at least 92 % of the shear failures flagged": flagged[failures == "shear"].mean() >= 0.92,
        "at most 12 % false alarms in flexure": flagged[failures == "flexure"].mean() <= 0.12,
        "the package holds the fitted constants": np.allclose(fitted, formula.FITTED, atol=0.006),
    }
    print("", *(f"{'met   ' if passed else 'MISSED'} {name}" for name, passed in met.items()), sep="\n")
    if given.plot:
        draw(tests, drifts, given.plot)
    return all(met.values())


if __name__ == "__main__":
    sys.exit(not main())
