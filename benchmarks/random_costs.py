"""The solver on seeded random costs and priors, at sizes like those of speed.py.

usage: python benchmarks/random_costs.py
"""

import time
from dataclasses import replace
from random import Random
from statistics import median

import taracena
from taracena import Problem
from taracena._model.problem import describe
from taracena._verify.cases import random_problem

# Lots, their size, and how many problems to draw
SIZES = (
    (52, 10_000, 40),
    (12, 5000, 40),
    (250, 100_000, 40),
    (250, 100, 20),
    (1000, 1_000_000, 20),
    (5, 1000, 40),
)


def problems(lots: int, size: int, count: int) -> list[Problem]:
    """Those of crosscheck, with priors up to 100 times as firm and setups 100 times as dear."""
    rng, found = Random(1983), []
    for _ in range(count):
        problem, firmer = random_problem(rng, lots, size), rng.choice([1, 1, 10, 100])
        prior = {"r0": round(problem.r0 * firmer, 2), "t0": round(problem.t0 * firmer, 2)}
        found.append(replace(problem, ki=problem.ki * rng.choice([1, 100]), ul=None, **prior))
    return found


def main() -> None:
    for lots, size, count in SIZES:
        times, missed = [], 0
        for problem in problems(lots, size, count):
            start = time.perf_counter()
            missed += bool(taracena.solve(problem).warnings)
            times.append((time.perf_counter() - start, describe(problem)))
        middle, (worst, where) = median(spent for spent, _ in times), max(times)
        print(
            f"{lots} lots of {size:,}: median {middle:.2f} s, worst {worst:.2f} s on {where}; "
            f"{missed} of {count} missed the tolerance",
            flush=True,
        )


if __name__ == "__main__":
    main()
