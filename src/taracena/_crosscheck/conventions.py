"""Choices of the 1983 code that decide nothing, and that a right port may make another way."""

import math
from collections.abc import Iterator, Sequence
from contextlib import suppress
from typing import Any, NamedTuple

from taracena._model.call import SIZED, Call
from taracena._model.checks import InputError
from taracena._model.problem import Problem, derived
from taracena._model.result import Cost
from taracena._model.rows import Row, row_plan
from taracena._optimal.model import outcome_chances
from taracena._programs.engines import call_on, engine_named

from .margins import Margins
from .plan_costs import State

FULL_SAMPLE = "full-sample"
NO_SAMPLE = "no-sample"
UNBOUNDED_C = "unbounded-c"
TIED_C = "tied-c"
PLACE_FROM_0 = "place-from-0"
EVERY_STATE = "every-state"
SIZE_BOUND = "size-bound"
CONVENTIONS = {
    FULL_SAMPLE: "c and F at n = N, where nothing is left to accept",
    NO_SAMPLE: "n and c of a lot that is not sampled",
    UNBOUNDED_C: "c from equation 3.20, even below -1 or above n",
    TIED_C: "c = 0 where equation 3.20 gives exactly 0, and SEARCH -1 at the same cost",
    PLACE_FROM_0: "FIBON's place, counted from 0",
    EVERY_STATE: "rows in another order, or for states that 1983 prunes",
    SIZE_BOUND: "a cheaper sample size, above SEARCH's bound 3.39",
}
Cells = dict[str, Any]  # a row or a plan, as far as a port gives it
_RANGE_KINDS = ("accept_range", "reject_range")
_COLUMNS_OF_A_RANGE: tuple[str, ...] = ("reject", "accept", "value")


class Cell(NamedTuple):
    """One value of our output, beside the port's."""

    column: str
    ours: Any
    theirs: Any
    row: Row | None = None  # our row, if the value is in one
    n: int | None = None  # the sample size that the value belongs to

    def state(self, problem: Problem) -> tuple[float, float]:
        """Returns the r and t that the value belongs to."""
        if self.row is None:
            return problem.r0, problem.t0
        return self.row.r, self.row.t


def other_values(call: Call, margins: Margins, cell: Cell) -> Iterator[tuple[str, Any]]:
    """Lists what a port may have in place of our value, each after the name of its convention."""
    lot_size = call.problem.lot_size
    is_full_row = cell.row is not None and cell.row.kind == "full"
    n = lot_size if is_full_row else cell.n
    if cell.column == "n" and is_full_row:
        yield FULL_SAMPLE, lot_size
    elif cell.column == "place":
        yield PLACE_FROM_0, cell.ours - 1
    elif cell.column == "f" and n == lot_size:
        for f in _f_of_a_full_sample(call):
            yield FULL_SAMPLE, f
    elif cell.column in ("c", "plan c") and n:
        yield from _other_acceptance_numbers(call, margins, cell, n)


def _other_acceptance_numbers(
    call: Call, margins: Margins, cell: Cell, n: int
) -> Iterator[tuple[str, int | None]]:
    problem, lot_size = call.problem, call.problem.lot_size
    r, t = cell.state(problem)
    if n != lot_size:
        for c in _unbounded_numbers(problem, margins, r, t, n):
            if _bounded(c, n) == cell.ours:
                yield UNBOUNDED_C, c
        is_exactly_zero = problem.kr / problem.ka * (t + n) == r
        if cell.ours == -1 and is_exactly_zero and call.unit not in SIZED:
            yield TIED_C, 0

    # At n = N our own c may be anything: FUNC gives 0, SEARCH's closed formulas give -1 or N, and
    # the fault stale-c gives that of another size. That fault can also move FUNC's 0 elsewhere.
    if n == lot_size or (lot_size in call.sizes[:-1] and cell.ours == 0):
        yield from ((FULL_SAMPLE, c) for c in (None, 0, lot_size))
        for c in _unbounded_numbers(problem, margins, r, t, lot_size):
            yield FULL_SAMPLE, c
            yield FULL_SAMPLE, _bounded(c, lot_size)


def _unbounded_numbers(problem: Problem, margins: Margins, r: float, t: float, n: int) -> set[int]:
    """Returns the c of equation 3.20, or both values of it on a near-tie."""
    limit = problem.kr / problem.ka * (t + n)
    margin = margins.formula(limit)
    numbers = {math.floor(limit - r - margin), math.floor(limit - r + margin)}
    if limit - r < -1:
        numbers.add(math.trunc(limit - r))  # as a cast to an integer gives it
    return numbers


def _bounded(c: int, n: int) -> int:
    """Applies equation 3.20a."""
    return min(max(c, -1), n)


def _f_of_a_full_sample(call: Call) -> Iterator[float]:
    """Gives F(N) as the 1983 FUNC would compute it, and then by equation 3.22 itself."""
    problem, n = call.problem, call.problem.lot_size
    # F(n) does not depend on N, so it is FUNC's for a lot of one more item.
    larger = call._replace(problem=derived(problem, lot_size=n + 1))
    with suppress(InputError):
        cost = call_on(engine_named(None), larger)
        if isinstance(cost, Cost):
            yield cost.f
    chances = outcome_chances(problem.r0, problem.t0, n)
    gains = [problem.ka * (problem.r0 + x) / (problem.t0 + n) - problem.kr for x in range(n + 1)]
    yield math.fsum(chance * min(gain, 0.0) for chance, gain in zip(chances, gains, strict=True))


