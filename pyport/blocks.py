"""The COMMON blocks and constants that all units share: the twin of blocks.f.

Each routine takes the blocks as its first argument, ``com``, and returns what its
Fortran twin declares INTENT(OUT). Tables keep an unused entry 0, so that subscripts
read the same in both languages.
"""

from dataclasses import dataclass, field

NKF, NKF83 = 40, 20  # the length of the Fibonacci table, here and in 1983
DTABLE, DLOOP, DUNSET = 1, 2, 3  # the ways in which the 1983 code fails
MPROBE = 131072  # the most probes that are kept
# The kinds of report row (see ADDROW).
KSRCH, KPRUNE, KFULL, KACCPT, KREJCT, KFIXED = 1, 2, 3, 4, 5, 6
# Marks that stand in a table of bounds for a state settled by Theorem 3.8, 3.7 or 3.5.
BACCPT, BREJCT, BFULL = 0.0, -1.0, -2.0

Card = tuple[float, ...]  # kI, kV, kr, ka, r0, t0, N, UL
Rows = list[list[float]]


@dataclass(slots=True)
class Common:
    # /DATA1/, the lot under study
    ci: float  # kI, fixed cost of taking a sample
    cv: float  # kV, cost of inspecting an item
    cr: float  # kr, cost of rejecting an item
    ca: float  # ka, cost of accepting a defective
    ri: float  # r and
    ti: float  # t, the state of the beta distribution
    ep: float  # E(p) = r/t
    tl: float  # N, the lot size
    g0: float = 0.0  # g(0), as the latest FUNC left it
    # Repair: underflow
    # /DATA4/, the answer of SEARCH: K'(n*), c and n*
    tstar: float = 0.0
    cstar: float = 0.0
    sstar: float = 0.0
    # /DATA5/, the Fibonacci numbers 1, 2, 3, 5, ...; zero where not yet filled
    kf: list[int] = field(default_factory=lambda: [0] * (NKF + 1))
    # /TRACE/ has no 1983 counterpart: the first sample sizes given to FUNC, and each way
    # in which the 1983 code would have failed on this run
    probes: list[float] = field(default_factory=list)
    depart: set[int] = field(default_factory=set)
