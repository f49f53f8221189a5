"""The model's formulas in NumPy. A state is s items inspected, with x defectives found."""

import numpy as np
from numpy.typing import NDArray

from taracena._model.problem import Problem, derived

Reals = NDArray[np.float64]
Counts = NDArray[np.int64]


def tolerance(problem: Problem) -> float:
    """What pruning may cost in each lot, and ten times what counts as a tie."""
    return 1e-11 * min(problem.kr, 50.0) / problem.lots


def tie(problem: Problem) -> float:
    return tolerance(problem) / 10


def after(problem: Problem, lots: int, s: int, x: int) -> Problem:
    """The problem that is left after some lots."""
    return derived(problem, lots=problem.lots - lots, r0=problem.r0 + x, t0=problem.t0 + s)


def mean_rate(problem: Problem, s: int) -> Reals:
    """E(p) for x = 0 to s."""
    return (problem.r0 + np.arange(s + 1.0)) / (problem.t0 + s)


def blind_cost(problem: Problem, p: Reals | float) -> Reals:
    """m(p): per item, the better of accepting and rejecting unseen."""
    cost: Reals = np.minimum(problem.kr, problem.ka * p)
    return cost


def prior_blind_cost(problem: Problem) -> float:
    """m(r0/t0): what an item costs if nothing is ever sampled."""
    return float(blind_cost(problem, problem.r0 / problem.t0))


def full_cost(problem: Problem, p: Reals | float) -> Reals:
    """Per item, inspecting the whole lot."""
    return np.asarray(problem.ki / problem.lot_size + problem.kv + problem.kr * p)


def break_even_rates(problem: Problem) -> tuple[float, ...]:
    """Where the cheapest of accepting, inspecting all and rejecting changes."""
    inspecting = float(full_cost(problem, 0.0))
    low, high = inspecting / (problem.ka - problem.kr), 1 - inspecting / problem.kr
    return (low, high) if low < high else (problem.kr / problem.ka,)


def acceptance_numbers(problem: Problem, s: int, n: Counts) -> Counts:
    """Equation 3.20a for x = 0 to s. A tie accepts, even if rounding has hidden it."""
    limit = problem.kr / problem.ka * (problem.t0 + s + n) * (1 + 2**-50)
    c = np.clip(np.floor(limit - (problem.r0 + np.arange(s + 1))), -1, n).astype(np.int64)
    return np.where(n == problem.lot_size, n, c)


def outcome_chances(r: float, t: float, n: int) -> Reals:
    """g(x) for x = 0 to n: equation 3.16 in logarithms, so that it cannot underflow."""
    x = np.arange(n)
    ratios = (r + x) * (n - x) / ((x + 1) * (t - r + (n - x - 1)))
    logs = np.concatenate([[0.0], np.cumsum(np.log(ratios))])
    chances: Reals = np.exp(logs - logs.max())
    chances /= chances.sum()
    return chances


def plan_cost(problem: Problem, r: float, t: float, c: int, chances: Reals) -> float:
    """Equation 2.8 per item, for any c; ``chances`` is g(x), and sets n."""
    n = len(chances) - 1
    x = np.arange(n + 1)
    rest = chances @ np.where(x <= c, problem.ka * (r + x) / (t + n), problem.kr)
    sample = problem.ki + n * (problem.kv + problem.kr * r / t) if n else 0.0
    return float(sample + (problem.lot_size - n) * rest) / problem.lot_size


def straddling(problem: Problem, rate: float, s: Counts) -> tuple[Counts, Reals]:
    """Each row's state from which the next item decides E(p)'s side of ``rate``.

    The second array is what seeing that item is worth under the cost min(p, rate). In
    every other state of the row it is worth nothing.
    """
    t = problem.t0 + s
    x = np.clip(np.floor(rate * (t + 1) - problem.r0), 0, s)
    r = problem.r0 + x
    worth = np.minimum((t - r) / t * (rate - r / (t + 1)), r / t * ((r + 1) / (t + 1) - rate))
    return x.astype(np.int64), np.maximum(worth, 0.0)


def sampling_costs(problem: Problem) -> Reals:
    """K'(n) of a single lot, for n = 1 to N, in N steps.

    What n items are worth is the sum of what each is worth (see straddling).
    """
    r, t, size = problem.r0, problem.t0, problem.lot_size
    s = np.arange(size)
    x, worth = straddling(problem, problem.kr / problem.ka, s)

    def rising(first: float) -> Reals:
        return np.concatenate([[0.0], np.cumsum(np.log(first + s))])

    factorial = rising(1.0)
    ways = factorial[s] - factorial[x] - factorial[s - x]
    chance = np.exp(ways + rising(r)[x] + rising(t - r)[s - x] - rising(t)[s])
    rest = prior_blind_cost(problem) - problem.ka * np.cumsum(chance * worth)
    n = s + 1
    costs: Reals = problem.ki + n * (problem.kv + problem.kr * r / t) + (size - n) * rest
    return costs / size
