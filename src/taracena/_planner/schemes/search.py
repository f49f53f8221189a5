"""Looks for a cheap scheme of a few steps. It is a local search, and proves nothing.

It begins with the best fixed plan, and with plans that skip some lots. It improves each step for
the lots that take it, and adds or trades steps while that pays. A step must save 0.05% of the
cost, and a scheme that samples may stop for good only if that saves 2% (see trial.py). The cost
that is then stated is exact for the fitted model and the lots given.
"""

from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

import numpy as np

from taracena._model.plan import ACCEPT, REJECT, Plan, as_plan
from taracena._model.problem import Problem

from .edits import additions, removals, revisions, simplifications
from .following import total_cost
from .menu import Menu, Offers, first_least
from .steps import Move, Scheme, Step, always, on_a_lot, reached, renumbered
from .supplier import Supplier
from .trial import Setting, Trial, priced

MOST_STEPS = 8
_SKIP_LOT_STARTS = 3  # The search starts from this many of the skip-lot plans.
_ROUNDS, _QUICK_ROUNDS = (
    6,
    2,
)  # The most revisions of a scheme, and of one that is only a candidate.
_MOST_ADDED = 12  # A step is added or traded at most this many times.
# The skip-lot plans' samples expect these numbers of defectives at the break-even rate.
_EXPECTED_COUNTS = 0.4, 1, 2.5, 8, 30


class Design(NamedTuple):
    """``fixed`` is the best one plan for every lot."""

    scheme: Scheme
    fixed: Plan


def design(supplier: Supplier, costs: Problem, sizes: Sequence[int], sample_first: bool) -> Design:
    """Searches as if the run could end after any lot, so that no step counts down to the last.

    With ``sample_first``, a scheme that samples at all does so in step 0.
    """
    menu = Menu(costs, sizes, supplier.rates)
    setting = Setting(supplier, menu, going_on=1 - 1 / len(sizes), sample_first=sample_first)
    # Among unequal lots, the next lot's size is known, so a step is kept free for that lot alone.
    unequal = len(set(sizes)) > 1
    most_steps = MOST_STEPS - 1 if unequal else MOST_STEPS

    def cost(scheme: Scheme) -> float:
        return total_cost(scheme, supplier, costs, sizes)

    # The menu only approximates many lot sizes, so the plain alternatives are costed too.
    plain = ACCEPT, REJECT, as_plan(max(sizes), max(sizes))
    fixed = min([*plain, _best_fixed(setting, sizes)], key=lambda plan: cost(always(plan)))
    trials = [Trial(setting, always(fixed))]
    if len(sizes) > 1:
        skip_lots = _skip_lot_plans(setting.menu, costs.kr / costs.ka, most_steps)
        ranked = sorted((Trial(setting, scheme) for scheme in skip_lots), key=_score)
        starts = [*trials, *ranked[:_SKIP_LOT_STARTS]]
        best_revised = min((_revised(start, _ROUNDS) for start in starts), key=_score)
        trials.append(_simplified(_grown(best_revised, most_steps)))

    schemes = [_in_order(trial) for trial in trials]
    if unequal:
        next_lots_menu = Menu(costs, [sizes[0]], supplier.rates)
        schemes += [_with_opening(trial, next_lots_menu) for trial in trials]
    possible = [scheme for scheme in schemes if scheme[0].plan.n <= sizes[0]]
    best = min(possible, key=lambda scheme: priced(scheme, cost(scheme)))
    return Design(tuple(on_a_lot(step, max(sizes)) for step in best), fixed)


def _score(trial: Trial) -> float:
    return trial.score


def _best(setting: Setting, schemes: Iterable[Scheme]) -> Trial:
    return min((Trial(setting, scheme) for scheme in schemes), key=_score)


def _best_fixed(setting: Setting, sizes: Sequence[int]) -> Plan:
    items = setting.supplier.items_by_rate(sizes)
    offers = Offers(setting.menu, items, later=np.zeros((len(items), 1)), order=[0])
    return offers.step(first_least(offers.costs)).plan


def _skip_lot_plans(menu: Menu, break_even: float, most_steps: int) -> Iterator[Scheme]:
    """Plans with samples of several sizes, and with runs of unseen lots of several lengths."""
    longest = most_steps - 2
    runs = (0, 0), (1, 0), (0, 2), (1, 2), (3, 1), (longest, 1), (1, longest)
    wanted = np.array(_EXPECTED_COUNTS) / min(break_even, 1 - break_even)
    rows = np.minimum(np.searchsorted(menu.n, wanted), len(menu.n) - 1)
    for n in np.unique(menu.n[rows]).tolist():
        for accepted, rejected in runs:
            yield _skip_lot_plan(n, int(n * break_even), accepted, rejected)


def _skip_lot_plan(n: int, c: int, accepted: int, rejected: int) -> Scheme:
    """So many lots are accepted unseen after a good sample, or rejected unseen after a bad one."""
    after_good = 1 if accepted > 0 else 0
    after_bad = accepted + 1
    sampling = Step(as_plan(n, c), (Move(0, c, after_good), Move(c + 1, n, after_bad)))
    steps = [sampling, *_unseen_run(ACCEPT, after_good, accepted)]
    if rejected > 0:
        return (*steps, *_unseen_run(REJECT, after_bad, rejected))
    return (*steps, sampling)  # The search can revise this copy into a tighter plan.


def _unseen_run(plan: Plan, first: int, length: int) -> list[Step]:
    """Steps with no sample, numbered from ``first`` on. The last leads back to step 0."""
    last = first + length - 1
    return [
        Step(plan, (Move(0, 0, number + 1 if number < last else 0),))
        for number in range(first, last + 1)
    ]


def _revised(trial: Trial, rounds: int) -> Trial:
    """Takes the first revision that helps, until none does."""
    for _ in range(rounds):
        for scheme in revisions(trial):
            revised = Trial(trial.setting, scheme)
            if revised.beats(trial):
                trial = revised
                break
        else:
            break
    return trial


def _grown(trial: Trial, most_steps: int) -> Trial:
    """Adds a step, or trades one for another, while that helps."""
    for _ in range(_MOST_ADDED):
        best = trial
        for larger in additions(trial):
            candidate = _revised(Trial(trial.setting, larger), _QUICK_ROUNDS)
            if len(candidate.scheme) > most_steps:
                candidate = _revised(_best(trial.setting, removals(candidate)), _QUICK_ROUNDS)
            if candidate.beats(best):
                best = candidate
        if best is trial:
            break
        trial = _revised(best, _ROUNDS)
    return trial


def _simplified(trial: Trial) -> Trial:
    """Drops a step or a move while that helps."""
    while (simpler := _best(trial.setting, simplifications(trial))).beats(trial):
        trial = simpler
    return trial


def _in_order(trial: Trial) -> Scheme:
    """Step 0 stays first. The others follow from the best lots to the worst."""
    return renumbered(trial.scheme, [0, *(number for number in trial.order if number != 0)])


def _with_opening(trial: Trial, menu: Menu) -> Scheme:
    """The scheme with a new step 0, from that menu."""
    offers, opening = trial.offers(trial.setting.supplier.now, menu), len(trial.scheme)
    must_sample = trial.setting.sample_first and trial.scheme[0].plan.n > 0
    first_row = 1 if must_sample else 0  # Row 0 of a menu takes no sample.
    scheme = (*trial.scheme, offers.step(first_row + first_least(offers.costs[first_row:])))
    kept = reached(scheme, opening)
    return renumbered(scheme, [opening, *(number for number in trial.order if number in kept)])
