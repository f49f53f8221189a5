"""The answer to one problem, and its text for the terminal."""

from collections.abc import Iterator
from dataclasses import dataclass, field

from taracena._formats.plan_words import instruction, percent, span
from taracena._formats.terminal import columns, counted, paragraph
from taracena._model.plan import Plan
from taracena._model.problem import Problem
from taracena._planner.schemes.steps import Replay, Step
from taracena._programs.engines import METHODS
from taracena._programs.policy import Outcome, Policy, lots_left, lots_of

from .comparing import Performance, PlanInUse, performance, plans_of, standard_of, standard_plans
from .records import RecordCheck
from .scheme_words import replay_lines, scheme_lines
from .words import METHOD_NAMES, fate_of_lot, money

# A CSV has these last, so that released columns keep their places.
LATER_COLUMNS = ("total_cost", "tolerance")
FIGURE_COLUMNS = (
    "value",
    "cost_per_item",
    "saving_over_no_sampling",
    "saving_over_single_lots",
    "error_bound",
    "optimum",
    "efficiency",
)


@dataclass(frozen=True)
class Solution:
    """The plan for the next lot, and the expected costs from that lot on.

    ``taracena.solve`` makes it, and ``print`` shows it as the command does. Every cost and saving
    but the ranges holds only under the model that made the plan. That is one steady defect rate,
    or for a scheme, the changes that were fitted to the record.

    Attributes
    ----------
    problem : Problem
        The problem that was solved. With a record, its prior is the one that the record leads to.
        With unequal lots, its lot size is the largest.
    method : str
        "optimal", "scheme", or a 1983 method: "exact" (BAYES2), "1" (BAYES3), "2a" (BAYES4) or
        "2b" (BAYES5).
    lot : int
        The number of the next lot, counted from 1.
    plan : Plan
        What to do with that lot.
    value : float
        V, the expected cost per item, summed over the lots that are left. With unequal lots, it
        is the total cost over their mean size.
    cost_per_item : float
        V over the number of lots that are left.
    saving_over_no_sampling : float
        The saving per item over accepting or rejecting every lot unseen, whichever is cheaper.
    saving_over_single_lots : float
        The saving per item over planning each lot alone. For a scheme, it is the saving over the
        best one plan for every lot.
    outcomes : tuple of Outcome
        What follows from each count of defectives in the next lot's sample.
    policy : Policy
        The plan for any later lot, given what the lots before it showed.
    error_bound : float or None
        No policy has a V that is lower by more than this. For a scheme the bound is loose, as it
        comes from knowing each lot's rate in advance. It is None for a 1983 method.
    optimum : float or None
        For a 1983 method, the optimal V, if the problem is small enough to solve exactly.
    efficiency : float or None
        For a 1983 method, the percentage of the optimum's saving that it gets (equation 5.1).
    warnings : tuple of str
        What the command would warn of.
    total_cost : float
        The expected cost of the lots that are left, in money.
    tolerance : float or None
        The share of V by which the optimal method was allowed to miss, or None if it is exact.
    lot_sizes : tuple of int or None
        The size of each lot, if they differ.
    records : RecordCheck or None
        What the record of past lots showed.
    compare : PlanInUse or None
        The plan in use, costed under the same model.
    rates : tuple of Performance
        What ``plan`` does at each of the defect rates that were asked for.
    scheme : tuple of Step or None
        The steps of a switching scheme, for a rate that can change. The next lot takes step 0.
    replay : tuple of Replay
        What a scheme and the plan in use would have done with the lots of the record.
    saving_range : tuple of float or None
        With a record, the low and the high end of the saving over not sampling, in money, for
        all the lots that are left. The range allows for lots that vary and rates that change.

    Examples
    --------
    >>> import taracena
    >>> solution = taracena.solve(taracena.golden.example(1))
    >>> solution.plan
    Plan(action='sample', n=20, c=1)
    >>> round(solution.total_cost, 2)
    46.82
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
    total_cost: float | None = None
    tolerance: float | None = None
    lot_sizes: tuple[int, ...] | None = None
    records: RecordCheck | None = None
    compare: PlanInUse | None = None
    rates: tuple[Performance, ...] = ()
    scheme: tuple[Step, ...] | None = None
    replay: tuple[Replay, ...] = ()
    _basis: str = field(default="", repr=False)  # What a scheme assumes, in words.
    saving_range: tuple[float, float] | None = None
    _claims: tuple[str, ...] = field(default=(), repr=False)  # Each range of savings, in words.
    _stake: str = field(default="", repr=False)  # What one unseen bad lot could undo, in words.
    _prior_decides: bool = field(default=False, repr=False)  # The default prior chose the action.

    def __str__(self) -> str:
        return "\n".join(solution_lines(self))


def solution_lines(solution: Solution) -> Iterator[str]:
    """The basis of the plan, the plan, what it saves, and what it costs."""
    lots = lots_of(solution.policy)
    yield from basis_lines(solution)
    yield (
        f"Lot {solution.lot} of {lots.count} ({method_words(solution)}): "
        f"{instruction(solution.plan, lots.size(solution.lot))}."
    )
    if solution.scheme:
        yield ""
        yield from scheme_lines(solution.scheme, lots_left(solution.policy))
    else:
        yield from _outcome_lines(solution)
    yield from claim_lines(solution)
    yield ""
    yield from columns(list(_figures(solution)), "<<", indent="")
    yield from comparison_lines(solution)


def basis_lines(solution: Solution) -> Iterator[str]:
    """What the record showed, and what a scheme assumes."""
    if solution.records:
        yield from (paragraph(str(solution.records)), "")
    if solution._basis:
        yield from (paragraph(solution._basis), "")


def claim_lines(solution: Solution) -> Iterator[str]:
    """The savings that a record supports."""
    if solution._prior_decides:
        yield ""
        yield "The default prior decides this plan, so no saving is claimed: see --prior."
    if not _states_ranges(solution):
        return
    yield ""
    for claim in solution._claims:
        yield paragraph(claim, hanging="  ")
    lots = counted(lots_left(solution.policy).count, "lot")
    yield f"Each range is for {lots}. By the record, the saving has a 90% chance of lying in it."
    if solution._stake:
        yield solution._stake


def comparison_lines(solution: Solution) -> Iterator[str]:
    """What the plan in use costs, and what the plans do at the rates that were asked for."""
    if solution.compare:
        yield ""
        yield from _cost_in_use_lines(solution, solution.compare)
        if solution.scheme and solution.records:
            size = round(lots_left(solution.policy).mean_size)
            yield ""
            yield from replay_lines(solution.replay, solution.records.lots, size)
    if solution.rates:
        yield ""
        yield from _rate_lines(solution)


def method_words(solution: Solution) -> str:
    """The method's name, or how near the optimum the plan is."""
    if solution.tolerance is None or solution.error_bound is None:
        return METHOD_NAMES[solution.method]
    least = solution.value - solution.error_bound
    reached = solution.error_bound / least if least > 0 else 1.0
    if reached <= solution.tolerance:
        return f"plan within {100 * solution.tolerance:.6g}% of the optimum"
    return f"plan within about {100 * reached:.2g}% of the optimum"


