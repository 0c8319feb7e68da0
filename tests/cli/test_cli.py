import csv
import io
import os
import runpy
import shutil

import pytest
from support import EXAMPLES, python, tcl

import osconfine as oc
from osconfine.basics.disk import write_whole

TOML, TABLE = EXAMPLES / "column.toml", EXAMPLES / "columns.csv"
IDS = ["a\nimport os", 'b"]; exit; [x', "$c [exit] {", "=1+1", "d\\", "e,=2;=3", "é 柱 🏗"]


def rows(text):
    return list(csv.DictReader(io.StringIO(text, newline="")))


def test_export_keeps_results_and_warnings_apart(cli):
    result = cli("export", TOML, "--model", "lam2003", "--material", "Hysteretic", "--format", "tcl", "--tag", 5)
    assert result.stdout.splitlines()[-1].startswith("uniaxialMaterial MinMax 5 ")
    assert result.exit_code == 0


def test_options_reach_the_model_and_the_material(cli):
    settings = ("--option", "ultimate_strain=0.02", "--option", "keep_modulus=true")
    cli("export", TOML, "-m", "shirmohammadi2015", "--material", "Hysteretic", *settings, "-o", "m.json")
    material = oc.load_material("m.json")
    assert (material.curve.ultimate_strain, material.errors.modulus) == pytest.approx((0.02, 0))


def test_an_exported_script_runs_on_its_own(cli):
    cli("export", TOML, "-m", "berradia2017", "-o", "m.py")
    assert python("m.py").returncode == 0


def test_predict(cli):
    found = rows(cli("predict", TABLE, "--model", "berradia2017").stdout)
    # By hand: fl = 2 x 0.39 x 3500 / 250 = 10.92 MPa, or 0.42 of fco.
    assert [row["id"] for row in found] == ["Façade A1", "Façade A2", "Stair B1"]
    assert (float(found[2]["strength"]), float(found[2]["strain"])) == pytest.approx((51.3076, 0.0124), rel=1e-5)
    assert rows(cli("predict", TOML, "-m", "shirmohammadi2015").stdout)[0]["strain"] == ""


def test_models_and_compare(cli, tmp_path):
    assert all(name in cli("models").stdout for name in ("teng2002", "reproduced", "wrap on a square"))
    assert "kgf/cm²" in cli("models", "li2004").stdout
    assert cli("compare", TOML, "--plot", "c.png").stdout.splitlines()[1].startswith("berradia2017")
    assert (tmp_path / "c.png").stat().st_size > 10_000


@pytest.mark.parametrize(
    ("words", "message"),
    [
        (("export", "absent.toml", "-m", "li2004"), "cannot read absent.toml"),
        (("export", TOML, "-m", "li2005"), "Did you mean 'li2004'"),
        (("export", TOML, "-m", "li2004", "--material", "Concrete1"), "Did you mean 'Concrete01'"),
        (("export", TOML, "-m", "li2004", "--option", "tolerence=0.01"), "Did you mean 'tolerance'"),
        (("export", TOML, "-m", "li2004", "--tag", "-3"), "tag"),
        (("export", TOML, "-m", "li2004", "-o", "no/such/folder.py"), "cannot write"),
        (("export", TABLE, "-m", "lee2010", "-o", "out.py"), "row 4 ('Stair B1')"),
        (("predict", TABLE, "-m", "absent.json"), "cannot read absent.json"),
        (("predict", TABLE, "-m", TOML), "not a usable osconfine calibration"),
        (("calibrate", TABLE, "-m", "li2004", "-o", "out.json"), "neither test_strength"),
        (("compare", TOML, "--plot", "out.doc"), "picture format"),
        (("models", "nobody"), "unknown"),
    ],
)
def test_bad_input_exits_2_and_writes_nothing(cli, words, message):
    result = cli(*words)
    assert (result.exit_code, result.stdout, os.listdir()) == (2, "", [])
    assert message in result.stderr


def test_an_output_never_replaces_the_input(cli, tmp_path):
    shutil.copy(TABLE, "in.csv")
    os.link("in.csv", "alias.csv")
    for output in ("in.csv", tmp_path / "in.csv", "alias.csv"):
        assert cli("predict", "in.csv", "-m", "berradia2017", "-o", output).exit_code == 2
    assert (tmp_path / "in.csv").read_bytes() == TABLE.read_bytes()


