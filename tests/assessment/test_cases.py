"""Many load cases, from a frame program's table to each column's layers and sheet."""

import csv
import math
import pickle
import re
from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest
from support import BEAM, EXAMPLES, OLD, SHEET, TIED, changed, old_column, with_layers

import osconfine as oc
from osconfine.assessment.bounds import most_ratios
from osconfine.assessment.demands import demands_of, is_symmetric, one_case
from osconfine.assessment.utilisation import check_of
from osconfine.readers.load_cases import Cases

pytestmark = pytest.mark.filterwarnings("ignore::osconfine.RangeWarning")
SCHEDULE = """\
id,storey,members,size,corner_radius,cover,fc,Bars,fy,Ties,fyt,tf,wrap_layers,Ef [GPa],ffu,length,hinges
K,Story1,C1 C2,300x600,25,30,20,8Ø16,415,8@200,415,0.167,0,230,3800,2800,both
"""
ETABS = """\
TABLE:  Element Forces - Columns
Story,Column,Unique Name,Output Case,Case Type,Step Type,Station,P,V2,V3,T,M2,M3
,,,,,,m,kN,kN,kN,kN-m,kN-m,kN-m
Story1,C1,7,Dead,LinStatic,,0,-800,0,0,0,3,9
Story1,C1,7,ULS1,Combination,,0,-1500,0,0,0,6,18
Story1,C2,8,Dead,LinStatic,,0,-900,0,0,0,3,9
Story1,C2,8,EQ,Combination,Max,0,-1200,0,0,0,20,270
Story1,C2,8,EQ,Combination,Min,0,-2900,0,0,0,-15,-100
Story2,C1,9,ULS1,Combination,,0,-9000,0,0,0,6,18
"""
BLADE = oc.Column(
    section=oc.Rectangle(width=300, depth=600, cover=30, corner_radius=25),
    concrete=oc.Concrete(strength=20),
    ties=oc.Ties(kind="hoop", diameter=8, spacing=200, strength=415),
    bars=oc.Bars(count=8, diameter=16, strength=415),
)


def rows(text):
    return list(csv.DictReader(text.splitlines()))


def each_ratio(column, cases, **arguments):
    return {
        name: oc.utilisation(column, "combined", axial_load=n, moment_y=y, moment_z=z, **arguments).ratio
        for name, (n, y, z) in cases.items()
    }


def random_cases(column, seed, count):
    rng = np.random.default_rng(seed)
    squash = column.section.area * column.concrete.strength
    width, depth = column.section.sides
    loads = rng.normal((0.35, 0, 0), (0.17, 0.025 * width, 0.025 * depth), (count, 3)) * squash
    return {f"U{index}": tuple(each) for index, each in enumerate(loads.tolist())}


@pytest.mark.parametrize(("column", "seed"), [(old_column(3)[0], 0), (with_layers(old_column(8)[0], 2), 1), (BEAM, 2)])
def test_the_governing_case_is_that_of_checking_every_one(column, seed):
    cases = random_cases(column, seed, 24)
    ratios = each_ratio(column, cases)
    found = oc.utilisation(column, "combined", cases=cases)
    assert found.ratio == pytest.approx(max(ratios.values()), rel=0.02) == ratios[found.case]
    assert (found.axial_load, found.moment_y, found.moment_z) == cases[found.case]
    assert pickle.loads(pickle.dumps(found)).case == found.case


def test_the_layers_carry_every_case_and_one_fewer_does_not():
    cases = {"gravity": (4.4e6, 0, 0), "x": (2.9e6, 1e7, 2.7e8), "y": (2.6e6, -1.5e8, 2e7), "uplift": (-2e5, 0, 5e7)}
    found = oc.layers_needed(BLADE, "combined", wrap=SHEET, cases=cases)
    ratios = each_ratio(found.column, cases)
    assert found.case == max(ratios, key=ratios.get)
    assert found.utilisation.ratio == max(ratios.values()) <= 1
    assert max(each_ratio(with_layers(BLADE, found.layers - 1), cases).values()) > 1
    assert "as after a fire, it would not stand" in " ".join(found.notes)


def corners(column, loads, has_signs=True, factors=None):
    cases = Cases(tuple(map(str, range(len(loads)))), ("",) * len(loads), np.array(loads), "N-mm", has_signs)
    return {case[1:4] for case in demands_of(column, one_case(0, 0, 0), cases, factors).corners}


