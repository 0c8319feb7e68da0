"""Members and the monitor, in the ways that real building and bridge models use them."""

from dataclasses import replace

import numpy as np
import pytest
from support import BEAM, COLUMN, EXAMPLES, TIED, changed, gravity, python

import osconfine as oc
from osconfine.analysis.solver import advance

pytestmark = pytest.mark.filterwarnings(
    "error::osconfine.OsconfineWarning", "ignore::osconfine.RangeWarning", "ignore:.*Those need an oc.member"
)
SECTION = oc.fibre_section(TIED, "mander1988")


def start(ops, height=3000.0, ndm=2, *offsets):
    ops.wipe()
    ops.model("basic", "-ndm", ndm, "-ndf", 3 * ndm - 3)
    ops.node(1, *[0.0] * ndm)
    ops.node(2, 0.0, height, *[0.0] * (ndm - 2))
    ops.fix(1, *[1] * (3 * ndm - 3))
    ops.geomTransf("Linear", 1, *([0.0, 0.0, 1.0] if ndm == 3 else []), *offsets)


def lobatto(ops, tag=1, section=SECTION):
    section.define(1)
    ops.beamIntegration("Lobatto", 1, 1, 5)
    ops.element("forceBeamColumn", tag, 1, 2, 1, 1)


def push(ops, to, monitor=None, load=500e3, freedom=1):
    """The peak force, and the displacement at each (limit, point)."""
    count = len(ops.nodeDisp(2))
    gravity(ops, (0.0, -load, *[0.0] * (count - 2)), tolerance=1e-6, iterations=30)
    ops.pattern("Plain", 2, 1)
    ops.load(2, *[1e6 * (each == freedom) for each in range(1, count + 1)])
    ops.integrator("DisplacementControl", 2, freedom, to / 200)
    peak, found = 0.0, {}
    for _ in range(200):
        if not advance(ops, 1e-6):
            break
        peak = max(peak, 1e6 * ops.getLoadFactor(2))
        for event in monitor.check() if monitor else ():
            found[event.limit, event.point] = ops.nodeDisp(2, freedom)
    return peak, found


def first(found, limit):
    return min(at for (name, _), at in found.items() if name == limit)


def collapse_load(ops, hinges, *load):
    """Of a simply supported beam, in kN or in N/mm."""
    ops.model("basic", "-ndm", 2, "-ndf", 3)
    ops.node(1, 0.0, 0.0)
    ops.node(2, 6000.0, 0.0)
    ops.fix(1, 1, 1, 0)
    ops.fix(2, 0, 1, 0)
    ops.geomTransf("Linear", 1)
    member = oc.member(BEAM, "mander1988", length=6000, hinges=hinges, axial_load=0)
    member.define(1, 1, 2, 1)
    monitor = oc.monitor({1: member})
    gravity(ops, (0.0, 0.0, 0.0), tolerance=1e-6, iterations=50)
    ops.pattern("Plain", 2, 1)
    ops.eleLoad("-ele", 1, "-type", *load)
    ops.integrator("LoadControl", 0.5)
    while ops.analyze(1) == 0:
        if {"core crushing", "bar rupture"} & {event.limit for event in monitor.check()}:
            break
    return ops.getTime(), {event.limit for event in monitor.events}


@pytest.mark.filterwarnings("ignore:.*no real column reaches")
@pytest.mark.parametrize(
    ("load", "moment"),
    [(("-beamPoint", -1e3, 0.5), 1.5e6), (("-beamPoint", -1e3, 1 / 3), 4e6 / 3), (("-beamUniform", -1.0), 4.5e6)],
)
def test_a_beam_under_a_span_load_carries_what_its_section_does(ops, load, moment):
    carried, limits = collapse_load(ops, "beam", *load)
    assert carried * moment == pytest.approx(oc.moment_curvature(BEAM, "mander1988").moment.max(), rel=0.06)
    assert "bar yield" in limits and "bar buckling" not in limits


