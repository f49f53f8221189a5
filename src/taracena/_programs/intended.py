"""What each 1983 method gives as sections 4.2 and 4.3 define it, with nothing going wrong."""

from collections.abc import Callable
from functools import partial

import numpy as np

from taracena._model.call import unit_name
from taracena._model.lots import Lots
from taracena._model.problem import Problem, derived
from taracena._model.result import PROGRAMS, Result
from taracena._optimal.model import (
    Counts,
    Reals,
    blind_cost,
    outcome_chances,
    prior_blind_cost,
    sampling_costs,
)
from taracena._optimal.solver import optimum

from .rules import fixed_sizes

_BLOCK_CELLS = 200_000  # States are costed in blocks, so that no array is much larger than this.
_TIE = 1e-12  # Two sample sizes tie if their costs are this close, as a share.
_BOUND_ALLOWANCE = 0.001  # The 1983 code adds this to bound 3.39 before taking its whole part.

# This costs sampling in several states with the same t. It takes a lot whose t0 is that t, and
# for each state its r and the number of defectives found so far.
SamplingCost = Callable[[Problem, Reals, Counts], Reals]


def intended_value(result: Result) -> float:
    """Returns the V(r0, t0) that this run should have found."""
    problem = result.problem
    program = unit_name(result.program, PROGRAMS)
    if problem.lots == 1 or program == "bayes2":
        return optimum(Lots(problem)).value
    # This is the backward pass. The last lot may take any sample, and the others a fixed one.
    sizes = _intended_sizes(program, result)
    inspected = sum(sizes)
    values = _state_values(problem, inspected, _best_sample_cost, lots_left=1)
    for lots_left, n in enumerate(reversed(sizes), 2):
        inspected -= n
        sampling_cost = partial(_fixed_sample_cost, n, values)
        values = _state_values(problem, inspected, sampling_cost, lots_left)
    return float(values[0])


def _state_values(
    problem: Problem, inspected: int, sampling_cost: SamplingCost, lots_left: int
) -> Reals:
    """Returns V after this many items were inspected, for each number of defectives among them."""
    lot = derived(problem, t0=problem.t0 + inspected)
    states = inspected + 1
    block_count = min(1 + inspected * lot.lot_size // _BLOCK_CELLS, states)
    blocks = np.array_split(np.arange(states), block_count)
    r = problem.r0 + np.arange(states, dtype=np.float64)
    sampling = np.concatenate([sampling_cost(lot, r[found], found) for found in blocks])
    values: Reals = np.minimum(lots_left * blind_cost(problem, r / lot.t0), sampling)
    return values


def _best_sample_cost(lot: Problem, r: Reals, found: Counts) -> Reals:
    cost: Reals = sampling_costs(lot, r).min(axis=1)
    return cost


def _fixed_sample_cost(n: int, next_values: Reals, lot: Problem, r: Reals, found: Counts) -> Reals:
    """K'(n) plus the expected V of the next lot: the line S of recursion 3.45."""
    value_after_outcome = next_values[found[:, None] + np.arange(n + 1)]
    later_lots = (outcome_chances(r, lot.t0, n) * value_after_outcome).sum(axis=1)
    cost: Reals = sampling_costs(lot, r)[:, n - 1] + later_lots
    return cost


def _intended_sizes(program: str, result: Result) -> list[int]:
    """The forward pass of section 4.3. Where n* is not unique, the run's own choice stands."""
    problem = result.problem
    largest_sample = problem.ul or problem.lot_size
    sizes: list[int] = []
    for stage, chosen in enumerate(fixed_sizes(result), 1):
        lot = _lot_that_sets_the_size(program, problem, stage, sum(sizes))
        best = {min(n, largest_sample) for n in _best_sizes(lot)}
        sizes.append(chosen if chosen in best else min(best))
    return sizes


def _lot_that_sets_the_size(program: str, problem: Problem, stage: int, inspected: int) -> Problem:
    """Returns the single lot whose n* a method takes as its sample size at this stage."""
    if program == "bayes3":  # Method 1 pools the remaining lots, in the expected state.
        return derived(
            problem,
            lot_size=(problem.lots - stage + 1) * problem.lot_size,
            r0=problem.r0 + inspected * problem.r0 / problem.t0,
            t0=problem.t0 + inspected,
        )
    if program == "bayes4":  # Method 2A pools all the lots.
        return derived(problem, lot_size=problem.lots * problem.lot_size)
    if program == "bayes5":  # Method 2B takes one lot.
        return problem
    raise ValueError(f"{program} fixes no sample sizes")


def _best_sizes(lot: Problem) -> list[int]:
    """Lists the candidates for n*: N if Theorem 3.5 says so, or each best n within bound 3.39."""
    costs = sampling_costs(lot)
    tie = _TIE * costs.min()
    evpi = lot.lot_size * (prior_blind_cost(lot) - lot.kr * lot.r0 / lot.t0)
    bound = int(np.clip((evpi - lot.ki) / lot.kv + _BOUND_ALLOWANCE, 1, lot.lot_size))
    within_bound = costs[:bound]
    searched = (np.flatnonzero(within_bound <= within_bound.min() + tie) + 1).tolist()
    full_inspection = costs[-1]
    best_smaller_sample = costs[:-1].min(initial=np.inf)
    if abs(full_inspection - best_smaller_sample) <= tie:
        return [*searched, lot.lot_size]
    return [lot.lot_size] if full_inspection < best_smaller_sample else searched
