"""`template`, `check`, loads and models from a schedule, and outputs that cannot be written."""

import csv
import os
import subprocess
import sys
from pathlib import Path

import pytest
from support import EXAMPLES, TIED, UNITS

import osconfine as oc

HEADER = "id,width,depth,cover,concrete_strength,Hoops,fyt,Bars,fy,length,axial_load [kN]"
ROW = "A,400,400,30,25,8@200,300,8Ø20,420,3000,1200"
SPANISH = "Pilar;Ancho;Canto;Recubrimiento;Hormigón;Cercos;Armado;Altura;Axil\nA;40;40;3;25;Ø8@20 cm;8Ø20;3,0;122,366\n"
MAPS = "Pilar=id Ancho=width[cm] Canto=depth[cm] Recubrimiento=cover[cm] Hormigón=concrete_strength[MPa] Cercos=ties"
MAPS += " Armado=bars Altura=length[m] Axil=axial_load[tonf]"


def schedule(*lines):
    Path("in.csv").write_text("\n".join(lines), encoding="utf-8")
    return "in.csv"


def rows(result):
    return list(csv.DictReader(line for line in result.stdout.splitlines() if not line.startswith("#")))


def test_a_foreign_table_with_no_steel_strength_runs_with_map_and_set(cli):
    (expected,) = rows(cli("assess", schedule(HEADER, ROW)))
    path = schedule(SPANISH)
    assert "'Ancho'" in cli("assess", path).stderr
    told = [word for each in MAPS.split() for word in ("--map", each)]
    assert '--set "ties_strength=' in cli("assess", path, *told).stderr
    told += ["--set", "ties_strength=300", "--set", "bars_strength=420 MPa"]
    (found,) = rows(cli("assess", path, *told))
    assert float(found["drift"]) == pytest.approx(float(expected["drift"]), rel=1e-4)

    shown = [line.split() for line in cli("check", path, *told).stdout.splitlines()]
    assert ["cover", "30", "mm", "Recubrimiento", "3", "cm"] in shown
    assert ["bars_strength", "420", "MPa", "--set", "bars_strength", "420", "MPa"] in shown
    assert ["axial_load", "1200001", "N", "Axil", "122,366", "tonf"] in shown
    assert ["ties_kind", "hoop", "(default)"] in shown


@pytest.mark.parametrize("units", UNITS)
@pytest.mark.parametrize("name", ["new.csv", "new.xlsx", "new.toml"])
def test_a_template_reads_with_no_warning_and_is_not_overwritten(cli, name, units):
    assert cli("template", name, "--units", units).exit_code == 0
    result = cli("check", name, "-o", "read.csv")
    assert (result.exit_code, result.stderr) == (0, "")
    values = {row["field"]: row["value"] for row in csv.DictReader(Path("read.csv").read_text().splitlines())}
    assert float(values["cover"]) * UNITS[units][1] == pytest.approx(30, rel=0.01)
    assert cli("template", name).exit_code == 2


def test_the_template_runs_and_every_field_can_be_mapped(cli):
    assert len(rows(cli("assess", schedule(cli("template").stdout)))) == 2
    listed = {line.split()[0] for line in cli("template", "--fields").stdout.splitlines()}
    assert {"cube_strength", "bars_ring_diameter", "ties_legs_along_depth", "axial_load"} <= listed


@pytest.mark.parametrize("header", ["Pu (kN)", "P (kN)", "N (kN)", "NEd [kN]", "Axial force (kN)"])
def test_a_load_under_an_engineers_header(cli, header):
    result = cli("assess", schedule(HEADER.replace("axial_load [kN]", header), ROW))
    assert float(rows(result)[0]["axial_load"]) == 1.2e6


@pytest.mark.parametrize("header", ["Carga (kN)", "P", "Axial load ratio"])
def test_a_load_that_was_not_understood_is_refused(cli, header):
    path = schedule(HEADER.replace("axial_load [kN]", header), ROW)
    result = cli("assess", path)
    assert result.exit_code == 2 and "no axial load was found" in result.stderr
    assert (f'--map "{header}=axial_load' in result.stderr) == ("ratio" not in header)
    unloaded = cli("pushover", path, "-m", "mander1988")  # which may well have no load
    assert unloaded.exit_code == 0 and "no axial load was found" in unloaded.stderr
    assert cli("assess", path, "--axial-load", "1200 kN").exit_code == 0


@pytest.mark.parametrize("command", ["assess", "pushover", "moment-curvature"])
@pytest.mark.parametrize(
    ("lines", "words"),
    [
        ((HEADER.removesuffix(",axial_load [kN]"), ROW.removesuffix(",1200")), "no axial load is given"),
        ((HEADER, ROW, "B" + ROW[1:].removesuffix("1200")), "'B': the axial load is empty"),
        ((HEADER.removesuffix(" [kN]"), ROW), "Is it in kN?"),
        ((HEADER, ROW.replace("1200", "-200")), "it is a tension"),
    ],
)
def test_a_lost_load_is_said_once(cli, command, lines, words):
    assert cli(command, schedule(*lines), "-m", "mander1988").stderr.count(words) == 1


