"""The default section beside a conventional one, in random structures, from mild shaking to well past its limits.

python verification/earthquakes.py [RUNS] [FIRST_SEED] [--squares]

Exits 1 only if a default section is destroyed in silence: its strain becomes unrealistic, or jumps from below its
limits, and the monitor does not report it. Everything else is reported and not judged.
"""

import argparse
import os
import sys
import time
import warnings
from collections.abc import Iterator
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from itertools import pairwise
from typing import NamedTuple

import numpy as np
from _by_hand import define_by_hand
from _random_columns import random_column

import osconfine as oc

ops = oc.load_opensees()
GRAVITY = 9810.0
COLLAPSE_DRIFT = 0.12
SUDDEN_STRAIN = 0.05
UNREAL_STRAIN = 0.2
FALLBACKS = ((30, "Newton"), (30, "KrylovNewton"), (30, "NewtonLineSearch"), (2000, "ModifiedNewton", "-initial"))
ULTIMATE = {"wrap rupture", "core crushing", "bar rupture"}


class Case(NamedTuple):
    seed: int
    column: oc.Column
    model: str
    frame: bool
    ndm: int
    element: str
    integration: str
    shaken: bool
    height: float
    load: float
    drift: float  # the last cycle's, or roughly the ground motion's


class Run(NamedTuple):
    finished: bool
    helped_early: int  # steps at which plain Newton failed, and that ended below every ultimate limit
    helped: int
    past_ultimate: bool
    jumped: bool  # the strain jumped in one step, from below every ultimate limit
    flagged: bool  # the monitor reported an unreal strain
    silent: bool  # a jump or an unreal strain that the monitor did not report
    seconds: float
    monitor_seconds: float


def draw(seed: int, is_square: bool = False) -> Case:
    rng = np.random.default_rng(seed)
    column, model, depth, area = random_column(rng, is_square)
    frame, spatial, by_force, lobatto, shaken = (rng.random(5) < [0.5, 0.4, 0.7, 0.6, 0.6]).tolist()
    return Case(
        seed,
        column,
        model,
        frame,
        3 if spatial else 2,
        "forceBeamColumn" if by_force else "dispBeamColumn",
        "Lobatto" if lobatto else "Radau",
        shaken,
        depth * rng.uniform(3.5, 6) * (1.5 if frame else 1),
        area * column.concrete.strength * rng.uniform(0.03, 0.35),
        float(np.exp(rng.uniform(np.log(0.006), np.log(0.08)))),
    )


def build(case: Case) -> list[int]:
    """One column, or two under a stiff beam, on section 1. Returns the columns' elements; node 2 is the top."""
    spatial = case.ndm == 3
    pieces = 1 if case.element == "forceBeamColumn" else 4
    freedoms = 6 if spatial else 3
    if spatial:
        ops.geomTransf("PDelta", 1, 0.3, 0.0, 1.0)  # askew, so that sections bend both ways
    else:
        ops.geomTransf("PDelta", 1)
    ops.beamIntegration(case.integration, 1, 1, 5 if pieces == 1 else 3)
    ops.timeSeries("Linear", 1)
    ops.pattern("Plain", 1, 1)
    elements = []
    for line in range(2 if case.frame else 1):
        nodes = [10 * line + tag for tag in (1, *range(3, 2 + pieces), 2)]
        for index, node in enumerate(nodes):
            ops.node(node, 1.5 * case.height * line, case.height * index / pieces, *[0.0] * (case.ndm - 2))
        ops.fix(nodes[0], *[1] * freedoms)
        if spatial and not case.shaken:  # as a test rig holds it
            ops.fix(nodes[-1], 0, 0, 1, 0, 0, 0)
        ops.mass(nodes[-1], *[case.load / GRAVITY] * case.ndm, *[0.0] * (freedoms - case.ndm))
        ops.load(nodes[-1], 0.0, -case.load, *[0.0] * (freedoms - 2))
        for start, end in pairwise(nodes):
            ops.element(case.element, start, start, end, 1, 1)
            elements.append(start)
    if case.frame:
        size = case.height / 6
        area = size**2
        inertia = size**4 / 12
        beam = (area, 25e3, 1e4, inertia, inertia, inertia) if spatial else (area, 25e3, inertia)
        ops.element("elasticBeamColumn", 100, 2, 12, *beam, 1)
    return elements


