"""A user's own tests: their scores, and a calibration's interval on made-up series with known coefficients."""

import json
import warnings
from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest
from support import EXAMPLES, RECTANGLE, TIED, WRAPPED, changed, specimen

import osconfine as oc

NAMES = ["strength_nominal", "strain_nominal"]
STORED = Path(__file__).parents[1] / "stored"


def series(seed, count, gain=2.6, studies=0):
    """Tests that follow fcc = fco + gain fl and εcc = εco (2 + 14 fl / fco), with a scatter of 4 % and 12 %."""
    rng = np.random.default_rng(seed)
    offsets = rng.lognormal(0, (0.03, 0.1), (studies, 2)) if studies else np.ones((1, 2))
    tests = []
    for index in range(count):
        fco = rng.uniform(25, 55)
        layers = int(rng.integers(1, 4))
        wrap = oc.Wrap(thickness=0.167, layers=layers, modulus=240e3, strength=4300)
        column = oc.Column(section=oc.Circle(diameter=200), concrete=oc.Concrete(strength=fco), wrap=wrap)
        pressure = 2 * layers * 0.167 * 4300 / 200
        true = np.array([fco + gain * pressure, 0.002 * (2 + 14 * pressure / fco)])
        strength, strain = true * offsets[index % len(offsets)] * rng.lognormal(0, (0.04, 0.12))
        study = f"lab {index % studies}" if studies else ""
        tests.append(oc.Specimen(column=column, strength=strength, strain=strain, study=study))
    return tests


@pytest.mark.filterwarnings("ignore::osconfine.CalibrationWarning")
@pytest.mark.parametrize(("count", "prior", "studies"), [(8, None, 0), (24, None, 0), (12, 0.15, 0), (24, None, 6)])
def test_about_nine_in_ten_fresh_tests_lie_in_the_interval(count, prior, studies):
    inside = []
    for seed in range(12):
        calibration = oc.calibrate(series(seed, count, studies=studies), "benzaid2013", NAMES, prior=prior)
        for test in series(1000 + seed, 60, studies=60 if studies else 0):
            interval = oc.predict(test.column, calibration).interval(0.9)
            low, high = np.transpose([interval.strength, interval.strain])
            measured = np.array([test.strength, test.strain])
            inside.append((low <= measured) & (measured <= high))
    assert np.mean(inside, axis=0) == pytest.approx([0.9, 0.9], abs=0.06)


def test_the_scatter_follows_a_calibration_into_files_and_samples(tmp_path):
    calibration = oc.calibrate(series(0, 24), "benzaid2013", NAMES, prior=None)
    assert [each.value for each in calibration.estimates.values()] == pytest.approx([2.6, 14], rel=0.08)
    calibration.save(tmp_path / "lab.json")
    assert oc.load_calibration(tmp_path / "lab.json") == calibration
    curve = oc.curve(WRAPPED, tmp_path / "lab.json")
    stored = oc.Material.from_json(oc.material(curve).to_json()).curve
    with warnings.catch_warnings(action="error"):
        assert oc.predict(WRAPPED, calibration).interval().tests == 24
        for each in (curve, stored):
            strains = [sample.ultimate_strain for sample in each.sample(400, seed=1)]
            assert np.median(strains) == pytest.approx(curve.ultimate_strain, rel=0.03)
            assert np.std(np.log(strains)) == pytest.approx(0.12, rel=0.3)
    with pytest.warns(oc.CalibrationWarning, match="do not change this column's strength and strain"):
        oc.predict(replace(RECTANGLE, section=oc.Rectangle(width=300, depth=300, cover=30)), calibration).interval()
    assert len(oc.load_calibration(tmp_path / "lab.json").plot(quantity="strain").lines[-1].get_xdata()) == 24


def test_a_calibration_that_was_stored_without_its_scatter_says_so():
    path = STORED / "v1" / "calibration.json"
    assert "scatter" not in json.loads(path.read_text())
    prediction = oc.predict(WRAPPED, path)
    assert any("stored without the scatter" in note for note in prediction.notes)
    with pytest.warns(oc.CalibrationWarning, match="no scatter of their own"):
        low, high = prediction.interval().strain
    assert (low * high) ** 0.5 == pytest.approx(prediction.strain)
    with pytest.raises(oc.InputError, match="Calibrate again"):
        oc.load_calibration(path).plot()


