"""Mesbah and Benzaid 2017: ten cylinders, loaded to five levels, then repaired and wrapped."""

from _paper import Paper, bars

import osconfine as oc

# Table 4: the mean of each group's two tests, in MPa.
MEASURED_ENERGY = {"S-0%": 1.0728, "D.R.S-40%": 1.0016, "D.R.S-60%": 1.0775, "D.R.S-80%": 1.2601, "D.R.S-100%": 1.2403}


def tests_of(group: str) -> list[str]:
    return [f"{group}-3L1", f"{group}-3L2"]


def curve_of(paper: Paper, group: str) -> oc.Curve:
    return oc.curve(paper.specimens[tests_of(group)[0]].column, paper.name)


def report(paper: Paper) -> None:
    print("\nStrain energy in MPa, the model's and the mean of two tests (Table 4):")
    for group, measured in MEASURED_ENERGY.items():
        energy = curve_of(paper, group).energy
        print(f"{group:11} {energy:.2f} / {measured:.2f} ({energy / measured - 1:+.0%})")


def draw(paper: Paper) -> None:
    (ax,) = paper.axes()
    for index, group in enumerate(MEASURED_ENERGY):
        curve_of(paper, group).plot(ax, label=group, color=f"C{index}")
        paper.mark(ax, tests_of(group), f"C{index}", None)
    paper.save(ax, "fig06", "Fig. 6: the five levels of damage; the stars are measured")

    (ax,) = paper.axes()
    energies = [curve_of(paper, group).energy for group in MEASURED_ENERGY]
    series = {"measured": list(MEASURED_ENERGY.values()), paper.name: energies}
    bars(ax, list(MEASURED_ENERGY), series, "Area under the curve (MPa)")
    paper.save(ax, "fig07", "Fig. 7: the strain energy")

    for number, group in enumerate(MEASURED_ENERGY, 11):
        paper.curves(number, tests_of(group), [paper.name], f"{group}-3L")


if __name__ == "__main__":
    mesbah = Paper("mesbah2017", __doc__)
    report(mesbah)
    if mesbah.folder:
        draw(mesbah)
    mesbah.finish()
