"""What a model declares about itself, and what its equations hand back."""

import inspect
from collections.abc import Callable, Collection, Mapping
from dataclasses import KW_ONLY, dataclass, field, replace
from functools import lru_cache
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from ..basics.errors import InputError, refusal
from ..basics.values import FrozenDict, brief, choice, flag, number
from ..columns.column import Column
from ..columns.shape import SECTION_KINDS
from ..curves.scatter import Scatter
from ..mechanics.shapes import Polyline, Shape

Coefficients = Mapping[str, float]

FAILURES = ("wrap", "concrete", "spalling")
OF_THE_COLUMN = ("concrete.strength", "section.size")  # what a range may bound, besides a detail
_USES = ("wrap", "ties", "damage", "wrap.rupture_strain", "wrap.fibre", "concrete.peak_strain", "concrete.modulus")
_DIMENSIONS = ("stress", "length", "force", "ratio")
_DIMENSION_BY_ENDING = {
    **dict.fromkeys(("pressure", "stress", "strength", "modulus"), "stress"),
    **dict.fromkeys(("diameter", "radius", "size"), "length"),
    **dict.fromkeys(("ratio", "strain", "share", "effectiveness", "efficiency"), "ratio"),
    "load": "force",
}


class Law(NamedTuple):
    """A stress-strain law in MPa, as a model's equations draw it. Make one with `Law.through`.

    Attributes
    ----------
    shape
        The curve itself.
    failure : {"wrap", "concrete", "spalling"}
        What ends the curve: the wrap ruptures, the core crushes, or the cover spalls.
    """

    shape: Shape
    failure: str

    @classmethod
    def through(cls, strain: ArrayLike, stress: ArrayLike, failure: str) -> "Law":
        """Return the law that runs in straight lines through points.

        Parameters
        ----------
        strain, stress : array_like
            From (0, 0) to the ultimate point, in MPa and positive in compression. The first line sets the modulus.
        failure : {"wrap", "concrete", "spalling"}

        Returns
        -------
        Law
        """
        strains = np.asarray(strain, dtype=float)
        stresses = np.asarray(stress, dtype=float)
        if strains.ndim != 1 or strains.shape != stresses.shape or len(strains) < 3:
            raise InputError("a law needs strain and stress of one length, with 3 points or more.", "strain")
        if not np.isfinite([strains, stresses]).all() or strains[0] or stresses[0] or min(strains[1], stresses[1]) <= 0:
            raise InputError("a law needs finite points that start at (0, 0) and rise from there.", "stress")
        shape = Polyline.through(stresses[1] / strains[1], strains, stresses, kinks=(float(strains[1]),))
        return cls(shape, choice("failure", failure, FAILURES))


@dataclass(frozen=True)
class Solution:
    """What a model's equations give for one column, in N and mm.

    Parameters
    ----------
    strength : float
        The confined strength, in MPa.
    strain : float or None
        The strain at that strength, or None if the model predicts none.
    details : dict
        Intermediate values. A name's last word gives its dimension, as in ``wrap_pressure`` or ``hoop_strain``.
        Any other name must be in the model's `dimensions`.
    core : callable
        Returns the core's `Law`. It is called on demand, since an end point may exist where no curve does.
    cover : callable, optional
        Returns the cover's `Law`. Without it, the core's law serves the whole section.
    notes : tuple of str
        Sentences for every result and export.
    cautions : tuple of str
        Clauses that are raised as a `RangeWarning`.
    cover_strength : float, optional
        The cover's strength, where `strength` is the core's alone. A score takes it where no curve can be drawn.
    skipped : tuple of str
        Of "wrap" and "ties": what the model uses in general, but not on this column.
    """

    strength: float
    strain: float | None
    details: dict[str, float]
    core: Callable[[], Law]
    _: KW_ONLY
    cover: Callable[[], Law] | None = None
    notes: tuple[str, ...] = ()
    cautions: tuple[str, ...] = ()
    cover_strength: float | None = None
    skipped: tuple[str, ...] = ()


class Range(NamedTuple):
    """The values for which a model was tested. Outside them it warns.

    Parameters
    ----------
    quantity : str
        "concrete.strength", "section.size" (the longer side), or the name of one of the model's details.
    low, high : float
        In N and mm.
    """

    quantity: str
    low: float
    high: float


class Option(NamedTuple):
    """A choice that a model's user may make, as a keyword argument of `oc.curve` and `oc.predict`.

    Parameters
    ----------
    default : float, bool or None
        A bool makes it a switch.
    meaning : str
    low, high : float
        The bounds on a number.
    """

    default: float | bool | None
    meaning: str
    low: float = 0.0
    high: float = 0.0


class FittedTest(NamedTuple):
    """A value that a calibration was fitted to, and what it predicts there. A strength is in MPa."""

    measured: float
    predicted: float


