"""Many analyses on any `concurrent.futures.Executor`, where one failure costs only itself."""

import multiprocessing
import numbers
import random
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from concurrent.futures import Executor
from dataclasses import dataclass
from typing import Any

import numpy as np
from tqdm import tqdm

from ..basics import pool
from ..basics.display import Result, Results, View, one_row, table_of
from ..basics.errors import InputError, warn
from ..basics.values import brief
from ..models.evaluate import curve, predict
from ..models.model import Model
from ..models.own import is_own
from .arguments import Call, own_copy

_IN_TURN = 1000  # cases between two updates of the bar


@dataclass(frozen=True, repr=False)
class Outcome(Result):
    """What one case of `oc.run_batch` gave.

    Attributes
    ----------
    value : object
        The function's result, or None if it failed.
    error : str or None
        What it raised.
    warnings : tuple of str
        Its warnings, unless it ran in a thread.
    """

    value: Any = None
    error: str | None = None
    warnings: tuple[str, ...] = ()

    @property
    def ok(self) -> bool:
        """Whether the case ran without an error."""
        return self.error is None

    def _view(self) -> View:
        summary = brief(self.value) if self.ok else f"failed: {self.error}"
        values = {"ok": self.ok, "value": self.value, "error": self.error, "warnings": " ".join(self.warnings)}
        numbers = {name: number for name, number in _numbers_of(self.value).items() if name not in values}
        return View(summary, one_row(values | numbers))


def _numbers_of(value: Any) -> dict[str, object]:
    """The named values of a result, a dict or a named tuple. Of a column of numbers, it is the largest."""
    named: Mapping[Any, Any] = {}
    if isinstance(value, Result):
        named = {name: cells[0] if len(cells) == 1 else np.asarray(cells) for name, cells in table_of(value).items()}
    elif isinstance(value, Mapping):
        named = value
    elif hasattr(value, "_asdict"):
        named = value._asdict()
    found: dict[str, object] = {}
    for name, each in named.items():
        if each is None or isinstance(each, numbers.Real | str):
            found[str(name)] = each
        elif isinstance(each, np.ndarray) and each.size and each.dtype.kind in "fi":
            found[f"max_{name}"] = each.max().item()
    return found


def run_batch(
    function: Callable[..., Any],
    cases: Iterable[Any],
    /,
    *,
    executor: Executor | None = None,
    progress: bool = True,
    **common: Any,
) -> Results[Outcome]:
    """Run a function on many cases in parallel. If a case fails or crashes, the others still finish.

    Failures and warnings are each summed up in one warning. Quick cases travel in chunks. `oc.predict` and `oc.curve`
    with a shipped model take less time than the journey, so they run in this process. So does any function inside a
    multiprocessing pool's worker.

    Parameters
    ----------
    function : callable
    cases : iterable
        Each is the function's first argument, or a dict of its keyword arguments.
    executor : concurrent.futures.Executor, optional
        Such as a Dask client's ``get_executor()``. It is left open. By default the cases run in local processes, with
        no need for a ``__main__`` guard.
    progress : bool
        Whether a progress bar is shown.
    **common
        Keyword arguments for every case. Each case gets its own copy of these, and of its own arguments.

    Returns
    -------
    list of Outcome
        In the order of the cases. The list's ``to_frame()`` has a column for each number of the results.
    """
    if not callable(function) or not (executor is None or isinstance(executor, Executor)):
        raise InputError(
            "run_batch needs a function, and a concurrent.futures.Executor (for Dask, client.get_executor())."
        )
    if isinstance(cases, Iterator):  # a generator may change one case to make the next
        cases = map(own_copy, cases)
    listed = list(cases)
    for name, value in common.items():
        if len(listed) > 1 and isinstance(value, np.random.Generator | np.random.RandomState | random.Random):
            warn(f"each case gets its own copy of {name}, so all draw the same numbers. Give each case its own seed.")
    call = Call(function, common)
    # A pool's worker may start no pool of its own.
    if executor is None and (multiprocessing.current_process().daemon or _is_ours_and_quick(function, listed, common)):
        chunks = _in_turn(call, listed)
    else:
        chunks = pool.attempt_apart(call, listed, executor)
    outcomes = Results([Outcome()] * len(listed))
    with tqdm(total=len(listed), unit="case", disable=not progress) as bar:
        for start, attempts in chunks:
            for index, (value, error, said) in enumerate(attempts, start):
                outcomes[index] = Outcome(value, error, tuple(text for _, text in said) if said else ())
            bar.update(len(attempts))
    _sum_up(outcomes)
    return outcomes


def _is_ours_and_quick(function: Callable[..., Any], cases: Sequence[Any], common: dict[str, Any]) -> bool:
    """Whether the cases run only our closed code, which needs no OpenSees and cannot end the process."""
    if function is not predict and function is not curve:
        return False
    given = [common, *(case for case in cases if isinstance(case, dict))]
    models = (getattr(each.get("model"), "model", each.get("model")) for each in given)
    return not any(isinstance(model, Model) and is_own(model) for model in models)


def _in_turn(call: Callable[[Any], Any], cases: Sequence[Any]) -> Iterator[tuple[int, list[pool.Attempt]]]:
    for start in range(0, len(cases), _IN_TURN):
        yield start, pool.attempt_each(call, cases[start : start + _IN_TURN])


def _sum_up(outcomes: list[Outcome]) -> None:
    failed = [(index, outcome.error) for index, outcome in enumerate(outcomes) if outcome.error]
    warned = [(index, outcome.warnings[0]) for index, outcome in enumerate(outcomes) if outcome.warnings]
    for verb, found in (("failed", failed), ("warned", warned)):
        if found:
            text = f"{len(found)} of {len(outcomes)} cases {verb}; the first is case {found[0][0]}: {found[0][1]}"
            warn(text)
