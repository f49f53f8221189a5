"""taracena.solve: one problem, a DataFrame of them, or a file."""

from __future__ import annotations

from dataclasses import asdict
from typing import TYPE_CHECKING, overload

from taracena._formats.decoding import StrPath
from taracena._formats.history import History
from taracena._model.fields import canonical
from taracena._model.problem import Problem, from_names

from .batch import solve_table
from .planner import method_name, solve_problem
from .solution import Solution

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

    return solve_table(problem, named | {"method": method_name(method), "history": history})
