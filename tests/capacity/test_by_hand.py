"""Each equation of the assessment against a hand calculation. The section's own results are fixed, to keep it so."""

from dataclasses import replace

import pytest
from support import OLD, SHEET, TIED, changed

from osconfine.capacity import aci440, backbone, berry2005, hinge, laps, practice
from osconfine.capacity.estimate import estimate
from osconfine.capacity.inputs import Cantilever, Flexure, Sections

SQUARE = changed(OLD, section={"corner_radius": 0}, concrete={"strength": 25}, ties={"diameter": 8, "spacing": 200})
WRAPPED = replace(changed(SQUARE, section={"corner_radius": 30}), wrap=replace(SHEET, layers=2))
ROUND = changed(TIED, concrete={"strength": 25})
LAPPED = changed(SQUARE, bars={"lap_length": 500})
BARE = Flexure(
    300e6, nominal_moment=280e6, yield_curvature=1e-5, neutral_axis=150, crushing_curvature=6e-5, modulus=25e3
)

CASES = {
    "square": (SQUARE, 1600),
    "short": (SQUARE, 500),
    "middling": (SQUARE, 2000),
    "long": (SQUARE, 3000),
    "round": (ROUND, 2000),
    "short round": (ROUND, 500),
    "dense": (changed(SQUARE, ties={"diameter": 16, "spacing": 50}), 1600),
    "wrapped": (WRAPPED, 1600),
    "heavy": (changed(WRAPPED, wrap={"layers": 10}), 1600),
    "wrapped short": (WRAPPED, 600),
    "wrapped round": (replace(ROUND, wrap=SHEET), 2000),
    "open": (changed(SQUARE, ties={"diameter": 16, "spacing": 50, "hooks": 90}), 1600),
    "lapped": (LAPPED, 1600),
    "plain lap": (changed(LAPPED, bars={"surface": "plain"}), 1600),
    "wrapped lap": (changed(WRAPPED, bars={"lap_length": 500}), 1600),
    "ends": (changed(WRAPPED, wrap={"length": 800}), 1600),
    "nearly whole": (changed(WRAPPED, wrap={"length": 1500}), 1600),
}

# The squares have P = 800 kN, Ag = 160,000 (159,227 with round corners), As = 3927, At = 50.27, d = 349.5 and ct = 34.
VS = 2 * 50.27 * 300 * 3**0.5 * (400 - 150 - 34) / 200
VC = (0.5 + 20 * 3927 / 160e3) * 0.8 * 160e3 * 5
VR = 0.05 * VC + VS + 800e3 * 250 / 3200
VC_ROUNDED = (0.5 + 20 * 3927 / 159227) * 0.8 * 159227 * 5
VF = 0.334 * 230e3 * 0.004 * 2 * 349.5
YIELD = 1e-5 * 1831**2 / 4800 + 280e6 / (1600 * 0.1 * 25e3 * 160e3)
CRUSHING = YIELD + 5e-5 * 462
FITTED = (0.46 * CRUSHING) ** 0.33 * (187.5e3 / VR) ** -0.90 * 2.71828 ** (-2.63 - 0.54 * 0.2 + 0.52 * 332**2 / 160e3)
SHORT_CRUSHING = 1e-5 * 731**2 / 1500 + 280e6 / (500 * 0.1 * 25e3 * 160e3) + 5e-5 * 462
SHORT_DEMAND = 600e3 / (0.05 * 1.5 * VC + VS + 200e3)
SHORT = FITTED * (SHORT_CRUSHING / CRUSHING) ** 0.33 * (SHORT_DEMAND * VR / 187.5e3) ** -0.90 * (1.25 / 3) ** 0.60
AMOUNT = 2 * 0.334 / 400 * 0.015 * 230e3 / 25
OMEGA = (1 - 4 * 340**2 / (6 * 400**2)) * AMOUNT * (1 - 0.7 * AMOUNT)
V0 = 2.5 / 4 * 3**0.5 * 0.8 * 160e3 + 2 * 50.27 * 300 * 320 / 200
EFFECTIVE_LAP = 500 * (1 + 14.5 * 4 / 8 * OMEGA / 1.05)
NEEDED = 1600 * (1 - 280e6 / (3927 * 525 * 200 + 800e3 * 200))