class Refit(NamedTuple):
    """How a model differs from the published one."""

    changed: FrozenDict[float] = FrozenDict()
    notes: tuple[str, ...] = ()  # a calibration's warnings follow it into every result
    scatter: Scatter | None = None  # of a calibration's own tests
    tests: tuple[FittedTest, ...] = ()  # that a calibration was fitted to


def _no_equations() -> Solution:
    """Stand in for a missing `solve`. It takes no column, so a model without its `solve` fails its check."""
    raise NotImplementedError


@dataclass(frozen=True, kw_only=True, repr=False)
class Model:
    """A confinement model. It works wherever a model's name does.

    `oc.model_info` returns a published one, and you may declare your own. A declaration is checked when it is made.

    Parameters
    ----------
    name, summary, source : str
    solve : callable
        ``solve(column, coefficients, **options)`` returns a `Solution`. The column is in N and mm.
    acts_on : {"core", "section"}
        Whether the stress is that of the core, or an average over the whole section.
    uses : tuple of str
        The optional inputs that reach the equations: "wrap", "ties", "damage", "wrap.rupture_strain", "wrap.fibre",
        "concrete.peak_strain" and "concrete.modulus". A user is told of any other that the column has.
    needs : tuple of str
        Of "wrap" and "ties": what the column must have.
    sections : tuple of str
        The kinds of section that it describes, such as "circle" and "rectangle". Others are refused.
    coefficients : dict
        Its constants by name, which a calibration may change.
    refit : tuple of str
        The coefficients that a calibration frees by default.
    ranges : tuple of Range
    range_basis : str
        Where the ranges come from.
    borrowed_range : bool
        Whether the ranges are not the authors' own. `oc.recommend` ranks such a model lower.
    dimensions : dict
        "stress", "length", "force" or "ratio", for each detail whose name does not say which it is.
    options : dict of Option
    strength_options : dict
        The options for a target strength in `oc.layers_needed`, and for `oc.utilisation`, unless the caller gives them.
    bending_options : dict
        Further ones, which `oc.utilisation` takes where there is a moment.
    tie_material : {"steel", "frp"}
    reduces_to_ties : bool
        Whether a model of wraps also describes the tied core with no wrap. The bare column then takes it too.
    tested_strips : bool
        Whether its authors tested wraps in strips.
    status : {"reproduced", "restated", "completed"}
        It matches its authors' numbers; it is as printed; or it needs constants that the source lacks.
    equations : str
        The main ones, for the docs.
    fitted_to : tuple of str
        The shipped studies that its authors fitted it to.
    departures, choices : tuple of str
        Where it departs from the printed text; and its defaults, recalled constants and additions.
    why_weaker : str
        A clause that says why its confined concrete can come out weaker than the cylinder strength.
    """

    name: str
    summary: str = ""
    source: str = ""
    solve: Callable[..., Solution] = _no_equations
    acts_on: str
    uses: tuple[str, ...]
    needs: tuple[str, ...] = ()
    sections: tuple[str, ...] = ("circle",)
    coefficients: Coefficients = field(default_factory=FrozenDict)
    refit: tuple[str, ...] = ()
    ranges: tuple[Range, ...] = ()
    range_basis: str = "the paper's own tests"
    borrowed_range: bool = False
    dimensions: Mapping[str, str] = field(default_factory=FrozenDict)
    options: Mapping[str, Option] = field(default_factory=FrozenDict)
    strength_options: Mapping[str, float | bool] = field(default_factory=FrozenDict)
    bending_options: Mapping[str, float | bool] = field(default_factory=FrozenDict)
    tie_material: str = "steel"
    reduces_to_ties: bool = False
    tested_strips: bool = False
    status: str = "restated"
    equations: str = ""
    fitted_to: tuple[str, ...] = ()
    departures: tuple[str, ...] = ()
    choices: tuple[str, ...] = ()
    why_weaker: str = "its equations were not made for so little confinement"
    _refit: Refit = field(default=Refit())
    _sources: tuple[str, ...] = field(default=(), compare=False)  # the files that a calibration was made from

    def __post_init__(self) -> None:
        for name in ("coefficients", "options", "strength_options", "bending_options", "dimensions"):
            object.__setattr__(self, name, FrozenDict(getattr(self, name)))
        if not isinstance(self.name, str) or not self.name.strip() or self.name in ("known", "measured"):
            raise InputError(f"name = {self.name!r} cannot be a model's name.", "name")
        try:
            _check_declaration(self)
        except InputError as error:
            raise error.within(f"the model {self.name}") from None

    def with_coefficients(self, **values: float) -> "Model":
        """Return a copy with some coefficients changed. Its results and exports say which.

        Parameters
        ----------
        **values : float
            By the names in `coefficients`.

        Returns
        -------
        Model
        """
        checked = {choice("coefficient", name, self.coefficients): number(name, v) for name, v in values.items()}
        refit = self._refit._replace(changed=FrozenDict({**self._refit.changed, **checked}), scatter=None)
        return replace(self, coefficients={**self.coefficients, **checked}, _refit=refit)

    def __repr__(self) -> str:
        changed = "".join(f", {name}={value:.4g}" for name, value in self._refit.changed.items())
        return f"Model({self.name}: {self.summary}{changed})"


