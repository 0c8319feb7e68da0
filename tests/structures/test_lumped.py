"""A lumped member gives the assessment's answer in OpenSees, however it is placed."""

import csv
import pickle
import warnings

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from support import BEAM, NEW_SHAPES, OLD, TIED, UNITS, WRAPPED, changed, gravity, history, old_column, with_layers

import osconfine as oc
from osconfine.analysis.solver import advance
from osconfine.structures.misuse import places

SQUAT = {"length": 2200, "axial_load": 900e3}


@pytest.mark.filterwarnings("ignore:.*bare middle")
@given(st.integers(0, 10**6), st.sampled_from([0, 0, 2, 8]), st.sampled_from([0.25, 0.5, 1]))
@settings(max_examples=80)
def test_opensees_follows_the_assessment_for_columns_of_every_kind(seed, layers, share_of_height):
    column, loading = old_column(seed)
    column = with_layers(column, layers)
    loading = {"length": share_of_height * loading["length"] / 2, "axial_load": loading["axial_load"]}
    loading["length"] = max(loading["length"], 0.6 * max(column.section.sides))
    found = oc.assess(column, "combined", **loading)
    table = oc.lumped_member(column, "combined", hinges="start", **loading).backbone()
    peak, capacity, residual = table.rotation[2:]
    assert (capacity, residual - peak) == pytest.approx((found.drift, 4 * (capacity - peak)))
    drifts = np.minimum([peak, found.drift, residual, 1.2 * residual], 0.24)
    moved = oc.lateral_response(column, "combined", **loading, element="lumped", displacements=drifts * table.span)
    shares = np.maximum(1 - 0.2 * (drifts - peak) / (found.drift - peak), 0.2)
    assert moved.force == pytest.approx(found.force * shares, rel=1e-3)
    assert moved.path[:, 1].max() <= found.force * 1.001


@pytest.mark.parametrize("column", [*NEW_SHAPES.values(), BEAM], ids=[*NEW_SHAPES, "beam"])
def test_other_shapes_and_tension(column):
    for load in (-2e5, 0, 1e6):
        push = oc.lateral_response(column, "mander1988", length=4000, axial_load=load, element="lumped")
        found = oc.assess(column, "mander1988", length=4000, axial_load=load)
        assert (push.drift[-1], push.force[-1]) == pytest.approx((found.drift, 0.8 * found.force), rel=1e-3)


def push(ops, member, freedom, drift, ndm=3, offset=0.0):
    """Push a member whose top cannot turn, unless it is a cantilever. Return the peak force, and each limit's drift."""
    across = [0.0] * (ndm - 2)
    ops.wipe()
    ops.model("basic", "-ndm", ndm, "-ndf", 3 * ndm - 3)
    ops.node(1, 0.0, 0.0, *across)
    ops.node(2, 0.0, member.length + 2 * offset, *across)
    ops.fix(1, *[1] * (3 * ndm - 3))
    if member.hinges == "both":
        ops.fix(2, *[0] * ndm, *[1] * (2 * ndm - 3))
    axis = (0.0, 0.0, 1.0) if ndm == 3 else ()
    ops.geomTransf("Linear", 1, *axis, "-jntOffset", 0.0, offset, *across, 0.0, -offset, *across)
    member.define(7, 1, 2, 1)
    gravity(ops, (0.0, -1.0, *[0.0] * (3 * ndm - 5)), tolerance=1e-7, iterations=30)
    ops.pattern("Plain", 2, 1)
    ops.load(2, *[1e6 * (each == freedom) for each in range(1, 3 * ndm - 2)])
    ops.integrator("DisplacementControl", 2, freedom, drift * member.length / 500)
    monitor = oc.monitor({7: member})
    forces = []
    limits = {}
    for step in range(1, 501):
        assert advance(ops, 1e-7)
        forces.append(abs(1e6 * ops.getLoadFactor(2)))
        limits |= {event.limit: abs(drift) * step / 500 for event in monitor.check()}
    return max(forces), limits


