"""The worker process: kept between calls, safe in threads and forks, and gone with its caller."""

import os
import sys
import time
from concurrent.futures import ThreadPoolExecutor

import pytest
from support import ROOT, TIED, python

import osconfine as oc

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="looks at /proc")
START = f"""
import os, sys, warnings; sys.path.insert(0, {str(ROOT / "tests")!r}); warnings.simplefilter("ignore")
import osconfine as oc
from support import TIED
def peak(load=0): return float(oc.moment_curvature(TIED, "mander1988", load).moment.max())
def workers(): return open(f"/proc/self/task/{{os.getpid()}}/children").read().split()
"""


def run(code):
    result = python("-c", START + code)
    return result.stdout.split(), result.stderr


def test_one_worker_serves_many_calls_and_a_dead_one_is_replaced():
    said, errors = run("""
first = peak(); kept = workers(); peak(1e5)
print(len(kept), kept == workers())
os.kill(int(kept[0]), 9); os.waitid(os.P_PID, int(kept[0]), os.WEXITED | os.WNOWAIT)
print(peak() == first)
""")
    assert (said, errors) == (["1", "True", "True"], "")


def test_threads_each_get_their_own_answer():
    loads = [1e5 * step for step in range(12)]

    def peak(load):
        return oc.moment_curvature(TIED, "mander1988", load).moment.max()

    with ThreadPoolExecutor(4) as pool:
        assert list(pool.map(peak, loads)) == list(map(peak, loads))


def test_forked_workers_do_not_share_the_parents():
    said, errors = run("""
import multiprocessing
loads = [1e5 * step for step in range(6)]
expected = list(map(peak, loads))
def batch(load): return oc.run_batch(peak, [load], progress=False)[0].value
with multiprocessing.get_context("fork").Pool(2) as pool:
    print(pool.map(peak, loads) == expected, pool.map(batch, loads) == expected)
print(peak() == expected[0])
""")
    assert (said, errors) == (["True"] * 3, "")


@pytest.mark.parametrize("ending", ["", "os.kill(os.getpid(), 9)"])
def test_no_worker_outlives_its_caller(ending):
    (worker,), _ = run(f"peak(); print(*workers(), flush=True); {ending}")

    def alive():
        return os.path.exists(path := f"/proc/{worker}/cmdline") and (ROOT / path).read_bytes() != b""

    deadline = time.monotonic() + 20
    while alive() and time.monotonic() < deadline:
        time.sleep(0.05)
    assert not alive()
