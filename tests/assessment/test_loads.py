"""Strength under given loads, and the layers that carry them."""

import csv
import math
import pickle
import warnings
from dataclasses import replace

import numpy as np
import pytest
from click.testing import CliRunner
from support import old_column

import osconfine as oc
from osconfine.cli import main

pytestmark = pytest.mark.filterwarnings("ignore::osconfine.RangeWarning", "ignore:.*ignores the column's")

SHEET = oc.Wrap(thickness=0.167, modulus=230e3, strength=3800)
HOOPS = oc.Ties(kind="hoop", diameter=8, spacing=150, strength=400)
BLADE = oc.Column(
    section=oc.Rectangle(width=250, depth=750, cover=30, corner_radius=25),
    concrete=oc.Concrete(strength=25),
    ties=HOOPS,
    bars=oc.Bars(count=10, diameter=20, strength=420),
)
WEAK = oc.Column(
    section=oc.Circle(diameter=400, cover=30),
    concrete=oc.Concrete(strength=16),
    ties=replace(HOOPS, spacing=200),
    bars=oc.Bars(count=8, diameter=16, strength=415),
    wrap=replace(SHEET, layers=4),
)
UNEQUAL = replace(
    BLADE,
    section=oc.Rectangle(width=300, depth=500, cover=30),
    bars=[
        oc.Bars(count=2, diameter=12, strength=420, from_top=50),
        oc.Bars(count=4, diameter=25, strength=420, from_top=445),
    ],
)
SHAPES = {
    "blade": (BLADE, "mander1988"),
    "wrapped blade": (replace(BLADE, wrap=replace(SHEET, layers=3)), "combined"),
    "wrapped circle": (WEAK, "combined"),
    "unequal bars": (UNEQUAL, "mander1988"),
    "box": (replace(BLADE, section=oc.Rectangle(width=700, depth=1000, wall=180, cover=25)), "mander1988"),
    "tube": (replace(BLADE, section=oc.Circle(diameter=900, inner_diameter=550, cover=25)), "mander1988"),
    "octagon": (replace(BLADE, section=oc.Octagon(width=500, cover=30)), "mander1988"),
    "oblong": (replace(BLADE, section=oc.Oblong(width=500, depth=750, cover=30)), "mander1988"),
}


def squash(column):
    return column.section.area * column.concrete.strength


def under_growing_moments(ops, column, model, load, moment_y, moment_z):
    """The highest factor on the two moments, of a 3D grid in OpenSees whose materials fail at their limits."""
    ops.wipe()
    ops.model("basic", "-ndm", 3, "-ndf", 6)
    ops.node(1, 0.0, 0.0, 0.0)
    ops.node(2, 0.0, 0.0, 0.0)
    ops.fix(1, 1, 1, 1, 1, 1, 1)
    ops.fix(2, 0, 1, 1, 1, 0, 0)
    section = oc.fibre_section(column, model, "ElasticMultiLinear", divisions=24, after="hold")
    section.define(1)
    ops.element("zeroLengthSection", 1, 1, 2, 1)
    ops.timeSeries("Constant", 1)
    ops.pattern("Plain", 1, 1)
    ops.load(2, -load, 0.0, 0.0, 0.0, 0.0, 0.0)
    ops.system("FullGeneral")
    ops.test("NormDispIncr", 1e-11, 100)
    ops.algorithm("KrylovNewton")
    ops.integrator("LoadControl", 0.0)
    ops.analysis("Static")
    assert ops.analyze(1) == 0
    ops.timeSeries("Linear", 2)
    ops.pattern("Plain", 2, 2)
    ops.load(2, 0.0, 0.0, 0.0, 0.0, moment_y, moment_z)
    width, depth = column.section.sides
    if abs(moment_y) / width > abs(moment_z) / depth:
        ops.integrator("DisplacementControl", 2, 5, math.copysign(1e-4 / width, moment_y))
    else:
        ops.integrator("DisplacementControl", 2, 6, math.copysign(1e-4 / depth, moment_z))
    edge = column.section.inside(column.core_inset).points
    outer = section.cover.curve if section.cover else section.core.curve
    factors = []
    while len(factors) < 2000 and ops.analyze(1) == 0:
        strain, _, _, _, about_y, about_z = ops.nodeDisp(2)
        used = ((edge @ [about_z, -about_y]).max() - strain) / section.core.curve.ultimate_strain
        if outer.failure == "wrap":
            on_the_face = (column.section.outline.points @ [about_z, -about_y]).max() - strain
            used = max(used, on_the_face / outer.ultimate_strain)
        if used > 1:
            break
        factors.append(ops.getLoadFactor(2))
    return max(factors)


