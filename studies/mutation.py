"""Changes each operator and constant of the port in turn, and counts what the tests catch.

Exits 1 unless the survivors are exactly those that survivors.csv explains.
usage: python studies/mutation.py
"""

import ast
import csv
import signal
import sys
from collections import Counter
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import NamedTuple, TypeVar

from taracena import Result, bridge, first_difference, golden, pyport
from taracena._crosscheck.cases import edge_cases, random_problems
from taracena._crosscheck.checks import calls_for, quick_programs
from taracena._model.call import SUBROUTINES, Call, Output
from taracena._model.result import PROGRAMS
from taracena._programs.engines import Engine, call_on
from taracena._programs.variants import port_copy, source

T = TypeVar("T")
NO_ALGORITHM = {"blocks", "reals"}
UNITS = sorted({p.stem for p in Path(pyport.__file__).parent.glob("[!_]*.py")} - NO_ALGORITHM)
PAIRS = (
    (ast.Add, ast.Sub),
    (ast.Mult, ast.Div),
    (ast.And, ast.Or),
    (ast.Lt, ast.LtE),
    (ast.Gt, ast.GtE),
    (ast.Eq, ast.NotEq),
)
SWAPS = dict(PAIRS) | {b: a for a, b in PAIRS}
# tests/engines/test_parity.py runs these.
PARITY_PROBLEMS = [*edge_cases(), *random_problems(60, 1983)]


class Mutant(NamedTuple):
    unit: str
    routine: str
    change: str  # the changed line, with the change in «»
    source: str


def replacement(node: ast.AST) -> tuple[str, object] | None:
    """Gives the attribute of the node to change, and its new value."""
    if isinstance(node, ast.BinOp | ast.BoolOp) and type(node.op) in SWAPS:
        return "op", SWAPS[type(node.op)]()
    if isinstance(node, ast.Compare) and type(node.ops[0]) in SWAPS:
        return "ops", [SWAPS[type(node.ops[0])]()]
    if isinstance(node, ast.Name) and node.id in ("min", "max"):
        return "id", "min" if node.id == "max" else "max"
    if isinstance(node, ast.Constant) and isinstance(node.value, int | float):
        return "value", other_constant(node.value)
    return None


def other_constant(value: float) -> float:
    if value is True:
        return False
    if value in (0.001, 1e30):  # These are a tolerance and a stand-in for infinity.
        return 0.0
    return value + 1


def mutants() -> Iterator[Mutant]:
    for unit in UNITS:
        text = source(unit)
        tree, lines = ast.parse(text), text.splitlines()
        routines = [node for node in tree.body if isinstance(node, ast.FunctionDef)]
        routine_of = {node: routine.name for routine in routines for node in ast.walk(routine)}
        for node in ast.walk(tree):
            if isinstance(node, ast.expr) and (found := replacement(node)):
                attribute, new = found
                old = getattr(node, attribute)
                setattr(node, attribute, new)
                line = lines[node.lineno - 1]
                change = (
                    f"{line[: node.col_offset]}«{ast.unparse(node)}»{line[node.end_col_offset :]}"
                )
                yield Mutant(unit, routine_of[node], change.strip(), ast.unparse(tree))
                setattr(node, attribute, old)


def timed(job: Callable[..., T], *arguments: object) -> T:
    """Raises TimeoutError once the job has run for 2 s."""

    def give_up(*_: object) -> None:
        raise TimeoutError

    signal.signal(signal.SIGPROF, give_up)
    try:
        signal.setitimer(signal.ITIMER_PROF, 2)
        return job(*arguments)
    finally:
        signal.setitimer(signal.ITIMER_PROF, 0)


def differs(port: Engine, call: Call, expected: Output) -> bool:
    """An error, or no end, is a difference too."""
    try:
        found = timed(call_on, port, call)
    except Exception:
        return True
    if isinstance(expected, Result):
        return first_difference(expected, found) is not None
    return repr(expected) != repr(found)


def survivors() -> dict[tuple[str, str], str]:
    """Gives the reason why each of these mutants changes no output, by its unit and change."""
    with Path(__file__).with_name("survivors.csv").open(encoding="utf-8") as file:
        return {(row["unit"], row["change"]): row["reason"] for row in csv.DictReader(file)}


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
