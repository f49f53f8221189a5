"""The states in which learning can be worth anything: those near a kink of the cost."""

from collections import Counter
from collections.abc import Iterable
from typing import NamedTuple

import numpy as np

from taracena._model.problem import Problem

from .model import Counts, Reals, break_even_rates


class Kink(NamedTuple):
    """A defect rate at which the best fixed action changes, and the drop in the cost's slope."""

    rate: float
    drop: float


def item_kinks(problem: Problem, size: int) -> tuple[Kink, Kink]:
    """From accepting to inspecting all, and from that to rejecting; the two may be at one rate."""
    low, high = break_even_rates(problem, size)
    return Kink(low, problem.ka - problem.kr), Kink(high, problem.kr)


def kinks(problem: Problem, sizes: Iterable[int]) -> list[Kink]:
    """Of the cost of these lots in money, by rising rate."""
    drops: dict[float, float] = {}
    for size, lots in Counter(sizes).items():
        for rate, drop in item_kinks(problem, size):
            drops[rate] = drops.get(rate, 0.0) + lots * size * drop
    return [Kink(rate, drop) for rate, drop in sorted(drops.items()) if 0 < rate < 1]


def band(problem: Problem, bends: list[Kink], rows: Counts, negligible: float) -> Counts:
    """[row, stretch] is (first x, last x, place in the row).

    In every other cell, knowing the true rate is worth less than ``negligible``. Each kink's
    share of that worth is bounded by Chernoff's inequality for the beta distribution.
    """
    t = problem.t0 + rows.astype(np.float64)
    break_even = problem.kr / problem.ka
    edges = np.empty((len(rows), 2, 3), np.int64)
    edges[...] = 0, -1, 0
    groups = [k for k in bends if k.rate <= break_even], [k for k in bends if k.rate > break_even]
    for i, group in enumerate(groups):
        if group:
            # An edge only moves inwards as t grows, so one row in 16 can speak for the rest.
            step = 16 if len(rows) > 1000 else 1
            least = negligible / 2 / sum(kink.drop for kink in group)
            low = _lowest_mean(group[0].rate, t[::step], least).repeat(step)[: len(t)]
            high = 1 - _lowest_mean(1 - group[-1].rate, t[::step], least).repeat(step)[: len(t)]
            edges[:, i, 0] = np.clip(np.ceil(low * t - problem.r0 - 1e-6), 0, rows + 1)
            edges[:, i, 1] = np.clip(np.floor(high * t - problem.r0 + 1e-6), -1, rows)
    edges[:, 1, 0] = np.maximum(edges[:, 1, 0], edges[:, 0, 1] + 1)
    edges[:, :, 1] = np.maximum(edges[:, :, 1], edges[:, :, 0] - 1)
    edges[:, 1, 2] = edges[:, 0, 1] - edges[:, 0, 0] + 1
    return edges


def widths(edges: Counts) -> Counts:
    """The number of cells in each row."""
    return np.asarray((edges[..., 1] - edges[..., 0] + 1).sum(axis=-1))


def cells(row: Counts) -> Counts:
    """The x of each cell of one row, in the order in which they are stored."""
    return np.concatenate([np.arange(first, last + 1) for first, last, _ in row.tolist()])


def _lowest_mean(rate: float, t: Reals, least: float) -> Reals:
    """Below this mean, p is expected to pass ``rate`` by less than ``least``. By bisection."""
    rate = min(rate, 1 - 2**-53)
    low, high = np.zeros_like(t), np.full_like(t, rate)
    for _ in range(int(t[-1]).bit_length() + 1):  # to within one count
        mean = (low + high) / 2
        distance = mean * np.log(mean / rate) + (1 - mean) * (np.log1p(-mean) - np.log1p(-rate))
        reach = (1 - rate) * np.minimum(1, rate / (t * (rate - mean)))
        small = reach * np.exp(-t * distance) < least
        low, high = np.where(small, mean, low), np.where(small, high, mean)
    return low
