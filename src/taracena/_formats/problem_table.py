"""Turns the cells of a sheet into checked problems, one a row."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

from taracena._model.checks import InputError
from taracena._model.fields import FIELDS, field_named, label
from taracena._model.problem import Problem, from_names

from .decoding import tidy
from .history import History
from .numbers import decimal_marks, parse_number
from .sheet import Sheet, is_blank

PROBLEM_COLUMNS = tuple(field.name for field in FIELDS)


class Request(NamedTuple):
    problem: Problem
    method: object
    history: History | None


class TableRow(NamedTuple):
    line: int
    carried: list[object]  # the label, and any other cell that is not an input
    request: Request | InputError


class ProblemTable(NamedTuple):
    carried: list[str]  # the headings of the carried cells
    rows: list[TableRow]


def read_table(sheet: Sheet, defaults: Mapping[str, object]) -> ProblemTable:
    """``defaults`` fill the columns that the table lacks, and its empty cells."""
    inputs, carried = _sort_columns(sheet.header, defaults)
    numeric = [i for name, i in inputs.items() if name in PROBLEM_COLUMNS]
    texts = [cells[i] for _, cells in sheet.lines for i in numeric if i < len(cells)]
    tokens = [tidy(text).strip() for text in texts if isinstance(text, str)]
    marks = decimal_marks(tokens, set() if sheet.semicolons else {"."})
    rows = []
    for line, cells in sheet.lines:
        padded = [*cells, *[None] * len(sheet.header)]
        request: Request | InputError
        try:
            if not all(map(is_blank, cells[len(sheet.header) :])):
                raise InputError(
                    f"{len(cells)} cells under {len(sheet.header)} headings: put a number "
                    "or label that holds the separator in quotes"
                )
            given = {name: padded[i] for name, i in inputs.items() if not is_blank(padded[i])}
            request = _request({**defaults, **given}, marks)
        except InputError as error:
            request = error
        rows.append(TableRow(line, [padded[i] for i in carried], request))
    return ProblemTable([sheet.header[i] for i in carried], rows)


def _sort_columns(
    header: Sequence[str], defaults: Mapping[str, object]
) -> tuple[dict[str, int], list[int]]:
    """The place of each input column, and of each column to carry through."""
    inputs: dict[str, int] = {}
    carried = []
    for i, heading in enumerate(header):
        name = heading.casefold() if heading.casefold() in ("method", "history") else None
        # Beside a lot size, a column headed n is a sample size, as in our own output.
        spare_n = heading == "n" and any(h != "n" and field_named(h) == "lot_size" for h in header)
        name = None if spare_n else name or field_named(heading)
        if name in inputs:
            raise InputError(f"columns {header[inputs[name]]!r} and {heading!r} both give {name}")
        if name:
            inputs[name] = i
        if heading and (not name or name == "history"):
            carried.append(i)
    needed = set(PROBLEM_COLUMNS) - {"ki", "ul"} - set(inputs) - set(defaults)
    if needed:
        missing = ", ".join(label(name) for name in PROBLEM_COLUMNS if name in needed)
        raise InputError(f"no column for {missing}; the columns are {', '.join(map(repr, header))}")
    return inputs, carried


def _request(row: dict[str, object], marks: set[str]) -> Request:
    method, history = row.pop("method", "optimal"), row.pop("history", None)
    if isinstance(method, float) and method.is_integer():
        method = int(method)
    if not isinstance(history, str | list | tuple | None):
        raise InputError(
            f"history must be text such as 20:1,23:2, not {history}; format it as text"
        )
    for name, cell in row.items():
        if isinstance(cell, str):
            row[name] = parse_number(label(name), tidy(cell).strip(), marks)
    return Request(from_names(row), method, history)
