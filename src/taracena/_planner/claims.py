"""Adds to a solution what may be said of its savings: their ranges, and what is at stake."""

from dataclasses import replace

import numpy as np

from taracena._model.lots import Lots
from taracena._model.plan import ACCEPT, REJECT, Plan
from taracena._planner.schemes.costing import Effects
from taracena._planner.schemes.steps import Rule, always, blind_steps, steps_for
from taracena._programs.policy import lots_left

from .comparing import Practice
from .evidence import Evidence
from .savings import SavingRange, saving_ranges
from .scheme_policy import SchemePolicy, supplier_of
from .solution import Solution
from .words import money

_LOWEST_SHARE = -10  # A lower share is of a cost near 0, and would only confuse.
_RATE_STEPS = 2_000  # The rates that are tried for the bad lot that would cancel a saving.


def with_claims(solution: Solution, evidence: Evidence, practice: Practice | None) -> Solution:
    """With a record, the savings become ranges. With a prior alone, they stand as they are."""
    left = lots_left(solution.policy)
    if solution.records is None:
        assert solution.compare is not None
        assert practice is not None
        stake = _at_stake(solution, practice.steps, solution.compare.saving, left)
        return replace(solution, _stake=stake)

    unsampled = _best_unsampled(solution, left)
    others: list[Rule] = [always(unsampled)]
    if practice is not None:
        others.append(practice.steps)
    ranges = saving_ranges(solution.policy, solution.scheme, others, evidence)

    action = "accepting" if unsampled == ACCEPT else "rejecting"
    claims = [_range_words(f"not sampling ({action} every lot unseen)", ranges[0])]
    in_use = solution.compare
    if in_use is not None:
        in_use = in_use._replace(saving_range=(ranges[1].low, ranges[1].high))
        claims.insert(0, _range_words("the plan in use", ranges[1]))
    stake = _at_stake(solution, others[-1], ranges[-1].median, left)
    return replace(
        solution,
        saving_range=(ranges[0].low, ranges[0].high),
        compare=in_use,
        _claims=tuple(claims),
        _stake=stake,
    )


def _best_unsampled(solution: Solution, left: Lots) -> Plan:
    """What "not sampling" means: to accept or to reject every lot, whichever seems cheaper."""
    costs, mean_rate = left.problem, left.problem.r0 / left.problem.t0
    if isinstance(solution.policy, SchemePolicy):
        supplier = supplier_of(solution.policy)
        mean_rate = (supplier.items_by_rate(left.sizes) * supplier.rates).sum() / left.items
    return ACCEPT if costs.ka * mean_rate <= costs.kr else REJECT


def _range_words(other: str, saving: SavingRange) -> str:
    if saving.low == saving.high == 0:
        return f"Saving over {other}: none."
    words = f"Saving over {other}: {_roughly(saving.low)} to {_roughly(saving.high)}"
    if saving.low_share > _LOWEST_SHARE:
        words += f" ({_share(saving.low_share)} to {_share(saving.high_share)})"
    words += f", with a median of {_roughly(saving.median)}."
    if saving.high < 0:
        return f"{words} The whole range is a loss."
    if saving.low < 0:
        return f"{words} The range includes a loss."
    return words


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
    which = f"the {'median ' if solution.records else ''}saving"
    if len(cancelling) == 0:
        return f"No single unseen lot could cancel {which}, but several could: {advice}"
    return f"One unseen lot {100 * cancelling[0]:.3g}% defective would cancel {which}: {advice}"


def _may_accept_blindly(solution: Solution) -> bool:
    if solution.scheme:
        plans = [solution.scheme[step].plan for step in blind_steps(solution.scheme)]
        return ACCEPT in plans
    return solution.plan == ACCEPT or any(x.next_plan == ACCEPT for x in solution.outcomes)