def test_a_small_load_is_doubted_in_python_too():
    for call in (oc.moment_curvature, oc.assess, oc.member):
        length = {} if call is oc.moment_curvature else {"length": 2000}
        with pytest.warns(oc.DoubtfulInputWarning, match="Is it in kN"):
            call(TIED, "mander1988", axial_load=1200, **length)


def test_options_take_units(cli):
    path = schedule(HEADER, ROW)
    (row,) = rows(cli("assess", path, "--units", "N-mm", "--axial-load", "100 kip", "--length", "10 ft"))
    assert (float(row["axial_load"]), float(row["length"])) == pytest.approx((444822.16, 3048))
    assert "warning" not in cli("assess", path, "--axial-load", 0).stderr
    # teng2002: a layer on 300 mm adds 9.575 MPa, and 8.7 ksi is 60 MPa.
    assert rows(cli("layers", EXAMPLES / "column.toml", "-m", "teng2002", "--strength", "8.7 ksi"))[0]["layers"] == "4"
    for wrong in ("1200 mm", "1,200 kN", "much"):
        assert cli("assess", path, "--axial-load", wrong).exit_code == 2


@pytest.mark.filterwarnings("default::osconfine.IgnoredInputWarning")
def test_each_row_may_name_its_model(cli):
    path = schedule(f"{HEADER},Model", f"{ROW},ec2", f"B{ROW[1:]},")
    assert "row 3 ('B'), column L (model): it names no model" in cli("predict", path).stderr
    for command in ("predict", "assess"):
        found = rows(cli(command, path, "--set", "model=scott1982"))
        assert [row["model"] for row in found] == ["ec2", "scott1982"]
    for command in ("export", "section"):
        text = cli(command, path, "--set", "model=scott1982").stdout
        assert "ec2" in text and "scott1982" in text
    result = cli("predict", path, "-m", "mander1988")
    assert {row["model"] for row in rows(result)} == {"mander1988"} and "not the table's own" in result.stderr
    assert "Missing option '--model'" in cli("predict", schedule(HEADER, ROW)).stderr


def test_compare_takes_a_table(cli):
    result = cli("compare", EXAMPLES / "columns.csv")
    assert (result.exit_code, result.stdout.count("Why these come first")) == (0, 3)
    assert "one column" in cli("compare", EXAMPLES / "columns.csv", "--plot", "p.png").stderr


@pytest.mark.parametrize("command", ["pushover", "predict", "export", "assess", "layers", "check"])
@pytest.mark.parametrize("name", ["out.pdf", "out.html", "out.tsv"])
def test_an_unknown_extension_is_refused(cli, command, name):
    model = () if command == "check" else ("-m", "combined")
    result = cli(command, EXAMPLES / "retrofit.csv", *model, "-o", name)
    assert (result.exit_code, os.listdir()) == (2, []) and "no format" in result.stderr


def test_a_write_protected_file_is_kept(cli):
    kept = Path("kept.csv")
    kept.write_text("mine")
    kept.chmod(0o444)
    result = cli("predict", EXAMPLES / "columns.csv", "-m", "berradia2017", "-o", kept)
    assert (result.exit_code, kept.read_text()) == (2, "mine") and "write-protected" in result.stderr


@pytest.mark.skipif(not os.path.exists("/dev/full"), reason="needs a device that is always full")
@pytest.mark.parametrize("words", [["template"], ["--help"], ["template", "/dev/full"]])
def test_a_full_disk_gives_one_line(words):
    with open("/dev/full", "w") as full:
        result = subprocess.run([sys.executable, "-m", "osconfine", *words], stdout=full, stderr=subprocess.PIPE)
    assert (result.returncode, len(result.stderr.splitlines())) == (2, 1) and b"No space" in result.stderr


@pytest.mark.parametrize(("name", "start"), [("Pilar nº 1 – sótão", b"\xef\xbb\xbfid,"), ("C1", b"id,")])
def test_a_result_with_accents_is_marked_for_excel(cli, tmp_path, name, start):
    (tmp_path / "in.csv").write_text(f"id,diameter,concrete_strength\n{name},300,30\n", "utf-8")
    assert cli("predict", "in.csv", "-m", "plain", "-o", "out.csv").exit_code == 0
    assert (tmp_path / "out.csv").read_bytes().startswith(start)
    given = {"diameter": 300}
    assert list(oc.read_columns("out.csv", headers={"strength": "concrete_strength"}, values=given)) == [name]
