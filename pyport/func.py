"""The twin of func.f."""

# Repair: underflow
from .blocks import MPROBE, Common
from .reals import aint, quotient


def FUNC(com: Common, ss: float) -> tuple[float, float, float]:
    """Finds the best acceptance number for one sample size, and the cost per item of that plan.

    See equations 3.20 to 3.23. It leaves g(0) in com.g0.

    ss: n, the sample size

    Returns F(n); c, where -1 rejects whatever is found; and K'(n).
    """
    ci, cv, cr, ca = com.ci, com.cv, com.cr, com.ca
    ri, ti, ep, tl = com.ri, com.ti, com.ep, com.tl

    if len(com.probes) < MPROBE:
        com.probes.append(ss)

    # g(0) by equation 3.18, from its last factor down. Two faults live here:
    # "extra-factor", where rounding leaves asi just above ti and the loop runs once more,
    # and "underflow", where g(0) becomes 0 (docs/thesis/faults.md). With N = 1 and t = 1 the
    # Fortran divides by zero, and never uses the result.
    asi = ti + ss - 1.0
    g0 = quotient(asi - ri, asi)
    # Repair: underflow
    # Repair: extra-factor
    # Tie: loop-end
    while asi > ti:
        asi = asi - 1.0
        a = (asi - ri) / asi
        # Repair: underflow
        g0 = a * g0
    # Repair: underflow
    com.g0 = g0

    # A full inspection leaves nothing to accept or reject.
    if ss == tl:
        f = 0.0
        c = 0.0
        tc = ci / tl + cv + cr * ep
        return f, c, tc

    # Equation 3.20: c is the whole part of cp, kept within -1 and n.
    # Tie: acceptance-number
    cp = cr / ca * (ti + ss) - ri
    if cp < 0.0:
        c = -1.0
        f = 0.0
    elif aint(cp) >= ss:
        c = ss
        f = ca * ep - cr
    else:
        # Equation 3.22, with each g(x) from the one before (3.16).
        # That one is misprinted: see docs/thesis/errata.md.
        c = aint(cp)
        # Repair: underflow
        f = (ca * ri / (ti + ss) - cr) * g0
        g = g0
        x = 1.0
        while x <= c:
            # Repair: underflow
            g = (ri + x - 1.0) * (ss - x + 1.0) / (x * (ss + ti - ri - x)) * g
            # Repair: underflow
            f = f + (ca * (ri + x) / (ti + ss) - cr) * g
            x = x + 1.0
    tc = (ci + ss * cv + cr * (ss * ep + tl - ss) + (tl - ss) * f) / tl
    return f, c, tc
