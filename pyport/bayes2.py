"""The twin of bayes2.f."""

from math import trunc

from .addrow import ADDROW
from .blocks import BACCPT, BFULL, BREJCT, DUNSET, KFULL, KPRUNE, KSRCH, Card, Common, Rows
from .decide import DECIDE
from .expect import EXPECT
from .lastlt import LASTLT
from .lowbnd import LOWBND
from .nstar import NSTAR
from .reals import table
from .start import START

Table = dict[int, list[float]]  # [i][j]: after i - 1 items with j - 1 defectives


def BAYES2(nl: int, card: Card, rows: Rows) -> tuple[float, Common]:
    """The exact method (section 4.2): solves recursion 3.45 in every state.

    Entry [i][j] of a table is the state after i - 1 items with j - 1 defectives among
    them. UL plays no part.
    The recursion and the steps are misprinted: see docs/thesis/errata.md.

    nl: l, the number of lots
    card: kI, kV, kr, ka, r0, t0, N, UL
    rows: the report, which grows (see ADDROW)

    Returns V(r0, t0), and the COMMON blocks as the run leaves them.
    """
    com = START(card)
    r = com.ri
    t = com.ti
    if nl == 1:
        bs1, full = LOWBND(com, com.tl - 1.0)
        value = DECIDE(com, 1, bs1, full, rows)
        # A single lot's report has no label for 100% sampling.
        if full:
            rows[0][1] = KPRUNE
        return value, com

    ls = trunc(com.tl)
    ni = ls * (nl - 1) + 1
    vl: Table = {}
    bs: Table = {1: table(1)}

    # Step 1: lot 1 samples at least n* items (section 3.4.3).
    # Departure "unset-costs": from an n* above N, the 1983 code reads unset costs.
    bs[1][1] = NSTAR(com)
    if com.sstar > com.tl:
        com.depart.add(DUNSET)
    sstar1 = min(com.sstar, com.tl)

    # Step 2: the last lot. States below nkk cannot be reached by it.
    nkk = nl + trunc(sstar1) - 1
    for i in range(2, ni + 1):
        com.ti = t + i - 1.0
        vl[i], bs[i] = LASTLT(com, nl, r, i, com.tl - 1.0, i >= nkk, rows)

    def STATE() -> None:
        """Finds vl[i][j].

        Every n is tried unless the bound of equation 3.44 rules sampling out, or 100%
        sampling is known to be the best.
        """
        ci, cv, cr, ca, ep, tl = com.ci, com.cv, com.cr, com.ca, com.ep, com.tl

        awii = k * ca * ep
        rwii = k * cr
        pru = min(awii, rwii)
        if bs[i][j] == BACCPT:
            bs[i][j] = (ci + cv + ca * ep * (tl - 1.0) + cr * ep) / tl
        elif bs[i][j] == BREJCT:
            bs[i][j] = (ci + cv + cr * (tl - 1.0 + ep)) / tl
        c, tc, sum_ = EXPECT(com, tl, vm[i + ls], j)
        bss = bs[i][j] + sum_
        star = 0.0
        ctar = 0.0
        if bs[i][j] == BFULL:
            kind = KFULL
            tcstar = tc + sum_
        # Tie: sequence-bound
        elif bss >= pru:
            kind = KPRUNE
            tcstar = bss
        else:
            kind = KSRCH
            tcstar = 1e30
            first = 1
            if nk == 1:
                first = trunc(sstar1)
            for kss in range(first, ls + 1):
                c, tc, sum_ = EXPECT(com, float(kss), vm[i + kss], j)
                tcos = tc + sum_
                # Tie: sequence-sizes
                if tcos < tcstar:
                    tcstar = tcos
                    star = kss
                    ctar = c
        vl[i][j] = min(pru, tcstar)
        ADDROW(com, nk, kind, [rwii, awii, tcstar, star, ctar, vl[i][j]], rows)

    # Step 3: the other lots, with k of them left. vm holds the next lot's costs and vl
    # receives this lot's.
    for k in range(2, nl + 1):
        nk = nl - k + 1
        vm = vl
        vl = {}
        nkk = nk + trunc(sstar1) - 1
        if nk == 1:
            nkk = 1
        for i in range(nkk, ls * (nk - 1) + 2):
            com.ti = t + i - 1.0
            vl[i] = table(i)
            for j in range(1, i + 1):
                com.ri = r + j - 1.0
                com.ep = com.ri / com.ti
                STATE()
    value = vl[1][1]
    return value, com
