"""Solves one problem for a defect rate that can change (docs/planning/schemes.md)."""

from dataclasses import replace

from taracena._formats.plan_words import percent
from taracena._model.checks import InputError
from taracena._model.lots import Lots, State
from taracena._model.plan import ACCEPT, REJECT, Plan
from taracena._model.problem import derived
from taracena._optimal.solver import MAX_LOT_SIZE
from taracena._planner.schemes.following import best_start, cost_with_rates_known, total_cost
from taracena._planner.schemes.replay import Past, replay
from taracena._planner.schemes.search import design
from taracena._planner.schemes.steps import Replay, Scheme, always, blind_steps
from taracena._planner.schemes.supplier import Samples, Supplier
from taracena._programs.policy import outcomes_at

from .beliefs import supplier_to_plan_for
from .comparing import Practice, saving_on
from .evidence import Evidence
from .records import Findings
from .scheme_policy import SchemePolicy
from .solution import Solution, with_remarks
from .steadiness import WANDERING
from .words import more_exactly

# The optimal solver takes up to 1,581 lots if they are tiny, and a scheme must take no fewer.
_MOST_LOTS_LEFT = 2_000


def solve_switching(
    lots: Lots, evidence: Evidence, practice: Practice | None
) -> tuple[Solution, float]:
    """The solution, and what the practice costs under the same model (0 if there is none)."""
    costs, start = lots.problem, State.after(evidence.results)
    _check_size(lots.count - len(evidence.results), costs.lot_size)
    supplier = supplier_to_plan_for(evidence, costs.kr / costs.ka)
    r0, t0 = supplier.as_beta()
    lots = Lots(derived(costs, r0=r0, t0=t0), lots.unequal, learning=False)
    left = lots.after(start)
    scheme, fixed = design(supplier, costs, left.sizes, evidence.must_sample_first)

    def cost_of(plan: Plan) -> float:
        return total_cost(always(plan), supplier, costs, left.sizes)

    total = total_cost(scheme, supplier, costs, left.sizes)
    least_possible = cost_with_rates_known(supplier, costs, left.sizes)
    policy = SchemePolicy(lots, start, scheme, supplier)
    check = evidence.findings.check if evidence.findings else None
    solution = Solution(
        problem=replace(costs, r0=r0, t0=t0) if check else costs,
        method="scheme",
        lot=start.lot,
        plan=scheme[0].plan,
        value=total / left.mean_size,
        cost_per_item=total / left.items,
        saving_over_no_sampling=saving_on(min(map(cost_of, (ACCEPT, REJECT))), total) / left.items,
        saving_over_single_lots=saving_on(cost_of(fixed), total) / left.items,
        outcomes=outcomes_at(policy, start),
        policy=policy,
        error_bound=max(total - least_possible, 0.0) / left.mean_size,
        warnings=(*_changes_on_record(evidence.findings), *_warnings(evidence, scheme, left)),
        total_cost=total,
        lot_sizes=lots.unequal,
        records=check,
        scheme=scheme,
    )
    solution = with_remarks(solution, basis=_basis(evidence, supplier, left))
    if practice is None:
        return solution, 0.0
    if check:
        replays = _replays(scheme, practice, supplier, evidence.on_record, left)
        solution = replace(solution, replay=replays)
    return solution, total_cost(practice.steps, supplier, costs, left.sizes)


def _check_size(count: int, lot_size: int) -> None:
    if count > _MOST_LOTS_LEFT or lot_size > MAX_LOT_SIZE:
        raise InputError(
            f"too large for a scheme: the limits are {_MOST_LOTS_LEFT:,} lots, "
            f"and {MAX_LOT_SIZE:,} items in a lot"
        )


def _basis(evidence: Evidence, supplier: Supplier, left: Lots) -> str:
    """What the scheme and its costs assume."""
    changes = []
    if evidence.shows_changes:
        changes.append("further changes, like those in the record or worse")
    if every := evidence.change_every:
        source = "the prior" if evidence.prior else "a wide range"
        changes.append(f"a new rate from {source} about once in {every:g} lots, as asked")
    break_even = left.problem.kr / left.problem.ka
    bad_items = supplier.items_by_rate(left.sizes)[supplier.rates > break_even].sum()
    return (
        f"The scheme and its costs allow for {', and for '.join(changes)}. On that view, "
        f"{percent(bad_items / left.items)} of the coming lots are expected to be bad, which means "
        f"above the break-even rate of {100 * break_even:.3g}%."
    )


def _changes_on_record(findings: Findings | None) -> list[str]:
    """Programs look for how these warnings start, so that must not change."""
    if findings is None:
        return []
    check, pattern = findings.check, findings.pattern
    starts = []
    if check.changed_at:
        starts.append(
            f"the defect rate changed at row {check.changed_at}, so the plan allows for further "
            "changes (see --since)"
        )
    if check.verdict == WANDERING:
        starts.append("the defect rate wanders from lot to lot, so the plan allows for that")

    exact = f"{pattern.in_short or 'the lots that are used are not steady'}, so the plan allows for"
    exact += " that" if pattern.name == WANDERING else " further changes"
    if pattern.last_step in findings.used.rows[1:]:
        exact += (
            f" (if the change is for good, plan from that lot with --since {pattern.last_step})"
        )
    return [more_exactly(start, exact) for start in starts]


def _warnings(evidence: Evidence, scheme: Scheme, left: Lots) -> list[str]:
    warnings = []
    if evidence.prior and not evidence.change_every:
        warnings.append("the prior is not used: it is for one steady rate, and the record has none")
    blind = blind_steps(scheme)
    if blind and left.count > 1:
        when = f"from step {blind[0]} on, " if blind[0] > 0 else ""
        warnings.append(
            f"{when}sampling does not pay at these costs, so the scheme would not see a change "
            "in the defect rate"
        )
    return warnings


def _replays(
    scheme: Scheme, practice: Practice, supplier: Supplier, samples: Samples, left: Lots
) -> tuple[Replay, ...]:
    """Only a plan for which the record holds at least half of the items to inspect is replayed."""
    costs, size = left.problem, round(left.mean_size)
    past = Past(samples, supplier.rates, supplier.hindsight(samples))
    start = best_start(scheme, supplier.at_the_start(), costs, left.sizes)
    both = (
        replay("ours", scheme, start, past, costs, size),
        replay("in use", practice.from_the_beginning().steps, 0, past, costs, size),
    )
    return tuple(each for each in both if each.filled_in <= each.inspected / 2)
