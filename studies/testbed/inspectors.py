"""Inspectors who follow a plan, a scheme or MIL-STD-105E through simulated lots.

This is written apart from the package's own costing, so that studies and tests can check that.
An inspector works in many futures at once: each array has an entry for each future.
"""

from typing import Protocol

import numpy as np

import taracena
from taracena._programs.policy import plans_at

NORMAL, TIGHTENED, REDUCED = range(3)


class Inspector(Protocol):
    def plans(self, lot: int) -> tuple[np.ndarray, np.ndarray]:
        """The sample size, and the most defectives with which the lot is accepted."""

    def note(self, defectives: np.ndarray) -> None:
        """Takes in what that sample held."""


class ByOnePlan:
    """Gives every lot the same plan."""

    def __init__(self, n: int, c: int, futures: int) -> None:
        self.n, self.c = np.full(futures, n), np.full(futures, c)

    def plans(self, lot: int) -> tuple[np.ndarray, np.ndarray]:
        return self.n, self.c

    def note(self, defectives: np.ndarray) -> None:
        """There is nothing to remember."""


class ByTheStandard:
    """``tables`` has for each lot the (n, accept, reject) of normal, tightened and reduced."""

    def __init__(
        self, tables: list, futures: int, start: int = NORMAL, reduces: bool = True
    ) -> None:
        self.tables, self.reduces = np.array(tables), reduces
        self.inspection = np.full(futures, start)
        # The last ten lots since the last switch, newest first: 1 accepted, -1 rejected, 0 none.
        self.results = np.zeros((futures, 10), int)

    def plans(self, lot: int) -> tuple[np.ndarray, np.ndarray]:
        n, self.accept, self.reject = self.tables[lot, self.inspection].T
        return n, self.reject - 1

    def note(self, defectives: np.ndarray) -> None:
        result = np.where(defectives < self.reject, 1, -1)
        self.results = np.column_stack([result, self.results[:, :-1]])
        before, last_five = self.inspection.copy(), self.results[:, :5]
        self.inspection[(before == NORMAL) & ((last_five == -1).sum(axis=1) >= 2)] = TIGHTENED
        if self.reduces:
            self.inspection[(before == NORMAL) & (self.results == 1).all(axis=1)] = REDUCED
        self.inspection[(before == TIGHTENED) & (last_five == 1).all(axis=1)] = NORMAL
        self.inspection[(before == REDUCED) & (defectives > self.accept)] = NORMAL
        self.results[self.inspection != before] = 0


class ByAScheme:
    """Remembers only the step."""

    def __init__(self, scheme: tuple[taracena.Step, ...], futures: int) -> None:
        self.scheme, self.step = scheme, np.zeros(futures, int)

    def plans(self, lot: int) -> tuple[np.ndarray, np.ndarray]:
        n, c = np.array([(step.plan.n, step.plan.c) for step in self.scheme])[self.step].T
        return n, c

    def note(self, defectives: np.ndarray) -> None:
        before = self.step.copy()
        for number, step in enumerate(self.scheme):
            for first, last, following in step.next:
                found = (first <= defectives) & (defectives <= last)
                self.step[(before == number) & found] = following


class ByTotals:
    """Looks up each lot's plan from the running totals, as under the thesis's model."""

    def __init__(self, policy: taracena.Policy, futures: int) -> None:
        self.policy = policy
        self.inspected, self.defectives = np.zeros((2, futures), int)

    def plans(self, lot: int) -> tuple[np.ndarray, np.ndarray]:
        n, c = np.zeros((2, len(self.inspected)), int)
        for items in np.unique(self.inspected).tolist():
            alike = self.inspected == items
            # This is policy.plan for many counts of defectives at once.
            n[alike], c[alike] = plans_at(self.policy, lot + 1, items).at(self.defectives[alike])
        self.n = n
        return n, c

    def note(self, defectives: np.ndarray) -> None:
        self.inspected += self.n
        self.defectives += defectives


def following(solution: taracena.Solution, futures: int) -> Inspector:
    """An inspector who takes our advice."""
    if solution.scheme:
        return ByAScheme(solution.scheme, futures)
    return ByTotals(solution.policy, futures)


def costs_of(
    inspector: Inspector,
    rates: np.ndarray,
    sizes: list[int],
    costs: dict[str, float],
    rng: np.random.Generator,
) -> np.ndarray:
    """The cost in each future. ``rates`` has a row for each lot, and a column for each future."""
    total = np.zeros(rates.shape[1])
    for lot, (size, rate) in enumerate(zip(sizes, rates, strict=True)):
        n, c = inspector.plans(lot)
        n = np.minimum(n, size)
        defectives = rng.binomial(n, rate)
        total += np.where(n > 0, costs["ki"], 0) + n * costs["kv"] + defectives * costs["kr"]
        total += (size - n) * np.where(defectives <= c, costs["ka"] * rate, costs["kr"])
        inspector.note(defectives)
    return total
