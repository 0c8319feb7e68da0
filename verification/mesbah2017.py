"""Mesbah and Benzaid 2017: ten cylinders, loaded to five levels, then repaired and wrapped."""

import sys
import warnings

import osconfine as oc

verification = oc.verify("mesbah2017")
print(verification.text(detail=True))

MEASURED_ENERGY = {"S-0%": 1.0728, "D.R.S-40%": 1.0016, "D.R.S-60%": 1.0775, "D.R.S-80%": 1.2601, "D.R.S-100%": 1.2403}
warnings.simplefilter("ignore", oc.IgnoredInputWarning)  # its light ties are inside its fit
print("\nStrain energy in MPa, the model's and the mean of two tests (Table 4):")
columns = {specimen.record["id"]: specimen.column for specimen in oc.specimens("mesbah2017")}
for group, measured in MEASURED_ENERGY.items():
    energy = oc.curve(columns[f"{group}-3L1"], "mesbah2017").energy
    print(f"{group:11} {energy:.2f} / {measured:.2f} ({energy / measured - 1:+.0%})")
sys.exit(not verification.passed)