@pytest.mark.parametrize(("ndm", "freedom", "direction"), [(2, 1, "depth"), (3, 1, "depth"), (3, 3, "width")])
@pytest.mark.parametrize("layers", [0, 3])
def test_the_force_and_the_limits_in_each_direction_with_joint_offsets(ops, ndm, freedom, direction, layers):
    column = with_layers(changed(OLD, section={"width": 300}), layers)
    loading = {"length": 2200, "axial_load": 300e3, "hinges": "both"}
    found = oc.assess(column, "combined", **loading, direction=direction)
    peak, limits = push(ops, oc.lumped_member(column, "combined", **loading), freedom, 0.06, ndm, offset=250.0)
    assert peak == pytest.approx(found.force, rel=0.005)
    assert limits["drift capacity"] == pytest.approx(found.drift, abs=2e-4)
    assert limits["axial failure"] == pytest.approx(found.axial_failure_drift, abs=2e-4)
    assert ("shear failure" in limits, "bar yield" in limits) == (found.mode != "flexure", found.mode != "shear")
    assert ops.getNodeTags() == [1, 2]


@pytest.mark.parametrize("sign", [1, -1])
def test_unequal_bars_are_strong_on_the_same_side_as_in_a_fibre_member(ops, sign):
    loading = {"length": 3000, "axial_load": 0, "hinges": "start"}
    lumped, _ = push(ops, oc.lumped_member(BEAM, "mander1988", **loading), 1, sign * 0.03, ndm=2)
    spatial, _ = push(ops, oc.lumped_member(BEAM, "mander1988", **loading), 1, sign * 0.03)
    fibres, _ = push(ops, oc.member(BEAM, "mander1988", **loading), 1, sign * 0.03, ndm=2)
    assert lumped == pytest.approx(spatial) == pytest.approx(fibres, rel=0.12)


def test_the_same_member_in_other_units_and_with_mass(ops):
    first = oc.lumped_member(OLD, "mander1988", **SQUAT, mass=4e-4)
    assert pickle.loads(pickle.dumps(first)) == first
    for units, (mpa, mm) in UNITS.items():
        other = oc.lumped_member(OLD.to(units), "mander1988", length=2200 / mm, axial_load=900e3 / mpa / mm**2)
        assert other.backbone().moment * mpa * mm**3 == pytest.approx(first.backbone().moment, rel=1e-5)
        _, spring, middle, *_ = other.commands(1, 1, 2, 1)[1:]
        _, expected_spring, expected_middle, *_, element = first.commands(1, 1, 2, 1)[1:]
        assert (spring[3] * mpa * mm**3, spring[4] / mm) == pytest.approx(expected_spring[3:5], rel=1e-4)
        assert middle[3] * mpa * mm**4 == pytest.approx(expected_middle[3], rel=1e-4)
    assert element[-2:] == ("-mass", 4e-4)


def test_it_has_the_flexibility_of_a_beam_under_a_uniform_moment(ops):
    member = oc.lumped_member(TIED, "mander1988", length=4000, axial_load=3e5)
    ops.model("basic", "-ndm", 2, "-ndf", 3)
    ops.node(1, 0.0, 0.0)
    ops.node(2, 0.0, 4000.0)
    ops.fix(1, 1, 1, 1)
    ops.geomTransf("Linear", 1)
    member.define(1, 1, 2, 1)
    gravity(ops, (0.0, 0.0, 1e6), tolerance=1e-9, iterations=10)
    found = oc.assess(TIED, "mander1988", length=4000, axial_load=3e5, hinges="both")
    rigidity = 1.1 * found.force * 2000 / found.yield_drift * 4000 / 6  # the manual's first slope is 6 EI / L
    assert ops.nodeDisp(2, 3) == pytest.approx(1e6 * 4000 / rigidity, rel=1e-4)


