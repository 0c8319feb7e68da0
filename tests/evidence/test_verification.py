import re
from dataclasses import replace

import pytest
from support import ROOT, python, specimen

import osconfine as oc
from osconfine.evidence import elements
from osconfine.evidence.checks import check_values
from osconfine.evidence.elements import run_elements
from osconfine.models.registry import MODELS
from osconfine.reports.verification_text import summary

PAPERS = ("berradia2017", "benzaid2013", "li2004", "mesbah2017", "karim2016")


def test_verify_passes_on_every_model_and_writes_a_self_contained_report(cli, tmp_path):
    result = cli("verify", "--report", "out")
    assert result.exit_code == 0
    assert all(name in result.stdout for name in oc.model_names())
    page = (tmp_path / "out" / "index.html").read_text(encoding="utf-8")
    assert page.count("data:image/png") == len(MODELS) + 1
    assert not re.search("http|src=|href=|<script", re.sub('src="data:[^"]*"', "", page))


def test_verify_claims_no_more_than_it_checked():
    tables = {listing.title[:2]: listing for listing in summary(oc.verify(["benzaid2013", "ec2", "mander1988"]))}
    assert [row[0] for row in tables["1a"].rows] == ["benzaid2013", "mander1988"]
    assert [row[0] for row in tables["1b"].rows] == ["benzaid2013", "ec2", "mander1988"]
    assert "worked separately" not in str(tables["1a"])
    assert max(float(row[3].strip(" %")) for row in tables["2a"].rows) < 0.02
    assert max(float(row[3].strip(" %")) for row in tables["2b"].rows) > 40  # Concrete04 cannot follow a wrap
    assert "pass" not in str(tables["2b"])


def test_a_wrong_coefficient_makes_the_command_fail(cli, monkeypatch):
    monkeypatch.setitem(MODELS, "mesbah2017", MODELS["mesbah2017"].with_coefficients(strength=5.65))
    result = cli("verify", "mesbah2017")
    assert result.exit_code == 1
    assert "FAILED: mesbah2017" in result.stdout


@pytest.mark.parametrize("name", oc.model_names())
def test_the_checks_catch_a_wrong_main_coefficient_of_every_model(name):
    model = oc.model_info(name)
    for coefficient in set(model.refit) - {"strength_unequal"}:  # no specimen is a tied rectangle; see test_models
        wrong = model.with_coefficients(**{coefficient: 1.05 * model.coefficients[coefficient]})
        assert not all(check.passed for check in check_values(wrong)), coefficient


def test_an_element_run_fails_when_opensees_returns_another_curve():
    test = specimen("berradia2017/S2F2")
    ours, other = (oc.material(oc.curve(test.column, name)) for name in ("berradia2017", "lee2010"))
    assert [run.passed for run in run_elements([(test, ours), (test, replace(ours, _steps=other._steps))])] == [
        True,
        False,
    ]


def test_the_shipped_rows_and_their_links():
    assert [len(oc.specimens(paper)) for paper in PAPERS] == [34, 88, 12, 16, 5]
    repeats = [s for s in oc.specimens("berradia2017") if s.record["repeat_of"]]
    assert len(repeats) == 12
    for repeat in repeats:
        assert repeat.strength == pytest.approx(specimen(repeat.record["repeat_of"]).strength, rel=1e-3)
    assert len(oc.specimens()) == 22 + 76 + 11 + 10 + 5


@pytest.mark.parametrize(
    ("script", "expected"),
    [
        ("worked_separately", "values worked, 0 differ"),
        ("cycles", "within the tolerance"),
        ("column", "ground motion"),
        ("frame", "wrapped"),
        ("earthquakes 16", "of 16 runs"),
        ("earthquakes 1 403598", "of 1 runs"),  # its first column has no room for its bars
    ],
)
def test_the_verification_scripts_pass(script, expected):
    name, *words = script.split()
    result = python("-X", "utf8", ROOT / "verification" / f"{name}.py", *words)
    assert result.returncode == 0, result.stdout + result.stderr
    assert expected in result.stdout


def test_the_manuals_own_model_passes_and_a_failed_row_shows_its_number():
    names = {}
    exec(re.search("```python\n(.*?)```", (ROOT / "docs" / "own-model.md").read_text("utf-8"), re.DOTALL)[1], names)
    verification = oc.verify(names["mine"])
    assert verification.passed
    (result,) = verification.models
    spoilt = replace(result, elements=(result.elements[0]._replace(curve_gap=0.0123),))
    assert "gap to the curve 1.2300%, over 0.1000%" in replace(verification, models=(spoilt,)).text()


def test_verify_gives_karims_columns_the_loads_that_a_user_gets():
    runs = oc.verify("karim2016").models[0].columns
    assert len(runs) == 5
    for run in runs:
        load = oc.axial_response(run.specimen.column, "karim2016").load
        assert (run.load.max(), run.second_peak) == (load.max(), load[-1])
        assert run.passed


@pytest.mark.parametrize("factor", [0.99, 1.01])
def test_a_wrong_load_fails_eq_24(monkeypatch, factor):
    def wrong(column, model):
        response = oc.axial_response(column, model)
        return replace(response, load=factor * response.load)

    monkeypatch.setattr(elements, "axial_response", wrong)
    assert not any(run.passed for run in elements.run_karim_columns(MODELS["karim2016"]))


def test_own_cylinders_go_to_a_report_with_plots(cli, tmp_path):
    (tmp_path / "lab.csv").write_text(
        "id,diameter (in),concrete_strength (psi),wrap_thickness (in),wrap_layers,wrap_modulus (ksi),"
        "wrap_strength (ksi),wrap_rupture_strain,test_strength (psi),test_strain\n"
        "<b>$1_$,6,4400,0.0066,1,34000,560,0.011,6500,0.011\n"
        "B,6,4400,0.0066,2,34000,560,,9000,\n"
        "B,6,4400,0.0066,3,34000,560,,,0.025\n"
    )
    result = cli(
        "verify", "lam2003", "teng2014", "--tests", "lab.csv", "--units", "kip-in", "--report", "out", "--detail"
    )
    assert result.exit_code == 0, result.output
    assert re.search(r"lam2003 +6/6 +pass", result.stdout)
    assert re.search(r"B +section +[\d.]+ +9 ", result.stdout)  # in ksi
    assert "`measured rupture` counts" in result.stdout
    page = (tmp_path / "out" / "index.html").read_text(encoding="utf-8")
    assert page.count("data:image/png") == 4
    assert "<b>$1" not in page


def test_own_tests_take_every_model_that_describes_them_and_calibrations_pass():
    tests = oc.read_tests(ROOT / "docs" / "examples" / "tests.csv")
    names = [each.name for each in oc.verify(tests=tests[:1]).models]
    assert "lam2003" in names
    assert "karim2016" not in names
    with pytest.raises(oc.InputError, match="ties"):
        oc.verify("karim2016", tests=tests)
    calibration = oc.calibrate(tests, "berradia2017", ["strength_wrap"], prior=None)
    verification = oc.verify(["berradia2017", calibration], tests=tests[:2])
    assert verification.passed
    assert list(verification.to_frame()["model"]) == ["berradia2017", "berradia2017 (calibrated)"]
    assert list(verification.to_frame()["fitted"]) == [0, 2]
