"""Finds where an answer first parts from ours, and where it first does by more than rounding."""

import math
from collections.abc import Iterator
from itertools import zip_longest
from typing import Any, NamedTuple

from taracena._model.call import Call, Output
from taracena._model.checks import InputError
from taracena._model.plan import Plan
from taracena._model.problem import plain
from taracena._model.report import fixed
from taracena._model.result import PROGRAMS, Result
from taracena._model.rows import Row, row_plan

from .answers.port_answer import Answer, read_answer, report_answer
from .answers.printed_report import shows
from .answers.printed_values import Printed
from .conventions import (
    EVERY_STATE,
    NO_SAMPLE,
    Cell,
    Cells,
    RowsByState,
    other_values,
    plan_not_taken,
    without_unused_sample,
)
from .due_keys import has_value, needed_of_plan, needed_of_subroutine, needs_column
from .margins import Margins, are_brief_fractions, are_powers_of_two
from .plan_costs import PlanCosts, SizeAndNumber

C_TIE = "FUNC: the whole part of kr/ka*(t + n) - r, which is c"
PLAN_TIE = "the plan: the cheapest of accepting, rejecting and sampling"
EQUAL_COST = "another plan, which we find to cost the same within the margin"
# The columns of a row, and the fields of a subroutine, in the order in which they are compared.
_ROW_ORDER = ("stage", "r", "t", "kind", "r_to", "reject", "accept", "sampling", "n", "c", "value")
_FIELD_ORDER = ("place", "n", "cost", "f", "c", "g0")
_OVERFLOW = "*" * 8  # what the report prints for a number that is too wide


class Difference(NamedTuple):
    """The first place in which two answers differ, with both values.

    Attributes
    ----------
    program : str
        The program that ran, such as "bayes3".
    stage : int or None
        The lot, counted from 1. It is None if the difference is in no row of the report.
    state : tuple of float or None
        The row's state (r, t), or None likewise.
    column : str
        The name of what differs: a field of `Row`, "row count", "value" or "departures".
    expected : object
        The value in the expected answer.
    found : object
        The value in the other answer. A number from a report is the text that was printed.

    Examples
    --------
    >>> import taracena
    >>> result = taracena.run("bayes3", taracena.golden.example(1))
    >>> difference = taracena.first_difference(result, result.report().replace("1.573", "1.574"))
    >>> difference.stage, difference.column, difference.found
    (1, 'sampling', '1.574')
    """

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
        """The place of the difference, in words.

        Returns
        -------
        str
            The program and the column, with the stage and the state if it is in a row.

        Examples
        --------
        >>> import taracena
        >>> taracena.Difference("bayes3", 2, (1.0, 47.0), "n", 25, 26).place
        'bayes3, stage 2, state (r=1, t=47), column n'
        """
        if self.state is None:
            return f"{self.program}, {self.column}"
        r, t = map(plain, self.state)
        return f"{self.program}, stage {self.stage}, state (r={r}, t={t}), column {self.column}"


