"""What the five papers' scripts share: their options, their verdict, and their files."""

import argparse
import sys
import warnings
from pathlib import Path

import numpy as np

import osconfine as oc


class Paper:
    """Making one reads the command line, verifies the paper's model and prints the verdict."""

    def __init__(self, name: str, description: str | None) -> None:
        parser = argparse.ArgumentParser(description=description)
        parser.add_argument("--detail", action="store_true", help="print every check and specimen")
        parser.add_argument("--plot", metavar="DIR", type=Path, help="draw the paper's figures there")
        parser.add_argument("--format", choices=("png", "svg", "pdf"), default="png", help="of the figures")
        given = parser.parse_args()
        self.name = name
        self.folder = given.plot
        self.format = given.format
        if self.folder:
            try:
                import matplotlib

                matplotlib.rcParams["pdf.fonttype"] = 42  # publishers often refuse the default, Type 3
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

        figure = Figure(figsize=(width * count, 5.4), layout="constrained")
        return list(figure.subplots(1, count, squeeze=False)[0])

    def save(self, ax, name: str, title: str) -> None:
        """The figure's number belongs in its `name` only, since a thesis numbers its own figures."""
        ax.figure.suptitle(title, fontsize="medium")
        ax.figure.savefig(self.folder / f"{self.name}-{name}.{self.format}", dpi=120, bbox_inches="tight")
        self.drawn += 1

    def finish(self) -> None:
        if self.folder:
            print(f"\n{self.drawn} figures are in {self.folder}.")
        sys.exit(not self.verification.passed)


def scored(test: oc.Specimen, model: str):
    """Return the scoreboard's prediction for a test, whose strength is over the same area as the test's."""
    (comparisons,) = oc.scoreboard(model, tests=[test]).comparisons.values()
    return comparisons[0]
