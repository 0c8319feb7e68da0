"""Each decision of an assessment, with a case on either side of its threshold."""

import math
import re
import warnings
from dataclasses import replace

import numpy as np
import pytest
from support import BEAM, EXAMPLES, OLD, SHEET, TIED, changed, with_layers

import osconfine as oc
from osconfine.assessment import for_drift, load_check, shortfall
from osconfine.assessment.assess import p_delta_notes, sizing_of
from osconfine.assessment.demands import demands_of, is_symmetric, one_case
from osconfine.assessment.factors import doubts_of, with_design_wrap
from osconfine.assessment.sizing import Sizing, Target, extent, outcome
from osconfine.assessment.strength import Strength

pytestmark = pytest.mark.filterwarnings("ignore::osconfine.OsconfineWarning")

CYLINDER = oc.Column(
    section=oc.Circle(diameter=300),
    concrete=oc.Concrete(strength=30),
    wrap=oc.Wrap(thickness=0.167, modulus=240e3, strength=4300),
)
LOPSIDED = replace(OLD, bars=[oc.Bars(count=3, diameter=size, strength=420) for size in (32, 10)])
AREA = math.pi * 150**2
GAIN = 2 * (2 * 4300 * 0.167 / 300)  # of each layer, by teng2002: twice its pressure
SLENDER = {"length": 4000, "axial_load": 400e3, "hinges": "both"}


def said(call, *arguments, **keywords):
    with warnings.catch_warnings(record=True, action="always") as caught:
        call(*arguments, **keywords)
    return " ".join(str(each.message) for each in caught)


@pytest.mark.parametrize("layers", [0, 2])
@pytest.mark.parametrize("share", [0.995, 1.005])
def test_a_load_is_carried_up_to_a_ratio_of_one(layers, share):
    load = share * AREA * (30 + layers * GAIN)
    found = oc.layers_needed(CYLINDER, "teng2002", axial_load=load)
    assert found.layers == layers + (share > 1)
    assert "case" not in found.to_frame()


@pytest.mark.parametrize("share", [0.995, 1.005])
def test_under_loads_a_fractile_lowers_the_concretes_curve(share):
    low = oc.curve(changed(CYLINDER, wrap={"layers": 3}), "teng2002").fractile(0.05).peak_stress
    assert low < 0.95 * (30 + 3 * GAIN)
    found = oc.layers_needed(CYLINDER, "teng2002", axial_load=share * AREA * low, fractile=0.05)
    assert found.layers == 3 + (share > 1)


@pytest.mark.parametrize(("damage", "layers"), [({}, 0), ({"damage": 0.2}, 1), ({"past_load": 0.8}, 1)])
def test_a_damaged_column_never_gets_0_layers_under_a_load(damage, layers):
    column = changed(with_layers(TIED, 1), concrete=damage)
    assert oc.layers_needed(column, "combined", axial_load=500e3).layers == layers


def test_a_positive_moment_y_stretches_the_plus_z_side():
    assert sorted(np.sign(LOPSIDED.bar_places[0][:, 1])) == [-1, 1, 1]
    plus, minus = (oc.utilisation(LOPSIDED, "mander1988", axial_load=0, moment_y=sign * 1e8) for sign in (1, -1))
    one_bar = 804 * 420 * 300  # its yield force times the distance to the opposite bars
    assert one_bar < minus.moment_strength < 2 * one_bar < plus.moment_strength


def test_no_drift_is_above_a_tenth():
    confined = with_layers(changed(TIED, ties={"spacing": 50, "diameter": 12}), 6)
    assert oc.assess(confined, "combined", length=6000).drift == 0.10


@pytest.mark.parametrize("target", ["drift", "ductility"])
@pytest.mark.parametrize("share", [0.998, 1.002])
def test_a_target_at_a_fractile_is_reached_or_takes_one_more_layer(target, share):
    loading = SLENDER | {"axial_load": 1.5e6}
    median = getattr(oc.assess(with_layers(TIED, 1), "combined", **loading), target)
    low = median * math.exp(-0.5 * 0.99446)  # the scatter, times the normal deviate of 0.16
    asked = {target: share * low, "fractile": 0.16, "most_layers": 3}
    found = oc.layers_needed(TIED, "combined", wrap=SHEET, **asked, **loading)
    assert (found.layers, found.utilisation) == (1 + (share > 1), None)
    assert getattr(found, target) == pytest.approx(0.6082 * getattr(found.assessment, target), rel=1e-3)


