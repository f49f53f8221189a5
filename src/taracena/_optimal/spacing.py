"""Where a lattice has its totals. Any choice gives a true bracket, and a good one a narrow one.

In the first lattice, each step is about half of the total before it. The solver then follows the
lower bound's choices from the start, which shows in which steps the two bounds come apart. It
halves those steps and their neighbours, most often where that takes the least work, until the
bounds are close enough.

Steps are halves, quarters and so on of a lot, so that inspecting a whole lot leads from one row
exactly to another. If it takes only a moment, the steps near the first sample are also cut to 6%
of its size, since a coarse lattice can meet the tolerance with odd-looking plans.
"""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from taracena._model.lots import Lots

from .lattice import Lattice, Limits
from .model import Counts, Reals

_MOST_HALVINGS = 3  # at a time, since the errors of a coarse lattice say little about a fine one
_ROW_STEPS = 3e5  # what any row costs, in steps of the kernel
_WORK_GROWTH = 2.6  # when steps are halved: twice the rows, and each has more targets to try
_PLANS_GROWTH = 0.06  # a step beside the first sample
_GRADE = 0.4  # how much longer steps may get, for each item further on
_AFTER_BLINDNESS = 0.2  # the share of its error that an interval keeps once it is split into lots
_REACH, _KEPT = 0.3, 0.2  # an error spreads over this share of its total, but this much stays


class Spacing(NamedTuple):
    """The intervals between totals, measured in lots.

    They come from halving, so a whole lot leads from one total exactly to another.
    """

    lots: Lots
    starts: Reals
    widths: Reals

    @property
    def totals(self) -> Counts:
        return np.concatenate([[0], self._items(self.starts + self.widths)])

    def _items(self, places: Reals) -> Counts:
        return np.interp(places, np.arange(self.lots.count + 1), self.lots.before).astype(np.int64)

    def first(self, count: int) -> "Spacing":
        return Spacing(self.lots, self.starts[:count], self.widths[:count])

    def halved(self, times: Counts) -> "Spacing":
        """Each interval so many times. Parts that hold no item go."""
        parts = 2**times
        widths = (self.widths / parts).repeat(parts)
        places = np.arange(len(widths)) - (np.cumsum(parts) - parts).repeat(parts)
        starts = self.starts.repeat(parts) + places * widths
        kept = self._items(starts + widths) > self._items(starts)
        return Spacing(self.lots, starts[kept], widths[kept])

    def graded(self) -> "Spacing":
        """Without a long interval soon after a short one, which the lower bound would exploit."""
        ends = self.starts + self.widths
        allowed = np.minimum.accumulate(2 * self.widths - _GRADE * ends) + _GRADE * ends
        long = np.append(False, self.widths[1:] > allowed[:-1] * (1 + 1e-9))
        long &= np.diff(self.totals) > 1
        if not long.any():
            return self
        return self.halved(long.astype(np.int64)).graded()


def coarse(lots: Lots, growth: float = 0.7) -> Spacing:
    """Each step is at most ``growth`` of all that is known before it."""
    spacing = Spacing(lots, np.zeros(1), np.array([2.0 ** lots.count.bit_length()]))
    head_start = min(lots.problem.t0, lots.mean_size / 8)
    while True:
        totals = spacing.totals
        long = np.diff(totals) > np.maximum(growth * (totals[:-1] + head_start), 1)
        if not long.any():
            return spacing
        spacing = spacing.halved(long.astype(np.int64))


