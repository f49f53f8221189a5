"""Adds to a solution what may be said of its savings: their ranges, and what is at stake."""

from dataclasses import replace

import numpy as np

from taracena._formats.terminal import counted
from taracena._model.lots import Lots
from taracena._model.plan import ACCEPT, REJECT, Plan
from taracena._planner.schemes.costing import Effects
from taracena._planner.schemes.steps import Rule, always, blind_steps, steps_for
from taracena._planner.standard.rules import inspection_after
from taracena._planner.standard.tables import Standard
from taracena._programs.policy import lots_left

from .beliefs import supplier_to_judge_by
from .comparing import PlanInUse, Practice
from .evidence import Evidence, samples_of
from .records import all_sampled_lots, contradicts_the_plan
from .savings import SavingRange, saving_ranges
from .scheme_policy import SchemePolicy, supplier_of
from .solution import Solution, with_remarks
from .words import money

_LOWEST_SHARE = -10  # A lower share is of a cost near 0, and would only confuse.
_FEW_LOTS = 10  # Fewer lots than this cannot lead to reduced inspection.
_RATE_STEPS = 2_000  # The rates that are tried for the bad lot that would cancel a saving.


def with_claims(solution: Solution, evidence: Evidence, practice: Practice | None) -> Solution:
    """With a record, the savings become ranges. With a prior alone, they stand as they are."""
    left = lots_left(solution.policy)
    if practice is not None:
        solution = with_remarks(solution, other_start=_other_start(practice, evidence, left))
    if solution.records is None:
        assert solution.compare is not None
        assert practice is not None
        stake = _at_stake(solution, practice.steps, solution.compare.saving, left)
        return with_remarks(solution, claims=(_expected_saving(solution.compare),), stake=stake)

    unsampled = _best_unsampled(solution, left)
    others: list[Rule] = [always(unsampled)]
    if practice is not None:
        others.append(practice.steps)
    break_even = left.problem.kr / left.problem.ka
    supplier = supplier_to_judge_by(evidence, break_even, contradicts_the_plan(solution.records))
    ranges = saving_ranges(solution.policy, solution.scheme, others, supplier)

    # The text states one saving: that over the plan in use, if there is one.
    other = f"not sampling ({'accepting' if unsampled == ACCEPT else 'rejecting'} every lot unseen)"
    in_use = solution.compare
    if in_use is not None:
        other = "the plan in use"
        in_use = in_use._replace(saving_range=(ranges[1].low, ranges[1].high))
    return with_remarks(
        replace(solution, saving_range=(ranges[0].low, ranges[0].high), compare=in_use),
        claims=_saving_words(other, ranges[-1], left.count),
        stake=_at_stake(solution, others[-1], ranges[-1].median, left),
    )


def _other_start(practice: Practice, evidence: Evidence, left: Lots) -> str:
    """A note, if the lots so far would have put the standard on another kind of inspection."""
    standard, samples = practice.choice, list(evidence.results)
    if evidence.findings:
        samples = samples_of(all_sampled_lots(evidence.findings.check))
    if not isinstance(standard, Standard):
        return ""
    suggested = inspection_after(samples, standard.plans(left.size(1)), standard.reduces)
    # A few lots that end on normal inspection say nothing against a start that the user gave.
    if suggested == standard.start or (suggested == "normal" and len(samples) < _FEW_LOTS):
        return ""
    words = (
        f"The standard is costed from {standard.start} inspection, but the lots so far suggest "
        f"{suggested}, if the first of them was on normal inspection. "
        f"If your plant is on {suggested} inspection, give --compare "
        f"'AQL {standard.aql} level {standard.level} from {suggested}"
    )
    words += "'." if standard.reduces else " without reduced'."
    if suggested == "reduced":
        words += " If it never reduces, add 'without reduced' instead."
    return words


