"""The twin of reals.f. A real has the type of the card's numbers, which sets the arithmetic."""

from math import copysign, inf, trunc


def aint(x: float) -> float:
    """Fortran's AINT."""
    return type(x)(trunc(x))


def quotient(a: float, b: float) -> float:
    """Fortran's a/b where b may be zero. IEEE then gives an infinity, and the Cyber stops."""
    try:
        return a / b
    except ZeroDivisionError:
        return copysign(inf, a)
