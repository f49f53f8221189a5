"""Puts a column of dates in order, without guessing between day and month."""

import re
from collections.abc import Sequence
from datetime import UTC, date, datetime
from numbers import Real

from taracena._model.checks import InputError

from .sheets.grid import text_of

DATE_ORDERS = ("dmy", "mdy", "ymd")
_NUMERIC = re.compile(r"(\d{1,4})[-./ ]\s*(\d{1,2})(?:[-./ ]\s*(\d{1,4}))?\.?(?:[ T,]+(\d+:.*))?")
_YEARLESS = datetime(2000, 1, 1)


def time_order(cells: Sequence[tuple[int, object]], order: str | None) -> list[int]:
    """The places of the (line, date) cells, earliest first. ``order`` is one of DATE_ORDERS."""
    readings: dict[str, list[int]] = {}
    failures = []
    for reading in [order] if order else DATE_ORDERS:
        moments = [_moment(cell, reading) for _, cell in cells]
        if None in moments:
            failures.append(moments.index(None))
        elif len({isinstance(moment, float) for moment in moments}) > 1:
            raise InputError("the date column mixes dates with plain numbers")
        else:
            readings[reading] = _sorted(moments)
    if not readings:
        line, cell = cells[max(failures)]
        what = f"{text_of(cell)!r} is not a date like those above it" if cell else "it has no date"
        raise InputError(f"line {line}: {what}; write dates as 2024-03-31, or see --date-column")
    if len({tuple(places) for places in readings.values()}) > 1:
        first = next(cell for _, cell in cells if len({_moment(cell, r) for r in readings}) > 1)
        raise InputError(
            f"the dates are ambiguous: {text_of(first)!r} can be read as {' or '.join(readings)}, "
            "which changes the order of the lots; say which with --date-order, or write 2024-03-31"
        )
    return next(iter(readings.values()))


def _sorted(moments: Sequence[datetime | float | None]) -> list[int]:
    """Lots of one day keep their order, or reverse it in a log that has the newest first."""
    places = sorted(range(len(moments)), key=moments.__getitem__)  # type: ignore[arg-type]
    backwards = list(range(len(moments)))[::-1]
    newest_first = [moments[i] for i in places] == [moments[i] for i in backwards]
    return backwards if newest_first and moments[0] != moments[-1] else places


def _moment(cell: object, order: str) -> datetime | float | None:
    if isinstance(cell, datetime):
        return cell.astimezone(UTC).replace(tzinfo=None) if cell.tzinfo else cell
    if isinstance(cell, date):
        return datetime(cell.year, cell.month, cell.day)
    text = text_of(cell)
    if isinstance(cell, Real) or re.fullmatch(r"\d{1,5}|\d{5}\.\d+|(19|20)\d\d[01]\d[0-3]\d", text):
        return float(text)  # a serial number, or 20240331
    from dateutil.parser import parse

    try:
        if match := _NUMERIC.fullmatch(text):
            day = _numeric([part for part in match.groups()[:3] if part], order, text)
            return _moment(parse(match[4], default=day) if match[4] else day, order)
        has_month = re.search(r"[^\W\d]{3}", text)  # by name, so nothing is left to guess
        return _moment(parse(text, default=_YEARLESS), order) if has_month else None
    except (ValueError, OverflowError):
        return None


def _numeric(parts: list[str], order: str, text: str) -> datetime:
    if len(parts[0]) == 4:
        order = "ymd"
    elif len(parts) == 2 or (order == "ymd" and (len(parts[2]) == 4 or "-" not in text[:6])):
        raise ValueError  # no year, or none in the first place
    found = {"d": 1} | dict(zip(order, map(int, parts), strict=False))
    century = 0 if found["y"] > 99 else 1900 if found["y"] > 68 else 2000
    return datetime(century + found["y"], found["m"], found["d"])
