"""The default section's cover falls as gently as a close fit can."""

import numpy as np
import pytest
from support import TIED, UNITS, changed

import osconfine as oc


def manders_cover(strain, strength):
    """Popovics' curve to twice the peak strain, then a line to zero at 0.006."""
    modulus = 5000 * strength**0.5
    power, x = modulus / (modulus - strength / 0.002), np.minimum(strain / 0.002, 2)
    return strength * x * power / (power - 1 + x**power) * np.clip((0.006 - strain) / 0.002, 0, 1)


@pytest.mark.parametrize("strength", [15, 20, 24, 28, 33, 38, 42, 47, 52])
def test_it_keeps_its_stiffness_and_strength_and_falls_more_gently_than_its_curve(strength):
    cover = oc.fibre_section(changed(TIED, concrete={"strength": strength}), "mander1988").cover
    strain = np.linspace(0, 0.008, 401)
    stress, exact = oc.element_test(cover, strain), manders_cover(strain, strength)
    service = np.argmax(exact > 0.4 * strength)
    assert stress[service] == pytest.approx(exact[service], rel=0.03)
    assert stress.max() == pytest.approx(strength, rel=0.035)
    assert np.abs(stress - exact).max() / strength == pytest.approx(cover.errors.stress, abs=0.003)
    assert cover.errors.stress < 0.1
    assert np.diff(stress).min() > 0.95 * np.diff(exact).min()
    assert stress[strain > 0.0066] == pytest.approx(0, abs=1e-6)
    assert oc.Material.from_json(cover.to_json()) == cover


@pytest.mark.parametrize("strength", [25, 45])
@pytest.mark.parametrize("units", list(UNITS)[1:])
def test_it_does_not_depend_on_the_units(strength, units):
    column = changed(TIED, concrete={"strength": strength})
    base, other = (oc.fibre_section(each, "mander1988").cover.backbone for each in (column, column.to(units)))
    assert other.stress * UNITS[units][0] == pytest.approx(base.stress, abs=1e-4 * strength)


@pytest.mark.parametrize("options", [{"after": "fail"}, {"material": "Concrete01+Concrete01"}])
def test_a_cover_that_fails_or_is_named_gets_the_closest_fit(options):
    cover = oc.fibre_section(TIED, "mander1988", **options).cover
    strain = np.linspace(0, 0.006, 61)
    assert oc.element_test(cover, strain) == pytest.approx(manders_cover(strain, 30), abs=0.04 * 30)


def test_a_members_slow_cover_is_not_eased():
    assert oc.member(TIED, "mander1988", length=3000).section.cover.errors.stress < 1e-3
