"""The cells of one worksheet or text file that hold something."""

import re
from bisect import bisect_left, bisect_right
from collections.abc import Iterable
from dataclasses import dataclass, field
from decimal import Decimal
from string import ascii_uppercase

from taracena._formats.decoding import tidy
from taracena._formats.terminal import printable
from taracena._model.checks import InputError

MAX_CELLS = 10_000_000
_WHOLE = re.compile(r"(-?[0-9]+)[.,](?!000$)0+")
CellsByColumn = dict[int, object]  # by column, from 0
Area = tuple[int, int, int, int]  # first line, last line, first column, last column


class Uncalculated(str):
    """A formula that was saved without its value. It is no number, and no empty cell."""


@dataclass
class Grid:
    name: str | None = None  # of a worksheet
    hidden: bool = False
    delimiter: str | None = None  # of a text file
    rows: dict[int, CellsByColumn] = field(default_factory=dict)  # by line, from 1
    widths: dict[int, int] = field(default_factory=dict)  # of a text file's lines, in cells
    hidden_rows: set[int] = field(default_factory=set)
    _count: int = 0

    def put(self, line: int, column: int, cell: object) -> None:
        if not is_blank(cell):
            self.rows.setdefault(line, {})[column] = cell
            self._count += 1
            if self._count > MAX_CELLS:
                raise InputError(f"the sheet has more than {MAX_CELLS:,} cells")

    def merge(self, areas: Iterable[Area]) -> None:
        """Spread the first cell of each area over the rest of it."""
        lines, columns = sorted(self.rows), sorted(set().union(*self.rows.values()))
        for top, bottom, left, right in areas:
            cell = self.rows.get(top, {}).get(left)
            for line in lines[bisect_left(lines, top) : bisect_right(lines, bottom)]:
                for column in columns[bisect_left(columns, left) : bisect_right(columns, right)]:
                    self.rows[line].pop(column, None)
                    self.put(line, column, cell)


def is_blank(cell: object) -> bool:
    if isinstance(cell, str):
        return not (cell if cell.isascii() else tidy(cell)).strip()
    return cell is None


def text_of(cell: object) -> str:
    """Return the text of a cell on one line."""
    return "" if cell is None else " ".join(tidy(str(cell)).split())


def same(given: str, text: str) -> bool:
    """Tell whether the user means this text, in any letter case or as a message has shown it."""
    return text_of(given).casefold() in (text.casefold(), printable(text).casefold())


def same_value(given: str, text: str) -> bool:
    """Tell whether the user means this value. One program writes 1 where another writes 1.0."""
    return same(given, text) or without_decimal_zeros(given) == without_decimal_zeros(text)


def without_decimal_zeros(text: str) -> str:
    """Write 1.0 and 1,00 as 1. With three zeros, it may be a thousand."""
    found = _WHOLE.fullmatch(text)
    return found[1] if found else text


def whole_if_it_is(number: float) -> float:
    """Workbooks keep every number as a real, and a label 7 should not become 7.0."""
    return int(number) if number.is_integer() and abs(number) < 1e15 else number


def as_percentage(number: float) -> str:
    """Write a cell as the user sees it. A prior shown as 4% is no count of 0.04 defectives."""
    return f"{(Decimal(f'{number:.15g}') * 100).normalize():f}%"


def column_name(column: int) -> str:
    """Name a column, counted from 0, by its letters in a spreadsheet: A to Z, then AA."""
    rounds, letter = divmod(column, len(ascii_uppercase))
    return (column_name(rounds - 1) if rounds else "") + ascii_uppercase[letter]
