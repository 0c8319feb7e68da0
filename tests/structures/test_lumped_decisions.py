"""The constants of a lumped member as the manual states them, and a case on either side of each threshold."""

import math
import warnings
from dataclasses import replace

import numpy as np
import pytest
from support import BEAM, OLD, TIED, changed, with_layers

import osconfine as oc
from osconfine.structures.misuse import Bending, Misuse, places, rough_strength

pytestmark = pytest.mark.filterwarnings("ignore::osconfine.RangeWarning")

DEEP = replace(TIED, section=oc.Rectangle(width=300, depth=500, cover=30))
LOPSIDED = replace(  # two of its three large bars are on the +z side
    TIED,
    section=oc.Rectangle(width=400, depth=400, cover=30),
    bars=[oc.Bars(count=3, diameter=32, strength=420), oc.Bars(count=3, diameter=10, strength=420)],
)


def cantilever(column, length=3000, axial_load=0):
    """The lumped member, and its assessment."""
    loading = {"length": length, "axial_load": axial_load, "hinges": "start"}
    return oc.lumped_member(column, "combined", **loading), oc.assess(column, "combined", **loading)


def spring_of(member):
    return next(command for command in member.commands(1, 1, 2, 1) if command[1] == "Hysteretic")


def sway(ops, member, along_x, along_z, steps=20, twist=0.0):
    """Move the top of a member in 3D by these drifts. Return the monitor's limits, and the peak shear along Z.

    The local y lies along -X, and the local z along Z.
    """
    ops.wipe()
    ops.model("basic", "-ndm", 3, "-ndf", 6)
    ops.node(1, 0.0, 0.0, 0.0)
    ops.node(2, 0.0, member.length, 0.0)
    ops.fix(1, *[1] * 6)
    if "both" in member.hinges:
        ops.fix(2, 0, 0, 0, 1, 1, 1)
    ops.geomTransf("Linear", 1, 0.0, 0.0, 1.0)
    member.define(1, 1, 2, 1)
    ops.timeSeries("Linear", 1)
    ops.pattern("Plain", 1, 1)
    ops.sp(2, 1, along_x * member.length)
    ops.sp(2, 3, along_z * member.length)
    if twist:
        ops.sp(2, 5, twist)
    ops.constraints("Transformation")
    ops.system("FullGeneral")
    ops.test("NormDispIncr", 1e-7, 50)
    ops.integrator("LoadControl", 1 / steps)
    ops.analysis("Static", "-noWarnings")
    monitor = oc.monitor({1: member})
    shears = []
    for _ in range(steps):
        assert ops.analyze(1) == 0
        monitor.check()
        shears.append(abs(ops.eleForce(1, 3)))
    return [event.limit for event in monitor.events], max(shears)


def test_the_backbone_by_the_manuals_constants():
    member, found = cantilever(TIED, axial_load=400e3)
    table = member.backbone()
    first = 0.75 * found.yield_drift / 1.1
    peak = first + 0.3 * (found.drift - first)
    assert table.rotation == pytest.approx([0, first, peak, found.drift, peak + 4 * (found.drift - peak)])
    assert table.moment == pytest.approx(found.force * 3000 * np.array([0, 0.75, 1, 0.8, 0.2]))
    assert table.negative_rotation == pytest.approx(-table.rotation)
    assert table.negative_moment == pytest.approx(-table.moment)


@pytest.mark.parametrize(
    ("column", "length", "mode", "pinching"),
    [
        (TIED, 3000, "flexure", (0.8, 0.9)),
        (OLD, 1800, "flexure-shear", (0.6, 0.2)),
        (OLD, 1100, "shear", (0.6, 0.2)),
        (changed(TIED, bars={"lap_length": 300}), 3000, "lap", (0.8, 0.9)),
    ],
)
def test_the_pinching_follows_the_mode_and_there_is_no_damage(column, length, mode, pinching):
    member, found = cantilever(column, length, 900e3)
    assert found.mode == mode
    assert tuple(spring_of(member)[-5:-1]) == (*pinching, 0, 0)


def test_in_the_width_it_is_stronger_where_it_stretches_more_bars(ops):
    assert sorted(np.sign(LOPSIDED.bar_places[0][:, 1])) == [-1, 1, 1]
    member, _ = cantilever(LOPSIDED)
    toward_plus, toward_minus = (3000 * sway(ops, member, 0, sign * 0.03, 60)[1] for sign in (1, -1))
    one_bar = 804 * 420 * 290  # its yield force times the distance to the opposite bars
    assert one_bar < toward_plus < 2 * one_bar < toward_minus
    table = member.backbone("width")
    assert (toward_plus, -toward_minus) == pytest.approx((table.moment[2], table.negative_moment[2]), rel=0.02)