class Refinement:
    """Finer spacings that stay within limits, from the errors and the work of a solved lattice."""

    def __init__(self, spacing: Spacing, solved: Lattice, limits: Limits) -> None:
        self._spacing, self._solved, self._limits = spacing, solved, limits

    def towards(self, aim: float) -> Spacing:
        """For the bracket to narrow to ``aim``, or well on the way, with the least work."""
        spacing, solved = self._spacing, self._solved
        bracket = solved.upper - solved.lower
        aim = max(aim, 1.5 * bracket / 2**_MOST_HALVINGS)
        errors = _smoothed(spacing.totals, solved.errors()[1:])
        errors[np.diff(spacing.totals) == 1] = 0  # a step of one item hides nothing
        errors += 1e-12 * bracket
        errors *= bracket / errors.sum()

        # The policy learns nothing in an interval of several lots, so half measures are no use.
        blind = (spacing.widths > 1) & (np.cumsum(errors[::-1])[::-1] > 0.3 * aim)
        times = self._affordable(spacing, np.where(blind, np.log2(spacing.widths), 0))
        errors = np.cumsum([0, *errors * np.where(times, _AFTER_BLINDNESS, 1)])
        spacing = spacing.halved(times)
        errors = np.diff(np.interp(spacing.totals, self._spacing.totals, errors))

        steps, times = np.diff(spacing.totals), np.zeros(len(errors), np.int64)
        for more in self._ever_finer(spacing, errors):
            if not self._within_limits(spacing, more).all():
                break
            times = more
            if np.where(steps > 2**times, errors / 2**times, 0).sum() <= aim:
                break
        return spacing.halved(times).graded()

    def for_plans(self, first_sample: int) -> Spacing:
        """Steps that are short beside the samples, however little that narrows the bracket."""
        totals = self._spacing.totals
        wanted = _PLANS_GROWTH * np.maximum(totals[:-1], first_sample) + 1
        times = np.clip(np.ceil(np.log2(np.diff(totals) / wanted)), 0, _MOST_HALVINGS)
        used = (3 * totals[1:] > first_sample) & (totals[:-1] < 8 * first_sample)
        return self._spacing.halved(self._affordable(self._spacing, np.where(used, times, 0)))

    def _ever_finer(self, spacing: Spacing, errors: Reals) -> Iterator[Counts]:
        """Halvings in the proportions that trade these errors best against work."""
        totals = spacing.totals
        steps = np.diff(totals)
        most = np.minimum(np.ceil(np.log2(steps)), _MOST_HALVINGS)
        most[spacing.widths > 1] = 0
        work = self._each_row(spacing)[0]
        ideal = steps * np.sqrt(work / np.maximum(errors, 1e-12 * errors.max()))
        # Steps that never shrink again keep whole lots on the lattice.
        later = totals[1:] >= spacing.lots.before[1]
        ideal[later] = np.minimum.accumulate(ideal[later][::-1])[::-1]
        need = np.log2(steps / ideal)
        need -= need[most > 0].max(initial=need.min())
        for shift in np.arange(0.9, 12, 0.125):
            yield np.clip(np.floor(need + shift), 0, most).astype(np.int64)

    def _each_row(self, spacing: Spacing) -> tuple[Reals, Reals]:
        """The work and the memory of rows like those that were solved."""
        solved, totals = self._solved, spacing.totals[1:]
        work = np.interp(totals, solved.totals, solved.work) + _ROW_STEPS
        return work, np.interp(totals, solved.totals, solved.memory)

    def _within_limits(self, spacing: Spacing, times: Counts | Reals) -> NDArray[np.bool_]:
        """For each interval, if only those up to it are halved. More rows also add targets."""
        work, memory = self._each_row(spacing)
        work = work.sum() + np.cumsum(work * (_WORK_GROWTH**times - 1))
        memory = memory.sum() + np.cumsum(memory * (2.0**times - 1))
        return np.asarray((work < self._limits.steps) & (2 * memory < self._limits.bytes))

    def _affordable(self, spacing: Spacing, times: Reals) -> Counts:
        return np.where(self._within_limits(spacing, times), times, 0).astype(np.int64)


def _smoothed(totals: Counts, errors: Reals) -> Reals:
    """Spreads each interval's error to those near it, since the lower bound would move to them."""
    places = np.log(totals + 1.0)
    grid = np.arange(0, places[-1] + 0.1, 0.05)
    binned = np.diff(np.interp(grid, places, np.cumsum([0, *errors]))) + 1e-300
    spread = (np.exp(-abs(grid[1:, None] - grid[1:]) / _REACH) * binned).sum(axis=1)
    smooth = np.diff(np.interp(places, grid, np.cumsum([0, *spread])))
    return np.asarray(_KEPT * errors + (1 - _KEPT) * smooth * (binned.sum() / smooth.sum()))
