"""Seeded columns as they are built, in N and mm."""

import math
from dataclasses import replace

import numpy as np

import osconfine as oc


def random_column(rng: np.random.Generator, is_square: bool = False) -> tuple[oc.Column, str, float, float]:
    """A column, a model for it, and its depth and area."""
    try:
        return _draw(rng, is_square)
    except oc.InputError as error:  # rarely, two bars meet at the waist of a small oblong with a thick cover
        if "overlap" not in str(error):
            raise
        return random_column(rng, is_square)


def _draw(rng: np.random.Generator, is_square: bool) -> tuple[oc.Column, str, float, float]:
    depth = float(rng.uniform(300, 900))
    cover = float(rng.uniform(20, 45))
    kind = rng.choice(["circle", "rectangle", "octagon", "oblong", "tube", "box"], p=[0.38, 0.38, *[0.06] * 4])
    if is_square:
        kind = "rectangle"
    wrapped = bool(rng.random() < 0.4) and kind not in ("tube", "box")
    ties = {"kind": "hoop", "diameter": float(rng.choice([8, 10, 12])), "spacing": float(rng.uniform(50, 250))}
    width = depth * float(rng.uniform(0.6, 0.95))
    legs = int(rng.integers(2, 5))
    count = int(rng.choice([8, 12, 16]))
    if kind in ("tube", "box"):
        depth = 2 * depth
        width = 2 * width
        count = 2 * count
    if kind in ("rectangle", "box"):
        ties |= {"legs_along_width": legs, "legs_along_depth": legs}
    wall = depth / 5
    section, area = {
        "circle": (oc.Circle(diameter=depth, cover=cover), math.pi * depth**2 / 4),
        "tube": (
            oc.Circle(diameter=depth, inner_diameter=depth - 2 * wall, cover=cover),
            math.pi * wall * (depth - wall),
        ),
        "rectangle": (oc.Rectangle(width=width, depth=depth, cover=cover, corner_radius=25 * wrapped), width * depth),
        "box": (oc.Rectangle(width=width, depth=depth, wall=wall, cover=cover), 2 * wall * (width + depth - 2 * wall)),
        "octagon": (oc.Octagon(width=depth, cover=cover), 0.828 * depth**2),
        "oblong": (oc.Oblong(width=width, depth=depth, cover=cover), width * depth - 0.215 * width**2),
    }[kind]
    if is_square:
        section = replace(section, width=depth)
        area = depth**2
    wrap = oc.Wrap(thickness=0.167, layers=int(rng.integers(2, 9)), modulus=240e3, strength=4000)
    column = oc.Column(
        section=section,
        concrete=oc.Concrete(strength=float(rng.uniform(20, 60))),
        wrap=wrap if wrapped else None,
        ties=oc.Ties(**ties, strength=float(rng.uniform(300, 500))),
        bars=oc.Bars(
            count=count,
            diameter=math.sqrt(4 * area * rng.uniform(0.01, 0.03) / count / math.pi),
            strength=float(rng.uniform(350, 550)),
        ),
    )
    published = {"circle": ["berradia2017", "teng2014", "teng2009", "lam2003"], "rectangle": ["lam2003"]}
    return column, str(rng.choice([*published.get(kind, []), "combined"])) if wrapped else "mander1988", depth, area
