"""Columns and helpers that several test files use."""

import subprocess
import sys
from dataclasses import replace
from itertools import pairwise
from pathlib import Path

import numpy as np
import pytest
from hypothesis import strategies as st

import osconfine as oc
from osconfine.analysis.solver import advance

ROOT = Path(__file__).parents[1]
EXAMPLES = ROOT / "docs" / "examples"
CYCLIC = ("Hysteretic", "Concrete01", "ASDConcrete1D", "Concrete02", "Concrete01+Hysteretic")
KINDS = ("ElasticMultiLinear", "Concrete04", "Concrete01+Concrete01", *CYCLIC)
# MPa in one unit of stress and mm in one of length, from published conversion tables.
UNITS = {
    "N-mm": (1, 1),
    "N-m": (1e-6, 1000),
    "kN-m": (1e-3, 1000),
    "kip-in": (6.894757293, 25.4),
    "lb-in": (6.894757293e-3, 25.4),
    "kgf-cm": (0.0980665, 10),
    "kN-mm": (1000, 1),
    "tonf-m": (0.00980665, 1000),
    "kip-ft": (0.04788025898, 304.8),
}

COLUMN = oc.Column(
    section=oc.Circle(diameter=400, cover=30),
    concrete=oc.Concrete(strength=30),
    wrap=oc.Wrap(thickness=0.167, layers=2, modulus=240e3, strength=4300),
    ties=oc.Ties(kind="hoop", diameter=8, spacing=100, strength=400),
    bars=oc.Bars(count=8, diameter=20, strength=420),
)
TIED = replace(COLUMN, wrap=None)
WRAPPED = replace(COLUMN, ties=None, bars=None)
RECTANGLE = replace(COLUMN, section=oc.Rectangle(width=300, depth=500, cover=30))

SHEET = oc.Wrap(thickness=0.167, modulus=230e3, strength=3800)
OLD = oc.Column(  # docs/examples/old-column.csv: it fails in shear at a length of 1100 mm, under 900 kN
    section=oc.Rectangle(width=400, depth=400, corner_radius=30, cover=30),
    concrete=oc.Concrete(strength=22),
    ties=oc.Ties(kind="hoop", diameter=6, spacing=250, strength=300),
    bars=oc.Bars(count=8, diameter=25, strength=420),
)

_PIER = oc.Column(
    section=oc.Octagon(width=900, cover=40),
    concrete=oc.Concrete(strength=35),
    ties=oc.Ties(kind="hoop", diameter=12, spacing=80, strength=420),
    bars=oc.Bars(count=20, diameter=28, strength=420),
)
NEW_SHAPES = {
    "tube": replace(_PIER, section=oc.Circle(diameter=1200, inner_diameter=800, cover=40)),
    "box": replace(
        _PIER, section=oc.Rectangle(width=1000, depth=1400, wall=200, cover=40), bars=replace(_PIER.bars, count=28)
    ),
    "octagon": _PIER,
    "oblong": replace(_PIER, section=oc.Oblong(width=600, depth=900, cover=40)),
}
BEAM = replace(
    _PIER,
    section=oc.Rectangle(width=300, depth=600, cover=30),
    ties=oc.Ties(kind="hoop", diameter=10, spacing=150, strength=420),
    bars=[oc.Bars(count=n, diameter=size, strength=420, from_top=y) for n, size, y in ((2, 16, 50), (4, 25, 545))],
)


needs_structuralcodes = pytest.mark.skipif(sys.version_info >= (3, 14), reason="its mesher has no wheel for 3.14")


def fibres(section):
    """Rows of y, z, area and material: 1 is the core, 2 the cover, and bars follow."""
    return np.array([command[1:] for command in section.commands(1, material_tag=1) if command[0] == "fiber"])


def changed(column, **parts):
    return replace(column, **{name: replace(getattr(column, name), **values) for name, values in parts.items()})


def with_layers(column, layers):
    return replace(column, wrap=replace(SHEET, layers=layers) if layers else None)


def specimen(name):
    return next(s for s in oc.specimens(name.split("/")[0]) if s.id == name)


def history(*turns, step=5e-5):
    return np.concatenate([np.linspace(a, b, round(abs(b - a) / step) + 2)[1:] for a, b in pairwise((0, *turns))])


def gravity(ops, load, tolerance, iterations):
    """Puts the forces `load` on node 2 with plain Newton, and holds them there."""
    ops.timeSeries("Linear", 1)
    ops.pattern("Plain", 1, 1)
    ops.load(2, *load)
    ops.constraints("Plain")
    ops.system("BandGeneral")
    ops.test("NormDispIncr", tolerance, iterations)
    ops.integrator("LoadControl", 0.1)
    ops.analysis("Static", "-noWarnings")
    assert ops.analyze(10) == 0
    ops.loadConst("-time", 0.0)


def push_between_beams(ops, member, axial_load, drift):
    """Pushes a member in double curvature. Returns the drift of each limit, the peak force, and the drift reached."""
    length = member.length
    ops.wipe()
    ops.model("basic", "-ndm", 2, "-ndf", 3)
    ops.node(1, 0.0, 0.0)
    ops.node(2, 0.0, length)
    ops.fix(1, 1, 1, 1)
    ops.fix(2, 0, 0, 1)
    ops.geomTransf("Linear", 1)
    member.define(1, 1, 2, 1)
    gravity(ops, (0.0, -axial_load, 0.0), tolerance=1e-6, iterations=30)
    ops.pattern("Plain", 2, 1)
    ops.load(2, 1e6, 0.0, 0.0)
    ops.integrator("DisplacementControl", 2, 1, drift * length / 200)
    monitor = oc.monitor({1: member})
    limits = {}
    peak = 0.0
    for _ in range(200):
        if not advance(ops, 1e-6):
            break
        peak = max(peak, 1e6 * ops.getLoadFactor(2))
        for event in monitor.check():
            limits.setdefault(event.limit, ops.nodeDisp(2, 1) / length)
    return limits, peak, ops.nodeDisp(2, 1) / length


