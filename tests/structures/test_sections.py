import math
import shutil
from dataclasses import replace

import numpy as np
import pytest
from support import COLUMN, KINDS, RECTANGLE, TIED, WRAPPED, changed, fibres, needs_structuralcodes, specimen, tcl

import osconfine as oc

BEAM = oc.Column(
    section=oc.Rectangle(width=300, depth=500, cover=40),
    concrete=oc.Concrete(strength=30),
    bars=oc.Bars(count=4, diameter=20, strength=400, ultimate_strength=400),
)


@pytest.mark.parametrize("ndm", [2, 3])
def test_a_core_law_gets_core_cover_and_bars_of_the_right_areas(ndm):
    y, _, area, tag = fibres(oc.fibre_section(TIED, "mander1988", ndm=ndm, deduct_bars=False)).T
    assert [area[tag == i].sum() for i in (1, 2, 3)] == pytest.approx(
        np.pi * np.array([166**2, 200**2 - 166**2, 800]), rel=5e-4
    )
    assert area[tag < 3] @ y[tag < 3] ** 2 == pytest.approx(math.pi * 400**4 / 64, rel=0.005)
    assert area[tag == 3] @ y[tag == 3] ** 2 == pytest.approx(800 * math.pi * 152**2 / 2, rel=1e-5)


def test_a_whole_section_law_fills_a_rounded_rectangle_and_the_bars_stay_inside():
    section = oc.fibre_section(changed(RECTANGLE, section={"corner_radius": 100}, bars={"along_width": 2}), "lam2003")
    y, z, area, tag = fibres(section).T
    assert section.cover is None
    assert area.sum() == pytest.approx(300 * 500 - (4 - math.pi) * 100**2, rel=5e-4)
    assert len(set(y[tag == 3])) == 4
    assert np.hypot(np.abs(y) - 150, np.abs(z) - 50)[(tag == 3) & (np.abs(y) > 150)] == pytest.approx(52)


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize("ndm", [2, 3])
def test_a_live_section_has_the_elastic_stiffness_of_its_parts(kind, ndm, ops):
    section = oc.fibre_section(
        RECTANGLE, "mander1988", kind, **({"keep_modulus": True} if kind == "Hysteretic" else {})
    )
    ndf = 3 * (ndm - 1)
    ops.model("basic", "-ndm", ndm, "-ndf", ndf)
    section.define(1)
    section.define(2)
    ops.node(1, *[0.0] * ndm)
    ops.node(2, *[0.0] * ndm)
    ops.fix(1, *[1] * ndf)
    ops.fix(2, 0, *[1] * (ndf - 1))
    ops.element("zeroLengthSection", 1, 1, 2, 2)
    ops.timeSeries("Linear", 1)
    ops.pattern("Plain", 1, 1)
    ops.load(2, -1e4, *[0.0] * (ndf - 1))
    ops.analysis("Static", "-noWarnings")
    assert ops.analyze(1) == 0
    stiffness = 5000 * 30**0.5 * (150e3 - 800 * math.pi) + 200e3 * 800 * math.pi
    assert -1e4 / ops.nodeDisp(2, 1) == pytest.approx(
        stiffness, rel=0.2 if "Concrete01" in kind or kind == "Concrete02" else 0.01
    )
    with pytest.raises(oc.InputError, match="already in use"):
        section.define(1)


def test_strips_are_refused_in_a_3d_model(ops):
    ops.model("basic", "-ndm", 3, "-ndf", 6)
    with pytest.raises(oc.InputError, match="ndm=3"):
        oc.fibre_section(COLUMN, "lam2003", ndm=2).define(1)


def test_python_text_runs(ops):
    section = oc.fibre_section(COLUMN, "berradia2017", after="drop")
    ops.model("basic", "-ndm", 2, "-ndf", 3)
    exec(section.to_python(1), {"ops": ops})
    assert (section.core.options["after"], section.cover.options["after"]) == ("drop", "fail")
    with pytest.raises(oc.InputError, match="already in use"):
        section.define(1)


