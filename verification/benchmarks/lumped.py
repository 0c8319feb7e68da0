"""Old frames of lumped members: whether they converge until they fall, and their time beside hand-typed fibres.

python verification/benchmarks/lumped.py [FRAMES]

It exits 1 if over 5 % of the frames stop converging before they fall, or if a sample of them takes over 0.12 of the
fibres' time. A step that fails is tried again as in the collapse example.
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
sys.path.insert(0, str(Path(__file__).parents[2] / "docs" / "examples"))
from _by_hand import define_by_hand
from collapse import FALLEN, STEP, advance

STOREY = 3000.0
BAY = 5000.0
STEPS = 1000
TIMED = 8  # the first so many frames are also built of fibres
WRAP = oc.Wrap(thickness=0.167, layers=3, modulus=230e3, strength=3800)


class Frame(NamedTuple):
    """Its columns are alike, and so are its beams. `weight` is what a floor puts on a column, with the span loads."""

    column: oc.Column
    beam: oc.Column
    ndm: int
    storeys: int
    weight: float
    span_load: float
    is_pinned: bool

    def places(self) -> list[tuple[int, int]]:
        return list(product(range(3), range(2 if self.ndm == 3 else 1)))


def random_frame(seed: int) -> Frame:
    """Bare or wrapped, lapped or not, fixed or pinned, under about 0.05 to 0.45 Ag fco. Every fourth one is in 3D."""
    rng = np.random.default_rng(seed)
    width, depth = rng.uniform(300, 550, 2)
    strength = rng.uniform(16, 30)
    diameter = np.sqrt(width * depth * rng.uniform(0.008, 0.03) / 8 / 0.785)
    lap = diameter * rng.uniform(20, 45) if rng.random() < 0.3 else None
    ties = oc.Ties(kind="hoop", diameter=rng.uniform(6, 10), spacing=rng.uniform(150, 300), strength=350, hooks=90)
    column = oc.Column(
        section=oc.Rectangle(width=width, depth=depth, cover=25, corner_radius=25),
        concrete=oc.Concrete(strength=strength),
        ties=ties,
        bars=oc.Bars(count=8, diameter=diameter, strength=420, lap_length=lap),
        wrap=WRAP if rng.random() < 0.4 else None,
    )
    beam_depth = rng.uniform(450, 600)
    beam = oc.Column(
        section=oc.Rectangle(width=rng.uniform(250, 350), depth=beam_depth, cover=25),
        concrete=column.concrete,
        ties=ties,
        bars=[
            oc.Bars(count=2, diameter=rng.uniform(12, 16), strength=420, from_top=45),
            oc.Bars(count=int(rng.integers(2, 4)), diameter=rng.uniform(16, 20), strength=420, from_top=45),
            oc.Bars(
                count=int(rng.integers(2, 4)), diameter=rng.uniform(14, 16), strength=420, from_top=beam_depth - 45
            ),
        ],
    )
    storeys = int(rng.integers(2, 5))
    span_load = rng.uniform(10, 25)
    weight = max(rng.uniform(0.05, 0.45) * width * depth * strength / storeys, 1.5 * span_load * BAY)
    return Frame(column, beam, 3 if seed % 4 == 0 else 2, storeys, weight, span_load, rng.random() < 0.25)


def node(floor: int, place: tuple[int, int]) -> int:
    return 100 * floor + 10 * place[1] + place[0] + 1


def define_beam_by_hand(ops, beam: oc.Column, ndm: int) -> None:
    """Section 2, of plain concrete and the columns' steel."""
    y = beam.section.depth / 2
    z = beam.section.width / 2
    ops.uniaxialMaterial("Concrete01", 4, -beam.concrete.strength, -0.002, -0.2 * beam.concrete.strength, -0.01)
    ops.section("Fiber", 2, "-GJ", 1e13)
    ops.patch("rect", 4, *((20, 1) if ndm == 2 else (12, 12)), -y, -z, y, z)
    for bars in beam.bars:
        ops.layer("straight", 3, bars.count, bars.bar_area, y - bars.from_top, 45 - z, y - bars.from_top, z - 45)


