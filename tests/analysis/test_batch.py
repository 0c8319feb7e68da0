import os
import threading
import warnings
from concurrent.futures import ThreadPoolExecutor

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
