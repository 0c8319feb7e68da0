"""A file that a release read rightly still opens, and no hint or notation leads to a wrong number."""

import warnings
from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import osconfine as oc

BASE = {"id": "C1", "b (mm)": 400, "h (mm)": 600, "cover": 30, "fc": 25, "Bars": "8Ø20", "fyl": 420}
BASE |= {"Ties": "Ø8@150", "fyt": 420}
SHEET = {"Layers": 3, "Ef (GPa)": 230, "ffu": 3800}


@pytest.fixture
def read(tmp_path):
    def reader(changes, without=(), function=oc.read_columns, **options):
        row = {name: cell for name, cell in (BASE | changes).items() if name not in without}
        cells = (f'"{str(cell).replace(chr(34), 2 * chr(34))}"' for cell in row.values())
        (tmp_path / "in.csv").write_text(",".join(row) + "\n" + ",".join(cells), "utf-8")
        return function(tmp_path / "in.csv", **options)["C1"]

    return reader


@settings(max_examples=200)
@given(st.integers(0, 2**31))
def test_bare_numbers_in_n_and_mm_open_beside_any_other_unit(tmp_path_factory, seed):
    rng = np.random.default_rng(seed)
    lengths = {"diameter": rng.uniform(200, 900), "cover": rng.uniform(10, 50), "ties_spacing": rng.uniform(40, 300)}
    lengths |= {"ties_diameter": rng.choice([6, 8, 10, 12]), "wrap_thickness": rng.choice([0.111, 0.167, 1.0, 1.3])}
    stresses = {"concrete_strength": rng.uniform(10, 100), "ties_strength": rng.uniform(240, 1200)}
    stresses |= {"wrap_modulus": 2e5, "wrap_strength": rng.uniform(1500, 4500)}
    row = {}
    for name, value in (lengths | stresses).items():
        units = {"in": 25.4, "cm": 10, "m": 1e3} if name in lengths else {"ksi": 6.894757293, "GPa": 1e3, "kPa": 1e-3}
        unit = rng.choice(list(units)) if rng.random() < 0.3 else None
        row[f"{name} [{unit}]" if unit else name] = f"{value / units.get(unit, 1):.9g}"
    path = tmp_path_factory.mktemp("old") / "t.csv"
    path.write_text(",".join(row) + "\n" + ",".join(row.values()))
    with warnings.catch_warnings(action="ignore"):
        (column,) = oc.read_columns(path).values()
    found = column.to_frame().iloc[0]
    assert {name: found[name] for name in (*lengths, *stresses)} == pytest.approx(lengths | stresses, rel=1e-6)


@pytest.mark.parametrize(
    ("changes", "without", "said", "value", "right"),
    [
        ({"fyt (ksi)": 60, "Tie dia": 10, "s": 100}, ("fyt", "Ties"), "write #10", lambda c: c.ties.diameter, 10),
        (
            {"b (cm)": 40, "cover (mm)": 30, "Ties": "Ø8@50"},
            ("b (mm)", "cover"),
            "in mm or cm",
            lambda c: c.ties.spacing,
            50,
        ),
        ({"fyl (ksi)": 60, "fc": 12}, ("fyl", "fyt", "Ties"), "in MPa or ksi", lambda c: c.concrete.strength, 12),
        ({"concrete_strength": 33}, (), "also in .*which is used", lambda c: c.concrete.strength, 33),
        ({"Hoops": "Ø10@100"}, (), "also in .*which is used", lambda c: c.ties.diameter, 8),
        ({"Bars": "4#14"}, (), "#14 is read as a US bar.*write Ø14", lambda c: c.bars.diameter, 43.0022),
        ({"Strips": "no", "tf": 0.167, **SHEET}, (), "'Strips' is not used", lambda c: c.wrap.strip_width, None),
        ({"Glass": "no", "tf": 0.167, **SHEET}, (), "'Glass' is not used", lambda c: c.wrap.fibre, None),
        ({"Bars": "8 GFRP20", "bars_modulus": 5e4, "Glass": 1}, (), "Glass", lambda c: c.bars.material, "frp"),
    ],
)
def test_a_plausible_reading_stands_with_a_warning(read, changes, without, said, value, right):
    with pytest.warns(oc.DoubtfulInputWarning, match=said):
        assert value(read(changes, without)) == pytest.approx(right)


def test_a_mapped_header_that_says_glass_is_not_steel_in_silence(read):
    column = read({"GFRP bars": "8Ø16", "bars_modulus": 5e4}, ["Bars"], headers={"GFRP bars": "bars"})
    assert column.bars.material == "frp"