def test_a_columns_member_under_a_span_load_says_what_to_use(ops):
    with pytest.warns(oc.OsconfineWarning) as caught:
        _, limits = collapse_load(ops, "both", "-beamPoint", -1e3, 0.5)
    assert sum("hinges='beam'" in str(each.message) for each in caught) == 1
    assert "bar buckling" not in limits  # its ends are pins


def test_a_beams_stiffness_is_that_of_its_sections():
    member = oc.member(BEAM, "mander1988", length=6000, hinges="beam", axial_load=0)
    (rule,) = (command for command in member.commands(1, 1, 2, 1) if command[0] == "beamIntegration")
    places, weights = np.reshape(rule[13:], (2, 9))
    assert weights.min() > 0
    assert weights @ (places * (1 - places)) ** 2 == pytest.approx(1 / 30, rel=0.06)


def test_a_cantilever_whose_far_end_is_held_says_so(ops):
    member = oc.member(TIED, "mander1988", length=3000, hinges="start")
    start(ops)
    ops.fix(2, 0, 0, 1)
    member.define(1, 1, 2, 1)
    with pytest.warns(oc.OsconfineWarning, match="far end carries a moment"):
        push(ops, 40, oc.monitor({1: member}))


def test_a_bents_column_is_a_cantilever_one_way_and_fixed_the_other(ops):
    def run(hinges, freedom):
        member = oc.member(TIED, "mander1988", length=3600, hinges=hinges, axial_load=500e3)
        start(ops, 3600.0, 3)
        ops.fix(2, int(freedom == 3), 0, int(freedom == 1), 1, 0, 0)  # a cap beam holds its top about x
        member.define(1, 1, 2, 1)
        peak, found = push(ops, 450, oc.monitor({1: member}), freedom=freedom)
        return peak, first(found, "core crushing"), first(found, "drift capacity")

    assert run(("start", "both"), freedom=1) == pytest.approx(run("start", freedom=1), rel=0.04)
    assert run(("start", "both"), freedom=3) == pytest.approx(run("both", freedom=3), rel=0.06)
    assert oc.member(TIED, "mander1988", length=3600, hinges=["both", "both"]).hinges == "both"


def test_missing_joint_offsets_are_named_and_right_ones_build_the_reported_hinge(ops):
    member = oc.member(TIED, "mander1988", length=3000)
    start(ops, 3600.0)
    with pytest.warns(oc.OsconfineWarning, match="Joint offsets of 600 in all are missing"):
        member.define(1, 1, 2, 1)
    start(ops, 3600.0, 2, "-jntOffset", 0.0, 200.0, 0.0, -400.0)
    member.define(1, 1, 2, 1)
    assert ops.eleResponse(1, "integrationWeights")[0] == pytest.approx(member.hinge_length)
    start(ops, 3600.0)
    exec(member.to_python(1, 1, 2, 1), {"ops": ops})
    with pytest.warns(oc.OsconfineWarning, match="Joint offsets"):
        oc.monitor({1: member})


def test_a_column_in_millimetres_is_caught_in_a_model_in_metres(ops):
    start(ops, 3.0)
    with pytest.raises(oc.InputError, match="convert it first"):
        oc.member(TIED, "mander1988", length=3000).define(1, 1, 2, 1)
    with pytest.warns(oc.OsconfineWarning, match="nodes span only 3, and this section is 400 across"):
        lobatto(ops)
    with pytest.warns(oc.OsconfineWarning, match="element 1 is 3 long"):
        oc.monitor({1: SECTION})
    start(ops, 3.0)
    in_metres = oc.fibre_section(TIED.to("kN-m"), "mander1988")
    lobatto(ops, section=in_metres)
    oc.monitor({1: in_metres})


