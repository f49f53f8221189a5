"""The answer to one problem, and its text."""

from collections.abc import Iterator
from dataclasses import dataclass, field

from taracena._formats.terminal import columns, counted
from taracena._model.plan import Plan
from taracena._model.problem import Problem

from .policy import Outcome, Policy
from .words import METHOD_NAMES, instruction, percent, span


@dataclass(frozen=True)
class Solution:
    """The plan for lot number ``lot``, and the expected costs from that lot on.

    ``value`` is V, the sum over those lots of the cost per item; the savings are per item.
    ``error_bound`` is for the optimal method. ``optimum`` and ``efficiency`` (equation 5.1,
    in percent) are for the 1983 methods, where they can be had.
    """

    problem: Problem
    method: str
    lot: int
    plan: Plan
    value: float
    cost_per_item: float
    saving_over_no_sampling: float
    saving_over_single_lots: float
    outcomes: tuple[Outcome, ...] = field(repr=False)
    policy: Policy = field(repr=False, compare=False)
    error_bound: float | None = None
    optimum: float | None = None
    efficiency: float | None = None
    warnings: tuple[str, ...] = ()

    def __str__(self) -> str:
        return "\n".join(_lines(self))


def _lines(solution: Solution) -> Iterator[str]:
    problem, plan = solution.problem, solution.plan
    left = problem.lots - solution.lot + 1
    yield (
        f"Lot {solution.lot} of {problem.lots} ({METHOD_NAMES[solution.method]}): "
        f"{instruction(plan, problem.lot_size)}."
    )
    if plan.n and (left > 1 or plan.n < problem.lot_size):
        heading = "defectives", "chance", "this lot", f"then, lot {solution.lot + 1}" * (left > 1)
        rows = [heading, *(_outcome_row(solution, outcome) for outcome in solution.outcomes)]
        yield from ("", *columns(rows, ">><<"))
    elif following := solution.outcomes[0].next_plan:
        yield f"Then, lot {solution.lot + 1}: {instruction(following, problem.lot_size)}."

    def saving(amount: float) -> str:
        return f"{amount:.4g} per item ({amount / (amount + solution.cost_per_item):.1%})"

    bound = "" if solution.error_bound is None else f" (error bound {solution.error_bound:.1e})"
    figures = [
        ("Expected cost", f"{solution.cost_per_item:.6g} per item"),
        ("Saving over not sampling", saving(solution.saving_over_no_sampling)),
        ("Saving over treating each lot alone", saving(solution.saving_over_single_lots)),
        (f"V, summed over {counted(left, 'lot')}", f"{solution.value:.10g}{bound}"),
    ]
    if solution.method != "optimal":
        figures.append(("Efficiency (equation 5.1)", _efficiency(solution)))
    yield from ("", *columns(figures, "<<", indent=""))


def _efficiency(solution: Solution) -> str:
    if solution.optimum is None:
        return "unknown: the problem is too large for the optimal solver"
    if solution.efficiency is None:
        return "not defined: no sampling plan saves anything"
    return f"{solution.efficiency:.1f}% against the optimum, V = {solution.optimum:.10g}"


def _outcome_row(solution: Solution, outcome: Outcome) -> tuple[str, ...]:
    size = solution.problem.lot_size
    fate = "sorted" if solution.plan.n == size else "accept" if outcome.accept else "reject"
    following = instruction(outcome.next_plan, size) if outcome.next_plan else ""
    found = span(outcome.defectives_from, outcome.defectives_to)
    return found, percent(outcome.chance), fate, following


FIGURE_COLUMNS = (
    "value",
    "cost_per_item",
    "saving_over_no_sampling",
    "saving_over_single_lots",
    "error_bound",
    "optimum",
    "efficiency",
)
