"""Layers for a target, and the commands that answer the retrofit question."""

import csv
import re
from pathlib import Path

import cloudpickle
import pytest
from support import EXAMPLES, OLD, SHEET, TIED, changed, old_column, push_between_beams, python, with_layers

import osconfine as oc
from osconfine.cli import parallel

SQUAT = {"length": 1100, "axial_load": 900e3}
HEADER, ROW = (EXAMPLES / "old-column.csv").read_text("utf-8").splitlines()


def rows(text):
    return list(csv.DictReader(line for line in text.splitlines() if not line.startswith("#")))


def schedule(*lines):
    Path("in.csv").write_text("\n".join([HEADER, *lines]), encoding="utf-8")
    return "in.csv"


@pytest.mark.parametrize("target", [{"drift": 0.03}, {"ductility": 5}, {"drift": 0.025, "fractile": 0.16}], ids=str)
def test_the_column_that_comes_back_meets_the_target_and_one_layer_fewer_does_not(target):
    found = oc.layers_needed(OLD, "combined", wrap=SHEET, **target, **SQUAT)
    name = "drift" if "drift" in target else "ductility"

    def reached(layers):
        each = oc.assess(with_layers(OLD, layers), "combined", **SQUAT)
        return getattr(each, name) * each.drift_at(target.get("fractile", 0.5)) / each.drift

    assert reached(found.layers - 1) < target[name] <= reached(found.layers) == pytest.approx(getattr(found, name))
    push = oc.lateral_response(found.column, "combined", **SQUAT)
    assert push.displacement[-1] / 1100 >= target.get("drift", 0.03)


def test_a_column_that_is_good_enough_needs_no_layers():
    found = oc.layers_needed(with_layers(TIED, 3), "lam2003", drift=0.02, length=3000)
    assert (found.layers, found.column) == (0, TIED)


def test_when_no_wrap_is_enough_it_says_what_governs():
    with pytest.raises(oc.InputError, match="governed by the limit of 10%") as raised:
        oc.layers_needed(with_layers(TIED, 1), "combined", drift=0.12, length=3000)
    assert raised.value.field == "drift"
    stub = changed(OLD, bars={"count": 12, "diameter": 32})
    with pytest.raises(oc.InputError, match="still fails in shear"):
        oc.layers_needed(stub, "combined", wrap=SHEET, drift=0.08, length=450, axial_load=900e3, most_layers=12)


@pytest.mark.parametrize(
    ("arguments", "words"),
    [({"drift": 3, "length": 1100}, "plain ratio"), ({"drift": 0.03}, "needs the column's length")],
)
def test_a_bad_target_is_named(arguments, words):
    with pytest.raises(oc.InputError, match=words):
        oc.layers_needed(OLD, "combined", wrap=SHEET, **arguments)


def test_a_target_strain_is_reached_before_the_wrap_ruptures():
    column = changed(
        with_layers(OLD, 1), ties={"diameter": 12, "spacing": 75, "legs_along_width": 3, "legs_along_depth": 3}
    )
    found = oc.layers_needed(column, "combined", strain=0.01)
    assert oc.axial_response(found.column, "combined").rupture_strain >= 0.01


def test_from_a_two_line_schedule_to_the_answer_and_its_sheet(cli):
    result = cli("assess", EXAMPLES / "old-column.csv", "--drift", 0.03, "--report", "sheets")
    (row,) = rows(result.stdout)
    assert (row["bare_mode"], row["mode"], row["layers"]) == ("shear", "flexure", "2")
    assert float(row["drift"]) == pytest.approx(oc.assess(with_layers(OLD, 2), "combined", **SQUAT).drift)
    assert re.search(r"fails in shear at a drift of [\d.]+%. With 2 layers, it fails in flexure at", result.stderr)
    page = Path("sheets/C1.html").read_text("utf-8")
    assert page.count("data:image/svg+xml") == 2
    assert not re.search("http|href=|<script", re.sub('src="data:[^"]*"', "", page))
    for words in (oc.__version__, "Kowalsky and Priestley", "spacing 250 mm", "900 kN", "no lap splice", "θu"):
        assert words in page


