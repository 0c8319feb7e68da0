from dataclasses import replace

import numpy as np
import pytest
from support import COLUMN, TIED, WRAPPED, changed

import osconfine as oc
from osconfine.evidence.specimens import case_of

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
        calibration = oc.calibrate(synthetic(12, base=WRAPPED), "berradia2017", prior=None)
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