def solver(kind: str, *integrator: object) -> None:
    ops.wipeAnalysis()
    ops.constraints("Plain")
    ops.numberer("RCM")
    ops.system("BandGeneral")
    ops.test("NormDispIncr", 1e-6, 30)
    ops.algorithm("Newton")
    ops.integrator(*integrator)
    ops.analysis(kind)


def advance(step) -> int:
    """0 if plain Newton took the step, 1 if it needed help, 2 if nothing did. `step` takes its share of one."""
    if step(1.0):
        return 0
    try:
        for _ in range(10):
            for iterations, *algorithm in FALLBACKS:
                ops.test("NormDispIncr", 1e-6, iterations)
                ops.algorithm(*algorithm)
                if step(0.1):
                    break
            else:
                return 2
    finally:
        ops.test("NormDispIncr", 1e-6, 30)
        ops.algorithm("Newton")
    return 1


def push(size: float, share: float) -> bool:
    ops.integrator("DisplacementControl", 2, 1, size * share)
    return ops.analyze(1) == 0


def cycles(case: Case) -> Iterator[int]:
    ops.pattern("Plain", 2, 1)
    ops.load(2, case.load, 0.0, *[0.0] * (3 * case.ndm - 5))  # a small one would drown in the residual
    turns = [0.0, *(sign * share * case.drift for share in (0.25, 0.5, 0.75, 1.0) for sign in (1, -1))]
    for start, stop in pairwise(turns):
        steps = max(round(abs(stop - start) / 1e-3), 10)
        for _ in range(steps):
            yield advance(partial(push, (stop - start) * case.height / steps))


def shaking(case: Case) -> Iterator[int]:
    """Five seconds of seeded, filtered noise in each horizontal direction. It is no recorded earthquake."""
    rng = np.random.default_rng([case.seed, 1])
    count = 500
    step = 0.01
    for tag, direction in enumerate((1, 3)[: case.ndm - 1], 2):
        noise = np.diff(np.convolve(rng.standard_normal(count + 1), np.hanning(45), "same"))
        ground = noise / noise.std() * np.sin(np.linspace(0, np.pi, count)) ** 0.5 * case.drift * case.height * 22
        ops.timeSeries("Path", tag, "-dt", step, "-values", *ground.tolist())
        ops.pattern("UniformExcitation", tag, direction, "-accel", tag)
    ops.rayleigh(0.4, 0.0, 0.0, 0.002)
    solver("Transient", "Newmark", 0.5, 0.25)
    for _ in range(count):
        yield advance(lambda share: ops.analyze(1, step * share) == 0)


