"""The answer to one problem."""

from dataclasses import dataclass, field, replace
from typing import Any

from taracena._model.numpy_errors import default_errors
from taracena._model.plan import Plan
from taracena._model.problem import Problem
from taracena._planner.schemes.steps import Replay, Step
from taracena._programs.policy import Outcome, Policy

from .comparing import Performance, PlanInUse
from .records import RecordCheck
from .solution_text import Remarks, solution_lines

# A CSV has these last, so that released columns keep their places.
LATER_COLUMNS = ("total_cost", "tolerance")
FIGURE_COLUMNS = (
    "value",
    "cost_per_item",
    "saving_over_no_sampling",
    "saving_over_single_lots",
    "error_bound",
    "optimum",
    "efficiency",
)


@dataclass(frozen=True)
class Solution:
    """The plan for the next lot, and the expected costs from that lot on.

    ``taracena.solve`` makes it, and ``print`` shows it as the command does. Every cost and saving
    but the ranges holds only under the model that made the plan. That is one steady defect rate,
    or for a scheme, the changes that were fitted to the record.

    Attributes
    ----------
    problem : Problem
        The problem that was solved. With a record, its prior is the one that the record leads to.
        With unequal lots, its lot size is the largest.
    method : str
        "optimal", "scheme", or a 1983 method: "exact" (BAYES2), "1" (BAYES3), "2a" (BAYES4) or
        "2b" (BAYES5).
    lot : int
        The number of the next lot, counted from 1.
    plan : Plan
        What to do with that lot.
    value : float
        V, the expected cost per item, summed over the lots that are left. With unequal lots, it
        is the total cost over their mean size.
    cost_per_item : float
        V over the number of lots that are left. If a 1983 method gives a V that no plan can have,
        such as NaN, this and the other costs and savings are those of following its plans.
    saving_over_no_sampling : float
        The saving per item over accepting or rejecting every lot unseen, whichever is cheaper.
    saving_over_single_lots : float
        The saving per item over planning each lot alone. For a scheme, it is the saving over the
        best one plan for every lot.
    outcomes : tuple of Outcome
        What follows from each count of defectives in the next lot's sample.
    policy : Policy
        The plan for any later lot, given what the lots before it showed.
    error_bound : float or None
        No policy has a V that is lower by more than this. For a scheme the bound is loose, as it
        comes from knowing each lot's rate in advance. It is None for a 1983 method.
    optimum : float or None
        For a 1983 method, the optimal V, if the problem is small enough to solve exactly.
    efficiency : float or None
        For a 1983 method, the percentage of the optimum's saving that it gets (equation 5.1).
    warnings : tuple of str
        What the command would warn of. Of one that goes on with "more exactly", the command
        prints only that part.
    total_cost : float
        The expected cost of the lots that are left, in money.
    tolerance : float or None
        The share of V by which the optimal method was allowed to miss, or None if it is exact.
    lot_sizes : tuple of int or None
        The size of each lot, if they differ.
    records : RecordCheck or None
        What the record of past lots showed.
    compare : PlanInUse or None
        The plan in use, costed under the same model.
    rates : tuple of Performance
        What ``plan`` does at each of the defect rates that were asked for.
    scheme : tuple of Step or None
        The steps of a switching scheme, for a rate that can change. The next lot takes step 0.
    replay : tuple of Replay
        What a scheme and the plan in use would have done with the lots of the record.
    saving_range : tuple of float or None
        With a record, the low and the high end of the average saving over not sampling, in money,
        for all the lots that are left. The range allows for lots that vary and rates that change,
        but not for the luck of the samples.

    Examples
    --------
    >>> import taracena
    >>> solution = taracena.solve(taracena.golden.example(1))
    >>> solution.plan
    Plan(action='sample', n=20, c=1)
    >>> round(solution.total_cost, 2)
    46.82
    """

    problem: Problem
    method: str
    lot: int
    plan: Plan
    value: float
    cost_per_item: float
    saving_over_no_sampling: float
    saving_over_single_lots: float
    outcomes: tuple[Outcome, ...] = field(repr=False)
    policy: Policy = field(repr=False, compare=False)
    error_bound: float | None = None
    optimum: float | None = None
    efficiency: float | None = None
    warnings: tuple[str, ...] = ()
    total_cost: float | None = None
    tolerance: float | None = None
    lot_sizes: tuple[int, ...] | None = None
    records: RecordCheck | None = None
    compare: PlanInUse | None = None
    rates: tuple[Performance, ...] = ()
    scheme: tuple[Step, ...] | None = None
    replay: tuple[Replay, ...] = ()
    # Each private field holds the remark of its name: see Remarks.
    _basis: str = field(default="", repr=False)
    saving_range: tuple[float, float] | None = None
    _claims: tuple[str, ...] = field(default=(), repr=False)
    _stake: str = field(default="", repr=False)
    _prior_decides: bool = field(default=False, repr=False)
    _prior: str = field(default="", repr=False)
    _other_start: str = field(default="", repr=False)

    @default_errors()
    def __str__(self) -> str:
        return "\n".join(solution_lines(self, remarks_on(self)))


def remarks_on(solution: Solution) -> Remarks:
    """What the text of a solution says beyond its figures."""
    return Remarks(*(getattr(solution, f"_{name}") for name in Remarks._fields))


def with_remarks(solution: Solution, **remarks: Any) -> Solution:
    """The solution with these fields of its Remarks changed."""
    return replace(solution, **{f"_{name}": remark for name, remark in remarks.items()})
