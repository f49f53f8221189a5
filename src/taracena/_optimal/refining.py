"""Makes the lattice finer until its bracket is within a tolerance, or a limit is reached."""

import math

from taracena._model.lots import Lots
from taracena._model.progress import SILENT, Progress

from .lattice import Gaps, Lattice, Limits, OutOfLimitsError
from .model import fixed_cost
from .plans import Plans

LIMITS = Limits(steps=1e11, bytes=2e9)  # for all lattices together, and for one
_FIRST_GROWTH, _PASSES = 0.5, 10
# A coarse lattice can meet the tolerance with odd-looking plans, so while it costs
# only a moment it is refined anyway.
_PLEASING_GROWTH, _MOMENT = 0.06, 2e8


class Bracketed:
    """The optimum lies within ``error_bound`` below ``value``; the plans cost at most that."""

    def __init__(
        self, lots: Lots, tolerance: float, progress: Progress = SILENT, limits: Limits = LIMITS
    ) -> None:
        gaps = Gaps(lots)
        lower = max(fixed_cost(lots) - gaps.at_start(), 0.0)  # with the true rate known
        budget = tolerance * max(lower, 1e-3 * fixed_cost(lots))
        best = Lattice(gaps, budget, 1.0, Limits(math.inf, 0), SILENT, "")  # the start alone
        growth, before = _FIRST_GROWTH, None
        for number in range(1, _PASSES + 1):
            try:
                found = Lattice(gaps, budget, growth, limits, progress, f"solving, pass {number}")
            except OutOfLimitsError:
                if before:
                    break
                limits = limits._replace(bytes=limits.bytes / 30)  # a shorter lattice, then
                continue
            best = found if found.upper < best.upper else best
            lower = max(lower, found.lower)
            excess = (best.upper - lower) / max(tolerance * lower, 1e-300)
            left = limits.steps - found.steps
            limits = limits._replace(steps=left if excess > 1 else min(left, 2 * _MOMENT))
            # The work grows as the square of the number of rows.
            affordable = 1.3 * (found.steps / max(limits.steps, 1)) ** 0.5
            wanted = _finer(growth, excess, before) if excess > 1 else _PLEASING_GROWTH / growth
            if (finer := max(wanted, affordable)) > (0.85 if excess > 1 else 0.6):
                break
            before, growth = (growth, excess), growth * finer
        self._lattice = best
        self.value = best.upper / lots.mean_size
        self.error_bound = max(best.upper - lower, 0.0) / lots.mean_size
        self.last_total = best.totals[-1]  # from here on, the plans are fixed actions

    def plans(self, lot: int, s: int) -> Plans:
        return self._lattice.plans(lot, s)


def _finer(growth: float, excess: float, before: tuple[float, float] | None) -> float:
    """The factor for the growth, if the bracket goes on shrinking as it did in the last pass."""
    power = math.log(excess / before[1]) / math.log(growth / before[0]) if before else 1.0
    return float(min(max((0.85 / excess) ** (1 / min(max(power, 0.2), 1)), 0.2), 0.75))
