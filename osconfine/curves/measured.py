"""From a laboratory record of strain and stress to a curve."""

from __future__ import annotations

from dataclasses import dataclass
from itertools import product
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ..basics.errors import InputError, warn
from ..basics.units import reading_unit, system, unit_size
from ..basics.values import Array, flag, frozen_array, number
from ..drawing import axes
from ..mechanics.shapes import Polyline
from .curve import Curve, Origin, draw_curve, label_axes
from .glitches import sound_readings
from .table import place_points

if TYPE_CHECKING:
    from matplotlib.axes import Axes

Mask = NDArray[np.bool_]

_STRAIN_UNITS = ("ratio", "percent", "permille", "microstrain")
_MOST_POINTS = 48  # leaves room in a 64-point material
_MEDIAN_OF_NORMAL = 0.6745  # the median of |x|, over the standard deviation

# The constants below were set by hand. tests/curves/test_measured.py holds the noisy and faulty records they must read.
_FEWEST_FOR_NOISE = 50  # readings: a shorter table was typed
_FEWEST_OF_A_MACHINE = 100  # readings
_WANTED_NOISE = 5e-4  # of the range, after smoothing
_LONGEST_WINDOW = 501  # readings
_FINEST_DIVISION = 200  # no window, span or step is longer than the record over this
_NOISE_BAND = 4  # standard deviations
_WELL_LOADED = 0.6  # of the peak stress: here the strain has its true sign
_CLEARLY_MORE = 1.03  # times a stress
_UNLOADING = 0.1  # of the peak stress: a deeper dip is a loop
_LATEST_REJOINING = 1.25  # times the strain at which a loop left the envelope
_BRIDGED = 1.1  # likewise, on a falling branch
_DROPOUT = 0.5  # of the stress around a reading
_SPENT = 0.2  # of the peak stress
_CLIFF = 0.2  # of the peak stress, lost within one span of a machine's record
_TYPED_CLIFF = 0.5  # likewise, between two typed points
_AT_THE_BRINK = 0.01  # of the peak stress
_NO_FALLING_BRANCH = 1.02  # times the strain at the peak
_STRETCH_STARTS = np.arange(0.02, 0.32, 0.02)  # of the peak stress: where the initial line may lie
_STRETCH_WIDTHS = (0.12, 0.24, 0.4)
_NEARLY_STEEPEST = 0.92
_USUAL_MODULUS = (0.25, 1.6)  # times 4700 √(peak stress)
_READINGS_A_STEP = 12
_QUIET = 2e-4  # noise over the peak stress, under which readings are not averaged
_TAIL = 0.95  # of the last strain: a line through the readings beyond this finds the last stress
_FINEST_TABLE = 3e-4  # of the peak stress


