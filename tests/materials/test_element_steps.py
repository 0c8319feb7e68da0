"""A single-element test does not depend on the size of its steps."""

from itertools import pairwise

import numpy as np
import pytest
from support import WRAPPED

import osconfine as oc
from osconfine.analysis.element import element_tests
from osconfine.materials.kinds import KINDS


@pytest.mark.filterwarnings("ignore::osconfine.FitWarning")
@pytest.mark.parametrize("kind", KINDS)
def test_turning_points_give_the_stresses_of_small_steps(kind):
    material = oc.material(oc.curve(WRAPPED, "teng2009"), kind)
    turns = [0.002, -0.001, 0.0015, 0.003, 0.0005, 0.004, 0.003995, 0.0041, 0.0041, 0.006, 0.004, 0.00601, 0.001, 0.007]
    fine = np.concatenate([np.linspace(start, stop, 501)[1:] for start, stop in pairwise([0, *turns])])
    (expected,) = element_tests([(material.commands(1), fine)])  # OpenSees gets just these steps
    assert oc.element_test(material, turns) == pytest.approx(expected[499::500], abs=1e-3)


def test_histories_that_go_nowhere():
    material = oc.material(oc.curve(WRAPPED, "teng2009"))
    assert oc.element_test(material, []).tolist() == []
    assert oc.element_test(material, [0, 0]) == pytest.approx([0, 0])
