"""Gives each row of a table one label, from its name, its date and its other cells."""

from collections import Counter
from collections.abc import Sequence
from statistics import fmean
from typing import NamedTuple

from taracena._formats.numbers import looks_numeric
from taracena._planner.languages import look_up

from .labels import OFTEN, Label, labels_in, says_total, total_label
from .sums import Entry
from .table import Table

Row = tuple[int, Sequence[object]]  # its line and its cells
Numbers = Sequence[float | None]


class LabelColumns(NamedTuple):
    """The places of the columns that may show a row to be a total."""

    name: int | None  # It names the lot or the problem.
    date: int | None
    heading: Sequence[int]  # Under these, "Total" is no remark and no person.
    marks: Sequence[int]  # A total may leave these empty.
    numeric: Sequence[int] = ()  # A word in one of these marks is as if it were empty.
    types: Sequence[int] = ()  # Under these, "Total" can only be a total.


def is_for_remarks(table: Table, i: int, *, or_people: bool = False) -> bool:
    role = look_up("log", table.header[i])
    return role == "remark" or (or_people and role == "person")


def entries_of(rows: Sequence[Row], numbers: Sequence[Numbers], at: LabelColumns) -> list[Entry]:
    """Describe each row, with its ``numbers``, for the rule for totals."""
    names, dates = (
        [None if i is None else cells[i] for _, cells in rows] for i in (at.name, at.date)
    )
    marks = [i for i in at.marks if 2 * sum(cells[i] is not None for _, cells in rows) > len(rows)]
    words = _TotalWords(rows, numbers, at)
    entries = []
    for place, (by_name, by_date) in enumerate(
        zip(labels_in(names), labels_in(dates), strict=True)
    ):
        line, cells = rows[place]
        lacks_mark = any(cells[i] is None for i in marks)
        lacks_mark |= not all(looks_numeric(cells[i]) for i in marks if i in at.numeric)
        # The total of a day repeats that day's date, which is then not its own.
        shares_date = dates[max(place - 1, 0) : place + 2].count(dates[place]) > 1
        label = _by_name_and_date(by_name, by_date, shares_date=shares_date)
        if lacks_mark and label >= Label.DATED:
            label = Label.ODD if by_name <= Label.OTHER else Label.OTHER
        own_date = dates[place] if label == Label.LIKE else None
        if label > Label.TOTAL and place in words.places:
            label = words.label(place, label)
        entries.append(Entry(line, label, numbers[place], (names[place], own_date)))
    return entries


def _by_name_and_date(by_name: Label, by_date: Label, *, shares_date: bool) -> Label:
    """Join the two labels of a row. Where only one is like a lot's, the row is in between."""
    lower, higher = sorted((by_name, by_date))
    if lower <= Label.TOTAL:
        return lower
    if Label.PLAIN in (by_name, by_date):
        return by_date if by_name == Label.PLAIN else by_name
    if by_name in (Label.HINT, Label.WORD) or higher <= Label.ODD:
        return lower
    if by_name == Label.ODD:
        return Label.ODD if shares_date else Label.DATED
    return max(lower, Label.OTHER)


class _TotalWords:
    """The cells, other than a row's name and date, that say "Total" or "Average"."""

    def __init__(self, rows: Sequence[Row], numbers: Sequence[Numbers], at: LabelColumns) -> None:
        self._rows, self._numbers, self._at = rows, numbers, at
        self._uses = Counter(cell for _, cells in rows for cell in cells if isinstance(cell, str))
        words = set(filter(says_total, self._uses))
        self.places: dict[int, list[int]] = {}  # of the rows, each with those of its columns
        for place, (_, cells) in enumerate(rows if words else ()):
            saying = [i for i, cell in enumerate(cells) if isinstance(cell, str) and cell in words]
            if saying := [i for i in saying if i not in (at.name, at.date)]:
                self.places[place] = saying
        self._others = [place for place in range(len(rows)) if place not in self.places]
        counts = [numbers[place] for place in self._others if numbers[place]] if words else []
        self._means = [fmean(x or 0 for x in column) for column in zip(*counts, strict=True)]
        self._largest_size = max((some[0] or 0 for some in counts), default=0)
        # Every row without such a word has these marks.
        self._marks = [i for i in at.marks if all(rows[k][1][i] is not None for k in self._others)]

    def label(self, place: int, label: Label) -> Label:
        """Return the label of a row with such a cell, which would otherwise have ``label``."""
        columns, cells, at = self.places[place], self._rows[place][1], self._at
        said = min(total_label(cells[i]) for i in columns)
        is_nameless = label <= Label.ODD or label == Label.PLAIN
        if set(columns) & set(at.types) or (is_nameless and set(columns) & set(at.heading)):
            return said
        # Otherwise it may be a supplier, an inspector or a rating, above all if it comes often.
        has_name = at.name is not None and cells[at.name] is not None
        is_rare = not has_name and all(self._uses[str(cells[i])] < OFTEN for i in columns)
        lacks_name = not has_name and label <= Label.DATED
        lacks_mark = len(self._others) > 1 and any(cells[i] is None for i in self._marks)
        is_last = place == len(self._rows) - 1
        if said == Label.AVERAGE:
            if not (is_rare and self._is_mean(place)):
                return label
            if is_nameless and any(self._is_large(near, 1.5) for near in (place - 1, place + 1)):
                return Label.AVERAGE
            if lacks_name or None in self._numbers[place][1:] or (is_last and lacks_mark):
                return Label.TOTAL  # As it adds up nothing, it is skipped with a warning.
            return Label.HINT if is_last and is_nameless else label
        is_large = self._is_large(place, 1 if lacks_mark else 2) and (is_last or lacks_mark)
        if is_rare and (lacks_name or is_large):
            return Label.TOTAL
        return Label.HINT if lacks_name else min(label, Label.WORD)

    def _is_large(self, place: int, times: float) -> bool:
        """Tell whether a row has such a word, and is so many times as large as any without."""
        if place not in self.places or not self._numbers[place] or len(self._others) < 3:
            return False
        return (self._numbers[place][0] or 0) > times * self._largest_size > 0

    def _is_mean(self, place: int) -> bool:
        """Tell whether a row's numbers are the means of the others, when both are rounded."""
        pairs = zip(self._numbers[place], self._means, strict=False)
        return all(number is None or abs(number - mean) <= 0.5 for number, mean in pairs)
