"""The model's formulas in NumPy. A state is s items inspected, with x defectives found."""

import math

import numpy as np
from numpy.typing import NDArray

from taracena._model.lots import Lots
from taracena._model.problem import Problem

Reals = NDArray[np.float64]
Counts = NDArray[np.int64]


def precision(problem: Problem) -> float:
    """What the exact solver may lose in each lot, per item; ten times what counts as a tie."""
    return 1e-11 * min(problem.kr, 50.0) / problem.lots


def tie(problem: Problem) -> float:
    return precision(problem) / 10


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


def break_even_rates(problem: Problem, size: int) -> tuple[float, float]:
    """Between these rates it is cheapest to inspect all of a lot. If never, both are kr/ka."""
    inspecting = problem.ki / size + problem.kv
    low, high = inspecting / (problem.ka - problem.kr), 1 - inspecting / problem.kr
    return (low, high) if low < high else (problem.kr / problem.ka, problem.kr / problem.ka)


def fixed_cost(lots: Lots) -> float:
    """In money, giving each lot its best fixed action: accepting, rejecting or inspecting all."""
    problem, p = lots.problem, lots.problem.r0 / lots.problem.t0
    blind, inspecting = prior_blind_cost(problem), problem.kv + problem.kr * p
    return math.fsum(min(size * blind, problem.ki + size * inspecting) for size in lots.sizes)


def acceptance_numbers(problem: Problem, s: int, n: Counts, x: Counts | int = 0) -> Counts:
    """Equation 3.20a. A tie accepts, even if rounding has hidden it."""
    limit = problem.kr / problem.ka * (problem.t0 + s + n) * (1 + 2**-50)
    c = np.clip(np.floor(limit - (problem.r0 + x)), -1, n).astype(np.int64)
    return np.where(n == problem.lot_size, n, c)


def outcome_chances(r: Reals | float, t: float, n: int) -> Reals:
    """g(x) for x = 0 to n: equation 3.16 in logarithms, so that it cannot underflow.

    An array of r gives a row for each.
    """
    x, rs = np.arange(n), np.asarray(r)[..., None]
    logs = _log_products((rs + x) * (n - x) / ((x + 1) * (t - rs + (n - x - 1))))
    chances: Reals = np.exp(logs - logs.max(axis=-1, keepdims=True))
    chances /= chances.sum(axis=-1, keepdims=True)
    return chances


def _log_products(factors: Reals) -> Reals:
    """The logarithms of 1 and of each running product, along the last axis."""
    logs = np.zeros((*factors.shape[:-1], factors.shape[-1] + 1))
    np.cumsum(np.log(factors), axis=-1, out=logs[..., 1:])
    return logs


def plan_cost(problem: Problem, r: float, t: float, c: int, chances: Reals) -> float:
    """Equation 2.8 per item, for any c; ``chances`` is g(x), and sets n."""
    n = len(chances) - 1
    x = np.arange(n + 1)
    rest = chances @ np.where(x <= c, problem.ka * (r + x) / (t + n), problem.kr)
    sample = problem.ki + n * (problem.kv + problem.kr * r / t) if n else 0.0
    return float(sample + (problem.lot_size - n) * rest) / problem.lot_size


def sampling_costs(problem: Problem, r0: Reals | None = None) -> Reals:
    """K'(n) of a single lot, for n = 1 to N, in N steps. An array of r0 gives a row for each."""
    r, size = np.asarray(problem.r0 if r0 is None else r0)[..., None], problem.lot_size
    n = np.arange(1.0, size + 1)
    rest = (size - n) * cost_of_the_rest(problem, r0)
    costs: Reals = problem.ki + n * (problem.kv + problem.kr * r / problem.t0) + rest
    return costs / size


def cost_of_the_rest(problem: Problem, r0: Reals | None = None) -> Reals:
    """What an item outside a sample of n is expected to cost, for n = 1 to N.

    What n items are worth is the sum of what each is worth. The next item is worth something
    only after the one count x from which it decides E(p)'s side of the break-even rate.
    """
    r, t, size = (
        np.asarray(problem.r0 if r0 is None else r0)[..., None],
        problem.t0,
        problem.lot_size,
    )
    rate, s = problem.kr / problem.ka, np.arange(float(size))
    rises = np.diff(np.clip(np.floor(rate * (t + s + 1) - r), 0, s)) > 0
    x = np.zeros((*rises.shape[:-1], size))
    np.cumsum(rises, axis=-1, out=x[..., 1:])
    # The chance of each such count, from that of the one before.
    before, found = s[:-1], x[..., :-1]
    steps = np.where(
        rises, (r + found) / (found + 1), (t - r + (before - found)) / (before + 1 - found)
    )
    worth = np.exp(_log_products(steps * ((before + 1) / (t + before))))
    del steps, rises  # a lot may have a million items
    x += r
    seen = t + s
    worth *= np.maximum(
        np.minimum((seen - x) * (rate - x / (seen + 1)), x * ((x + 1) / (seen + 1) - rate)) / seen,
        0,
    )
    rest: Reals = blind_cost(problem, r / t) - problem.ka * np.cumsum(worth, axis=-1)
    return rest
