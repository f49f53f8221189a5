"""Turns a table into checked problems, one a row, and says what it took."""

import re
from collections.abc import Iterable, Mapping
from contextlib import suppress
from typing import Any, NamedTuple

from taracena._formats.numbers import Money, bare, decimal_marks
from taracena._model.checks import InputError, finite
from taracena._model.fields import FIELDS, label
from taracena._model.lots import Lots, lots_from
from taracena._model.problem import plain
from taracena._planner.languages import look_up
from taracena._planner.sheets.entries import LabelColumns, entries_of, is_for_remarks
from taracena._planner.sheets.grid import whole_if_it_is
from taracena._planner.sheets.heading import Vocabulary
from taracena._planner.sheets.series import numbers_in
from taracena._planner.sheets.table import Table, line_list, naming_the_worksheet
from taracena._planner.sheets.totals import tell_of_totals, totals_in

from .field_values import COUNTS, check_calculated, field_values
from .headings import SURE, WEAK, field_match, field_of, has_scale
from .history import History

PROBLEM_COLUMNS = tuple(field.name for field in FIELDS)
PROBLEMS = Vocabulary(
    field_of, "head the columns lots, lot_size, kI, kV, kr, ka, r0, t0", upright=True
)


class Marks(NamedTuple):
    """How a table writes its numbers."""

    decimal: set[str]  # its decimal marks
    padded: set[str]  # those of them after which every number has three decimals


class Defaults(NamedTuple):
    """What the user gave beside the table. It fills missing columns and empty cells."""

    fields: Mapping[str, object]
    lot_sizes: tuple[int, ...] | None = None
    method: str = "optimal"
    history: History | None = None


class Task(NamedTuple):
    lots: Lots
    method: object
    history: History | None


class ProblemRow(NamedTuple):
    line: int
    carried: list[object]  # the label, and any other cell that is not an input
    task: Task | InputError | None  # None for a row of totals


class ProblemTable(NamedTuple):
    carried: dict[int, str]  # the place and heading of each carried column
    rows: list[ProblemRow]


def read_problems(table: Table, defaults: Defaults) -> ProblemTable:
    """Return the problem in each row, and add to the table's notes and warnings."""
    with naming_the_worksheet(table.worksheet, table.other_worksheets):
        inputs = _inputs(table, defaults)
    used = {i for name, i in inputs.items() if name != "history"}
    carried = {i: heading for i, heading in enumerate(table.header) if i not in used}
    fields = {name: i for name, i in inputs.items() if name in PROBLEM_COLUMNS}
    marks = _marks(table, fields)
    totals = _totals(table, fields, [i for i in carried if i not in inputs.values()], marks)
    rows = []
    for line, cells in table.lines:
        task: Task | InputError | None
        if line in totals:
            task = None
        elif line in table.faults:
            task = InputError(table.faults[line])
        else:
            given = {name: cells[i] for name, i in inputs.items() if cells[i] is not None}
            try:
                task = _task(given, defaults, marks)
            except InputError as error:
                task = error
        rows.append(ProblemRow(line, [_plain(cells[i]) for i in carried], task))
    data = [(line, cells) for line, cells in table.lines if line not in totals]
    _tell_of_defaults(table, data, inputs, defaults)
    return ProblemTable(carried, rows)


def _totals(table: Table, fields: Mapping[str, int], carried: list[int], marks: Marks) -> set[int]:
    """Find the lines of totals. The first column of words, or else of numbers, names a problem."""
    places = range(len(table.header))
    heading = [i for i in places if not is_for_remarks(table, i, or_people=True)]
    worded = [i for i in carried if not table.is_numeric(i)]
    numbered = [i for i in carried if look_up("log", table.header[i]) in ("group", "lot")]
    naming = [i for i in (*sorted(worded + numbered), *carried) if i in heading][:1]
    filled = [i for i in places if i not in naming and not is_for_remarks(table, i)]
    numbers = []
    for _, cells in table.lines:
        row = [_number(name, cells[i], marks) for name, i in fields.items()]
        # Lots of 100, 200, 300 and 600 are no sum.
        numbers.append(row if len(row) - row.count(None) > 1 else [])
    columns = LabelColumns(naming[0] if naming else None, None, heading, filled)
    totals = totals_in(entries_of(table.lines, numbers, columns), table.kept_lines, numbers_in)
    tell_of_totals(totals, table)
    return totals.lines()


def _plain(cell: object) -> object:
    return whole_if_it_is(float(cell)) if isinstance(cell, Money) else cell


def _given(defaults: Defaults) -> dict[str, object]:
    given = dict(defaults.fields)
    if sizes := defaults.lot_sizes:
        given = {"lots": len(sizes), "lot_size": sizes} | given
    return given


