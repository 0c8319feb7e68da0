"""Does OpenSees return the fitted backbone? Each single-element compression test passes or fails."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from ..analysis.element import element_tests
from ..basics.values import Array
from ..columns.specimen import Specimen
from ..curves.curve import Curve
from ..materials.bars import BarLaw
from ..materials.build import material
from ..materials.commands import with_tags
from ..materials.material import Material
from ..models.evaluate import evaluate
from ..models.model import Model
from ..opensees.script import Command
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
    """One of Karim's columns as bars + core + cover. `gap` is OpenSees against Eq. 24, over the highest load.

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
    """Run the paper's five columns in OpenSees, beside its Eq. 24.

    A wrapped cover holds its last stress, since its wrap cannot be broken while it still confines the core.
    """
    tests = specimens("karim2016")
    sums = []
    jobs: list[tuple[list[Command], Array]] = []
    for test in tests:
        run = evaluate(test.column, model)
        core = run.curve()
        cover = run.curve("cover")
        core_area = test.column.core_area
        areas = [core_area, test.column.section.area - core_area]
        strain = np.linspace(0, core.ultimate_strain, 401)[1:]
        stresses = [core.stress(strain), _held(cover, strain) if test.column.wrap else cover.stress(strain)]
        commands = [
            *material(core).commands(2),
            *material(cover, after="hold" if test.column.wrap else "fail").commands(3),
        ]
        for bars in (BarLaw.of(group, test.column.units) for group in test.column.bar_groups):
            commands += with_tags([bars.step(None)], 4)
            areas.append(test.column.steel_area)
            stresses.append(bars.modulus * strain)  # Eq. 1
        jobs.append(([*commands, ("Parallel", 1, *range(2, 2 + len(areas)), "-factors", *areas)], strain))
        sums.append((np.array(areas) @ np.array(stresses), run.solution.details["unconfined_peak_strain"]))
    runs = []
    for test, (_, strain), (expected, bend), load in zip(tests, jobs, sums, element_tests(jobs), strict=True):
        first = np.interp(bend, strain, load)
        gap = float(np.abs(load - expected).max() / expected.max())
        runs.append(ColumnRun(test, strain, load, float(first), float(load[-1]), gap))
    return runs


def _held(curve: Curve, strain: Array) -> Array:
    return curve.stress(np.minimum(strain, curve.ultimate_strain))
