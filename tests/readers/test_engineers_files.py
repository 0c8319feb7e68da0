"""Schedules as engineers type them, and records as machines write them. Each gives what the clean file gives."""

import io
import warnings
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace

import numpy as np
import openpyxl
import pandas as pd
import pytest
from support import BEAM, COLUMN, NEW_SHAPES, TIED, changed

import osconfine as oc

OWN = "id,diameter,cover,concrete_strength,ties_kind,ties_diameter,ties_spacing,ties_strength,bars_count,bars_diameter,bars_strength"  # noqa: E501
ROW = "C1,400,30,30,hoop,8,100,400,8,20,420"
CLEAN = f"{OWN}\n{ROW}\n"
WRAP = "id,diameter,concrete_strength,wrap_thickness,{},wrap_modulus,wrap_strength\nC1,400,30,0.167,{},240000,4300\n"


@pytest.fixture
def read(tmp_path):
    def reader(content, function=oc.read_columns, **options):
        path = tmp_path / "file"
        if isinstance(content, openpyxl.Workbook):
            content.save(path)
        else:
            path.write_text(content, encoding="utf-8")
        return function(path, **options)

    return reader


def book(text):
    made = openpyxl.Workbook()
    for line in text.splitlines():
        made.active.append([float(cell) if cell[:1].isdigit() else cell or None for cell in line.split(",")])
    return made


ORDINARY = {
    "words": f"Mark,Dia. [mm],Clear cover,f'c (MPa),Tie type,Tie dia,Tie spacing,fyt,No. of bars,Bar size,fy\n{ROW}",
    "symbols": f'Column,D,cc,"fc, MPa",Ties,dh,s,fyh,n bars,db,f_yl\n{ROW.replace("hoop", "Hoops")}',
    "notation": "Mark,Size,Cover,Concrete,Hoops,fyt,Main bars,fy\nC1,Ø400,30,C30/37,Ø8@100,400,8Ø20,420",
    "more notation": "Mark,Dia,Cover,fck,Hoops,fywk,Bars,fyk\nC1,40 cm,30,30,R8 @ 10 cm c/c,400,8-T20,420",
    "words and symbols": "Mark,Diameter (D),Cover c,Concrete strength (f'c),Tie type,Tie dia. dt,Tie spacing s (mm),"
    f"Yield strength fyt,Qty,Bar size,fy\n{ROW}",
    "abbreviations and grades": "Mark,Dia,Cover,Conc. grade,Transv. reinf.,fyt,Main reinf.,fy\n"
    "C1,400,30,C30/37,8@100,B400B,8H20,Grade 420",
    "pair in one cell": CLEAN.replace(",8,100,", ",8@100,,").replace(",8,20,", ",8 x 20,,"),
    "units above": f",cm,,kPa\n{CLEAN.replace('C1,400,30,30', 'C1,40,30,30000')}",
    "units in a note": "All dimensions in cm\n" + OWN + "\nC1,40,3,30,hoop,0.8,10,400,8,2,420",
    "units in a footnote": OWN + "\nC1,400,30,30000,hoop,8,100,400000,8,20,420000\n\nStresses in kPa",
    "fillers": f"{OWN}\ntext,[mm],(mm),MPa,n/a,mm,mm,N/mm2,no.,mm,MPa\n{ROW}",
    "grouped": f",Section,,Concrete,Ties,,,,Bars,,\nMark,Dia,Cover,Strength,Type,Dia,Spacing,fy,No.,Dia,fy\n{ROW}",
    "title": f"Ties\n{CLEAN}",
    "repeated header": f"{OWN}\n\n{OWN}\n{ROW}",
}


@pytest.mark.parametrize("form", ORDINARY)
def test_an_ordinary_schedule(read, form):
    assert read(ORDINARY[form]) == {"C1": TIED}


@pytest.mark.parametrize(
    ("cell", "inches"),
    [("#4", 0.5), ("No. 5", 0.625), ("#13", 0.5), ("10M", 11.3 / 25.4), ("Ø10", 10 / 25.4), ('3/8"', 0.375)],
)
def test_bar_sizes_keep_their_own_units(read, cell, inches):
    text = f"diameter,cover,fc,ties_kind,Tie size,s,fyt\n24,1 1/2,4,spiral,{cell},3,60"
    (column,) = read(text, units="kip-in").values()
    assert (column.ties.diameter, column.section.cover) == pytest.approx((inches, 1.5))
    toml = f"units='kip-in'\n[section]\ndia=24\n'clear cover'=1.5\n[concrete]\nfc=4\n[spiral]\ntype='spirals'\nsize='{cell}'\npitch=3\nfy=60"  # noqa: E501
    assert read(toml, oc.read_column) == column


