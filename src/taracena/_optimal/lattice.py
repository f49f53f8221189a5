"""Brackets the optimum on a lattice of totals, and plans from it (kernel/lattice.c)."""

import math
from bisect import bisect_right
from collections.abc import Iterator
from ctypes import addressof, byref, sizeof
from functools import lru_cache
from typing import Any, NamedTuple

import numpy as np

from taracena._model.lots import Lots
from taracena._model.progress import Progress

from .band import Kink, band, cells, item_kinks, kinks, widths
from .compiled import RunAll, cores, filled, kernel, model_of, struct, workers
from .model import Counts, Reals, fixed_cost, tie
from .plans import Plans, row_plans

# Shares of the budget, which is what the whole bracket may cost.
_BAND, _UNLIKELY, _UNREACHED, _END = 0.01, 0.02, 0.001, 0.15
_WHOLE_LOT_STEPS = 0.04  # below this growth, the longest step shrinks with it
_STEPS_FOR_THREADS = 2_000_000  # less work than this is not worth sharing out


class Limits(NamedTuple):
    steps: float  # of the kernel's inner loop
    bytes: float


class OutOfLimitsError(Exception):
    """The lattice is too fine to solve."""


class Gaps:
    """What knowing the true rate would be worth, in the cells of any row."""

    def __init__(self, lots: Lots) -> None:
        self.lots, problem = lots, lots.problem
        self.model = model_of(problem)
        self.kinks = kinks(problem, lots.sizes)
        sizes, self.kind, counts = np.unique(lots.sizes, return_inverse=True, return_counts=True)
        self.items = sizes * counts * 1.0  # in the lots of each kind
        pairs = np.array([item_kinks(problem, size) for size in sizes.tolist()])
        self._drops = pairs[0, :, 1]
        rates = np.concatenate([[problem.kr / problem.ka], pairs[:, :, 0].ravel()])
        self._rates, self._place = np.unique(rates, return_inverse=True)

    def at(self, s: int, stretches: Counts) -> tuple[Reals, Reals]:
        """Per item: for deciding unseen, and [cell, kind] for the best fixed action."""
        gaps = np.zeros((widths(stretches), len(self._rates)))
        for first, last, place in stretches.tolist():
            rates = self._rates.ctypes.data, len(self._rates)
            kernel().kink_gaps(byref(self.model), s, first, last, *rates, gaps[place:].ctypes.data)
        pairs = gaps[:, self._place[1:]].reshape(len(gaps), len(self.items), 2)
        fixed = pairs[..., 0] * self._drops[0] + pairs[..., 1] * self._drops[1]
        return self.model.ka * gaps[:, self._place[0]], np.ascontiguousarray(fixed)

    def at_start(self) -> float:
        """In money, for all the lots."""
        return float((self.at(0, np.array([[0, 0, 0]]))[1] * self.items).sum())


class _Row(NamedTuple):
    inspected: int
    band: Counts
    break_even: Counts
    wanted: Any