def _inputs(table: Table, defaults: Defaults) -> dict[str, int]:
    """Find the column of each field that has one."""
    claims: dict[str, list[tuple[int, int]]] = {}
    for i, heading in enumerate(table.header):
        if found := field_match(heading):
            field, strength = found
            # "To" may be an address, and "Size" a word.
            doubtful = strength == WEAK or (strength < SURE and len(heading) <= 2)
            if doubtful and table.column(i) and not table.is_numeric(i):
                continue
            if strength > WEAK or field not in _given(defaults):
                claims.setdefault(field, []).append((strength, i))
    inputs = {field: _winner(table, field, rivals) for field, rivals in claims.items()}
    needed = set(PROBLEM_COLUMNS) - {"ki", "ul", *inputs, *_given(defaults)}
    if needed:
        missing = ", ".join(label(name) for name in PROBLEM_COLUMNS if name in needed)
        names = ", ".join(map(repr, table.header))
        raise InputError(
            f"no column for {missing}; the columns are {names}; head a column so, or give the "
            "value as an option"
        )
    return inputs


def _winner(table: Table, field: str, rivals: list[tuple[int, int]]) -> int:
    """Choose among the columns for a field. Beside a lot size, n is a sample size."""
    header = table.header
    rivals = [(strength, i) for strength, i in rivals if header[i] != "n"] or rivals
    strength, first = max(rivals, key=lambda rival: rival[0])
    name = label(field) if field in PROBLEM_COLUMNS else field
    for rival, i in rivals:
        if i != first and not (header[i] == header[first] and _repeats(table, i, first)):
            if rival == strength:
                raise InputError(f"columns {header[first]!r} and {header[i]!r} both give {field}")
            table.notes.append(f"took {name} from {header[first]!r}, and not from {header[i]!r}")
    if strength != SURE:
        table.notes.append(f"took the column {header[first]!r} for {name}")
    if has_scale(header[first]):
        table.warnings.append(f"{header[first]!r} is read as plain numbers, and not scaled")
    return first


def _repeats(table: Table, i: int, first: int) -> bool:
    """Tell whether a column adds nothing to the first, as under a heading merged across both."""
    return all(cells[i] is None or str(cells[i]) == str(cells[first]) for _, cells in table.lines)


def _marks(table: Table, fields: Mapping[str, int]) -> Marks:
    """Learn from all of a table's numbers how it writes them."""
    tokens = {
        name: [bare(c) for c in table.column(i) if isinstance(c, str)] for name, i in fields.items()
    }
    every = [token for some in tokens.values() for token in some]
    # A count such as 1,200 or 1.200 says nothing of the decimal mark.
    telling = [
        token
        for name, some in tokens.items()
        for token in some
        if name not in COUNTS or not re.fullmatch(r"\d{1,3}[.,]\d{3}", token)
    ]
    marks = decimal_marks(telling, set() if table.semicolons else {"."})
    padded = {m for m in marks if len(every) > 2 and all(t[-4:-3] == m for t in every)}
    for name in COUNTS:
        for token in dict.fromkeys(tokens.get(name, ())):
            if re.fullmatch(r"[1-9]\d{0,2}[.,]000", token) and token[-4] in marks - padded:
                table.notes.append(f"took {token} for {token[:-4]}000 in {label(name)}")
    return Marks(marks, padded)


def _number(name: str, cell: object, marks: Marks) -> float | None:
    with suppress(InputError):
        return finite(name, field_values({name: cell}, *marks)[name])
    return None


def _task(row: dict[str, Any], defaults: Defaults, marks: Marks) -> Task:
    method, history = row.pop("method", defaults.method), row.pop("history", defaults.history)
    check_calculated("history", history)
    if isinstance(method, float) and method.is_integer():
        method = int(method)
    if not isinstance(history, Iterable | None):
        raise InputError(
            f"history must be text such as 20:1,23:2, not {history}; format it as text"
        )
    fields = {**defaults.fields, **field_values(row, *marks)}
    return Task(
        lots_from(fields, None if "lot_size" in row else defaults.lot_sizes), method, history
    )


def _tell_of_defaults(
    table: Table,
    data: list[tuple[int, list[object]]],
    inputs: Mapping[str, int],
    defaults: Defaults,
) -> None:
    given = _given(defaults)
    options = given | {"history": defaults.history}
    options["method"] = None if defaults.method == "optimal" else defaults.method
    for field in (*PROBLEM_COLUMNS, "method", "history"):
        name, option = label(field) if field in PROBLEM_COLUMNS else field, options.get(field)
        empty = [
            line for line, cells in data if field not in inputs or cells[inputs[field]] is None
        ]
        shown = plain(option) if isinstance(option, float) else option
        if option is not None and len(empty) < len(data):
            flag = field.replace("_", "-")
            heading = table.header[inputs[field]]
            table.warnings.append(f"the column {heading!r} overrides --{flag} {shown} for {name}")
        where = f" in {line_list(empty)}" if field in inputs else ""
        if empty and option is not None and field in inputs:
            table.notes.append(f"took {name} = {shown}, as given, for the empty cells{where}")
        elif empty and option is None and field == "ki":
            table.notes.append(f"took the default kI = 0 (no fixed cost){where}")
            unused = [i for i in range(len(table.header)) if i not in inputs.values()]
            if numeric := [repr(table.header[i]) for i in unused if table.is_numeric(i)]:
                table.warnings.append(
                    f"kI is taken as 0, while the numbers under {', '.join(numeric)} go unused; "
                    "if they are the fixed cost, head them kI, and if not, give --ki 0"
                )