def _contradicted(solution: Solution) -> bool:
    return solution.records is not None and solution.records._contradicts


def _states_ranges(solution: Solution) -> bool:
    return bool(solution._claims) and not (_contradicted(solution) or solution._prior_decides)


def _outcome_lines(solution: Solution) -> Iterator[str]:
    plan, lot, size = solution.plan, solution.lot, lots_of(solution.policy).size
    is_last = lot == solution.problem.lots
    if plan.n == 0 or (is_last and plan.n == size(lot)):
        if next_plan := solution.outcomes[0].next_plan:
            yield f"Then, lot {lot + 1}: {instruction(next_plan, size(lot + 1))}."
        return

    heading = "defectives", "chance", "this lot", "" if is_last else f"then, lot {lot + 1}"
    rows = [_outcome_row(solution, outcome) for outcome in solution.outcomes]
    yield ""
    yield from columns([heading, *rows], ">><<")
    may_stop = any(x.next_plan and x.next_plan.n == 0 for x in solution.outcomes)
    if solution.records and may_stop and not (solution._stake and _states_ranges(solution)):
        yield ""
        yield "Once sampling stops, a change in the rate would not be seen: see --change-every."


def _outcome_row(solution: Solution, outcome: Outcome) -> tuple[str, ...]:
    size, lot = lots_of(solution.policy).size, solution.lot
    fate = fate_of_lot(solution.plan.n, size(lot), outcome.accept)
    following = instruction(outcome.next_plan, size(lot + 1)) if outcome.next_plan else ""
    found = span(outcome.defectives_from, outcome.defectives_to)
    return found, percent(outcome.chance), fate, following


