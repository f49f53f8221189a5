"""The futures that a record leaves possible, and what a rule would cost in each.

A scheme's model is cautious on purpose: it expects worse lots than the record shows. A stated
saving must not rest on that, so the futures come from a model that only follows the record. It has
three kinds of hypothesis, with prior weights in the ratio 2 : 8 : 6. In each, the rate lies on a
grid of at most 77 points.

- The rate is steady.
- Before each lot, with some chance, the rate is drawn afresh from a beta. The beta has one of 21
  means near the record's rate, and one of six shapes.
- The supplier has two levels. Most draws are close to one of those means, but a share of them is
  much worse, or else much better.

The record and the history weigh the hypotheses by Bayes' rule, and --change-every adds its changes
to each. beliefs.py chooses the lots and the prior that go into that.
"""

from collections.abc import Iterator, Sequence
from itertools import product

import numpy as np
from scipy.special import betainc, betaincinv, expit, logit

from taracena._model.problem import Problem

from .costing import Effect
from .fitting import Unseen, betas_of
from .following import effects_by_size, follow
from .rates import Beta, Counts, Reals, points, spread
from .steps import Rule, Step
from .supplier import Samples, Supplier

# The relative prior weights of a steady rate, and of each chance of a fresh draw before a lot.
_STEADY_WEIGHT = 0.2
_CHANGE_WEIGHTS = {0.01: 0.1, 0.03: 0.1, 0.1: 0.1, 0.25: 0.1, 0.5: 0.1, 1.0: 0.3}
# The smaller parameter of the beta. Rates drawn from it vary by about mean / sqrt(shape).
_SHAPES = (0.15, 0.4, 1.0, 2.5, 8.0, 40.0)
# A supplier may also have two levels. Most draws are close to its usual rate, and a share of them
# is unusual. Each combination of a chance, a share and a side has the same prior weight.
_TWO_LEVEL_CHANCES, _UNUSUAL_SHARES, _TWO_LEVEL_WEIGHT = (0.25, 1.0), (0.05, 0.12, 0.3), 0.05
_USUAL_SHAPE, _UNUSUAL_SHAPE = 40.0, 2.5
_UNUSUAL_OFFSET = 1.0  # in log odds, beyond both the usual rate and the break-even rate
# The beta's means, as log odds less those of the whole record. They are closest near the record's.
_MEAN_OFFSETS = 0.15 * np.sinh(np.linspace(-4, 4, 21))
# These quantiles of a steady rate join the points, so that a long record is not blurred.
_STEADY_QUANTILES = expit(np.linspace(-7, 7, 21))
_SEED = 1983


def possible_suppliers(
    samples: Samples, prior: Beta, break_even: float, unseen: Unseen | None
) -> Supplier:
    """Every hypothesis about the supplier, weighed by how well it explains the samples.

    ``prior`` is the belief about a steady rate, or about the mean of a rate that changes.
    """
    inspected, defectives = np.sum(samples, axis=0)
    r, t = prior[0] + defectives, prior[1] + inspected
    steady_rates = betaincinv(r, t - r, _STEADY_QUANTILES)
    rates = _distinct(np.concatenate([points(break_even, betas_of(samples)), steady_rates]))

    mean_odds = logit(r / t) + _MEAN_OFFSETS
    edges = expit([-np.inf, *(mean_odds[:-1] + mean_odds[1:]) / 2, np.inf])
    mean_weights = np.diff(betainc(prior[0], prior[1] - prior[0], edges))
    hypotheses = [(_STEADY_WEIGHT, 0.0, spread(rates, *prior))]
    for mean, mean_weight in zip(expit(mean_odds), mean_weights, strict=True):
        for weight, chance, draws in _ways_to_change(rates, mean, break_even):
            hypotheses.append((mean_weight * weight, chance, draws))

    weights, change, fresh = (np.array(column) for column in zip(*hypotheses, strict=True))
    supplier = Supplier(rates, change[:, None], fresh, weights[:, None] * fresh).after(samples)
    return supplier if unseen is None else _with_unseen_changes(supplier, unseen)