@pytest.mark.parametrize("share", [0.99, 1.01])
def test_p_delta_is_noted_once_it_takes_a_fifth_of_the_force(share):
    found = oc.assess(TIED, "mander1988", **SLENDER)
    load = share * 0.2 * found.force / found.drift
    assert len(p_delta_notes(replace(found, axial_load=load))) == (share > 1)
    in_meganewtons = replace(found, force=found.force / 1e6, axial_load=load / 1e6)
    assert len(p_delta_notes(in_meganewtons)) == (share > 1)


@pytest.mark.parametrize(("name", "safe"), [("gamma_c", 1.01), ("gamma_f", 1.01), ("alpha_cc", 0.99), ("phi", 0.99)])
def test_only_a_factor_that_adds_strength_is_doubted(name, safe):
    for value, is_doubted in ((safe, False), (1, False), (1 / safe, True)):
        assert (f"Did you mean {safe}?" in said(oc.Factors, **{name: value})) == is_doubted
        assert bool(said(oc.Factors, **{name: value})) == is_doubted
        assert len(doubts_of(oc.Factors(**{name: value}), TIED)) == is_doubted


@pytest.mark.parametrize(("eccentricity", "doubts"), [(0, 0), (0.02, 1), (2.9, 1), (3, 0), (3.1, 0)])
def test_a_least_eccentricity_under_a_hundredth_of_the_least_side_is_doubted(eccentricity, doubts):
    assert len(doubts_of(oc.Factors(least_eccentricity=eccentricity), BEAM)) == doubts


@pytest.mark.parametrize(("name", "low", "high"), [("gamma_s", 0.5, 10), ("phi", 0.1, 1.5)])
def test_the_range_of_a_factor(name, low, high):
    for inside, outside in ((low, 0.99 * low), (high, 1.01 * high)):
        assert getattr(oc.Factors(**{name: inside}), name) == inside
        with pytest.raises(oc.InputError, match=name):
            oc.Factors(**{name: outside})


def refusal(column, model="combined", **arguments):
    with pytest.raises(oc.InputError) as raised:
        oc.layers_needed(column, model, **arguments)
    return raised.value


def corners(column, cases, factors=None):
    return demands_of(column, one_case(0, 0, 0), cases, factors).corners


@pytest.mark.parametrize(("first", "second"), [(0.8, 0.82), (0.999, 1.002)])
def test_a_case_that_is_slightly_worse_governs_though_it_is_analysed_last(first, second):
    strength = oc.utilisation(TIED, "mander1988", axial_load=5e5, moment_z=1e8).moment_strength
    cases = {"first": (5.002e5, 0, first * strength), "second": (5e5, 0, second * strength)}
    found = oc.utilisation(TIED, "mander1988", cases=cases)
    assert (found.case, found.ratio) == ("second", pytest.approx(second))
    assert str(found).startswith("The section carries") == (second < 1)


def test_a_tension_with_a_small_moment_can_govern():
    cases = {"pushed": (5e5, 0, 1e8), "pulled": (-1.1e6, 0, 3e7)}  # the bars yield at 1056 kN
    assert oc.utilisation(TIED, "mander1988", cases=cases).case == "pulled"


def test_of_centred_loads_the_greatest_and_the_least_can_govern():
    cases = {"a": (2e5, 0, 0), "push": (9e5, 0, 0), "pull": (-3e5, 0, 0), "b": (-1e5, 0, 0)}
    assert [case.name for case in corners(TIED, cases)] == ["push", "pull"]


def test_of_cases_on_a_line_its_ends_can_govern():
    cases = {str(step): (1e5 + 1e5 * step, 0, 5e7 - 1e7 * step) for step in (2, 0, 3, 4, 1)}
    assert [case.name for case in corners(BEAM, cases)] == ["0", "4"]