def _figures(solution: Solution) -> Iterator[tuple[str, str]]:
    def saving(amount: float) -> str:
        return f"{amount:.4g} per item ({amount / (amount + solution.cost_per_item):.1%})"

    cost = f"{solution.cost_per_item:.6g} per item, {money(solution.total_cost or 0.0)} in all"
    if solution._claims and solution.scheme:
        yield "Cost under the scheme's model", cost
    elif solution._claims or _contradicted(solution):
        yield "Cost if the rate never changes", cost
    else:
        other = "the best fixed plan" if solution.scheme else "treating each lot alone"
        yield "Expected cost", cost
        yield "Saving over not sampling", saving(solution.saving_over_no_sampling)
        yield f"Saving over {other}", saving(solution.saving_over_single_lots)
    yield (
        f"V, summed over {counted(lots_left(solution.policy).count, 'lot')}",
        _value_words(solution),
    )
    if solution.method in METHODS:
        yield "Efficiency (equation 5.1)", _efficiency_words(solution)


def _value_words(solution: Solution) -> str:
    value, bound = solution.value, solution.error_bound
    if solution.scheme:
        if bound is None:
            return f"{value:.6g}"
        return f"{value:.6g} (and {value - bound:.6g} if each lot's rate were known)"
    if bound is None:
        return f"{value:.10g}"
    return f"{value:.10g} (error bound {bound:.1e})"


def _efficiency_words(solution: Solution) -> str:
    if solution.optimum is None:
        return "unknown: the problem is too large to solve exactly"
    if solution.efficiency is None:
        return "not defined: no sampling plan saves anything"
    return f"{solution.efficiency:.1f}% against the optimum, V = {solution.optimum:.10g}"


def _cost_in_use_lines(solution: Solution, in_use: PlanInUse) -> Iterator[str]:
    name = instruction(in_use.plan, lots_of(solution.policy).size(solution.lot))
    if standard := standard_of(in_use):
        name = str(standard)
        rows = [("inspection", "sample", "accept with at most", "reject with at least")]
        for kind, (n, accept, reject) in standard_plans(in_use).items():
            rows.append((kind, str(n), str(accept), str(reject)))
        letter = standard.letter(lots_of(solution.policy).size(solution.lot))
        yield f"The standard starts on {standard.start} inspection, with the code letter {letter}:"
        yield from ("", *columns(rows, "<>>>"), "")
    yield f"The plan in use ({name}) costs {money(in_use.total_cost)}."

    ours = f"Ours costs {money(solution.total_cost or 0.0)}"
    if _contradicted(solution):
        yield f"{ours}. Both assume a steady rate, so no saving is claimed."
    elif solution._prior_decides:
        yield f"{ours}. Both rest on the default prior, so no saving is claimed."
    elif solution._claims:
        model = "the scheme's model" if solution.scheme else "a steady rate"
        yield f"{ours}. Both figures assume {model}; the range does not."
    else:
        difference = abs(in_use.saving)
        amount = f"{money(difference)} ({difference / in_use.total_cost:.1%})"
        if in_use.saving >= 0:
            yield f"{ours}, which saves {amount}."
        else:
            yield f"{ours}, which is {amount} more."
        if solution._stake:
            yield solution._stake


def _rate_lines(solution: Solution) -> Iterator[str]:
    plans = {f"ours, lot {solution.lot}": solution.plan}
    if solution.compare:
        plans |= plans_of(solution.compare)
    size = lots_of(solution.policy).size(solution.lot)
    rows = [("defect rate", "plan", "accepted", "outgoing quality", "total inspection")]
    for rate, *_ in solution.rates:
        for name, plan in plans.items():
            ((_, accept, aoq, ati),) = performance(plan, size, [rate])
            figures = f"{accept:.1%}", f"{100 * aoq:.3f}%", f"{ati:,.0f}"
            rows.append((f"{100 * rate:.6g}%", name, *figures))
    yield from columns(rows, "><>>>")
    yield "The last two columns (AOQ and ATI) assume that rejected lots are screened item by item."
