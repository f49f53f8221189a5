"""Recursion 3.43 in plain NumPy, over every state and every n.

It checks the fast solver, and stands in for it where there is no compiler.
"""

from collections.abc import Callable

import numpy as np

from taracena._model.problem import Problem

from .model import Counts, Reals, acceptance_numbers, blind_cost, tie


class Unpruned:
    """Tables are indexed [s, x]; entries with x > s mean nothing."""

    def __init__(self, problem: Problem, progress: Callable[[str], None] | None = None) -> None:
        size = problem.lot_size
        counts = np.arange(problem.lots * size + 1.0)
        p = np.minimum((problem.r0 + counts) / (problem.t0 + counts[:, None]), 1.0)
        blind = blind_cost(problem, p)
        inspecting = problem.kv + problem.kr * p

        def one_item_back(table: Reals) -> Reals:
            rate = p[: len(table) - 1, : len(table) - 1]
            mean: Reals = (1 - rate) * table[1:, :-1] + rate * table[1:, 1:]
            return mean

        self._problem = problem
        self._sizes = {}
        value = np.zeros_like(p)
        for lot in range(problem.lots, 0, -1):
            here = (slice((lot - 1) * size + 1),) * 2
            later, rest = value, blind[: len(value), : len(value)]
            value = blind[here] + later[here]
            self._sizes[lot] = np.zeros(value.shape, np.min_scalar_type(size))
            for n in range(1, size + 1):
                later, rest = one_item_back(later), one_item_back(rest)
                this_lot = problem.ki + n * inspecting[here] + (size - n) * rest[here]
                cost = this_lot / size + later[here]
                better = cost < value - tie(problem)
                value[better] = cost[better]
                self._sizes[lot][better] = n
                if progress:
                    progress(f"solving lot {lot}: n = {n} of {size}")
        self.value = float(value[0, 0])

    def plans(self, lot: int, s: int) -> tuple[Counts, Counts]:
        """The best n and c for x = 0 to s."""
        n = self._sizes[lot][s, : s + 1].astype(np.int64)
        return n, acceptance_numbers(self._problem, s, n)