def _check_declaration(model: Model) -> None:
    choice("status", model.status, ("reproduced", "restated", "completed"))
    choice("acts_on", model.acts_on, ("core", "section"))
    choice("tie_material", model.tie_material, ("steel", "frp"))
    lists: dict[str, Collection[str]] = {
        "sections": SECTION_KINDS,
        "uses": _USES,
        "needs": [part for part in ("wrap", "ties") if part in model.uses],
        "refit": model.coefficients,
        "strength_options": model.options,
        "bending_options": model.options,
    }
    for name, known in lists.items():
        words = getattr(model, name)
        if isinstance(words, str):
            raise InputError(f"{name} = {words!r} must be a tuple: write ({words!r},).", name)
        for word in words:
            choice(name, word, known)
    for name, value in model.coefficients.items():
        number(f"coefficient {name}", value)
    for dimension in model.dimensions.values():
        choice("dimension", dimension, _DIMENSIONS)
    for each in model.ranges:
        _check_range(model, each)
    _check_solve(model.solve, tuple(model.options))


def _check_range(model: Model, bounds: Range) -> None:
    if not isinstance(bounds, Range):
        raise InputError(f"ranges holds {brief(bounds)}, which must be an oc.Range.", "ranges")
    if "." in bounds.quantity or not _declared_dimension(model, bounds.quantity):
        choice("range", bounds.quantity, (*OF_THE_COLUMN, *model.dimensions))
    if not bounds.low <= bounds.high:
        raise InputError(f"the range of {bounds.quantity} has its low above its high.", "ranges")


@lru_cache(maxsize=256)  # a calibration makes thousands of copies of one model
def _check_solve(solve: Callable[..., Solution], options: tuple[str, ...]) -> None:
    try:
        inspect.signature(solve).bind(None, None, **dict.fromkeys(options))
    except TypeError as error:
        raise InputError(f"solve must take a column, the coefficients and each option ({error}).", "solve") from None


def _declared_dimension(model: Model, quantity: str) -> str | None:
    last_word = quantity.replace(".", "_").rpartition("_")[2]
    return model.dimensions.get(quantity) or _DIMENSION_BY_ENDING.get(last_word)


def dimension_of(model: Model, quantity: str) -> str:
    """Return the dimension of a detail, or of what a range bounds."""
    dimension = _declared_dimension(model, quantity)
    if dimension is None:
        raise InputError(
            f"the detail {quantity!r} of {model.name} has no dimension, so it cannot be converted from N and mm. End "
            f"its name with one of {', '.join(_DIMENSION_BY_ENDING)}, or list it as in dimensions={{{quantity!r}: "
            "'stress'}.",
            "dimensions",
        )
    return dimension


def refit_of(model: Model) -> Refit:
    return model._refit  # noqa: SLF001


def is_calibrated(model: Model) -> bool:
    return bool(refit_of(model).notes)


def with_scatter(model: Model, scatter: Scatter | None) -> Model:
    return model if scatter is None else replace(model, _refit=refit_of(model)._replace(scatter=scatter))


def source_files(model: Model) -> tuple[str, ...]:
    """The files that a calibrated model was made from, which saving it must not overwrite."""
    return model._sources  # noqa: SLF001


def options_in_force(model: Model, given: Mapping[str, Any]) -> dict[str, Any]:
    """The `given` options, checked, and the defaults of the others."""
    options = {name: option.default for name, option in model.options.items()}
    for name, value in given.items():
        option = model.options[choice(f"{model.name} option", name, model.options)]
        if isinstance(option.default, bool):
            options[name] = flag(name, value)
        elif value is not None:
            options[name] = number(name, value, option.low, option.high)
    return options


def require_applicable(model: Model, column: Column) -> None:
    """Refuse a column that the model cannot describe."""
    shape = column.section.kind
    if shape not in model.sections and not (shape == "square" and "rectangle" in model.sections):
        article = "an" if shape[0] in "aeiou" else "a"
        raise refusal(
            f"section is {article} {shape}, and the model covers only: {', '.join(model.sections)}",
            "`osconfine compare` and oc.recommend list the models that apply.",
            "section",
        )
    for part in model.needs:
        if getattr(column, part) is None:
            raise refusal(f"{part} is missing, and the model needs it", "Add it, or use another model.", part)
    if column.ties and "ties" in model.uses and column.ties.material != model.tie_material:
        raise refusal(
            f"ties.material = {column.ties.material!r}, and the model is for {model.tie_material} ties",
            "Use another model.",
            "ties.material",
        )
