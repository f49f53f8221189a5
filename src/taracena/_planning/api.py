"""taracena.solve: one problem, a DataFrame of them, or a file."""

from __future__ import annotations

import warnings
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import asdict
from typing import TYPE_CHECKING, Any, overload

from taracena._formats.decoding import StrPath
from taracena._formats.history import History
from taracena._formats.problem_table import Defaults
from taracena._formats.record_table import EXAMPLE_HEADINGS, Choices, read_record
from taracena._model.checks import InputError
from taracena._model.fields import canonical
from taracena._model.lots import checked_sizes
from taracena._model.plan import Plan
from taracena._model.problem import Problem
from taracena._model.record import Record
from taracena._optimal.solver import checked_tolerance

from .brief import Brief, with_prior
from .planner import method_name
from .solution import Solution

if TYPE_CHECKING:
    import pandas as pd


@overload
def solve(
    problem: Problem | None = None,
    *,
    method: str = "optimal",
    history: History | None = None,
    tolerance: float | None = None,
    lot_sizes: Iterable[int] | None = None,
    prior: str | None = None,
    records: pd.DataFrame | StrPath | None = None,
    since: int | None = None,
    compare: Plan | tuple[int, int] | str | None = None,
    rates: Iterable[float | str] | None = None,
    change_every: float | None = None,
    **fields: float | Sequence[int],
) -> Solution: ...
@overload
def solve(
    problem: pd.DataFrame | StrPath,
    *,
    method: str = "optimal",
    history: History | None = None,
    tolerance: float | None = None,
    lot_sizes: Iterable[int] | None = None,
    prior: str | None = None,
    **fields: Any,
) -> pd.DataFrame: ...
def solve(
    problem: Problem | pd.DataFrame | StrPath | None = None,
    *,
    method: str = "optimal",
    history: History | None = None,
    tolerance: float | None = None,
    lot_sizes: Iterable[int] | None = None,
    prior: str | None = None,
    records: pd.DataFrame | StrPath | None = None,
    since: int | None = None,
    compare: Plan | tuple[int, int] | str | None = None,
    rates: Iterable[float | str] | None = None,
    change_every: float | None = None,
    **fields: Any,
) -> Solution | pd.DataFrame:
    """Plans the next lot of a sequence.

    Give a Problem, or its fields by name: lots, lot_size, fixed_cost (ki, by default 0),
    inspection_cost (kv), rejection_cost (kr), defect_cost (ka), prior_defectives (r0),
    prior_items (t0) and max_sample (ul). ``lot_sizes`` can stand for the first two, and
    ``prior`` for r0 and t0: "about 4%, and 95% sure that it is under 9%", or "beta(2, 48)".

    ``method`` is "optimal", or one of the 1983 methods "exact", "1", "2a" and "2b".
    ``tolerance`` is the share of V by which the optimal method may miss. ``history`` has (n, x)
    for each lot of the sequence so far. ``records`` has earlier lots, one a row, and ``since``
    is the first row to use. ``compare`` is the (n, c) in use today, and ``rates`` are defect
    rates at which to describe the plans.

    A DataFrame, or the path of a CSV file or a workbook, holds one problem a row and gives a
    DataFrame; the other arguments then fill what it leaves out. A bad row gets its message in
    the ``error`` column, and ``attrs["notes"]`` says what was read.
    """
    named, method = with_prior(canonical(fields), prior), method_name(method)
    if lot_sizes is None and hasattr(named.get("lot_size"), "__len__"):
        lot_sizes = None if isinstance(named["lot_size"], str) else named.pop("lot_size")
    sizes = None if lot_sizes is None else checked_sizes(lot_sizes)
    tolerance = checked_tolerance(tolerance)
    if problem is None or isinstance(problem, Problem):
        given = {name: x for name, x in asdict(problem).items() if x is not None} if problem else {}
        for name in ("lots", "lot_size") if sizes else ():
            given.pop(name, None)
        record = None if records is None else _record(records)
        asked = method, history, tolerance, record, since, compare, rates, change_every
        return Brief(given | named, sizes, *asked).solve()
    if any(option is not None for option in (records, since, compare, rates, change_every)):
        raise InputError(
            "records, since, compare, rates and change_every are for one problem, not a table"
        )

    from .sources import solve_table

    if isinstance(history, Iterable) and not isinstance(history, str):  # every row reads it
        history = [tuple(pair) if isinstance(pair, Iterator) else pair for pair in history]
    return solve_table(problem, Defaults(named, sizes, method, history), tolerance)


def _record(source: object) -> Record:
    from .sources import table_from

    table = table_from(source, Choices().meaning, EXAMPLE_HEADINGS, upright=False)
    record = read_record(table, Choices())
    for warning in table.warnings:
        warnings.warn(warning, stacklevel=3)
    return record
