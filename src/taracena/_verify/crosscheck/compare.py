"""Finds the first place where two answers part."""

from collections.abc import Callable, Iterator
from itertools import zip_longest
from random import Random
from typing import Any, NamedTuple

from taracena._formats.printed_report import decimals, read_report, shows
from taracena._model.checks import InputError
from taracena._model.problem import Problem, plain
from taracena._model.result import Choice, Cost, Result
from taracena._model.rows import Row
from taracena._programs.engines import Engine


class Difference(NamedTuple):
    """``state`` is (r, t). ``stage`` and ``state`` are None outside the report's rows."""

    program: str
    stage: int | None
    state: tuple[float, float] | None
    column: str
    expected: object
    found: object

    def __str__(self) -> str:
        return f"{self.place}: expected {self.expected}, found {self.found}"

    @property
    def place(self) -> str:
        if self.state is None:
            return f"{self.program}, {self.column}"
        r, t = map(plain, self.state)
        return f"{self.program}, stage {self.stage}, state (r={r}, t={t}), column {self.column}"


def first_difference(expected: Result, found: Result | str) -> Difference | None:
    """Where ``found`` first departs from ``expected``, or None if it never does.

    A Result is compared to the bit. The text of a 1983-style report is compared to the
    digits that it prints, and raises InputError if it cannot be read.
    """
    if not isinstance(expected, Result):
        raise InputError(f"expected must be a taracena.Result, not {type(expected).__name__}")
    if isinstance(found, str):
        return _against_text(expected, found)
    if not isinstance(found, Result):
        raise InputError(f"found must be a Result or a report's text, not {type(found).__name__}")
    if difference := _rows(expected, [row._asdict() for row in found.rows], _same_bits):
        return difference
    for name in ("value", "departures"):
        ours, theirs = getattr(expected, name), getattr(found, name)
        if not _same_bits(theirs, ours):
            return Difference(expected.program, None, None, name, ours, theirs)
    return None


def _same_bits(a: object, b: object) -> bool:
    if isinstance(a, float) and isinstance(b, float):
        return a.hex() == b.hex()
    return a == b


def _against_text(expected: Result, text: str) -> Difference | None:
    rows = read_report(text)
    # Beside 0.123, a 0.5 has only dropped its zeros, and must not stand for 0.54.
    fewest = min(3, max(decimals(cell) for row in rows for cell in row.cells.values()))

    def same(cell: Any, ours: Any) -> bool:
        if isinstance(cell, str) and isinstance(ours, int | float):
            return shows(cell, ours, fewest)
        return bool(cell == ours)

    cells = [{"stage": row.stage, "kind": row.kind, **row.cells} for row in rows]
    return _rows(expected, cells, same)


def _rows(
    expected: Result, found: list[dict[str, Any]], same: Callable[[Any, Any], bool]
) -> Difference | None:
    for row, cells in zip(expected.rows, found, strict=False):
        for name in ("stage", "r", "t", "kind", *Row._fields[4:]):
            ours, theirs = getattr(row, name), cells.get(name)
            if not same(theirs, ours):
                return Difference(expected.program, row.stage, (row.r, row.t), name, ours, theirs)
    if len(found) == len(expected.rows):
        return None
    row = expected.rows[min(len(found), len(expected.rows) - 1)]
    counts = f"{len(expected.rows)} rows", f"{len(found)} rows"
    return Difference(expected.program, row.stage, (row.r, row.t), "row count", *counts)


def unit_difference(ours: Engine, theirs: Engine, problem: Problem) -> Difference | None:
    """Compares FUNC, SEARCH and FIBON on the first lot, with every size that they probe."""
    calls = zip(_unit_calls(ours, problem), _unit_calls(theirs, problem), strict=True)
    for (call, expected), (_, found) in calls:
        for name, a, b in zip(expected._fields, expected, found, strict=True):
            if isinstance(a, tuple) and isinstance(b, tuple):
                for i, (x, y) in enumerate(zip_longest(a, b), 1):
                    if x != y:
                        return Difference(call, None, None, f"probe {i}", x, y)
            elif not _same_bits(a, b):
                return Difference(call, None, None, name, a, b)
    return None


def _unit_calls(engine: Engine, problem: Problem) -> Iterator[tuple[str, Cost | Choice]]:
    size, rng = problem.lot_size, Random(repr(problem))
    for n in sorted({1, max(size - 1, 1), size, *(rng.randint(1, size) for _ in range(4))}):
        yield f"func(n={n})", engine.func(problem, n)
    yield "search", engine.search(problem)
    if size > 1:
        yield f"fibon(1 to {size})", engine.fibon(problem, range(1, size + 1))
    sizes = [rng.randint(1, size) for _ in range(rng.randint(2, 15))]
    yield f"fibon({sizes})", engine.fibon(problem, sizes)