def test_a_rigid_floor_and_the_transformation_handler_leave_its_forces_as_they_are(ops):
    loading = {"length": 3000, "axial_load": 3e5}
    sway = history(60, -100, 140, step=1.0)
    expected = oc.lateral_response(TIED, "mander1988", **loading, element="lumped", displacements=sway).force
    ops.model("basic", "-ndm", 3, "-ndf", 6)
    for tag, place in enumerate([(0.0, 0.0, 0.0), (0.0, 0.0, 3000.0), (500.0, 0.0, 3000.0)], 1):
        ops.node(tag, *place)
    ops.fix(1, *[1] * 6)
    ops.fix(3, 0, 0, 1, 1, 1, 0)
    ops.rigidDiaphragm(3, 3, 2)
    ops.geomTransf("Linear", 1, 0.0, 1.0, 0.0)
    oc.lumped_member(TIED, "mander1988", **loading, hinges="start").define(1, 1, 2, 1)
    ops.timeSeries("Linear", 1)
    ops.pattern("Plain", 1, 1)
    ops.load(3, 1e5, *[0.0] * 5)
    ops.constraints("Transformation")
    ops.system("BandGeneral")
    ops.test("NormDispIncr", 1e-7, 30)
    ops.analysis("Static", "-noWarnings")
    for position, force in zip(sway, expected, strict=True):
        ops.integrator("DisplacementControl", 3, 1, position - ops.nodeDisp(3, 1))
        assert ops.analyze(1) == 0
        assert ops.eleForce(1, 7) == pytest.approx(force, abs=10)


def test_the_backbone_as_a_table():
    table = oc.lumped_member(BEAM, "mander1988", length=3000, axial_load=0).backbone()
    found = oc.assess(BEAM, "mander1988", length=3000, hinges="both")
    rows = list(csv.DictReader(line for line in table.to_csv().splitlines() if not line.startswith("#")))
    assert [row["point"] for row in rows] == list(table.to_frame().point)
    assert float(rows[2]["moment"]) - float(rows[2]["negative_moment"]) == pytest.approx(3000 * found.force)
    assert float(rows[3]["rotation"]) == pytest.approx(found.drift)
    assert -table.negative_moment.min() < 0.4 * table.moment.max()
    for side in ("", "negative_"):
        rotation, moment, plastic = (float(rows[3][side + name]) for name in ("rotation", "moment", "plastic_rotation"))
        elastic = float(rows[1][f"{side}rotation"]) / float(rows[1][f"{side}moment"])
        assert plastic == pytest.approx(rotation - moment * elastic)
        assert 0 < plastic / rotation < 1
    assert len(table.plot().lines[0].get_xdata()) == 9


def test_refusals_leave_the_model_as_it_was(ops):
    with pytest.raises(oc.InputError, match=r"needs the column's assessment: .*longitudinal bars"):
        oc.lumped_member(WRAPPED, "lam2003", **SQUAT)
    with pytest.raises(oc.InputError, match="beyond what the section carries"):
        oc.lumped_member(TIED, "mander1988", length=3000, axial_load=9e6)
    with pytest.raises(oc.InputError, match="no fibres"):
        oc.lateral_response(TIED, "mander1988", length=3000, element="lumped", hinge_length=300)
    member = oc.lumped_member(OLD, "mander1988", **SQUAT)
    ops.model("basic", "-ndm", 2, "-ndf", 2)
    ops.node(1, 0.0, 0.0)
    ops.model("basic", "-ndm", 2, "-ndf", 3)
    ops.node(2, 0.0, 2600.0)
    ops.node(3, 0.0, 0.0)
    ops.geomTransf("Linear", 1)
    for words, arguments in (("degrees of freedom", (1, 2, 1)), ("not in the model", (3, 2, 5))):
        with pytest.raises(oc.InputError, match=words):
            member.define(1, *arguments)
    with pytest.warns(oc.OsconfineWarning, match="lateral strength is 85% of the assessed one"):
        member.define(1, 3, 2, 1, material_tag=5)
    with pytest.raises(oc.InputError, match="material tag 5 is already in use"):
        member.define(2, 3, 2, 1, material_tag=5)
    assert ops.getEleTags() == [1]


