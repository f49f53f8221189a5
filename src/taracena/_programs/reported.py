"""The policy that a 1983 report spells out."""

import numpy as np

from taracena._model.result import Result
from taracena._model.rows import Row, row_plan
from taracena._optimal.plans import Plans, merged

UNKNOWN = -1  # the n of a state that the report does not cover


class Reported:
    """Looks a report's rows up by lot, items inspected (s) and defectives found (x)."""

    def __init__(self, result: Result) -> None:
        self.problem = problem = result.problem
        self._rows: dict[tuple[int, int], list[Row]] = {}
        for row in result.rows:
            self._rows.setdefault((row.stage, round(row.t - problem.t0)), []).append(row)

    def plans(self, lot: int, s: int) -> Plans:
        """Once sampling stops, the action stays (Corollary 3.2)."""
        size = self.problem.lot_size
        n, c = np.full(s + 1, UNKNOWN), np.zeros(s + 1, np.int64)
        for stage in range(1, lot + 1):
            for row in self._rows.get((stage, s), ()):
                plan = row_plan(row, size)
                if stage == lot or plan.n == 0:
                    # SEARCH can name a sample larger than the lot.
                    n[self._span(row)] = min(plan.n, size)
                    c[self._span(row)] = plan.c if plan.n < size else size
        return merged(np.arange(s + 1), n, c)

    def value(self, lot: int, s: int, x: int) -> float | None:
        """The program's V in a state, if the report has a row for it."""
        problem = self.problem
        for row in self._rows.get((lot, s), ()):
            if self._span(row).start <= x < self._span(row).stop:
                if row.value is not None:
                    return row.value
                accept = problem.ka * (problem.r0 + x) / row.t
                each = accept if row.kind == "accept_range" else problem.kr
                return (problem.lots - lot + 1) * each
        return None

    def _span(self, row: Row) -> slice:
        r0 = self.problem.r0
        return slice(round(row.r - r0), round((row.r_to or row.r) - r0) + 1)
