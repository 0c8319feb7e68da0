"""No unit is guessed, and any table can be read once its user has said what it holds."""

import csv
import io
import re
import shlex
import warnings
from dataclasses import replace

import numpy as np
import openpyxl
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from support import TIED, WRAPPED

import osconfine as oc

METRIC = {
    "Mark": "C1",
    "Size (mm)": "400x600",
    "f'c (MPa)": "30",
    "Bars": "8Ø20",
    "Ties": "Ø10@150",
    "Cover (mm)": "35",
    "fy (MPa)": "420",
    "fyt (MPa)": "420",
}
COLUMN = oc.Column(
    section=oc.Rectangle(width=400, depth=600, cover=35),
    concrete=oc.Concrete(strength=30),
    ties=oc.Ties(kind="hoop", diameter=10, spacing=150, strength=420),
    bars=oc.Bars(count=8, diameter=20, strength=420),
)


def table(*rows):
    text = io.StringIO()
    csv.writer(text).writerows([rows[0], *(row.values() for row in rows)])
    return text.getvalue()


def renamed(row, old, new, cell=None):
    return {new if key == old else key: cell if key == old and cell else value for key, value in row.items()}


@pytest.fixture
def read(tmp_path):
    def reader(text, function=oc.read_columns, **options):
        path = tmp_path / "file"
        path.write_text(text, encoding="utf-8")
        return function(path, **options)

    return reader


def cures(error):
    """The --map options that a message offers, as a shell would split them."""
    flags = re.findall(r"""--map ("[^"]*"|'[^']*')""", str(error))
    return [dict([shlex.split(flag)[0].rsplit("=", 1)]) for flag in flags]


US = "Mark,Size (in),f'c (psi),Bars,Ties,Cover,fy (ksi),fyt\nC1,24x24,5000,12#9,#4@12,1.5,60,60\n"


def test_a_bare_number_takes_the_files_own_unit_where_only_that_fits(read):
    column = read(US.replace("(psi)", "(ksi)").replace("5000", "5"))["C1"]
    assert (column.section.cover, column.ties.spacing, column.ties.strength) == pytest.approx((38.1, 304.8, 413.6854))
    in_cells = read("""id,diameter,cover,fc\nC1,24 in,1.5,30 MPa\n""")["C1"]
    assert in_cells.section.cover == pytest.approx(38.1)
    centimetres = read("id,b (cm),h (cm),cover,fc,Ties,fyt\nA,40,60,3,30,8@15,420\nB,40,60,4,30,8@40,420\n")
    assert [(c.section.cover, c.ties.diameter, c.ties.spacing) for c in centimetres.values()] == [
        (30, 8, 150),
        (40, 8, 400),
    ]


@pytest.mark.parametrize(
    ("text", "header", "value", "right"),
    [
        ("id,D (cm),f'c\nC1,40,210", "f'c", lambda c: c.concrete.strength, 20.594),
        ("id,D (in),f'c\nC1,24,5", "f'c", lambda c: c.concrete.strength, 34.474),
        ("id,D (in),f'c\nC1,24,4000", "f'c", lambda c: c.concrete.strength, 27.579),
        ("id,D,fc (psi)\nC1,24,4000", "D", lambda c: c.section.diameter, 609.6),
        ("id,D (cm),fc,cover,Tie dia (mm),s (cm),fyt\nC1,40,30,3,8,10,420", "cover", lambda c: c.section.cover, 30),
        (
            "id,D (in),fc (ksi),cover (in),nb,Bar size,fy (ksi)\nC1,24,4,2,8,9,60",
            "9",
            lambda c: c.bars.diameter,
            28.651,
        ),
    ],
)
def test_a_doubtful_unit_is_refused_and_the_first_cure_is_right(read, text, header, value, right):
    with pytest.raises(oc.InputError, match=header) as caught:
        read(text)
    assert value(read(text, headers=cures(caught.value)[0])["C1"]) == pytest.approx(right, rel=1e-4)


def test_a_column_file_guesses_no_unit_either(read):
    text = '[section]\ndiameter="48 in"\ncover=2\n[concrete]\nstrength=4\n'
    with pytest.raises(oc.InputError, match=r"concrete\.strength: it has no unit.*ksi or MPa"):
        read(text, oc.read_column)
    assert read(text.replace("=4", '="4 ksi"'), oc.read_column).section.cover == pytest.approx(50.8)
    assert read(text, oc.read_column, units="kip-in").concrete.strength == 4
    with pytest.warns(oc.DoubtfulInputWarning, match="units that you stated"):  # a stored file still opens
        assert read('units="N-mm"\n' + text.replace("=4", "=8"), oc.read_column).concrete.strength == 8


