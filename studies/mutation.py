"""Changes each operator and constant of the port in turn, and counts what the tests catch.

Exits 1 unless the survivors are exactly those that survivors.csv explains.
usage: python studies/mutation.py
"""

import sys
from collections import Counter

from testbed.mutants import mutants, survivors, timed
from testbed.problems import PARITY_PROBLEMS

from taracena import Result, bridge, first_difference, golden
from taracena._crosscheck.checks import calls_for, quick_programs
from taracena._model.call import SUBROUTINES, Call, Output
from taracena._model.result import PROGRAMS
from taracena._programs.engines import Engine, call_on
from taracena._programs.variants import port_copy


def differs(port: Engine, call: Call, expected: Output) -> bool:
    """An error, or no end, is a difference too."""
    try:
        found = timed(call_on, port, call)
    except Exception:
        return True
    if isinstance(expected, Result):
        return first_difference(expected, found) is not None
    return repr(expected) != repr(found)


def main() -> int:
    recorded = [(Call(run.program, run.problem), run) for run in golden.recorded()]
    fortran = [
        (call, call_on(bridge, call))
        for problem in PARITY_PROBLEMS
        for call in calls_for(problem, quick_programs(problem, (*PROGRAMS, *SUBROUTINES)))
    ]

    def fate(port: Engine) -> str:
        if any(differs(port, *run) for run in recorded):
            return "caught by the recorded runs"
        if any(differs(port, *run) for run in fortran):
            return "caught by parity with the Fortran"
        return "survived"

    if fate(port_copy({})) != "survived":
        sys.exit("the unchanged port fails")
    fates = [(mutant, fate(port_copy({mutant.unit: mutant.source}))) for mutant in mutants()]
    print(len(fates), "mutants:", dict(Counter(name for _, name in fates)))
    reasons = survivors()
    survived = [(mutant.unit, mutant.change) for mutant, name in fates if name == "survived"]
    print(dict(Counter(reasons.get(key, "unexplained").split(":")[0] for key in survived)))
    wrong = sorted(set(survived) ^ set(reasons))
    for key in wrong:
        print("no longer survives:" if key in reasons else "unexplained:", *key)
    return 1 if wrong else 0


if __name__ == "__main__":
    sys.exit(main())