class Lattice:
    """``upper`` and ``lower`` bracket the optimum, in money. The plans cost at most ``upper``.

    Each total is ``growth`` of itself beyond the one before. ``budget`` is the width that is
    aimed at; the bracket holds whatever it is.
    """

    def __init__(
        self,
        gaps: Gaps,
        budget: float,
        growth: float,
        limits: Limits,
        progress: Progress,
        task: str,
    ) -> None:
        self._gaps, self._lots, self._budget = gaps, gaps.lots, budget
        lots = self._lots
        self._sequence = filled(
            "Sequence",
            model=gaps.model,
            lots=lots.count,
            size=np.array(lots.sizes, np.float64),
            kind=gaps.kind.astype(np.int64),
            kinds=len(gaps.items),
            floor=_BAND * budget,
            unseen_floor=_BAND * budget / lots.items,
        )
        rows = list(self._rows(growth, limits))
        self.totals = [row.inspected for row in rows]
        self._widest = max(int(max(widths(r.band), widths(r.break_even))) for r in rows) + 1
        # One more row ends the lattice: beyond it, the lower bound knows the true rate.
        self._targets = (struct("Row") * (len(rows) + 1))()
        self._targets[-1] = _struct(
            self.totals[-1] + 1, self.totals[-1] + 1, np.array([0, -1, 0] * 3)
        )
        self._kept: list[Any] = []
        self.steps = 0
        self._sweep(rows, limits, progress, task)
        most = max(2, int(5e7 // (self._widest * lots.count)))
        self._samples = lru_cache(most)(self._look_ahead)

    def plans(self, lot: int, s: int) -> Plans:
        x, sizes = self._samples(s)
        lots = self._lots
        return row_plans(lots.alone(lot), s, x, sizes[:, lot - 1], tie(lots.problem))

    def _rows(self, growth: float, limits: Limits) -> Iterator[_Row]:
        """From 0 on, until little is left to learn, or memory is used up."""
        lots, problem = self._lots, self._lots.problem
        memory = 0
        for totals in self._totals(growth):
            bands = self._bands(totals)
            bend = [Kink(problem.kr / problem.ka, problem.ka)]
            break_even = band(problem, bend, totals, self._sequence.unseen_floor)[:, :1]
            for s, stretches, middle in zip(totals.tolist(), bands, break_even, strict=True):
                memory += 12 * lots.count * int(widths(stretches))
                if s and memory > limits.bytes:
                    return
                stakes = self._stakes(s, stretches)
                wanted = _worth_solving(stakes, _UNLIKELY * self._budget * growth / 10)
                yield _Row(s, stretches, middle, wanted)
                if s and stakes.sum() <= _END * self._budget * min(1, 0.3 + 3 * growth):
                    return

    def _stakes(self, s: int, stretches: Counts) -> Reals:
        """Each cell's chance, times the most that solving it could save."""
        gaps = (self._gaps.at(s, stretches)[1] * self._gaps.items).sum(axis=1)
        return np.asarray(gaps * _chances(self._lots, s, stretches))

    def _totals(self, growth: float) -> Iterator[Counts]:
        """In batches. A lot shorter than a step teaches nothing, so few items are in such lots."""
        lots, ordered = self._lots, np.sort(self._lots.sizes)
        slight = np.cumsum(ordered) <= lots.items * growth / 4
        longest = int(ordered[min(slight.sum(), lots.count - 1)])
        longest = max(1, round(longest * min(1, growth / _WHOLE_LOT_STEPS)))
        head_start, s = min(lots.problem.t0, longest / 8), 0
        while s <= lots.items:
            batch: list[int] = []
            while len(batch) < 64 and s <= lots.items:
                batch.append(s)
                step = max(1, min(int(growth * (s + head_start)), longest))
                s = min(s + step, max(lots.items, s + 1))
            yield np.array(batch)

    def _bands(self, totals: Counts) -> Counts:
        bands = band(self._lots.problem, self._gaps.kinks, totals, self._sequence.floor)
        bands[totals == 0] = [0, 0, 0], [1, 0, 1]  # the start is always solved
        return bands

    def _sweep(self, rows: list[_Row], limits: Limits, progress: Progress, task: str) -> None:
        lots, longest = self._lots, max(self._lots.sizes)
        fewest = [0, *(s + 1 for s in self.totals)]
        reached = np.searchsorted(fewest, np.add(self.totals, longest), "right")
        efforts = (reached - np.arange(len(rows))) * [(len(row.wanted) + 1.0) ** 2 for row in rows]
        shares = np.cumsum(efforts[::-1])[::-1] / efforts.sum()
        steps, held = 0, len(rows)
        with workers(cores()) as run_all:
            for j, (s, stretches, middle, wanted) in reversed(list(enumerate(rows))):
                upper = np.empty((len(wanted) + 1, lots.count), np.float32)
                lower = np.empty((len(wanted), 2, lots.count))
                edges = np.concatenate([stretches, middle]).ravel()
                unseen = self._gaps.at(s, middle)[0]
                row = _struct(s, fewest[j], edges, unseen_gap=unseen, upper=upper, lower=lower)
                parts = cores() if steps > _STEPS_FOR_THREADS else 1
                steps = self._solve(row, stretches, wanted, run_all, parts)[1]
                self._targets[j] = row
                self._kept.append(row)
                while held > reached[j]:  # only the policy's bounds are needed any more
                    held -= 1
                    del self._kept[len(rows) - 1 - held].arrays["lower"]
                self.steps += steps
                if self.steps > limits.steps:
                    raise OutOfLimitsError
                progress.step(task, shares[j])
        gap, fixed = self._gaps.at_start(), fixed_cost(lots)
        t = lots.problem.t0 + self.totals[-1] + 9
        rounding = 1e-14 * fixed + 2e-15 * t * math.log(t) * gap  # mostly that of log-gammas
        regret = min(float(upper[0, 0]) + (_BAND + _UNREACHED) * self._budget, gap)
        self.upper: float = fixed - gap + regret + rounding
        self.lower: float = fixed - gap + float(lower[0, 1, 0]) - rounding

    def _solve(
        self, row: Any, stretches: Counts, wanted: Any, run_all: RunAll, parts: int
    ) -> tuple[Counts, int]:
        """The policy's sample sizes, [cell, lot], and the work that they took."""
        unseen, fixed = self._gaps.at(row.inspected, stretches)
        sample: Any = np.empty((len(wanted), self._lots.count), np.int32)
        source = filled("Source", unseen_gap=unseen, fixed_gap=fixed, wanted=wanted, sample=sample)
        first = bisect_right(self.totals, row.inspected)
        count = len(self.totals) - first + (self.totals[-1] < self._lots.items)
        targets = addressof(self._targets) + first * sizeof(row), count

        def solve(part: int) -> int:
            room = np.empty(8 * (self._lots.count + 1) + self._widest)
            subject = byref(self._sequence), byref(row), byref(source)
            return int(kernel().solve_cells(*subject, part, parts, *targets, room.ctypes.data))

        return sample, sum(run_all(solve, range(parts)))

    def _look_ahead(self, s: int) -> tuple[Counts, Counts]:
        """The cells of any row, and [cell, lot] the best sample against the rows after it."""
        if s >= self.totals[-1]:
            return np.zeros(0, np.int64), np.zeros((0, self._lots.count), np.int64)
        stretches = self._bands(np.array([s]))[0]
        x = cells(stretches)
        row = _struct(s, s, np.concatenate([stretches.ravel(), [0, -1, 0]]))
        wanted = _worth_solving(
            self._stakes(s, stretches), _UNREACHED * self._budget / self.totals[-1]
        )
        return x, self._solve(row, stretches, wanted, map, 1)[0]


def _worth_solving(stakes: Reals, spare: float) -> Any:
    """Cells whose stakes add up to ``spare`` keep the fixed action and the trivial lower bound."""
    order = np.argsort(stakes, kind="stable")
    wanted = np.empty(len(stakes), np.int8)
    wanted[order] = np.cumsum(stakes[order]) > spare
    return wanted


def _struct(inspected: int, fewest: int, edges: Counts, **arrays: Any) -> Any:
    low, high, middle = map(tuple, edges.reshape(3, 3).tolist())
    return filled(
        "Row", inspected=inspected, fewest=fewest, band=(low, high), break_even=middle, **arrays
    )


def _chances(lots: Lots, s: int, stretches: Counts) -> Reals:
    """Of each cell, seen from the start: g(x) for a sample of s."""
    r, good = lots.problem.r0, lots.problem.t0 - lots.problem.r0

    def log_beta(a: float, b: float) -> float:
        return math.lgamma(a) + math.lgamma(b) - math.lgamma(a + b)

    logs = [np.zeros(0)]
    for first, last, _ in stretches.tolist():
        if first <= last:
            x = np.arange(first, last)
            ratios = (r + x) * (s - x) / ((x + 1) * (good + (s - x - 1)))
            start = log_beta(r + first, good + (s - first)) - log_beta(r, good)
            start -= log_beta(first + 1, s - first + 1) + math.log(s + 1)
            logs.append(np.cumsum(np.concatenate([[start], np.log(ratios)])))
    return np.exp(np.concatenate(logs))
