"""Fixed problems that take each field to the ends of its range: the wide cases.

Every number fits a 1983 card, and every problem fits the listing's tables of states and of
sample sizes. The sizes stop well short of what those tables hold wherever a port in plain Python
that tries every sample size would need more than a few seconds for one run.
"""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from decimal import Decimal

from taracena import golden
from taracena._model.call import SIZED, UNITS, Call
from taracena._model.problem import Problem
from taracena._model.result import PROGRAMS

from .checks import calls_for

_METHODS = ("bayes3", "bayes4", "bayes5")
# The programs that the thesis ran on each example. Examples 8 and 9 are single lots.
_EXAMPLES = {
    **dict.fromkeys((1, 2, 3), PROGRAMS),
    **dict.fromkeys((4, 5, 6, 7), _METHODS),
    **dict.fromkeys((8, 9), ("bayes2",)),
}

# Each is Problem(l, kI, kV, kr, ka, r0, t0, N), with UL at the end where it is not N.
# Sampling pays in each of these, so that every cost bears on the answer.
_TO_SCALE = (
    Problem(1, 0.7, 0.6, 1, 8.7, 1, 9, 40),
    Problem(2, 0.1, 0.7, 1, 9.3, 1, 9, 14),
    Problem(3, 0.1, 0.4, 1, 2.3, 2, 5, 7),
)
# Multiplying every cost by one number multiplies V by it, and changes no plan. The first and the
# last of these reach the last column of a card's field.
_UNITS_OF_MONEY = ("0.00001", "0.001", "70", "2000", "100000")

_SMALL_LOTS = (
    # The costs are all near the largest, and then lie as far apart as they can.
    Problem(3, 9999, 300000, 700000, 999999, 2.1, 3, 6),
    Problem(2, 999999, 999999, 400000, 900000, 2, 5, 6),
    Problem(2, 0, 0.000001, 0.000002, 0.000009, 1, 5, 6),
    Problem(2, 0.000001, 0.000001, 0.000001, 0.000003, 1, 3, 9),
    # The priors are firm, with an ordinary defect rate, a high one, and then with rare defects.
    Problem(3, 0, 0.5, 1, 10.3, 2000, 20001, 6),
    Problem(2, 0, 0.5, 1, 10.3, 95000, 999999, 9),
    Problem(2, 0, 0.05, 1, 1.11, 900000, 999999, 9),
    Problem(3, 0, 0.0001, 1, 6100, 5, 30001, 8),
    Problem(2, 0, 0.01, 1, 9100, 0.5, 999999, 6),
    # The priors are all but empty.
    Problem(3, 0, 0.5, 1, 9.3, 0.002, 0.015625, 6),
    Problem(2, 0, 0.1, 1, 9100, 0.000001, 0.0625, 6),
)

_LARGE = (
    # ka is as far above kr as it can be. SEARCH has too few Fibonacci numbers for that.
    (Problem(2, 0, 0.1, 1, 600000, 1, 999999, 6), ("func", "fibon", *PROGRAMS)),
    # The sequences are long. Method 1 has room for 21 lots.
    (Problem(21, 0, 0.9, 1, 9.3, 1, 9, 1), PROGRAMS),
    (Problem(11, 0, 0.9, 1, 9.3, 1, 9, 3), PROGRAMS),
    (Problem(21, 0, 80000, 90000, 830000, 1, 9, 12, 8), _METHODS),
    (Problem(50, 0, 0.9, 1, 9.3, 1, 9, 3, 1), ("bayes4", "bayes5")),
    # BAYES2 has room for 100 items before the last lot, and this policy inspects them all.
    (Problem(2, 0, 0.1, 1, 21, 2, 30, 100), ("bayes2",)),
    # Hundreds of items are inspected before the last lot, and hundreds may be defective.
    (Problem(7, 0, 0.05, 1, 9.3, 2, 5, 90), _METHODS),
    # The lots are large, and so are n and c.
    (Problem(2, 0, 0.6, 1, 10.3, 3, 30, 400, 150), _METHODS),
    (Problem(1, 0, 0.42, 1, 2.3, 20, 46, 600), UNITS),
    (Problem(1, 0, 0.4, 1, 310, 1, 200, 2500), UNITS),
    (Problem(1, 900, 55000, 60000, 990000, 2, 30, 2500), UNITS),
)
# These catch slips of the study that all the other fixed problems miss. They stand apart so that
# the study can still measure the others on slips that had no part in choosing them.
CHOSEN_FOR_SLIPS = {
    # The fraction in t changes a c.
    Problem(2, 0, 0.5, 1, 2.3, 1, 2.75, 4): ("bayes2",),
    # One lot costs over 100,000 an item, and over 10 million in all.
    Problem(2, 0, 330000, 400000, 990000, 2, 5, 34): _METHODS,
    # A firm prior still learns enough to change a decision.
    Problem(2, 0, 0.9098, 1, 9100, 3, 30001, 8): UNITS,
    Problem(1, 0, 0.912, 1, 9100, 3, 30001, 400): UNITS,
    # The n* of over 500 pooled items is below N.
    Problem(3, 0, 1.1, 1, 20.3, 1, 15, 250): _METHODS,
    # Method 1's size still changes after ten lots, and then Method 2A's depends on them all.
    Problem(14, 0, 1, 1, 9.3, 1, 9, 10): _METHODS,
    Problem(14, 0, 1.6, 1, 9.3, 1, 9, 12): _METHODS,
}
# One sample from the largest lot is quick in any port, but a search through all its sizes is not.
# Our Python port takes no larger lot, and it too may be checked as a port.
_LARGEST_LOT = Problem(1, 5, 0.6, 1, 10.3, 2, 20, 20_000)
_SAMPLES_OF_THE_LARGEST_LOT = (1, 50, 300, 1200)


def wide_calls(units: Sequence[str]) -> list[Call]:
    """Returns the calls of these units on the wide cases, the small lots first."""
    calls: list[Call] = []
    for problem, its_units in _cases():
        calls += calls_for(problem, [unit for unit in units if unit in its_units])
    for unit in SIZED:
        if unit in units:
            calls += _calls_on_the_largest_lot(unit)
    return calls


def _cases() -> Iterator[tuple[Problem, Sequence[str]]]:
    """Yields each problem with the units that are asked for it."""
    for factor in _UNITS_OF_MONEY:
        for problem in _TO_SCALE:
            yield in_other_money(problem, Decimal(factor)), UNITS
    for problem in _SMALL_LOTS:
        yield problem, UNITS
    for number, programs in _EXAMPLES.items():
        yield golden.example(number), ("func", "fibon", "search", *programs)
    yield from _LARGE
    yield from CHOSEN_FOR_SLIPS.items()


def in_other_money(problem: Problem, factor: Decimal) -> Problem:
    """Multiplies every cost in decimals, so that each product still fits a card."""
    ki, kv, kr, ka = (float(Decimal(repr(cost)) * factor) for cost in problem.card[:4])
    return replace(problem, ki=ki, kv=kv, kr=kr, ka=ka)


def _calls_on_the_largest_lot(unit: str) -> list[Call]:
    if unit == "fibon":
        return [Call(unit, _LARGEST_LOT, _SAMPLES_OF_THE_LARGEST_LOT)]
    return [Call(unit, _LARGEST_LOT, (n,)) for n in _SAMPLES_OF_THE_LARGEST_LOT]
