"""Makes the lattice finer until its bracket is within a tolerance, or a limit is reached."""

import math
from contextlib import suppress

from taracena._model.lots import Lots
from taracena._model.progress import SILENT, Progress

from .gaps import Gaps
from .lattice import Lattice, Limits, OutOfLimitsError
from .model import fixed_cost
from .scope import Scope
from .spacing import Refinement, Spacing, coarse

LIMITS = Limits(steps=2e11, bytes=2e9)  # for all lattices together, and for one
_PASSES = 16
_AIM = 0.8  # of the tolerance, since the errors of the next lattice are only estimated
_CUT = 4  # rows, which make a coarse lattice four times as long
_MOMENT = 2e8  # steps
_PROGRESS = 0.8  # a pass that leaves more than this share of the error has gained too little
# These two are fitted to timed runs. The work grows as this power of the gain in accuracy.
_STEPS_IN_A_SECOND, _WORK_POWER = 8e8, 1.25
_TOO_FEW_TO_FORECAST = 2e7  # steps; the errors of so coarse a lattice may fall much faster


class Bracketed:
    """The optimum lies within ``error_bound`` below ``value``; ``policy`` costs at most that.

    It stops short of the tolerance if the rest of the way looks like taking more than
    ``patience`` seconds on one core. That is judged from counts of steps and not by a clock, so
    every machine gives the same answer.
    """

    def __init__(
        self,
        lots: Lots,
        tolerance: float,
        progress: Progress = SILENT,
        limits: Limits = LIMITS,
        *,
        patience: float = math.inf,
    ) -> None:
        self._tolerance, self._progress, self._limits = tolerance, progress, limits
        self._patience = patience
        gaps, spacing = Gaps(lots), coarse(lots)
        # No policy beats one that knows the true rate.
        self._lower = max(fixed_cost(lots) - gaps.at_start, 0.0)
        self._least_budget = max(1e-12 * fixed_cost(lots), 1e-300)
        most_cells = limits.bytes / 100 / lots.count
        self._scope = Scope(gaps, spacing.totals, self._budget, most_cells)
        self._passes = 0
        start = spacing.totals[:1]
        self._best = Lattice(self._scope, start, self._budget, LIMITS, SILENT, "")
        with suppress(OutOfLimitsError):
            self._refine(spacing.first(self._scope.count - 1))
        self.value = self._best.upper / lots.mean_size
        self.error_bound = max(self._best.upper - self._lower, 0.0) / lots.mean_size
        self.policy = self._best.policy

    @property
    def _budget(self) -> float:
        return max(self._tolerance * self._lower, self._least_budget)

    def _refine(self, spacing: Spacing) -> None:
        care = 1.0  # the share of the budget by which a lattice cuts its corners
        spacing, found = self._first(spacing)
        before = math.inf
        while (error := self._best.upper - self._lower) > self._budget:
            if self._would_take_too_long(found, error):
                return
            finer = Refinement(spacing, found, self._limits).towards(_AIM * self._budget)
            same = len(finer.starts) == len(spacing.starts)
            if self._passes >= _PASSES or (same and error > 2 * self._budget):
                return
            if same or error > _PROGRESS * before:
                care /= 2
            before, spacing = error, finer
            found = self._solve(finer, care, self._limits)
        # A coarse lattice can meet the tolerance with odd-looking plans.
        if first_sample := found.policy.first_sample():
            moment = self._limits._replace(steps=min(self._limits.steps, _MOMENT))
            finer = Refinement(spacing, found, moment).for_plans(first_sample)
            if len(finer.starts) > len(spacing.starts):
                self._solve(finer, care, self._limits)

    def _would_take_too_long(self, last: Lattice, error: float) -> bool:
        steps = float(last.work.sum())
        if steps < _TOO_FEW_TO_FORECAST:
            return False
        gain = error / (_AIM * self._budget)
        return steps * math.pow(gain, _WORK_POWER) / _STEPS_IN_A_SECOND > self._patience

    def _first(self, spacing: Spacing) -> tuple[Spacing, Lattice]:
        """The coarse lattice, cut short if it would leave too little for finer ones."""
        limits = self._limits._replace(steps=self._limits.steps / 3)
        while len(spacing.starts) > _CUT:
            with suppress(OutOfLimitsError):
                return spacing, self._solve(spacing, 1.0, limits)
            spacing = spacing.first(len(spacing.starts) - _CUT)
        return spacing, self._solve(spacing, 1.0, self._limits)

    def _solve(self, spacing: Spacing, care: float, limits: Limits) -> Lattice:
        self._passes += 1
        task, budget = f"solving, pass {self._passes}", care * self._budget
        found = Lattice(self._scope, spacing.totals, budget, limits, self._progress, task)
        self._limits = self._limits._replace(steps=self._limits.steps - found.work.sum())
        self._lower = max(self._lower, found.lower)
        if found.upper < self._best.upper:
            self._best = found
        return found
