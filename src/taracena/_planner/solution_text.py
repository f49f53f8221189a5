"""The text of a solution, for the terminal."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from typing import TYPE_CHECKING, NamedTuple

from taracena._formats.plan_words import instruction, percent, span
from taracena._formats.terminal import columns, counted, paragraph
from taracena._programs.engines import METHODS
from taracena._programs.policy import Outcome, lots_left, lots_of

from .comparing import PlanInUse, performance, plans_of, standard_of, standard_plans
from .records import contradicts_the_plan
from .scheme_words import replay_lines, scheme_lines
from .words import METHOD_NAMES, fate_of_lot, money

if TYPE_CHECKING:
    from .solution import Solution


class Remarks(NamedTuple):
    """What the text says beyond a solution's figures. A remark that does not apply is empty."""

    basis: str  # what a scheme assumes
    claims: tuple[str, ...]  # the saving, and how far to trust it
    stake: str  # what one unseen bad lot could undo
    prior_decides: bool  # whether the default prior chose the action
    prior: str  # how the record led to the prior
    other_start: str  # that the standard may not be on the inspection that it was costed from


def solution_lines(solution: Solution, remarks: Remarks) -> Iterator[str]:
    """The basis of the plan, the plan, what it saves, and what it costs."""
    lots = lots_of(solution.policy)
    yield from _basis_lines(solution, remarks)
    yield (
        f"Lot {solution.lot} of {lots.count} ({method_words(solution)}): "
        f"{instruction(solution.plan, lots.size(solution.lot))}."
    )
    if solution.scheme:
        yield ""
        yield from scheme_lines(solution.scheme, lots_left(solution.policy))
    else:
        yield from _outcome_lines(solution, remarks)
    yield from _claim_lines(solution, remarks)
    yield ""
    yield from columns(list(_figures(solution, remarks)), "<<", indent="")
    if remarks.prior:
        yield paragraph(remarks.prior)
    yield from _comparison_lines(solution, remarks)


def policy_page(solution: Solution, remarks: Remarks, table: Iterable[str]) -> Iterator[str]:
    """The lines of an inspector's table, with their basis above them and the saving below."""
    yield from _basis_lines(solution, remarks)
    yield from table
    yield from _claim_lines(solution, remarks)
    yield from _comparison_lines(solution, remarks)
    if remarks.prior:
        yield from ("", paragraph(remarks.prior))


def _basis_lines(solution: Solution, remarks: Remarks) -> Iterator[str]:
    """What the record showed, and what a scheme assumes."""
    if solution.records:
        yield from (paragraph(str(solution.records)), "")
    if remarks.basis:
        yield from (paragraph(remarks.basis), "")


def _claim_lines(solution: Solution, remarks: Remarks) -> Iterator[str]:
    """The one saving to go by."""
    if remarks.prior_decides:
        yield ""
        yield "The default prior decides this plan, so no saving is claimed: see --prior."
    if _claims_a_saving(solution, remarks):
        yield ""
        yield from map(paragraph, remarks.claims)
        if remarks.stake:
            yield remarks.stake
    if remarks.other_start:
        yield from ("", paragraph(remarks.other_start))


def _comparison_lines(solution: Solution, remarks: Remarks) -> Iterator[str]:
    """What the plan in use costs, and what the plans do at the rates that were asked for."""
    if solution.compare:
        yield ""
        yield from _cost_in_use_lines(solution, remarks, solution.compare)
        yield from _standard_lines(solution, solution.compare)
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
    return solution.records is not None and contradicts_the_plan(solution.records)


def _claims_a_saving(solution: Solution, remarks: Remarks) -> bool:
    return bool(remarks.claims) and not (_contradicted(solution) or remarks.prior_decides)


def _outcome_lines(solution: Solution, remarks: Remarks) -> Iterator[str]:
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
    if (
        solution.records
        and may_stop
        and not (remarks.stake and _claims_a_saving(solution, remarks))
    ):
        yield ""
        yield "Once sampling stops, a change in the rate would not be seen: see --change-every."


def _outcome_row(solution: Solution, outcome: Outcome) -> tuple[str, ...]:
    size, lot = lots_of(solution.policy).size, solution.lot
    fate = fate_of_lot(solution.plan.n, size(lot), outcome.accept)
    following = instruction(outcome.next_plan, size(lot + 1)) if outcome.next_plan else ""
    found = span(outcome.defectives_from, outcome.defectives_to)
    return found, percent(outcome.chance), fate, following


def _figures(solution: Solution, remarks: Remarks) -> Iterator[tuple[str, str]]:
    def saving(amount: float) -> str:
        return f"{amount:.4g} per item ({amount / (amount + solution.cost_per_item):.1%})"

    cost = f"{solution.cost_per_item:.6g} per item, {money(solution.total_cost or 0.0)} in all"
    if remarks.claims and solution.scheme:
        yield "Cost under the scheme's model", cost
    elif remarks.claims or _contradicted(solution):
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


def _cost_in_use_lines(solution: Solution, remarks: Remarks, in_use: PlanInUse) -> Iterator[str]:
    name = standard_of(in_use) or instruction(in_use.plan, lots_left(solution.policy).size(1))
    yield f"The plan in use ({name}) costs {money(in_use.total_cost)}."

    ours = f"Ours costs {money(solution.total_cost or 0.0)}"
    if _contradicted(solution):
        yield f"{ours}. Both assume a steady rate, so no saving is claimed."
    elif remarks.prior_decides:
        yield f"{ours}. Both rest on the default prior, so no saving is claimed."
    elif remarks.claims and solution.records is None:
        yield f"{ours}."
    elif remarks.claims:
        model = "the scheme's cautious model" if solution.scheme else "that the rate never changes"
        yield paragraph(
            f"{ours}. Both figures assume {model}, so go by the saving above, and not by their "
            "difference."
        )
    else:  # Only a solution that an earlier release stored comes here.
        difference = abs(in_use.saving)
        amount = f"{money(difference)} ({difference / in_use.total_cost:.1%})"
        if in_use.saving >= 0:
            yield f"{ours}, which saves {amount}."
        else:
            yield f"{ours}, which is {amount} more."
        if remarks.stake:
            yield remarks.stake


def _standard_lines(solution: Solution, in_use: PlanInUse) -> Iterator[str]:
    standard = standard_of(in_use)
    if standard is None:
        return
    rows = [("inspection", "sample", "accept with at most", "reject with at least")]
    for kind, (n, accept, reject) in standard_plans(in_use).items():
        rows.append((kind, str(n), str(accept), str(reject)))
    letter = standard.letter(lots_left(solution.policy).size(1))
    yield ""
    yield (
        f"The standard starts on {standard.start} inspection. "
        f"Lot {solution.lot} has the code letter {letter}, and these plans:"
    )
    yield from ("", *columns(rows, "<>>>"))
    if any(plan.reject > plan.accept + 1 for plan in standard_plans(in_use).values()):
        yield from ("", "A count between the two accepts the lot, but ends reduced inspection.")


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
