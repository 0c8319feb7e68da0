"""The chance that a frame of three storeys collapses, before and after its columns are wrapped. It is in N and mm.

python collapse.py [MOTIONS] [PICTURE]
"""

import os
import sys
import warnings
from dataclasses import replace
from pathlib import Path

import numpy as np

import osconfine as oc

SCHEDULE = Path(__file__).with_name("collapse.csv")
LINES = ("outer", "inner", "outer")
STOREYS = 3
STOREY = 3200.0
BAY = 5000.0
GRAVITY = 9810.0
STEP = 0.01  # seconds
STEPS = 1500
PEAKS = (0.05, 0.1, 0.15, 0.2, 0.25, 0.3, 0.4, 0.5, 0.7)  # of the ground's acceleration, in g
FALLEN = 0.10  # a storey's drift
# When a step fails, it is tried again with each of these algorithms, in so many parts.
RETRIES = (("Newton", 10), ("KrylovNewton", 10), ("NewtonLineSearch", 50), ("ModifiedNewton", 200))
SPAN_LOAD = 25.0  # on every beam, in N/mm
# The top layer holds two sizes of bar, and about twice the steel of the bottom one.
BEAM = oc.Column(
    section=oc.Rectangle(width=300, depth=500, cover=25),
    concrete=oc.Concrete(strength=20),
    ties=oc.Ties(kind="hoop", diameter=8, spacing=150, strength=240),
    bars=[
        oc.Bars(count=2, diameter=16, strength=420, from_top=45),
        oc.Bars(count=3, diameter=20, strength=420, from_top=45),
        oc.Bars(count=3, diameter=16, strength=420, from_top=455),
    ],
)
CLEAR_SPAN = 4575.0  # between the faces of the columns


def members_of(is_wrapped: bool) -> dict[str, oc.LumpedMember]:
    members = {"beam": oc.lumped_member(BEAM, "combined", length=CLEAR_SPAN, axial_load=0)}
    for name, row in oc.read_schedule(SCHEDULE).items():
        column = row.column if is_wrapped else replace(row.column, wrap=None)
        members[name] = oc.lumped_member(column, "combined", length=row.length, axial_load=row.axial_load)
    return members


def node(floor: int, line: int) -> int:
    return 10 * floor + line + 1


def build(ops, members: dict[str, oc.LumpedMember]) -> dict[int, oc.LumpedMember]:
    """Build the frame under its gravity load, and return its columns by their tags."""
    ops.wipe()
    ops.logFile(os.devnull, "-noEcho")
    ops.model("basic", "-ndm", 2, "-ndf", 3)
    joint = (STOREY - members["outer 1"].length) / 2
    ops.geomTransf("PDelta", 1, "-jntOffset", 0.0, joint, 0.0, -joint)
    face = (BAY - CLEAR_SPAN) / 2
    ops.geomTransf("Linear", 2, "-jntOffset", face, 0.0, -face, 0.0)
    ops.timeSeries("Linear", 1)
    ops.pattern("Plain", 1, 1)
    columns = {}
    for line, name in enumerate(LINES):
        ops.node(node(0, line), line * BAY, 0.0)
        ops.fix(node(0, line), 1, 1, 1)
        for floor in range(1, STOREYS + 1):
            tag = node(floor, line)
            weight = members[f"{name} {STOREYS}"].axial_load
            ops.node(tag, line * BAY, floor * STOREY)
            ops.mass(tag, weight / GRAVITY, weight / GRAVITY, 0.0)
            from_beams = SPAN_LOAD * CLEAR_SPAN * (1.0 if name == "inner" else 0.5)
            ops.load(tag, 0.0, from_beams - weight, 0.0)
            columns[tag] = members[f"{name} {floor}"]
            columns[tag].define(tag, node(floor - 1, line), tag, 1)
            if line:
                members["beam"].define(100 + tag, tag - 1, tag, 2)
                ops.eleLoad("-ele", 100 + tag, "-type", "-beamUniform", -SPAN_LOAD)
    ops.constraints("Plain")
    ops.numberer("RCM")
    ops.system("BandGeneral")
    ops.test("NormDispIncr", 1e-5, 30)
    ops.algorithm("Newton")
    ops.integrator("LoadControl", 0.5)
    ops.analysis("Static")
    if ops.analyze(2) != 0:
        raise RuntimeError("the gravity analysis did not converge")
    ops.loadConst("-time", 0.0)
    return columns


