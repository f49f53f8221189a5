"""Learns from past lots how often a supplier's rate changes, and to what.

The rate takes one of 56 values. For each chance of a fresh draw on a grid, the EM algorithm
estimates what is drawn, from the record and from a starting distribution that counts as 14 draws.
The start is a wide beta, so that a scheme is ready for worse lots than the record shows. Its mean
is the break-even rate, or half the worst lot's rate if that is less. The fits are weighed by their
penalised likelihood, under a flat prior on the chance. What is drawn may have two peaks, as for a
supplier with a good and a bad state.
"""

from typing import NamedTuple

import numpy as np

from .rates import Beta, Reals, likelihood, points, spread
from .supplier import Samples, Supplier

_CHANCE_RATIO = 1.4  # Each chance of a fresh draw is this many times the next that is tried.
_ROUNDS = 20  # The rounds of the EM algorithm.
_WIDE_SHAPE = 0.3  # The smaller parameter of the wide beta that the fit starts from.
_START_WEIGHT = 14.0  # The start counts as this many draws.
_HARDLY_ANY = 0.1  # Chance alone can make this share of a bad supplier's samples look good.
_LEAST_WEIGHT = 0.01  # A fit is dropped if it has less than this share of the best one's weight.


class Unseen(NamedTuple):
    """Changes that the samples need not show: their chance before a lot, and the new rate."""

    chance: float
    beta: Beta


def wide_beta(mean: float) -> Beta:
    """A beta that leaves rates far from its mean possible."""
    t0 = _WIDE_SHAPE / min(mean, 1 - mean)
    return mean * t0, t0


def assumed(samples: Samples, break_even: float, unseen: Unseen) -> Supplier:
    """A supplier with no other changes than the unseen ones."""
    rates = points(break_even, [*betas_of(samples), unseen.beta])
    fresh = spread(rates, *unseen.beta)[None]
    return Supplier(rates, np.array([[unseen.chance]]), fresh, fresh).after(samples)


def fitted(samples: Samples, break_even: float, unseen: Unseen | None = None) -> Supplier:
    """Finds by the EM algorithm what is drawn under each hypothesis, and then weighs those fits.

    A hypothesis is a chance of a fresh draw, and a distribution to start from. What is drawn is
    that start, mixed with the rates that the lots seem to have drawn.
    """
    rates = points(break_even, betas_of(samples))
    likelihoods = np.array([likelihood(rates, n, x) for n, x in samples])
    chances, start = _hypotheses(samples, rates, break_even)

    unseen_chance = unseen.chance if unseen else 0.0
    unseen_draws = unseen.chance * spread(rates, *unseen.beta) if unseen else 0.0
    own_chance = (1 - unseen_chance) * chances
    change = own_chance + unseen_chance
    drawn = start
    for _ in range(_ROUNDS):
        fresh = (own_chance * drawn + unseen_draws) / change
        now, fit, demand = _passes(change, fresh, likelihoods)
        fit += _START_WEIGHT * (start * np.log(drawn / start)).sum(axis=1)
        drawn = _START_WEIGHT * start + own_chance * drawn * demand
        drawn /= drawn.sum(axis=1, keepdims=True)

    # The chances are spaced by a ratio, so this factor makes the prior on them flat.
    weights = chances[:, 0] * np.exp(fit - fit.max())
    kept = weights > _LEAST_WEIGHT * weights.max()
    now = weights[kept, None] * now[kept]
    return Supplier(rates, change[kept], fresh[kept], now / now.sum())


def betas_of(samples: Samples) -> list[Beta]:
    """What each sample alone says of its lot's rate, from Jeffreys's prior."""
    return [(x + 0.5, n + 1.0) for n, x in samples if n > 0]


def _hypotheses(samples: Samples, rates: Reals, break_even: float) -> tuple[Reals, Reals]:
    """A column of chances of a fresh draw, and for each a row with the start of its fit.

    The usual start is a wide beta, with most of its lots below the break-even rate. If hardly any
    sample is below that rate, the supplier may have no good lots at all. A second start then has
    almost none, and the record decides between the two.
    """
    rarest = 2 * len(samples) + 10  # The rarest change that is tried comes once in this many lots.
    chances = _CHANCE_RATIO ** -np.arange(np.log(rarest) / np.log(_CHANCE_RATIO))
    worst = max(r / t for r, t in betas_of(samples))
    wide = spread(rates, *wide_beta(min(break_even, worst / 2)))
    starts = [wide]

    looks_good = [x / n <= break_even for n, x in samples if n > 0]
    if np.mean(looks_good) <= _HARDLY_ANY:
        good = rates < break_even
        share_good = 0.5 / (len(looks_good) + 1)  # Jeffreys's estimate, if no lot so far was good.
        scales = np.where(good, share_good / wide[good].sum(), (1 - share_good) / wide[~good].sum())
        starts.append(wide * scales)
    return np.tile(chances, len(starts))[:, None], np.repeat(starts, len(chances), axis=0)


def _passes(change: Reals, fresh: Reals, likelihoods: Reals) -> tuple[Reals, Reals, Reals]:
    """Goes forward and backward over the lots, for each hypothesis.

    Gives the belief for the next lot, the log-likelihood, and the factor that turns the chance
    of drawing a rate before a lot into the expected number of such draws in these lots.
    """
    belief, drawn, stay = fresh, change * fresh, 1 - change
    totals = np.empty((len(likelihoods), *change.shape))
    for i, lot in enumerate(likelihoods):
        belief = belief * lot
        totals[i] = belief.sum(axis=1, keepdims=True)
        belief = belief * (stay / totals[i]) + drawn
    later, demand = np.ones_like(fresh), np.zeros_like(fresh)
    for lot, total in zip(likelihoods[::-1], totals[::-1], strict=True):
        onward = later * lot / total
        demand += onward
        later = stay * onward + (drawn * onward).sum(axis=1, keepdims=True)
    demand += onward * stay / change  # The first lot's rate is a draw for certain.
    return belief, np.log(totals).sum(axis=(0, 2)), demand
