"""Each decision of an assessment, with a case on either side of its threshold."""

import math
import warnings
from dataclasses import replace

import numpy as np
import pytest
from support import BEAM, OLD, SHEET, TIED, changed, with_layers

import osconfine as oc
from osconfine.assessment.assess import p_delta_notes
from osconfine.assessment.factors import doubts_of

pytestmark = pytest.mark.filterwarnings("ignore::osconfine.OsconfineWarning")

CYLINDER = oc.Column(
    section=oc.Circle(diameter=300),
    concrete=oc.Concrete(strength=30),
    wrap=oc.Wrap(thickness=0.167, modulus=240e3, strength=4300),
)
AREA = math.pi * 150**2
GAIN = 2 * (2 * 4300 * 0.167 / 300)  # of each layer, by teng2002: twice its pressure
SLENDER = {"length": 4000, "axial_load": 400e3, "hinges": "both"}


def said(call, *arguments, **keywords):
    with warnings.catch_warnings(record=True, action="always") as caught:
        call(*arguments, **keywords)
    return " ".join(str(each.message) for each in caught)


@pytest.mark.parametrize("layers", [0, 2])
@pytest.mark.parametrize("share", [0.995, 1.005])
def test_a_load_is_carried_up_to_a_ratio_of_one(layers, share):
    load = share * AREA * (30 + layers * GAIN)
    assert oc.layers_needed(CYLINDER, "teng2002", axial_load=load).layers == layers + (share > 1)


@pytest.mark.parametrize("share", [0.995, 1.005])
def test_under_loads_a_fractile_lowers_the_concretes_curve(share):
    low = oc.curve(changed(CYLINDER, wrap={"layers": 3}), "teng2002").fractile(0.05).peak_stress
    assert low < 0.95 * (30 + 3 * GAIN)
    found = oc.layers_needed(CYLINDER, "teng2002", axial_load=share * AREA * low, fractile=0.05)
    assert found.layers == 3 + (share > 1)


@pytest.mark.parametrize(("damage", "layers"), [({}, 0), ({"damage": 0.2}, 1), ({"past_load": 0.8}, 1)])
def test_a_damaged_column_never_gets_0_layers_under_a_load(damage, layers):
    column = changed(with_layers(TIED, 1), concrete=damage)
    assert oc.layers_needed(column, "combined", axial_load=500e3).layers == layers


def test_a_positive_moment_y_stretches_the_plus_z_side():
    bars = [oc.Bars(count=3, diameter=32, strength=420), oc.Bars(count=3, diameter=10, strength=420)]
    column = replace(OLD, bars=bars)
    assert sorted(np.sign(column.bar_places[0][:, 1])) == [-1, 1, 1]
    plus, minus = (oc.utilisation(column, "mander1988", axial_load=0, moment_y=sign * 1e8) for sign in (1, -1))
    one_bar = 804 * 420 * 300  # its yield force times the distance to the opposite bars
    assert one_bar < minus.moment_strength < 2 * one_bar < plus.moment_strength


def test_no_drift_is_above_a_tenth():
    confined = with_layers(changed(TIED, ties={"spacing": 50, "diameter": 12}), 6)
    assert oc.assess(confined, "combined", length=6000).drift == 0.10


@pytest.mark.parametrize("target", ["drift", "ductility"])
@pytest.mark.parametrize("share", [0.998, 1.002])
def test_a_target_at_a_fractile_is_reached_or_takes_one_more_layer(target, share):
    loading = SLENDER | {"axial_load": 1.5e6}
    median = getattr(oc.assess(with_layers(TIED, 1), "combined", **loading), target)
    low = median * math.exp(-0.5 * 0.99446)  # the scatter, times the normal deviate of 0.16
    asked = {target: share * low, "fractile": 0.16, "most_layers": 3}
    found = oc.layers_needed(TIED, "combined", wrap=SHEET, **asked, **loading)
    assert found.layers == 1 + (share > 1)
    assert getattr(found, target) == pytest.approx(0.6082 * getattr(found.assessment, target), rel=1e-3)


@pytest.mark.parametrize("share", [0.99, 1.01])
def test_p_delta_is_noted_once_it_takes_a_fifth_of_the_force(share):
    found = oc.assess(TIED, "mander1988", **SLENDER)
    load = share * 0.2 * found.force / found.drift
    assert len(p_delta_notes(replace(found, axial_load=load))) == (share > 1)


@pytest.mark.parametrize(("name", "safe"), [("gamma_c", 1.01), ("gamma_f", 1.01), ("alpha_cc", 0.99), ("phi", 0.99)])
def test_only_a_factor_that_adds_strength_is_doubted(name, safe):
    for value, is_doubted in ((safe, False), (1, False), (1 / safe, True)):
        assert (f"Did you mean {safe}?" in said(oc.Factors, **{name: value})) == is_doubted
        assert bool(said(oc.Factors, **{name: value})) == is_doubted
        assert len(doubts_of(oc.Factors(**{name: value}), TIED)) == is_doubted


@pytest.mark.parametrize(("eccentricity", "doubts"), [(0, 0), (0.02, 1), (2.9, 1), (3, 0), (3.1, 0)])
def test_a_least_eccentricity_under_a_hundredth_of_the_least_side_is_doubted(eccentricity, doubts):
    assert len(doubts_of(oc.Factors(least_eccentricity=eccentricity), BEAM)) == doubts


@pytest.mark.parametrize(("name", "low", "high"), [("gamma_s", 0.5, 10), ("phi", 0.1, 1.5)])
def test_the_range_of_a_factor(name, low, high):
    for inside, outside in ((low, 0.99 * low), (high, 1.01 * high)):
        assert getattr(oc.Factors(**{name: inside}), name) == inside
        with pytest.raises(oc.InputError, match=name):
            oc.Factors(**{name: outside})