@pytest.mark.parametrize("name", SHAPES)
@pytest.mark.parametrize(("share", "degrees"), [(0.2, 45), (0.5, 200), (0.35, -80)])
def test_against_a_3d_section_in_opensees(ops, name, share, degrees):
    column, model = SHAPES[name]
    load = share * squash(column)
    moment_y = 1e8 * math.sin(math.radians(degrees))
    moment_z = 1e8 * math.cos(math.radians(degrees))
    found = oc.utilisation(column, model, axial_load=load, moment_y=moment_y, moment_z=moment_z)
    assert 1 / found.ratio == pytest.approx(
        under_growing_moments(ops, column, model, load, moment_y, moment_z), rel=0.03
    )


def test_a_skew_bend_gives_both_components_and_says_so():
    run = oc.moment_curvature(BLADE, "mander1988", 800e3, angle=45)
    assert (run.moment_z - run.moment_y) / math.sqrt(2) == pytest.approx(run.moment)
    peak = run.moment.argmax()
    assert 0 < -run.moment_y[peak] < 0.15 * run.moment_z[peak]  # the long side does nearly all the work
    assert "neutral axis" in run.notes[-1]
    assert "neutral axis" in repr(run)
    there = oc.utilisation(
        BLADE, "mander1988", axial_load=800e3, moment_y=run.moment_y[peak], moment_z=run.moment_z[peak]
    )
    assert there.ratio == pytest.approx(1, abs=0.02)
    assert "neutral axis" in oc.interaction(BLADE, "mander1988", angle=45).notes[-1]


@pytest.mark.parametrize(("angle", "signs"), [(0, (0, 1)), (90, (-1, 0)), (180, (0, -1))])
def test_a_bend_about_an_axis_has_one_component_and_no_note(angle, signs):
    for run in (
        oc.moment_curvature(BLADE, "mander1988", 800e3, angle=angle),
        oc.interaction(BLADE, "mander1988", angle=angle),
    ):
        assert run.moment_y == pytest.approx(signs[0] * run.moment)
        assert run.moment_z == pytest.approx(signs[1] * run.moment)
        assert not any("neutral axis" in note for note in run.notes)


def test_with_no_moment_it_is_the_load_over_the_squash_load():
    column = oc.Column(
        section=oc.Circle(diameter=300), concrete=oc.Concrete(strength=30), wrap=replace(SHEET, layers=2)
    )
    area = math.pi * 150**2
    found = oc.utilization(column, "teng2002", axial_load=2e6)
    assert found.ratio == pytest.approx(2e6 / (area * oc.predict(column, "teng2002").strength), rel=2e-3)
    assert found.bare.ratio == pytest.approx(2e6 / (area * 30), rel=2e-3)
    assert found.moment_strength is None
    assert "no safety factors and no slenderness" in str(found)
    assert oc.utilisation(column, "teng2002", axial_load=-1e5).ratio == math.inf
    assert pickle.loads(pickle.dumps(found)).ratio == found.ratio


