"""Reads decks: the 1983 card, or the same numbers typed freely. Writes cards too."""

import re
from collections.abc import Callable, Sequence
from functools import partial
from itertools import zip_longest

from taracena._model.call import Call
from taracena._model.checks import InputError
from taracena._model.fields import FIELDS, field_named, label
from taracena._model.problem import Problem, describe, plain

from .decoding import StrPath, decode, read_bytes, tidy
from .numbers import decimal_marks, is_number, parse_number

DECK_FORMATS = ("auto", "card", "free")
_NAMES = [field.name for field in FIELDS]
_COLUMNS = [slice(0, 5), *(slice(start, start + 7) for start in range(5, 61, 7))]  # I5,8F7.2
_COMMENT = re.compile(r"^\s*([Cc](\s|$)|\*).*|(#|!|//).*")
_WHERE_SIZES_GO = "put them on the line after their problem, or give --sizes"

Reading = tuple[str, Callable[[], Problem]]  # how the line is taken, and the attempt


def read_deck(path: StrPath, *, deck_format: str = "auto") -> list[Problem]:
    """The problems in a deck file, one a line. See parse_deck."""
    return parse_deck(read_bytes(path), deck_format=deck_format)


def parse_deck(text: str | bytes, *, deck_format: str = "auto") -> list[Problem]:
    """The problems in the text of a deck, one a line: l kI kV kr ka r0 t0 N [UL].

    ``deck_format`` is "card" (I5,8F7.2), "free", or "auto" for whichever gives a valid
    problem. A line that has two valid readings is refused.
    """
    return [problem for problem, _ in _entries(text, deck_format, sized=False)]


def parse_sized_deck(unit: str, text: str | bytes, deck_format: str) -> list[Call]:
    """A deck for FUNC or FIBON, in which a line of sample sizes follows each problem."""
    return [Call(unit, *entry) for entry in _entries(text, deck_format, sized=True)]


def _entries(
    text: str | bytes, deck_format: str, *, sized: bool
) -> list[tuple[Problem, tuple[int, ...]]]:
    if deck_format not in DECK_FORMATS:
        raise InputError(f"deck_format must be auto, card or free, not {deck_format!r}")
    if not isinstance(text, str | bytes):
        raise InputError(f"a deck must be text or bytes, not {type(text).__name__}")
    problems: list[Problem] = []
    sizes: list[tuple[int, ...]] = []
    lines = (decode(text) if isinstance(text, bytes) else text).splitlines()
    for number, raw in enumerate(lines, 1):
        line = _COMMENT.sub("", tidy(raw)).rstrip()
        try:
            if not line.strip(" \t,;") or _is_heading(line):
                continue
            if sized and len(sizes) < len(problems):
                sizes.append(_sizes(line))
            else:
                problems.append(_choose(_readings(line, deck_format)))
        except InputError as error:
            raise InputError(f"line {number}: {error}") from None
    if not problems:
        raise InputError("the deck is empty: expected a line with l kI kV kr ka r0 t0 N [UL]")
    if sized and len(sizes) < len(problems):
        raise InputError(f"the last problem has no sample sizes: {_WHERE_SIZES_GO}")
    return list(zip_longest(problems, sizes, fillvalue=()))  # type: ignore[arg-type]


def _sizes(line: str) -> tuple[int, ...]:
    if not re.fullmatch(r"(\s*\b[0-9]{1,9}\b)+", line):
        raise InputError(f"expected whole sample sizes, with spaces between: {_WHERE_SIZES_GO}")
    return tuple(map(int, line.split()))


def _is_heading(line: str) -> bool:
    names = [field_named(word) for word in re.findall(r'[^\s,;"]+', line)]
    if not names or None in names:
        return False
    if names not in (_NAMES, _NAMES[:-1]):
        raise InputError("a deck's fields must come in the order l kI kV kr ka r0 t0 N [UL]")
    return True


def _readings(line: str, deck_format: str) -> list[Reading]:
    """Each way to take the line. If all fail, the first has the most telling error."""
    cells = _card_cells(line)
    if deck_format == "card" and cells is None:
        raise InputError("not a 1983 card: l takes columns 1-5, and each other field 7 columns")
    card: list[Reading] = [("as a card", partial(_from_card, cells))] if cells else []
    if deck_format == "card":
        return card
    free = _free_readings(line)
    if deck_format == "free" or cells is None:
        return free
    return free + card if line.split() == cells else card + free


