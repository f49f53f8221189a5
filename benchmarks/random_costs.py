"""The solver on seeded random problems from the whole of its range.

usage: python benchmarks/random_costs.py [tolerance | exact] [PROBLEMS OF EACH SHAPE]
"""

import math
import sys
import time
from random import Random
from statistics import median
from typing import NamedTuple

import taracena
from taracena import Problem
from taracena._model.problem import describe


class Shape(NamedTuple):
    lots: int
    smallest: int
    largest: int

    def __str__(self) -> str:
        sizes = sorted({self.smallest, self.largest})
        return f"{self.lots:,} lots of " + " to ".join(f"{size:,}" for size in sizes)


# Each with how many problems to draw. The exact ones lie on the limits of the exact solver.
SHAPES = {
    "tolerance": (
        30,
        [
            Shape(3, 20_000, 20_000),
            Shape(52, 10_000, 10_000),
            Shape(250, 100_000, 100_000),
            Shape(1000, 100, 100),
            Shape(1000, 1_000_000, 1_000_000),
            Shape(300, 50, 500),
            Shape(30, 100, 100_000),
        ],
    ),
    "exact": (
        6,
        [
            Shape(2, 25_000, 25_000),
            Shape(5, 10_000, 10_000),
            Shape(50, 1000, 1000),
            Shape(500, 10, 10),
            Shape(12, 500, 6000),
        ],
    ),
}


def draw(rng: Random, shape: Shape) -> tuple[Problem, list[int]]:
    """Costs and a prior near enough to a break-even rate that there is something to decide."""

    def between(low: float, high: float) -> float:
        return float(f"{low * math.pow(high / low, rng.random()):.3g}")

    kv = between(0.01, 1) if rng.random() < 0.5 else between(1, 5)
    ki = between(0.05, 500) if rng.random() < 0.6 else 0
    ka = between(1.2, 10_000)
    rate = min(between(0.2, 5) * min(kv, 1) / ka, 0.9)
    r0 = between(0.3, 5) if rng.random() < 0.6 else between(0.001, 500)
    sizes = [rng.randint(shape.smallest, shape.largest) for _ in range(shape.lots)]
    return Problem(shape.lots, ki, kv, 1, ka, r0, float(f"{r0 / rate:.3g}"), max(sizes)), sizes


def measure(shape: Shape, count: int) -> None:
    rng, times, missed = Random(str(shape)), [], 0
    for _ in range(count):
        problem, sizes = draw(rng, shape)
        start = time.perf_counter()
        found = taracena.solve(problem, lot_sizes=sizes)
        times.append((time.perf_counter() - start, describe(problem)))
        missed += found.error_bound > 0.0005 * (found.value - found.error_bound)
    middle, (worst, where) = median(spent for spent, _ in times), max(times)
    print(
        f"{shape}: median {middle:.2f} s, worst {worst:.2f} s on {where}; "
        f"{missed} of {count} missed the tolerance",
        flush=True,
    )


def main(kind: str = "", count: str = "") -> None:
    for name in [kind] if kind else SHAPES:
        usual, shapes = SHAPES[name]
        print(name)
        for shape in shapes:
            measure(shape, int(count or usual))


if __name__ == "__main__":
    main(*sys.argv[1:])
