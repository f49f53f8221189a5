"""Puts a difference into words: its size, what the two plans cost, and its likely cause."""

import math
from collections.abc import Iterator

from taracena._model.call import Call, Output
from taracena._model.result import Choice, Result
from taracena._model.rows import Row

from .answers.port_answer import Answer
from .answers.printed_values import Printed, as_number
from .compare import Difference
from .conventions import Cells
from .diagnose import WRONG, Diagnosis
from .digits import half_of_place, length
from .margins import Margins
from .plan_costs import PlanCosts, SizeAndNumber, State
from .spelling import Spelling

# Rounding in 32-bit reals nearly always moves a number by more than this share of it.
_LEAST_SINGLE_ERROR = 1e-10
_SAME_TO_FOUR_DIGITS = 1e-4
_LEFT_OUT = (
    "Your port gives this key elsewhere, but here it is absent or null. Some languages print null "
    "for NaN."
)


def notes_on(
    call: Call,
    ours: Output,
    answer: Answer,
    diagnosis: Diagnosis,
    precision: str,
    spelling: Spelling,
) -> tuple[str, ...]:
    """Returns the sentences that go with a port's difference from our output."""
    difference = diagnosis.difference
    if difference is None:
        return ()
    margins = Margins(call, precision)
    notes = [*_size_note(difference, margins), *_plan_note(call, ours, answer, difference, margins)]
    if diagnosis.verdict == WRONG and diagnosis.left_out & answer.due:
        notes.append(_LEFT_OUT)
    elif diagnosis.verdict == WRONG:
        notes += _likely_cause(call, difference, precision, spelling)
    return tuple(notes)


def notes_on_bits(difference: Difference) -> tuple[str, ...]:
    """Returns the sentences that go with a difference of one of our own engines."""
    reals = _reals(difference)
    if reals is None:
        return ()
    return (f"They differ by {abs(reals[1] - reals[0]):.2g}, but must agree to the last bit.",)


def _reals(difference: Difference) -> tuple[float, float] | None:
    """Returns our value and the port's, if the difference is one between two real numbers."""
    ours, theirs = difference.expected, difference.found
    if isinstance(theirs, str):
        theirs = as_number(theirs)
    if isinstance(ours, float) and math.isfinite(ours) and isinstance(theirs, int | float):
        return ours, theirs
    return None


def _size_note(difference: Difference, margins: Margins) -> Iterator[str]:
    if reals := _reals(difference):
        ours, theirs = reals
        margin = margins.of(difference.column, ours, difference.stage or 1)
        note = f"They differ by {abs(theirs - ours):.2g}; the margin for rounding is {margin:.2g}"
        if isinstance(theirs, Printed):
            note += ", plus what printing loses"
        yield f"{note}."


def _likely_cause(
    call: Call, difference: Difference, precision: str, spelling: Spelling
) -> Iterator[str]:
    lot_size = call.problem.lot_size
    if reals := _reals(difference):
        ours, theirs = reals
        single_margin = Margins(call, "single").of(difference.column, ours, difference.stage or 1)
        looks_single = _LEAST_SINGLE_ERROR * abs(ours) < abs(theirs - ours) <= single_margin
        if precision == "double" and looks_single:
            yield (
                "An error of that size is usual in 32-bit reals. If your port computes in them, "
                f"give {spelling.option('precision', 'single')}."
            )
        if _rounds_to(ours, str(difference.found)):
            yield (
                "Our value rounds to yours, but your port prints too few digits here: fewer than "
                "it prints elsewhere, or too few to judge (docs/ports/protocol.md)."
            )
            return
        for_the_lot = math.isclose(theirs, ours * lot_size, rel_tol=_SAME_TO_FOUR_DIGITS)
        if lot_size > 1 and ours != 0 and for_the_lot:
            yield "Your value is N times ours: give the cost of one item, not of the lot."
            return
    if call.sizes == (lot_size,) and difference.column in ("f", "c"):
        yield "At n = N, give 0 as the 1983 FUNC does, or what the equations give."


