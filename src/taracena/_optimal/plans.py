"""The plans of one lot over a row of states, held as stretches with the same plan."""

from typing import NamedTuple, Protocol

import numpy as np

from taracena._model.problem import Problem

from .model import Counts, acceptance_numbers, blind_cost, break_even_rates, full_cost

FIXED = -1  # as a sample size: the best fixed action


class Plans(NamedTuple):
    """Plan i holds from ``first[i]`` defectives up to the next plan's."""

    first: Counts
    n: Counts
    c: Counts

    def at(self, x: Counts | int) -> tuple[Counts, Counts]:
        i = np.searchsorted(self.first, x, "right") - 1
        return self.n[i], self.c[i]


class Source(Protocol):
    def plans(self, lot: int, s: int) -> Plans:
        """For a lot, after s items were inspected."""


def merged(x: Counts, n: Counts, c: Counts) -> Plans:
    """From the plans at rising x, which must include each x where the plan changes."""
    new = np.concatenate([[True], (np.diff(n) != 0) | (np.diff(c) != 0)])
    return Plans(x[new], n[new], c[new])


def row_plans(lot: Problem, s: int, x: Counts, sizes: Counts, tie: float) -> Plans:
    """Samples of ``sizes`` in the cells ``x``, and the best fixed action in every other cell."""
    rates = np.array([*break_even_rates(lot, lot.lot_size), lot.kr / lot.ka])
    changes = np.floor(rates * (lot.t0 + s) - lot.r0).astype(np.int64)[:, None] + np.arange(-1, 3)
    every = np.unique(np.clip(np.concatenate([[0], x, x + 1, changes.ravel()]), 0, s))
    p = (lot.r0 + every) / (lot.t0 + s)
    n = np.where(full_cost(lot, p) < blind_cost(lot, p) - tie, lot.lot_size, 0)
    chosen = sizes != FIXED
    n[np.searchsorted(every, x[chosen])] = sizes[chosen]
    return merged(every, n, acceptance_numbers(lot, s, n, every))
