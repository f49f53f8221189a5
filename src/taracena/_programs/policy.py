"""A rule for every lot and state: looking it up, listing it, and costing it exactly."""

from __future__ import annotations

import warnings
from bisect import bisect_right
from collections.abc import Iterator, Sequence
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from taracena._model.checks import InputError, whole
from taracena._model.frames import PANDAS
from taracena._model.lots import Lots, State
from taracena._model.numpy_errors import default_errors
from taracena._model.plan import Plan, as_plan
from taracena._model.problem import Problem
from taracena._optimal.costing import expected_cost
from taracena._optimal.model import Counts, outcome_chances
from taracena._optimal.plans import Plans, Source
from taracena._optimal.solver import Optimum, can_be_exact
from taracena._programs.reported import UNKNOWN

if TYPE_CHECKING:
    import pandas as pd

# A table for a problem too large to solve exactly ends with the lot that passes one of these.
_MOST_LINES, _MOST_TOTALS = 100_000, 2_000
Spans = list[tuple[int, int]]  # the first and last of each run of defectives


class Outcome(NamedTuple):
    """What follows if the sample from the next lot holds a number of defectives in a range.

    Attributes
    ----------
    defectives_from, defectives_to : int
        The fewest and the most defectives that lead to this outcome.
    chance : float
        The probability of this outcome, from 0 to 1.
    accept : bool
        Whether the lot is then accepted.
    next_plan : Plan or None
        The plan for the lot after it, or None if it is the last lot.

    Examples
    --------
    >>> import taracena
    >>> first = taracena.solve(taracena.golden.example(1)).outcomes[0]
    >>> first.defectives_to, round(first.chance, 2), first.accept, first.next_plan.action
    (0, 0.5, True, 'accept')
    """

    defectives_from: int
    defectives_to: int
    chance: float
    accept: bool
    next_plan: Plan | None


class Line(NamedTuple):
    """A line of the inspector's table."""

    lot: int
    inspected: int
    defectives_from: int
    defectives_to: int
    action: str
    n: int
    c: int


class StepLine(NamedTuple):
    """A line of a scheme's table. The defectives are one sample's, and no line is for one lot."""

    lot: None
    inspected: None
    defectives_from: int
    defectives_to: int
    action: str
    n: int
    c: int
    step: int
    next_step: int


def runs(*arrays: Counts) -> Iterator[tuple[int, int]]:
    """The first and last index of each stretch over which no array changes."""
    starts = np.flatnonzero(np.diff(arrays).any(axis=0)) + 1
    return zip([0, *starts.tolist()], [*(starts - 1).tolist(), len(arrays[0]) - 1], strict=True)


class Policy:
    """What to do with any lot, given all that the lots before it have shown.

    Get one from ``solve(...).policy``, and do not call the class yourself. Lots count from 1 and
    items from the start of the sequence, also when ``solve`` was given a history. A pickled policy
    gives the same plans in every later release.

    Examples
    --------
    >>> import taracena
    >>> policy = taracena.solve(taracena.golden.example(1)).policy
    >>> policy.plan(1)
    Plan(action='sample', n=20, c=1)
    """

    def __init__(self, lots: Lots, source: Source, origin: State, start: State) -> None:
        self._lots = lots
        self._source = source
        self._origin = origin  # the state that the source calls (1, 0, 0)
        self._start = start

    @default_errors()
    def plan(self, lot: int, inspected: int = 0, defectives: int = 0) -> Plan:
        """Return the plan for a lot, given the totals of all the samples before it.

        Parameters
        ----------
        lot : int
            The number of the lot. The first lot is 1.
        inspected : int, default 0
            The number of items inspected in all the earlier lots together.
        defectives : int, default 0
            The number of defectives found among those items.

        Returns
        -------
        Plan
            What to do with the lot.

        Raises
        ------
        InputError
            If the earlier lots cannot give these totals, or if the policy is that of a 1983
            program whose report does not cover them.

        Examples
        --------
        >>> import taracena
        >>> policy = taracena.solve(taracena.golden.example(1)).policy
        >>> policy.plan(2, inspected=20, defectives=1)
        Plan(action='sample', n=23, c=1)
        """
        lot, s, x = self._checked(lot, inspected, defectives)
        n, c = map(int, self._row(lot, s).at(x))
        if n == UNKNOWN:
            raise InputError(
                f"this 1983 method has no plan for lot {lot} after {x} defectives in {s} items; "
                "give those results to solve as its history"
            )
        return as_plan(n, c)

    def table(self) -> pd.DataFrame:
        """List each state that following the policy can lead to, with its plan.

        Returns
        -------
        pandas.DataFrame
            A row gives the ``action``, ``n`` and ``c`` for a ``lot``, after ``inspected`` items
            have shown from ``defectives_from`` to ``defectives_to`` defectives. The table of a
            switching scheme has a row for each move from a ``step`` to a ``next_step`` instead.

        Warns
        -----
        UserWarning
            If the problem is so large that the table ends before the last lot.

        Examples
        --------
        >>> import taracena
        >>> taracena.solve(taracena.golden.example(1)).policy.table().head(3)
           lot  inspected  defectives_from  defectives_to  action   n  c
        0    1          0                0              0  sample  20  1
        1    2         20                0              0  accept   0  0
        2    2         20                1              1  sample  23  1
        """
        with default_errors():
            lines, shortfall = self._table()
        if shortfall:
            warnings.warn(shortfall, stacklevel=2)
        with PANDAS:
            import pandas as pd

            return pd.DataFrame(lines, columns=lines[0]._fields)

    def _checked(self, lot: object, inspected: object, defectives: object) -> State:
        start, lots = self._start, self._lots
        lot = whole("lot", lot, start.lot, lots.count)
        most = start.inspected + lots.before[lot - 1] - lots.before[start.lot - 1]
        s = whole(f"inspected, before lot {lot},", inspected, start.inspected, most)
        x = whole(
            "defectives", defectives, start.defectives, start.defectives + s - start.inspected
        )
        return State(lot, s, x)

    def _row(self, lot: int, s: int) -> Plans:
        origin = self._origin
        plans = self._source.plans(lot - origin.lot + 1, s - origin.inspected)
        return plans._replace(first=plans.first + origin.defectives)

    def _outcomes(self, state: State) -> Iterator[Outcome]:
        plan = self.plan(*state)
        prior = self._lots.after(state).problem
        chances = outcome_chances(prior.r0, prior.t0, plan.n)
        found = np.arange(plan.n + 1)
        accepted = (found <= plan.c).astype(np.int64)
        is_last_lot = state.lot == self._lots.count
        if is_last_lot:
            n = c = np.zeros_like(found)
        else:
            next_plans = self._row(state.lot + 1, state.inspected + plan.n)
            n, c = next_plans.at(state.defectives + found)
        for first, last in runs(accepted, n, c):
            following = None if is_last_lot else as_plan(n[first], c[first])
            chance = float(chances[first : last + 1].sum())
            yield Outcome(first, last, chance, bool(accepted[first]), following)

    def _table(self) -> tuple[Sequence[Line | StepLine], str | None]:
        """The lines, and what to tell the user if they end before the last lot."""
        start, lots = self._start, self._lots
        may_end = isinstance(self._source, Optimum) and not can_be_exact(lots.after(start))
        reached = {start.inspected: [(start.defectives, start.defectives)]}
        lines: list[Line] = []
        totals: set[int] = set()
        for lot in range(start.lot, lots.count + 1):
            if may_end and (len(lines) > _MOST_LINES or len(totals) > _MOST_TOTALS):
                return lines, (
                    f"the whole table is too long, so it ends with lot {lot - 1} of {lots.count}; "
                    "for the later lots, solve again with the history"
                )
            following: dict[int, Spans] = {}
            for s, spans in sorted(reached.items()):
                for first, last, plan in _stretches(self._row(lot, s), _joined(spans)):
                    lines.append(Line(lot, s, first, last, *plan))
                    following.setdefault(s + plan.n, []).append((first, last + plan.n))
            totals.update(reached)
            reached = following
        return lines, None


