"""Finds out whether a fault of the 1983 code changed an answer (docs/thesis/faults.md)."""

import math
from collections.abc import Sequence

from taracena._formats.terminal import counted
from taracena._model.lots import Lots, State
from taracena._model.result import Choice, Cost, Result
from taracena._optimal.compiled import kernel
from taracena._optimal.costing import expected_cost

from .intended import intended_value
from .reported import Reported

_SAME = 1e-8  # Costs this close, as a share, are equal. It is well above either one's rounding.
# A check is left out above these sizes, so that it never makes a run much slower.
_MOST_ITEMS_FOR_OPTIMUM = 2_000  # l * N, with the compiled solver
_MOST_ITEMS_FOR_OPTIMUM_IN_NUMPY = 500  # l * N, without it
_MOST_ITEMS_FOR_METHODS = 5_000  # l * N, for Methods 1, 2A and 2B
_MOST_ROWS_TO_FOLLOW = 200_000
_NEVER_NEGATIVE = "no cost can be below 0"
_DEPARTURES = {
    "fibonacci-table": "runs off its Fibonacci table",
    "endless-loop": "never ends",
    "unset-costs": "reads costs that it never set",
}


def warnings_for(result: Result, best: float | None = None) -> list[str]:
    """Says what a user should know about a 1983 answer. ``best`` is the optimum, if known."""
    name = result.program.upper()
    notes = [
        f"the 1983 code {_DEPARTURES[departure]} on this problem; this is the answer that "
        f'it evidently intends ("{departure}" in docs/thesis/faults.md)'
        for departure in result.departures
    ]
    if symptoms := _symptoms(result, best):
        notes.append(
            f"a known fault of the 1983 code changes this answer: {name} gives V = "
            f"{result.value:.7g}, but {' and '.join(symptoms)} (see docs/thesis/faults.md)"
        )
    return notes + _notes_of_overflow([row.sampling for row in result.rows])


def subroutine_warnings(unit: str, answers: Sequence[Cost | Choice]) -> list[str]:
    """Warns of the costs from FUNC, SEARCH or FIBON that are wrong on their face."""
    costs = [answer.cost for answer in answers]
    notes = _notes_of_overflow(costs)
    if negative := [cost for cost in costs if -math.inf < cost < 0]:
        notes.append(
            f"a known fault of the 1983 code changes this answer: {unit.upper()} gives a cost of "
            f"{negative[0]:.7g}, but {_NEVER_NEGATIVE} (see docs/thesis/faults.md)"
        )
    return notes


def _notes_of_overflow(costs: Sequence[float | None]) -> list[str]:
    count = sum(cost is not None and not math.isfinite(cost) for cost in costs)
    if count == 0:
        return []
    return [
        f"the answer has {counted(count, 'infinite or NaN cost')}, because the chance of a sample "
        'without defectives is too small for a double ("underflow" in docs/thesis/faults.md)'
    ]


def _symptoms(result: Result, best: float | None) -> list[str]:
    """Describes each independent cost that differs from the run's V."""
    symptoms = []
    if result.program == "bayes2" and best is not None:
        intended = best
    elif _is_quick_to_recompute(result):
        intended = intended_value(result)
    else:
        intended = None
    if intended is not None and not same_cost(intended, result.value):
        if result.program == "bayes2":
            symptoms.append(f"the optimum is {intended:.7g}")
        else:
            symptoms.append(f"the method as the thesis defines it gives {intended:.7g}")
    if len(result.rows) <= _MOST_ROWS_TO_FOLLOW:
        cost = followed_cost(result)
        if not same_cost(cost, result.value):
            symptoms.append(f"following its plans costs {cost:.7g}")
    if result.value < 0 and not symptoms:  # The problem was too large for the other checks.
        symptoms.append(_NEVER_NEGATIVE)
    return symptoms


def _is_quick_to_recompute(result: Result) -> bool:
    problem = result.problem
    items = problem.lots * problem.lot_size
    if result.program != "bayes2":
        return items <= _MOST_ITEMS_FOR_METHODS
    if problem.lots == 1:
        return True
    return items <= (_MOST_ITEMS_FOR_OPTIMUM if kernel() else _MOST_ITEMS_FOR_OPTIMUM_IN_NUMPY)


def followed_cost(result: Result) -> float:
    """What following the printed plans costs, whatever V the run reports."""
    return expected_cost(Lots(result.problem), Reported(result).plans, State())


def same_cost(a: float, b: float) -> bool:
    return math.isclose(a, b, rel_tol=_SAME)
