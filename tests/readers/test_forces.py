"""Force tables, and the cases that a user types. Every expected value is worked out by hand from the table's text."""

import pickle
from itertools import product

import numpy as np
import openpyxl
import pandas as pd
import pytest
from support import EXAMPLES

import osconfine as oc
from osconfine.basics.errors import DoubtfulInputWarning, InputError
from osconfine.readers.forces import read_forces
from osconfine.readers.load_cases import LoadCase, cases_of, joined

HEAD = """TABLE:  Element Forces - Columns
Story,Column,Unique Name,Output Case,Case Type,Step Type,Station,P,V2,V3,T,M2,M3
,,,,,,m,kN,kN,kN,kN-m,kN-m,kN-m
"""
ETABS = f"""{HEAD}Story1,C1,7,Dead,LinStatic,,0,-800,6,2,1,3,9
Story1,C1,7,Modal,LinModEigen,Mode,0,-9000,1,1,1,900,900
Story1,C1,7,Buck,LinBuckling,,0,-9000,1,1,1,900,900
Story1,C1,7,RSX,LinRespSpec,Max,0,50,1,1,1,4,70
Story1,C1,7,Quake,LinModHist,Step By Step,0,-10,1,1,1,2,3
Story1,C1,7,ULS1,Combination,,0,-1540.125,12,4,1,6,18
Story1,C1,7,EQX,Combination,Max,0,-690,96,14,1,22,148
Story1,C1,7,EQX,Combination,Max,2.7,-680,96,14,1,1,2
Story1,C1,7,EQX,Combination,Min,0,-1255,-81,-8,-1,-15,-126
Story1,C1,7,EQX,Combination,Min,2.7,-680,96,14,1,1,-3
Story2,C1,19,ULS1,Combination,,0,-1010,15,5,1,7,21
Story2,C10,20,ULS1,Combination,,0,-500,15,5,1,1,2
"""
SAP = """TABLE:  Element Forces - Frames
Frame,Station,OutputCase,CaseType,P,V2,V3,T,M2,M3
Text,ft,Text,Text,Kip,Kip,Kip,Kip-ft,Kip-ft,Kip-ft
7,0,DEAD,LinStatic,-80,6,2,1,3,9
7,0,ULS1,Combination,-100,11,4,1,10,20
"""
ROBOT = """Bar/Node/Case;FX (kN);FY (kN);FZ (kN);MX (kNm);MY (kNm);MZ (kNm)
 7/ 3/ 1;812,40;2,20;6,10;0,03;9,40;3,10
 7/ 3/ 4/ 1;9000,00;2,20;6,10;0,03;900,00;900,00
 7/ 3/ 5 (C);1540,50;4,30;11,80;0,06;18,25;6,50
"""
SECTION = {"size": "300x600", "cover": 30, "concrete_strength": 20}


@pytest.fixture
def read(tmp_path):
    def reading(text, units="kN-m", **options):
        (tmp_path / "forces.csv").write_text(text, encoding="utf-8")
        return read_forces(tmp_path / "forces.csv", units=units, **options)

    return reading


def loads(cases, name=None):
    return sorted(tuple(round(value, 6) for value in case[1:4]) for case in cases if name in (None, case.name))


def test_etabs_gives_the_combinations_in_our_signs_and_axes(read):
    forces = read(ETABS, "N-mm")
    assert list(forces) == ["Story1/C1", "Story2/C1", "Story2/C10"]
    assert forces["Story1/C1"][0] == LoadCase("ULS1", 1540125, 6e6, 18e6, "Story1/C1")
    assert set(forces["C1"].names) == {"ULS1", "EQX"}
    assert not forces["7"].has_signs
    for words in ("ETABS, in kN and kN-m", "P is negative", "M3 bends the depth", "recalled", "7 of 12", "2 of modes"):
        assert words in forces.reading
        assert words in repr(forces)
        assert words in forces._repr_html_()


def test_an_envelope_gives_every_pairing_at_each_station(read):
    expected = [*product((690, 1255), (-15, 22), (-126, 148)), (680, 1, -3), (680, 1, 2)]
    assert loads(read(ETABS)["7"], "EQX") == sorted(expected)


