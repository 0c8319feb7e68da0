import math
import pickle
from dataclasses import replace

import numpy as np
import pytest
from support import SHEET, changed, needs_structuralcodes, with_layers

import osconfine as oc
from osconfine.analysis import bracketing, strip_section
from osconfine.assessment.factors import Factors, with_design_wrap
from osconfine.assessment.strength import Strength
from osconfine.structures.options import SectionOptions

BAR = math.pi * 20**2 / 4
BARE = oc.Column(
    section=oc.Rectangle(width=300, depth=500, cover=40),
    concrete=oc.Concrete(strength=30),
    bars=oc.Bars(count=4, diameter=20, strength=400),
)
TIED = replace(BARE, ties=oc.Ties(kind="hoop", diameter=10, spacing=100, strength=400))
UNEQUAL = replace(
    TIED, bars=[oc.Bars(count=count, diameter=20, strength=400, from_top=y) for count, y in ((2, 60), (4, 440))]
)
ROUND = oc.Column(
    section=oc.Circle(diameter=400, cover=30),
    concrete=oc.Concrete(strength=20),
    bars=oc.Bars(count=8, diameter=20, strength=400),
    wrap=replace(SHEET, layers=6),
)
DESIGN = Factors(gamma_c=1.5, gamma_s=1.15, alpha_cc=0.85)


def strength(column, model="mander1988", factors=None):
    return Strength(column, oc.curve(column, model), factors)


@pytest.mark.parametrize(
    ("factors", "concrete", "steel"),
    [
        (Factors(), 30, 400),
        (Factors(gamma_c=1.5), 20, 400),
        (Factors(alpha_cc=0.85), 25.5, 400),
        (Factors(gamma_s=1.25), 30, 320),
        (Factors(phi=0.65), 19.5, 260),
    ],
)
def test_each_factor_on_the_axial_strengths_by_hand(factors, concrete, steel):
    found = strength(BARE, "plain", factors)
    squash = concrete * (300 * 500 - 4 * BAR) + steel * 4 * BAR
    assert found.check(1e6, 0, 0).axial_strength == pytest.approx(squash, rel=0.003)
    assert found.check(-1e5, 0, 0).axial_strength == pytest.approx(-steel * 4 * BAR)


def test_bars_harden_only_without_factors():
    assert strength(BARE, "plain").check(-1e5, 0, 0).axial_strength == pytest.approx(-1.25 * 400 * 4 * BAR)


def test_gamma_s_divides_what_a_lap_holds_and_the_strength_of_frp_bars():
    lapped = changed(BARE, bars={"lap_length": 200})
    holds = 200 / 0.3 / 20 * math.sqrt(30)
    frp = changed(BARE, bars={"material": "frp", "modulus": 50e3, "strength": 900})
    for column, stress in ((lapped, holds), (frp, 900)):
        found = strength(column, "plain", Factors(gamma_s=1.25)).check(-1e5, 0, 0)
        assert found.axial_strength == pytest.approx(-stress / 1.25 * 4 * BAR)


def test_gamma_f_divides_the_wrap_and_keeps_its_modulus():
    column = changed(ROUND, wrap={"ultimate_strain": 0.015, "rupture_strain": 0.009})
    wrap = with_design_wrap(column, Factors(gamma_f=1.5)).wrap
    found = (wrap.strength, wrap.ultimate_strain, wrap.rupture_strain, wrap.modulus)
    assert found == pytest.approx((3800 / 1.5, 0.01, 0.006, 230e3))
    assert with_design_wrap(BARE, Factors(gamma_f=1.5)) == BARE


def test_the_strain_stops_at_one_percent():
    core = oc.curve(ROUND, "lam2003")
    free = Strength(ROUND, core).check(1e6, 0, 0)
    assert free.strain == pytest.approx(core.ultimate_strain)
    assert free.strain > 0.02
    found = Strength(ROUND, core, DESIGN)
    squash = core.stress(0.01) * 0.85 / 1.5 * (math.pi * 200**2 - 8 * BAR) + 400 / 1.15 * 8 * BAR
    assert found.check(1e6, 0, 0).axial_strength == pytest.approx(squash, rel=0.003)
    for moments in ((0, 0), (0, 5e7), (2e7, 5e7)):
        assert found.check(1e6, *moments).strain == pytest.approx(0.01, rel=0.001)


