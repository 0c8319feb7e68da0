import io
import re
import zipfile

import openpyxl
import pytest
from support import COLUMN, EXAMPLES, changed

import osconfine as oc
from osconfine.basics import disk
from osconfine.readers import sheet

pytestmark = pytest.mark.filterwarnings("ignore:.*is not UTF-8")
CLEAN = (EXAMPLES / "columns.csv").read_text(encoding="utf-8")
FRENCH = CLEAN.replace(",", ";").replace(".", ",")
TOML = (EXAMPLES / "column.toml").read_text()
HEADER, *ROWS = CLEAN.splitlines()
EXPECTED = changed(COLUMN, section={"diameter": 300, "cover": 25}, bars={"diameter": 16})


@pytest.fixture
def read(tmp_path):
    def reader(content, function=oc.read_columns, **options):
        path = tmp_path / "file"
        path.write_bytes(content if isinstance(content, bytes) else content.encode())
        return function(path, **options)

    return reader


def test_the_clean_file(read):
    assert read(CLEAN)["Stair B1"] == oc.Column(
        section=oc.Circle(diameter=250),
        concrete=oc.Concrete(strength=26),
        wrap=oc.Wrap(thickness=0.13, layers=3, modulus=230e3, strength=3500),
    )


FORMS = {
    "bom": CLEAN.encode("utf-8-sig"),
    "utf-16": CLEAN.replace(",", "\t").encode("utf-16"),
    "utf-16 with no mark": CLEAN.encode("utf-16-be"),
    "french excel": FRENCH.replace("\n", "\r\n").replace("4300", "4\xa0300").encode("cp1252"),
    "old mac lines": CLEAN.replace("\n", "\r"),
    "sep line": "sep=;\n" + FRENCH,
    "title and empty rows": "Grid 2, east; rev. B\n\n" + CLEAN.replace("\n", "\n,,,\n"),
    "case and spaces": "\n".join([HEADER.upper().replace("_", " "), *(row.replace("hoop", " Hoop ") for row in ROWS)]),
    "unit as a suffix": CLEAN.replace(" [GPa]", "_GPa").replace("cover", "Cover (mm)"),
    "units under the header": "\n".join([HEADER.replace(" [GPa]", ""), ",mm,mm,MPa,mm,-,GPa,N/mm²,,mm,mm,MPa", *ROWS]),
    "units in cells": CLEAN.replace(",300,", ",0.3 m,"),
    "extra columns": "\n".join([f"Grid,{HEADER},notes", *(f'2,{row},"a, b"' for row in ROWS)]),
    "quoted decimal commas": re.sub(r"(\d+)\.(\d+)", r'"\1,\2"', CLEAN),
    "dashes for blanks": CLEAN.replace(",,,,", ",-,-,n/a,-"),
}


@pytest.mark.parametrize("form", FORMS)
def test_a_file_as_people_save_it_gives_the_clean_result(read, form):
    assert read(FORMS[form]) == read(CLEAN)


def test_other_code_pages(read):
    russian = CLEAN.replace("Façade", "Колонна северного фасада")
    assert read(russian.encode("cp1251"), encoding="cp1251") == read(russian)
    with pytest.warns(oc.OsconfineWarning, match="read as cp1251"):
        assert read(russian.encode("cp1251")) == read(russian)


def test_units_in_headers_and_rows(read):
    text = (
        "units,diameter [in],concrete_strength [ksi],concrete_peak_strain [‰],concrete_damage (%)\nKN m,10,5,2.2,15\n"
    )
    column = read(text)["row 2"]
    concrete = column.concrete
    assert (column.units, column.section.diameter, concrete.peak_strain, concrete.damage) == (
        "kN-m",
        0.254,
        0.0022,
        0.15,
    )
    assert concrete.strength == pytest.approx(34473.79)


@pytest.mark.parametrize(
    ("text", "words"),
    [
        (CLEAN.replace("3500", '"3,500"'), r"row 4 \('Stair B1'\), column H \(wrap_strength\).*ambiguous"),
        (FRENCH.replace("3500", "3.500"), "row 4.*column H.*ambiguous"),
        ("diameter;concrete_strength\n1,200;30\n", "row 2, column A.*ambiguous"),
        (CLEAN.replace("wrap_layers", "wrap_layres"), "row 1, column F.*Did you mean wrap_layers"),
        (CLEAN.replace("[GPa]", "[mm]"), "column G.*cannot be in 'mm'"),
        (CLEAN.replace("cover", "Diameter"), "also in column B"),
        (CLEAN.replace("28.5", "28,5"), "row 2.*has no header"),
        (CLEAN.replace("28.5", "__import__('os')"), "not a number"),
        (CLEAN.replace("28.5", "28.5.1"), "not a number"),
        (CLEAN.replace("Façade A2", '"Façade A2'), "row 3: broken quoting"),
        (CLEAN.replace("A2", "A1"), "row 3.*row 2 has this id too"),
        (HEADER, "no rows"),
        ("", "no header"),
        (b"PK\x03\x04junk", "not a readable xlsx"),
    ],
)
def test_what_cannot_be_read_is_placed_and_named(read, text, words):
    with pytest.raises(oc.InputError, match=words):
        read(text)


