"""Moment-curvature of every shape, its bilinear form and interaction diagrams, against other programs."""

import math
from dataclasses import replace

import numpy as np
import pytest
from support import BEAM, COLUMN, NEW_SHAPES, RECTANGLE, TIED, changed, fibres, needs_structuralcodes

import osconfine as oc

CORE = oc.known_curve(strength=45, peak_strain=0.005, ultimate_strain=0.015, ultimate_stress=40)


def outlines(name):
    """The face and the core, drawn by shapely from the dimensions alone. x is our z."""
    from shapely import LineString, Point, Polygon, box

    def disc(radius, y=0):
        return Point(0, y).buffer(radius, 32)

    def block(width, depth):
        return box(-width / 2, -depth / 2, width / 2, depth / 2)

    corners = (450 / math.cos(math.pi / 8)) * np.exp(1j * np.pi * (2 * np.arange(8) + 1) / 8)
    return {
        "tube": lambda: (disc(600) - disc(400), disc(554) - disc(446)),
        "box": lambda: (block(1000, 1400) - block(600, 1000), block(908, 1308) - block(692, 1092)),
        "octagon": lambda: (Polygon(np.column_stack([corners.real, corners.imag])), disc(404)),
        "oblong": lambda: (LineString([(0, -150), (0, 150)]).buffer(300, 32), disc(254, 150) | disc(254, -150)),
        "beam": lambda: (block(300, 600), block(230, 530)),
    }[name]()


def their_section(column, face, inner, core, cover):
    from shapely import Point, get_parts, union_all
    from structuralcodes.geometry import CompoundGeometry, SurfaceGeometry, add_reinforcement
    from structuralcodes.materials.basic import GenericMaterial
    from structuralcodes.materials.constitutive_laws import UserDefined
    from structuralcodes.sections import BeamSection

    bars = [row[:3] for row in fibres(oc.fibre_section(column, "plain")) if row[3] == 3]
    holes = union_all([Point(z, y).buffer(math.sqrt(area / 2.828), 2) for y, z, area in bars])
    regions = [(inner - holes, oc.to_structuralcodes(core))]
    if cover:
        table = cover.table()
        regions.append((face - inner, UserDefined([-1, *-table.strain[::-1], 1], [0, *-table.stress[::-1], 0])))
    geometry = CompoundGeometry(
        [SurfaceGeometry(part, GenericMaterial(2400, law)) for shape, law in regions for part in get_parts(shape)]
    )
    along = np.linspace(0, 1, 40)
    steel = GenericMaterial(7850, UserDefined([0, *(0.0021 + 0.0979 * along)], [0, *(525 - 105 * (1 - along) ** 3)]))
    for y, z, area in bars:
        geometry = add_reinforcement(geometry, (z, y), math.sqrt(4 * area / math.pi), steel)
    return BeamSection(geometry, integrator="fiber", mesh_size=1e-4).section_calculator


