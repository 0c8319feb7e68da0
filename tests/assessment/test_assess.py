"""oc.assess against hand calculations, and against what an engineer would expect of it."""

import math
import re
import warnings
from dataclasses import replace
from itertools import pairwise

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from support import (
    BEAM,
    COLUMN,
    NEW_SHAPES,
    OLD,
    SHEET,
    TIED,
    UNITS,
    WRAPPED,
    changed,
    loaded_columns,
    old_column,
    with_layers,
)

import osconfine as oc
from osconfine.assessment.assess import capacity_of
from osconfine.capacity import practice

SQUAT = {"length": 1100, "axial_load": 900e3}


def symbols(assessment):
    return capacity_of(assessment).workings[-1].values


def test_shear_strength_by_hand():
    found = oc.assess(OLD, "mander1988", **SQUAT)
    c = symbols(found)["c"]
    assert c == pytest.approx(160, abs=8)  # a stress block gives 0.85 x 22 x 400 x 0.85 c = 900 kN + net bar force
    area = 400**2 - (4 - math.pi) * 30**2
    concrete = 1.0 * (0.5 + 20 * 3927 / area) * 0.29 * 0.8 * area * 22**0.5
    ties = (4 - 4 * 250 / 320) * 2 * 28.27 * 300 / math.tan(math.radians(30)) * (400 - c - 33) / 250
    assert found.shear_strength == pytest.approx(concrete + ties + 900e3 * (400 - c) / 2200, rel=1e-3)
    assert (found.mode, found.force) == ("shear", found.shear_strength)
    wrapped = oc.assess(with_layers(OLD, 2), "combined", **SQUAT)
    assert wrapped.shear_strength - found.shear_strength == pytest.approx(2 * 0.334 * 230e3 * 0.004 * 351.5, rel=1e-3)
    assert wrapped.mode == "flexure"


def test_the_code_formulas_by_hand():
    found = oc.assess(OLD, "mander1988", **SQUAT)
    # n = 0.2569; 3 bars of 8 in compression; α = (1 - 250 / 668)² (1 - 4 x 303² / (6 x 334²)) = 0.1767.
    eurocode = 0.016 * 0.3**0.2569 * (3 / 5 * 22) ** 0.225 * 2.75**0.35 * 25 ** (0.1767 * 5.655e-4 * 300 / 22) / 1.2
    assert found.by_code["EN 1998-3"] == pytest.approx(eurocode, rel=1e-3)
    slender = oc.assess(TIED, "mander1988", length=3000, axial_load=377e3)
    # n = 0.1; V0 = 100.5 x 400 x 320 / 100 + 2.739 / 4 x √(1 + 3 / 2.739) x 0.8 x 125,664 = 228.3 kN.
    plastic = 0.06 - 0.006 + 1.3 * 100.5 / 40e3 - 0.037 * slender.force / 228.3e3
    assert slender.by_code["ASCE 41"] == pytest.approx(slender.yield_drift + plastic, rel=1e-3)


@pytest.mark.parametrize(("layers", "gain"), [(1, 1.19), (5, 1.77)])
def test_the_published_gain_of_a_wrap(layers, gain):
    column = with_layers(changed(OLD, concrete={"strength": 25}, ties={"spacing": 100, "diameter": 8}), layers)
    found = oc.assess(column, "combined", length=3000, axial_load=1200e3)
    assert found.by_code["EN 1998-3"] / found.bare.by_code["EN 1998-3"] == pytest.approx(gain, abs=0.005)
    assert found.drift / found.bare.drift == pytest.approx(gain, rel=0.01)
    assert any("No wrapped column tested" in note for note in found.notes)


def test_the_gain_is_bounded():
    small = changed(COLUMN, section={"diameter": 250}, concrete={"strength": 15}, bars={"diameter": 12})
    found = oc.assess(with_layers(small, 8), "combined", length=1000, axial_load=100e3)
    assert symbols(found)["kg"] == pytest.approx(25 ** (1 / 2.8))  # the top of x (1 - 0.7 x)
    assert found.bare.drift < found.drift <= 0.10


@given(st.integers(0, 10**6), st.sampled_from([0, 1, 3]), st.sampled_from([None, 300, 700]), st.booleans())
@settings(max_examples=80)
def test_each_equation_of_the_sheet_gives_its_value(seed, layers, wrapped_length, has_unequal_bars):
    column, loading = old_column(seed)
    if has_unequal_bars:
        column = replace(BEAM, bars=[replace(bars, lap_length=column.bars.lap_length) for bars in BEAM.bars])
        loading = {"length": loading["length"], "axial_load": seed % 7 * 4e5, "hinges": "both"}
    if layers:
        column = replace(column, wrap=replace(SHEET, layers=layers, length=wrapped_length))
    capacity = capacity_of(oc.assess(column, "combined", **loading))
    workings = list(capacity.workings)
    if layers:
        workings.append(practice.layers(capacity, 0.03).working)
    for working in workings:
        for equation in working.equations:
            if equation.formula:
                text = equation.numbers.translate({ord("×"): "*", ord("^"): "**", ord("√"): "sqrt", ord("π"): "pi"})
                value = eval(text, {"sqrt": math.sqrt, "exp": math.exp, "pi": math.pi})
                slack = {"N": 500, "": 2e-3 if equation.value > 0.15 or equation.symbol[0] == "k" else 2e-4}.get(
                    equation.unit, 0
                )  # differences of rounded numbers
                assert value == pytest.approx(equation.value, rel=5e-3, abs=slack), equation


