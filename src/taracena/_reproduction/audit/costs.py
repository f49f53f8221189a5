"""Checks of the equations for the cost of one lot: chapter 2, and 3.1 to 3.3 and 3.20 to 3.27.

In each check ``stated`` is the thesis's formula, and it is compared with reference.Lot.
"""

from fractions import Fraction
from itertools import combinations
from math import comb, floor

from .claims import Cases, Claims, equal
from .entry import EQUATIONS
from .grounds import SMALL_LOTS
from .reference import ZERO, Lot, total

claims = Claims(EQUATIONS, SMALL_LOTS)

claims.definition("Equation 2.2", "It defines the cost of a lot that is sampled and accepted.")
claims.definition("Equation 2.3", "It defines the cost of a lot that is sampled and rejected.")
claims.definition("Equation 2.7", "It defines F(n, c).")
claims.definition("Equation 2.9", "It defines CS(n), the cost of inspecting.")
claims.definition("Equation 3.3", "It defines the cost of rejecting a lot unseen.")
claims.definition("Equation 3.23", "It defines K'(n), the cost per item.")
claims.definition("Equation 3.25", "It defines the cost per item of rejecting unseen.")

_CAPITAL_R = "It is read with kr where the scan has kR."


def _defectives_in_every_sample(size: int, n: int, in_lot: int) -> list[int]:
    """Lists the count in each set of n items, from a lot whose first items are the defectives."""
    return [sum(item < in_lot for item in sample) for sample in combinations(range(size), n)]


def _hypergeometric(size: int, n: int, in_lot: int) -> dict[int, Fraction]:
    """Returns P(x/X) for each x that can occur."""
    return {
        x: (ZERO + comb(in_lot, x) * comb(size - in_lot, n - x)) / comb(size, n)
        for x in range(max(0, n - size + in_lot), min(n, in_lot) + 1)
    }


def _f(lot: Lot, n: int, c: int) -> Fraction:
    """Returns F(n, c) as equation 2.7 defines it."""
    return lot.ka * total((lot.rate(n, x) - lot.pc) * lot.chance(n, x) for x in range(c + 1))


@claims.check("Equation 2.1", "k* is the least cost per item of deciding a known lot unseen.")
def known_lot(lot: Lot) -> Cases:
    for in_lot in range(lot.size + 1):
        quality = (ZERO + in_lot) / lot.size
        stated = lot.ka * quality if quality <= lot.pc else lot.kr
        least = min(lot.outcome_cost(0, 0, in_lot, accepted) for accepted in (True, False))
        yield equal(stated, least / lot.size, X=in_lot)


@claims.check("Equation 2.4", "It gives the cost of a plan on a lot that has X defectives.")
def plan_on_a_known_lot(lot: Lot) -> Cases:
    for n in lot.sizes:
        for in_lot in range(lot.size + 1):
            chances = _hypergeometric(lot.size, n, in_lot)
            found = total(x * chance for x, chance in chances.items())
            samples = _defectives_in_every_sample(lot.size, n, in_lot)
            for c in range(-1, n + 1):
                passed = total((in_lot - x) * chance for x, chance in chances.items() if x <= c)
                rejected = total(chance for x, chance in chances.items() if x > c)
                stated = lot.ki + lot.kv * n + lot.kr * found
                stated += lot.ka * passed + lot.kr * (lot.size - n) * rejected
                costs = total(
                    samples.count(x) * lot.outcome_cost(n, x, in_lot - x, x <= c)
                    for x in set(samples)
                )
                yield equal(stated, costs / len(samples), n=n, c=c, X=in_lot)