@pytest.mark.parametrize("share", [0.99, 1.01])
@pytest.mark.parametrize("limit", ["bar yield", "drift capacity"])
def test_the_two_directions_combine_along_an_ellipse(ops, limit, share):
    column = DEEP
    loading = {"length": 3000, "axial_load": 400e3, "hinges": "start"}
    name = "yield_drift" if limit == "bar yield" else "drift"
    depth, width = (getattr(oc.assess(column, "combined", **loading, direction=x), name) for x in ("depth", "width"))
    member = oc.lumped_member(column, "combined", **loading)
    limits, _ = sway(ops, member, share * 0.6 * depth, -share * 0.8 * width)
    assert limits.count(limit) == (share > 1)


@pytest.mark.parametrize("share", [0.99, 1.01])
def test_a_lap_slips_at_the_end_of_the_first_slope_and_its_bars_never_yield(ops, share):
    member, found = cantilever(changed(TIED, bars={"lap_length": 300}))
    assert sway(ops, member, share * member.backbone().rotation[1], 0)[0] == ["lap slip"] * (share > 1)
    assert "bar yield" not in sway(ops, member, 2 * found.drift, 0)[0]


def test_a_wrap_raises_the_first_slopes_end_to_the_bare_strength():
    member, found = cantilever(with_layers(TIED, 6), axial_load=1.5e6)
    table = member.backbone()
    assert table.moment[1] == pytest.approx(3000 * found.bare.force, rel=0.03)
    assert table.rotation[1] == pytest.approx(found.yield_drift / 1.1)


def test_the_rough_strength_by_hand():
    force = (2 * 16**2 + 4 * 25**2) * math.pi / 4 * 420
    assert rough_strength(BEAM, "depth") == pytest.approx(0.35 * force * 600)
    assert rough_strength(BEAM, "width") == pytest.approx(0.35 * force * 300)
    assert rough_strength(replace(BEAM, bars=None), "depth") == pytest.approx(0.35 * 0.1 * 300 * 600 * 35 * 600)


def misuse_of(hinges, start, end, load=0.0, off_centre=0.0, peaked=0.0, span_strength=None):
    """The warnings for a 2D member, 10 long and of strength 1000, under sagging end moments and a span load."""
    shear = (end - start) / 10
    forces = [0, load / 2 + shear + off_centre / 2, -start, 0, load / 2 - shear - off_centre / 2, end]
    misuse = Misuse(1, 10, [Bending("depth", hinges, places(False)[0], 1000, span_strength)], "it takes none.")
    with warnings.catch_warnings(record=True, action="always") as caught:
        misuse.check(forces, [(start + end) / 2 + load * 10 / 8 + peaked])
    return " ".join(str(each.message) for each in caught)


@pytest.mark.parametrize(
    ("at_hinge", "far", "words"),
    [(0, 495, ""), (0, 505, "wrong end"), (59, -600, "wrong end"), (61, -600, "hinges='both'"), (900, 495, "")],
)
def test_a_cantilevers_far_end_may_take_half_its_strength(at_hinge, far, words):
    for text in (misuse_of("start", at_hinge, far), misuse_of("end", far, at_hinge)):
        assert words in text
        assert bool(text) == bool(words)
    assert not misuse_of("both", at_hinge, far)


@pytest.mark.parametrize("share", [0.99, 1.01])
def test_each_threshold_of_a_span_load(share):
    assert ("it takes none" in misuse_of("both", 0, 0, load=share * 40)) == (share > 1)  # W L / 4 is a tenth of 1000
    beam = {"load": 400, "span_strength": (-2000, 2000)}
    for sign in (1, -1):
        # A fifth of the reaction of 200, and of the moment of 500.
        assert ("not even" in misuse_of("both", -300, 700, off_centre=sign * share * 40, **beam)) == (share > 1)
        assert ("not even" in misuse_of("both", -300, 700, peaked=sign * share * 100, **beam)) == (share > 1)
    # The moment is -300 + 400 x + 2000 x (1 - x): -80 at a tenth of the span, and 420 at six tenths.
    for strengths in ((-80 / share, 2000), (-2000, 420 / share)):
        assert ("beyond its strength" in misuse_of("both", 100, -300, 400, span_strength=strengths)) == (share > 1)
        assert ("beyond its strength" in misuse_of("both", -300, 100, 400, span_strength=strengths)) == (share > 1)