@given(loaded_columns(), st.sampled_from([0.111, 0.167, 1.0]))
@settings(max_examples=40)
def test_a_further_layer_never_does_harm(case, thickness):
    column, loading = case
    sheet = replace(SHEET, thickness=thickness)
    series = [column, *(replace(column, wrap=replace(sheet, layers=count)) for count in (1, 2, 3, 5, 12))]
    for fewer, more in pairwise(oc.assess(each, "combined", **loading) for each in series):
        assert more.force >= fewer.force
        assert more.shear_strength >= fewer.shear_strength
        assert more.drift >= fewer.drift
        assert more.ductility >= fewer.ductility


@given(loaded_columns())
@settings(max_examples=20)
def test_every_result_tends_to_the_bare_columns_as_the_wrap_vanishes(case):
    bare, loading = case

    def results(column):
        found = oc.assess(column, "combined", **loading)
        push = oc.lateral_response(column, "combined", **loading)
        bend = oc.moment_curvature(column, "combined", loading["axial_load"])
        squash = oc.axial_response(column, "combined")
        return [
            *(found.force, found.shear_strength, found.drift, found.ductility),
            oc.member(column, "combined", hinges="start", **loading).hinge_length,
            *(push.force.max(), push.displacement[-1], bend.moment.max(), bend.curvature[-1]),
            *(squash.load.max(), squash.strain[-1], oc.interaction(column, "combined").moment.max()),
        ]

    film = oc.Wrap(thickness=0.01, modulus=1e4, ultimate_strain=0.015)
    assert results(replace(bare, wrap=film)) == pytest.approx(results(bare), rel=0.02)


@given(loaded_columns(), st.integers(0, 4))
@settings(max_examples=40)
def test_a_pushover_ends_where_assess_says(case, layers):
    column, loading = with_layers(case[0], layers), case[1]
    found, push = oc.assess(column, "combined", **loading), oc.lateral_response(column, "combined", **loading)
    assert push.displacement[-1] / loading["length"] == pytest.approx(found.drift)
    assert push.events[-1].limit == ("drift capacity" if found.mode == "flexure" else "shear failure")
    assert push.force.max() == pytest.approx(found.force, rel=0.12)
    assert push.force.max() < 1.01 * found.shear_strength


def test_until_limit_gives_the_first_material_limit():
    push = oc.lateral_response(OLD, "mander1988", **SQUAT, until="limit")
    limits = [event.limit for event in push.events]
    assert limits[-1] == "core crushing"
    assert "shear failure" in limits and push.force.max() > 1.05 * oc.assess(OLD, "mander1988", **SQUAT).force
    with pytest.raises(oc.InputError, match="Did you mean 'limit'"):
        oc.lateral_response(OLD, "mander1988", **SQUAT, until="limits")


def test_the_same_column_entered_other_ways():
    column = with_layers(OLD, 2)
    first = oc.assess(column, "combined", **SQUAT)
    others = [oc.assess(column, "combined", length=2200, axial_load=900e3, hinges="both")]
    others.append(oc.assess(column, oc.curve(column, "combined"), **SQUAT, hinges="end"))
    for other in others:
        assert (other.force, other.drift) == pytest.approx((first.force, first.drift))
    for units, (mpa, mm) in UNITS.items():
        other = oc.assess(column.to(units), "combined", length=1100 / mm, axial_load=900e3 / mpa / mm**2)
        assert (other.force * mpa * mm**2, other.drift) == pytest.approx((first.force, first.drift), rel=1e-5)


def test_a_section_upside_down_gives_the_same_answer():
    flipped = replace(BEAM, bars=[replace(bars, from_top=600 - bars.from_top) for bars in BEAM.bars])
    first, second = (oc.assess(each, "mander1988", length=2000) for each in (BEAM, flipped))
    assert (first.force, first.drift, first.mode) == (
        pytest.approx(second.force),
        pytest.approx(second.drift),
        second.mode,
    )
    assert "the top in compression" in " ".join(first.notes)
    assert "the bottom in compression" in " ".join(second.notes)


