"""Solves one problem, from the start or after some lots."""

from collections.abc import Sequence
from dataclasses import replace

from taracena._model.checks import InputError, whole
from taracena._model.lots import Lots, State
from taracena._model.progress import SILENT, Progress
from taracena._optimal.alone import Alone
from taracena._optimal.model import prior_blind_cost
from taracena._optimal.solver import can_be_exact, optimum
from taracena._planner.inputs.history import History, parse_history
from taracena._programs.efficiency import efficiency
from taracena._programs.engines import METHODS
from taracena._programs.faults import warnings_for
from taracena._programs.policy import Policy, lots_of, outcomes_at, policy_value, start_of
from taracena._programs.reported import Reported
from taracena._programs.running import run

from .comparing import saving_on
from .history_checks import unlikely_history_warnings, unsteady_history_warnings
from .solution import Solution


def method_name(method: object) -> str:
    """The method's name as output spells it. A 1983 method may also be named by its program."""
    name = str(method).strip().lower()
    method_of_program = {program: released for released, program in METHODS.items()}
    if name in method_of_program:
        return method_of_program[name]
    if name != "optimal" and name not in METHODS:
        raise InputError(
            "method must be optimal, or one of the 1983 programs bayes2, bayes3, bayes4 and "
            f"bayes5 (also called exact, 1, 2a and 2b), not {method!r}"
        )
    return name


def results_of(lots: Lots, history: History | None) -> list[tuple[int, int]]:
    """The checked (n, x) of each lot so far."""
    if isinstance(history, str):
        history = parse_history(history)
    try:
        given = [(n, x) for n, x in (() if history is None else history)]
    except (TypeError, ValueError):
        raise InputError("history must be pairs (n, x), or text such as '20:1,23:2'") from None
    if len(given) >= lots.count:
        raise InputError(
            f"history covers {len(given)} of the {lots.count} lots, so no lot is left to plan"
        )
    results = []
    for lot, (n, x) in enumerate(given, 1):
        n = whole(f"history, lot {lot}: the sample size", n, 0, lots.size(lot))
        results.append((n, whole(f"history, lot {lot}: the number of defectives", x, 0, n)))
    return results


def solve_lots(
    lots: Lots,
    method: object = "optimal",
    history: History | None = None,
    tolerance: float | None = None,
    progress: Progress = SILENT,
) -> Solution:
    """Plans the lots after the history from a prior alone, and warns if the history belies it."""
    results = results_of(lots, history)
    solution = solve_after(lots, method_name(method), results, tolerance, progress)
    doubts = *unsteady_history_warnings(results), *unlikely_history_warnings(results, lots.problem)
    return replace(solution, warnings=(*solution.warnings, *doubts))


def solve_after(
    lots: Lots,
    method: str,
    results: Sequence[tuple[int, int]],
    tolerance: float | None,
    progress: Progress,
) -> Solution:
    """Plans the lots after these results under the thesis's model, by the method that is named."""
    start = State.after(results)
    if method == "optimal":
        return _optimal(lots, start, tolerance, progress)
    if lots.unequal or not lots.learning:
        need = "lots of one size" if lots.unequal else "a steady rate, and this record wanders"
        raise InputError(f"the 1983 methods need {need}: use the optimal method")
    solution = _as_in_1983(method, lots, start, progress)
    if tolerance is None:
        return solution
    unused = "the tolerance is not used: --tolerance is for the optimal method, not those of 1983"
    return replace(solution, warnings=(*solution.warnings, unused))


def _optimal(lots: Lots, start: State, tolerance: float | None, progress: Progress) -> Solution:
    solved = optimum(lots.after(start), tolerance, progress)
    if solved.tolerance and tolerance is None:
        progress.note(
            f"this is too large to solve exactly, so the tolerance is {solved.tolerance:g} "
            "(see --tolerance)"
        )
    shortfall = (
        f"the tolerance of {solved.tolerance} could not be met within the solver's limits of time "
        f"and memory; the error bound reached is {solved.error_bound / solved.value:.2g} of V"
    )
    return replace(
        _solution("optimal", Policy(lots, solved, start, start), solved.value),
        error_bound=solved.error_bound,
        tolerance=solved.tolerance,
        warnings=() if solved.within_tolerance else (shortfall,),
    )


def _as_in_1983(method: str, lots: Lots, start: State, progress: Progress) -> Solution:
    left = lots.after(start)
    result = run(METHODS[method], lots.problem)
    source, origin = Reported(result), State()
    value = source.value(*start)
    if value is None:  # The history left the method's own plans, so it starts afresh.
        result = run(METHODS[method], left.problem)
        source, origin, value = Reported(result), start, result.value
    policy = Policy(lots, source, origin, start)
    best = optimum(left, 0, progress).value if can_be_exact(left) else None
    warnings = list(warnings_for(result, best if origin == start else None))
    costed = value
    if not _is_possible(value, left):
        costed = policy_value(policy)
        warnings.append(
            "no plan can have the program's V, so the costs and savings given are those of "
            "following its plans"
        )
    return replace(
        _solution(method, policy, costed),
        value=value,
        optimum=best,
        efficiency=None if best is None else efficiency(left.problem, policy_value(policy), best),
        warnings=tuple(warnings),
    )


def _is_possible(value: float, left: Lots) -> bool:
    """A 1983 program whose chances underflow can give any V, even one that is not a number."""
    costs = left.problem
    return 0 <= value <= left.count * (costs.ki + costs.kv + costs.ka)


def _solution(method: str, policy: Policy, value: float) -> Solution:
    lots, start = lots_of(policy), start_of(policy)
    left = lots.after(start)
    cost = value / left.count
    return Solution(
        problem=lots.problem,
        method=method,
        lot=start.lot,
        plan=policy.plan(*start),
        value=value,
        cost_per_item=cost,
        saving_over_no_sampling=saving_on(prior_blind_cost(left.problem), cost),
        saving_over_single_lots=saving_on(Alone(left).value / left.count, cost),
        outcomes=outcomes_at(policy, start),
        policy=policy,
        total_cost=value * left.mean_size,
        lot_sizes=lots.unequal,
    )