def test_ids_stay_text_and_make_safe_file_names(cli):
    ids = ["=1+1", "../<b>up</b>", "c1", "C1", "CON"]
    path = schedule(*(ROW.replace("C1", name) for name in ids))
    result = cli("assess", path, "--report", "out")
    assert [row["id"] for row in rows(result.stdout)] == ["'=1+1", *ids[1:]]
    assert sorted(each.name for each in Path().iterdir()) == ["in.csv", "out"]
    pages = [each.read_text("utf-8") for each in Path("out").iterdir()]
    assert len({each.name.casefold() for each in Path("out").iterdir()}) == 5
    assert not any("<b>up" in page for page in pages)


def test_rows_with_no_wrap_yet_are_sized(cli):
    blank = ROW.replace("C1", "C2").replace("0.167,0,230,3800", ",,,")
    path = schedule(ROW.replace(",0,230", ",1,230"), blank, ROW.replace("C1", "C3"))
    result = cli("layers", path, "-m", "combined", "--drift", 0.03)
    assert [row["layers"] for row in rows(result.stdout)] == ["2", "2", "2"]
    assert "'C2': it names no sheet" in result.stderr
    result = cli("layers", schedule(blank), "-m", "combined", "--drift", 0.03)
    assert result.exit_code == 2 and "row 2 ('C2'): it names no sheet" in result.stderr


def test_a_model_of_wraps_leaves_bare_rows_to_the_model_of_their_ties(cli):
    result = cli("assess", EXAMPLES / "retrofit.csv", "-m", "lam2003")
    before, wrapped = rows(result.stdout)
    assert (before["model"], before["drift"]) == ("mander1988", wrapped["bare_drift"])
    assert "so it takes mander1988" in result.stderr


