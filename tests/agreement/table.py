"""What must agree, and within how much. A larger gap passes only if the result has a note that says why."""

import math
import re
from collections.abc import Callable
from typing import NamedTuple

import numpy as np

import osconfine as oc
from osconfine.basics.units import SYSTEMS

from .answers import Answers

ROUNDING = 1e-5


class Row(NamedTuple):
    """`first` and `second` take a column's `Answers`. Each gives numbers, or None if it has no answer.

    `excuses` are pairs: the name of an answer, and words that one of its notes must hold.
    """

    name: str
    tolerance: float
    first: Callable
    second: Callable
    excuses: tuple[tuple[str, str], ...] = ()


class Outcome(NamedTuple):
    """`gap` is None where neither has an answer, and infinite where only one has."""

    gap: float | None
    excuse: str | None
    agrees: bool
    values: tuple


def compare(row, answers):
    values = (_or_refusal(row.first, answers), _or_refusal(row.second, answers))
    missing = [value is None or isinstance(value, oc.InputError) for value in values]
    if all(missing):
        return Outcome(None, None, True, values)
    gap = math.inf if any(missing) else _gap(*values)
    if gap <= row.tolerance:
        return Outcome(gap, None, True, values)
    for name, words in row.excuses:
        notes = getattr(_or_refusal(getattr, answers, name), "notes", ())
        if any(words in note for note in notes):
            return Outcome(gap, words, True, values)
    return Outcome(gap, None, False, values)


def _or_refusal(function, *arguments):
    try:
        return function(*arguments)
    except oc.InputError as error:
        return error


def _gap(first, second):
    """The largest difference, over the larger of the two. Each of several quantities has its own scale."""
    if isinstance(first, tuple):
        return max(_gap(*pair) for pair in zip(first, second, strict=True))
    first = np.asarray(first, dtype=float)
    second = np.asarray(second, dtype=float)
    if first.shape != second.shape or not np.isfinite([first, second]).all():
        return 0.0 if np.array_equal(first, second) else math.inf
    scale = np.abs([first, second]).max()
    return float(np.abs(first - second).max() / scale) if scale else 0.0


def _stress_at_the_predicted_strain(a):
    if a.predict.strain is None:
        return a.curve.peak_stress
    return a.curve.stress(a.predict.strain)


def _strain_of_the_squash_load(a):
    """The strain at the peak, up to the rupture of the wrap. After that, the column has another curve."""
    run = a.axial_response
    return run.strain[np.where(run.strain <= (run.rupture_strain or math.inf), run.load, 0).argmax()]


def _load_by_hand(a):
    """Each curve's stress times its area, and bars that harden along a cubic to 1.25 fy at a strain of 0.10."""
    column = a.case.column
    strain = _strain_of_the_squash_load(a)
    cover = oc.curve(*a.given, "cover")
    load = a.curve.stress(strain) * (column.core_area - column.steel_area)
    load += cover.stress(strain) * (column.section.area - column.core_area)
    modulus = 200e3 / SYSTEMS[column.units].stress
    for bars in column.bar_groups:
        to_go = np.interp(strain, [bars.strength / modulus, 0.10], [1, 0])
        stress = min(modulus * strain, bars.strength * (1.25 - 0.25 * to_go**3))
        load += stress * bars.count * bars.bar_area
    return load


def _load_in_opensees(a):
    return np.interp(_strain_of_the_squash_load(a), a.axial_response.strain, a.axial_response.load)


def _pushed_force(a):
    """The force of `assess` on the side that a pushover takes. With unequal bars, a note gives the other side's."""
    for note in a.assess.notes:
        other = re.search(r"have the (?:bottom|-z side) in compression.* the peak force is (\S+)", note)
        if other:
            return float(other[1])
    return a.assess.force


def _assessed(a):
    return a.assess.drift and (a.assess.force, a.assess.drift)


