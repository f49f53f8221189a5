"""Problems to check things on: edge cases, and seeded random ones. All fit a 1983 card."""

import math
from collections.abc import Iterator
from random import Random

from taracena._model.problem import Problem
from taracena._programs.random_problems import random_problem
from taracena.golden._files import known_faults

# Each is Problem(l, kI, kV, kr, ka, r0, t0, N), with UL at the end where it is not N.
_EDGES = (
    Problem(2, 0, 0.6, 0.7, 14, 1, 21, 3),
    # These have the smallest lots.
    Problem(1, 0, 0.5, 1, 4, 1, 4, 1),
    Problem(3, 0, 0.5, 1, 4, 1, 4, 1),
    Problem(2, 0, 0.1, 1, 3, 0.5, 1, 1),  # FUNC divides by t + n - 1 = 0.
    Problem(1, 0, 0.5, 1, 4, 1, 4, 2),
    Problem(4, 0.1, 0.2, 1, 2, 1, 2, 2, 1),
    # E(p) = kr/ka, and kr/ka * (t + n) - r is whole: in two exactly, and in two only in decimals.
    Problem(3, 0, 1, 1, 4, 2, 8, 8),
    Problem(3, 0, 0.5, 1, 2, 1, 2, 6),
    Problem(2, 0, 0.28, 0.3, 3, 1, 10, 20),
    Problem(2, 0, 0.6, 0.7, 14, 1, 20, 20),
    # kV is far below, at and far above kr. In the last, kI is too high for any sample.
    Problem(3, 0, 0.01, 1, 10, 1, 10, 8),
    Problem(3, 0, 1, 1, 10, 1, 10, 8),
    Problem(3, 0, 50, 1, 10, 1, 10, 8),
    Problem(3, 99, 0.5, 1, 10, 1, 10, 8),
    # The priors are nearly certain, nearly empty, or fractional.
    Problem(3, 0, 0.5, 1, 10, 100, 1000, 6),
    Problem(3, 0, 0.5, 1, 10, 0.01, 500, 6),
    Problem(3, 0, 0.5, 1, 10, 19.99, 20, 6),
    Problem(3, 0, 0.5, 1, 3, 0.01, 0.03, 6),
    Problem(2, 0.5, 0.9, 1, 11, 1.3, 12.6, 15, 4),
    # SEARCH takes its rarer turns: every useful sample accepts, or every one rejects, or it scans
    # the whole right-hand stretch.
    Problem(1, 1.3, 0.5, 1, 4, 10.5, 55, 6),
    Problem(1, 0, 0.03, 0.1, 0.3, 3.5, 17, 3),
    Problem(1, 0.7, 0.92, 1, 32, 2.75, 67, 4),
    Problem(1, 0, 0.59, 1, 32, 0.25, 11, 8),
    Problem(2, 0, 0.25, 1, 2, 1, 2, 2),  # In BAYES4, DKN is 0: every size costs the same.
    # A slip in SEARCH's bound, its right-hand stretch or FIBON's scan gives a dearer plan.
    Problem(1, 0, 0.6, 1, 2, 1, 2, 6),
    Problem(1, 0, 0.6, 1, 3, 5, 18, 28),
    Problem(1, 0.03, 0.33, 0.5, 17.6, 0.46, 17, 15),
    # ka is barely or far above kr. The last two have many lots, and a large lot.
    Problem(2, 0, 0.01, 1, 1.01, 9, 10, 12),
    Problem(2, 0, 0.9, 1, 900, 0.1, 90, 12),
    Problem(1, 0, 0.5, 1, 1000, 0.5, 500, 1000),
    Problem(2, 0, 0.95, 1, 9999, 0.9, 9999, 9),  # It fills all 20 Fibonacci numbers.
    Problem(2, 0, 0.48, 0.5, 9999, 0.45, 9999, 9),  # It needs more than 20.
    Problem(8, 0, 1.1, 1, 6, 1, 6, 4, 3),
    Problem(1, 0, 0.28, 0.3, 3, 1, 10, 1000),
    # The rest show slips in a port that prints only V and the plan (studies/slips.py).
    # The best first sample has c = -1: it cannot accept, and is taken for what it teaches.
    Problem(4, 0, 0.9, 1, 30, 1, 8, 4),
    # The n* of all lots taken as one is above N, and the best size up to N is below N.
    Problem(3, 0, 0.9, 1, 20, 3, 30, 12),
    # Method 1 has different sizes for different lots, and ka/kr is not whole.
    Problem(5, 0, 0.9, 1, 2.5, 2.4, 5, 5, 2),
    # Equation 3.20 comes within 0.01 of a whole number: twice from below, then from above.
    Problem(1, 0.5, 0.15, 0.5, 3.02, 0.5, 3, 6),
    Problem(3, 0, 1.8, 2, 42.93, 1.5, 30, 3, 2),
    Problem(4, 0, 1.4, 2, 68.69, 0.2, 3, 3, 2),
    Problem(1, 0, 0.9, 1, 11.88, 0.5, 5, 2),
    # A sample above bound 3.39 pays in later lots, and n* is above UL.
    Problem(3, 0, 0.1, 1, 1.2, 27, 30, 6, 2),
    # Some samples accept even if every item in them is defective.
    Problem(3, 0, 0.2, 2, 2.4, 2.7, 3, 7, 3),
    # A sample of no items, which is not allowed, would win by rounding.
    Problem(1, 0, 1.2, 1, 4.36, 0.2, 3, 23),
)
# These catch the slips of the study's second set that all the other edge cases miss. They stand
# apart so that the study can still measure the others on slips that had no part in choosing them.
CHOSEN_WITH_SECOND_SET = (
    # In some state, a sample saves less than 0.001. In the first, c also falls below -1.
    Problem(4, 0, 0.22, 0.3, 2.1, 2.2, 10, 8),
    Problem(4, 0, 0.5, 1, 2, 1.2, 3, 3),
    # One lot alone is not worth sampling, but the sequence is.
    Problem(2, 1.29, 0.51, 1, 21.95, 1.6, 64.49, 36),
    Problem(6, 0, 0.6, 0.5, 15, 0.1, 2, 1),
    # The cost has two dips, and n* is below a UL that is below N.
    Problem(2, 0, 1, 1, 10, 0.5, 3, 17, 15),
    # n* is above 50.
    Problem(2, 0, 0.05, 1, 10, 1, 10, 54),
    # n* is a sample that cannot accept.
    Problem(2, 0.5, 0.3, 1, 10, 3.2, 20, 2),
    # Method 1's later sizes depend on just how many items it has sampled before.
    Problem(4, 0, 0.6, 2, 3, 1.3, 2, 4),
    Problem(3, 0, 1.47, 2.84, 9.18, 1, 5, 5),
)


def edge_cases() -> list[Problem]:
    """Gives the problems above, and the deck of each 1983 fault."""
    faults = [fault.problem for fault in known_faults().values()]
    return [*_EDGES, *CHOSEN_WITH_SECOND_SET, *faults]


def random_problems(count: int, seed: int) -> Iterator[Problem]:
    """Yields single lots (35%), sequences small enough for BAYES2 (45%), and longer ones (20%)."""
    rng = Random(seed)
    for _ in range(count):
        shape = rng.random()
        if shape < 0.35:
            lots = 1
            # Sizes run up to 500 on a log scale, and the root makes the larger ones likelier.
            lot_size = round(math.pow(500, math.sqrt(rng.random())))
        elif shape < 0.8:
            lots = rng.randint(2, 4)
            lot_size = rng.randint(1, 30 // (lots - 1))  # At most 30 items precede the last lot.
        else:
            lots = rng.randint(2, 8)
            lot_size = rng.randint(10, 60)
        yield random_problem(rng, lots, lot_size)
