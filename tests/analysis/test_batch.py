import os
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
