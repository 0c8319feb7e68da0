"""The five papers' scripts. Expected values are from the papers' tables, or worked by hand."""

import importlib
import re
import sys

import numpy as np
import pytest
from support import ROOT, python

import osconfine as oc

pytestmark = pytest.mark.filterwarnings("ignore::osconfine.OsconfineWarning")


@pytest.fixture
def script(monkeypatch):
    monkeypatch.syspath_prepend(ROOT / "verification")
    return importlib.import_module


@pytest.fixture
def paper(script, monkeypatch):
    def start(name, *words):
        monkeypatch.setattr(sys, "argv", [name, *map(str, words)])
        return script("_paper").Paper(name, None)

    return start


def named(paper):
    return {test.record["id"]: test for test in oc.specimens(paper)}


@pytest.mark.parametrize(
    ("name", "expected"),
    [
        ("berradia2017", "all 34 rows: 0.91"),
        ("benzaid2013", "strength 0.966 (0.966), strain 0.815 (0.815)"),
        ("li2004", "35.35 ( +9.5%)"),
        ("mesbah2017", "1.27 / 1.26"),
    ],
)
def test_a_papers_script_passes_and_draws_its_figures(name, expected, tmp_path):
    result = python("-X", "utf8", ROOT / "verification" / f"{name}.py", "--plot", tmp_path)
    assert result.returncode == 0, result.stdout + result.stderr
    assert result.stdout.startswith(f"PASSED: {name}")
    assert expected in result.stdout
    assert len(result.stdout.splitlines()) <= 30
    assert len(list(tmp_path.glob("*.png"))) >= 7


def test_detail_prints_every_check(paper, capsys):
    paper("mesbah2017")
    assert "D.R.S-40%-3L1" not in capsys.readouterr().out
    paper("mesbah2017", "--detail")
    assert "D.R.S-40%-3L1" in capsys.readouterr().out


def test_karims_script_prints_the_loads_of_axial_response_and_writes_svg(tmp_path):
    result = python("-X", "utf8", ROOT / "verification" / "karim2016.py", "--plot", tmp_path, "--format", "svg")
    assert result.returncode == 0, result.stdout + result.stderr
    for name, test in named("karim2016").items():
        load = oc.axial_response(test.column, "karim2016").load / 1e3
        (row,) = re.findall(rf"^{name} .*", result.stdout, re.MULTILINE)
        assert re.search(rf" {load[-1]:.0f} / \d+ +{load.max():.0f} ", row)
        picture = (tmp_path / f"karim2016-fig14-{name}.svg").read_text(encoding="utf-8")
        for words in ("Karim et al. (2016)", "OpenSees, Hysteretic", "OpenSees, ElasticMultiLinear", "Measured"):
            assert words in picture
    for path in tmp_path.iterdir():
        assert path.suffix == ".svg"
        assert not re.search(r"Figs?\b", path.read_text(encoding="utf-8"))


def test_a_figure_can_be_a_pdf(paper, tmp_path):
    mesbah = paper("mesbah2017", "--plot", tmp_path, "--format", "pdf")
    mesbah.save(mesbah.axes()[0], "fig06", "A title")
    assert (tmp_path / "mesbah2017-fig06.pdf").read_bytes().startswith(b"%PDF")


def test_karims_components_add_up_to_the_load_that_a_user_gets(script):
    for test in oc.specimens("karim2016"):
        response = oc.axial_response(test.column, "karim2016")
        before = response.strain < 0.999 * oc.curve(test.column, "karim2016", "cover").ultimate_strain
        strain = response.strain[before][:-1]
        total = sum(script("karim2016").components(test.column, strain).values())
        assert total == pytest.approx(response.load[before][:-1], abs=2e-3 * response.load.max())


def test_only_measured_points_are_drawn_for_karims_falling_column(script):
    tests = named("karim2016")
    points = script("karim2016").measured_points
    assert np.ravel(points(tests["00-G60"])) == pytest.approx([1.4, 3.2, 1063, 850.4])
    assert np.ravel(points(tests["00-G30"])) == pytest.approx([1.35, 6.52, 1170, 1343])


def test_the_roots_of_karims_equation_21_follow_the_papers_three_trends(script):
    for symbol, sign in (("E1", 1), ("E2", -1), ("f0", -1)):
        cases = script("_karim_study").STUDY[symbol][-1]
        assert all(sign * np.diff([case.by_equation_21() for case in cases]) > 0)


def test_a_whole_section_trace_peaks_at_the_strength_that_is_scored(script):
    for test, model in ((named("berradia2017")["S2F2"], "teng2014"), (named("li2004")["A-0"], "mander1988")):
        found = script("_figures").trace(test.column, model)
        peak = found.stress.max()
        assert peak == pytest.approx(script("_paper").scored(test, model).strength, rel=5e-3)
        assert peak < 0.9 * oc.curve(test.column, model).peak_stress
        assert np.abs(found.returned["ElasticMultiLinear"] - found.stress).max() < 2e-3 * peak
        # Three straight lines cannot follow the curve, so these are not the model's own stresses.
        assert 2e-3 * peak < np.abs(found.returned["Hysteretic"] - found.stress).max() < 0.1 * peak


def test_benzaids_printed_deviations_and_confinement_ratios(script, paper):
    module = script("benzaid2013")
    benzaid = paper("benzaid2013")
    for tables, printed in module.OTHER_STUDIES.items():
        for quantity, (mean, deviation) in printed.items():
            ratios = [getattr(each, f"{quantity}_ratio") for each in module.other_tests(benzaid, tables)]
            assert np.mean(ratios) == pytest.approx(mean, abs=2e-3)  # the tables cut their digits off
            assert np.std(ratios, ddof=1) == pytest.approx(deviation, abs=1e-3)
    tests = [benzaid.specimens[name] for name in ("CRCI.3L.1", "SRCI.3L.1")]
    ratio, measured, _ = module.gains(benzaid, tests, "strength", actual=False)
    assert ratio == pytest.approx([0.604, 0.292], abs=1e-3)  # Tables 4 and 7
    assert measured == pytest.approx([2.400, 1.4534], abs=1e-3)
    for quantity, printed in (("strength", 2.2), ("strain", 7.6)):  # Eqs 6 and 12
        ratio, measured, _ = module.gains(benzaid, module.own_tests(benzaid, "C"), quantity, actual=True)
        assert np.polyfit(ratio, measured, 1)[0] == pytest.approx(printed, abs=0.05)


def test_mesbahs_damaged_controls_stand_beside_table_8(script, paper):
    rows = [row[2:] for row in script("mesbah2017").damaged_controls(paper("mesbah2017")) if row[1]]
    expected = [(30.30, 30.18), (27.82, 28.02), (26.52, 24.23), (22.61, 23.13)]
    assert np.ravel(rows) == pytest.approx(np.ravel(expected), abs=0.01)