def test_a_removed_member_is_dropped(ops):
    member = oc.lumped_member(OLD, "mander1988", **SQUAT)
    push(ops, member, 1, 0.05, ndm=2)
    monitor = oc.monitor({7: member})
    ops.remove("element", 7)
    assert monitor.check() == []


def test_the_peak_does_not_depend_on_the_axial_failure_and_a_wrap_makes_no_cliff():
    falls = []
    for layers in (0, 3):
        table = oc.lumped_member(with_layers(OLD, layers), "combined", **SQUAT).backbone()
        first, peak, capacity, residual = table.rotation[1:]
        assert peak == pytest.approx(first + 0.3 * (capacity - first), rel=0.15)
        falls.append(residual - peak)
    assert falls[1] > 2 * falls[0]


@pytest.mark.parametrize("load", [0, 5e5])
def test_unequal_bars_are_elastic_below_yield(load):
    loading = {"length": 2500, "axial_load": load}
    table = oc.lumped_member(BEAM, "mander1988", **loading, hinges="start").backbone()
    forward, backward = 0.98 * 2500 * table.rotation[1], 0.98 * 2500 * table.negative_rotation[1]
    moved = oc.lateral_response(
        BEAM, "mander1988", **loading, element="lumped", displacements=[forward, backward] * 3 + [0]
    )
    expected = [0.98 * table.moment[1] / 2500, 0.98 * table.negative_moment[1] / 2500] * 3 + [0]
    assert moved.force == pytest.approx(expected, rel=1e-3, abs=1.0)


def stand(ops, member, nodes=(1, 2), top=(0, 0, 0), ndm=2, base=None):
    """The member on a fixed base, ready for its loads and for plain Newton at 1e-8. Its y lies along -X."""
    across = [0.0] * (ndm - 2)
    ops.wipe()
    ops.model("basic", "-ndm", ndm, "-ndf", 3 * ndm - 3)
    ops.node(1, 0.0, 0.0, *across)
    ops.node(2, 0.0, member.length, *across)
    ops.fix(1, *(base or [1] * (3 * ndm - 3)))
    ops.fix(2, *top)
    ops.geomTransf("Linear", 1, *((0.0, 0.0, 1.0) if ndm == 3 else ()))
    member.define(1, *nodes, 1)
    ops.timeSeries("Linear", 1)
    ops.pattern("Plain", 1, 1)
    ops.constraints("Plain")
    ops.system("FullGeneral")
    ops.test("NormDispIncr", 1e-8, 50)
    ops.algorithm("Newton")


def watched(ops, member, steps, *integrator):
    """Run, and return the monitor's limits and its warnings."""
    ops.integrator(*integrator)
    ops.analysis("Static", "-noWarnings")
    with warnings.catch_warnings(record=True, action="always") as said:
        monitor = oc.monitor({1: member})
        for _ in range(steps):
            assert ops.analyze(1) == 0
            monitor.check()
    return [event.limit for event in monitor.events], " ".join(str(each.message) for each in said)


@pytest.mark.parametrize("hinges", ["both", "start"])
@pytest.mark.parametrize("seed", range(4))
def test_a_pinned_end_converges_with_plain_newton(ops, seed, hinges):
    column, loading = old_column(seed)
    member = oc.lumped_member(with_layers(column, seed), "combined", **loading | {"hinges": hinges})
    table = member.backbone()
    stand(ops, member)
    ops.load(2, table.moment[2] / member.length, 0.0, 0.0)
    ops.integrator("LoadControl", 0.0)
    ops.analysis("Static", "-noWarnings")
    for drift in history(*(table.rotation[3] * np.array([0.3, -0.6, 1.5, -2])), step=table.rotation[3] / 25):
        ops.integrator("DisplacementControl", 2, 1, drift * member.length - ops.nodeDisp(2, 1))
        assert ops.analyze(1) == 0
    stand(ops, member, top=(1, 0, 0))
    ops.eleLoad("-ele", 1, "-type", "-beamUniform", 2 * table.moment[2] / member.length**2)
    watched(ops, member, 10, "LoadControl", 0.1)