def test_the_factors_reach_the_cover_and_the_column_after_a_rupture():
    # With no bars' strength to speak of, every force is the concrete's, so the whole surface shrinks alike.
    column = changed(replace(TIED, wrap=SHEET), bars={"diameter": 4, "strength": 200})
    whole, half = (strength(column, "combined", Factors(gamma_c=gamma, gamma_s=gamma)) for gamma in (1, 2))
    assert half.interaction(0) == pytest.approx(whole.interaction(0) / 2, rel=0.01, abs=1e5)
    stages = half._sections
    assert stages.bare.cover.curve.peak_stress == pytest.approx(15)
    assert stages.bare.most_strain == 0.01


def test_phi_scales_the_whole_surface():
    whole, reduced = (strength(TIED, factors=Factors(phi=phi)) for phi in (1, 0.7))
    assert reduced.check(0.7 * 2e6, 0.7 * 5e7, 0.7 * 9e7).ratio == pytest.approx(whole.check(2e6, 5e7, 9e7).ratio)
    assert reduced.outline(0.7 * 2e6) == pytest.approx(0.7 * whole.outline(2e6), abs=1e3)
    assert reduced.interaction(1.0) == pytest.approx(0.7 * whole.interaction(1.0))


@needs_structuralcodes
def test_a_bare_column_against_the_design_strength_by_structuralcodes():
    from structuralcodes.geometry import RectangularGeometry, add_reinforcement
    from structuralcodes.materials.concrete import ConcreteEC2_2004
    from structuralcodes.materials.reinforcement import ReinforcementEC2_2004
    from structuralcodes.sections import BeamSection

    geometry = RectangularGeometry(300, 500, ConcreteEC2_2004(30, gamma_c=1.5, alpha_cc=0.85))
    steel = ReinforcementEC2_2004(fyk=400, Es=200e3, ftk=400.001, epsuk=0.1, gamma_s=1.15)
    for y, z in BARE.bar_places[0]:
        geometry = add_reinforcement(geometry, (z, y), 20, steel)
    theirs = BeamSection(geometry).section_calculator
    ours = strength(BARE, "plain", DESIGN)
    for load, degrees in ((-2e5, 0), (0, 0), (5e5, 0), (1e6, 90), (5e5, 30)):
        found = theirs.calculate_bending_strength(theta=math.radians(degrees), n=-load)
        assert ours.check(load, -found.m_z, -found.m_y).ratio == pytest.approx(1, abs=0.03)


@pytest.mark.parametrize("factors", [None, DESIGN])
@pytest.mark.parametrize("lap", [None, 200])
def test_unequal_bars_in_tension_reach_the_bound_of_statics(factors, lap):
    column = replace(UNEQUAL, bars=[replace(bars, lap_length=lap) for bars in UNEQUAL.bar_groups])
    stress = (200 / 0.3 / 20 * math.sqrt(30) if lap else 400) / (1.15 if factors else 1)
    bound = 2 * (2 * BAR * stress)  # the light layer yields, and the heavy one pulls as much at the same lever
    found = strength(column, factors=factors)
    assert bound <= -found.check(-1e4, 0, 0).axial_strength < 1.5 * bound
    for moments in ((0, 1e4), (0, -1e4), (1e4, 0), (1e4, -1e4)):
        assert found.check(-0.98 * bound, *moments).ratio < 1


def test_bars_that_are_nearly_equal_reach_the_bound_too():
    layers = [oc.Bars(count=2, diameter=20, strength=fy, from_top=y) for fy, y in ((400, 60), (404, 440))]
    found = strength(replace(TIED, bars=layers), factors=Factors()).check(-1e4, 0, 0)
    assert -found.axial_strength >= 4 * BAR * 400 * (1 - 1e-9)


