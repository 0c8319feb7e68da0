"""Benzaid and Mesbah 2013: wrapped circles and squares, the authors' own and other studies'."""

import sys
import warnings

import numpy as np

import osconfine as oc

verification = oc.verify("benzaid2013")
print(verification.text(detail=True))

print("\nMean of predicted over measured, ours and as printed:")
for tables, printed in (("Tables 5 and 6", (0.926, 0.845)), ("Tables 8 and 9", (0.966, 0.815))):
    found = [c for c in verification.models[0].comparisons if c.specimen.record["table"] == tables]
    strength, strain = np.mean([(c.strength_ratio, c.strain_ratio) for c in found], axis=0)
    print(f"{tables}: strength {strength:.3f} ({printed[0]}), strain {strain:.3f} ({printed[1]})")

warnings.simplefilter("ignore", oc.OsconfineWarning)
own = [s for s in oc.specimens("benzaid2013") if s.record["role"] == "test" and s.column.wrap.rupture_strain]
for shape, printed in ((oc.Circle, 0.73), (oc.Rectangle, 0.68)):
    wraps = [s.column.wrap for s in own if isinstance(s.column.section, shape) and s.study.startswith("Benzaid")]
    share = np.mean([wrap.rupture_strain / wrap.ultimate_strain for wrap in wraps])
    print(f"Lateral strain at rupture over the coupon's, {len(wraps)} of {shape.__name__}: {share:.2f} ({printed})")
squares = [s for s in oc.specimens() if s.study == "Benzaid 2013"]
geometric = np.mean([oc.predict(s.column, "benzaid2013").details["geometric_effectiveness"] for s in squares])
print(f"ke of the authors' squares by Eq. 21: {geometric:.2f} (deduced from their tests: 0.36)")
light = [
    s
    for s in oc.specimens()
    if s.study.startswith("Benzaid") and "too light" in " ".join(oc.predict(s.column, "benzaid2013").notes)
]
print(f"Noted as perhaps too lightly confined: {', '.join(s.record['id'] for s in light)}")
sys.exit(not verification.passed)
