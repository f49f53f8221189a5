"""Orders the lots by the columns that tell when they were inspected."""

import re
from collections.abc import Sequence
from contextlib import suppress
from datetime import date
from itertools import pairwise
from typing import NamedTuple

from taracena._model.checks import InputError
from taracena._planner.sheets.grid import text_of
from taracena._planner.sheets.table import line_list

from .columns import Columns
from .dates import PER_YEAR, readings
from .refusals import are_strays, skip_advice
from .roles import PERIODS, usual_role
from .rows import LogRow
from .timeline import Timeline, Unreadable, timeline

_KEEP_ORDER = "give --date-column '' if the oldest lot is first"


class Dating(NamedTuple):
    """The columns that give the order, what each row has in them, and how that is read."""

    places: list[int]
    cells: list[object]
    timeline: Timeline

    def shown(self, place: int) -> str:
        """Return a row's date as it is written, unless it is one certain day."""
        day = self.timeline.moments[place].day()
        return str(day) if day and self.timeline.is_certain else text_of(self.cells[place])


def in_time_order(rows: Sequence[LogRow], columns: Columns) -> list[LogRow]:
    """Sort the lots by their dates, or else by their weeks or months, or leave them as they are."""
    table, found = columns.table, None
    if columns.named("date") != []:
        rows = _with_dates_carried_down(rows, columns)
        found = _by_dates(rows, columns) or _by_other_columns(rows, columns)
    if not found:
        table.notes.append("took the rows in their order, the oldest lot first")
        if columns.named("date") is None and _lot_numbers_fall(rows, columns):
            table.warnings.append(
                "the lots' numbers fall, and there are no dates: if the newest is first, turn the "
                "rows over"
            )
        return list(rows)
    order, names = found.timeline.order(), columns.names(found.places, " and ")
    first, last = found.shown(order[0]), found.shown(order[-1])
    table.notes.append(f"took the rows in the order of {names}, from {first} to {last}")
    if doubt := _how_spoiled(found):
        table.warnings.append(
            f"the rows are not in the order of {names}, {doubt}; if so, correct the dates, or "
            f"{_KEEP_ORDER}"
        )
    elif found.timeline.is_contested:
        table.warnings.append(
            f"the dates under {names} can be read in two ways; if {first} is not the oldest and "
            f"{last} the newest, give --date-order dmy, mdy or ymd, or write dates as 2024-03-31"
        )
    return [rows[place] for place in order]


def _with_dates_carried_down(rows: Sequence[LogRow], columns: Columns) -> Sequence[LogRow]:
    """Give a lot without a date that of the lot above, as where each day is written only once."""
    places = columns.named("date") or columns.of("date")
    if len(places) != 1 or rows[0].cells[i := places[0]] is None:
        return rows
    undated = [row for row in rows if row.cells[i] is None]
    # One row with neither a date nor a name may be no lot at all.
    have_names = all(any(row.cells[k] is not None for k in columns.of("lot")) for row in undated)
    if not undated or not _has_digits(rows, i) or (len(undated) == 1 and not have_names):
        return rows
    dated = [rows[0]]
    for row in rows[1:]:
        cells = list(row.cells)
        if cells[i] is None:
            cells[i] = dated[-1].cells[i]
        dated.append(row._replace(cells=cells))
    columns.table.warnings.append(
        f"there is no date under {columns.names([i])} in {line_list(r.line for r in undated)}, so "
        "the date above is taken; if that is wrong, fill in the dates"
    )
    return dated


def _how_spoiled(found: Dating) -> str | None:
    """Look for the two ways in which a spreadsheet program spoils the dates typed into it."""
    line = found.timeline
    if line.is_in_order():
        return None
    if len({isinstance(cell, date) for cell in found.cells}) > 1:
        return "which mixes dates with text, as when a program has swapped day and month"
    jumps_back = [a - b for a, b in pairwise(line.times) if a > b]
    in_one_year = line.moments[0].year and len({at.year for at in line.moments}) == 1
    if in_one_year and min(jumps_back) > 0.5:
        return "which may have been given one year though they run across New Year"
    return None


