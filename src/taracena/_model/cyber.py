"""The floating-point instructions of the CDC Cyber 170, as docs/cyber.md describes them.

legacy_fortran/cyber/instructions.f is the twin of this file. A word is held as the float of the
same value, and is always normalised.
"""

from fractions import Fraction
from math import frexp, ldexp

from .checks import InputError

BITS = 48
LOWEST, INFINITE = -1023, 1023  # exponents; a word is its coefficient times 2**exponent
_HIGHEST_FLOAT = 1024 - BITS
_HALF = 1 << (BITS - 1)
_THIRD = 0o2525252525252525
# In the order of their codes in instructions.f.
STOPS = (
    "the Cyber would have stopped here: the 1983 code divides by zero, as it does for N = t0 = 1 "
    "and for numbers that 48 bits cannot tell apart (see docs/cyber.md)",
    "the Cyber would have stopped here: a result overflows its range, which ends near 1e322",
    "a result passes 1.8e308, which the Cyber could hold but this emulation cannot",
)


class CyberStop(InputError):
    """The run has no answer in the Cyber's arithmetic."""


def add(a: float, b: float, rounded: bool) -> float:
    """The sum is formed in 96 bits. Only its upper half is kept, and that is then normalised."""
    if not (a and b):
        return a + b
    if abs(a) < abs(b):
        a, b = b, a
    (large, exponent), (small, lower) = _unpack(a), _unpack(b)
    extra = _HALF if rounded else 0
    large = (large << BITS) + extra
    small = ((small << BITS) + extra) >> (exponent - lower)
    total = large + small if (a < 0) == (b < 0) else large - small
    return _pack(a < 0, total >> BITS, exponent)


def multiply(a: float, b: float, rounded: bool) -> float:
    (first, exponent), (second, other) = _unpack(a), _unpack(b)
    if LOWEST in (exponent, other):
        return 0.0
    product = first * second + (_HALF >> 1 if rounded else 0)
    return _pack((a < 0) != (b < 0), product >> (BITS - 1), exponent + other + BITS - 1)


def divide(a: float, b: float, rounded: bool) -> float:
    (dividend, exponent), (divisor, other) = _unpack(a), _unpack(b)
    if other == LOWEST:
        raise CyberStop(STOPS[0])
    if exponent == LOWEST:
        return 0.0
    quotient = ((dividend << BITS) + (_THIRD if rounded else 0)) // divisor
    return _pack((a < 0) != (b < 0), quotient, exponent - other - BITS)


def nearest(number: float) -> float:
    """The word nearest to the decimal that this float stands for.

    Rounding the float itself would round twice, and miss for one decimal in 64.
    """
    exponent = frexp(number)[1] - BITS
    coefficient: float | Fraction = ldexp(abs(number), -exponent)
    if coefficient % 1 == 0.5:
        coefficient = Fraction(repr(abs(number))) / Fraction(2) ** exponent
    return _pack(number < 0, round(coefficient), exponent)


def _unpack(word: float) -> tuple[int, int]:
    """The size of the coefficient, and the exponent. Zero has the lowest."""
    fraction, power = frexp(word)
    return int(abs(fraction) * 2.0**BITS), power - BITS if word else LOWEST


def _pack(negative: bool, coefficient: int, exponent: int) -> float:
    """Normalises to 48 bits: a 49th pushes the last one out, and fewer are filled with zeros."""
    excess = coefficient.bit_length() - BITS
    coefficient = coefficient >> excess if excess > 0 else coefficient << -excess
    exponent += excess
    if exponent < LOWEST or not coefficient:
        return 0.0
    if exponent > _HIGHEST_FLOAT:
        raise CyberStop(STOPS[1 if exponent >= INFINITE else 2])
    return ldexp(-coefficient if negative else coefficient, exponent)
