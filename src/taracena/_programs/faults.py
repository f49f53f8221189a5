"""Finds out whether a fault of the 1983 code changed an answer (docs/faults.md)."""

import math

from taracena._model.lots import Lots, State
from taracena._model.result import Result
from taracena._optimal.compiled import kernel
from taracena._optimal.costing import expected_cost

from .intended import intended_value
from .reported import Reported

_SAME = 1e-8  # relative; well above the rounding of either side
_DEPARTURES = {
    "fibonacci-table": "runs off its Fibonacci table",
    "endless-loop": "never ends",
    "unset-costs": "reads costs that it never set",
}


def warnings_for(result: Result, best: float | None = None) -> list[str]:
    """What a user should know about a 1983 answer; ``best`` is the optimum, if known."""
    name = result.program.upper()
    notes = [
        f"the 1983 code {_DEPARTURES[departure]} on this problem; this is the answer that "
        f'it evidently intends ("{departure}" in docs/faults.md)'
        for departure in result.departures
    ]
    if symptoms := _symptoms(result, best):
        notes.append(
            f"a known fault of the 1983 code changes this answer: {name} gives V = "
            f"{result.value:.7g}, but {' and '.join(symptoms)} (see docs/faults.md)"
        )
    return notes


def _symptoms(result: Result, best: float | None) -> list[str]:
    problem, symptoms = result.problem, []
    items = problem.lots * problem.lot_size
    if result.program == "bayes2":
        what = "the optimum is"
        if best is None and (problem.lots == 1 or items <= (2_000 if kernel() else 500)):
            best = intended_value(result)
    else:
        what = "the method as the thesis defines it gives"
        best = intended_value(result) if items <= 5_000 else None
    if best is not None and not same_cost(best, result.value):
        symptoms.append(f"{what} {best:.7g}")
    if len(result.rows) <= 200_000:
        cost = followed_cost(result)
        if not same_cost(cost, result.value):
            symptoms.append(f"following its plans costs {cost:.7g}")
    return symptoms


def followed_cost(result: Result) -> float:
    """What following the printed plans costs, whatever V the run reports."""
    return expected_cost(Lots(result.problem), Reported(result).plans, State())


def same_cost(a: float, b: float) -> bool:
    return math.isclose(a, b, rel_tol=_SAME)
