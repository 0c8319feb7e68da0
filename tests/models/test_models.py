"""The papers' printed values are in data/checks.csv (see test_verification); here are the rules around them."""

import math
import warnings
from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from support import COLUMN, RECTANGLE, TIED, UNITS, WRAPPED, changed, columns, curves_of, specimen

import osconfine as oc


@settings(max_examples=60)
@given(columns(), st.sampled_from(list(UNITS)))
def test_every_curve_starts_at_zero_is_continuous_and_ends_at_its_point_in_any_units(column, units):
    mpa = UNITS[units][0]
    for base, curve in zip(curves_of(column), curves_of(column.to(units)), strict=True):
        strain = np.linspace(0, 1, 3001) ** 2 * curve.ultimate_strain
        stress = curve.stress(strain)
        assert stress[0] == 0
        assert stress[-1] == pytest.approx(curve.ultimate_stress, rel=1e-12)
        assert stress.min() >= 0
        assert stress.max() <= curve.peak_stress * (1 + 1e-9)
        assert curve.stress(curve.peak_strain) == pytest.approx(curve.peak_stress)
        corners = curve.table().strain[1:-1]
        assert curve.stress(corners * (1 + 1e-10)) == pytest.approx(
            curve.stress(corners * (1 - 1e-10)), abs=1e-4 * curve.peak_stress
        )
        tiny = 1e-200 if curve.origin.model == "hoshikuma1997" else 1e-12  # its exponent can be very near 1
        assert curve.stress(tiny) / tiny == pytest.approx(curve.modulus, rel=0.02)
        assert stress[:-1] * mpa == pytest.approx(base.stress(strain[:-1]), abs=1e-6 * base.peak_stress)


@pytest.mark.parametrize(
    "name",
    [
        "berradia2017",
        "benzaid2013",
        "li2004",
        "mesbah2017",
        "lee2010",
        "fahmy2010",
        "teng2009",
        "lam2003",
        "aci440",
        "teng2002",
        "saadatmanesh1994",
        "mirmiran1997",
        "teng2014",
    ],
)
def test_a_wrap_curve_ends_at_the_predicted_point(name):
    prediction, curve = oc.predict(COLUMN, name), oc.curve(COLUMN, name)
    assert (curve.ultimate_strain, curve.ultimate_stress) == pytest.approx((prediction.strain, prediction.strength))


def test_stress_is_zero_outside_the_curve_and_keeps_the_shape_of_its_argument():
    curve = oc.curve(COLUMN, "berradia2017")
    assert curve.stress([[-0.001, 0.5]]).tolist() == [[0, 0]]
    assert type(curve.stress(0.002)) is float
    with pytest.raises(oc.InputError, match="NaN"):
        curve.stress([math.nan])


@pytest.mark.parametrize("paper", ["berradia2017", "benzaid2013", "li2004", "mesbah2017", "karim2016"])
def test_a_papers_own_specimens_are_inside_its_range(paper):
    with warnings.catch_warnings(action="error", category=oc.RangeWarning):
        inside = [
            oc.predict(s.column, paper)
            for s in oc.specimens(paper)
            if s.record["role"] == "test" and s.study != "Ilki 2003"
        ]
    assert len(inside) >= 5


def test_a_column_outside_the_range_is_answered_with_a_warning_in_its_own_units():
    with pytest.warns(oc.RangeWarning, match=r"section\.size is 0\.4 m, against 0\.15 to 0\.305 m") as caught:
        prediction = oc.predict(COLUMN.to("kN-m"), "berradia2017")
    assert caught[0].filename == __file__
    assert "0.305 m" in prediction.notes[0]


def test_a_model_says_what_it_ignores():
    with pytest.warns(oc.IgnoredInputWarning, match="ties and damage"):
        oc.curve(changed(COLUMN, concrete={"damage": 0.3}), "lam2003")
    with pytest.warns(oc.IgnoredInputWarning, match="wrap"):
        oc.curve(COLUMN, "mander1988")
    assert (
        "wrap.rupture_strain is not used."
        in oc.curve(changed(COLUMN, wrap={"rupture_strain": 0.004}), "berradia2017").notes
    )