def test_a_least_eccentricity_bends_a_compression_toward_each_face_and_no_tension():
    found = corners(LOPSIDED, {"push": (1e6, 0, 0), "pull": (-1e5, 0, 0)}, oc.Factors(least_eccentricity=20))
    bent = {(1e6, 0, 2e7), (1e6, 0, -2e7), (1e6, 2e7, 0), (1e6, -2e7, 0)}
    assert {case[1:4] for case in found} == {(1e6, 0, 0), (-1e5, 0, 0), *bent}


def test_each_axis_of_symmetry_is_judged_by_itself():
    diagonal = replace(OLD, bars=[oc.Bars(count=4, diameter=10, strength=420), replace(OLD.bars, count=2)])
    found = [[is_symmetric(column, axis) for axis in (0, 1)] for column in (OLD, BEAM, diagonal)]
    assert found == [[True, True], [False, True], [False, False]]
    assert demands_of(BEAM, one_case(1e5, 0, 0), None, None).symmetric == [1]  # only moment_y


@pytest.mark.parametrize("load", [9e6, -2e6])
def test_a_load_beyond_the_strength_leaves_no_moment_strength(load):
    found = oc.utilisation(TIED, "mander1988", axial_load=load, moment_z=1e7)
    assert (found.ratio, found.moment_strength, found.bare) == (math.inf, 0, None)
    assert "The axial load leaves the section no strength for this moment." in found.notes


def test_the_plot_of_an_assessment_is_in_percent_and_kilonewtons():
    found = oc.assess(changed(OLD, section={"width": 300}), "mander1988", length=1800, axial_load=600e3)
    lines = {line.get_label(): line.get_xydata() for line in found.plot(label="C1").lines}
    pushover, shear = lines["C1"], lines["C1: shear strength"]
    assert pushover[-1, 0] == shear[-1, 0] == pytest.approx(100 * found.drift, rel=0.005)
    marks = np.array([points[0] for points in lines.values() if len(points) == 1])
    assert marks[:, 0].max() == pytest.approx(100 * found.drift, rel=0.005)
    assert pushover[:, 1].max() == pytest.approx(found.force / 1000, rel=0.1)
    assert shear[0, 1] == pytest.approx(found.shear_strength / 1000)


def test_the_table_of_an_assessment_counts_the_layers():
    for layers in (0, 2):
        assert oc.assess(with_layers(TIED, layers), "combined", **SLENDER).to_frame().layers[0] == layers


@pytest.mark.parametrize(
    ("hinges", "length", "words"),
    [
        ("both", 1950, "1950 mm at each end"),
        ("both", 2000, "the whole height"),
        ("both", 2050, "the whole height"),
        ("start", 3950, "3950 mm at the fixed end"),
        ("end", 3950, "3950 mm at the fixed end"),
        ("start", 4000, "the whole height"),
    ],
)
def test_wraps_that_meet_cover_the_whole_height(hinges, length, words):
    found = oc.assess(TIED, "mander1988", **SLENDER | {"hinges": hinges})
    assert extent(found, length) == words
    assert ("fixed at both ends" in str(found)) == (hinges == "both")


def test_the_verdict_gives_each_rules_layers():
    found = oc.assess(TIED, "mander1988", **SLENDER)
    answer = Sizing(Target(0.03, None, None, "flexure"), False, 2, 2, 4, 7, 600)
    assert answer.verdict(found) == (
        "It needs 2 layers, over 600 mm at each end. Practice (recalled) asks for 7. At the 16 % fractile it needs 4."
    )
    assert answer._replace(by_practice=True).verdict(found) == (
        "By practice (recalled) it needs 7 layers, over 600 mm at each end. Our estimate needs 2."
    )
    assert [outcome(layers) for layers in (None, 0, 1)] == ["no wrap is enough", "no wrap needed", "wrap"]
    assert str(answer.target) == "a drift of 3 %, at the median"
    assert str(Target(None, 4, 0.16, "flexure")) == "a ductility of 4, at the 16 % fractile"


