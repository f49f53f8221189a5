"""One check is one unit on one problem. This runs them, and shrinks a problem that fails."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import replace
from typing import Any, NamedTuple

from taracena import golden
from taracena._formats.deck import write_card
from taracena._model.checks import InputError
from taracena._model.limits import check_program, state_count
from taracena._model.problem import Problem
from taracena._programs import engines
from taracena._programs.engines import run_on

from .compare import Difference, first_difference, unit_difference
from .outside import TIMED_OUT, UNREADABLE, NoAnswerError, Outside

AGREED, DIFFERED = "agreed", "differed"
UNITS = "func, search, fibon"
_QUICK_STATES = 1_000  # a random case runs on BAYES2 only up to here


class Finding(NamedTuple):
    program: str
    problem: Problem
    outcome: str
    detail: str = ""
    excused: bool = False  # the 1983 code has no answer here either
    recorded: bool = False  # the comparison was with a recorded run of the listing

    @property
    def failed(self) -> bool:
        return self.outcome != AGREED and not self.excused


Check = Callable[[str, Problem], Finding]


def _finding(
    program: str, problem: Problem, difference: Difference | None, sides: tuple[str, str]
) -> Finding:
    if difference is None:
        return Finding(program, problem, AGREED)
    values = f"{sides[0]} {difference.expected}, {sides[1]} {difference.found}"
    return Finding(program, problem, DIFFERED, f"{difference.place}: {values}")


def check_engines(program: str, problem: Problem) -> Finding:
    fortran, python = engines.installed().values()
    if program == UNITS:
        difference = unit_difference(fortran, python, problem)
    else:
        results = run_on(fortran, program, problem), run_on(python, program, problem)
        difference = first_difference(*results)
    return _finding(program, problem, difference, ("Fortran", "Python"))


def check_outside(outside: Outside, program: str, problem: Problem) -> Finding:
    expected = engines.run(program, problem)
    try:
        report = outside.report(program, write_card(problem))
        try:
            difference = first_difference(expected, report)
        except InputError as error:
            raise NoAnswerError(UNREADABLE, str(error)) from None
        finding = _finding(program, problem, difference, ("taracena", "the program"))
    except NoAnswerError as error:
        finding = Finding(program, problem, error.args[0], f"{program}: {error.args[1]}")
    return finding._replace(excused=bool(expected.departures))


def check_recorded(programs: Sequence[str]) -> Iterator[Finding]:
    for expected in golden.recorded():
        program, problem = expected.program, expected.problem
        if program in programs:
            for name, engine in engines.installed().items():
                difference = first_difference(expected, run_on(engine, program, problem))
                sides = "recorded", name.capitalize()
                yield _finding(program, problem, difference, sides)._replace(recorded=True)


def quick_programs(problem: Problem, programs: Iterable[str]) -> list[str]:
    quick = state_count("bayes2", problem) <= _QUICK_STATES
    return [program for program in programs if quick or program != "bayes2"]


def shrink(finding: Finding, check: Check, attempts: int = 80) -> Finding:
    """A smaller problem that fails in the same way, if a few attempts find one."""
    if finding.outcome == TIMED_OUT or finding.recorded:
        return finding
    candidates = _simpler(finding.problem)
    for _ in range(attempts):
        if (problem := next(candidates, None)) is None:
            break
        found = check(finding.program, problem)
        if found.failed and found.outcome == finding.outcome:
            finding, candidates = found, _simpler(problem)
    return finding


def _simpler(problem: Problem) -> Iterator[Problem]:
    lots, size = problem.lots, problem.lot_size
    changes: list[dict[str, Any]] = [
        *({"lots": fewer} for fewer in (1, lots - 1)),
        {"ul": None},
        *({"lot_size": n} for n in (size // 4, size // 2, size * 3 // 4, size - 1)),
        {"ki": 0},
        *({name: round(getattr(problem, name))} for name in ("kv", "kr", "ka", "r0", "t0")),
    ]
    for change in changes:
        try:
            simpler = replace(problem, **change)
            check_program("bayes3", simpler, "fortran")
        except InputError:
            continue
        if simpler != problem:
            yield simpler
