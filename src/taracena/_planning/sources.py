"""Tables from Python: a DataFrame or a path in, and a DataFrame of answers out."""

import os
import warnings

import pandas as pd

from taracena._formats.decoding import read_bytes
from taracena._formats.headings import field_of
from taracena._formats.problem_table import (
    EXAMPLE_HEADINGS,
    PROBLEM_COLUMNS,
    Defaults,
    ProblemTable,
    read_problems,
)
from taracena._formats.sheets.frames import frame_table
from taracena._formats.sheets.reading import GUESSED, read_table
from taracena._formats.sheets.table import Table, Vocabulary
from taracena._model.checks import InputError
from taracena._model.frames import PANDAS

from .batch import ANSWER_COLUMNS, answers, distinct
from .solution import FIGURE_COLUMNS, LATER_COLUMNS

_TYPES = dict.fromkeys((*PROBLEM_COLUMNS, *FIGURE_COLUMNS, *LATER_COLUMNS), "float64")
_TYPES |= dict.fromkeys(("lots", "lot_size", "ul", "lot", "n", "c"), "Int64")


def table_from(source: object, meaning: Vocabulary, example: str, *, upright: bool) -> Table:
    if isinstance(source, pd.DataFrame):
        with PANDAS:
            return frame_table(source, meaning)
    if not isinstance(source, str | os.PathLike):
        wanted = "a Problem, a DataFrame" if upright else "records as a DataFrame"
        raise InputError(f"expected {wanted} or a path, not {type(source).__name__}")
    table = read_table(read_bytes(source), meaning, example, upright=upright)
    if table.guessed_encoding:
        warnings.warn(GUESSED + "read it into a DataFrame first", UnicodeWarning, stacklevel=4)
    return table


def solve_table(source: object, defaults: Defaults, tolerance: float | None) -> pd.DataFrame:
    """A DataFrame keeps its index, and a file's answers are indexed by line."""
    table = table_from(source, field_of, EXAMPLE_HEADINGS, upright=True)
    problems = read_problems(table, defaults)
    with PANDAS:
        for warning in table.warnings:
            warnings.warn(warning, stacklevel=3)
    records = [answer.record() for answer in answers(problems, tolerance)]
    with PANDAS:
        return _frame(source, table, problems, records)


def _frame(
    source: object, table: Table, problems: ProblemTable, records: list[dict[str, object]]
) -> pd.DataFrame:
    ours = pd.DataFrame(records, columns=ANSWER_COLUMNS).astype(_TYPES)
    is_total = pd.Series([row.request is None for row in problems.rows], dtype=bool)
    if isinstance(source, pd.DataFrame):
        places = [i for i in problems.carried if i < source.shape[1]]  # the rest are in the index
        carried, index = source.iloc[:, places].reset_index(drop=True), source.index
        if is_total.any():
            ours["error"] = ours["error"].mask(is_total, "skipped: it is a row of totals")
    else:
        places = list(problems.carried)
        kept = [row for row in problems.rows if row.request is not None]
        ours = ours[~is_total].reset_index(drop=True)
        carried = pd.DataFrame([row.carried for row in kept], ours.index, range(len(places)))
        index = pd.Index([row.line for row in kept], name="line")
    names = distinct((table.header[i] for i in places), ANSWER_COLUMNS)
    frame = pd.concat([carried.set_axis(names, axis=1), ours], axis=1).set_axis(index)
    frame.attrs["notes"] = table.notes
    return frame
