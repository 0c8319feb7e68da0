"""Models against their authors' check values, and properties that hold for all of them."""

import warnings
from dataclasses import replace

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from support import COLUMN, NEW_SHAPES, RECTANGLE, WRAPPED, changed, columns, needs_structuralcodes

import osconfine as oc

W = oc.Column(
    section=oc.Circle(diameter=400, cover=25),
    concrete=oc.Concrete(strength=30),
    ties=oc.Ties(kind="hoop", diameter=10, spacing=100, strength=400),
)
ROUNDED = changed(RECTANGLE, section={"corner_radius": 30}, wrap={"layers": 4})


@pytest.mark.parametrize(
    ("model", "strength", "strain", "detail", "value"),
    [
        ("scott1982", 33.70, 0.00225, "Z", 35.2),
        ("ec2", 36.72, 0.00300, "ultimate_strain", 0.0125),
        ("ec8", 37.68, 0.00456, "ultimate_strain", 0.0218),
        ("hoshikuma1997", 44.04, 0.00607, "ultimate_strain", 0.0141),
        ("saatcioglu1992", 41.15, 0.00572, "strain_at_85", 0.0107),
    ],
)
def test_values_from_independent_implementations(model, strength, strain, detail, value):
    found = oc.predict(W, model)
    assert (found.strength, found.strain, found.details[detail]) == pytest.approx((strength, strain, value), rel=4e-3)
    assert oc.curve(W, model).stress(found.strain) == pytest.approx(strength, rel=1e-3)


def test_rectangles_by_hand():
    # Core 340 by 340, held at the corners 330 apart: ρs = 0.00924, and fl = 1.848 MPa each way.
    square = replace(W, section=oc.Rectangle(width=400, depth=400, cover=25))
    k2, alpha = 0.26 * (3.4 * 340 / 330 / 1.848) ** 0.5, (1 - 4 * 330**2 / 6 / 340**2) * (1 - 100 / 680) ** 2
    found = [oc.predict(square, model).strength for model in ("hoshikuma1997", "saatcioglu1992", "ec2")]
    assert found == pytest.approx(
        [30 + 0.76 * 3.696, 30 + 6.7 * (k2 * 1.848) ** 0.83, 30 + 5 * alpha * 1.848], rel=1e-4
    )


@needs_structuralcodes
def test_ec2s_high_strength_constants_are_those_of_structuralcodes():
    from structuralcodes.codes import ec2_2004

    column = changed(W, concrete={"strength": 70})
    cover = oc.curve(column, "ec2", "cover")
    expected = 70 * (1 - 0.5 ** ec2_2004.n_parabolic_rectangular(70)), ec2_2004.eps_cu2(70)
    assert (cover.stress(ec2_2004.eps_c2(70) / 2), cover.ultimate_strain) == pytest.approx(expected)


def test_lis_reading_is_an_option_and_old_calibrations_keep_it(tmp_path):
    assert oc.predict(W, "hoshikuma1997", li_reading=True).strength == pytest.approx(35.3, abs=0.05)
    tests = [oc.Specimen(column=changed(W, ties={"spacing": s}), strength=40) for s in (60, 80, 100)]
    path = tmp_path / "lab.json"
    with warnings.catch_warnings(action="ignore"):
        oc.calibrate(tests, "hoshikuma1997", prior=1e-3).save(path)
    assert oc.predict(W, path).strength == pytest.approx(44.04, abs=0.05)
    path.write_text(path.read_text().replace('"format_version": 5', '"format_version": 1'))
    assert oc.predict(W, path).strength == pytest.approx(35.3, abs=0.05)


def test_manders_ultimate_factor():
    usual, doubled = (oc.curve(W, "mander1988", ultimate_factor=f).ultimate_strain - 0.004 for f in (None, 2.8))
    assert doubled == pytest.approx(2 * usual)


@pytest.mark.parametrize("column", [changed(COLUMN, wrap={"layers": 4}), ROUNDED])
def test_combined_meets_its_parts_and_is_never_worse_than_the_bare_column(column):
    bare, both = oc.curve(column, "mander1988"), oc.curve(column, "combined")
    strain = bare.table().strain
    assert oc.curve(changed(column, wrap={"thickness": 0.01, "layers": 1}), "combined").stress(strain) == pytest.approx(
        bare.stress(strain), abs=0.01
    )
    loose = changed(column, ties={"spacing": 5000, "diameter": 1})
    ours, published = (oc.curve(loose, model) for model in ("combined", "lam2003"))
    assert (ours.ultimate_strain, ours.ultimate_stress) == pytest.approx(
        (published.ultimate_strain, published.ultimate_stress)
    )
    assert (both.stress(strain) >= bare.stress(strain) - 0.01).all() and both.peak_stress > bare.peak_stress
    assert oc.recommend(ROUNDED)[0].model == "combined"


@pytest.mark.parametrize("name", ["octagon", "oblong"])
def test_combined_takes_other_solid_shapes(name):
    column = replace(NEW_SHAPES[name], wrap=replace(COLUMN.wrap, layers=8))
    assert oc.predict(column, "combined").strength > oc.predict(column, "mander1988").strength + 2