def test_tests_that_contradict_the_prior_warn():
    with pytest.warns(oc.CalibrationWarning, match=r"contradict the prior: alone they give strength_nominal = 2\.[56]"):
        oc.calibrate(series(0, 24), "benzaid2013", NAMES)
    agreeing = [replace(test, strain=None) for test in series(0, 24, gain=1.7)]
    assert not any("contradict" in text for text in oc.calibrate(agreeing, "benzaid2013", NAMES[0]).warnings)


@pytest.mark.filterwarnings("ignore::osconfine.CalibrationWarning")
@pytest.mark.parametrize(("model", "case"), [("mander1988", "steel"), ("benzaid2013", "wrap on a circle")])
def test_the_calibration_and_the_scoreboard_agree_in_any_units(model, case):
    (shipped,) = (score for score in oc.scoreboard(model) if score.case == case)
    tests = [each.specimen for each in oc.scoreboard(model).comparisons[model, case]]
    in_ksi = [replace(test, column=test.column.to("kip-in"), strength=test.strength / 6.894757) for test in tests]
    for own in (tests, in_ksi):
        assert oc.scoreboard(model, tests=own)[0].strength == pytest.approx(shipped.strength, rel=1e-5)
        assert oc.calibrate(own, model).before.strength == pytest.approx(shipped.strength.mean_error, rel=1e-5)


def test_a_score_by_hand_and_what_is_left_out():
    # teng2002 gives 30 + 2 x 7.181 MPa.
    tests = [oc.Specimen(column=WRAPPED, strength=40), oc.Specimen(column=WRAPPED, strength=50)]
    (score,) = oc.scoreboard("teng2002", tests=tests)
    assert score.strength.mean_ratio == pytest.approx((44.362 / 40 + 44.362 / 50) / 2, rel=1e-4)
    (of_strain,) = oc.scoreboard("teng2002", tests=[oc.Specimen(column=WRAPPED, strain=0.01)])
    assert (of_strain.strength, of_strain.strain.tests) == (None, 1)
    with pytest.warns(oc.IgnoredInputWarning, match="1 of the 3 tests are not scored. The first is 'R'"):
        oc.scoreboard("teng2002", tests=[*tests, oc.Specimen(column=RECTANGLE, strength=40, id="R")])
    with pytest.raises(oc.InputError, match="2 of the 2 tests are not scored"):
        oc.scoreboard("mander1988", tests=tests)


def test_the_score_command(cli):
    result = cli("score", EXAMPLES / "tests.csv", "-m", "berradia2017", "--plot", "s.png", "-o", "s.csv")
    error = oc.scoreboard("berradia2017", tests=EXAMPLES / "tests.csv")[0].strength.mean_error
    assert f"{error:.1%}" in result.stdout
    assert Path("s.png").stat().st_size > 10_000
    assert len(Path("s.csv").read_text().splitlines()) == 9
    assert "teng2014" in cli("score", EXAMPLES / "tests.csv").stdout


def test_a_specimen_scores_alike_over_its_core_and_over_its_section():
    # Karim's 00-G30 has no bars. Table 3 gives 1343 kN, and Table 4 gives 66.8 MPa over the core, beside 66.1.
    shipped = specimen("karim2016/00-G30")
    own = oc.Specimen(column=shipped.column, strength=1343e3 / (np.pi * 205**2 / 4))
    ratios = [oc.scoreboard("karim2016", tests=[test])[0].strength.mean_ratio for test in (shipped, own)]
    assert ratios == pytest.approx([66.1 / 66.8] * 2, rel=0.015)  # Eq. 16 ends 1 % under the closed form
    before = [oc.calibrate([test, test], "karim2016", "gain").before.strength for test in (shipped, own)]
    assert before == pytest.approx([abs(ratio - 1) for ratio in ratios])
    core = oc.curve(shipped.column, "frp_ties").peak_stress
    assert oc.scoreboard("frp_ties", tests=[shipped])[0].strength.mean_ratio == pytest.approx(core / 66.8)
    areas = {test.id: test.record["strength_over"] for test in oc.specimens()}
    assert [name[10:] for name, area in areas.items() if area != "section"] == ["G6-G60", "G6-G30", "00-G60", "00-G30"]


