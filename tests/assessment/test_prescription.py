"""The wrap that a sizing prints is the wrap to build."""

import math
from dataclasses import replace

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from support import OLD, SHEET, TIED, changed, old_column, with_layers

import osconfine as oc
from osconfine.assessment.assess import capacity_of

pytestmark = pytest.mark.filterwarnings("ignore::osconfine.OsconfineWarning")
MODES = ("flexure", "flexure-shear", "lap", "shear")
NUMBERS = ("force", "shear_strength", "yield_drift", "drift", "ductility", "axial_failure_drift")
SLENDER = {"length": 4000, "axial_load": 400e3, "hinges": "both"}
WALL_LIKE = oc.Column(
    section=oc.Rectangle(width=250, depth=700, cover=20, corner_radius=25),
    concrete=oc.Concrete(strength=16),
    ties=oc.Ties(kind="hoop", diameter=6, spacing=200, strength=250, hooks=90),
    bars=oc.Bars(count=10, diameter=18, strength=420),
)


def as_built(found):
    return changed(found.column, wrap={"length": found.wrap_length}) if found.layers else found.column


def shortfall(column, **arguments):
    with pytest.raises(oc.InputError) as raised:
        oc.layers_needed(column, "combined", wrap=SHEET, **arguments)
    return raised.value


@given(st.integers(0, 10**6), st.sampled_from(["N-mm", "kip-in"]), st.booleans())
@settings(max_examples=14)
def test_a_column_that_is_built_as_prescribed_has_every_reported_number(seed, units, practice):
    column, loading = old_column(seed)
    column = with_layers(column, 1).to(units)
    if units == "kip-in":
        loading |= {"length": loading["length"] / 25.4, "axial_load": loading["axial_load"] / 4448.22}
    try:
        found = oc.layers_needed(column, "combined", drift=0.015, direction="both", practice=practice, **loading)
    except oc.InputError as error:
        assert "no number of layers" in str(error) or "no wrap" in str(error)
        return
    assert found.drift == found.assessment.drift >= 0.015
    assert found.layers_in_practice is None or found.layers_in_practice >= found.layers
    for direction in ("depth", "width"):
        built = oc.assess(as_built(found), "combined", direction=direction, **loading)
        assert MODES.index(built.mode) <= MODES.index(found.assessment.mode) < MODES.index("lap")
        for name in NUMBERS:
            assert getattr(built, name) >= getattr(found.assessment, name) * (1 - 1e-9), name
    whole = oc.assess(found.column, "combined", direction="both", **loading)
    assert (found.drift, found.assessment.force) == pytest.approx((whole.drift, whole.force))
    if 0 < found.wrap_length < loading["length"]:
        steps = found.wrap_length / (50 if units == "N-mm" else 2)
        assert steps == pytest.approx(round(steps))
        assert found.wrap_length >= 1.25 * (column.bars.lap_length or 0)


def test_one_step_less_loses_some_drift():
    found = oc.layers_needed(TIED, "combined", wrap=SHEET, drift=0.06, **SLENDER)
    assert 400 < found.wrap_length < 2000
    shorter = changed(found.column, wrap={"length": found.wrap_length - 50})
    assert oc.assess(shorter, "combined", **SLENDER).drift < found.drift
    assert "One step less, it loses" in found.assessment.to_html()


@pytest.mark.parametrize(("lap", "length"), [(1200, 1500), (1210, 1550)])
def test_the_wrap_passes_a_lap_by_a_quarter(lap, length):
    lapped = changed(TIED, bars={"lap_length": lap})
    assert oc.layers_needed(lapped, "combined", wrap=SHEET, drift=0.055, **SLENDER).wrap_length == length


