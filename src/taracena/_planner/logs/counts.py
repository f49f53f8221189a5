"""Reads the two counts of a row, the items inspected and the defectives, from given columns."""

import re
from collections.abc import Callable, Sequence
from typing import NamedTuple

from taracena._model.checks import InputError, whole
from taracena._planner.inputs.field_values import cell_number
from taracena._planner.sheets.grid import text_of

from .cells import Cells, is_empty, word_in
from .columns import Columns

_DIGITS = re.compile(r"[0-9]{1,15}")
Counts = tuple[int, int]  # inspected and defective; (0, 0) if nothing was sampled


class Fault(NamedTuple):
    """Why a row gives no counts. Rows fail alike if they have the same ``kind`` and ``places``."""

    message: str
    kind: str = "other"  # "empty", "excess" over the items inspected, unknown "result", or "other"
    places: tuple[int, ...] = ()  # the columns at fault, if they are known


class CountError(InputError):
    """The error for a row whose counts cannot be read."""

    def __init__(self, message: str, kind: str, places: Sequence[int]) -> None:
        super().__init__(message)
        self.fault = Fault(message, kind, tuple(places))


class Layout(NamedTuple):
    """How the rows of a log give their counts."""

    size: list[int]  # the columns of the items inspected
    found: list[int]  # the columns that give the defectives
    counts: Callable[[Cells], Counts]
    note: str
    items: bool = False  # whether a row is one item's result


class CountReader:
    """Reads the counts in some columns of a row."""

    def __init__(self, columns: Columns, places: Sequence[int]) -> None:
        self._columns, self._places = columns, places

    def total(self, cells: Cells, places: Sequence[int], most: int | None = None) -> int | None:
        """Add up the cells that have a number. Return None if none has."""
        counts = [count for i in places if (count := self._count(cells, i)) is not None]
        if most is not None and sum(counts) > most:
            names = self._columns.names(places)
            message = f"{names} must be from 0 to {most}, not {sum(counts)}"
            raise CountError(message, "excess", places)
        return sum(counts) if counts else None

    def defectives(self, cells: Cells, places: Sequence[int], most: int | None = None) -> int:
        """Add up the defectives beside a sample, where a dash is 0 and an empty cell an error."""
        total = self.total(cells, places, most)
        if total is None and not any(word_in(cells[i]) == "zero" for i in places):
            raise self.lacking(cells, places[0], "write 0 if there were none")
        return total or 0

    def lacking(self, cells: Cells, i: int, advice: str, kind: str = "empty") -> CountError:
        """Make the error for a cell that holds no count."""
        what = "is empty" if cells[i] is None else f"is {text_of(cells[i])!r}"
        return CountError(f"{self._columns.names([i])} {what}; {advice}", kind, [i])

    def _count(self, cells: Cells, i: int) -> int | None:
        if _DIGITS.fullmatch(text := str(cells[i])):
            return int(text)
        if is_empty(cells[i]):
            return None
        # Where all the counts of a row end in .000, those are decimals.
        padded = {m for m in ".," if all(str(cells[k]).endswith(f"{m}000") for k in self._places)}
        name = self._columns.names([i])
        try:
            return whole(name, cell_number(name, cells[i], "count", padded), 0)
        except InputError as error:
            raise CountError(str(error), "other", [i]) from None


def beside_size(
    columns: Columns,
    size: list[int],
    found: list[int],
    defectives: Callable[[CountReader, Cells, int], int],
    note: str,
) -> Layout:
    """Make the layout in which ``defectives`` follow from a row and its sample size."""
    if set(size) <= set(found):
        raise InputError(
            f"the column {columns.names(size)} cannot give both counts: name another with "
            "--inspected-column, or give --sample-size"
        )
    reader = CountReader(columns, [*size, *found])

    def counts(cells: Cells) -> Counts:
        inspected = reader.total(cells, size)
        if not inspected and all(is_empty(cells[i]) or "DIV/0" in str(cells[i]) for i in found):
            return 0, 0
        if inspected is None:
            some_found = any(re.search("[1-9]", str(cells[i])) for i in found)
            if cells[size[0]] is None or some_found:
                raise reader.lacking(cells, size[0], "write the items inspected, or 0 if none were")
        return inspected or 0, defectives(reader, cells, inspected or 0)

    note = f"took the items inspected from {columns.names(size)}, and {note}"
    return Layout(size, found, counts, note)


def from_defectives(columns: Columns, size: list[int], found: list[int]) -> Layout:
    """Make the layout in which the defectives are the sum of the columns ``found``."""

    def defectives(reader: CountReader, cells: Cells, inspected: int) -> int:
        return reader.defectives(cells, found, inspected)

    note = f"the defectives from {columns.names(found)}"
    return beside_size(columns, size, found, defectives, note)


def from_passed(columns: Columns, size: list[int], passed: list[int]) -> Layout:
    """Make the layout in which the defectives are the items inspected less those that passed."""

    def defectives(reader: CountReader, cells: Cells, inspected: int) -> int:
        if (good := reader.total(cells, passed, inspected)) is None:
            raise reader.lacking(cells, passed[0], "write how many items passed")
        return inspected - good

    note = f"the defectives as those less {columns.names(passed)}"
    return beside_size(columns, size, passed, defectives, note)


def from_passed_and_failed(columns: Columns, passed: list[int], found: list[int]) -> Layout:
    """Make the layout in which the items inspected are those that passed and those that failed."""
    reader = CountReader(columns, passed + found)

    def counts(cells: Cells) -> Counts:
        good = reader.total(cells, passed)
        if not good and all(is_empty(cells[i]) for i in found):
            return 0, 0
        if good is None:
            raise reader.lacking(cells, passed[0], "write 0 if there were none")
        bad = reader.defectives(cells, found)
        return good + bad, bad

    note = (
        f"took the items inspected from {columns.names(passed + found)}, and the defectives from "
    )
    return Layout(passed + found, found, counts, note + columns.names(found))
