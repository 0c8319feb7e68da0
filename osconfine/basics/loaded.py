"""Tell whether worker processes still hold the code that this process would run."""

import os
import sys
import time
from types import ModuleType
from typing import Any

_reported = {"__main__", "__mp_main__"}  # a script's own code travels with each batch


def _of_each_module(attribute: str) -> dict[str, Any]:
    """A plain `getattr` would make a lazy module load."""
    modules = sys.modules.copy().items()
    return {
        name: object.__getattribute__(module, "__dict__").get(attribute)
        for name, module in modules
        if issubclass(type(module), ModuleType)
    }


def new_modules() -> dict[str, str]:
    """In a worker, return the file of each module that it has loaded since it was last asked."""
    names = set(sys.modules) - _reported
    if not names:
        return {}
    _reported.update(names)
    return {name: file for name, file in _of_each_module("__file__").items() if file and name in names}


class LoadedCode:
    """The modules in one set of workers. A reload gives a module a new spec, and an edit gives its file a new time."""

    def __init__(self) -> None:
        self.since = time.time()
        self.specs = _of_each_module("__spec__")
        self.files: dict[str, str] = {}

    def add(self, files: dict[str, str]) -> None:
        if files:
            self.files.update(files)
            self.specs = _of_each_module("__spec__") | self.specs

    def outdated(self) -> list[str]:
        """Return the modules that were edited or reloaded since the workers started."""
        specs = _of_each_module("__spec__")
        self.specs = specs | self.specs
        return [
            name
            for name, file in self.files.items()
            if specs.get(name) is not self.specs.get(name) or self._is_edited(file)
        ]

    def is_surely_current(self) -> bool:
        """A module that the workers loaded before this process did may since have been reloaded unseen."""
        loaded_later = self.files.keys() & (_of_each_module("__spec__").keys() - self.specs.keys())
        return not loaded_later and not self.outdated()

    def _is_edited(self, file: str) -> bool:
        try:
            return self.since < os.path.getmtime(file) <= time.time()
        except OSError:  # it is in an archive, or on another machine
            return False