BY_HAND = [
    ("square", "n", 0.2),
    ("square", "Lsp", 0.022 * 420 * 25),
    ("square", "Lp", 2 * 231),
    ("round", "Lp", 2 * 184.8),
    ("square", "θy", YIELD),
    ("square", "θc", CRUSHING),
    ("square", "α", 1.0),
    ("short", "α", 1.5),
    ("wrapped short", "Vp", 800e3 * 250 / 1200),
    ("square", "Vc", VC),
    ("square", "Vs", VS),
    ("round", "Vs", 3.1416 / 2 * 50.27 * 400 * 3**0.5 * 216 / 100),
    ("dense", "Vs", 0.66 * 5 * 0.8 * 160e3),
    ("square", "Vn", VR + 0.24 * VC),
    ("square", "Vr", VR),
    ("wrapped", "Vf", VF),
    ("wrapped round", "Vf", 0.167 * 230e3 * 0.004 * 3.1416 * 200),
    ("heavy", "Vf", 0.66 * 5 * 0.8 * 159227 - VS),
    ("square", "θu", FITTED),
    ("square", "θr", CRUSHING * (2.2 - 3 * 0.2)),
    ("short", "r", 600e3 / (0.05 * 1.5 * VC + VS + 200e3)),
    ("dense", "r", 0.8),
    ("short", "kz", 500 / 400 / 3),
    ("square", "kz", 1),
    ("short round", "kz", 1),
    ("short", "θf", SHORT),
    ("round", "kt", 1),
    ("square", "θb", YIELD + (0.06 / (0.7 * 349.5) - 1e-5) * 462),
    ("square", "θ16", 0.608 * FITTED),
    ("wrapped", "kg", 25**OMEGA),
    ("heavy", "kg", 25 ** ((1 - 4 * 340**2 / (6 * 400**2)) * 0.35714)),
    ("wrapped short", "ku", (0.29 * 1.5 * VC_ROUNDED + VS + 166667 + VF - 500e3) / (0.24 * 1.5 * VC_ROUNDED)),
    # Lam and Teng on a circle: εh = 0.586 x 3800 / 230,000, and fl = 2 x 0.167 x 230,000 εh / 400.
    ("wrapped round", "θw", 0.002 * (1.75 + 12 * 192.05 * 0.009682 / 25 * (0.009682 / 0.002) ** 0.45) / 150 * 369.6),
    ("square", "θa", 0.04 * 5.599 / (2.1445 + 800e3 * 200 / (100.53 * 300 * 332 * 2.1445))),
    ("dense", "ka", 2.5),
    ("open", "ka", 1),
    ("long", "ka", 1 + 1.5 * (2 - 200 / 120)),
    ("middling", "ka", 1 + 1.5 * (1.2 - 150e3 / (0.05 * VC + VS + 800e3 * 250 / 4000)) / 0.3 * (2 - 200 / 120)),
    ("square", "V0", V0),
    ("square", "a", 0.042 - 0.043 * 0.2 + 0.63 * 100.53 / 80e3 - 0.023 * 187.5e3 / V0),
    ("dense", "ρt", 0.0175),
    ("open", "ρt", 0.0075),
    ("open", "ωs", 0),
    ("open", "kd", 1.2),
    ("dense", "kd", 1.0),
    ("square", "kd", 1.2),  # its 200 mm are 8 db, but over 175 mm
    ("lapped", "kl", 0.025 * 20),
    ("plain lap", "kl", 0.02 * 30),
    ("lapped", "fs", 500 * 5 / (0.3 * 25)),
    ("lapped", "ky", 500 * 5 / (0.3 * 25) / 420),
    ("wrapped lap", "ky", 1),
    ("lapped", "θl", 0.5 * FITTED * (187.5e3 / VR) ** 0.90),
    ("lapped", "θASCE", YIELD + 100.53 / 80e3 * 300 / (8 * 3927 / 160e3 * 420)),
    ("wrapped lap", "fs", 500 * 5 / (0.2 * 25)),
    ("wrapped lap", "kp", 500 / (25 * 420 / ((1.05 + 14.5 * 4 / 8 * OMEGA) * 5))),
    ("wrapped lap", "kc", 0.025 * EFFECTIVE_LAP / 25),
    ("ends", "kh", 2 * 800 / NEEDED - 1),
    ("ends", "Vn", 0.29 * VC_ROUNDED + VS + 62500),
    ("nearly whole", "Vn", 0.29 * VC_ROUNDED + VS + 62500 + VF / 2),
]