def test_unequal_bars_carry_a_centred_tension_by_their_lighter_side():
    found = oc.utilisation(UNEQUAL, "mander1988", axial_load=-500e3)
    assert found.ratio > 1  # all the bars would yield only at 920 kN
    light = 2 * math.pi * 6**2 * 420
    assert light * 395 / 195 < -found.axial_strength < 2 * light * 395 / 195  # by levers, and with hardening
    assert oc.utilisation(UNEQUAL, "mander1988", axial_load=-500e3, moment_z=100e6).ratio < 1
    assert oc.utilisation(UNEQUAL, "mander1988", axial_load=-500e3, moment_z=5e6).ratio > 1
    assert oc.utilisation(UNEQUAL, "mander1988", axial_load=-500e3, moment_z=-5e6).ratio > 1


def test_a_load_beyond_the_squash_load_leaves_no_moment():
    found = oc.utilisation(BLADE, "mander1988", axial_load=9e6, moment_z=1e7)
    assert found.ratio == math.inf
    assert 1 < found.axial_ratio < 2


def test_one_column_entered_in_three_ways():
    ratio = oc.utilisation(BLADE, "mander1988", axial_load=2e6, moment_y=6e7, moment_z=3e8).ratio
    in_metres = oc.utilisation(BLADE.to("kN-m"), "mander1988", axial_load=2e3, moment_y=-60, moment_z=-300)
    assert in_metres.ratio == pytest.approx(ratio, rel=5e-3)
    own = replace(BLADE, bars=replace(BLADE.bars, along_width=2))
    turned = replace(own, section=replace(own.section, width=750, depth=250), bars=replace(own.bars, along_width=5))
    first = oc.utilisation(own, "mander1988", axial_load=2e6, moment_y=6e7, moment_z=3e8)
    assert oc.utilisation(turned, "mander1988", axial_load=2e6, moment_y=3e8, moment_z=6e7).ratio == pytest.approx(
        first.ratio, rel=5e-3
    )


def test_the_strength_is_smooth_in_the_direction():
    strengths = []
    for turn in np.radians(np.arange(0, 21, 2)):
        loads = {"moment_y": 1e8 * math.sin(turn), "moment_z": 1e8 * math.cos(turn)}
        strengths.append(oc.utilisation(BLADE, "mander1988", axial_load=1.5e6, **loads).moment_strength)
    steps = np.diff(np.log(strengths))
    assert (steps < 0).all()
    assert np.abs(np.diff(steps)).max() < 0.025


def test_a_code_takes_its_clause_for_bending_only_with_a_moment():
    def ratio(model, **loads):
        return oc.utilisation(WEAK, model, axial_load=2e6, **loads).ratio

    assert ratio("aci440") == ratio(oc.curve(WEAK, "aci440"))
    assert ratio("aci440", moment_z=1e8) == ratio(oc.curve(WEAK, "aci440", bending=True), moment_z=1e8)
    assert ratio("aci440", moment_z=1e8) != ratio("aci440", moment_z=1e8, bending=False)
    assert ratio("tbdy2018", moment_z=1e8) == ratio(oc.curve(WEAK, "tbdy2018", axial=True), moment_z=1e8)


def test_doubtful_loads_are_warned_of():
    with pytest.warns(oc.DoubtfulInputWarning, match="Is it in kN·m"):
        oc.utilisation(BLADE, "mander1988", axial_load=8e5, moment_z=250)
    with pytest.warns(oc.OsconfineWarning, match="middle bare"):
        oc.utilisation(replace(WEAK, wrap=replace(WEAK.wrap, length=500)), "combined", axial_load=2e6)


def test_the_plot_has_both_contours_and_the_demand():
    found = oc.utilisation(WEAK, "combined", axial_load=1.5e6, moment_y=-9e7, moment_z=9e7)
    bare, wrapped, ray, demand = found.plot().lines
    assert ray.get_xydata().tolist() == [[0, 0], [-90, 90]]
    assert (bare.get_linestyle(), wrapped.get_linestyle()) == ("--", "-")
    assert demand.get_xydata().tolist() == [[-90, 90]]
    for line, each in ((bare, found.bare), (wrapped, found)):
        assert np.hypot(*line.get_xydata()[12]) == pytest.approx(each.moment_strength / 1e6, rel=0.01)


