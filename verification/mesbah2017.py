"""Mesbah and Benzaid 2017: ten cylinders, loaded to five levels, then repaired and wrapped."""

from _figures import STAR, authors, bars, draw_measured, draw_trace, label, label_curves, trace
from _paper import Paper

import osconfine as oc

# Table 4: the mean of each group's two tests, in MPa.
MEASURED_ENERGY = {"S-0%": 1.0728, "D.R.S-40%": 1.0016, "D.R.S-60%": 1.0775, "D.R.S-80%": 1.2601, "D.R.S-100%": 1.2403}


def tests_of(paper: Paper, group: str) -> list[oc.Specimen]:
    """The two tests of a group have the same column."""
    return [paper.specimens[f"{group}-3L{number}"] for number in (1, 2)]


def energy_of(paper: Paper, group: str) -> float:
    return oc.curve(tests_of(paper, group)[0].column, paper.name).energy


def damaged_controls(paper: Paper) -> list[tuple[str, float, float, float]]:
    """Return each unwrapped cylinder's name, damage, strength by Eq. 14, and measured strength."""
    # The model needs a wrap, but Eq. 14 does not depend on it.
    by_damage = {}
    for group in MEASURED_ENERGY:
        details = oc.predict(tests_of(paper, group)[0].column, paper.name).details
        by_damage[details["damage"]] = details["damaged_strength"]
    rows = []
    for name, test in paper.specimens.items():
        if test.record["role"] == "control":
            damage = test.column.concrete.damage or 0.0
            rows.append((name, damage, by_damage[damage], test.strength))
    return rows


def report(paper: Paper) -> None:
    print("\nStrain energy in MPa, the model's and the mean of two tests (Table 4):")
    for group, measured in MEASURED_ENERGY.items():
        energy = energy_of(paper, group)
        print(f"{group:12} {energy:.2f} / {measured:.2f} ({energy / measured - 1:+.0%})")
    print("\nStrength in MPa of the damaged cylinders with no wrap, by Eq. 14 and measured. Eq. 14 was fitted to them.")
    for name, damage, predicted, measured in damaged_controls(paper):
        if damage:
            print(f"{name:12} {predicted:.2f} / {measured:.2f} ({predicted / measured - 1:+.1%})")


def draw(paper: Paper) -> None:
    cited = authors(paper.name)
    (together,) = paper.axes()
    for index, group in enumerate(MEASURED_ENERGY):
        tests = tests_of(paper, group)
        found = trace(tests[0].column, paper.name)
        draw_trace(together, found, f"{cited}, {group}", f"C{index}")
        draw_measured(together, tests, f"C{index}")

        (ax,) = paper.axes()
        draw_trace(ax, found, cited, "C0")
        draw_measured(ax, tests)
        label_curves(ax)
        paper.save(ax, f"fig{11 + index}", f"Specimens {group}-3L")
    label_curves(together)
    paper.save(together, "fig06", "The five levels of damage")

    (ax,) = paper.axes()
    series = {"Measured": MEASURED_ENERGY, cited: {group: energy_of(paper, group) for group in MEASURED_ENERGY}}
    bars(ax, list(MEASURED_ENERGY), series, "Area under the curve (MPa)")
    paper.save(ax, "fig07", "The strain energy")

    (ax,) = paper.axes()
    _, damage, predicted, measured = zip(*damaged_controls(paper), strict=True)
    ax.plot(damage, predicted, "o-", label=f"{cited}, Eq. 14")
    ax.plot(damage, measured, color="k", label="Measured", **STAR)
    ax.set_ylim(0, 35)
    label(ax, "Damage D", "Strength (MPa)")
    paper.save(ax, "eq14", "The strength of damaged cylinders with no wrap")


if __name__ == "__main__":
    mesbah = Paper("mesbah2017", __doc__)
    report(mesbah)
    if mesbah.folder:
        draw(mesbah)
    mesbah.finish()
