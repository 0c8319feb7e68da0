"""What one kind of concrete material declares about itself."""

import inspect
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field

from ..basics.errors import InputError
from ..opensees.uniaxial import Uniaxial
from .fit import Fit
from .steps import MaterialCommand


@dataclass(frozen=True, kw_only=True)
class MaterialKind:
    """One kind of OpenSees material.

    `fit(curve, table, tensile_strength, residual, **options)` gives its Fit, from the OpenSees `commands` alone. Its
    `traps` are warnings for sections and scripts. `defects(steps)` says what is wrong with commands that an earlier
    release stored. A material that `is_elastic` unloads along its loading curve.
    """

    name: str
    fit: Callable[..., Fit]
    commands: tuple[Uniaxial, ...]
    options: Mapping[str, object] = field(default_factory=dict)
    traps: tuple[str, ...] = ()
    defects: Callable[[Sequence[MaterialCommand]], list[str]] | None = None
    is_elastic: bool = False
    takes_residual_share: bool = True
    has_curved_backbone: bool = False
    needs_a_wrap: bool = False
    fails_by_itself: bool = False  # it needs no MinMax at the ultimate strain

    def __post_init__(self) -> None:
        if not self.commands or any(command.is_valid is None for command in self.commands):
            raise InputError(f"the material {self.name} needs its OpenSees commands, each with `is_valid`.", "commands")
        try:
            inspect.signature(self.fit).bind(None, None, None, None, **self.options)
        except TypeError as error:
            raise InputError(
                f"the fit of the material {self.name} does not take its options: {error}.", "fit"
            ) from None
