"""The two things in the thesis, apart from its listing, that can show an engine to be wrong.

One is the figures that it prints, and the other is its equations. pinned.py and scan_repairs.py
call both against a changed engine. An engine that crashes or never ends is wrong too.
"""

import csv
import io
import sys
from collections.abc import Iterable, Sequence
from difflib import unified_diff
from functools import cache
from pathlib import Path
from typing import NamedTuple

from taracena import Problem, Result, bridge, theory
from taracena._crosscheck.cases import edge_cases, random_problems
from taracena._crosscheck.checks import quick_programs
from taracena._model.arithmetic import IEEE
from taracena._model.problem import describe
from taracena._model.result import PROGRAMS
from taracena._programs.engines import Engine, run_on
from taracena._programs.faults import same_cost
from taracena._reproduction.reproduce.compute import compute
from taracena._reproduction.reproduce.names import TITLES
from taracena._reproduction.reproduce.verdict import MISMATCH, judge, printed_figures
from testbed.causes import is_right
from testbed.mutants import timed

SEED = 1983
MOST_SIZES = 20  # FUNC is tried on the sample sizes below this.


def table_against(engine: Engine) -> str | None:
    """Names the first table or figure of the thesis that the engine does not reproduce."""
    printed = printed_figures()
    for table in TITLES:
        try:
            computed = timed(compute, engine, IEEE, [table])
        except Exception:
            return table
        for (place, _, _), verdict in judge(computed, printed).items():
            if place == table and verdict.verdict == MISMATCH:
                return table
    return None


@cache
def right_runs(random_count: int) -> list[Result]:
    """Runs on which the 1983 code, as we read it, gives what the thesis's equations give.

    They are taken from the checker's edge cases, and from this many of its random problems.
    """
    runs = (
        run_on(bridge, program, problem)
        for problem in [*edge_cases(), *random_problems(random_count, SEED)]
        for program in quick_programs(problem, PROGRAMS)
    )
    return [run for run in runs if not run.departures and is_right(run)]


def run_against(engine: Engine, runs: Iterable[Result]) -> str | None:
    """Names the first of these right runs on which the engine contradicts the equations.

    It does if its V is not that of the method as sections 4.2 and 4.3 define it, or is not the
    cost of following the plans that it printed.
    """
    for run in runs:
        try:
            found = timed(run_on, engine, run.program, run.problem)
            right = found == run or is_right(found)
        except Exception:
            right = False
        if not right:
            return f"{run.program.upper()} on {describe(run.problem)}"
    return None


class SingleLot(NamedTuple):
    """What the equations give for one lot. Entry n - 1 of each list is for a sample of n."""

    problem: Problem
    c: list[int]
    cost: list[float]
    largest_n: int  # that SEARCH need try, by bound 3.39


def _func_is_right(engine: Engine, lot: SingleLot) -> bool:
    # At n = N no item is left to accept, and the 1983 code does not work out c.
    for n in range(1, min(lot.problem.lot_size, MOST_SIZES)):
        found = engine.func(lot.problem, n)
        if not (found.c == lot.c[n - 1] and same_cost(found.cost, lot.cost[n - 1])):
            return False
    return True


def _search_is_right(engine: Engine, lot: SingleLot) -> bool:
    n, c, cost, *_ = engine.search(lot.problem)
    same_c = c == lot.c[n - 1] or n == lot.problem.lot_size
    is_cheapest = same_cost(cost, min(lot.cost[: max(n, lot.largest_n)]))
    return same_c and is_cheapest and same_cost(cost, lot.cost[n - 1])


_SUBROUTINE_CHECKS = {"FUNC": _func_is_right, "SEARCH": _search_is_right}


def _passes(engine: Engine, name: str, lot: SingleLot) -> bool:
    try:
        return timed(_SUBROUTINE_CHECKS[name], engine, lot)
    except Exception:
        return False


@cache
def right_calls(random_count: int) -> list[tuple[str, SingleLot]]:
    """Single lots on which FUNC or SEARCH, as we read them, give what the equations give."""
    calls = []
    for problem in [*edge_cases(), *random_problems(random_count, SEED)]:
        table = theory.single_lot(problem)
        largest_n = theory.bounds(problem).largest_n
        lot = SingleLot(problem, table["c"].tolist(), table["cost"].tolist(), largest_n)
        calls += [(name, lot) for name in _SUBROUTINE_CHECKS if _passes(bridge, name, lot)]
    return calls


def call_against(engine: Engine, calls: Iterable[tuple[str, SingleLot]]) -> str | None:
    """Names the first of these right calls on which the engine contradicts the equations."""
    for name, lot in calls:
        if not _passes(engine, name, lot):
            return f"{name} on {describe(lot.problem)}"
    return None


def keep_table(name: str, rows: Sequence[Sequence[str]]) -> int:
    """With --write, stores a table in golden/. Without, returns 1 unless it is the stored one."""
    text = io.StringIO()
    csv.writer(text, lineterminator="\n").writerows(rows)
    path = Path(__file__).parents[2] / "golden" / name
    if "--write" in sys.argv:
        path.write_text(text.getvalue(), encoding="utf-8")
    stored = path.read_text(encoding="utf-8").splitlines()
    changes = list(unified_diff(stored, text.getvalue().splitlines(), name, "found", lineterm=""))
    for line in changes:
        print(line)
    return 1 if changes else 0
