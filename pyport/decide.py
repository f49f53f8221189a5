"""The twin of decide.f."""

from .addrow import ADDROW
from .blocks import KFULL, KPRUNE, KSRCH, Common, Rows
from .search import SEARCH


def DECIDE(com: Common, nk: int, bs: float, full: bool, rows: Rows) -> float:
    """Finds V for the last lot in the state (ri, ti) (section 4.2, step 2).

    It searches only if the bound leaves sampling a chance.

    nk: the stage
    bs: the bound, from LOWBND
    full: whether 100% sampling attains it, likewise
    rows: the report, which grows (see ADDROW)

    Returns the least cost per item.
    """
    cr = com.cr

    awi = com.ca * com.ep
    v = min(cr, awi, bs)
    if full:
        ADDROW(com, nk, KFULL, [cr, awi, bs, 0.0, 0.0, v], rows)
    # Tie: last-lot-bound
    elif v < bs:
        ADDROW(com, nk, KPRUNE, [cr, awi, bs, 0.0, 0.0, v], rows)
    else:
        SEARCH(com)
        v = min(cr, awi, com.tstar)
        ADDROW(com, nk, KSRCH, [cr, awi, com.tstar, com.sstar, com.cstar, v], rows)
    return v
