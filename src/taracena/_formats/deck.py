"""Reads and writes decks, which have a problem on each line. deck_line.py reads one line."""

import re
import warnings
from collections.abc import Sequence
from contextlib import suppress

from taracena._model.call import Call, unit_name
from taracena._model.checks import InputError
from taracena._model.problem import Problem, describe, plain

from .card import LOTS_WIDTH, write_card
from .deck_columns import Columns, heading_on, with_unbroken_numbers
from .deck_line import problem_on
from .decoding import StrPath, decode, read_bytes, tidy

DECK_FORMATS = ("auto", "card", "free")
READ_UL = ("bayes3", "bayes4", "bayes5")
# A comment is a line that starts with C or *, as in Fortran, or the rest of a line from #, ! or //.
_COMMENT = re.compile(r"^\s*([Cc](\s|$)|\*).*|(#|!|//).*")
_WHERE_SIZES_GO = "put them on the line after their problem, or give --sizes"


class DeckWarning(UserWarning):
    """A line of a deck was read in one way, and may have been meant in another."""


def read_deck(
    path: StrPath, *, deck_format: str = "auto", program: str | None = None
) -> list[Problem]:
    """Read the problems in a deck file.

    A deck has one problem on each line: ``l kI kV kr ka r0 t0 N [UL]``. See docs/thesis/decks.md.

    Parameters
    ----------
    path : str or os.PathLike
        The file, in UTF-8, UTF-16 or Windows-1252.
    deck_format : {"auto", "card", "free"}, default "auto"
        "card" reads the columns of the 1983 card, I5,8F7.2, where 30 without a point is 0.30.
        "free" reads numbers as they are typed. "auto" takes whichever gives a valid problem.
    program : str, optional
        The unit that the deck is for, such as "bayes2". BAYES2 and the subroutines read no UL,
        so on a card for them that field may hold anything.

    Returns
    -------
    list of Problem
        The problems, in the order of their lines.

    Raises
    ------
    InputError
        If the file cannot be read or has no problem, or if a line is invalid or has two
        valid readings. The message names the line.

    Warns
    -----
    UserWarning
        If a space or an empty cell may have moved a line's numbers into other fields.

    Examples
    --------
    >>> import pathlib, tempfile, taracena
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     path = pathlib.Path(folder, "example.deck")
    ...     _ = path.write_text("3 0 0.6 0.7 14 1 21 30")
    ...     problems = taracena.read_deck(path)
    >>> problems == [taracena.golden.example(1)]
    True
    """
    return parse_deck(read_bytes(path), deck_format=deck_format, program=program)


def parse_deck(
    text: str | bytes, *, deck_format: str = "auto", program: str | None = None
) -> list[Problem]:
    """Read the problems in the text of a deck.

    A deck has one problem on each line: ``l kI kV kr ka r0 t0 N [UL]``. Blank lines, comments
    and a heading are skipped. See docs/thesis/decks.md.

    Parameters
    ----------
    text : str or bytes
        The deck. Bytes may be UTF-8, UTF-16 or Windows-1252.
    deck_format : {"auto", "card", "free"}, default "auto"
        "card" reads the columns of the 1983 card, I5,8F7.2, where 30 without a point is 0.30.
        "free" reads numbers as they are typed. "auto" takes whichever gives a valid problem.
    program : str, optional
        The unit that the deck is for, such as "bayes2". BAYES2 and the subroutines read no UL,
        so on a card for them that field may hold anything.

    Returns
    -------
    list of Problem
        The problems, in the order of their lines.

    Raises
    ------
    InputError
        If the deck has no problem, or if a line is invalid or has two valid readings. The
        message names the line.

    Warns
    -----
    UserWarning
        If a space or an empty cell may have moved a line's numbers into other fields.

    Examples
    --------
    >>> import taracena
    >>> taracena.parse_deck("3 0 0.6 0.7 14 1 21 30  # Example 1")
    [Problem(lots=3, ki=0.0, kv=0.6, kr=0.7, ka=14.0, r0=1.0, t0=21.0, lot_size=30, ul=None)]
    """
    problems, _ = _entries(text, deck_format, program, sized=False)
    return problems


