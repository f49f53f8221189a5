"""taracena.solve: one problem, a DataFrame of them, or a file."""

from __future__ import annotations

import os
import warnings
from dataclasses import asdict
from typing import TYPE_CHECKING, overload

from .._problem import InputError, Problem, canonical, from_names
from .._text import StrPath, read_bytes
from .batch import answer_frame, frame_sheet
from .sheet import GUESSED, read_sheet
from .solution import History, Solution, method_name, solve_problem

if TYPE_CHECKING:
    import pandas as pd


@overload
def solve(
    problem: Problem | None = None,
    *,
    method: str = "optimal",
    history: History | None = None,
    **fields: float,
) -> Solution: ...
@overload
def solve(
    problem: pd.DataFrame | StrPath,
    *,
    method: str = "optimal",
    history: History | None = None,
    **fields: float,
) -> pd.DataFrame: ...
def solve(
    problem: Problem | pd.DataFrame | StrPath | None = None,
    *,
    method: str = "optimal",
    history: History | None = None,
    **fields: float,
) -> Solution | pd.DataFrame:
    """Plans the next lot of a sequence.

    Give a Problem, or its fields by name: lots, lot_size, fixed_cost (ki, by default 0),
    inspection_cost (kv), rejection_cost (kr), defect_cost (ka), prior_defectives (r0),
    prior_items (t0) and max_sample (ul). ``method`` is "optimal", or one of the 1983
    methods "exact", "1", "2a" and "2b". ``history`` has (n, x) for each lot so far.

    A DataFrame, or the path of a CSV, TSV or xlsx file, holds one problem a row and gives
    a DataFrame; the other arguments then fill what it leaves out. A bad row gets its
    message in the ``error`` column.
    """
    named = canonical(fields)
    if problem is None or isinstance(problem, Problem):
        given = asdict(problem) if problem else {}
        return solve_problem(from_names(given | named), method, history)

    import pandas as pd

    defaults = named | {"method": method_name(method), "history": history}
    if isinstance(problem, pd.DataFrame):
        return answer_frame(frame_sheet(problem), defaults).set_axis(problem.index)
    if isinstance(problem, str | os.PathLike):
        sheet = read_sheet(read_bytes(problem))
        if sheet.guessed_encoding:
            warnings.warn(GUESSED + "read it into a DataFrame first", UnicodeWarning, stacklevel=2)
        return answer_frame(sheet, defaults)
    raise InputError(f"expected a Problem, a DataFrame or a path, not {type(problem).__name__}")