def test_the_users_own_bar_material(ops):
    peaks = []
    for steel in (7, "Steel01"):
        start(ops)
        member = oc.member(TIED, "mander1988", length=3000, hinges="start", steel=steel)
        if steel == 7:
            with pytest.raises(oc.InputError, match="no uniaxialMaterial 7"):
                member.define(1, 1, 2, 1)
            ops.uniaxialMaterial("Steel01", 7, 420.0, 200e3, 105 / (20000 - 420))
        member.define(1, 1, 2, 1, material_tag=5)
        peaks.append(push(ops, 60)[0])
    assert peaks[0] == pytest.approx(peaks[1], rel=1e-6)
    with pytest.raises(oc.InputError, match="which is your steel's"):
        oc.fibre_section(TIED, "mander1988", steel=7).commands(1, material_tag=6)
    for analysis in (oc.moment_curvature, oc.interaction, oc.axial_response):
        with pytest.raises(oc.InputError, match="runs in another process"):
            analysis(TIED, "mander1988", steel=7)
    with pytest.raises(oc.InputError, match="runs in another process"):
        oc.lateral_response(TIED, "mander1988", length=3000, axial_load=0, steel=7)


def test_hinge_length_mass_and_no_shear_spring(ops):
    member = oc.member(TIED, "mander1988", length=3000, hinge_length=300, mass=3e-4, shear=False)
    start(ops)
    member.define(1, 1, 2, 1)
    weights = ops.eleResponse(1, "integrationWeights")
    assert (weights[0], weights[-1]) == pytest.approx((300, 300))
    assert len(ops.sectionForce(1, 1)) == 2
    ops.timeSeries("Constant", 1)
    ops.pattern("UniformExcitation", 1, 2, "-accel", 1)
    ops.algorithm("Newton")
    ops.test("NormDispIncr", 1e-12, 20)
    ops.integrator("Newmark", 0.5, 0.25)
    ops.analysis("Transient", "-noWarnings")
    assert ops.analyze(1, 1e3) == 0  # so slow that it is static
    assert ops.basicForce(1)[0] == pytest.approx(-3e-4 * 3000 / 2, rel=1e-3)
    with pytest.raises(oc.InputError, match=r"hinge_length = 0.3 does not suit"):
        oc.member(TIED, "mander1988", length=3000, hinge_length=0.3)


def test_a_recorder_can_tell_a_members_materials_apart(ops, tmp_path):
    start(ops)
    oc.member(TIED, "mander1988", length=3000).define(1, 1, 2, 1, material_tag=11)
    ops.recorder("Element", "-file", str(tmp_path / "fibres.out"), "-ele", 1, "section", 1, "fiberData2")
    push(ops, 2)
    ops.wipe()
    assert set((tmp_path / "fibres.out").read_text().splitlines()[-1].split()[3::6]) == {"11", "12", "13"}


def test_any_element_tag_that_opensees_takes(ops):
    member = oc.member(COLUMN, "combined", length=3000, hinges="start")
    tags = (0, 9_999_999, 10_000_000, 20_030_405, -2_030_405, -1, 2**31 - 1)
    start(ops)
    for tag in tags:
        member.define(tag, 1, 2, 1)
    monitor = oc.monitor(dict.fromkeys(tags, member))
    push(ops, 60, monitor)
    assert {event.element for event in monitor.events if event.limit == "bar yield"} == set(tags)
    assert member.commands(7, 1, 2, 1)[-1][6] == 450_000_350  # as released


@pytest.mark.parametrize("again", ["wipe", "reset"])
def test_a_monitor_starts_afresh_in_the_next_run(ops, again):
    start(ops)
    lobatto(ops)
    monitor = oc.monitor({1: SECTION})
    _, before = push(ops, 100, monitor)
    kept = monitor.events
    assert ("bar yield", 1) in before and monitor.check() == []
    if again == "reset":
        monitor.reset()
    start(ops)
    lobatto(ops)
    assert push(ops, 100, monitor)[1] == before
    assert monitor.events == kept and monitor.events is not kept
    start(ops)
    with pytest.raises(oc.InputError, match="element 1 is not in the model"):
        monitor.check()


