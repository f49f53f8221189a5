"""The live states: those where all future learning is worth more than the tolerance."""

from collections.abc import Callable
from functools import cache
from typing import Any

import numpy as np

from taracena._model.float_mode import import_compiled
from taracena._model.problem import Problem

from .model import Counts, break_even_rates, straddling, tolerance

_BLOCK_CELLS = 2_000_000  # for each call of the kernel, so that Ctrl-C is seen at once


@cache
def kernel() -> Any:
    """The compiled loops, or None in an install without them."""
    try:
        return import_compiled("taracena._optimal._kernel")
    except ImportError:
        return None


class Band:
    """The arguments of kernel/sweep.F90 that all lots share, under the same names."""

    def __init__(self, problem: Problem, progress: Callable[[str], None] | None) -> None:
        rows = problem.lots * problem.lot_size + 1
        self.kink_x = np.zeros((rows, 3), np.int32)
        self.kink_j = np.zeros((rows, 3))
        rates = break_even_rates(problem)
        slopes = (problem.ka - problem.kr, problem.kr) if len(rates) == 2 else (problem.ka,)
        kinks = (problem.kr / problem.ka, problem.ka), *zip(rates, slopes, strict=True)
        for i, (rate, slope) in enumerate(kinks):
            self.kink_x[:, i], worth = straddling(problem, rate, np.arange(rows))
            self.kink_j[:, i] = slope * worth

        self.seg = np.tile(np.array([0, -1], np.int32), (rows, 3, 1))
        gm, gh, hull = np.zeros(rows + 1), np.zeros(rows + 1), np.array([rows, -1], np.int32)
        block = max(1, min(rows, _BLOCK_CELLS // rows))
        live = np.empty((block * rows, 2), np.float32)
        dead = np.empty((block * rows, 2), np.int32)
        eps = tolerance(problem)
        all_live, all_dead = [], []
        for first in range(rows - 2, -1, -block):
            n_live, n_dead = kernel().find_band(
                *(first, max(first - block + 1, 0), problem.r0, problem.t0, eps, eps * 1e-12),
                *(self.kink_x.T, self.kink_j.T, gm, gh, hull, self.seg.T, live.T, dead.T),
            )
            all_live.append(live[:n_live][::-1].copy())
            all_dead.append(dead[:n_dead][::-1].copy())
            if progress:
                progress(f"finding the states that matter: {1 - first / rows:.0%}")

        # f2py refuses empty arrays, so each gets one spare entry.
        self.gap = np.concatenate([*reversed(all_live), np.zeros((1, 2), np.float32)])
        dead = np.concatenate([*reversed(all_dead), np.array([[rows, 0]], np.int32)])
        self.dead = dead[:, 1].copy()
        self.dead_start = np.searchsorted(dead[:, 0], np.arange(rows + 1)).astype(np.int32)
        widths = (self.seg[:, :, 1] - self.seg[:, :, 0] + 1).sum(axis=1, dtype=np.int64)
        self.start = np.concatenate([[0], np.cumsum(widths)])

    def cells(self, s: int) -> Counts:
        """The live x of a row."""
        return np.concatenate([np.arange(lo, hi + 1, dtype=np.int64) for lo, hi in self.seg[s]])
