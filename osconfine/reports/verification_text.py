"""A verification and the scoreboard as tables, which the terminal, the HTML report and the docs all show."""

from collections.abc import Iterable, Sequence
from statistics import median
from typing import NamedTuple

from ..basics.text import grid, percent
from ..basics.units import SYSTEMS, reading_unit
from ..columns.specimen import is_over_the_core
from ..evidence.checks import Check, is_from_a_paper
from ..evidence.elements import ElementRun
from ..evidence.scoring import Score, Statistics, notes_on
from ..evidence.verification import ModelVerification, Verification
from ..materials.kinds import KINDS


class Listing(NamedTuple):
    title: str
    header: Sequence[str]
    rows: Sequence[Sequence[object]]

    def __str__(self) -> str:
        return f"{self.title}\n\n{grid(self.header, self.rows)}"


_POOR_FIT = 0.1  # where oc.material warns
_STATISTICS = ("strength ratio", "scatter", "mean error", "strain ratio", "scatter", "mean error")


def _verdict(passed: bool) -> str:
    return "pass" if passed else "FAIL"


def _cells(*pair: Statistics | None) -> list[str]:
    cells = [(f"{s.mean_ratio:.2f}", percent(s.scatter), percent(s.mean_error)) if s else ("-", "-", "-") for s in pair]
    return [cell for three in cells for cell in three]


def score_listing(title: str, scores: Iterable[Score], *by: str) -> Listing:
    """A row for each score, which starts with its fields `by`. Measured rupture strains are counted if any was used."""
    listed = list(scores)
    by = by or ("model",)
    counts = ["fitted"]
    if any(score.measured_rupture for score in listed):
        counts.append("measured_rupture")
    rows = []
    for score in listed:
        names = [getattr(score, field) for field in by]
        flattering = [getattr(score, field) or "-" for field in counts]
        rows.append((*names, score.first.tests, *flattering, *_cells(score.strength, score.strain)))
    return Listing(title, (*by, "tests", *(field.replace("_", " ") for field in counts), *_STATISTICS), rows)


def summary(verification: Verification) -> list[Listing]:
    models = verification.models
    listings = [
        _values("1a. Are our numbers equal to those in a paper?", models, from_a_paper=True),
        _values("1b. Are our numbers equal to a separate calculation?", models, from_a_paper=False),
        _backbones(models),
        _fits(models),
        _experiments(models),
        *(_karim_columns(each) for each in models if each.columns),
    ]
    return [listing for listing in listings if listing.rows]


def _count(results: Sequence[Check] | Sequence[ElementRun]) -> tuple[str, str]:
    passed = sum(result.passed for result in results)
    return f"{passed}/{len(results)}", _verdict(0 < passed == len(results))


def _values(title: str, models: Sequence[ModelVerification], from_a_paper: bool) -> Listing:
    rows = []
    for each in models:
        checks = [check for check in each.checks if is_from_a_paper(check) == from_a_paper]
        if checks:
            sources = dict.fromkeys(check.source.split(",")[0] for check in checks)
            rows.append((each.name, *_count(checks), ", ".join(sources)))
    return Listing(title, ("model", "values", "result", "against"), rows)


def _backbones(models: Sequence[ModelVerification]) -> Listing:
    rows = []
    for each in models:
        gap = max((run.backbone_gap for run in each.elements), default=None)
        rows.append((each.name, *_count(each.elements), percent(gap, 3), len(each.no_curve) or "-"))
    return Listing(
        "2a. Does OpenSees return the fitted backbone? (gaps are over the peak stress)",
        ("model", "analyses", "result", "largest gap", "specimens with no curve"),
        rows,
    )


def _fits(models: Sequence[ModelVerification]) -> Listing:
    rows = []
    for kind in KINDS:
        gaps = [(run.curve_gap, each.name) for each in models for run in each.elements if run.material.kind == kind]
        if not gaps:
            continue
        largest, worst_model = max(gaps)
        middle = median(gap for gap, _ in gaps)
        poor = sum(gap > _POOR_FIT for gap, _ in gaps)
        rows.append((kind, len(gaps), percent(middle, 2), percent(largest, 2), worst_model, poor))
    return Listing(
        "2b. How far is the fitted backbone from the model's curve? (over the peak stress; reported, not judged)",
        ("material", "curves", "median gap", "largest gap", "largest on", f"curves over {percent(_POOR_FIT, 0)}"),
        rows,
    )


def _experiments(models: Sequence[ModelVerification]) -> Listing:
    title = "3. Does the model match the experiments? (predicted over measured; reported, not judged)"
    return score_listing(title, (score for each in models for score in each.scores), "model", "case")


