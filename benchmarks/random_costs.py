"""The solver on seeded random problems from the whole of its range.

usage: python benchmarks/random_costs.py [tolerance | exact] [PROBLEMS OF EACH SHAPE]

It draws kV/kr from 0.01 to 5, ka/kr up to 10,000, and r0 from 0.001 to 500. The exact problems lie
at or near the limits for an exact answer. These times are from two cores of an AMD EPYC, and leave
out the start of Python. Every problem met its tolerance.

   lots            size  accuracy  problems  median   worst
      3          20,000    0.0005        30  0.06 s  0.21 s
     52          10,000    0.0005        30  0.17 s  0.85 s
    250         100,000    0.0005        30  0.16 s  0.40 s
  1,000             100    0.0005        30  0.65 s   7.2 s
  1,000       1,000,000    0.0005        30  0.44 s   2.0 s
    300       50 to 500    0.0005        30  0.21 s    22 s
     30  100 to 100,000    0.0005        30  0.12 s   3.6 s
      2          25,000     exact         6  0.11 s   1.3 s
      5          10,000     exact         6  0.85 s    31 s
     50           1,000     exact         6    52 s    63 s
    500              10     exact         6   3.3 s   5.5 s
     12    500 to 6,000     exact         6  0.69 s   6.7 s

The three slowest problems have kV below a quarter of kr. Six problems of a size are few, so an
exact run can take longer than these.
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