@pytest.mark.parametrize(("column", "direction"), [(BEAM, "depth"), (LOPSIDED, "width")])
@pytest.mark.parametrize("sign", [1, -1])
def test_with_unequal_bars_each_side_has_its_own_limits(ops, column, direction, sign):
    member, _ = cantilever(replace(column, bars=[replace(bars, lap_length=300) for bars in column.bar_groups]))
    table = member.backbone(direction)
    assert abs(math.log(-table.rotation[1] / table.negative_rotation[1])) > 0.1
    at_slip = table.rotation[1] if sign > 0 else table.negative_rotation[1]
    for share in (0.99, 1.01):
        drifts = (-share * at_slip, 0) if direction == "depth" else (0, share * at_slip)
        assert sway(ops, member, *drifts)[0] == ["lap slip"] * (share > 1)


def test_the_softening_of_the_unloading_fades_as_the_sides_differ():
    column = replace(BEAM, bars=[replace(BEAM.bars[1], diameter=24.4, from_top=55), BEAM.bars[1]])
    member, _ = cantilever(column)
    table = member.backbone()
    ratio = -table.negative_moment[2] / table.moment[2]
    assert 0.93 < ratio < 0.97
    assert spring_of(member)[-1] == pytest.approx(0.5 * (ratio - 0.9) / 0.1, rel=1e-3)


def test_the_backbone_in_inches_and_in_its_plot():
    table = cantilever(TIED.to("kip-in"), length=120)[0].backbone()
    assert table.span == pytest.approx(120)
    table = cantilever(BEAM)[0].backbone()
    (line,) = table.plot(label="B1").lines
    assert line.get_label() == "B1"
    assert line.get_xydata()[6] == pytest.approx([100 * table.rotation[2], table.moment[2] / 1e6])
    assert line.get_xydata()[2] == pytest.approx([100 * table.negative_rotation[2], table.negative_moment[2] / 1e6])
    assert f"residual from {table.rotation[4]:.2%}" in repr(table)


def loaded_beam(ops, member, *load, end_moment=0.0):
    """Put a span load on a member in 3D whose start is fixed and whose end is a pin. Return its local forces."""
    ops.model("basic", "-ndm", 3, "-ndf", 6)
    ops.node(1, 0.0, 0.0, 0.0)
    ops.node(2, member.length, 0.0, 0.0)
    ops.fix(1, *[1] * 6)
    ops.fix(2, 0, 1, 1, 0, 0, 0)
    ops.geomTransf("Linear", 1, 0.0, 0.0, 1.0)
    member.define(1, 1, 2, 1)
    ops.timeSeries("Linear", 1)
    ops.pattern("Plain", 1, 1)
    ops.eleLoad("-ele", 1, "-type", "-beamUniform", *load)
    ops.load(2, *[0.0] * 5, end_moment)
    ops.constraints("Plain")
    ops.system("FullGeneral")
    ops.test("NormUnbalance", 1e-3, 50)  # the first iteration does not yet feel a span load, and moves nothing
    ops.integrator("LoadControl", 0.05)
    ops.analysis("Static", "-noWarnings")
    assert ops.analyze(20) == 0
    return ops.eleResponse(1, "localForce")


def test_a_propped_beam_has_the_textbooks_moments_in_both_planes(ops):
    member = oc.lumped_member(DEEP, "mander1988", length=4000, axial_load=0)
    forces = loaded_beam(ops, member, -7.0, -11.0)
    x = np.linspace(0.1, 0.9, 9)
    for plane, load in zip(places(True), (7, 11), strict=True):
        moments = load * 4000**2 * (x * (1 - x) / 2 - (1 - x) / 8)
        assert plane.along_span(forces, 4000) == pytest.approx(moments, abs=1e5)
        assert plane.span_load(forces) == pytest.approx(load * 4000)
        assert plane.load_off_centre(forces, 4000) == pytest.approx(0, abs=1e-3)
    with warnings.catch_warnings(action="error"):
        assert oc.monitor({1: member}).check() == []


def test_a_middle_that_is_too_stiff_for_a_span_load_is_warned_of(ops):
    member = oc.lumped_member(OLD, "mander1988", length=4000, axial_load=900e3)
    assert loaded_beam(ops, member, -20.0, 0.0)[5] < 0.8 * 20 * 4000**2 / 8
    with pytest.warns(oc.OsconfineWarning, match="stiffer than a beam's"):
        oc.monitor({1: member}).check()


@pytest.mark.parametrize("sign", [1, -1])
def test_a_span_load_fails_the_end_that_has_the_greater_shear(ops, sign):
    member = oc.lumped_member(OLD, "mander1988", length=3000, axial_load=0)
    strength = oc.assess(OLD, "mander1988", length=3000, axial_load=0, hinges="both").shear_strength
    forces = loaded_beam(ops, member, -1.8 * strength / 3000, 0.0, end_moment=sign * 0.5 * strength * 3000 / 2)
    greater, lesser = (forces[1], forces[7])[::sign]
    assert lesser < strength < greater
    with warnings.catch_warnings(action="ignore"):
        events = oc.monitor({1: member}).check()
    assert [(event.limit, event.point) for event in events] == [("shear failure", 1 if sign > 0 else 3)]


