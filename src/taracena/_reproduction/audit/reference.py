"""The thesis's model from first principles, which its equations are checked against.

Only three things are assumed. Each item is defective with the same chance p. The prior of p has
the moments of a beta distribution. And an outcome costs what equations 2.2 and 2.3 define.
Everything else is found by listing the outcomes and applying Bayes' rule. So this module uses no
posterior parameters, no formula for g(x), and no formula for c, F(n) or K(n).
"""

from collections.abc import Iterable, Iterator
from fractions import Fraction
from functools import cache
from itertools import pairwise
from math import comb

from taracena._model.problem import Problem
from taracena._optimal.rational import exactly

ZERO = exactly(0)

# Entry [good][bad] is the chance that the first items are good and bad in one given order.
Runs = list[list[Fraction]]


def total(terms: Iterable[Fraction]) -> Fraction:
    return sum(terms, ZERO)


def runs_of(moments: list[Fraction]) -> Runs:
    """Returns the means of p**bad * (1 - p)**good, given those of 1, p, p**2 and so on."""
    runs = [moments]
    while len(runs[-1]) > 1:
        # One more factor of 1 - p turns each mean into the difference of two neighbours.
        runs.append([mean - next_mean for mean, next_mean in pairwise(runs[-1])])
    return runs


def beta_runs(r0: Fraction, t0: Fraction, most_items: int) -> Runs:
    """Returns the chances of all runs of up to so many items, under a beta prior."""
    moments = [ZERO + 1]
    for i in range(most_items):
        moments.append(moments[-1] * (r0 + i) / (t0 + i))
    return runs_of(moments)


class Lot:
    """A lot of a problem, once ``seen`` earlier items have shown ``bad`` defectives.

    Costs are per lot. As in the thesis, n is the size of the sample, x is the number of
    defectives in it, and y is the number in the rest of the lot. The attributes r and t are
    there for the thesis's formulas, and no method uses them.

    The methods run, chance, joint, rate, gain, least_cost, later and value remember their
    results. Each is described under its name with a leading underscore.
    """

    def __init__(
        self,
        problem: Problem,
        runs: Runs,
        seen: int = 0,
        bad: int = 0,
        family: "dict[tuple[int, int], Lot] | None" = None,
    ) -> None:
        self.problem, self.runs, self.seen, self.bad = problem, runs, seen, bad
        self.size = problem.lot_size
        self.sizes = range(1, self.size + 1)
        self.ki, self.kv = exactly(problem.ki), exactly(problem.kv)
        self.kr, self.ka = exactly(problem.kr), exactly(problem.ka)
        self.pc = self.kr / self.ka
        self.r, self.t = exactly(problem.r0) + bad, exactly(problem.t0) + seen

        # The lots of one problem are kept by their state, since each remembers its results.
        self._family = family or {(seen, bad): self}
        self.run, self.chance, self.joint = (
            cache(self._run),
            cache(self._chance),
            cache(self._joint),
        )
        self.rate, self.gain = cache(self._rate), cache(self._gain)
        self.least_cost, self.value = cache(self._least_cost), cache(self._value)
        self.later = cache(self._later)
        self._shares = cache(self._outcome_shares)

    def after(self, n: int, x: int) -> "Lot":
        """Returns the next lot, if a sample of n from this one shows x defectives."""
        state = self.seen + n, self.bad + x
        if state not in self._family:
            self._family[state] = Lot(self.problem, self.runs, *state, self._family)
        return self._family[state]

    def _run(self, bad: int, good: int) -> Fraction:
        """Returns the chance that the next items are so many bad and good ones, in one order."""
        good_before = self.seen - self.bad
        return self.runs[good_before + good][self.bad + bad] / self.runs[good_before][self.bad]

    def _chance(self, n: int, x: int) -> Fraction:
        """Returns the chance of x defectives among the next n items."""
        return comb(n, x) * self.run(x, n - x)

    def _joint(self, n: int, x: int, y: int) -> Fraction:
        """Returns the chance of x defectives in the sample and y in the rest."""
        return comb(n, x) * comb(self.size - n, y) * self.run(x + y, self.size - x - y)

    def _rate(self, n: int = 0, x: int = 0) -> Fraction:
        """Returns the chance that one more item is defective, after x were among n."""
        return self.run(x + 1, n - x) / self.run(x, n - x)

    def left(self, n: int, x: int) -> Fraction:
        """Returns the expected number of defectives in the rest of the lot."""
        rest = range(self.size - n + 1)
        return total(y * self.joint(n, x, y) for y in rest) / self.chance(n, x)

    def found(self, n: int) -> Fraction:
        """Returns the expected number of defectives among the next n items."""
        return total(x * self.chance(n, x) for x in range(n + 1))

    def outcome_cost(self, n: int, x: int, y: int, accepted: bool) -> Fraction:
        """Returns the cost of one outcome. With n = 0 no sample is taken."""
        sample = self.ki + self.kv * n + self.kr * x if n > 0 else ZERO
        return sample + (self.ka * y if accepted else self.kr * (self.size - n))

    def _outcome_shares(self, n: int, accepted: bool) -> list[Fraction]:
        """Returns what each x adds to the expected cost, if the rest is accepted or rejected."""
        rest = range(self.size - n + 1)
        return [
            total(self.joint(n, x, y) * self.outcome_cost(n, x, y, accepted) for y in rest)
            for x in range(n + 1)
        ]

    def cost(self, n: int, c: int) -> Fraction:
        """Returns the expected cost of the plan (n, c). With n = 0, c = 0 accepts unseen."""
        return total(self._shares(n, x <= c)[x] for x in range(n + 1))

    def _least_cost(self, n: int) -> Fraction:
        """Returns the expected cost of a sample of n, with the best decision for each x."""
        return total(map(min, self._shares(n, True), self._shares(n, False)))

    def plans(self) -> Iterator[tuple[int, int]]:
        """Yields every sampling plan (n, c)."""
        for n in self.sizes:
            for c in range(-1, n + 1):
                yield n, c

    def samples(self) -> Iterator[tuple[int, int]]:
        """Yields every result (n, x) that a sample can have."""
        return ((n, x) for n, x in self.plans() if x >= 0)

    def acceptance_number(self, n: int) -> int:
        """Returns the largest x after which accepting an item costs no more than rejecting it."""
        return max((x for x in range(n + 1) if self.ka * self.rate(n, x) <= self.kr), default=-1)

    def _gain(self, n: int) -> Fraction:
        """Returns F(n): the cost of an item after the best decision, less that of rejecting it."""
        return total(
            self.chance(n, x) * min(ZERO, self.ka * self.rate(n, x) - self.kr) for x in range(n + 1)
        )

    def _later(self, n: int, lots: int) -> Fraction:
        """Returns the least expected cost of so many lots after this one, if it samples n."""
        if lots == 0:
            return ZERO
        return total(self.chance(n, x) * self.after(n, x).value(lots) for x in range(n + 1))

    def _value(self, lots: int) -> Fraction:
        """Returns the least expected cost of so many lots, of which this is the first."""
        if lots == 0:
            return ZERO
        return min(self.least_cost(n) + self.later(n, lots - 1) for n in range(self.size + 1))