def test_a_failed_write_leaves_the_old_file(tmp_path, monkeypatch):
    def full(_):
        raise OSError(28, "No space left on device")

    path = tmp_path / "out.csv"
    path.write_text("old")
    monkeypatch.setattr(os, "fsync", full)
    with pytest.raises(oc.InputError, match="No space"):
        write_whole(path, "new")
    assert (path.read_text(), os.listdir(tmp_path)) == ("old", ["out.csv"])


@pytest.fixture
def awkward(cli):
    with open("ids.csv", "w", newline="", encoding="utf-8") as file:
        csv.writer(file).writerows([("id", "diameter", "concrete_strength"), *((name, 300, 17) for name in IDS)])
    return lambda form: cli("export", "ids.csv", "-m", "li2004", "--tag", 11, "-o", f"library.{form}")


def test_ids_stay_text_in_python_and_json(awkward, ops):
    expected = dict(zip(IDS, range(11, 18), strict=True))
    awkward("py"), awkward("json")
    library = runpy.run_path("library.py")
    assert library["TAGS"] == expected
    assert "os" not in library
    assert {name: tag for name, (tag, _) in oc.load_library("library.json").items()} == expected


@pytest.mark.skipif(not shutil.which("tclsh"), reason="needs tclsh")
def test_ids_stay_text_in_tcl(awkward):
    awkward("tcl")
    show = "dict for {id tag} $osconfine_tags {puts [binary encode hex [encoding convertto utf-8 $id]]}"
    result = tcl(f"proc uniaxialMaterial args {{incr ::calls}}\nsource library.tcl\nputs $calls\n{show}\n")
    calls, *names = result.stdout.split()
    assert (calls, result.stderr) == ("14", "")
    assert [bytes.fromhex(name).decode() for name in names[:-1]] == IDS[:-1]


def test_ids_stay_text_in_spreadsheets(awkward, cli, tmp_path):
    texts = (
        awkward("csv").stdout,
        (tmp_path / "library.csv").read_text(encoding="utf-8"),
        cli("predict", "ids.csv", "-m", "li2004").stdout,
    )
    for text in texts:
        for delimiter in ",;":
            assert not any(
                cell.startswith("=") for row in csv.reader(io.StringIO(text), delimiter=delimiter) for cell in row
            )
    assert [row["id"].removeprefix("'") for row in rows(texts[2])] == IDS


def test_a_french_excel_schedule_becomes_a_library_that_loads_in_opensees(cli, tmp_path, ops):
    text = "Poteaux frettés\n" + TABLE.read_text(encoding="utf-8").replace(",", ";").replace(".", ",")
    (tmp_path / "poteaux.csv").write_bytes(text.replace("\n", "\r\n").encode("cp1252"))
    cli("export", "poteaux.csv", "-m", "berradia2017", "-o", "library.py", "--tag-map", "tags.csv")
    assert rows((tmp_path / "tags.csv").read_text(encoding="utf-8"))[0] == {"id": "Façade A1", "tag": "1"}
    ops.testUniaxialMaterial(runpy.run_path("library.py")["TAGS"]["Stair B1"])
    ops.setStrain(-0.0124)
    assert ops.getStress() == pytest.approx(-51.3076, rel=1e-5)


def test_a_calibration_from_a_test_table_drives_an_export(cli):
    result = cli("calibrate", EXAMPLES / "tests.csv", "-m", "berradia2017", "-c", "strength_wrap", "-o", "lab.json")
    assert "held out" in result.stdout
    cli("export", TOML, "-m", "lab.json", "-o", "m.json")
    assert oc.load_material("m.json").curve.peak_stress == pytest.approx(
        oc.predict(oc.read_column(TOML), "lab.json").strength
    )
    assert oc.load_material("m.json").curve.origin.coefficients.keys() == {"strength_wrap"}


@pytest.mark.parametrize("model", ["berradia2017", "mander1988"])
def test_an_export_says_its_limits_in_one_line_and_the_options_that_it_names_end_them(cli, model):
    words = ("export", EXAMPLES / "column.toml", "--model", model)
    (line,) = (line for line in cli(*words).stderr.splitlines() if line.startswith("note:"))
    assert "monotonic" in line and "fail in silence" in line
    result = cli(*words, *line.removesuffix(".").split()[-4:])
    assert result.exit_code == 0
    assert "note:" not in result.stderr and "DANGER" not in result.stdout