@pytest.mark.parametrize("loads", [{"axial_load": 4.2e6}, {"axial_load": 2.2e6, "moment_y": 1e8, "moment_z": 1.3e8}])
def test_the_layers_are_the_fewest_that_carry_the_loads(loads):
    found = oc.layers_needed(WEAK, "combined", **loads)
    fewer = replace(WEAK, wrap=replace(SHEET, layers=found.layers - 1))
    assert found.utilisation.ratio == oc.utilisation(found.column, "combined", **loads).ratio
    assert found.utilisation.ratio <= 1 < oc.utilisation(fewer, "combined", **loads).ratio
    assert oc.layers_needed(WEAK, "combined", strength=17, **loads).layers == found.layers
    assert oc.layers_needed(WEAK, "combined", fractile=0.05, **loads).layers > found.layers


def test_layers_where_none_are_needed_and_where_none_will_do():
    assert oc.layers_needed(WEAK, "combined", axial_load=1e6, moment_z=5e7).layers == 0
    with pytest.raises(oc.InputError, match=r"ratio of .* adds little strength in bending"):
        oc.layers_needed(WEAK, "combined", axial_load=1e5, moment_z=4e8, most_layers=3)


def test_a_moment_beside_a_drift_is_carried_too():
    target = {"drift": 0.01, "length": 2000, "axial_load": 1.4e6}
    found = oc.layers_needed(WEAK, "combined", **target, moment_z=1.7e8)
    assert found.layers > oc.layers_needed(WEAK, "combined", **target).layers
    assert found.utilisation.ratio <= 1
    assert found.wrap_length == 2000


@pytest.mark.parametrize(
    ("call", "unused"),
    [
        (lambda: oc.layers_needed(WEAK, "combined", strength=30, length=3000, hinges="both"), "length and hinges are"),
        (lambda: oc.layers_needed(WEAK, "combined", axial_load=4e6, allow_shear=True), "allow_shear is"),
        (lambda: oc.moment_curvature(BLADE, "mander1988", torsion=1e12), "torsion is"),
        (lambda: oc.fibre_section(replace(BLADE, bars=None), "plain", steel="Steel02"), "steel is"),
        (lambda: oc.lateral_response(BLADE, "mander1988", length=3000, displacements=[5], until="limit"), "until is"),
    ],
)
def test_an_unused_argument_is_warned_of(call, unused):
    with pytest.warns(oc.IgnoredInputWarning, match=f"{unused} not used"):
        call()


def test_a_column_that_needs_its_wrap_gets_a_strength_and_no_drift():
    with pytest.warns(oc.RangeWarning, match="No drift is given, because"):
        found = oc.assess(WEAK, "combined", length=1500, axial_load=3e6)
    assert found.force == pytest.approx(oc.moment_curvature(WEAK, "combined", 3e6).moment.max() / 1500, rel=0.06)
    assert (found.drift, found.ductility, found.axial_failure_drift, found.bare) == (None, None, None, None)
    assert "needs its wrap" in str(found)
    assert found.to_frame()["force"][0] == found.force
    page = found.to_html()
    assert "Peak lateral force" in page
    assert "Drift capacity, median" not in page
    with pytest.raises(oc.InputError, match="without its wrap"):
        found.drift_at(0.16)
    with pytest.raises(oc.InputError, match="without its wrap"):
        oc.layers_needed(WEAK, "combined", drift=0.02, length=1500, axial_load=3e6)
    with pytest.raises(oc.InputError, match="bare middle"):
        oc.assess(replace(WEAK, wrap=replace(WEAK.wrap, length=500)), "combined", length=1500, axial_load=3e6)


def test_an_eccentric_load_stays_on_its_branch():
    box = oc.Column(
        section=oc.Rectangle(width=1000, depth=1000, corner_radius=25, wall=200, cover=25),
        concrete=oc.Concrete(strength=40),
        ties=oc.Ties(kind="hoop", diameter=6, spacing=100, strength=500),
        bars=oc.Bars(count=16, diameter=25, strength=400, along_width=5),
    )
    runs = [oc.axial_response(box, "mander1988", 20000, eccentricity=offset) for offset in (240, 250, 260)]
    assert runs[0].load.max() > runs[1].load.max() > runs[2].load.max()
    assert all(run.deflection.min() >= 0 for run in runs)


