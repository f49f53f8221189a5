"""Plants the slips of studies/slips.csv in equations.py, and says what becomes of each."""

import csv
import math
from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import cache
from pathlib import Path
from typing import Any, NamedTuple

from taracena import Problem
from taracena._crosscheck.cases import CHOSEN_WITH_SECOND_SET, edge_cases
from taracena._crosscheck.checks import Checker, quick_programs
from taracena._crosscheck.outcome import EXPLAINED as EXPLAINED_VERDICTS
from taracena._crosscheck.outcome import fails
from taracena._crosscheck.ports import as_port
from taracena._crosscheck.wide_cases import CHOSEN_FOR_SLIPS, wide_calls
from taracena._model.call import Call

Port = Callable[[str, Problem], dict[str, Any]]
SOURCE = Path(__file__).with_name("equations.py").read_text(encoding="utf-8")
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
    with (Path(__file__).parents[1] / "slips.csv").open(encoding="utf-8") as file:
        for row in csv.DictReader(file):
            if wanted_set in (row["set"], "all"):
                numbers = row["programs"].split()
                for number in numbers[-1:] if quick and row["set"] == "third" else numbers:
                    program = f"bayes{number}"
                    yield Trial(row["set"], row["slip"], program, row["right"], row["slipped"])


def listed_as_uncaught() -> set[tuple[str, str]]:
    """Gives the slip and the program of each trial that no fixed problem is expected to catch."""
    listed = set()
    with (Path(__file__).parents[1] / "uncaught_slips.csv").open(encoding="utf-8") as file:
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
