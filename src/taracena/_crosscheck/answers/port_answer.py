"""Reads what a port answers: a 1983 report, other text, or a Python value."""

import math
import re
from collections.abc import Collection, Mapping, Sequence
from functools import cache
from numbers import Real
from typing import Any, NamedTuple

from taracena._model.checks import InputError
from taracena._model.plan import Plan
from taracena._model.result import PROGRAMS, Choice, Cost, Result
from taracena._model.rows import Row

from .answer_lines import NAMES, in_doubt, one_answer, unwrapped
from .printed_report import decimals, looks_like_report, read_report
from .printed_values import Pairs, Printed, as_number, printed

# These keys repeat the input, so a port is not told that we ignore them. An n counts as one
# only where it is not part of the answer, as in FUNC.
_ECHOES = {"program", "engine", "problem", "sizes", "repairs", "card", "n", "N"}
_COUNTS = {"n", "c", "place", "probes", "stage"}
_WORDS = {"kind", "action"}
_OBJECT_AT_LINE_START = re.compile(r"(?m)^[ \t]*\[?[ \t]*\{")
_NOT_FINITE = re.compile(r"[+-]?(nan|inf|infinity)", re.IGNORECASE | re.ASCII)
_NULL = float("nan")  # This is a required number that is null, as in JSON for any that overflowed.
_REPORT_DECIMALS = 3  # The 1983 report prints this many.
_TOO_LARGE = 10**308  # A whole number from here on may not fit a double.


class Answer(NamedTuple):
    """A port's answer. ``fields`` and the cells of ``rows`` hold only what the port gave."""

    fields: dict[str, Any]
    rows: list[dict[str, Any]] | None = None
    ignored: tuple[str, ...] = ()  # These keys mean nothing to us.
    due: frozenset[str] = frozenset()  # The port gives these keys on some runs (see due_keys.py).
    not_finite: str = ""  # This names a real that is not finite, which ours seldom is.


def keys_of(unit: str) -> tuple[str, ...]:
    """Lists all that an answer of this unit may hold. The first key is required."""
    if unit in PROGRAMS:
        return "value", "plan", "rows", "departures"
    fields = Cost._fields if unit == "func" else Choice._fields
    others = [name for name in fields if name != "cost"]
    if unit == "search":
        others.remove("place")  # Only FIBON chooses from a list.
    return "cost", *others


def read_answer(unit: str, given: object) -> Answer:
    """Reads what a port gave. Raises InputError unless it is an answer of that unit."""
    name = keys_of(unit)[0]
    if isinstance(given, Result) and unit in PROGRAMS:
        fields = {"value": _number("value", given.value), "departures": tuple(given.departures)}
        rows = [row._asdict() for row in given.rows]
        return Answer(fields, rows, not_finite=_first_not_finite(fields, []))
    if isinstance(given, str):
        if unit in PROGRAMS and not _OBJECT_AT_LINE_START.search(given):
            try:
                return report_answer(given)
            except InputError:
                if looks_like_report(given):
                    raise
        given = one_answer(given, name)
    given = _plain(given)
    return _from_object(unit, given if _is_object(given) else {name: given})


def report_answer(text: str) -> Answer:
    """Reads the text of a 1983 report. Raises InputError if it is not one."""
    printed_rows = read_report(text)
    # Beside 0.123, a 0.5 has only dropped its zeros, and must not stand for 0.54.
    most_decimals = max(decimals(cell) for row in printed_rows for cell in row.cells.values())
    fewest_decimals = min(most_decimals, _REPORT_DECIMALS)

    @cache
    def number(cell: str) -> Printed | str:
        if "*" in cell:  # Fortran prints stars for a number that overflows its field.
            return cell
        half_of_last_digit = float(f"5e{-1 - max(decimals(cell), fewest_decimals)}")
        return printed(cell, half_of_last_digit, in_report=True)

    rows = []
    for stage, kind, cells in printed_rows:
        row: dict[str, Any] = dict.fromkeys(Row._fields)
        row.update(stage=stage, kind=kind)
        row.update({column: number(cell) for column, cell in cells.items()})
        rows.append(row)
    return Answer({}, rows)


def _from_object(unit: str, answer: object) -> Answer:
    keys = keys_of(unit)
    required = keys[0]
    plan_keys = Plan._fields if unit in PROGRAMS else ()  # These may stand beside "value".
    pairs = _with_our_name(required, _pairs("the answer", answer))
    ignored: list[str] = []
    given = _values_of_keys(pairs, (*keys, *plan_keys), ignored)
    fields: dict[str, Any] = {}
    rows = None
    for key in keys:
        value = given.get(key)
        if value is None and key != required:
            continue
        if key == "rows":
            rows = [_cells(key, row, Row._fields, ignored) for row in _list(key, value)]
        elif key == "plan":
            fields[key] = _cells(key, value, Plan._fields, ignored)
        elif key == "departures":
            fields[key] = tuple(_word(key, name) for name in _list(key, value))
        elif key == "probes":
            fields[key] = tuple(_number(key, n) for n in _list(key, value))
        else:
            fields[key] = _number(key, value)
    for key in plan_keys:
        if given.get(key) is not None:
            cell = _cell(key, given[key])
            plan = fields.setdefault("plan", {})
            if key not in plan:
                plan[key] = cell
            elif plan[key] != cell:
                raise in_doubt(key, [plan[key], cell])
    unknown = tuple(sorted(set(ignored) - _ECHOES))
    return Answer(fields, rows, unknown, not_finite=_first_not_finite(fields, rows or []))


