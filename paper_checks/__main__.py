"""Recompute the figures of Yoshida's 2004 thesis: `python -m paper_checks [--slow]`.

The regular polygons are left out, since the thesis doesn't give their coordinates, and so are the numbers of cones,
which depend on the triangulation.
"""

import argparse
import sys
import time
from collections import Counter

from paper_checks import counts, knapsacks, series, worked_examples

WIDTH = 70


def shown(value):
    if isinstance(value, tuple | list):
        return f"({', '.join(map(shown, value))})"
    return value.to_text().replace("\n", " ") if hasattr(value, "to_text") else str(value)


def main():
    parser = argparse.ArgumentParser(prog="python -m paper_checks", description=__doc__)
    parser.add_argument("--slow", action="store_true", help="also the checks that take seconds each")
    parser.add_argument("--full", action="store_true", help="don't shorten long values")
    options = parser.parse_args()
    tally = Counter()
    for check in (check for part in (worked_examples, counts, knapsacks, series) for check in part.checks()):
        if check.slow and not options.slow:
            tally["skipped"] += 1
            continue
        started = time.perf_counter()
        computed = check.compute()
        seconds = time.perf_counter() - started
        right = computed == (check.printed if check.corrected is None else check.corrected)
        tally["passed" if right else "failed"] += 1
        status = "FAILED" if not right else "ok" if check.corrected is None else "misprint"
        print(f"{status:9}{check.name}  [{seconds:.3f} s]")
        for label, value in (("printed", check.printed), ("computed", computed)):
            text = shown(value)
            print(f"{label:>17}  {text if options.full or len(text) <= WIDTH else text[: WIDTH - 1] + '…'}")
    print(f"{tally['passed']} passed, {tally['failed']} failed, {tally['skipped']} skipped")
    return bool(tally["failed"])


if __name__ == "__main__":
    sys.exit(main())
