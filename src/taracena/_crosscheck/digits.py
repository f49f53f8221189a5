"""How many digits a port prints, as far as its answers show, and so what each number stands for.

A port prints so many decimals or so many significant digits, and may drop the zeros at the end.
One short number therefore proves nothing, and each is held to the longest of its kind.
"""

from collections import Counter, defaultdict
from collections.abc import Iterator
from functools import cache, lru_cache
from typing import NamedTuple

from .answers.port_answer import Answer
from .answers.printed_values import Printed

_DIGITS_IN_FULL = 15  # the significant digits of a port that prints a double in full
_DECIMALS_IN_FULL = 13  # With fewer, a port may reach those digits only in large numbers.
_EXACT_PLACE = 400  # a decimal place beyond the smallest double, for a zero that is exact


class Length(NamedTuple):
    """How many digits a printed number has."""

    decimals: int
    significant: int


class _Kind(NamedTuple):
    """Numbers are of one kind if they share a key, and either all or none have an exponent.

    The exponent counts because R's jsonlite and MATLAB print four decimals, but five digits of
    what is tiny.
    """

    key: str
    has_exponent: bool


# A number that is shorter than one of these is taken to have dropped its zeros.
_FEWEST = Length(2, 3)
_FEWEST_BESIDE_FULL = Length(6, 6)  # if the port prints some other key in full
_FEWEST_IN_FULL = Length(6, _DIGITS_IN_FULL)  # if it prints this key in full
_NAMES_OF_A_STATE = ("r", "t", "r_to")  # These only label a row, so a port may well shorten them.


@lru_cache(maxsize=100_000)
def length(text: str) -> Length:
    """Counts the digits of a printed number: 0.0120 has 4 decimals and 3 significant digits.

    The zeros of 1200 or 1200.0 may only fill their places, so those have -2 decimals and 2 digits.
    """
    digits, _, exponent = text.lstrip("+-").partition("E")
    whole, _, fraction = digits.partition(".")
    if not exponent and fraction in ("", "0") and whole.strip("0"):
        return Length(len(whole.rstrip("0")) - len(whole), len(whole.strip("0")))
    return Length(len(fraction) - int(exponent or 0), len((whole + fraction).lstrip("0")))


@cache
def half_of_place(decimals: int) -> float:
    """Returns the most that is lost by rounding to so many decimals."""
    return float(f"5e{-1 - decimals}")


class Digits:
    """What has been learnt about the digits that one port prints."""

    def __init__(self) -> None:
        self._longest: dict[_Kind, Length] = {}
        self._seen: dict[_Kind, Counter[Length]] = defaultdict(Counter)

    def learn(self, answer: Answer) -> None:
        """Notes the length of each number in an answer."""
        for key, number in _printed_numbers(answer):
            kind, found = _Kind(key, "E" in number.text), length(number.text)
            self._seen[kind][found] += 1
            self._longest[kind] = _longer(self._longest.get(kind, found), found)

    def hold(self, answer: Answer) -> bool:
        """Sets what each number of a learnt answer stands for, and tells whether that changed."""
        keys_in_full = {
            kind.key
            for kind, longest in self._longest.items()
            if longest.significant >= _DIGITS_IN_FULL and longest.decimals >= _DECIMALS_IN_FULL
        }
        changed = False
        for key, number in _printed_numbers(answer):
            half = half_of_place(self._last_place(key, number.text, keys_in_full))
            if half != number.half:
                number.half = half
                changed = True
        return changed

    def of(self, key: str) -> dict[str, int]:
        """Returns a key's most decimals or most significant digits, whichever it reaches more."""
        kind = _Kind(key, has_exponent=False)
        if kind not in self._longest:
            return {"significant": self._longest[_Kind(key, has_exponent=True)].significant}
        longest, seen = self._longest[kind], list(self._seen[kind].elements())
        with_all_decimals = [found for found in seen if found.decimals == longest.decimals]
        with_all_digits = [found for found in seen if found.significant == longest.significant]
        held_to = _longer(longest, _FEWEST)
        if len(with_all_digits) > len(with_all_decimals):
            return {"significant": held_to.significant}
        return {"decimals": held_to.decimals}

    def _last_place(self, key: str, text: str, keys_in_full: set[str]) -> int:
        """Returns the last decimal place to which a printed number is taken to be right."""
        if key in keys_in_full:
            fewest = _FEWEST_IN_FULL
        elif keys_in_full and key not in _NAMES_OF_A_STATE:
            fewest = _FEWEST_BESIDE_FULL
        else:
            fewest = _FEWEST
        has_exponent = "E" in text
        own, held_to = length(text), _longer(self._longest[_Kind(key, has_exponent)], fewest)

        if own.significant == 0:
            # A port that could have printed a tiny number means an exact zero by 0, 0.0 or 0E0.
            is_exact = has_exponent or (key in keys_in_full and own.decimals < 2)
            return _EXACT_PLACE if is_exact else held_to.decimals
        place = own.decimals + held_to.significant - own.significant
        if not has_exponent:
            return min(place, held_to.decimals)
        # A port that rounds to so many decimals may still print 0.000012 as 1.2e-05.
        without_exponent = self._longest.get(_Kind(key, has_exponent=False))
        if without_exponent and held_to.decimals <= _longer(without_exponent, fewest).decimals:
            return min(place, _longer(without_exponent, fewest).decimals)
        return place


def _longer(first: Length, second: Length) -> Length:
    return Length(max(first.decimals, second.decimals), max(first.significant, second.significant))


def _printed_numbers(answer: Answer) -> Iterator[tuple[str, Printed]]:
    """Lists the printed numbers with their keys, but not a report's, which are held as printed."""
    for cells in (answer.fields, *(answer.rows or ())):
        for key, number in cells.items():
            if isinstance(number, Printed):
                if number.in_report:
                    return
                yield key, number
