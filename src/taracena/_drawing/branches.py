"""What a policy does with the next three lots, as a tree of boxes and labelled branches."""

from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from taracena._formats.plan_words import percent, plan_label, span
from taracena._model.lots import State
from taracena._model.plan import Plan, as_plan
from taracena._optimal.model import Reals, outcome_chances
from taracena._programs.policy import (
    Outcome,
    Policy,
    lots_of,
    outcomes_at,
    plans_at,
    runs,
    start_of,
)

LOTS_DRAWN = 3
# A box of the first and of the second lot has at most this many branches. Unlikely ones are merged.
_MOST_FIRST_BRANCHES, _MOST_SECOND_BRANCHES = 6, 4
_NEGLIGIBLE = 1e-9  # A state with less than this share of its box's chance adds to no branch.
_MOST_TERMS = 30_000_000  # A branch whose chance is a longer sum is drawn without it.


class Node(NamedTuple):
    """A box, with the label of the branch that leads to it."""

    edge: str
    text: str
    bold: bool = False
    children: Sequence["Node"] = ()
    is_remark: bool = False  # It stands in place of boxes that are not drawn.


def policy_nodes(policy: Policy, path: Sequence[int] = ()) -> Node:
    """Builds the tree. ``path`` has the defectives of each lot along the branch to make bold."""
    start = start_of(policy)
    plan = policy.plan(*start)
    text = _box(policy, start, 0, plan_label(plan, lots_of(policy).size(start.lot)))
    is_last_lot = start.lot == lots_of(policy).count
    children = [] if is_last_lot else list(_second_lot(policy, plan, path))
    return Node("", text, bool(path), children)


def _second_lot(policy: Policy, first_plan: Plan, path: Sequence[int]) -> Iterator[Node]:
    start, lots = start_of(policy), lots_of(policy)
    for group in _merged(outcomes_at(policy, start), _MOST_FIRST_BRANCHES):
        edge = edge_label(group, first_plan.n, lots.size(start.lot))
        bold = bool(path) and _covers(group, path[0])
        children: Sequence[Node] = ()
        if start.lot + 1 < lots.count:
            children = list(_third_lot(policy, first_plan, group, path if bold else ()))
        yield Node(edge, _box_after(policy, start, first_plan, group), bold, children)


def _third_lot(
    policy: Policy, first_plan: Plan, box: Sequence[Outcome], path: Sequence[int]
) -> Iterator[Node]:
    """The branches from the second lot's box, to which these outcomes of the first lot lead."""
    start, lots = start_of(policy), lots_of(policy)
    plan = _shared_plan(box)
    if plan is None:
        yield Node("", f"not drawn: it depends\non the plan of lot {start.lot + 1}", is_remark=True)
        return
    fewest, most = box[0].defectives_from, box[-1].defectives_to
    state = _state_after(start, first_plan, fewest)
    is_one_state = fewest == most or not lots.learning
    if is_one_state:
        outcomes: Sequence[Outcome] = outcomes_at(policy, state)
    else:
        outcomes = _outcomes_of_totals(policy, state, most - fewest, plan)
    for group in _merged(outcomes, _MOST_SECOND_BRANCHES):
        if is_one_state:
            edge = edge_label(group, plan.n, lots.size(state.lot))
        else:
            edge = _label_of_totals(group, fewest, plan, is_only_branch=len(outcomes) == 1)
        bold = len(path) > 1 and _covers(group, path[0] - fewest + path[1])
        yield Node(edge, _box_after(policy, state, plan, group), bold)


def _outcomes_of_totals(policy: Policy, state: State, more: int, plan: Plan) -> list[Outcome]:
    """The outcomes of a box that holds ``state``, and those with up to ``more`` more defectives.

    The next plan depends only on the total of defectives, so an outcome is a range of totals,
    counted from that of ``state``. A total does not settle whether this lot is accepted.
    """
    extra = np.arange(more + plan.n + 1)
    next_plans = plans_at(policy, state.lot + 1, state.inspected + plan.n)
    n, c = next_plans.at(state.defectives + extra)
    chances = _chances_of_totals(policy, state, more, plan.n)
    return [
        Outcome(
            first, last, float(chances[first : last + 1].sum()), False, as_plan(n[first], c[first])
        )
        for first, last in runs(n, c)
    ]


