"""taracena.solve: one problem, a DataFrame of them, or a file."""

from __future__ import annotations

import logging
import warnings
from collections.abc import Iterable, Mapping
from typing import TYPE_CHECKING, Any, overload

from taracena._formats.decoding import StrPath
from taracena._formats.terminal import printable
from taracena._model.frames import PANDAS
from taracena._model.numpy_errors import default_errors
from taracena._model.plan import Plan
from taracena._model.problem import Problem
from taracena._planner.inputs.history import History
from taracena._planner.sheets.lines import LineNumbers
from taracena._planner.sheets.reading import GUESSED
from taracena._planner.sheets.table import Table

from .request import OneProblem, Request
from .solution import Solution

if TYPE_CHECKING:
    import pandas as pd


@overload
def solve(problem: Problem | None = None, **options: Any) -> Solution: ...
@overload
def solve(problem: pd.DataFrame | StrPath, **options: Any) -> pd.DataFrame: ...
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
    where: Mapping[str, object] | str | Iterable[str] | None = None,
    inspected_column: str | int | None = None,
    defectives_column: str | int | None = None,
    passed_column: str | int | None = None,
    pass_value: str | int | Iterable[str | int] | None = None,
    sample_size: int | None = None,
    date_column: str | int | None = None,
    lot_column: str | int | None = None,
    date_order: str | None = None,
    sheet: str | None = None,
    encoding: str | None = None,
    skip_lines: LineNumbers | None = None,
    keep_lines: LineNumbers | None = None,
    **fields: Any,
) -> Solution | pd.DataFrame:
    """Plan the next lot of a sequence: accept it, reject it, or inspect a sample first.

    Parameters
    ----------
    problem : Problem, DataFrame or path, optional
        One problem, or a table with a problem in each row: a DataFrame, a CSV file or a workbook.
        Leave it out to give the problem as ``**fields``. The other arguments fill in what a table
        leaves out.
    method : str, default "optimal"
        "optimal" finds the best plan. "bayes2", "bayes3", "bayes4" and "bayes5" run the 1983
        programs with their faults. The thesis calls them "exact", "1", "2a" and "2b", and those
        names work too. So "exact" is the faulty BAYES2, and can miss the best plan.
    history : str or iterable of (int, int), optional
        The items inspected and the defectives found in each lot of this sequence so far, as
        ``[(20, 1), (23, 0)]`` or ``"20:1,23:0"``. The plan is for the lot after them. They are
        tested for a change of the defect rate together with ``records``, or else held against the
        prior.
    tolerance : float, optional
        The share of the least expected cost by which the optimal method may miss it. The default
        is 0, or 0.0005 for a problem that is too large to solve exactly.
    lot_sizes : iterable of int, optional
        The size of each lot, in place of ``lots`` and ``lot_size``.
    prior : str, optional
        What you believe of the defect rate, in place of ``r0`` and ``t0``:
        ``"about 4%, and 95% sure that it is under 9%"``, or ``"beta(2, 48)"``.
    records : DataFrame or path, optional
        An inspection log of earlier lots, from which the defect rate is learned. It has a row for
        each lot or for each item.
    since : int, optional
        Use the records from this data row on, counted from 1, and assume no further change.
    compare : Plan, (int, int) or str, optional
        The plan that you use today, to be costed beside ours. ``(125, 3)`` and ``"125:3"`` inspect
        125 items and accept with at most 3 defectives. ``"AQL 1.0 level II"`` is the scheme of
        MIL-STD-105E for that acceptable quality level; the level is II if none is given. Add
        ``"from reduced"`` or ``"from tightened"`` if the next lot is not on normal inspection, and
        ``"without reduced"`` if your plant never reduces.
    rates : iterable of float or str, optional
        Defect rates, such as ``[0.01, "4%"]``, at which to describe the plans.
    change_every : float, optional
        Plan also for changes of the defect rate that the records do not show, about once in this
        many lots.
    where : mapping, str or iterable of str, optional
        Use only some rows of the records: ``{"Supplier": "Acme"}`` or ``"Supplier=Acme"``.
    inspected_column : str or int, optional
        The records' column of the items inspected. This and the other columns are given by their
        heading, or else by their number from 1. ``"A+B"`` adds two columns of counts.
    defectives_column : str or int, optional
        The column of the defectives, or of item results in which yes or 1 means a failure.
    passed_column : str or int, optional
        The column of the good items, or of item results in which yes or 1 means a pass.
    pass_value : str, int or iterable of them, optional
        The results that pass an item, such as ``"grade A"`` or ``0``. Any other is a failure.
    sample_size : int, optional
        The items inspected in each row of the records, if no column gives them.
    date_column : str or int, optional
        The column of the dates that order the lots. ``""`` keeps the order of the rows.
    lot_column : str or int, optional
        The column of the lots' names. ``""`` says that there is none.
    date_order : {"dmy", "mdy", "ymd"}, optional
        The order of day, month and year in a date such as 03/04/25.
    sheet : str, optional
        The worksheet of a workbook. The default is the visible one with the best headings.
    encoding : str, optional
        The encoding of a text file that is neither Unicode nor Windows-1252.
    skip_lines : int, str or iterable of int, optional
        Lines of the table or of the records to leave out, as ``[3, 7, 8, 9]`` or ``"3,7-9"``.
        The lines of a file, and the rows of a DataFrame, count from 1.
    keep_lines : int, str or iterable of int, optional
        Lines to read as data although they look like totals.
    **fields : float
        The fields of a `Problem`, under either name: ``lots``, ``lot_size``, ``fixed_cost``
        (``ki``, by default 0), ``inspection_cost`` (``kv``), ``rejection_cost`` (``kr``),
        ``defect_cost`` (``ka``), ``prior_defectives`` (``r0``), ``prior_items`` (``t0``) and
        ``max_sample`` (``ul``). They replace those of a `Problem` given as ``problem``.

    Returns
    -------
    Solution or DataFrame
        A `Solution` for one problem. A table gives a DataFrame with an answer in each row. A bad
        row has its message in the column ``error``, and ``attrs["notes"]`` says what was read.

    Raises
    ------
    InputError
        If an argument is bad, or a file cannot be read or could mean two things. The message may
        name an option of the command: ``--passed-column`` is ``passed_column`` here.

    Warns
    -----
    UserWarning
        If a table may have been misread, or an argument has no effect. Notes on what was read go
        to the logger "taracena", at level INFO.

    Examples
    --------
    Three lots of 30 items are to come, and about 1 item in 21 is thought to be defective.

    >>> import taracena
    >>> costs = dict(inspection_cost=0.6, rejection_cost=0.7, defect_cost=14)
    >>> solution = taracena.solve(lots=3, lot_size=30, r0=1, t0=21, **costs)
    >>> solution.plan.n, solution.plan.c
    (20, 1)

    So we inspect 20 items of the first lot, and accept it if at most one is defective. Suppose
    that one is. We accept that lot, and ask for the plan of the second:

    >>> taracena.solve(lots=3, lot_size=30, r0=1, t0=21, history=[(20, 1)], **costs).plan.n
    23
    """
    arguments = dict(locals())  # A Request has a field of the same name for each.
    with default_errors():
        request = Request(**arguments)
        job = request.assemble()
        for warning in request.ignored(job):
            with PANDAS:
                warnings.warn(warning, stacklevel=2)
        if job.table:
            _tell(job.table)
        if isinstance(job, OneProblem):
            return job.task.solve()

        from .answer_frame import answer_frame

        return answer_frame(problem, job)


def _tell(table: Table) -> None:
    """Log the notes on a table, and issue its warnings."""
    for note in table.notes:
        logging.getLogger("taracena").info(printable(note))
    with PANDAS:
        if table.guessed_encoding:
            warnings.warn(GUESSED + "name its encoding", UnicodeWarning, stacklevel=3)
        for warning in table.warnings:
            warnings.warn(printable(warning), stacklevel=3)
