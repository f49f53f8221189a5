"""Puts one column of dates in order, or asks if that is in doubt.

Each reading that fits every cell is tried, such as day-month-year and year-month-day. One that
scatters the log over years is dropped, and one that leaves the rows in order is preferred, except
that day and month are never told apart in this way. If those that remain order the lots
differently, the user is asked. A warning tells of a close choice.

Dates without a year may run either way. If their rows are in no order, they are still sorted when
no row is more than a month out of step, or all lie within four months, or within six if the rows
are plainly shuffled. Months that count on past 12, and weeks past 53, are plain counters.
"""

import re
from collections.abc import Sequence
from datetime import datetime, timedelta
from itertools import accumulate, pairwise
from statistics import mode
from typing import NamedTuple

from taracena._model.checks import InputError
from taracena._planner.sheets.grid import text_of

from .dates import ANY, DATE_ORDERS, PER_YEAR, Moment, Readings, readings

_READINGS = ("dmy", "mdy", "ymd", "dm", "md", "my", "ym")
_SWAPPED = {"dmy": "mdy", "mdy": "dmy", "dm": "md", "md": "dm"}
_SCATTERED = 3  # years; to take the day for the year spreads a log over more
_LONGEST_GAP, _HALF_YEAR, _SEASON, _MONTH = 2 / 3, 1 / 2, 1 / 3, 31.5 / 366  # years
_SERIAL_DAYS, _SERIAL_EPOCH = range(36526, 54789), datetime(1899, 12, 30)  # 2000 to 2049
_KEEP_ORDER = "give --date-column '' if the oldest lot is first, or write dates as 2024-03-31"


class Unreadable(Exception):
    """The cells at these places are no dates like the others."""

    def __init__(self, places: list[int]) -> None:
        self.places = places


class Timeline(NamedTuple):
    """One reading of a column of dates."""

    reading: str
    moments: list[Moment]
    times: list[float]  # in years, unless the column is a counter
    is_certain: bool = True  # False if another reading gives other days in the same order
    is_contested: bool = False  # True if a less likely reading gives another order

    def order(self) -> list[int]:
        """Sort the places. Lots of one day keep their order, reversed if the newest is first."""
        places, times = list(range(len(self.times))), self.times
        if times[0] > times[-1] and self.is_in_order():
            return places[::-1]
        return sorted(places, key=times.__getitem__)

    def is_in_order(self) -> bool:
        """Tell whether the rows are in order as they stand, one way or the other."""
        return _is_monotonic(self.times)

    def span(self) -> float:
        return max(self.times) - min(self.times)


def timeline(cells: Sequence[object], unit: str, date_order: str | None) -> Timeline:
    """Read a column of dates, in which a bare number counts ``unit``. May raise Unreadable."""
    texts = [text_of(cell) for cell in cells]
    distinct = dict(zip(texts, cells, strict=True))
    if all(map(_is_number, distinct.values())) and not all(map(_serial_date, distinct.values())):
        numbers = [float(text) for text in texts]
        options = [] if _is_counter(numbers) else [readings(t, unit) for t in _padded(numbers)]
        if 2 * sum(map(bool, options)) <= len(cells):
            return _chosen({ANY: [Moment(None, "number", x - 1) for x in numbers]}, texts, unit)
    else:
        known = {text: readings(_serial_date(c) or c, unit) for text, c in distinct.items()}
        options = [known[text] for text in texts]
    return _chosen(_fitting_readings(options, date_order), texts, unit)


def _is_number(cell: object) -> bool:
    """Tell whether a cell is a plain number. The text 22.11 is not, but 45000.5 is."""
    pattern = r"[0-9]{1,15}|[0-9]{5}\.[0-9]+" if isinstance(cell, str) else r"[0-9]+(\.[0-9]+)?"
    return re.fullmatch(pattern, str(cell).strip()) is not None


def _serial_date(cell: object) -> datetime | None:
    """Read a workbook's date that has lost its format, and so shows as a number of days."""
    if _is_number(cell) and int(days := float(str(cell))) in _SERIAL_DAYS:
        return _SERIAL_EPOCH + timedelta(days)
    return None


def _is_counter(numbers: list[float]) -> bool:
    """Tell whether they are years, or rise to three or four digits, and so sort as numbers."""
    are_years = all(1970 <= number < 2100 for number in numbers)
    return are_years or (99 < max(numbers) < 10_000 and numbers == sorted(numbers))


def _padded(numbers: list[float]) -> list[str]:
    """Restore the zeros that a number loses: 1032024 is 01032024, and 3.1 is 3.10."""
    if not all(number.is_integer() for number in numbers):
        return [f"{number:.2f}" for number in numbers]
    width = len(str(int(max(numbers))))
    if width in (5, 7):  # A date has six digits or eight.
        width += 1
    return [f"{int(number):0{width}}" for number in numbers]


def _fitting_readings(options: list[Readings], date_order: str | None) -> dict[str, list[Moment]]:
    """Find the distinct readings that make the same kind of date of every cell."""
    found: dict[str, list[Moment]] = {}
    misfits = []  # of each reading, the places where it gives no date of the usual kind
    allowed = DATE_ORDERS[date_order] if date_order else _READINGS
    offered = set().union(*options)
    for reading in (ANY, *(name for name in allowed if name in offered)):
        moments = [option.get(reading) or option.get(ANY) for option in options]
        kinds = [(at.unit, at.year is None) if at else None for at in moments]
        usual = mode(filter(None, kinds)) if any(kinds) else "no date"
        misfits.append([place for place, kind in enumerate(kinds) if kind != usual])
        if not misfits[-1] and moments not in found.values():
            found[reading] = [at for at in moments if at]
    if not found:
        raise Unreadable(min(misfits, key=len))
    return {date_order: found[date_order]} if date_order and date_order in found else found


