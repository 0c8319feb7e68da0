"""Many calls of one function in other processes. They travel in chunks, and each keeps its own result."""

import atexit
import os
import pickle
import sys
import threading
import time
import uuid
import warnings
import weakref
from collections import deque
from collections.abc import Callable, Hashable, Iterator, Sequence
from concurrent.futures import FIRST_COMPLETED, BrokenExecutor, Executor, Future, wait
from contextlib import contextmanager
from typing import Any, NamedTuple

from .errors import warn
from .loaded import LoadedCode, new_modules

DIED = "its worker process died"
_CHUNK_SECONDS = 0.05
_IDLE_SECONDS = 10  # for which our workers wait for the next batch
_WATCH_SECONDS = 0.2
_AT_ONCE = 1000  # chunks in a user's executor, whose size we cannot ask


class Attempt(NamedTuple):
    """What one call gave. `error` is its kind and its message. Each warning is its class and its text."""

    value: Any = None
    error: str | None = None
    warnings: tuple[tuple[type[Warning], str], ...] = ()


def cores() -> int:
    import loky  # it is slow to load, and most commands never need it

    return int(loky.cpu_count())


def failure(error: BaseException) -> Attempt:
    return Attempt(error=f"{type(error).__name__}: {error}")


@contextmanager
def _caught_warnings() -> Iterator[list[tuple[type[Warning], str]]]:
    """Collect the main thread's warnings. Those of other threads are shown as usual, since all share the filters."""
    caught: list[tuple[type[Warning], str]] = []
    if threading.current_thread() is not threading.main_thread():
        yield caught
        return
    show = warnings.showwarning

    def catch(message: Warning | str, category: type[Warning], *place: Any, **more: Any) -> None:
        if threading.current_thread() is threading.main_thread():
            caught.append((category, str(message)))
        else:
            show(message, category, *place, **more)

    with warnings.catch_warnings(action="always"):
        warnings.showwarning = catch
        try:
            yield caught
        finally:
            warnings.showwarning = show


def attempt_each(function: Callable[[Any], Any], cases: Sequence[Any]) -> list[Attempt]:
    """Call the function on each case, in this process."""
    found = []
    with _caught_warnings() as caught:
        for case in cases:
            try:
                value = function(case)
                found.append(Attempt(value, None, tuple(caught)))
            except (Exception, SystemExit) as error:
                found.append(failure(error))
            caught.clear()
    return found


def _timed(function: Callable[[Any], Any], cases: Sequence[Any]) -> tuple[list[Attempt], float]:
    """The attempts, and their seconds."""
    start = time.perf_counter()
    return attempt_each(function, cases), time.perf_counter() - start


def _packed(value: object) -> bytes:
    """`value` as bytes. pickle is several times faster than cloudpickle, but cannot carry a script's own code."""
    try:
        data = pickle.dumps(value, pickle.HIGHEST_PROTOCOL)
        if b"__main__" not in data:
            return data
    except Exception:
        pass
    import cloudpickle

    packed: bytes = cloudpickle.dumps(value)
    return packed


def _timed_in_bytes(function: bytes, cases: bytes) -> tuple[bytes, dict[str, str]]:
    return _packed(_timed(pickle.loads(function), pickle.loads(cases))), new_modules()


def _timed_for(caller: int, function: Callable[[Any], Any], cases: Sequence[Any], _unique: str) -> tuple[Any, ...]:
    """`_unique` keeps Dask from merging equal cases, which may draw random numbers."""
    return *_timed(function, cases), {} if os.getpid() == caller else new_modules()


_code_in: weakref.WeakKeyDictionary[Executor, LoadedCode] = weakref.WeakKeyDictionary()


class _UsersExecutor:
    """The user's own executor. It is left open, and it is not replaced if it breaks."""

    at_once = _AT_ONCE

    def __init__(self, executor: Executor, function: Callable[[Any], Any]) -> None:
        self.executor = executor
        self.function = function
        self.code = LoadedCode()
        if isinstance(executor, Hashable):
            self.code = _code_in.setdefault(executor, self.code)
        if outdated := self.code.outdated():
            warn(f"your executor's workers may hold {outdated[0]} from before its edit or reload. Start new ones.")

    def submit(self, cases: Sequence[Any]) -> Future[Any]:
        return self.executor.submit(_timed_for, os.getpid(), self.function, cases, uuid.uuid4().hex)

    def unpack(self, result: Any) -> tuple[list[Attempt], float]:
        attempts, seconds, modules = result
        self.code.add(modules)
        return attempts, seconds

    def restart(self) -> bool:
        return False

    def close(self, is_done: bool) -> None:
        pass


def _end_with(parent: int) -> None:
    """Make this worker end once its parent has. A parent that gets SIGTERM or SIGKILL cannot stop its workers."""

    def watch() -> None:
        while os.getppid() == parent:
            time.sleep(_WATCH_SECONDS)
        os._exit(1)

    if os.name == "posix":  # elsewhere an orphan keeps its parent's number
        threading.Thread(target=watch, daemon=True).start()


