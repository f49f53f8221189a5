"""Checks of equations 3.5 to 3.19, on the chances of a lot, of a sample and of the rest.

In each check ``stated`` is the thesis's formula, and it is compared with reference.Lot. An
integral, a gamma function or a factorial has an exact value only if r and t are whole numbers,
so a check that needs one passes over the other lots.
"""

from collections.abc import Iterator
from fractions import Fraction
from functools import cache
from math import comb, factorial, prod

from .claims import Cases, Claims, equal
from .entry import EQUATIONS
from .grounds import SMALL_LOTS
from .reference import ZERO, Lot, total

claims = Claims(EQUATIONS, SMALL_LOTS)

claims.definition("Equation 3.5", "It defines the prior of a lot as a mixture over the rate p.")
claims.definition("Equation 3.7", "It assumes that each lot's posterior is the next one's prior.")

_ONE = ZERO + 1
_RATES = (_ONE / 7, _ONE * 2 / 3)  # Densities are compared at these values of p.
_SUBSCRIPT_J = "It is read with the subscript i on W, where the scan has j."


@cache
def _integral(bad: int, good: int) -> Fraction:
    """Integrates p**bad * (1 - p)**good from 0 to 1, power by power."""
    return total(_ONE * (-1) ** k * comb(good, k) / (bad + k + 1) for k in range(good + 1))


def _gamma(whole: int) -> Fraction:
    return _ONE * factorial(whole - 1)


def _b(r: int, t: int) -> Fraction:
    """Returns the thesis's B(r, t)."""
    return _gamma(r) * _gamma(t - r) / _gamma(t)


def _weighted_integral(r: int, t: int, bad: int, good: int) -> Fraction:
    """Integrates p**bad * q**good * W(p), where W is the thesis's beta density."""
    return _integral(bad + r - 1, good + t - r - 1) / _b(r, t)


def _whole_state(lot: Lot) -> Iterator[tuple[int, int]]:
    """Yields (r, t) if both are whole numbers."""
    if lot.r.denominator == lot.t.denominator == 1:
        yield int(lot.r), int(lot.t)


def _whole_samples(lot: Lot) -> Iterator[tuple[int, int, int, int]]:
    """Yields (r, t, n, x) for every result of a sample, if r and t are whole numbers."""
    for r, t in _whole_state(lot):
        for n, x in lot.samples():
            yield r, t, n, x


def _joint_density(lot: Lot, n: int, x: int, p: Fraction) -> Fraction:
    """Returns the density of the rate p and of x defectives among n, by Bayes' rule."""
    bad, good = round(lot.problem.r0) - 1, round(lot.problem.t0 - lot.problem.r0) - 1
    first_prior = p**bad * (1 - p) ** good / _integral(bad, good)
    good_seen = lot.seen - lot.bad
    prior = first_prior * p**lot.bad * (1 - p) ** good_seen / lot.runs[good_seen][lot.bad]
    return prior * comb(n, x) * p**x * (1 - p) ** (n - x)


@claims.check("Equation 3.11", "Equation 3.6 holds for each lot, with that lot's prior.")
@claims.check("Equation 3.6", "A lot's defectives are beta-binomial, with its mean and variance.")
def defectives_in_a_lot(lot: Lot) -> Cases:
    size = lot.size
    for r, t in _whole_state(lot):
        for count in range(size + 1):
            stated = comb(size, count) * _weighted_integral(r, t, count, size - count)
            yield equal(stated, lot.chance(size, count), X=count)
        mean = lot.found(size)
        stated = size * lot.r / lot.t
        yield equal(stated, mean)
        stated = size * lot.r * (t - r) * (1 + size / lot.t) / (t * (t + 1))
        yield equal(stated, total((k - mean) ** 2 * lot.chance(size, k) for k in range(size + 1)))


@claims.check("Equation 3.8", "It gives the density of the rate after a sample.")
def posterior_density(lot: Lot) -> Cases:
    for r, t, n, x in _whole_samples(lot):
        for p in _RATES:
            stated = p ** (r + x - 1) * (1 - p) ** (t + n - r - x - 1) / _b(r + x, t + n)
            yield equal(stated, _joint_density(lot, n, x, p) / lot.chance(n, x), n=n, x=x, p=p)


@claims.check("Equation 3.9", "It gives g(x), the chance of x defectives, as an integral.")
def sample_by_integral(lot: Lot) -> Cases:
    for r, t, n, x in _whole_samples(lot):
        stated = comb(n, x) * _weighted_integral(r, t, x, n - x)
        yield equal(stated, total(lot.joint(n, x, y) for y in range(lot.size - n + 1)), n=n, x=x)


@claims.check("Equation 3.10", "It gives the joint density of x and p for the first lot.")
def first_joint_density(lot: Lot) -> Cases:
    if lot.seen == 0:
        yield from _joint_densities(lot, divides_by_the_new_state=False)


