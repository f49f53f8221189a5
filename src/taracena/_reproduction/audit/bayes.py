"""Tests of Theorems 3.1 to 3.3, by Bayes' rule alone.

Every integral over the prior is a sum of the prior's moments. So the side that checks uses no
posterior parameters and no formula for g(x), which are what the theorems state. A state (s, x)
means that s items have been inspected, and that x of them were defective.
"""

from collections.abc import Iterator
from fractions import Fraction
from functools import lru_cache
from math import comb

from taracena._optimal.rational import Rational

from .claims import Cases, Claims
from .entry import THEOREMS
from .grounds import SEQUENCES
from .reference import Runs, beta_runs

claims = Claims(THEOREMS, SEQUENCES)

# Two moments fix a beta distribution, so the third tests that a posterior has that shape.
_MOMENTS = 3


@lru_cache(maxsize=128)
def _prior_means(model: Rational) -> Runs:
    """Returns a table whose entry [good][bad] is the prior mean of p**bad * (1 - p)**good."""
    return beta_runs(model.r0, model.t0, model.lots * model.size + _MOMENTS)


def _posterior_mean(model: Rational, s: int, x: int, bad: int, good: int) -> Fraction:
    """Returns the mean of p**bad * (1 - p)**good in the state (s, x)."""
    table = _prior_means(model)
    return table[s - x + good][x + bad] / table[s - x][x]


def _chances(model: Rational, s: int, x: int, n: int) -> list[Fraction]:
    """Returns the chances that the next n items hold 0 to n defectives."""
    return [comb(n, y) * _posterior_mean(model, s, x, y, n - y) for y in range(n + 1)]


def _states(most_items: int) -> Iterator[tuple[int, int]]:
    """Yields every state (s, x) in which at most so many items have been inspected."""
    for s in range(most_items + 1):
        for x in range(s + 1):
            yield s, x


def _samples(model: Rational) -> Iterator[tuple[int, int, int, int, list[Fraction]]]:
    """Yields (s, x, n, found, chances) for each sample that the first two lots can give.

    The chances are those of each count of defectives in the rest of the lot. The count in the
    whole lot is mixed binomial (equation 3.11), and the sample is drawn from the lot.
    """
    size = model.size
    for s, x in _states(min(model.lots - 1, 1) * size):
        in_lot = _chances(model, s, x, size)
        for n in range(1, size):
            for found in range(n + 1):
                joint = [
                    in_lot[count] * (comb(count, found) * comb(size - count, n - found))
                    for count in range(found, found + size - n + 1)
                ]
                total = sum(joint, model.zero)
                yield s, x, n, found, [chance / total for chance in joint]


@claims.check("Theorem 3.1", "The posterior is beta, and g(x) mixed binomial.")
def posterior_is_beta(model: Rational) -> Cases:
    for s, x in _states((model.lots - 1) * model.size):
        beta_moment = model.zero + 1
        for power in range(_MOMENTS):
            beta_moment *= model.p(s + power, x + power)
            yield _posterior_mean(model, s, x, power + 1, 0) == beta_moment
        for n in range(1, model.size + 1):
            yield model.g(n, s, x) == _chances(model, s, x, n)


@claims.check("Theorem 3.2", "The rest of a sampled lot is beta-binomial.")
def rest_is_beta_binomial(model: Rational) -> Cases:
    for s, x, n, found, chances in _samples(model):
        yield chances == model.g(model.size - n, s + n, x + found)


@claims.check("Theorem 3.3", "The rest has the mean rate r/t, which rises with x and falls with n.")
def rest_has_the_mean_rate(model: Rational) -> Cases:
    rates = {}
    for s, x, n, found, chances in _samples(model):
        defectives = sum((y * chance for y, chance in enumerate(chances)), model.zero)
        rate = defectives / (model.size - n)
        rates[s, x, n, found] = rate
        yield rate == model.p(s + n, x + found)
        with_a_defective_less = rates.get((s, x, n, found - 1), rate)
        with_a_good_item_less = rates.get((s, x, n - 1, found), rate)
        yield with_a_defective_less <= rate <= with_a_good_item_less