def test_the_limits_of_the_targets_and_of_the_search():
    assert "plain ratio" in str(refusal(TIED, wrap=SHEET, drift=0.251, **SLENDER))
    assert "up to 1 is enough" in str(refusal(TIED, wrap=SHEET, drift=0.25, most_layers=1, **SLENDER))
    assert oc.layers_needed(CYLINDER, "teng2002", strength=35, most_layers=200).layers == 1
    assert "most_layers" in str(refusal(CYLINDER, "teng2002", strength=35, most_layers=201))
    assert oc.layers_needed(CYLINDER, "teng2002", strength=30 + 29.9 * GAIN).layers == 30
    assert "reached is a strength of 317.2" in str(refusal(CYLINDER, "teng2002", strength=30 + 30.1 * GAIN))


def test_a_drift_is_estimated_under_the_largest_compression_of_the_cases():
    cases = {"light": (2e5, 0, 0), "heavy": (4e5, 0, 0)}
    found = oc.layers_needed(TIED, "combined", wrap=SHEET, drift=0.01, length=4000, cases=cases, most_layers=2)
    assert found.assessment.axial_load == 4e5
    assert (found.case, found.to_frame().case[0]) == ("heavy", "heavy")


def test_a_refusal_gives_the_drift_that_was_reached():
    most = oc.assess(with_layers(TIED, 1), "combined", **SLENDER)
    text = str(refusal(TIED, wrap=SHEET, drift=0.2, most_layers=1, **SLENDER))
    assert f"the most reached is a drift of {most.drift:.2%}." in text


@pytest.mark.parametrize(
    ("thickness", "mode", "gain"),
    [
        (0.01, "shear", "raises the median drift|takes the median ductility"),
        (0.08, "flexure-shear", "lets the bars yield before the shear failure"),
        (1.0, "flexure", "ends the shear failure"),
    ],
)
def test_a_wrap_is_credited_only_with_the_mode_that_it_ends(thickness, mode, gain):
    column = replace(OLD, wrap=replace(SHEET, thickness=thickness))
    found = oc.assess(column, "combined", length=1000, axial_load=900e3)
    assert (found.bare.mode, found.mode) == ("shear", mode)
    assert re.search(f"over the whole height ({gain})", shortfall.achievement(found, True))
    causes = shortfall.causes(found, Target(0.001, None, None, "flexure"))
    assert ("in shear before it yields" in causes) == (mode == "shear")
    assert shortfall.causes(found, Target(0.001, None, None, "shear")) == ""


@pytest.mark.parametrize(("lap", "words"), [(305, "have to be 307 mm long"), (310, "too light to clamp them")])
def test_a_lap_that_lets_go_is_too_short_or_lacks_wrap(lap, words):
    # With 30 MPa, bars of 20 mm and 420 MPa need a lap of 306.7 mm under any wrap.
    bars = [replace(TIED.bars, lap_length=lap), oc.Bars(count=4, diameter=12, strength=420, ring_diameter=200)]
    found = oc.assess(replace(TIED, bars=bars, wrap=replace(SHEET, thickness=0.02)), "combined", **SLENDER)
    assert words in shortfall.causes(found, Target(0.001, None, None, "flexure"))
    assert shortfall.causes(found, Target(0.001, None, None, "shear")) == ""
    assert "holds the laps" not in shortfall.achievement(found, True)
    in_inches = oc.assess(found.column.to("kip-in"), "combined", length=160)
    assert ("12.1 in long" in shortfall.causes(in_inches, Target(0.001, None, None, "flexure"))) == (lap < 306.7)


def test_loads_that_a_model_cannot_check_are_warned_of():
    text = said(oc.layers_needed, TIED, "shirmohammadi2015", wrap=SHEET, strength=40, axial_load=1e6)
    assert "the load is not used" in text


@pytest.mark.parametrize(("allow_shear", "is_warned"), [(False, True), (True, False)])
def test_flexure_shear_is_warned_of_unless_it_was_allowed(allow_shear, is_warned):
    asked = {"drift": 0.011, "most_layers": 1, "length": 1000, "axial_load": 900e3, "allow_shear": allow_shear}
    found = oc.layers_needed(OLD, "combined", wrap=replace(SHEET, thickness=0.08), **asked)
    assert found.assessment.mode == "flexure-shear"
    assert any("No number of layers ends the shear failure" in note for note in found.notes) == is_warned


