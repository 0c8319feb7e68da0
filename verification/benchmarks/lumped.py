"""Frames of lumped members: their time beside hand-typed fibre sections, and whether they converge until they fall.

python verification/benchmarks/lumped.py [FRAMES]

It exits 1 if they take over 0.2 of the time, or if over 5 % of the frames stop converging before they fall.
"""

import os
import sys
import time
import warnings
from itertools import product
from pathlib import Path
from typing import NamedTuple

import numpy as np

import osconfine as oc

sys.path.insert(0, str(Path(__file__).parents[1]))
from _by_hand import define_by_hand

STOREY = 3000.0
BAY = 5000.0
STEP = 0.01
STEPS = 1000
FALLEN = 0.10  # a storey's drift
RETRIES = (("Newton", 10), ("KrylovNewton", 10), ("NewtonLineSearch", 50))
WRAP = oc.Wrap(thickness=0.167, layers=3, modulus=230e3, strength=3800)


class Frame(NamedTuple):
    """All its columns are alike, and its beams are elastic. `weight` is at the top of each column."""

    column: oc.Column
    ndm: int
    storeys: int
    weight: float

    def places(self) -> list[tuple[int, int]]:
        return list(product(range(3), range(2 if self.ndm == 3 else 1)))


def random_frame(seed: int, ndm: int) -> Frame:
    """Old or modern, bare or wrapped, under 0.05 to 0.45 Ag fco."""
    rng = np.random.default_rng(seed)
    width, depth = rng.uniform(300, 550, 2)
    strength = rng.uniform(16, 40)
    diameter = np.sqrt(width * depth * rng.uniform(0.008, 0.03) / 8 / 0.785)
    lap = diameter * rng.uniform(20, 45) if rng.random() < 0.3 else None
    hooks = int(rng.choice([90, 135]))
    column = oc.Column(
        section=oc.Rectangle(width=width, depth=depth, cover=25, corner_radius=25),
        concrete=oc.Concrete(strength=strength),
        ties=oc.Ties(kind="hoop", diameter=rng.uniform(6, 10), spacing=rng.uniform(80, 300), strength=350, hooks=hooks),
        bars=oc.Bars(count=8, diameter=diameter, strength=420, lap_length=lap),
        wrap=WRAP if rng.random() < 0.4 else None,
    )
    storeys = int(rng.integers(2, 5))
    return Frame(column, ndm, storeys, rng.uniform(0.05, 0.45) * width * depth * strength / storeys)


def node(floor: int, place: tuple[int, int]) -> int:
    return 100 * floor + 10 * place[1] + place[0] + 1


def build(ops, frame: Frame, is_lumped: bool) -> dict[int, oc.LumpedMember]:
    """Make the nodes, elements and gravity loads, with y up. Return the lumped members by their tags."""
    is_spatial = frame.ndm == 3
    ops.wipe()
    ops.logFile(os.devnull, "-noEcho")
    ops.model("basic", "-ndm", frame.ndm, "-ndf", 3 * frame.ndm - 3)
    ops.geomTransf("PDelta", 1, *((0.0, 0.0, 1.0) if is_spatial else ()))
    ops.geomTransf("Linear", 2, *((0.0, 1.0, 0.0) if is_spatial else ()))
    ops.timeSeries("Linear", 1)
    ops.pattern("Plain", 1, 1)
    if not is_lumped:
        define_by_hand(ops, oc.fibre_section(frame.column, "combined"), frame.ndm)
        ops.beamIntegration("Lobatto", 1, 1, 5)
    beam = (18e4, 25e3, 1e4, 1e9, 27e8, 27e8) if is_spatial else (18e4, 25e3, 27e8)
    rotations = [0.0] * (2 * frame.ndm - 3)
    members = {}
    for floor in range(frame.storeys + 1):
        load = frame.weight * (frame.storeys + 1 - max(floor, 1))
        member = oc.lumped_member(frame.column, "combined", length=STOREY, axial_load=load)
        for place in frame.places():
            tag = node(floor, place)
            ops.node(tag, *(place[0] * BAY, floor * STOREY, place[1] * BAY)[: frame.ndm])
            if floor == 0:
                ops.fix(tag, *[1] * (3 * frame.ndm - 3))
                continue
            ops.mass(tag, *[frame.weight / 9810] * frame.ndm, *rotations)
            ops.load(tag, *(0.0, -frame.weight, 0.0)[: frame.ndm], *rotations)
            if is_lumped:
                member.define(tag, tag - 100, tag, 1)
                members[tag] = member
            else:
                ops.element("forceBeamColumn", tag, tag - 100, tag, 1, 1)
            for back, index in zip((1, 10), place, strict=True):
                if index:
                    ops.element("elasticBeamColumn", 1000 * back + tag, tag - back, tag, *beam, 2)
    return members


