"""The twin of nstar.f."""

from .blocks import Common
from .lowbnd import LOWBND
from .search import SEARCH


def NSTAR(com: Common) -> float:
    """Leaves a single lot's n* in sstar (section 4.2, step 1); returns the bound 3.34."""
    bs, full = LOWBND(com, com.tl - 1.0)
    if full:
        com.sstar = com.tl
    else:
        SEARCH(com)
    return bs