@pytest.mark.parametrize(
    ("text", "words"),
    [
        (
            CLEAN.replace("ties_strength", "fy").replace("bars_strength", "note"),
            "may be bars_strength or ties_strength",
        ),
        (CLEAN.replace(",8,100,", ",Ø8/15,,"), "mm, cm or inches"),
        (CLEAN.replace(",8,100,", ",8@100,150,"), "disagrees"),
        (CLEAN.replace(",8,100,", ",#10,100,"), "soft-metric"),
        (CLEAN.replace("concrete_strength", "fcu"), "need the cylinder strength"),
        (",cm\n" + CLEAN.replace("id,diameter", "id,diameter [mm]"), "both in mm and in cm"),
        ("b,d,fc\n300,550,30", "may be diameter or depth"),
        (WRAP.format("wrap_layers", "-"), "no wrap, or one layer"),
        (WRAP.format("FRP plies applied", 3), "Did you mean wrap_layers"),
    ],
)
def test_an_ambiguous_schedule_gets_one_message(read, text, words):
    with pytest.raises(oc.InputError, match=f"(?s)has 1 problem:.*{words}"):
        read(text)


def test_what_falls_to_a_default_is_said(read):
    assert read(WRAP.format("Number of wrap layers", 3))["C1"].wrap.layers == 3
    assert read(WRAP.format("Layers", 0))["C1"].wrap is None
    for text, words in (
        (WRAP.format("wrap_layers", ""), "left empty"),
        (WRAP.format("Schichten", 3), "each wrap has one layer"),
        (CLEAN.replace("ties_kind,", "").replace("hoop,", ""), "taken as hoops"),
        (CLEAN + "C2\n", r"row 3 \('C2'\)"),
    ):
        with pytest.warns(oc.IgnoredInputWarning, match=words):
            read(text)


def test_stacked_tables_are_all_read(read):
    found = read("id,diameter,concrete_strength\nA1,300,30\n\nLevel 2\nMark,b (cm),h (cm),f'c\nB1,30,40,30\n")
    assert [column.section for column in found.values()] == [
        oc.Circle(diameter=300),
        oc.Rectangle(width=300, depth=400),
    ]


def test_new_shapes_and_bar_groups_in_schedules_and_column_files(read):
    table = "id,shape,b,h,cover,fc,Hoops,fyt,bars,bars_strength,bars_from_top,bars2,bars2_strength,bars_2_from_top\n"
    found = read(
        table + "B,,300,600,30,35,10@150,420,2Ø16,420,50,4Ø25,420,545\nP,Octagonal,900,,40,35,12@80,420,20Ø28,420,,,,"
    )
    assert found == {"B": BEAM, "P": NEW_SHAPES["octagon"]}
    layers = "".join(f"[[bars]]\ncount='{b}'\nstrength=420\nfrom_top={y}\n" for b, y in (("2Ø16", 50), ("4Ø25", 545)))
    text = "format_version=2\n[section]\nwidth=300\ndepth=600\ncover=30\n[concrete]\nstrength=35\n" + layers
    assert read(text, oc.read_column) == replace(BEAM, ties=None)


def test_merged_cells_number_formats_and_errors_in_a_workbook(read):
    made = book(f"Schedule\n{OWN}\n{ROW.replace('400,30', '40,30')}\nC2,400,30,30,,,,,8,20,420")
    sheet = made.active
    for span in ("A1:K1", "E3:E4", "F3:F4", "G3:G4", "H3:H4"):
        sheet.merge_cells(span)
    sheet["B3"].number_format, sheet["D3"].number_format = '0.0" cm"', r"0\ \M\P\a"
    made.create_sheet("old").append(OWN.split(","))
    made["old"].sheet_state = "hidden"
    assert read(made) == {"C1": TIED, "C2": TIED}
    sheet["I4"] = "#REF!"
    with pytest.raises(oc.InputError, match=r"column I.*#REF!"):
        read(made)
    sheet["XFD1000000"] = 1
    with pytest.raises(oc.InputError, match="too many cells"):
        read(made)