def test_only_the_corners_are_checked_also_where_the_cases_lie_in_a_plane_or_on_a_line():
    assert corners(BLADE, [(n, 0, 0) for n in range(1, 9)]) == {(1, 0, 0), (8, 0, 0)}
    assert corners(BEAM, [(n, 0, 2 * n) for n in range(1, 9)]) == {(1, 0, 2), (8, 0, 16)}
    assert corners(BLADE, [(1, 0, 5), (2, 0, -4), (3, 0, 1), (4, 0, -5), (2, 0, 2)]) == {(1, 0, 5), (4, 0, -5)}
    cloud = np.random.default_rng(0).normal(size=(2000, 3))
    assert len(corners(BLADE, cloud)) < len(corners(BEAM, cloud)) < 60


def test_unequal_bars_take_the_worse_sign_where_a_table_has_none():
    assert [is_symmetric(column, axis) for column in (BLADE, BEAM) for axis in (0, 1)] == [True, True, False, True]
    assert not is_symmetric(changed(TIED, bars={"count": 5}), 0) or not is_symmetric(
        changed(TIED, bars={"count": 5}), 1
    )
    strong, weak = each_ratio(BEAM, {"+": (1e5, 0, 1e8), "-": (1e5, 0, -1e8)}).values()
    assert weak > 2 * strong
    for has_signs, expected in ((True, strong), (False, weak)):
        cases = Cases(("U",), ("",), np.array([(1e5, 0, 1e8)]), "N-mm", has_signs)
        assert oc.utilisation(BEAM, "combined", cases=cases).ratio == expected


def test_the_least_eccentricity_acts_toward_the_weakest_face_and_leaves_a_large_moment_alone():
    factors = oc.Factors(least_eccentricity=20)
    found = oc.utilisation(BLADE, "combined", axial_load=3.6e6, factors=factors)
    assert (abs(found.moment_y), found.moment_z) == (7.2e7, 0)
    assert found.ratio == each_ratio(BLADE, {"": (3.6e6, 7.2e7, 0)}, factors=oc.Factors())[""]
    assert oc.utilisation(BLADE, "combined", axial_load=1e6, moment_z=2e8, factors=factors).moment_z == 2e8
    assert corners(BLADE, [(-5, 0, 0)], factors=factors) == {(-5, 0, 0)}


def test_gamma_f_acts_on_the_wrap_and_not_on_the_column_that_comes_back():
    loads = {"axial_load": 5.2e6}
    found = oc.layers_needed(TIED, "combined", wrap=SHEET, factors=oc.Factors(gamma_f=2), **loads)
    weaker = oc.layers_needed(TIED, "combined", wrap=replace(SHEET, strength=1900), factors=oc.Factors(), **loads)
    assert (found.layers, found.utilisation.ratio) == (weaker.layers, weaker.utilisation.ratio)
    assert found.column.wrap.strength == found.utilisation.column.wrap.strength == 3800
    with pytest.raises(oc.InputError, match="gamma_f acts before"):
        oc.utilisation(found.column, oc.curve(found.column, "combined"), factors=oc.Factors(gamma_f=2), **loads)


def test_a_strain_above_the_limit_of_design_is_warned_of():
    strains = {}
    for layers in range(1, 6):
        column = with_layers(OLD, layers)
        notes = oc.utilisation(column, "combined", axial_load=1e6).notes
        strains[oc.curve(column, "combined").ultimate_strain > 0.01] = any("rests on a strain" in x for x in notes)
    assert strains == {False: False, True: True}
    with pytest.warns(oc.RangeWarning, match="rests on a strain"):
        oc.utilisation(column, "combined", axial_load=1e6)
    assert not any(
        "rests on" in x for x in oc.utilisation(column, "combined", axial_load=1e6, factors=oc.Factors()).notes
    )


@pytest.mark.parametrize("share", [0.98, 1.02])
def test_a_load_that_the_bare_column_does_not_carry_is_named_and_crushes_a_bare_middle(share):
    load = share * oc.utilisation(TIED, "combined", axial_load=1e6).axial_strength
    whole = oc.utilisation(with_layers(TIED, 4), "combined", axial_load=load)
    assert ("after a fire" in str(whole), "after a fire" in " ".join(whole.notes)) == (share > 1,) * 2
    ends_only = changed(whole.column, wrap={"length": 500})
    assert oc.utilisation(ends_only, "combined", axial_load=load).ratio == pytest.approx(
        share if share > 1 else whole.ratio
    )
    if share > 1:
        with pytest.warns(oc.OsconfineWarning, match="bare middle that fails"):
            assert oc.layers_needed(ends_only, "combined", axial_load=load).column.wrap.length is None


