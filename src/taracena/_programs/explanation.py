"""Why a 1983 program did what it did in one state: the rule, and the costs that it compared."""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

from taracena._model.checks import InputError
from taracena._model.plan import Plan
from taracena._model.problem import Problem
from taracena._model.result import Result
from taracena._model.rows import Row, row_plan

from .rules import ACCEPTED, FIXED, FULL, REJECTED, UNREACHABLE, rule_of
from .workings import Workings

_PRINTED = 0.000501  # The report rounds r and t to three decimals, and a user may copy them.


class Place(NamedTuple):
    """A lot in a state, given by what the earlier samples have shown."""

    stage: int
    inspected: int
    found: int


@dataclass(frozen=True)
class Explanation:
    """One state of a run. Each cost is per item, summed over this lot and the later ones."""

    place: Place
    r: float
    t: float
    rule: str  # one of those in rules.py
    reject: float
    accept: float
    value: float | None = None
    row: Row | None = None  # the row of the report that covers the state
    plan: Plan | None = None
    # Where a bound was used, these are the two terms of equation 3.44.
    lbs: float | None = None
    later: float | None = None
    lbs_theorem: str | None = None  # the rule of the theorem, if any, that makes lbs exact
    # These are the two sides of the condition that a theorem's rule tests.
    tested: float | None = None
    limit: float | None = None
    misapplied: bool = False  # whether the fault rejects-all made the program reject
    bound_size: int | None = None  # the n at which the bound takes F(n)
    n_star: int = 0  # the least sample of lot 1 in BAYES2, where it explains the state


def place_of(problem: Problem, stage: int, r: float, t: float) -> Place:
    """Checks that a lot can be in the state (r, t), which may be rounded as in the report."""
    if not 1 <= stage <= problem.lots:
        raise InputError(f"LOT must be from 1 to {problem.lots}, not {stage}")
    most = (stage - 1) * problem.lot_size
    inspected = _count_above(problem.t0, t, most)
    if inspected is None:
        raise InputError(
            f"lot {stage} cannot have t = {t:.12g}: T is t0 plus the items inspected before "
            f"that lot, so it must be {_choices(problem.t0, most)}"
        )
    found = _count_above(problem.r0, r, inspected)
    if found is None:
        raise InputError(
            f"a state with t = {t:.12g} cannot have r = {r:.12g}: R is r0 plus the defectives "
            f"among the inspected items, so it must be {_choices(problem.r0, inspected)}"
        )
    return Place(stage, inspected, found)


def _count_above(start: float, number: float, most: int) -> int | None:
    """Returns the count from 0 to ``most`` that takes start to the number, if there is one."""
    if not -_PRINTED <= number - start <= most + _PRINTED:
        return None
    count = round(number - start)
    return count if abs(start + count - number) <= _PRINTED else None


def _choices(start: float, most: int) -> str:
    if most == 0:
        return f"{start:.12g}"
    return f"from {start:.12g} to {start + most:.12g}, in steps of 1"


class Explainer:
    """Explains any state of a result that was computed with these repairs."""

    def __init__(self, result: Result, repairs: tuple[str, ...] = ()) -> None:
        from .reported import Reported  # It loads NumPy, which `taracena run` may not need.

        self._result, self._repairs = result, repairs
        self._problem = result.problem
        self._report = Reported(result)
        self._workings = Workings(result, repairs)

    def explain(self, place: Place) -> Explanation:
        row = self._report.row(*place)
        if row is None:
            r, t = self._workings.r_after(place.found), self._workings.t0 + place.inspected
            state = self._without_a_sample(place, r, t, UNREACHABLE)
            return replace(state, n_star=self._n_star)
        rule = rule_of(row, self._result, self._repairs)
        plan = row_plan(row, self._problem.lot_size)
        if row.reject is None or row.accept is None:
            return replace(self._in_a_range(place, row, rule), row=row, plan=plan)
        state = Explanation(place, row.r, row.t, rule, row.reject, row.accept, row.value, row, plan)
        return state if rule == FIXED else self._with_its_bound(state)

    def _without_a_sample(self, place: Place, r: float, t: float, rule: str) -> Explanation:
        lots_left = self._problem.lots - place.stage + 1
        reject, accept = self._workings.unseen_costs(r, t, lots_left)
        return Explanation(place, float(r), float(t), rule, float(reject), float(accept))

    @cached_property
    def _n_star(self) -> int:
        return self._workings.n_star() if self._result.program == "bayes2" else 0

    def _in_a_range(self, place: Place, row: Row, rule: str) -> Explanation:
        """The report prints no costs for a range of states."""
        r = self._workings.r_after(place.found)
        state = self._without_a_sample(place, r, row.t, rule)
        accept_below, reject_above = map(float, self._workings.rate_limits(row.t))
        state = replace(state, tested=float(r / row.t))
        if rule == ACCEPTED:
            cost = float(self._workings.accepted_value(r, row.t))
            return replace(state, accept=cost, value=cost, limit=accept_below)
        state = replace(state, value=state.reject, limit=reject_above)
        if place.stage == self._problem.lots:
            return state
        # An earlier lot is rejected from the r at which the last lot's last row starts.
        last_row = self._last_row_of_the_last_lot
        misapplied = last_row.kind != "reject_range"
        return replace(state, tested=state.r, limit=last_row.r, misapplied=misapplied)

    @cached_property
    def _last_row_of_the_last_lot(self) -> Row:
        return next(row for row in reversed(self._result.rows) if row.stage == self._problem.lots)

    def _with_its_bound(self, state: Explanation) -> Explanation:
        workings, place = self._workings, state.place
        is_last_lot = place.stage == self._problem.lots
        # BAYES2 bounds lot 1 from the card itself, whose r0 and t0 may differ in the last bit.
        from_the_card = place.stage == 1 and not is_last_lot
        r, t = (workings.r0, workings.t0) if from_the_card else (state.r, state.t)

        # Each earlier lot of BAYES2 reuses what was found for the last lot in the same state.
        as_last_lot = self._report.row(self._problem.lots, place.inspected, place.found)
        if as_last_lot is not None and as_last_lot.r_to is not None:
            accepting = as_last_lot.kind == "accept_range"
            lbs = workings.cost_of_one_item(r, t, accepting=accepting)
            state = replace(state, lbs_theorem=ACCEPTED if accepting else REJECTED)
        else:
            bound = workings.lot_bound(r, t)
            lbs = bound.lbs
            state = replace(state, lbs_theorem=FULL if bound.full else None)
            if state.rule == FULL:
                state = replace(state, tested=float(bound.f), limit=float(bound.limit))

        state = replace(state, lbs=float(lbs), bound_size=workings.bound_size)
        if is_last_lot:
            return replace(state, later=0.0)
        later = workings.later_lots(state.r, state.t, self._values_after_the_lot(place))
        return replace(state, later=float(later), n_star=self._n_star)

    def _values_after_the_lot(self, place: Place) -> list[float]:
        """Returns the next lot's V for each number of defectives in the whole of this lot."""
        lot_size = self._problem.lot_size
        values = []
        for x in range(lot_size + 1):
            after = Place(place.stage + 1, place.inspected + lot_size, place.found + x)
            row = self._report.row(*after)
            assert row is not None  # A full inspection is never below n*.
            value = row.value
            if value is None:
                value = self._in_a_range(after, row, rule_of(row, self._result, ())).value
            assert value is not None
            values.append(value)
        return values
