"""Checks of equations 3.28 to 3.32 and 3.35 to 3.38, on what one more item in a sample changes.

In each check ``stated`` is the thesis's formula, and it is compared with reference.Lot.
"""

from fractions import Fraction
from itertools import pairwise

from .claims import Cases, Claims, equal
from .entry import CHAPTER_3
from .grounds import SMALL_LOTS
from .reference import Lot, total

claims = Claims(CHAPTER_3, SMALL_LOTS)


def _step_of_chance(lot: Lot, n: int, x: int) -> Fraction:
    """Returns the change in g(x) from n to n + 1."""
    return lot.chance(n + 1, x) - lot.chance(n, x)


def _step_of_product(lot: Lot, n: int, x: int) -> Fraction:
    """Returns the change in E(p*/x) g(x) from n to n + 1."""
    return lot.rate(n + 1, x) * lot.chance(n + 1, x) - lot.rate(n, x) * lot.chance(n, x)


def _evsi(lot: Lot, n: int) -> Fraction:
    """Returns what a sample saves over deciding unseen, if inspecting is free."""
    return lot.least_cost(0) - (lot.least_cost(n) - lot.ki - lot.kv * n)


@claims.check("Equation 3.28", "Both of its lines give K(n + 1) - K(n).")
def step_of_k(lot: Lot) -> Cases:
    for n in lot.sizes[:-1]:
        step = lot.least_cost(n + 1) - lot.least_cost(n)
        f, next_f = lot.gain(n), lot.gain(n + 1)
        stated = lot.kv + lot.kr * (lot.r / lot.t - 1)
        stated += (lot.size - n - 1) * next_f - (lot.size - n) * f
        yield equal(stated, step, n=n)
        stated = lot.kv + lot.kr * (lot.r / lot.t - 1) + (lot.size - n) * (next_f - f) - next_f
        yield equal(stated, step, n=n)


@claims.check("Equation 3.29", "It gives F(n + 1) - F(n) while c stays the same.")
def step_of_f(lot: Lot) -> Cases:
    def f(n: int) -> Fraction:
        return (lot.least_cost(n) - lot.cost(n, -1)) / (lot.size - n)

    for n in lot.sizes[:-2]:
        c = lot.acceptance_number(n)
        if 0 <= c == lot.acceptance_number(n + 1):
            stated = total(
                lot.ka * _step_of_product(lot, n, x) - lot.kr * _step_of_chance(lot, n, x)
                for x in range(c + 1)
            )
            yield equal(stated, f(n + 1) - f(n), n=n)


@claims.check("Equation 3.30", "It sums the changes in E(p*/x) g(x) up to c.")
def sum_of_steps_of_products(lot: Lot) -> Cases:
    for n, c in lot.samples():
        stated = -lot.chance(n, c) * lot.rate(n, c) * lot.rate(n + 1, c + 1)
        yield equal(stated, total(_step_of_product(lot, n, x) for x in range(c + 1)), n=n, c=c)


@claims.check("Equation 3.31", "It sums the changes in g(x) up to c.")
def sum_of_steps_of_chances(lot: Lot) -> Cases:
    for n, c in lot.samples():
        stated = -lot.chance(n, c) * lot.rate(n, c)
        yield equal(stated, total(_step_of_chance(lot, n, x) for x in range(c + 1)), n=n, c=c)


@claims.check("Equation 3.32", "It gives E(p*/c) as a ratio of two chances.")
def rate_from_chances(lot: Lot) -> Cases:
    for n, c in lot.samples():
        if n < lot.size:
            stated = (c + 1) * lot.chance(n + 1, c + 1) / ((n + 1) * lot.chance(n, c))
            yield equal(stated, lot.left(n, c) / (lot.size - n), n=n, c=c)


@claims.check("Equation 3.35", "It gives EVSI(n), what a sample saves if inspecting is free.")
def value_of_a_sample(lot: Lot) -> Cases:
    rate = lot.r / lot.t
    for n in lot.sizes:
        stated = lot.ka * lot.size * rate if rate <= lot.pc else lot.kr * lot.size
        stated -= lot.kr * (n * rate + lot.size - n) + (lot.size - n) * lot.gain(n)
        yield equal(stated, _evsi(lot, n), n=n)


@claims.check("Equation 3.36", "It gives EVSI(n + 1) - EVSI(n).")
def step_of_evsi(lot: Lot) -> Cases:
    for n in lot.sizes[:-1]:
        step = lot.gain(n + 1) - lot.gain(n)
        stated = lot.kr * (1 - lot.r / lot.t) - (lot.size - n - 1) * step + lot.gain(n)
        yield equal(stated, _evsi(lot, n + 1) - _evsi(lot, n), n=n)


@claims.check("Equation 3.37", "It gives EVPI, what inspecting the whole lot for free saves.")
def value_of_the_whole_lot(lot: Lot) -> Cases:
    rate = lot.r / lot.t
    if rate <= lot.pc:
        stated = lot.size * rate * (lot.ka - lot.kr)
    else:
        stated = lot.kr * lot.size * (1 - rate)
    yield equal(stated, _evsi(lot, lot.size))


@claims.check("Equation 3.38", "EVSI less the cost of inspecting is what a sample saves in all.")
def net_value(lot: Lot) -> Cases:
    for n in lot.sizes:
        stated = min(lot.ka * lot.size * lot.r / lot.t, lot.kr * lot.size) - lot.least_cost(n)
        yield equal(stated, _evsi(lot, n) - lot.ki - lot.kv * n, n=n)


@claims.check(
    "Sentence after 3.37",
    "No sample is worth more than EVPI, because of the way in which EVSI changes with n.",
    misprints={"as_printed": "It calls EVSI non-increasing, and should call it non-decreasing."},
)
def direction_of_evsi(lot: Lot, as_printed: bool = False) -> Cases:
    for n, (evsi, next_evsi) in enumerate(pairwise(_evsi(lot, n) for n in lot.sizes), 1):
        if as_printed:
            yield next_evsi <= evsi or f"EVSI rises from n = {n} to {n + 1}"
        else:
            yield evsi <= next_evsi <= _evsi(lot, lot.size)


@claims.check("Floor of F", "F(N-1) is at least kr (r/t - 1), as section 3.3.4 found by trial.")
def floor_of_f(lot: Lot) -> Cases:
    yield lot.gain(lot.size - 1) >= lot.kr * (lot.r / lot.t - 1)
