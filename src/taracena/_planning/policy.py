"""A rule for every lot and state: looking it up, listing it, and costing it exactly."""

from __future__ import annotations

from collections.abc import Iterator
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from taracena._model.checks import InputError, whole
from taracena._model.plan import ACCEPT, REJECT, Plan
from taracena._model.problem import Problem
from taracena._optimal.costing import Source, State, expected_cost
from taracena._optimal.model import Counts, outcome_chances
from taracena._programs.reported import UNKNOWN

if TYPE_CHECKING:
    import pandas as pd


class Outcome(NamedTuple):
    """What follows if the next lot's sample holds this many defectives."""

    defectives_from: int
    defectives_to: int
    chance: float
    accept: bool
    next_plan: Plan | None


class Line(NamedTuple):
    """A line of the inspector's table."""

    lot: int
    inspected: int
    defectives_from: int
    defectives_to: int
    action: str
    n: int
    c: int


def as_plan(n: int, c: int) -> Plan:
    return Plan("sample", int(n), int(c)) if n else ACCEPT if c >= 0 else REJECT


def runs(*arrays: Counts) -> Iterator[tuple[int, int]]:
    """The first and last index of each stretch over which no array changes."""
    starts = np.flatnonzero(np.diff(arrays).any(axis=0)) + 1
    return zip([0, *starts.tolist()], [*(starts - 1).tolist(), len(arrays[0]) - 1], strict=True)


class Policy:
    """What to do with any lot, given all that the lots before it have shown.

    Get one from ``solve(...).policy``. Lots count from 1 and items from the start of the
    sequence, also when ``solve`` was given a history.
    """

    def __init__(self, problem: Problem, source: Source, origin: State, start: State) -> None:
        self._problem = problem
        self._source = source
        self._origin = origin  # the state that the source calls (1, 0, 0)
        self._start = start

    def plan(self, lot: int, inspected: int = 0, defectives: int = 0) -> Plan:
        """The plan for a lot, after ``defectives`` were found in ``inspected`` items in all."""
        start, problem = self._start, self._problem
        lot = whole("lot", lot, start.lot, problem.lots)
        most = start.inspected + (lot - start.lot) * problem.lot_size
        s = whole(f"inspected, before lot {lot},", inspected, start.inspected, most)
        x = whole(
            "defectives", defectives, start.defectives, start.defectives + s - start.inspected
        )
        n, c = (row[x - start.defectives] for row in self._row(lot, s))
        if n == UNKNOWN:
            raise InputError(
                f"this 1983 method has no plan for lot {lot} after {x} defectives in {s} items; "
                "give those results to solve as its history"
            )
        return as_plan(n, c)

    def table(self) -> pd.DataFrame:
        """Each state that following the policy can lead to, with its plan."""
        import pandas as pd

        return pd.DataFrame(self._lines(), columns=Line._fields)

    def _row(self, lot: int, s: int) -> tuple[Counts, Counts]:
        """n and c for each count of defectives that the start allows, from its own on."""
        origin, start = self._origin, self._start
        n, c = self._source.plans(lot - origin.lot + 1, s - origin.inspected)
        first = start.defectives - origin.defectives
        span = slice(first, first + s - start.inspected + 1)
        return n[span], c[span]

    def _outcomes(self, state: State) -> Iterator[Outcome]:
        problem, (lot, s, x) = self._problem, state
        plan = self.plan(*state)
        chances = outcome_chances(problem.r0 + x, problem.t0 + s, plan.n)
        n = c = accepted = (np.arange(plan.n + 1) <= plan.c).astype(np.int64)
        if lot < problem.lots:
            at = x - self._start.defectives
            n, c = (row[at : at + plan.n + 1] for row in self._row(lot + 1, s + plan.n))
        for first, last in runs(accepted, n, c):
            following = as_plan(n[first], c[first]) if lot < problem.lots else None
            chance = float(chances[first : last + 1].sum())
            yield Outcome(first, last, chance, bool(accepted[first]), following)

    def _lines(self) -> Iterator[Line]:
        start = self._start
        reached = {start.inspected: np.ones(1, np.int64)}
        for lot in range(start.lot, self._problem.lots + 1):
            following: dict[int, Counts] = {}
            for s, mask in sorted(reached.items()):
                n, c = self._row(lot, s)
                for first, last in runs(mask, n, c):
                    if mask[first]:
                        plan = as_plan(n[first], c[first])
                        yield Line(lot, s, start.defectives + first, start.defectives + last, *plan)
                        if s + plan.n not in following:
                            following[s + plan.n] = np.zeros(len(mask) + plan.n, np.int64)
                        following[s + plan.n][first : last + plan.n + 1] = 1
            reached = following

    def _cost(self) -> float:
        """The expected cost of following the policy from its start, summed over the lots."""
        return expected_cost(self._problem, self._row, self._start)


def policy_of(problem: Problem, source: Source) -> Policy:
    """The policy from the first lot on."""
    return Policy(problem, source, State(), State())
