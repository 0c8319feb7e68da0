"""Every error and warning that osconfine raises on purpose."""

import sys
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from types import FrameType

# Frames of these modules lie between the user's line and ours.
_ON_THE_WAY = ("osconfine", "dataclasses", "functools", "contextlib")
_is_silenced = ContextVar("is_silenced", default=False)


class InputError(ValueError):
    """Bad input, or a column that the model cannot describe.

    Attributes
    ----------
    field : str or None
        The input that is at fault, such as "wrap.thickness".
    reason : str
        The cause alone, without what leads up to it or the advice after it.
    """

    def __init__(self, message: str, field: str | None = None, *, reason: str | None = None) -> None:
        super().__init__(message)
        self.field = field
        self.reason = reason or message.rstrip(".")

    def within(self, context: str) -> "InputError":
        """Return the same error, with a context before its message.

        Parameters
        ----------
        context : str
            Such as the name of a file.

        Returns
        -------
        InputError
        """
        return InputError(f"{context}: {self}", self.field, reason=self.reason)


def refusal(reason: str, advice: str, field: str | None = None) -> InputError:
    return InputError(f"{reason}. {advice}", field, reason=reason)


class MissingInputError(InputError):
    """A value that is needed was not given. A reader can then say how to give it."""


class TooFewTestsError(InputError):
    """The shipped tests are too few to measure a model's scatter for this kind of column."""


class OpenSeesError(RuntimeError):
    """OpenSees could not be loaded, or could not finish an analysis."""


class OsconfineWarning(UserWarning):
    """Base of osconfine's warnings, so that one filter reaches them all."""


class RangeWarning(OsconfineWarning):
    """The column lies outside the range that a model was tested in."""


class IgnoredInputWarning(OsconfineWarning):
    """A part of the input has no effect on the result."""


class DoubtfulInputWarning(OsconfineWarning):
    """An input is possible, but is probably a mistake, such as a wrong unit or a missing axial load."""


class FitWarning(OsconfineWarning):
    """A material is far from its curve, or it has a known problem in OpenSees."""


class CalibrationWarning(OsconfineWarning):
    """A refitted model may be worse than the published one, or its tests do not determine it."""


@contextmanager
def silenced() -> Iterator[None]:
    """Give none of our warnings, in this thread alone. Python's own filters are shared by all threads."""
    token = _is_silenced.set(True)
    try:
        yield
    finally:
        _is_silenced.reset(token)


def warn(message: str | Warning, category: type[Warning] = OsconfineWarning) -> None:
    """Give a warning at the user's own line. Python would hide a second warning from the same line of ours."""
    if _is_silenced.get():
        return
    frame: FrameType | None = sys._getframe()  # noqa: SLF001
    level = 1
    while frame and _package_of(frame) in _ON_THE_WAY:
        frame = frame.f_back
        level += 1
    warnings.warn(message, category, stacklevel=level)


def is_made_by_the_user() -> bool:
    """Return whether the user's own code made the dataclass whose `__post_init__` asks."""
    frame: FrameType | None = sys._getframe(3)  # noqa: SLF001 - above this, `__post_init__` and `__init__`
    while frame and _package_of(frame) == "dataclasses":
        frame = frame.f_back
    return frame is not None and _package_of(frame) != "osconfine"


def _package_of(frame: FrameType) -> str:
    return str(frame.f_globals.get("__name__", "")).partition(".")[0]


def warn_of_unused(given: dict[str, bool], reason: str) -> None:
    """Warn of the arguments that were `given` and have no effect."""
    names = [name for name, is_given in given.items() if is_given]
    if names:
        verb = "is" if len(names) == 1 else "are"
        warn(f"{' and '.join(names)} {verb} not used: {reason}.", IgnoredInputWarning)
