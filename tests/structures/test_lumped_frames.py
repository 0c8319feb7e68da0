"""A few of the benchmark's old frames, with lumped columns and lumped beams with unequal bars."""

import runpy
import sys
from pathlib import Path

import pytest

import osconfine as oc

BENCHMARK = Path(__file__).parents[2] / "verification" / "benchmarks" / "lumped.py"
pytestmark = pytest.mark.filterwarnings("ignore::osconfine.OsconfineWarning")


@pytest.fixture
def benchmark_script(monkeypatch):
    monkeypatch.setattr(sys, "path", list(sys.path))  # the script adds to it
    return runpy.run_path(str(BENCHMARK))


@pytest.mark.parametrize(
    ("seed", "kind"), [(1, set()), (11, {"lapped"}), (6, {"wrapped", "pinned"}), (4, {"wrapped", "3D"})]
)
def test_an_old_frame_converges_until_it_falls(benchmark_script, seed, kind):
    frame = benchmark_script["random_frame"](seed)
    traits = {
        "wrapped": frame.column.wrap,
        "lapped": frame.column.bars.lap_length,
        "pinned": frame.is_pinned,
        "3D": frame.ndm == 3,
    }
    assert {name for name, has_it in traits.items() if has_it} == kind
    assert benchmark_script["to_collapse"](seed) == "fell"


@pytest.mark.parametrize("seed", [4, 6])
def test_a_frame_carries_its_weight_and_its_beams_hog(benchmark_script, seed):
    frame = benchmark_script["random_frame"](seed)
    ops = oc.load_opensees()
    members = benchmark_script["build"](ops, frame, True)
    benchmark_script["solve_by"](ops, "Static", "LoadControl", 0.2)
    assert ops.analyze(5) == 0
    ops.reactions()
    carried = [ops.nodeReaction(base, 2) for base in ops.getNodeTags() if base < 100]
    assert sum(carried) == pytest.approx(len(carried) * frame.storeys * frame.weight, rel=1e-4)
    fixed_end = frame.span_load * 5000**2 / 12
    for tag, member in members.items():
        if member.column is frame.beam:
            assert 0.2 * fixed_end < ops.basicForce(tag)[1] < 1.5 * fixed_end  # anticlockwise on its start