@pytest.mark.parametrize(("kept", "lacking"), [("Max", "Min"), ("Min", "Max")])
def test_half_an_envelope_is_refused(read, kept, lacking):
    with pytest.raises(InputError, match=f"row 4.*has no {lacking}"):
        read(f"{HEAD}Story1,C1,7,EQX,Combination,{kept},0,-690,96,14,1,22,148\n")


def test_forces_with_no_sign_take_both(read):
    expected = sorted(product((-50, 50), (-4, 4), (-70, 70)))
    with pytest.warns(DoubtfulInputWarning) as caught:
        assert loads(read(ETABS, case="rsx")["7"]) == expected
    assert "without the gravity loads" in str(caught[0].message)
    assert "left out: Story2/C1, Story2/C10" in str(caught[1].message)
    assert loads(read(f"{HEAD}Story1,C1,7,SRSS,Combination,Max,0,50,1,1,1,4,70\n")["7"]) == expected


@pytest.mark.filterwarnings("ignore:.*response spectrum")
def test_a_pattern_chooses_among_the_loads_and_never_a_mode(read):
    assert set(read(ETABS, case="uls*, DEAD")["7"].names) == {"ULS1", "Dead"}
    assert set(read(ETABS, case="*")["7"].names) == {"Dead", "RSX", "Quake", "ULS1", "EQX"}
    assert read(ROBOT, case="5")["7"].names == ("5 (C)",)
    assert read('id,case,N,My,Mz\nA,"G,Q[1]",900,0,0\nA,G,800,0,0\n', case="G,Q[1]")["A"].names == ("G,Q[1]",)
    for pattern in ("Modal", "ULS1, ULS9", ""):
        with pytest.raises(InputError, match=r"no load case .* It has Dead, RSX"):
            read(ETABS, case=pattern)


def test_single_cases_are_used_with_a_warning_if_there_is_no_combination(read):
    with pytest.warns(DoubtfulInputWarning, match="no load factor"):
        assert loads(read(SAP.rpartition("7,0,ULS1")[0], "kip-ft")["7"]) == [(80, 3, 9)]


def test_a_case_of_an_unknown_type_is_not_lost(read):
    assert read(ETABS.replace("Combination,Max", "COMBINATION.,max.")) == read(ETABS)
    with pytest.warns(DoubtfulInputWarning, match="type of the case ULS1 is unknown"):
        assert read(ETABS.replace("ULS1,Combination", "ULS1,Kombination")) == read(ETABS)


def test_labels_match_whole(read):
    forces = read(ETABS)
    assert forces.labelled("c1") == ["Story1/C1", "Story2/C1"]
    assert forces.labelled("C1", "story2") == forces.labelled("19") == forces.labelled("Story2/C1") == ["Story2/C1"]
    assert forces.labelled("C") == forces.labelled("C1", "2") == forces.labelled("7", "Story2") == []
    assert read(SAP).labelled("7", "Story1") == ["7"]
    with pytest.raises(KeyError, match="no member"):
        forces["C2"]


def test_sap2000_in_us_units(read):
    assert read(SAP)["7"].loads == pytest.approx(np.array([[444.822, 13.5582, 27.1164]]), rel=1e-5)


def test_robot_has_its_moments_the_other_way_round(read):
    assert list(read(ROBOT)["7"]) == [LoadCase("5 (C)", 1540.5, 6.5, 18.25, "7")]
    assert read(ROBOT, case="*")["7"].names == ("1", "5 (C)")
    envelope = ROBOT + " 7/ 3/ ULS+;900;0;0;0;20;5\n 7/ 3/ ULS-;400;0;0;0;-30;5\n"
    assert loads(read(envelope)["7"], "ULS") == sorted(product((400, 900), (5,), (-30, 20)))


def test_a_plain_table_keeps_its_signs_and_may_rely_on_units(read):
    forces = read("id,storey,N,My,Mz\nC1,2,900,-10,20\n")
    assert list(forces["2/C1"]) == [LoadCase("row 2", 900, -10, 20, "2/C1")]
    assert forces["C1"].has_signs


def test_a_case_name_has_no_say_in_the_decimal_mark(read):
    assert loads(read("member;case;N;My;Mz\nA;1.2D+1.6L;900,125;1,5;2\n")["A"]) == [(900.125, 1.5, 2)]