def test_a_section_for_each_integration_point(ops):
    old = changed(TIED, ties={"diameter": 6, "spacing": 250})
    bare = oc.fibre_section(old, "mander1988")
    wrapped = oc.fibre_section(replace(old, wrap=replace(COLUMN.wrap, layers=5)), "combined")
    start(ops)
    wrapped.define(1)
    bare.define(2)
    ops.beamIntegration("UserDefined", 1, 4, 1, 2, 2, 2, 0.0, 0.1, 0.4, 0.8, 0.1, 0.15, 0.35, 0.4)
    ops.element("forceBeamColumn", 1, 1, 2, 1, 1)
    with pytest.warns(oc.OsconfineWarning, match="give a list with one for each of its 4"):
        oc.monitor({1: wrapped})
    with pytest.raises(oc.InputError, match="has 4 integration points, and its list has 2"):
        oc.monitor({1: [wrapped, bare]})
    _, found = push(ops, 70, oc.monitor({1: [wrapped, bare, bare, None]}), load=1.8e6)
    assert ("core crushing", 2) in found
    assert not any(limit == "wrap rupture" for limit, _ in found)


def test_a_zero_length_section_and_a_gradient_element(ops):
    start(ops)
    SECTION.define(1)
    ops.beamIntegration("Lobatto", 1, 1, 5)
    ops.element("gradientInelasticBeamColumn", 1, 1, 2, 1, 1, 400.0)
    gradient = push(ops, 50, oc.monitor({1: SECTION}))[1]
    start(ops)
    lobatto(ops)
    assert gradient["bar yield", 1] == pytest.approx(
        push(ops, 50, oc.monitor({1: SECTION}))[1]["bar yield", 1], rel=0.2
    )

    start(ops, 0.0)
    ops.fix(2, 0, 1, 0)
    SECTION.define(1)
    ops.element("zeroLengthSection", 1, 1, 2, 1)
    found = push(ops, 3e-5, oc.monitor({1: SECTION}), load=0.0, freedom=3)[1]
    assert found["bar yield", 1] == pytest.approx(oc.moment_curvature(TIED, "mander1988").yield_curvature, rel=0.05)


def test_a_removed_element_is_dropped(ops):
    start(ops)
    lobatto(ops)
    member = oc.member(TIED, "mander1988", length=3000, hinges="start")
    member.define(2, 1, 2, 1)
    monitor = oc.monitor({1: SECTION, 2: member})
    ops.remove("ele", 2)
    assert ("bar yield", 1) in push(ops, 60, monitor)[1]
    assert {event.element for event in monitor.events} == {1}


def test_messages_show_numbers_in_full_and_no_long_repr(ops):
    start(ops)
    lobatto(ops)
    calls = [
        (lambda: SECTION.commands(10_000_000), "tag = 10000000 must be from 0 to 3333332"),
        (lambda: oc.moment_curvature(TIED, "mander1988", 9e6), "axial_load = 9000000 N"),
        (lambda: oc.monitor({1: SECTION.core}), "is no section or member"),
        (lambda: oc.monitor({1: [TIED] * 5}), "is no section"),
        (lambda: oc.member(TIED, "mander1988", length=SECTION), "is not a number"),
        (lambda: oc.curve(SECTION, "mander1988"), "must be an oc.Column"),
        (lambda: oc.material(SECTION), "must be a Curve"),
        (lambda: oc.fibre_section(TIED, TIED), "is unknown"),
    ]
    for call, words in calls:
        with pytest.raises(oc.InputError, match=words) as raised:
            call()
        assert len(str(raised.value)) < 550 and "e+0" not in str(raised.value)


def test_the_building_example(tmp_path):
    lines = python(EXAMPLES / "building.py", cwd=tmp_path).stdout.splitlines()
    columns = [line for line in lines if "storey" in line]
    assert len(columns) == 3 * 8
    assert all("no limit" in line for line in columns[:8])
    assert all(" s" in line.partition(":")[2] for line in columns[16:20])
