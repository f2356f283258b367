#!/usr/bin/env python3
"""Holds the verdicts of `streetlink reproduce` against those that the manual and the README give.

  check_verdicts.py BINARY           exits 1 if a verdict has changed, or a claim has come or gone
  check_verdicts.py BINARY --write   rewrites the table of the validation page, and the README's counts
"""
import argparse
import json
import re
import sys
from collections import Counter
from pathlib import Path

from checking import output

ROOT = Path(__file__).resolve().parent.parent
PAGE, README = ROOT / "docs/validation.md", ROOT / "README.md"
HEAD = "| Experiment | Published | The figure that decides | Verdict |\n|---|---|---|---|\n"
TABLE = re.compile(re.escape(HEAD) + r"((?:\|.*\n)*)")
COUNTS = re.compile(r"Of \d+ published claims, \d+ agree, \d+ are near and \d+ differ")

Row = tuple[str, str, str, str]


def measured(binary: str) -> list[Row]:
    experiments = json.loads(output(binary, "reproduce", "--json"))["experiments"]
    return [(f"`{experiment['name']}`" if index == 0 else "", claim["published"], claim["decisive"], claim["verdict"])
            for experiment in experiments for index, claim in enumerate(experiment["claims"])]


def documented() -> dict[str, str]:
    """The verdict of each claim."""
    table = TABLE.search(PAGE.read_text())
    rows = [[cell.strip() for cell in line.split("|")[1:-1]] for line in (table[1] if table else "").splitlines()]
    return {published: verdict for _, published, _, verdict in rows}


def counts(rows: list[Row]) -> str:
    tally = Counter(verdict for *_, verdict in rows)
    return f"Of {len(rows)} published claims, {tally['agrees']} agree, {tally['near']} are near and {tally['differs']} differ"


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("binary")
    parser.add_argument("--write", action="store_true")
    options = parser.parse_args()
    rows = measured(options.binary)
    if options.write:
        table = HEAD + "".join(f"| {' | '.join(row)} |\n".replace("|  |", "| |") for row in rows)
        PAGE.write_text(TABLE.sub(lambda _: table, PAGE.read_text()))
        README.write_text(COUNTS.sub(counts(rows), README.read_text()))
    now, then = {published: verdict for _, published, _, verdict in rows}, documented()
    faults = [f"{claim}: {then.get(claim, 'not listed')} in the manual, {now.get(claim, 'not tested')} now"
              for claim in sorted(now.keys() | then.keys()) if now.get(claim) != then.get(claim)]
    if len(now) < len(rows):
        faults.append("two claims have the same words")
    if counts(rows) not in README.read_text():
        faults.append(f"the README does not say: {counts(rows)}")
    print("\n".join([*faults, "If that is meant, run this with --write and explain it."] if faults else [counts(rows)]))
    return 1 if faults else 0


if __name__ == "__main__":
    sys.exit(main())