def test_a_repeated_header_keeps_the_units(read):
    again = f"{SAP}{SAP.splitlines()[1]}\n8,0,ULS1,Combination,-50,1,1,1,2,3\n"
    assert loads(read(again, "kip-ft")["8"]) == [(50, 2, 3)]


@pytest.mark.parametrize(
    ("text", "units", "words"),
    [
        ("member,N,My,Mz\nA,900,,20\n", "kN-m", "empty moment is taken as 0, in row 2"),
        ("member,N,Mz\nA,900,20\n", "kN-m", "no moment_y"),
        ("member,N,My,Mz\nA,-900,1,20\n", "kN-m", "Compression must be positive"),
        ("member,N,My,Mz\nA,900,1,20\n", "N-mm", "If they are in kN"),
    ],
)
def test_doubtful_plain_tables_get_a_warning(read, text, units, words):
    with pytest.warns(DoubtfulInputWarning, match=words):
        read(text, units)


@pytest.mark.parametrize(
    ("text", "words"),
    [
        (ETABS.replace(HEAD.splitlines()[2], ""), "P has no unit"),
        (ROBOT.replace("MZ (kNm)", "MZ"), "MZ has no unit"),
        (ROBOT.replace("FX (kN)", "FX (T)"), "cannot be in 'T'"),
        ("member,N [kN],My,Mz\nA,900,1,20\n", "My has no unit"),
        (ETABS.replace("-1010,", ","), "row 14: P is empty"),
        (ETABS.replace("7,21", "7,"), "row 14: M3 is empty"),
        (ETABS.replace("7,21", "7,#REF!"), "row 14: M3 = '#REF!' is not a number"),
        (ETABS.replace("7,21", "7,1e999"), "row 14: M3 = inf is not a number"),
        (ETABS.replace("-1010,", "-1010,5,"), "row 14: it has more cells"),
        (ETABS.replace("Story2,C1,", ",C1,"), "row 14: its story"),
        (ETABS.replace("Case Type", "Kind"), "ETABS layout it lacks Case Type"),
        (ETABS.replace(",Column,", ",Beam,"), "no table of forces that we know"),
        (f"{HEAD}Story1,C1,7,Modal,LinModEigen,Mode,0,1,1,1,1,1,1\n", "only modes"),
        (HEAD, "no rows"),
        ("member,N,My,Mz\nA,,1,20\n", "row 2: N is empty"),
        ("member,N,axial_load,My,Mz\nA,1,2,1,20\n", "given twice"),
        ("member,N,My,Mz\nA,1,1,2\nTotal,1,1,2\n", "row 3: .* totals"),
        ("", "no table of forces"),
    ],
)
def test_a_bad_table_is_refused_with_its_cause(read, text, words):
    with pytest.raises(InputError, match=words):
        read(text)


def test_the_sheet_of_the_columns_is_found_by_its_title_or_its_headers(tmp_path):
    forces = read_forces(EXAMPLES / "tower-forces.xlsx")
    book = openpyxl.load_workbook(EXAMPLES / "tower-forces.xlsx")
    sheet = book["Element Forces - Columns"]
    row = next(row for row in sheet.values if row[3] == "ULS1")
    assert forces[row[2]][0][1:4] == pytest.approx((-1e3 * row[7], 1e6 * row[11], 1e6 * row[12]))
    sheet.title = "Mine"
    book.save(tmp_path / "renamed.xlsx")
    assert read_forces(tmp_path / "renamed.xlsx") == forces
    book.copy_worksheet(sheet)
    book.save(tmp_path / "twice.xlsx")
    with pytest.raises(InputError, match="several sheets"):
        read_forces(tmp_path / "twice.xlsx")
    assert read_forces(tmp_path / "twice.xlsx", sheet="Mine") == forces


def test_forces_survive_pickle_and_pandas(read):
    forces = read(ETABS)
    copy = pickle.loads(pickle.dumps(forces))
    assert (copy, copy.reading, copy["19"]) == (forces, forces.reading, forces["19"])
    assert not copy["Story1/C1"].loads.flags.writeable
    frame = forces.to_frame()
    assert list(frame) == ["member", "case", "axial_load", "moment_y", "moment_z"]
    assert cases_of(frame[frame.member == "Story2/C1"], "N-mm") == forces["19"].to("N-mm")
    assert cases_of(forces, "kN-m") == cases_of([forces["C1"], forces["C10"]], "kN-m")
    assert not joined([cases_of([(1, 2, 3)], "N-mm"), forces["19"]]).has_signs