@claims.check("Equation 2.5", "It gives K(n, c) from the joint chances of x and X.")
def plan_from_joint_chances(lot: Lot) -> Cases:
    for n in lot.sizes:
        joint = [
            (x, in_lot - x, chance * lot.chance(lot.size, in_lot))
            for in_lot in range(lot.size + 1)
            for x, chance in _hypergeometric(lot.size, n, in_lot).items()
        ]
        for c in range(-1, n + 1):
            passed = total(y * chance for x, y, chance in joint if x <= c)
            rejected = total(chance for x, _, chance in joint if x > c)
            stated = lot.ki + lot.kv * n + lot.kr * lot.found(n)
            stated += lot.ka * passed + lot.kr * (lot.size - n) * rejected
            yield equal(stated, lot.cost(n, c), n=n, c=c)


@claims.check("Equation 2.6", "It gives K(n, c) from g(x) and E(y/x).", reading=_CAPITAL_R)
def plan_from_sample_chances(lot: Lot) -> Cases:
    for n, c in lot.plans():
        passed = total(lot.chance(n, x) * lot.left(n, x) for x in range(c + 1))
        rejected = total(lot.chance(n, x) for x in range(c + 1, n + 1))
        stated = lot.ki + lot.kv * n + lot.kr * lot.found(n)
        stated += lot.ka * passed + lot.kr * (lot.size - n) * rejected
        yield equal(stated, lot.cost(n, c), n=n, c=c)


@claims.check("Equation 3.1", "Equation 2.8 holds for each lot of a sequence.")
@claims.check("Equation 2.8", "It gives K(n, c) from F(n, c).", reading=_CAPITAL_R)
def plan_from_f(lot: Lot) -> Cases:
    for n, c in lot.plans():
        stated = lot.ki + lot.kv * n + lot.kr * (lot.found(n) + lot.size - n)
        stated += (lot.size - n) * _f(lot, n, c)
        yield equal(stated, lot.cost(n, c), n=n, c=c)


@claims.check("Equation 2.10", "It gives the cost of a plan, less that of inspecting.")
def plan_without_inspecting(lot: Lot) -> Cases:
    for n, c in lot.plans():
        stated = lot.kr * (lot.found(n) + lot.size - n) + (lot.size - n) * _f(lot, n, c)
        yield equal(stated, lot.cost(n, c) - lot.ki - lot.kv * n, n=n, c=c)


@claims.check("Equation 2.11", "It gives the cost of a plan that always accepts.")
def always_accepting(lot: Lot) -> Cases:
    for n in lot.sizes:
        found = lot.found(n)
        stated = lot.ki + lot.kv * n + lot.ka * (lot.found(lot.size) - found) + lot.kr * found
        yield equal(stated, lot.cost(n, n), n=n)


@claims.check("Equation 2.12", "It gives the cost of a plan that always rejects.")
def always_rejecting(lot: Lot) -> Cases:
    for n in lot.sizes:
        stated = lot.ki + lot.kv * n + lot.kr * (lot.size - n) + lot.kr * lot.found(n)
        yield equal(stated, lot.cost(n, -1), n=n)


@claims.check("Equation 2.13", "The c that makes its sum least gives the cheapest plan.")
def least_sum(lot: Lot) -> Cases:
    for n in lot.sizes:
        stated = {
            c: total((lot.ka * lot.rate(n, x) - lot.kr) * lot.chance(n, x) for x in range(c + 1))
            for c in range(-1, n + 1)
        }
        c = min(stated, key=stated.__getitem__)
        yield equal(stated[c], lot.gain(n), n=n)
        yield equal(lot.cost(n, c), lot.least_cost(n), n=n)


@claims.check("Equation 2.14", "It gives the best acceptance number.")
def best_acceptance_number(lot: Lot) -> Cases:
    for n in lot.sizes:
        if lot.rate(n, 0) > lot.pc:
            stated = -1
        else:
            stated = max(x for x in range(n + 1) if lot.rate(n, x) <= lot.pc)
        yield equal(lot.cost(n, stated), lot.least_cost(n), n=n)