def capacity(case):
    column, span = CASES[case]
    moment = 330e6 if column.wrap else 300e6
    return estimate(Cantilever(column, span, 800e3, 0, span, 0.1), Sections(BARE, moment, moment, 1e-4))


@pytest.mark.parametrize(("case", "symbol", "by_hand"), BY_HAND)
def test_each_term_by_hand(case, symbol, by_hand):
    assert capacity(case).workings[-1].values[symbol] == pytest.approx(by_hand, rel=1e-3)


def test_the_shear_strength_falls_with_ductility():
    found = [capacity("square").shear_strength(ductility) for ductility in (2, 5, 8, 12)]
    assert found == pytest.approx([VR + 0.24 * VC, VR + 0.12 * VC, VR, VR], rel=1e-3)


def test_the_wrap_counts_until_the_web_crushes():
    assert aci440.carried(capacity("heavy").cantilever) == pytest.approx(5 * VF, rel=1e-3)
    assert capacity("heavy").shear.most_wrap == pytest.approx(0.66 * 5 * 0.8 * 159227 - VS, rel=1e-3)
    assert capacity("heavy").shear.is_web_crushing
    assert not capacity("wrapped").shear.is_web_crushing


@pytest.mark.parametrize(("load", "ratio"), [(200e3, 0.05), (-100e3, 0.0)])
def test_asce_41_takes_a_light_load_as_it_is(load, ratio):
    found = estimate(Cantilever(SQUARE, 1600, load, 0, 1600, 0.1), Sections(BARE, 300e6, 300e6, 1e-4))
    strength = 2.5 / 4 * (1 + ratio * 10) ** 0.5 * 0.8 * 160e3 + 2 * 50.27 * 300 * 320 / 200
    rotation = 0.042 - 0.043 * ratio + 0.63 * 100.53 / 80e3 - 0.023 * 187.5e3 / strength
    assert found.asce_shear_strength == pytest.approx(strength, rel=1e-3)
    assert found.by_code["ASCE 41"] == pytest.approx(YIELD + rotation, rel=1e-3)


def test_a_lap_that_lets_go_is_a_mode_of_its_own():
    assert (capacity("lapped").mode, capacity("lapped").shear_mode) == ("lap", "flexure-shear")
    assert capacity("wrapped lap").mode == "flexure"
    assert estimate(Cantilever(LAPPED, 500, 800e3, 0, 500, 0.1), Sections(BARE, 3e8, 3e8, 1e-4)).mode == "shear"
    assert "The lap lets go before its bars yield, at 79 % of their yield stress." in laps.notes(LAPPED)
    assert laps.lets_go(changed(LAPPED, bars={"lap_length": 629}))  # 0.3 x 25 x 420 / 5 = 630
    assert not laps.lets_go(changed(LAPPED, bars={"lap_length": 630}))


def test_the_shortest_lap_that_a_wrap_can_save():
    assert laps.shortest_lap(LAPPED, LAPPED.bars) == pytest.approx(0.2 * 25 * 420 / 5)
    in_inches = LAPPED.to("kip-in")
    assert laps.shortest_lap(in_inches, in_inches.bars) == pytest.approx(420 / 25.4)
    assert laps.lets_go(changed(WRAPPED, wrap={"layers": 30}, bars={"lap_length": 419}))
    assert not laps.lets_go(changed(WRAPPED, wrap={"layers": 30}, bars={"lap_length": 420}))


def unequal_ends(column, span, moments=(300e6, 100e6), lapped=None):
    """Both ends of a column whose bare moments are 300 and 100 kN m."""
    bares = (BARE, BARE._replace(peak_moment=100e6, nominal_moment=90e6))
    ends = [Sections(*each, 1e-4) for each in zip(bares, moments, lapped or moments, strict=True)]
    return [estimate(Cantilever(column, span, 800e3, 0, span, 0.1), *pair) for pair in (ends, ends[::-1])]