SCHEDULE = """\
id,size,cover,fc,ties,ties_strength,bars,bars_strength,tf,Ef,ffu,N [kN],My [kNm],Mz [kN-m]
light,Ø400,30,16,8@200,400,8Ø16,415,0.167,230000,3800,800,20,30
heavy,Ø400,30,16,8@200,400,8Ø16,415,0.167,230000,3800,2200,100,130
crushed,Ø400,30,16,8@200,400,8Ø16,415,0.167,230000,3800,3000,0,50
"""


def run_command(tmp_path, text, *arguments):
    (tmp_path / "in.csv").write_text(text, "utf-8")
    with warnings.catch_warnings(action="always"):
        result = CliRunner().invoke(main, [arguments[0], str(tmp_path / "in.csv"), *arguments[1:]])
    return result, {row["id"]: row for row in csv.DictReader(result.stdout.splitlines())}


def test_a_schedule_of_loads_in_one_command(tmp_path):
    result, rows = run_command(tmp_path, SCHEDULE, "layers")
    assert result.exit_code == 0, result.stderr
    heavy = oc.layers_needed(WEAK, "combined", axial_load=2.2e6, moment_y=1e8, moment_z=1.3e8)
    assert [rows["light"]["layers"], rows["heavy"]["layers"]] == ["0", str(heavy.layers)]
    assert float(rows["heavy"]["ratio"]) == pytest.approx(heavy.utilisation.ratio)
    assert float(rows["heavy"]["bare_ratio"]) > 1
    assert rows["crushed"]["bare_ratio"] == "inf"
    assert "no safety factors" in result.stderr
    assert oc.read_schedule(tmp_path / "in.csv")["heavy"].moment_z == 1.3e8


def test_a_moment_that_is_not_read_or_has_no_unit_is_warned_of(tmp_path):
    result, _ = run_command(tmp_path, SCHEDULE.replace("Mz [kN-m]", "M3").replace("My [kNm]", "My"), "layers")
    assert '--map "M3=moment_z"' in result.stderr
    assert "Is it in kN·m?" in result.stderr


def test_a_row_that_needs_its_wrap_does_not_stop_the_others(tmp_path):
    result, rows = run_command(tmp_path, SCHEDULE, "assess", "--length", "1.5 m", "--set", "wrap_layers=4")
    assert result.exit_code == 0, result.stderr
    assert (rows["crushed"]["drift"], rows["crushed"]["bare_mode"]) == ("", "")
    assert float(rows["crushed"]["force"]) > 0
    result, rows = run_command(tmp_path, SCHEDULE, "assess", "--length", "1.5 m", "--drift", "1%")
    assert result.exit_code == 1
    assert "without its wrap" in rows["crushed"]["reason"]
    assert rows["light"]["layers"]


@pytest.mark.filterwarnings("ignore")
@pytest.mark.parametrize("seed", range(6))
def test_a_further_layer_never_harms_and_a_peak_is_on_the_contour(seed):
    column, _ = old_column(seed)
    random = np.random.default_rng(seed)
    load = random.uniform(0.05, 0.8) * squash(column)
    wrapped = [replace(column, wrap=replace(SHEET, layers=layers)) for layers in (1, 2, 5)]
    run = oc.moment_curvature(wrapped[0], "combined", load, angle=random.uniform(0, 360))
    peak = run.moment.argmax()
    loads = {"axial_load": load, "moment_y": run.moment_y[peak], "moment_z": run.moment_z[peak]}
    found = [oc.utilisation(each, "combined", **loads) for each in wrapped]
    assert 0.93 < found[0].ratio < 1.01
    ratios = np.array([found[0].bare.ratio, *(each.ratio for each in found)])
    assert (ratios[1:] < 1.005 * ratios[:-1]).all()
