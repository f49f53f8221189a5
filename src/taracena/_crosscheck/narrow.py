"""Narrows a failure down: to a smaller problem, and to the lowest unit that has it.

For a batch port, this ends once the port has been started 16 times. If the check itself took that
many starts, it gets 16 more. The last start tries the failure alone, which shows whether the port
keeps something from one run to the next.
"""

from collections.abc import Collection, Iterator
from contextlib import closing, suppress
from dataclasses import replace
from itertools import accumulate, islice
from typing import Any, NamedTuple

from taracena._formats.deck import write_call
from taracena._model.call import SUBROUTINES, UNITS, Call
from taracena._model.checks import InputError
from taracena._model.limits import check_call, state_count
from taracena._model.result import PROGRAMS
from taracena._programs.engines import engine_name
from taracena._programs.trace import Event, traced

from .batch import batch_line
from .checks import Checker, Finding
from .diagnose import WRONG, Effort
from .outside import TIMED_OUT, NoMoreStartsError

_MOST_ATTEMPTS = 80  # simpler problems that one shrinking may try, one by one
_MOST_BATCHES = 5  # batches that one shrinking may take
_MOST_STATES = 10_000  # in all the simpler problems that are judged, beyond twice the failure's own
_MOST_STARTS = 16  # of a batch port in a whole check, unless the check has already taken more
_MOST_INNER_CALLS = 400  # of each subroutine, that are put to the port
_MOST_EVENTS = 50_000  # of the trace in which those calls are found


def narrow(finding: Finding, checker: Checker, units: Collection[str]) -> Finding:
    """Returns the simplest like failure that is found. The port may be asked for ``units``."""
    if finding.verdict == TIMED_OUT:
        return finding
    command = checker.port.command
    if command is None or not command.batch:
        return _narrowed(finding, checker, units)

    starts_left = _MOST_STARTS - len(command.starter.times)
    if starts_left <= 0:
        starts_left = _MOST_STARTS
    with command.starter.rationed(starts_left - 1):  # the last start tries the failure alone
        finding = _narrowed(finding, checker, units)
    alone = replace(checker, effort=Effort.HASTY)(finding.call)
    return finding._replace(repeats=alone.verdict == finding.verdict)


def _narrowed(finding: Finding, checker: Checker, units: Collection[str]) -> Finding:
    finding = _shrunk(finding, checker)
    rank = UNITS.index(finding.call.unit)
    lower_units = [unit for unit in SUBROUTINES if unit in units and UNITS.index(unit) < rank]
    if finding.verdict != WRONG or not lower_units:
        return finding

    inner_calls = _inner_calls(finding.call)
    calls: list[Call] = []
    for unit in lower_units:
        calls += [call for call in inner_calls if call.unit == unit][:_MOST_INNER_CALLS]
    if lower := _first_with(WRONG, calls, checker):
        return _narrowed(lower, checker, units)
    return finding


def _shrunk(finding: Finding, checker: Checker) -> Finding:
    """Returns the simplest problem that is found to fail in the same way.

    To be sure that an answer is wrong takes many replays. So each step is judged in haste, and
    only the one that is reported is judged in full.
    """
    shrink = _steps_by_batches if checker.port.batch else _steps
    trials = _Trials(replace(checker, effort=Effort.HASTY), finding)
    steps = list(shrink(finding, trials))
    for step in reversed(steps):
        confirmed = checker.confirmed(step)
        if confirmed.verdict == finding.verdict:
            return confirmed
    return finding


class _Trials:
    """Tries simpler problems for a failure, until they have had too many states in all."""

    def __init__(self, checker: Checker, failure: Finding) -> None:
        self._checker = checker
        self._verdict = failure.verdict
        self._states_left = _MOST_STATES + 2 * _states(failure.call)

    def first_failing(self, calls: list[Call]) -> Finding | None:
        totals = [total for total in accumulate(map(_states, calls)) if total <= self._states_left]
        failing = _first_with(self._verdict, calls[: len(totals)], self._checker)
        if failing is not None:
            self._states_left -= totals[calls.index(failing.call)]
        return failing


def _states(call: Call) -> int:
    return state_count(call.unit, call.problem) if call.unit in PROGRAMS else 1