@pytest.mark.parametrize(("units", "mm", "step"), [("N-mm", 1, 50), ("kip-in", 25.4, 50.8)])
def test_the_working_of_the_length_to_wrap(units, mm, step):
    column = with_layers(changed(TIED, bars={"lap_length": 1200}), 1).to(units)
    found = oc.layers_needed(column, "combined", drift=0.001, strain=0.004, length=3000 / mm)
    working = sizing_of(found.assessment).workings[0]
    assert "L0, rounded up" in working.equations[-1].meaning
    values = working.values
    assert [values[symbol] for symbol in ("Ls", "h", "L0", "Lm")] == pytest.approx([step, 400, 1500, 2800])
    assert values["Lw"] == pytest.approx(mm * found.wrap_length) == 30 * step


def test_the_verdict_sizes_for_the_median_and_for_the_low_fractile_apart():
    loading = SLENDER | {"axial_load": 1.5e6}
    drifts = [oc.assess(with_layers(TIED, layers), "combined", **loading).drift for layers in range(9)]
    target = 0.99 * drifts[1]
    at_16 = next(layers for layers, drift in enumerate(drifts) if 0.6082 * drift >= target)
    found = oc.layers_needed(TIED, "combined", wrap=SHEET, drift=target, most_layers=8, **loading)
    answer = sizing_of(found.assessment)
    assert (answer.our_layers, answer.layers_at_median, answer.layers_at_16) == (1, 1, at_16)
    assert answer.layers_in_practice not in (None, at_16)


def test_where_a_model_falls_with_more_layers_the_refusal_gives_its_best():
    strains = [oc.predict(changed(CYLINDER, wrap={"layers": layers}), "samaan1998").strain for layers in range(1, 13)]
    assert strains[-1] < 0.98 * max(strains)
    text = str(refusal(CYLINDER, "samaan1998", strain=0.05, most_layers=12))
    assert f"the most reached is a strain of {max(strains):.4g}." in text


def test_a_retrofit_shows_its_strain_only_if_it_has_one():
    assert "strain" in repr(oc.layers_needed(CYLINDER, "teng2002", strength=40))
    assert "strain" not in repr(oc.layers_needed(TIED, "shirmohammadi2015", wrap=SHEET, strength=40)).splitlines()[0]


def test_a_model_with_no_curve_is_refused_where_loads_are_the_only_target():
    assert "curve" in str(refusal(TIED, "shirmohammadi2015", wrap=SHEET, axial_load=1e6))


def test_where_a_wrap_gains_nothing_the_best_is_no_wrap():
    film = replace(SHEET, thickness=0.01)
    bare, wrapped = (oc.assess(replace(TIED, wrap=wrap), "combined", **SLENDER).drift for wrap in (None, film))
    assert bare > 0.98 * wrapped
    assert refusal(TIED, wrap=film, drift=0.2, most_layers=1, **SLENDER).best.layers == 0


def test_practice_is_worked_at_its_own_layers_whichever_rule_sizes():
    asked = {"wrap": SHEET, "drift": 0.04, "length": 4000, "axial_load": 1.5e6, "hinges": "both", "most_layers": 2}
    ours, usual = (oc.layers_needed(TIED, "combined", practice=each, **asked) for each in (False, True))
    assert ours.layers < usual.layers
    assert sizing_of(ours.assessment).workings[-1].values == sizing_of(usual.assessment).workings[-1].values


def test_a_refusal_blames_the_limit_on_the_strain_only_with_factors():
    for factors in (None, oc.Factors()):
        error = refusal(CYLINDER, "teng2002", axial_load=5e6, most_layers=1, factors=factors)
        assert ("strain stops at 0.01" in str(error)) == bool(factors)
        assert ("The bars do not harden" in error.best.utilisation.notes[0]) == bool(factors)