@pytest.mark.parametrize(
    ("given", "name"),
    [
        ({"ULS": (900, 0, 20)}, "ULS"),
        ({"ULS": {"axial_load": 900, "moment_z": 20}}, "ULS"),
        ([LoadCase("ULS", 900, 0, 20)], "ULS"),
        ([(900, 0, 20)], "case 1"),
        (np.array([[900, 0, 20]]), "case 1"),
        (pd.DataFrame({"axial_load": [900], "moment_z": [20]}, index=["ULS"]), "ULS"),
    ],
)
def test_cases_as_users_type_them(given, name):
    cases = cases_of(given, "kN-m")
    assert list(cases) == [LoadCase(name, 900, 0, 20)]
    assert cases.to("N-mm")[-1][1:4] == (900e3, 0, 20e6)


@pytest.mark.parametrize(
    ("given", "words"),
    [
        ([], "empty"),
        ("forces.csv", "read_forces"),
        ([(900, 20)], "three numbers"),
        ((900, 0, 20), "three numbers"),
        ([("900", 0, 20)], "three numbers"),
        ({"A": (900, float("nan"), 0)}, "'A' has a load that is not a finite"),
        ([{"axial_load": 900, "Mz": 20}], "unknown key 'Mz'"),
        ([{"moment_z": 20}], "no axial_load"),
    ],
)
def test_bad_cases_are_refused(given, words):
    with pytest.raises(InputError, match=words):
        cases_of(given, "N-mm")


def test_a_schedule_names_its_members(tmp_path):
    (tmp_path / "s.csv").write_text('id,storey,members\nA,1,"C1, C2 7"\nB 1,1,\nB 1,2,-\n', encoding="utf-8")
    rows = oc.read_schedule(tmp_path / "s.csv", values=SECTION).values()
    assert [(row.members, row.storey) for row in rows] == [(("C1", "C2", "7"), "1"), (("B 1",), "1"), (("B 1",), "2")]


@pytest.mark.filterwarnings("ignore")
@pytest.mark.parametrize(
    ("text", "words"),
    [
        (ETABS, "compression is negative"),
        (SAP, "compression is negative"),
        (ROBOT, "MY bends the depth"),
        ("Elem,Load,Axial (kN),Moment-y (kN*m),Moment-z (kN*m)\n4,U1,600,20,10\n", "often negative"),
    ],
)
def test_a_force_table_given_as_a_schedule_names_the_option(tmp_path, text, words):
    (tmp_path / "s.csv").write_text(text, encoding="utf-8")
    with pytest.raises(InputError, match=f"{words}.*--forces") as caught:
        oc.read_schedule(tmp_path / "s.csv")
    assert "no header row" not in str(caught.value)


@pytest.mark.filterwarnings("ignore")
def test_a_schedule_that_is_like_a_force_table_is_still_read(tmp_path):
    (tmp_path / "s.csv").write_text("Story,Column,Output Case,P (kN)\nL1,C1,G,600\n", encoding="utf-8")
    with pytest.warns(DoubtfulInputWarning, match="--forces"):
        assert oc.read_schedule(tmp_path / "s.csv", values=SECTION)["C1"].axial_load == 600e3


@pytest.mark.parametrize("header", ["T", "MX", "Torsion", "Torsional moment"])
def test_torsion_is_never_offered_as_a_moment(tmp_path, header):
    (tmp_path / "s.csv").write_text(f"id,N (kN),{header} (kNm),M3 (kNm)\nA,600,5,20\n", encoding="utf-8")
    with pytest.warns(UserWarning) as caught:
        oc.read_schedule(tmp_path / "s.csv", values=SECTION)
    said = " ".join(str(each.message) for each in caught)
    offers = [offer.partition("=")[0] for offer in said.split('--map "')[1:] if "=moment" in offer.partition('"')[0]]
    assert {offer.split()[0] for offer in offers} == {"M3"}
