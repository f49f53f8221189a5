"""Asks of each mutant of the port whether anything in the thesis but its listing rules it out.

A mutant is a copy of the port with one operator or constant changed (see mutation.py). It stands
for a misreading of the scan that nobody noticed. It gets the first of these verdicts that fits.

printed figure  It does not reproduce some figure that the thesis prints.
equation        It contradicts the thesis's equations on a problem where the port agrees with them:
                in a program's V or plans, or in an answer of FUNC or SEARCH.
no effect       survivors.csv explains why it changes no output.
scan alone      It changes some output, and neither of the first two tests noticed.

So "scan alone" is an upper limit: more problems could move a mutant from there to "equation".
The verdict "equation" shows only that the author cannot have meant the mutant, since his code has
faults too. A few mutants are in lines of our own, such as those that note a departure.

The study needs no listing, and takes some minutes.
It exits 1 unless it finds what golden/mutants.csv holds.
usage: python studies/pinned.py [--write]
"""

import sys
from collections import Counter

from testbed.mutants import Mutant, mutants, survivors
from testbed.witnesses import (
    call_against,
    keep_table,
    right_calls,
    right_runs,
    run_against,
    table_against,
)

from taracena._programs.variants import port_copy

RANDOM_PROBLEMS = 1000
HEADING = "routine", "file", "mutant", "pinned_by", "evidence"


def verdict(mutant: Mutant) -> tuple[str, str]:
    """Returns what rules the mutant out, and the table or the run that shows it."""
    port = port_copy({mutant.unit: mutant.source})
    if table := table_against(port):
        return "printed figure", table
    if run := run_against(port, right_runs(RANDOM_PROBLEMS)):
        return "equation", run
    if call := call_against(port, right_calls(RANDOM_PROBLEMS)):
        return "equation", call
    if (mutant.unit, mutant.change) in survivors():
        return "no effect", ""
    return "scan alone", ""


def main() -> int:
    unchanged = port_copy({})
    runs, calls = right_runs(RANDOM_PROBLEMS), right_calls(RANDOM_PROBLEMS)
    if table_against(unchanged) or run_against(unchanged, runs) or call_against(unchanged, calls):
        sys.exit("the unchanged port fails")
    rows = [(m.routine, f"{m.unit}.py", m.change, *verdict(m)) for m in mutants()]
    print(f"{len(rows)} mutants, {len(runs)} runs of programs, {len(calls)} of FUNC and SEARCH")
    print(dict(Counter(row[3] for row in rows)))
    return keep_table("mutants.csv", [HEADING, *rows])


if __name__ == "__main__":
    sys.exit(main())