@claims.check(
    "Equation 3.10a",
    "It gives the joint density of x and p for a later lot.",
    misprints={"as_printed": "It should divide by B of the state before the sample, not after it."},
)
def later_joint_density(lot: Lot, as_printed: bool = False) -> Cases:
    if lot.seen > 0:
        yield from _joint_densities(lot, divides_by_the_new_state=as_printed)


def _joint_densities(lot: Lot, divides_by_the_new_state: bool) -> Cases:
    for r, t, n, x in _whole_samples(lot):
        divisor = _b(r + x, t + n) if divides_by_the_new_state else _b(r, t)
        for p in _RATES:
            stated = comb(n, x) * p ** (r + x - 1) * (1 - p) ** (t + n - r - x - 1) / divisor
            yield equal(stated, _joint_density(lot, n, x, p), n=n, x=x, p=p)


@claims.check("Equation 3.13", "It repeats equation 3.12, to end its proof.", reading=_SUBSCRIPT_J)
@claims.check("Equation 3.12", "It gives the chances of the rest of a lot.", reading=_SUBSCRIPT_J)
def rest_by_integral(lot: Lot) -> Cases:
    for r, t, n, x in _whole_samples(lot):
        rest = lot.size - n
        for y in range(rest + 1):
            stated = comb(rest, y) * _weighted_integral(r + x, t + n, y, rest - y)
            yield equal(stated, lot.joint(n, x, y) / lot.chance(n, x), n=n, x=x, y=y)


@claims.check("Equation 3.14", "It gives g(x) in gamma functions.")
def sample_by_gamma_functions(lot: Lot) -> Cases:
    for r, t, n, x in _whole_samples(lot):
        stated = comb(n, x) * _gamma(r + x) * _gamma(t + n - r - x) * _gamma(t)
        stated /= _gamma(t + n) * _gamma(r) * _gamma(t - r)
        yield equal(stated, lot.chance(n, x), n=n, x=x)


@claims.check("Equation 3.15", "It gives g(x) in factorials, and in binomial coefficients.")
def sample_by_factorials(lot: Lot) -> Cases:
    for r, t, n, x in _whole_samples(lot):
        new_r, new_t = r + x, t + n
        stated = _ONE * comb(n, x) * factorial(new_r - 1) / factorial(r - 1)
        stated *= _ONE * factorial(new_t - new_r - 1) / factorial(t - r - 1)
        stated /= _ONE * factorial(new_t - 1) / factorial(t - 1)
        yield equal(stated, lot.chance(n, x), n=n, x=x)
        stated = _ONE * comb(new_r - 1, x) * comb(new_t - new_r - 1, n - x) / comb(new_t - 1, n)
        yield equal(stated, lot.chance(n, x), n=n, x=x)


@claims.check(
    "Equation 3.16",
    "It gives g(x) from g(x - 1).",
    misprints={"as_printed": "Its first factor should have this lot's x, not the last lot's."},
)
def next_count(lot: Lot, as_printed: bool = False) -> Cases:
    if as_printed and lot.seen == 0:
        return
    for n, x in lot.samples():
        if x >= 1:
            count = lot.bad if as_printed else x
            stated = (lot.r + count - 1) * (n - x + 1) * lot.chance(n, x - 1)
            stated /= x * (n + lot.t - lot.r - x)
            yield equal(stated, lot.chance(n, x), n=n, x=x)


@claims.check(
    "Equation 3.17",
    "It gives g(x) for a sample of n from that for n - 1.",
    misprints={
        "up_to_n": "Its x should stop at n-1, not at n.",
        "last_size": "Its second g should be for the size n-1, not for the last lot's size.",
    },
)
def next_size(lot: Lot, up_to_n: bool = False, last_size: bool = False) -> Cases:
    for n, x in lot.samples():
        smaller = lot.seen if last_size else n - 1
        if x == n and up_to_n:
            divisor = (n - x) * (lot.t + n - 1)
            yield divisor != 0 or f"it divides by zero at n = x = {n}"
        elif x < n and x <= smaller and not (last_size and lot.seen == 0):
            stated = n * (lot.t - lot.r + n - x - 1) * lot.chance(smaller, x)
            stated /= (n - x) * (lot.t + n - 1)
            yield equal(stated, lot.chance(n, x), n=n, x=x)


@claims.check("Equation 3.18", "It gives g(0) as a product.")
def no_defective(lot: Lot) -> Cases:
    for n in lot.sizes:
        stated = prod(
            ((lot.t - lot.r + n - k) / (lot.t + n - k) for k in range(1, n + 1)), start=_ONE
        )
        yield equal(stated, lot.chance(n, 0), n=n)


@claims.check("Equation 3.19", "The rest of a sampled lot has the expected rate r/t.")
def rate_of_the_rest(lot: Lot) -> Cases:
    for n, x in lot.samples():
        if n < lot.size:
            stated = (lot.r + x) / (lot.t + n)
            yield equal(stated, lot.left(n, x) / (lot.size - n), n=n, x=x)
