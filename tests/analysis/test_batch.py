import importlib
import multiprocessing
import os
import subprocess
import sys
import threading
import time
import warnings
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from pathlib import Path

import loky
import numpy as np
import pytest
from support import COLUMN

import osconfine as oc

CASES = [{"axial_load": load} for load in (0, 1e9, 1e6)]


def check(executor):
    with pytest.warns(oc.OsconfineWarning) as caught:
        first, failed, last = oc.run_batch(
            oc.moment_curvature, CASES, column=COLUMN, model="lam2003", executor=executor
        )
    assert any("1 of 3 cases failed; the first is case 1" in str(warning.message) for warning in caught)
    assert first.value.moment.max() < last.value.moment.max()
    assert not failed.ok and "axial_load" in failed.error
    return first


def test_local_processes_by_default(capsys):
    assert "ignores the column's ties" in check(None).warnings[0]
    assert "3/3" in capsys.readouterr().err


def test_the_users_executor_is_left_open():
    with ThreadPoolExecutor(2) as pool:
        check(pool)
        assert pool.submit(abs, -1).result() == 1


def test_a_local_dask_cluster():
    from dask.distributed import Client

    with Client(n_workers=1, threads_per_worker=2, host="127.0.0.1", dashboard_address=None) as client:
        check(client.get_executor(pure=False))
        draws = oc.run_batch(os.urandom, [8] * 4, executor=client.get_executor(), progress=False)
    assert len({draw.value for draw in draws}) == 4


def test_a_case_that_kills_its_process_loses_no_other():
    with pytest.warns(oc.OsconfineWarning, match="process died"):
        outcomes = oc.run_batch(lambda n: os._exit(1) if n == 1 else n * n, range(5), progress=False)
    assert [outcome.value for outcome in outcomes] == [0, None, 4, 9, 16]


def test_cases_in_one_chunk_keep_their_own_outcomes():
    def case(number):
        if number in (700, 2500):
            os._exit(1)
        if number == 900:
            warnings.warn("only this one", stacklevel=1)
        return threading.Lock() if number == 1500 else 1 / (number - 1000)

    with pytest.warns(oc.OsconfineWarning):
        outcomes = oc.run_batch(case, range(3000), progress=False)
    errors = {index: outcome.error[:9] for index, outcome in enumerate(outcomes) if not outcome.ok}
    assert errors == {700: "its worke", 1000: "ZeroDivis", 1500: "TypeError", 2500: "its worke"}
    assert [index for index, outcome in enumerate(outcomes) if outcome.warnings] == [900]
    assert all(outcome.value == 1 / (index - 1000) for index, outcome in enumerate(outcomes) if outcome.ok)


def test_cheap_cases_travel_in_few_chunks():
    class Counting(ThreadPoolExecutor):
        chunks = 0

        def submit(self, *arguments):
            self.chunks += 1
            return super().submit(*arguments)

    with Counting(2) as pool:
        outcomes = oc.run_batch(abs, range(50_000), executor=pool, progress=False)
    assert [outcome.value for outcome in outcomes] == list(range(50_000))
    assert pool.chunks < 10_000


def test_the_workers_follow_a_change_of_folder(tmp_path, monkeypatch):
    oc.run_batch(os.path.abspath, ["."], progress=False)
    monkeypatch.chdir(tmp_path)
    assert oc.run_batch(os.path.abspath, ["."], progress=False)[0].value == os.getcwd()


@pytest.mark.filterwarnings("ignore::osconfine.OsconfineWarning")
def test_the_table_of_a_batch_holds_numbers():
    frame = oc.run_batch(oc.predict, [COLUMN, None], model="teng2002", progress=False).to_frame()
    assert frame.strength.dtype == float
    assert frame.strength[0] == pytest.approx(44.362, rel=1e-4)
    assert list(frame.ok) == [True, False]
    curves = oc.run_batch(oc.curve, [COLUMN], model="teng2002").to_frame()
    assert curves.max_stress[0] == pytest.approx(44.362, rel=1e-4)


@pytest.mark.parametrize("where", ["our pool", "processes", "threads", "this process"])
def test_each_case_has_its_own_arguments(where, monkeypatch):
    def peak(record, scale=1.5):
        values = record[0] if isinstance(record, tuple) else record
        values *= scale
        return float(abs(values).max())

    def scaled(scale, record):
        return peak(record, scale)

    def peaks(function, cases, **common):
        return [each.value for each in oc.run_batch(function, cases, executor=executor, progress=False, **common)]

    if where == "this process":
        monkeypatch.setattr(multiprocessing.current_process(), "daemon", True)
    kind = {"processes": loky.ProcessPoolExecutor, "threads": ThreadPoolExecutor}.get(where)
    executor = kind(1) if kind else None
    record = np.array([0.1, -0.3])
    expected = pytest.approx([0.45] * 100)
    assert peaks(scaled, [1.5] * 100, record=record) == expected
    assert peaks(partial(scaled, record=record), [1.5] * 100) == expected
    for case in (record, (record,), {"record": record}):
        assert peaks(peak, [case] * 100) == expected
    assert list(record) == [0.1, -0.3]
    if executor:
        executor.shutdown()


