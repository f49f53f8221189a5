"""What a 1983 program works out in a state, but does not print.

The twins keep none of it. So it is computed again with the port's own routines, in the run's
arithmetic and with its repairs, and has the bits that either engine had. Where a formula stands
inside a larger routine it is repeated here, and the tests hold it to the rows of the report.
"""

from collections.abc import Callable, Sequence
from functools import lru_cache
from types import ModuleType
from typing import Any, NamedTuple

from taracena._model.arithmetic import card_in
from taracena._model.result import Result

from .repairs import repaired_sources
from .variants import unit_loader


class LotBound(NamedTuple):
    """Equation 3.34 for one lot, with the test of Theorem 3.5 that chooses its case."""

    lbs: float  # per item
    full: bool  # whether f reaches the limit, so that 100% inspection is the best sample
    f: float  # F(N - 1)
    limit: float  # kV - kr (1 - r/t)


@lru_cache(maxsize=16)
def _units(repairs: tuple[str, ...]) -> Callable[[str], ModuleType]:
    return unit_loader(repaired_sources(repairs))


class Workings:
    """The unprinted numbers of one run. Its floats go on computing in the run's arithmetic."""

    def __init__(self, result: Result, repairs: tuple[str, ...]) -> None:
        self._unit = _units(repairs)
        self._card = card_in(result.arithmetic, result.problem)
        self._number = type(self._card[0])
        self.r0, self.t0 = self._card[4:6]
        problem = result.problem
        is_wide = result.program == "bayes4" and "wide-bound" not in repairs
        # The bound takes F at this sample size.
        self.bound_size = (problem.lots if is_wide else 1) * problem.lot_size - 1

    def r_after(self, found: int) -> float:
        """Returns r after this many defectives, rounded as the programs' loops round it."""
        return self.r0 + (found + 1) - 1.0

    def n_star(self) -> int:
        """Returns the best sample size for the first lot alone, which BAYES2 caps at N."""
        com = self._lot_in(self.r0, self.t0)
        self._unit("nstar").NSTAR(com)
        return int(min(com.sstar, com.tl))

    def unseen_costs(self, r: float, t: float, lots_left: int) -> tuple[float, float]:
        """Returns the lines R and A of equation 3.45: rejecting, and accepting."""
        com = self._lot_in(r, t)
        return lots_left * com.cr, lots_left * com.ca * com.ep

    def accepted_value(self, r: float, t: float) -> float:
        """Returns V as LASTLT rounds it in the range of Theorem 3.8."""
        com = self._lot_in(r, t)
        value: float = com.ca * com.ri / com.ti
        return value

    def rate_limits(self, t: float) -> tuple[float, float]:
        """Returns the r/t below which Theorem 3.8 accepts, and above which Theorem 3.7 rejects."""
        com = self._lot_in(self.r0, t)
        cra = com.cr / com.ca
        aminep = min(com.tl / com.ti * (cra - 1.0) + cra, com.cv / (com.ca - com.cr))
        amaxep = max(cra * (1.0 + com.tl / com.ti), 1.0 - com.cv / com.cr)
        return aminep, amaxep

    def lot_bound(self, r: float, t: float) -> LotBound:
        com, size = self._lot_in(r, t), self._number(self.bound_size)
        lbs, full = self._unit("lowbnd").LOWBND(com, size)
        f, _, _ = self._unit("func").FUNC(com, size)
        return LotBound(lbs, full, f, com.cv - com.cr * (com.ti - com.ri) / com.ti)

    def cost_of_one_item(self, r: float, t: float, *, accepting: bool) -> float:
        """Returns K' of a sample of one item, after which the lot's fate is the same either way."""
        com = self._lot_in(r, t)
        if accepting:
            cost: float = com.ci + com.cv + com.ca * com.ep * (com.tl - 1.0) + com.cr * com.ep
        else:
            cost = com.ci + com.cv + com.cr * (com.tl - 1.0 + com.ep)
        per_item: float = cost / com.tl
        return per_item

    def later_lots(self, r: float, t: float, next_values: Sequence[float]) -> float:
        """Returns the sum in equation 3.44, given the next lot's V for 0 to N more defectives."""
        com = self._lot_in(r, t)
        values = [self._number(value) for value in next_values]
        later: float = self._unit("expect").EXPECT(com, com.tl, values, 0)[2]
        return later

    def _lot_in(self, r: float, t: float) -> Any:
        """Returns the COMMON blocks for a lot in this state."""
        com = self._unit("start").START(self._card)
        com.ri, com.ti = self._number(r), self._number(t)
        com.ep = com.ri / com.ti
        return com
