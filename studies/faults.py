"""How often each 1983 fault strikes, in each arithmetic.

The main table is in docs/thesis/faults.md. Its problems are the random ones of `taracena
crosscheck`. A run is wrong if its V differs by more than 1e-8 of itself from the V of the method
as the thesis defines it, or from the true cost of following its printed plans. The script also
prints the counts for each program. The fault wide-bound is present in all 6,553 runs of BAYES4 on
several lots, in each arithmetic, and it is what exposes overshoot in those runs.

Four faults need special problems before they strike often. These are their counts:

                                                                  ieee  cyber  cyber-rounded
    extra-factor  3,000 calls of FUNC with a fractional t0         694      0            826
    underflow     200 single lots of 1,000 to 5,000 items, with     18     38             38
                  a firm prior at a break-even rate of 10% to 50%
    endless-loop  50,608 pairs of small lots with all numbers in    11    202             24
                  tenths, so with many exact ties
    unset-costs   the same pairs                                    64      0             87

The Cyber's unrounded arithmetic cannot have extra-factor: the sum t + n is never rounded up, and
taking 1 from it is exact, so the count cannot end above t. We found no problem for unset-costs
there either, but have no proof. In the other two arithmetics its problems need extra-factor.

usage: python studies/faults.py [PROBLEMS [ARITHMETIC ...]]
"""

import sys
from collections import Counter
from collections.abc import Iterator
from itertools import product
from random import Random

from testbed.causes import causes, is_right
from testbed.fractional_priors import fractional_priors

import taracena
from taracena import Problem, bridge
from taracena._crosscheck.cases import random_problems
from taracena._crosscheck.checks import quick_programs
from taracena._formats.terminal import columns
from taracena._model.arithmetic import ARITHMETICS
from taracena._model.cyber import CyberStop
from taracena._model.problem import describe
from taracena._model.result import PROGRAMS
from taracena._programs.repairs import repaired

SEED = 1983
GROUPS = ("one lot", "BAYES2", "BAYES3", "BAYES4", "BAYES5")


def what_strikes(program: str, problem: Problem, arithmetic: str) -> list[str]:
    """A run counts under each fault that it needs repaired."""
    try:
        result = taracena.run(program, problem, arithmetic=arithmetic)
    except CyberStop:
        return ["the Cyber stops"]
    if is_right(result):
        return [*result.departures]
    faults = causes(program, problem, arithmetic)
    if faults is None:
        print("unexplained:", program, describe(problem))
    return [*result.departures, "wrong", *(faults or ["unexplained"])]


def random_decks(count: int, arithmetic: str) -> None:
    """The problems of taracena crosscheck."""
    tally: Counter[tuple[str, str]] = Counter()
    for problem in random_problems(count, SEED):
        for program in quick_programs(problem, PROGRAMS) if problem.lots > 1 else ["bayes2"]:
            group = program.upper() if problem.lots > 1 else "one lot"
            for name in ("runs", *what_strikes(program, problem, arithmetic)):
                tally.update([(name, group), (name, "all")])
    names = sorted({name for name, _ in tally}, key=lambda name: (-tally[name, "all"], name))
    rows = [(name, *(f"{tally[name, group]:,}" for group in (*GROUPS, "all"))) for name in names]
    print(*columns([("", *GROUPS, "all"), *rows], "<>>>>>>"), sep="\n")


def large_lots(count: int, arithmetic: str) -> Iterator[bool]:
    """Single lots of 1,000 to 5,000 items, with a firm prior at a break-even rate of 10% to 50%."""
    rng = Random(SEED)
    for _ in range(count):
        ka, t0 = rng.randint(2, 10), rng.randint(100, 5000)
        problem = Problem(1, 0, round(1 - 1 / ka, 2), 1, ka, t0 // ka, t0, rng.randint(1000, 5000))
        yield not is_right(bridge.bayes2(problem, arithmetic=arithmetic)) and is_right(
            repaired("underflow").bayes2(problem, arithmetic=arithmetic)
        )


def round_numbers(arithmetic: str) -> Counter[str]:
    """BAYES2 on two small lots whose numbers are all in tenths, where exact ties are common."""
    priors = [*range(11, 50), *range(50, 310, 10)]
    tally: Counter[str] = Counter()
    for size, ka, kv, t0 in product((2, 3), (2, 3, 5, 10), (0.4, 0.7), priors):
        for r0 in range(1, 2 * t0 // ka):
            problem = Problem(2, 0, kv, 1, ka, r0 / 10, t0 / 10, size)
            tally.update(["runs", *bridge.bayes2(problem, arithmetic=arithmetic).departures])
    return tally


def main(count: int, arithmetics: list[str]) -> None:
    for arithmetic in arithmetics:
        print(f"\n{arithmetic}")
        random_decks(count, arithmetic)
        pairs, lots = 3 * count // 10, count // 50
        print(f"extra-factor: {sum(fractional_priors(pairs, arithmetic))} of {pairs} calls of FUNC")
        print(f"underflow: {sum(large_lots(lots, arithmetic))} of {lots} large lots")
        print("round numbers:", dict(round_numbers(arithmetic)), flush=True)


if __name__ == "__main__":
    main(int(sys.argv[1]) if len(sys.argv) > 1 else 10_000, sys.argv[2:] or list(ARITHMETICS))
