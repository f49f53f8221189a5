"""Tests of the claims about a single lot's best plan. Where costs tie, each tied plan is best.

The bounds and limits come from taracena.theory, so the audit tests the formulas that users get.
"""

from collections.abc import Sequence
from fractions import Fraction

from taracena._model.problem import derived
from taracena._optimal.rational import Rational
from taracena.theory import _equations

from .claims import Cases, Claims
from .entry import CHAPTER_3
from .grounds import SINGLE_LOTS

claims = Claims(CHAPTER_3, SINGLE_LOTS)

# Theorem 3.11 is a limit. It is tried after this many items, on a lot of at most this size.
_ITEMS_OF_A_KNOWN_RATE = 10**12
_LARGEST_LOT_AT_A_KNOWN_RATE = 12


def costs(model: Rational, s: int = 0, x: int = 0, c: int | None = None) -> list[Fraction]:
    """Returns K'(1) to K'(N), by default each at its best c."""
    return [model.k(n, s, x, c) for n in range(1, model.size + 1)]


def best_sizes(cost_of_each_size: Sequence[Fraction]) -> list[int]:
    """Returns every n whose cost is the least, given the costs of n = 1 to N."""
    least = min(cost_of_each_size)
    return [n for n, cost in enumerate(cost_of_each_size, 1) if cost == least]


def _envsi(model: Rational, n: int) -> Fraction:
    """Returns ENVSI(n) of equation 3.38."""
    return model.size * (model.blind() - model.k(n))


@claims.check("Theorem 3.5", "F(N-1) decides whether 100% is the cheapest sample.")
def full_inspection(model: Rational) -> Cases:
    margin = _equations.full_inspection_margin(model, model.f(model.size - 1))
    is_cheapest = model.size in best_sizes(costs(model))
    yield is_cheapest == (margin >= 0)


@claims.check("Theorem 3.6", "With c = n or c = -1, the best n is 1 or N.")
def foregone_plans(model: Rational) -> Cases:
    """Tests Theorem 3.6, on the plans that always accept and on those that always reject."""
    gain_of_inspecting = {
        model.size: model.p() * (model.ka - model.kr),
        -1: model.kr * (1 - model.p()),
    }
    for c, gain in gain_of_inspecting.items():
        claimed_n = 1 if model.kv > gain else model.size
        yield claimed_n in best_sizes(costs(model, c=c))


@claims.check("Theorem 3.7", "Above its limit on E(p), rejecting unseen is optimal.")
def rejecting(model: Rational) -> Cases:
    if model.p() > _equations.reject_above(model):
        yield model.kr == model.value(model.lots)


@claims.check("Theorem 3.8", "Below its limit on E(p), accepting unseen is optimal.")
def accepting(model: Rational) -> Cases:
    if model.p() < _equations.accept_below(model):
        yield model.ka * model.p() == model.value(model.lots)


@claims.check(
    "Theorem 3.11",
    "Once the rate is as good as known, its rule picks accepting, 100% or rejecting.",
    reading="It is read with the lot l where the scan has the lot 1.",
)
def known_rate(model: Rational) -> Cases:
    """Tests Theorem 3.11. After t items, a rule that is right in the limit loses under ka N/t."""
    problem, t = model.problem, _ITEMS_OF_A_KNOWN_RATE
    size = min(model.size, _LARGEST_LOT_AT_A_KNOWN_RATE)
    r = round(t * problem.r0 / problem.t0)
    certain = type(model)(derived(problem, lots=1, lot_size=size, r0=r, t0=t))
    plan = _equations.known_rate_plan(certain)
    loss = certain.cost(lambda lot, s, x: plan) - certain.value()
    yield loss <= model.ka * size / t


@claims.check("Bound 3.34", "LBS is at most K(n*).")
def lower_bound(model: Rational) -> Cases:
    yield _equations.lbs(model, model.f(model.size - 1)) <= min(costs(model))


@claims.check("Bound 3.39", "Where sampling pays, n* <= (EVPI - kI)/kV.")
def first_size_bound(model: Rational) -> Cases:
    """Tests bound 3.39, whose premise is that sampling pays."""
    if min(costs(model)) <= model.blind():
        yield max(best_sizes(costs(model))) <= _equations.largest_n(model)


@claims.check("Bound 3.40", "n* <= n + (EVPI - EVSI(n))/kV for every n.")
def second_size_bound(model: Rational) -> Cases:
    best = max(best_sizes(costs(model)))
    for n in range(1, model.size + 1):
        yield best <= _equations.largest_n(model, _envsi(model, n))


@claims.check("EVSI", "The value of a sample never falls with n.")
def evsi_rises(model: Rational) -> Cases:
    """Tests that EVSI(n + 1) - EVSI(n) is never negative. One more item costs kV."""
    for n in range(1, model.size):
        yield _envsi(model, n + 1) - _envsi(model, n) + model.kv >= 0
