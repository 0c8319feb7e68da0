"""Laps, plain bars, open hooks and wraps at the ends: what an engineer expects of them, in every analysis."""

import json
from dataclasses import replace
from itertools import pairwise
from pathlib import Path

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from support import BEAM, OLD, SHEET, TIED, changed, old_column, push_between_beams, with_layers

import osconfine as oc
from osconfine.assessment.assess import pushover_of

SEEDS = st.integers(0, 10**6)
SLENDER = {"length": 4000, "axial_load": 600e3, "hinges": "both"}
pytestmark = pytest.mark.filterwarnings("ignore:.*bare middle")


def results(column, loading, **changes):
    found = oc.assess(column, "combined", **(loading | changes))
    return np.array([found.force, found.shear_strength, found.drift, found.ductility, found.axial_failure_drift])


@given(SEEDS, st.sampled_from([0, 0, 1, 4]))
@settings(max_examples=40)
def test_a_change_of_one_percent_causes_no_jump(seed, layers):
    column, loading = old_column(seed)
    column = with_layers(column, layers)
    before = results(column, loading)
    for name in ("length", "axial_load"):
        assert results(column, loading, **{name: 1.01 * loading[name]}) == pytest.approx(before, rel=0.05), name
    for part, name in (("concrete", "strength"), ("ties", "spacing"), ("bars", "diameter"), ("bars", "lap_length")):
        value = getattr(getattr(column, part), name)
        if value:
            after = results(changed(column, **{part: {name: 1.01 * value}}), loading)
            assert after == pytest.approx(before, rel=0.07), name


def test_the_drift_changes_evenly_under_a_high_load():
    column = oc.Column(
        section=oc.Rectangle(width=250, depth=250, corner_radius=30, cover=40),
        concrete=oc.Concrete(strength=30),
        ties=oc.Ties(kind="hoop", diameter=12, spacing=250, strength=500),
        bars=oc.Bars(count=4, diameter=25, strength=500),
    )
    drifts = [oc.assess(column, "mander1988", length=1250, axial_load=load).drift for load in np.arange(9e5, 14e5, 1e4)]
    assert drifts[1:] == pytest.approx(drifts[:-1], rel=0.01)


@given(SEEDS)
@settings(max_examples=30)
def test_a_further_layer_a_longer_lap_and_a_longer_wrap_never_harm(seed):
    column, loading = old_column(seed)
    height = loading["length"]
    wrapped = replace(column, wrap=replace(SHEET, layers=3, length=0.2 * height))
    laps = [share * column.bars.diameter for share in (10, 20, 35, 60)] + [None]
    for series in (
        [column, *(changed(wrapped, wrap={"layers": layers}) for layers in (1, 2, 8))],
        [changed(column, bars={"lap_length": lap}) for lap in laps],
        [changed(wrapped, bars={"lap_length": lap}) for lap in laps],
        [column, *(changed(wrapped, wrap={"length": share * height}) for share in (0.1, 0.2, 0.35, 0.49, 0.5))],
    ):
        for less, more in pairwise(results(each, loading) for each in series):
            assert np.all(more >= less * (1 - 1e-9))


@pytest.mark.parametrize("build", [oc.member, oc.lumped_member])
def test_unequal_bars_between_fixed_ends_reach_the_assessed_force(ops, build):
    loading = {"length": 4000, "axial_load": 300e3, "hinges": "both"}
    _, peak, _ = push_between_beams(ops, build(BEAM, "mander1988", **loading), 300e3, 0.02)
    assert oc.assess(BEAM, "mander1988", **loading).force == pytest.approx(peak, rel=0.1)


