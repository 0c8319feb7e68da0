import numpy as np
import pytest
from support import COLUMN, KINDS

import osconfine as oc
from osconfine.evidence.elements import run_elements


def record(curve, count, noise=1.0, slack=8e-4):
    """Idling, a slack start, two unloading loops that reload 6 % low, and readings after the rupture."""
    rng, turns = np.random.default_rng(1), np.array([0, 0.4, 0.3, 0.7, 0.55, 1]) * curve.ultimate_strain
    travel = np.append(0, np.cumsum(np.abs(np.diff(turns))))
    strain = np.interp(np.linspace(0, travel[-1], count), travel, turns)
    top = np.maximum.accumulate(strain)
    stress = np.maximum(curve.stress(top) - 0.8 * curve.modulus * (top - strain), 0)
    for turn in turns[[1, 3]]:
        rejoining = np.clip((top - turn) / (0.1 * turn), 0, 1)
        stress *= np.where(top > turn, 0.94 + 0.06 * rejoining, 1)
    strain = strain + slack * (1 - np.exp(-stress / 0.3))
    after = np.linspace(0, 1, count // 100)
    strain = np.concatenate([np.zeros(count // 50), strain, strain[-1] + 0.003 * after])
    stress = np.concatenate([np.zeros(count // 50), stress, 0.4 * stress[-1] * (1 - after)])
    return strain + noise * rng.normal(0, 2e-5, len(strain)), stress + noise * rng.normal(0, 0.4, len(stress))


@pytest.mark.parametrize("model", ["berradia2017", "teng2009", "mander1988"])
@pytest.mark.parametrize(
    ("count", "noise", "scale", "sign"), [(100_000, 1, -1e6, -1), (3000, 1, 100, 1), (1000, 0, 1, -1)]
)
def test_a_noisy_record_gives_back_its_curve_and_any_material(model, count, noise, scale, sign):
    true = oc.curve(COLUMN, model)
    strain, stress = record(true, count, noise)
    curve = oc.measured_curve(scale * strain, sign * stress)
    probes = np.linspace(0.002, 0.97 * true.ultimate_strain, 200)
    assert np.abs(curve.stress(probes) - true.stress(probes)).max() < 0.025 * true.peak_stress
    assert (curve.peak_stress, curve.ultimate_stress, curve.ultimate_strain) == pytest.approx(
        (true.peak_stress, true.ultimate_stress, true.ultimate_strain), rel=0.015
    )
    assert 0.7 < curve.modulus / true.modulus < 1.1
    assert all(run.passed for run in run_elements([(None, oc.material(curve, kind)) for kind in KINDS]))


def test_a_short_typed_table_is_kept_as_it_is():
    strain, stress = [0, 0.0005, 0.001, 0.002, 0.004, 0.008], [0, 13, 22, 30, 26, 15]
    curve = oc.measured_curve(strain, stress, wrapped=False)
    assert curve.stress(strain) == pytest.approx(stress)
    assert oc.Material.from_json(oc.material(curve).to_json()).backbone == curve.table()


def test_other_units_an_earlier_end_and_the_plot():
    strain, stress = record(true := oc.curve(COLUMN, "teng2009"), 5000)
    curve = oc.measured_curve(
        1e3 * strain, stress / 6.894757, units="kip-in", strain_unit="permille", ultimate_strain=0.006
    )
    assert (curve.ultimate_strain, curve.ultimate_stress * 6.894757) == pytest.approx(
        (0.006, true.stress(0.006)), rel=0.01
    )
    assert [text.get_text() for text in curve.plot().get_legend().get_texts()] == ["left out", "kept", "curve"]


@pytest.mark.parametrize(
    ("edit", "options", "words"),
    [
        (lambda e, s: (e[:-1], s), {}, "one length"),
        (lambda e, s: (e, np.where(np.arange(len(s)) == 4, np.nan, s)), {}, "reading 5"),
        (lambda e, s: (e, 1e6 * s), {}, "not concrete's"),
        (lambda e, s: (0 * e, s), {}, "never changes"),
        (lambda e, s: (3e4 * e, s), {}, "Give strain_unit"),
        (lambda e, s: (100 * e, s), {"strain_unit": "ratio"}, "strain_unit"),
    ],
)
def test_bad_records_are_refused(edit, options, words):
    with pytest.raises(oc.InputError, match=words):
        oc.measured_curve(*edit(*record(oc.curve(COLUMN, "teng2009"), 1000)), **options)


def test_the_command_reads_a_french_record(cli, tmp_path):
    strain, stress = record(true := oc.curve(COLUMN, "teng2009"), 4000)
    rows = "".join(f"{i};{100 * e:.5f};{1e3 * s:.1f}\n" for i, (e, s) in enumerate(zip(strain, stress, strict=True)))
    (tmp_path / "lab.csv").write_text("Essai 3\nTime;Axial strain (%);Stress (kPa)\n" + rows.replace(".", ","))
    assert cli("measured", "lab.csv", "-o", "m.json", "--plot", "m.png").exit_code == 0
    curve = oc.load_material(tmp_path / "m.json").curve
    assert (curve.peak_stress, curve.ultimate_strain) == pytest.approx(
        (true.peak_stress, true.ultimate_strain), rel=0.015
    )
    assert (tmp_path / "m.png").read_bytes().startswith(b"\x89PNG")