def build(ops, frame: Frame, is_lumped: bool) -> dict[int, oc.LumpedMember]:
    """Make the nodes, elements and gravity loads, with y up. Return the lumped members by their tags."""
    is_spatial = frame.ndm == 3
    ops.wipe()
    ops.logFile(os.devnull, "-noEcho")
    ops.model("basic", "-ndm", frame.ndm, "-ndf", 3 * frame.ndm - 3)
    ops.geomTransf("PDelta", 1, *((0.0, 0.0, 1.0) if is_spatial else ()))
    ops.geomTransf("Linear", 2, *((0.0, 0.0, 1.0) if is_spatial else ()))  # the beams' local y points up
    ops.geomTransf("Linear", 3, *((-1.0, 0.0, 0.0) if is_spatial else ()))
    ops.timeSeries("Linear", 1)
    ops.pattern("Plain", 1, 1)
    if not is_lumped:
        define_by_hand(ops, oc.fibre_section(frame.column, "combined"), frame.ndm)
        define_beam_by_hand(ops, frame.beam, frame.ndm)
        for section in (1, 2):
            ops.beamIntegration("Lobatto", section, section, 5)
    members = {}

    def add(member: oc.LumpedMember, tag: int, start: int, end: int, transformation: int) -> None:
        if is_lumped:
            member.define(tag, start, end, transformation)
            members[tag] = member
        else:
            ops.element("forceBeamColumn", tag, start, end, transformation, 2 if member is beam else 1)

    held = int(not frame.is_pinned)
    for place in frame.places():
        ops.node(node(0, place), *(place[0] * BAY, 0.0, place[1] * BAY)[: frame.ndm])
        ops.fix(node(0, place), *((1, 1, 1, held, 1, held) if is_spatial else (1, 1, held)))
    beam = oc.lumped_member(frame.beam, "combined", length=BAY, axial_load=0)
    rotations = [0.0] * (2 * frame.ndm - 3)
    for floor in range(1, frame.storeys + 1):
        load = frame.weight * (frame.storeys + 1 - floor)
        hinges = "end" if frame.is_pinned and floor == 1 else "both"
        column = oc.lumped_member(frame.column, "combined", length=STOREY, axial_load=load, hinges=hinges)
        for place in frame.places():
            tag = node(floor, place)
            spans = (2 if place[0] == 1 else 1) + is_spatial
            ops.node(tag, *(place[0] * BAY, floor * STOREY, place[1] * BAY)[: frame.ndm])
            ops.mass(tag, *[frame.weight / 9810] * frame.ndm, *rotations)
            ops.load(tag, *(0.0, spans * frame.span_load * BAY / 2 - frame.weight, 0.0)[: frame.ndm], *rotations)
            add(column, tag, tag - 100, tag, 1)
            for back, index, transformation in zip((1, 10), place, (2, 3), strict=True):
                if index:
                    add(beam, 1000 * back + tag, tag - back, tag, transformation)
                    across = (-frame.span_load, 0.0)[: frame.ndm - 1]
                    ops.eleLoad("-ele", 1000 * back + tag, "-type", "-beamUniform", *across)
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


def shake(frame: Frame, seed: int, peak: float, is_lumped: bool = True, watched: bool = False) -> tuple[str, float]:
    """Return how it ended, and the processor's seconds that the shaking took."""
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
    start = time.process_time()
    for step in range(STEPS):
        converged = advance(ops)
        if monitor:
            monitor.check()
        if step % 10 == 0 or not converged:
            sways = [[ops.nodeDisp(100 * floor + 1, each) for each in freedoms] for floor in range(frame.storeys + 1)]
            if np.abs(np.diff(sways, axis=0)).max() > FALLEN * STOREY:
                return "fell", time.process_time() - start
        if not converged:
            return "stopped", time.process_time() - start
    return "stood", time.process_time() - start


def to_collapse(seed: int) -> str:
    """Shake one frame harder and harder, until it falls or stops converging."""
    frame = random_frame(seed)
    for peak in 0.4 * 1.5 ** np.arange(10):
        ending, _ = shake(frame, seed, peak)
        if ending != "stood":
            break
    return ending


def timed(seed: int) -> list[tuple[str, float]]:
    """With fibres, lumped, and lumped under the monitor. The motion is mild, so that all take the same steps."""
    return [shake(random_frame(seed), seed, 0.1, *way) for way in ((False,), (True,), (True, True))]


def main(count: int) -> bool:
    frames = [random_frame(seed) for seed in range(count)]
    endings = np.array([outcome.value or "stopped" for outcome in oc.run_batch(to_collapse, range(count))])
    kinds = {
        "frames": [True] * count,
        "in 3D": [frame.ndm == 3 for frame in frames],
        "wrapped": [frame.column.wrap is not None for frame in frames],
        "lapped": [frame.column.bars.lap_length is not None for frame in frames],
        "pinned": [frame.is_pinned for frame in frames],
    }
    for kind, chosen in kinds.items():
        own = endings[chosen].tolist()
        print(f"of {len(own)} {kind}, {own.count('fell')} fell and {own.count('stopped')} stopped converging first")
    print(f"the seeds that did not fall: {np.flatnonzero(endings != 'fell').tolist()}", flush=True)
    passed = (endings == "fell").mean() >= 0.95

    runs = [outcome.value for outcome in oc.run_batch(timed, range(TIMED))]
    for ndm in (2, 3):
        own = [run for seed, run in enumerate(runs) if random_frame(seed).ndm == ndm]
        whole = [run for run in own if all(ending == "stood" for ending, _ in run)]
        fibres, lumped, watched = np.sum([[seconds for _, seconds in run] for run in whole], axis=0)
        print(
            f"{ndm}D, the {len(whole)} of {len(own)} frames that stood both ways: fibres {fibres:.1f} s; "
            f"lumped {lumped / fibres:.3f} of that, and {watched / fibres:.3f} watched"
        )
        passed = passed and lumped <= 0.12 * fibres
    return passed


if __name__ == "__main__":
    sys.exit(not main(int(sys.argv[1]) if sys.argv[1:] else 100))