@pytest.mark.parametrize("make", [oc.member, oc.lumped_member])
@pytest.mark.parametrize(
    ("nodes", "top", "words"), [((1, 2), 0, ""), ((2, 1), 0, "at the wrong end"), ((1, 2), 1, "hinges='both'")]
)
def test_both_members_warn_of_a_wrong_end_and_of_a_fixed_far_end(ops, make, nodes, top, words):
    member = make(TIED, "mander1988", length=3000, axial_load=0, hinges="start")
    stand(ops, member, nodes, (0, 0, top))
    ops.load(2, 1e5, 0.0, 0.0)
    _, said = watched(ops, member, 40, "DisplacementControl", 2, 1, 1.0)
    assert words in said
    assert bool(said) == bool(words)


def test_the_monitor_reports_the_failure_of_a_member_whose_nodes_are_reversed(ops):
    member = oc.lumped_member(OLD, "mander1988", length=1100, axial_load=900e3, hinges="start")
    found = []
    for nodes in ((1, 2), (2, 1)):
        stand(ops, member, nodes)
        ops.load(2, 1e5, 0.0, 0.0)
        found.append(watched(ops, member, 100, "DisplacementControl", 2, 1, 0.5)[0])
    assert found[0] == found[1] == ["shear failure", "drift capacity", "axial failure"]


@pytest.mark.parametrize("ndm", [2, 3])
@pytest.mark.parametrize("sign", [1, -1])
@pytest.mark.parametrize("share", [0.9, 1.1])
def test_a_span_load_warns_once_the_midspan_passes_the_strength_of_its_side(ops, ndm, sign, share):
    member = oc.lumped_member(BEAM, "mander1988", length=6000, axial_load=0)
    table = member.backbone()
    strength = table.moment[2] if sign > 0 else table.negative_moment[2]
    top, base = ((1, 0, 0), (1, 1, 0)) if ndm == 2 else ((1, 0, 1, 0, 0, 0), (1, 1, 1, 1, 1, 0))
    stand(ops, member, top=top, ndm=ndm, base=base)  # it is simply supported, and a load toward -y compresses its top
    ops.eleLoad("-ele", 1, "-type", "-beamUniform", -share * 8 * strength / 6000**2, *[0.0] * (ndm - 2))
    _, said = watched(ops, member, 20, "LoadControl", 0.05)
    assert ("beyond its strength" in said) == (share > 1)


def test_two_fixed_ends_take_a_beams_moments_and_a_cantilever_warns_of_a_span_load(ops):
    for hinges in ("both", "start"):
        member = oc.lumped_member(TIED, "mander1988", length=4000, axial_load=0, hinges=hinges)
        stand(ops, member, top=(1, 0, hinges == "both"))
        ops.eleLoad("-ele", 1, "-type", "-beamUniform", 30.0)
        _, said = watched(ops, member, 2, "LoadControl", 0.5)
        if hinges == "both":
            assert (abs(ops.eleForce(1, 3)), said) == (pytest.approx(30 * 4000**2 / 12, rel=1e-3), "")
        else:
            assert "stiffer than a beam's" in said


@pytest.mark.parametrize("about", [0, 1])
def test_the_moment_at_midspan_has_the_sign_of_the_section(ops, about):
    stand(ops, oc.lumped_member(TIED, "mander1988", length=4000, axial_load=0), top=(1, 0, 1, 0, 0, 0), ndm=3)
    ops.eleLoad("-ele", 1, "-type", "-beamUniform", 7.0, -11.0)
    watched(ops, oc.lumped_member(TIED, "mander1988", length=4000, axial_load=0), 2, "LoadControl", 0.5)
    forces = ops.eleResponse(1, "localForce")
    moment = ops.sectionForce(1, 2)[2 + about] * (1, -1)[about]  # a positive My stretches the +z side
    assert places(True)[about].along_span(forces, 4000)[4] == pytest.approx(moment)
    assert places(True)[about].load_off_centre(forces, 4000) == pytest.approx(0, abs=1e-3)


