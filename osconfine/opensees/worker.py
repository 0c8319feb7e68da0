"""Run jobs in another interpreter, which is kept for the next ones.

OpenSees keeps one global model, prints at exit, and can end the process. A plain subprocess keeps all that from the
caller, and unlike multiprocessing it needs no `__main__` guard and works from a notebook or a pool's worker. Each
call has a worker to itself, so threads may call at once. A worker ends as soon as its input closes.
"""

import atexit
import json
import os
import pickle
import queue
import signal
import subprocess
import sys
import tempfile
import threading
from collections.abc import Callable, Sequence
from contextlib import suppress
from typing import IO, Any

from ..basics.errors import OpenSeesError
from .loader import load_opensees

_START = "import json, sys; sys.path[:] = json.loads(sys.argv[1]); from osconfine.opensees.worker import serve; serve()"
_SECONDS_TO_END = 0.5  # an idle worker ends on its own when its input closes; one inside OpenSees must be killed
_MOST_CASES = 5000  # for one worker: OpenSees leaks a little at each wipe


class _Worker:
    def __init__(self) -> None:
        self.log = tempfile.TemporaryFile(buffering=0)  # noqa: SIM115
        self.cases = 0
        command = [sys.executable, "-P", "-c", _START, json.dumps([os.path.abspath(path) for path in sys.path])]
        pipe = subprocess.PIPE
        folder = tempfile.gettempdir()  # in the user's folder it would keep that from removal
        self.process = subprocess.Popen(command, bufsize=0, stdin=pipe, stdout=pipe, stderr=self.log, cwd=folder)

    def ask(self, job: Callable[..., Any], cases: Sequence[dict[str, Any]]) -> list[Any]:
        assert self.process.stdin and self.process.stdout
        self.cases += len(cases)
        self.log.seek(0)
        self.log.truncate()
        try:
            _send(self.process.stdin, (job, cases))
            return _receive(self.process.stdout)
        except (EOFError, OSError):
            status = self.process.wait()
            self.log.seek(0)
            said = self.log.readall().decode(errors="replace").strip()[-600:]
            raise OpenSeesError(f"the OpenSees process ended with status {status}: {said}") from None

    def close(self, own: bool = True) -> None:
        _all.discard(self)
        assert self.process.stdin
        self.process.stdin.close()
        if own:
            with suppress(subprocess.TimeoutExpired):
                self.process.wait(_SECONDS_TO_END)
            self.process.kill()
            self.process.wait()
        else:
            self.process.returncode = 0  # the parent's to wait for
        for stream in (self.process.stdout, self.log):
            assert stream
            stream.close()


_all: set[_Worker] = set()
_idle: list[_Worker] = []
_starting = threading.RLock()  # a fork must not copy the pipes of a worker that is not yet listed


def _close_all(own: bool = True) -> None:
    _idle.clear()
    for worker in list(_all):
        worker.close(own)


def close_idle() -> None:
    """Free the memory of the workers that wait for a job."""
    with _starting:
        while _idle:
            _idle.pop().close()


def _after_fork() -> None:
    _close_all(own=False)
    globals()["_starting"] = threading.RLock()


atexit.register(_close_all)
if hasattr(os, "register_at_fork"):
    os.register_at_fork(
        before=lambda: _starting.acquire(), after_in_parent=lambda: _starting.release(), after_in_child=_after_fork
    )


def _take() -> _Worker:
    with _starting:
        while _idle:
            worker = _idle.pop()
            if worker.process.poll() is None:
                return worker
            worker.close()
        worker = _Worker()
        _all.add(worker)
        return worker


def run_each(job: Callable[..., Any], cases: Sequence[dict[str, Any]]) -> list[Any]:
    """Return the result of `job(ops, **case)` for each case, on a wiped model."""
    worker = _take()
    try:
        results = worker.ask(job, cases)
    except BaseException:
        worker.close()
        raise
    if worker.cases < _MOST_CASES and len(_idle) < (os.cpu_count() or 1):
        _idle.append(worker)
    else:
        worker.close()
    return results


def run(job: Callable[..., Any], **case: Any) -> Any:
    return run_each(job, [case])[0]


def _send(stream: IO[bytes], message: object) -> None:
    data = pickle.dumps(message)
    left = memoryview(len(data).to_bytes(8) + data)
    while left:
        left = left[stream.write(left) :]


def _receive(stream: IO[bytes]) -> Any:
    def read(count: int) -> bytearray:
        data = bytearray()
        while len(data) < count:
            more = stream.read(min(count - len(data), 1 << 16))
            if not more:
                raise EOFError
            data += more
        return data

    return pickle.loads(read(int.from_bytes(read(8))))


def serve() -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl-C is the caller's to act on
    results = os.fdopen(os.dup(1), "wb", buffering=0)
    os.dup2(2, 1)  # whatever OpenSees prints must stay out of the results
    try:
        ops = load_opensees()
    except OpenSeesError as error:
        sys.exit(str(error))
    requests: queue.SimpleQueue[Any] = queue.SimpleQueue()

    def listen() -> None:
        try:
            with open(0, "rb", buffering=0) as stream:
                while True:
                    requests.put(_receive(stream))
        finally:
            os._exit(0)  # even in the middle of a job

    threading.Thread(target=listen, daemon=True).start()
    while True:
        job, cases = requests.get()
        answers = []
        for case in cases:
            ops.wipe()
            answers.append(job(ops, **case))
        _send(results, answers)