def test_a_long_schedule_keeps_its_order_across_processes_and_names_bad_rows(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    lines = [ROW.replace("C1", f"C{index}").replace(",1100,", f",{1000 + 20 * index},") for index in range(24)]
    code = "import sys; from osconfine.cli import main, parallel; parallel._WORTH_A_POOL = 0; main(sys.argv[1:])"
    result = python("-X", "utf8", "-c", code, "assess", schedule(*lines))
    assert [float(row["length"]) for row in rows(result.stdout)] == [1000 + 20 * index for index in range(24)]
    assert "/24" in result.stderr
    lines[20] = lines[20].replace(",900", ",9000")
    result = python("-X", "utf8", "-c", code, "pushover", schedule(*lines), "-m", "combined", "-o", "out.csv")
    assert result.returncode == 2 and "row 22 ('C20'), column P (axial_load)" in result.stderr
    assert not Path("out.csv").exists()


def test_sizing_goes_on_until_the_shear_failure_has_ended():
    loading = {"length": 900, "axial_load": 400e3, "wrap": SHEET, "drift": 0.01}
    as_released = oc.layers_needed(OLD, "combined", **loading, allow_shear=True)
    found = oc.layers_needed(OLD, "combined", **loading)
    assert as_released.assessment.mode != "flexure"
    assert found.layers > as_released.layers
    fewer = oc.assess(with_layers(OLD, found.layers - 1), "combined", length=900, axial_load=400e3)
    assert (found.assessment.mode, fewer.mode) == ("flexure", "flexure-shear")
    assert found.wrap_length == 900


def test_flexure_shear_is_accepted_with_a_warning_only_where_no_wrap_ends_it():
    with pytest.warns(oc.OsconfineWarning, match="No number of layers ends the shear failure"):
        found = oc.layers_needed(OLD, "combined", wrap=SHEET, drift=0.01, length=540, axial_load=400e3)
    assert found.assessment.mode == "flexure-shear"
    assert found.assessment.force < found.assessment.shear_strength


def test_no_wrap_saves_a_web_that_crushes_and_confinement_adds_it_no_drift():
    loading = {"length": 400, "axial_load": 400e3}
    with pytest.raises(oc.InputError, match="fails in shear before it yields: the web crushes"):
        oc.layers_needed(OLD, "combined", wrap=SHEET, drift=0.005, **loading)
    some, many = (oc.assess(with_layers(OLD, layers), "combined", **loading) for layers in (4, 12))
    assert (many.mode, many.drift) == ("shear", some.drift)


@pytest.mark.filterwarnings("ignore::osconfine.OsconfineWarning")
@pytest.mark.parametrize("seed", range(24))
def test_a_sized_column_reaches_its_target_in_a_member(ops, seed):
    column, loading = old_column(seed)
    try:
        found = oc.layers_needed(column, "combined", wrap=SHEET, drift=0.02, **loading)
    except oc.InputError as error:
        assert "no number of layers" in str(error)
        return
    built = found.column
    if found.layers:
        built = changed(built, wrap={"length": found.wrap_length})
        assert found.wrap_length >= min(max(column.section.sides[1], column.bars.lap_length or 0), loading["length"])
    assert oc.assess(built, "combined", **loading).drift >= 0.02
    limits, _, reached = push_between_beams(ops, oc.member(built, "combined", **loading), loading["axial_load"], 0.0199)
    assert reached == pytest.approx(0.0199)
    assert not {"shear failure", "drift capacity", "axial failure"} & set(limits)


def test_a_school_in_one_run(cli):
    result = cli("assess", EXAMPLES / "school.csv", "--direction", "both", "--report", "sheets", "-o", "out.csv")
    found = {row["id"]: row for row in rows(Path("out.csv").read_text("utf-8-sig"))}
    assert result.exit_code == 1
    assert sorted(path.stem for path in Path("sheets").iterdir()) == sorted(found)
    assert [name for name, row in found.items() if row["reason"]] == ["S2"]
    assert (found["S2"]["layers"], found["S1"]["wrap_length"], found["A1"]["layers"]) == ("", "1400.0", "0")
    assert 0 < float(found["S2"]["drift"]) < float(found["S2"]["target_drift"]) == 0.02
    assert "the web crushes" in result.stderr
    for name, row in oc.read_schedule(EXAMPLES / "school.csv").items():
        cells = found[name]
        assert cells["hinges"] == row.hinges == "both"
        if not cells["reason"]:
            assert min(float(cells["drift_depth"]), float(cells["drift_width"])) >= row.target_drift
    page = Path("sheets/B2.html").read_text("utf-8")
    opening = page[: page.index("Assumptions and warnings")]
    for words in ("Target: a drift of 2.5 %", "Build 2 layers", "16 % fractile", "Practice", "Checker", "ASCE 41"):
        assert words in opening
    assert "the wrap ruptures at a drift of" in opening
    assert "Wrapped, in its depth</th><th>Wrapped, in its width" in opening
    assert page.count("no check to any code") == page.count("No wrapped column tested") == 1
    assert page.count("hooks of 90°") == 1
    assert "1.25 × 500" in page[page.index("The length to wrap") :]

    result = cli("layers", EXAMPLES / "school.csv", "-m", "combined", "--direction", "both")
    assert result.exit_code == 1
    assert [row["layers"] for row in rows(result.stdout)] == [row["layers"] for row in found.values()]


def test_the_sheet_says_when_p_delta_takes_a_fifth_of_the_strength():
    found = oc.layers_needed(OLD, "combined", wrap=SHEET, drift=0.025, length=3000, axial_load=1400e3).assessment
    words = f"takes a fifth of the strength at a drift of {0.2 * found.force / 1400e3:.1%}"
    assert found.to_html().count(words) == " ".join(found.notes).count(words) == 1
    assert "P-delta takes" not in oc.assess(OLD, "combined", **SQUAT).to_html()


@pytest.mark.filterwarnings("always::osconfine.RangeWarning")
def test_like_warnings_are_given_once_and_a_cantilever_is_named(cli):
    lines = [ROW.replace("C1", f"C{index}").replace(",22,", f",{10 + index / 10},") for index in range(12)]
    result = cli("assess", schedule(*lines))
    assert result.stderr.count("the concrete strength in MPa") == 1
    assert "and 4 more rows" in result.stderr
    assert "taken as a cantilever's" in result.stderr
    assert {(row["hinges"], row["direction"]) for row in rows(result.stdout)} == {("start", "depth")}


def test_a_pushover_of_a_row_with_two_fixed_ends_takes_half_its_height(cli):
    fixed = cli("pushover", schedule(ROW), "-m", "combined", "--length", 2200, "--set", "hinges=both")
    assert rows(fixed.stdout) == rows(cli("pushover", "in.csv", "-m", "combined").stdout)


def test_every_row_gets_its_line_or_is_told_where_it_is(cli, monkeypatch):
    path = schedule(*(ROW.replace("C1", f"K{index}") for index in range(12)))
    for command in ("assess", "layers"):
        result = cli(command, path, "--drift", 0.02, "-o", "out.csv")
        assert (
            len(re.findall(r"K\d+: It needs \d layers?, over .* Practice \(recalled\) asks for \d+", result.stderr))
            == 12
        )
        assert Path("out.csv").read_text("utf-8-sig").startswith("id,verdict,layers,wrap_length,layers_in_practice,")
    monkeypatch.setattr("osconfine.cli.sized_table._MOST_LINES", 11)
    assert "under `summary`, in out.csv" in cli("assess", path, "-o", "out.csv").stderr


def test_a_mark_may_repeat_on_several_storeys(cli):
    lines = [f"{HEADER},Story", f"{ROW},1", f"{ROW.replace(',900', ',500')},2", f"{ROW.replace('C1', 'C2')},1"]
    Path("in.csv").write_text("\n".join(lines), encoding="utf-8")
    assert {name: row.axial_load for name, row in oc.read_schedule("in.csv").items()} == {
        "C1 (1)": 900e3,
        "C1 (2)": 500e3,
        "C2": 900e3,
    }
    result = cli("assess", "in.csv", "--report", "sheets")
    assert [(row["id"], row["storey"]) for row in rows(result.stdout)] == [("C1", "1"), ("C1", "2"), ("C2", "1")]
    assert "C1, storey 2" in Path("sheets/C1_2.html").read_text("utf-8")
    Path("in.csv").write_text("\n".join([*lines, lines[1]]), encoding="utf-8")
    with pytest.raises(oc.InputError, match="this id and this storey too"):
        oc.read_columns("in.csv")


def test_assess_and_layers_treat_a_table_alike(cli):
    lines = [f"{HEADER},target_drift,Mz [kNm]", f"{ROW},0.02,", f"{ROW},0.01,390", f"{ROW.replace('C1', 'C2')},,"]
    Path("in.csv").write_text("\n".join(lines), encoding="utf-8")
    found = []
    for command in ("assess", "layers"):
        result = cli(command, "in.csv")
        assert "'C1': several rows have this id" in result.stderr
        found.append([[row[name] for name in ("verdict", "layers", "drift", "summary")] for row in rows(result.stdout)])
        assert cli(command, "in.csv", "-m", "nobody2000").stderr.count("nobody2000") == 1
        assert "up to 1 is enough" in cli(command, "in.csv", "--option", "most_layers=1").stderr
    assert found[0] == found[1]
    assert int(found[0][1][1]) > int(found[0][0][1])  # the moment counts


@pytest.mark.parametrize("command", ["predict", "export", "section", "moment-curvature", "interaction", "pushover"])
def test_a_forgotten_model_is_a_mistake_of_usage(cli, command):
    result = cli(command, schedule(ROW))
    assert result.exit_code == 2
    assert "Missing option '--model'" in result.stderr


def test_the_work_for_a_row_does_not_carry_the_other_rows(cli, monkeypatch):
    sizes = []
    each_row = parallel.each_row

    def measured(path, entries, work):
        sizes.append(len(cloudpickle.dumps(work)))
        return each_row(path, entries, work)

    monkeypatch.setattr(parallel, "each_row", measured)
    for count in (1, 8):
        assert cli("assess", schedule(*(ROW.replace("C1", f"K{index}") for index in range(count)))).exit_code == 0
    assert sizes[1] == pytest.approx(sizes[0], abs=50)