def parse_sized_deck(unit: str, text: str | bytes, deck_format: str) -> list[Call]:
    """Reads a deck for FUNC or FIBON, in which a line of sample sizes follows each problem."""
    problems, sizes = _entries(text, deck_format, unit, sized=True)
    return [Call(unit, *entry) for entry in zip(problems, sizes, strict=True)]


def _entries(
    text: str | bytes, deck_format: str, program: str | None, *, sized: bool
) -> tuple[list[Problem], list[tuple[int, ...]]]:
    """Returns the problems of a deck and, if it is ``sized``, the sample sizes of each."""
    if deck_format not in DECK_FORMATS:
        raise InputError(f"deck_format must be auto, card or free, not {deck_format!r}")
    if not isinstance(text, str | bytes):
        raise InputError(f"a deck must be text or bytes, not {type(text).__name__}")
    reads_ul = program is None or unit_name(program) in READ_UL
    if isinstance(text, bytes):
        text = decode(text)
    problems: list[Problem] = []
    sizes: list[tuple[int, ...]] = []
    lines = [
        _COMMENT.sub("", tidy(with_unbroken_numbers(raw))).rstrip() for raw in text.splitlines()
    ]
    doubts = []
    columns = Columns(lines, deck_format, reads_ul)
    for number, line in enumerate(lines, 1):
        if not line.strip(" \t,;"):
            continue
        try:
            if heading := heading_on(line):
                columns.heading = heading
            elif sized and len(sizes) < len(problems):
                sizes.append(_sizes(line))
            else:
                mended, doubt = columns.checked(line)
                problems.append(problem_on(mended, deck_format, reads_ul))
                if doubt:
                    doubts.append(f"line {number} was read as {describe(problems[-1])}: {doubt}")
        except InputError as error:
            raise InputError(f"line {number}: {error}") from None
    if not problems:
        raise InputError("the deck is empty: expected a line with l kI kV kr ka r0 t0 N [UL]")
    if sized and len(sizes) < len(problems):
        raise InputError(f"the last problem has no sample sizes: {_WHERE_SIZES_GO}")
    for doubt in doubts:
        warnings.warn(doubt, DeckWarning, stacklevel=3)
    return problems, sizes


def _sizes(line: str) -> tuple[int, ...]:
    if not re.fullmatch(r"(\s*\b[0-9]{1,9}\b)+", line):
        raise InputError(f"expected whole sample sizes, with spaces between: {_WHERE_SIZES_GO}")
    return tuple(map(int, line.split()))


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
    return _with_sizes(first, call.sizes)


def show_call(call: Call) -> str:
    """The deck of a call as we show it to a person, who can paste it into `taracena run`.

    FUNC and FIBON have their sample sizes on a second line.
    """
    return _with_sizes(show_problem(call.problem), call.sizes)


def show_problem(problem: Problem) -> str:
    """One line of a deck, with a space between any two fields, that reads back as this problem.

    The line is the 1983 card if no two of its fields touch, because a port that reads by
    columns can then take it too.
    """
    numbers = [plain(number) for number in (problem.lots, *problem.card)]
    with suppress(InputError):  # A number may not fit its columns.
        card = write_card(problem)
        if len(card.split()) == len(numbers):
            return card
    typed = " ".join(numbers)
    if _reads_back(typed, problem):
        return typed
    # By chance the numbers fill the columns of another valid card. No card has a comma.
    return ", ".join(numbers)


def _reads_back(line: str, problem: Problem) -> bool:
    """Whether the line means only this problem, however it is indented and whoever reads it."""
    try:
        return all(
            problem_on(" " * indent + line, "auto", reads_ul) == problem
            for indent in range(LOTS_WIDTH)  # With a longer indent, no line is a card.
            for reads_ul in (True, False)
        )
    except InputError:
        return False


def _with_sizes(line: str, sizes: Sequence[int]) -> str:
    if not sizes:
        return line
    return line + "\n" + " ".join(map(str, sizes))
