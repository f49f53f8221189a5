"""Solves a table of problems, one a row. A bad row gets an error; the rest get answers."""

from __future__ import annotations

import os
import warnings
from collections.abc import Callable, Iterator, Mapping
from typing import TYPE_CHECKING, NamedTuple

from taracena._formats.decoding import read_bytes
from taracena._formats.problem_table import PROBLEM_COLUMNS, ProblemTable, read_table
from taracena._formats.sheet import GUESSED, frame_sheet, read_sheet
from taracena._model.checks import InputError

from .planner import method_name, solve_problem
from .solution import FIGURE_COLUMNS, Solution

if TYPE_CHECKING:
    import pandas as pd

PLAN_COLUMNS = ("action", "n", "c")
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


def answers(table: ProblemTable, progress: Callable[[str], None] | None = None) -> Iterator[Answer]:
    names = _carried_names(table)
    for done, (line, cells, request) in enumerate(table.rows):
        kept = dict(zip(names, cells, strict=True))

        def report(status: str, done: int = done) -> None:
            if progress:
                progress(f"problem {done + 1} of {len(table.rows)}, {status}")

        if isinstance(request, InputError):
            yield Answer(line, kept, None, str(request))
            continue
        try:
            problem, method, history = request
            yield Answer(line, kept, solve_problem(problem, method_name(method), history, report))
        except InputError as error:
            yield Answer(line, kept, None, str(error))


def _carried_names(table: ProblemTable) -> list[str]:
    """The headings, changed where they would clash with ours or with each other."""
    names: list[str] = []
    for heading in table.carried:
        while heading in names or heading in ANSWER_COLUMNS:
            heading = f"input_{heading}"
        names.append(heading)
    return names


def answer_frame(table: ProblemTable) -> pd.DataFrame:
    """The answers, indexed by line."""
    import pandas as pd

    frame = pd.DataFrame(
        [answer.record() for answer in answers(table)],
        index=pd.Index([row.line for row in table.rows], name="line"),
        columns=[*_carried_names(table), *ANSWER_COLUMNS],
    )
    counts = dict.fromkeys(("lots", "lot_size", "ul", "lot", "n", "c"), "Int64")
    return frame.astype(dict.fromkeys((*PROBLEM_COLUMNS, *FIGURE_COLUMNS), "float64") | counts)


def solve_table(source: object, defaults: Mapping[str, object]) -> pd.DataFrame:
    """Answers a DataFrame, or the file at a path."""
    import pandas as pd

    if isinstance(source, pd.DataFrame):
        return answer_frame(read_table(frame_sheet(source), defaults)).set_axis(source.index)
    if isinstance(source, str | os.PathLike):
        sheet = read_sheet(read_bytes(source))
        if sheet.guessed_encoding:
            warnings.warn(GUESSED + "read it into a DataFrame first", UnicodeWarning, stacklevel=3)
        return answer_frame(read_table(sheet, defaults))
    raise InputError(f"expected a Problem, a DataFrame or a path, not {type(source).__name__}")
