"""Berradia and Kassoul 2017: 34 wrapped circles, 28 of them with steel ties."""

import numpy as np
from _paper import Paper, parity

import osconfine as oc

# Its Figs 5-12 set five models against eight tests, and its text finds Chastre's and Teng's too high.
FIVE = ("berradia2017", "lee2010", "chastre2010", "teng2014", "shirmohammadi2015")
EIGHT = ("S2F2", "S2F3", "S4F2", "C1H1L1C", "C1H1L2M", "C1H2L1M", "C2H2L1M", "C2H2L2M")


def report(paper: Paper) -> None:
    # The paper prints no value for any specimen, only an R² of 0.90 on 26 rows that it does not name.
    gains = [gain for pairs in by_study(paper, "strength").values() for gain in pairs]
    r_squared = np.corrcoef(gains, rowvar=False)[0, 1] ** 2
    print(f"\nR² of fcu / fco on all {len(gains)} rows: {r_squared:.2f} (the paper: 0.90 on 26)")

    print(f"\nPredicted over measured, strength / strain:\n{'':8}", *(f"{name:>18}" for name in FIVE))
    ratios = []
    for test in (paper.specimens[name] for name in EIGHT):
        predictions = [oc.predict(test.column, model) for model in FIVE]
        ratios.append([(each.strength / test.strength, (each.strain or np.nan) / test.strain) for each in predictions])
    for name, row in zip([*EIGHT, "mean"], [*ratios, np.mean(ratios, axis=0)], strict=True):
        print(f"{name:8}", *(f"{strength:11.2f} / {strain:4.2f}".replace(" nan", "    -") for strength, strain in row))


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
        paper.save(ax, f"fig{number:02}", f"Fig. {number}: the ultimate {quantity} of all 34 specimens")
    for number, name in enumerate(EIGHT, 5):
        paper.curves(number, [name], FIVE, f"{name} ({paper.specimens[name].study})")


if __name__ == "__main__":
    berradia = Paper("berradia2017", __doc__)
    report(berradia)
    if berradia.folder:
        draw(berradia)
    berradia.finish()
