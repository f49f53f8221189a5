"""The COMMON blocks and constants that all units share: the twin of blocks.f.

Each routine takes the blocks as its first argument, ``com``, and returns what its
Fortran twin declares INTENT(OUT). Tables keep an unused entry 0, so that subscripts
read the same in both languages.
"""

from dataclasses import dataclass, field
from math import trunc

NKF, NKF83 = 40, 20
DTABLE, DLOOP, DUNSET = 1, 2, 3
MPROBE = 131072
KSRCH, KPRUNE, KFULL, KACCPT, KREJCT, KFIXED = 1, 2, 3, 4, 5, 6
BACCPT, BREJCT, BFULL = 0.0, -1.0, -2.0

Card = tuple[float, ...]  # kI, kV, kr, ka, r0, t0, N, UL
Rows = list[list[float]]


@dataclass(slots=True)
class Common:
    # /DATA1/
    ci: float  # kI, fixed cost of taking a sample
    cv: float  # kV, cost of inspecting an item
    cr: float  # kr, cost of rejecting an item
    ca: float  # ka, cost of accepting a defective
    ri: float  # r and
    ti: float  # t, the state of the beta distribution
    ep: float  # E(p) = r/t
    tl: float  # N, the lot size
    g0: float = 0.0  # g(0), as the latest FUNC left it
    # /DATA4/
    tstar: float = 0.0
    cstar: float = 0.0
    sstar: float = 0.0
    # /DATA5/
    kf: list[int] = field(default_factory=lambda: [0] * (NKF + 1))
    # /TRACE/
    probes: list[float] = field(default_factory=list)
    depart: set[int] = field(default_factory=set)


def aint(x: float) -> float:
    """Fortran's AINT. It keeps the type of x, so the port runs in any arithmetic."""
    return type(x)(trunc(x))
