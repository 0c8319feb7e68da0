"""Section 5.2 of Karim et al. varies E1, E2 and f0 in turn, solves Eq. 21 for n, and fits Eq. 22 to the roots."""

from typing import NamedTuple

import numpy as np
from _figures import STYLES, authors, draw_choice, draw_measured, draw_trace, label, label_curves, trace
from _paper import Paper
from scipy.optimize import brentq

import osconfine as oc


class Case(NamedTuple):
    """The paper does not print the values that it held fixed. These are ours, in MPa."""

    strength: float = 40
    second: float = 3000
    intercept: float = 50

    @property
    def plain(self) -> oc.Curve:
        concrete = oc.Concrete(strength=self.strength)
        return oc.curve(oc.Column(section=oc.Circle(diameter=205), concrete=concrete), "yang2014")

    @property
    def first(self) -> float:
        return 4730 * self.plain.peak_stress**0.5

    @property
    def measure(self) -> float:
        """Eq. 23."""
        return 1e-3 * (self.first - self.second) / self.intercept**0.45

    def stress(self, strain: np.ndarray, n: float) -> np.ndarray:
        """Eq. 16."""
        rise = (self.first - self.second) * strain
        return rise / (1 + (rise / self.intercept) ** n) ** (1 / n) + self.second * strain

    def root(self, stress: float) -> float:
        """Return the n at which Eq. 16 has this stress at 0.5 εco, or NaN if there is none."""
        half = self.plain.peak_strain / 2
        if self.stress(half, 50) < stress:
            return np.nan
        return brentq(lambda n: self.stress(half, n) - stress, 0.2, 50)

    def by_equation_21(self) -> float:
        return self.root(self.plain.stress(self.plain.peak_strain / 2))

    def by_popovics(self) -> float:
        """Eq. 21 with Popovics' curve of modulus E1 in place of Eq. 2. We infer that the authors may have used it."""
        fco = self.plain.peak_stress
        r = self.first / (self.first - fco / self.plain.peak_strain)
        return self.root(fco * 0.5 * r / (r - 1 + 0.5**r))

    def by_equation_22(self) -> float:
        return 0.4 * np.exp(0.35 * self.measure)


# Each varied quantity: its field, the paper's trend of n, its first figure, and its cases.
STUDY = {
    "E1": ("first", "rises", 6, [Case(strength=strength) for strength in (20, 40, 60, 80, 100)]),
    "E2": ("second", "falls", 8, [Case(second=second) for second in (0, 2500, 5000, 7500, 10_000)]),
    "f0": ("intercept", "falls", 10, [Case(intercept=intercept) for intercept in (30, 60, 90, 120, 150)]),
}
CASES = [case for *_, cases in STUDY.values() for case in cases]
FIXED = {"E1": "f'c = 40 MPa", "E2": "E2 = 3,000 MPa", "f0": "f0 = 50 MPa"}
POPOVICS = "Eq. 21 with Popovics' curve (our inference)"


def report_study() -> None:
    print(f"\nThe study of n, as Eq. 21 / Eq. 22. The fixed values are ours: {', '.join(FIXED.values())}.")
    for symbol, (_, trend, _, cases) in STUDY.items():
        values = (f"{case.by_equation_21():.2f} / {case.by_equation_22():.2f} " for case in cases)
        print(f"as {symbol} rises, the paper's n {trend}:", *values)
    for name, root in (("Eq. 21", Case.by_equation_21), (POPOVICS, Case.by_popovics)):
        ratios = np.array([root(case) / case.by_equation_22() for case in CASES])
        ratios = ratios[np.isfinite(ratios)]
        print(
            f"{name} over Eq. 22: median {np.median(ratios):.2f}, from {ratios.min():.2f} to {ratios.max():.2f}; "
            f"{len(ratios)} of {len(CASES)} cases have a root"
        )


def draw_study(paper: Paper) -> None:
    cited = authors(paper.name)
    (ax,) = paper.axes()
    test = paper.specimens["G6-G30"]
    unconfined = trace(test.column, paper.name, "cover")
    draw_trace(ax, unconfined, f"{authors('yang2014')}, unconfined", "C3")
    for index, equation in enumerate((19, 21, 22)):
        found = trace(test.column, paper.name, "core", n_equation=equation)
        draw_trace(ax, found, f"{cited}, n by Eq. {equation}", f"C{index}", linestyle=STYLES[index])
    draw_choice(ax, unconfined.strain[-1], "Our end of unconfined concrete, 3 εco")
    draw_measured(ax, [test])
    label_curves(ax)
    paper.save(ax, "fig04", "The effect of n on the core of G6-G30")

    strain = np.linspace(0, 0.008, 200)
    for symbol, (field, _, number, cases) in STUDY.items():
        curves, ax = paper.axes(2)
        values = [getattr(case, field) for case in cases]
        for value, case in zip(values, cases, strict=True):
            n = case.by_equation_21()
            curves.plot(strain, case.stress(strain, n), label=f"{symbol} = {value:,.0f} MPa, n = {n:.2f}")
        curves.set(xlim=0, ylim=0)
        label(curves, "Compressive strain", "Compressive stress (MPa)")
        ax.plot(values, [case.by_equation_21() for case in cases], "o-", label="Eq. 21")
        ax.plot(values, [case.by_popovics() for case in cases], "^:", label=POPOVICS)
        ax.plot(values, [case.by_equation_22() for case in cases], "ks--", label=f"{cited}, Eq. 22")
        ax.set(ylim=0)
        label(ax, f"{symbol} (MPa)", "n")
        fixed = " and ".join(text for name, text in FIXED.items() if name != symbol)
        paper.save(ax, f"fig{number:02}-{number + 1:02}", f"The effect of {symbol} on n. We chose {fixed}.")

    (ax,) = paper.axes()
    measures = [case.measure for case in CASES]
    ax.plot(measures, [case.by_equation_21() for case in CASES], "o", label="Eq. 21")
    ax.plot(measures, [case.by_popovics() for case in CASES], "^", label=POPOVICS)
    along = np.linspace(min(measures), max(measures))
    ax.plot(along, 0.4 * np.exp(0.35 * along), "k", label=f"{cited}, Eq. 22")
    ax.set(ylim=0)
    label(ax, "(E1 - E2) / (1000 f0^0.45)", "n")
    paper.save(ax, "fig12", "The paper's regression for n, and the roots of our cases")
