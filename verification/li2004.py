"""Li and Fang 2004: twelve groups of three cylinders, with a wrap, ties, both or neither.

The paper's computed values need a 15.5 mm cover, and are checked with it. The specimens keep the stated 25 mm.
Its figures also show Kawashima's model. We do not have its equations, so we show the strengths that Table 8 prints.
"""

import numpy as np
from _figures import STAR, STYLES, authors, bars, draw_choice, draw_measured, draw_trace, label, label_curves, trace
from _paper import Paper, scored

import osconfine as oc

MANDER = "mander1988"
TIED = ("A-0", "B-0", "C-0")
# Table 8, in MPa. The authors raised them by 8 % for their shorter cylinders.
KAWASHIMA = {"A-1": 35.35, "A-2": 44.70, "B-1": 35.35, "B-2": 44.70, "C-1": 35.35, "C-2": 44.70}
# The specimens and the model of each error that the paper prints, and that error in per cent.
STRENGTH_ERRORS = [
    (("D-1", "D-2"), "li2004", 2.95),
    (("A-0", "C-0"), "li2004", 16.6),
    (("A-0", "C-0"), MANDER, 23.8),
    (tuple(KAWASHIMA), "li2004", 2.8),
]
STRAIN_ERRORS = [
    (("D-0", "D-1", "D-2"), "li2004", 5.6),
    (("A-0", "C-0"), "li2004", 5.9),
    (("A-0", "C-0"), MANDER, 137.6),
    (tuple(KAWASHIMA), "li2004", 7.4),
]
# The specimen of each figure of curves.
FIGURES = {6: "D-0", 7: "D-1", 8: "D-2", 9: "A-0", 10: "C-0"}
FIGURES |= {11: "A-1", 12: "B-1", 13: "C-1", 14: "A-2", 15: "B-2", 16: "C-2"}


def predicted(paper: Paper, model: str, quantity: str) -> dict[str, float]:
    """Mander's values are the core's here, as in the paper."""
    names = TIED if model == MANDER else paper.specimens
    return {name: getattr(oc.predict(paper.specimens[name].column, model), quantity) for name in names}


def mander_over_section(paper: Paper, quantity: str) -> dict[str, float]:
    return {name: getattr(scored(paper.specimens[name], MANDER), quantity) for name in TIED}


def report(paper: Paper) -> None:
    series = {
        "li2004": predicted(paper, paper.name, "strength"),
        "Mander, section": mander_over_section(paper, "strength"),
        "Mander, core": predicted(paper, MANDER, "strength"),
        "Kawashima, printed": KAWASHIMA,
    }
    print("\nMPa  measured", *(f"{name:>18}" for name in series))
    for name, test in paper.specimens.items():
        cells = []
        for values in series.values():
            cells.append(f"{values[name]:.2f} ({values[name] / test.strength - 1:+6.1%})" if name in values else "-")
        print(f"{name} {test.strength:9.2f}", *(cell.rjust(18) for cell in cells))

    print("\nMean absolute error in per cent: ours with the stated 25 mm cover, and the paper's in brackets.")
    for (names, model, strength), (strain_names, _, strain) in zip(STRENGTH_ERRORS, STRAIN_ERRORS, strict=True):
        who = "Mander's core" if model == MANDER else model
        print(
            f"{who:13} strength {mean_error(paper, names, model, 'strength'):4.1f} ({strength:4}), "
            f"strain {mean_error(paper, strain_names, model, 'strain'):5.1f} ({strain:5}): {', '.join(names)}"
        )
    print("The first row's strain includes D-0. The paper calls its 7.4 a maximum, and Eq. 9 gives neither it nor 5.9.")


def mean_error(paper: Paper, names: tuple[str, ...], model: str, quantity: str) -> float:
    values = predicted(paper, model, quantity)
    return 100 * np.mean([abs(values[name] / getattr(paper.specimens[name], quantity) - 1) for name in names])


def draw_peaks(paper: Paper) -> None:
    cited = authors(paper.name)
    (ax,) = paper.axes()
    strengths = predicted(paper, paper.name, "strength")
    for index, group in enumerate("ABCD"):
        names = [f"{group}-{layers}" for layers in range(3)]
        line = {"color": f"C{index}", "linestyle": STYLES[index], "label": f"{cited}, group {group}"}
        ax.plot(range(3), [strengths[name] for name in names], **line)
        ax.plot(range(3), [paper.specimens[name].strength for name in names], color=f"C{index}", **STAR)
    ax.plot([], [], color="k", label="Measured", **STAR)
    ax.set_xticks(range(3))
    label(ax, "Layers of CFRP", "Peak strength (MPa)")
    paper.save(ax, "fig03", "Strength against layers. We treat groups A and B alike.")

    for number, quantity, axis in ((4, "strength", "Peak strength (MPa)"), (5, "strain", "Strain at the peak")):
        series = {
            "Measured": {name: getattr(test, quantity) for name, test in paper.specimens.items()},
            cited: predicted(paper, paper.name, quantity),
            f"{authors(MANDER)}, core alone, as in the paper": predicted(paper, MANDER, quantity),
        }
        if quantity == "strength":
            series[f"{authors(MANDER)}, whole section"] = mander_over_section(paper, quantity)
            series["Kawashima et al. (1999), as Li and Fang print it"] = KAWASHIMA
        (ax,) = paper.axes(width=8)
        bars(ax, list(paper.specimens), series, axis)
        paper.save(ax, f"fig{number:02}", f"The models' {quantity} against the tests")


def draw_curves(paper: Paper) -> None:
    for number, name in FIGURES.items():
        test = paper.specimens[name]
        (ax,) = paper.axes(width=7 if name in TIED else 6.4)
        draw_trace(ax, trace(test.column, paper.name), authors(paper.name), "C0")
        if name in TIED:
            draw_trace(ax, trace(test.column, MANDER), f"{authors(MANDER)}, whole section", "C1", linestyle="--")
            core = f"{authors(MANDER)}, core alone, as in the paper"
            draw_trace(ax, trace(test.column, MANDER, "core"), core, "C2", linestyle=":")
            draw_choice(ax, oc.curve(test.column, MANDER, "cover").ultimate_strain, "Our choice: the cover has spalled")
        draw_measured(ax, [test])
        label_curves(ax)
        paper.save(ax, f"fig{number:02}", f"Specimen {name}")


if __name__ == "__main__":
    li = Paper("li2004", __doc__)
    report(li)
    if li.folder:
        draw_peaks(li)
        draw_curves(li)
    li.finish()
