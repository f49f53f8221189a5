"""The twin of lowbnd.f."""

from .blocks import Common
from .func import FUNC


def LOWBND(com: Common, ss: float) -> tuple[float, bool]:
    """Finds the lower bound on the cost of sampling one lot (equation 3.34).

    ss: where F is taken: N - 1 in theory

    Returns the bound per item, and whether 100% sampling attains it (Theorem 3.5).
    """
    ohi = com.ci / com.tl + com.cv + com.cr * com.ep
    ff, _, _ = FUNC(com, ss)
    tes = com.cv - com.cr * (com.ti - com.ri) / com.ti
    # Tie: full-sample
    full = ff >= tes
    if full:
        bs = ohi
    else:
        bs = ohi + (1.0 - 1.0 / com.tl) * (ff - tes)
    return bs, full
