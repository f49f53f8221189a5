"""Plants slips in equations.py, and finds out which of them the fixed problems catch.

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
import csv
import math
import sys
from collections import Counter, defaultdict
from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import cache
from pathlib import Path
from random import Random
from typing import Any, NamedTuple

from taracena import Problem, crosscheck
from taracena._crosscheck.cases import CHOSEN_WITH_SECOND_SET, edge_cases, random_problems
from taracena._crosscheck.checks import Checker, quick_programs
from taracena._crosscheck.outcome import EXPLAINED as EXPLAINED_VERDICTS
from taracena._crosscheck.outcome import fails
from taracena._crosscheck.ports import as_port
from taracena._crosscheck.wide_cases import CHOSEN_FOR_SLIPS, wide_calls
from taracena._model.call import Call
from taracena._model.problem import describe
from taracena._model.result import PROGRAMS

Port = Callable[[str, Problem], dict[str, Any]]
SOURCE = Path(__file__).with_name("equations.py").read_text(encoding="utf-8")
SEED = 24
MOST_ITEMS = 120  # A seeded problem has no more in all its lots, so that the study stays quick.
SAME_VALUE = 1e-12  # Two values of V that differ by a smaller share are the same answer.

CAUGHT = "caught"
CAUGHT_LATER = "caught only by a case chosen with the second or third set"
MISSED = "missed"
EXPLAINED = "changes answers only as a right port may"
HARMLESS = "changes no answer"


class Trial(NamedTuple):
    """One slip in one program."""

    slip_set: str
    slip: str
    program: str
    right: str
    slipped: str

    def port(self) -> Port:
        if SOURCE.count(self.right) != 1:
            raise LookupError(f"equations.py must have {self.right!r} exactly once")
        return port_from(SOURCE.replace(self.right, self.slipped))


def trials(wanted_set: str, *, quick: bool = False) -> Iterator[Trial]:
    """Lists the trials of a set. If ``quick``, a slip of the slow third set has only its last."""
    with Path(__file__).with_name("slips.csv").open(encoding="utf-8") as file:
        for row in csv.DictReader(file):
            if wanted_set in (row["set"], "all"):
                numbers = row["programs"].split()
                for number in numbers[-1:] if quick and row["set"] == "third" else numbers:
                    program = f"bayes{number}"
                    yield Trial(row["set"], row["slip"], program, row["right"], row["slipped"])


def listed_as_uncaught() -> set[tuple[str, str]]:
    """Gives the slip and the program of each trial that no fixed problem is expected to catch."""
    listed = set()
    with Path(__file__).with_name("uncaught_slips.csv").open(encoding="utf-8") as file:
        for row in csv.DictReader(file):
            listed.update((row["slip"], f"bayes{number}") for number in row["programs"].split())
    return listed


def is_as_listed(trial: Trial, its_fate: str) -> bool:
    if (trial.slip, trial.program) in listed_as_uncaught():
        return its_fate in (EXPLAINED, HARMLESS)
    return its_fate in (CAUGHT, CAUGHT_LATER)


def port_from(source: str) -> Port:
    """Makes a port that gives only V and the plan, from a text of equations.py."""
    names: dict[str, Any] = {"__name__": "equations"}
    exec(source, names)

    def port(program: str, problem: Problem) -> dict[str, Any]:
        row = names["answer"](program, [problem.lots, *problem.card])["rows"][0]
        return {"value": row["value"], "plan": plan_of(row)}

    return port


def plan_of(row: dict[str, Any]) -> dict[str, Any]:
    if row["value"] == row["accept"]:
        return {"action": "accept", "n": 0, "c": 0}
    if row["value"] == row["reject"]:
        return {"action": "reject", "n": 0, "c": -1}
    return {"action": "sample", "n": row["n"], "c": row["c"]}


RIGHT_PORT = cache(port_from(SOURCE))


def passes(port: Port, program: str, problem: Problem) -> bool:
    """Gives the verdict of `crosscheck`, without its search for a smaller problem."""
    check = Checker(as_port(port, timeout=20, wanted=(program,)))
    return not fails(check(Call(program, problem)), EXPLAINED_VERDICTS)


def changes_answer(port: Port, program: str, problem: Problem) -> bool:
    right = RIGHT_PORT(program, problem)
    try:
        found = port(program, problem)
    except (ArithmeticError, LookupError, ValueError):
        return True
    same_value = math.isclose(found["value"], right["value"], rel_tol=SAME_VALUE)
    return not same_value or found["plan"] != right["plan"]


def changed(port: Port, program: str, problems: Sequence[Problem]) -> Iterator[Problem]:
    """Yields the problems whose answer the slip changes, from the smallest."""
    for problem in sorted(problems, key=lambda problem: problem.lots**2 * problem.lot_size):
        if changes_answer(port, program, problem):
            yield problem


def fate(trial: Trial, seeded: Sequence[Problem]) -> tuple[str, Problem | None]:
    """Says what becomes of a trial, and on which problem."""
    edges = for_program(trial.program, edge_cases())
    wide = [call.problem for call in wide_calls([trial.program])]
    earlier_edges = [problem for problem in edges if problem not in CHOSEN_WITH_SECOND_SET]
    later_edges = [problem for problem in edges if problem in CHOSEN_WITH_SECOND_SET]
    earlier_wide = [problem for problem in wide if problem not in CHOSEN_FOR_SLIPS]
    later_wide = [problem for problem in wide if problem in CHOSEN_FOR_SLIPS]
    if trial.slip_set == "third":
        groups = [(earlier_wide, CAUGHT), (edges, CAUGHT), (later_wide, CAUGHT_LATER)]
    else:
        groups = [(earlier_edges, CAUGHT), (later_edges, CAUGHT_LATER), (wide, CAUGHT_LATER)]
    return fate_on(trial, [*groups, (for_program(trial.program, seeded), MISSED)])


def for_program(program: str, problems: Iterable[Problem]) -> list[Problem]:
    """Leaves out the problems that `crosscheck` does not give to BAYES2."""
    return [problem for problem in problems if quick_programs(problem, [program])]


def fate_on(
    trial: Trial, groups: Sequence[tuple[Sequence[Problem], str]]
) -> tuple[str, Problem | None]:
    """Tries each group of problems in turn, and gives the fate that goes with the first to fail."""
    port = trial.port()
    found: tuple[str, Problem | None] = HARMLESS, None
    for problems, fate_if_it_fails in groups:
        for problem in changed(port, trial.program, problems):
            # A problem shows nothing of a slip if the port fails on it without the slip.
            if not passes(port, trial.program, problem):
                if passes(RIGHT_PORT, trial.program, problem):
                    return fate_if_it_fails, problem
            elif found[0] == HARMLESS:
                found = EXPLAINED, problem
    return found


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