def _ways_to_change(
    rates: Reals, mean: float, break_even: float
) -> Iterator[tuple[float, float, Reals]]:
    """Hypotheses around this mean: a weight, the chance of a fresh draw, and what is drawn."""
    betas = [_beta_over(rates, mean, shape) for shape in _SHAPES]
    for (chance, weight), beta in product(_CHANGE_WEIGHTS.items(), betas):
        yield weight / len(betas), chance, beta

    usual = _beta_over(rates, mean, _USUAL_SHAPE)
    worse = expit(logit(max(mean, break_even)) + _UNUSUAL_OFFSET)
    better = expit(logit(min(mean, break_even)) - _UNUSUAL_OFFSET)
    for unusual_mean in (worse, better):
        unusual = _beta_over(rates, unusual_mean, _UNUSUAL_SHAPE)
        for chance, share in product(_TWO_LEVEL_CHANCES, _UNUSUAL_SHARES):
            yield _TWO_LEVEL_WEIGHT, chance, (1 - share) * usual + share * unusual


def _beta_over(rates: Reals, mean: float, shape: float) -> Reals:
    t0 = shape / min(mean, 1 - mean)
    return spread(rates, mean * t0, t0)


def _distinct(rates: Reals) -> Reals:
    """Points that all but coincide would make the chances between them mere rounding."""
    return np.unique(rates.round(9))


def _with_unseen_changes(supplier: Supplier, unseen: Unseen) -> Supplier:
    """The same supplier, with those changes on top of its own from the next lot on."""
    new_rates = spread(supplier.rates, *unseen.beta)
    own_chance = (1 - unseen.chance) * supplier.change
    change = own_chance + unseen.chance
    fresh = (own_chance * supplier.fresh + unseen.chance * new_rates) / change
    weights = supplier.now.sum(axis=1, keepdims=True)
    now = (1 - unseen.chance) * supplier.now + unseen.chance * weights * new_rates
    return Supplier(supplier.rates, change, fresh, now)


class Futures:
    """Equally likely courses of the defect rate over the lots to come. They are seeded.

    Each future is a column of an Effect, so ``follow`` takes a rule through all of them at once.
    """

    def __init__(
        self, supplier: Supplier, costs: Problem, sizes: Sequence[int], count: int
    ) -> None:
        self.sizes = sizes
        self.count = count
        self._points = _drawn_points(supplier, len(sizes), count)
        self._rates = supplier.rates
        self._effect_on = effects_by_size(costs, supplier.rates)

    def rates(self, lot: int) -> Reals:
        """That lot's defect rate in each future."""
        return np.asarray(self._rates[self._points[lot]])

    def costs(self, rule: Rule) -> Reals:
        """The rule's expected cost in each future, in money."""
        total = np.zeros(self.count)
        for visit in follow(rule, self):
            total += visit.chances * visit.effect.cost
        return total

    def first_belief(self) -> Reals:
        return np.ones(self.count)

    def next_beliefs(self, beliefs: Reals, lot: int) -> Reals:
        return beliefs

    def effect(self, step: Step, lot: int) -> Effect:
        n, cost, accepted, moves = self._effect_on(step, self.sizes[lot])
        point = self._points[lot]
        return Effect(n, cost[point], accepted[point], moves.take(point, axis=1))


def _drawn_points(supplier: Supplier, lots: int, count: int) -> Counts:
    """For each lot and future, the place of its rate among the supplier's points."""
    rng = np.random.default_rng(_SEED)
    # Evenly spaced quantiles stand for the first lot better than random draws would.
    by_rate = supplier.now.T
    cumulative = np.cumsum(by_rate)
    cells = np.searchsorted(cumulative, (np.arange(count) + 0.5) / count * cumulative[-1])
    first, hypotheses = np.unravel_index(cells, by_rate.shape)

    change = supplier.change[hypotheses, 0]
    cumulative_fresh = np.cumsum(supplier.fresh[hypotheses, :-1], axis=1)
    drawn = np.tile(first, (lots, 1))
    for lot in range(1, lots):
        changed = rng.random(count) < change
        quantiles = rng.random((changed.sum(), 1))
        drawn[lot] = drawn[lot - 1]
        drawn[lot, changed] = (cumulative_fresh[changed] < quantiles).sum(axis=1)
    return drawn
