"""Applies the rule for totals, which sheets/totals.py states, to the rows of a log."""

from collections import defaultdict
from collections.abc import Iterator, Mapping
from contextlib import suppress
from functools import lru_cache

from taracena._model.checks import InputError
from taracena._planner.sheets.entries import LabelColumns, Numbers, entries_of, is_for_remarks
from taracena._planner.sheets.grid import text_of
from taracena._planner.sheets.group_totals import Group, with_totals_of_groups
from taracena._planner.sheets.labels import Label
from taracena._planner.sheets.series import numbers_in
from taracena._planner.sheets.sums import Entry
from taracena._planner.sheets.totals import tell_of_totals, totals_in

from .columns import Columns
from .counts import CountReader, Layout
from .dates import PER_YEAR, readings
from .roles import PERIODS
from .rows import LogRow, is_picked, values_in


def without_totals(rows: list[LogRow], columns: Columns, layout: Layout) -> list[LogRow]:
    """Return the rows that are no totals."""
    labels = _label_columns(columns, layout)
    totals = _totals_among(rows, columns, layout, labels).totals
    for groups in () if layout.items else _groupings(rows, columns):
        found = [_totals_among(group, columns, layout, labels) for group in groups]
        totals = with_totals_of_groups(totals, found, _numbering)
    wanted = {row.line for row in rows if is_picked(row, columns)}
    totals.doubtful.difference_update(columns.table.kept_lines)
    tell_of_totals(totals, columns.table, wanted)
    skipped = totals.lines()
    return [row for row in rows if row.line not in skipped]


def _groupings(rows: list[LogRow], columns: Columns) -> Iterator[list[list[LogRow]]]:
    """Split the rows by each column of suppliers, parts or --where, and then by all at once."""
    places = {*columns.of("group"), *(i for i, _ in columns.conditions)}
    mixed = [i for i in sorted(places) if len(set(values_in(rows, i)) - {""}) > 1]
    for splitting in [[i] for i in mixed] + ([mixed] if len(mixed) > 1 else []):
        groups = defaultdict(list)
        for row in rows:
            values = tuple(text_of(row.cells[i]).casefold() for i in splitting)
            if all(values):
                groups[values].append(row)
        yield [group for group in groups.values() if len(group) > 1]


def _totals_among(
    rows: list[LogRow], columns: Columns, layout: Layout, labels: LabelColumns
) -> Group:
    numbers = [_numbers(row, columns, layout) for row in rows]
    lines = [(row.line, row.cells) for row in rows]
    ways = [entries_of(lines, numbers, labels)]
    # A total may count a lot's sample once, or once for each type of defect.
    if columns.types and not layout.items:
        ways = [_each_sample_once(ways[0], rows, columns), _each_type(ways[0], rows, columns)]
    found = [Group(way, totals_in(way, columns.table.kept_lines, _numbering)) for way in ways]
    return max(found, key=_rows_that_add_up)


def _rows_that_add_up(group: Group) -> int:
    return len(group.totals.agreed) + len(group.totals.by_sum)


def _numbers(row: LogRow, columns: Columns, layout: Layout) -> Numbers:
    if layout.items:  # The result of one item is no sum.
        return []
    if columns.choices.sample_size:  # The size is that of a lot, not that of a total.
        return [None, row.defectives]
    if row.fault:  # A total may show an average rate, which gives no whole count.
        with suppress(InputError):
            return [CountReader(columns, layout.size).total(row.cells, layout.size), None]
    return [row.inspected, row.defectives]


def _label_columns(columns: Columns, layout: Layout) -> LabelColumns:
    """A row is named by its lot and date, or else by the first words before its counts."""
    table = columns.table
    dates = [i for role in ("date", "when", *PERIODS) for i in columns.of(role)]
    before = [i for i in range(max(layout.found)) if not is_for_remarks(table, i, or_people=True)]
    names = columns.of("lot")
    if not (names or dates):
        names = [i for i in before if i not in columns.types and not table.is_numeric(i)]
    taken = {*names[:1], *dates[:1], *layout.size, *layout.found}
    marks = [i for i in range(len(table.header)) if i not in taken and not is_for_remarks(table, i)]
    numeric = [i for i in marks if i < min(layout.size + layout.found) and table.is_numeric(i)]
    name, date = (places[0] if places else None for places in (names, dates))
    return LabelColumns(name, date, before, marks, numeric, columns.types)


def _numbering(name: object) -> Mapping[str, float]:
    return _numbers_and_dates(text_of(name))


@lru_cache(maxsize=1000)
def _numbers_and_dates(text: str) -> Mapping[str, float]:
    """Return the numbers in a name, and each reading of it as a date, in days or months."""
    found = dict(numbers_in(text))
    for reading, at in readings(text).items():
        day = at.day()
        in_units = (at.year or 0) * PER_YEAR.get(at.unit, 0) + int(at.place)
        found[reading] = day.toordinal() if day else in_units
    return found


def _each_type(entries: list[Entry], rows: list[LogRow], columns: Columns) -> list[Entry]:
    """Leave each row its own counts. A named lot's row for one type of defect is then no total."""
    return [
        entry._replace(label=Label.KEPT)
        if entry.label >= Label.ODD and any(row.cells[i] is not None for i in columns.types)
        else entry
        for entry, row in zip(entries, rows, strict=True)
    ]


def _each_sample_once(entries: list[Entry], rows: list[LogRow], columns: Columns) -> list[Entry]:
    """Give the defects of all types to a lot's first row, and leave the others out of the sums."""
    name = (columns.of("lot") or [0])[0]
    once, first = entries[:1], 0
    for entry, row, above in zip(entries[1:], rows[1:], rows, strict=False):
        has_types = all(any(r.cells[i] is not None for i in columns.types) for r in (row, above))
        if has_types and (row.cells[name], row.inspected) == (above.cells[name], above.inspected):
            size, found = once[first].numbers
            if entry.label > Label.TOTAL:
                once[first] = once[first]._replace(numbers=[size, (found or 0) + row.defectives])
            once.append(entry._replace(numbers=[]))
        else:
            first = len(once)
            once.append(entry)
    return once
