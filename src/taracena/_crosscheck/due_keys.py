"""A key that a port gives on some runs is due on all, wherever our own answer has a value for it.

Otherwise a port could pass by giving null, as JavaScript does for NaN, just where it is wrong.
The functions below list the keys that a run needs. They leave out those that mean nothing in it,
by the conventions full-sample and no-sample.
"""

import math
from collections import defaultdict
from collections.abc import Iterator

from taracena._model.call import Call
from taracena._model.rows import Row

from .answers.port_answer import Answer
from .conventions import Cells

_OF_THE_REST_OF_THE_LOT = ("c", "f", "g0")
_OF_A_SAMPLE = ("sampling", "n", "c")


class GivenKeys:
    """The keys that one port has given so far. Those of a plan or a row come after a dot."""

    def __init__(self) -> None:
        self._first_calls: dict[str, dict[str, Call]] = defaultdict(dict)

    def learn(self, call: Call, answer: Answer) -> None:
        for key in _keys_with_values(answer):
            self._first_calls[call.unit].setdefault(key, call)

    def of(self, unit: str) -> frozenset[str]:
        return frozenset(self._first_calls[unit])

    def first_call(self, unit: str, key: str) -> Call:
        """Returns the first call of a unit on which the port gave this key."""
        return self._first_calls[unit][key]


def _keys_with_values(answer: Answer) -> Iterator[str]:
    yield from answer.fields
    yield from (f"plan.{key}" for key, x in answer.fields.get("plan", {}).items() if x is not None)
    if answer.rows is not None:
        yield "rows"
        columns = {key for row in answer.rows for key, x in row.items() if x is not None}
        yield from (f"rows.{column}" for column in columns)


def needed_of_subroutine(ours: Cells, n: int, lot_size: int) -> Iterator[str]:
    """Lists the keys that an answer of FUNC, FIBON or SEARCH needs, if its sample size is n."""
    for key, value in ours.items():
        if has_value(value) and not (n == lot_size and key in _OF_THE_REST_OF_THE_LOT):
            yield key


def needed_of_plan(
    plan: Cells, given: Cells, first_lot: Row, lot_size: int, *, must_sample: bool
) -> Iterator[str]:
    """Lists the keys that the first lot's plan needs."""
    size_tells_action = bool(given.get("n")) and plan["action"] == "sample"
    if not size_tells_action:
        yield "action"
    # The 1983 report has no n where a theorem shows that 100% inspection is best.
    if must_sample and first_lot.n is not None:
        yield "n"
        if plan.get("n") != lot_size:
            yield "c"


def needs_column(row: Row, column: str, call: Call, *, must_sample: bool) -> bool:
    """Tells whether the port's row for the state of our row needs this column."""
    if column == "stage":
        return call.problem.lots > 1
    if column in _OF_A_SAMPLE and not must_sample:
        return False
    if column == "c" and row.n == call.problem.lot_size:
        return False
    return has_value(getattr(row, column))


def has_value(ours: object) -> bool:
    """Tells whether a part of our answer is neither blank, nor empty, nor lost to overflow."""
    if isinstance(ours, float):
        return math.isfinite(ours)
    return ours is not None and ours != ()
