"""Seeded columns as they are built, in N and mm."""

import math

import numpy as np

import osconfine as oc


def random_column(rng: np.random.Generator) -> tuple[oc.Column, str, float, float]:
    """A column, a model for it, and its depth and area."""
    depth, cover = float(rng.uniform(300, 900)), float(rng.uniform(20, 45))
    round_, wrapped = (rng.random(2) < [0.5, 0.4]).tolist()
    ties = {"kind": "hoop", "diameter": float(rng.choice([8, 10, 12])), "spacing": float(rng.uniform(50, 250))}
    if round_:
        section, area, count = oc.Circle(diameter=depth, cover=cover), math.pi * depth**2 / 4, int(rng.integers(8, 21))
    else:
        width, legs = depth * float(rng.uniform(0.6, 1.1)), int(rng.integers(2, 5))
        section = oc.Rectangle(width=width, depth=depth, cover=cover, corner_radius=25 * wrapped)
        area, count = width * depth, int(rng.choice([8, 12, 16]))
        ties |= {"legs_along_width": legs, "legs_along_depth": legs}
    column = oc.Column(
        section=section,
        concrete=oc.Concrete(strength=float(rng.uniform(20, 60))),
        wrap=oc.Wrap(thickness=0.167, layers=int(rng.integers(2, 9)), modulus=240e3, strength=4000)
        if wrapped
        else None,
        ties=oc.Ties(**ties, strength=float(rng.uniform(300, 500))),
        bars=oc.Bars(
            count=count,
            diameter=math.sqrt(4 * area * rng.uniform(0.01, 0.03) / count / math.pi),
            strength=float(rng.uniform(350, 550)),
        ),
    )
    wrap_models = ["berradia2017", "teng2014", "teng2009", "lam2003"] if round_ else ["lam2003"]
    return column, str(rng.choice(wrap_models)) if wrapped else "mander1988", depth, area