def test_reading_workbooks_in_threads_leaves_the_warning_filters_alone(tmp_path):
    book(CLEAN).save(path := tmp_path / "book.xlsx")
    oc.read_columns(path)
    before = list(warnings.filters)
    with ThreadPoolExecutor(2) as pool:
        assert all(found == {"C1": TIED} for found in pool.map(oc.read_columns, [path] * 40))
    assert warnings.filters == before


def test_dataframes():
    frame = pd.read_csv(io.StringIO(CLEAN + "C2,160,,30,,,,,,,\n"))
    expected = {"C1": TIED, "C2": oc.Column(section=oc.Circle(diameter=160), concrete=COLUMN.concrete)}
    assert oc.read_columns(frame) == oc.read_columns(frame.convert_dtypes().set_index("id")) == expected
    assert [test.strength for test in oc.read_tests(frame.assign(test_strength=[35, None], test_strain=0.004))] == [
        35,
        None,
    ]
    with pytest.raises(oc.InputError, match="pass None"):
        oc.Circle(diameter=160, cover=frame.cover[1])


def test_a_calibration_never_replaces_what_it_was_made_from(tmp_path):
    path, rows = tmp_path / "tests.csv", "".join(f"150,{30 + i},0.167,240000,4300,{48 + i}\n" for i in range(6))
    path.write_text(
        text := "diameter,concrete_strength,wrap_thickness,wrap_modulus,wrap_strength,test_strength\n" + rows
    )
    oc.calibrate(path, "berradia2017", "strength_wrap").save(first := tmp_path / "first.json")
    for tests, model, target in (
        (path, "berradia2017", path),
        (oc.read_tests(path), "berradia2017", path),
        (path, first, first),
    ):
        with pytest.raises(oc.InputError, match="would overwrite"):
            oc.calibrate(tests, model, "strength_wrap").save(target)
    assert path.read_text() == text


STRAIN = np.linspace(0, 0.012, 1500)
STRESS = 28500 * STRAIN / np.hypot(1, 28500 * STRAIN / 28) + 1500 * STRAIN  # ends at 45.9 MPa


def rows(*channels, mark=","):
    return "".join(mark.join(f"{value:.7g}" for value in row) + "\n" for row in zip(*channels, strict=True))


def ends_right(curve):
    return (curve.peak_stress, curve.ultimate_strain) == pytest.approx((45.9, 0.012), rel=0.012)


SUMMARY = "Results\nSpecimen,Compressive stress (MPa),Compressive strain (%)\n1,45.9,1.2\n\n"
MACHINES = {
    "instron": SUMMARY
    + "Time,Extension,Load,Compressive strain (Extension),Compressive stress\n(s),(mm),(kN),(%),(MPa)\n"
    + rows(STRAIN, 300 * STRAIN, 17.67 * STRESS, 100 * STRAIN, STRESS),
    "microstrain": "Strain (µstrain),Hoop strain (µstrain),Stress\n" + rows(1e6 * STRAIN, -5e5 * STRAIN, STRESS),
    "units above": "in/in,ksi\nstrain,stress\n" + rows(STRAIN, STRESS / 6.894757),
    "footers": "Strain 1,Stress\n" + rows(STRAIN, STRESS) + "End of test\nMaximum,45.9\nOperator: 7\n",
    "spaces": "# Test 3\nTime (s)   Axial strain (%)   Stress (MPa)\n" + rows(STRAIN, 100 * STRAIN, STRESS, mark="   "),
    "single spaces": "strain [%] stress [MPa]\n" + rows(100 * STRAIN, STRESS, mark=" "),
    "three gauges": "Strain 1,Strain 2,Strain 3,Stress\n" + rows(0.9 * STRAIN, 1.1 * STRAIN, 0 * STRAIN, STRESS),
    "one stops": "Strain A,Strain B,Stress\n" + rows(np.minimum(STRAIN, 0.007), STRAIN, STRESS),
    "gaps": "strain,stress\n"
    + rows(STRAIN[:700], STRESS[:700])
    + "OVER,38\n0.0056,\n"
    + rows(STRAIN[702:], STRESS[702:]),
}


@pytest.mark.parametrize("form", MACHINES)
def test_a_machines_export(read, form):
    assert ends_right(read(MACHINES[form], oc.read_record))


