"""One test for each trap in docs/opensees.md, against the real OpenSeesPy."""

import json

import numpy as np
import pytest
from support import COLUMN, KINDS, python

import osconfine as oc
from osconfine.analysis import element
from osconfine.opensees import worker

CURVE_MODEL = "berradia2017"


@pytest.fixture
def curve():
    return oc.curve(COLUMN, CURVE_MODEL)


def test_it_loads_in_a_fresh_interpreter_and_importing_osconfine_loads_nothing_heavy():
    code = """
import sys, osconfine as oc
print([name for name in ("scipy", "matplotlib", "openseespy") if name in sys.modules])
print(oc.load_opensees().version())
"""
    heavy, version = python("-c", code).stdout.splitlines()
    assert heavy == "[]"
    assert version.startswith("3.")


def test_text_works_and_the_error_helps_where_opensees_is_absent():
    code = """
import sys; sys.modules["openseespy"] = None
import osconfine as oc
print(oc.material(oc.curve(oc.specimens()[0].column, "berradia2017"), "Hysteretic").to_tcl(1))
oc.load_opensees()
"""
    result = python("-c", code)
    assert "uniaxialMaterial MinMax 1" in result.stdout
    assert "pip install openseespy" in result.stderr


@pytest.mark.parametrize(("kind", "first", "second"), [("Hysteretic", 8, 10), ("ElasticMultiLinear", 3, 4)])
def test_strains_out_of_order_never_reach_opensees(curve, kind, first, second):
    document = json.loads(oc.material(curve, kind).to_json())
    step = document["steps"][0]
    step[first], step[second] = step[second], step[first]
    with pytest.raises(oc.InputError, match="out of order"):
        oc.Material.from_json(json.dumps(document))


def test_a_child_that_opensees_ends_is_an_error_and_not_our_end():
    disordered = ("Hysteretic", 1, 1.0, 0.2, 1.0, 0.1, -1.0, -0.1, -1.0, -0.2, 1.0, 1.0, 0.0, 0.0)
    with pytest.raises(oc.OpenSeesError, match="not unique"):
        worker.run(element.drive_truss, commands=[disordered], strains=[0.001])


@pytest.mark.parametrize("kind", KINDS)
def test_it_stands_at_the_ultimate_strain_and_fails_for_good_past_it(curve, kind):
    end = curve.ultimate_strain
    stress = oc.element_test(oc.material(curve, kind), [end, 1.0001 * end, 2 * end, 0.95 * end])
    assert stress == pytest.approx([curve.ultimate_stress, 0, 0, 0], rel=0.02 if "+" in kind else 1e-6)


@pytest.mark.parametrize("kind", KINDS)
def test_holding_is_an_option(curve, kind):
    material, end = oc.material(curve, kind, after="hold"), curve.ultimate_strain
    inside = material.backbone.strain[1:]
    stress = oc.element_test(material, [*inside, 1.001 * end, 2 * end, 5 * end, 0])
    assert stress == pytest.approx(
        [*material.backbone.stress[1:], *[material.backbone.stress[-1]] * 3, 0], rel=1e-5, abs=0.01
    )


def test_tags_in_a_row_do_not_collide_and_a_duplicate_is_explained(curve, ops):
    material = oc.material(curve, "Hysteretic", after="drop")
    for tag in range(1, 30):
        material.define(tag)
    ops.uniaxialMaterial("Elastic", 30, 5.0)
    with pytest.raises(oc.InputError, match="already in use"):
        material.define(30)
    ops.testUniaxialMaterial(30)
    ops.setStrain(1.0)
    assert ops.getStress() == 5


