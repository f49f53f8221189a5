"""The arithmetics in which the 1983 code can run, and Python numbers that compute in them."""

from collections.abc import Callable
from functools import lru_cache
from typing import Any

from . import cyber
from .checks import InputError
from .problem import Problem

IEEE, CYBER, CYBER_ROUNDED = ARITHMETICS = "ieee", "cyber", "cyber-rounded"
IN_WORDS = {
    IEEE: "IEEE doubles",
    CYBER: "the Cyber's unrounded arithmetic",
    CYBER_ROUNDED: "the Cyber's rounded arithmetic",
}
_REMEMBERED = 1 << 16  # for each operator: the 1983 code repeats most of its operations


def check_arithmetic(arithmetic: object) -> None:
    if not isinstance(arithmetic, str) or arithmetic not in ARITHMETICS:
        raise InputError(f"arithmetic must be ieee, cyber or cyber-rounded, not {arithmetic!r}")


def _word_type(*, rounded: bool) -> type[float]:
    """Floats whose + - * / are the Cyber's. Comparisons and truncation are exact, as for any."""

    def operator(instruction: Callable[[float, float], float]) -> Any:
        @lru_cache(_REMEMBERED)
        def apply(word: float, other: float) -> float:
            second = float(other) if type(other) is Word else cyber.nearest(other)
            return Word(instruction(float(word), second))

        return apply

    class Word(float):
        __slots__ = ()
        __add__ = __radd__ = operator(lambda a, b: cyber.add(a, b, rounded))
        __sub__ = operator(lambda a, b: cyber.add(a, -b, rounded))
        __rsub__ = operator(lambda a, b: cyber.add(b, -a, rounded))
        __mul__ = __rmul__ = operator(lambda a, b: cyber.multiply(a, b, rounded))
        __truediv__ = operator(lambda a, b: cyber.divide(a, b, rounded))
        __rtruediv__ = operator(lambda a, b: cyber.divide(b, a, rounded))

        def __neg__(self) -> float:
            return Word(0.0 - float(self))

    return Word


WORDS = {CYBER: _word_type(rounded=False), CYBER_ROUNDED: _word_type(rounded=True)}


def card_in(arithmetic: str, problem: Problem) -> tuple[float, ...]:
    """The card as the machine reads it. The port computes in the type of these numbers."""
    check_arithmetic(arithmetic)
    if arithmetic == IEEE:
        return problem.card
    return tuple(WORDS[arithmetic](cyber.nearest(number)) for number in problem.card)
