"""Does OpenSees return the fitted backbone? Each single-element compression test passes or fails."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from ..analysis.axial import axial_response
from ..analysis.element import element_tests
from ..basics.values import Array
from ..columns.specimen import Specimen
from ..materials.material import Material
from ..models.evaluate import evaluate
from ..models.model import Model
from .scoring import over_the_section
from .specimens import specimens

_TABLE_KINDS = ("ElasticMultiLinear", "ASDConcrete1D")


class ElementRun(NamedTuple):
    """One material's test in one element.

    Gaps are over the peak stress. `left` is the most that it carries once the ultimate strain has been passed.
    """

    specimen: Specimen
    material: Material
    strain: Array
    stress: Array
    backbone_gap: float
    curve_gap: float
    left: float

    @property
    def faults(self) -> list[str]:
        """Each number that is over its limit, in words."""
        allowed = 1e-3 if self.material.kind in _TABLE_KINDS else 1.02 * self.material.errors.stress + 2e-4
        limits = (
            ("gap to the backbone", self.backbone_gap, 2e-4),
            ("gap to the curve", self.curve_gap, allowed),
            ("stress after failure", self.left, 0),
        )
        return [f"{name} {value:.4%}, over {most:.4%}" for name, value, most in limits if not value <= most]

    @property
    def passed(self) -> bool:
        return not self.faults


def run_elements(cases: Sequence[tuple[Specimen, Material]]) -> Iterator[ElementRun]:
    """Test each material in OpenSees.

    Each goes through its backbone's corners to the ultimate strain, past it, and back inside it.
    """
    jobs = []
    for _, fitted in cases:
        end = fitted.curve.ultimate_strain
        corners = fitted.backbone.strain
        strain = np.unique(np.concatenate([corners[1:], end * np.linspace(0, 1, 31)[1:-1] ** 2]))
        jobs.append((fitted.commands(1), np.append(strain, [1.001 * end, 0.9 * end])))
    for (specimen, fitted), (_, history), returned in zip(cases, jobs, element_tests(jobs), strict=True):
        strain = history[:-2]
        stress = returned[:-2]
        peak = fitted.curve.peak_stress
        backbone = np.interp(strain, fitted.backbone.strain, fitted.backbone.stress)
        gaps = (
            float(np.abs(gap).max() / peak)
            for gap in (stress - backbone, stress - fitted.curve.stress(strain), returned[-2:])
        )
        yield ElementRun(specimen, fitted, strain, stress, *gaps)


class ColumnRun(NamedTuple):
    """One of Karim's columns by `oc.axial_response`. `gap` is OpenSees against Eq. 24, over the highest load.

    `first_peak` and `second_peak` are the loads that stand beside the test's two peaks: the load as the cover peaks,
    and the last one. Neither need be a peak of the curve.
    """

    specimen: Specimen
    strain: Array
    load: Array
    first_peak: float
    second_peak: float
    gap: float

    @property
    def passed(self) -> bool:
        return self.gap <= 2e-3  # core and cover each keep within 0.1 % of their own peak

    def measured(self, name: str) -> float:
        return float(self.specimen.record[name])


def run_karim_columns(model: Model) -> list[ColumnRun]:
    """Run the paper's five columns as a user does, and set each beside its Eq. 24."""
    runs = []
    for test in specimens("karim2016"):
        column = test.column
        response = axial_response(column, model)
        strain = response.strain
        run = evaluate(column, model)
        core = run.curve().stress(strain)
        cover = run.curve("cover")
        lowest = column.section.area * over_the_section(column, core, cover.stress(strain))
        for bars in column.bar_groups:
            assert bars.modulus is not None
            lowest += bars.count * bars.bar_area * (bars.modulus * strain - core)  # Eq. 1, less the concrete displaced
        # In a section, a cover that has spalled loses its last stress gradually.
        falling = np.where(strain > cover.ultimate_strain, cover.stress(cover.ultimate_strain), 0.0)
        highest = lowest + (column.section.area - column.core_area) * falling
        first = np.interp(run.solution.details["unconfined_peak_strain"], strain, response.load)
        gap = float(np.abs(response.load - np.clip(response.load, lowest, highest)).max() / lowest.max())
        runs.append(ColumnRun(test, strain, response.load, float(first), float(response.load[-1]), gap))
    return runs
