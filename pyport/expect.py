"""The twin of expect.f."""

from math import trunc

from .blocks import Common
from .func import FUNC


def EXPECT(com: Common, ss: float, v: list[float], j: int) -> tuple[float, float, float]:
    """Finds c, K'(n) and the later lots' cost: the line S of recursion 3.45.

    ``v[j + x]`` is the next lot's V after x defectives.
    """
    ri, ti = com.ri, com.ti

    _, c, tc = FUNC(com, ss)
    g = com.g0
    sum_ = v[j] * g
    for kx in range(1, trunc(ss) + 1):
        x = float(kx)
        g = (ri + x - 1.0) * (ss - x + 1.0) / (x * (ss + ti - ri - x)) * g
        sum_ = sum_ + v[j + kx] * g
    return c, tc, sum_