@pytest.mark.skipif(not shutil.which("tclsh"), reason="needs tclsh")
def test_tcl_text_parses_and_holds_every_fibre():
    section = oc.fibre_section(TIED, "mander1988")
    stubs = (
        "proc uniaxialMaterial args {}\nproc section args {eval [lindex $args end]}\nproc fiber {y z a m} {puts $a}\n"
    )
    assert sum(map(float, tcl(stubs + section.to_tcl(1)).stdout.split())) == pytest.approx(fibres(section)[:, 2].sum())


def test_moment_curvature_against_a_hand_calculation():
    # Li's unconfined parabola crushes at 0.002: its block has a mean of 2/3 fc, at 3/8 of the depth c from the top.
    # 6000 c + 628.3 x 400 (c - 50) / c = 628.3 x 400 gives c = 45.76 mm, with the top bars elastic.
    curve = oc.measured_curve(x := np.linspace(0, 0.002, 201), 30 * x / 0.002 * (2 - x / 0.002))
    result = oc.moment_curvature(replace(BEAM, wrap=COLUMN.wrap), curve, divisions=200, deduct_bars=False)
    c, steel = 45.764, 628.32 * 400
    moment = 6000 * c * (250 - 3 * c / 8) + steel * (c - 50) / c * 200 + steel * 200
    assert (result.curvature[-1], result.moment[-1]) == pytest.approx((0.002 / c, moment), rel=0.005)
    assert result.limit == "wrap"


def test_axial_response_against_a_hand_calculation():
    curve, result = (
        oc.curve(COLUMN, "berradia2017"),
        oc.axial_response(COLUMN, "berradia2017", height=3000, until="limit"),
    )
    steel = 525 - (525 - 420) * ((0.1 - curve.ultimate_strain) / (0.1 - 0.0021)) ** 3
    assert result.load[-1] == pytest.approx(math.pi * ((200**2 - 800) * curve.ultimate_stress + 800 * steel), rel=5e-4)
    assert (result.limit, result.shortening[-1]) == ("wrap", pytest.approx(3000 * curve.ultimate_strain))


@pytest.mark.parametrize("load", [-300e3, 0, 1500e3])
@needs_structuralcodes
def test_against_structuralcodes_given_the_same_table(load):
    from structuralcodes.geometry import RectangularGeometry, add_reinforcement
    from structuralcodes.materials.basic import GenericMaterial
    from structuralcodes.materials.constitutive_laws import UserDefined
    from structuralcodes.sections import BeamSection

    column = replace(BEAM, wrap=COLUMN.wrap, bars=oc.Bars(count=4, diameter=20, strength=400))
    geometry = RectangularGeometry(300, 500, GenericMaterial(2400, oc.to_structuralcodes(oc.curve(column, "lam2003"))))
    steel = GenericMaterial(7850, UserDefined([0, 0.002, 0.1], [0, 400, 500]))
    for place in ((100, 200), (-100, 200), (100, -200), (-100, -200)):
        geometry = add_reinforcement(geometry, place, 20, steel)
    calculator, ours = (
        BeamSection(geometry).section_calculator,
        oc.moment_curvature(column, "lam2003", load, steel="Steel01", deduct_bars=False),
    )
    strength = calculator.calculate_bending_strength(n=-load)
    assert (ours.curvature[-1], ours.moment[-1]) == pytest.approx((abs(strength.chi_y), abs(strength.m_y)), rel=0.01)
    theirs = calculator.calculate_moment_curvature(n=-load, chi=-ours.curvature[[10, 30, 50]])
    assert ours.moment[[10, 30, 50]] == pytest.approx(np.abs(theirs.m_y), rel=0.01)


