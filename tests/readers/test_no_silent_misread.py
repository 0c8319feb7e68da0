"""What a cell or a header says is obeyed, warned of or refused. It is never dropped in silence."""

import csv
import warnings

import pytest

import osconfine as oc

TIED = {"id": "C1", "size": "500x500", "cover": 30, "fc": 25, "bars": "8Ø20", "fyl": 420, "ties": "Ø8@150", "fyt": 420}
US = {"id": "C1", "size (in)": "14x14", "cover (in)": 1.5, "fc (psi)": 4000, "fyl (ksi)": 60}
WRAPPED = {"id": "C1", "D": 300, "fc": 25, "tf": 0.2, "nf": 2, "Ef (GPa)": 200, "ffu": 2000}
BARE = {"id": "C1", "fc": 25}


@pytest.fixture
def read(tmp_path):
    def reader(row, above=None, **options):
        """Return the column, and all the doubts about it in one text."""
        with open(tmp_path / "in.csv", "w", encoding="utf-8", newline="") as file:
            csv.writer(file).writerows(filter(None, [above, row, row.values()]))
        with warnings.catch_warnings(record=True, action="always") as said:
            column = oc.read_columns(tmp_path / "in.csv", **options)["C1"]
        return column, " ".join(str(each.message) for each in said if each.category is oc.DoubtfulInputWarning)

    return reader


def without(row, *names):
    return {name: cell for name, cell in row.items() if name not in names}


@pytest.mark.parametrize(
    ("cells", "diameter"),
    [
        ({"ties": "Ø3/8@15cm"}, 9.525),
        ({"ties": "Ø⅜@15cm"}, 9.525),
        ({"ties": "Est. Ø1/2 c/15cm"}, 12.7),
        ({"ties (cm)": "1/4@15"}, 6.35),
        ({"ties (cm)": "Ø5/15"}, 5),
        ({"Tie dia": "3/8", "s (cm)": 15}, 9.525),
        ({"Tie dia (cm)": "Ø5/16", "s (cm)": 15}, 7.9375),
        ({"Tie dia": 'Ø3/8"', "s (cm)": 15}, 9.525),
    ],
)
def test_an_inch_fraction_stays_in_inches(read, cells, diameter):
    column, said = read(without(TIED, "ties") | cells | {"bars": "4Ø3/4+4Ø5/8"})
    assert (column.ties.diameter, column.ties.spacing) == pytest.approx((diameter, 150))
    assert [bars.diameter for bars in column.bar_groups] == pytest.approx([19.05, 15.875])
    assert "is read as" not in said


def test_a_fraction_alone_is_no_size_and_spacing(read):
    with pytest.raises(oc.InputError, match="not in a form"):
        read(TIED | {"ties": 'Ø3/8"'})
    assert read(TIED | {"ties": '#3/8"'})[0].ties.spacing == pytest.approx(203.2)


@pytest.mark.parametrize(("cell", "cover", "unit"), [("1 3/8", 34.925, "in"), ("2 1/4", 22.5, "cm")])
def test_another_length_in_eighths_is_in_inches_and_any_fraction_is_warned_of(read, cell, cover, unit):
    column, said = read(without(TIED, "cover") | {"cover (cm)": cell})
    assert column.section.cover == pytest.approx(cover)
    assert f"is read as {cell} {unit}" in said


def test_a_bar_of_one_beside_centimetres_may_be_an_inch(read):
    assert "For one inch" in read(without(TIED, "bars") | {"bars (cm)": "12Ø1"})[1]


@pytest.mark.parametrize(
    ("name", "cell", "word"),
    [
        ("bars", "4 pair 20", "pair"),
        ("bars", "4 twin #7", "twin"),
        ("bars", "4Ø20+4 bdl 20M", "bdl"),
        ("bars", "8 liso 20", "liso"),
        ("bars", "8R20", "R"),
        ("ties", "dbl Ø10@100", "dbl"),
        ("ties", "Sp. Ø10@50", "Sp"),
    ],
)
def test_an_unknown_word_before_a_size_is_warned_of(read, name, cell, word):
    assert f"{word!r} before a size is not read" in read(TIED | {name: cell})[1]


def test_a_known_word_before_a_size_is_obeyed_or_harmless(read):
    assert read(TIED | {"bars": "8 Nos 20", "ties": "R8@150"}) == (read(TIED)[0], "")
    frp = read(TIED | {"bars": "8 GFRP #6", "bars_modulus": 5e4})[0]
    assert frp.bars.material == "frp"
    assert "all the bars" in read(TIED | {"bars": "4 GFRP20+4Ø16", "bars_modulus": 5e4})[1]
    round_one = without(TIED, "ties") | {"size": "Ø500", "Spiral": "hoop Ø8@100"}
    assert read(round_one)[0].ties.kind == "hoop"


@pytest.mark.parametrize("units", [None, "N-mm", "kip-in"])
@pytest.mark.parametrize(("cell", "size"), [("8-14", 14), ("8 x 18", 18), ("8 Nos 9", 9), ("8-9#", 9)])
def test_a_bar_number_in_a_us_file_is_never_silently_millimetres(read, units, cell, size):
    assert f"write #{size}" in read(US | {"bars": cell}, units=units)[1]
    assert "write #" not in read(US | {"bars": f"8Ø{size}"}, units=units)[1]


def test_a_thin_metric_tie_in_a_us_file_still_opens(read):
    assert read(US | {"bars": "8#6", "ties": "R5@150mm", "fyt (ksi)": 40})[0].ties.diameter == 5