def test_a_members_springs_take_the_given_tag_and_the_next():
    commands = cantilever(TIED)[0].commands(1, 1, 2, 1, material_tag=50)
    assert [command[2] for command in commands if command[1] == "Hysteretic"] == [50, 51]


def test_a_member_for_2d_is_refused_in_3d(ops):
    ops.model("basic", "-ndm", 3, "-ndf", 6)
    with pytest.raises(oc.InputError, match="needs ndm=3"):
        oc.lumped_member(TIED, "mander1988", length=3000, axial_load=0, ndm=2).define(1, 1, 2, 1)


def test_it_warns_of_what_the_assessment_warns_of():
    column = changed(TIED, concrete={"damage": 0.2})
    said = []
    for call in (oc.assess, oc.lumped_member):
        with pytest.warns(oc.RangeWarning) as caught:
            call(with_layers(column, 2), "combined", length=3000, axial_load=0, hinges="start")
        said.append({str(each.message) for each in caught})
    assert said[0] == said[1]


def test_the_springs_stand_a_ten_thousandth_inside_the_ends():
    (integration,) = (each for each in cantilever(TIED)[0].commands(1, 1, 2, 1) if each[0] == "beamIntegration")
    assert integration[-6:] == pytest.approx((0.0001, 0.5, 0.9999, 0.25, 0.5, 0.25))


def test_a_column_that_fails_in_shear_first_has_no_lap_slip(ops):
    member, found = cantilever(changed(OLD, bars={"lap_length": 600}), 800, 900e3)
    assert found.mode == "shear"
    assert "lap" in " ".join(found.notes)
    assert sway(ops, member, 1.01 * found.drift, 0)[0] == ["shear failure", "drift capacity"]


def test_a_cantilever_in_the_width_alone_is_warned_of_as_soon_as_its_far_end_is_held(ops):
    member = oc.lumped_member(TIED, "mander1988", length=3000, axial_load=0, hinges=("both", "start"))
    with pytest.warns(oc.OsconfineWarning, match="far end carries a moment in the plane of its width"):
        sway(ops, member, 0, 0.02, steps=10)


def test_under_a_span_load_the_fixed_end_of_a_propped_beam_yields(ops):
    member = oc.lumped_member(TIED, "mander1988", length=4000, axial_load=0)
    loaded_beam(ops, member, -9 * member.backbone().moment[2] / 4000**2, 0.0)  # elastically, 9 / 8 of its strength
    assert [(event.limit, event.point) for event in oc.monitor({1: member}).check()] == [("bar yield", 1)]


@pytest.mark.parametrize("share", [0.99, 1.01])
def test_on_the_shared_slope_each_sides_bars_yield_at_its_own_force(ops, share):
    member, _ = cantilever(BEAM)
    table = member.backbone()
    for first in (table.rotation[1], table.negative_rotation[1]):
        assert sway(ops, member, -share * first * 1.1 / 0.75, 0)[0] == ["bar yield"] * (share > 1)


def test_in_metres_a_span_load_is_warned_of_beyond_the_strength(ops):
    member = oc.lumped_member(BEAM.to("kN-m"), "mander1988", length=6, axial_load=0)
    weaker = -member.backbone().negative_moment[2]
    for share in (0.9, 1.1):  # a load toward +y stretches the top, and a propped beam's span takes 0.07 w L²
        ops.wipe()
        loaded_beam(ops, member, share * weaker / (0.07 * 6**2), 0.0)
        with warnings.catch_warnings(record=True, action="always") as caught:
            oc.monitor({1: member}).check()
        assert any("beyond its strength" in str(each.message) for each in caught) == (share > 1)


def test_a_free_far_end_in_one_plane_does_not_hide_a_held_one_in_the_other():
    planes = [Bending(side, "start", at, 1000) for side, at in zip(("depth", "width"), places(True), strict=True)]
    forces = [0, 0, -120, 0, 600, 0, 0, 0, 120, 0, 600, 0]
    with pytest.warns(oc.OsconfineWarning, match="plane of its width"):
        Misuse(1, 10, planes, "").check(forces)


def test_a_large_torque_does_not_make_an_end_look_like_a_pin(ops):
    member, found = cantilever(TIED)
    assert "drift capacity" in sway(ops, member, 0, 1.2 * found.drift, twist=1000.0)[0]
