"""What the engines return."""

from __future__ import annotations

import gc
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from typing import TYPE_CHECKING, NamedTuple

from .arithmetic import IEEE
from .frames import PANDAS
from .notebook import result_html
from .plan import Plan
from .problem import Problem, describe
from .report import report_lines
from .rows import KINDS, Row, row_plan

if TYPE_CHECKING:
    import pandas as pd

PROGRAMS = ("bayes2", "bayes3", "bayes4", "bayes5")
# In the order of their codes in legacy_fortran/blocks.f.
DEPARTURES = ("fibonacci-table", "endless-loop", "unset-costs")


class Cost(NamedTuple):
    """The answer of the subroutine FUNC for one sample size n.

    Attributes
    ----------
    f : float
        F(n) of equation 3.22: what the chance to accept adds to the cost of an item that is
        not inspected, compared with always rejecting it. A gain is negative.
    c : int
        The best acceptance number: accept the lot if the sample has at most c defectives.
        It is -1 to reject whatever is found, and 0 if the whole lot is inspected.
    cost : float
        K'(n), the expected cost per item of the plan (n, c).
    g0 : float
        g(0), the chance that the sample has no defective.

    Examples
    --------
    >>> import taracena
    >>> found = taracena.run("func", taracena.golden.example(1), sizes=9)
    >>> found.c, round(found.cost, 3), round(found.g0, 3)
    (0, 0.567, 0.69)
    """

    f: float
    c: int
    cost: float
    g0: float


class Choice(NamedTuple):
    """The sampling plan that the subroutine SEARCH or FIBON chose for a single lot.

    Neither subroutine asks whether it would be cheaper to take no sample at all.

    Attributes
    ----------
    n : int
        The sample size.
    c : int
        The acceptance number: accept the lot if the sample has at most c defectives.
    cost : float
        K'(n), the expected cost per item of the plan.
    probes : tuple of int
        The sample sizes that were given to FUNC, in order.
    place : int or None
        FIBON's IS: the place of n in its list of sizes, counted from 1. It is None for SEARCH.

    Examples
    --------
    >>> import taracena
    >>> best = taracena.run("search", taracena.golden.example(8))
    >>> best.n, best.c, round(best.cost, 3)
    (56, 5, 0.209)
    """

    n: int
    c: int
    cost: float
    probes: tuple[int, ...]
    place: int | None = None


@dataclass(frozen=True)
class Result:
    """The answer of one of the 1983 programs. A notebook shows it as a table.

    Attributes
    ----------
    program : str
        The program that ran, from "bayes2" to "bayes5".
    problem : Problem
        The problem that it ran on.
    value : float
        V(r0, t0): the expected cost per item of each lot, summed over the lots.
    rows : tuple of Row
        The rows of the report, from the last lot to the first.
    departures : tuple of str
        The faults by which the 1983 code would crash, never end or read unset values on this
        problem. If there are any, this is the answer that the code evidently intends.
    arithmetic : str
        The arithmetic in which it ran: "ieee", "cyber" or "cyber-rounded".

    Examples
    --------
    >>> import taracena
    >>> result = taracena.run("bayes2", taracena.golden.example(1))
    >>> round(result.value, 3), result.plan
    (1.561, Plan(action='sample', n=20, c=1))
    """

    program: str
    problem: Problem
    value: float
    rows: tuple[Row, ...]
    departures: tuple[str, ...] = ()
    arithmetic: str = IEEE

    @property
    def plan(self) -> Plan:
        """The program's plan for the first lot.

        Returns
        -------
        Plan
            Whether to accept, reject or sample, with the sample size and acceptance number.

        Examples
        --------
        >>> import taracena
        >>> taracena.run("bayes5", taracena.golden.example(1)).plan
        Plan(action='sample', n=9, c=0)
        """
        return row_plan(self.rows[-1], self.problem.lot_size)

    def report(self) -> str:
        """Lay out the rows as the 1983 program printed them.

        Returns
        -------
        str
            The report. Its last row is for the first lot, and ends with n, c and V.

        Examples
        --------
        >>> import taracena
        >>> report = taracena.run("bayes3", taracena.golden.example(1)).report()
        >>> report.split()[-3:]
        ['26.000', '1.000', '1.573']
        """
        return "".join(f"{line}\n" for line in report_lines(self.program, self.problem, self.rows))

    def to_frame(self) -> pd.DataFrame:
        """Put the rows of the report in a table, at full precision.

        Returns
        -------
        pandas.DataFrame
            A column for each field of Row. What the report leaves blank is missing. So is a
            cost of sampling that is NaN, which only a range of states otherwise lacks.

        Examples
        --------
        These are the states that Table 3 of the thesis counts for Example 1.

        >>> import taracena
        >>> rows = taracena.run("bayes2", taracena.golden.example(1)).to_frame()
        >>> rows[rows["kind"] == "searched"].groupby("stage").size().tolist()
        [1, 86, 82]
        """
        reals = ("r", "t", "r_to", "reject", "accept", "sampling", "value")
        types = dict.fromkeys(reals, "float64") | {"n": "Int64", "c": "Int64"}
        with PANDAS:
            import pandas as pd

            return pd.DataFrame(self.rows, columns=Row._fields).astype(types)

    def __repr__(self) -> str:
        plan = self.plan if self.rows else None
        return (
            f"Result(program={self.program!r}, value={self.value!r}, plan={plan!r}, "
            f"problem={self.problem!r}, departures={self.departures!r}, "
            f"arithmetic={self.arithmetic!r})"
        )

    def _repr_html_(self) -> str:
        """What a notebook shows: the answer, and then the end of the report."""
        facts = {
            "program": self.program.upper(),
            "(l, kI, kV, kr, ka, r0, t0, N[, UL])": describe(self.problem),
            "arithmetic": self.arithmetic,
            "V": f"{self.value:.7g}",
        }
        if self.rows:
            action, n, c = self.plan
            facts["plan for lot 1"] = f"sample, n = {n}, c = {c}" if n > 0 else action
        if self.departures:
            facts["the 1983 code fails by"] = ", ".join(self.departures)
        return result_html(facts, self.rows)


def make_result(
    program: str,
    problem: Problem,
    value: float,
    table: Iterable[Sequence[float]],
    departures: Iterable[int],
    arithmetic: str,
) -> Result:
    """Builds a Result from the output of either engine. ``table`` is laid out as in addrow.f."""
    names = tuple(DEPARTURES[code - 1] for code in sorted(departures))
    with _no_cycle_collection():
        rows = tuple(map(typed_row, table))
    return Result(program, problem, float(value), rows, names, arithmetic)


@contextmanager
def _no_cycle_collection() -> Iterator[None]:
    """Rows hold no cycles, and looking for some takes longer than making the rows."""
    if not gc.isenabled():
        yield
        return
    gc.disable()
    try:
        yield
    finally:
        gc.enable()


def typed_row(cells: Sequence[float]) -> Row:
    """Builds a Row from the eleven numbers that addrow.f stores."""
    stage, code, r, t, r_to, reject, accept, sampling, n, c, value = cells
    kind = KINDS[int(code) - 1]
    fields: tuple[object, ...]
    if kind in ("pruned", "full"):
        fields = int(stage), kind, r, t, None, reject, accept, sampling, None, None, value
    elif kind in ("searched", "fixed"):
        fields = int(stage), kind, r, t, None, reject, accept, sampling, int(n), int(c), value
    else:
        fields = int(stage), kind, r, t, r_to, None, None, None, None, None, None
    # This is twice as fast as Row(*fields), and a report can have a million rows.
    return tuple.__new__(Row, fields)
