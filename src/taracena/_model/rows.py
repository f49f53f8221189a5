"""The rows of a 1983 report, and the plan that each stands for."""

from typing import NamedTuple

from .plan import ACCEPT, REJECT, Plan

# In the order of their codes in legacy_fortran/blocks.f.
KINDS = ("searched", "pruned", "full", "accept_range", "reject_range", "fixed")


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


def row_plan(row: Row, lot_size: int) -> Plan:
    """The action that a row stands for. A tie goes to not sampling, then to accepting."""
    if row.sampling is None or row.accept is None or row.reject is None:
        return ACCEPT if row.kind == "accept_range" else REJECT
    if row.sampling >= min(row.accept, row.reject):
        return ACCEPT if row.accept <= row.reject else REJECT
    if row.n is None or row.c is None or row.n == lot_size:
        return Plan("sample", lot_size, lot_size)
    return Plan("sample", row.n, row.c)
