"""Calls that ask the same question take the same arguments."""

import inspect
import re
import warnings
from dataclasses import replace
from pathlib import Path

import pytest

import osconfine as oc

COLUMN = oc.Column(
    section=oc.Rectangle(width=300, depth=500, cover=30, corner_radius=25),
    concrete=oc.Concrete(strength=25),
    ties=oc.Ties(kind="hoop", diameter=10, spacing=100, strength=400),
    bars=oc.Bars(count=8, diameter=20, strength=420),
)
SHEET = oc.Wrap(thickness=0.167, modulus=240e3, strength=3800, layers=5)
WRAPPED = replace(COLUMN, wrap=SHEET)
HELD = {"length": 3200, "axial_load": 500e3}


@pytest.mark.parametrize("element", ["fibre", "lumped"])
@pytest.mark.parametrize("direction", ["depth", "width"])
def test_two_fixed_ends_are_two_cantilevers_of_half_the_height(element, direction):
    common = {"axial_load": 500e3, "element": element, "direction": direction}
    whole = oc.lateral_response(COLUMN, "mander1988", length=3200, hinges="both", **common)
    half = oc.lateral_response(COLUMN, "mander1988", length=1600, **common)
    assert whole.finished
    assert whole.force.max() == pytest.approx(half.force.max(), rel=0.01)
    assert whole.displacement[-1] == pytest.approx(2 * half.displacement[-1])
    found = oc.assess(COLUMN, "mander1988", hinges="both", direction=direction, **HELD)
    assert whole.drift[-1] == pytest.approx(found.drift)
    assert whole.force.max() == pytest.approx(found.force, rel=0.05)


@pytest.mark.parametrize("element", ["fibre", "lumped"])
def test_a_push_in_the_width_is_that_of_the_column_turned(element):
    four = replace(COLUMN, bars=oc.Bars(count=4, diameter=25, strength=420))
    turned = replace(four, section=replace(four.section, width=500, depth=300))
    sideways = oc.lateral_response(four, "mander1988", direction="width", element=element, **HELD)
    expected = oc.lateral_response(turned, "mander1988", element=element, **HELD)
    assert sideways.force.max() == pytest.approx(expected.force.max(), rel=0.01)
    assert sideways.drift[-1] == pytest.approx(expected.drift[-1], rel=0.01)


def test_both_directions_push_the_side_that_assess_names():
    found = oc.assess(COLUMN, "mander1988", direction="both", **HELD)
    pushed = oc.lateral_response(COLUMN, "mander1988", direction="both", **HELD)
    assert pushed.drift[-1] == pytest.approx(found.drift)
    assert f"bent in its {found.direction}" in pushed.notes[-1]


def test_the_command_pushes_the_whole_column(cli):
    header = "id,width,depth,cover,corner_radius,concrete_strength,ties,ties_strength,bars,bars_strength"
    Path("in.csv").write_text(f"{header}\nA,300,500,30,25,25,10@100,400,8Ø20,420\n", encoding="utf-8")
    options = ["-m", "mander1988", "--length", 3200, "--axial-load", 500e3, "--direction", "width"]
    last = cli("pushover", "in.csv", *options, "--hinges", "both").stdout.splitlines()[-1].split(",")
    pushed = oc.lateral_response(COLUMN, "mander1988", hinges="both", direction="width", **HELD)
    assert [float(last[1]), float(last[2])] == pytest.approx([pushed.displacement[-1], pushed.force[-1]], rel=1e-4)
    assert float(last[-1]) == pytest.approx(pushed.displacement[-1] / 3200, rel=1e-4)


def test_none_is_the_default():
    assert oc.assess(COLUMN, "mander1988", hinges=None, **HELD).hinges == "start"
    assert oc.member(COLUMN, "mander1988", hinges=None, **HELD).hinges == "both"
    assert oc.lumped_member(COLUMN, "mander1988", hinges=None, **HELD).hinges == "both"
    empty = {"moment_y": None, "moment_z": None}
    assert oc.layers_needed(WRAPPED, "combined", drift=0.02, hinges=None, **empty, **HELD).assessment.hinges == "start"
    plain = oc.utilisation(COLUMN, "mander1988", axial_load=500e3)
    assert oc.utilisation(COLUMN, "mander1988", axial_load=500e3, **empty).ratio == plain.ratio


@pytest.mark.parametrize(
    ("function", "more"), [("assess", {}), ("lateral_response", {}), ("layers_needed", {"drift": 0.02})]
)
def test_a_load_that_is_left_out_is_warned_of_and_a_zero_is_not(function, more):
    call = getattr(oc, function)
    assert inspect.signature(call).parameters["axial_load"].default == 0
    with pytest.warns(oc.DoubtfulInputWarning, match="no axial_load is given"):
        call(WRAPPED, "combined", length=2000, **more)
    with pytest.raises(oc.InputError, match="axial_load"):  # a table's empty cell
        call(WRAPPED, "combined", length=2000, axial_load=None, **more)
    with warnings.catch_warnings():
        warnings.simplefilter("error", oc.DoubtfulInputWarning)
        call(WRAPPED, "combined", length=2000, axial_load=0, **more)


def test_results_without_a_codes_clause_for_bending_say_so():
    def tells(model):
        results = [
            oc.moment_curvature(WRAPPED, model, 500e3),
            oc.interaction(WRAPPED, model),
            oc.assess(WRAPPED, model, **HELD),
            oc.lateral_response(WRAPPED, model, **HELD),
            oc.lumped_member(WRAPPED, model, **HELD),
        ]
        return [any("clause for bending" in note for note in each.notes) for each in results]

    assert all(tells("aci440"))
    assert not any(tells(oc.curve(WRAPPED, "aci440", bending=True)))
    assert not any(tells("combined"))


def test_no_summary_of_a_command_is_cut_at_80_columns(cli, monkeypatch):
    monkeypatch.setenv("COLUMNS", "80")
    commands = cli("--help").stdout.partition("Commands:")[2].strip("\n").splitlines()
    assert len(commands) == 16
    assert all(re.search(r"\w\.$", line) for line in commands)


def test_a_sheet_that_is_given_apart_is_doubted_as_a_columns_own():
    with pytest.warns(oc.DoubtfulInputWarning, match="far above its strength over its modulus") as caught:
        oc.layers_needed(COLUMN, "combined", wrap=replace(SHEET, ultimate_strain=0.022), strength=28)
    assert sum("far above" in str(each.message) for each in caught) == 1


def test_a_case_in_tension_is_not_passed_over_after_one_in_compression():
    light = replace(COLUMN, bars=oc.Bars(count=4, diameter=16, strength=420))

    def case(load, ratio):
        strength = oc.utilisation(light, "mander1988", axial_load=load, moment_z=1e6).moment_strength
        return (load, 0, ratio * strength)

    found = oc.utilisation(light, "mander1988", cases={"push": case(1900e3, 0.8), "pull": case(-120e3, 0.9)})
    assert (found.case, found.ratio) == ("pull", pytest.approx(0.9, rel=0.01))
