"""The twin of nstar.f."""

from .blocks import Common
from .lowbnd import LOWBND
from .search import SEARCH


def NSTAR(com: Common) -> float:
    """Finds n*, the best sample size for a single lot of tl items (section 4.2, step 1).

    It leaves n* in com.sstar, and returns the bound of equation 3.34.
    """
    bs, full = LOWBND(com, com.tl - 1.0)
    if full:
        com.sstar = com.tl
    else:
        SEARCH(com)
    return bs
