"""oc.assess on laboratory columns, each group with constants that were fitted without it.

python verification/capacity.py FOLDER [--plot FILE]

FOLDER holds capacities.csv: a schedule in N and mm, with study, length, axial_load, failure, peak_force, drift and
lost_strength. It also holds laps.csv and axial-failures.csv, which have seismic_hoops and their own results. The tests
are from the PEER Structural Performance Database (Berry, Parrish and Eberhard 2004) and the ACI 369 column database,
and are not shipped. It exits 1 if a requirement is missed, or if the package's constants are not those of the fit.
"""

import argparse
import csv
import sys
import warnings
from dataclasses import replace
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
    """Least squares on log(drift) of the tests that lost their strength, with the groups weighed equally."""
    studies = [test.study for test in tests if test.lost_strength]
    scale = np.array([studies.count(test.study) ** -0.5 if test.lost_strength else 0.0 for test in tests])
    measured = np.log([test.drift for test in tests])
    return formula.Terms(*np.linalg.lstsq(terms * scale[:, None], measured * scale)[0].tolist())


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


def old_columns(path: Path) -> list[tuple[oc.Column, dict[str, float], dict[str, str]]]:
    """Each column, its loading and its row. Hoops that are not seismic ones are taken to have hooks of 90°."""
    columns = oc.read_columns(path)
    found = []
    for row in csv.DictReader(path.read_text(encoding="utf-8").splitlines()):
        column = columns[row["id"]]
        if row["seismic_hoops"] == "no" and column.ties.kind == "hoop":
            column = replace(column, ties=replace(column.ties, hooks=90))
        found.append((column, {name: float(row[name]) for name in ("length", "axial_load")}, row))
    return found


def score_laps(folder: Path) -> None:
    tests = old_columns(folder / "laps.csv")
    print("\nlapped columns, predicted over measured")
    for name, lapped in (("with their laps", True), ("as if continuous", False)):
        assessed = []
        for column, loading, _ in tests:
            bars = column.bars if lapped else replace(column.bars, lap_length=None)
            assessed.append(oc.assess(replace(column, bars=bars), "mander1988", **loading))
        forces = np.array([each.force for each in assessed]) / [float(row["peak_force"]) for *_, row in tests]
        drifts = np.array([each.drift for each in assessed]) / [float(row["drift"]) for *_, row in tests]
        in_flexure = np.array([capacity_of(each).shear_mode == "flexure" for each in assessed])
        score(f"peak force, {name}", forces)
        score(f"drift, {name}", drifts)
        print(f"  of the columns that we take not to fail in shear: {drifts[in_flexure].round(2)}")


def score_axial_failures(folder: Path) -> None:
    tests = old_columns(folder / "axial-failures.csv")
    drifts = [oc.assess(column, "mander1988", **loading).axial_failure_drift for column, loading, _ in tests]
    ratios = np.array(drifts) / [float(row["axial_failure_drift"]) for *_, row in tests]
    is_round = np.array([isinstance(column.section, oc.Circle) for column, *_ in tests])
    print()
    score("drift at axial failure", ratios)
    score("  circles", ratios[is_round])
    score("  rectangles", ratios[~is_round])


def draw(tests: list[Test], drifts: np.ndarray, path: str) -> None:
    from matplotlib.figure import Figure

    figure = Figure(figsize=(5.4, 5), layout="constrained")
    ax = figure.subplots()
    ax.loglog([0.5, 15], [0.5, 15], color="0.5", linewidth=0.8)
    for failure, marker in (("flexure", "o"), ("flexure-shear", "s"), ("shear", "^"), ("", "x")):
        chosen = [index for index, test in enumerate(tests) if test.lost_strength and test.failure == failure]
        measured = [100 * tests[index].drift for index in chosen]
        ax.plot(measured, 100 * drifts[chosen], marker, markersize=5, alpha=0.7, label=failure or "mode not given")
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
    _, scatter = score("oc.assess, each group left out", ratios[lost])
    for failure in ("flexure", "flexure-shear", "shear"):
        score(f"  failed in {failure}", ratios[lost & (failures == failure)])
    of_circles, _ = score("  circles", ratios[lost & is_round])
    of_rectangles, _ = score("  rectangles", ratios[lost & ~is_round])
    is_short = np.array([test.length < 2.5 * test.column.section.sides[1] for test in tests])
    kinds = {
        "rectangles under 2.5 depths": lost & ~is_round & is_short,
        "longer rectangles": lost & ~is_round & ~is_short,
        "circles under 2.5 depths": lost & is_round & is_short,
        "longer circles": lost & is_round & ~is_short,
    }
    of_short_rectangles, *_ = [score(f"  {kind}", ratios[own])[0] for kind, own in kinds.items()]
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
    exceeding = [np.mean((measured > low)[lost & shape]) for shape in (~is_round, is_round)]
    flagged = np.array([capacity_of(each).shear_mode != "flexure" for each in assessed])
    print(
        f"\nthe 16 % fractile is exceeded by {exceeding[0]:.0%} of the rectangles and {exceeding[1]:.0%} of the circles"
    )
    for kind, own in kinds.items():
        print(f"  by {np.mean((measured > low)[own]):.0%} of the {kind}")
    print(f"{np.mean((measured > drifts)[~lost]):.0%} of the tests that stopped first had passed the estimate")
    for failure in ("shear", "flexure-shear", "flexure"):
        own = flagged[failures == failure]
        print(f"flagged as shear or flexure-shear: {own.sum()} of the {len(own)} that failed in {failure}")

    score_laps(given.folder)
    score_axial_failures(given.folder)

    met = {
        "a median of 0.85 to 1.1 for rectangles": 0.85 <= of_rectangles <= 1.1,
        "a median of 0.85 to 1.1 for circles": 0.85 <= of_circles <= 1.1,
        "a median of at most 1.15 for short rectangles": of_short_rectangles <= 1.15,
        "a scatter of at most 0.5, and less than either code's": scatter <= min(0.5, *codes),
        "at least 80 % of each shape exceed the 16 % fractile": min(exceeding) >= 0.80,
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