@claims.check(
    "Equation 2.15",
    "The best acceptance number meets its inequalities.",
    misprints={"as_printed": "Its c with the subscript n+1 should be c(n)+1."},
)
def inequalities_for_c(lot: Lot, as_printed: bool = False) -> Cases:
    for n in lot.sizes:
        c = lot.acceptance_number(n)
        above = lot.acceptance_number(n + 1) if as_printed else c + 1
        if 0 <= c < n:
            stated = lot.rate(n, c) <= lot.pc < lot.rate(n, above)
            yield stated or f"the best c = {c} does not meet them at n = {n}"
        elif lot.rate(n, 0) > lot.pc:
            yield equal(lot.cost(n, -1), lot.least_cost(n), n=n)
        elif lot.rate(n, n) < lot.pc:
            yield equal(lot.cost(n, n), lot.least_cost(n), n=n)


@claims.check(
    "Equation 3.2",
    "Accepting a lot unseen costs ka E(X).",
    reading="Its sum is read as one over X, where the scan has x.",
)
def accepting_unseen(lot: Lot) -> Cases:
    stated = lot.ka * lot.found(lot.size)
    yield equal(stated, lot.cost(0, 0))


@claims.check("Equation 3.4", "A sample from a lot that has X defectives is hypergeometric.")
def sample_of_a_known_lot(lot: Lot) -> Cases:
    for n in lot.sizes:
        for in_lot in range(lot.size + 1):
            samples = _defectives_in_every_sample(lot.size, n, in_lot)
            second_form = _hypergeometric(lot.size, n, in_lot)
            yield set(second_form) == set(samples)
            for x in second_form:
                share = (ZERO + samples.count(x)) / len(samples)
                ways = comb(n, x) * comb(lot.size - n, in_lot - x)
                stated = (ZERO + ways) / comb(lot.size, in_lot)
                yield equal(stated, share, n=n, x=x, X=in_lot)
                yield equal(second_form[x], share, n=n, x=x, X=in_lot)


@claims.check("Equation 3.20", "It gives the count of defectives at which E(p) would reach pc.")
def break_even_count(lot: Lot) -> Cases:
    for n in lot.sizes:
        stated = lot.pc * (lot.t + n) - lot.r
        # The count need not be whole, so the rate is extended along its line.
        rise = lot.rate(n, 1) - lot.rate(n, 0)
        yield equal(stated, (lot.pc - lot.rate(n, 0)) / rise, n=n)


@claims.check("Equation 3.20a", "That count's whole part, kept from -1 to n, is the best c.")
def whole_part_of_the_count(lot: Lot) -> Cases:
    for n in lot.sizes:
        stated = max(-1, min(n, floor(lot.pc * (lot.t + n) - lot.r)))
        yield equal(stated, lot.acceptance_number(n), n=n)
        yield equal(lot.cost(n, int(stated)), lot.least_cost(n), n=n)


@claims.check("Equation 3.26", "It is equation 3.21 for a single lot.")
@claims.check("Equation 3.21", "It gives K(n), the cost of a sample with its best c.")
def cost_of_a_size(lot: Lot) -> Cases:
    for n in lot.sizes:
        stated = lot.ki + lot.kv * n + lot.kr * (n * lot.r / lot.t + lot.size - n)
        stated += (lot.size - n) * lot.gain(n)
        yield equal(stated, lot.least_cost(n), n=n)


@claims.check("Equation 3.27", "It is equation 3.22 for a single lot.")
@claims.check("Equation 3.22", "It gives F(n), what the chance to accept adds to an item's cost.")
def gain_of_a_size(lot: Lot) -> Cases:
    for n in lot.sizes[:-1]:
        stated = total(
            (lot.ka * (lot.r + x) / (lot.t + n) - lot.kr) * lot.chance(n, x)
            for x in range(lot.acceptance_number(n) + 1)
        )
        yield equal(stated, (lot.least_cost(n) - lot.cost(n, -1)) / (lot.size - n), n=n)


@claims.check("Equation 3.24", "Accepting unseen costs ka r/t per item.")
def accepting_an_item(lot: Lot) -> Cases:
    stated = lot.ka * lot.r / lot.t
    yield equal(stated, lot.cost(0, 0) / lot.size)
