"""How many mutants of the port still fail crosscheck with --allow rounding,repaired.

Exits 1 unless those that pass are exactly the ones that lenient.csv explains.
usage: python studies/leniency.py
"""

import csv
import sys
from collections import Counter
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from pathlib import Path

from testbed.mutants import Mutant, mutants, timed

from taracena._crosscheck.cases import edge_cases, random_problems
from taracena._crosscheck.checks import EXCUSED, Checker, calls_for, quick_programs
from taracena._crosscheck.diagnose import IDENTICAL
from taracena._crosscheck.outcome import EXPLAINED
from taracena._crosscheck.ports import as_port
from taracena._model.call import SUBROUTINES, UNITS
from taracena._model.result import PROGRAMS
from taracena._programs.variants import port_copy

PROBLEMS = [*edge_cases(), *random_problems(300, 1983)]  # These are the default cases.

FAILS = "fails"
FAILS_IN_SUBROUTINE = "passes the programs, but fails in a subroutine"
ONLY_IN_SUBROUTINE = "differs only in a subroutine, and fails"
PASSES = "passes"
UNSEEN = "passes the strict check too"


def outcome(check: Checker, units: tuple[str, ...]) -> str:
    """Checks these units on the default cases, and gives FAILS, PASSES or UNSEEN."""
    found = UNSEEN
    for problem in PROBLEMS:
        for call in calls_for(problem, quick_programs(problem, units)):
            verdict = check(call).verdict
            if verdict in EXPLAINED:
                found = PASSES
            elif verdict not in (IDENTICAL, EXCUSED):
                return FAILS
    return found


def fate(mutant: Mutant) -> str:
    port = port_copy({mutant.unit: mutant.source})
    functions = {unit: partial(timed, getattr(port, unit)) for unit in UNITS}
    check = Checker(as_port(functions, timeout=2))
    in_programs = outcome(check, PROGRAMS)
    if in_programs == FAILS:
        return FAILS
    in_subroutines = outcome(check, SUBROUTINES)
    if in_subroutines == FAILS:
        return FAILS_IN_SUBROUTINE if in_programs == PASSES else ONLY_IN_SUBROUTINE
    return PASSES if PASSES in (in_programs, in_subroutines) else UNSEEN


def listed(name: str) -> set[tuple[str, str]]:
    with Path(__file__).with_name(name).open(encoding="utf-8") as file:
        return {(row["unit"], row["change"]) for row in csv.DictReader(file)}


def main() -> int:
    harmless = listed("survivors.csv")
    tried = [mutant for mutant in mutants() if (mutant.unit, mutant.change) not in harmless]
    with ProcessPoolExecutor() as pool:
        fates = list(pool.map(fate, tried))
    print(len(fates), "mutants:", dict(Counter(fates)))
    lenient = {}
    for mutant, name in zip(tried, fates, strict=True):
        if name in (PASSES, FAILS_IN_SUBROUTINE):
            lenient[mutant.unit, mutant.change] = name
    unexplained = sorted(set(lenient) - listed("lenient.csv"))
    for unit, change in unexplained:
        print(f"unexplained, {lenient[unit, change]}:", unit, change)
    outdated = sorted(listed("lenient.csv") - set(lenient))
    for unit, change in outdated:
        print("now fails:", unit, change)
    return 1 if unexplained or outdated else 0


if __name__ == "__main__":
    sys.exit(main())
