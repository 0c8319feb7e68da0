"""The retrofit question backwards: how many layers does a column need?"""

import warnings
from dataclasses import dataclass, field, replace
from typing import Any, NamedTuple

from ..basics.display import Result, View, one_row
from ..basics.errors import InputError, RangeWarning
from ..basics.units import reading_unit
from ..basics.values import in_full, number, positive, whole
from ..capacity.estimate import FLEXURE
from ..columns.column import Column, require_column
from ..columns.parts import Wrap
from ..evidence.uncertainty import fractile_factors
from ..models.evaluate import Evaluation, evaluate
from ..models.lookup import ModelLike
from .assess import Assessment, assess_quietly, capacity_of, core_of, fractile_factor


@dataclass(frozen=True, repr=False)
class Retrofit(Result):
    """The fewest layers that reach a target. Get one from `oc.layers_needed`.

    Attributes
    ----------
    layers : int
        It is 0 where the bare column already reaches a target drift or ductility.
    strength, strain : float
        The confined strength, in the column's units, and the strain that the wrap reaches. Some models have no strain.
    column : Column
        The column with those layers.
    notes : tuple of str
        What the model and the assessment assume, and what they warned of.
    drift, ductility : float or None
        What the column reaches, where a drift or a ductility was the target.
    assessment : Assessment or None
        That column's assessment, likewise.

    Notes
    -----
    With a fractile, `strength` and `strain`, or `drift` and `ductility`, are at that fractile if they were targets.
    """

    layers: int
    strength: float
    strain: float | None
    column: Column = field(repr=False)
    notes: tuple[str, ...] = field(repr=False)
    drift: float | None = None
    ductility: float | None = None
    assessment: Assessment | None = field(default=None, repr=False, compare=False)

    def _view(self) -> View:
        units = self.column.units
        summary = f"layers: {self.layers}, strength {reading_unit(units, 'stress').show(self.strength)}"
        if self.strain is not None:
            summary += f", strain {self.strain:.4g}"
        if self.drift is not None:
            summary += f", drift {self.drift:.2%}, ductility {self.ductility:.1f}"
        values = {name: getattr(self, name) for name in ("layers", "strength", "strain", "drift", "ductility")}
        return View(summary, one_row(values), units, self.notes)


class _Loading(NamedTuple):
    length: float
    axial_load: float
    hinges: str


def layers_needed(
    column: Column,
    model: ModelLike,
    *,
    strength: float | None = None,
    strain: float | None = None,
    drift: float | None = None,
    ductility: float | None = None,
    length: float | None = None,
    axial_load: float = 0,
    hinges: str = "start",
    wrap: Wrap | None = None,
    fractile: float | None = None,
    most_layers: int = 30,
    **options: Any,
) -> Retrofit:
    """Find the fewest layers of a sheet that reach every target given.

    Parameters
    ----------
    column : Column
        Its wrap is the sheet to use. Its own number of layers is ignored.
    model : str, Model, Calibration or path
    strength : float, optional
        The confined strength to reach, in the column's units.
    strain : float, optional
        The axial strain to reach before the wrap ruptures, as a plain ratio.
    drift, ductility : float, optional
        The drift capacity, as a plain ratio, and the ductility to reach, by `oc.assess`. They need a `length`.
    length, axial_load, hinges
        As for `oc.assess`.
    wrap : Wrap, optional
        The sheet, for a column that has no wrap yet.
    fractile : float, optional
        Such as 0.16. That fractile of the measured scatter must then reach the targets.
    most_layers : int
        The most that are tried.
    **options
        The model's own: see ``oc.model_info(name).options``.

    Returns
    -------
    Retrofit

    Raises
    ------
    InputError
        If no number of layers is enough. The message says what governs.

    Examples
    --------
    >>> import osconfine as oc
    >>> column = oc.Column(section=oc.Circle(diameter=300), concrete=oc.Concrete(strength=30))
    >>> sheet = oc.Wrap(thickness=0.167, modulus=240e3, strength=4300)
    >>> oc.layers_needed(column, "teng2002", wrap=sheet, strength=55).layers  # each adds 9.6 MPa
    3
    """
    require_column(column)
    sheet = wrap or column.wrap
    if not isinstance(sheet, Wrap):
        raise InputError("the column has no wrap: give the sheet to use as wrap=oc.Wrap(...).", "wrap")
    targets = _targets(strength, strain, drift, ductility)
    loading = None
    if "drift" in targets or "ductility" in targets:
        if length is None:
            raise InputError("a target drift or ductility needs the column's length.", "length")
        loading = _Loading(length, axial_load, hinges)

    tried: list[Retrofit] = []
    refusal = None
    for layers in range(1, whole("most_layers", most_layers, 1, 200) + 1):  # some models fall as layers are added
        try:
            run = evaluate(replace(column, wrap=replace(sheet, layers=layers)), model, options)
        except InputError as error:
            refusal = refusal or error
            continue
        if "wrap" in run.ignored:
            raise InputError(f"{run.model.name} ignores the wrap. Use another model.", "model")
        for_strength = run
        if "strength" in targets and run.model.strength_options:
            for_strength = evaluate(run.column, run.model, {**run.model.strength_options, **options})
        if list(targets) == ["strength"]:
            run = for_strength
        found, cautions = _attempt(run, for_strength, targets, loading, fractile)
        if not _missed(found, targets):
            for caution in cautions:
                warnings.warn(caution, RangeWarning, stacklevel=2)
            run.warn()
            return _bare_if_enough(found, targets, fractile)
        tried.append(found)
    if refusal and not tried:
        raise refusal
    raise _not_enough(tried, targets, most_layers)