@pytest.mark.parametrize(
    ("name", "model"), [("li2004/A-0", "mander1988"), ("berradia2017/S2F2", "teng2014"), ("li2004/A-2", "combined")]
)
def test_a_scored_strength_is_the_load_that_opensees_gives(name, model):
    test = specimen(name)
    (found,) = oc.scoreboard(model, tests=[test]).comparisons.values()
    load = oc.axial_response(test.column, model).load.max()
    assert found[0].strength == pytest.approx(load / test.column.section.area, rel=0.003)


@pytest.mark.filterwarnings("ignore::osconfine.CalibrationWarning")
def test_chosen_models_are_scored_together_under_their_own_names(cli):
    tests = series(0, 10)
    first, second = (oc.calibrate(part, "benzaid2013", NAMES, prior=None) for part in (tests[:6], tests[6:]))
    first.save("lab.json")
    mine = replace(oc.model_info("teng2002"), name="mine")
    board = oc.scoreboard(["benzaid2013", "benzaid2013", first, second, mine], tests=tests)
    assert {score.model: score.fitted for score in board} == {
        "benzaid2013": 0,
        "benzaid2013 (calibrated)": 6,
        "benzaid2013 (calibrated) #2": 4,
        "mine": 0,
    }
    assert len(board.plot().get_legend().texts) == 5
    in_ksi = [replace(test, column=test.column.to("kip-in"), strength=test.strength / 6.894757) for test in tests]
    assert [(score.model, score.fitted) for score in oc.scoreboard("lab.json", tests=in_ksi)] == [("lab.json", 6)]
    assert oc.scoreboard(first, tests=series(1, 10))[0].fitted == 0
    assert "may have been fitted" in oc.scoreboard(STORED / "v1" / "calibration.json").notes[-1]
    text = cli("score", EXAMPLES / "tests.csv", "-m", "lam2003", "-m", "lab.json").stdout
    assert "lam2003" in text
    assert "lab.json" in text


def test_a_score_counts_the_measured_rupture_strains_that_it_used():
    measured = replace(WRAPPED, wrap=replace(WRAPPED.wrap, rupture_strain=0.01))
    tests = [oc.Specimen(column=column, strength=45) for column in (measured, measured, WRAPPED)]
    board = oc.scoreboard(["lam2003", "teng2002"], tests=tests)
    assert {score.model: score.measured_rupture for score in board} == {"lam2003": 2, "teng2002": 0}
    assert "measured rupture" in board.notes[0]
    assert len(board[0]) == 6
    assert not any(score.measured_rupture for score in oc.scoreboard("benzaid2013"))  # shipped tests are scored blind
    assert oc.verify("mesbah2017").models[0].scores[0].fitted == 10


def test_a_tied_test_that_follows_the_model_scores_one_in_strength_and_in_strain():
    column = changed(TIED, section={"diameter": 200, "cover": 20}, ties={"spacing": 50})
    column = replace(column, bars=None)
    response = oc.axial_response(column, "mander1988")
    peak = response.load.argmax()
    test = oc.Specimen(column=column, strength=response.load[peak] / column.section.area, strain=response.strain[peak])
    assert oc.predict(column, "mander1988").strain > 1.5 * test.strain  # the core peaks long after the section
    (score,) = oc.scoreboard("mander1988", tests=[test])
    assert (score.strength.mean_ratio, score.strain.mean_ratio) == pytest.approx((1, 1), rel=0.03)
    with pytest.raises(oc.InputError, match="strength_over"):
        replace(test, record={"strength_over": "Kern"})


@pytest.mark.filterwarnings("ignore::osconfine.CalibrationWarning")
def test_a_score_says_what_else_is_doubtful():
    first = oc.calibrate(series(0, 6), "benzaid2013", NAMES)
    assert "an earlier calibration" in oc.scoreboard(oc.calibrate(series(1, 6), first), series(0, 6)).notes[0]
    strong = oc.Specimen(column=changed(WRAPPED, concrete={"strength": 140}), strength=160)
    with pytest.warns(oc.RangeWarning, match="for 1 of its 1 tests. The first is test 1: .* outside its range"):
        oc.scoreboard("benzaid2013", [strong])
    mine = replace(oc.model_info("teng2002"), name="benzaid2013")
    assert {each.model for each in oc.scoreboard([mine, "benzaid2013"])} == {"benzaid2013", "benzaid2013 (your own)"}