def _chosen(found: dict[str, list[Moment]], texts: list[str], unit: str) -> Timeline:
    """Choose among the readings, as the docstring of this module says."""
    lines = [Timeline(name, at, times) for name, at in found.items() if (times := _times(at))]
    some_in_doubt = len(lines) < len(found)
    shortest = 0 if some_in_doubt else min(line.span() for line in lines)
    compact = [line for line in lines if line.span() <= max(_SCATTERED, 2 * shortest)]
    likely = [line for line in compact if line.is_in_order()]
    if not likely:
        likely = [line for line in compact if line.moments[0].year or not some_in_doubt]
    if not likely:
        raise InputError(
            f"the order of the lots is in doubt, since dates such as {texts[0]!r} are not whole "
            f"and the rows do not follow the calendar; {_KEEP_ORDER}"
        )
    tightest = min(likely, key=Timeline.span)
    longest = max(2 * tightest.span(), _HALF_YEAR if tightest.moments[0].year else 2)
    likely = [line for line in likely if line.span() <= longest]
    if unit == "month":  # Under that heading, 21-12 may be December 2021 in any order of rows.
        likely += [line for line in compact if line.moments[0].unit == unit]
    names = {line.reading for line in likely}
    best, *rivals = [line for line in lines if names & {line.reading, _SWAPPED.get(line.reading)}]
    for rival in rivals:
        if rival.order() != best.order():
            differing = zip(texts, best.moments, rival.moments, strict=True)
            text = next(text for text, one, other in differing if one != other)
            advice = _KEEP_ORDER
            if bool(best.moments[0].year) == bool(rival.moments[0].year):
                advice = f"give --date-order dmy, mdy or ymd, or {advice}"
            raise InputError(
                f"the dates are ambiguous: {text!r} can be read in two ways, which changes the "
                f"order of the lots; {advice}"
            )
    # A reading that was passed over is still likely, if it keeps the lots much closer together.
    is_contested = (some_in_doubt and not best.is_in_order()) or any(
        2 * line.span() < best.span() > _HALF_YEAR and line.order() != best.order()
        for line in lines
    )
    return best._replace(is_certain=not (rivals or is_contested), is_contested=is_contested)


def _times(moments: Sequence[Moment]) -> list[float] | None:
    """Turn dates into numbers that sort. Return None if their order is in doubt."""
    unit, places = moments[0].unit, [at.place for at in moments]
    if moments[0].year is not None:
        return [(at.year or 0) + at.place / PER_YEAR.get(unit, PER_YEAR["week"]) for at in moments]
    highest = max(places) + 1
    if unit in PER_YEAR:
        cycle: float = PER_YEAR[unit]
    elif places == sorted(places):
        return places
    elif unit == "period":  # Periods start again after the last, and a year has at least four.
        cycle = max(highest, PER_YEAR["quarter"])
    else:  # Bare numbers may be the days of a month, or of a year.
        cycle = 31 if highest <= 31 else PER_YEAR["day"]
    if max(places) >= cycle or min(places) < 0:  # It is a counter, with a month 13 or a week 0.
        return places
    return _across_new_year([place / cycle for place in places])


def _across_new_year(shares: list[float]) -> list[float] | None:
    """Give years to dates that have none, from the order in which they stand.

    The rows must run one way, with no long gap. Otherwise each date goes to the year nearest the
    row above, which will do if all lie within a season, or none is more than a month out of order.
    """
    steps = [b - a for a, b in pairwise(shares)]
    for direction in (1, -1):
        forward = [direction * step for step in steps]
        if all(0 <= step < _LONGEST_GAP or step <= _SEASON - 1 for step in forward):
            return _with_years(shares, [direction if step < 0 else 0 for step in forward])
    if _is_monotonic(shares):  # A program may have sorted December after January.
        return None
    times = _with_years(shares, [-round(step) for step in steps])
    ahead, back = max(b - a for a, b in pairwise(times)), max(a - b for a, b in pairwise(times))
    has_late_entries = min(ahead, back) < _MONTH and max(ahead, back) <= _SEASON
    # One step back may as well be a gap of most of a year, but several mean that it is shuffled.
    moves = [b - a for a, b in pairwise(times)]
    is_shuffled = min(sum(move > 0 for move in moves), sum(move < 0 for move in moves)) > 1
    longest_span = _HALF_YEAR if is_shuffled else _SEASON
    return times if has_late_entries or max(times) - min(times) < longest_span else None


def _with_years(shares: list[float], new_years: list[int]) -> list[float]:
    """Add the years that have passed. ``new_years`` has 1, 0 or -1 for each step between rows."""
    years = accumulate(new_years, initial=0)
    return [share + year for share, year in zip(shares, years, strict=True)]


def _is_monotonic(times: Sequence[float]) -> bool:
    return all(a <= b for a, b in pairwise(times)) or all(a >= b for a, b in pairwise(times))
