"""Files that users stored with an earlier release still open whole. Never regenerate tests/stored/."""

import json
from pathlib import Path

import pytest
from support import BEAM, COLUMN, NEW_SHAPES, RECTANGLE, changed, specimen

import osconfine as oc

V1 = Path(__file__).parent / "stored" / "v1"
EVERY_MATERIAL = pytest.mark.parametrize(
    "path", sorted(V1.parent.glob("v*/material-*.json")), ids=lambda path: f"{path.parent.name}/{path.stem}"
)


@EVERY_MATERIAL
def test_materials(path):
    stored, material = json.loads(path.read_text()), oc.load_material(path)
    assert oc.element_test(material, stored["strain"]) == pytest.approx(stored["stress"], rel=1e-5, abs=1e-6)
    assert material.curve.stress(stored["strain"]) == pytest.approx(stored["stress"], abs=0.15 * max(stored["stress"]))
    if stored["model"] != "known":
        assert material.curve.origin.column.concrete.strength == stored["column"]["concrete"]["strength"]


def test_library_calibration_and_column():
    assert {name: tag for name, (tag, _) in oc.load_library(V1 / "library.json").items()} == {"A1": 5}
    stored = json.loads((V1 / "calibration.json").read_text())
    assert oc.model_info(V1 / "calibration.json").coefficients == stored["coefficients"]
    assert oc.read_column(V1 / "column.toml").wrap.modulus == 240e3
    assert [bars.from_top for bars in oc.read_column(V1.parent / "v2" / "column.toml").bars] == [50, 545]


@EVERY_MATERIAL
def test_a_material_is_written_back_as_it_was_stored(path):
    stored, again = json.loads(path.read_text()), json.loads(oc.load_material(path).to_json())
    assert again == stored | {"osconfine_version": oc.__version__, "format_version": 5}


def test_newer_columns_are_read_back_whole():
    newer = [
        *NEW_SHAPES.values(),
        BEAM,
        changed(COLUMN, wrap={"fibre": "glass"}),
        changed(RECTANGLE, ties={"legs_along_width": 3.41}),
    ]
    for column in newer:
        material = oc.material(oc.curve(column, "mander1988"))
        assert oc.Material.from_json(material.to_json()) == material


def test_version_3():
    folder = V1.parent / "v3"
    assert oc.read_column(folder / "column.toml") == oc.read_schedule(folder / "schedule.csv")["C1"].column
    assert oc.read_schedule(folder / "schedule.csv")["C2"].axial_load == 900e3


def test_version_4():
    folder = V1.parent / "v4"
    column = oc.read_column(folder / "column.toml")
    assert (column.bars.lap_length, column.bars.surface, column.ties.hooks, column.wrap.length) == (
        600,
        "plain",
        90,
        800,
    )
    assert oc.load_material(folder / "material-old-column.json").curve.origin.column == column
    assert oc.read_schedule(folder / "schedule.csv")["C1"].hinges == "start"
    assert oc.predict(COLUMN, folder / "calibration.json").interval().tests == 8
    assert oc.load_material(folder / "material-stepped.json").curve.hoop_strain(0.005) > 0


def test_version_5():
    material = oc.load_material(V1.parent / "v5" / "material-helix-and-wrap.json")
    assert material.curve.origin.options["rupture_by_region"] is False


def test_a_core_from_before_version_5_keeps_the_cover_that_it_had():
    column = specimen("karim2016/CG6-G60").column
    stored = json.loads(oc.material(oc.curve(column, "karim2016", rupture_by_region=True)).to_json())
    del stored["model_options"]["rupture_by_region"]
    core = oc.Material.from_json(json.dumps(stored | {"format_version": 4})).curve
    assert oc.axial_response(column, core).load.max() == pytest.approx(2523e3, rel=1e-3)