# What the rest of the package may ask of a policy. These are functions, since a method of Policy
# would be public.


def lots_of(policy: Policy) -> Lots:
    """All the lots of the sequence, with those of the history."""
    return policy._lots


def start_of(policy: Policy) -> State:
    """The first lot that the policy plans, and the totals of the history before it."""
    return policy._start


def lots_left(policy: Policy) -> Lots:
    """The lots still to come, with the prior that the history has led to."""
    return policy._lots.after(policy._start)


def source_of(policy: Policy) -> Source:
    """The solver or the 1983 report that has the plans. A scheme has none."""
    return policy._source


def plans_at(policy: Policy, lot: int, inspected: int) -> Plans:
    """The plans for a lot after so many items, for every count of defectives. Not for a scheme."""
    return policy._row(lot, inspected)


def outcomes_at(policy: Policy, state: State) -> tuple[Outcome, ...]:
    """What follows from each count of defectives in the sample that this state takes."""
    return tuple(policy._outcomes(state))


def table_lines(policy: Policy) -> tuple[Sequence[Line | StepLine], str | None]:
    """The lines of the policy's table, and what to tell the user if they end too soon."""
    return policy._table()


def policy_value(policy: Policy) -> float:
    """The expected cost of following the policy from its start, as a V. Not for a scheme."""
    return expected_cost(policy._lots, policy._row, policy._start)


def stops_sampling(policy: Policy) -> bool:
    """Whether two or more lots are left, and none of them is sampled."""
    first, *totals = start_of(policy)
    left = range(first, lots_of(policy).count + 1)
    return len(left) > 1 and not any(policy.plan(lot, *totals).n for lot in left)


def _joined(spans: Spans) -> Spans:
    """The same defectives, in order, with the spans that touch or overlap made into one."""
    joined: Spans = []
    for first, last in sorted(spans):
        if joined and first <= joined[-1][1] + 1:
            earlier_first, earlier_last = joined.pop()
            joined.append((earlier_first, max(last, earlier_last)))
        else:
            joined.append((first, last))
    return joined


def _stretches(plans: Plans, spans: Spans) -> Iterator[tuple[int, int, Plan]]:
    """Cuts the spans where the plan changes, and gives each part with its plan."""
    starts, n, c = (column.tolist() for column in plans)
    for first, last in spans:
        for i in range(bisect_right(starts, first) - 1, bisect_right(starts, last)):
            end = starts[i + 1] - 1 if i + 1 < len(starts) else last
            yield max(first, starts[i]), min(last, end), as_plan(n[i], c[i])


def policy_of(problem: Problem, source: Source) -> Policy:
    """The policy from the first lot on."""
    return Policy(Lots(problem), source, State(), State())
