"""Do our numbers equal a paper's, or a separate calculation's? Each check passes or fails."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from ..analysis.element import element_tests
from ..basics.errors import InputError
from ..models.evaluate import Evaluation, evaluate
from ..models.model import Model
from .scoring import tests_of
from .specimens import PAPERS, column_of, read_data, specimens

_SEPARATE_SOURCES = ("worked separately", "independent implementation", "FRPConfinedConcrete02")


class Check(NamedTuple):
    model: str
    specimen: str
    quantity: str
    ours: float
    expected: float
    tolerance: float
    source: str

    @property
    def passed(self) -> bool:
        return abs(self.ours - self.expected) <= self.tolerance


def is_from_a_paper(check: Check) -> bool:
    """Whether a paper prints the expected value, or figures from which it follows."""
    return check.source not in _SEPARATE_SOURCES


def check_values(model: Model) -> list[Check]:
    """Check the model against data/checks.csv: the papers' printed values, and values worked separately where they
    print none.
    """
    records = {s.id: s.record for paper in PAPERS for s in specimens(paper)}
    checks = []
    for row in read_data("checks"):
        if row["model"] == model.name:
            changes = dict(pair.split("=") for pair in row["inputs"].split())
            options = {name: True for name in changes if name in model.options}
            try:
                column = column_of({**records[row["specimen"]], **changes})
                ours = _value(evaluate(column, model, options), row["quantity"])
            except InputError:
                ours = np.nan
            expected = float(row["expected"])
            tolerance = float(row["tolerance"])
            checks.append(Check(model.name, row["specimen"], row["quantity"], ours, expected, tolerance, row["source"]))
    return checks + (list(_against_opensees(model)) if model.name == "teng2009" else [])


def _value(run: Evaluation, quantity: str) -> float:
    if quantity.startswith("stress@"):
        return run.curve().stress(float(quantity.removeprefix("stress@")))
    solution = run.solution
    return {"strength": solution.strength, "strain": solution.strain or np.nan, **solution.details}[quantity]


def _against_opensees(model: Model) -> Iterator[Check]:
    """Check the curve against OpenSees.

    OpenSees' own FRPConfinedConcrete02 is an independent implementation of Teng 2009, in MPa.
    """
    tests = tests_of("wrap on a circle")
    runs = [evaluate(test.column, model) for test in tests]
    curves = [run.curve() for run in runs]
    cases = []
    for run, curve in zip(runs, curves, strict=True):
        wrap = run.column.wrap
        details = run.solution.details
        assert wrap is not None
        concrete = (-run.column.concrete.strength, details["modulus"], -details["unconfined_peak_strain"])
        jacket = (wrap.thickness * wrap.layers, wrap.modulus, details["hoop_strain"], run.column.section.outline.radius)
        command = ("FRPConfinedConcrete02", 1, *concrete, "-JacketC", *jacket, 0.01, 1000.0, 1)
        # Both must stand just before our ultimate strain, and have failed just after it.
        cases.append(([command], curve.ultimate_strain * np.append(np.linspace(0.01, 0.9999, 100), 1.0001)))
    for test, curve, (_, strain), stress in zip(tests, curves, cases, element_tests(cases), strict=True):
        gap = float((np.abs(stress - curve.stress(strain)) / np.maximum(stress, 1e-9)).max())
        yield Check(model.name, test.id, "largest relative gap", gap, 0.0, 1e-4, "FRPConfinedConcrete02")
