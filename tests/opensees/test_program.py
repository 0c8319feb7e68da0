"""Every kind of Tcl export runs in the OpenSees program, and gives the numbers that OpenSeesPy gives."""

import contextlib
import json
import re
import shlex
from pathlib import Path

import numpy as np
import pytest
from support import BEAM, COLUMN, EXAMPLES, NEW_SHAPES, RECTANGLE, ROOT, TIED, changed, history, python

import osconfine as oc
from osconfine.materials.kinds import KINDS as ALL_KINDS
from osconfine.opensees import live, script

# Read in the source of OpenSees 3.3.0: TclModelBuilderUniaxialMaterialCommand.cpp, TclModelBuilderSectionCommand.cpp
# and TclForceBeamColumnCommand.cpp.
IN_OPENSEES_3_3 = {
    "uniaxialMaterial": {
        *("Elastic", "ElasticPP", "ElasticMultiLinear", "Steel01", "Steel02", "Hysteretic"),
        *("Concrete01", "Concrete02", "Concrete04", "MinMax", "Parallel", "InitStrainMaterial"),
    },
    "section": {"Fiber", "Aggregator"},
    "element": {"forceBeamColumn"},
}
FRP_BARS = changed(TIED, bars={"material": "frp", "modulus": 50e3, "strength": 900})
COLUMNS = {
    "wrapped": (COLUMN, "combined"),
    "tied": (TIED, "mander1988"),
    "rectangle": (RECTANGLE, "lam2003"),
    "beam": (BEAM, "mander1988"),
    "frp bars": (FRP_BARS, "mander1988"),
    **{name: (column, "mander1988") for name, column in NEW_SHAPES.items()},
}
TRUSS = [("node", 1, 0.0), ("node", 2, 1.0), ("fix", 1, 1)]


def imposed(values, constraints, steps_converge=False):
    """Commands that move node 2 through `values`, times each of the `constraints`' own."""
    solving = [("constraints", "Lagrange"), ("algorithm", "Linear")]
    if steps_converge:
        solving = [("constraints", "Transformation"), ("test", "NormDispIncr", 1e-9, 50), ("algorithm", "Newton")]
    return [
        ("timeSeries", "Path", 1, "-dt", 1.0, "-values", 0.0, *map(float, values), 0.0),
        ("pattern", "Plain", 1, 1),
        *(("sp", 2, freedom, value) for freedom, value in constraints.items()),
        *solving,
        ("numberer", "Plain"),
        ("system", "FullGeneral"),
        ("integrator", "LoadControl", 1.0),
        ("analysis", "Static"),
    ]


def tcl_of(commands):
    return script.tcl(commands).replace("-dt {1.0}", "-dt 1.0")


def forces_in_program(opensees, text, steps, element=1):
    step = f"if {{[analyze 1]}} {{exit 2}}; puts $out [eleForce {element}]"
    loop = f"for {{set i 0}} {{$i < {steps}}} {{incr i}} {{{step}}}"
    result = opensees(f"{text}set out [open forces.txt w]\n{loop}\nclose $out\n")
    assert result.returncode == 0, result.stdout + result.stderr
    return np.loadtxt("forces.txt")


def forces_in_python(ops, steps, element=1):
    forces = []
    for _ in range(steps):
        assert ops.analyze(1) == 0
        forces.append(ops.eleForce(element))
    return np.array(forces)


def stress_in_program(opensees, material_text, tag, strain):
    model = [*TRUSS, ("element", "Truss", 1, 1, 2, 1.0, tag), *imposed(strain, {1: -1.0})]
    text = "model basic -ndm 1 -ndf 1\n" + material_text + tcl_of(model)
    return forces_in_program(opensees, text, len(strain))[:, 0]


@pytest.fixture(autouse=True)
def _in_an_empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


@pytest.mark.parametrize("kind", ALL_KINDS)
def test_each_material(opensees, kind):
    curve = oc.curve(changed(COLUMN, ties={"spacing": 60}), "berradia2017")
    strain = history(0.005, -0.001, 0.02, 0.01, 0.04, step=5e-4)
    materials = []
    for options in [*({"after": after} for after in ("fail", "hold", "drop", "soften")), {"tensile_strength": 2}]:
        with contextlib.suppress(oc.InputError):  # not every material takes every option
            materials.append(oc.material(curve, kind, **options))
    assert len(materials) >= 3
    for material in materials:
        stress = stress_in_program(opensees, material.to_tcl(7), 7, strain)
        assert stress == pytest.approx(oc.element_test(material, strain), abs=1e-6), material.options


