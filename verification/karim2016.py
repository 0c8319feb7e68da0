"""Karim, Sheikh and Hadi 2016: five columns with GFRP helices, each also run as bars + core + cover."""

from typing import NamedTuple

import numpy as np
from _paper import STYLES, Paper, label
from scipy.optimize import brentq

import osconfine as oc

# Table 3's ductility index, and Table 4's load in the bars at the two peaks, in kN.
MEASURED = {
    "G6-G60": (3.2, 148, 307),
    "G6-G30": (4.9, 138, 494),
    "00-G60": (2.3, None, None),
    "00-G30": (4.8, None, None),
    "CG6-G60": (6.6, None, 593),
}


class Case(NamedTuple):
    """Section 5.2 varies E1, E2 and f0 one at a time, solves Eq. 21 for n, and fits Eq. 22 to the roots."""

    strength: float
    second: float
    intercept: float

    @property
    def plain(self) -> oc.Curve:
        concrete = oc.Concrete(strength=self.strength)
        return oc.curve(oc.Column(section=oc.Circle(diameter=205), concrete=concrete), "yang2014")

    @property
    def first(self) -> float:
        return 4730 * self.plain.peak_stress**0.5

    def stress(self, strain: np.ndarray, n: float) -> np.ndarray:
        """Eq. 16."""
        rise = (self.first - self.second) * strain
        return rise / (1 + (rise / self.intercept) ** n) ** (1 / n) + self.second * strain

    def by_equation_21(self) -> float:
        half = self.plain.peak_strain / 2
        return brentq(lambda n: self.stress(half, n) - self.plain.stress(half), 0.2, 50)

    def by_equation_22(self) -> float:
        return 0.4 * np.exp(0.35e-3 * (self.first - self.second) / self.intercept**0.45)


# Each varied quantity: its field, the paper's trend of n, its figures, and its cases. The fixed values are ours.
STUDY = {
    "E1": ("first", "rises", "6 and 7", [Case(strength, 3000, 80) for strength in (20, 40, 60, 80, 100)]),
    "E2": ("second", "falls", "8 and 9", [Case(40, second, 50) for second in (0, 2500, 5000, 7500, 10_000)]),
    "f0": ("intercept", "falls", "10 and 11", [Case(40, 3000, intercept) for intercept in (30, 60, 90, 120, 150)]),
}


def report(paper: Paper) -> None:
    print("\nLoads in kN. Ours is the load as the cover peaks and the last load, beside the test's two peaks.")
    print(f"{'':8}{'at εco':>14}{'last':>14}{'our highest':>13}{'ductility':>12}{'bars at εco':>14}{'last':>12}")
    for run in paper.result.columns:
        name = run.specimen.record["id"]
        details = oc.predict(run.specimen.column, paper.name).details
        loads = [(run.first_peak, run.measured("first_peak_load")), (run.second_peak, run.measured("second_peak_load"))]
        cells = [f"{ours / 1e3:.0f} / {test / 1e3:.0f}".rjust(14) for ours, test in loads]
        cells.append(f"{run.load.max() / 1e3:13.0f}")
        ours = details["ductility"], details["first_peak_bar_load"] / 1e3, details["second_peak_bar_load"] / 1e3
        for value, test, width in zip(ours, MEASURED[name], (12, 14, 12), strict=True):
            cells.append((f"{value:.3g} / {test}" if test else "-").rjust(width))
        print(f"{name:8}{''.join(cells)}")
    ends = [1 - oc.predict(test.column, paper.name).details["curve_end_ratio"] for test in paper.specimens.values()]
    print(f"Eq. 16 ends {min(ends):.1%} to {max(ends):.1%} under the closed-form strength of the core.")

    print("\nThe study of n, as Eq. 21 / Eq. 22:")
    for symbol, (_, trend, _, cases) in STUDY.items():
        values = (f"{case.by_equation_21():.2f} / {case.by_equation_22():.2f} " for case in cases)
        print(f"as {symbol} rises, the paper's n {trend}:", *values)


