"""FRPConfinedConcrete02: its fit, its loops, and its limits."""

import json
from itertools import pairwise

import numpy as np
import pytest
from hypothesis import given, settings
from support import COLUMN, TIED, WRAPPED, changed, columns, curves_of, history

import osconfine as oc
from osconfine.evidence.elements import run_elements

KIND = "FRPConfinedConcrete02"


@given(columns())
@settings(max_examples=25)
def test_opensees_returns_the_backbone_of_any_wrapped_curve(column):
    curves = [curve for curve in curves_of(column) if curve.failure == "wrap"]
    materials = [oc.material(curve, KIND) for curve in curves]
    assert [run.faults for run in run_elements([(None, each) for each in materials]) if run.faults] == []
    assert all(oc.Material.from_json(each.to_json()) == each for each in materials)


@pytest.mark.parametrize(
    ("model", "most"),
    [("benzaid2013", 2e-4), ("mesbah2017", 2e-4), ("li2004", 0.03), ("berradia2017", 0.07), ("teng2014", 0.05)],
)
def test_it_is_close_to_the_papers_curves(model, most):
    material = oc.material(oc.curve(changed(COLUMN, section={"diameter": 300}), model), KIND)
    assert material.errors.stress < most
    assert [command[0] for command in material.commands(1)] == [KIND]


def test_its_loops_follow_lam_and_teng_in_mpa_and_in_ksi():
    top = 0.006
    plastic = (0.87 - 0.004 * 30) * top - 0.0016
    strain = history(top, plastic, top, plastic * 1.05, top, step=2e-5)
    stress = oc.element_test(oc.material(oc.curve(WRAPPED, "teng2009"), KIND), strain)
    at_tops = stress[np.isclose(strain, top)]
    assert at_tops[1] / at_tops[0] == pytest.approx(0.92, abs=0.002)
    assert all(later < earlier for earlier, later in pairwise(at_tops))
    assert stress[strain == plastic][-1] == pytest.approx(0, abs=0.01)
    in_ksi = oc.element_test(oc.material(oc.curve(WRAPPED.to("kip-in"), "teng2009"), KIND), strain)
    assert 6.894757 * in_ksi == pytest.approx(stress, abs=0.01)


def test_it_refuses_other_units_and_curves_with_no_wrap():
    with pytest.raises(oc.InputError, match="only in MPa or ksi"):
        oc.material(oc.curve(WRAPPED.to("kN-m"), "teng2009"), KIND)
    with pytest.raises(oc.InputError, match="not wrapped"):
        oc.material(oc.curve(TIED, "mander1988"), KIND)


def test_it_serves_analyses_that_go_on_without_the_wrap():
    column = changed(COLUMN, wrap={"layers": 1})
    own, usual = (oc.moment_curvature(column, "combined", 5e5, **options) for options in ({"material": KIND}, {}))
    assert own.moment.max() == pytest.approx(usual.moment.max(), rel=0.05)
    member = oc.member(changed(column, wrap={"length": 600}), "combined", length=3000, material=KIND)
    assert [command[1] for command in member.commands(1, 1, 2, 1)].count(KIND) == 2


@pytest.mark.filterwarnings("ignore::osconfine.FitWarning")
@pytest.mark.parametrize("units", ["N-mm", "kip-in"])
@pytest.mark.parametrize(("model", "strength"), [("combined", 90), ("teng2009", 103.5), ("teng2009", 140)])
def test_strong_concrete_unloads_with_finite_stresses(model, strength, units):
    column = changed(COLUMN, concrete={"strength": strength}, wrap={"layers": 10}, ties={"spacing": 40})
    material = oc.material(oc.curve(column.to(units), model), KIND)
    top, back = oc.element_test(material, [0.003, 0.0015])
    assert 0 < back < top
    assert "held to 103 MPa" in material.to_tcl(1)


@pytest.mark.parametrize(("units", "mpa"), [("N-mm", 1.0), ("kip-in", 6.895)])
def test_a_stored_material_warns_just_where_opensees_returns_nan(units, mpa, recwarn):
    column = changed(WRAPPED, concrete={"strength": 100}, wrap={"layers": 10}).to(units)
    body = json.loads(oc.material(oc.curve(column, "teng2009"), KIND).to_json())
    recwarn.clear()
    body["steps"][0][1] = -103.1 / mpa
    assert oc.element_test(oc.Material.from_json(json.dumps(body)), [0.003, 0.0015])[1] > 0
    assert not recwarn.list
    body["steps"][0][1] = -103.3 / mpa
    with pytest.warns(oc.FitWarning, match="returns NaN"):
        stored = oc.Material.from_json(json.dumps(body))
    assert json.loads(stored.to_json()) == body
    assert "returns NaN" in stored.to_python(1)
    with pytest.raises(oc.OpenSeesError, match="NaN"):
        oc.element_test(stored, [0.003, 0.0015])


def test_scripts_and_sections_say_that_a_failed_step_corrupts_it_and_tables_do_not():
    with pytest.warns(oc.FitWarning, match="failed step corrupts"):
        section = oc.fibre_section(COLUMN, "teng2009", KIND)
    stored = oc.Material.from_json(json.dumps(json.loads(section.core.to_json()) | {"notes": []}))
    for script in (section.to_tcl(1), section.core.to_python(1), stored.to_tcl(1)):
        assert script.count("failed step corrupts") == 1
    for table in (stored.to_csv(), oc.material(stored.curve).to_csv(), oc.library_text({"A": section.core}, "csv")):
        assert "teng2009" in table
        assert "DANGER" not in table and "failed step" not in table