def _of_the_backbone(a):
    """Its force and its drift capacity. Between two fixed ends, one end bends each way.

    For a cantilever, `assess` gives one side. A note names it, unless the two are within 5 %.
    """
    forward, backward = _backbone_forces(a)
    if a.case.hinges == "both":
        force = (forward + backward) / 2
    elif any("The bars are not symmetric" in note for note in a.assess.notes):
        force = forward if _pushed_force(a) == a.assess.force else backward
    elif abs(math.log(forward / backward)) < 0.052:
        force = min(forward, backward, key=lambda each: abs(each - a.assess.force))
    else:
        force = math.nan
    return force, a.backbone.rotation[3]


def _backbone_forces(a):
    span = a.case.length / 2 if a.case.hinges == "both" else a.case.length
    return a.backbone.moment.max() / span, -a.backbone.negative_moment.min() / span


def _pushed_backbone(a):
    """Its highest force at the pushover's steps, which may miss the corner, and its force at the last step."""
    table = a.backbone
    moment = np.interp(a.lumped.drift, table.rotation, table.moment)
    if a.case.hinges == "both":
        moment -= np.interp(a.lumped.drift, -table.negative_rotation, table.negative_moment)
    return moment.max() / a.case.length, moment[-1] / a.case.length


def _is_brittle(a):
    return any("A shear failure is brittle" in note for note in a.assess.notes)


def _fails_in_shear(pushover):
    return any(event.limit == "shear failure" for event in pushover.events)


def _with_the_clauses(a):
    """The answers for the curve that `utilisation` takes, if the model is a code's with clauses of its own."""
    model = oc.model_info(a.case.model)
    clauses = {**model.strength_options, **model.bending_options}
    return Answers(a.case._replace(model=oc.curve(*a.given, **clauses))) if clauses else None


def _peak_moment(a):
    return math.hypot(a.loads_at_the_peak["moment_y"], a.loads_at_the_peak["moment_z"])


def _peak_with_the_clauses(a):
    other = _with_the_clauses(a)
    return other and _peak_moment(other)


def _strength_with_the_clauses(a):
    other = _with_the_clauses(a)
    return other and oc.utilisation(*a.given, **other.loads_at_the_peak).moment_strength


def _nearest_load(a):
    return np.abs(a.interaction.axial_load - a.case.axial_load).argmin()


def _peak_at_the_nearest_load(a):
    return oc.moment_curvature(*a.given, a.interaction.axial_load[_nearest_load(a)], angle=a.angle).moment.max()


def _in_newtons(a):
    units = SYSTEMS[a.case.column.units]
    peak = a.moment_curvature.moment.max() * units.force * units.length
    return a.predict.strength * units.stress, a.curve.ultimate_strain, peak


def _assessed_in_newtons(a):
    force = SYSTEMS[a.case.column.units].force
    found = a.assess
    return found.force * force, found.shear_strength * force, found.drift or 0, found.axial_failure_drift or 0


def _of_command(name, cells, flags=lambda a: {}):
    def run(a):
        table = a.command(name, **flags(a))
        return tuple(np.where(table[cell] == "", "0", table[cell]).astype(float).squeeze() for cell in cells)

    return run


def _of_function(name, cells):
    return lambda a: tuple(0 if (value := getattr(getattr(a, name), cell)) is None else value for cell in cells)


def _command_row(name, answer, cells, flags=lambda a: {}):
    label = name if answer.replace("_", "-") == name else f"{name}, {answer}"
    return Row(f"osconfine {label}", ROUNDING, _of_command(name, cells, flags), _of_function(answer, cells))


def _loads_to_carry(a):
    return {name: 0.9 * value if "moment" in name else value for name, value in a.loads_at_the_peak.items()}


def _layers_by_function(a):
    found = oc.layers_needed(*a.given, **_loads_to_carry(a))
    return found.layers, found.utilisation.ratio


def _layers_by_command(a):
    if a.case.column.wrap is None:
        return None  # there is no sheet to count
    return _of_command("layers", ("layers", "ratio"), _loads_to_carry)(a)