def solve_by(ops, kind: str, *integrator: object) -> None:
    ops.wipeAnalysis()
    ops.constraints("Plain")
    ops.numberer("RCM")
    ops.system("BandGeneral")
    ops.test("NormDispIncr", 1e-5, 30)
    ops.algorithm("Newton")
    ops.integrator(*integrator)
    ops.analysis(kind)


def advance(ops) -> bool:
    end = ops.getTime() + STEP
    if ops.analyze(1, STEP) == 0:
        return True
    for algorithm, parts in RETRIES:
        ops.algorithm(algorithm)
        converged = ops.analyze(parts, (end - ops.getTime()) / parts) == 0
        if converged:
            break
    ops.algorithm("Newton")
    return converged


def shake(frame: Frame, seed: int, peak: float, is_lumped: bool = True, watched: bool = False) -> tuple[str, float]:
    """Return how it ended, and the seconds that the shaking took."""
    warnings.simplefilter("ignore", oc.OsconfineWarning)
    ops = oc.load_opensees()
    members = build(ops, frame, is_lumped)
    solve_by(ops, "Static", "LoadControl", 0.2)
    if ops.analyze(5) != 0:
        return "stopped", 0.0
    ops.loadConst("-time", 0.0)
    freedoms = (1, 3)[: frame.ndm - 1]
    for freedom in freedoms:
        noise = np.random.default_rng([seed, freedom]).standard_normal(STEPS)
        ground = np.convolve(noise, np.hanning(25), "same") * np.hanning(STEPS)
        ops.timeSeries(
            "Path", 1 + freedom, "-dt", STEP, "-values", *(peak * 9810 * ground / abs(ground).max()).tolist()
        )
        ops.pattern("UniformExcitation", 1 + freedom, freedom, "-accel", 1 + freedom)
    ops.rayleigh(0.35, 0.0, 0.0, 0.002)
    solve_by(ops, "Transient", "Newmark", 0.5, 0.25)
    monitor = oc.monitor(members) if watched else None
    start = time.perf_counter()
    for step in range(STEPS):
        converged = advance(ops)
        if monitor:
            monitor.check()
        if step % 10 == 0 or not converged:
            sways = [[ops.nodeDisp(100 * floor + 1, each) for each in freedoms] for floor in range(frame.storeys + 1)]
            if np.abs(np.diff(sways, axis=0)).max() > FALLEN * STOREY:
                return "fell", time.perf_counter() - start
        if not converged:
            return "stopped", time.perf_counter() - start
    return "stood", time.perf_counter() - start


def to_collapse(seed: int) -> str:
    """Shake one frame harder and harder, until it falls or stops converging. Every fourth one is in 3D."""
    frame = random_frame(seed, 3 if seed % 4 == 0 else 2)
    for peak in 0.4 * 1.5 ** np.arange(10):
        ending, _ = shake(frame, seed, peak)
        if ending != "stood":
            break
    return ending


def main(count: int) -> bool:
    column = oc.Column(
        section=oc.Rectangle(width=400, depth=400, cover=30),
        concrete=oc.Concrete(strength=30),
        ties=oc.Ties(kind="hoop", diameter=8, spacing=150, strength=420),
        bars=oc.Bars(count=8, diameter=20, strength=420),
    )
    passed = True
    for ndm in (2, 3):
        frame = Frame(column, ndm, 3, 250e3)
        runs = [[shake(frame, 1, 0.4, *way) for way in ((False,), (True,), (True, True))] for _ in range(3)]
        fibres, lumped, watched = np.min([[seconds for _, seconds in run] for run in runs], axis=0)
        print(
            f"{ndm}D: fibres {fibres:.2f} s; lumped {lumped / fibres:.2f} of that, and {watched / fibres:.2f} watched"
        )
        passed = passed and lumped <= 0.2 * fibres and all(ending == "stood" for ending, _ in runs[0])
    endings = [outcome.value for outcome in oc.run_batch(to_collapse, range(count))]
    print(f"of {count} frames, {endings.count('fell')} fell and {endings.count('stopped')} stopped converging first")
    return passed and endings.count("fell") >= 0.95 * count


if __name__ == "__main__":
    sys.exit(not main(int(sys.argv[1]) if sys.argv[1:] else 100))
