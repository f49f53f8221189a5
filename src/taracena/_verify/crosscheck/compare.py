"""Finds where an answer first parts from ours, and where first by more than rounding."""

from collections.abc import Iterator
from itertools import zip_longest
from typing import Any, NamedTuple

from taracena._formats.port_answer import Answer, report_answer
from taracena._formats.printed_report import shows
from taracena._formats.printed_values import Printed
from taracena._model.call import Call, Output
from taracena._model.checks import InputError
from taracena._model.problem import plain
from taracena._model.report import fixed
from taracena._model.result import Result
from taracena._model.rows import Row, row_plan

from .margins import Margins, halving, short

C_TIE = "FUNC: the whole part of kr/ka*(t + n) - r, which is c"
PLAN_TIE = "the plan: the cheapest of accepting, rejecting and sampling"
_ROW_ORDER = ("stage", "r", "t", "kind", *Row._fields[4:])


class Difference(NamedTuple):
    """``state`` is (r, t). ``stage`` and ``state`` are None outside the report's rows."""

    program: str
    stage: int | None
    state: tuple[float, float] | None
    column: str
    expected: object
    found: object

    def __str__(self) -> str:
        return f"{self.place}: expected {self.expected}, found {self.found}"

    @property
    def place(self) -> str:
        if self.state is None:
            return f"{self.program}, {self.column}"
        r, t = map(plain, self.state)
        return f"{self.program}, stage {self.stage}, state (r={r}, t={t}), column {self.column}"


def first_difference(expected: Result, found: Result | str) -> Difference | None:
    """Where ``found`` first departs from ``expected``, or None if it never does.

    A Result is compared to the bit. The text of a 1983-style report is compared to the
    digits that it prints, and raises InputError if it cannot be read.
    """
    if not isinstance(expected, Result):
        raise InputError(f"expected must be a taracena.Result, not {type(expected).__name__}")
    if isinstance(found, str):
        answer = report_answer(found)
    elif isinstance(found, Result):
        fields = {"value": found.value, "departures": found.departures}
        answer = Answer(fields, [row._asdict() for row in found.rows])
    else:
        raise InputError(f"found must be a Result or a report's text, not {type(found).__name__}")
    return Comparison(Call(expected.program, expected.problem), answer, None).of(expected).first


