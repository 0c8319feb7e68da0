from dataclasses import replace

import numpy as np
import pytest
from support import COLUMN, TIED, WRAPPED, changed

import osconfine as oc
from osconfine.evidence.calibration import _cautions
from osconfine.evidence.specimens import case_of
from osconfine.models.calibrated import MeanErrors

TRUE = {"strength_wrap": 2.7, "strength_ties": 0.85, "strain_wrap": 8.0, "strain_ties": 19.0}


def synthetic(count, studies=0, base=COLUMN):
    truth, rng, tests = oc.model_info("berradia2017").with_coefficients(**TRUE), np.random.default_rng(3), []
    for i in range(count):
        column = changed(base, concrete={"strength": rng.uniform(20, 50)}, wrap={"layers": rng.integers(1, 7)})
        if base.ties:  # from next to no ties to very heavy ones, so that their coefficients show
            column = changed(column, ties={"diameter": 16, "spacing": rng.choice([20, 40, 400])})
        exact = oc.predict(column, truth)
        strength, strain = np.array([exact.strength, exact.strain]) * rng.lognormal(0, [0.02, 0.04])
        tests.append(
            oc.Specimen(column=column, strength=strength, strain=strain, study=f"lab {i % studies}" if studies else "")
        )
    return tests


@pytest.mark.parametrize(("studies", "by"), [(0, "5 folds"), (8, "8 studies")])
def test_known_coefficients_are_recovered_from_noisy_data(studies, by):
    calibration = oc.calibrate(synthetic(60, studies), "berradia2017")
    for name, estimate in calibration.estimates.items():
        assert estimate.value == pytest.approx(TRUE[name], rel=0.1)
        assert abs(estimate.value - TRUE[name]) < 3 * estimate.standard_error < 0.4 * TRUE[name]
    assert calibration.after.strength < calibration.held_out.strength < 0.025 < calibration.before.strength
    assert (calibration.held_out_by, calibration.warnings) == (by, ())


def test_coefficients_that_the_tests_cannot_identify_stay_put_with_a_warning():
    with pytest.warns(oc.CalibrationWarning, match="cannot identify strength_ties, strain_ties"):
        calibration = oc.calibrate(synthetic(12, base=WRAPPED), "berradia2017", list(TRUE), prior=None)
    assert calibration.estimates["strength_ties"].value == pytest.approx(1.1)
    assert "cannot identify" in oc.material(oc.curve(COLUMN, calibration)).to_tcl(1)


def test_a_free_refit_of_the_shipped_tests_is_worse_on_left_out_studies_and_shrinkage_helps():
    tests = [s for s in oc.specimens() if case_of(s.column) in ("wrap on a circle", "wrap plus steel")]
    every = list(oc.model_info("berradia2017").coefficients)
    with pytest.warns(oc.CalibrationWarning) as caught:
        free, shrunk = (oc.calibrate(tests, "berradia2017", every, prior=prior) for prior in (None, 0.15))
    assert "worse in strength" in str(caught[0].message)
    assert free.after.strength < free.before.strength < free.held_out.strength
    assert shrunk.held_out.strength < free.held_out.strength


def test_a_saved_calibration_works_wherever_a_name_does(tmp_path):
    calibration, path = oc.calibrate(synthetic(20), "berradia2017", ["strength_wrap"]), tmp_path / "lab.json"
    calibration.save(path)
    assert oc.load_calibration(path) == calibration
    expected = oc.predict(COLUMN, calibration).strength
    assert expected > oc.predict(COLUMN, "berradia2017").strength + 1
    assert oc.curve(COLUMN, str(path)).peak_stress == pytest.approx(expected)
    assert oc.fibre_section(COLUMN, path).core.curve.peak_stress == pytest.approx(expected)
    assert oc.scoreboard(path)[0].strength != oc.scoreboard("berradia2017")[0].strength


def test_unusable_tests_are_all_named():
    good = synthetic(3)
    with pytest.raises(oc.InputError, match=r"(?s)test 4 .*wrap is missing.*test 5 .*neither"):
        oc.calibrate([*good, replace(good[0], column=TIED), oc.Specimen(column=COLUMN)], "berradia2017")
    with pytest.raises(oc.InputError, match="Did you mean 'strength_wrap'"):
        oc.calibrate(good, "berradia2017", ["strenght_wrap"])
    with pytest.raises(oc.InputError, match="percent"):
        oc.Specimen(column=COLUMN, strain=1.5)