def test_load_and_displacement_need_the_specimens_size(read):
    text = "Displacement (mm),Load (kN)\n" + rows(-300 * STRAIN, -17.671 * STRESS)
    assert ends_right(read(text, oc.read_record, diameter=150, gauge_length=300))
    with pytest.raises(oc.InputError, match="area or diameter"):
        read(text, oc.read_record)
    opposed = "Strain 1,Strain 2,Stress\n" + rows(STRAIN, -STRAIN / 2, STRESS)
    assert ends_right(read(opposed, oc.read_record, gauge="Strain 1"))
    with pytest.raises(oc.InputError, match="disagree"):
        read(opposed, oc.read_record)


def with_reading(values, place, value):
    values = values.copy()
    values[place] = value
    return values


BAD_READINGS = {
    "strain spike": (with_reading(STRAIN, 400, 0.03), STRESS, "stray"),
    "stress spike": (STRAIN, with_reading(STRESS, 900, 999), "stray"),
    "last spike": (STRAIN, with_reading(STRESS, -1, 70), "stray"),
    "dropout": (STRAIN, with_reading(STRESS, slice(800, 803), 0), "stray"),
    "long dropout": (STRAIN, with_reading(STRESS, slice(800, 840), 0), "Kept"),
    "gauge jumps": (np.r_[STRAIN, np.linspace(0.02, 0.021, 30)], np.r_[STRESS, np.full(30, 45.0)], "jumps"),
    "off the scale": (np.r_[STRAIN, np.full(50, -9.9999)], np.r_[STRESS, np.zeros(50)], "jumps"),
    "ram retracts": (np.r_[STRAIN, np.linspace(0.012, -0.02, 100)], np.r_[STRESS, np.zeros(100)], "Kept"),
}


@pytest.mark.parametrize("noise", [0, 1])
@pytest.mark.parametrize("fault", BAD_READINGS)
def test_bad_readings_set_neither_the_peak_nor_the_end(fault, noise):
    strain, stress, words = BAD_READINGS[fault]
    jitter = noise * np.random.default_rng(2).standard_normal((2, len(strain)))
    curve = oc.measured_curve(strain + 3e-6 * jitter[0], stress + 0.05 * jitter[1])
    assert ends_right(curve) and words in " ".join(curve.notes)
    assert curve.stress(STRAIN[250:1450]) == pytest.approx(STRESS[250:1450], rel=0.02)
    assert len(curve.kept) == len(curve.record_strain) == len(strain)


@pytest.mark.parametrize("after", [0.006, 0.0])
def test_a_gauge_that_dies_ends_the_curve_with_a_warning(after):
    with pytest.warns(oc.OsconfineWarning, match=r"went on to 45\.9"):
        curve = oc.measured_curve(np.where(STRAIN < 0.006, STRAIN, after), STRESS)
    assert (curve.ultimate_strain, curve.peak_stress) == pytest.approx((0.006, 36.6), rel=0.02)


def test_strips_in_a_schedule(read):
    text = WRAP.format("Plies,Strip width,Strip spacing,Fibre", "2,50,100,GFRP")
    assert (
        read(text)["C1"].wrap == changed(COLUMN, wrap={"strip_width": 50, "strip_spacing": 100, "fibre": "glass"}).wrap
    )


def test_a_bare_spacing_takes_the_sections_unit_and_a_us_grade_is_in_ksi(read):
    ties = read("Mark,Size (in),Cover (in),f'c,Ties,fyt\nC1,18 sq,1.5,30,#4 @ 4,Grade 60")["C1"].ties
    assert (ties.diameter, ties.spacing, ties.strength) == pytest.approx((12.7, 101.6, 413.6854))


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("Mark,b,h,Cover,f'c,Estribos\nA,300,300,30,30,Ø8@100", "Did you mean ties,"),
        ("Mark,b,h,Cover,f'c,Steel\nA,300,300,30,30,8Ø20", "Did you mean bars,"),
        ("Mark,Dia,f'c,Wrap,tf,Ef,ffu\nA,300,30,3 layers,0.167,240000,4000", "Did you mean wrap_layers"),
        (
            "Mark,b,h,Cover,f'c,Ties,fyt,Legs x\nA,300,300,30,30,8@100,400,-\nB,300,300,30,30,8@100,400,4",
            "row 3.*Legs x",
        ),
        ("Mark,Dia,f'c\nA,300,30\nTotal,300,", "row of totals"),
    ],
)
def test_an_unknown_column_that_holds_what_matters_is_refused(read, text, cause):
    with pytest.raises(oc.InputError, match=cause):
        read(text)
