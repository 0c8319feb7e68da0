"""Moment-curvature, interaction and utilisation, beside the same run typed into OpenSees and two other libraries."""

import importlib.util
import math
import timeit
import warnings

import osconfine as oc

ops = oc.load_opensees()
warnings.simplefilter("ignore")
LOAD = 800e3
PLACES = [(y, z) for y in (-200, 0, 200) for z in (-150, 0, 150) if y or z]
COLUMN = oc.Column(
    section=oc.Rectangle(width=400, depth=500, cover=30),
    concrete=oc.Concrete(strength=30),
    ties=oc.Ties(kind="hoop", diameter=10, spacing=100, strength=400, legs_along_width=3, legs_along_depth=3),
    bars=oc.Bars(count=8, diameter=20, strength=420),
)
CURVE = oc.curve(COLUMN, "mander1988")
RESULT = oc.moment_curvature(COLUMN, "mander1988", LOAD)


def typed() -> None:
    """As many fibres and steps as ours, to the same curvature."""
    ops.wipe()
    ops.model("basic", "-ndm", 2, "-ndf", 3)
    ops.uniaxialMaterial(
        "Concrete01", 1, -CURVE.peak_stress, -CURVE.peak_strain, -CURVE.ultimate_stress, -CURVE.ultimate_strain
    )
    ops.uniaxialMaterial("Concrete01", 2, -30.0, -0.002, 0.0, -0.006)
    ops.uniaxialMaterial("Steel01", 3, 420.0, 200e3, 0.01)
    ops.section("Fiber", 1)
    ops.patch("rect", 1, 80, 1, -215.0, -165.0, 215.0, 165.0)
    ops.patch("rect", 2, 80, 1, -215.0, 0.0, 215.0, 70.0)
    for low in (-250.0, 215.0):
        ops.patch("rect", 2, 7, 1, low, -200.0, low + 35, 200.0)
    for y, z in PLACES:
        ops.fiber(float(y), float(z), 100 * math.pi, 3)
    for node in (1, 2):
        ops.node(node, 0.0, 0.0)
        ops.fix(node, 2 - node, 1, 2 - node)
    ops.element("zeroLengthSection", 1, 1, 2, 1)
    ops.timeSeries("Constant", 1)
    ops.pattern("Plain", 1, 1)
    ops.load(2, -LOAD, 0.0, 0.0)
    ops.integrator("LoadControl", 0.0)
    ops.system("BandGeneral")
    ops.test("NormDispIncr", 1e-10, 30)
    ops.analysis("Static", "-noWarnings")
    ops.analyze(1)
    ops.timeSeries("Linear", 2)
    ops.pattern("Plain", 2, 2)
    ops.load(2, 0.0, 0.0, 1.0)
    ops.integrator("DisplacementControl", 2, 3, RESULT.curvature[-1] / len(RESULT.curvature))
    rows = [(ops.analyze(1), ops.nodeDisp(2, 3), ops.getLoadFactor(2)) for _ in RESULT.curvature]
    if any(row[0] for row in rows):
        raise RuntimeError("the typed run did not converge")


def structuralcodes():
    from structuralcodes.geometry import RectangularGeometry, add_reinforcement
    from structuralcodes.materials.basic import GenericMaterial
    from structuralcodes.materials.constitutive_laws import UserDefined
    from structuralcodes.sections import BeamSection

    geometry = RectangularGeometry(400, 500, GenericMaterial(2400, oc.to_structuralcodes(CURVE)))
    steel = GenericMaterial(7850, UserDefined([0, 0.0021, 0.1], [0, 420, 525]))
    for y, z in PLACES:
        geometry = add_reinforcement(geometry, (z, y), 20, steel)
    calculator = BeamSection(geometry, integrator="fiber").section_calculator
    return (
        lambda: calculator.calculate_moment_curvature(n=-LOAD),
        calculator.calculate_nm_interaction_domain,
        lambda: calculator.calculate_mm_interaction_domain(n=-LOAD),  # its way to the strength in a given direction
    )


def concreteproperties():
    from concreteproperties import Concrete, ConcreteSection, SteelBar, SteelHardening, add_bar
    from sectionproperties.pre.library import rectangular_section

    laws = oc.to_concreteproperties(CURVE, 0.01), oc.to_concreteproperties(CURVE, 0.01, ultimate=True)
    geometry = rectangular_section(d=500, b=400, material=Concrete("core", 2.4e-6, laws[0], "grey", laws[1], 0.0))
    steel = SteelBar("bars", 7.85e-6, SteelHardening(420, 200e3, 0.1, 525), "black")
    for y, z in PLACES:
        geometry = add_bar(geometry, 100 * math.pi, steel, 200 + z, 250 + y)
    section = ConcreteSection(geometry)
    return (
        lambda: section.moment_curvature_analysis(n=LOAD, progress_bar=False),
        lambda: section.moment_interaction_diagram(progress_bar=False),
    )


def main() -> None:
    work = {
        "typed into OpenSees": (typed,),
        "osconfine": (
            lambda: oc.moment_curvature(COLUMN, "mander1988", LOAD),
            lambda: oc.interaction(COLUMN, "mander1988"),
            lambda: oc.utilisation(COLUMN, "mander1988", axial_load=LOAD, moment_y=100e6, moment_z=200e6),
        ),
        **{
            peer.__name__: peer()
            for peer in (structuralcodes, concreteproperties)
            if importlib.util.find_spec(peer.__name__)
        },
    }
    print(f"{'seconds':22} moment-curvature  interaction    utilisation")
    for name, calls in work.items():
        repeat = 1 if name == "concreteproperties" else 9
        print(f"{name:22}", *(f"{min(timeit.repeat(call, number=1, repeat=repeat)):14.4f}" for call in calls))


if __name__ == "__main__":
    main()
