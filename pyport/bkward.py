"""The twin of bkward.f."""

from math import trunc

from .addrow import ADDRNG, ADDROW

# Repair: rejects-all
from .blocks import KFIXED, KREJCT, Common, Rows
from .expect import EXPECT
from .lastlt import LASTLT


def BKWARD(com: Common, nl: int, r: float, samsiz: list[float], ss: float, rows: Rows) -> float:
    """The backward pass of Methods 1, 2A and 2B (section 4.3).

    It solves recursion 3.45 with every sample size but the last lot's fixed. On entry
    com.ti is the last lot's t.
    The recursion and step b are misprinted: see docs/thesis/errata.md.

    nl: the number of lots
    r: r0
    samsiz: the fixed sample sizes of lots 1 to nl - 1
    ss: passed on to LOWBND
    rows: the report, which grows (see ADDROW)

    Returns V(r0, t0).
    """
    ni = sum(map(trunc, samsiz[1:])) + 1
    v, _ = LASTLT(com, nl, r, ni, ss, True, rows)

    # Earlier lots are rejected from rri on (equation 4.2). Fault "rejects-all": ri may
    # instead be the start of an accept range.
    rri = com.ri
    # Repair: rejects-all
    for k in range(2, nl + 1):
        nk = nl - k + 1
        ni = ni - trunc(samsiz[nk])
        com.ti = com.ti - samsiz[nk]
        rwii = k * com.cr
        # State j reads v from j on, so its own V can go in that place.
        for j in range(1, ni + 1):
            com.ri = r + j - 1.0
            # Tie: earlier-lots
            if com.ri >= rri:
                for kl in range(j, ni + 1):
                    v[kl] = rwii
                ADDRNG(com, nk, KREJCT, r + ni - 1.0, rows)
                break
            com.ep = com.ri / com.ti
            awii = k * com.ca * com.ep
            c, tc, tail = EXPECT(com, samsiz[nk], v, j)
            tcos = tc + tail
            v[j] = min(awii, rwii, tcos)
            ADDROW(com, nk, KFIXED, [rwii, awii, tcos, samsiz[nk], c, v[j]], rows)
    value = v[1]
    return value
