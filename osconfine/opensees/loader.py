"""Import OpenSeesPy, mending the one load failure that is known to be curable."""

import ctypes
import importlib
import importlib.util
import platform
import sys
from pathlib import Path
from types import ModuleType

from ..basics.errors import OpenSeesError, warn

_OPENSEESPY = ("openseespy.opensees", "openseespylinux.opensees", "openseespywin.opensees", "openseespymac.opensees")
_OTHERS = ("opensees", "xara")  # conda-forge's build or your own, and xara with its engine


def load_opensees() -> ModuleType:
    """Import OpenSeesPy, also where a plain import fails because the system has no BLAS library.

    Returns
    -------
    module
        ``openseespy.opensees``.

    Raises
    ------
    OpenSeesError
        If it cannot be loaded. The message says how to get it.
    """
    try:
        try:
            return importlib.import_module("openseespy.opensees")
        except RuntimeError:
            _preload_bundled_blas()
            return importlib.import_module("openseespy.opensees")
    except (ImportError, RuntimeError, OSError) as error:
        raise OpenSeesError(
            f"OpenSeesPy could not be loaded ({error}). "
            f"{advice(sys.platform, platform.machine(), sys.version_info[:2], platform.release())} "
            "Curves, tables and script text work without it, and `define(..., ops=)` takes any OpenSees, such as xara."
        ) from error


def users_opensees() -> ModuleType:
    """Return the OpenSees to define in, where the user names none: the one that they have imported."""
    others = [name for name in _OTHERS if name in sys.modules]
    if not others:
        return load_opensees()
    other = sys.modules[others[0]]
    has_openseespy = any(name in sys.modules for name in _OPENSEESPY)
    if not has_openseespy and "uniaxialMaterial" in vars(other):  # xara's models are objects, which we cannot find
        return other
    warn(
        f"you have imported {others[0]}, but OpenSeesPy is used. Say which OpenSees holds your model, as in "
        "define(..., ops=model)."
    )
    return load_opensees()


def advice(system: str, machine: str, python: tuple[int, ...], release: str) -> str:
    """Say where a working wheel exists. The markers in pyproject.toml say the same, but for the release of macOS."""
    built_for = {"linux": "x86_64", "win32": "AMD64", "darwin": "arm64"}
    if built_for.get(system) != machine:
        return (
            f"It has no working wheel for {system} on {machine}: run the analyses on x86-64 Linux, on Windows with "
            "Python 3.12, or on an Apple silicon Mac."
        )
    if system == "win32" and python != (3, 12):
        return "On Windows its wheels work only with Python 3.12: use that, or WSL."
    if system == "darwin" and release.startswith(("20.", "21.")):
        return "Its wheel needs macOS 13 or later."
    if system == "darwin":
        return 'Install it with `pip install "openseespy>=3.8"`.'
    needs = " It needs glibc 2.29, or 2.27 for its release 3.7.1.2." if system == "linux" else ""
    return f"Install it with `pip install openseespy`.{needs}"


def _preload_bundled_blas() -> None:
    """Load the BLAS that comes with OpenSeesPy. On Linux, 3.7.1.2's LAPACK cannot find the BLAS that lies beside it."""
    spec = importlib.util.find_spec("openseespylinux")
    for folder in (spec and spec.submodule_search_locations) or ():
        blas = Path(folder, "lib", "libblas.so.3")
        if blas.exists():
            ctypes.CDLL(str(blas))
