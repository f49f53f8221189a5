"""Recursion 3.43 on the live states, each row solved only when it is asked for."""

import threading
import zlib
from bisect import bisect_right
from collections.abc import Callable

import numpy as np

from taracena._model.problem import Problem

from .band import Band, kernel
from .model import Counts, Reals, acceptance_numbers, blind_cost, full_cost, mean_rate, tie

_BLOCK = 16  # rows for each call of the kernel


class _Lot:
    """One lot's rows. Those below ``low`` are settled; those from ``reached`` on are unseen.

    Savings are held in a window of cells that starts at ``base``, and dropped once the
    lot before has read them. Settled sample sizes are kept, in compressed pieces.
    """

    def __init__(self) -> None:
        self.low = self.reached = self.base = 0
        self.window = np.empty((2, 0))
        self.first_rows: list[int] = []
        self.pieces: list[bytes] = []

    def make_room(self, keep_from: int, end: int) -> None:
        if end - self.base >= self.window.shape[1]:
            kept = self.window[:, keep_from - self.base :]
            self.window = np.empty((2, (end - keep_from) * 3 // 2 + 1))
            self.window[:, : kept.shape[1]] = kept
            self.base = keep_from

    def view(self, first: int) -> Reals:
        """The savings and the sample sizes, from a cell on."""
        return self.window[:, first - self.base :]


class Banded:
    """``level`` picks a copy of the hot loop (see kernel/dispatch.c); by default the widest."""

    def __init__(
        self,
        problem: Problem,
        progress: Callable[[str], None] | None = None,
        level: int | None = None,
    ) -> None:
        self._problem = problem
        self._level = kernel().widest() if level is None else level
        self._size_type = np.min_scalar_type(problem.lot_size)
        self._lock = threading.Lock()
        self._band = band = Band(problem, progress)
        self._constants = np.array(
            [problem.ki / problem.lot_size, *problem.card[1:6], tie(problem)]
        )
        self._shared = (
            *(band.seg.T, band.start, band.dead_start, band.dead),
            *(band.kink_x.T, band.kink_j.T, band.gap.T),
        )
        self._lots = self._new_lots()
        self._settle(1, 0, progress)
        p = problem.r0 / problem.t0
        fixed = problem.lots * min(float(blind_cost(problem, p)), float(full_cost(problem, p)))
        self.value = fixed - (float(self._lots[1].window[0, 0]) if band.start[1] else 0.0)

    def __reduce__(self) -> tuple[object, ...]:
        return Banded, (self._problem,)

    def plans(self, lot: int, s: int) -> tuple[Counts, Counts]:
        """The best n and c for x = 0 to s."""
        problem, start = self._problem, self._band.start
        p = mean_rate(problem, s)
        inspect_all = full_cost(problem, p) < blind_cost(problem, p) - tie(problem)
        n = np.where(inspect_all, problem.lot_size, 0)
        with self._lock:
            self._settle(lot, s, None)
            rows = self._lots[lot]
            i = bisect_right(rows.first_rows, s) - 1
            first, end = start[s : s + 2] - start[rows.first_rows[i]]
            n[self._band.cells(s)] = np.frombuffer(
                zlib.decompress(rows.pieces[i]), self._size_type
            )[first:end]
        return n, acceptance_numbers(problem, s, n)

    def _new_lots(self) -> dict[int, _Lot]:
        return {lot: _Lot() for lot in range(1, self._problem.lots + 1)}

    def _settle(self, wanted: int, s: int, progress: Callable[[str], None] | None) -> None:
        """Solves lot ``wanted`` up to row s, and the later lots as far as that takes."""
        lots, lot = self._lots, wanted
        try:
            while lots[wanted].low <= s:
                if lot + 1 in lots and lots[lot + 1].low <= lots[lot].reached:
                    lot += 1
                    continue
                self._advance(lot)
                lot = max(lot - 1, wanted)
                if progress:
                    progress(self._status())
        except BaseException:
            self._lots = self._new_lots()  # Ctrl-C may have caught a lot half advanced
            raise

    def _status(self) -> str:
        size, last = self._problem.lot_size, self._problem.lots
        done = self._band.start[self._lots[last].reached] / max(self._band.start[-1], 1)
        return (
            f"solving: {done:.0%} of the states and {self._lots[1].reached:,} of {size:,} "
            "sample sizes tried (it may not need them all)"
        )

    def _advance(self, lot: int) -> None:
        problem, start = self._problem, self._band.start
        rows, following, before = self._lots[lot], self._lots.get(lot + 1), self._lots.get(lot - 1)
        top = (lot - 1) * problem.lot_size
        first = rows.reached
        if following:
            end = min(first + _BLOCK, following.low)
            savings = following.view(start[first])[0]
        else:
            end = min(first + _BLOCK, top + problem.lot_size + 1)
            savings = np.zeros(start[end] - start[first] + 1)
        unread = min(before.reached, rows.low) if before else 0
        rows.make_room(start[unread], start[min(end, top + 1)])
        best, sizes = rows.view(start[rows.low])
        low = kernel().sweep(
            *(self._level, first, end - 1, rows.low, top, problem.lot_size, problem.lots - lot),
            *(self._constants, *self._shared, savings, best, sizes, np.empty(3 * (end + 1))),
        )
        if low > rows.low:
            settled = sizes[: start[low] - start[rows.low]]
            rows.first_rows.append(rows.low)
            rows.pieces.append(zlib.compress(settled.astype(self._size_type).tobytes(), 1))
        rows.low, rows.reached = low, end
