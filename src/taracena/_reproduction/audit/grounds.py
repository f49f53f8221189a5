"""The seeded problems on which the claims are tried. Exact fractions are slow, so all are small."""

from collections.abc import Iterator
from dataclasses import replace
from random import Random

from taracena._model.problem import Problem, describe
from taracena._optimal.rational import Rational, exactly
from taracena._programs.random_problems import random_problem

from .claims import Ground
from .reference import Lot, beta_runs

SEED = 1983
SINGLE_LOT_COUNT, SEQUENCE_COUNT, SMALL_LOT_COUNT = 400, 100, 60

_LARGEST_SINGLE_LOT = 60
_MOST_LOTS, _MOST_ITEMS_IN_A_SEQUENCE = 4, 18

# Theorems 3.7 and 3.8 apply only where the prior is firm and the lot is small. So in every
# fourth problem the prior is worth 20 times as many items, and the lot has 2 to 12 items.
_FIRM_EVERY, _FIRMER_BY, _FIRM_LOT_SIZES = 4, 20, range(2, 13)

# A small lot of each size is the first of so many.
_LOTS_BY_SIZE = {2: 3, 3: 2, 4: 2, 5: 1, 6: 1}


def single_lot_problems() -> Iterator[Problem]:
    rng = Random(SEED)
    for i in range(SINGLE_LOT_COUNT):
        problem = random_problem(rng, 1, rng.randint(2, _LARGEST_SINGLE_LOT))
        if i % _FIRM_EVERY == 0:
            problem = replace(
                problem,
                r0=round(_FIRMER_BY * problem.r0, 2),
                t0=round(_FIRMER_BY * problem.t0, 2),
                lot_size=_FIRM_LOT_SIZES[i % len(_FIRM_LOT_SIZES)],
                ul=None,
            )
        yield problem


def sequence_problems() -> Iterator[Problem]:
    rng = Random(SEED)
    for _ in range(SEQUENCE_COUNT):
        lots = rng.randint(2, _MOST_LOTS)
        yield random_problem(rng, lots, rng.randint(2, _MOST_ITEMS_IN_A_SEQUENCE // lots))


def _small_lots() -> list[Lot]:
    """Returns lots of 2 to 6 items, of which every second one follows an earlier sample.

    Their round numbers make many ties. Two in three have a prior in whole numbers, for which
    the thesis's integrals and factorials have exact values.
    """
    rng = Random(SEED)
    lots = []
    for i in range(SMALL_LOT_COUNT):
        size = rng.randint(2, 6)
        kr = rng.choice([0.5, 1, 2])
        ka = kr * rng.choice([1.5, 2, 3, 4, 6])
        kv = kr * rng.choice([0.125, 0.25, 0.5, 0.75, 1, 1.5])
        t0: float = rng.randint(2, 12)
        r0: float = rng.randint(1, round(t0) // 2)
        if i % 3 == 2:
            r0, t0 = r0 - 0.25, t0 + 0.5
        ki = rng.choice([0, 0.25, 1])
        problem = Problem(_LOTS_BY_SIZE[size], ki, kv, kr, ka, r0, t0, size)
        # One lot may come first, and some checks look a lot or two items further ahead.
        most_items = (1 + max(problem.lots, 2)) * size + 2
        lot = Lot(problem, beta_runs(exactly(r0), exactly(t0), most_items))
        if i % 2 == 1:
            n = rng.randint(1, size)
            lot = lot.after(n, rng.randint(0, n // 2))
        lots.append(lot)
    return lots


def _describe_lot(lot: Lot) -> str:
    words = describe(lot.problem)
    return f"{words} in the state ({float(lot.r):g}, {float(lot.t):g})" if lot.seen else words


def _describe_model(model: Rational) -> str:
    return describe(model.problem)


SINGLE_LOTS = Ground(
    "seeded single lots", lambda: list(map(Rational, single_lot_problems())), _describe_model
)
SEQUENCES = Ground(
    "seeded sequences", lambda: list(map(Rational, sequence_problems())), _describe_model
)
SMALL_LOTS = Ground("seeded small lots", _small_lots, _describe_lot)
THESIS = Ground("", lambda: [None], lambda _: "")
