"""The twin of func.f."""

from math import inf

from .blocks import MPROBE, Common, aint


def FUNC(com: Common, ss: float) -> tuple[float, float, float]:
    """Finds F(n), c and K'(n) for the sample size ``ss`` (equations 3.20 to 3.23)."""
    ci, cv, cr, ca = com.ci, com.cv, com.cr, com.ca
    ri, ti, ep, tl = com.ri, com.ti, com.ep, com.tl

    if len(com.probes) < MPROBE:
        com.probes.append(ss)

    # g(0) by equation 3.18, from its last factor down. With N = 1 and t = 1 the
    # Fortran divides by zero here, and never uses the result.
    asi = ti + ss - 1.0
    g0 = (asi - ri) / asi if asi else -inf
    while asi > ti:
        asi = asi - 1.0
        a = (asi - ri) / asi
        g0 = a * g0
    com.g0 = g0

    # A full inspection leaves nothing to accept or reject.
    if ss == tl:
        f = 0.0
        c = 0.0
        tc = ci / tl + cv + cr * ep
        return f, c, tc

    cp = cr / ca * (ti + ss) - ri
    if cp < 0.0:
        c = -1.0
        f = 0.0
    elif aint(cp) >= ss:
        c = ss
        f = ca * ep - cr
    else:
        # Equation 3.22, with each g(x) from the one before (3.16).
        c = aint(cp)
        f = (ca * ri / (ti + ss) - cr) * g0
        g = g0
        x = 1.0
        while x <= c:
            g = (ri + x - 1.0) * (ss - x + 1.0) / (x * (ss + ti - ri - x)) * g
            f = f + (ca * (ri + x) / (ti + ss) - cr) * g
            x = x + 1.0
    tc = (ci + ss * cv + cr * (ss * ep + tl - ss) + (tl - ss) * f) / tl
    return f, c, tc
