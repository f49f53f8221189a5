"""What following any policy costs, state by state."""

from collections.abc import Callable

import numpy as np

from taracena._model.lots import Lots, State

from .model import Reals, outcome_chances, plan_cost
from .plans import Plans

_NEGLIGIBLE = 1e-18  # states less likely than this add nothing to a cost in 64 bits


def expected_cost(lots: Lots, plans: Callable[[int, int], Plans], start: State) -> float:
    """From ``start`` on, as a V: in money, over the mean size of those lots."""
    total = 0.0
    chances = {start.inspected: np.ones(1)}
    for lot in range(start.lot, lots.count + 1):
        following: dict[int, Reals] = {}
        problem = lots.alone(lot)
        for s, row in chances.items():
            likely = np.flatnonzero(row > _NEGLIGIBLE)
            for i, n, c in zip(likely, *plans(lot, s).at(start.defectives + likely), strict=True):
                r, t = problem.r0 + start.defectives + i, problem.t0 + s
                g = outcome_chances(r, t, n)
                total += row[i] * plan_cost(problem, r, t, c, g) * problem.lot_size
                if s + n not in following:
                    following[int(s + n)] = np.zeros(len(row) + n)
                following[s + n][i : i + n + 1] += row[i] * g
        chances = following
    return float(total / lots.after(start).mean_size)