def _exported(a):
    table = a.command("export")
    return tuple(table[name].astype(float) for name in ("strain", "stress"))


def _tabled(a):
    table = oc.material(a.curve).backbone
    return table.strain, table.stress


_BARE_IS_STRONGER = ("axial_response", "Without its wrap, the column carries")

FUNCTIONS = (
    Row(
        "predict and curve: strength",
        0.005,
        lambda a: a.predict.strength,
        _stress_at_the_predicted_strain,
        (("predict", "The strength is the curve's peak"),),
    ),
    Row(
        "curve and axial_response: load",
        0.005,
        _load_by_hand,
        _load_in_opensees,
        (("axial_response", "the section at the lap"),),
    ),
    Row(
        "axial_response and interaction: squash load",
        0.005,
        lambda a: a.axial_response.load.max(),
        lambda a: a.interaction.axial_load.max(),
        (_BARE_IS_STRONGER,),
    ),
    Row(
        "axial_response and utilisation: squash load",
        0.005,
        lambda a: a.axial_response.load.max(),
        lambda a: a.squashed.axial_strength,
        (("squashed", "a load at the centroid bends"), ("axial_response", "without its clause"), _BARE_IS_STRONGER),
    ),
    Row(
        "moment_curvature and interaction: moment",
        0.02,
        _peak_at_the_nearest_load,
        lambda a: a.interaction.moment[_nearest_load(a)],
    ),
    Row(
        "moment_curvature and utilisation: moment",
        0.02,
        _peak_moment,
        lambda a: a.utilisation.moment_strength,
        (("moment_curvature", "without its clause"),),
    ),
    Row("the same, with a code's clauses: moment", 0.02, _peak_with_the_clauses, _strength_with_the_clauses),
    Row("assess and backbone: force, drift", ROUNDING, _assessed, _of_the_backbone),
    Row(
        "backbone and lumped pushover: force",
        0.005,
        _pushed_backbone,
        lambda a: (a.lumped.force.max(), a.lumped.force[-1]),
        (("lumped", "its two ends do not peak together"),),
    ),
    Row("assess and lumped pushover: drift", ROUNDING, lambda a: a.assess.drift, lambda a: a.lumped.drift[-1]),
    Row(
        "assess and fibre pushover: force",
        0.10,
        _pushed_force,
        lambda a: a.fibre.force.max(),
        (("fibre", "still rising at the drift capacity"),),
    ),
    Row(
        "assess and fibre pushover: shear failure",
        0,
        _is_brittle,
        lambda a: _fails_in_shear(a.fibre),
        (("assess", "The bars are not symmetric"),),
    ),
    Row("assess and fibre pushover: drift", ROUNDING, lambda a: a.assess.drift, lambda a: a.fibre.drift[-1]),
    Row("two unit systems: section", 0.001, _in_newtons, lambda a: _in_newtons(a.in_other_units)),
    Row("two unit systems: assess", 0.001, _assessed_in_newtons, lambda a: _assessed_in_newtons(a.in_other_units)),
)
COMMANDS = (
    _command_row("predict", "predict", ("strength", "strain")),
    Row("osconfine export", ROUNDING, _exported, _tabled),
    _command_row("assess", "assess", ("force", "shear_strength", "drift", "ductility"), lambda a: a.case.loading),
    _command_row(
        "moment-curvature",
        "moment_curvature",
        ("curvature", "moment"),
        lambda a: {"axial_load": a.case.axial_load, "angle": a.angle},
    ),
    _command_row("interaction", "interaction", ("axial_load", "moment"), lambda a: {"angle": a.angle}),
    _command_row("pushover", "fibre", ("displacement", "force"), lambda a: a.case.loading),
    _command_row("pushover", "lumped", ("displacement", "force"), lambda a: {**a.case.loading, "element": "lumped"}),
    Row("osconfine layers", ROUNDING, _layers_by_command, _layers_by_function),
)
TABLE = (*FUNCTIONS, *COMMANDS)