_idle: list[tuple[object, LoadedCode, Any]] = []  # at most one pool, with its surroundings and its code
atexit.register(_idle.clear)  # any later, and loky would print an error


class _OwnPool:
    """Local processes. They serve the next batch too, unless the folder, paths, environment or code have changed."""

    def __init__(self, function: Callable[[Any], Any]) -> None:
        self.function = function
        self.packed_function: bytes | None = None
        self.at_once = 2 * cores()
        self.surroundings = (os.getpid(), os.getcwd(), list(sys.path), dict(os.environ))
        self.pool: Any = None
        self.code = LoadedCode()
        try:
            surroundings, code, pool = _idle.pop()
        except IndexError:
            return
        if surroundings == self.surroundings and code.is_surely_current():
            self.code = code
            self.pool = pool

    def submit(self, cases: Sequence[Any]) -> Future[Any]:
        import cloudpickle
        import loky

        self.packed_function = self.packed_function or cloudpickle.dumps(self.function)
        if self.pool is None:
            # Whatever the default is: the other start methods run the user's script again, or copy an old process.
            context = loky.backend.get_context("loky")
            self.pool = loky.ProcessPoolExecutor(
                cores(), context=context, timeout=_IDLE_SECONDS, initializer=_end_with, initargs=(os.getpid(),)
            )
        future: Future[Any] = self.pool.submit(_timed_in_bytes, self.packed_function, _packed(cases))
        return future

    def unpack(self, result: tuple[bytes, dict[str, str]]) -> tuple[list[Attempt], float]:
        packed, modules = result
        self.code.add(modules)
        attempts, seconds = pickle.loads(packed)
        return attempts, seconds

    def restart(self) -> bool:
        self.close(is_done=False)
        return True

    def close(self, is_done: bool) -> None:
        if self.pool and is_done:
            _idle[:] = [(self.surroundings, self.code, self.pool)]
        elif self.pool:
            self.pool.shutdown(wait=True, kill_workers=True)
        self.pool = None


def attempt_apart(
    function: Callable[[Any], Any], cases: Sequence[Any], executor: Executor | None = None
) -> Iterator[tuple[int, list[Attempt]]]:
    """Yield the attempts of each chunk as it ends, after the index of its first case."""
    workers = _OwnPool(function) if executor is None else _UsersExecutor(executor, function)
    run = _Run(workers, cases)
    try:
        while not run.is_done:
            yield from run.advance()
    finally:
        for future in run.running:
            future.cancel()
        workers.close(run.is_done)


class _Run:
    """One batch. A dead worker takes all running chunks with it. Their cases then run alone, to find the guilty one."""

    def __init__(self, workers: _OwnPool | _UsersExecutor, cases: Sequence[Any]) -> None:
        self.workers = workers
        self.cases = cases
        self.sent = 0
        self.size = 1
        self.fewest_chunks = 2 * cores()
        self.running: dict[Future[Any], range] = {}
        self.suspects: deque[int] = deque()

    @property
    def is_done(self) -> bool:
        return self.sent == len(self.cases) and not self.running and not self.suspects

    def advance(self) -> Iterator[tuple[int, list[Attempt]]]:
        is_alone = bool(self.suspects) and not self.running
        if is_alone:
            index = self.suspects.popleft()
            self._send(range(index, index + 1))
        while not is_alone and not self.suspects and len(self.running) < self.workers.at_once:
            if self.sent == len(self.cases):
                break
            # The last chunks are small, so that no worker is left with a long one.
            size = min(self.size, max((len(self.cases) - self.sent) // self.fewest_chunks, 1))
            self._send(range(self.sent, self.sent + size))
            self.sent += size

        for future in wait(self.running, return_when=FIRST_COMPLETED).done:
            chunk = self.running.pop(future)
            try:
                attempts, seconds = self.workers.unpack(future.result())
            except BrokenExecutor:
                if self.workers.restart() and not is_alone:
                    self.suspects.extend(chunk)
                else:
                    yield chunk.start, [Attempt(error=DIED)] * len(chunk)
            except Exception as error:  # a case or its value could not travel
                if len(chunk) > 1:
                    self.suspects.extend(chunk)
                else:
                    yield chunk.start, [failure(error)]
            else:
                suited = int(_CHUNK_SECONDS * len(chunk) / max(seconds, 1e-6))
                self.size = max(min(suited, 8 * max(self.size, len(chunk))), 1)
                yield chunk.start, attempts

    def _send(self, chunk: range) -> None:
        try:
            future = self.workers.submit(self.cases[chunk.start : chunk.stop])
        except Exception as error:
            future = Future()
            future.set_exception(error)
        self.running[future] = chunk
