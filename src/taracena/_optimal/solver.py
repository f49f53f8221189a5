"""Chooses the solver that this install has, and states its limits and its error bound."""

import math
from collections.abc import Callable

from taracena._model.checks import InputError
from taracena._model.problem import Problem

from .band import kernel
from .banded import Banded
from .model import tolerance
from .unpruned import Unpruned

# Time grows with l*N. The second limit matters for very many small lots.
MAX_ITEMS, MAX_ITEMS_UNPRUNED = 50_000, 2_000
MAX_LOTS_TIMES_ITEMS, MAX_LOTS_TIMES_ITEMS_UNPRUNED = 2_500_000, 200_000


def too_large(problem: Problem) -> str | None:
    """Why the solver refuses this problem, if it does."""
    items = problem.lots * problem.lot_size
    for what, size, limit, unpruned in (
        ("l*N", items, MAX_ITEMS, MAX_ITEMS_UNPRUNED),
        ("l*l*N", problem.lots * items, MAX_LOTS_TIMES_ITEMS, MAX_LOTS_TIMES_ITEMS_UNPRUNED),
    ):
        if size > limit:
            cure = "plan fewer lots ahead"
        elif size > unpruned and not kernel():
            limit, cure = unpruned, "install gfortran and reinstall taracena for the fast solver"
        else:
            continue
        return (
            f"too large for the optimal solver: {what} = {size:,}, and the limit is {limit:,}; "
            f"{cure}, or try --method 1"
        )
    return None


def optimum(problem: Problem, progress: Callable[[str], None] | None = None) -> Banded | Unpruned:
    if why := too_large(problem):
        raise InputError(why)
    return Banded(problem, progress) if kernel() else Unpruned(problem, progress)


def error_bound(problem: Problem, value: float) -> float:
    """The proved bound of docs/solver.md, but never finer than the digits of V."""
    return max(1.2 * problem.lots * tolerance(problem), 16 * math.ulp(value))
