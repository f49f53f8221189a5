"""Turns a table of past lots into a checked record, and says what it took."""

import re
from collections.abc import Iterable, Mapping, Sequence
from contextlib import suppress
from datetime import date
from typing import NamedTuple

from taracena._model.checks import InputError, finite, whole
from taracena._model.record import Record

from .dates import DATE_ORDERS, time_order
from .field_values import cell_number
from .sheets.grid import text_of
from .sheets.table import Line, Table, Vocabulary, line_list
from .sheets.totals import total_rows

_EXAMPLE = "date, inspected, defectives; or see --inspected-column and --defectives-column"
_FILLER = r"\b(number|num|no|nr|of|qty|quantity|count|total|items?|units?|parts|pieces|pcs|found)\b"
_HEADINGS = {  # without the filler, and with nothing but letters
    "inspected": "n?(inspected|sampled|tested|checked|examined)|(sample|subgroup)(size|sizen|n)"
    "|size(sample)?|samples|insample|n",
    "defectives": "n?(defectives?|defects?|nonconforming|nonconformities|nonconformances?|failed"
    "|failures?|fails?|faulty|rejects|rejected|bad)(insample)?|nok|ng|nc|np|d|x",
    "date": ".*(?<!up)date|date(of|time|received|inspected).*|datum|day|timestamp"
    "|(inspected|received)(on|at)",
}
_GROUPS = "(part|item|product|article|material|supplier|vendor|machine|line|sku)(name|id|code)?"
_MAX_ITEMS = 900_000_000  # t0 may be at most 1e9


class Choices(NamedTuple):
    """What the user has said of the table. An empty ``date`` keeps the rows in their order."""

    inspected: str | None = None
    defectives: str | None = None
    date: str | None = None
    date_order: str | None = None
    where: Sequence[tuple[str, str]] = ()

    def meaning(self, heading: str) -> str | None:
        for role in _HEADINGS:
            if (named := getattr(self, role)) and _same(named, heading):
                return role
        if "%" in heading or len(heading) > 80:
            return None
        words = _words(heading)
        if words == "sample" and re.search(r"(?i)qty|quantity|count", heading):
            return "inspected"
        return next((role for role, names in _HEADINGS.items() if re.fullmatch(names, words)), None)

    def vocabulary(self) -> Vocabulary:
        return Vocabulary(self.meaning, _EXAMPLE)


def checked_choices(
    where: object, inspected: object, defectives: object, date: object, date_order: object
) -> Choices:
    if date_order not in (None, *DATE_ORDERS):
        raise InputError(f"the date order must be dmy, mdy or ymd, not {date_order!r}")
    given = inspected, defectives, date, date_order
    a, b, c, d = (None if name is None else str(name) for name in given)
    return Choices(a, b, c, d, _conditions(where))


def _conditions(where: object) -> list[tuple[str, str]]:
    if isinstance(where, Mapping):
        return [(str(name), text_of(value)) for name, value in where.items()]
    texts = where if isinstance(where, Iterable) and not isinstance(where, str) else [where]
    conditions = []
    for text in () if where is None else texts:
        if not isinstance(text, str) or "=" not in text:
            raise InputError(f"where takes COLUMN=VALUE, not {text!r}")
        conditions.append(text.partition("=")[::2])
    return conditions


def read_record(table: Table, choices: Choices) -> Record:
    """Adds to the table's notes and warnings."""
    n, x = (_count_column(table, choices, role) for role in ("inspected", "defectives"))
    if n == x:
        raise InputError(f"the column {table.header[n]!r} cannot give both counts")
    table.notes.append(
        f"took the items inspected from {table.header[n]!r}, and the defectives from "
        f"{table.header[x]!r}"
    )
    numbers = [[_lenient(cells[n]), _lenient(cells[x])] for _, cells in table.lines]
    totals = total_rows([cells for _, cells in table.lines], numbers)
    if totals:
        table.notes.append(f"skipped the totals in {line_list(table.lines[i][0] for i in totals)}")
    rows = {i + 1: line for i, line in enumerate(table.lines) if i not in totals}
    rows = _picked(table, rows, choices.where)
    counts = {row: _counts(table, line, n, x) for row, line in rows.items()}
    if unsampled := [rows.pop(row)[0] for row, (size, _) in counts.items() if not size]:
        table.notes.append(f"nothing was inspected in {line_list(unsampled)}")
    if not rows:
        raise InputError("the record has no inspected lot")
    order = _in_time_order(table, rows, choices)
    record = Record(tuple(order), *zip(*(counts[row] for row in order), strict=True))
    if sum(record.inspected) > _MAX_ITEMS:
        raise InputError(f"the record has more than {_MAX_ITEMS:,} items inspected")
    return record