def test_a_library(opensees, cli):
    for form in ("tcl", "json"):
        assert cli("export", EXAMPLES / "retrofit.csv", "-m", "combined", "-o", f"all.{form}").exit_code == 0
    strain = history(0.02, step=5e-4)
    library = oc.load_library("all.json")
    assert len(library) == 2
    for name, (tag, material) in library.items():
        text = Path("all.tcl").read_text() + f"if {{[dict get $osconfine_tags {name}] != {tag}}} {{exit 4}}\n"
        assert stress_in_program(opensees, text, tag, strain) == pytest.approx(oc.element_test(material, strain))


def section_model(ndm, depth):
    """Shortening and bending in cycles, about both axes in 3D."""
    cycles = history(0.3, -0.5, 1.0, step=0.05)
    at = [0.0] * ndm
    if ndm == 2:
        held, moved = [0, 1, 0], {1: -0.004, 3: 0.04 / depth}
    else:
        held, moved = [0, 1, 1, 1, 0, 0], {1: -0.004, 5: 0.02 / depth, 6: 0.04 / depth}
    nodes = [("node", 1, *at), ("node", 2, *at), ("fix", 1, *[1] * len(held)), ("fix", 2, *held)]
    return [*nodes, ("element", "zeroLengthSection", 1, 1, 2, 1), *imposed(cycles, moved)], len(cycles)


def assert_same_section(opensees, ops, section, text, ndm):
    model, steps = section_model(ndm, 500)
    start = [("model", "basic", "-ndm", ndm, "-ndf", 3 * ndm - 3)]
    ours = forces_in_program(opensees, tcl_of(start) + text + tcl_of(model), steps)
    live.call_each(ops, start)
    section.define(1)
    live.call_each(ops, model)
    expected = forces_in_python(ops, steps)
    assert np.abs(expected).max() > 1e7
    assert ours == pytest.approx(expected, rel=1e-6, abs=1.0)


@pytest.mark.parametrize("ndm", [2, 3])
@pytest.mark.parametrize("name", COLUMNS)
def test_default_sections(opensees, ops, name, ndm):
    section = oc.fibre_section(*COLUMNS[name], ndm=ndm)
    assert_same_section(opensees, ops, section, section.to_tcl(1), ndm)


@pytest.mark.filterwarnings("ignore::osconfine.OsconfineWarning")
@pytest.mark.parametrize(
    "options",
    [{"after": "fail"}, {"after": "drop"}, {"steel": "Steel01"}, {"steel": "Steel02"}, {"tensile_strength": 2}],
    ids=str,
)
def test_sections_with_options(opensees, ops, options):
    section = oc.fibre_section(COLUMN, "combined", ndm=2, **options)
    assert_same_section(opensees, ops, section, section.to_tcl(1), 2)


def test_the_section_command(opensees, ops, cli):
    assert cli("section", EXAMPLES / "column.toml", "--model", "combined", "-o", "section.tcl").exit_code == 0
    section = oc.fibre_section(oc.read_column(EXAMPLES / "column.toml"), "combined")
    assert_same_section(opensees, ops, section, Path("section.tcl").read_text(), 3)


def test_the_readmes_first_command(opensees, cli):
    block = re.search(r"```sh\n(.*?)```", (ROOT / "README.md").read_text("utf-8"), re.DOTALL)[1]
    for command in re.split(r"&&\s+osconfine ", block.replace("\\\n", ""))[1:]:
        words = [ROOT / word if word.startswith("docs/") else word for word in shlex.split(command)]
        assert cli(*words).exit_code == 0
    curve = oc.curve(oc.read_column(EXAMPLES / "specimen.toml"), "berradia2017")
    strain = np.linspace(0, curve.ultimate_strain, 30)[1:]
    stress = stress_in_program(opensees, Path("concrete.tcl").read_text(), 1, strain)
    assert stress == pytest.approx(curve.stress(strain), abs=0.03 * curve.peak_stress)
    assert not re.search("DANGER|monotonic", Path("concrete.tcl").read_text())