@pytest.mark.parametrize("model", ["aci440", "lam2003", "berradia2017", "combined"])
def test_utilisation_takes_the_0_layers_of_a_sizing(model):
    found = oc.layers_needed(TIED, model, wrap=SHEET, axial_load=1e6, moment_z=5e7)
    assert found.layers == 0
    assert oc.utilisation(found.column, model, axial_load=1e6, moment_z=5e7).ratio == found.utilisation.ratio


def test_cases_stand_in_for_one_load():
    for arguments in ({}, {"axial_load": 1e5, "cases": [(1e5, 0, 0)]}):
        with pytest.raises(oc.InputError, match="cases"):
            oc.utilisation(TIED, "combined", **arguments)


@pytest.fixture
def building(cli):
    Path("in.csv").write_text(SCHEDULE, encoding="utf-8")
    Path("forces.csv").write_text(ETABS, encoding="utf-8")
    return lambda command, *options: cli(command, "in.csv", "--forces", "forces.csv", *options)


@pytest.mark.filterwarnings("always::osconfine.IgnoredInputWarning")
def test_one_answer_and_one_sheet_for_each_row(building):
    result = building("layers", "--factor", "gamma_s=1.15", "--factor", "least_eccentricity=2 cm", "--report", "sheets")
    (row,) = rows(result.stdout)
    factors = oc.Factors(gamma_s=1.15, least_eccentricity=20)
    # The envelope's greatest compression meets its greatest moments, though they are in different rows.
    expected = oc.layers_needed(
        BLADE, "combined", wrap=SHEET, axial_load=2.9e6, moment_y=2e7, moment_z=2.7e8, factors=factors
    )
    assert list(row)[:6] == ["id", "verdict", "layers", "ratio", "member", "case"]
    assert (row["layers"], row["member"], row["case"]) == (str(expected.layers), "Story1/C2", "EQ")
    assert float(row["ratio"]) == pytest.approx(expected.utilisation.ratio)
    assert "after a fire" in row["notes"]
    for words in ("ETABS", "P is negative in compression", "M3 bends the depth", "no row in the schedule", "Story2/C1"):
        assert words in result.stderr
    page = Path("sheets/K.html").read_text("utf-8")
    for words in (
        f"It needs {expected.layers} layers",
        "gamma_s = 1.15",
        "EQ on Story1/C2",
        "after a fire",
        "image/svg",
    ):
        assert page.count(words) >= 1, words
    assert page.count("after a fire") == 1


def test_a_drift_takes_the_largest_compression_of_its_cases(building):
    (row,) = rows(building("assess", "--case", "dead").stdout)
    assert float(row["axial_load"]) == 900e3
    assert float(row["drift"]) == pytest.approx(
        oc.assess(BLADE, "combined", length=2800, axial_load=9e5, hinges="both").drift
    )
    assert building("assess").exit_code == 2
    (sized,) = rows(building("layers", "--case", "dead", "--drift", "2%", "--report", "sheets").stdout)
    assert sized["layers"] == rows(building("assess", "--case", "dead", "--drift", "2%").stdout)[0]["layers"]
    assert re.search("Target: a drift.*The governing case", Path("sheets/K.html").read_text("utf-8"), re.DOTALL)


@pytest.mark.parametrize(
    ("old", "new", "words"), [("C2,", "C9,", "no forces for 'C9'"), ("Story1", "1", "on the storey '1'")]
)
def test_a_row_with_no_forces_is_refused(building, old, new, words):
    Path("in.csv").write_text(SCHEDULE.replace(old, new), encoding="utf-8")
    result = building("layers", "-o", "out.csv")
    assert (result.exit_code, Path("out.csv").exists()) == (2, False)
    assert words in result.stderr


def test_bad_options_are_named_and_the_forces_are_never_overwritten(building, cli):
    assert "gamma_c" in building("layers", "--factor", "gama_c=1.5").stderr
    assert building("layers", "--factor", "phi=much").exit_code == 2
    assert building("layers", "-o", "forces.csv").exit_code == 2
    assert Path("forces.csv").read_text("utf-8") == ETABS
    assert cli("layers", EXAMPLES / "loads.csv", "--case", "ULS").exit_code == 2


