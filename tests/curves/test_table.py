import numpy as np
import pytest
from hypothesis import given, settings
from support import COLUMN, columns, curves_of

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
