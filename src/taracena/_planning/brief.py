"""All that a user can say about one problem, and how it becomes a solution."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Any

from taracena._formats.history import History
from taracena._model.checks import InputError
from taracena._model.lots import lots_from
from taracena._model.progress import SILENT, Progress
from taracena._model.record import Record

from .comparing import checked_rates, performance, plan_in_use, plan_named
from .planner import solve_lots
from .priors import stated_prior
from .records import learn
from .solution import Solution


@dataclass(frozen=True)
class Brief:
    """``fields`` are those of a Problem. The rest are the arguments of taracena.solve."""

    fields: Mapping[str, Any]
    lot_sizes: tuple[int, ...] | None
    method: str
    history: History | None
    tolerance: float | None
    record: Record | None
    since: int | None
    compare: object
    rates: object
    change_every: object

    def solve(self, progress: Progress = SILENT) -> Solution:
        fields, check = dict(self.fields), None
        warnings: list[str] = []
        if self.record:
            prior, check, warnings = learn(self.record, self.since, fields)
            fields |= prior
        elif self.since is not None:
            raise InputError("since names a row of the records, but none are given")
        learning = not check or check._learning
        lots = replace(lots_from(fields, self.lot_sizes), learning=learning)
        old = None if self.compare is None else plan_named(self.compare, lots)
        rates = () if self.rates is None else checked_rates(self.rates)

        solution = solve_lots(lots, self.method, self.history, self.tolerance, progress)
        left = lots.after(solution.policy._start)
        return replace(
            solution,
            warnings=(*warnings, *solution.warnings),
            records=check,
            compare=old and plan_in_use(old, left, solution.total_cost or 0.0, rates),
            rates=performance(solution.plan, left.size(1), rates),
        )


def with_prior(fields: Mapping[str, Any], prior: object) -> dict[str, Any]:
    """The fields, with r0 and t0 from a prior in words if there is one."""
    if prior is None:
        return dict(fields)
    if "r0" in fields or "t0" in fields:
        raise InputError("give the prior in words, or as r0 and t0, but not both")
    return {**fields, **stated_prior(prior)}
