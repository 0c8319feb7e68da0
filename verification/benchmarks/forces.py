"""`osconfine layers --forces` on a building's table, beside `oc.utilisation` on each of its rows.

python verification/benchmarks/forces.py

The table has 27,000 rows for 15 kinds of column, and then ten times as many. The peer is timed on a sample. The script
also checks a few hundred rows one by one, and exits with 1 if a requirement is missed. It needs Linux, for the memory.
"""

import csv
import os
import subprocess
import sys
import tempfile
import time
import warnings
from pathlib import Path

import numpy as np

import osconfine as oc

KINDS = 15
MEMBERS = 10  # of each kind
STATIONS = 3
COMBINATIONS = 60
SAMPLE = 10  # rows of each kind, for the peer's time
CHECKED_KINDS = 3
CHECKED_COMBINATIONS = 5


def write_schedule(path: Path) -> None:
    rng = np.random.default_rng(0)
    lines = ["id,members,size,corner_radius,cover,fc,Bars,fy,Ties,fyt,wrap_thickness,wrap_modulus [GPa],wrap_strength"]
    for kind in range(KINDS):
        width, depth = sorted(50 * rng.integers(6, 13, 2))
        size = f"Ø{depth}," if kind % 5 == 0 else f"{width}x{depth},25"
        members = " ".join(f"C{kind}-{member}" for member in range(MEMBERS))
        lines.append(f"K{kind},{members},{size},30,{rng.integers(16, 26)},12Ø16,420,Ø8@200,400,0.167,230,3800")
    path.write_text("\n".join(lines), encoding="utf-8")


def write_forces(path: Path, columns: list[oc.Column], combinations: int) -> None:
    """An ETABS table, in which the worst rows of most kinds need a wrap."""
    rng = np.random.default_rng(1)
    with path.open("w", encoding="utf-8") as file:
        file.write("Story,Column,Unique Name,Output Case,Case Type,Step Type,Station,P,V2,V3,T,M2,M3\n")
        file.write(",,,,,,m,kN,kN,kN,kN-m,kN-m,kN-m\n")
        for kind, column in enumerate(columns):
            squash = column.section.area * column.concrete.strength / 1e3
            width, depth = np.array(column.section.sides) / 1e3
            for member in range(MEMBERS):
                loads = rng.uniform((0.2, -1, -1), (0.75, 1, 1), (combinations * STATIONS, 3))
                loads[:, 1:] *= 0.15 * np.array([width, depth]) / np.maximum(np.hypot(*loads[:, 1:].T), 1)[:, None]
                for index, (load, moment_y, moment_z) in enumerate(squash * loads):
                    name = f"L1,C{kind}-{member},{kind * MEMBERS + member},U{index // STATIONS},Combination,"
                    file.write(f"{name},{index % STATIONS},{-load:.1f},0,0,0,{moment_y:.1f},{moment_z:.1f}\n")


def memory_of(process: int) -> float:
    """The megabytes of a process and all its children. Shared pages count once."""
    try:
        status = Path(f"/proc/{process}/smaps_rollup").read_text()
        children = " ".join(path.read_text() for path in Path(f"/proc/{process}/task").glob("*/children")).split()
        return int(status.partition("Pss:")[2].split()[0]) / 1e3 + sum(memory_of(int(each)) for each in children)
    except (OSError, IndexError):
        return 0.0


def run(folder: Path) -> tuple[float, float, list[dict[str, str]]]:
    """The command's seconds, its most megabytes, and its rows."""
    words = [sys.executable, "-m", "osconfine", "layers", "schedule.csv", "--forces", "forces.csv", "-o", "out.csv"]
    started = time.perf_counter()
    process = subprocess.Popen(words, cwd=folder, stderr=subprocess.DEVNULL)
    megabytes = 0.0
    while process.poll() is None:
        megabytes = max(megabytes, memory_of(process.pid))
        time.sleep(0.2)
    seconds = time.perf_counter() - started
    return seconds, megabytes, list(csv.DictReader((folder / "out.csv").read_text("utf-8-sig").splitlines()))


def cases_of(forces: dict, kind: int) -> list:
    return [case for member in range(MEMBERS) for case in forces[f"C{kind}-{member}"]]


def ratio(column: oc.Column, case: tuple) -> float:
    loads = {"axial_load": case.axial_load, "moment_y": case.moment_y, "moment_z": case.moment_z}
    return oc.utilisation(column, "combined", **loads).ratio


def main(folder: Path) -> bool:
    write_schedule(folder / "schedule.csv")
    columns = list(oc.read_columns(folder / "schedule.csv").values())
    rows = KINDS * MEMBERS * STATIONS * COMBINATIONS
    write_forces(folder / "forces.csv", columns, COMBINATIONS)
    seconds, megabytes, answers = run(folder)
    print(f"{rows:,} rows: {seconds:.1f} s and {megabytes:.0f} MB in all processes, on {os.cpu_count()} cores")
    print("layers:", *(row["layers"] or "-" for row in answers))

    forces = oc.read_forces(folder / "forces.csv")
    sample = [(column, case) for kind, column in enumerate(columns) for case in cases_of(forces, kind)[:SAMPLE]]
    started = time.perf_counter()
    for column, case in sample:
        ratio(column, case)
    peer = (time.perf_counter() - started) / len(sample) * rows
    print(f"oc.utilisation on each row: {peer:.0f} s, from {len(sample)} rows. We take 1/{peer / seconds:.0f} of that.")

    write_forces(folder / "forces.csv", columns, 10 * COMBINATIONS)
    longer, more_megabytes, _ = run(folder)
    print(f"{10 * rows:,} rows: {longer:.1f} s and {more_megabytes:.0f} MB")

    write_forces(folder / "forces.csv", columns, CHECKED_COMBINATIONS)
    forces = oc.read_forces(folder / "forces.csv")
    gaps = []
    for kind, column in enumerate(columns[:CHECKED_KINDS]):
        cases = cases_of(forces, kind)
        gaps.append(
            abs(oc.utilisation(column, "combined", cases=cases).ratio / max(ratio(column, x) for x in cases) - 1)
        )
    print(f"The governing ratio is within {max(gaps):.2%} of checking each of {len(gaps) * len(cases)} rows.")
    return seconds <= peer / 10 and megabytes < 300 and longer <= 10 * seconds and max(gaps) <= 0.02


if __name__ == "__main__":
    warnings.simplefilter("ignore", oc.OsconfineWarning)
    with tempfile.TemporaryDirectory() as scratch:
        sys.exit(not main(Path(scratch)))