def _first_not_finite(fields: dict[str, Any], rows: list[dict[str, Any]]) -> str:
    for cells in (fields, *rows):
        for key, number in cells.items():
            if isinstance(number, float) and not math.isfinite(number):
                name = key if cells is fields else f"rows.{key}"
                shown = "null" if number is _NULL else repr(number)
                return f"{name} must be a finite number, not {shown}"
    return ""


def _with_our_name(name: str, pairs: list[tuple[str, Any]]) -> list[tuple[str, Any]]:
    """Gives the pairs, with the answer's main number under our name for it."""
    keys = [key for key, _ in pairs]
    if name in keys:  # The port keeps our letter case, in which N is the size of the lot.
        return [(key, value) for key, value in pairs if key != "N"]
    lower_keys = {key.lower() for key in keys}
    if name in lower_keys:
        return pairs
    if lower_keys.isdisjoint(NAMES):
        raise InputError(f'the answer has no "{name}"')
    return [(name if key.lower() in NAMES else key, value) for key, value in pairs]


def _values_of_keys(
    pairs: list[tuple[str, Any]], keys: Collection[str], ignored: list[str], prefix: str = ""
) -> dict[str, Any]:
    """Finds the values of these keys, and adds any other key to ``ignored``.

    A key may be in any letter case, unless the same key is also there in lower case.
    """
    as_given = {key for key, _ in pairs}
    found: dict[str, Any] = {}
    for key, value in pairs:
        name = key if key.lower() in as_given else key.lower()
        if name in found:
            raise in_doubt(prefix + name, [found[name], value])
        if name in keys:
            found[name] = value
        elif value is not None:
            ignored.append(prefix + key)
    return found


def _cells(name: str, given: object, keys: Sequence[str], ignored: list[str]) -> dict[str, Any]:
    """Reads a plan or a row."""
    found = _values_of_keys(_pairs(name, _plain(given)), keys, ignored, f"{name}.")
    if not found:
        raise InputError(f"{name} has none of the keys {', '.join(keys)}")
    return {key: _cell(key, value, f"{name}.") for key, value in found.items()}


def _cell(key: str, value: Any, prefix: str = "") -> float | str | None:
    if _plain(value) is None:
        return None
    return _word(prefix + key, value) if key in _WORDS else _number(key, value, prefix)


def _word(name: str, given: Any) -> str:
    if not isinstance(word := _plain(given), str):
        raise InputError(f"{name} must be a word, not {word!r:.60}")
    return word.lower()


def _plain(given: Any) -> Any:
    """Gives a value without what NumPy or R wrap it in."""
    return unwrapped(given.tolist() if hasattr(given, "tolist") else given)


def _is_object(given: object) -> bool:
    return isinstance(given, Pairs | Mapping) or hasattr(given, "_asdict")


def _pairs(name: str, given: Any) -> list[tuple[str, Any]]:
    if not _is_object(given):
        raise InputError(f"{name} must be one object, not {given!r:.60}")
    if hasattr(given, "_asdict"):
        given = given._asdict()
    pairs = given if isinstance(given, Pairs) else given.items()
    return [(str(key), value) for key, value in pairs]


def _list(name: str, given: Any) -> Sequence[Any]:
    if hasattr(given, "tolist"):
        given = given.tolist()
    if name != "rows" and isinstance(given, Real | str):
        return [given]  # R prints a list of one as its element.
    if isinstance(given, Pairs) or not isinstance(given, list | tuple):
        raise InputError(f"{name} must be a list, not {given!r:.60}")
    return given


def _is_finite_number(given: Any) -> bool:
    if isinstance(given, bool) or not isinstance(given, Real):
        return False
    number: Any = given
    return bool(-math.inf < number < math.inf) and abs(int(number)) < _TOO_LARGE


def _number(key: str, given: Any, prefix: str = "") -> float:
    given = _plain(given)
    if type(given) in (list, tuple) and len(given) > 0:
        raise in_doubt(prefix + key, given)
    if isinstance(given, str):
        given = float(given) if _NOT_FINITE.fullmatch(given) else as_number(given)
    if key not in _COUNTS:
        if given is None:
            return _NULL
        if isinstance(given, float) and not math.isfinite(given):
            return given
    if not _is_finite_number(given):
        raise InputError(f"{prefix}{key} must be a finite number, not {given!r:.60}")
    number = given if isinstance(given, Printed | int) else float(given)
    if key in _COUNTS and number == int(number):
        return int(number)
    return number