def python(*arguments, cwd=None):
    return subprocess.run([sys.executable, *map(str, arguments)], cwd=cwd, capture_output=True, text=True, timeout=240)


def tcl(script):
    return subprocess.run(["tclsh"], input=script, capture_output=True, text=True, check=True)


def _spread(low, high):
    return st.floats(np.log(low), np.log(high)).map(lambda power: float(np.exp(power)))


@st.composite
def columns(draw):
    size, strength = draw(_spread(50, 5000)), draw(_spread(5, 200))
    cover, tie = size * draw(st.sampled_from([0, 0.02, 0.1])), min(max(size / 40, 1.5), 32)
    section = oc.Circle(diameter=size, cover=cover)
    if draw(st.integers(0, 3)) == 0:
        section = oc.Rectangle(
            width=size, depth=size * draw(st.sampled_from([1, 1.6])), corner_radius=size / 10, cover=cover
        )
    concrete = oc.Concrete(
        strength=strength,
        peak_strain=draw(st.none() | _spread(0.0015, 0.004)),
        damage=draw(st.sampled_from([None, None, 0.3, 0.9])),
    )
    wraps = st.builds(
        oc.Wrap,
        thickness=_spread(0.1, 2),
        layers=st.integers(1, 8),
        modulus=_spread(1e4, 5e5),
        ultimate_strain=_spread(0.005, 0.03),
    )
    ties = st.builds(
        oc.Ties,
        kind=st.sampled_from(["hoop", "spiral"]),
        diameter=st.just(tie),
        spacing=_spread(1.01 * tie, 90 * tie),
        strength=_spread(200, 1500),
        material=st.sampled_from(["steel", "steel", "frp"]),
    )
    wrap, tie = draw(st.tuples(wraps, ties) | st.tuples(wraps, st.none()) | st.tuples(st.none(), ties))
    return oc.Column(section=section, concrete=concrete, wrap=wrap, ties=tie)


@st.composite
def loaded_columns(draw, shapes=("circle", "rectangle", "octagon")):
    """A bare column as it is built, with a length and an axial load. A seed spreads them more evenly than floats do."""
    rng = np.random.default_rng(draw(st.integers(0, 2**31)))
    shape, depth, cover = rng.choice(shapes), rng.uniform(300, 800), rng.uniform(20, 40)
    width, legs = depth * rng.uniform(0.65, 1.4), {}
    if shape == "rectangle":
        section, area = oc.Rectangle(width=width, depth=depth, cover=cover, corner_radius=25), width * depth
        legs = {"legs_along_width": int(rng.integers(2, 5)), "legs_along_depth": int(rng.integers(2, 5))}
    elif shape == "circle":
        section, area = oc.Circle(diameter=depth, cover=cover), 0.785 * depth**2
    else:
        section, area = oc.Octagon(width=depth, cover=cover), 0.828 * depth**2
    count, strength = int(rng.choice([8, 9, 12]) if shape == "circle" else 12), rng.uniform(18, 50)
    column = oc.Column(
        section=section,
        concrete=oc.Concrete(strength=strength),
        ties=oc.Ties(kind="hoop", diameter=rng.uniform(6, 12), spacing=rng.uniform(60, 300), strength=400, **legs),
        bars=oc.Bars(count=count, diameter=np.sqrt(area * rng.uniform(0.01, 0.03) / count / 0.785), strength=420),
    )
    return column, {"length": depth * rng.uniform(1.5, 7), "axial_load": area * strength * rng.uniform(0, 0.35)}


def old_column(seed):
    """A building column of the 1970s, with its loading: light ties, up to 0.7 Ag fc, and often laps and open hooks."""
    rng = np.random.default_rng(seed)
    width, depth = rng.uniform(250, 500), rng.uniform(250, 700)
    section = oc.Rectangle(width=width, depth=depth, cover=rng.uniform(15, 40), corner_radius=25)
    if rng.random() < 0.2:
        section = oc.Circle(diameter=max(depth, 300), cover=25)
    count = int(rng.choice([4, 8, 12]))
    diameter = np.sqrt(section.area * rng.uniform(0.006, 0.03) / count / 0.785)
    bars = oc.Bars(
        count=count,
        diameter=diameter,
        strength=rng.uniform(240, 500),
        lap_length=diameter * rng.uniform(15, 60) if rng.random() < 0.5 else None,
        surface=str(rng.choice(["ribbed", "plain"])),
    )
    ties = oc.Ties(
        kind="hoop",
        diameter=rng.uniform(6, 12),
        spacing=rng.uniform(100, 350),
        strength=rng.uniform(240, 500),
        hooks=int(rng.choice([90, 135])),
    )
    strength = rng.uniform(12, 35)
    column = oc.Column(section=section, concrete=oc.Concrete(strength=strength), ties=ties, bars=bars)
    length = 2 * max(section.sides) * rng.uniform(1.2, 6)
    return column, {"length": length, "axial_load": section.area * strength * rng.uniform(0.02, 0.7), "hinges": "both"}


def curves_of(column):
    """Every curve that any model draws for the column."""
    for name in oc.model_names():
        options = {"ultimate_strain": 0.02} if name == "shirmohammadi2015" else {}
        for region in ("core", "cover") if oc.model_info(name).acts_on == "core" else ("core",):
            try:
                yield oc.curve(column, name, region, **options)
            except oc.InputError:
                continue
