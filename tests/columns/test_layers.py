"""Several sizes of bar in one layer. The ties' inner faces are 200 mm apart, so the places follow by hand."""

import numpy as np
import pytest

import osconfine as oc


def places(*groups, from_top=40):
    """For each diameter, the places of its bars across the width, as OpenSees is given them."""
    beam = oc.Column(
        section=oc.Rectangle(width=252, depth=400, cover=20),
        concrete=oc.Concrete(strength=20),
        ties=oc.Ties(kind="hoop", diameter=6, spacing=100, strength=380),
        bars=[
            *(oc.Bars(count=count, diameter=size, strength=350, from_top=from_top) for count, size in groups),
            oc.Bars(count=2, diameter=14, strength=350, from_top=360),
        ],
    )
    fibres = np.array(
        [words[:3] for name, *words in oc.fibre_section(beam, "mander1988").commands(1) if name == "fiber"]
    )
    found = {}
    for _, size in groups:
        y, z, _ = fibres[np.isclose(fibres[:, 2], np.pi * size**2 / 4)].T
        assert y == pytest.approx(200 - from_top)
        found[size] = sorted(z.round(3))
    return found


@pytest.mark.parametrize(
    ("groups", "expected"),
    [
        ([(2, 10), (2, 15)], {10: [-95, 95], 15: [-32.5, 32.5]}),  # three gaps of 50
        ([(2, 15), (2, 10)], {15: [-92.5, 92.5], 10: [-30, 30]}),
        ([(3, 20), (2, 10)], {20: [-90, 0, 90], 10: [-45, 45]}),  # four gaps of 30
        ([(2, 10), (3, 20)], {10: [-95, 95], 20: [-50, 0, 50]}),
        ([(1, 20), (2, 12), (2, 18)], {20: [0], 12: [-94, 94], 18: [-49, 49]}),
        ([(2, 10), (4, 40)], {10: [-95, 95], 40: [-66, -22, 22, 66]}),  # five gaps of 4
    ],
)
def test_the_first_group_takes_the_corners_and_the_others_lie_between(groups, expected):
    assert places(*groups) == expected


def test_groups_that_do_not_overlap_keep_their_own_places():
    assert places((4, 20), (1, 10)) == {20: [-90, -30, 30, 90], 10: [0]}


@pytest.mark.parametrize(("groups", "words"), [([(4, 25), (4, 32)], "overlap"), ([(3, 20), (1, 10)], "odd count")])
def test_a_layer_that_cannot_be_built_is_refused(groups, words):
    with pytest.raises(oc.InputError, match=words):
        places(*groups)