def test_what_cannot_change_or_cannot_be_copied_is_shared():
    fixed = np.ones(3)
    fixed.setflags(write=False)
    record = [COLUMN]
    common = {"fixed": fixed, "lock": threading.Lock(), "record": record, "again": record}
    with ThreadPoolExecutor(1) as threads:
        (outcome,) = oc.run_batch(dict, [{"column": COLUMN}], executor=threads, progress=False, **common)
    got = outcome.value
    assert got["column"] is got["record"][0] is COLUMN
    assert got["fixed"] is fixed and got["lock"] is common["lock"]
    assert got["record"] is got["again"] is not record


def test_workers_are_kept_until_their_code_changes(tmp_path, monkeypatch):
    def factor(_):
        return importlib.import_module("users_factor").FACTOR, os.getpid()

    def run(executor=None):
        return oc.run_batch(factor, [0], executor=executor, progress=False)[0].value

    monkeypatch.syspath_prepend(tmp_path)
    monkeypatch.setattr(oc.basics.pool, "cores", lambda: 1)
    source = tmp_path / "users_factor.py"
    data = tmp_path / "factor.txt"
    source.write_text("FACTOR = 1")
    (tmp_path / "users_other.py").touch()
    first = run()
    assert first[0] == 1 and run() == first

    data.write_text("2")
    source.write_text(f"import pathlib; FACTOR = int(pathlib.Path({str(data)!r}).read_text())")
    assert run()[0] == 2  # only the workers have imported it

    module = importlib.import_module("users_factor")
    with loky.ProcessPoolExecutor(1) as executor:
        assert run()[0] == run(executor)[0] == 2
        assert oc.run_batch(lambda _: importlib.import_module("users_other").__name__, [0], executor=executor)[0].ok
        importlib.import_module("users_other")
        with warnings.catch_warnings(action="error", category=oc.OsconfineWarning):
            run(executor)  # a first import is no reload
        data.write_text("3")
        importlib.reload(module)
        assert run()[0] == 3  # its own file is as it was
        with pytest.warns(oc.OsconfineWarning, match="users_factor from before"):
            run(executor)
    del sys.modules["users_factor"], sys.modules["users_other"]


def test_sizing_in_threads_leaves_the_warning_filters_alone(monkeypatch):
    touched = []
    with ThreadPoolExecutor(2) as threads, monkeypatch.context() as patch:
        patch.setattr(warnings, "simplefilter", lambda action, *rest, **more: touched.append(action))
        patch.setattr(warnings, "filterwarnings", lambda action, *rest, **more: touched.append(action))
        cases = [{"axial_load": load, "moment_z": 50e6} for load in (1e6, 2e6)]
        sized = oc.run_batch(oc.layers_needed, cases, executor=threads, progress=False, column=COLUMN, model="combined")
    assert all(outcome.ok for outcome in sized)
    assert "ignore" not in touched


def test_a_batch_does_not_swallow_the_warnings_of_another_thread(monkeypatch):
    def case(_):
        thread = threading.Thread(target=warnings.warn, args=("from a thread", oc.OsconfineWarning))
        thread.start()
        thread.join()

    monkeypatch.setattr(multiprocessing.current_process(), "daemon", True)  # the batch then runs in this process
    with pytest.warns(oc.OsconfineWarning, match="^from a thread"):
        (outcome,) = oc.run_batch(case, [0], progress=False)
    assert outcome.ok and not outcome.warnings


@pytest.mark.skipif(sys.platform != "linux", reason="looks at /proc")
@pytest.mark.parametrize("method", ["forkserver", "spawn"])
def test_any_start_method_works_without_a_guard_and_leaves_no_worker(method, tmp_path):
    script = tmp_path / "study.py"
    script.write_text(f"""
import os, loky.backend.context, osconfine as oc
loky.backend.context.set_start_method({method!r})
print(oc.run_batch(lambda _: os.getpid(), [0], progress=False)[0].value, flush=True)
os.kill(os.getpid(), 9)
""")
    with subprocess.Popen([sys.executable, script], stdout=subprocess.PIPE, stderr=subprocess.DEVNULL) as parent:
        worker = Path("/proc", str(int(parent.stdout.readline())), "cwd")
    deadline = time.monotonic() + 5  # an idle worker would wait for ten seconds
    while worker.exists() and time.monotonic() < deadline:
        time.sleep(0.05)
    assert not worker.exists()


def test_a_random_generator_for_all_cases_is_warned_of():
    with ThreadPoolExecutor(1) as threads, pytest.warns(oc.OsconfineWarning, match="all draw the same numbers"):
        drawn = oc.run_batch(lambda _, rng: rng.random(), [1, 2], executor=threads, rng=np.random.default_rng(1))
    assert drawn[0].value == drawn[1].value
