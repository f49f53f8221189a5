"""What the engines return."""

from __future__ import annotations

import gc
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, NamedTuple

from .arithmetic import IEEE
from .frames import PANDAS
from .plan import Plan
from .problem import Problem
from .report import report_lines
from .rows import KINDS, Row, row_plan

if TYPE_CHECKING:
    import pandas as pd

PROGRAMS = ("bayes2", "bayes3", "bayes4", "bayes5")
# In the order of their codes in legacy_fortran/blocks.f.
DEPARTURES = ("fibonacci-table", "endless-loop", "unset-costs")


class Cost(NamedTuple):
    """FUNC's answer: F(n), the acceptance number, K'(n) and g(0)."""

    f: float
    c: int
    cost: float
    g0: float


class Choice(NamedTuple):
    """SEARCH's or FIBON's answer, with each sample size that it probed, in order.

    ``place`` is FIBON's IS, which counts from 1. SEARCH has none.
    """

    n: int
    c: int
    cost: float
    probes: tuple[int, ...]
    place: int | None = None


@dataclass(frozen=True)
class Result:
    """A run of a 1983 program: V(r0, t0), and the report's rows from the last lot to the first.

    ``departures`` names each way in which the 1983 code itself fails on this problem.
    ``arithmetic`` is the one in which it ran: "ieee", "cyber" or "cyber-rounded".
    """

    program: str
    problem: Problem
    value: float
    rows: tuple[Row, ...] = field(repr=False)
    departures: tuple[str, ...] = ()
    arithmetic: str = IEEE

    @property
    def plan(self) -> Plan:
        """The program's plan for the first lot."""
        return row_plan(self.rows[-1], self.problem.lot_size)

    def report(self) -> str:
        """The 1983 report."""
        return "".join(f"{line}\n" for line in report_lines(self.program, self.problem, self.rows))

    def to_frame(self) -> pd.DataFrame:
        """The rows as a DataFrame."""
        types = dict.fromkeys(Row._fields[2:], "float64") | {"n": "Int64", "c": "Int64"}
        with PANDAS:
            import pandas as pd

            return pd.DataFrame(self.rows, columns=Row._fields).astype(types)


def make_result(
    program: str,
    problem: Problem,
    value: float,
    table: Iterable[Sequence[float]],
    departures: Iterable[int],
    arithmetic: str,
) -> Result:
    """Types the output of either engine; ``table`` is laid out as in addrow.f."""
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
    """A row as addrow.f lays it out."""
    stage, code, r, t, r_to, reject, accept, sampling, n, c, value = cells
    kind = KINDS[int(code) - 1]
    fields: tuple[object, ...]
    if kind in ("pruned", "full"):
        fields = int(stage), kind, r, t, None, reject, accept, sampling, None, None, value
    elif kind in ("searched", "fixed"):
        fields = int(stage), kind, r, t, None, reject, accept, sampling, int(n), int(c), value
    else:
        fields = int(stage), kind, r, t, r_to, None, None, None, None, None, None
    return tuple.__new__(Row, fields)  # twice as fast as Row(...), over a million rows
