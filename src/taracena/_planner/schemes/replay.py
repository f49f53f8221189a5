"""What a plan, a scheme or the standard would have done with the lots of a record.

A plan seldom takes the same sample as the one on record. If it wants fewer items, they are drawn
from that sample, and the figures are exact averages over all such draws. If it wants more, the
rest are filled in at the rate fitted to that lot. The costs use the fitted rates, and the mean
size of the lots to come. Our scheme starts at the step that is best when nothing is known of the
present rate, and the standard starts on normal inspection.
"""

from functools import partial
from typing import NamedTuple

import numpy as np
from scipy.special import gammaln

from taracena._model.problem import Problem

from .costing import Effect, chances_of, lot_cost
from .following import follow
from .rates import Reals, at_most
from .steps import Replay, Rule, Step
from .supplier import Samples


class Past(NamedTuple):
    """The samples on record, and for each lot the chance of each of ``rates``, in hindsight."""

    samples: Samples
    rates: Reals
    beliefs: Reals


def replay(name: str, rule: Rule, start: int, past: Past, costs: Problem, size: int) -> Replay:
    """Follows the rule from step ``start`` through the record's lots, taken as lots of ``size``."""
    sampled = inspected = rejected = cost = filled_in = 0.0
    for lot, chances, effect in follow(rule, _Recorded(past, costs, size), start):
        chance = float(chances.sum())
        on_record, _ = past.samples[lot]
        if effect.n > 0:
            sampled += chance
        inspected += chance * effect.n
        rejected += float((chances * (1 - effect.accepted)).sum())
        cost += float((chances * effect.cost).sum())
        filled_in += chance * max(effect.n - on_record, 0)
    return Replay(name, sampled, inspected, rejected, cost, filled_in)


class _Recorded:
    """The lots of a record, each with the sample that was taken from it."""

    def __init__(self, past: Past, costs: Problem, size: int) -> None:
        self.sizes = [size] * len(past.samples)
        self._past = past
        self._costs = costs
        self._known: dict[tuple[Step, tuple[int, int]], Effect] = {}

    def first_belief(self) -> Reals:
        return np.asarray(self._past.beliefs[0])

    def next_beliefs(self, beliefs: Reals, lot: int) -> Reals:
        return np.outer(beliefs.sum(axis=1), self._past.beliefs[lot])

    def effect(self, step: Step, lot: int) -> Effect:
        sample, size = self._past.samples[lot], self.sizes[lot]
        if (step, sample) not in self._known:
            n = min(step.plan.n, size)
            accepted, moves = chances_of(step, partial(self._chances_up_to, n, sample))
            cost = lot_cost(self._costs, size, n, self._past.rates, accepted)
            self._known[step, sample] = Effect(n, cost, accepted, moves)
        return self._known[step, sample]

    def _chances_up_to(self, n: int, sample: tuple[int, int], counts: list[int]) -> Reals:
        """A smaller sample is drawn from the one on record. A larger adds items at each rate."""
        rates = self._past.rates
        inspected, defectives = sample
        if n >= inspected:
            return at_most(np.subtract(counts, defectives), n - inspected, rates)
        return np.outer(_drawn_at_most(counts, n, inspected, defectives), np.ones(len(rates)))


def _drawn_at_most(counts: list[int], n: int, items: int, defectives: int) -> Reals:
    """The hypergeometric chance of at most each count, among n drawn from these items."""
    good = items - defectives
    x = np.arange(max(n - good, 0), min(n, defectives) + 1)
    logs = -(
        gammaln(x + 1)
        + gammaln(defectives - x + 1)
        + gammaln(n - x + 1)
        + gammaln(good - n + x + 1)
    )
    sums = np.concatenate([[0], np.cumsum(np.exp(logs - logs.max()))])
    return np.asarray(sums[np.searchsorted(x, counts, "right")] / sums[-1])
