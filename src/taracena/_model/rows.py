"""The rows of a 1983 report, and the plan that each stands for."""

from typing import NamedTuple

from .plan import ACCEPT, REJECT, Plan

# In the order of their codes in legacy_fortran/blocks.f.
KINDS = ("searched", "pruned", "full", "accept_range", "reject_range", "fixed")


class Row(NamedTuple):
    """A row of the 1983 report: one lot in one state, or in a range of states.

    A state (r, t) is the belief about the defect rate, whose mean is r/t. Each cost is per item,
    summed over this lot and the later ones. What the report leaves blank is None.

    Attributes
    ----------
    stage : int
        The number of the lot, counted from 1.
    kind : str
        How the program settled the state. It is "searched" if sample sizes were searched,
        "pruned" if a lower bound ruled sampling out, "full" if 100% inspection is the best
        sample, and "fixed" for the fixed sample of Method 1, 2A or 2B. "accept_range" and
        "reject_range" stand for a range of states that need no sample.
    r, t : float
        The state. In a range, r is the first value.
    r_to : float or None
        The last r of a range.
    reject, accept : float or None
        The cost of rejecting and of accepting without a sample.
    sampling : float or None
        The cost of sampling. In a pruned row it is a lower bound.
    n, c : int or None
        The sample size and the acceptance number, even where sampling is not the cheapest.
    value : float or None
        V, the least of the three costs.

    Examples
    --------
    >>> import taracena
    >>> row = taracena.run("bayes2", taracena.golden.example(1)).rows[-1]
    >>> row.stage, row.kind, row.n, row.c, round(row.value, 3)
    (1, 'searched', 20, 1, 1.561)
    """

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
    """Returns the action that a row stands for. A tie goes to not sampling, then to accepting."""
    # Only a range of states has no costs.
    if row.sampling is None or row.accept is None or row.reject is None:
        return ACCEPT if row.kind == "accept_range" else REJECT
    sampling_pays = row.sampling < min(row.accept, row.reject)  # This is false for NaN, as in V.
    if not sampling_pays:
        return ACCEPT if row.accept <= row.reject else REJECT
    # A row that samples but names no plan was settled by Theorem 3.5: inspect the whole lot.
    if row.n is None or row.c is None or row.n == lot_size:
        return Plan("sample", lot_size, lot_size)
    return Plan("sample", row.n, row.c)
