"""The monitor's limits of a whole member are those of oc.assess, whichever way the column is turned."""

from dataclasses import replace

import pytest
from hypothesis import given, settings
from support import OLD, TIED, changed, gravity, loaded_columns, with_layers

import osconfine as oc
from osconfine.analysis.solver import advance


def push(ops, column, length, axial_load, freedom=1, ndm=3, tell_load=True, drift=0.11):
    """The drift and the force at each limit."""
    member = oc.member(column, "combined", length=length, hinges="start", axial_load=axial_load if tell_load else None)
    ops.wipe()
    ops.model("basic", "-ndm", ndm, "-ndf", 3 * ndm - 3)
    ops.node(1, *[0.0] * ndm)
    ops.node(2, 0.0, float(length), *[0.0] * (ndm - 2))
    ops.fix(1, *[1] * (3 * ndm - 3))
    if ndm == 3:
        ops.fix(2, *[int(each in (1, 3) and each != freedom) for each in range(1, 7)])
    ops.geomTransf("Linear", 1, *[0.0, 0.0, 1.0] * (ndm == 3))
    member.define(1, 1, 2, 1)
    gravity(ops, (0.0, -axial_load, *[0.0] * (3 * ndm - 5)), tolerance=1e-6, iterations=30)
    ops.pattern("Plain", 2, 1)
    ops.load(2, *[1e6 * (each == freedom) for each in range(1, 3 * ndm - 2)])
    ops.integrator("DisplacementControl", 2, freedom, 2.5e-4 * length)
    monitor, found = oc.monitor({1: member}), {}
    for _ in range(round(drift / 2.5e-4)):
        if not advance(ops, 1e-6):
            break
        for event in monitor.check():
            found[event.limit] = (ops.nodeDisp(2, freedom) / length, 1e6 * ops.getLoadFactor(2))
    return found


@pytest.mark.parametrize("tell_load", [True, False])
def test_the_monitor_reports_the_drift_capacity_and_a_shear_failure(ops, tell_load):
    expected = oc.assess(OLD, "combined", length=1100, axial_load=900e3)
    found = push(ops, OLD, 1100, 900e3, ndm=2, tell_load=tell_load, drift=0.02)
    assert found["drift capacity"][0] == pytest.approx(expected.drift, abs=3e-4)
    assert found["shear failure"][1] == pytest.approx(expected.shear_strength, rel=0.02)

    wrapped = with_layers(OLD, 2)
    found = push(ops, wrapped, 1100, 900e3, ndm=2, tell_load=tell_load, drift=0.05)
    assert found["drift capacity"][0] == pytest.approx(
        oc.assess(wrapped, "combined", length=1100, axial_load=900e3).drift, abs=3e-4
    )
    assert "shear failure" not in found


def test_a_failure_in_flexure_and_shear_comes_at_the_drift_capacity(ops):
    expected = oc.assess(OLD, "combined", length=1700, axial_load=900e3)
    found = push(ops, OLD, 1700, 900e3, ndm=2, drift=0.03)
    assert expected.mode == "flexure-shear"
    assert found["shear failure"][0] == found["drift capacity"][0] == pytest.approx(expected.drift, abs=3e-4)


@pytest.mark.filterwarnings("ignore:.*which no real column reaches")
@given(loaded_columns(shapes=("rectangle",)))
@settings(max_examples=6)
def test_turning_a_section_with_its_load_changes_nothing(case):
    column, loading = case
    section, ties = column.section, column.ties
    column = replace(column, bars=replace(column.bars, count=10, along_width=3))
    turned = replace(
        column,
        section=replace(section, width=section.depth, depth=section.width),
        ties=replace(ties, legs_along_width=ties.legs_along_depth, legs_along_depth=ties.legs_along_width),
        bars=replace(column.bars, along_width=4),
    )
    ops = oc.load_opensees()
    first, second = push(ops, column, **loading, freedom=1), push(ops, turned, **loading, freedom=3)
    ops.wipe()
    assert "drift capacity" in first
    for limit in ("bar yield", "bar buckling", "shear failure", "drift capacity"):
        if limit in first and first[limit][0] <= first["drift capacity"][0] * 1.5:
            assert second[limit][0] == pytest.approx(first[limit][0], abs=3e-4), limit


def test_a_member_that_cannot_be_assessed_says_so(ops):
    member = oc.member(with_layers(TIED, 8), "combined", length=3000, axial_load=7e6)
    ops.model("basic", "-ndm", 2, "-ndf", 3)
    ops.node(1, 0.0, 0.0)
    ops.node(2, 0.0, 3000.0)
    ops.geomTransf("Linear", 1)
    member.define(1, 1, 2, 1)
    with pytest.warns(oc.OsconfineWarning, match="not watched for shear failure or drift capacity"):
        oc.monitor({1: member})


@pytest.mark.parametrize("element", ["fibre", "lumped"])
@pytest.mark.parametrize(
    ("lap", "reached", "missing"), [(320, "lap slip", "bar yield"), (800, "bar yield", "lap slip")]
)
def test_bars_whose_lap_lets_go_do_not_yield(element, lap, reached, missing):
    column = changed(TIED, bars={"lap_length": lap})
    response = oc.lateral_response(column, "mander1988", length=3000, axial_load=300e3, element=element)
    limits = {event.limit for event in response.events}
    assert reached in limits
    assert limits.isdisjoint((missing, "shear failure"))


def test_a_lap_does_not_hide_a_shear_failure_from_the_monitor(ops):
    column = changed(OLD, bars={"lap_length": 600})
    expected = oc.assess(column, "combined", length=1700, axial_load=900e3)
    assert expected.mode == "lap"
    found = push(ops, column, 1700, 900e3, ndm=2, drift=0.03)
    assert found["shear failure"][0] == pytest.approx(expected.drift, abs=3e-4)


def test_a_section_whose_lap_lets_go_has_no_yield_curvature():
    bending = oc.moment_curvature(changed(TIED, bars={"lap_length": 200}), "mander1988")
    stress = 200 * TIED.concrete.strength**0.5 / (0.3 * TIED.bars.diameter)
    weak_bars = changed(TIED, bars={"strength": stress, "ultimate_strength": stress * 1.0001})
    assert bending.yield_curvature is None
    assert bending.bilinear() == pytest.approx(oc.moment_curvature(weak_bars, "mander1988").bilinear(), rel=0.01)
