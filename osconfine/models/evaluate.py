"""Run a model on a column: check that it applies, convert at the edge, and say what it left out."""

from __future__ import annotations

import math
from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import lru_cache
from typing import Any, NamedTuple

from ..basics.display import Result, View, one_row
from ..basics.errors import IgnoredInputWarning, InputError, RangeWarning, refusal, warn
from ..basics.units import SYSTEMS, reading_unit
from ..basics.values import FrozenDict, choice, in_full
from ..columns.column import Column, has_open_hooks, is_damaged, require_column
from ..columns.steel_jacket import require_frp_wrap
from ..curves.curve import Curve, Origin
from ..mechanics import pressure
from .lookup import ModelLike, model_info
from .model import OF_THE_COLUMN, Model, Solution, dimension_of, options_in_force, refit_of, require_applicable
from .own import OwnModel, is_own, model_of

OPEN_HOOKS = "Ties with hooks of 90° are taken to confine nothing, by the Italian Circolare of 2019."
_LEAST_STRAIN = 0.0015
_MOST_STRAIN = 0.10
_AS_STRONG = 0.9995
_RANGE_SLACK = 1.01  # ranges are rounded, and a paper's own specimens must lie inside


class Interval(NamedTuple):
    """The (low, high) of a strength and a strain. `fitted` of the `tests` were used to fit the model, and narrow it."""

    strength: tuple[float, float]
    strain: tuple[float, float] | None
    confidence: float
    tests: int
    fitted: int


@dataclass(frozen=True, repr=False)
class Prediction(Result):
    """A model's closed-form answer for a column. Get one from `oc.predict`.

    Attributes
    ----------
    strength : float
        The confined strength, in the column's units and positive in compression. A model that acts on the core gives
        the core's, except `karim2016` under a wrap, which gives its paper's average over the section.
    strain : float or None
        Its strain, or None if the model predicts none.
    details : dict
        The model's intermediate values, in the column's units.
    origin
        Its `model`, `column`, `options` and changed `coefficients`.
    """

    strength: float
    strain: float | None
    details: FrozenDict[float]
    origin: Origin

    @property
    def notes(self) -> tuple[str, ...]:
        """What the model ignored, assumed or warned of for this column."""
        return self.origin.notes

    def interval(self, confidence: float = 0.9) -> Interval:
        """Return where a test of this column would fall, from the model's scatter on shipped tests of its kind.

        A calibration takes the scatter of its own tests, where its coefficients act on the column. The
        interval is over the same area as `strength`, so that of a core is above a test over the whole section.

        Parameters
        ----------
        confidence : float

        Returns
        -------
        named tuple
            The (low, high) of `strength` and of `strain`, and the number of `tests` behind them.
        """
        from ..evidence.uncertainty import interval

        return interval(self, confidence)

    def _view(self) -> View:
        assert self.origin.column is not None
        units = self.origin.column.units
        summary = f"{self.origin.model}: strength {reading_unit(units, 'stress').show(self.strength)}"
        if self.strain is not None:
            summary += f", strain {self.strain:.4g}"
        values = {"model": self.origin.model, "strength": self.strength, "strain": self.strain, **self.details}
        return View(summary, one_row(values), units, self.notes)


