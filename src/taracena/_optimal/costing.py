"""What following any policy costs, state by state."""

from collections.abc import Callable
from typing import NamedTuple, Protocol

import numpy as np

from taracena._model.problem import Problem

from .model import Counts, Reals, outcome_chances, plan_cost

_NEGLIGIBLE = 1e-18  # states less likely than this add nothing to a cost in 64 bits


class State(NamedTuple):
    lot: int = 1
    inspected: int = 0
    defectives: int = 0


class Source(Protocol):
    def plans(self, lot: int, s: int) -> tuple[Counts, Counts]: ...


def expected_cost(
    problem: Problem, plans: Callable[[int, int], tuple[Counts, Counts]], start: State
) -> float:
    """Summed over the lots from ``start`` on.

    ``plans(lot, s)`` has n and c for each count of defectives, from the start's own on.
    """
    total = 0.0
    chances = {start.inspected: np.ones(1)}
    for lot in range(start.lot, problem.lots + 1):
        following: dict[int, Reals] = {}
        for s, row in chances.items():
            sizes, limits = plans(lot, s)
            for i in np.flatnonzero(row > _NEGLIGIBLE):
                n, r, t = int(sizes[i]), problem.r0 + start.defectives + i, problem.t0 + s
                g = outcome_chances(r, t, n)
                total += row[i] * plan_cost(problem, r, t, limits[i], g)
                if s + n not in following:
                    following[s + n] = np.zeros(len(row) + n)
                following[s + n][i : i + n + 1] += row[i] * g
        chances = following
    return float(total)