@given(SEEDS, st.sampled_from([0, 3]))
@settings(max_examples=12)
def test_the_width_of_a_section_is_the_depth_of_the_turned_one(seed, layers):
    column, loading = old_column(seed)
    width, depth = column.section.sides
    column = replace(with_layers(column, layers), section=oc.Rectangle(width=width, depth=depth + 1, cover=25))
    turned = changed(column, section={"width": depth + 1, "depth": width})
    assert results(column, loading, direction="width") == pytest.approx(results(turned, loading), rel=1e-6)
    first = pushover_of(oc.assess(column, "combined", **loading, direction="width"))
    second = pushover_of(oc.assess(turned, "combined", **loading))
    assert first.force == pytest.approx(second.force, rel=1e-4)
    assert [(each.limit, each.time) for each in first.events] == [(each.limit, each.time) for each in second.events]


def test_a_long_lap_a_whole_wrap_and_a_vanishing_wrap_change_nothing():
    wrapped = with_layers(OLD, 2)
    for column in (OLD, wrapped):
        assert results(changed(column, bars={"lap_length": 2500}), SLENDER) == pytest.approx(results(column, SLENDER))
    assert results(changed(wrapped, wrap={"length": 2000}), SLENDER) == pytest.approx(results(wrapped, SLENDER))
    lapped = changed(OLD, bars={"lap_length": 450})
    film = oc.Wrap(thickness=0.01, modulus=1e4, ultimate_strain=0.015)
    assert results(replace(lapped, wrap=film), SLENDER) == pytest.approx(results(lapped, SLENDER), rel=0.01)


def test_a_lap_weakens_the_pushover_and_the_member_as_it_does_the_assessment(ops):
    lapped = changed(TIED, bars={"lap_length": 250})
    found = oc.assess(lapped, "mander1988", **SLENDER)
    continuous = oc.assess(TIED, "mander1988", **SLENDER)
    assert found.force < 0.85 * continuous.force
    assert found.drift == pytest.approx(0.025 * 12.5 * continuous.drift)
    assert "EN 1998-3 (recalled)" in " ".join(found.notes)
    assert "no lap splice" not in " ".join(found.notes)
    push = oc.lateral_response(lapped, "mander1988", length=2000, axial_load=600e3)
    assert (push.force.max(), push.drift[-1]) == pytest.approx((found.force, found.drift), rel=0.06)
    limits, peak, _ = push_between_beams(ops, oc.member(lapped, "mander1988", **SLENDER), 600e3, 0.02)
    assert (peak, limits["drift capacity"]) == pytest.approx((found.force, found.drift), rel=0.06)


@pytest.mark.parametrize("model", ["mander1988", "scott1982", "saatcioglu1992", "ec2", "combined"])
def test_open_hooks_confine_nothing_and_say_so(model):
    opened = changed(TIED, ties={"hooks": 90})
    curve = oc.curve(opened, model)
    assert curve.peak_stress == pytest.approx(30, rel=0.005)
    assert any("hooks of 90°" in note for note in curve.notes)
    closed, found = (oc.assess(each, model, **SLENDER) for each in (TIED, opened))
    assert found.drift < 0.9 * closed.drift


def test_the_bare_middle_fails_in_shear_in_the_assessment_and_in_a_member(ops):
    loading = {"length": 2000, "axial_load": 900e3, "hinges": "both"}
    column = replace(OLD, wrap=replace(SHEET, layers=4, length=500))
    with pytest.warns(oc.RangeWarning, match="bare middle fails in shear"):
        found = oc.assess(column, "combined", **loading)
    assert (found.mode, found.shear_strength, found.drift) == ("shear", found.bare.shear_strength, found.bare.drift)
    limits, *_ = push_between_beams(ops, oc.member(column, "combined", **loading), 900e3, 0.012)
    assert limits["shear failure"] < found.drift


