"""Recursion 3.43 over every total and every sample size that could matter (kernel/sweep.c)."""

import threading
from collections.abc import Callable
from ctypes import byref
from typing import Any

import numpy as np

from taracena._model.lots import Lots
from taracena._model.progress import SILENT, Progress

from .band import band, cells, kinks, widths
from .compiled import RunAll, cores, filled, kernel, model_of, workers
from .model import Counts, Reals, fixed_cost, precision, tie
from .plans import Plans, row_plans

_LANES = 8  # target rows in a sweep; each level has this many times the rows of the one before
_PART = 500_000  # cells for one call of the kernel, so that Ctrl-C is seen at once


class Exact:
    """Solves the lots from the last to the first. Its results do not depend on ``threads``."""

    def __init__(self, lots: Lots, progress: Progress = SILENT, threads: int | None = None) -> None:
        self._lots, problem = lots, lots.problem
        self._loss = precision(problem) * lots.mean_size  # in money, for each lot
        rows = np.arange(lots.before[-2] + 1)
        self._band = band(problem, kinks(problem, lots.sizes), rows, 0.3 * lots.count * self._loss)
        self._start = np.concatenate([[0], np.cumsum(widths(self._band))])  # each row's first cell
        self._band[:, :, 2] += self._start[:-1, None]
        self._samples: dict[int, tuple[Counts, Counts]] = {}  # where n changes, and to what
        self._work = threading.local()
        # The lots share these, since fresh memory is slow. Savings alternate between two.
        most = self._start[-1]
        self._savings = np.empty((2, most))
        self._scratch: dict[str, Any] = {
            "sample": np.empty(most, np.uint16),
            "to_beat": np.empty(most, np.float32),
            "open": np.empty((most, 2), np.uint16),
            "still_open": np.empty((most, 2), np.uint16),
            "open_cells": np.empty_like(self._band),
            "reach": np.empty(len(rows), np.int64),
            "busy": np.zeros(len(rows), np.int8),
        }

        sizes = np.array(lots.sizes)
        efforts = ((self._start[np.add(lots.before[:-1], 1)] + 1.0) * sizes)[::-1]
        efforts[0] /= 10  # the last lot has no later savings to sweep
        efforts = np.cumsum(efforts)
        saving = None
        with workers(threads or cores()) as run_all:
            for lot in range(lots.count, 0, -1):
                end = efforts[lots.count - lot] / efforts[-1]
                begin = efforts[lots.count - lot - 1] / efforts[-1] if lot < lots.count else 0.0

                def report(share: float, begin: float = begin, end: float = end) -> None:
                    progress.step("solving", begin + share * (end - begin))

                saving = self._solve(lot, saving, run_all, report)
        del self._work, self._savings, self._scratch
        saved = float(saving[0]) if saving is not None and len(saving) else 0.0
        self.value = (fixed_cost(lots) - saved) / lots.mean_size

    def plans(self, lot: int, s: int) -> Plans:
        changes, sizes = self._samples[lot]
        places = np.arange(self._start[s], self._start[s + 1])
        n = sizes[np.searchsorted(changes, places, "right") - 1]
        lots = self._lots
        return row_plans(lots.alone(lot), s, cells(self._band[s]), n, tie(lots.problem))

    def _solve(
        self, number: int, later: Reals | None, run_all: RunAll, report: Callable[[float], None]
    ) -> Reals:
        """Each cell's saving over the best fixed actions, given that of the next lot."""
        lots = self._lots
        size, rows = lots.size(number), lots.before[number - 1] + 1
        count = self._start[rows]
        saving, sample = self._savings[number % 2, :count], self._scratch["sample"][:count]
        reach = self._scratch["reach"][:rows]
        later_kinks = np.array(kinks(lots.problem, lots.sizes[number:]))
        lot = filled(
            "Lot",
            model=model_of(lots.problem),
            size=size,
            last_target=lots.before[number],
            negligible=0.4 * self._loss,
            tie=0.1 * self._loss,
            later_kink_count=len(later_kinks),
            later_kinks=later_kinks,
            band=self._band,
            later_saving=later,
            saving=saving,
            **self._scratch,
        )
        cuts = np.linspace(0, rows, count // _PART + 2).astype(int).tolist()

        def in_all_rows(phase: Callable[..., None]) -> None:
            list(run_all(lambda i: phase(byref(lot), *cuts[i : i + 2]), range(len(cuts) - 1)))

        in_all_rows(kernel().begin_rows)
        spacing = 1
        while spacing * _LANES < size:
            spacing *= _LANES
        while spacing:
            parts = _sweeps(reach, lot.last_target, spacing, count / rows)

            def sweep(part: Counts, spacing: int = spacing) -> None:
                kernel().sweep(byref(lot), part.ctypes.data, len(part), spacing, self._room())

            for done, _ in enumerate(run_all(sweep, parts), 1):
                report((1 + (_LANES - 1) * done / len(parts)) / _LANES / spacing)
            if spacing := spacing // _LANES:
                in_all_rows(kernel().narrow_rows)
        in_all_rows(kernel().finish_rows)

        changes = np.concatenate([[0], np.flatnonzero(sample[1:] != sample[:-1]) + 1])[:count]
        self._samples[number] = changes, sample[changes].astype(np.int64)
        return saving

    def _room(self) -> int:
        """The address of this thread's two waves."""
        if not hasattr(self._work, "waves"):
            self._work.waves = np.zeros((2 * self._lots.items + 5, _LANES))
        return int(self._work.waves.ctypes.data)


def _sweeps(reach: Counts, last_target: int, spacing: int, width: float) -> list[Counts]:
    """The first target and the earliest source row of each sweep that is needed, in parts."""
    below = np.arange(0, last_target, _LANES * spacing)  # a sweep's targets are above this
    earliest = np.searchsorted(np.maximum.accumulate(reach), below, "right")
    top = below + _LANES * spacing
    needed = earliest < np.minimum(top, len(reach))
    if not needed.any():
        return []
    part = np.cumsum((top - earliest)[needed] * (width + 20)) // (2 * _PART)
    sweeps = np.stack([below + spacing, earliest], axis=1)[needed]
    return np.split(sweeps, np.flatnonzero(np.diff(part)) + 1)
