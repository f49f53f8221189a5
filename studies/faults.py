"""How often each 1983 fault strikes.   usage: python studies/faults.py [PROBLEMS]"""

import sys
from collections import Counter
from random import Random

from causes import causes, is_right

import taracena
from taracena import Problem
from taracena._formats.terminal import columns
from taracena._model.problem import describe
from taracena._model.result import PROGRAMS
from taracena._programs.repairs import repaired
from taracena._verify.cases import random_problems
from taracena._verify.crosscheck.checks import quick_programs

SEED = 1983
GROUPS = ("one lot", "BAYES2", "BAYES3", "BAYES4", "BAYES5")


def random_decks(count: int) -> None:
    """The problems of taracena crosscheck. A run counts under each fault that it needs repaired."""
    tally: Counter[tuple[str, str]] = Counter()
    for problem in random_problems(count, SEED):
        for program in quick_programs(problem, PROGRAMS) if problem.lots > 1 else ["bayes2"]:
            result = taracena.run(program, problem)
            found = ["runs", *result.departures]
            if not is_right(result):
                faults = causes(program, problem)
                if faults is None:
                    print("unexplained:", program, describe(problem))
                found += ["wrong", *(faults or ["unexplained"])]
            group = program.upper() if problem.lots > 1 else "one lot"
            tally.update((name, group) for name in found)
    names = sorted({name for name, _ in tally}, key=lambda n: -sum(tally[n, g] for g in GROUPS))
    rows = [(name, *(f"{tally[name, group]:,}" for group in GROUPS)) for name in names]
    print(*columns([("", *GROUPS), *rows], "<>>>>>"), sep="\n")


def large_lots(count: int) -> None:
    """Single lots of 1,000 to 5,000 items, with a firm prior at a break-even rate of 10% to 50%."""
    rng, struck = Random(SEED), 0
    for _ in range(count):
        ka, t0 = rng.randint(2, 10), rng.randint(100, 5000)
        problem = Problem(1, 0, round(1 - 1 / ka, 2), 1, ka, t0 // ka, t0, rng.randint(1000, 5000))
        result = taracena.run("bayes2", problem)
        struck += not is_right(result) and is_right(repaired("underflow").bayes2(problem))
    print(f"underflow: {struck} of {count} large lots")


if __name__ == "__main__":
    total = int(sys.argv[1]) if sys.argv[1:] else 10_000
    random_decks(total)
    large_lots(total // 50)
