"""The twin of expect.f."""

# Repair: underflow
from math import trunc

from .blocks import Common
from .func import FUNC


def EXPECT(com: Common, ss: float, v: list[float], j: int) -> tuple[float, float, float]:
    """Finds the cost of sampling this lot and going on.

    That is the line S of recursion 3.45, with the weights g(x) from equation 3.16.
    Both are misprinted: see docs/thesis/errata.md.

    ss: n
    v: the next lot's V
    j: the place in v for no defectives, so v[j + x] is for x

    Returns c; K'(n), this lot's share; and the later lots' share.
    """
    ri, ti = com.ri, com.ti

    _, c, tc = FUNC(com, ss)
    # Repair: underflow
    g = com.g0
    # Repair: underflow
    sum_ = v[j] * g
    for kx in range(1, trunc(ss) + 1):
        x = float(kx)
        # Repair: underflow
        g = (ri + x - 1.0) * (ss - x + 1.0) / (x * (ss + ti - ri - x)) * g
        # Repair: underflow
        sum_ = sum_ + v[j + kx] * g
    return c, tc, sum_
