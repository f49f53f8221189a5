"""Calls of FUNC on which the fault extra-factor can strike."""

from collections.abc import Iterator
from random import Random

from taracena import Problem, bridge
from taracena._programs.repairs import repaired


def fractional_priors(count: int, arithmetic: str, seed: int = 1983) -> Iterator[bool]:
    """FUNC, with a t0 in hundredths between 1 and 100, and an n up to 100."""
    rng = Random(seed)
    for _ in range(count):
        t0 = (100 * rng.randint(1, 99) + rng.randint(1, 99)) / 100
        call = Problem(1, 0, 0.5, 1, 4, 0.5, t0, 100), rng.randint(1, 100)
        cured = repaired("extra-factor").func(*call, arithmetic=arithmetic)
        yield bridge.func(*call, arithmetic=arithmetic).g0 != cured.g0