@pytest.mark.parametrize(
    ("column", "model", "words"),
    [
        (RECTANGLE, "berradia2017", "section is a rectangle"),
        (RECTANGLE, "benzaid2013", "circle, square"),
        (TIED, "berradia2017", "wrap is missing"),
        (COLUMN, "karim2016", "ties.material"),
        (changed(COLUMN, ties={"material": "frp"}), "li2004", "steel ties"),
        (changed(COLUMN, concrete={"strength": 45}), "mesbah2017", "up to 40 MPa"),
        (changed(COLUMN, concrete={"damage": 0.98}), "mesbah2017", "past the ultimate strain"),
        (changed(COLUMN, concrete={"strength": 150}), "benzaid2013", "past the ultimate strain"),
        (changed(COLUMN, concrete={"modulus": 3000}), "berradia2017", "above the elastic line"),
        (COLUMN, "shirmohammadi2015", "ultimate_strain"),
        (COLUMN, "beradia2017", "Did you mean 'berradia2017'"),
    ],
)
def test_refusals_are_clear(column, model, words):
    with pytest.raises(oc.InputError, match=words):
        oc.curve(column, model)


def test_unknown_regions_and_options_are_refused():
    with pytest.raises(oc.InputError, match="Did you mean 'cover'"):
        oc.curve(COLUMN, "li2004", "covers")
    with pytest.raises(oc.InputError, match="Did you mean 'bending'"):
        oc.curve(COLUMN, "aci440", bend=True)


def test_ties_far_apart_confine_nothing():
    far = changed(COLUMN, ties={"spacing": 2000})
    assert oc.predict(far, "berradia2017").strength == oc.predict(WRAPPED, "berradia2017").strength


def test_high_strength_concrete_gets_a_mander_cover():
    cover = oc.curve(changed(TIED, concrete={"strength": 100}), "mander1988", "cover")
    assert (cover.peak_stress, cover.peak_strain, cover.ultimate_stress) == pytest.approx((100, 0.0022, 0))


def test_mander_on_a_square_by_hand():
    # Core 330, four corner bars 280 apart in the clear:
    # ke = (1 - 4 x 280² / (6 x 330²)) (1 - 90 / 660)² / (1 - 0.011539).
    column = oc.Column(
        section=oc.Rectangle(width=400, depth=400, cover=30),
        concrete=oc.Concrete(strength=30),
        ties=oc.Ties(kind="hoop", diameter=10, spacing=100, strength=400),
        bars=oc.Bars(count=4, diameter=20, strength=420),
    )
    prediction = oc.predict(column, "mander1988")
    assert prediction.details["tie_effectiveness"] == pytest.approx(0.39242, abs=2e-5)
    assert prediction.strength == pytest.approx(34.889, abs=2e-3)
    # Bars between the corners count only once a leg holds them: eight gaps of 130 mm.
    loose = changed(column, bars={"count": 8})
    held = changed(loose, ties={"legs_along_width": 3, "legs_along_depth": 3})
    assert oc.predict(loose, "mander1988").details["tie_effectiveness"] == pytest.approx(0.39706, abs=2e-5)
    assert oc.predict(held, "mander1988").details["tie_effectiveness"] == pytest.approx(0.60551, abs=2e-5)


def test_mander_with_unequal_pressures():
    upright = oc.predict(RECTANGLE, "mander1988")
    assert upright.details["pressure_balance"] == pytest.approx(232 / 432)
    # By hand for a core of 232 by 464, so q = 0.5: A = 6.12558, B = 2.13680.
    halved = oc.predict(changed(RECTANGLE, section={"depth": 532}), "mander1988")
    x = halved.details["tie_pressure_ratio"]
    assert halved.strength == pytest.approx(30 * (1 + 6.12558 * x * (0.1 + 0.9 / (1 + 2.1368 * x))), rel=1e-5)
    assert oc.predict(changed(RECTANGLE, section={"width": 500, "depth": 300}), "mander1988").strength == pytest.approx(
        upright.strength
    )


def test_teng2014_without_ties_is_jiang_and_teng_2007():
    curve, fco, modulus = oc.curve(WRAPPED, "teng2014"), 30, 4730 * math.sqrt(30)
    for hoop in np.linspace(1e-4, 0.586 * 4300 / 240e3, 12):
        pressure = 2 * 240e3 * 0.334 * hoop / 400 / fco
        strain = 0.002 * 0.85 * (1 + 8 * pressure) * ((1 + 0.75 * hoop / 0.002) ** 0.7 - math.exp(-7 * hoop / 0.002))
        peak, at = fco * (1 + 3.5 * pressure), 0.002 * (1 + 17.5 * pressure**1.2)
        r = modulus / (modulus - peak / at)
        assert curve.stress(strain) == pytest.approx(peak * r * (strain / at) / (r - 1 + (strain / at) ** r), rel=1e-3)
    assert curve.ultimate_strain == pytest.approx(strain)
    assert oc.curve(COLUMN, "teng2014", "cover", rupture_by_region=True).table() == curve.table()


