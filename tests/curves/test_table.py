import numpy as np
import pytest
from hypothesis import given, settings
from support import COLUMN, WRAPPED, columns, curves_of

import osconfine as oc


def worst(curve, table):
    strain = np.union1d(np.linspace(0, curve.ultimate_strain, 8001), np.geomspace(1e-8, curve.ultimate_strain, 1000))
    return np.abs(np.interp(strain, table.strain, table.stress) - curve.stress(strain)).max() / curve.peak_stress


@settings(max_examples=60)
@given(columns())
def test_a_default_table_is_close_small_and_keeps_its_key_points(column):
    for curve in curves_of(column):
        table = curve.table()
        assert worst(curve, table) <= 1e-3
        assert len(table) <= 60
        assert curve.peak_strain in table.strain
        assert table.stress.max() == pytest.approx(curve.peak_stress, rel=1e-12)
        assert (table.strain[-1], table.stress[-1]) == pytest.approx(
            (curve.ultimate_strain, curve.ultimate_stress), rel=1e-12
        )


@pytest.mark.parametrize("model", ["berradia2017", "lee2010", "teng2014", "mander1988"])
@pytest.mark.parametrize("tolerance", [1e-2, 1e-4, 1e-6])
def test_any_tolerance_is_met(model, tolerance):
    curve = oc.curve(COLUMN, model)
    assert worst(curve, curve.table(tolerance)) <= tolerance


def test_usual_curves_need_about_thirty_points():
    assert (
        max(len(oc.curve(COLUMN, name).table()) for name in ("berradia2017", "lam2003", "li2004", "mander1988")) <= 32
    )


def test_kinks_are_kept_exactly():
    assert (
        oc.predict(COLUMN, "mesbah2017").details["transition_strain"] in oc.curve(COLUMN, "mesbah2017").table().strain
    )
    assert {0.002, 0.004, 0.006} <= set(oc.curve(COLUMN, "mander1988", "cover").table().strain.tolist())


@pytest.mark.parametrize("tolerance", [0, -1, 1, float("nan")])
def test_a_bad_tolerance_is_refused(tolerance):
    with pytest.raises(oc.InputError, match="tolerance"):
        oc.curve(COLUMN, "li2004").table(tolerance)


def test_a_table_prints_its_points():
    table = oc.curve(COLUMN, "berradia2017").table()
    header, *rows = str(table).splitlines()
    assert header.split() == ["strain", "stress"]
    assert np.array([row.split() for row in rows], float)[:, 1] == pytest.approx(table.stress, rel=1e-5)


def test_a_curve_takes_line_options():
    line = oc.curve(COLUMN, "berradia2017").plot(c="red", ls="--", lw=3).lines[0]
    assert (line.get_color(), line.get_linestyle(), line.get_linewidth()) == ("red", "--", 3)


def test_the_hoop_strain_by_hand():
    # Jiang and Teng at εl = 0.005, where the pressure is 2 x 240,000 x 0.334 x 0.005 / 400 = 2.004 MPa.
    strain = 0.002 * 0.85 * (1 + 8 * 2.004 / 30) * (2.875**0.7 - np.exp(-17.5))
    assert oc.curve(WRAPPED, "teng2014").hoop_strain(strain) == pytest.approx(0.005, rel=1e-3)
    # Spoelstra and Monti: εl = (Ec ε - f) / (2 β f).
    for column in (WRAPPED, COLUMN):
        curve = oc.curve(column, "spoelstra1999")
        stress = curve.stress(0.006)
        by_hand = (27386 * 0.006 - stress) / (2 * (27386 / 30 - 500) * stress)
        assert curve.hoop_strain(0.006) == pytest.approx(by_hand, rel=2e-3)


def test_only_the_step_by_step_models_have_a_hoop_strain():
    found = {curve.origin.model: curve for curve in curves_of(WRAPPED) if "hoop_strain" in curve.table().to_frame()}
    with pytest.raises(oc.InputError, match=f"Only {' and '.join(sorted(found, reverse=True))} solve"):
        oc.curve(WRAPPED, "lam2003").hoop_strain(0.001)
    for curve in found.values():
        stored = oc.Material.from_json(oc.material(curve).to_json()).curve
        assert stored.to_frame().hoop_strain.iloc[-1] == pytest.approx(0.586 * 4300 / 240e3)
        assert curve.hoop_strain([-0.001, 0.2]) == pytest.approx([0, np.nan], nan_ok=True)