def member_frame(ndm):
    across = [0.0] * (ndm - 2)
    return [
        ("model", "basic", "-ndm", ndm, "-ndf", 3 * ndm - 3),
        ("node", 1, 0.0, 0.0, *across),
        ("node", 2, 0.0, 3000.0, *across),
        ("fix", 1, *[1] * (3 * ndm - 3)),
        ("geomTransf", "Linear", 1, *([0.3, 0.0, 1.0] if ndm == 3 else [])),
    ]


@pytest.mark.parametrize("ndm", [2, 3])
@pytest.mark.parametrize(
    ("name", "tag", "options"),
    [
        ("wrapped", 1, {"hinges": "start"}),
        ("tied", 1, {}),
        ("beam", 1, {"hinges": "beam", "mass": 4e-4}),
        ("wrapped", -2_030_405, {"hinges": ("start", "both"), "shear": False}),
        ("wrapped", 20_030_405, {}),
    ],
)
def test_members(opensees, ops, name, tag, options, ndm):
    member = oc.member(*COLUMNS[name], length=3000, ndm=ndm, **options)
    sway = history(30, -45, step=1.0)
    moving = imposed(sway, {1: 1.0}, steps_converge=True)
    text = tcl_of(member_frame(ndm)) + member.to_tcl(tag, 1, 2, 1) + tcl_of(moving)
    ours = forces_in_program(opensees, text, len(sway), tag)
    live.call_each(ops, member_frame(ndm))
    member.define(tag, 1, 2, 1)
    live.call_each(ops, moving)
    expected = forces_in_python(ops, len(sway), tag)
    assert np.abs(expected).max() > 1e7
    assert ours == pytest.approx(expected, rel=1e-4, abs=1e-6 * np.abs(expected).max())


@pytest.mark.parametrize("ndm", [2, 3])
@pytest.mark.parametrize(("name", "tag"), [("wrapped", 1), ("beam", -2_030_405)])
def test_lumped_members(opensees, ops, name, tag, ndm):
    member = oc.lumped_member(*COLUMNS[name], length=3000, axial_load=3e5, hinges="start", mass=4e-4)
    sway = history(60, -150, 200, step=1.0)
    moving = imposed(sway, {1: 1.0}, steps_converge=True)
    text = tcl_of(member_frame(ndm)) + member.to_tcl(tag, 1, 2, 1) + tcl_of(moving)
    ours = forces_in_program(opensees, text, len(sway), tag)
    live.call_each(ops, member_frame(ndm))
    exec(member.to_python(tag, 1, 2, 1), {"ops": ops})
    live.call_each(ops, moving)
    expected = forces_in_python(ops, len(sway), tag)
    assert np.abs(expected).max() > 1e7
    assert ours == pytest.approx(expected, rel=1e-4, abs=1e-6 * np.abs(expected).max())


@pytest.mark.parametrize(
    ("command", "file", "words"),
    [
        ("pushover", "retrofit.csv", ("-m", "combined")),
        ("pushover", "retrofit.csv", ("-m", "combined", "--p-delta")),
        ("pushover", "hollow-pier.toml", ("-m", "mander1988", "--length", 6000, "--axial-load", 2e6)),
        ("pushover", "old-column.csv", ("-m", "combined")),  # its shear spring yields
        ("pushover", "retrofit.csv", ("-m", "combined", "--element", "lumped")),
        ("pushover", "building.csv", ("-m", "combined", "--set", "bars_lap_length=400")),  # wrapped at the ends
        ("moment-curvature", "retrofit.csv", ("-m", "combined")),
        ("moment-curvature", "strips.toml", ("-m", "combined")),  # it runs on past the wrap's rupture
        ("moment-curvature", "beam.toml", ("-m", "mander1988")),  # plain Newton stops short on this one
        ("moment-curvature", "beam.toml", ("-m", "mander1988", "--angle", 180, "--axial-load", 1e6)),
    ],
)
def test_analysis_scripts(opensees, cli, command, file, words):
    for form in ("tcl", "json"):
        assert cli(command, EXAMPLES / file, *words, "-o", f"run.{form}").exit_code == 0
    result = opensees(Path("run.tcl").read_text())
    assert result.returncode == 0, result.stdout + result.stderr
    names = ("displacement", "force") if command == "pushover" else ("curvature", "moment")
    for tag, table in enumerate(json.loads(Path("run.json").read_text())["columns"].values(), 1):
        deformation, force = (np.array(table[name]) for name in names)
        found_force, found_deformation = np.loadtxt(f"{command}-{tag}.out").T
        assert found_deformation[-1] == pytest.approx(deformation[-1], rel=1e-5)
        found = np.interp(deformation, found_deformation, found_force)
        at_a_drop = np.abs(np.gradient(force)) > 0.01 * force.max()
        later = (deformation > found_deformation[0]) & ~(at_a_drop & (np.gradient(force) < 0))
        assert found[later] == pytest.approx(force[later], abs=0.02 * force.max())