def _best_unsampled(solution: Solution, left: Lots) -> Plan:
    """What "not sampling" means: to accept or to reject every lot, whichever seems cheaper."""
    costs, mean_rate = left.problem, left.problem.r0 / left.problem.t0
    if isinstance(solution.policy, SchemePolicy):
        supplier = supplier_of(solution.policy)
        mean_rate = (supplier.items_by_rate(left.sizes) * supplier.rates).sum() / left.items
    return ACCEPT if costs.ka * mean_rate <= costs.kr else REJECT


def _expected_saving(in_use: PlanInUse) -> str:
    loss = ", which is a loss" if in_use.saving < 0 else ""
    amount = f"{money(in_use.saving)} ({in_use.saving / in_use.total_cost:.1%})"
    return f"Saving over the plan in use: {amount} on average if the prior is right{loss}."


def _saving_words(other: str, saving: SavingRange, lot_count: int) -> tuple[str, ...]:
    """The saving, and then how far to trust it."""
    if saving.low == saving.high == 0:
        return (f"Saving over {other}: none.",)
    lots = counted(lot_count, "lot")
    loss = ", which is a loss" if saving.median < 0 else ""
    span = f"{_roughly(saving.low)} to {_roughly(saving.high)}"
    if saving.low_share > _LOWEST_SHARE:
        span += f" ({_share(saving.low_share)} to {_share(saving.high_share)})"
    doubt = (
        "That is the median over the defect rates that the record leaves possible. For 90% of "
        f"them, the average saving is from {span}."
    )
    if saving.high < 0:
        doubt += " The whole range is a loss."
    elif saving.median < 0 < saving.high:
        doubt += " So the plan is insurance, which pays only at the less likely rates."
    elif saving.low < 0:
        doubt += " The range includes a loss."
    doubt += (
        f" The luck of the samples comes on top, so one run of {lots} can end outside the range"
    )
    doubt += ", and can lose money." if saving.low >= 0 else "."
    return f"Saving over {other}: about {_roughly(saving.median)} in {lots}{loss}.", doubt


def _roughly(amount: float) -> str:
    """An amount to three digits, which is all that drawn futures can settle."""
    rounded = float(f"{amount:.3g}")
    return f"{rounded:,.0f}" if abs(rounded) >= 100 else f"{rounded:g}"


def _share(share: float) -> str:
    return f"{share:.1%}" if abs(share) < 0.1 else f"{share:.0%}"


def _at_stake(solution: Solution, other: Rule, saving: float, left: Lots) -> str:
    """How bad one lot, accepted unseen, would have to be to cancel the saving over the other rule.

    The words are empty unless the plan may stop sampling and accept every lot.
    """
    if not _may_accept_blindly(solution):
        return ""
    costs, size = left.problem, round(left.mean_size)
    step = steps_for(other, size)[0]
    advice = "see --change-every."
    if saving <= 0 or step.plan == ACCEPT:  # No saving, or the other rule would miss that lot too.
        loss = money(size * costs.ka / 100)
        return f"Each 1% of defectives in a lot that passes unseen costs {loss}: {advice}"

    usual = min(costs.r0 / costs.t0, costs.kr / costs.ka)
    rates = np.geomspace(usual, 1, _RATE_STEPS)
    dearer_by = size * costs.ka * rates - Effects(costs, rates).of(step, size).cost
    cancelling = rates[dearer_by - dearer_by[0] >= saving]
    if len(cancelling) == 0:
        return f"No single unseen lot could cancel the saving, but several could: {advice}"
    return f"One unseen lot {100 * cancelling[0]:.3g}% defective would cancel the saving: {advice}"


def _may_accept_blindly(solution: Solution) -> bool:
    if solution.scheme:
        plans = [solution.scheme[step].plan for step in blind_steps(solution.scheme)]
        return ACCEPT in plans
    return solution.plan == ACCEPT or any(x.next_plan == ACCEPT for x in solution.outcomes)