@pytest.mark.parametrize(
    ("changes", "without", "offered"),
    [
        ({"Total FRP thickness (mm)": 0.5, **SHEET}, (), ["wrap_total_thickness"]),
        ({"FRP thickness (total)": 0.5, **SHEET}, (), ["wrap_total_thickness"]),
        ({"Overall thickness": 0.5, **SHEET}, (), ["wrap_total_thickness"]),
        ({"Cover (to bar centre)": 48}, ["cover"], []),
        ({"Cover to main bars": 38}, ["cover"], []),
        ({"Effective cover": 48}, ["cover"], []),
        ({"Bars (per face)": "4Ø20"}, ["Bars"], ["bars_along_width"]),
        ({"No. of bars (each face)": 4, "db": 20}, ["Bars"], ["bars_along_width"]),
        ({"Side bars": "4Ø16"}, ["Bars"], []),
        ({"Side length (mm)": 400}, ["b (mm)", "h (mm)"], ["side"]),
        ({"Short side": 400}, ["b (mm)", "h (mm)"], []),
        ({"Legs": 4}, (), ["ties_legs"]),
        ({"Legs across the depth": 4}, (), ["ties_legs_along_depth"]),
        ({"Helix modulus (GPa)": 76}, (), ["ties_modulus"]),
        ({"Clear tie gap": 90, "Tie dia": 8}, ["Ties"], []),
    ],
)
def test_a_hint_never_contradicts_its_header(read, changes, without, offered):
    with pytest.raises(oc.InputError) as caught:
        read(changes, without)
    flags = str(caught.value).split(f'--map "{next(iter(changes))}=')[1:]
    assert [flag.partition('"')[0] for flag in flags if not flag.startswith("ignore")] == offered


def test_one_header_may_give_both_sides_or_both_legs(read):
    column = read({"Side": 400, "Legs": 4}, ["b (mm)", "h (mm)"], headers={"Side": "side", "Legs": "ties_legs"})
    assert (*column.section.sides, column.ties.legs_along_width, column.ties.legs_along_depth) == (400, 400, 4, 4)


@pytest.mark.parametrize("bars", ["12-HD22", "12C22", "12-22#", "12 Nos 22 dia", "12 x 22d", "(12) Ø22 mm", "12φ22"])
def test_bars_by_count_any_prefix_and_size(read, bars):
    assert read({"Bars": bars}).bars == oc.Bars(count=12, diameter=22, strength=420)


@pytest.mark.parametrize(
    "ties",
    ["HD8@200", "RB8-200", "8 dia @ 200", "HA8 e=20cm", "5Φ8/m", "1Ø8 c/20 cm", "Ø8 co 200", "Ø8 links at 200 crs"],
)
def test_ties_by_any_prefix_size_and_spacing(read, ties):
    assert read({"Ties": ties}).ties == oc.Ties(kind="hoop", diameter=8, spacing=200, strength=420)


@pytest.mark.parametrize(
    ("ties", "cause"),
    [("2Ø8@100", "number of legs or ties"), ("Ø8@100-200", "more than one"), ("Ø8/m", "not in a form")],
)
def test_ties_that_say_too_much_or_too_little(read, ties, cause):
    with pytest.raises(oc.InputError, match=cause):
        read({"Ties": ties})


def test_a_ties_size_does_not_take_the_spacings_unit(read):
    for header, cell in (("Ties (cm)", "8@15"), ("Ties (m)", "8@0.15"), ("Ties (cm)", "0.8@15")):
        ties = read({header: cell}, ["Ties"]).ties
        assert (ties.diameter, ties.spacing) == pytest.approx((8, 150))
    in_cm = {"cover": 3, "fc": 250, "fyl": 4200, "fyt": 4200, "Ties": "6@15"}
    assert read(in_cm, units="kgf-cm").ties.diameter == 0.6
    assert read({"Ties": "E#3@20cm"}).ties.diameter == pytest.approx(9.525)
    with pytest.raises(oc.InputError, match="write #4 or Ø4"):
        read({"Ties (in)": "4@12"}, ["Ties"])


@pytest.mark.parametrize(
    ("cell", "inches"), [("10'-6\"", 126), ("10' 6 1/2\"", 126.5), ("10 ft 6 in", 126), ("10'", 120)]
)
def test_feet_with_inches(read, cell, inches):
    assert read({"length": cell}, function=oc.read_schedule).length == pytest.approx(25.4 * inches)
    assert read({"Size": "1'-6\" x 2'-0\""}, ["b (mm)", "h (mm)"]).section.sides == pytest.approx((457.2, 609.6))


