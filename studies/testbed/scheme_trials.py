"""Simulated suppliers whose rate changes, and the exact cost of a scheme for each.

studies/schemes.py describes the study and its results.
"""

from typing import NamedTuple

import numpy as np
import pandas as pd
from scipy.stats import binom

import taracena

PAST, LOTS = 100, 52


class Supplier(NamedTuple):
    """``moves`` has the chance of going from each rate to each. ``n`` is the record's sample."""

    rates: np.ndarray
    moves: np.ndarray
    costs: dict[str, float]
    n: int


def spells(good: float, bad: float, lots_good: float, lots_bad: float) -> tuple[np.ndarray, ...]:
    a, b = 1 / lots_good, 1 / lots_bad
    return np.array([good, bad]), np.array([[1 - a, a], [b, 1 - b]])


def drift(low: float, high: float) -> tuple[np.ndarray, ...]:
    """A random walk over 15 rates, which stays put in one lot of three."""
    moves = (np.eye(15) + np.eye(15, k=1) + np.eye(15, k=-1)) / 3
    return np.geomspace(low, high, 15), moves + np.diag(1 - moves.sum(axis=1))


def jumps(mean: float, lots: float) -> tuple[np.ndarray, ...]:
    """About once in so many lots, any of 15 quantiles of an exponential distribution."""
    return -mean * np.log((np.arange(15, 0, -1) - 0.5) / 15), np.eye(15) * (
        1 - 1 / lots
    ) + 1 / 15 / lots


A = dict(lot_size=2000, ki=40, kv=1.5, kr=1.2, ka=30)
B = dict(lot_size=500, ki=60, kv=2, kr=1.5, ka=25)
C = dict(lot_size=300, ki=25, kv=1.4, kr=1, ka=22)
SUPPLIERS = {
    "spells A": Supplier(*spells(0.009, 0.15, 10, 4.5), A, 50),
    "spells B": Supplier(*spells(0.004, 0.12, 25, 8), B, 80),
    "spells C": Supplier(*spells(0.01, 0.09, 20, 15), C, 80),
    "single lots A": Supplier(*spells(0.009, 0.15, 15, 1), A, 50),
    "single lots B": Supplier(*spells(0.004, 0.25, 25, 1), B, 80),
    "drift A": Supplier(*drift(0.005, 0.15), A, 50),
    "drift C": Supplier(*drift(0.005, 0.15), C, 80),
    "mild spells A": Supplier(*spells(0.002, 0.02, 20, 10), A, 200),
    "jumps A": Supplier(*jumps(0.035, 12), A, 50),
    "wandering A": Supplier(*jumps(0.035, 1), A, 50),
}


def simulate(supplier: Supplier, seed: int, lots: int = PAST) -> tuple[pd.DataFrame, int]:
    """A record that rose at least twice above the break-even rate, or to its highest.

    The last lot's state comes with it.
    """
    rng, (rates, moves, costs, n) = np.random.default_rng(seed), supplier
    while True:
        states = [0]
        for _ in range(200 + lots):
            states.append(rng.choice(len(rates), p=moves[states[-1]]))
        p = rates[states[-lots:]]
        bad = p >= min(costs["kr"] / costs["ka"], rates.max())
        if (np.diff(bad.astype(int), prepend=0) > 0).sum() >= 2:
            return pd.DataFrame({"inspected": n, "defectives": rng.binomial(n, p)}), states[-1]


def lot_cost(supplier: Supplier, n: int, c: np.ndarray | int) -> np.ndarray:
    size, ki, kv, kr, ka = supplier.costs.values()
    p = supplier.rates
    accept = binom.cdf(c, n, p)
    return ki * (n > 0) + n * (kv + kr * p) + (size - n) * (accept * ka * p + (1 - accept) * kr)


def true_cost(supplier: Supplier, scheme: tuple, last: int, lots: int = LOTS) -> float:
    costs = np.array([lot_cost(supplier, plan.n, plan.c) for plan, _ in scheme])
    goes = np.zeros((len(scheme), *costs.shape))
    for s, (plan, moves) in enumerate(scheme):
        for first, end, t in moves:
            goes[s, t] += binom.pmf(np.arange(first, end + 1)[:, None], plan.n, supplier.rates).sum(
                0
            )
    chances, total = np.zeros_like(costs), 0.0
    chances[0] = supplier.moves[last]
    for _ in range(lots):
        total += (chances * costs).sum()
        chances = np.einsum("sr,str->tr", chances, goes) @ supplier.moves
    return total


def best_fixed(supplier: Supplier, last: int) -> float:
    """Over every n up to 300 and every c, with accepting and rejecting unseen."""
    lots = sum(np.linalg.matrix_power(supplier.moves, i + 1)[last] for i in range(LOTS))
    costs = (lot_cost(supplier, n, np.arange(-1, n + 1)[:, None]) for n in range(301))
    return min((each @ lots).min() for each in costs)


def measure(supplier: Supplier, seed: int) -> tuple[float, float] | None:
    """The true cost over the best fixed plan's, and the stated over the true; None if steady."""
    record, last = simulate(supplier, seed)
    solution = taracena.solve(records=record, lots=LOTS, **supplier.costs)
    if solution.scheme is None:
        return None
    cost = true_cost(supplier, solution.scheme, last)
    return cost / best_fixed(supplier, last), solution.total_cost / cost