@pytest.mark.parametrize(("sign", "is_us"), [({"ties": "#3@150"}, True), ({"fyl": "Grade 60"}, True), ({}, False)])
def test_a_us_bar_or_grade_shows_a_us_file(read, sign, is_us):
    assert ("write #14" in read(without(TIED, "bars") | {"nb": 8, "db": 14} | sign)[1]) == is_us


@pytest.mark.parametrize(
    "cells",
    [
        {"wf (mm)": 45, "sf (mm)": 120},
        {"bf": 45, "pf": 120},
        {"w": 45, "s": 120},
        {"sf (mm)": 120},
        {"FRP width": 45, "FRP spacing": 120},
        {"Band width": 50, "Band gap": 50},
        {"Strips": "yes"},
        {"Wrap type": "partial"},
    ],
)
def test_strips_are_never_a_full_wrap(read, cells):
    with pytest.raises(oc.InputError, match="strips"):
        read(WRAPPED | cells)


@pytest.mark.parametrize("cells", [{"wf": 300, "sf": 300}, {"wf": 0, "sf": 0}, {"SF": 1.5}, {"Sheet width": 600}])
def test_a_full_wrap_beside_such_headers_still_opens(read, cells):
    column, said = read(WRAPPED | cells)
    assert column == read(WRAPPED)[0]
    assert ("may give strips" in said) == any(cells.values())


def test_a_width_under_the_wraps_label_is_not_the_sections(read):
    row = BARE | {"b": 300, "h": 300, "t": 0.2, "E": 2e5, "fu": 2000, "Width": 100, "Spacing": 200}
    with pytest.raises(oc.InputError, match="strips"):
        read(row, above=["", "", "Section", "Section", *["FRP"] * 5])


def test_the_fibre_in_a_header_is_obeyed(read):
    row = without(WRAPPED, "nf")
    assert read(row | {"GFRP layers": 2})[0].wrap.fibre == "glass"
    assert read(row | {"CFRP layers": 2})[0] == read(WRAPPED)[0]
    assert read(row | {"GFRP layers": 2}, values={"wrap_fibre": "basalt"})[0].wrap.fibre == "basalt"
    for header, fibre in (("Aramid plies", "aramid"), ("HM CFRP plies", "high-modulus carbon")):
        assert read(row | {header: 2}, headers={header: "wrap_layers"})[0].wrap.fibre == fibre
    for cells in ({"GFRP layers": 2, "CFRP elongation": 0.01}, {"Glass": "yes"}, {"FRP type": "BFRP"}):
        with pytest.raises(oc.InputError, match="wrap_fibre"):
            read(row | cells)


@pytest.mark.parametrize(
    "cells",
    [
        {"H": 3000, "h": 600},
        {"h": 3000, "H": 600},
        {"H (m)": 3, "h (mm)": 600},
        {"H": 800, "h": 600},
        {"Section height": 3000, "h": 600},
        {"H": 3000, "Overall depth": 600},
        {"H": 3000, "t": 600},
    ],
)
def test_a_height_is_never_the_depth_beside_one(read, cells):
    row = BARE | {"b": 400} | cells
    with pytest.raises(oc.InputError, match="may be the depth"):
        read(row)
    height, depth = cells
    assert read(row, headers={height: "ignore", depth: "depth"})[0].section.depth == 600


@pytest.mark.parametrize(
    "cells",
    [{"h": 600, "H": 3000}, {"H": 600, "h": 3000}, {"h": 600, "H": 3}, {"H": 600, "h": 540}, {"H": 600, "t": 100}],
)
def test_a_depth_that_comes_first_stands(read, cells):
    assert read(BARE | {"b": 400} | cells)[0].section.depth == 600


@pytest.mark.parametrize(("height", "is_doubted"), [(1590, False), (1610, True)])
def test_a_long_h_alone_is_warned_of(read, height, is_doubted):
    assert ("may be the column's height" in read(BARE | {"b": 400, "H": height})[1]) == is_doubted


def test_each_listed_field_is_read_under_its_own_name(read):
    row = without(TIED, "size", "fc") | {"side (cm)": 40, "cube_strength": 30, "ties_legs": 3}
    column, _ = read(row | {"wrap_total_thickness": 0.4, "nf": 2, "Ef": 2e5, "ffu": 2000})
    assert column.section.sides == (400, 400)
    assert (column.concrete.strength, column.ties.legs_along_depth, column.wrap.thickness) == (24, 3, 0.2)
    assert read(WRAPPED | {"Side": 1})[0] == read(WRAPPED)[0]


@pytest.mark.parametrize("name", ["ultimate_strain", "rupture_strain"])
@pytest.mark.parametrize(("strain", "is_doubted"), [(0.0124, False), (0.0126, True)])
def test_a_strain_far_above_the_strength_over_the_modulus_is_warned_of(read, name, strain, is_doubted):
    for layers in (0, 2):
        assert ("far above" in read(WRAPPED | {"nf": layers, f"wrap_{name}": strain})[1]) == is_doubted
    wrap = oc.Wrap(thickness=0.2, modulus=200e3, strength=2000, **{name: strain})
    with warnings.catch_warnings(record=True, action="always") as said:
        oc.Column(section=oc.Circle(diameter=300), concrete=oc.Concrete(strength=25), wrap=wrap)
    assert any("far above" in str(each.message) for each in said) == is_doubted
