"""Work on each row of a schedule, on all cores where that saves time, with a progress bar."""

import time
from collections.abc import Callable, Iterator, Sequence
from functools import partial
from typing import TypeVar

from ..basics import pool
from ..basics.errors import DoubtfulInputWarning, InputError, OpenSeesError
from ..opensees import worker
from ..readers.entry import Entry, locate
from ..readers.schedule import raise_faults
from .shared import RowWarnings, is_column_file

T = TypeVar("T")

_WORTH_A_POOL = 2.0  # seconds of work left: starting the processes takes about one
_ROWS_FOR_A_BAR = 20  # a shorter schedule shows its bar only once it has taken a while


def each_row(path: str, entries: Sequence[Entry], work: Callable[[Entry], T]) -> list[T]:
    """Return the result of `work` on each entry, in order. If any is refused, one error names them all."""
    from tqdm import tqdm

    delay = 0 if len(entries) >= _ROWS_FOR_A_BAR else _WORTH_A_POOL
    attempts = [pool.Attempt()] * len(entries)
    with tqdm(total=len(entries), unit="column", leave=False, delay=delay) as bar:
        for start, done in _attempts(entries, partial(_or_refusal, work)):
            attempts[start : start + len(done)] = done
            bar.update(len(done))
            for entry, attempt in zip(entries[start : start + len(done)], done, strict=True):
                if attempt.error:
                    where = "" if is_column_file(path) else f"{entry.where} ({entry.id!r}): "
                    raise OpenSeesError(where + attempt.error.removeprefix("OpenSeesError: "))
    notices = RowWarnings()
    faults = []
    for entry, (value, _, said) in zip(entries, attempts, strict=True):
        if isinstance(value, InputError):
            if is_column_file(path):
                raise value
            faults.append(locate(entry.where, entry.id, entry.places, value))
        # Doubts were given when the file was read.
        notices.add(entry.id, [kind(text) for kind, text in dict.fromkeys(said) if kind is not DoubtfulInputWarning])
    raise_faults(path, faults)
    notices.report()
    return [attempt.value for attempt in attempts]


def _attempts(entries: Sequence[Entry], work: Callable[[Entry], T]) -> Iterator[tuple[int, list[pool.Attempt]]]:
    """Yield the attempts after the index of their first row. The first two rows show how long the others will take."""
    seconds = 0.0
    for index, entry in enumerate(entries):
        if index == 2 and seconds * (len(entries) - 2) > _WORTH_A_POOL and pool.cores() > 1:
            worker.close_idle()  # the pool's processes start their own
            for start, attempts in pool.attempt_apart(work, entries[index:]):
                yield index + start, attempts
            return
        started = time.perf_counter()
        attempts = pool.attempt_each(work, [entry])
        seconds = time.perf_counter() - started
        yield index, attempts


def _or_refusal(work: Callable[[Entry], T], entry: Entry) -> T | InputError:
    """Return a refusal in place of raising it, so that it keeps its field on the way back."""
    try:
        return work(entry)
    except InputError as error:
        return error
