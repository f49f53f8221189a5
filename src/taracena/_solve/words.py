"""Solutions and policies in plain words."""

from collections.abc import Iterator

from .._layout import columns, counted, paragraph
from .._result import Plan
from .policy import Outcome, Policy
from .solution import Solution

METHOD_NAMES = {
    "optimal": "optimal plan",
    "exact": "1983 exact method",
    "1": "1983 Method 1",
    "2a": "1983 Method 2A",
    "2b": "1983 Method 2B",
}


def instruction(plan: Plan, lot_size: int) -> str:
    if plan.n == 0:
        return f"{plan.action} without inspection"
    if plan.n == lot_size:
        return f"inspect all {counted(lot_size, 'item')} (100% inspection)"
    if plan.c < 0:
        rule = "reject whatever is found"
    elif plan.c >= plan.n:
        rule = "accept whatever is found"
    elif plan.c == 0:
        rule = "accept with no defectives"
    else:
        rule = f"accept with at most {counted(plan.c, 'defective')}"
    return f"inspect {counted(plan.n, 'item')}; {rule}"


def span(first: int, last: int) -> str:
    return str(first) if first == last else f"{first}-{last}"


def percent(chance: float) -> str:
    return f"{chance:.1%}" if chance >= 0.0005 else "<0.1%"


def solution_lines(solution: Solution) -> Iterator[str]:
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


def policy_lines(policy: Policy) -> Iterator[str]:
    yield paragraph(
        "Keep two running totals over all lots so far: items inspected, and defectives found. "
        "Before each lot, find the line with its number and those totals."
    )
    rows = [("lot", "inspected", "defectives", "do this")]
    for lot, inspected, first, last, *plan in policy._lines():
        words = instruction(Plan._make(plan), policy._problem.lot_size)
        rows.append((str(lot), str(inspected), span(first, last), words))
    yield from ("", *columns(rows, ">>><"))