def cylinders(measured=True):
    """Eighteen tests that are far stronger than benzaid2013 says, with little scatter."""
    tests = []
    for fco in (28, 45):
        for layers in (1, 2, 3):
            for hoop, factor in zip((0.0100, 0.0107, 0.0114), (0.97, 1.0, 1.03), strict=True):
                wrap = oc.Wrap(thickness=0.167, layers=layers, modulus=235e3, strength=3900)
                wrap = replace(wrap, rupture_strain=hoop if measured else None)
                column = oc.Column(section=oc.Circle(diameter=150), concrete=oc.Concrete(strength=fco), wrap=wrap)
                pressure = 2 * layers * 0.167 * 235e3 * hoop / 150
                strain = factor * 0.002 * (2 + 12 * pressure / fco)
                tests.append(oc.Specimen(column=column, strength=factor * (fco + 3.2 * pressure), strain=strain))
    return tests


def width(pair):
    return pair[1] / pair[0]


def test_by_default_it_refits_only_what_acts_on_the_tests():
    calibration = oc.calibrate(cylinders(), "benzaid2013", prior=None)
    assert (list(calibration.estimates), calibration.warnings) == (["strength_measured", "strain_measured"], ())
    strengths = [replace(test, strain=None) for test in cylinders(measured=False)]
    assert list(oc.calibrate(strengths, "benzaid2013").estimates) == ["strength_nominal"]


@pytest.mark.filterwarnings("ignore:these tests cannot identify")
@pytest.mark.parametrize("names", [None, oc.model_info("benzaid2013").refit])
def test_a_column_that_the_coefficients_do_not_touch_gets_the_published_scatter(names, tmp_path):
    oc.calibrate(cylinders(), "benzaid2013", names, prior=None).save(tmp_path / "lab.json")
    column = cylinders(measured=False)[4].column
    curve = oc.Material.from_json(oc.material(oc.curve(column, tmp_path / "lab.json")).to_json()).curve
    published = oc.curve(column, "benzaid2013")
    with pytest.warns(oc.CalibrationWarning, match="do not change this column's strength and strain"):
        interval = oc.predict(column, tmp_path / "lab.json").interval()
        low = curve.fractile(0.05)
        (drawn,) = curve.sample(1, seed=2)
    assert interval == oc.predict(column, "benzaid2013").interval()
    assert low.peak_stress == pytest.approx(published.fractile(0.05).peak_stress)
    assert drawn.ultimate_strain == pytest.approx(published.sample(1, seed=2)[0].ultimate_strain)
    assert oc.predict(cylinders()[4].column, tmp_path / "lab.json").interval().tests == 18


@pytest.mark.parametrize(("refitted", "other"), [("strength", "strain"), ("strain", "strength")])
def test_only_the_refitted_quantity_gets_the_narrow_scatter(refitted, other):
    calibration = oc.calibrate(cylinders(), "benzaid2013", [f"{refitted}_measured"], prior=None)
    column = cylinders()[4].column
    with pytest.warns(oc.CalibrationWarning, match=rf"do not change this column's {other}\."):
        interval = oc.predict(column, calibration).interval()
    assert getattr(interval, other) == getattr(oc.predict(column, "benzaid2013").interval(), other)
    assert width(getattr(interval, refitted)) < 1.12  # the noise is 3 %


def test_tests_with_measured_rupture_strains_lend_no_narrow_scatter_to_a_column_without_one():
    calibration = oc.calibrate(cylinders(), "lam2003", prior=None)
    column = cylinders(measured=False)[4].column
    with pytest.warns(oc.CalibrationWarning, match="with a measured rupture strain"):
        interval = oc.predict(column, calibration).interval()
    assert width(interval.strength) > 1.3 > 1.12 > width(oc.predict(cylinders()[4].column, calibration).interval()[0])


@pytest.mark.parametrize(
    ("strength", "strain", "advice"),
    [
        (0.046, 0.19, []),
        (0.046, 0.31, ["Prefer that model, or refit fewer coefficients."]),
        (0.06, 0.19, ["It is better in strain, so refit only the coefficients of that."]),
        (0.044, 0.32, []),
    ],
)
def test_the_advice_weighs_strength_and_strain_together(strength, strain, advice):
    cautions = _cautions({}, MeanErrors(0.045, 0.32), MeanErrors(strength, strain), "5 folds")
    assert [text.partition("%. ")[2] for text in cautions] == advice
