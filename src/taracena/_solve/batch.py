"""Solves a table of problems, one a row. A bad row gets an error; the rest get answers."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping, Sequence
from typing import TYPE_CHECKING, NamedTuple

from .._problem import FIELDS, InputError, field_named, from_names, label
from .._text import decimal_marks, parse_number, tidy
from .sheet import Sheet, is_blank
from .solution import Solution, method_name, solve_problem

if TYPE_CHECKING:
    import pandas as pd

PLAN_COLUMNS = ("action", "n", "c")
FIGURE_COLUMNS = (
    "value",
    "cost_per_item",
    "saving_over_no_sampling",
    "saving_over_single_lots",
    "error_bound",
    "optimum",
    "efficiency",
)
PROBLEM_COLUMNS = tuple(field.name for field in FIELDS)
ANSWER_COLUMNS = (
    *PROBLEM_COLUMNS,
    "method",
    "lot",
    *PLAN_COLUMNS,
    *FIGURE_COLUMNS,
    "warnings",
    "error",
)


class Answer(NamedTuple):
    line: int
    carried: dict[str, object]  # the label, and any other column that is not an input
    solution: Solution | None
    error: str | None = None

    def record(self) -> dict[str, object]:
        """One flat row: the carried columns, then ANSWER_COLUMNS."""
        cells: dict[str, object] = dict.fromkeys(ANSWER_COLUMNS) | {"error": self.error}
        if solution := self.solution:
            cells |= {name: getattr(solution.problem, name) for name in PROBLEM_COLUMNS}
            cells |= {name: getattr(solution, name) for name in ("method", "lot", *FIGURE_COLUMNS)}
            cells |= solution.plan._asdict() | {"warnings": "; ".join(solution.warnings) or None}
        return self.carried | cells


def answers(
    sheet: Sheet,
    defaults: Mapping[str, object],
    progress: Callable[[str], None] | None = None,
) -> Iterator[Answer]:
    """``defaults`` fill the columns that the table lacks, and its empty cells."""
    inputs, carried = sort_columns(sheet.header, defaults)
    numeric = [i for name, i in inputs.items() if name in PROBLEM_COLUMNS]
    texts = [cells[i] for _, cells in sheet.lines for i in numeric if i < len(cells)]
    tokens = [tidy(text).strip() for text in texts if isinstance(text, str)]
    marks = decimal_marks(tokens, set() if sheet.semicolons else {"."})
    for done, (line, cells) in enumerate(sheet.lines):
        padded = [*cells, *[None] * len(sheet.header)]
        kept = {name: padded[i] for name, i in carried.items()}

        def report(status: str, done: int = done) -> None:
            if progress:
                progress(f"problem {done + 1} of {len(sheet.lines)}, {status}")

        try:
            if not all(map(is_blank, cells[len(sheet.header) :])):
                raise InputError(
                    f"{len(cells)} cells under {len(sheet.header)} headings: put a number "
                    "or label that holds the separator in quotes"
                )
            given = {name: padded[i] for name, i in inputs.items() if not is_blank(padded[i])}
            yield Answer(line, kept, _solve_row({**defaults, **given}, marks, report))
        except InputError as error:
            yield Answer(line, kept, None, str(error))


def sort_columns(
    header: Sequence[str], defaults: Mapping[str, object]
) -> tuple[dict[str, int], dict[str, int]]:
    """The place of each input column, and of each column to carry through."""
    inputs: dict[str, int] = {}
    carried: dict[str, int] = {}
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
            while heading in carried or heading in ANSWER_COLUMNS:
                heading = f"input_{heading}"
            carried[heading] = i
    needed = set(PROBLEM_COLUMNS) - {"ki", "ul"} - set(inputs) - set(defaults)
    if needed:
        missing = ", ".join(label(name) for name in PROBLEM_COLUMNS if name in needed)
        raise InputError(f"no column for {missing}; the columns are {', '.join(map(repr, header))}")
    return inputs, carried


def _solve_row(
    row: dict[str, object], marks: set[str], progress: Callable[[str], None]
) -> Solution:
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
    return solve_problem(from_names(row), method_name(method), history, progress)


def frame_sheet(frame: pd.DataFrame) -> Sheet:
    cells = frame.astype(object).where(frame.notna(), None).to_numpy().tolist()
    return Sheet([str(name).strip() for name in frame.columns], list(enumerate(cells)))


def answer_frame(sheet: Sheet, defaults: Mapping[str, object]) -> pd.DataFrame:
    """The answers, indexed by line."""
    import pandas as pd

    _, carried = sort_columns(sheet.header, defaults)
    frame = pd.DataFrame(
        [answer.record() for answer in answers(sheet, defaults)],
        index=pd.Index([line for line, _ in sheet.lines], name="line"),
        columns=[*carried, *ANSWER_COLUMNS],
    )
    counts = dict.fromkeys(("lots", "lot_size", "ul", "lot", "n", "c"), "Int64")
    return frame.astype(dict.fromkeys((*PROBLEM_COLUMNS, *FIGURE_COLUMNS), "float64") | counts)