def test_an_empty_moment_is_warned_of(cli):
    header, first, *_ = (EXAMPLES / "loads.csv").read_text("utf-8").splitlines()
    Path("in.csv").write_text(f"{header}\n{first.removesuffix('60')}", encoding="utf-8")
    result = cli("layers", "in.csv")
    assert "'A1': moment_z is empty" in result.stderr
    assert math.isfinite(float(rows(result.stdout)[0]["ratio"]))


def test_a_case_in_the_hollow_near_the_squash_load_is_not_missed():
    column = with_layers(changed(OLD, concrete={"strength": 18}, bars={"diameter": 20}, ties={"diameter": 8}), 3)
    squash = oc.utilisation(column, "combined", axial_load=1e6).axial_strength
    low, high = (oc.utilisation(column, "combined", axial_load=x * squash, moment_z=1e6) for x in (0.74, 0.98))
    ends = np.array([(each.axial_load, 0, 0.9 * each.moment_strength) for each in (low, high)])
    cases = {"low": ends[0], "high": ends[1], "between": (0.35, 0.65) @ ends * (1, 1, 0.99)}
    cases |= {name: (load, 0, 1e5) for name, load in (("a", ends[0, 0]), ("b", ends[1, 0]))}
    cases["tension"] = (-1e5, 0, 1e5)
    ratios = each_ratio(column, cases)
    assert ratios["between"] > 1 > ratios["low"]
    assert oc.utilisation(column, "combined", cases={name: tuple(x) for name, x in cases.items()}).case == "between"


def test_a_bound_is_what_lies_between_the_known_strengths():
    strengths = [np.array(each) for each in ((2.0, 0, 10), (6, 0, 10), (4, 5, 0))]
    loads = np.array([(4, 0, -5), (4, 2.5, 5), (1, 0, 10), (7, 0, 5), (9, 0, 1)])
    assert most_ratios(loads, strengths, (0, 8), [1, 2]) == pytest.approx([0.5, 1, 2, 1, math.inf], rel=1e-4)
    assert most_ratios(loads, strengths, (0, 8), [1])[0] > 1e3  # nothing is known of the other sign


def test_a_long_table_needs_few_analyses():
    found = oc.utilisation(BLADE, "combined", cases=random_cases(BLADE, 5, 3000))
    assert len(check_of(found).checks) < 25


def test_a_list_of_read_cases_keeps_their_units_and_signs(building):
    cases = oc.read_forces("forces.csv", units="kip-in")["C2"]
    expected = oc.utilisation(BEAM, "combined", cases=cases).ratio
    assert oc.utilisation(BEAM, "combined", cases=pickle.loads(pickle.dumps(list(cases)))).ratio == expected
    assert oc.utilisation(BEAM, "combined", cases=[case[1:4] for case in cases.to("N-mm")]).ratio != expected


def test_a_bare_middle_must_carry_the_least_eccentricity_and_then_governs():
    column = changed(with_layers(TIED, 4), wrap={"length": 500})
    load = 0.97 * oc.utilisation(TIED, "combined", axial_load=1e6, factors=oc.Factors()).axial_strength
    cases = {"gravity": (load, 0, 0), "sway": (1e6, 0, 2e8)}
    assert oc.utilisation(column, "combined", cases=cases, factors=oc.Factors()).case == "sway"
    found = oc.utilisation(column, "combined", cases=cases, factors=oc.Factors(least_eccentricity=20))
    assert (found.ratio > 1, found.case) == (True, "gravity")


def test_doubts_of_the_factors_and_the_forces_reach_the_table_and_the_sheet(building, cli):
    Path("forces.csv").write_text(ETABS.replace("Combination", "LinStatic"), encoding="utf-8")
    (row,) = rows(building("layers", "--factor", "least_eccentricity=0.02", "--report", "sheets").stdout)
    for words in ("least_eccentricity is only 0.02 mm", "it has no combinations"):
        assert words in row["notes"]
        assert words in Path("sheets/K.html").read_text("utf-8").partition("The governing case")[0]
    assert building("layers", "--factor", "alpha_cc=85").exit_code == 2
    assert "that of Dead on Story1/C2" in rows(building("assess", "--case", "dead").stdout)[0]["notes"]
    assert "--forces" in cli("layers", EXAMPLES / "tower-forces.xlsx").stderr