def test_the_bare_middle_keeps_its_margin_in_shear():
    loading = SLENDER | {"length": 2600}
    margins = []
    lengths = []
    for spacing in (74, 78):
        column = changed(OLD, ties={"spacing": spacing, "diameter": 10}, bars={"diameter": 32, "ultimate_strain": 0.02})
        found = oc.layers_needed(column, "combined", wrap=SHEET, strength=23, drift=0.001, **loading)
        ends_only = oc.assess(changed(found.column, wrap={"length": 1100}), "combined", **loading)
        assert (ends_only.mode, ends_only.drift) == ("flexure", found.drift)
        margins.append(ends_only.shear_strength / ends_only.force)
        lengths.append(found.wrap_length)
    assert 1.12 < margins[1] < 1.15 < margins[0] < 1.18
    assert lengths[0] < lengths[1] == 2600


def test_a_length_that_is_too_short_is_lengthened_in_the_column_too():
    column = replace(changed(TIED, bars={"lap_length": 1000}), wrap=replace(SHEET, length=1050))
    with pytest.warns(oc.OsconfineWarning, match="wrap.length = 1050 is too short"):
        found = oc.layers_needed(column, "combined", drift=0.052, **SLENDER)
    assert found.column.wrap.length == found.wrap_length == 1250


def test_with_both_directions_each_result_is_the_worse_one():
    loading = {"length": 3000, "axial_load": 700e3, "hinges": "both"}
    for column in (WALL_LIKE, with_layers(WALL_LIKE, 2)):
        depth, width, both = (oc.assess(column, "combined", direction=x, **loading) for x in ("depth", "width", "both"))
        for name in NUMBERS:
            assert getattr(both, name) == min(getattr(depth, name), getattr(width, name))
        assert both.mode == max(depth.mode, width.mode, key=MODES.index)
        assert both.direction == min(depth, width, key=lambda each: each.drift).direction
        assert len(set(both.notes)) == len(both.notes)
    assert both.bare.axial_failure_drift == width.bare.axial_failure_drift < depth.bare.axial_failure_drift
    assert both.bare.drift == depth.bare.drift < width.bare.drift


def test_sizing_ends_a_lap_failure_or_says_how_long_the_lap_must_be():
    # With 30 MPa, bars of 20 mm and 420 MPa need a lap of 460 mm bare, and of 306.7 mm under a wrap.
    savable, hopeless = (changed(TIED, bars={"lap_length": lap}) for lap in (310, 305))
    found = oc.layers_needed(savable, "combined", wrap=SHEET, drift=0.005, **SLENDER)
    assert (found.assessment.bare.mode, found.assessment.mode) == ("lap", "flexure")
    assert oc.assess(with_layers(savable, found.layers - 1), "combined", **SLENDER).mode == "lap"
    assert "it reaches the target, but fails in a brittle way" in str(shortfall(hopeless, drift=0.005, **SLENDER))
    assert "too short for any wrap: it lets go before the bars yield, and would have to be 307 mm long" in str(
        shortfall(hopeless, drift=0.005, **SLENDER)
    )
    accepted = oc.layers_needed(hopeless, "combined", wrap=SHEET, drift=0.005, allow_shear=True, **SLENDER)
    assert (accepted.layers, accepted.assessment.mode) == (0, "lap")


def test_the_lap_is_blamed_only_if_continuous_bars_reach_the_target():
    lapped = changed(TIED, bars={"lap_length": 330})
    most, continuous = (oc.assess(with_layers(each, 30), "combined", **SLENDER).drift for each in (lapped, TIED))
    assert "governed by the lap splice" in str(shortfall(lapped, drift=(most + continuous) / 2, **SLENDER))
    text = str(shortfall(lapped, drift=1.05 * continuous, **SLENDER))
    assert "with continuous bars too" in text
    assert "lap splice" not in text


def test_where_no_wrap_is_enough_the_row_is_worked_at_the_layers_worth_having():
    loading = {"length": 1100, "axial_load": 900e3}
    error = shortfall(OLD, drift=0.09, **loading)
    layers = error.best.layers
    most, best, fewer = (oc.assess(with_layers(OLD, n), "combined", **loading).drift for n in (30, layers, layers - 1))
    assert fewer < 0.98 * most <= best == error.best.drift
    assert f"A wrap of {layers} layers over the whole height ends the shear failure" in str(error)