def test_a_soft_teng2009_wrap_falls_and_says_so():
    curve = oc.curve(changed(WRAPPED, wrap={"layers": 1, "thickness": 0.08}), "teng2009")
    assert curve.ultimate_stress < curve.peak_stress < 30
    assert "line falls" in curve.notes[0]


def test_lee_drops_its_third_branch_when_the_ties_would_yield_after_rupture():
    curve = oc.curve(changed(COLUMN, wrap={"layers": 6}), "lee2010")
    assert np.all(np.diff(curve.table().stress[-5:]) > 0)
    assert "no third branch" in curve.notes[-1]


def test_aci_limits():
    assert oc.predict(changed(WRAPPED, wrap={"layers": 8}), "aci440").strain == 0.01
    assert oc.predict(WRAPPED, "aci440", bending=True).details["hoop_strain"] == 0.004
    with pytest.warns(oc.RangeWarning, match="0.08"):
        assert oc.predict(changed(WRAPPED, wrap={"layers": 1}), "aci440").strength == 30


def test_teng2002_design_form():
    assert oc.predict(WRAPPED, "teng2002", design=True).strain == pytest.approx(0.002 * (1.75 + 10 * 7.181 / 30))


def test_past_load_stands_for_mesbahs_damage():
    assert [oc.damage_from_load(level) for level in (0, 0.4, 0.5, 1)] == pytest.approx([0, 0.15, 0.235, 0.52])
    column = changed(specimen("mesbah2017/D.R.S-80%-3L1").column, concrete={"damage": None, "past_load": 0.8})
    assert oc.predict(column, "mesbah2017").strength == pytest.approx(73.02, abs=0.01)


def test_karims_covers_and_curve_parameters():
    bare, wrapped = (specimen(f"karim2016/{name}").column for name in ("G6-G60", "CG6-G60"))
    cover = oc.curve(bare, "yang2014")
    assert oc.curve(bare, "karim2016", "cover").table() == cover.table()
    assert oc.predict(wrapped, "karim2016").details["cover_strength"] == pytest.approx(64.7, abs=0.1)
    assert 0.96 < oc.predict(bare, "karim2016").details["curve_end_ratio"] < 0.99
    half = cover.peak_strain / 2
    assert oc.curve(bare, "karim2016", n_equation=21).stress(half) == pytest.approx(cover.stress(half))  # Eq. 20
    details = oc.predict(bare, "karim2016", n_equation=19).details
    assert details["n"] == pytest.approx(1 + 1 / (details["modulus"] / details["second_modulus"] - 1))


def test_a_model_that_uses_a_recalled_equation_is_marked_completed():
    for name in oc.model_names():
        model = oc.model_info(name)
        recalled = any("ecalled" in text for text in model.choices)
        assert model.status == "completed" or not recalled or name in ("teng2009", "spoelstra1999")  # as OpenSees
        assert set(model.refit) <= set(model.coefficients)


def test_wrap_strength_and_strain_follow_from_each_other():
    by_strain = replace(COLUMN, wrap=oc.Wrap(thickness=0.334, modulus=240e3, ultimate_strain=4300 / 240e3))
    assert oc.predict(by_strain, "berradia2017").strength == pytest.approx(oc.predict(COLUMN, "berradia2017").strength)


def test_one_wrap_ruptures_once_in_karim2016():
    # Table 4 gives 76.1 MPa, so kc = 76.1 / 31.45. Eq. 7 gives εco = 0.001986, and Eq. 9 then 0.01163.
    column = specimen("karim2016/CG6-G60").column
    ends = [oc.curve(column, "karim2016", region).ultimate_strain for region in ("core", "cover")]
    assert ends[0] == ends[1] == oc.predict(column, "karim2016").strain == pytest.approx(0.01163, rel=0.005)
    assert oc.axial_response(column, "karim2016").load.max() == pytest.approx(3068e3, rel=0.03)  # Table 3
    former = [oc.curve(column, "karim2016", region, rupture_by_region=True) for region in ("core", "cover")]
    assert [curve.ultimate_strain for curve in former] == pytest.approx([0.0140, 0.0084], abs=5e-5)


def test_one_wrap_ruptures_once_in_teng2014():
    # By hand, S2F2 ends at 0.030184 under a wrap's pressure of 7.7524 MPa. Alone, that gives Eqs 11-12 a peak of
    # 63.333 MPa at 0.0090225. With Ec = 28,459 MPa, r is 1.3274, and Eq. 9 gives 53.11 MPa.
    column = specimen("berradia2017/S2F2").column
    core, cover = (oc.curve(column, "teng2014", region) for region in ("core", "cover"))
    assert cover.ultimate_strain == core.ultimate_strain
    assert cover.stress(cover.ultimate_strain) == pytest.approx(53.11, rel=1e-3)
