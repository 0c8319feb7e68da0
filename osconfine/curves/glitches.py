"""Readings that a gauge or a logger got wrong."""

import numpy as np
from numpy.typing import NDArray

from ..basics.values import Array

_WINDOW = 11  # so up to five wrong readings in a row stand out
_FEWEST = 20  # readings: a shorter table was typed, and each of its points is meant
# Set by hand, with the faulty records of tests/curves/test_measured.py. Each pair must both be exceeded.
_SPIKE_STEPS = 10  # times the local step
_SPIKE_SHARE = 0.02  # of the record's span
_JUMP_STEPS = 30
_JUMP_SHARE = 0.03  # of the range so far


def sound_readings(strain: Array, stress: Array) -> tuple[NDArray[np.bool_], list[str]]:
    """Which readings to use, and what to say of the others."""
    sound = np.full(len(strain), True)
    notes = list[str]()
    if len(strain) < _FEWEST:
        return sound, notes
    sound &= ~(_spikes(strain) | _spikes(stress))
    if not sound.all():
        places = np.flatnonzero(~sound) + 1
        first = ", ".join(map(str, places[:5]))
        more = ", ..." if len(places) > 5 else ""
        notes.append(f"Left out {len(places)} stray readings ({first}{more}).")
    index = np.flatnonzero(sound)
    last = _last_before_jump(strain[index], stress[index])
    if last is not None:
        sound[index[last + 1] :] = False
        notes.append(f"A gauge jumps after reading {index[last] + 1}, so the record ends there.")
    return sound, notes


def _local_step(values: Array) -> Array:
    """How far readings move here, and at least as far as they do in general."""
    from scipy.ndimage import median_filter

    steps = np.abs(np.diff(values, prepend=values[1]))
    return np.maximum(median_filter(steps, 2 * _WINDOW + 1, mode="mirror"), np.percentile(steps, 50))


def _spikes(values: Array) -> NDArray[np.bool_]:
    """Mark the readings that lie far from the running median, which follows a true cliff."""
    from scipy.ndimage import median_filter

    median = median_filter(values, _WINDOW, mode="mirror")
    span = np.subtract(*np.percentile(median, [90, 10]))
    return np.abs(values - median) > np.maximum(_SPIKE_STEPS * _local_step(values), _SPIKE_SHARE * span)


def _last_before_jump(strain: Array, stress: Array) -> int | None:
    """Where a channel leaps for good: the strain onward once the load has peaked, or either one off the scale."""
    found = []
    for values in (strain, stress):
        change = np.diff(values)
        seen = (np.maximum.accumulate(values) - np.minimum.accumulate(values))[:-1]
        leaps = (np.abs(change) > np.maximum(_JUMP_STEPS * _local_step(values)[1:], _JUMP_SHARE * seen)) & (seen > 0)
        for at in np.flatnonzero(leaps)[:50]:
            before = np.abs(stress[: at + 1]).max()
            after = np.abs(stress[at + 1 :]).max()
            onward = values is strain and change[at] * (values[at] - values[0]) > 0 and after < 1.03 * before
            if at > len(values) / 5 and (
                onward or (abs(change[at]) > 2 * seen[at] and np.ptp(values[at + 1 :]) < seen[at])
            ):
                found.append(int(at))
    return min(found, default=None)