def _targets(
    strength: float | None, strain: float | None, drift: float | None, ductility: float | None
) -> dict[str, float]:
    targets = {}
    if strength is not None:
        targets["strength"] = positive("strength", strength)
    if strain is not None:
        targets["strain"] = number("strain", strain, 0.0005, 0.15)
    if drift is not None:
        targets["drift"] = positive("drift", drift)
        if drift > 0.25:
            raise InputError(f"drift = {in_full(drift)} must be a plain ratio: write 3 % as 0.03.", "drift")
    if ductility is not None:
        targets["ductility"] = number("ductility", ductility, 1)
    if not targets:
        raise InputError("give a strength or a strain, a drift or a ductility to reach.", "strength")
    return targets


def _attempt(
    run: Evaluation,
    for_strength: Evaluation,
    targets: dict[str, float],
    loading: _Loading | None,
    fractile: float | None,
) -> tuple[Retrofit, list[str]]:
    """What these layers reach, and the cautions of their assessment. A code may have a clause `for_strength` alone."""
    assert run.column.wrap is not None
    strength = for_strength.strength
    strain = run.solution.strain
    if strain is None and "strain" in targets:
        raise InputError(f"{run.model.name} predicts no strain. Use another model.", "model")
    if strain is not None and run.solution.cover and run.curve("cover").failure == "wrap":
        strain = min(strain, run.curve("cover").ultimate_strain)  # the tied core may peak after the wrap has gone
    if fractile is not None and ("strength" in targets or "strain" in targets):
        strength *= fractile_factors(for_strength.origin(), fractile)[0]
        strain = strain and strain * fractile_factors(run.origin(), fractile)[1]
    found = Retrofit(run.column.wrap.layers, strength, strain or None, run.column, run.notes())
    cautions: list[str] = []
    if loading is not None:
        assessment, cautions = assess_quietly(run.column, run.curve(), *loading)
        found = _with_assessment(found, assessment, fractile)
    own = [f"For the strength: {note}" for note in for_strength.notes() if note not in run.notes()]
    return replace(found, notes=(*found.notes, *own)), cautions


def _with_assessment(found: Retrofit, assessment: Assessment, fractile: float | None) -> Retrofit:
    factor = 1.0 if fractile is None else fractile_factor(fractile)
    return replace(
        found,
        notes=assessment.notes,
        drift=factor * assessment.drift,
        ductility=factor * assessment.ductility,
        assessment=assessment,
    )


def _missed(found: Retrofit, targets: dict[str, float]) -> list[str]:
    return [name for name, target in targets.items() if getattr(found, name) < target]


def _bare_if_enough(found: Retrofit, targets: dict[str, float], fractile: float | None) -> Retrofit:
    if found.assessment is None or "strength" in targets or "strain" in targets:
        return found
    bare = found.assessment.bare
    assert bare is not None
    unwrapped = Retrofit(0, core_of(bare).peak_stress, core_of(bare).peak_strain, bare.column, ())
    unwrapped = _with_assessment(unwrapped, bare, fractile)
    return found if _missed(unwrapped, targets) else unwrapped


def _not_enough(tried: list[Retrofit], targets: dict[str, float], most_layers: int) -> InputError:
    most = {name: max(getattr(found, name) for found in tried) for name in targets}
    reached = " and ".join(f"a {name} of {in_full(value, 4)}" for name, value in most.items())
    text = f"no number of layers up to {most_layers} is enough: the most reached is {reached}."
    last = tried[-1]
    missed = _missed(last, targets)
    if last.assessment and ("drift" in missed or "ductility" in missed):
        text += f" The drift is then governed by {capacity_of(last.assessment).governing}."
        if last.assessment.mode != FLEXURE:
            text += f" It still fails in {last.assessment.mode}."
        if last.assessment.column.section.outline.radius == 0:
            text += " Rounding the corners would help the wrap to confine."
    return InputError(text, missed[0])