def run(case: Case, section: oc.FibreSection, by_hand: bool) -> Run:
    """It ends at a collapse too, which counts as finished: the solver got there."""
    ops.wipe()
    ops.model("basic", "-ndm", case.ndm, "-ndf", 3 * case.ndm - 3)
    if by_hand:
        define_by_hand(ops, section, case.ndm)
    else:
        section.define(1)
    elements = build(case)
    watch = oc.monitor(dict.fromkeys(elements, section))
    solver("Static", "LoadControl", 0.1)
    if ops.analyze(10) != 0:
        raise RuntimeError(f"seed {case.seed}: gravity did not converge")
    ops.loadConst("-time", 0.0)
    points = [(tag, point) for tag in elements for point in (1, len(ops.eleResponse(tag, "integrationPoints")))]
    helped = early = result = 0
    worst = seconds = watching = 0.0
    past = jumped = silent = False
    clock = time.perf_counter()
    for result in shaking(case) if case.shaken else cycles(case):
        stepped = time.perf_counter()
        seconds += stepped - clock
        if result:
            helped += 1
        if result == 2:
            if not past:
                early += 1
            break
        events = watch.check()
        watching += time.perf_counter() - stepped
        # The axial strain is read apart from the monitor, so that its silence can be caught.
        strain = max(abs(ops.sectionDeformation(*point)[0]) for point in points)
        reported = any(event.limit in ULTIMATE for event in events)
        if not past and strain > worst + SUDDEN_STRAIN:
            jumped = True
            silent = silent or not reported
        worst = max(worst, strain)
        past = past or reported
        if result and not past:
            early += 1
        if np.abs(ops.nodeDisp(2)[: case.ndm]).max() > COLLAPSE_DRIFT * case.height:
            break
        clock = time.perf_counter()
    flagged = any(event.limit == "unreal strain" for event in watch.events)
    if worst > UNREAL_STRAIN and not flagged:
        silent = True
    return Run(result < 2, early, helped, past, jumped, flagged, silent, seconds, watching)


def both(seed: int, is_square: bool = False, **options: object) -> tuple[Case, Run, Run]:
    ops.logFile(os.devnull, "-noEcho")
    warnings.simplefilter("ignore", oc.OsconfineWarning)
    case = draw(seed, is_square)
    section = oc.fibre_section(case.column, case.model, **options)
    return case, run(case, section, False), run(case, section, True)


def report(results: list[tuple[Case, Run, Run]]) -> bool:
    cases, ours, theirs = zip(*results, strict=True)
    counts = {
        "finished": lambda run: run.finished,
        "passed an ultimate limit": lambda run: run.past_ultimate,
        "strain jumped from below the limits": lambda run: run.jumped,
        "reached an unreal strain": lambda run: run.flagged,
        "destroyed in silence": lambda run: run.silent,
        "needed fallbacks below the limits": lambda run: run.helped_early > 0,
        "needed fallbacks at all": lambda run: run.helped > 0,
    }
    totals = {name: [sum(map(count, runs)) for runs in (ours, theirs)] for name, count in counts.items()}
    print(f"{f'of {len(cases)} runs':36} default  conventional")
    for name, (default, typed) in totals.items():
        print(f"{name:36} {default:7}  {typed:12}")
    ratios = np.array([a.seconds / b.seconds if a.finished and b.finished else np.nan for _, a, b in results])
    print(f"\nmedian time over the conventional section's: {np.nanmedian(ratios):.2f}")
    kinds = [case.column.section.kind for case in cases]
    usual = np.isin(kinds, ("circle", "square", "rectangle")) & ~np.isnan(ratios)
    print(f"  circles and rectangles, which have usual patches: {np.median(ratios[usual]):.2f}")
    groups = np.array([f"{kind} {case.ndm}D" for kind, case in zip(kinds, cases, strict=True)])
    for group in np.unique(groups[~np.isnan(ratios)]):
        print(f"  {group:14} {np.nanmedian(ratios[groups == group]):.2f}")
    cost = np.percentile([run.monitor_seconds / run.seconds for run in ours], [50, 95])
    print(f"the monitor adds {cost[0]:.1%} to the median run, and {cost[1]:.1%} at the 95th percentile")
    silent = [case.seed for case, default, _ in results if default.silent]
    if silent:
        print(f"\nFAILED: destroyed in silence, with the seeds {silent}")
    return not silent


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("runs", type=int, nargs="?", default=400)
    parser.add_argument("first_seed", type=int, nargs="?", default=0)
    parser.add_argument("--squares", action="store_true", help="make every column an exact square")
    given = parser.parse_args()
    seeds = range(given.first_seed, given.first_seed + given.runs)
    with ProcessPoolExecutor() as pool:
        sys.exit(not report(list(pool.map(partial(both, is_square=given.squares), seeds))))