def test_an_interaction_diagram(opensees, cli):
    cli("interaction", EXAMPLES / "column.toml", "-m", "combined", "-o", "diagram.tcl")
    result = opensees(Path("diagram.tcl").read_text() + "set f [open moments.txt w]; puts $f $moment_1; close $f")
    assert result.returncode == 0
    expected = oc.interaction(oc.read_column(EXAMPLES / "column.toml"), "combined").moment
    assert np.loadtxt("moments.txt") == pytest.approx(expected, rel=1e-6)


@pytest.mark.parametrize("form", ["py", "tcl"])
def test_a_script_that_stops_short_fails_with_a_message_and_runs_the_other_columns(request, cli, form):
    cli("moment-curvature", EXAMPLES / "retrofit.csv", "-m", "combined", "-o", f"run.{form}")
    # The first column gets a tolerance that no step can meet.
    text = re.sub(r"(?m)^(follow.*)1e-10", r"\g<1>-1.0", Path(f"run.{form}").read_text(), count=1)
    text = re.sub(
        r"(?m)^follow",
        {"py": "ops.test('NormDispIncr', -1.0, 2)", "tcl": "test NormDispIncr -1.0 2"}[form] + "\nfollow",
        text,
        count=1,
    )
    Path("run.py").write_text(text)
    result = python("run.py") if form == "py" else request.getfixturevalue("opensees")(text)
    assert result.returncode == 1
    assert "moment-curvature-1.out stops at 0, short of" in result.stdout + result.stderr
    assert len(np.loadtxt("moment-curvature-2.out")) == 400


@pytest.mark.parametrize("name", COLUMNS)
def test_defaults_write_only_what_opensees_3_3_reads(name):
    column, model = COLUMNS[name]
    texts = [
        oc.member(column, model, length=5000).to_tcl(1, 1, 2, 1),
        oc.fibre_section(column, model).to_tcl(1),
        oc.material(oc.curve(column, model)).to_tcl(1),
    ]
    for text in texts:
        assert "Needs OpenSees" not in text
        commands = re.findall(r"(?m)^(\w+) (\w+)", text)
        assert commands
        assert [(name, kind) for name, kind in commands if kind not in IN_OPENSEES_3_3[name]] == []


def test_an_export_that_needs_a_later_release_says_so():
    curve = oc.curve(TIED, "mander1988")
    assert "Needs OpenSees 3.7.0" in oc.material(curve, "ASDConcrete1D").to_tcl(1)
    assert "Needs OpenSees 3.7.0" in oc.material(curve, "Hysteretic", tensile_strength=2).to_python(1)
    assert "Needs OpenSees 3.7.1" in oc.material(curve, tolerance=2e-5, max_points=500).to_tcl(1)
    section = oc.fibre_section(TIED, "mander1988", "ASDConcrete1D")
    assert section.to_tcl(1).count("Needs OpenSees 3.7.0") == 1


@pytest.mark.parametrize("ndm", [2, 3])
@pytest.mark.parametrize("name", ["wrapped", "tied", "rectangle", "frp bars"])
def test_a_model_with_default_sections_prints_valid_json(ops, name, ndm):
    live.call_each(ops, member_frame(ndm))
    oc.member(*COLUMNS[name], length=3000).define(1, 1, 2, 1)
    oc.fibre_section(*COLUMNS[name]).define(1)
    ops.printModel("-JSON", "-file", "model.json")
    model = json.loads(Path("model.json").read_text())["StructuralAnalysisModel"]
    assert [element["name"] for element in model["geometry"]["elements"]] == [1]