@settings(max_examples=150)
@given(st.integers(0, 2**31))
def test_a_header_that_loses_its_unit_never_gives_a_wrong_number_in_silence(tmp_path_factory, seed):
    rng = np.random.default_rng(seed)
    length, mm, stress, mpa = [("in", 25.4, "ksi", 6.894757), ("in", 25.4, "psi", 0.006894757), ("cm", 10, "kgf/cm2", 0.0980665), ("m", 1000, "kPa", 0.001)][seed % 4]  # fmt: skip  # noqa: E501
    lengths = {"width": (250, 1200), "depth": (250, 1200), "cover": (20, 70), "ties_spacing": (50, 400)}
    stresses = {"concrete_strength": (14, 70), "ties_strength": (240, 600)}
    true = {name: rng.uniform(*limits) for name, limits in (lengths | stresses).items()}
    bare = rng.choice(list(true), rng.integers(1, 3), replace=False)
    row = {"ties_diameter": "Ø10"}
    for name, value in true.items():
        unit, size = (length, mm) if name in lengths else (stress, mpa)
        row[name if name in bare else f"{name} ({unit})"] = f"{value / size:.6f}"
    path = tmp_path_factory.mktemp("bare") / "t.csv"
    path.write_text(table(row), encoding="utf-8")
    try:
        with warnings.catch_warnings(action="error", category=oc.DoubtfulInputWarning):
            (column,) = oc.read_columns(path).values()
    except (oc.InputError, oc.DoubtfulInputWarning) as error:
        assert any(name.replace("_", ".") in str(error).replace("_", ".") for name in bare)
        return
    section = column.section
    found = (section.width, section.depth, section.cover, column.ties.spacing, column.concrete.strength)
    assert (*found, column.ties.strength) == pytest.approx(tuple(true.values()), rel=1e-4)


@pytest.mark.parametrize(
    ("header", "cell"),
    [
        ("Ties", "Ø10@150 O.C."),
        ("Ties", "T10-150 C/C"),
        ("Size (mm)", "400/600"),
        ("fy (MPa)", "S420"),
        ("fy (MPa)", "B420C"),
        ("fyt (MPa)", "HRB420E"),
        ("f'c (MPa)", "c30/37"),
    ],
)
def test_common_notation(read, header, cell):
    assert read(table(METRIC | {header: cell})) == {"C1": COLUMN}


@pytest.mark.parametrize(
    ("header", "cell", "cause"),
    [
        ("Ties", "Ø10@100/200", "more than one spacing"),
        ("Ties", "Ø8/10/20", "more than one spacing"),
        ("Ties", "Ø10@100 (4 legs)", "not their direction"),
        ("f'c (MPa)", "C30", "a cube or a cylinder"),
        ("f'c (MPa)", "M25", "is a cube strength"),
        ("f'c (MPa)", "B225", "class that we do not know"),
        ("fy (MPa)", "A615", "grade that we do not know"),
        ("Bars", "8#20", "write Ø20"),
    ],
)
def test_notation_is_refused_for_its_true_cause(read, header, cell, cause):
    with pytest.raises(oc.InputError, match=cause):
        read(table(METRIC | {header: cell}))


@pytest.mark.parametrize(("header", "cell"), [("fcu (MPa)", "37.5"), ("fc (cube)", "37.5"), ("Concrete", "M40")])
def test_the_cure_for_a_cube_strength_lowers_it(read, header, cell):
    text = table(renamed(METRIC, "f'c (MPa)", header, cell))
    with pytest.raises(oc.InputError, match="cylinder") as caught:
        read(text)
    (cure,) = cures(caught.value)
    assert read(text, headers=cure)["C1"].concrete.strength == 0.8 * float(cell.lstrip("M"))


@pytest.mark.parametrize("header", ["cover to bar centre", "ties spacing clear", "Bar area"])
def test_a_header_that_means_something_else_gets_no_map_to_the_field(read, header):
    row = {"id": "C1", "diameter": 400, "concrete_strength": 30, header: 50}
    with pytest.raises(oc.InputError, match="something else") as caught:
        read(table(row))
    assert cures(caught.value) == [{header: "ignore"}]


