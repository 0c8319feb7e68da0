"""A two-storey building in 3D, from a schedule, under several scaled ground motions. It is in N and mm, with z up.

python building.py
"""

import os
import warnings
from pathlib import Path

import numpy as np

import osconfine as oc

SCHEDULE = Path(__file__).with_name("building.csv")
CORNERS = {"A1": (0.0, 0.0), "B1": (5000.0, 0.0), "B2": (5000.0, 5000.0), "A2": (0.0, 5000.0)}
STOREY = 3200.0
CLEAR_HEIGHT = 2700.0
CLEAR_SPAN = 4600.0
CORNER_LOAD = 200e3  # on each floor, besides the beams' own
BEAM_LOAD = 20.0
FLOOR_MASS = (4 * CORNER_LOAD + 4 * CLEAR_SPAN * BEAM_LOAD) / 9810
STEEL = 2
COLUMN_AXES = 1
STEP = 0.02  # seconds
WORTH_TELLING = ("wrap rupture", "core crushing", "bar rupture", "shear failure", "drift capacity", "unreal strain")


def node(floor: int, corner: int) -> int:
    return 100 * floor + corner + 1


def build(ops) -> tuple[dict, dict[int, str]]:
    """Build the model. Return what the monitor is to watch, and each column's name, both by element tag."""
    schedule = oc.read_columns(SCHEDULE)
    ops.wipe()
    ops.model("basic", "-ndm", 3, "-ndf", 6)
    ops.uniaxialMaterial("Steel02", 1, 420.0, 200e3, 0.01, 18.0, 0.925, 0.15)
    ops.uniaxialMaterial("Fatigue", STEEL, 1)  # your own bars, which break after many cycles
    for floor in range(3):
        add_floor(ops, floor)

    joint = (STOREY - CLEAR_HEIGHT) / 2
    ops.geomTransf("PDelta", COLUMN_AXES, 1.0, 0.0, 0.0, "-jntOffset", 0.0, 0.0, joint, 0.0, 0.0, -joint)
    watched = {}
    names = {}
    for floor in (1, 2):
        for corner, mark in enumerate(CORNERS):
            tag = node(floor, corner)
            ends = (node(floor - 1, corner), tag)
            column = schedule[mark if floor == 1 else "upper"]
            names[tag] = f"{mark}, storey {floor}"
            load = (3 - floor) * (CORNER_LOAD + CLEAR_SPAN * BEAM_LOAD)
            member = oc.member(column, "combined", length=CLEAR_HEIGHT, axial_load=load, steel=STEEL, shear=False)
            member.define(tag, *ends, COLUMN_AXES)
            watched[tag] = member
    add_beams_and_gravity(ops, schedule["beam"])
    return watched, names


def add_floor(ops, floor: int) -> None:
    corners = [node(floor, corner) for corner in range(4)]
    for tag, (x, y) in zip(corners, CORNERS.values(), strict=True):
        ops.node(tag, x, y, floor * STOREY)
        if floor == 0:
            ops.fix(tag, 1, 1, 1, 1, 1, 1)
    if floor:
        centre = 100 * floor
        ops.node(centre, 2500.0, 2500.0, floor * STOREY)
        ops.fix(centre, 0, 0, 1, 1, 1, 0)
        ops.mass(centre, FLOOR_MASS, FLOOR_MASS, 0.0, 0.0, 0.0, FLOOR_MASS * 5000.0**2 / 6)
        ops.rigidDiaphragm(3, centre, *corners)


def add_beams_and_gravity(ops, section: oc.Column) -> None:
    beam = oc.member(section, "mander1988", length=CLEAR_SPAN, hinges="beam", axial_load=0, steel=STEEL, shear=False)
    ops.timeSeries("Linear", 1)
    ops.pattern("Plain", 1, 1)
    places = np.array([(x, y, 0.0) for x, y in CORNERS.values()])
    for corner in range(4):
        following = (corner + 1) % 4
        along = (places[following] - places[corner]) / 5000
        joint = along * (5000 - CLEAR_SPAN) / 2
        sideways = np.cross(along, (0.0, 0.0, 1.0))  # so that the section's depth, its y axis, points up
        ops.geomTransf("Linear", 10 + corner, *sideways.tolist(), "-jntOffset", *joint.tolist(), *(-joint).tolist())
        for floor in (1, 2):
            tag = 1000 + node(floor, corner)
            beam.define(tag, node(floor, corner), node(floor, following), 10 + corner)
            ops.eleLoad("-ele", tag, "-type", "-beamUniform", -BEAM_LOAD, 0.0)
            ops.load(node(floor, corner), 0.0, 0.0, -CORNER_LOAD, 0.0, 0.0, 0.0)
    solve_by(ops, "Static", "LoadControl", 0.1)
    if ops.analyze(10) != 0:
        raise RuntimeError("the gravity analysis did not converge")
    ops.loadConst("-time", 0.0)


def solve_by(ops, kind: str, *integrator: object) -> None:
    ops.wipeAnalysis()
    ops.constraints("Transformation")
    ops.numberer("RCM")
    ops.system("BandGeneral")
    ops.test("NormDispIncr", 1e-5, 30)
    ops.algorithm("Newton")
    ops.integrator(*integrator)
    ops.analysis(kind)


def shake(ops, peak: float) -> int:
    """Add seeded noise in both directions that reaches `peak` g, and return its steps. It is no recorded earthquake."""
    steps = 200
    for direction in (1, 2):
        noise = np.random.default_rng(direction).standard_normal(steps)
        ground = np.convolve(noise, np.hanning(12), "same") * np.hanning(steps)
        ground *= peak * 9810 / np.abs(ground).max()
        ops.timeSeries("Path", 1 + direction, "-dt", STEP, "-values", *ground.tolist())
        ops.pattern("UniformExcitation", 1 + direction, direction, "-accel", 1 + direction)
    ops.rayleigh(0.6, 0.0, 0.0, 0.002)
    solve_by(ops, "Transient", "Newmark", 0.5, 0.25)
    return steps


def run(peak: float) -> list[str]:
    """A line for each column: its first limit, and its first ultimate one."""
    warnings.simplefilter("ignore", oc.IgnoredInputWarning)
    ops = oc.load_opensees()
    ops.logFile(os.devnull, "-noEcho")
    watched, names = build(ops)
    monitor = oc.monitor(watched)
    for _ in range(shake(ops, peak)):
        if ops.analyze(1, STEP) != 0 and ops.analyze(20, STEP / 20) != 0:
            raise RuntimeError(f"no convergence at {ops.getTime():.2f} s")
        monitor.check()
    lines = []
    for tag, name in names.items():
        events = [event for event in monitor.events if event.element == tag]
        told = events[:1] + [event for event in events[1:] if event.limit in WORTH_TELLING][:1]
        lines.append(f"{name}: " + (", then ".join(f"{e.limit} at {e.time:.2f} s" for e in told) or "no limit"))
    return lines


if __name__ == "__main__":
    peaks = (0.1, 0.4, 0.7)
    for peak, outcome in zip(peaks, oc.run_batch(run, peaks), strict=True):
        print(f"\nPeak ground acceleration {peak} g")
        print("\n".join(outcome.value) if outcome.ok else outcome.error)