def plan_not_taken(given: Cells, first_lot: Row, lot_size: int) -> Cells | None:
    """Returns what the port's n and c are held to, where our first lot is not sampled.

    They may be those of the best sample, though not sampling is cheaper still. An empty result
    holds them to nothing. None means that this convention does not apply.
    """
    if row_plan(first_lot, lot_size).n > 0:
        return None
    if given.get("n"):
        if first_lot.n is None:
            return {}
        return {"n": first_lot.n, "c": first_lot.c}
    c = given.get("c")
    # Without an action, c = -1 says to reject, so it is then no mere filler.
    if c in (None, 0) or (c == -1 and "action" in given):
        return {}
    return None


def without_unused_sample(row: Row, cells: Cells, lot_size: int) -> Cells:
    """Leaves out the n and c of a row that gives its plan not to sample, and not its best sample.

    Any other row is returned itself.
    """
    gives_no_sample = "n" in cells and cells["n"] in (None, 0)
    if not gives_no_sample or row_plan(row, lot_size).n > 0:
        return cells
    unused = {"n", "c"}
    if cells.get("sampling") is None:
        unused.add("sampling")
    return _without(cells, unused)


def _without(cells: Cells, keys: set[str]) -> Cells:
    return {key: cell for key, cell in cells.items() if key not in keys}


class Match(NamedTuple):
    """One of our states, with the port's row for it."""

    our_row: Row
    place: int | None  # among the port's rows; None if it has no such row
    cells: Cells  # those of the port's cells that are to be compared


class RowsByState(list[Cells]):
    """A port's rows, to be matched with ours by state and not by place.

    The 1983 code has two short cuts: ranges of states, and rows pruned by a bound. A port that
    shows one of them is held to it. Otherwise it may solve those states in full.
    """

    def __init__(self, rows: Sequence[Cells], call: Call) -> None:
        """Raises LookupError unless each row has a state of its own."""
        super().__init__(rows)
        self._call = call
        try:
            self._places = {self._state(cells): place for place, cells in enumerate(rows)}
        except (TypeError, ValueError, OverflowError):
            raise LookupError from None
        if len(self._places) < len(rows):
            raise LookupError
        self._has_ranges = any(row.get("kind") in _RANGE_KINDS or row.get("r_to") for row in rows)
        self._prunes = any(row.get("kind") == "pruned" for row in rows)
        self.has_short_cuts = self._has_ranges or self._prunes

    def matches(self, row: Row, margins: Margins) -> Iterator[Match]:
        """Finds the port's row for each state that our row stands for."""
        state = self._state({"stage": row.stage, "r": row.r, "t": row.t})
        if row.r_to is None or self._has_ranges:
            place = self._places.get(state)
            if place is None:
                yield Match(row, None, {})
            else:
                skipped = self._skipped_columns(row, self[place], margins)
                yield Match(row, place, _without(self[place], skipped))
            return
        # The port has written our range out, and may have left some of its states out.
        for step in range(round(row.r_to - row.r) + 1):
            place = self._places.get(state._replace(found=state.found + step))
            if place is not None:
                cells = self[place]
                costs = {key: cells[key] for key in _COLUMNS_OF_A_RANGE if key in cells}
                yield Match(self._row_in_range(row, row.r + step), place, costs)

    def may_be_extra(self, place: int) -> bool:
        """Tells whether the port's row is for a state that BAYES2 leaves out.

        Those are the states that its first sample, of at least n*, cannot reach.
        """
        if self._call.unit != "bayes2" or self._has_ranges:
            return False
        stage, seen, found = self._state(self[place])
        problem = self._call.problem
        return 1 < stage <= problem.lots and 0 <= found <= seen <= (stage - 1) * problem.lot_size

    def _state(self, cells: Cells) -> State:
        problem = self._call.problem
        stage = cells.get("stage", 1) if problem.lots == 1 else cells["stage"]
        return State(int(stage), round(cells["t"] - problem.t0), round(cells["r"] - problem.r0))

    def _skipped_columns(self, row: Row, cells: Cells, margins: Margins) -> set[str]:
        """Returns the columns that the port filled by searching where we did not search."""
        if row.kind == "full" and not self.has_short_cuts:
            return {"kind"}
        if row.kind != "pruned" or self._prunes or row.sampling is None:
            return set()
        # Where the last of several lots is best inspected in full, our row says so.
        if cells.get("kind") == "full" and 1 < row.stage == self._call.problem.lots:
            return set()
        # Our cost of sampling is a lower bound, so the port's is wrong only if it is below that.
        theirs = cells.get("sampling")
        least = row.sampling - margins.of("sampling", row.sampling, row.stage)
        if isinstance(theirs, int | float) and theirs + getattr(theirs, "half", 0) < least:
            return {"kind", "n", "c"}
        return {"kind", "n", "c", "sampling"}

    def _row_in_range(self, row: Row, r: float) -> Row:
        problem = self._call.problem
        lots_left = problem.lots - row.stage + 1
        reject, accept = lots_left * problem.kr, lots_left * problem.ka * (r / row.t)
        value = accept if row.kind == "accept_range" else reject
        return Row(row.stage, row.kind, r, row.t, None, reject, accept, value=value)
