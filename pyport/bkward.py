"""The twin of bkward.f."""

from math import trunc

from .addrow import ADDRNG, ADDROW
from .blocks import KFIXED, KREJCT, Common, Rows
from .expect import EXPECT
from .lastlt import LASTLT


def BKWARD(com: Common, nl: int, r: float, samsiz: list[float], ss: float, rows: Rows) -> float:
    """Finds V(r0, t0) with all sample sizes but the last lot's fixed (section 4.3)."""
    ni = trunc(sum(samsiz[1:])) + 1
    v, _ = LASTLT(com, nl, r, ni, ss, True, rows)

    # Earlier lots are rejected from rri on (equation 4.2). Fault "rejects-all": ri may
    # instead be the start of an accept range.
    rri = com.ri
    for k in range(2, nl + 1):
        nk = nl - k + 1
        ni = ni - trunc(samsiz[nk])
        com.ti = com.ti - samsiz[nk]
        rwii = k * com.cr
        # State j reads v from j on, so its own V can go in that place.
        for j in range(1, ni + 1):
            com.ri = r + j - 1.0
            if com.ri >= rri:
                v[j : ni + 1] = [rwii] * (ni + 1 - j)
                ADDRNG(com, nk, KREJCT, r + ni - 1.0, rows)
                break
            com.ep = com.ri / com.ti
            awii = k * com.ca * com.ep
            c, tc, tail = EXPECT(com, samsiz[nk], v, j)
            tcos = tc + tail
            v[j] = min(awii, rwii, tcos)
            ADDROW(com, nk, KFIXED, [rwii, awii, tcos, samsiz[nk], c, v[j]], rows)
    return v[1]