def test_concreteproperties_gets_the_table_with_safe_ends():
    pytest.importorskip("concreteproperties", reason="needs Python 3.12 or 3.13")
    from concreteproperties import Concrete, ConcreteSection, SteelBar, SteelHardening, add_bar
    from sectionproperties.pre.library import rectangular_section

    column = replace(BEAM, wrap=COLUMN.wrap, bars=oc.Bars(count=4, diameter=20, strength=400))
    curve = oc.curve(column, "lam2003")
    service = oc.to_concreteproperties(curve)
    strains = (-0.05, 0.003, 1.0)
    assert [service.get_stress(e) for e in strains] == pytest.approx(
        [0, curve.stress(0.003), curve.ultimate_stress], rel=1e-3
    )
    concrete = Concrete("wrapped", 2.4e-6, service, "grey", oc.to_concreteproperties(curve, ultimate=True), 0.0)
    geometry = rectangular_section(d=500, b=300, material=concrete)
    steel = SteelBar("bars", 7.85e-6, SteelHardening(400, 200e3, 0.1, 500), "black")
    for x, y in ((50, 50), (250, 50), (50, 450), (250, 450)):
        geometry = add_bar(geometry, 100 * math.pi, steel, x, y)
    capacity = ConcreteSection(geometry).ultimate_bending_capacity(n=500e3).m_x
    assert capacity == pytest.approx(
        oc.moment_curvature(column, "lam2003", 500e3, steel="Steel01").moment[-1], rel=0.01
    )


@pytest.mark.parametrize(
    ("column", "model", "load", "limit"),
    [
        (COLUMN, "berradia2017", 0, "wrap"),
        (COLUMN, "teng2014", 5e6, "wrap"),
        (COLUMN, "berradia2017", -1.2e6, "bar"),
        (WRAPPED, "lam2003", 1e6, "wrap"),
        (TIED, "mander1988", 1e6, "concrete"),
        (TIED, "mander1988", 4.9e6, "axial"),
        (specimen("karim2016/G6-G30").column, "karim2016", -500e3, "bar"),
    ],
)
def test_the_first_real_limit_is_named(column, model, load, limit):
    result = oc.moment_curvature(column, model, load, until="limit")
    assert result.limit == limit
    assert np.all(np.diff(result.curvature) > 0)
    assert result.moment[1:-1].min() > 0


def test_the_limit_is_met_at_the_true_edge_and_yield_is_found():
    result = oc.moment_curvature(TIED, "mander1988", 500e3)
    assert result.axial_strain[-1] + 166 * result.curvature[-1] == pytest.approx(
        oc.curve(TIED, "mander1988").ultimate_strain
    )
    centre = np.interp(result.yield_curvature, result.curvature, result.axial_strain)
    assert centre - 152 * result.yield_curvature == pytest.approx(-0.0021)


@pytest.mark.parametrize(("units", "newton", "mm"), [("kN-m", 1e3, 1e3), ("N-m", 1, 1e3), ("kip-in", 4448.2216, 25.4)])
def test_moment_curvature_in_other_units(units, newton, mm):
    base, other = (
        oc.moment_curvature(TIED, "mander1988", 1e6),
        oc.moment_curvature(TIED.to(units), "mander1988", 1e6 / newton),
    )
    assert (other.curvature[-1] / mm, other.moment.max() * newton * mm) == pytest.approx(
        (base.curvature[-1], base.moment.max()), rel=1e-4
    )


@pytest.mark.parametrize(
    ("column", "load", "words"),
    [
        (COLUMN, 2e7, "beyond what the section carries"),
        (COLUMN, -2e6, "beyond what the section carries"),
        (WRAPPED, 0, "no bars"),
        (COLUMN, math.nan, "axial_load"),
        (changed(RECTANGLE, bars={"count": 5}), 0, "even number"),
        (changed(COLUMN, bars={"material": "frp"}), 0, "bars.modulus"),
    ],
)
def test_impossible_analyses_are_refused(column, load, words):
    with pytest.raises(oc.InputError, match=words):
        oc.moment_curvature(column, "lam2003", load)
