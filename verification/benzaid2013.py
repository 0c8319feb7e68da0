"""Benzaid and Mesbah 2013: wrapped circles and squares, the authors' own and other studies'."""

from dataclasses import replace

import numpy as np
from _figures import STAR, authors, draw_measured, draw_trace, label, label_curves, parity, trace
from _paper import Paper

import osconfine as oc

# The printed mean and standard deviation of predicted over measured.
OTHER_STUDIES = {
    "Tables 5 and 6": {"strength": (0.926, 0.101), "strain": (0.845, 0.125)},
    "Tables 8 and 9": {"strength": (0.966, 0.097), "strain": (0.815, 0.214)},
}
INTERCEPTS = {"strength": 1, "strain": 2}  # of Eqs 6 and 12
GAINS = {"strength": "fcc / fco", "strain": "εcc / εco"}
SHAPES = {"C": "circles", "S": "squares"}
MIXES = {"I": 26, "II": 50, "III": 62}  # MPa
SERIES = (("PC", 1), ("PC", 3), ("RC", 1), ("RC", 3))  # plain or reinforced, and the layers


def own_tests(paper: Paper, shape: str) -> list[oc.Specimen]:
    tests = [test for test in paper.specimens.values() if test.record["role"] == "test"]
    return [test for test in tests if test.study.startswith("Benzaid") and test.record["id"].startswith(shape)]


def group_of(paper: Paper, group: str) -> list[oc.Specimen]:
    return [test for name, test in paper.specimens.items() if name.startswith(group)]


def other_tests(paper: Paper, tables: str) -> list:
    return [each for each in paper.result.comparisons if each.specimen.record["table"] == tables]


def gains(paper: Paper, tests: list[oc.Specimen], quantity: str, actual: bool) -> np.ndarray:
    """Return three rows: fl / fco as in Tables 4 and 7, the measured gain, and the model's.

    The model takes each wrap's measured rupture strain only if `actual`. Otherwise a square's fl includes η' = 0.68.
    """
    rows = []
    for test in tests:
        column = test.column
        if not actual:
            column = replace(column, wrap=replace(column.wrap, rupture_strain=None))
        plain = column.concrete.strength if quantity == "strength" else column.concrete.peak_strain
        prediction = oc.predict(column, paper.name)
        ratio = prediction.details["wrap_pressure_ratio"]
        rows.append((ratio, getattr(test, quantity) / plain, getattr(prediction, quantity) / plain))
    return np.transpose(rows)


def report(paper: Paper) -> None:
    print("\nPredicted over measured, ours and as printed:")
    for tables, printed in OTHER_STUDIES.items():
        means = []
        deviations = []
        for quantity, (mean, deviation) in printed.items():
            ratios = [getattr(each, f"{quantity}_ratio") for each in other_tests(paper, tables)]
            means.append(f"{quantity} {np.mean(ratios):.3f} ({mean})")
            deviations.append(f"{quantity} {np.std(ratios, ddof=1):.3f} ({deviation})")
        print(f"{tables}, mean: {', '.join(means)}")
        print(f"{tables}, standard deviation: {', '.join(deviations)}")
    for equation, quantity, printed in ((6, "strength", 2.2), (12, "strain", 7.6)):
        ratio, measured, _ = gains(paper, own_tests(paper, "C"), quantity, actual=True)
        intercept = INTERCEPTS[quantity]
        slope = ratio @ (measured - intercept) / (ratio @ ratio)
        free_slope, free_intercept = np.polyfit(ratio, measured, 1)
        print(
            f"Eq. {equation} is {intercept} + {printed} x. Least squares on its {len(ratio)} circles give "
            f"{intercept} + {slope:.2f} x, or {free_intercept:.2f} + {free_slope:.2f} x with a free intercept."
        )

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