class Evaluation(NamedTuple):
    """One run of a model. It warns only when asked to, so that bulk callers can gather what it has to say."""

    model: Model
    column: Column
    options: Mapping[str, Any]
    solution: Solution
    outside: tuple[str, ...]  # a sentence for each range exceeded
    ignored: tuple[str, ...]  # of "wrap", "ties" and "damage"

    @property
    def strength(self) -> float:
        """The confined strength, in the column's units."""
        return self.solution.strength / SYSTEMS[self.column.units].stress

    def complaints(self) -> list[tuple[type[Warning], str]]:
        name = self.model.name
        found = list[tuple[type[Warning], str]]()
        if self.outside:
            found.append((RangeWarning, f"{name} is outside its range: {'; '.join(self.outside)}."))
        weakness = self._weakness()
        if weakness:
            found.append((RangeWarning, weakness))
        if self.ignored:
            found.append((IgnoredInputWarning, f"{name} ignores the column's {' and '.join(self.ignored)}."))
        return found

    def _weakness(self) -> str | None:
        """Why a confined core is weaker than plain concrete, if it is."""
        column = self.column
        peak = self.strength * min(self.solution.details.get("curve_end_ratio", 1.0), 1.0)
        if peak >= _AS_STRONG * column.concrete.strength:
            return None
        if not any(getattr(column, part) and part not in self.ignored for part in ("wrap", "ties")):
            return None
        why = self.model.why_weaker
        if is_damaged(column) and "damage" not in self.ignored:
            why = "the concrete is damaged"
        elif refit_of(self.model).changed:
            why += ", or its changed coefficients make it so"
        return (
            f"{self.model.name} makes the confined concrete weaker than plain concrete, at "
            f"{peak / column.concrete.strength:.1%} of concrete.strength: {why}."
        )

    def warnings(self) -> list[Warning]:
        return [kind(text) for kind, text in self.complaints()]

    def warn(self) -> Evaluation:
        for warning in self.warnings():
            warn(warning)
        return self

    def notes(self) -> tuple[str, ...]:
        """All that a result or an export says of this run."""
        concrete = self.column.concrete
        wrap = self.column.wrap
        given = {
            "concrete.peak_strain": concrete.peak_strain,
            "concrete.modulus": concrete.modulus,
            "wrap.rupture_strain": wrap and wrap.rupture_strain,
            "wrap.fibre": wrap and wrap.fibre,
        }
        unused = [f"{name} is not used." for name, value in given.items() if value and name not in self.model.uses]
        if wrap and wrap.fibre == "basalt" and "wrap.fibre" in self.model.uses and not wrap.rupture_strain:
            unused.append("There is no hoop efficiency for basalt, so it takes carbon's, the lowest.")
        if wrap and wrap.clear_gap and "wrap" not in self.ignored and not self.model.tested_strips:
            unused.append(
                f"The strips count as {pressure.strip_share(self.column):.3f} of a full wrap, by CNR-DT 200. "
                f"{self.model.name} rests on tests of full wraps only."
            )
        if has_open_hooks(self.column) and "ties" not in self.ignored:
            unused.append(OPEN_HOOKS)
        return (*[text for _, text in self.complaints()], *unused, *self.solution.notes, *refit_of(self.model).notes)

    def origin(self, region: str = "core") -> Origin:
        return Origin(
            model=self.model.name,
            column=self.column,
            region=region,
            options=FrozenDict(self.options),
            coefficients=refit_of(self.model).changed,
            notes=self.notes(),
            _own_model=OwnModel(self.model) if is_own(self.model) else None,
            _scatter=refit_of(self.model).scatter,
        )

    def prediction(self) -> Prediction:
        units = SYSTEMS[self.column.units]
        solution = self.solution
        details = {name: value / units.size(dimension_of(self.model, name)) for name, value in solution.details.items()}
        return Prediction(self.strength, solution.strain, FrozenDict(details), self.origin())

    def curve(self, region: str = "core") -> Curve:
        draw = self.solution.core
        if choice("region", region, ("core", "cover")) == "cover" and self.solution.cover:
            draw = self.solution.cover
        try:
            shape, failure = draw()
        except InputError as error:
            raise error.within(f"{self.model.name} draws no curve here") from None
        return Curve(shape, self.column.units, self.origin(region), failure, self.column.to("N-mm").concrete.strength)


def evaluate(column: Column, model: ModelLike, options: Mapping[str, Any] | None = None) -> Evaluation:
    require_column(column)
    require_frp_wrap(column)
    model = model_info(model)
    settled = options_in_force(model, options or {})
    try:
        require_applicable(model, column)
        solution = model.solve(_as_it_confines(column.to("N-mm")), model.coefficients, **settled)
        if not isinstance(solution, Solution):
            raise InputError("its `solve` must return an oc.Solution.", "solve")
        sensible = all(0 < value < math.inf for value in (solution.strength, solution.strain) if value is not None)
    except InputError as error:
        raise error.within(f"{model.name} cannot describe this column") from None
    except (ArithmeticError, TypeError):  # a changed coefficient can overflow a power, or make it complex
        if not refit_of(model).changed:
            raise
        sensible = False
    if not sensible:
        raise refusal(f"{model.name} gives no positive strength and strain for this column", "Use another model.")
    if is_own(model):
        check_solution(model, column, solution)
    present = {"wrap": column.wrap, "ties": column.ties, "damage": is_damaged(column)}
    ignored = tuple(
        part for part, value in present.items() if value and (part not in model.uses or part in solution.skipped)
    )
    return Evaluation(model, column, settled, solution, _outside(model, column, solution), ignored)


def _as_it_confines(column: Column) -> Column:
    """The column that a model gets, in N and mm. Open ties become so light that every model gives them no effect."""
    if column.ties is None or not has_open_hooks(column):
        return column
    ties = replace(column.ties, diameter=1.0, spacing=5000.0)
    section: Any = column.section  # every shape is a dataclass
    cover = (section.cover or 0.0) + max(column.ties.diameter - ties.diameter, 0.0)  # so the bars stay in place
    return replace(column, ties=ties, section=replace(section, cover=cover))


