"""Functions that answer the same question, on seeded awkward columns.

python verification/agreement.py COUNT [--first SEED] [--commands COUNT]

The columns and the table are those of tests/agreement. It exits 1 if a gap is over its tolerance, and no note of the
result says why.
"""

import argparse
import sys
import warnings
from collections import defaultdict
from pathlib import Path

sys.path.insert(0, str(Path(__file__).parents[1] / "tests"))

from agreement.answers import Answers
from agreement.awkward import awkward_case
from agreement.table import FUNCTIONS, TABLE, Outcome, Row, compare

import osconfine as oc


def report(row: Row, outcomes: dict[int, Outcome]) -> None:
    compared = {seed: each for seed, each in outcomes.items() if each.gap is not None}
    largest = max((each.gap for each in compared.values() if not each.excuse), default=0.0)
    failed = sum(not each.agrees for each in compared.values())
    print(f"{row.name:46}{row.tolerance:10.3%}{len(compared):10}{largest:13.3%}{failed:8}")
    for words in dict.fromkeys(each.excuse for each in compared.values() if each.excuse):
        gaps = {seed: each.gap for seed, each in compared.items() if each.excuse == words}
        print(f'    {len(gaps)} excused by "{words}", up to {max(gaps.values()):.1%}: {" ".join(map(str, gaps))}')


def main() -> bool:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("count", type=int)
    parser.add_argument("--first", type=int, default=0, help="the seed of the first column")
    parser.add_argument("--commands", type=int, help="run the commands on only so many of the columns")
    given = parser.parse_args()
    warnings.simplefilter("ignore", oc.OsconfineWarning)
    outcomes: dict[Row, dict[int, Outcome]] = defaultdict(dict)
    for index in range(given.count):
        case = awkward_case(given.first + index)
        answers = Answers(case)
        for row in TABLE if given.commands is None or index < given.commands else FUNCTIONS:
            outcome = compare(row, answers)
            outcomes[row][case.seed] = outcome
            if not outcome.agrees:
                print(f"{row.name}: a gap of {outcome.gap:.2%} for {case}: {str(outcome.values)[:300]}", flush=True)
        if (index + 1) % 25 == 0:
            print(f"{index + 1} columns are done", flush=True)

    print(f"\n{'':46}{'tolerance':>10}{'compared':>10}{'largest gap':>13}{'failed':>8}")
    for row, found in outcomes.items():
        report(row, found)
    return all(each.agrees for found in outcomes.values() for each in found.values())


if __name__ == "__main__":
    sys.exit(not main())
