"""The policy that a 1983 report spells out."""

from bisect import bisect_right

import numpy as np

from taracena._model.result import Result
from taracena._model.rows import Row, row_plan
from taracena._optimal.plans import Plans, merged

UNKNOWN = -1  # the n of a state that the report does not cover


class Reported:
    """Looks a report's rows up by lot, items inspected (s) and defectives found (x)."""

    def __init__(self, result: Result) -> None:
        self.problem = result.problem
        self._rows: dict[tuple[int, int], list[Row]] = {}
        for row in result.rows:
            inspected = round(row.t - self.problem.t0)
            self._rows.setdefault((row.stage, inspected), []).append(row)

    def plans(self, lot: int, s: int) -> Plans:
        """Returns the lot's plan for each x from 0 to s.

        The report has no row for a state in which an earlier lot was not sampled. That lot's
        action then stays (Corollary 3.2).
        """
        lot_size = self.problem.lot_size
        n, c = np.full(s + 1, UNKNOWN), np.zeros(s + 1, np.int64)
        for stage in range(1, lot + 1):
            for row in self._rows.get((stage, s), ()):
                plan = row_plan(row, lot_size)
                if stage == lot or plan.n == 0:
                    defectives = self._defectives(row)
                    # SEARCH can name a sample larger than the lot.
                    n[defectives] = min(plan.n, lot_size)
                    c[defectives] = plan.c if plan.n < lot_size else lot_size
        return merged(np.arange(s + 1), n, c)

    def value(self, lot: int, s: int, x: int) -> float | None:
        """Returns the program's V in a state, or None if the report has no row for it."""
        problem, row = self.problem, self.row(lot, s, x)
        if row is None:
            return None
        if row.value is not None:
            return row.value
        # A range prints no V. All the lots that are left get the same action.
        lots_left = problem.lots - lot + 1
        if row.kind == "accept_range":
            return lots_left * (problem.ka * (problem.r0 + x) / row.t)
        return lots_left * problem.kr

    def row(self, lot: int, s: int, x: int) -> Row | None:
        """Returns the row that covers a state, or None if the report has none."""
        rows = self._rows.get((lot, s), [])  # They are in the order of x.
        place = bisect_right(rows, x, key=lambda row: self._defectives(row).start)
        if place > 0 and x < self._defectives(rows[place - 1]).stop:
            return rows[place - 1]
        return None

    def _defectives(self, row: Row) -> slice:
        """Returns the values of x that a row covers."""
        last_r = row.r if row.r_to is None else row.r_to
        return slice(round(row.r - self.problem.r0), round(last_r - self.problem.r0) + 1)
