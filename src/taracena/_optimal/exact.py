"""Recursion 3.43 over every total and every sample size that could matter (kernel/sweep.c)."""

import math
import threading
from collections.abc import Iterator
from functools import partial
from typing import Any

import numpy as np

from taracena._model.lots import Lots
from taracena._model.progress import SILENT, Progress

from . import calls
from .band import band, cells, kinks, widths
from .compiled import RunAll, cores, workers
from .model import Counts, Reals, fixed_cost, precision, tie
from .plans import Plans, row_plans
from .structs import model_of, new_struct

# The shares of the loss, such as 0.3 and 0.2, are explained in docs/development/solver.md.
_BLOCK = 512  # rows for one call of the kernel


def _loss(lots: Lots) -> float:
    """What each lot may lose, in money."""
    return precision(lots.problem) * lots.mean_size


def _band(lots: Lots, rows: Counts) -> Counts:
    return band(lots.problem, kinks(lots.problem, lots.sizes), rows, 0.3 * lots.count * _loss(lots))


def effort(lots: Lots) -> float:
    """Very roughly, the seconds that one core needs. Cheap inspection rules out fewer samples."""
    rows = np.linspace(0, lots.before[-2], 33).astype(np.int64)
    so_far = np.cumsum(widths(_band(lots, rows))) * rows[-1] / len(rows)
    seconds_for_a_cell = 3e-8  # this and the factor below are fitted to timed runs
    if lots.problem.kv < lots.problem.kr:
        seconds_for_a_cell *= 1 + math.sqrt(lots.mean_size) / 15
    return float(seconds_for_a_cell * np.interp(lots.before[:-1], rows, so_far).sum())


class Exact:
    """Solves the lots from the last to the first. Its results do not depend on ``threads``."""

    def __init__(self, lots: Lots, progress: Progress = SILENT, threads: int | None = None) -> None:
        self._lots = lots
        self._band = _band(lots, np.arange(lots.before[-2] + 1))
        self._start = np.concatenate([[0], np.cumsum(widths(self._band))])  # each row's first cell
        self._band[:, :, 2] += self._start[:-1, None]
        # For each lot and block: the cells where n changes, and to what.
        self._samples: dict[int, list[tuple[Any, Any]]] = {}
        self._work = threading.local()

        saving = np.empty(self._start[-1])  # each lot's replace those of the next
        efforts = (self._start[np.add(lots.before[:-1], 1)] + 1.0) / (self._start[-1] + 1)
        done, efforts = 0.0, efforts / efforts.sum()
        with workers(threads or cores()) as run_all:
            for lot in range(lots.count, 0, -1):
                for share in self._solve(lot, saving, run_all):
                    progress.step("solving", done + share * efforts[lot - 1])
                done += efforts[lot - 1]
        del self._work
        saved = float(saving[0]) if self._start[1] else 0.0
        self.value = (fixed_cost(lots) - saved) / lots.mean_size

    def plans(self, lot: int, s: int) -> Plans:
        changes, sizes = self._samples[lot][s // _BLOCK]
        places = np.arange(self._start[s], self._start[s + 1]) - self._start[s - s % _BLOCK]
        n = sizes[np.searchsorted(changes, places, "right") - 1].astype(np.int64)
        lots = self._lots
        return row_plans(lots.alone(lot), s, cells(self._band[s]), n, tie(lots.problem))

    def _solve(self, number: int, saving: Reals, run_all: RunAll) -> Iterator[float]:
        """Turns the next lot's savings over the best fixed actions into this lot's.

        It yields the share that is done.
        """
        lots, loss = self._lots, _loss(self._lots)
        later_kinks = np.array(kinks(lots.problem, lots.sizes[number:])).reshape(-1, 2)
        # A sweep may lose this share of kr for each item: twice in its leap, and once in its steps.
        chance = 0.2 * loss / (lots.problem.kr * (lots.items - lots.before[number - 1]))
        lot = new_struct(
            "Lot",
            model=model_of(lots.problem),
            size=lots.size(number),
            rarity=math.log(2 / chance),
            kept=1 - chance,
            negligible=0.2 * loss,
            tie=0.1 * loss,
            later_kink_count=len(later_kinks),
            later_kinks=later_kinks,
            band=self._band,
            later_saving=saving if number < lots.count else None,
        )
        rows = lots.before[number - 1] + 1
        blocks = [(first, min(first + _BLOCK, rows)) for first in range(0, rows, _BLOCK)]
        self._samples[number] = []
        # The results come in order, so no block that is left reads the rows that are replaced.
        results = run_all(partial(self._block, lot), blocks)
        for (first, end), (found, samples) in zip(blocks, results, strict=True):
            saving[self._start[first] : self._start[end]] = found
            self._samples[number].append(samples)
            yield (self._start[end] + 1) / (self._start[rows] + 1)

    def _block(self, lot: Any, rows: tuple[int, int]) -> tuple[Reals, tuple[Any, Any]]:
        if not hasattr(self._work, "room"):
            self._work.room = calls.room_for_block(self._lots.items)
        saving, sample = calls.solve_block(lot, *rows, self._work.room)
        is_new = np.ones(len(sample), bool)
        is_new[1:] = sample[1:] != sample[:-1]
        changes = np.flatnonzero(is_new)
        return saving, (changes.astype(np.int32), sample[changes])
