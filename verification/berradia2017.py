"""Berradia and Kassoul 2017: 34 wrapped circles, 28 of them with steel ties."""

import sys
import warnings

import numpy as np

import osconfine as oc

verification = oc.verify("berradia2017")
print(verification.text(detail=True))

# The paper prints no value for any specimen, only an R² of 0.90 on 26 rows that it does not name.
found = verification.models[0].comparisons
gains = np.array([(c.strength, c.specimen.strength) for c in found]).T / [
    c.specimen.column.concrete.strength for c in found
]
print(f"\nR² of fcu / fco on all {len(found)} rows: {np.corrcoef(gains)[0, 1] ** 2:.2f} (the paper: 0.90 on 26)")

# Its Figs 5-12 set five models against eight tests, and its text finds Chastre's and Teng's too high.
FIVE = ("berradia2017", "lee2010", "chastre2010", "teng2014", "shirmohammadi2015")
EIGHT = ("S2F2", "S2F3", "S4F2", "C1H1L1C", "C1H1L2M", "C1H2L1M", "C2H2L1M", "C2H2L2M")
warnings.simplefilter("ignore", oc.OsconfineWarning)
tests = [specimen for specimen in oc.specimens("berradia2017") if specimen.record["id"] in EIGHT]
print(f"\nPredicted over measured, strength / strain:\n{'':8}", *(f"{name:>18}" for name in FIVE))
ratios = np.array(
    [
        [(p.strength / t.strength, (p.strain or np.nan) / t.strain) for p in (oc.predict(t.column, m) for m in FIVE)]
        for t in tests
    ]
)
for name, row in zip([*(test.record["id"] for test in tests), "mean"], [*ratios, ratios.mean(axis=0)], strict=True):
    print(f"{name:8}", *(f"{strength:11.2f} / {strain:4.2f}".replace(" nan", "   -") for strength, strain in row))
sys.exit(not verification.passed)
