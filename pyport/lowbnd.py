"""The twin of lowbnd.f."""

from .blocks import Common
from .func import FUNC


def LOWBND(com: Common, ss: float) -> tuple[float, bool]:
    """Finds the bound of equation 3.34, and whether 100% sampling attains it."""
    ohi = com.ci / com.tl + com.cv + com.cr * com.ep
    ff, _, _ = FUNC(com, ss)
    tes = com.cv - com.cr * (com.ti - com.ri) / com.ti
    full = ff >= tes
    if full:
        bs = ohi
    else:
        bs = ohi + (1.0 - 1.0 / com.tl) * (ff - tes)
    return bs, full