def _by_dates(rows: Sequence[LogRow], columns: Columns) -> Dating | None:
    """Read the columns of dates, which must agree. One with gaps gives way to one without."""
    places = columns.named("date") or [i for i in columns.of("date") if _has_digits(rows, i)]
    places = [i for i in places if all(row.cells[i] is not None for row in rows)] or places
    found = []
    for i in places:
        try:
            found.append(_dating(rows, columns, i))
        except Unreadable as failure:
            raise _no_date([rows[k] for k in failure.places], len(rows), columns, i) from None
    if any(other.timeline.order() != found[0].timeline.order() for other in found[1:]):
        raise columns.ask("date", places)
    return found[0] if found else None


def _by_other_columns(rows: Sequence[LogRow], columns: Columns) -> Dating | None:
    """Use the first column of weeks, months or other dates that can be read, and warn of the rest.

    Dates under an unknown heading may be due dates, and bare periods may be the shifts of a day.
    They are used only if the rows are in their order, to tell which end is the older.
    """
    for i in [i for role in (*PERIODS, "date", "when") for i in columns.of(role)]:
        is_week = columns.role(i) == "week" and columns.of("month")
        if is_week and all(re.fullmatch(r"\D*[1-6]", text_of(row.cells[i])) for row in rows):
            continue  # These weeks count within the month.
        is_vague = columns.role(i) == "when"
        with suppress(Unreadable, InputError if is_vague else Unreadable):
            found = _dating(rows, columns, i)
            first = found.timeline.moments[0]
            is_calendar = first.year is not None or first.unit in PER_YEAR
            if found.timeline.is_in_order() or (is_calendar and not is_vague):
                return found
        if _has_digits(rows, i) or any(readings(row.cells[i]) for row in rows):
            columns.table.warnings.append(
                f"the dates under {columns.names([i])} are not used; if they give the order of the "
                "lots, name them with --date-column"
            )
    return None


def _dating(rows: Sequence[LogRow], columns: Columns, i: int) -> Dating:
    """Read a column of dates, with any month and year that stand in columns of their own."""
    role, order = usual_role(columns.table.header[i]) or "", columns.choices.date_order
    unit = role if role in ("week", "month", "period") else "day"
    cells = [row.cells[i] for row in rows]
    month, year = ([k for k in columns.of(part) if k != i][:1] for part in ("month", "year"))
    tries: list[tuple[list[int], str | None]] = []
    if unit == "day" and all(re.fullmatch(r"\d\d?\.?", text_of(cell)) for cell in cells):
        if month:
            tries = [([i, *month, *year], "dmy"), ([i, *month], "dmy")]
    elif year and not any(isinstance(cell, date) for cell in cells):
        tries = [([i, *year], order if unit == "day" else "dmy")]
    for places, order_of_parts in tries:
        texts: list[object] = [" ".join(text_of(row.cells[k]) for k in places) for row in rows]
        with suppress(Unreadable):
            return Dating(places, texts, timeline(texts, unit, order_of_parts))
    return Dating([i], cells, timeline(cells, unit, order))


def _has_digits(rows: Sequence[LogRow], i: int) -> bool:
    return any(re.search(r"\d", text_of(row.cells[i])) for row in rows)


def _no_date(rows: list[LogRow], lots: int, columns: Columns, i: int) -> InputError:
    """Make the refusal of those ``rows``, among so many ``lots``, whose dates cannot be read."""
    row, lines = rows[0], [row.line for row in rows]
    what = f"it has no date under {columns.names([i])}"
    if row.cells[i] is not None:
        what = f"{text_of(row.cells[i])!r} under {columns.names([i])} is not a date like the others"
        if columns.choices.date_order:
            what += f", read as {columns.choices.date_order}"
    empty = sum(row.cells[i] is None for row in rows)
    if are_strays(max(empty, len(rows) - empty), lots):
        advice = f"write dates as 2024-03-31, {_KEEP_ORDER}, or {skip_advice(lines)}"
        return InputError(f"line {row.line}: {what}; {advice}")
    if len(rows) > 1:
        what += f", and {len(rows):,} of the {lots:,} lots have none that can be read"
    return InputError(f"line {row.line}: {what}; write dates as 2024-03-31, or {_KEEP_ORDER}")


def _lot_numbers_fall(rows: Sequence[LogRow], columns: Columns) -> bool:
    """Tell whether the number of each lot is below that of the lot above, in four lots or more."""
    for i in columns.of("lot"):
        numbers = ([int(x) for x in re.findall(r"\d{1,18}", text_of(r.cells[i]))] for r in rows)
        if len(rows) >= 4 and all(a > b for a, b in pairwise(numbers)):
            return True
    return False
