"""A run of a 1983 program as the thesis tabulates it: its plan, and the counts of Table 3."""

from collections import Counter
from typing import NamedTuple

from taracena._model.limits import states_at
from taracena._model.plan import Plan
from taracena._model.result import Result


class StageCounts(NamedTuple):
    """How much work a program did for one lot."""

    stage: int
    possible: int  # the states that the lot can be in, by equation 3.41
    searched: int  # the states in which the program searched for the best sample size

    @property
    def searched_percent(self) -> float:
        return 100 * self.searched / self.possible

    @property
    def not_searched(self) -> int:
        return self.possible - self.searched


def stage_counts(result: Result) -> list[StageCounts]:
    """Returns the counts for each lot, from the first to the last."""
    problem = result.problem
    searched = Counter(row.stage for row in result.rows if row.kind == "searched")
    return [
        StageCounts(stage, states_at(stage, problem.lot_size), searched[stage])
        for stage in range(1, problem.lots + 1)
    ]


def plan_pair(plan: Plan) -> str:
    """Writes a plan as the thesis's tables do: (n,c)."""
    return f"({plan.n},{plan.c})"