def evaluate_again(origin: Origin) -> Evaluation | None:
    """The run behind a result; None for a measured curve."""
    model = model_of(origin)
    if model is None or origin.column is None:
        return None
    options = dict(origin.options)
    if "rupture_by_region" in model.options:
        options.setdefault("rupture_by_region", True)  # a curve that was stored before format 5 was drawn so
    return evaluate(origin.column, model, options)


def check_solution(model: Model, column: Column, solution: Solution) -> None:
    """What can be known of a declaration only once it has run. The tests do this for the shipped models."""
    for name in solution.details:
        dimension_of(model, name)
    for quantity, _, _ in model.ranges:
        if not _is_about_an_absent_part(quantity, column, solution):
            choice(f"the range of {model.name}", quantity, (*OF_THE_COLUMN, *solution.details))
    if model.acts_on == "core" and solution.cover is None and column.ties and "ties" not in solution.skipped:
        raise InputError(
            f"{model.name} acts on the core, so its Solution needs a `cover`: for plain concrete, "
            "cover=oc.model_info('plain').solve(column).core.",
            "cover",
        )


def _is_about_an_absent_part(quantity: str, column: Column, solution: Solution) -> bool:
    if quantity.startswith(("wrap_", "aspect_")):
        return column.wrap is None
    if quantity.startswith("tie_"):
        return column.ties is None or "ties" in solution.skipped or column.section.void() is not None
    return False


def _outside(model: Model, column: Column, solution: Solution) -> tuple[str, ...]:
    in_mm = column.to("N-mm")
    values = {"concrete.strength": in_mm.concrete.strength, "section.size": max(in_mm.section.sides)}
    values |= solution.details
    found = []
    for quantity, low, high in model.ranges:
        if quantity.startswith("tie_") and has_open_hooks(column):
            continue
        value = values.get(quantity)
        if value is not None and not low / _RANGE_SLACK <= value <= high * _RANGE_SLACK:
            size, unit, against = _range_text(dimension_of(model, quantity), low, high, column.units)
            digits = 6 if quantity in OF_THE_COLUMN else 4  # an input is echoed as it was typed
            found.append(f"{quantity} is {in_full(value / size, digits)}{unit}, against {against}")
    strain = max(solution.strain or 0, solution.details.get("ultimate_strain", 0))
    if strain > _MOST_STRAIN:
        found.append(f"its strain is {strain:.3g}, against at most {_MOST_STRAIN:g} in any column that we know of")
    if 0 < strain < _LEAST_STRAIN and "wrap" in model.uses:
        found.append(f"its strain is {strain:.3g}, which is less than plain concrete reaches")
    return (*found, *solution.cautions)


@lru_cache(maxsize=512)
def _range_text(kind: str, low: float, high: float, system: str) -> tuple[float, str, str]:
    """The size and name of the quantity's unit, and the range in it."""
    units = SYSTEMS[system]
    start = "" if low == high else f"{in_full(low / units.size(kind), 4)} to "
    name = f" {units.names[kind]}" if kind in ("length", "stress") else ""
    return units.size(kind), name, start + units.show(high, kind)


def predict(column: Column, model: ModelLike, **options: Any) -> Prediction:
    """Return a model's confined strength and strain for a column.

    Parameters
    ----------
    column : Column
    model : str, Model, Calibration or path
        A name from `model_names`, a model, a calibration, or the path of a saved one.
    **options
        The model's own: see ``oc.model_info(name).options``.

    Returns
    -------
    Prediction

    Examples
    --------
    >>> import osconfine as oc
    >>> column = oc.Column(
    ...     section=oc.Circle(diameter=300),
    ...     concrete=oc.Concrete(strength=30),
    ...     wrap=oc.Wrap(thickness=0.167, layers=2, modulus=240e3, strength=4300),
    ... )
    >>> round(oc.predict(column, "teng2002").strength, 1)  # 30 + 2 x 9.57 MPa
    49.1
    """
    return evaluate(column, model, options).warn().prediction()


def curve(column: Column, model: ModelLike, region: str = "core", **options: Any) -> Curve:
    """Return a model's stress-strain curve for a column.

    Parameters
    ----------
    column : Column
    model : str, Model, Calibration or path
        A name from `model_names`, a model, a calibration, or the path of a saved one.
    region : {"core", "cover"}
        A model for the whole section gives the same curve for both.
    **options
        The model's own: see ``oc.model_info(name).options``.

    Returns
    -------
    Curve
        Stress in the column's units (MPa for "N-mm") and strain as a ratio, both positive in compression.

    Examples
    --------
    >>> import osconfine as oc
    >>> column = oc.Column(section=oc.Circle(diameter=300), concrete=oc.Concrete(strength=30))
    >>> round(oc.curve(column, "plain").peak_stress, 1)
    30.0
    """
    return evaluate(column, model, options).warn().curve(region)
