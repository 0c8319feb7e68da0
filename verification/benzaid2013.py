"""Benzaid and Mesbah 2013: wrapped circles and squares, the authors' own and other studies'."""

from dataclasses import replace

import numpy as np
from _paper import Paper, label, parity

import osconfine as oc

OTHER_STUDIES = {"Tables 5 and 6": (0.926, 0.845), "Tables 8 and 9": (0.966, 0.815)}  # the printed mean ratios
SHAPES = {"C": "circles", "S": "squares"}
MIXES = {"I": 26, "II": 50, "III": 62}  # MPa


def own_tests(paper: Paper, shape: str) -> list[oc.Specimen]:
    tests = [test for test in paper.specimens.values() if test.record["role"] == "test"]
    return [test for test in tests if test.study.startswith("Benzaid") and test.record["id"].startswith(shape)]


def report(paper: Paper) -> None:
    print("\nMean of predicted over measured, ours and as printed:")
    for tables, printed in OTHER_STUDIES.items():
        found = [c for c in paper.result.comparisons if c.specimen.record["table"] == tables]
        strength, strain = np.mean([(c.strength_ratio, c.strain_ratio) for c in found], axis=0)
        print(f"{tables}: strength {strength:.3f} ({printed[0]}), strain {strain:.3f} ({printed[1]})")

    for shape, printed in (("C", 0.73), ("S", 0.68)):
        wraps = [test.column.wrap for test in own_tests(paper, shape) if test.column.wrap.rupture_strain]
        share = np.mean([wrap.rupture_strain / wrap.ultimate_strain for wrap in wraps])
        print(f"Lateral strain at rupture over the coupon's, {len(wraps)} {SHAPES[shape]}: {share:.2f} ({printed})")
    squares = [oc.predict(test.column, paper.name) for test in own_tests(paper, "S")]
    geometric = np.mean([each.details["geometric_effectiveness"] for each in squares])
    print(f"ke of the authors' squares by Eq. 21: {geometric:.2f} (deduced from their tests: 0.36)")
    tests = [*own_tests(paper, "C"), *own_tests(paper, "S")]
    light = [test.record["id"] for test in tests if "too light" in " ".join(oc.predict(test.column, paper.name).notes)]
    print(f"Noted as perhaps too lightly confined: {', '.join(light)}")


def draw_curves(paper: Paper) -> None:
    """Figs 8 to 10 show measured curves. These are the model's, for the same specimens."""
    for number, (mix, strength) in enumerate(MIXES.items(), 8):
        both = paper.axes(2)
        for ax, shape in zip(both, SHAPES, strict=True):
            groups = [f"{shape}{kind}{mix}.{layers}L" for kind in ("PC", "RC") for layers in (1, 3)]
            for index, group in enumerate(groups):
                names = [name for name in paper.specimens if name.startswith(group)]
                oc.curve(paper.specimens[names[0]].column, paper.name).plot(ax, label=names[0], color=f"C{index}")
                paper.mark(ax, names, f"C{index}", None)
            ax.set_title(f"{SHAPES[shape]}; the stars are measured", fontsize="small")
        paper.save(both[0], f"fig{number:02}", f"Fig. {number}: the specimens of {strength} MPa")


def gains(test: oc.Specimen, actual: bool) -> tuple[float, float, float]:
    """fl / fco by Eq. 1, at the measured or at the coupon's strain, and the measured gains in strength and strain."""
    wrap = test.column.wrap
    concrete = test.column.concrete
    width = test.column.section.sides[0]
    diameter = width if test.column.section.kind == "circle" else 2**0.5 * width
    strain = wrap.rupture_strain if actual else wrap.ultimate_strain
    ratio = 2 * wrap.layers * wrap.thickness * wrap.modulus * strain / diameter / concrete.strength
    return ratio, test.strength / concrete.strength, test.strain / concrete.peak_strain


def draw_trend(paper: Paper, ax, shape: str, actual: bool, quantity: str) -> None:
    """The tests' gain against their confinement ratio, with the model's gain for each."""
    tests = [test for test in own_tests(paper, shape) if test.column.wrap.rupture_strain or not actual]
    ratio, strength, strain = np.transpose([gains(test, actual) for test in tests])
    predicted = []
    for test in tests:
        column = test.column
        if not actual:
            column = replace(column, wrap=replace(column.wrap, rupture_strain=None))
        plain = column.concrete.strength if quantity == "strength" else column.concrete.peak_strain
        predicted.append(getattr(oc.predict(column, paper.name), quantity) / plain)
    color = "C0" if shape == "C" else "C1"
    ax.plot(ratio, strength if quantity == "strength" else strain, "o", color=color, label=f"{SHAPES[shape]}, measured")
    order = np.argsort(ratio)
    ax.plot(ratio[order], np.array(predicted)[order], color=color, label=f"{SHAPES[shape]}, the model")
    ax.set(xlim=(0, 1.08 * ax.dataLim.x1), ylim=(0, 1.1 * ax.dataLim.y1))
    name = "Actual confinement ratio" if actual else "Confinement ratio"
    label(ax, f"{name} fl / fco", "fcc / fco" if quantity == "strength" else "εcc / εco")


def draw(paper: Paper) -> None:
    both = paper.axes(2)
    for ax, quantity in zip(both, ("strength", "strain"), strict=True):
        for index, group in enumerate(f"{shape}RC{{}}.{layers}L.1" for shape in SHAPES for layers in (1, 3)):
            tests = [paper.specimens[group.format(mix)] for mix in MIXES]
            plain = [test.column.concrete.strength for test in tests]
            predicted = [getattr(oc.predict(test.column, paper.name), quantity) for test in tests]
            ax.plot(plain, predicted, color=f"C{index}", label=group.format("").removesuffix(".1"))
            ax.plot(plain, [getattr(test, quantity) for test in tests], "*", color=f"C{index}", markersize=10)
        label(ax, "Unconfined strength (MPa)", "Peak stress (MPa)" if quantity == "strength" else "Peak strain")
    paper.save(both[0], "fig06-07", "Figs 6 and 7: the effect of the concrete's strength; the stars are measured")

    draw_curves(paper)
    for number, actual, quantity in ((12, True, "strength"), (13, False, "strength"), (14, True, "strain")):
        (ax,) = paper.axes()
        draw_trend(paper, ax, "C", actual, quantity)
        paper.save(ax, f"fig{number}", f"Fig. {number}: the gain in {quantity} of the authors' circles")
    both = paper.axes(2)
    for ax, quantity in zip(both, ("strength", "strain"), strict=True):
        for shape in SHAPES:
            draw_trend(paper, ax, shape, False, quantity)
    paper.save(both[0], "fig15", "Fig. 15: the authors' circles and squares")

    both = paper.axes(2, width=5)
    for ax, quantity, name in zip(both, ("strength", "strain"), ("strength (MPa)", "strain"), strict=True):
        series = {}
        for tables, shape in zip(OTHER_STUDIES, SHAPES.values(), strict=True):
            found = [c for c in paper.result.comparisons if c.specimen.record["table"] == tables]
            series[f"{shape}, {tables}"] = [(getattr(c.specimen, quantity), getattr(c, quantity)) for c in found]
        parity(ax, series, name)
    paper.save(both[0], "tables", "The paper's validation on the tests of other studies")


if __name__ == "__main__":
    benzaid = Paper("benzaid2013", __doc__)
    report(benzaid)
    if benzaid.folder:
        draw(benzaid)
    benzaid.finish()