def draw_columns(paper: Paper) -> None:
    (together,) = paper.axes()
    for index, run in enumerate(paper.result.columns):
        name = run.specimen.record["id"]
        curve = np.append(0, run.strain * run.measured("height")), np.append(0, run.load / 1e3)
        shortenings = [run.measured(f"{peak}_peak_shortening") for peak in ("first", "second")]
        loads = [run.measured(f"{peak}_peak_load") / 1e3 for peak in ("first", "second")]
        together.plot(*curve, color=f"C{index}", label=name)
        together.plot(shortenings, loads, "*", color=f"C{index}", markersize=11)

        concrete, ax = paper.axes(2)
        for region, style in zip(("core", "cover"), STYLES, strict=False):
            oc.curve(run.specimen.column, paper.name, region).plot(concrete, label=region, linestyle=style)
        ax.plot(*curve, label="bars + core + cover, in OpenSees")
        ax.plot(shortenings, loads, "k*", markersize=12, label="measured peaks")
        ax.set(xlim=0, ylim=0)
        label(ax, "Axial deformation (mm)", "Axial load (kN)")
        paper.save(ax, f"column-{name}", f"Column {name}: its concrete, and Eq. 24")
    together.set(xlim=0, ylim=0)
    label(together, "Axial deformation (mm)", "Axial load (kN)")
    paper.save(together, "fig02", "Fig. 2: the five columns; the stars are the measured peaks")


def draw_study(paper: Paper) -> None:
    (ax,) = paper.axes()
    column = paper.specimens["G6-G30"].column
    oc.curve(column, paper.name, "cover").plot(ax, label="unconfined, Eq. 2", color="k")
    for equation, style in zip((19, 21, 22), STYLES, strict=False):
        oc.curve(column, paper.name, n_equation=equation).plot(ax, label=f"n by Eq. {equation}", linestyle=style)
    paper.save(ax, "fig04", "Fig. 4: the effect of n, on the core of G6-G30")

    strain = np.linspace(0, 0.008, 200)
    for symbol, (field, _, figures, cases) in STUDY.items():
        curves, ax = paper.axes(2)
        values = [getattr(case, field) for case in cases]
        for value, case in zip(values, cases, strict=True):
            n = case.by_equation_21()
            curves.plot(strain, case.stress(strain, n), label=f"{symbol} = {value:,.0f} MPa, n = {n:.2f}")
        curves.set(xlim=0, ylim=0)
        label(curves, "Compressive strain", "Compressive stress (MPa)")
        ax.plot(values, [case.by_equation_21() for case in cases], "o-", label="the root of Eq. 21")
        ax.plot(values, [case.by_equation_22() for case in cases], "s--", label="Eq. 22")
        ax.set(ylim=0)
        label(ax, f"{symbol} (MPa)", "n")
        paper.save(ax, f"fig{int(figures.split()[0]):02}-{symbol}", f"Figs {figures}: the effect of {symbol} on n")

    (ax,) = paper.axes()
    for symbol, (*_, cases) in STUDY.items():
        measure = [(case.first - case.second) / case.intercept**0.45 for case in cases]
        ax.plot(measure, [case.by_equation_21() for case in cases], "o", label=f"roots of Eq. 21, varying {symbol}")
    along = np.linspace(*ax.get_xlim())
    ax.plot(along, 0.4 * np.exp(0.35e-3 * along), "k", label="Eq. 22")
    label(ax, "(E1 - E2) / f0^0.45", "n")
    paper.save(ax, "fig12", "Fig. 12: the paper's regression for n")


if __name__ == "__main__":
    karim = Paper("karim2016", __doc__)
    report(karim)
    if karim.folder:
        draw_columns(karim)
        draw_study(karim)
    karim.finish()