def test_a_stated_or_evident_decimal_mark_settles_a_number(read):
    assert read(CLEAN.replace("3500", '"3,500"'), decimal=".") == read(CLEAN)
    assert read(FRENCH.replace("0,13", "1,200"))["Stair B1"].wrap.thickness == 1.2


def test_all_bad_rows_are_reported_at_once(read):
    text = CLEAN.replace("28.5", "-28.5").replace("hoop", "hop").replace("250", "x").replace("0.13", "y")
    with pytest.raises(oc.InputError) as caught:
        read(text)
    assert re.findall(r"row (\d).*?column (\w)", str(caught.value)) == [("2", "D"), ("2", "I"), ("4", "B"), ("4", "E")]


def test_extra_columns_are_named(read):
    with pytest.warns(oc.IgnoredInputWarning, match="'Grid', 'notes'"):
        read(FORMS["extra columns"])


def test_xlsx(read, tmp_path):
    book, path = openpyxl.Workbook(), tmp_path / "book.xlsx"
    book.active.append(["Notes only"])
    table = book.create_sheet("Columns")
    for row in (["Schedule"], [], [*HEADER.split(","), "concrete_damage [%]"], *(row.split(",") for row in ROWS)):
        table.append([float(cell) if re.fullmatch(r"[\d.]+", cell) else cell or None for cell in row])
    book.save(path)
    assert oc.read_columns(path) == read(CLEAN)

    table["M4"], table["M5"], table["M4"].number_format = 0.15, 15, "0%"
    book.save(path)
    assert [column.concrete.damage for column in oc.read_columns(path).values()] == [0.15, 0.15, None]

    table["F4"] = "=1+1"
    book.copy_worksheet(table)
    book.save(path)
    with pytest.raises(oc.InputError, match="several sheets"):
        oc.read_columns(path)
    with pytest.raises(oc.InputError, match=r"row 4.*column F.*formula"):
        oc.read_columns(path, sheet="Columns")


def test_an_xlsx_formula_gives_its_saved_result(read):
    book, saved, patched = openpyxl.Workbook(), io.BytesIO(), io.BytesIO()
    book.active.append(["diameter", "concrete_strength"])
    book.active.append(["=2*150", 30])
    book.save(saved)
    with zipfile.ZipFile(saved) as source, zipfile.ZipFile(patched, "w") as target:
        for name in source.namelist():  # as a spreadsheet program saves it
            target.writestr(name, re.sub(rb"</f><v ?(/>|></v>)", b"</f><v>300</v>", source.read(name)))
    assert read(patched.getvalue())["row 2"].section.diameter == 300


def test_limits_on_size_and_rows(read, tmp_path):
    with (tmp_path / "huge.csv").open("wb") as file:
        file.truncate(disk.LARGEST_TABLE + 1)
    with pytest.raises(oc.InputError, match="200 MB"):
        oc.read_columns(tmp_path / "huge.csv")
    with pytest.raises(oc.InputError, match="2,000,000"):
        read(HEADER + "\nx" * (sheet.MOST_ROWS + 200))


@pytest.mark.parametrize(
    "text",
    [
        TOML,
        TOML.encode("utf-8-sig"),
        TOML.replace("\n", "\r\n").encode("utf-16"),
        ("# façade\n" + TOML).encode("cp1252"),
        TOML.replace("[wrap]", "[Wrap]").replace("hoop", "HOOP").replace("N-mm", "n mm").replace(" = ", "\xa0= "),
        TOML.replace('modulus = "240 GPa"', '"Modulus [GPa]" = 240').replace("0.167", '"0,167 mm"'),
    ],
)
def test_column_files(read, text):
    assert read(text, oc.read_column) == EXPECTED


@pytest.mark.parametrize(
    ("text", "words"),
    [
        (TOML.replace("layers", "layrs").replace("[bars]", "[bras]"), "(?s)Did you mean 'bars'.*Did you mean 'layers'"),
        (TOML.replace("0.167", "0,167"), "line 11"),
        (TOML.replace("4300", '"4,300 MPa"'), "ambiguous"),
        (TOML.replace("GPa", "mm"), "wrap.modulus cannot be in 'mm'"),
        (TOML.replace("layers = 2", "layers = [2]"), "wrap.layers"),
        ("wrap = 3\n", "must be a table"),
        ("format_version = 99\n" + TOML, "upgrade"),
    ],
)
def test_bad_column_files(read, text, words):
    with pytest.raises(oc.InputError, match=words):
        read(text, oc.read_column)