def test_the_confinement_model_counts():
    drifts = [oc.assess(TIED, model, length=2000, axial_load=1e6).drift for model in ("plain", "mander1988")]
    assert drifts[0] < 0.8 * drifts[1]
    assert oc.assess(COLUMN, "lam2003", length=2000).bare.drift == oc.assess(TIED, "mander1988", length=2000).drift


def test_fractiles():
    found = oc.assess(TIED, "mander1988", length=2000)
    assert found.drift_at(0.5) == pytest.approx(found.drift)
    assert found.drift_at(0.1587) == pytest.approx(found.drift * math.exp(-0.5), rel=1e-3)
    with pytest.raises(oc.InputError, match="fractile"):
        found.drift_at(16)


@pytest.mark.parametrize("damage", [0.3, 0.5])
def test_damage_never_adds_drift_and_a_curve_that_says_so_warns(damage):
    loading = {"length": 1500, "axial_load": 700e3}
    sound = oc.assess(changed(COLUMN, concrete={"damage": 0}), "mesbah2017", **loading)
    damaged = changed(COLUMN, concrete={"damage": damage})
    with pytest.warns(oc.OsconfineWarning, match="No damaged column"):
        assert oc.assess(damaged, "mesbah2017", **loading).drift <= sound.drift
    with pytest.warns(oc.OsconfineWarning, match="more ultimate strain than it gives the sound one"):
        oc.moment_curvature(damaged, "mesbah2017", 700e3)


def test_a_curve_that_makes_a_wrap_look_harmful_warns():
    column = changed(COLUMN, ties={"diameter": 14, "spacing": 50}, wrap={"layers": 1})
    with pytest.warns(oc.OsconfineWarning, match="less strength than mander1988 gives its ties alone"):
        oc.axial_response(column, "lam2003")
    with warnings.catch_warnings(record=True, action="always") as caught:
        oc.axial_response(column, "combined")
    assert not [each for each in caught if "published curve" in str(each.message)]


@pytest.mark.parametrize(("name", "words"), [("tube", "hollow"), ("box", "hollow"), ("oblong", "oblong")])
def test_an_untested_shape_says_what_its_number_rests_on(name, words):
    with pytest.warns(oc.RangeWarning, match=f"No {words} column tested"):
        found = oc.assess(NEW_SHAPES[name], "mander1988", length=5000, axial_load=1e6)
    assert 0.005 < found.drift < 0.1


def test_no_number_is_given_without_steel_bars():
    frp = changed(TIED, bars={"material": "frp", "modulus": 50e3, "strength": 900})
    with pytest.raises(oc.InputError, match="FRP bars"):
        oc.assess(frp, "mander1988", length=2000)
    with pytest.raises(oc.InputError, match="longitudinal bars"):
        oc.assess(WRAPPED, "lam2003", length=2000)
    with pytest.warns(oc.OsconfineWarning, match="ends at the first material limit"):
        assert oc.lateral_response(frp, "mander1988", length=2000).events[-1].limit in ("bar rupture", "core crushing")
    with pytest.raises(oc.InputError, match="beyond what the section carries"):
        oc.assess(TIED, "mander1988", length=2000, axial_load=9e6)


def test_analyses_run_on_where_the_tied_core_outlasts_the_wrap():
    column = with_layers(TIED, 1)
    bare, wrapped, stopped = (
        oc.moment_curvature(each, "combined", 800e3, **options)
        for each, options in ((TIED, {}), (column, {}), (column, {"until": "limit"}))
    )
    assert (wrapped.limit, wrapped.curvature[-1]) == ("concrete", pytest.approx(bare.curvature[-1]))
    assert (stopped.limit, stopped.curvature[-1]) == ("wrap", wrapped.rupture_curvature)
    assert any(re.match("The wrap breaks at", note) for note in wrapped.notes)
    squash = oc.axial_response(column, "combined")
    assert squash.rupture_strain == pytest.approx(oc.curve(column, "combined", "cover").ultimate_strain)
    assert squash.strain[-1] == pytest.approx(oc.curve(TIED, "mander1988").ultimate_strain)
    assert oc.axial_response(column, "combined", until="limit").strain[-1] == squash.rupture_strain


def test_a_light_wrap_does_not_shrink_the_interaction_diagram():
    bare = changed(TIED, ties={"diameter": 14, "spacing": 50}, section={"cover": 15})
    column = replace(bare, wrap=replace(SHEET, thickness=0.05))
    before, after = (oc.interaction(each, "combined") for each in (bare, column))
    assert np.all(np.interp(before.axial_load, after.axial_load, after.moment) >= 0.995 * before.moment)
    assert oc.interaction(column, "combined", until="limit").axial_load[-1] < 0.97 * before.axial_load[-1]
    heavy = oc.moment_curvature(column, "combined", 0.98 * before.axial_load[-1])
    assert heavy.rupture_curvature == 0