@pytest.mark.parametrize("place", [0.15, 0.5])
def test_a_point_load_is_warned_of(ops, place):
    member = oc.lumped_member(TIED, "mander1988", length=4000, axial_load=0)
    stand(ops, member, top=(1, 0, 1))
    ops.eleLoad("-ele", 1, "-type", "-beamPoint", 6e4, place)
    assert "that load is not even" in watched(ops, member, 2, "LoadControl", 0.5)[1]


@pytest.mark.parametrize("share", [0.98, 1.02])
def test_a_span_loads_shear_counts(ops, share):
    member = oc.lumped_member(OLD, "mander1988", length=3000, axial_load=0)
    strength = oc.assess(OLD, "mander1988", length=3000, hinges="both").shear_strength
    stand(ops, member, top=(1, 0, 1))
    ops.eleLoad("-ele", 1, "-type", "-beamUniform", share * 2 * strength / 3000)
    assert watched(ops, member, 4, "LoadControl", 0.25)[0].count("shear failure") == (share > 1)


def test_under_a_span_load_the_limits_are_those_of_the_springs(ops):
    member = oc.lumped_member(TIED, "mander1988", length=5000, axial_load=0)
    table = member.backbone()
    stand(ops, member, top=(0, 0, 1))
    ops.eleLoad("-ele", 1, "-type", "-beamUniform", 8 * table.moment[2] / 5000**2)
    ops.load(2, 4 * table.moment[2] / 5000, 0.0, 0.0)  # it holds the top in place
    watched(ops, member, 4, "LoadControl", 0.25)
    ops.loadConst("-time", 0.0)
    ops.pattern("Plain", 2, 1)
    ops.load(2, 1e5, 0.0, 0.0)
    ops.integrator("DisplacementControl", 2, 1, 1.0)
    monitor = oc.monitor({1: member})
    with warnings.catch_warnings(action="ignore"):
        while "drift capacity" not in [event.limit for event in monitor.check()]:
            assert ops.analyze(1) == 0
    spring = max(abs(ops.sectionDeformation(1, point)[1]) for point in (1, 3)) * 5000 / 4
    assert spring == pytest.approx(table.rotation[3], rel=0.02)
    assert ops.nodeDisp(2, 1) / 5000 < 0.95 * table.rotation[3]


@pytest.mark.parametrize("share", [0.24, 0.26])
def test_an_axial_load_far_above_the_given_one_is_warned_of(ops, share):
    member = oc.lumped_member(TIED, "mander1988", length=3000, axial_load=3e5)
    stand(ops, member)
    ops.load(2, 0.0, -3e5 - share * TIED.section.area * 30, 0.0)
    assert ("those of 300 kN" in watched(ops, member, 1, "LoadControl", 1.0)[1]) == (share > 0.25)


def test_a_free_end_under_a_span_load_converges(ops):
    member = oc.lumped_member(BEAM, "mander1988", length=5000, axial_load=0)
    stand(ops, member)
    ops.eleLoad("-ele", 1, "-type", "-beamUniform", -2.0)
    watched(ops, member, 10, "LoadControl", 0.1)
    assert abs(ops.eleForce(1, 3)) == pytest.approx(2 * 5000**2 / 2)


def test_only_equal_sides_unload_more_softly():
    def beta(column):
        return oc.lumped_member(column, "mander1988", length=4000, axial_load=0, ndm=2).commands(1, 1, 2, 1)[1][-1]

    assert (beta(TIED), beta(BEAM)) == (0.5, 0.0)