def _first_with(verdict: str, calls: list[Call], checker: Checker) -> Finding | None:
    with suppress(NoMoreStartsError), closing(checker.each(calls)) as findings:
        for finding in findings:
            if finding.verdict == verdict:
                return finding
    return None


def _steps(finding: Finding, trials: _Trials) -> Iterator[Finding]:
    """Yields ever smaller problems that fail in the same way, for as long as attempts are left."""
    attempts = _MOST_ATTEMPTS
    while True:
        calls = list(islice(_simpler(finding.call), attempts))
        smaller = trials.first_failing(calls)
        if smaller is None:
            return
        finding = smaller
        yield finding
        attempts -= calls.index(smaller.call) + 1


def _steps_by_batches(finding: Finding, trials: _Trials) -> Iterator[Finding]:
    """Does the same where runs are cheap and starts are dear: each start looks two steps ahead."""
    for _ in range(_MOST_BATCHES):
        one_step = list(_simpler(finding.call))
        two_steps = [call for step in one_step for call in _simpler(step)]
        calls = sorted(dict.fromkeys(two_steps + one_step), key=_bulk)
        smaller = trials.first_failing(calls)
        if smaller is None:
            return
        finding = smaller
        yield finding


def _bulk(call: Call) -> tuple[int, ...]:
    """Orders calls from the simplest to read to the hardest."""
    items = call.problem.lots * call.problem.lot_size
    return items, len(call.sizes), sum(call.sizes), len(batch_line(call))


def _simpler(call: Call) -> Iterator[Call]:
    """Lists the valid calls that are one step simpler, the boldest steps of each kind first."""
    problem, sizes = call.problem, call.sizes
    other_sizes = [
        sizes[: len(sizes) // 2],
        sizes[:-1],
        sizes[1:],
        tuple(n // 2 for n in sizes),
        tuple(n - 1 for n in sizes),
    ]
    for fewer in other_sizes:
        if fewer != sizes and (simpler := _changed(call._replace(sizes=fewer))):
            yield simpler

    lot_size = problem.lot_size
    changes: list[dict[str, Any]] = [{"lots": 1}, {"lots": problem.lots - 1}, {"ul": None}]
    for smaller in (lot_size // 4, lot_size // 2, lot_size * 3 // 4, lot_size - 1):
        changes.append({"lot_size": smaller})
    changes.append({"ki": 0})
    for name in ("kv", "kr", "ka", "r0", "t0"):
        changes.append({name: round(getattr(problem, name))})
    for change in changes:
        simpler = _changed(call, **change)
        if simpler is not None and simpler != call:
            yield simpler


def _changed(call: Call, **changes: Any) -> Call | None:
    """Returns the call with its problem changed, if any port and both engines can be given it."""
    try:
        changed = call._replace(problem=replace(call.problem, **changes))
        check_call(changed, "python")
        write_call(changed)
    except InputError:
        return None
    return changed


class _EnoughError(Exception):
    """The trace is as long as we will read."""


class _InnerCall(NamedTuple):
    """What a run gave to one of its subroutines."""

    unit: str
    r: float
    t: float
    lot_size: int
    sizes: tuple[int, ...]


def _inner_calls(call: Call) -> list[Call]:
    """Returns the calls of FUNC, FIBON and SEARCH that our run makes, each as a deck of its own."""
    made: list[_InnerCall] = []

    def keep(event: Event) -> None:
        sizes = (event["n"],) if event["unit"] == "func" else tuple(event.get("sizes", ()))
        made.append(_InnerCall(event["unit"], event["r"], event["t"], event["lot_size"], sizes))
        if len(made) > _MOST_EVENTS:
            raise _EnoughError

    # A run that stops, or that a slip has spoilt, has still made the calls before that.
    with suppress(_EnoughError, ArithmeticError, LookupError, ValueError):
        traced(call, engine_name(None), (), keep)

    calls = []
    for inner in dict.fromkeys(made):
        # Six digits are what a field of a card can hold.
        r0, t0 = float(f"{inner.r:.6g}"), float(f"{inner.t:.6g}")
        alone = call._replace(unit=inner.unit, sizes=inner.sizes)
        if deck := _changed(alone, lots=1, ul=None, r0=r0, t0=t0, lot_size=inner.lot_size):
            calls.append(deck)
    return calls
