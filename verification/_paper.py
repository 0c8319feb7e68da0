"""What the five papers' scripts share: their options, their verdict, and their figures.

We do not have the measured curves, so a figure shows only the points that the paper's tables give.
"""

import argparse
import sys
import warnings
from collections.abc import Sequence
from pathlib import Path

import numpy as np

import osconfine as oc

STYLES = ("-", "--", "-.", ":", (0, (5, 1, 1, 1, 1, 1)))


class Paper:
    """Making one reads the command line, verifies the paper's model and prints the verdict."""

    def __init__(self, name: str, description: str | None) -> None:
        parser = argparse.ArgumentParser(description=description)
        parser.add_argument("--detail", action="store_true", help="print every check and specimen")
        parser.add_argument("--plot", metavar="DIR", type=Path, help="draw the paper's figures there")
        given = parser.parse_args()
        self.name = name
        self.folder = given.plot
        if self.folder:
            try:
                import matplotlib  # noqa: F401

                self.folder.mkdir(parents=True, exist_ok=True)
            except (ImportError, OSError) as error:
                parser.error(f"--plot needs matplotlib and a folder to write in: {error}")
        sys.stdout.reconfigure(encoding="utf-8")
        self.specimens = {test.record["id"]: test for test in oc.specimens(name)}
        self.verification = oc.verify(name)
        self.result = self.verification.models[0]
        self.drawn = 0
        self._print_verdict()
        if given.detail or not self.verification.passed:
            print(f"\n{self.verification.text(given.detail)}")
        warnings.simplefilter("ignore", oc.OsconfineWarning)  # the figures use other models outside their ranges

    def _print_verdict(self) -> None:
        result = self.result
        print(f"{'PASSED' if result.passed else 'FAILED'}: {self.name}")
        for question, checks in (
            ("1. Do we compute what the paper computed?", result.checks),
            ("2. Does OpenSees return our curve?", (*result.elements, *result.columns)),
        ):
            print(f"{question} {sum(check.passed for check in checks)} of {len(checks)} checks pass.")
        print("3. Does the model match the experiments? This is reported, and not judged.")
        for quantity in ("strength", "strain"):
            ratios = np.array([r for each in result.comparisons if (r := getattr(each, f"{quantity}_ratio"))])
            print(
                f"   {quantity}: {len(ratios)} tests, predicted over measured {ratios.mean():.2f}, "
                f"mean error {np.abs(ratios - 1).mean():.1%}"
            )

    def axes(self, count: int = 1, width: float = 6.4) -> list:
        """A new figure's Axes, side by side."""
        from matplotlib.figure import Figure

        figure = Figure(figsize=(width * count, 4.6), layout="constrained")
        return list(figure.subplots(1, count, squeeze=False)[0])

    def save(self, ax, name: str, title: str) -> None:
        ax.figure.suptitle(title, fontsize="medium")
        ax.figure.savefig(self.folder / f"{self.name}-{name}.png", dpi=120)
        self.drawn += 1

    def curves(self, number: int, tests: Sequence[str], models: Sequence[str], label: str | None = None) -> None:
        """Draw a figure of the first test's curve by each model, with the measured points of all the `tests`."""
        (ax,) = self.axes()
        first = self.specimens[tests[0]]
        for model, style in zip(models, STYLES, strict=False):
            options = {}
            name = model
            if "ultimate_strain" in oc.model_info(model).options:
                options = {"ultimate_strain": first.strain}
                name += ", to the measured strain"
            width = 2.2 if model == self.name else 1.3
            oc.curve(first.column, model, **options).plot(ax, label=name, linestyle=style, linewidth=width)
        self.mark(ax, tests)
        self.save(ax, f"fig{number:02}", f"Fig. {number}: specimen {label or tests[0]}")

    def mark(self, ax, tests: Sequence[str], color: str = "k", label: str | None = "measured") -> None:
        """Add the measured points to a plot of curves."""
        points = np.array([(self.specimens[name].strain, self.specimens[name].strength) for name in tests], float)
        ax.plot(*points.T, "*", color=color, markersize=12, markeredgecolor="k", markeredgewidth=0.5, label=label)
        ax.set(xlim=(0, 1.06 * ax.dataLim.x1), ylim=(0, 1.08 * ax.dataLim.y1))
        ax.legend(frameon=False, fontsize="small", loc="best")

    def finish(self) -> None:
        if self.folder:
            print(f"\n{self.drawn} figures are in {self.folder}.")
        sys.exit(not self.verification.passed)


def label(ax, x: str, y: str) -> None:
    ax.set(xlabel=x, ylabel=y)
    ax.grid(alpha=0.25)
    ax.legend(frameon=False, fontsize="small")


def parity(ax, series: dict[str, Sequence[tuple[float, float]]], quantity: str) -> None:
    """Each series holds pairs of a measured and a predicted value."""
    top = 1.06 * max(np.max(pairs) for pairs in series.values())
    ax.plot([0, top], [0, top], color="0.5", linewidth=0.8)
    for (name, pairs), marker in zip(series.items(), "os^Dv", strict=False):
        ax.plot(*np.transpose(pairs), marker, alpha=0.8, label=name)
    ax.set(xlim=(0, top), ylim=(0, top))
    label(ax, f"Measured {quantity}", f"Predicted {quantity}")


def bars(ax, groups: Sequence[str], series: dict[str, Sequence[float]], quantity: str) -> None:
    width = 0.8 / len(series)
    for index, (name, values) in enumerate(series.items()):
        ax.bar(np.arange(len(groups)) + (index + 0.5) * width - 0.4, values, width, label=name)
    ax.set_xticks(range(len(groups)), labels=groups)
    ax.set_ylim(0, 1.25 * ax.dataLim.y1)
    label(ax, "", quantity)