@dataclass(frozen=True, repr=False, eq=False)
class MeasuredCurve(Curve):
    """A `Curve` with the laboratory record behind it. Get one from `oc.measured_curve` or `oc.read_record`.

    Attributes
    ----------
    record_strain, record_stress : numpy.ndarray
        The readings, positive in compression. The strain is a plain ratio, from the corrected origin.
    kept : numpy.ndarray of bool
        Which readings were used.
    """

    record_strain: Array
    record_stress: Array
    kept: Mask

    def plot(self, ax: Axes | None = None, *, label: str | None = None, **line: Any) -> Axes:
        ax = axes.axes(ax)
        size = reading_unit(self.units, "stress").size
        for mask, color, name in ((~self.kept, "0.75", "left out"), (self.kept, "C0", "kept")):
            index = np.flatnonzero(mask)
            index = index[:: len(index) // 5000 + 1]
            stress = self.record_stress[index] / size
            ax.plot(self.record_strain[index], stress, ".", markersize=3, color=color, label=name)
        if "c" not in line:
            line.setdefault("color", "C3")
        label_axes(self, draw_curve(self, ax, label or "curve", **line))
        left, right = ax.get_xlim()
        bottom, top = ax.get_ylim()
        end = self.ultimate_strain
        ax.set_xlim(max(min(self.record_strain.min(), left), -0.2 * end), min(right, 2 * end))
        peak = self.peak_stress / size
        ax.set_ylim(max(bottom, -0.1 * peak), min(top, 1.6 * peak))
        return ax


def measured_curve(
    strain: ArrayLike,
    stress: ArrayLike,
    *,
    units: str = "N-mm",
    strain_unit: str | None = None,
    ultimate_strain: float | None = None,
    wrapped: bool = True,
    concrete_strength: float | None = None,
) -> MeasuredCurve:
    """Make a curve from the readings of a compression test.

    Noise is averaged. A slack start, stray readings, unloading loops and what follows the failure are left out.

    Parameters
    ----------
    strain, stress : array_like
        In the order in which they were taken, with either sign.
    units : str
        The unit system of the stress.
    strain_unit : {"ratio", "percent", "permille", "microstrain"}, optional
        By default, the one that gives concrete's stiffness.
    ultimate_strain : float, optional
        Ends the curve earlier. It is a plain ratio.
    wrapped : bool
        It chooses the cyclic rule of a material, and nothing else.
    concrete_strength : float, optional
        The unconfined strength, for that rule. By default it is read off the curve at a strain of 0.002.

    Returns
    -------
    MeasuredCurve
    """
    mpa = system(units).stress
    record_x, record_y = _readings(strain, stress)
    sound, notes = sound_readings(record_x, record_y)
    x = record_x[sound]
    y = record_y[sound] * mpa
    x_noise = _noise(x)
    y_noise = _noise(y)
    window = _window(len(x), max(x_noise / (np.ptp(x) or 1), y_noise / (np.ptp(y) or 1)))
    smooth_x = _smooth(x, window)
    smooth_y = _smooth(y, window)
    y_sign = 1 if smooth_y.max() >= -smooth_y.min() else -1
    y = y_sign * y
    smooth_y = y_sign * smooth_y
    start = smooth_x[0]
    # A ram that retracts may travel further than the test, so the sign is taken under load.
    loaded = int(np.argmax(smooth_y >= _WELL_LOADED * smooth_y.max()))
    x_sign = 1 if smooth_x[loaded] >= start else -1
    x = x_sign * (x - start)
    smooth_x = x_sign * (smooth_x - start)
    if not 3 <= smooth_y.max() <= 1000:
        raise InputError(
            f"the peak stress is {smooth_y.max() / mpa:.4g} {system(units).stress_name}, which is not concrete's. "
            "Check `units`, and that it is a stress and not a load.",
            "stress",
        )

    kept = _envelope(smooth_x, smooth_y, x_noise / np.sqrt(window))
    kept = _until_failure(smooth_x, smooth_y, _while_alive(smooth_x, smooth_y, kept, x_noise))
    if kept.sum() >= 3 and smooth_y.max() > _CLEARLY_MORE * smooth_y[kept].max():
        reached = smooth_y.max() / mpa
        last = smooth_y[kept].max() / mpa
        notes.append(f"The strain gauge stopped at a stress of {last:.4g}, while the test went on to {reached:.4g}.")
        warn(f"{notes[-1]} The curve ends with the gauge.")
    modulus, slack, toe_stress = _initial_line(x[kept], y[kept], smooth_y[kept], (x_noise, y_noise))
    size, unit_note = _strain_size(strain_unit, modulus, smooth_y.max())
    x = (x - slack) * size
    smooth_x = (smooth_x - slack) * size
    modulus = modulus / size
    kept &= (np.maximum.accumulate(smooth_y) >= toe_stress) & (smooth_x > toe_stress / modulus)
    if ultimate_strain is not None:
        kept &= smooth_x <= number("ultimate_strain", ultimate_strain, 5e-4, 0.2)
    if kept.sum() < 3:
        raise InputError("too little of the record is a rising compression test to make a curve of.", "strain")

    toe = toe_stress / modulus, toe_stress
    shape = _draw(x[kept], y[kept], smooth_x[kept], smooth_y[kept], toe, y_noise + modulus * size * x_noise / 3)
    if concrete_strength is None:
        unconfined = float(shape.stress(np.linspace(0, 0.002, 20)).max())
    else:
        unconfined = number("concrete_strength", concrete_strength, 3 / mpa, 250 / mpa) * mpa
    notes.append(f"Kept {kept.sum()} of {len(sound)} readings. {unit_note} The origin was moved by {slack * size:.2g}.")
    failure = "wrap" if flag("wrapped", wrapped) else "concrete"
    sound[sound] = kept
    sound.setflags(write=False)
    record = frozen_array((x_sign * (record_x - start) - slack) * size), frozen_array(y_sign * record_y)
    return MeasuredCurve(shape, units, Origin("measured", notes=tuple(notes)), failure, unconfined, *record, sound)


def _readings(strain: ArrayLike, stress: ArrayLike) -> tuple[Array, Array]:
    try:
        x = np.asarray(strain, dtype=float)
        y = np.asarray(stress, dtype=float)
    except (TypeError, ValueError) as error:
        raise InputError(f"strain and stress must be sequences of numbers: {error}") from None
    if x.ndim != 1 or x.shape != y.shape or len(x) < 5:
        raise InputError(f"strain and stress need one length, 5 or more; their shapes are {x.shape} and {y.shape}.")
    for name, values in (("strain", x), ("stress", y)):
        if not np.isfinite(values).all():
            raise InputError(f"{name} is not finite at reading {np.isfinite(values).argmin() + 1}: remove it.", name)
        if np.ptp(values) == 0:
            raise InputError(f"{name} never changes.", name)
    return x, y


def _noise(values: Array) -> float:
    """The standard deviation, from second differences: a smooth signal hardly enters their median."""
    if len(values) < _FEWEST_FOR_NOISE:
        return 0.0
    return float(np.median(np.abs(np.diff(values, 2)))) / (_MEDIAN_OF_NORMAL * 6**0.5)


def _window(count: int, relative_noise: float) -> int:
    """Enough readings to bring the noise to about 0.05 % of the range, but short beside the record."""
    needed = (relative_noise / _WANTED_NOISE) ** 2
    longest = count / _FINEST_DIVISION
    if count >= _FEWEST_OF_A_MACHINE:
        longest += 2
    readings = int(min(max(needed, 5), longest, _LONGEST_WINDOW))
    return readings // 2 * 2 + 1  # a median needs an odd number


def _smooth(values: Array, window: int) -> Array:
    """A running median, which drops spikes and keeps the cliff at rupture sharp."""
    from scipy.ndimage import median_filter

    return np.asarray(median_filter(values, window, mode="nearest"))


def _envelope(x: Array, y: Array, strain_noise: float) -> Mask:
    """Readings at a new highest strain, less the stretch in which a reloading climbs back to where it left."""
    kept = x >= np.maximum.accumulate(x) - _NOISE_BAND * strain_noise
    leading = np.flatnonzero(kept)
    for gap in np.flatnonzero(np.diff(leading) > 1):
        left = leading[gap]
        back = leading[gap + 1]
        if y[left:back].min() > y[left] - _UNLOADING * y.max():
            continue
        start = np.searchsorted(np.maximum.accumulate(x[: left + 1]), x[left] - _NOISE_BAND * strain_noise)
        top = start + int(y[start : left + 1].argmax())
        rejoining = back + np.flatnonzero(kept[back:] & (x[back:] <= _LATEST_REJOINING * x[left]))
        if len(rejoining):
            regained = y[rejoining] >= y[top]
            if not regained.any():  # on a falling branch it never does, so a fixed stretch is bridged
                regained = x[rejoining] >= _BRIDGED * x[left]
            kept[top + 1 : rejoining[regained.argmax()]] = False
    return kept


def _while_alive(x: Array, y: Array, kept: Mask, strain_noise: float) -> Mask:
    """Return the readings that are kept, less a load cell's dropouts, and what follows once the strain stands still
    under a rising load.
    """
    index = np.flatnonzero(kept)
    strain = x[index]
    stress = y[index]
    level = np.minimum(np.maximum.accumulate(stress), np.maximum.accumulate(stress[::-1])[::-1])
    alive = (stress >= _DROPOUT * level) | (level < _SPENT * stress.max())
    top = int(stress.argmax())
    stopped = int(np.argmax(strain >= strain[top] - _NOISE_BAND * strain_noise))
    if top - stopped > max(len(index) / 50, 5) and stress[top] > _CLEARLY_MORE * stress[stopped]:
        alive[stopped + 1 :] = False
    kept = kept.copy()
    kept[index] = alive
    return kept


def _until_failure(x: Array, y: Array, kept: Mask) -> Mask:
    """Stop where, after the peak, the stress falls off a cliff or under a fifth of the peak."""
    index = np.flatnonzero(kept)
    peak = int(y[index].argmax())
    after = y[index[peak:]]
    top = y[index[peak]]
    if len(index) >= _FEWEST_OF_A_MACHINE:
        span = max(len(index) // _FINEST_DIVISION, 3)
        cliff = _CLIFF
    else:
        span = 1
        cliff = _TYPED_CLIFF
    ahead = np.concatenate([after[span:], np.full(min(span, len(after)), after[-1])])
    falls = np.flatnonzero(after - ahead > cliff * top)
    spent = np.flatnonzero(after < _SPENT * top)
    last = (spent[0] if len(spent) else len(after)) - 1
    if len(falls) and falls[0] <= last:
        brink = after[falls[0] : falls[0] + span + 1]
        last = falls[0] + np.flatnonzero(brink >= brink[0] - _AT_THE_BRINK * top)[-1]
    elif x[index[peak + last]] < _NO_FALLING_BRANCH * x[index[peak]]:  # a last unloading, not a falling branch
        last = np.flatnonzero(after >= (1 - _AT_THE_BRINK) * top)[-1]
    return kept & (np.arange(len(y)) <= index[peak + last])


class _Stretch(NamedTuple):
    """A straight part of the record. `certain_slope` is its slope, less what the noise leaves in doubt."""

    certain_slope: float
    slope: float
    intercept: float  # the strain at no stress
    stress: float  # at its middle


def _initial_line(x: Array, y: Array, smooth_y: Array, noise: tuple[float, float]) -> tuple[float, float, float]:
    """Slope and strain intercept of the first nearly steepest stretch, and the stress at its middle.

    Stretches are judged by the slope that their noise leaves certain, or the noisiest would win.
    """
    level = np.maximum.accumulate(smooth_y) / smooth_y.max()
    stretches = []
    for low, width in product(_STRETCH_STARTS, _STRETCH_WIDTHS):
        start = min(int(np.searchsorted(level, low)), len(x) - 2)
        if len(x) < _FEWEST_FOR_NOISE and start:  # a typed table has too few points to skip its first
            start -= 1
        stop = max(int(np.searchsorted(level, low + width)), start + 2)
        middle = (start + stop) // 2  # two group means are unbiased by noise on both axes, as a regression is not
        x0 = float(x[start:middle].mean())
        y0 = float(y[start:middle].mean())
        x1 = float(x[middle:stop].mean())
        y1 = float(y[middle:stop].mean())
        if x1 > x0 and y1 > y0:
            slope = (y1 - y0) / (x1 - x0)
            doubt = 2 * np.hypot(noise[0] / (x1 - x0), noise[1] / (y1 - y0)) / np.sqrt(stop - start)
            stretches.append(_Stretch(slope / (1 + 3 * doubt), slope, x0 - y0 / slope, (y0 + y1) / 2))
    if not stretches:
        raise InputError("the stress does not rise with the strain at the start of the record.", "strain")
    steepest = max(each.certain_slope for each in stretches)
    first = next(each for each in stretches if each.certain_slope >= _NEARLY_STEEPEST * steepest)
    return first.slope, first.intercept, first.stress


def _strain_size(unit: str | None, slope: float, peak: float) -> tuple[float, str]:
    if unit is not None:
        size = unit_size("strain_unit", str(unit), "ratio")
        if not 500 <= slope / size <= 200e3:
            raise InputError(
                f"strain_unit = {unit!r} gives a modulus of {slope / size:.4g} MPa: check it.", "strain_unit"
            )
        return size, f"Strain is in {unit}."
    for name in _STRAIN_UNITS:
        size = unit_size("strain_unit", name, "ratio")
        if _USUAL_MODULUS[0] <= slope / size / (4700 * peak**0.5) <= _USUAL_MODULUS[1]:
            return size, f"Strain was taken as {name}, by the stiffness that it gives."
    raise InputError(
        f"no strain unit gives this record a usual stiffness. Give strain_unit: {', '.join(_STRAIN_UNITS)}.",
        "strain_unit",
    )


def _draw(x: Array, y: Array, smooth_x: Array, smooth_y: Array, toe: tuple[float, float], noise: float) -> Polyline:
    """Return the curve through the readings.

    Go straight to `toe`, then average the readings in equal steps along the curve, and thin the result.
    """
    peak = smooth_y.max()
    reached = np.maximum.accumulate(smooth_y)
    along = np.maximum.accumulate(smooth_x) / smooth_x.max() + reached / peak
    steps = min(max(len(x) // _READINGS_A_STEP, _READINGS_A_STEP), _FINEST_DIVISION)
    bins = (
        np.arange(len(x))
        if noise < _QUIET * peak
        else np.unique((along * steps / 2).astype(int), return_inverse=True)[1]
    )
    counts = np.bincount(bins)
    strain, stress = (np.bincount(bins, weights=values) / counts for values in (x, y))
    end = smooth_x.max()
    tail = smooth_x > _TAIL * smooth_x.max()
    if counts.max() > 1 and tail.sum() >= 8:  # the last means hold few readings, and lie short of the true end
        last = np.polyval(np.polyfit(smooth_x[tail] - end, y[tail], 1), 0)
        before_end = strain < 0.98 * end
        strain = np.append(strain[before_end], end)
        stress = np.append(stress[before_end], last)
    strain = np.append([0.0, toe[0]], strain)
    stress = np.append([0.0, toe[1]], stress)
    rising = np.append(True, (strain[1:] > np.maximum.accumulate(strain)[:-1]) & (stress[1:] > 0))
    shape = Polyline.through(toe[1] / toe[0], strain[rising], stress[rising], toe[:1])
    allowed = max(_FINEST_TABLE * peak, 2 * noise / np.sqrt(np.median(counts)))
    points = place_points(shape, allowed)
    while len(points) > _MOST_POINTS:
        allowed *= 1.3
        points = place_points(shape, allowed)
    return Polyline.through(shape.modulus, points, shape.stress(points))