class Comparison:
    """Goes through an answer in the order in which it was computed, up to the first ``off`` cell.

    A cell is off unless it is ours, or within ``margins`` of ours, or on a tie.
    """

    def __init__(self, call: Call, answer: Answer, margins: Margins | None) -> None:
        self._call, self._answer, self._margins = call, answer, margins
        self.first: Difference | None = None  # of any size
        self.off: Difference | None = None
        self.rows_done = self.cells_done = 0
        self.ties: set[str] = set()
        self.shortened: set[str] = set()  # columns that agree only to the digits printed
        self.share_used = 0.0  # the most of its margin that a cell took

    def of(self, ours: Output) -> "Comparison":
        """Compares all that next_row has not."""
        if isinstance(ours, Result):
            if all(map(self.next_row, ours.rows[self.rows_done :])) and self._row_count(ours):
                all(self._program_fields(ours))
        else:
            all(self._subroutine_fields(ours._asdict()))
        return self

    def next_row(self, row: Row) -> bool:
        """False once a cell is off."""
        rows = self._answer.rows
        if rows is not None and self.rows_done < len(rows):
            cells = rows[self.rows_done]
            for name in _ROW_ORDER:
                if name in cells:
                    ours, theirs = getattr(row, name), cells[name]
                    if theirs == ours and ours:  # the usual case, and no signed zero
                        self.cells_done += 1
                    elif not self._cell(name, ours, theirs, row, row.n):
                        return False
        self.rows_done += 1
        return True

    def _row_count(self, ours: Result) -> bool:
        rows = self._answer.rows
        if rows is None or len(rows) == len(ours.rows):
            return True
        self.rows_done = min(len(rows), len(ours.rows))
        row = ours.rows[min(len(rows), len(ours.rows) - 1)]
        return self._cell("row count", f"{len(ours.rows)} rows", f"{len(rows)} rows", row)

    def _program_fields(self, ours: Result) -> Iterator[bool]:
        fields = self._answer.fields
        if "value" in fields:
            yield self._cell("value", ours.value, fields["value"])
        if given := fields.get("plan"):
            plan, margins, last = ours.plan._asdict(), self._margins, ours.rows[-1]
            for tied in _tied_plans(last, ours.problem.lot_size, margins) if margins else ():
                if _agree(tied, given) and not _agree(plan, given):
                    self._note("plan", tuple(plan.values()), tuple(given.values()))
                    self.ties.add(PLAN_TIE)
                    plan = tied
            for name in filter(given.__contains__, plan):
                yield self._cell(f"plan {name}", plan[name], given[name], n=plan["n"])
        if "departures" in fields:
            yield self._cell("departures", ours.departures, fields["departures"])

    def _subroutine_fields(self, ours: dict[str, Any]) -> Iterator[bool]:
        fields = self._answer.fields
        probes = zip_longest(ours["probes"], fields["probes"]) if "probes" in fields else ()
        yield from (self._cell(f"probe {i}", *pair) for i, pair in enumerate(probes, 1))
        n = ours["n"] if "n" in ours else self._call.sizes[0]
        for name in filter(fields.__contains__, ("place", "n", "cost", "f", "c", "g0")):
            yield self._cell(name, ours[name], fields[name], n=n)

    def _cell(
        self, column: str, ours: Any, theirs: Any, row: Row | None = None, n: int | None = None
    ) -> bool:
        if not _same(ours, theirs):
            difference = self._note(column, ours, theirs, row)
            if not self._rounded(column, ours, theirs, row, n):
                self.off = difference
                return False
        self.cells_done += 1
        return True

    def _note(self, column: str, ours: Any, theirs: Any, row: Row | None = None) -> Difference:
        stage, state = (row.stage, (row.r, row.t)) if row else (None, None)
        shown = theirs.text if isinstance(theirs, Printed) else theirs
        difference = Difference(str(self._call), stage, state, column, ours, shown)
        self.first = self.first or difference
        return difference

    def _rounded(self, column: str, ours: Any, theirs: Any, row: Row | None, n: int | None) -> bool:
        margins, problem = self._margins, self._call.problem
        if margins is None or ours is None or not isinstance(theirs, int | float):
            return False
        if isinstance(ours, float):
            gap = abs(theirs - ours) - getattr(theirs, "half", 0.0)
            margin = margins.of(column, ours, row.stage if row else 1)
            if gap <= margin:
                self.share_used = max(self.share_used, gap / margin)
                if abs(theirs - ours) > margin and not getattr(theirs, "in_report", True):
                    self.shortened.add(column)
            return bool(gap <= margin)
        if column not in ("c", "plan c") or not n or n == problem.lot_size:
            return False
        # On this tie both values of c cost the same, so nothing else can follow from it.
        r, t = (row.r, row.t) if row else (problem.r0, problem.t0)
        limit, upper = problem.kr / problem.ka * (t + n), max(ours, theirs)
        exact = short(problem.kr, r, t) and halving(problem.ka)
        near = abs(limit - r - upper) <= margins.formula(limit)
        if tied := abs(theirs - ours) == 1 and 0 <= upper <= n and near and not exact:
            self.ties.add(C_TIE)
        return bool(tied)


def _same(ours: Any, theirs: Any) -> bool:
    """To the bit, or in a report to the digits printed."""
    if isinstance(theirs, Printed) and theirs.in_report and isinstance(ours, int | float):
        gap = abs(theirs - ours)
        return (
            gap == 0
            or gap < 0.99 * theirs.half - 1e-15 * abs(ours)
            or shows(theirs.text, ours, theirs.half)
        )
    if isinstance(theirs, str) and isinstance(ours, int | float):
        return theirs == fixed(ours) == "*" * 8
    if isinstance(theirs, Printed) and theirs.text == "0":  # some languages print no sign on it
        return bool(ours == 0)
    if isinstance(ours, float) and isinstance(theirs, float):
        return ours.hex() == theirs.hex()
    return bool(ours == theirs)


def _agree(plan: dict[str, Any], given: dict[str, Any]) -> bool:
    """On all but the c of a sample, which has a tie of its own."""
    names = ("action", "n") if plan["n"] else plan
    return all(plan[name] == given[name] for name in names if name in given)


def _tied_plans(row: Row, lot_size: int, margins: Margins) -> Iterator[dict[str, Any]]:
    """The plans that a row stands for once one of its costs is lowered by its margin."""
    for name in ("accept", "reject", "sampling"):
        cost = getattr(row, name)
        if cost is not None and (name != "sampling" or row.kind != "pruned"):
            lowered = row._replace(**{name: cost - margins.of(name, cost)})
            yield row_plan(lowered, lot_size)._asdict()
