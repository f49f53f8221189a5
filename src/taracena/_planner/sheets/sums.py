"""Finds the rows of a table that add up the rows just above them."""

import math
from bisect import bisect_right
from collections.abc import Iterator, Sequence, Set
from functools import cached_property
from itertools import accumulate
from operator import itemgetter
from typing import NamedTuple

from .labels import Label
from .series import Numbering, is_in_series

_ROUNDING = 1e-9  # the relative error that a sum of decimal numbers may have
Sums = Sequence[float]  # one for each column


class Entry(NamedTuple):
    """What the rule for totals needs to know of a row. A number that cannot be read is None."""

    line: int
    label: Label
    numbers: Sequence[float | None]
    names: Sequence[object] = ()  # its lot name and date, or whatever else names it

    def count_known(self) -> int:
        return sum(number is not None for number in self.numbers)

    def count_nonzero(self) -> int:
        return sum(map(bool, self.numbers))


class Block(NamedTuple):
    """A row that adds up so many rows just above it."""

    place: int
    length: int

    @property
    def start(self) -> int:
        return self.place - self.length


class Rows:
    """The rows with numbers, from the top or from the bottom, and the totals known among them."""

    def __init__(self, entries: list[Entry], totals: Set[int], numbering: Numbering) -> None:
        self.entries, self.totals, self.numbering = entries, totals, numbering
        self.rest: list[Entry] = []  # those that are not known to be totals
        self.starts = {0}  # the places in ``rest`` that follow the top or a total
        for entry in entries:
            if entry.line in totals:
                self.starts.add(len(self.rest))
            else:
                self.rest.append(entry)

    def without(self, lines: Set[int]) -> "Rows":
        return Rows(self.entries, self.totals | lines, self.numbering) if lines else self

    def dropping(self, entry: Entry) -> "Rows":
        return Rows([e for e in self.entries if e is not entry], self.totals, self.numbering)

    def is_numbered(self, place: int) -> bool:
        """Tell whether a row of ``rest`` has a number or a date for its name."""
        return any(map(self.numbering, self.rest[place].names))

    @cached_property
    def running(self) -> list[Sums]:
        return running_sums(self.rest)

    @cached_property
    def blocks(self) -> list[Block]:
        """Every row of ``rest`` that adds up the rows just above it."""
        lengths = (rows_added(entry, self.running, k) for k, entry in enumerate(self.rest))
        return [Block(place, length) for place, length in enumerate(lengths) if length]

    @cached_property
    def upside_down(self) -> "Rows":
        return Rows(self.entries[::-1], self.totals, self.numbering)

    def label(self, place: int) -> Label:
        """Return the label of a row of ``rest``, now that its neighbours are known."""
        label = self.rest[place].label
        if not Label.ODD <= label <= Label.LIKE:
            return label
        near = [entry.names for entry in self.rest[max(place - 2, 0) : place + 3]]
        if not is_in_series(near, min(place, 2), self.numbering):
            return label
        return Label.OTHER if label < Label.OTHER else Label.SERIES


def running_sums(entries: Sequence[Entry]) -> list[Sums]:
    """Return the sums of each column over the first 0, 1, 2, ... rows."""
    columns = zip(*(entry.numbers for entry in entries), strict=True)
    sums = (accumulate((number or 0 for number in column), initial=0.0) for column in columns)
    return list(zip(*sums, strict=True)) or [()]


def plus(sums: Sums, entry: Entry) -> Sums:
    return [total + (number or 0) for total, number in zip(sums, entry.numbers, strict=True)]


def rows_added(entry: Entry, running: Sequence[Sums], end: int) -> int:
    """Count the rows before row ``end`` that add up to each number of the entry. 0 if none do."""
    given = {k: number for k, number in enumerate(entry.numbers) if number is not None}
    first = next(k for k, number in given.items() if number)
    before = running[end][first] - given[first] * (1 - _ROUNDING)
    start = max(bisect_right(running, before, hi=end, key=itemgetter(first)) - 1, 0)
    for k, number in given.items():
        if not _is_close(running[end][k] - running[start][k], number):
            return 0
    return end - start


def is_sum(entry: Entry, sums: Sums) -> bool:
    """Tell whether each number that a row gives is the sum of its column."""
    pairs = zip(entry.numbers, sums, strict=True)
    return all(number is None or _is_close(number, total) for number, total in pairs)


def adds_up_in_part(entry: Entry, sums: Sums) -> bool:
    """Tell whether a row gives two of the sums. It may give averages in its other columns."""
    pairs = zip(entry.numbers, sums, strict=True)
    return sum(_is_close(number, total) for number, total in pairs if number) > 1


def add_up_alike(one: Sequence[Entry], other: Sequence[Entry]) -> bool:
    """Tell whether two sets of rows have the same sums, in the columns that all can be read in."""
    if not (one and other):
        return False
    ones, others = (zip(*(e.numbers for e in rows), strict=True) for rows in (one, other))
    fits = [
        _is_close(sum(first), sum(second))
        for first, second in zip(ones, others, strict=True)
        if None not in first and None not in second
    ]
    return bool(fits) and all(fits)


def linked(blocks: Sequence[Block], starts: Set[int]) -> dict[int, Block]:
    """Keep, by place, the blocks that start at one of ``starts`` or where a kept block ends."""
    kept: dict[int, Block] = {}
    for block in blocks:
        if block.start in starts or block.start - 1 in kept:
            kept[block.place] = block
    return kept


def chain_to(place: int, blocks: dict[int, Block]) -> Iterator[Block]:
    """Yield the block that ends at a place, the one just above it, and so on up."""
    while place in blocks:
        yield blocks[place]
        place = blocks[place].start - 1


def _is_close(one: float, other: float) -> bool:
    return math.isclose(one, other, rel_tol=_ROUNDING)