@pytest.mark.parametrize("tag", [-1, 1.5, "1", 10**9, True])
def test_a_bad_tag_is_refused(curve, tag):
    with pytest.raises(oc.InputError, match="tag"):
        oc.material(curve).commands(tag)


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize("units", ["N-mm", "N-m", "kip-in"])
def test_a_first_load_controlled_step_converges(kind, units, ops):
    curve = oc.curve(COLUMN.to(units), CURVE_MODEL)
    ops.model("basic", "-ndm", 1, "-ndf", 1)
    oc.material(curve, kind).define(1)
    ops.node(1, 0.0)
    ops.node(2, 1.0)
    ops.fix(1, 1)
    ops.element("Truss", 1, 1, 2, 1.0, 1)
    ops.timeSeries("Linear", 1)
    ops.pattern("Plain", 1, 1)
    ops.load(2, -0.3 * curve.peak_stress)
    ops.test("NormDispIncr", 1e-12, 10)
    ops.algorithm("Newton")
    ops.integrator("LoadControl", 1.0)
    ops.analysis("Static", "-noWarnings")
    assert ops.analyze(1) == 0
    assert curve.stress(-ops.nodeDisp(2, 1)) == pytest.approx(0.3 * curve.peak_stress, rel=0.2)


@pytest.mark.parametrize("kind", KINDS)
def test_no_tension_by_default(curve, kind):
    assert np.abs(oc.element_test(oc.material(curve, kind), [-1e-7, -1e-4, -0.01, -2])).max() < 0.005


def test_a_table_stays_within_64_points_unless_asked(curve):
    with pytest.raises(oc.InputError, match="max_points"):
        oc.material(curve, tolerance=1e-5)
    assert oc.material(curve, tolerance=1e-5, max_points=500).errors.stress <= 1e-5


def test_elastic_multilinear_unloads_along_its_curve_and_says_so(curve):
    material = oc.material(curve, "ElasticMultiLinear")
    up, _, down = oc.element_test(material, [0.004, 0.008, 0.004])
    assert up == pytest.approx(down)
    assert "monotonic analysis only" in material.to_tcl(1)


@pytest.mark.parametrize("kind", KINDS)
def test_commands_are_plain_python_values(curve, kind, ops):
    material = oc.material(curve, kind, after="hold")
    assert {type(word) for command in material.commands(np.int64(4)) for word in command} == {str, int, float}
    material.define(np.int64(4))


def test_our_analyses_leave_the_callers_model_alone_in_an_unguarded_script(tmp_path):
    script = tmp_path / "unguarded.py"
    script.write_text("""
import osconfine as oc
ops = oc.load_opensees()
ops.model("basic", "-ndm", 2, "-ndf", 3)
ops.node(7, 1.0, 2.0)
column = oc.specimens("mesbah2017")[-1].column
oc.moment_curvature(column, "mesbah2017")
oc.axial_response(column, "mesbah2017")
outcomes = oc.run_batch(oc.moment_curvature, [column] * 2, model="mesbah2017")
print(ops.getNodeTags(), ops.getEleTags(), oc.verify("li2004").passed, [outcome.ok for outcome in outcomes])
""")
    result = python(script)
    assert result.stdout == "[7] [] True [True, True]\n"
    assert result.stderr.count("Terminating") <= 1  # the script's own


def test_frp_confined_concrete_is_withdrawn(ops):
    values = [
        27.5,
        27.5,
        0.002,
        400.0,
        35.0,
        266000.0,
        0.0,
        0.222,
        0.0163,
        150.0,
        374.0,
        363.0,
        16.0,
        6.0,
        2e5,
        0.2,
        0.8,
        1.0,
    ]
    with pytest.raises(ops.OpenSeesError):
        ops.uniaxialMaterial("FRPConfinedConcrete", 1, *values)


def test_frp_confined_concrete02_is_a_reference_that_can_fail_us():
    def gaps(model):
        return [check for check in oc.verify(model).models[0].checks if check.source == "FRPConfinedConcrete02"]

    assert max(check.ours for check in gaps("teng2009")) < 1e-4
    assert not any(check.passed for check in gaps(oc.model_info("teng2009").with_coefficients(strain=6.51)))