@pytest.mark.parametrize(
    ("column", "model", "words"),
    [
        (changed(COLUMN, ties={"diameter": 6, "spacing": 300}), "teng2014", "ties are light"),
        (changed(COLUMN, concrete={"strength": 40.5}), "fahmy2010", "change at 40 MPa"),
        (COLUMN, "shirmohammadi2015", "adds only"),
        (RECTANGLE, "aci440", "corner_radius"),
        (changed(WRAPPED, wrap={"thickness": 0.04}), "teng2009", "under fco"),
        (
            changed(WRAPPED, wrap={"thickness": 2, "modulus": 16e3, "strength": 1250, "layers": 6}),
            "lam2003",
            "at most 0.1",
        ),
    ],
)
def test_a_published_models_fault_is_warned_of(column, model, words):
    with pytest.warns(oc.RangeWarning, match=words):
        oc.predict(column, model)


def test_aci440_gives_sharp_corners_no_credit():
    sharp = oc.predict(changed(ROUNDED, section={"corner_radius": 0}), "aci440")
    assert (sharp.strength, sharp.strain, oc.predict(ROUNDED, "aci440").strength > 31) == (30, 0.003, True)


def answer(column, model):
    """Strength and strain, or None if the model refuses the column or warns that it is outside its range."""
    try:
        found = oc.predict(column, model)
    except oc.InputError:
        return None
    return None if "outside its range" in " ".join(found.notes) else (found.strength, found.strain or 1)


@st.composite
def usual_columns(draw):
    """Mostly inside the models' ranges, where they do not warn."""
    size = draw(st.sampled_from([150, 160, 205, 300, 400]))
    round_ = draw(st.booleans())
    wrap = oc.Wrap(
        thickness=draw(st.floats(0.05, 1.5)), modulus=draw(st.sampled_from([30e3, 240e3])), ultimate_strain=0.016
    )
    ties = oc.Ties(kind="spiral", diameter=draw(st.floats(3, 10)), spacing=draw(st.floats(30, 700)), strength=400)
    return oc.Column(
        section=oc.Circle(diameter=size, cover=10)
        if round_
        else oc.Rectangle(width=size, depth=0.8 * size, cover=10, corner_radius=35),
        concrete=oc.Concrete(strength=draw(st.sampled_from([17, 25, 30, 36.2, 39.9, 49]))),
        wrap=draw(st.sampled_from([wrap, wrap, None])),
        ties=draw(st.sampled_from([ties, ties, None])),
    )


@settings(max_examples=120)
@given(usual_columns() | columns(), st.sampled_from([1.004, 1.5]))
def test_more_confinement_is_never_worse_and_small_changes_stay_small_unless_it_warns(column, factor):
    stronger = [changed(column, wrap={"thickness": column.wrap.thickness * factor})] if column.wrap else []
    if column.ties and column.ties.spacing > factor * column.ties.diameter:
        stronger.append(changed(column, ties={"spacing": column.ties.spacing / factor}))
    if column.wrap and not column.ties and column.section.cover is not None and factor > 1.1:
        stronger.append(replace(column, ties=oc.Ties(kind="hoop", diameter=2, spacing=100, strength=400)))
    nudged = [*stronger, changed(column, concrete={"strength": column.concrete.strength * 1.004})]
    for model in oc.model_names():
        if before := answer(column, model):
            for after in filter(None, (answer(other, model) for other in stronger)):
                assert after[0] >= before[0] * (1 - 1e-4) and after[1] >= before[1] * (1 - 1e-4), model
            for after in filter(None, (answer(other, model) for other in nudged if factor < 1.1)):
                assert after == pytest.approx(before, rel=0.02), model


def test_strain_energy_and_benzaids_effectiveness_by_hand():
    curve = oc.curve(COLUMN, "li2004")
    assert curve.energy == pytest.approx(2 / 3 * curve.peak_stress * curve.ultimate_strain, rel=1e-4)
    square = replace(WRAPPED, section=oc.Rectangle(width=200, depth=200))
    found = oc.predict(square, "benzaid2013", geometric=True)
    assert found.details["geometric_effectiveness"] == pytest.approx(1 / 3)
    assert found.strength == pytest.approx(30 + 1.6 / 3 * found.details["wrap_pressure"])


def test_the_fewest_layers_by_hand():
    # teng2002: a layer adds 2 x 2 x 0.167 x 4300 / 400 = 7.181 MPa, and 0.002 x 15 x 3.59 / 30 = 0.00359.
    assert oc.layers_needed(WRAPPED, "teng2002", strength=51.5).layers == 3
    assert oc.layers_needed(WRAPPED, "teng2002", strength=51.6).layers == 4
    found = oc.layers_needed(WRAPPED, "teng2002", strength=40, strain=0.02)
    assert (found.layers, found.column.wrap.layers, found.strain) == (5, 5, pytest.approx(0.02195, rel=1e-3))
    cautious = oc.layers_needed(WRAPPED, "teng2002", strength=51.5, fractile=0.05)
    lows = [
        oc.predict(changed(WRAPPED, wrap={"layers": n}), "teng2002").interval(0.9).strength[0]
        for n in (cautious.layers - 1, cautious.layers)
    ]
    assert lows[0] < 51.5 <= lows[1] == pytest.approx(cautious.strength)
    for model, target, words in (
        ("aci440", {"strain": 0.02}, "strain of 0.01"),
        ("plain", {"strength": 40}, "ignores"),
    ):
        with pytest.raises(oc.InputError, match=words):
            oc.layers_needed(WRAPPED, model, **target)
