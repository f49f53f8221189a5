"""The mutants of the Python port, each with one operator or constant changed."""

import ast
import csv
import signal
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import NamedTuple, TypeVar

from taracena import pyport
from taracena._programs.variants import source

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


def survivors() -> dict[tuple[str, str], str]:
    """Gives the reason why each of these mutants changes no output, by its unit and change."""
    with (Path(__file__).parents[1] / "survivors.csv").open(encoding="utf-8") as file:
        return {(row["unit"], row["change"]): row["reason"] for row in csv.DictReader(file)}