def shake(ops, seed: int, peak: float) -> None:
    """Add seeded noise that reaches `peak` g. It is no recorded earthquake."""
    noise = np.random.default_rng(seed).standard_normal(STEPS)
    ground = np.convolve(noise, np.hanning(25), "same") * np.hanning(STEPS)
    ground *= peak * GRAVITY / np.abs(ground).max()
    ops.timeSeries("Path", 2, "-dt", STEP, "-values", *ground.tolist())
    ops.pattern("UniformExcitation", 2, 1, "-accel", 2)
    ops.rayleigh(0.35, 0.0, 0.002, 0.0)
    ops.wipeAnalysis()
    ops.constraints("Plain")
    ops.numberer("RCM")
    ops.system("BandGeneral")
    ops.test("NormDispIncr", 1e-5, 30)
    ops.algorithm("Newton")
    ops.integrator("Newmark", 0.5, 0.25)
    ops.analysis("Transient")


def advance(ops) -> bool:
    """Take one step, and return whether it converged."""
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


def largest_drift(ops) -> float:
    sways = [ops.nodeDisp(node(floor, 0), 1) for floor in range(STOREYS + 1)]
    return max(abs(sways[floor + 1] - sways[floor]) for floor in range(STOREYS)) / STOREY


def run(members: dict[str, oc.LumpedMember], seed: int, peak: float) -> str:
    """Return "collapsed", "stood" or "stopped".

    The frame has collapsed once a storey has fallen sideways, or a column has lost its axial strength. The element
    itself carries its load for ever, so the monitor must tell us of that.
    """
    ops = oc.load_opensees()
    monitor = oc.monitor(build(ops, members))
    shake(ops, seed, peak)
    for _ in range(STEPS):
        if not advance(ops):
            return "stopped"
        if any(event.limit == "axial failure" for event in monitor.check()) or largest_drift(ops) > FALLEN:
            return "collapsed"
    return "stood"


def study(motions: int, picture: str) -> None:
    from matplotlib.figure import Figure

    warnings.simplefilter("ignore", oc.OsconfineWarning)  # these columns are larger than the models' specimens
    figure = Figure(figsize=(6.4, 4.2), layout="constrained")
    ax = figure.subplots()
    cases = [{"seed": seed, "peak": peak} for peak in PEAKS for seed in range(motions)]
    for name, is_wrapped in (("bare", False), ("wrapped", True)):
        outcomes = oc.run_batch(run, cases, members=members_of(is_wrapped))
        ends = np.array([outcome.value or "stopped" for outcome in outcomes]).reshape(len(PEAKS), motions)
        collapsed, stood, stopped = ((ends == end).sum(axis=1) for end in ("collapsed", "stood", "stopped"))
        print(f"{name}: {collapsed.sum()} runs collapsed, {stood.sum()} stood, and {stopped.sum()} did not converge")
        (line,) = ax.plot(PEAKS, collapsed / motions, "o-", label=f"{name} ({stopped.sum()} did not converge)")
        # A run that did not converge may have been a collapse, so the band shows what is in doubt.
        ax.fill_between(PEAKS, collapsed / motions, 1 - stood / motions, color=line.get_color(), alpha=0.25)
    ax.set(xlabel="Peak ground acceleration (g)", ylabel=f"Share of {motions} motions that collapse it", xlim=0)
    ax.grid(alpha=0.25)
    ax.legend(frameon=False, loc="lower right")
    figure.savefig(picture, dpi=110)


if __name__ == "__main__":
    study(int(sys.argv[1]) if sys.argv[1:] else 30, sys.argv[2] if sys.argv[2:] else "collapse.png")
