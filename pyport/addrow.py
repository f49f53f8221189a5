"""The twin of addrow.f."""

from .blocks import Common, Rows


def ADDROW(com: Common, nk: int, kind: int, cells: list[float], rows: Rows) -> None:
    """Appends a row for the state (ri, ti) to the report.

    Its columns are nk, kind, ri, ti, the last r of a range, and the six cells.

    nk: the stage
    kind: KSRCH to KFIXED
    cells: reject, accept, sample, n, c, V
    rows: the report
    """
    rows.append([nk, kind, com.ri, com.ti, 0.0, *cells])


def ADDRNG(com: Common, nk: int, kind: int, rii: float, rows: Rows) -> None:
    """Appends one row for all the states from ri to rii.

    nk: the stage
    kind: KACCPT or KREJCT
    rii: the last r
    rows: the report
    """
    rows.append([nk, kind, com.ri, com.ti, rii, *[0.0] * 6])