def _words(heading: str) -> str:
    """Its letters, without filler or a remark in brackets."""
    spaced = re.sub(r"(?<=[a-z])(?=[A-Z])|[\W_]+", " ", re.sub(r"(?<=.)[(\[].*", "", heading))
    return re.sub(_FILLER, "", spaced.casefold()).replace(" ", "")


def _same(given: str, heading: str) -> bool:
    return text_of(given).casefold() == heading.casefold()


def _named(table: Table, name: str) -> int:
    exact = [i for i, heading in enumerate(table.header) if heading == name]
    found = exact or [i for i, heading in enumerate(table.header) if _same(name, heading)]
    if len(found) != 1:
        problem = "several columns are" if found else "no column is"
        raise InputError(f"{problem} headed {name!r}; the columns are {_listed(table.header)}")
    return found[0]


def _listed(names: Sequence[str]) -> str:
    return ", ".join(map(repr, names[:12])) + ", ..." * (len(names) > 12)


def _ask(table: Table, role: str, found: Sequence[int]) -> InputError:
    names = [table.header[i] for i in found]
    what = "the items inspected" if role == "inspected" else f"the {role}"
    cause = (
        f"{' or '.join(map(repr, names))} could be {what}"
        if found
        else f"no column for {what} among {_listed(table.header)}"
    )
    return InputError(f"{cause}: which is it? Name it with --{role}-column, or head only it {role}")


def _count_column(table: Table, choices: Choices, role: str) -> int:
    if name := getattr(choices, role):
        return _named(table, name)
    found = [i for i, heading in enumerate(table.header) if choices.meaning(heading) == role]
    found = [i for i in found if table.is_numeric(i)] or found
    found = [i for i in found if table.header[i] != "N"] or found  # beside n, N is the lot size
    if len(found) != 1:
        raise _ask(table, role, found)
    return found[0]


def _lenient(cell: object) -> float | None:
    with suppress(InputError):
        return finite("", cell_number("", cell, "count"))
    return None


def _counts(table: Table, line: Line, n: int, x: int) -> tuple[int, int]:
    number, cells = line
    try:
        if number in table.faults:
            raise InputError(table.faults[number])
        if cells[x] is None and (cells[n] is None or _lenient(cells[n]) == 0):
            return 0, 0
        for i in (n, x):
            if cells[i] is None:
                raise InputError(f"{table.header[i]!r} is empty; write 0 if there were none")
        # Where both counts end in .000, those are decimals.
        padded = {m for m in ".," if all(str(cells[i]).endswith(f"{m}000") for i in (n, x))}
        size, found = (
            cell_number(repr(table.header[i]), cells[i], "count", padded) for i in (n, x)
        )
        size = whole(repr(table.header[n]), size, 0)
        return size, whole(repr(table.header[x]), found, 0, size)
    except InputError as error:
        raise InputError(f"line {number}: {error}") from None


def _picked(
    table: Table, rows: dict[int, Line], where: Sequence[tuple[str, str]]
) -> dict[int, Line]:
    def values(i: int) -> list[str]:
        return list({text_of(c[i]).casefold(): text_of(c[i]) for _, c in rows.values()}.values())

    for name, value in where:
        i = _named(table, name)
        kept = {row: line for row, line in rows.items() if _same(value, text_of(line[1][i]))}
        if not kept:
            raise InputError(f"no row has {value!r} under {name!r}; it has {_listed(values(i))}")
        table.notes.append(f"kept {len(kept)} of {len(rows)} rows, those with {name} = {value}")
        if "" in values(i):
            table.warnings.append(f"rows with nothing under {name!r} are left out")
        rows = kept
    for i, heading in enumerate(table.header):
        grouping = re.fullmatch(_GROUPS, _words(heading) or re.sub(r"\W.*", "", heading.casefold()))
        if grouping and len(kinds := [value for value in values(i) if value]) > 1:
            table.warnings.append(
                f"the rows mix {_listed(kinds)} under {heading!r}, and are taken as one process; "
                f"pick one with --where '{heading}={kinds[0]}'"
            )
    return rows


def _in_time_order(table: Table, rows: dict[int, Line], choices: Choices) -> list[int]:
    """The data rows."""
    if choices.date is None:
        found = [
            i
            for i, heading in enumerate(table.header)
            if (cells := table.column(i))
            and (choices.meaning(heading) == "date" or all(isinstance(c, date) for c in cells))
            and any(re.search(r"\d", str(cell)) for cell in cells)
        ]
    else:
        found = [_named(table, choices.date)] if choices.date else []
    orders = {
        i: time_order([(line, cells[i]) for line, cells in rows.values()], choices.date_order)
        for i in found
    }
    if len({tuple(order) for order in orders.values()}) > 1:
        raise _ask(table, "date", found)
    numbers = list(rows)
    if not found:
        table.notes.append("took the rows in their order, the oldest lot first")
        return numbers
    table.notes.append(f"took the rows in the order of {table.header[found[0]]!r}")
    return [numbers[place] for place in orders[found[0]]]
