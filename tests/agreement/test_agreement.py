"""A quick sample of the table of agreement, and the faults that the whole of it has found."""

from dataclasses import replace

import pytest

import osconfine as oc
from agreement.answers import Answers
from agreement.awkward import LAYOUTS, SHAPES, awkward_case
from agreement.table import COMMANDS, FUNCTIONS, Row, compare
from osconfine.basics.units import SYSTEMS

pytestmark = pytest.mark.filterwarnings("ignore::osconfine.OsconfineWarning")  # the columns are awkward on purpose

# Each seed has the notes that excuse its gaps, so that a new gap cannot hide behind one.
SAMPLE = {
    1: ["a load at the centroid bends"],
    3: [],
    8: [],
    16: ["The strength is the curve's peak"],
    18: ["a load at the centroid bends", "its two ends do not peak together"],
    24: ["the section at the lap"],
    36: ["without its clause", "without its clause"],
    41: ["a load at the centroid bends"],
    43: ["Without its wrap, the column carries", "Without its wrap, the column carries", "without its clause"],
    47: [],
    49: ["a load at the centroid bends", "still rising at the drift capacity"],
    126: ["a load at the centroid bends", "still rising at the drift capacity"],
}


@pytest.mark.parametrize("seed", SAMPLE)
def test_the_functions_agree(seed):
    answers = Answers(awkward_case(seed))
    outcomes = {row.name: compare(row, answers) for row in FUNCTIONS}
    assert not {name: each for name, each in outcomes.items() if not each.agrees}, str(answers.case)
    assert sum(each.gap is None for each in outcomes.values()) <= 1  # only the row of a code's clauses may not apply
    assert [each.excuse for each in outcomes.values() if each.excuse] == SAMPLE[seed]


@pytest.mark.parametrize("row", COMMANDS, ids=lambda row: row.name)
def test_each_command_agrees_with_its_function(row):
    outcome = compare(row, Answers(awkward_case(58)))
    assert outcome.gap is not None
    assert outcome.agrees, outcome


def test_the_sample_holds_every_trait():
    traits = {trait for seed in SAMPLE for trait in awkward_case(seed).traits}
    assert traits >= {*SHAPES, *LAYOUTS, *SYSTEMS, "start", "both", "depth", "width"}
    assert traits >= {"wrap", "end wrap", "laps", "damage", "open hooks", "tension"}


def test_a_gap_passes_only_with_its_note():
    answers = Answers(awkward_case(0))
    row = Row("a gap of a tenth", 0.09, lambda a: 90, lambda a: 100)
    assert not compare(row, answers).agrees
    assert compare(row._replace(tolerance=0.11), answers).agrees
    assert compare(row._replace(excuses=(("assess", "no safety factors"),)), answers).agrees
    assert not compare(row._replace(excuses=(("assess", "no such words"),)), answers).agrees
    assert not compare(row._replace(tolerance=0.11, first=lambda a: None), answers).agrees


@pytest.mark.parametrize(("seed", "mode"), [(126, "flexure-shear"), (298, "shear")])
def test_unequal_bars_take_the_worse_mode_of_the_two_sides(seed, mode):
    found = Answers(awkward_case(seed)).assess
    assert found.mode == mode
    assert any("bent the other way" in note for note in found.notes)


def test_open_hooks_do_not_move_the_bars_into_each_other():
    column = oc.Column(
        section=oc.Circle(diameter=693, cover=34),
        concrete=oc.Concrete(strength=29),
        ties=oc.Ties(kind="hoop", diameter=12, spacing=185, strength=350, hooks=90),
        bars=[
            oc.Bars(count=8, diameter=22.35, strength=460),
            oc.Bars(count=2, diameter=41.9, strength=460, from_top=565.8),
        ],
    )
    assert oc.predict(column, "mander1988").strength == pytest.approx(29, rel=1e-3)
    assert oc.predict(replace(column, ties=replace(column.ties, hooks=135)), "mander1988").strength > 30
