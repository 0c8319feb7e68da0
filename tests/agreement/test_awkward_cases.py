"""Single columns on which two ways of asking once gave two answers."""

from dataclasses import replace

import pytest

import osconfine as oc

TIES = oc.Ties(kind="hoop", diameter=10, spacing=100, strength=420)
BARE = oc.Column(
    section=oc.Circle(diameter=500, cover=30),
    concrete=oc.Concrete(strength=28),
    ties=TIES,
    bars=oc.Bars(count=10, diameter=20, strength=420),
)
SHEET = oc.Wrap(thickness=0.167, modulus=240e3, strength=3800, layers=5)


@pytest.mark.parametrize("eccentricity", [None, 30])
def test_a_column_that_is_wrapped_at_its_ends_is_crushed_in_its_middle(eccentricity):
    def peak(column, model="combined"):
        return oc.axial_response(column, model, 3000, eccentricity=eccentricity).load.max()

    with pytest.warns(oc.OsconfineWarning, match="leaves the middle of this height bare"):
        assert peak(replace(BARE, wrap=replace(SHEET, length=1450))) == pytest.approx(peak(BARE, "mander1988"))
    assert peak(replace(BARE, wrap=replace(SHEET, length=1500))) > 1.1 * peak(BARE, "mander1988")


def test_a_section_says_that_it_is_the_wrapped_one():
    notes = oc.interaction(replace(BARE, wrap=replace(SHEET, length=500)), "combined").notes
    assert any("Beyond wrap.length" in note for note in notes)


@pytest.mark.parametrize(("width", "depth", "large", "small"), [(600, 400, 20, 16), (400, 600, 25, 20)])
def test_two_sizes_of_bar_share_the_faces_as_the_larger_alone(width, depth, large, small):
    section = oc.Rectangle(width=width, depth=depth, cover=30)
    groups = [oc.Bars(count=4, diameter=size, strength=420) for size in (large, small)]
    mixed = replace(BARE, section=section, bars=groups)
    (alone,) = replace(BARE, section=section, bars=replace(groups[0], count=8)).bar_places
    for y, z in mixed.bar_places[1]:
        assert min(abs(alone - (y, z)).max(axis=1)) <= (large - small) / 2 + 1e-6


def test_a_pushover_above_the_assessed_force_says_why():
    column = replace(BARE, wrap=SHEET)
    held = {"length": 2000, "axial_load": -600e3}
    pushed = oc.lateral_response(column, "combined", **held)
    assert pushed.force.max() > 1.06 * oc.assess(column, "combined", **held).force
    assert any("Rely on the lesser" in note for note in pushed.notes)
    assert not any(
        "Rely on" in note for note in oc.lateral_response(BARE, "combined", length=2000, axial_load=1e6).notes
    )


@pytest.mark.parametrize(("header", "cells"), [("Ties", "#3@8/16"), ("Ties", "#4@4/8"), ("Ties,Tie spacing", "#4,4/8")])
def test_two_spacings_are_no_fraction_of_a_foot(header, cells, tmp_path):
    text = f"Mark,Section (in),Cover (in),f'c (psi),Bars,fy (ksi),{header},fyt (ksi),length (ft)\n"
    (tmp_path / "in.csv").write_text(f"{text}C1,16x24,1.5,4000,8-#8,60,{cells},60,10\n", encoding="utf-8")
    with pytest.raises(oc.InputError, match="more than one spacing"):
        oc.read_schedule(tmp_path / "in.csv")


def test_a_lap_in_bar_diameters_is_doubted(recwarn):
    replace(BARE, bars=replace(BARE.bars, lap_length=100))
    assert not recwarn
    with pytest.warns(oc.DoubtfulInputWarning, match="Is it in bar diameters"):
        oc.Column(section=BARE.section, concrete=BARE.concrete, ties=TIES, bars=replace(BARE.bars, lap_length=99))


def test_a_generator_may_reuse_its_case():
    def cases():
        case = {"model": "mander1988"}
        for strength in (20, 40):
            case["column"] = replace(BARE, concrete=oc.Concrete(strength=strength))
            yield case

    in_a_loop = [oc.predict(**case).strength for case in cases()]
    assert [each.value.strength for each in oc.run_batch(oc.predict, cases(), progress=False)] == in_a_loop