def test_two_sizes_of_bar_share_the_perimeter(read):
    column = read(table(METRIC | {"Size (mm)": "400x400", "Bars": "4Ø16 + 4Ø20"}))["C1"]
    small, large = column.bar_places
    assert np.abs(large) == pytest.approx(np.full((4, 2), 200 - 35 - 10 - 10))
    assert np.sort(np.abs(small)) == pytest.approx(np.array([[0, 200 - 35 - 10 - 8]] * 4))
    moments = [
        oc.moment_curvature(replace(column, bars=bars), "mander1988").moment.max()
        for bars in (replace(COLUMN.bars, diameter=16), column.bars, COLUMN.bars)
    ]
    assert moments == sorted(moments)
    ring = replace(TIED, bars=column.bars).bar_places
    assert [np.abs(places.mean(axis=0)).max() for places in ring] == pytest.approx([0, 0], abs=1e-9)


@pytest.mark.parametrize(
    ("old", "new"), [("εcu", "ecu"), ("εcu", "εcc"), ("ffu", "ff"), ("fco", "Unconfined strength")]
)
def test_research_symbols(read, old, new):
    text = "Specimen,D (mm),fco (MPa),tf (mm),Ef (GPa),ffu (MPa),fcc (MPa),εcu (%)\nA,150,38,0.334,240,3800,72.5,1.85"
    assert read(text.replace(old, new), oc.read_tests) == read(text, oc.read_tests)


@pytest.mark.parametrize("extra", [{"fck": "35"}, {"b": "300"}])
def test_two_headers_for_one_field_are_refused(read, extra):
    with pytest.raises(oc.InputError, match=r"is also in|disagrees"):
        read(table(METRIC | extra))
    assert read(table(METRIC | extra), headers=dict.fromkeys(extra, "ignore")) == {"C1": COLUMN}


def test_a_repeated_header_is_mapped_by_its_letter(read):
    text = "id,D,cover,fc,Ties,fy,Bars,fy\nC1,400,30,30,8@100,400,8Ø20,420"
    with pytest.raises(oc.InputError, match='--map "column F=ties_strength"'):
        read(text)
    assert read(text, headers={"column F": "ties_strength"}) == {"C1": TIED}
    with pytest.raises(oc.InputError, match="several columns"):
        read(text, headers={"fy": "ties_strength"})


@pytest.mark.parametrize("mark", [",", ";", "\t"])
def test_a_schedule_on_its_side(read, mark):
    lines = ["Level 2. All dimensions in cm", "Mark,,B,D", "b,,40,30", "h,,60,30", "f'c,MPa,30,25", "Cover,,3.5,3"]
    lines += ["Bars,,8Ø20,4Ø16", "Ties,,Ø10@15,Ø8@10", "Tie type,,hoop,ties", "fy,,420,420", "fyt,,420,420"]
    text = "\n".join(lines).replace(",", mark)
    assert read(text)["B"] == COLUMN
    with pytest.raises(oc.InputError, match=r"column D \('D'\), row 5 \(concrete_strength\)"):
        read(text.replace("25", "x"))


def test_a_workbook_on_its_side(tmp_path):
    book = openpyxl.Workbook()
    book.active.append(["Notes"])
    sheet = book.create_sheet("Level 2")
    for row in METRIC.items():
        sheet.append(row)
    book.save(tmp_path / "side.xlsx")
    assert oc.read_columns(tmp_path / "side.xlsx") == {"C1": COLUMN}


def test_marks_that_are_symbols_do_not_turn_a_table(read):
    assert len(read("id,diameter,fc\n" + "".join(f"{mark},300,30\n" for mark in "ABCDEHNST"))) == 9


def test_set_fills_only_what_a_row_lacks(read):
    text = "id,D,cover,fc,Hoops,fyt,Bars\nA,400,30,30,8@100,,8Ø20\nB,400,30,30,8@100,500,\nC,400,30,30,,,"
    with pytest.warns(oc.IgnoredInputWarning, match="keeps it"):
        found = read(text, values={"ties_strength": "400 MPa", "bars_strength": 420, "corner_radius": 30})
    assert (found["A"], found["B"].ties.strength, found["B"].bars, found["C"].ties) == (TIED, 500, None, None)
    sheet = {"wrap_thickness": 0.167, "wrap_layers": 2, "wrap_modulus [GPa]": 240, "wrap_strength": 4300}
    assert read("id,D,cover,fc\nA,400,30,30", values=sheet)["A"] == WRAPPED
    assert read("[section]\ndiameter=400\ncover=30\n[concrete]\nstrength=30", oc.read_column, values=sheet) == WRAPPED


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ({"headers": {"Bras": "bars"}}, "'Bras', which is no header"),
        ({"headers": {"Bars": "bras"}}, "Did you mean 'bars'"),
        ({"headers": {"Cover": "cover[MPa]"}}, "cannot be in 'MPa'"),
        ({"headers": ["Bars"]}, "must be a dict"),
        ({"values": {"wrap_layers": "many"}}, "--set wrap_layers.*not a number"),
        ({"values": {"id": "A"}}, "cannot give id"),
        ({"units": "kgf-m"}, "is unknown. Choose from"),
    ],
)
def test_a_wrong_map_or_set_is_named(read, options, words):
    with pytest.raises(oc.InputError, match=words):
        read(table(METRIC), **options)