def _chances_of_totals(policy: Policy, state: State, more: int, n: int) -> Reals:
    """The chance of each total, given that the first sample led to this box. NaN if too costly."""
    start = start_of(policy)
    prior = lots_of(policy).after(start).problem
    first_n, fewest = state.inspected - start.inspected, state.defectives - start.defectives
    weights = outcome_chances(prior.r0, prior.t0, first_n)[fewest : fewest + more + 1]
    likely = np.flatnonzero(weights > _NEGLIGIBLE * weights.sum())
    if not 0 < len(likely) * (n + 1) <= _MOST_TERMS:
        return np.full(more + n + 1, np.nan)
    chances = np.zeros(more + n + 1)
    for x in likely:
        given_x = outcome_chances(prior.r0 + fewest + x, prior.t0 + first_n, n)
        chances[x : x + n + 1] += weights[x] / weights.sum() * given_x
    return chances


def _label_of_totals(
    group: Sequence[Outcome], fewest: int, plan: Plan, is_only_branch: bool
) -> str:
    if plan.n == 0 and is_only_branch:
        return "no sample"
    totals = span(fewest + group[0].defectives_from, fewest + group[-1].defectives_to)
    chance = sum(outcome.chance for outcome in group)
    return f"total {totals}" if np.isnan(chance) else f"total {totals} ({percent(chance)})"


def edge_label(group: Sequence[Outcome], n: int, size: int) -> str:
    """Labels a branch by the defectives in a sample of n, the fate of the lot, and the chance."""
    if n == 0:
        return "no sample"
    fates = {"accept" if outcome.accept else "reject" for outcome in group}
    fate = "" if n == size or len(fates) > 1 else f": {fates.pop()}"
    found = span(group[0].defectives_from, group[-1].defectives_to)
    return f"x = {found}{fate} ({percent(sum(outcome.chance for outcome in group))})"


def _state_after(state: State, plan: Plan, defectives: int) -> State:
    return State(state.lot + 1, state.inspected + plan.n, state.defectives + defectives)


def _covers(group: Sequence[Outcome], defectives: int) -> bool:
    return group[0].defectives_from <= defectives <= group[-1].defectives_to


def _shared_plan(group: Sequence[Outcome]) -> Plan | None:
    """The next lot's plan, if it is the same after all these outcomes."""
    plans = {outcome.next_plan for outcome in group}
    return plans.pop() if len(plans) == 1 else None


def _box_after(policy: Policy, state: State, plan: Plan, group: Sequence[Outcome]) -> str:
    """The text of the next lot's box, after these outcomes of a plan."""
    fewest, most = group[0].defectives_from, group[-1].defectives_to
    following, next_plan = _state_after(state, plan, fewest), _shared_plan(group)
    size = lots_of(policy).size(following.lot)
    words = "various plans" if next_plan is None else plan_label(next_plan, size)
    return _box(policy, following, most - fewest, words)


def _box(policy: Policy, state: State, more: int, plan: str) -> str:
    """``more`` is how many further counts of defectives share the box."""
    lots = lots_of(policy)
    prior = lots.after(state).problem
    r_values = _rounded(prior.r0)
    if more and lots.learning:
        r_values += f" to {_rounded(prior.r0 + more)}"
    return f"({r_values}, {_rounded(prior.t0)})\n{plan}"


def _rounded(number: float) -> str:
    return f"{number:.0f}" if number >= 100 else f"{number:.3g}"


def _merged(outcomes: Sequence[Outcome], most: int) -> list[Sequence[Outcome]]:
    """Gives the likeliest outcomes a branch each, and merges those between into one.

    There are at most ``most`` branches in all.
    """
    cuts = {0, len(outcomes)}
    for place in sorted(range(len(outcomes)), key=lambda place: -outcomes[place].chance):
        with_own_branch = cuts | {place, place + 1}
        if len(with_own_branch) - 1 <= most:
            cuts = with_own_branch
    return [outcomes[first:end] for first, end in pairwise(sorted(cuts))]
