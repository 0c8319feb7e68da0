"""Li and Fang 2004: twelve groups of three cylinders, with a wrap, ties, both or neither.

The paper's computed values need a 15.5 mm cover, and are checked with it. The specimens keep the stated 25 mm.
Its figures also show Kawashima's model, whose equations we do not have.
"""

from _paper import STYLES, Paper, bars, label

import osconfine as oc

TIED = ("A-0", "B-0", "C-0")
# The specimen of each figure of curves.
FIGURES = {6: "D-0", 7: "D-1", 8: "D-2", 9: "A-0", 10: "C-0"}
FIGURES |= {11: "A-1", 12: "B-1", 13: "C-1", 14: "A-2", 15: "B-2", 16: "C-2"}


def models_of(name: str) -> list[str]:
    if name == "D-0":  # it has no confinement
        return ["plain"]
    return ["li2004", "mander1988"] if name in TIED else ["li2004"]


def report(paper: Paper) -> None:
    print("\nStrength in MPa: measured, li2004, and the core's by mander1988")
    for name, test in paper.specimens.items():
        if name != "D-0":
            predicted = [oc.predict(test.column, model).strength for model in models_of(name)]
            print(name, *(f"{value:7.2f}" for value in (test.strength, *predicted)))


def draw(paper: Paper) -> None:
    (ax,) = paper.axes()
    for index, group in enumerate("ABCD"):
        names = [f"{group}-{layers}" for layers in range(3)]
        predicted = [oc.predict(paper.specimens[name].column, models_of(name)[0]).strength for name in names]
        ax.plot(range(3), predicted, color=f"C{index}", linestyle=STYLES[index], label=f"group {group}")
        ax.plot(range(3), [paper.specimens[name].strength for name in names], "*", color=f"C{index}", markersize=10)
    ax.set_xticks(range(3))
    label(ax, "Layers of CFRP", "Peak strength (MPa)")
    paper.save(ax, "fig03", "Fig. 3: strength against layers; the stars are measured")

    names = [name for name in paper.specimens if name != "D-0"]
    for number, quantity, axis in ((4, "strength", "Peak strength (MPa)"), (5, "strain", "Strain at the peak")):
        series = {"measured": [getattr(paper.specimens[name], quantity) for name in names]}
        for model in ("li2004", "mander1988"):
            series[model] = [
                getattr(oc.predict(paper.specimens[name].column, model), quantity) if model in models_of(name) else 0
                for name in names
            ]
        (ax,) = paper.axes(width=8)
        bars(ax, names, series, axis)
        paper.save(ax, f"fig{number:02}", f"Fig. {number}: Li and Fang's model against Mander's and the tests")

    for number, name in FIGURES.items():
        paper.curves(number, [name], models_of(name))


if __name__ == "__main__":
    li = Paper("li2004", __doc__)
    report(li)
    if li.folder:
        draw(li)
    li.finish()
