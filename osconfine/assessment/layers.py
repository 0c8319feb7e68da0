"""The retrofit question backwards: how many layers does a column need?"""

from dataclasses import replace
from typing import Any

from ..basics.errors import DoubtfulInputWarning, InputError, warn, warn_of_unused
from ..basics.values import flag, in_full, number, positive, whole
from ..capacity.estimate import FLEXURE, SHEAR
from ..columns.column import Column, require_column
from ..columns.parts import Wrap
from ..columns.plausibility import NO_LOAD, doubts_of_frp, load_or_zero
from ..models.lookup import ModelLike
from . import shortfall, sizing
from .assess import Loading
from .demands import demands_of, has_moment, one_case
from .factors import Factors
from .for_drift import for_the_drift
from .retrofit import MOST_LAYERS, Retrofit
from .sizing import Target
from .trials import Trials


def layers_needed(
    column: Column,
    model: ModelLike,
    *,
    strength: float | None = None,
    strain: float | None = None,
    drift: float | None = None,
    ductility: float | None = None,
    length: float | None = None,
    axial_load: float = NO_LOAD,
    moment_y: float | None = 0,
    moment_z: float | None = 0,
    cases: Any = None,
    factors: Factors | None = None,
    hinges: str | None = "start",
    direction: str = "depth",
    allow_shear: bool = False,
    practice: bool = False,
    wrap: Wrap | None = None,
    fractile: float | None = None,
    most_layers: int = 30,
    **options: Any,
) -> Retrofit:
    """Find the fewest layers of a sheet that reach every target given, and that carry the loads.

    Parameters
    ----------
    column : Column
        Its wrap is the sheet to use. Its own number of layers is ignored. So is its length, if that is too short.
    model : str, Model, Calibration or path
    strength : float, optional
        The confined strength to reach, in the column's units.
    strain : float, optional
        The axial strain to reach before the wrap ruptures, as a plain ratio.
    drift, ductility : float, optional
        The drift capacity, as a plain ratio, and the ductility to reach, by `oc.assess`. They need a `length`.
    length, hinges
        As for `oc.assess`.
    axial_load, moment_y, moment_z : float
        As for `oc.utilisation`. The section must carry them, so with no other target they are the target.
    cases, factors
        As for `oc.utilisation`. The factors act on the strength under the loads, and on no other target. A drift is
        estimated under `axial_load`, or else under the largest compression of the cases.
    direction : {"depth", "width", "both"}
        As for `oc.assess`. With "both", the column must reach the target in each.
    allow_shear : bool
        By default a drift or a ductility counts only once the column fails in flexure. Where no wrap achieves that,
        flexure-shear is accepted with a warning. True accepts any failure mode, that of a lap too.
    practice : bool
        Whether to take the layers that practice asks for a drift or a ductility, for the hinge, any lap and shear.
        They are never fewer than ours, and may exceed `most_layers`. Those rules are recalled, and are no code check.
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
    if wrap is not None:  # a column has warned of its own
        for doubt in doubts_of_frp(vars(wrap)):
            warn(doubt, DoubtfulInputWarning)
    targets = _targets(strength, strain, drift, ductility)
    load = one_case(axial_load, moment_y, moment_z)
    if not (targets or any(load) or cases is not None):
        raise InputError("give a strength or a strain, a drift or a ductility to reach, or loads to carry.", "strength")
    counts = range(1, whole("most_layers", most_layers, 1, MOST_LAYERS) + 1)
    is_lateral = "drift" in targets or "ductility" in targets
    if is_lateral and not has_moment(load) and (cases is not None or factors is None):
        load = one_case(0, 0, 0)  # an assessment checks the axial load itself
    to_carry = None
    if cases is not None or any(load):
        to_carry = demands_of(column, load, cases, factors)
    warn_of_unused({"factors": factors is not None and to_carry is None}, "there are no loads to carry")
    whole_height = replace(column, wrap=replace(sheet, length=None))  # the length is part of the answer
    if not is_lateral:
        unused = {
            "length": length is not None,
            "hinges": hinges not in ("start", None),
            "direction": direction != "depth",
        }
        unused |= {"allow_shear": allow_shear, "practice": practice}
        warn_of_unused(unused, "only a target drift or ductility needs that")
        trials = Trials(whole_height, model, options, counts, targets, fractile, to_carry, None)
        return _for_the_section(trials, sheet.length)
    if length is None:
        raise InputError("a target drift or ductility needs the column's length.", "length")
    worst_mode = SHEAR if flag("allow_shear", allow_shear) else FLEXURE
    target = Target(targets.get("drift"), targets.get("ductility"), fractile, worst_mode)
    if to_carry and cases is not None:
        axial_load = float(to_carry.cases.loads[:, 0].max())
    loading = Loading.of(length, load_or_zero(axial_load), hinges, direction)
    trials = Trials(whole_height, model, options, counts, targets, fractile, to_carry, loading)
    return _with_own_length(for_the_drift(trials, target, flag("practice", practice)), sheet.length)


def _with_own_length(found: Retrofit, length: float | None) -> Retrofit:
    """Give the result's column the length that the user's wrap had, if that is enough."""
    assessment = found.assessment
    assert assessment is not None
    if length is None or found.column.wrap is None or found.wrap_length is None:
        return found
    if length >= found.wrap_length or sizing.extent(assessment, length) == sizing.WHOLE_HEIGHT:
        return replace(found, column=replace(found.column, wrap=replace(found.column.wrap, length=length)))
    extent = sizing.extent(assessment, found.wrap_length)
    doubt = f"wrap.length = {in_full(length)} is too short. The results are for a wrap over {extent}."
    warn(doubt)
    notes = (*found.notes, doubt)
    return replace(found, column=assessment.column, notes=notes, assessment=replace(assessment, notes=notes))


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
    return targets


def _for_the_section(trials: Trials, length: float | None) -> Retrofit:
    run = trials.lightest.run
    if trials.loads and trials.targets and run.solution.strain is None:
        warn_of_unused({"the load": True}, f"{run.model.name} draws no curve for a section")
        trials.loads = None
    found = trials.fewest([0, *trials.counts], lambda _: True)
    if found is None:
        raise shortfall.not_enough(trials, trials.heaviest.with_loads(trials.heaviest.concrete), "")
    found.warn()
    result = found.with_loads(found.concrete)
    if length is None or result.column.wrap is None:
        return result
    if trials.bare.carries:
        return replace(result, column=replace(result.column, wrap=replace(result.column.wrap, length=length)))
    doubt = (
        f"wrap.length = {in_full(length)} would leave a bare middle that fails. The results are for the whole height."
    )
    warn(doubt)
    return replace(result, notes=(*result.notes, doubt))