def draw_concrete_strength(paper: Paper) -> None:
    """Figs 6 and 7: the mean gain of each group, over its own unwrapped control."""
    for number, quantity in ((6, "strength"), (7, "strain")):
        both = paper.axes(2)
        for ax, shape in zip(both, SHAPES, strict=True):
            for index, (kind, layers) in enumerate(SERIES):
                points = []
                for mix in MIXES:
                    tests = group_of(paper, f"{shape}{kind}{mix}.{layers}L")
                    _, measured, predicted = gains(paper, tests, quantity, actual=False).mean(axis=1)
                    points.append((tests[0].column.concrete.strength, measured, predicted))
                plain, measured, predicted = np.transpose(points)
                ax.plot(plain, predicted, color=f"C{index}", label=f"{authors(paper.name)}, {shape}{kind}.{layers}L")
                ax.plot(plain, measured, color=f"C{index}", **STAR)
            ax.plot([], [], color="k", label="Measured", **STAR)
            ax.set_title(SHAPES[shape].capitalize(), fontsize="medium")
            label(ax, "Unconfined strength (MPa)", GAINS[quantity])
        top = max(ax.get_ylim()[1] for ax in both)
        for ax in both:
            ax.set_ylim(0.9, top)
        title = f"The gain in {quantity}. The model does not use the measured rupture strains here."
        paper.save(both[0], f"fig{number:02}", title)


def draw_curves(paper: Paper) -> None:
    """Figs 8 to 10 show measured curves. These are the model's, for the first specimen of each group."""
    for number, (mix, strength) in enumerate(MIXES.items(), 8):
        both = paper.axes(2, width=6.8)
        for ax, shape in zip(both, SHAPES, strict=True):
            for index, (kind, layers) in enumerate(SERIES):
                test = group_of(paper, f"{shape}{kind}{mix}.{layers}L")[0]
                name = f"{authors(paper.name)}, {test.record['id']}"
                draw_trace(ax, trace(test.column, paper.name), name, f"C{index}")
                draw_measured(ax, [test], f"C{index}")
            ax.set_title(SHAPES[shape].capitalize(), fontsize="medium")
            label_curves(ax)
        title = (
            f"Concrete of {strength} MPa, with each specimen's measured rupture strain. "
            "The paper gives the end point, and the shape is our choice."
        )
        paper.save(both[0], f"fig{number:02}", title)


def draw_trend(paper: Paper, ax, shape: str, actual: bool, quantity: str) -> None:
    """The tests' gain against their confinement ratio, with the model's line and the tests' own."""
    ratio, measured, predicted = gains(paper, own_tests(paper, shape), quantity, actual)
    color = "C0" if shape == "C" else "C1"
    name = SHAPES[shape].capitalize()
    order = np.argsort(ratio)
    fitted = np.polyval(np.polyfit(ratio, measured, 1), ratio[order])
    ax.plot(ratio, measured, "o" if shape == "C" else "s", color=color, label=f"{name}, measured")
    ax.plot(ratio[order], predicted[order], color=color, label=f"{name}, {authors(paper.name)}")
    ax.plot(ratio[order], fitted, ":", color=color, label=f"{name}, our line through the tests")
    ax.set(xlim=(0, 1.08 * ax.dataLim.x1), ylim=(0, 1.1 * ax.dataLim.y1))
    across = "Actual confinement ratio fl,eff / fco" if actual else "Confinement ratio fl / fco"
    label(ax, across, GAINS[quantity])


def draw_trends(paper: Paper) -> None:
    for number, actual, quantity in ((12, True, "strength"), (13, False, "strength"), (14, True, "strain")):
        (ax,) = paper.axes()
        draw_trend(paper, ax, "C", actual, quantity)
        paper.save(ax, f"fig{number}", f"The gain in {quantity} of the authors' circles")
    both = paper.axes(2)
    for ax, quantity in zip(both, GAINS, strict=True):
        for shape in SHAPES:
            draw_trend(paper, ax, shape, False, quantity)
    paper.save(both[0], "fig15", "The authors' circles and squares. A square's fl includes η' = 0.68.")

    both = paper.axes(2, width=5)
    for ax, quantity, name in zip(both, GAINS, ("strength (MPa)", "strain"), strict=True):
        series = {}
        for tables, shape in zip(OTHER_STUDIES, SHAPES.values(), strict=True):
            found = other_tests(paper, tables)
            series[shape.capitalize()] = [(getattr(each.specimen, quantity), getattr(each, quantity)) for each in found]
        parity(ax, series, name)
    paper.save(both[0], "tables", f"{authors(paper.name)} on the tests of other studies")


if __name__ == "__main__":
    benzaid = Paper("benzaid2013", __doc__)
    report(benzaid)
    if benzaid.folder:
        draw_concrete_strength(benzaid)
        draw_curves(benzaid)
        draw_trends(benzaid)
    benzaid.finish()
