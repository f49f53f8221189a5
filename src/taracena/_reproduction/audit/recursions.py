"""Checks of the recursions, of the counts of states, and of the costs at a known rate.

In each check ``stated`` is the thesis's formula, and it is compared with reference.Lot.
"""

from collections.abc import Iterable, Iterator, Sequence
from fractions import Fraction
from itertools import product

from .claims import Cases, Claims, equal
from .entry import EQUATIONS
from .grounds import SMALL_LOTS
from .reference import ZERO, Lot, runs_of, total

claims = Claims(EQUATIONS, SMALL_LOTS)

claims.definition("Equation 5.1", "It defines the efficiency of a method.")

_LARGEST_LOT_FOR_EVERY_POLICY = 3
_COUNTED_STAGES = range(1, 6)


def reachable(sizes_of_each_lot: Iterable[Iterable[int]]) -> set[tuple[int, int]]:
    """Lists the totals (items, defectives) after lots that may each take one of these sizes."""
    states = {(0, 0)}
    for sizes in sizes_of_each_lot:
        states = {(s + n, x + y) for n in sizes for y in range(n + 1) for s, x in states}
    return states


def _stages(lot: Lot) -> Iterator[tuple[Lot, int]]:
    """Yields this lot and each that can follow it, with the number of lots that are then left."""
    for earlier in range(lot.problem.lots):
        for n, x in sorted(reachable([range(lot.size + 1)] * earlier)):
            yield lot.after(n, x), lot.problem.lots - earlier


def _cost_of_every_policy(lot: Lot, lots: int) -> list[Fraction]:
    """Lists the cost of each way to choose every sample size from what was found before it."""
    if lots == 0:
        return [ZERO]
    costs = []
    for n in range(lot.size + 1):
        shares = [
            [lot.chance(n, x) * cost for cost in _cost_of_every_policy(lot.after(n, x), lots - 1)]
            for x in range(n + 1)
        ]
        this_lot = lot.least_cost(n)
        costs += [this_lot + total(choice) for choice in product(*shares)]
    return costs


def _recursion_per_lot(lot: Lot, lots_left: int) -> Fraction:
    """Returns the right side of equation 3.42."""
    sampling = min(lot.least_cost(n) + lot.later(n, lots_left - 1) for n in lot.sizes)
    rejecting = lot.kr * lot.size + lot.value(lots_left - 1)
    accepting = lot.ka * lot.size * lot.r / lot.t + lot.value(lots_left - 1)
    return min(sampling, rejecting, accepting)


@claims.check("Equation 3.42", "Its recursion gives the cost of the cheapest policy.")
def recursion_per_lot(first: Lot) -> Cases:
    """For two small lots, this also lists every policy, and so uses no recursion at all."""
    for lot, lots_left in _stages(first):
        yield equal(_recursion_per_lot(lot, lots_left), lot.value(lots_left), r=lot.r, t=lot.t)
    if first.size <= _LARGEST_LOT_FOR_EVERY_POLICY:
        yield equal(_recursion_per_lot(first, 2), min(_cost_of_every_policy(first, 2)))


@claims.check(
    "Equation 3.43",
    "It is that recursion in costs per item.",
    reading="Its sum is read as one over r, where the scan has n.",
)
def recursion_per_item(first: Lot) -> Cases:
    size = first.size
    for lot, lots_left in _stages(first):
        sampling = min((lot.least_cost(n) + lot.later(n, lots_left - 1)) / size for n in lot.sizes)
        unchanged = lot.value(lots_left - 1) / size
        stated = min(sampling, lot.kr + unchanged, lot.ka * lot.r / lot.t + unchanged)
        yield equal(stated, lot.value(lots_left) / size, r=lot.r, t=lot.t)


@claims.check(
    "Equation 3.45",
    "It is the recursion in which a lot decided unseen decides all the later ones.",
    misprints={"as_printed": "Its K(n), a cost per lot, should be K'(n), the cost per item."},
    reading="Its sum is read as ending at r + n, and its 1 - i + 1 as l - i + 1.",
)
def recursion_that_stops(first: Lot, as_printed: bool = False) -> Cases:
    size = first.size
    items = 1 if as_printed else size
    for lot, lots_left in _stages(first):
        sampling = min(
            lot.least_cost(n) / items + lot.later(n, lots_left - 1) / size for n in lot.sizes
        )
        stated = min(sampling, lots_left * lot.kr, lots_left * lot.ka * lot.r / lot.t)
        yield equal(stated, lot.value(lots_left) / size, r=lot.r, t=lot.t)


@claims.check("Equation 3.41", "It counts the states that a lot can be in.")
def possible_states(lot: Lot) -> Cases:
    for i in _COUNTED_STAGES:
        items = (i - 1) * lot.size
        stated = (ZERO + items + 1) * (items + 2) / 2
        yield equal(stated, len(reachable([range(lot.size + 1)] * (i - 1))), i=i)


@claims.check("Equation 3.46", "It counts the states of a lot if every earlier lot was sampled.")
def states_to_consider(lot: Lot) -> Cases:
    for i in _COUNTED_STAGES:
        items = (i - 1) * lot.size
        stated = (ZERO + items + 1) * (items + 2) / 2 - (ZERO + i) * (i - 1) / 2
        yield equal(stated, len(reachable([lot.sizes] * (i - 1))), i=i)


@claims.check("Equation 4.1", "It counts the states of a lot if the earlier samples are fixed.")
def states_with_fixed_sizes(lot: Lot) -> Cases:
    fixed: Sequence[int] = (lot.size, 1, lot.seen + 1, 2)
    for i in _COUNTED_STAGES:
        stated = sum(fixed[: i - 1]) + 1
        yield equal(stated, len(reachable([n] for n in fixed[: i - 1])), i=i)


def _at_a_known_rate(lot: Lot) -> tuple[Lot, Fraction]:
    """Returns a lot with the same costs whose rate p is certain, and that rate."""
    p = lot.rate()
    return Lot(lot.problem, runs_of([p**power for power in range(lot.size + 2)])), p


@claims.check("Equation 3.47", "It gives K(n, c) if the rate is known.")
def plan_at_a_known_rate(uncertain: Lot) -> Cases:
    lot, p = _at_a_known_rate(uncertain)
    for n, c in lot.plans():
        accepted = total(lot.chance(n, x) for x in range(c + 1))
        stated = lot.ki + lot.kv * n + lot.kr * (n * p + lot.size - n)
        stated += (lot.size - n) * (lot.ka * p - lot.kr) * accepted
        yield equal(stated, lot.cost(n, c), n=n, c=c)


@claims.check("Equation 3.48", "It gives K(n) if the rate is known.")
def size_at_a_known_rate(uncertain: Lot) -> Cases:
    lot, p = _at_a_known_rate(uncertain)
    for n in lot.sizes:
        if p < lot.pc:
            stated = lot.ki + lot.kv * n + lot.kr * n * p + (lot.size - n) * lot.ka * p
        else:
            stated = lot.ki + lot.kv * n + lot.kr * (n * p + lot.size - n)
        yield equal(stated, lot.least_cost(n), n=n)
