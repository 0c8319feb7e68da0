"""Berradia and Kassoul 2017: 34 wrapped circles, 28 of them with steel ties."""

import numpy as np
from _figures import STYLES, authors, draw_measured, draw_trace, label_curves, parity, trace
from _paper import Paper, scored

# Its Figs 5-12 set five models against eight tests, and its text finds Chastre's and Teng's too high.
FIVE = ("berradia2017", "lee2010", "chastre2010", "teng2014", "shirmohammadi2015")
WANG = ("C1H1L1C", "C1H1L2M", "C1H2L1M", "C2H2L1M", "C2H2L2M")
EIGHT = ("S2F2", "S2F3", "S4F2", *WANG)


def report(paper: Paper) -> None:
    # The paper prints no value for any specimen, only an R² of 0.90 on 26 rows that it does not name.
    gains = [gain for pairs in by_study(paper, "strength").values() for gain in pairs]
    r_squared = np.corrcoef(gains, rowvar=False)[0, 1] ** 2
    print(f"\nR² of fcu / fco on all {len(gains)} rows: {r_squared:.2f} (the paper: 0.90 on 26)")

    print(
        f"\nPredicted over measured, strength over the whole section / strain:\n{'':8}",
        *(f"{name:>18}" for name in FIVE),
    )
    ratios = []
    for test in (paper.specimens[name] for name in EIGHT):
        predictions = [scored(test, model) for model in FIVE]
        ratios.append([(each.strength / test.strength, (each.strain or np.nan) / test.strain) for each in predictions])
    for name, row in zip([*EIGHT, "mean"], [*ratios, np.mean(ratios, axis=0)], strict=True):
        print(f"{name:8}", *(f"{strength:11.2f} / {strain:4.2f}".replace(" nan", "    -") for strength, strain in row))
    wang = np.array([row for name, row in zip(EIGHT, ratios, strict=True) if name in WANG])
    print("The paper says that these two models far exceed the strengths of Wang's five tests. We get:")
    for model in ("chastre2010", "teng2014"):
        strengths = wang[:, FIVE.index(model), 0]
        print(f"{model:12} {strengths.min():.2f} to {strengths.max():.2f}")
    print("We had to recall parts of both, so they may differ from the authors' versions.")


def by_study(paper: Paper, quantity: str) -> dict[str, list[tuple[float, float]]]:
    """Measured and predicted values, over those of the plain concrete."""
    found = {}
    for each in paper.result.comparisons:
        concrete = each.specimen.column.concrete
        plain = concrete.strength if quantity == "strength" else concrete.peak_strain
        pair = (getattr(each.specimen, quantity) / plain, getattr(each, quantity) / plain)
        found.setdefault(each.specimen.study, []).append(pair)
    return found


def draw(paper: Paper) -> None:
    for number, quantity, symbol in ((2, "strength", "fcu / fco"), (3, "strain", "εcu / εco")):
        (ax,) = paper.axes(width=5)
        parity(ax, by_study(paper, quantity), symbol)
        paper.save(ax, f"fig{number:02}", f"{authors(paper.name)}: the ultimate {quantity}")
    for number, name in enumerate(EIGHT, 5):
        test = paper.specimens[name]
        (ax,) = paper.axes(width=7)
        for index, model in enumerate(FIVE):
            options = {}
            legend = authors(model)
            if model == "shirmohammadi2015":  # its strain equation is misprinted
                options = {"ultimate_strain": test.strain}
                legend += ", our end at the test's strain"
            if model == "teng2014":
                legend += ", whole section"
            line = {"linestyle": STYLES[index], "linewidth": 2.2 if model == paper.name else 1.2}
            draw_trace(ax, trace(test.column, model, **options), legend, f"C{index}", **line)
        draw_measured(ax, [test])
        label_curves(ax)
        paper.save(ax, f"fig{number:02}", f"Specimen {name} ({test.study})")


if __name__ == "__main__":
    berradia = Paper("berradia2017", __doc__)
    report(berradia)
    if berradia.folder:
        draw(berradia)
    berradia.finish()
