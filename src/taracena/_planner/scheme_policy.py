"""A switching scheme as a Policy."""

import warnings
from collections.abc import Iterator

from taracena._model.lots import Lots, State
from taracena._model.numpy_errors import default_errors
from taracena._model.plan import Plan
from taracena._planner.schemes.following import best_start
from taracena._planner.schemes.rates import at_most, likelihood
from taracena._planner.schemes.steps import Scheme, branches, on_a_lot
from taracena._planner.schemes.supplier import Supplier
from taracena._programs.policy import Outcome, Policy, StepLine

_MOST_STATES = 5_000

# For each step and total of items inspected: the fewest and the most defectives that lead there.
_Spans = dict[tuple[int, int], tuple[int, int]]


class SchemePolicy(Policy):
    """``supplier`` is what is believed before the lot of ``start``, which takes step 0."""

    def __init__(self, lots: Lots, start: State, scheme: Scheme, supplier: Supplier) -> None:
        self._lots, self._start = lots, start
        self._scheme, self._supplier = scheme, supplier

    def plan(self, lot: int, inspected: int = 0, defectives: int = 0) -> Plan:
        """The plan of the step that the totals imply.

        A scheme goes by each sample in turn. Where the totals leave its step open, this warns,
        and takes the step that is best if they were spread evenly over the lots.
        """
        state = self._checked(lot, inspected, defectives)
        plans = {self._plan(step, state.lot) for step in self._steps_at(state)}
        if len(plans) == 1:
            return plans.pop()
        if state.lot > self._start.lot + 1:
            warnings.warn(
                "a scheme goes by each sample in turn, and these totals do not settle its step: "
                "follow solution.scheme, or give the samples to solve as its history",
                stacklevel=2,
            )
        with default_errors():
            return self._plan(self._best_step(state), state.lot)

    def _plan(self, step: int, lot: int) -> Plan:
        return on_a_lot(self._scheme[step], self._lots.size(lot)).plan

    def _steps_at(self, state: State) -> set[int]:
        """The steps that these totals may have led to; none, if there are too many ways to try."""
        start = self._start
        spans = {(0, start.inspected): (start.defectives, start.defectives)}
        for lot in range(start.lot, state.lot):
            spans = self._spans_after(lot, spans, state.inspected)
            if len(spans) > _MOST_STATES:
                return set()
        return {
            step
            for (step, inspected), (fewest, most) in spans.items()
            if inspected == state.inspected and fewest <= state.defectives <= most
        }

    def _spans_after(self, lot: int, before: _Spans, most_inspected: int) -> _Spans:
        after: _Spans = {}
        for (step, inspected), (fewest, most) in before.items():
            plan, moves = on_a_lot(self._scheme[step], self._lots.size(lot))
            if inspected + plan.n > most_inspected:
                continue
            for first, last, following in moves:
                key = following, inspected + plan.n
                low, high = after.get(key, (fewest + first, most + last))
                after[key] = min(low, fewest + first), max(high, most + last)
        return after

    def _best_step(self, state: State) -> int:
        """The cheapest step, if the totals were spread evenly over the lots since the start."""
        start, supplier = self._start, self._supplier
        lots = state.lot - start.lot
        n, x = state.inspected - start.inspected, state.defectives - start.defectives
        likelihood_of_each = likelihood(supplier.rates, n, x) ** (1 / lots)
        for _ in range(lots):
            supplier = supplier.given(likelihood_of_each)
        sizes = self._lots.sizes[state.lot - 1 :]
        return best_start(self._scheme, supplier, self._lots.problem, sizes)

    def _branches(
        self, lot: int, step: int, supplier: Supplier
    ) -> Iterator[tuple[Outcome, int, Supplier]]:
        """Each outcome of that step on that lot, with the step and the belief that follow it."""
        taken = on_a_lot(self._scheme[step], self._lots.size(lot))
        for (first, last, following), accept in branches(taken):
            below = at_most([first - 1, last], taken.plan.n, supplier.rates)
            chances = below[1] - below[0]
            plan = self._plan(following, lot + 1) if lot < self._lots.count else None
            outcome = Outcome(first, last, float((supplier.now * chances).sum()), accept, plan)
            yield outcome, following, supplier.given(chances)

    def _outcomes(self, state: State) -> Iterator[Outcome]:
        """The outcomes of step 0, so ``state`` must be the start."""
        return (outcome for outcome, _, _ in self._branches(state.lot, 0, self._supplier))

    def _table(self) -> tuple[list[StepLine], None]:
        lines = [
            StepLine(None, None, first, last, *plan, step, following)
            for step, (plan, moves) in enumerate(self._scheme)
            for first, last, following in moves
        ]
        return lines, None


def supplier_of(policy: SchemePolicy) -> Supplier:
    """What is believed of the supplier before the first lot that the scheme plans."""
    return policy._supplier


def plan_of_step(policy: SchemePolicy, step: int, lot: int) -> Plan:
    """The plan of a step, cut down to the size of that lot."""
    return policy._plan(step, lot)


def branches_of_step(
    policy: SchemePolicy, lot: int, step: int, supplier: Supplier
) -> Iterator[tuple[Outcome, int, Supplier]]:
    """Each outcome of that step on that lot, with the step and the belief that follow it."""
    return policy._branches(lot, step, supplier)
