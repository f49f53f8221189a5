"""Finds out whether a fault of the 1983 code changed an answer (docs/faults.md)."""

from dataclasses import replace

import numpy as np

from .._optimal.band import kernel
from .._optimal.model import after, blind_cost, outcome_chances, sampling_costs
from .._optimal.solver import optimum
from .._problem import Problem
from .._result import Result
from .policy import policy_of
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
            best = intended_value(result.program, problem)
    else:
        what = "the method as the thesis defines it gives"
        best = intended_value(result.program, problem) if items <= 5_000 else None
    if best is not None and not _same(best, result.value):
        symptoms.append(f"{what} {best:.7g}")
    if len(result.rows) <= 200_000:
        cost = policy_of(problem, Reported(result))._cost()
        if not _same(cost, result.value):
            symptoms.append(f"following its plans costs {cost:.7g}")
    return symptoms


def _same(a: float, b: float) -> bool:
    return abs(a - b) <= _SAME * max(abs(a), abs(b))


def intended_value(program: str, problem: Problem) -> float:
    """V(r0, t0) of a method as sections 4.2 and 4.3 define it, with nothing going wrong."""
    if program == "bayes2" and problem.lots > 1:
        return optimum(problem).value
    sizes = _fixed_sizes(program, problem)
    s = sum(sizes)
    last_lots = (after(problem, problem.lots - 1, s, x) for x in range(s + 1))
    value = np.array([min(_blind(lot), sampling_costs(lot).min()) for lot in last_lots])
    for k, n in enumerate(reversed(sizes), 2):
        s -= n
        for x in range(s + 1):
            lot = after(problem, 0, s, x)
            later = outcome_chances(lot.r0, lot.t0, n) @ value[x : x + n + 1]
            value[x] = min(k * _blind(lot), sampling_costs(lot)[n - 1] + later)
    return float(value[0])


def _blind(lot: Problem) -> float:
    return float(blind_cost(lot, lot.r0 / lot.t0))


def _fixed_sizes(program: str, problem: Problem) -> list[int]:
    """The forward pass of section 4.3."""
    sizes: list[int] = []
    for left in range(problem.lots, 1, -1):
        pooled = {"bayes3": left, "bayes4": problem.lots, "bayes5": 1}[program]
        seen = sum(sizes) if program == "bayes3" else 0
        lot = replace(
            problem,
            lot_size=pooled * problem.lot_size,
            r0=problem.r0 + seen * problem.r0 / problem.t0,
            t0=problem.t0 + seen,
        )
        sizes.append(min(_n_star(lot), problem.ul or problem.lot_size))
    return sizes


def _n_star(lot: Problem) -> int:
    """N where Theorem 3.5 says so; otherwise the best n within the bound 3.39."""
    costs = sampling_costs(lot)
    if costs[-1] <= costs.min():
        return lot.lot_size
    evpi = lot.lot_size * (_blind(lot) - lot.kr * lot.r0 / lot.t0)
    bound = np.clip((evpi - lot.ki) / lot.kv + 0.001, 1, lot.lot_size)
    return int(np.argmin(costs[: int(bound)])) + 1