def test_a_moment_that_stays_level_in_tension_rises_again_when_the_cracks_close():
    light = oc.Bars(count=3, diameter=12, strength=500, from_top=65)
    lapped = oc.Bars(count=4, diameter=16, strength=500, from_top=535, lap_length=120)
    column = oc.Column(
        section=oc.Rectangle(width=600, depth=600, corner_radius=25, cover=40),
        concrete=oc.Concrete(strength=60),
        ties=oc.Ties(kind="hoop", diameter=10, spacing=300, strength=400),
        bars=[light, lapped],
        wrap=replace(SHEET, layers=2),
    )
    # The lap holds at least what it holds bare, which is less than the other layer's yield force.
    bound = 2 * 4 * math.pi * 8**2 * 120 / 0.3 / 16 * math.sqrt(60) / 1.15
    found = strength(column, "combined", Factors(gamma_c=1.5, gamma_s=1.15))
    for moment in (1e4, -1e4):
        assert found.check(-0.95 * bound, 0, moment).ratio < 1


def test_sections_with_no_stiffness_left_have_an_answer():
    lapped = oc.Column(
        section=oc.Rectangle(width=300, depth=500, corner_radius=30, cover=20),
        concrete=oc.Concrete(strength=40),
        ties=oc.Ties(kind="hoop", diameter=10, spacing=300, strength=220),
        bars=oc.Bars(count=10, diameter=16, strength=420, lap_length=240, surface="plain"),
    )
    pull = 10 * math.pi * 8**2 * 240 / 0.3 / 16 * math.sqrt(40)
    # Nearly every bar pulls, about a shallow zone of compression at the face.
    assert 0.8 < strength(lapped, "combined").check(0, 0, -5e7).moment_strength / (pull * 250) < 1
    plain = oc.Column(
        section=oc.Rectangle(width=250, depth=300, corner_radius=25, cover=40),
        concrete=oc.Concrete(strength=40),
        ties=oc.Ties(kind="hoop", diameter=6, spacing=200, strength=400),
        bars=oc.Bars(count=4, diameter=25, strength=300),
    )
    found = strength(plain, "combined")
    moments = [found.check(load, 3.55e7, 3.52e7).moment_strength for load in (-290e3, -271894.45, -250e3, -230e3)]
    assert moments == sorted(moments)
    assert moments[0] > 0.8 * moments[-1]


@pytest.mark.parametrize("load", [-3e5, 0, 1.5e6])
def test_bracketing_finds_the_run_of_opensees(load):
    theirs = oc.moment_curvature(UNEQUAL, "mander1988", load)
    section = strip_section.plane_section(UNEQUAL, "mander1988", SectionOptions(material="ElasticMultiLinear"))
    rows, limit = bracketing.finish(section, load, np.empty((0, 3)), 2e-7, 0.06)
    assert limit == theirs.limit
    assert rows[-1, 0] == pytest.approx(theirs.curvature[-1], rel=0.005)
    assert np.interp(theirs.curvature, *rows.T[:2]) == pytest.approx(theirs.moment, abs=0.01 * theirs.moment.max())


def test_a_further_layer_never_harms_with_factors():
    column = replace(TIED, section=replace(TIED.section, corner_radius=30), wrap=SHEET)
    columns = [with_layers(column, layers) for layers in (1, 2, 4, 8)]
    ratios = [strength(each, "combined", DESIGN).check(2e6, 0, 1e8).ratio for each in columns]
    assert ratios == sorted(ratios, reverse=True)


def test_factors_are_checked_and_both_records_pickle():
    for name, value in (("gamma_c", 0), ("phi", "0.65"), ("gamma_s", math.nan), ("least_eccentricity", -1)):
        with pytest.raises(oc.InputError, match=name):
            Factors(**{name: value})
    with pytest.warns(oc.DoubtfulInputWarning, match="gamma_c = 0.5 divides.*mean 2"):
        Factors(gamma_c=0.5)
    with pytest.warns(oc.DoubtfulInputWarning, match="phi = 1.25 multiplies.*mean 0.8"):
        Factors(phi=1.25)
    assert pickle.loads(pickle.dumps(DESIGN)) == DESIGN
    found = strength(TIED, factors=DESIGN)
    assert pickle.loads(pickle.dumps(found)).check(1e6, 0, 1e8) == found.check(1e6, 0, 1e8)
