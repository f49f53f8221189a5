"""The thesis's definitions in exact rational arithmetic, for small problems.

Inputs count as the decimals that they print as: 0.7 is 7/10.
"""

from bisect import bisect_right
from collections.abc import Callable
from fractions import Fraction
from functools import cache
from itertools import count
from math import prod
from operator import mul
from typing import cast

from gmpy2 import mpq

from taracena._model.plan import Plan
from taracena._model.problem import Problem


def _exactly(number: float) -> Fraction:
    """An mpq, which behaves as a Fraction and is ten times faster."""
    return cast(Fraction, mpq(Fraction(repr(number))))


class Rational:
    """A state is s items inspected with x defectives. Costs are per item."""

    def __init__(self, problem: Problem) -> None:
        self.lots, self.size = problem.lots, problem.lot_size
        self.ki, self.kv, self.kr, self.ka, self.r0, self.t0 = map(_exactly, problem.card[:6])
        self.pc = self.kr / self.ka
        self.zero = _exactly(0)
        self.problem = problem
        self.p, self.c, self.k = cache(self._p), cache(self._c), cache(self._k)
        self.options = cache(self._options)
        self.g = cache(self._g)
        self._known_f = cache(self._f)
        self.later = cache(self._later)
        self.value = cache(self._value)

    def _p(self, s: int = 0, x: int = 0) -> Fraction:
        return (self.r0 + x) / (self.t0 + s)

    def blind(self, s: int = 0, x: int = 0) -> Fraction:
        """The better of accepting and rejecting without a sample."""
        return min(self.kr, self.ka * self.p(s, x))

    def _g(self, n: int, s: int = 0, x: int = 0) -> list[Fraction]:
        """The chance of 0 to n defectives (equations 3.18 and 3.16)."""
        r, t = self.r0 + x, self.t0 + s
        # Whole numbers over one denominator, so that each g(x) is reduced only once.
        scale = r.denominator * t.denominator
        bad, good, seen = (int(number * scale) for number in (r, t - r, t))
        weight = prod(range(good, good + n * scale, scale))
        total = prod(range(seen, seen + n * scale, scale))
        g = [mpq(weight, total)]
        for y in range(n):
            weight = (
                weight * (bad + y * scale) * (n - y) // ((y + 1) * (good + (n - y - 1) * scale))
            )
            g.append(mpq(weight, total))
        return g

    def _c(self, n: int, s: int = 0, x: int = 0) -> int:
        """Equation 2.14."""
        return bisect_right(range(n + 1), self.pc, key=lambda y: self.p(s + n, x + y)) - 1

    def f(self, n: int, s: int = 0, x: int = 0, c: int | None = None) -> Fraction:
        return self._known_f(n, s, x, c)  # one entry, however the arguments are spelt

    def _f(self, n: int, s: int = 0, x: int = 0, c: int | None = None) -> Fraction:
        """Equation 2.7, by default at the best c."""
        accepted = self.g(n, s, x)[: (self.c(n, s, x) if c is None else c) + 1]
        chance, found = sum(accepted, self.zero), sum(map(mul, accepted, count()), self.zero)
        return self.ka * ((self.r0 + x) * chance + found) / (self.t0 + s + n) - self.kr * chance

    def _k(self, n: int, s: int = 0, x: int = 0, c: int | None = None) -> Fraction:
        """Equation 2.8, over N."""
        left = self.size - n
        sample = self.ki + n * (self.kv + self.kr * self.p(s, x))
        return (sample + left * (self.kr + self.f(n, s, x, c))) / self.size

    def _later(self, lot: int, n: int, s: int = 0, x: int = 0) -> Fraction:
        """The expected cost of the lots after this one, once n items are seen."""
        if lot == self.lots:
            return self.zero
        chances = enumerate(self.g(n, s, x))
        return sum((g * self.value(lot + 1, s + n, x + y) for y, g in chances), self.zero)

    def _options(self, lot: int, s: int = 0, x: int = 0) -> list[Fraction]:
        """The lines of recursion 3.43: not sampling, and then n = 1 to N."""
        now = [self.blind(s, x), *(self.k(n, s, x) for n in range(1, self.size + 1))]
        return [cost + self.later(lot, n, s, x) for n, cost in enumerate(now)]

    def _value(self, lot: int = 1, s: int = 0, x: int = 0) -> Fraction:
        return min(self.options(lot, s, x))

    def cost(self, plan: Callable[[int, int, int], Plan]) -> Fraction:
        """The expected cost of following ``plan(lot, s, x)``, summed over the lots."""
        total, chances = self.zero, {(0, 0): self.zero + 1}
        for lot in range(1, self.lots + 1):
            following: dict[tuple[int, int], Fraction] = {}
            for (s, x), chance in chances.items():
                _, n, c = plan(lot, s, x)
                total += chance * (self.k(n, s, x, c) - (0 if n else self.ki / self.size))
                for y, g in enumerate(self.g(n, s, x) if lot < self.lots else ()):
                    following[s + n, x + y] = following.get((s + n, x + y), self.zero) + chance * g
            chances = following
        return total