def remarks(verification: Verification) -> list[str]:
    """What flatters the scores, and each input that a model got besides its defaults."""
    models = verification.models
    found = notes_on((score for each in models for score in each.scores), {each.name: each.model for each in models})
    for each in models:
        if "ultimate_strain" in each.model.options:
            found.append(f"{each.name} has no strain of its own, so it took the option ultimate_strain from each test.")
    if any(is_over_the_core(c.specimen) for each in models for c in each.comparisons):
        found.append("Karim's unwrapped tests are compared over the core, and all others over the whole section.")
    return found


def reading_stress(stress: float, units: str, shown_in: str) -> float:
    """A stress in the system `units`, in the unit that the readers of the system `shown_in` use."""
    return stress * SYSTEMS[units].stress / SYSTEMS[shown_in].stress / reading_unit(shown_in, "stress").size


def units_shown(each: ModelVerification) -> str:
    """The system of its first specimen."""
    tests = [found.specimen for found in each.comparisons]
    return tests[0].column.units if tests else "N-mm"


def _karim_columns(each: ModelVerification) -> Listing:
    rows = []
    for run in each.columns:
        pairs = (
            (run.first_peak / 1e3, run.measured("first_peak_load") / 1e3, 0),
            (run.second_peak / 1e3, run.measured("second_peak_load") / 1e3, 0),
            (run.strain[-1] * run.measured("height"), run.measured("second_peak_shortening"), 2),
        )
        cells = [f"{ours:.{digits}f} / {test:.{digits}f} ({ours / test - 1:+.0%})" for ours, test, digits in pairs]
        if "80 %" in run.specimen.record["remarks"]:
            cells[-1] += " at 80 % of the first peak"  # the paper measured no shortening at its second peak
        rows.append((run.specimen.record["id"], _verdict(run.passed), *cells, f"{run.load.max() / 1e3:.0f}"))
    header = ("column", "= Eq. 24", "kN at the cover's εco", "kN at the end", "last shortening, mm", "highest kN")
    return Listing(
        "Karim's columns by oc.axial_response (ours / the test's two peaks; Eq. 24 is checked)", header, rows
    )


def details(each: ModelVerification, failures_only: bool = False) -> list[Listing]:
    checks = [
        (c.specimen, c.quantity, f"{c.ours:.6g}", f"{c.expected:g}", f"{c.tolerance:g}", _verdict(c.passed), c.source)
        for c in each.checks
        if not (failures_only and c.passed)
    ]
    runs = [
        (
            r.specimen.id,
            r.material.curve.origin.region,
            r.material.kind,
            percent(r.backbone_gap, 3),
            f"{r.left:g}",
            _verdict(r.passed),
            percent(r.curve_gap, 2),
            "; ".join(r.faults),
        )
        for r in each.elements
        if not (failures_only and r.passed)
    ]
    units = units_shown(each)
    tests = []
    for c in () if failures_only else each.comparisons:
        test = c.specimen
        strengths = [value and reading_stress(value, test.column.units, units) for value in (c.strength, test.strength)]
        tests.append(
            (
                test.id,
                "core" if is_over_the_core(test) else "section",
                *(f"{value:.4g}" if value else "-" for value in strengths),
                *(f"{value:.4f}" if value else "-" for value in (c.strain, test.strain)),
            )
        )
    name = each.name
    listings = (
        Listing(
            f"{name}: computed values",
            ("specimen", "quantity", "ours", "expected", "within", "result", "source"),
            checks,
        ),
        Listing(
            f"{name}: OpenSees",
            (
                "specimen",
                "region",
                "material",
                "gap to backbone",
                "after failure",
                "result",
                "gap to curve",
                "what failed",
            ),
            runs,
        ),
        Listing(
            f"{name}: experiments ({reading_unit(units, 'stress').name})",
            ("specimen", "over", "strength", "measured", "strain", "measured"),
            tests,
        ),
    )
    return [listing for listing in listings if listing.rows]


def conclusion(verification: Verification) -> str:
    failed = [each.name for each in verification.models if not each.passed]
    if failed:
        text = f"FAILED: {', '.join(failed)}"
        unrun = [each.name for each in verification.models if not each.elements]
        if unrun:
            text += f". No test has a curve by {', '.join(unrun)}, so nothing was run."
        return text
    return "Every check in 1a, 1b and 2a passed. 2b and 3 are not judged: read their figures."


def verification_text(verification: Verification, detail: bool) -> str:
    listings = [listing for each in verification.models for listing in details(each, failures_only=not detail)]
    ending = "\n".join([*remarks(verification), conclusion(verification)])
    return "\n\n".join(map(str, [*listings, *summary(verification), ending]))