def first_difference(expected: Result, found: Result | str) -> Difference | None:
    """Find the first place in which one run of a 1983 program differs from another.

    The rows are compared in the order in which they were computed, from the last lot to the
    first. There is no margin for rounding; `crosscheck` has one.

    Parameters
    ----------
    expected : Result
        The run that is the standard.
    found : Result or str
        Another run, which is compared to the last bit. Or it is the text of a report in the 1983
        layout, which is compared to the digits that it prints.

    Returns
    -------
    Difference or None
        The first difference, or None if there is none.

    Raises
    ------
    InputError
        If an argument has another type, or the text cannot be read as a report.

    Examples
    --------
    >>> import taracena
    >>> result = taracena.run("bayes3", taracena.golden.example(1))
    >>> taracena.first_difference(result, result.report()) is None
    True
    >>> print(taracena.first_difference(result, result.report().replace("1.573", "1.574")).place)
    bayes3, stage 1, state (r=1, t=21), column sampling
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


def are_identical(call: Call, expected: Output, found: Output) -> bool:
    """Tells whether two outputs of a call agree to the last bit."""
    return Comparison(call, read_answer(call.unit, found), None).of(expected).first is None


class Comparison:
    """Goes through an answer in the order of its computing, up to the first cell that is off.

    A cell is off unless it equals ours, or is within ``margins`` of ours, or differs by a tie or
    a convention. Without margins, every cell that differs is off. The methods that compare
    something return False once a cell is off.
    """

    def __init__(self, call: Call, answer: Answer, margins: Margins | None) -> None:
        self.first: Difference | None = None  # the first difference of any size
        self.off: Difference | None = None
        self.rows_done = 0
        self.cells_done = 0
        self.ties: set[str] = set()
        self.conventions: dict[str, Difference] = {}  # where each first showed
        self.shortened: set[str] = set()  # the columns that agree only to the digits printed
        self.share_used = 0.0  # the largest share of its margin that any cell took
        self.left_out: set[str] = set()  # the keys that this run needs, and the port did not give
        self._keys_compared: set[str] = set()
        self._columns_compared: set[str] = set()
        self._call = call
        self._lot_size = call.problem.lot_size
        self._answer = answer
        self._margins = margins
        self._matched: set[int] = set()  # the places of the port's rows that were found by state
        self._our_rows: list[Row] = []
        self._costs = PlanCosts(call, self._our_rows)

    @property
    def compared(self) -> frozenset[str]:
        """The keys whose values have been compared. Those of a plan or a row come after a dot."""
        keys = self._keys_compared | {f"rows.{column}" for column in self._columns_compared}
        return frozenset(keys | {key.partition(".")[0] for key in keys})

    def of(self, ours: Output) -> "Comparison":
        """Compares all that next_row has not, and returns this comparison."""
        if not isinstance(ours, Result):
            self._compare_subroutine(ours._asdict())
            return self
        for row in ours.rows[self.rows_done :]:
            if not self.next_row(row):
                return self
        if self._compare_row_count(ours):
            self._compare_program_fields(ours)
        return self

    def next_row(self, row: Row) -> bool:
        """Compares our next row with the port's, if the port has one."""
        self._our_rows.append(row)
        rows = self._answer.rows
        if isinstance(rows, RowsByState) and self._margins:
            agrees = self._compare_row_by_state(row, rows, self._margins)
        elif rows and self.rows_done < len(rows):
            cells = rows[self.rows_done]
            agrees = self._compare_row(row, cells) and self._has_its_columns(row, cells)
        else:
            agrees = True
        if agrees:
            self.rows_done += 1
        return agrees

    # Rows

    def _compare_row(self, row: Row, cells: Cells) -> bool:
        if self._margins and row.n:
            used = without_unused_sample(row, cells, self._lot_size)
            if used is not cells:
                self._note_convention(NO_SAMPLE, Cell("n", row.n, cells["n"], row))
            cells = used
            # A fixed size is not a choice of this state: the later lots' states follow from it.
            if row.kind == "searched" and (plan := self._other_size(row, row.n, cells)):
                row = row._replace(n=plan["n"], c=plan["c"])
        for column in _ROW_ORDER:
            if column in cells:
                self._columns_compared.add(column)
                ours, theirs = getattr(row, column), cells[column]
                if theirs == ours and ours != 0:  # the usual case, and no signed zero
                    self.cells_done += 1
                elif not self._compare_cell(Cell(column, ours, theirs, row, row.n)):
                    return False
        return True

    def _compare_row_by_state(self, row: Row, rows: RowsByState, margins: Margins) -> bool:
        for our_row, place, cells in rows.matches(row, margins):
            if place is None:
                return self._compare_cell(Cell("row", "has one", "has none", our_row))
            self._matched.add(place)
            left_out = [key for key in rows[place] if key not in cells]
            is_our_layout = (
                our_row is row
                and place == self.rows_done
                and all(_same(getattr(row, key), rows[place][key]) for key in left_out)
            )
            if not is_our_layout:
                self._note_convention(EVERY_STATE, Cell("row", row.kind, "its own", our_row))
            if not self._compare_row(our_row, cells):
                return False
            is_within_our_range = our_row is not row  # We give no costs for such a state.
            if not (is_within_our_range or self._has_its_columns(row, rows[place])):
                return False
        return True

    def _has_its_columns(self, row: Row, cells: Cells) -> bool:
        """Tells whether the port's row leaves out no column that is due."""
        for column in _ROW_ORDER:
            key = f"rows.{column}"
            is_settled = key in self.left_out and key not in self._answer.due
            if column in cells or is_settled or getattr(row, column) is None:
                continue
            is_needed = needs_column(row, column, self._call, must_sample=self._must_sample(row))
            if is_needed and not self._may_lack(key, Cell(column, getattr(row, column), None, row)):
                return False
        return True

    def _must_sample(self, row: Row) -> bool:
        """Tells whether sampling is the cheapest in a row, by more than rounding."""
        plans = [row_plan(row, self._lot_size)]
        if self._margins:
            plans += _tied_plans(row, self._lot_size, self._margins)
        return all(plan.n > 0 for plan in plans)

    def _compare_row_count(self, ours: Result) -> bool:
        rows = self._answer.rows
        if rows is None:
            return self._may_lack("rows", Cell("rows", f"{len(ours.rows)} rows", None))
        counts = Cell("row count", f"{len(ours.rows)} rows", f"{len(rows)} rows", ours.rows[-1])
        if isinstance(rows, RowsByState):
            extra = set(range(len(rows))) - self._matched
            if not rows or not all(rows.may_be_extra(place) for place in extra):
                self.off = self._note(counts)
            elif extra or len(rows) != len(ours.rows):
                self._note_convention(EVERY_STATE, counts)
            return self.off is None
        if len(rows) == len(ours.rows):
            return True
        self.rows_done = min(len(rows), len(ours.rows))
        where_they_part = ours.rows[min(len(rows), len(ours.rows) - 1)]
        return self._compare_cell(counts._replace(row=where_they_part))

    # Fields outside the rows

    def _compare_program_fields(self, ours: Result) -> bool:
        fields = self._answer.fields
        if "value" not in fields:  # A printed report has nothing but its rows.
            return True
        if not self._compare_field("value", Cell("value", ours.value, fields["value"])):
            return False
        if not self._compare_plan(ours, fields.get("plan", {})):
            return False
        departures = Cell("departures", ours.departures, fields.get("departures"))
        if "departures" in fields:
            return self._compare_field("departures", departures)
        return not has_value(ours.departures) or self._may_lack("departures", departures)

    def _compare_plan(self, ours: Result, given: Cells) -> bool:
        plan = self._plan_to_expect(ours, given) if given else ours.plan._asdict()
        first_lot = ours.rows[-1]
        must_sample = self._must_sample(first_lot)
        needed = set(
            needed_of_plan(plan, given, first_lot, self._lot_size, must_sample=must_sample)
        )
        for key, expected in plan.items():
            cell = Cell(f"plan {key}", expected, given.get(key), n=plan.get("n"))
            if key in given:
                agrees = self._compare_field(f"plan.{key}", cell)
            else:
                agrees = key not in needed or self._may_lack(f"plan.{key}", cell)
            if not agrees:
                return False
        return True

    def _plan_to_expect(self, ours: Result, given: Cells) -> Cells:
        """Returns our plan, or what a tie or a convention lets the port have in its place."""
        plan, first_lot = ours.plan, ours.rows[-1]
        if self._margins is None or _is_same_choice(plan, given):
            return plan._asdict()
        both_plans = Cell("plan", tuple(plan), tuple(given.values()))

        for tied in _tied_plans(first_lot, self._lot_size, self._margins):
            if _is_same_choice(tied, given):
                self._note(both_plans)
                self.ties.add(PLAN_TIE)
                return tied._asdict()

        either_samples = given.get("action") == "sample" or plan.n > 0
        if either_samples and (other := self._other_size(None, plan.n, given, plan.c)):
            if other["n"] == self._lot_size:
                other["c"] = self._lot_size
            return {"action": "sample", **other}

        not_taken = plan_not_taken(given, first_lot, self._lot_size)
        if not_taken is None:
            return plan._asdict()
        self._note_convention(NO_SAMPLE, both_plans)
        if not_taken and (other := self._other_size(None, not_taken["n"], given)):
            not_taken = other
        return {"action": plan.action, **not_taken}

    def _compare_subroutine(self, ours: Cells) -> bool:
        fields = self._answer.fields
        if "probes" in fields:
            self._keys_compared.add("probes")
            pairs = zip_longest(ours["probes"], fields["probes"])
            for number, (our_probe, their_probe) in enumerate(pairs, 1):
                if not self._compare_cell(Cell(f"probe {number}", our_probe, their_probe)):
                    return False
        if "n" in ours and (plan := self._other_size(None, ours["n"], fields)):
            ours = ours | plan
            if self._call.unit == "fibon":
                ours["place"] = self._call.sizes.index(plan["n"]) + 1
        n = ours["n"] if "n" in ours else self._call.sizes[0]
        for key in _FIELD_ORDER:
            if key in fields and not self._compare_field(
                key, Cell(key, ours[key], fields[key], n=n)
            ):
                return False
        absent = [key for key in needed_of_subroutine(ours, n, self._lot_size) if key not in fields]
        return all(self._may_lack(key, Cell(key, ours[key], None)) for key in absent)

    def _compare_field(self, key: str, cell: Cell) -> bool:
        self._keys_compared.add(key)
        return self._compare_cell(cell)

    def _may_lack(self, key: str, cell: Cell) -> bool:
        """Notes a key that the port has left out. That is off if it gives the key on other runs."""
        self.left_out.add(key)
        if key in self._answer.due:
            self.off = self._note(cell)
            return False
        return True

    # Single cells

    def _compare_cell(self, cell: Cell) -> bool:
        if not _same(cell.ours, cell.theirs):
            difference = self._note(cell)
            if self._margins is None or not self._is_explained(cell, self._margins):
                self.off = difference
                return False
        self.cells_done += 1
        return True

    def _is_explained(self, cell: Cell, margins: Margins) -> bool:
        return (
            self._is_within_margin(cell, margins)
            or self._is_tied_c(cell, margins)
            or self._is_conventional(cell, margins)
            or self._is_c_of_equal_cost(cell)
        )

    def _is_within_margin(self, cell: Cell, margins: Margins) -> bool:
        ours, theirs = cell.ours, cell.theirs
        if isinstance(ours, float) and not math.isfinite(ours):
            # The order of arithmetic decides between NaN and infinity, and JSON has null for both.
            return theirs is None or (isinstance(theirs, float) and not math.isfinite(theirs))
        if not (isinstance(ours, float) and isinstance(theirs, int | float)):
            return False
        margin = margins.of(cell.column, ours, cell.row.stage if cell.row else 1)
        gap = abs(theirs - ours)
        lost_in_printing = theirs.half if isinstance(theirs, Printed) else 0.0
        if not gap - lost_in_printing <= margin:  # a NaN is within no margin
            return False
        self.share_used = max(self.share_used, (gap - lost_in_printing) / margin)
        if gap > margin and isinstance(theirs, Printed) and not theirs.in_report:
            self.shortened.add(cell.column)
        return True

    def _is_c_of_a_sample(self, cell: Cell) -> bool:
        """Tells whether both sides give the c of a sample that leaves items to decide on."""
        if cell.column not in ("c", "plan c") or not cell.n or cell.n == self._lot_size:
            return False
        return isinstance(cell.ours, int) and isinstance(cell.theirs, int | float)

    def _is_tied_c(self, cell: Cell, margins: Margins) -> bool:
        """On this tie both values of c cost the same, so nothing else can follow from it."""
        if cell.n is None or not self._is_c_of_a_sample(cell):
            return False
        problem = self._call.problem
        r, t = cell.state(problem)
        higher = max(cell.ours, cell.theirs)
        if abs(cell.theirs - cell.ours) != 1 or not 0 <= higher <= cell.n:
            return False
        limit = problem.kr / problem.ka * (t + cell.n)
        is_exact = are_brief_fractions(problem.kr, r, t) and are_powers_of_two(problem.ka)
        if is_exact or abs(limit - r - higher) > margins.formula(limit):
            return False
        self.ties.add(C_TIE)
        return True

    def _is_conventional(self, cell: Cell, margins: Margins) -> bool:
        for convention, other in other_values(self._call, margins, cell):
            if cell.column == "f":
                matches = self._is_within_margin(cell._replace(ours=other), margins)
            else:
                matches = cell.theirs == other
            if matches:
                self._note_convention(convention, cell)
                return True
        return False

    # Other plans that cost the same

    def _other_size(
        self, row: Row | None, our_n: int, given: Cells, our_c: int = 0
    ) -> Cells | None:
        """Returns the port's n with our c for it, if that n is not ours but costs the same.

        ``our_c`` matters only where we do not sample: it says whether we accept or reject.
        """
        n, c = given.get("n"), given.get("c")
        if not isinstance(n, int) or n == our_n or not 1 <= n <= self._lot_size:
            return None
        if self._call.unit == "fibon" and n not in self._call.sizes:
            return None
        state = self._costs.state_of(row)
        best_c = self._costs.best_c(state, n)
        if our_n > 0:
            our_c = self._costs.best_c(state, our_n)
        their_c = c if isinstance(c, int) else best_c
        if not self._cost_the_same(row, (our_n, our_c), (n, their_c)):
            return None
        column = "plan n" if row is None and self._call.unit in PROGRAMS else "n"
        self._note(Cell(column, our_n, n, row))
        return {"n": n, "c": 0 if n == self._lot_size else best_c}  # FUNC's c of a full sample is 0

    def _is_c_of_equal_cost(self, cell: Cell) -> bool:
        if cell.n is None or not self._is_c_of_a_sample(cell):
            return False
        c = cell.theirs
        if not isinstance(c, int) or not -1 <= c <= cell.n:
            return False
        return self._cost_the_same(cell.row, (cell.n, cell.ours), (cell.n, c))

    def _cost_the_same(self, row: Row | None, ours: SizeAndNumber, theirs: SizeAndNumber) -> bool:
        """Tells whether two plans cost the same within the margin, and notes it if they do."""
        if self._margins is None:
            return False
        state = self._costs.state_of(row)
        our_cost = self._costs.cost(state, *ours)
        gap = abs(self._costs.cost(state, *theirs) - our_cost)
        margin = self._margins.of("cost", our_cost, state.stage)
        if not gap <= margin:  # a NaN is within no margin
            return False
        self.ties.add(EQUAL_COST)
        self.share_used = max(self.share_used, gap / margin)
        return True

    # Notes

    def _note_convention(self, convention: str, cell: Cell) -> None:
        if convention not in self.conventions:
            self.conventions[convention] = self._note(cell)

    def _note(self, cell: Cell) -> Difference:
        """Returns a cell as a difference, and keeps that if it is the first."""
        row = cell.row
        stage, state = (row.stage, (row.r, row.t)) if row else (None, None)
        shown = cell.theirs.text if isinstance(cell.theirs, Printed) else cell.theirs
        difference = Difference(str(self._call), stage, state, cell.column, cell.ours, shown)
        if self.first is None:
            self.first = difference
        return difference