def test_layers_that_draw_no_curve_are_passed_over():
    strong = changed(TIED, section={"diameter": 600}, concrete={"strength": 70}, ties={"spacing": 250})
    sheet = oc.Wrap(thickness=0.111, modulus=230e3, strength=3800)
    with pytest.raises(oc.InputError, match="draws no curve"):
        oc.curve(replace(strong, wrap=sheet), "aci440")
    loading = {"length": 2000, "axial_load": 2e6}
    target = oc.assess(replace(strong, wrap=replace(sheet, layers=6)), "aci440", **loading).drift
    assert 1 < oc.layers_needed(strong, "aci440", wrap=sheet, drift=target, **loading).layers <= 6


def test_practice_for_a_lap_and_for_shear_by_hand():
    # ACI 440.2R's 1500 x 400 / 230,000 is 2.609 mm, which is 15.6 layers. A circle's 1000 gives 10.4.
    sheet = oc.Wrap(thickness=0.167, modulus=230e3, strength=3800)
    for column, layers in ((OLD, 16), (TIED, 11)):
        lapped = changed(column, bars={"lap_length": 900})
        ours = oc.layers_needed(lapped, "combined", wrap=sheet, drift=0.01, **SLENDER)
        usual = oc.layers_needed(lapped, "combined", wrap=sheet, drift=0.01, practice=True, most_layers=5, **SLENDER)
        assert ours.layers < ours.layers_in_practice == usual.layers == usual.layers_in_practice == layers

    # One thin layer carries 2 x 0.02 x 230,000 x 0.004 x 351.5 = 12.94 kN.
    film = replace(sheet, thickness=0.02)
    found = oc.layers_needed(OLD, "combined", wrap=film, drift=0.005, length=1100, axial_load=900e3, practice=True)
    capacity = capacity_of(found.assessment)
    demand = 1.5 * capacity.sections.bare.nominal_moment / (1100 - 60) / 0.85
    assert found.layers == math.ceil((demand - capacity.shear.rest) / 12.935e3) > 30


def test_practice_is_never_fewer_than_ours_and_says_where_its_margin_cannot_be_had():
    found = oc.layers_needed(TIED, "combined", wrap=SHEET, strength=60, drift=0.005, **SLENDER)
    assert found.layers_in_practice == found.layers > 2
    with pytest.warns(oc.OsconfineWarning, match="the web would crush first"):
        oc.layers_needed(OLD, "combined", wrap=SHEET, drift=0.01, length=750, axial_load=400e3, practice=True)
    with pytest.warns(oc.IgnoredInputWarning, match="practice is not used"):
        oc.layers_needed(TIED, "combined", wrap=SHEET, strength=40, practice=True)


def test_a_length_of_ones_own_limits_neither_the_layers_nor_the_mode():
    loading = {"length": 2200, "axial_load": 900e3, "hinges": "both", "drift": 0.02}
    free = oc.layers_needed(OLD, "combined", wrap=SHEET, **loading)
    short = oc.layers_needed(OLD, "combined", wrap=replace(SHEET, length=400), **loading)
    assert (short.layers, short.wrap_length, short.drift, short.column) == (free.layers, 2200, free.drift, free.column)
    assert "too short" in short.notes[-1]
    enough = oc.layers_needed(OLD, "combined", wrap=replace(SHEET, length=1100), **loading)
    assert (enough.notes, enough.column.wrap.length) == (free.notes, 1100)


def test_in_inches_the_length_is_in_steps_of_two():
    column = with_layers(changed(TIED, bars={"lap_length": 1210}), 1).to("kip-in")  # 1.25 times the lap is 59.5 in
    assert oc.layers_needed(column, "combined", drift=0.055, length=160, axial_load=90, hinges="both").wrap_length == 60
