"""What the engines return."""

from __future__ import annotations

import gc
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, NamedTuple

from ._problem import Problem

if TYPE_CHECKING:
    import pandas as pd

PROGRAMS = ("bayes2", "bayes3", "bayes4", "bayes5")
# Both are in the order of their codes in legacy_fortran/blocks.f.
KINDS = ("searched", "pruned", "full", "accept_range", "reject_range", "fixed")
DEPARTURES = ("fibonacci-table", "endless-loop", "unset-costs")


class Plan(NamedTuple):
    """What to do with a lot: "accept", "reject", or "sample" n and accept up to c defectives.

    Without sampling, n is 0 and c is 0 (accept) or -1 (reject), as in the thesis.
    100% inspection is "sample" with n = c = N.
    """

    action: str
    n: int
    c: int


ACCEPT, REJECT = Plan("accept", 0, 0), Plan("reject", 0, -1)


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


class Row(NamedTuple):
    """A row of the 1983 report. What the report leaves blank is None."""

    stage: int
    kind: str
    r: float
    t: float
    r_to: float | None = None
    reject: float | None = None
    accept: float | None = None
    sampling: float | None = None
    n: int | None = None
    c: int | None = None
    value: float | None = None


@dataclass(frozen=True)
class Result:
    """A run of a 1983 program: V(r0, t0), and the report's rows from the last lot to the first.

    ``departures`` names each way in which the 1983 code itself fails on this problem.
    """

    program: str
    problem: Problem
    value: float
    rows: tuple[Row, ...] = field(repr=False)
    departures: tuple[str, ...] = ()

    @property
    def plan(self) -> Plan:
        """The program's plan for the first lot."""
        return row_plan(self.rows[-1], self.problem.lot_size)

    def report(self) -> str:
        """The 1983 report."""
        from ._report import report_lines

        return "".join(f"{line}\n" for line in report_lines(self))

    def to_frame(self) -> pd.DataFrame:
        """The rows as a DataFrame."""
        import pandas as pd

        types = dict.fromkeys(Row._fields[2:], "float64") | {"n": "Int64", "c": "Int64"}
        return pd.DataFrame(self.rows, columns=Row._fields).astype(types)


def row_plan(row: Row, lot_size: int) -> Plan:
    """The action that a row stands for. A tie goes to not sampling, then to accepting."""
    if row.sampling is None or row.accept is None or row.reject is None:
        return ACCEPT if row.kind == "accept_range" else REJECT
    if row.sampling >= min(row.accept, row.reject):
        return ACCEPT if row.accept <= row.reject else REJECT
    if row.n is None or row.c is None or row.n == lot_size:
        return Plan("sample", lot_size, lot_size)
    return Plan("sample", row.n, row.c)


def make_result(
    program: str,
    problem: Problem,
    value: float,
    table: Iterable[Sequence[float]],
    departures: Iterable[int],
) -> Result:
    """Types the output of either engine; ``table`` is laid out as in addrow.f."""
    names = tuple(DEPARTURES[code - 1] for code in sorted(departures))
    with _no_cycle_collection():
        return Result(program, problem, float(value), tuple(map(_row, table)), names)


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


def _row(cells: Sequence[float]) -> Row:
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
