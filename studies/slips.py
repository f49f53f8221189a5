"""Plants slips in testbed/equations.py, and finds out which of them the fixed problems catch.

Each row of slips.csv replaces one piece of that port. The slipped port gives only V and the
first lot's plan, and is checked as by `crosscheck --cases 0 --allow rounding,repaired`. A user may
port just one program, so each program that a slip touches is a trial of its own.

A trial that the fixed problems miss is repeated on seeded ones, to see if it changes any answer.
The study exits with status 1 if one does, if the trials that are not caught are not exactly those
that uncaught_slips.csv explains, or if the port without a slip fails.

The slips come in three sets, so that problems are not only measured on the slips that they were
chosen for. The study counts the problems that were chosen with the second or third set apart.

- The first set was used to choose most of the edge cases.
- The second set is of the same kind: a wrong rounding, a loop that ends early, N for l * N.
- The third set shows only at the ends of a field's range: a table that is too small, a constant
  that stands for infinity, a tolerance in money. It was written before the wide cases, but by
  their author, who could not forget it.
"""

import argparse
import sys
from collections import Counter, defaultdict
from random import Random

from testbed.slips import (
    CAUGHT,
    CAUGHT_LATER,
    RIGHT_PORT,
    Trial,
    fate,
    fate_on,
    for_program,
    is_as_listed,
    trials,
)

from taracena import Problem, crosscheck
from taracena._crosscheck.cases import random_problems
from taracena._model.problem import describe
from taracena._model.result import PROGRAMS

SEED = 24
MOST_ITEMS = 120  # A seeded problem has no more in all its lots, so that the study stays quick.


def wide_problem(rng: Random) -> Problem:
    """Draws small lots, with costs and priors that range wider than those of `crosscheck`."""
    lots = rng.choice([1, 2, 2, 3, 3, 3, 4, 4, 5, 6])
    size = rng.randint(1, 36 // lots)
    kr = rng.choice([1, 1, 0.5, 2])
    ratio = rng.choice([1.2, 1.5, 2, 2.5, 3, 4, 6, 10, 20, 30])
    kv = kr * rng.choice([0.02, 0.1, 0.3, 0.5, 0.7, 0.8, 0.9, 1, 1.2])
    ki = rng.choice([0, 0, 0, 0.1, 0.5])
    t0 = rng.choice([2, 3, 5, 8, 12, 20, 30, 60])
    rate = min(rng.choice([0.3, 0.6, 0.8, 1, 1.2, 1.6, 2.5, 4]) / ratio, 0.9)
    r0 = max(round(rate * t0, 1), 0.1)
    ul = rng.choice([size, rng.randint(1, size)])
    return Problem(lots, ki, kv, kr, kr * ratio, r0, t0, size, ul)


def seeded_problems(count: int) -> list[Problem]:
    """Gives problems of which half are wide ones, and half are drawn as `crosscheck` draws."""
    rng = Random(SEED)
    problems = [wide_problem(rng) for _ in range(count // 2)]
    for problem in random_problems(10 * count, SEED):
        if len(problems) < count and problem.lots * problem.lot_size <= MOST_ITEMS:
            problems.append(problem)
    return problems


def random_cases_catch(trial: Trial) -> bool:
    """Tells whether the random problems of a default check catch a slip."""
    name, _ = fate_on(trial, [(for_program(trial.program, random_problems(300, 1983)), CAUGHT)])
    return name == CAUGHT


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument(
        "set", nargs="?", choices=("first", "second", "third", "all"), default="all"
    )
    parser.add_argument("--problems", type=int, default=1000, help="the number of seeded ones")
    parser.add_argument(
        "--random",
        action="store_true",
        help="also try the default random problems on what only the later cases catch",
    )
    parser.add_argument(
        "--quick", action="store_true", help="try the third set in one program each"
    )
    options = parser.parse_args()

    right = crosscheck(RIGHT_PORT, programs=PROGRAMS, cases=0, allow="rounding,repaired")
    if not right.passed:
        print(right)
        return 1
    seeded = seeded_problems(options.problems)
    fates: dict[str, Counter[str]] = defaultdict(Counter)
    surprises = []
    for trial in trials(options.set, quick=options.quick):
        name, problem = fate(trial, seeded)
        if not is_as_listed(trial, name):
            surprises.append(f"{trial.program}, {trial.slip}")
        if name == CAUGHT_LATER and options.random and random_cases_catch(trial):
            name += ", or by the default random problems"
        fates[trial.slip_set][name] += 1
        if name != CAUGHT:
            shown = f"; {describe(problem)}" if problem else ""
            print(f"{name}: {trial.program}, {trial.slip}{shown}", flush=True)
    for slip_set, counts in fates.items():
        print(f"{slip_set} set, {counts.total()} trials: {dict(counts)}")
    for surprise in surprises:
        print(f"FAILED, since this is not what uncaught_slips.csv says: {surprise}")
    return 1 if surprises else 0


if __name__ == "__main__":
    sys.exit(main())
