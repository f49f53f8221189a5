"""Solves one problem, from the start or after some lots."""

from collections.abc import Callable
from dataclasses import replace

from taracena._formats.history import History, parse_history
from taracena._model.checks import InputError, whole
from taracena._model.problem import Problem
from taracena._optimal.costing import State
from taracena._optimal.model import after, prior_blind_cost
from taracena._optimal.solver import error_bound, optimum, too_large
from taracena._programs.engines import METHODS
from taracena._programs.faults import warnings_for
from taracena._programs.intended import single_lot_value
from taracena._programs.reported import Reported
from taracena._programs.running import run

from .policy import Policy
from .solution import Solution


def method_name(method: object) -> str:
    name = str(method).strip().lower()
    if name != "optimal" and name not in METHODS:
        raise InputError(f"method must be optimal, exact, 1, 2a or 2b, not {method!r}")
    return name


def state_after(problem: Problem, history: History | None) -> State:
    """The state that the results of the first lots lead to."""
    if isinstance(history, str):
        history = parse_history(history)
    try:
        results = [(n, x) for n, x in (() if history is None else history)]
    except (TypeError, ValueError):
        raise InputError("history must be pairs (n, x), or text such as '20:1,23:2'") from None
    if len(results) >= problem.lots:
        raise InputError(
            f"history covers {len(results)} of the {problem.lots} lots, so no lot is left to plan"
        )
    state = State()
    for n, x in results:
        n = whole(f"history, lot {state.lot}: the sample size", n, 0, problem.lot_size)
        x = whole(f"history, lot {state.lot}: the number of defectives", x, 0, n)
        state = State(state.lot + 1, state.inspected + n, state.defectives + x)
    return state


def solve_problem(
    problem: Problem,
    method: str = "optimal",
    history: History | None = None,
    progress: Callable[[str], None] | None = None,
) -> Solution:
    method = method_name(method)
    start = state_after(problem, history)
    left = after(problem, start.lot - 1, start.inspected, start.defectives)
    if method == "optimal":
        solved = optimum(left, progress)
        solution = _solution(method, Policy(problem, solved, start, start), left, solved.value)
        return replace(solution, error_bound=error_bound(left, solved.value))

    result = run(METHODS[method], problem)
    source, origin = Reported(result), State()
    value = source.value(*start)
    if value is None:  # the history left the method's own plans, so it starts afresh
        result = run(METHODS[method], left)
        source, origin, value = Reported(result), start, result.value
    policy = Policy(problem, source, origin, start)
    best = None if too_large(left) else optimum(left, progress).value
    return replace(
        _solution(method, policy, left, value),
        optimum=best,
        efficiency=None if best is None else efficiency(left, policy._cost(), best),
        warnings=tuple(warnings_for(result, best if origin == start else None)),
    )


def efficiency(problem: Problem, cost: float, best: float) -> float | None:
    """Equation 5.1; None where even the optimum saves nothing."""
    blind = problem.lots * prior_blind_cost(problem)
    if blind - best <= 100 * error_bound(problem, best):
        return None
    return 100 * (blind - cost) / (blind - best)


def _solution(method: str, policy: Policy, left: Problem, value: float) -> Solution:
    cost = value / left.lots
    plan = policy.plan(*policy._start)
    blind = prior_blind_cost(left)
    alone = single_lot_value(left)

    def saving(other: float) -> float:
        return other - cost if abs(other - cost) > 1e-10 * cost else 0.0

    outcomes = tuple(policy._outcomes(policy._start))
    return Solution(
        *(policy._problem, method, policy._start.lot, plan, value, cost),
        *(saving(blind), saving(alone), outcomes, policy),
    )
