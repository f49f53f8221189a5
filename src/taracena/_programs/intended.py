"""What each 1983 method gives as sections 4.2 and 4.3 define it, with nothing going wrong."""

from collections.abc import Callable
from functools import partial

import numpy as np

from taracena._model.lots import Lots
from taracena._model.problem import Problem, derived
from taracena._model.result import Result
from taracena._optimal.model import (
    Counts,
    Reals,
    blind_cost,
    outcome_chances,
    prior_blind_cost,
    sampling_costs,
)
from taracena._optimal.solver import optimum

_BLOCK = 200_000  # cells of an array


def intended_value(result: Result) -> float:
    """The V(r0, t0) that this run should have found."""
    problem = result.problem
    if problem.lots == 1 or result.program == "bayes2":
        return optimum(Lots(problem)).value
    sizes = _fixed_sizes(result)
    s = sum(sizes)
    value = _in_each_state(problem, s, lambda lot, r, _: sampling_costs(lot, r).min(axis=1), 1)
    for k, n in enumerate(reversed(sizes), 2):
        s -= n
        value = _in_each_state(problem, s, partial(_sampling, n, value), k)
    return float(value[0])


def _in_each_state(
    problem: Problem, s: int, sampling: Callable[[Problem, Reals, Counts], Reals], lots_left: int
) -> Reals:
    """V after s items, for each x. ``sampling`` costs the states with some r and x at once."""
    lot = derived(problem, t0=problem.t0 + s)
    blocks = np.array_split(np.arange(s + 1), min(1 + s * lot.lot_size // _BLOCK, s + 1))
    r = problem.r0 + np.arange(s + 1, dtype=np.float64)
    costs = np.concatenate([sampling(lot, r[x], x) for x in blocks])
    value: Reals = np.minimum(lots_left * blind_cost(problem, r / lot.t0), costs)
    return value


def _sampling(n: int, later: Reals, lot: Problem, r: Reals, x: Counts) -> Reals:
    following = later[x[:, None] + np.arange(n + 1)]
    expected = (outcome_chances(r, lot.t0, n) * following).sum(axis=1)
    cost: Reals = sampling_costs(lot, r)[:, n - 1] + expected
    return cost


def _fixed_sizes(result: Result) -> list[int]:
    """The forward pass of section 4.3. Where n* is not unique, the run's own choice stands."""
    problem, program = result.problem, result.program
    t = {row.stage: row.t for row in result.rows}
    sizes: list[int] = []
    for stage in range(1, problem.lots):
        pooled = {"bayes3": problem.lots - stage + 1, "bayes4": problem.lots, "bayes5": 1}[program]
        seen = sum(sizes) if program == "bayes3" else 0
        lot = derived(
            problem,
            lot_size=pooled * problem.lot_size,
            r0=problem.r0 + seen * problem.r0 / problem.t0,
            t0=problem.t0 + seen,
        )
        best = {min(n, problem.ul or problem.lot_size) for n in _n_stars(lot)}
        chosen = round(t[stage + 1] - t[stage])
        sizes.append(chosen if chosen in best else min(best))
    return sizes


def _n_stars(lot: Problem) -> list[int]:
    """N where Theorem 3.5 says so, and each best n within the bound 3.39."""
    costs = sampling_costs(lot)
    tie = 1e-12 * costs.min()
    evpi = lot.lot_size * (prior_blind_cost(lot) - lot.kr * lot.r0 / lot.t0)
    within = costs[: int(np.clip((evpi - lot.ki) / lot.kv + 0.001, 1, lot.lot_size))]
    searched = (np.flatnonzero(within <= within.min() + tie) + 1).tolist()
    rivals = costs[:-1].min(initial=np.inf)
    if abs(costs[-1] - rivals) <= tie:
        return [*searched, lot.lot_size]
    return [lot.lot_size] if costs[-1] < rivals else searched
