"""The twin of addrow.f."""

from .blocks import Common, Rows


def ADDROW(com: Common, nk: int, kind: int, cells: list[float], rows: Rows) -> None:
    """Appends a row for the state (ri, ti); cells are reject, accept, sample, n, c, V."""
    rows.append([nk, kind, com.ri, com.ti, 0.0, *cells])


def ADDRNG(com: Common, nk: int, kind: int, rii: float, rows: Rows) -> None:
    """Appends one row for all the states from ri to rii."""
    rows.append([nk, kind, com.ri, com.ti, rii, *[0.0] * 6])
