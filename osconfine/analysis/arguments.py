"""Give each case of a batch its own copy of the arguments that it could change."""

import io
import pickle
from collections.abc import Callable, Mapping
from functools import cache, cached_property
from types import BuiltinFunctionType, FunctionType, ModuleType, NoneType
from typing import Any

import numpy as np

from ..columns.column import Column
from ..columns.part import Part
from ..curves.curve import Curve
from ..materials.material import Material
from ..models.model import Model
from ..structures.element_text import Element
from ..structures.section import FibreSection

_PLAIN = (NoneType, bool, int, float, complex, str, bytes, range)
_CODE = (type, FunctionType, BuiltinFunctionType, ModuleType)
_OURS = (Column, Part, Curve, Material, Model, FibreSection, Element)


class Call:
    """The function with its common arguments. No case sees what another did to them."""

    def __init__(self, function: Callable[..., Any], common: dict[str, Any]) -> None:
        self.function = function
        self.common = common

    @cached_property
    def _copy_common(self) -> Callable[[], dict[Any, Any]]:
        # A partial or a bound method holds arguments too.
        return _copier({**self.common, None: self.function})

    def __call__(self, case: Any) -> Any:
        common = self._copy_common()
        function = common.pop(None)
        if _is_fixed(case):
            return function(case, **common)
        if isinstance(case, Mapping):
            return function(**{**common, **own_copy({**case})})
        return function(own_copy(case), **common)


def own_copy(case: Any) -> Any:
    """Return a copy of what can change in a case."""
    if type(case) is dict:
        return _copier(case)()
    return _copier({None: case})()[None]


@cache
def _never_changes(kind: type) -> bool:
    if issubclass(kind, _OURS):
        return kind.__module__.startswith("osconfine.")  # a user's subclass may hold anything
    return kind in _PLAIN or kind is object or issubclass(kind, (*_CODE, np.number, np.bool_))


def _is_fixed(value: Any) -> bool:
    kind: type = type(value)
    if _never_changes(kind):
        return True
    if kind is np.ndarray:
        return not value.flags.writeable and not value.dtype.hasobject
    return isinstance(value, tuple) and not hasattr(value, "__dict__") and all(map(_is_fixed, value))


def _copier(named: dict[Any, Any]) -> Callable[[], dict[Any, Any]]:
    """Return what makes a copy of the values at each call. What cannot be copied, such as a lock, stays shared."""
    if all(map(_is_fixed, named.values())):
        return named.copy
    # Together, so that two arguments which refer to one object still do.
    packed = _pack(named) or _pack({name: value for name, value in named.items() if _pack(value)})
    return lambda: {**named, **packed.copy()} if packed else named.copy()


class _Packed(pickle.Pickler):
    """A value's pickle, without its fixed parts. `copy.deepcopy` is slower, and cuts a proxy off from its manager."""

    def __init__(self, value: Any) -> None:
        stream = io.BytesIO()
        super().__init__(stream, pickle.HIGHEST_PROTOCOL)
        self.fixed: list[Any] = []
        self.dump(value)
        self.data = stream.getvalue()

    def persistent_id(self, value: Any) -> int | None:
        if type(value) in _PLAIN or not _is_fixed(value):
            return None
        self.fixed.append(value)
        return len(self.fixed) - 1

    def copy(self) -> Any:
        return _Unpacker(self).load()


class _Unpacker(pickle.Unpickler):
    def __init__(self, packed: _Packed) -> None:
        super().__init__(io.BytesIO(packed.data))
        self.fixed = packed.fixed

    def persistent_load(self, index: int) -> Any:
        return self.fixed[index]


def _pack(value: Any) -> _Packed | None:
    try:
        packed = _Packed(value)
        packed.copy()
    except Exception:
        return None
    return packed
