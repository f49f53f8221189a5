"""The 1983 card, I5,8F7.2, as Fortran reads it. standalone/rdcard.f keeps the same rules."""

import re
from itertools import pairwise

from taracena._model.checks import InputError
from taracena._model.fields import FIELDS
from taracena._model.problem import Problem, plain

from .numbers import is_number

_STARTS = [0, *range(5, 62, 7)]
_REAL = re.compile(
    r"([+-]?(?:\d+\.?\d*|\.\d+))(?:(?:[ed]|(?=[+-]))([+-]?\d{1,2}))?|[+-]?\.|", re.I | re.A
)


def card_cells(line: str, reads_ul: bool) -> list[str] | None:
    """The fields, without blanks or the blank fields at the end; None if it is no card."""
    starts = _STARTS if reads_ul else _STARTS[:-1]
    cells = [line[a:b].replace(" ", "") for a, b in pairwise(starts)]
    while cells and not cells[-1]:
        cells.pop()
    fits = cells and is_number(cells[0]) and all(map(_REAL.fullmatch, cells[1:]))
    return cells if fits else None


def looks_typed(line: str) -> bool:
    """Whether the line is just numbers, which could be a card only by joining or dropping some.

    A card with a stray blank still has a point in each field, or each field set to the right.
    """
    words, fields = list(re.finditer(r"\S+", line)), [line[a:b] for a, b in pairwise(_STARTS)]
    joins = any(" " in field.strip() for field in fields) or line[61:72].strip()
    if not joins or not all(is_number(word[0]) for word in words):
        return False
    cut = any(word.start() < edge < word.end() for word in words for edge in _STARTS)
    filled = [field for field in fields[1:] if field.strip()]
    tidy = all("." in field for field in filled) or all(field[6:].strip() for field in filled)
    gaps = not all(field.strip() for field in fields[:8])
    return cut or (len(words) in (8, 9) and (gaps or not tidy))


def real_field(cell: str) -> float:
    """A blank field or a lone point is zero. Without a point, two decimals are implied."""
    match = _REAL.fullmatch(cell)
    if not match or not match[1]:
        return 0.0
    return float(f"{match[1]}e{int(match[2] or 0) - (0 if '.' in match[1] else 2)}")


def write_card(problem: Problem) -> str:
    """The 1983 card that reads back as exactly this problem."""
    cells = []
    for field, number in zip(FIELDS[1:], problem.card, strict=True):
        shortest = f"{number:.6f}".strip("0") if number else "0."
        fits = [t for t in (f"{number:.2f}", shortest) if len(t) <= 7 and float(t) == number]
        if not fits:
            raise InputError(
                f"{field.symbol} = {plain(number)} does not fit the 7 columns of a 1983 card"
            )
        cells.append(fits[0].rjust(7))
    return f"{problem.lots:5}" + "".join(cells)
