"""Tests of the claims about the shape of a single lot's F(n), as n grows."""

from collections.abc import Iterator
from fractions import Fraction

from taracena._model.problem import Problem
from taracena._optimal.rational import Rational

from .claims import Cases, Claims, equal
from .entry import CHAPTER_3, REFUTED
from .grounds import SINGLE_LOTS

claims = Claims(CHAPTER_3, SINGLE_LOTS)

_FIGURE_2 = Problem(1, 0, 0.9, 1, 11, 2, 22, 50)
_SUBSCRIPT = {"as_printed": "Its c with the subscript n+1 should be c(n)+1."}


@claims.check("Theorem 3.4", "F(n) never rises with n.")
def f_falls(model: Rational) -> Cases:
    for n in range(1, model.size):
        yield model.f(n + 1) <= model.f(n)


def _stated_step(model: Rational, n: int, count: int) -> Fraction:
    """Returns case C of equation 3.33, with ``count`` where the scan has c with subscript n+1."""
    c = model.c(n)
    return model.g(n)[c] * model.p(n, c) * (model.kr - model.ka * model.p(n + 1, count))


@claims.check(
    "Equation 3.33",
    "Its four cases give F(n+1) - F(n).",
    misprints=_SUBSCRIPT,
)
def first_difference(model: Rational, as_printed: bool = False) -> Cases:
    """As printed, it tests only case C, since in the other cases both readings are the same."""
    for n in range(1, model.size):
        c, next_c = model.c(n), model.c(n + 1)
        if as_printed and not 0 <= c == next_c:
            continue
        if c == -1 and next_c == -1:
            stated = model.zero
        elif c == -1:
            stated = model.g(n + 1)[0] * (model.ka * model.p(n + 1) - model.kr)
        elif next_c == c:
            stated = _stated_step(model, n, next_c if as_printed else c + 1)
        else:
            stated = _stated_step(model, n, next_c) * (1 - (model.zero + n + 1) / next_c)
        yield equal(stated, model.f(n + 1) - model.f(n), n=n)


def _second_differences(model: Rational) -> Iterator[tuple[int, int, Fraction]]:
    """Yields (n, c, F(n + 2) - 2 F(n + 1) + F(n)) wherever the three sizes have one c >= 0."""
    for n in range(1, model.size - 1):
        if 0 <= model.c(n) == model.c(n + 2):
            yield n, model.c(n), model.f(n + 2) - 2 * model.f(n + 1) + model.f(n)


def _brackets(model: Rational, n: int, c: int) -> tuple[Fraction, Fraction]:
    """Returns the factors of kr and of ka E(p) in the thesis's second difference of F."""
    r, t = model.r0, model.t0
    return t * c - (n + 1) * (r + 1), (n + 1) * (r + 2) - (t + 1) * c


@claims.check(
    "Second difference",
    "The formula after 3.33 gives F's second difference while c stays the same.",
    misprints=_SUBSCRIPT,
)
def second_difference(model: Rational, as_printed: bool = False) -> Cases:
    for n, c, difference in _second_differences(model):
        of_kr, of_ka = _brackets(model, n, c)
        scale = model.g(n)[c] * model.p(n, c) / ((n + 1 - c) * (model.t0 + n + 1))
        rate = model.p(n + 2, c if as_printed else c + 1)
        stated = scale * (model.kr * of_kr + model.ka * rate * of_ka)
        yield equal(stated, difference, n=n)


@claims.check(
    "Condition for convexity",
    "F(n) is convex exactly where the inequality after 3.33 is true.",
    documented=REFUTED,
    condition="It holds where its denominator, tc - (n + 1)(r + 1), is positive.",
    suspects=(_FIGURE_2,),
)
def condition_for_convexity(model: Rational, conditional: bool = False) -> Cases:
    """Tests the inequality that the thesis derives by dividing by the factor of kr."""
    for n, c, difference in _second_differences(model):
        of_kr, of_ka = _brackets(model, n, c)
        if of_kr == 0 or (conditional and of_kr < 0):
            continue
        is_met = model.p(n + 2, c + 1) * -of_ka / of_kr <= model.pc
        is_convex = difference >= 0
        if is_met == is_convex:
            yield True
        elif is_convex:
            yield f"F is convex at n = {n}, where the inequality is false"
        else:
            yield f"F is not convex at n = {n}, where the inequality is true"


@claims.check("Convexity", "F(n) need not be convex while c stays the same.", by_example=True)
def f_is_convex(model: Rational) -> Cases:
    """Tests the opposite of the thesis's remark, so that each failure bears the remark out."""
    for n, c, difference in _second_differences(model):
        if difference >= 0:
            yield True
        else:
            yield f"F({n}) + F({n + 2}) < 2 F({n + 1}), with c = {c} at all three"