def test_unequal_ends_carry_the_force_of_statics():
    ends = unequal_ends(SQUARE, 1600)
    assert (ends[0].force, ends[0].mode) == (pytest.approx(400e6 / 3200), "flexure")
    assert backbone.hinge_forces(ends, True) == pytest.approx([300e6 / 1600, 100e6 / 1600])

    ends = unequal_ends(LAPPED, 1600, lapped=(240e6, 90e6))
    assert (ends[0].force, ends[0].forces.demand) == pytest.approx((330e6 / 3200, 400e6 / 3200))
    assert backbone.hinge_forces(ends, True) == pytest.approx([240e6 / 1600, 90e6 / 1600])


def test_the_weaker_end_yields_before_a_shear_failure():
    ends = unequal_ends(SQUARE, 300)
    strength = 0.29 * 1.5 * VC + VS + 800e3 * 250 / 600
    assert (ends[0].force, ends[0].mode) == (pytest.approx(strength, rel=1e-3), "shear")
    assert backbone.hinge_forces(ends, True) == pytest.approx([2 * strength - 100e6 / 300, 100e6 / 300], rel=1e-3)


def test_two_ends_have_the_shear_strength_of_the_deeper_neutral_axis():
    near, far = (Sections(BARE._replace(neutral_axis=axis), 3e8, 3e8, 1e-4) for axis in (100, 150))
    found = estimate(Cantilever(SQUARE, 1600, 800e3, 0, 1600, 0.1), near, far)
    assert found.shear_strength(8) == pytest.approx(VR, rel=1e-3)


def test_the_stronger_end_may_yield_where_its_wrap_stops():
    # At the ends it takes 520e6 / 3200 = 162.5 kN. With the stronger hinge 200 mm further in, it takes less.
    stronger, _ = unequal_ends(changed(WRAPPED, wrap={"length": 200}), 1600, moments=(415e6, 105e6))
    assert stronger.force == pytest.approx((300e6 + 105e6) / 3000)
    assert stronger.forces.middle_governs


@pytest.mark.parametrize(("nominal", "needed"), [(280e6, 1600 * (1 - 90 / 572.3)), (200e6, 2400 * (1 - 200 / 572.3))])
def test_either_end_may_set_the_length_that_yields(nominal, needed):
    # Mx = 572.3 kN m at both ends, and zero moment is 3200 x 300 / 400 = 2400 mm from the stronger one.
    near = Sections(BARE._replace(nominal_moment=nominal), 330e6, 330e6, 1e-4)
    far = Sections(BARE._replace(peak_moment=100e6, nominal_moment=90e6), 105e6, 105e6, 1e-4)
    found = estimate(Cantilever(CASES["ends"][0], 1600, 800e3, 0, 1600, 0.1), near, far)
    assert found.shear.reach.of_hinge == pytest.approx(2 * 800 / needed - 1, abs=1e-3)


def test_what_practice_asks():
    layers, _, working = practice.layers(capacity("wrapped lap"), 0.03)
    strain = (1e-5 + (0.03 - YIELD) / (50 + 0.044 * 420 * 25)) * 150
    thickness = 2 * 0.09 * 400 * (strain - 0.004) * 1.5 * 25 / (0.9 * 3800 * 3800 / 230e3)
    assert working.values["th"] == pytest.approx(thickness, rel=1e-3)
    assert layers == 16  # 1500 x 400 / 230,000 = 2.61 mm


def test_the_hinge_and_the_buckling_drift():
    assert hinge.hinge_length(SQUARE, 4000) == pytest.approx(320 + 231)
    assert hinge.hinge_length(WRAPPED, 4000) == pytest.approx(50 + 2 * 231)
    assert hinge.critical_offset(SQUARE, 4000, hinge.FITTED) == pytest.approx(60)
    assert hinge.critical_offset(SQUARE, 400, hinge.FITTED) == pytest.approx(40)
    restraint = 150 * 4 * 50.27 / (100 * 332) * 400 / 25
    assert berry2005.buckling_drift(ROUND, 2000, 400) == pytest.approx(0.0325 * (1 + restraint / 20) * 1.5, rel=1e-3)
    assert berry2005.buckling_drift(changed(ROUND, ties={"hooks": 90}), 2000, 400) == pytest.approx(0.0325 * 1.5)
