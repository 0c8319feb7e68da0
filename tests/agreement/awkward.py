"""Seeded awkward columns, each with a model, a load and the way it is held."""

import math
from contextlib import suppress
from typing import NamedTuple

import numpy as np

import osconfine as oc
from osconfine.basics.units import SYSTEMS

SHAPES = ("rectangle", "circle", "square", "oblong", "box", "octagon", "tube")
LAYOUTS = ("even", "unequal in depth", "unequal in width", "even")
_FOR_TIES = ("mander1988", "razvi1999", "saatcioglu1992", "scott1982", "hoshikuma1997", "ec2", "ec8")
_FOR_WRAPS = ("combined", "lam2003", "aci440", "cnr200", "tbdy2018", "teng2014", "berradia2017", "karim2016")
_FOR_DAMAGE = "mesbah2017"


class Case(NamedTuple):
    """The length and the load are in the column's units. `traits` says in words what is awkward about it."""

    seed: int
    column: oc.Column
    model: str
    length: float
    axial_load: float
    hinges: str
    direction: str
    traits: tuple[str, ...]

    @property
    def loading(self):
        return {name: getattr(self, name) for name in ("length", "axial_load", "hinges", "direction")}

    def to(self, units):
        old = SYSTEMS[self.column.units]
        new = SYSTEMS[units]
        length = self.length * old.length / new.length
        load = self.axial_load * old.force / new.force
        return self._replace(column=self.column.to(units), length=length, axial_load=load)

    def __str__(self):
        return f"column {self.seed} ({', '.join(self.traits)})"


def awkward_case(seed):
    """The shapes, layouts and unit systems take turns, so any run of seeds holds them all. The rest is random."""
    rng = np.random.default_rng(seed)
    while True:
        try:
            return _draw(rng, seed)
        except oc.InputError as error:
            if "overlap" not in str(error):  # a further layer may meet the bars that lie all round
                raise


def _draw(rng, seed):
    shape = SHAPES[seed % len(SHAPES)]
    layout = LAYOUTS[seed % len(LAYOUTS)]
    units = list(SYSTEMS)[seed % len(SYSTEMS)]
    hinges = str(rng.choice(["start", "both"]))
    direction = str(rng.choice(["depth", "width"]))

    section = _section(rng, shape)
    side = section.sides[direction == "depth"]
    span = max(side * rng.uniform(1.5, 6), max(section.sides))
    is_wrapped = shape not in ("box", "tube") and rng.random() < 0.55
    is_end_wrap = is_wrapped and rng.random() < 0.35
    is_lapped = rng.random() < 0.25
    is_damaged = rng.random() < 0.2
    has_open_hooks = rng.random() < 0.2
    wrap = oc.Wrap(
        thickness=0.167,
        layers=int(rng.integers(1, 8)),
        modulus=240e3,
        strength=3800,
        length=span * rng.uniform(0.2, 0.6) if is_end_wrap else None,
    )
    legs = {} if section.has_round_ties else dict.fromkeys(("legs_along_width", "legs_along_depth"), rng.integers(2, 5))
    column = oc.Column(
        section=section,
        concrete=oc.Concrete(strength=rng.uniform(17, 55), damage=rng.uniform(0.1, 0.5) if is_damaged else None),
        wrap=wrap if is_wrapped else None,
        ties=oc.Ties(
            kind="hoop",
            diameter=rng.choice([6.0, 8.0, 10.0, 12.0]),
            spacing=rng.uniform(60, 300),
            strength=rng.uniform(250, 500),
            hooks=90 if has_open_hooks else 135,
            **legs,
        ),
        bars=_bars(rng, section, layout, is_lapped),
    )
    model = _model(rng, column)

    is_pulled = rng.random() < 0.15
    load = rng.uniform(0.02, 0.55) * section.area * column.concrete.strength
    if is_pulled:
        load = -rng.uniform(0.05, 0.4) * column.steel_area * column.bar_groups[0].strength
    present = {"wrap": is_wrapped, "end wrap": is_end_wrap, "laps": is_lapped, "damage": is_damaged}
    present |= {"open hooks": has_open_hooks, "tension": is_pulled}
    traits = (shape, layout, units, hinges, direction, model, *(name for name in present if present[name]))
    length = 2 * span if hinges == "both" else span
    return Case(seed, column, model, length, load, hinges, direction, traits).to(units)


def _section(rng, shape):
    depth = rng.uniform(350, 800)
    width = depth * rng.uniform(0.6, 0.9)
    cover = rng.uniform(20, 40)
    if shape == "rectangle":
        depth, width = rng.permutation([depth, width])
        return oc.Rectangle(width=width, depth=depth, cover=cover, corner_radius=25)
    if shape == "square":
        return oc.Rectangle(width=depth, depth=depth, cover=cover, corner_radius=25)
    if shape == "box":
        return oc.Rectangle(width=2 * width, depth=2 * depth, wall=0.4 * depth, cover=cover)
    if shape == "tube":
        return oc.Circle(diameter=2 * depth, inner_diameter=1.2 * depth, cover=cover)
    if shape == "oblong":
        return oc.Oblong(width=depth, depth=depth * rng.uniform(1.2, 1.5), cover=cover)
    if shape == "octagon":
        return oc.Octagon(width=depth, cover=cover)
    return oc.Circle(diameter=depth, cover=cover)


def _bars(rng, section, layout, is_lapped):
    count = 24 if section.void() else 8
    diameter = math.sqrt(4 * section.area * rng.uniform(0.008, 0.025) / count / math.pi)
    steel = {"strength": rng.uniform(280, 520), "lap_length": diameter * rng.uniform(15, 45) if is_lapped else None}
    if layout == "even":
        return oc.Bars(count=count, diameter=diameter, **steel)
    if layout == "unequal in width":  # three large bars cannot lie evenly among the others, in either direction
        return [
            oc.Bars(count=3, diameter=1.4 * diameter, **steel),
            oc.Bars(count=count - 3, diameter=0.7 * diameter, **steel),
        ]
    depth = section.sides[1]
    inset = section.cover + 12 + rng.uniform(2, 3) * diameter
    extra = oc.Bars(count=2, diameter=1.5 * diameter, from_top=rng.choice([inset, depth - inset]), **steel)
    return [oc.Bars(count=count, diameter=0.8 * diameter, **steel), extra]


def _model(rng, column):
    """A model that draws a curve for the column. The one that counts damage comes first, if there is any."""
    names = rng.permutation(_FOR_WRAPS if column.wrap else _FOR_TIES).tolist()
    if column.wrap and column.concrete.damage:
        names.insert(0, _FOR_DAMAGE)
    for name in names:
        with suppress(oc.InputError):
            oc.curve(column, name)
            return name
    raise AssertionError(f"no model describes {column!r}")