def test_a_frame_programs_table(tmp_path):
    path = tmp_path / "in.csv"
    path.write_text(
        "Concrete column data\nSectionName,t3,t2,Cover,Fc,Bars\nText,m,m,m,KN/m2,Text\nC1,0.6,0.4,0.04,30000,10#9\n"
    )
    told = {"SectionName": "id", "t3": "depth", "t2": "width"}
    column = oc.read_columns(path, headers=told, values={"bars_strength": 420})["C1"]
    assert (*column.section.sides, column.concrete.strength, column.bars.count) == (400, 600, 30, 10)
    path.write_text("Concrete column data,,\nSectionName,t3,t2\nText,m,m\nC1,0.6,0.4\n")
    with pytest.raises(oc.InputError, match=r"'t3'.*--map"):
        oc.read_columns(path)


def test_a_tube_by_its_wall(read):
    section = read({"D (m)": 2.4, "Wall thickness (m)": 0.4, "cover (mm)": 30}, ["b (mm)", "h (mm)", "cover"]).section
    assert section == oc.Circle(diameter=2400, inner_diameter=1600, cover=30)


def test_a_count_per_face_counts_the_bars_of_both_sizes(read):
    column = read({"Bars": "4Ø25+8Ø20", "bars_along_width": 4})
    corners, others = column.bar_places
    assert np.abs(corners) == pytest.approx(np.array([[249.5, 149.5]] * 4))
    assert np.isclose(others[:, 0], 252).sum() == 2  # on the top face, between the corners
    only_one = [column.bars[0], replace(column.bars[1], along_width=None)]
    assert replace(column, bars=only_one).bar_places[1] == pytest.approx(others)
    with pytest.raises(oc.InputError, match=r"more than bars\.count = 12"):
        read({"Bars": "4Ø25+8Ø20", "bars_along_width": 7})


@pytest.mark.parametrize(
    ("changes", "place"),
    [
        ({"bars2": "4Øx", "bars2_strength": 420}, r"column J \(bars2\)"),
        ({"bars2": "4Ø16", "bars2_strength": -1}, r"column K \(bars2_strength\)"),
        ({"bars2": "4Ø16", "bars2_strength": 42}, r"column K \(bars2_strength\)"),
        ({"bars2": "4Ø16", "bars2_strength": ""}, r"column K \(bars2_strength\)"),
        ({"bars2": "4Ø16", "bars2_strength": 420, "fyl": 42}, r"column G \(bars_strength\)"),
        ({"Bars": "4Ø20+4Ø160"}, r"column F \(bars_diameter\)"),
    ],
)
def test_an_error_names_the_cell_in_any_group_of_bars(read, changes, place):
    with pytest.raises(oc.InputError, match=place):
        read(changes)


def test_a_quoted_header_is_no_note_on_units(tmp_path):
    (tmp_path / "in.csv").write_text('"id","diameter","fc","length [cm]"\n"C1","300","30","320"\n')
    assert oc.read_schedule(tmp_path / "in.csv")["C1"].column.section.diameter == 300


def test_what_the_grammar_leaves_alone(read):
    assert read({"Bars (cm)": "8x4"}, ["Bars"]).bars.diameter == 40
    assert read({"Size": "Ø0.4 m"}, ["b (mm)", "h (mm)"]).section.diameter == 400
    assert read({"Ties": '3/8Ø @ 3-1/2"'}).ties.spacing == pytest.approx(88.9)
    assert read({"db (in)": "1 1/8 dia", "nb": 8}, ["Bars"]).bars.diameter == pytest.approx(28.575)
    for cell in ("8 or 12", "4 EF 20"):
        with pytest.raises(oc.InputError, match="not in a form"):
            read({"Bars": cell})


def test_a_column_file_with_no_layers_or_no_bars(tmp_path):
    path = tmp_path / "in.toml"
    text = "bars=[]\n[section]\ndiameter=400\n[concrete]\nstrength=30\n"
    path.write_text(text)
    assert oc.read_column(path).bars is None
    path.write_text(text + "[wrap]\nthickness=0.167\nlayers=0\nmodulus=230000\nstrength=3800\n")
    with pytest.raises(oc.InputError, match=r"leave \[wrap\] out"):
        oc.read_column(path)
