"""A verification and the scoreboard as tables, which the terminal, the HTML report and the docs all show."""

from collections.abc import Iterable, Sequence
from typing import NamedTuple

from ..basics.text import grid, percent
from ..evidence.scoring import Score, Statistics, summarise
from ..evidence.specimens import PAPERS
from ..evidence.verification import ModelVerification, Verification
from ..materials.kinds import KINDS


class Listing(NamedTuple):
    title: str
    header: Sequence[str]
    rows: Sequence[Sequence[object]]

    def __str__(self) -> str:
        return f"{self.title}\n\n{grid(self.header, self.rows)}"


_STATISTICS = ("strength: mean ratio", "scatter", "mean error", "strain: mean ratio", "scatter", "mean error")


def _verdict(passed: bool) -> str:
    return "pass" if passed else "FAIL"


def _cells(*pair: Statistics | None) -> list[str]:
    cells = [(f"{s.mean_ratio:.2f}", percent(s.scatter), percent(s.mean_error)) if s else ("-", "-", "-") for s in pair]
    return [cell for three in cells for cell in three]


def _score_cells(score: Score) -> list[object]:
    return [score.strength.tests, score.fitted or "-", *_cells(score.strength, score.strain)]


def score_listing(title: str, scores: Iterable[Score], by: str = "model") -> Listing:
    rows = [(getattr(score, by), *_score_cells(score)) for score in scores]
    return Listing(title, (by, "tests", "fitted", *_STATISTICS), rows)


def summary(verification: Verification) -> list[Listing]:
    computed, returned, measured = [], [], []
    for each in verification.models:
        name, checks, runs = each.model.name, each.checks, each.elements
        sources = ", ".join(dict.fromkeys(check.source.split(",")[0] for check in checks))
        computed.append(
            (name, f"{sum(c.passed for c in checks)}/{len(checks)}", _verdict(all(c.passed for c in checks)), sources)
        )
        gaps = [percent(max((r.curve_gap for r in runs if r.material.kind == kind), default=None), 2) for kind in KINDS]
        passed = bool(runs) and all(run.passed for run in runs)
        returned.append(
            (name, f"{sum(r.passed for r in runs)}/{len(runs)}", _verdict(passed), *gaps, len(each.no_curve) or "-")
        )
        if score := summarise(each.model, "its paper" if name in PAPERS else "pooled", each.comparisons):
            measured.append((name, score.case, *_score_cells(score)))
    listings = [
        Listing("1. Do we compute what the paper computed?", ("model", "values", "result", "against"), computed),
        Listing(
            "2. Does OpenSees return our curve? (largest gap, over the peak stress)",
            ("model", "analyses", "result", *KINDS, "no curve"),
            returned,
        ),
        Listing(
            "3. Does the model match the experiments? (predicted over measured; reported, not judged)",
            ("model", "specimens", "tests", "fitted", *_STATISTICS),
            measured,
        ),
    ]
    return listings + [_karim_columns(each) for each in verification.models if each.columns]


def _karim_columns(each: ModelVerification) -> Listing:
    rows = []
    for run in each.columns:
        pairs = (
            (run.first_peak / 1e3, run.measured("first_peak_load") / 1e3, 0),
            (run.second_peak / 1e3, run.measured("second_peak_load") / 1e3, 0),
            (run.strain[-1] * run.measured("height"), run.measured("second_peak_shortening"), 2),
        )
        cells = (f"{ours:.{digits}f} / {test:.{digits}f} ({ours / test - 1:+.0%})" for ours, test, digits in pairs)
        rows.append((run.specimen.record["id"], _verdict(run.passed), *cells))
    header = ("column", "OpenSees = Eq. 24", "first peak, kN", "second peak, kN", "shortening, mm")
    return Listing("Karim's columns as bars + core + cover (ours / measured)", header, rows)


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
            percent(r.curve_gap, 2),
            f"{r.left:g}",
            _verdict(r.passed),
        )
        for r in each.elements
        if not (failures_only and r.passed)
    ]
    tests = [
        (
            c.specimen.id,
            f"{c.strength:.1f}",
            f"{c.specimen.strength:.1f}",
            *(f"{e:.4f}" if e else "-" for e in (c.strain, c.specimen.strain)),
        )
        for c in (() if failures_only else each.comparisons)
    ]
    name = each.model.name
    listings = (
        Listing(
            f"{name}: computed values",
            ("specimen", "quantity", "ours", "expected", "within", "result", "source"),
            checks,
        ),
        Listing(
            f"{name}: OpenSees",
            ("specimen", "region", "material", "to backbone", "to curve", "after failure", "result"),
            runs,
        ),
        Listing(f"{name}: experiments (MPa)", ("specimen", "strength", "measured", "strain", "measured"), tests),
    )
    return [listing for listing in listings if listing.rows]


def conclusion(verification: Verification) -> str:
    failed = [each.model.name for each in verification.models if not each.passed]
    return f"FAILED: {', '.join(failed)}" if failed else "Every check of questions 1 and 2 passed."


def verification_text(verification: Verification, detail: bool) -> str:
    listings = [listing for each in verification.models for listing in details(each, failures_only=not detail)]
    return "\n\n".join(map(str, [*listings, *summary(verification), conclusion(verification)]))