def test_lengths_loads_and_models_in_python(read):
    first = METRIC | {"length [m]": "3", "NEd (kN)": "1200", "model": "ec2"}
    rows = read(table(first, first | {"Mark": "C2", "NEd (kN)": "", "model": ""}), oc.read_schedule)
    assert rows == {"C1": oc.ScheduleRow(COLUMN, 3000, 1.2e6, "ec2"), "C2": oc.ScheduleRow(COLUMN, 3000)}
    with pytest.raises(oc.InputError, match="axial_load = None"):
        oc.assess(COLUMN, "ec2", length=3000, axial_load=rows["C2"].axial_load)


@pytest.mark.parametrize(
    ("changes", "slip"),
    [
        ({"Bars": "8Ø8", "Ties": "Ø20@150", "Size (mm)": "300x300"}, "thicker than the bars"),
        ({"Bars": "12Ø9", "Size (mm)": "600x600", "Ties": "Ø4@100"}, "US bar number"),
        ({"Bars": "12#18"}, "write Ø18"),
        ({"Bars": "8Ø28", "Ties": "#8@150"}, "write Ø8"),
        ({"Cover (mm)": "1.5"}, "inches or centimetres"),
        ({"Ties": "Ø10@15 mm"}, "spacing in inches or centimetres"),
        ({"f'c (MPa)": "210"}, "kgf/cm2"),
        ({"fy (MPa)": "2800"}, "kgf/cm2"),
    ],
)
def test_a_column_that_nobody_would_build_is_doubted_once(read, changes, slip):
    with pytest.warns(oc.DoubtfulInputWarning, match=rf"row 2 \('C1'\).*{slip}") as caught:
        column = read(table(METRIC | changes))["C1"]
        column.to("kip-in")
    assert len([each for each in caught if "row 2" in str(each.message)]) == 1
    with pytest.warns(oc.DoubtfulInputWarning, match=slip) as caught:
        replace(column)
    assert caught[0].filename == __file__


def test_a_total_thickness_is_doubted_and_can_be_read_as_one(read):
    text = "id,D,fc,Layers,tfrp,Ef,ffu\n" + "".join(f"{n},150,38,{n},{0.167 * n:.2f},240000,3800\n" for n in (1, 2, 3))
    with pytest.warns(oc.DoubtfulInputWarning, match="grows with the layers") as caught:
        read(text)
    with warnings.catch_warnings(action="error"):
        found = read(text, headers=cures(caught[0].message)[0])
    assert [column.wrap.layers * column.wrap.thickness for column in found.values()] == pytest.approx([0.17, 0.33, 0.5])


def test_no_shipped_specimen_is_doubted():
    with warnings.catch_warnings(action="error"):
        assert len([replace(specimen.column) for specimen in oc.specimens()]) > 100


@pytest.mark.parametrize("stroke", ["Stroke (mm)", "Displacement (mm)", "Crosshead position (mm)"])
def test_the_machines_stroke_is_not_averaged_with_gauges(read, stroke):
    strain = np.linspace(0, 0.012, 600)
    load = 17.671 * (28500 * strain / np.hypot(1, 28500 * strain / 28) + 1500 * strain)
    readings = np.column_stack([load, 309 * strain, 291 * strain, 300 * strain + load / 1000])
    lines = "".join(",".join(f"{value:.6f}" for value in row) + "\n" for row in readings)
    size = {"diameter": 150, "gauge_length": 300}
    curve = read(f"Load (kN),LVDT1 (mm),LVDT2 (mm),{stroke}\n{lines}", oc.read_record, **size)
    assert (curve.modulus, curve.ultimate_strain) == pytest.approx((30000, 0.012), rel=0.08)
    assert f"Left out {stroke!r}" in curve.notes[0]
    told = {"Carga": "load[kN]", "A": "displacement[mm]", "B": "displacement[mm]"}
    assert read(f"Carga,A,B,Otro\n{lines}", oc.read_record, headers=told, **size).modulus == curve.modulus