def _rounds_to(ours: float, text: str) -> bool:
    """Tells whether the text is our value, rounded. One digit alone can be so by chance."""
    theirs = as_number(text)
    if not isinstance(theirs, Printed) or not math.isfinite(theirs):
        return False
    decimals, significant = length(theirs.text)
    return significant >= 2 and abs(theirs - ours) <= half_of_place(decimals)


def _plan_note(
    call: Call, ours: Output, answer: Answer, difference: Difference, margins: Margins
) -> Iterator[str]:
    """Gives the cost of both plans, if the port's plan at the difference is not ours."""
    costs = PlanCosts(call, ours.rows if isinstance(ours, Result) else ())
    plans = _plans_at(call, ours, answer, difference)
    if plans is None:
        return
    row, (our_n, our_c), cells = plans
    state = costs.state_of(row)
    our_plan = _usable_plan(call, costs, state, our_n, our_c)
    their_n = cells.get("n", our_n)
    # Where a port gives no c, its plan is to differ from ours in n alone.
    their_c = cells.get("c", our_c if their_n == our_n else None)
    if cells.get("action") in ("accept", "reject"):
        their_n, their_c = 0, 0 if cells["action"] == "accept" else -1
    their_plan = _usable_plan(call, costs, state, their_n, their_c)
    if our_plan is None or their_plan is None or our_plan == their_plan:
        return
    our_cost, their_cost = costs.cost(state, *our_plan), costs.cost(state, *their_plan)
    margin = margins.of("cost", our_cost, state.stage)
    yield (
        f"By the model's formulas, our plan ({_in_words(call, our_plan)}) costs {our_cost:.10g} "
        f"and yours ({_in_words(call, their_plan)}) costs {their_cost:.10g}. Those costs differ "
        f"by {abs(their_cost - our_cost):.2g}; their margin is {margin:.2g}."
    )


def _plans_at(
    call: Call, ours: Output, answer: Answer, difference: Difference
) -> tuple[Row | None, SizeAndNumber, Cells] | None:
    """Returns the row of the difference if it has one, our plan there, and the port's cells."""
    if isinstance(ours, Choice):
        return None, (ours.n, ours.c), answer.fields
    if not isinstance(ours, Result):
        return None, (call.sizes[0], ours.c), answer.fields
    if difference.state is None:
        cells, first_lot = answer.fields.get("plan", {}), ours.rows[-1]
        # Without an action, the port's n may be that of a best sample which is not taken.
        if "action" not in cells and cells.get("n") and first_lot.n and first_lot.c is not None:
            return None, (first_lot.n, first_lot.c), cells
        return None, (ours.plan.n, ours.plan.c), cells
    place = difference.stage, *difference.state
    row = next((row for row in ours.rows if (row.stage, row.r, row.t) == place), None)
    if row is None or row.n is None or row.c is None:
        return None
    for cells in answer.rows or ():
        if _is_row_of(row, cells):
            return row, (row.n, row.c), cells
    return None


def _is_row_of(row: Row, cells: Cells) -> bool:
    """Tells whether the port's cells are for the state of our row. States lie 1 apart."""
    r, t = cells.get("r"), cells.get("t")
    if not (isinstance(r, int | float) and isinstance(t, int | float)):
        return False
    same_stage = cells.get("stage", row.stage) == row.stage
    return same_stage and abs(r - row.r) < 0.5 and abs(t - row.t) < 0.5


def _usable_plan(
    call: Call, costs: PlanCosts, state: State, n: object, c: object
) -> SizeAndNumber | None:
    """Returns n and c in the one form in which plans are compared, or None if they are no plan."""
    lot_size = call.problem.lot_size
    if not (isinstance(n, int | float) and float(n).is_integer() and 0 <= n <= lot_size):
        return None
    size = int(n)
    if size == lot_size:
        return size, size
    if c is None:
        return (size, costs.best_c(state, size)) if size > 0 else None
    if isinstance(c, int | float) and float(c).is_integer():
        return size, min(max(int(c), -1), size)
    return None


def _in_words(call: Call, plan: SizeAndNumber) -> str:
    n, c = plan
    if n == 0:
        return "accept unseen" if c >= 0 else "reject unseen"
    if n == call.problem.lot_size:
        return "100% inspection"
    return f"n = {n}, c = {c}"