def test_the_bare_middle_limits_the_moment_in_the_assessment_and_in_a_member(ops):
    loading = {"length": 5000, "axial_load": 1800e3, "hinges": "both"}
    whole = with_layers(TIED, 8)
    column = changed(whole, wrap={"length": 300})
    with pytest.warns(oc.RangeWarning, match="reaches its strength in flexure before"):
        found = oc.assess(column, "combined", **loading)
    assert found.force == pytest.approx(found.bare.force * (2500 - 60) / (2500 - 300))
    limits, peak, _ = push_between_beams(ops, oc.member(column, "combined", **loading), 1800e3, 0.04)
    assert peak == pytest.approx(found.force, rel=0.06)
    assert "spalling" in limits
    assert push_between_beams(ops, oc.member(whole, "combined", **loading), 1800e3, 0.04)[1] > 1.1 * peak


def test_the_monitor_reports_the_axial_failure(ops):
    loading = {"length": 2200, "axial_load": 300e3, "hinges": "both"}
    found = oc.assess(OLD, "mander1988", **loading)
    limits, *_ = push_between_beams(ops, oc.member(OLD, "mander1988", **loading), 300e3, 0.04)
    assert found.drift < limits["axial failure"] == pytest.approx(found.axial_failure_drift, abs=3e-4)
    wrapped = oc.assess(with_layers(OLD, 4), "combined", **loading)
    assert wrapped.axial_failure_drift == max(wrapped.drift, found.axial_failure_drift)


def test_the_monitor_says_what_it_cannot_watch(ops):
    section = oc.fibre_section(TIED, "mander1988")
    ops.model("basic", "-ndm", 2, "-ndf", 3)
    ops.node(1, 0.0, 0.0)
    ops.node(2, 0.0, 3000.0)
    ops.geomTransf("Linear", 1)
    section.define(1)
    ops.beamIntegration("Lobatto", 1, 1, 4)
    ops.element("forceBeamColumn", 1, 1, 2, 1, 1)
    with pytest.warns(oc.OsconfineWarning, match="element 1 is not watched for shear failure"):
        oc.monitor({1: section})


def test_a_pushover_has_the_mode_of_the_side_that_is_pushed():
    flipped = replace(BEAM, bars=[replace(bars, from_top=600 - bars.from_top) for bars in BEAM.bars])
    for until in ("capacity", "limit"):
        strong, weak = (oc.lateral_response(each, "mander1988", length=1000, until=until) for each in (BEAM, flipped))
        assert "shear failure" in [event.limit for event in strong.events]
        assert "shear failure" not in [event.limit for event in weak.events]


def test_asce_says_when_the_ties_are_outside_its_table():
    assert not any("ASCE" in note for note in oc.assess(OLD, "mander1988", **SLENDER).notes)
    assert any("ASCE" in note for note in oc.assess(changed(OLD, ties={"spacing": 300}), "mander1988", **SLENDER).notes)


def test_the_new_fields_are_read_stored_and_checked(tmp_path):
    path = Path(tmp_path, "in.csv")
    header = "id,diameter,cover,fc,Ties,fyt,Hook angle,Bars,fy,Lap length [cm],bars_surface,Splice"
    path.write_text(
        f"{header}\nA,400,30,30,8@100,400,90°,8Ø20,420,60,smooth,yes\nB,400,30,30,8@100,400,,8Ø20,420,0,,no", "utf-8"
    )
    columns = oc.read_columns(path)
    assert columns["A"] == changed(TIED, ties={"hooks": 90}, bars={"lap_length": 600, "surface": "plain"})
    assert columns["B"] == TIED
    assert columns["A"].to("kip-in").bars.lap_length == pytest.approx(600 / 25.4)
    material = oc.material(oc.curve(columns["A"], "mander1988"))
    assert json.loads(material.to_json())["format_version"] == 5
    assert oc.Material.from_json(material.to_json()) == material
    with pytest.warns(oc.DoubtfulInputWarning, match="may seem better than it is"):
        oc.read_columns(path, headers={"Lap length [cm]": "ignore"})
    for part, values in (("ties", {"hooks": 100}), ("bars", {"surface": "rough"}), ("bars", {"lap_length": 0.6})):
        with pytest.raises(oc.InputError, match=next(iter(values))):
            changed(TIED, **{part: values})
