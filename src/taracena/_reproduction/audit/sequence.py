"""Tests of the claims about a sequence of lots. Where costs tie, each tied action is optimal.

A state (s, x) means that s items have been inspected, and that x of them were defective.
"""

from collections.abc import Iterator
from fractions import Fraction

from taracena._optimal.rational import Rational
from taracena.theory import _equations

from .claims import Cases, Claims
from .entry import CHAPTER_3
from .grounds import SEQUENCES
from .one_lot import best_sizes, costs

claims = Claims(CHAPTER_3, SEQUENCES)


def states(model: Rational) -> Iterator[tuple[int, int, int]]:
    """Yields (lot, s, x) for each state of each lot but the last."""
    for lot in range(1, model.lots):
        for s in range((lot - 1) * model.size + 1):
            for x in range(s + 1):
                yield lot, s, x


def _sampling_costs(model: Rational, lot: int, s: int, x: int) -> list[Fraction]:
    """Returns the cost of this lot and the later ones, for n = 1 to N."""
    return model.options(lot, s, x)[1:]


def _sampling_is_optimal(model: Rational, lot: int, s: int, x: int) -> bool:
    return min(_sampling_costs(model, lot, s, x)) == model.value(lot, s, x)


@claims.check("Theorem 3.9", "One more lot adds at most the cost of deciding it unseen.")
def one_more_lot(model: Rational) -> Cases:
    """Tests Theorem 3.9 for every n, and so for the best one."""
    for lot, s, x in states(model):
        for n in range(1, model.size + 1):
            yield model.later(lot, n, s, x) <= model.later(lot + 1, n, s, x) + model.blind(s, x)


@claims.check("Theorem 3.10", "A state that samples would sample one lot earlier too.")
def sampling_one_lot_earlier(model: Rational) -> Cases:
    for lot, s, x in states(model):
        if _sampling_is_optimal(model, lot + 1, s, x):
            yield _sampling_is_optimal(model, lot, s, x)


@claims.check("Corollary 3.1", "A state that samples would sample at every earlier lot.")
def sampling_at_all_earlier_lots(model: Rational) -> Cases:
    for lot, s, x in states(model):
        if _sampling_is_optimal(model, lot + 1, s, x):
            for earlier_lot in range(1, lot + 1):
                yield _sampling_is_optimal(model, earlier_lot, s, x)


@claims.check("Corollary 3.2", "Once sampling stops, the action stays.")
def stopping_for_good(model: Rational) -> Cases:
    for lot, s, x in states(model):
        without_a_sample = model.options(lot, s, x)[0]
        if without_a_sample == model.value(lot, s, x):
            lots_left = model.lots - lot + 1
            yield model.value(lot, s, x) == lots_left * model.blind(s, x)


@claims.check(
    "Bound 3.44",
    "LBS bounds the cost of sampling in a sequence.",
    reading="It is read with V per lot, as in 3.42, and with a sum over r where the scan has n.",
)
def lower_bound(model: Rational) -> Cases:
    """Tests bound 3.44, in which a sample of one replaces LBS under Theorems 3.7 and 3.8."""
    for lot, s, x in states(model):
        if model.p(s, x) > _equations.reject_above(model, s):
            this_lot = model.k(1, s, x, -1)
        elif model.p(s, x) < _equations.accept_below(model, s):
            this_lot = model.k(1, s, x, 1)
        else:
            this_lot = _equations.lbs(model, model.f(model.size - 1, s, x), s, x)
        bound = this_lot + model.later(lot, model.size, s, x)
        yield bound <= min(_sampling_costs(model, lot, s, x))


@claims.check("n+ >= n*", "A lot in a sequence samples no less than alone.")
def larger_samples(model: Rational) -> Cases:
    """Where sizes tie, it compares the smallest best ones, and also the largest."""
    for lot, s, x in states(model):
        in_sequence = best_sizes(_sampling_costs(model, lot, s, x))
        alone = best_sizes(costs(model, s, x))
        yield min(in_sequence) >= min(alone) and max(in_sequence) >= max(alone)


@claims.check("Continuation", "The later lots' cost never rises with n.")
def later_cost_falls(model: Rational) -> Cases:
    for lot, s, x in states(model):
        for n in range(model.size):
            yield model.later(lot, n + 1, s, x) <= model.later(lot, n, s, x)
