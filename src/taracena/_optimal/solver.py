"""Chooses the solver for a problem, and states its limits and its error bound."""

import math

from taracena._model.checks import InputError, finite
from taracena._model.lots import Lots
from taracena._model.plan import as_plan
from taracena._model.progress import SILENT, Progress

from .alone import Alone
from .compiled import kernel
from .exact import Exact, effort
from .model import precision
from .plans import Plans, Source
from .refining import LIMITS, Bracketed
from .unpruned import Unpruned

MAX_LOTS, MAX_LOT_SIZE = 1_000, 1_000_000
DEFAULT_TOLERANCE = 0.0005
# For an exact answer: the items in all lots, and that times the number of lots.
_EXACT, _EXACT_UNPRUNED = (50_000, 2_500_000), (2_000, 200_000)
_FINEST_BRACKET = 1e-7  # for less than this, the exact solver is the faster
_QUICK, _SLOW = 0.1, 4.0  # the exact solver's effort, in rough seconds
_EARLY = LIMITS._replace(steps=2e10)  # for the plan that goes before a slow exact answer


class Optimum:
    """The optimum lies from ``value - error_bound`` to ``value``. Both are per mean lot size.

    ``tolerance`` is the share of it that was aimed at, or None for an exact answer.
    A pickle holds the solved plans. Earlier releases pickled a call of this constructor instead,
    so its arguments must stay as they are.
    """

    def __init__(self, lots: Lots, tolerance: float | None, progress: Progress) -> None:
        if why := too_large(lots, tolerance):
            raise InputError(why)
        solved = _solve(lots, tolerance, progress)
        self.value = solved.value
        self.tolerance_asked = tolerance  # Pickles of 0.2.0 lack this.
        self.tolerance: float | None = None
        self._solved: Source
        if isinstance(solved, Bracketed):
            self._solved = solved.policy
            self.tolerance = tolerance or DEFAULT_TOLERANCE
            self.error_bound = solved.error_bound
            self.last_total = solved.policy.last_total
        else:
            self._solved = solved
            self.error_bound = exact_bound(lots, self.value)
            self.last_total = lots.items

    @property
    def within_tolerance(self) -> bool:
        return self.tolerance is None or _within(self.tolerance, self.value, self.error_bound)

    def plans(self, lot: int, s: int) -> Plans:
        return self._solved.plans(lot, s)


def optimum(lots: Lots, tolerance: float | None = None, progress: Progress = SILENT) -> Optimum:
    """Without a tolerance: exact where that is within the limits, and otherwise the default."""
    return Optimum(lots, checked_tolerance(tolerance), progress)


def checked_tolerance(tolerance: float | None) -> float | None:
    if tolerance is None:
        return None
    share = finite("the tolerance", tolerance)
    if not 0 <= share < 1:
        raise InputError(f"the tolerance is a share of V, from 0 to below 1, not {share:g}")
    return share


def can_be_exact(lots: Lots) -> bool:
    items, lots_times_items = _EXACT if kernel() else _EXACT_UNPRUNED
    if lots.count == 1 or not lots.learning:
        return lots.count <= MAX_LOTS and lots.problem.lot_size <= MAX_LOT_SIZE
    return lots.items <= items and lots.count * lots.items <= lots_times_items


def too_large(lots: Lots, tolerance: float | None) -> str | None:
    """Why the solver refuses this problem, if it does."""
    start = "too large for the optimal solver"
    if can_be_exact(lots):
        return None
    if lots.count > MAX_LOTS:
        return f"{start}: {lots.count:,} lots, and the limit is {MAX_LOTS:,}; plan fewer ahead"
    if (size := lots.problem.lot_size) > MAX_LOT_SIZE:
        return f"{start}: a lot of {size:,} items, and the limit is {MAX_LOT_SIZE:,}"
    if not kernel():
        return (
            f"{start} without a C compiler, which takes l*N up to {_EXACT_UNPRUNED[0]:,} and "
            f"l*l*N up to {_EXACT_UNPRUNED[1]:,}; install a C compiler (docs/installing.md) "
            "and reinstall taracena, or try --method 1"
        )
    if tolerance == 0:
        return (
            f"too large to solve exactly: the limits are l*N = {_EXACT[0]:,} and l*l*N = "
            f"{_EXACT[1]:,}; give a tolerance above 0"
        )
    return None


def exact_bound(lots: Lots, value: float) -> float:
    """The proved bound of docs/development/solver.md, but never finer than the digits of V."""
    return max(1.2 * lots.count * precision(lots.problem), 16 * math.ulp(value))


def _within(tolerance: float, value: float, error_bound: float) -> bool:
    """The tolerance is a share of the optimum, so of the least that it can be."""
    return error_bound <= tolerance * (value - error_bound)


def _solve(
    lots: Lots, tolerance: float | None, progress: Progress
) -> Alone | Exact | Unpruned | Bracketed:
    if lots.count == 1 or not lots.learning:
        return Alone(lots)
    if not kernel():
        return Unpruned(lots, progress)
    if not can_be_exact(lots):
        return Bracketed(lots, tolerance or DEFAULT_TOLERANCE, progress)
    work, found = effort(lots), None
    if tolerance and tolerance >= _FINEST_BRACKET and work > _QUICK:
        found = Bracketed(lots, tolerance, progress, patience=work)
        if _within(tolerance, found.value, found.error_bound):
            return found
    if work > _SLOW and progress is not SILENT:
        if found is None:
            found = Bracketed(lots, DEFAULT_TOLERANCE, progress, _EARLY)
        _tell_early(lots, found, progress)
    return Exact(lots, progress)


def _tell_early(lots: Lots, found: Bracketed, progress: Progress) -> None:
    plans = found.policy.plans(1, 0)
    share = found.error_bound / max(found.value - found.error_bound, 1e-300)
    progress.early_plan(
        as_plan(plans.n[0], plans.c[0]), lots.size(1), max(share, DEFAULT_TOLERANCE)
    )