@pytest.mark.parametrize("name", [*NEW_SHAPES, "beam"])
@needs_structuralcodes
def test_each_shape_against_structuralcodes_both_ways_and_askew(name):
    column = {**NEW_SHAPES, "beam": BEAM}[name]
    face, inner = outlines(name)
    theirs, load = their_section(column, face, inner, CORE, oc.curve(column, "plain")), 4 * face.area
    for angle in (0, 180, 90, 30):
        ours = oc.moment_curvature(column, CORE, load, angle=angle)
        up = np.array([math.cos(math.radians(angle)), math.sin(math.radians(angle))])
        for row in (12, len(ours.moment) // 2, -1):  # their forces under our strains
            curvature = ours.curvature[row] * up
            forces = theirs.integrate_strain_profile([-ours.axial_strain[row], -curvature[0], curvature[1]])
            assert -forces.m_y * up[0] + forces.m_z * up[1] == pytest.approx(ours.moment[row], rel=0.01)
            components = (ours.moment_y[row], ours.moment_z[row])
            assert (-forces.m_z, -forces.m_y) == pytest.approx(components, abs=0.01 * ours.moment[row])
            assert -forces.n == pytest.approx(load, abs=0.003 * 35 * face.area)


@pytest.mark.parametrize("name", [*NEW_SHAPES, "beam"])
@needs_structuralcodes
def test_utilisation_against_the_strength_by_structuralcodes(name):
    sheet = oc.Wrap(thickness=0.167, modulus=230e3, strength=3800)
    column = replace({**NEW_SHAPES, "beam": BEAM}[name], ties=None, wrap=sheet)
    rising = oc.known_curve(strength=45, peak_strain=0.008, ultimate_strain=0.008)  # so that the peak is at the end
    rising = replace(rising, failure="wrap")
    face, _ = outlines(name)
    theirs = their_section(column, face, face, rising, None)
    for share, degrees in ((5, 25), (18, 130), (12, 290)):
        strength = theirs.calculate_bending_strength(theta=math.radians(degrees), n=-share * face.area)
        loads = {"axial_load": share * face.area, "moment_y": -strength.m_z, "moment_z": -strength.m_y}
        assert oc.utilisation(column, rising, **loads).ratio == pytest.approx(1, abs=0.03)


def test_unequal_steel_bends_differently_each_way_about_the_gross_centroid():
    sagging, hogging = (
        oc.moment_curvature(BEAM, "plain", angle=angle).bilinear("priestley").moment for angle in (0, 180)
    )
    # By hand, with no hardening: As fy (d - a / 2) is 824.7 kN x 499 mm, and 168.9 kN x 541 mm.
    assert (sagging, hogging) == pytest.approx((411e6, 91e6), rel=0.25)
    # At no curvature, what the bars carry over the concrete that they displace has a lever.
    start = oc.moment_curvature(BEAM, "plain", 1e6)
    extra = 200e3 * start.axial_strain[0] - oc.curve(BEAM, "plain").stress(start.axial_strain[0])
    assert start.moment[0] == pytest.approx(extra * (402.1 * 250 - 1963.5 * 245), rel=0.01)
    with pytest.raises(oc.InputError, match="off the centroid"):
        oc.fibre_section(BEAM, "plain", deduct_bars=False)


@needs_structuralcodes
def test_the_interaction_diagram_against_structuralcodes():
    from shapely import box

    column = replace(BEAM, wrap=replace(COLUMN.wrap, layers=6), ties=BEAM.ties)
    face = box(-150, -300, 150, 300)
    theirs = their_section(column, face, face, oc.curve(column, "lam2003"), None)
    for angle in (0, 180):
        ours = oc.interaction(column, "lam2003", angle=angle)
        for row in (3, 6, 12, 20, 27):
            strength = theirs.calculate_bending_strength(theta=math.radians(angle), n=-ours.axial_load[row])
            assert abs(strength.m_y) == pytest.approx(abs(ours.moment[row]), rel=0.012)
    assert ours.axial_load[[0, -1]] == pytest.approx(
        [-525 * 2365.6, oc.axial_response(column, "lam2003").load.max()], rel=1e-3
    )


@pytest.mark.parametrize(("column", "model"), [(TIED, "mander1988"), (RECTANGLE, "combined"), (COLUMN, "teng2014")])
def test_an_interaction_diagram_holds_the_peaks_of_moment_curvature(column, model):
    diagram = oc.interaction(column, model)
    assert len(diagram.moment) == 37 and np.all(np.diff(diagram.axial_load) > 0)
    for row in (2, 10, 18, 30):
        peak = oc.moment_curvature(column, model, diagram.axial_load[row]).moment.max()
        assert diagram.moment[row] == pytest.approx(peak, abs=0.01 * diagram.moment.max())


def test_the_bilinear_curve_against_cumbias_guide():
    pier = oc.Column(
        section=oc.Circle(diameter=1000, cover=41),
        concrete=oc.Concrete(strength=35),
        ties=oc.Ties(kind="spiral", diameter=9, spacing=120, strength=400),
        bars=oc.Bars(count=22, diameter=25, strength=460, ultimate_strength=620, ultimate_strain=0.12),
    )
    # CUMBIA takes 1.5 times the ultimate strain, with εsu = 0.11.
    end = 1.5 * (0.004 + 1.1 * (oc.curve(pier, "mander1988").ultimate_strain - 0.004))
    factor = 1.4 * (end - 0.004) / (oc.curve(pier, "mander1988").ultimate_strain - 0.004)
    run = oc.moment_curvature(pier, oc.curve(pier, "mander1988", ultimate_factor=factor), 400e3)
    lines = run.bilinear("priestley")
    first_yield = np.interp(run.yield_curvature, run.curvature, run.moment), run.yield_curvature
    assert (*first_yield, lines.moment, lines.curvature) == pytest.approx((1524e6, 3.52e-6, 2192e6, 5.06e-6), rel=0.025)
    assert run.moment[-1] == pytest.approx(2315e6, rel=0.02)
    assert run.curvature[-1] == pytest.approx(60e-6, rel=0.1)


@pytest.mark.parametrize("load", [0, 1e6, 3e6, 4.5e6])
def test_the_equal_area_curve_has_the_same_area(load):
    run = oc.moment_curvature(TIED, "mander1988", load)
    lines, end = run.bilinear(), run.curvature[-1]
    assert lines.moment * (end - lines.curvature / 2) == pytest.approx(np.trapezoid(run.moment, run.curvature))
    assert (lines.stiffness * lines.curvature, lines.ductility * lines.curvature) == pytest.approx((lines.moment, end))
    with pytest.raises(oc.InputError, match="Did you mean 'priestley'"):
        run.bilinear("priestly")


@pytest.mark.parametrize("model", ["combined", "lam2003"])
def test_past_the_wraps_rupture_a_well_tied_column_lives_as_long_as_it_did_bare(model):
    column = changed(RECTANGLE, ties={"spacing": 50, "diameter": 10})
    bare = oc.moment_curvature(replace(column, wrap=None), "mander1988", 8e5)
    stopped = oc.moment_curvature(column, model, 8e5, until="limit")
    on = oc.moment_curvature(column, model, 8e5, after="drop")
    assert np.array_equal(on.moment, oc.moment_curvature(column, model, 8e5).moment)
    assert (stopped.limit, on.limit, on.curvature[-1], on.moment[-1]) == (
        "wrap",
        "concrete",
        bare.curvature[-1],
        bare.moment[-1],
    )
    assert np.array_equal(on.moment[: len(stopped.moment)], stopped.moment)
    assert np.all(np.diff(on.curvature) > 0)
