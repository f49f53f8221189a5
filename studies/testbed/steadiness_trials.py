"""Simulated records, and what the test of a steady rate makes of them."""

import numpy as np

from taracena._planner.logs.record import Record
from taracena._planner.steadiness import Steadiness, assess

# Lots, the sample sizes to draw from, and the defect rate
SHAPES = (
    (12, (80, 125, 200), 0.03),
    (30, (125,), 0.075),
    (30, (125,), 0.04),
    (54, (50,), 0.23),
    (30, (20, 500), 0.002),
    (200, (50,), 0.001),
)


def simulate(shape: tuple[int, tuple[int, ...], float], kind: str, count: int) -> list[Steadiness]:
    """``kind`` is steady, halved (half-way) or wandering (a beta of shape 1.5)."""
    (lots, sizes, rate), rng, found = shape, np.random.default_rng(7), []
    for _ in range(count):
        n, p = rng.choice(sizes, lots), np.full(lots, rate)
        if kind == "halved":
            p[lots // 2 :] /= 2
        elif kind == "wandering":
            p = rng.beta(1.5, 1.5 / rate - 1.5, lots)
        found.append(assess(Record(tuple(range(lots)), tuple(n), tuple(rng.binomial(n, p)))))
    return found