def _free_readings(line: str) -> list[Reading]:
    def split(separators: str) -> list[str]:
        tokens = re.split(rf" *[{separators}] *|\s+", line.strip().rstrip(separators + " "))
        return [token.strip('"') for token in tokens]

    if ";" in line:
        return [("as typed", partial(_from_tokens, split(";"), set()))]
    # Tabs may line columns up, so a run of them is one separator.
    line = re.sub(r"\s+", " ", line)
    by_space, by_comma = split(";"), split(",")
    if '"' in line:
        quoted = [a or b for a, b in re.findall(r'"([^"]*)"|([^\s,"]+)', line)]
        if len(quoted) != len(by_comma):
            by_comma = quoted
    commas: Reading = ("with commas between fields", partial(_from_tokens, by_comma, {"."}))
    spaces: Reading = ("with commas inside numbers", partial(_from_tokens, by_space, {"."}))
    if "," not in line:
        return [("as typed", spaces[1])]
    if len(by_space) < 5 or any(token[-1:] == "," for token in by_space):
        return [commas]
    return [spaces, commas]


def _choose(readings: list[Reading]) -> Problem:
    valid: dict[Problem, str] = {}
    errors = []
    for how, attempt in readings:
        try:
            valid.setdefault(attempt(), how)
        except InputError as error:
            errors.append(error)
    if not valid:
        raise errors[0]
    if len(valid) > 1:
        both = " but ".join(f"{describe(problem)} {how}" for problem, how in valid.items())
        cure = "separate the fields with semicolons"
        if "as a card" in valid.values():
            cure = "choose with --deck-format card or --deck-format free (deck_format in Python)"
        raise InputError(f"ambiguous: it is {both}; {cure}")
    return next(iter(valid))


def _card_cells(line: str) -> list[str] | None:
    """The fields of a card without the blank ones at its end; None if it is no card."""
    # Columns 73 to 80 of a punched card held a sequence number.
    if line[61:72].strip() or line[80:].strip():
        return None
    cells = [line[columns].strip(" ") for columns in _COLUMNS]
    while cells and not cells[-1]:
        cells.pop()
    return cells if cells and cells[0] and all(is_number(c) for c in cells if c) else None


def _from_card(cells: Sequence[str]) -> Problem:
    _check_count(cells)
    return _problem([float(parse_number("l", cells[0], {"."})), *map(_f7_2, cells[1:])])


def _f7_2(cell: str) -> float:
    """A blank field is zero, and one without a point has two implied decimals."""
    if match := re.fullmatch(r"([+-]?\d+)(?:[ed]([+-]?\d+))?", cell, re.I):
        return float(f"{match[1]}e{int(match[2] or 0) - 2}")
    return parse_number("", cell or "0", {"."})


def _from_tokens(tokens: Sequence[str], usual_marks: set[str]) -> Problem:
    marks = decimal_marks(tokens, usual_marks)
    numbers = []
    for name, token in zip(_NAMES, tokens, strict=False):
        if not token:
            raise InputError(f"{label(name)} is missing")
        numbers.append(parse_number(label(name), token, marks))
    _check_count(tokens)
    return _problem(numbers)


def _check_count(tokens: Sequence[str]) -> None:
    expected = "expected 8 or 9 fields (l kI kV kr ka r0 t0 N [UL])"
    if len(tokens) < 8:
        missing = ", ".join(map(label, _NAMES[len(tokens) : 8]))
        raise InputError(f"missing {missing}: {expected}, found {len(tokens)}")
    if len(tokens) > 9:
        raise InputError(
            f"extra field {tokens[9][:30]!r} after UL: {expected}, found {len(tokens)}"
        )


def _problem(numbers: Sequence[float]) -> Problem:
    return Problem(*numbers)  # type: ignore[arg-type]  # it checks the whole numbers itself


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


def write_call(call: Call, *, any_number: bool = False) -> str:
    """What a port reads: the card, and for FUNC and FIBON a line of sizes.

    With ``any_number``, a problem that fits no card is written as one would type it.
    """
    try:
        first = write_card(call.problem)
    except InputError:
        if not any_number:
            raise
        first = " ".join(map(plain, (call.problem.lots, *call.problem.card)))
    return f"{first}\n{' '.join(map(str, call.sizes))}" if call.sizes else first
