"""The 1983 card, I5,8F7.2, as Fortran 77 reads it. standalone/rdcard.f keeps the same rules.

Blanks in a field are ignored, where the thesis's Fortran IV took each for a zero. A blank field
is 0, and so is a lone point. An exponent needs no letter, so 6.0-1 is 0.6.

Compilers disagree about some fields, so those make a line no card: a lone sign, a field with a
comma or a tab, and a word such as NaN. So does an exponent that is written with Q, has no number
before it, or does not have one or two digits.

Almost any short line of numbers fits the columns somehow, with two numbers run together in one
field. looks_typed keeps such a line from counting as a card.
"""

import re
from itertools import pairwise

from taracena._model.checks import InputError
from taracena._model.fields import FIELDS
from taracena._model.problem import Problem, plain

from .numbers import is_number

LOTS_WIDTH = 5  # the columns of l
REAL_WIDTH = 7  # the columns of each of the other eight fields
_CARD_WIDTH = LOTS_WIDTH + 8 * REAL_WIDTH
_LAST_DATA_COLUMN = 72  # By custom, the columns after it hold the card's serial number.
_IMPLIED_DECIMALS = 2
_EDGES = [0, *range(LOTS_WIDTH, _CARD_WIDTH + 1, REAL_WIDTH)]  # where fields start and end

# The spellings of a real field that all compilers read alike, once its blanks are removed.
_REAL = re.compile(
    r"""
    (?P<digits> [+-]? (?: \d+\.?\d* | \.\d+ ) )
    (?: (?: [ed] | (?=[+-]) ) (?P<exponent> [+-]? \d{1,2} ) )?  # 6.0E-1 may be written 6.0-1
    | [+-]? \.                                                  # a lone point
    |                                                           # a blank field
    """,
    re.IGNORECASE | re.ASCII | re.VERBOSE,
)


def card_cells(line: str, reads_ul: bool) -> list[str] | None:
    """Returns the fields without their blanks, or None if the line is not a card.

    Blank fields at the end of the line are left out.
    """
    fields = _fields(line) if reads_ul else _fields(line)[:-1]
    cells = [field.replace(" ", "") for field in fields]
    while cells and not cells[-1]:
        cells.pop()
    if cells and is_number(cells[0]) and all(_REAL.fullmatch(cell) for cell in cells[1:]):
        return cells
    return None


def _fields(line: str) -> list[str]:
    return [line[start:end] for start, end in pairwise(_EDGES)]


def looks_typed(line: str) -> bool:
    """Whether the line is just numbers, which could be a card only by joining or dropping some.

    A card with a stray blank still has a point in each field, or each field set to the right.
    """
    words = list(re.finditer(r"\S+", line))
    fields = _fields(line)
    joins_numbers = any(" " in field.strip() for field in fields)
    drops_numbers = line[_CARD_WIDTH:_LAST_DATA_COLUMN].strip() != ""
    if not (joins_numbers or drops_numbers):
        return False
    if not all(is_number(word[0]) for word in words):
        return False
    if any(word.start() < edge < word.end() for word in words for edge in _EDGES):
        return True  # The edge of a field would cut a number in two.
    has_a_number_for_each_field = len(words) in (len(FIELDS) - 1, len(FIELDS))
    return has_a_number_for_each_field and not _is_punched_neatly(fields)


def _is_punched_neatly(fields: list[str]) -> bool:
    """Whether no field but UL is blank, and the reals all have a point or are all set right."""
    if not all(field.strip() for field in fields[:-1]):
        return False
    reals = [field for field in fields[1:] if field.strip()]
    all_have_a_point = all("." in field for field in reals)
    all_are_set_right = all(len(field.rstrip()) == REAL_WIDTH for field in reals)
    return all_have_a_point or all_are_set_right


def blank_field(line: str) -> str | None:
    """Names the one blank field of a line whose numbers all end where the card's fields do."""
    ends = [word.end() for word in re.finditer(r"\S+", line)]
    blank = [field.name for field, end in zip(FIELDS, _EDGES[1:], strict=True) if end not in ends]
    has_one_gap = len(ends) == len(FIELDS) - 1 and len(blank) == 1 and ends[-1] == _CARD_WIDTH
    return blank[0] if has_one_gap else None


def real_field(cell: str) -> float:
    """A blank field or a lone point is zero. Without a point, two decimals are implied."""
    match = _REAL.fullmatch(cell)
    if match is None or match["digits"] is None:
        return 0.0
    exponent = int(match["exponent"] or 0)
    if "." not in match["digits"]:
        exponent -= _IMPLIED_DECIMALS
    return float(f"{match['digits']}e{exponent}")


def write_card(problem: Problem) -> str:
    """Returns the 1983 card that reads back as exactly this problem."""
    card = str(problem.lots).rjust(LOTS_WIDTH)
    for field, number in zip(FIELDS[1:], problem.card, strict=True):
        card += _real_text(field.symbol, number).rjust(REAL_WIDTH)
    return card


def _real_text(symbol: str, number: float) -> str:
    """Writes a number with two decimals or, failing that, as briefly as a point allows."""
    usual = f"{number:.{_IMPLIED_DECIMALS}f}"
    finest = f"{number:.{REAL_WIDTH - 1}f}"
    if float(usual) == number and len(usual) <= REAL_WIDTH:
        return usual
    if float(finest) == number and len(finest.strip("0")) <= REAL_WIDTH:
        return finest.strip("0")
    raise InputError(
        f"{symbol} = {plain(number)} does not fit the {REAL_WIDTH} columns of a 1983 card"
    )
