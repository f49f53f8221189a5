"""The plans of a solved lattice, at any total (docs/development/solver.md, "The policy").

There are too many states to list, so a plan is worked out from the lattice's tables when it is
asked for. A pickle holds those tables, and must give the same plans in every later release. So a
better rule for choosing a sample needs a new class, and this one must stay as it is.
"""

from collections.abc import Callable
from functools import cached_property, lru_cache
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from taracena._model.checks import InputError
from taracena._model.lots import Lots

from .compiled import kernel
from .gaps import Gaps
from .model import Counts, Reals, tie
from .plans import Plans, row_plans
from .structs import set_fields
from .targets import Targets

_MOST_CACHED = 5e7  # sample sizes, over all the rows that are remembered


class SolvedRow(NamedTuple):
    """What the policy needs of a LatticeRow (kernel/structs.h), as plain data."""

    fewest: int
    inspected: int
    stretches: list[list[int]]  # the first, last and place of the band's two, and of break_even
    worst: float
    unseen_gap: Reals
    upper: NDArray[np.float32]

    @classmethod
    def from_struct(cls, row: Any) -> "SolvedRow":
        stretches = [
            [cells.first, cells.last, cells.place] for cells in (*row.band, row.break_even)
        ]
        unseen_gap, upper = row.arrays["unseen_gap"], row.arrays["upper"]
        return cls(row.fewest, row.inspected, stretches, row.worst, unseen_gap, upper)

    def to_struct(self, gaps: Gaps) -> Any:
        row = gaps.row(self.fewest, self.inspected, self.stretches)
        # An array that comes out of a pickle may be read-only or unaligned.
        unseen_gap = np.require(self.unseen_gap, np.float64, ("C", "ALIGNED", "WRITEABLE"))
        upper = np.require(self.upper, np.float32, ("C", "ALIGNED", "WRITEABLE"))
        set_fields(row, worst=self.worst, unseen_gap=unseen_gap, upper=upper)
        return row


class LatticePolicy:
    """Chooses each sample by looking ahead to the rows of the lattice.

    ``kinks_until`` comes from the lattice's Scope. ``unreached`` is the stake, in money, of all
    the states that are too unlikely to get more than a fixed action.
    """

    def __init__(
        self, lots: Lots, rows: list[SolvedRow], kinks_until: Reals, unreached: float
    ) -> None:
        self._lots = lots
        self._rows = rows
        self._kinks_until = kinks_until
        self._unreached = unreached
        self.last_total = rows[-1].inspected  # from here on, the plans are fixed actions

    def __reduce__(self) -> tuple[object, ...]:
        return LatticePolicy, (self._lots, self._rows, self._kinks_until, self._unreached)

    def plans(self, lot: int, s: int) -> Plans:
        x, sizes = self._samples(s)
        lots = self._lots
        return row_plans(lots.alone(lot), s, x, sizes[:, lot - 1], tie(lots.problem))

    def first_sample(self) -> int:
        """Return the size of the first sample that the policy takes, or 0."""
        _, sizes = self._samples(0)
        taken = sizes[sizes > 0]
        return int(taken[0]) if len(taken) > 0 else 0

    @cached_property
    def _samples(self) -> Callable[[int], tuple[Counts, Counts]]:
        """A function from a total to its cells, and to the best sample by cell and by lot."""
        if kernel() is None:
            raise InputError(
                "this policy was solved within a tolerance, so its plans need the compiled solver; "
                "install a C compiler (docs/installing.md) and reinstall taracena"
            )
        gaps = Gaps(self._lots)
        structs = [row.to_struct(gaps) for row in self._rows]
        targets = Targets(gaps, structs)
        for place, row in enumerate(structs):
            targets.put(place, row)
        lot_count, last_total = self._lots.count, self.last_total
        kinks_until, unreached = self._kinks_until, self._unreached

        @lru_cache(max(2, int(_MOST_CACHED // (max(targets.widest, 1) * lot_count))))
        def look_ahead(total: int) -> tuple[Counts, Counts]:
            if total >= last_total:
                return np.zeros(0, np.int64), np.zeros((0, lot_count), np.int64)
            spare = unreached / last_total / 2  # once for the band, and once for trimming
            row = gaps.single_row(total, spare, kinks_until)
            source, _ = gaps.weigh(row, spare, 0.0)
            targets.solve(row, source)
            x = np.concatenate([np.arange(cells.first, cells.last + 1) for cells in row.band])
            return x, source.arrays["sample"]

        return look_ahead