@pytest.mark.parametrize(("diameter", "is_noted"), [(24.5, False), (24.1, True)])
def test_sides_that_differ_by_a_twentieth_are_noted(diameter, is_noted):
    # With no load the strength goes nearly with the bars' area, which is 4 % and 7 % less.
    column = replace(BEAM, bars=[replace(BEAM.bars[1], diameter=diameter, from_top=55), BEAM.bars[1]])
    assert any("not symmetric" in note for note in oc.assess(column, "mander1988", length=3000).notes) == is_noted


def test_a_note_names_the_model_of_the_bare_column_if_it_is_another():
    for model, layers in (("mander1988", 0), ("lam2003", 2)):
        notes = oc.assess(with_layers(TIED, layers), model, **SLENDER).notes
        assert any("on which the drift rests, is by" in note for note in notes) == bool(layers)


def test_the_interaction_diagram_of_a_sheet_is_times_phi():
    diagram = Strength(TIED, oc.curve(TIED, "mander1988"), oc.Factors(phi=0.7)).interaction(0)
    assert diagram[:, 1].min() == pytest.approx(-0.7 * 8 * math.pi * 10**2 * 420, rel=1e-3)


def test_in_the_width_the_note_names_the_side_in_compression():
    notes = oc.assess(LOPSIDED, "mander1988", length=3000, direction="width").notes
    assert any("the -z side in compression" in note for note in notes)  # that stretches two large bars


def test_a_load_of_less_than_one_unit_keeps_its_sign():
    column = TIED.to("kip-in")
    assert oc.utilisation(column, "mander1988", axial_load=-0.5).axial_strength < 0
    assert any(case.moment_z for case in corners(column, {"a": (0.5, 0, 0)}, oc.Factors(least_eccentricity=1)))


def test_a_target_strain_does_not_take_a_codes_clause_for_strength():
    strain = oc.predict(with_layers(TIED, 4), "tbdy2018").strain
    found = oc.layers_needed(TIED, "tbdy2018", wrap=SHEET, strain=0.999 * strain)
    assert (found.layers, found.strain) == (4, pytest.approx(strain))


def test_a_gamma_f_under_one_acts_too():
    assert with_design_wrap(CYLINDER, oc.Factors(gamma_f=0.8)).wrap.strength == pytest.approx(5375)


def test_the_reason_for_the_whole_height_is_that_of_the_longest_end_wrap():
    row = oc.read_schedule(EXAMPLES / "school.csv")["A2"]
    loading = row.loading | {"length": 2400}
    found = oc.layers_needed(row.column, "combined", wrap=row.wrap, drift=0.025, **loading).assessment
    at_the_ends = replace(found.column, wrap=replace(found.column.wrap, length=1000))  # 1200 - 350 / 2, in steps of 50
    lost = 1 - oc.assess(at_the_ends, "combined", **loading).drift / found.drift
    assert f"even with 1000 mm, it loses {lost:.2%} of its drift" in found.to_html()
    short = oc.layers_needed(row.column, "combined", wrap=row.wrap, drift=0.025, **row.loading | {"length": 1600})
    assert "even with 600 mm, it fails in shear" in short.assessment.to_html()


def test_the_bound_on_further_cases_rests_on_the_strength_in_tension(monkeypatch):
    axes = []
    most_ratios = load_check.most_ratios

    def recorded(loads, strengths, axis, symmetric):
        axes.append(axis)
        return most_ratios(loads, strengths, axis, symmetric)

    monkeypatch.setattr(load_check, "most_ratios", recorded)
    oc.utilisation(TIED, "mander1988", cases={"push": (900e3, 0, 50e6), "pull": (-100e3, 0, 30e6)})
    assert 1 <= -axes[-1][0] / (TIED.steel_area * TIED.bars.strength) <= 1.26  # the bars harden by a quarter


def test_ten_layers_are_tried_beyond_what_practice_first_asks(monkeypatch):
    tried = []
    fewest = for_drift._fewest

    def recorded(trials, counts, *others):
        tried.append(counts)
        return fewest(trials, counts, *others)

    monkeypatch.setattr(for_drift, "_fewest", recorded)
    oc.layers_needed(OLD, "combined", wrap=SHEET, drift=0.02, length=1500, axial_load=500e3, most_layers=5)
    assert tried[1][-1] - tried[1][0] == 10
