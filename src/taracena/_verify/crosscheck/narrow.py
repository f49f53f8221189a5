"""Narrows a failure down: to a smaller problem, and to the lowest unit that has it."""

from collections.abc import Callable, Collection, Iterator
from contextlib import suppress
from dataclasses import replace
from itertools import islice
from typing import Any

from taracena._formats.deck import write_call
from taracena._model.call import UNITS, Call
from taracena._model.checks import InputError
from taracena._model.limits import check_call
from taracena._programs.engines import engine_name
from taracena._programs.trace import Event, traced

from .checks import Finding
from .diagnose import WRONG
from .outside import TIMED_OUT

Check = Callable[[Call], Finding]
_ATTEMPTS, _INNER_CALLS, _EVENTS = 80, 400, 50_000


def narrow(finding: Finding, check: Check, units: Collection[str]) -> Finding:
    """``units`` are those that the port may be asked for."""
    if finding.verdict == TIMED_OUT:
        return finding
    finding = _shrink(finding, check)
    lower = [unit for unit in UNITS[: min(UNITS.index(finding.call.unit), 3)] if unit in units]
    if finding.verdict == WRONG and lower:
        inner = _inner_calls(finding.call)
        for unit in lower:
            for call in islice((call for call in inner if call.unit == unit), _INNER_CALLS):
                if (found := check(call)).verdict == WRONG:
                    return narrow(found, check, units)
    return finding


def _shrink(finding: Finding, check: Check) -> Finding:
    """A smaller problem that fails in the same way, if a few attempts find one."""
    candidates = _simpler(finding.call)
    for _ in range(_ATTEMPTS):
        if (call := next(candidates, None)) is None:
            break
        if (found := check(call)).verdict == finding.verdict:
            finding, candidates = found, _simpler(call)
    return finding


def _simpler(call: Call) -> Iterator[Call]:
    problem, sizes = call.problem, call.sizes
    lots, size = problem.lots, problem.lot_size
    changes: list[dict[str, Any]] = [
        *({"lots": fewer} for fewer in (1, lots - 1)),
        {"ul": None},
        *({"lot_size": n} for n in (size // 4, size // 2, size * 3 // 4, size - 1)),
        {"ki": 0},
        *({name: round(getattr(problem, name))} for name in ("kv", "kr", "ka", "r0", "t0")),
    ]
    shorter = [sizes[: len(sizes) // 2], sizes[:-1], sizes[1:]]
    smaller = [tuple(n // 2 for n in sizes), tuple(n - 1 for n in sizes)]
    for fewer in (*shorter, *smaller):
        if fewer != sizes:
            yield from _valid(call._replace(sizes=fewer), {})
    for change in changes:
        yield from (simpler for simpler in _valid(call, change) if simpler != call)


def _valid(call: Call, changes: dict[str, Any]) -> list[Call]:
    """The changed call, if any port and both engines can be given it."""
    with suppress(InputError):
        changed = call._replace(problem=replace(call.problem, **changes))
        check_call(changed, "python")
        write_call(changed)
        return [changed]
    return []


class _EnoughError(Exception):
    """The trace is as long as we will read."""


def _inner_calls(call: Call) -> list[Call]:
    """The calls of FUNC, FIBON and SEARCH that our run makes, each as a deck of its own."""
    events: list[Event] = []

    def keep(event: Event) -> None:
        events.append(event)
        if len(events) > _EVENTS:
            raise _EnoughError

    with suppress(_EnoughError):
        traced(call, engine_name(None), (), keep)
    distinct = dict.fromkeys(
        (
            e["unit"],
            e["r"],
            e["t"],
            e["lot_size"],
            *e.get("sizes", [e["n"]] * (e["unit"] == "func")),
        )
        for e in events
    )
    calls = []
    for unit, r, t, lot_size, *sizes in distinct:
        state = {"r0": float(f"{r:.6g}"), "t0": float(f"{t:.6g}"), "lot_size": lot_size}
        calls += _valid(Call(unit, call.problem, tuple(sizes)), {"lots": 1, "ul": None, **state})
    return calls