def _same(ours: Any, theirs: Any) -> bool:
    """Tells whether two cells agree: to the bit, or in a report to the digits printed."""
    if isinstance(theirs, float) and not math.isfinite(theirs):
        return isinstance(ours, float) and ours.hex() == theirs.hex()
    if isinstance(theirs, Printed) and theirs.in_report and isinstance(ours, int | float):
        gap = abs(theirs - ours)
        # Only a gap near half of the last digit needs the slow, exact test.
        is_well_inside = gap < 0.99 * theirs.half - 1e-15 * abs(ours)
        return gap == 0 or is_well_inside or shows(theirs.text, ours, theirs.half)
    if isinstance(theirs, str) and isinstance(ours, int | float):
        return theirs == _OVERFLOW and fixed(ours) == _OVERFLOW
    if isinstance(theirs, Printed) and theirs.text == "0":  # some languages print no sign on it
        return bool(ours == 0)
    if isinstance(ours, float) and isinstance(theirs, float):
        return ours.hex() == theirs.hex()
    return bool(ours == theirs)


def _is_same_choice(plan: Plan, given: Cells) -> bool:
    """Tells whether two plans agree in all but the c of a sample, which has a tie of its own."""
    keys = ("action", "n") if plan.n > 0 else Plan._fields
    return all(getattr(plan, key) == given[key] for key in keys if key in given)


def _tied_plans(row: Row, lot_size: int, margins: Margins) -> Iterator[Plan]:
    """Lists the plans that a row stands for once one of its costs is lowered by its margin."""
    # In a pruned row, the cost of sampling is only a bound.
    columns = ("accept", "reject") if row.kind == "pruned" else ("accept", "reject", "sampling")
    for column in columns:
        cost = getattr(row, column)
        if cost is not None:
            yield row_plan(row._replace(**{column: cost - margins.of(column, cost)}), lot_size)
