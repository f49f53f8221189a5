"""Reads what a port answers: a 1983 report, JSON, or a Python value."""

import json
import math
import re
from collections.abc import Mapping, Sequence
from numbers import Real
from typing import Any, NamedTuple, NoReturn

from taracena._model.checks import InputError
from taracena._model.plan import Plan
from taracena._model.result import PROGRAMS, Choice, Cost, Result
from taracena._model.rows import Row

from .printed_report import decimals, read_report

_ECHOES = {"program", "engine", "problem", "sizes", "repairs", "card"}  # inputs, not answers
_FEWEST_DIGITS = 6  # a shorter number in JSON is taken to have dropped its zeros


class Printed(float):
    """A number read from text. It stands for anything within ``half`` of it.

    In a report that is all that it claims. In JSON it claims to be a double, and ``half``
    is only what printing may have lost.
    """

    __slots__ = ("half", "in_report", "text")
    half: float
    in_report: bool
    text: str


class Answer(NamedTuple):
    """``fields`` and the cells of ``rows`` hold only what the port gave."""

    fields: dict[str, Any]
    rows: list[dict[str, Any]] | None = None
    ignored: tuple[str, ...] = ()  # keys that mean nothing to us


def keys_of(unit: str) -> tuple[str, ...]:
    """All that an answer may hold. The first is required."""
    if unit in PROGRAMS:
        return "value", "plan", "rows", "departures"
    fields = Cost._fields if unit == "func" else Choice._fields[: 5 if unit == "fibon" else 4]
    return "cost", *(name for name in fields if name != "cost")


def read_answer(unit: str, given: object) -> Answer:
    """Raises InputError unless this is an answer of that unit."""
    if isinstance(given, str):
        return _from_text(unit, given)
    if isinstance(given, Result) and unit in PROGRAMS:
        fields = {"value": given.value, "departures": tuple(given.departures)}
        _number("value", given.value)
        return Answer(fields, [row._asdict() for row in given.rows])
    if isinstance(given, Real):
        given = {keys_of(unit)[0]: given}
    return _from_mapping(unit, _mapping("the answer", given))


def report_answer(text: str) -> Answer:
    rows = read_report(text)
    # Beside 0.123, a 0.5 has only dropped its zeros, and must not stand for 0.54.
    fewest = min(3, max(decimals(cell) for row in rows for cell in row.cells.values()))
    known: dict[str, Printed | str] = {}

    def cell(text: str) -> Printed | str:
        if text not in known:
            known[text] = text if "*" in text else _printed(text, fewest, in_report=True)
        return known[text]

    blank = dict.fromkeys(Row._fields)
    return Answer(
        {},
        [
            {**blank, "stage": stage, "kind": kind, **{k: cell(x) for k, x in cells.items()}}
            for stage, kind, cells in rows
        ],
    )


def _printed(text: str, fewest_decimals: int, *, in_report: bool) -> Printed:
    number = Printed(text.replace("D", "E"))
    number.text, number.in_report = text, in_report
    number.half = float(f"5e{-1 - max(decimals(text), fewest_decimals)}")
    return number


def _json_number(text: str) -> Printed:
    size = abs(float(text))
    leading = math.floor(math.log10(size)) if 0 < size < math.inf else -400
    return _printed(text.upper(), _FEWEST_DIGITS - 1 - leading, in_report=False)


def _from_text(unit: str, text: str) -> Answer:
    if start := re.search(r"(?m)^\s*(\{|\[\s*[{\]])", text):
        return _from_mapping(unit, _mapping("the JSON", _json(text[start.start() :])))
    if unit in PROGRAMS:
        return report_answer(text)
    lines = [line.split() for line in text.splitlines() if line.strip()]
    if not lines or any(words[0] not in keys_of(unit) for words in lines):
        raise InputError(f'expected JSON, as in {{"cost": 0.5}}, not {text.strip()[:60]!r}')
    fields = {key: _json(f"[{','.join(words)}]") for key, *words in lines}
    single = {key: x[0] for key, x in fields.items() if key != "probes" and len(x) == 1}
    return _from_mapping(unit, fields | single)


def _json(text: str) -> Any:
    def refuse(word: str) -> NoReturn:
        raise InputError(f"the JSON holds {word}")

    def once(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
        found = dict(pairs)
        return found if len(found) == len(pairs) else refuse("a key twice")

    try:
        return json.loads(
            text, parse_float=_json_number, parse_constant=refuse, object_pairs_hook=once
        )
    except (ValueError, RecursionError) as error:
        raise InputError(f"not one valid JSON object: {error}") from None


def _from_mapping(unit: str, given: Mapping[str, Any]) -> Answer:
    keys = keys_of(unit)
    if keys[0] not in given:
        raise InputError(f'the answer has no "{keys[0]}"')
    ignored = [str(key) for key, x in given.items() if key not in keys and x is not None]
    fields: dict[str, Any] = {}
    rows = None
    for key in keys:
        value = given.get(key)
        if value is None and key != keys[0]:
            continue
        if key == "rows":
            rows = [_cells(key, row, Row._fields, ignored) for row in _list(key, value)]
        elif key == "plan":
            fields[key] = _cells(key, value, Plan._fields, ignored)
        elif key == "departures":
            fields[key] = tuple(_list(key, value))
        elif key == "probes":
            fields[key] = tuple(_number(key, n) for n in _list(key, value))
        else:
            fields[key] = _number(key, value)
    return Answer(fields, rows, tuple(sorted(set(ignored) - _ECHOES)))


def _cells(name: str, given: object, keys: Sequence[str], ignored: list[str]) -> dict[str, Any]:
    cells = {}
    for key, value in _mapping(name, given).items():
        if key not in keys:
            ignored.append(f"{name}.{key}")
        elif value is None or key in ("kind", "action"):
            cells[key] = value
        else:
            cells[key] = _number(f"{name}.{key}", value)
    if not cells:
        raise InputError(f"{name} has none of the keys {', '.join(keys)}")
    return cells


def _mapping(name: str, given: object) -> Mapping[str, Any]:
    given = given._asdict() if hasattr(given, "_asdict") else given
    if not isinstance(given, Mapping):
        raise InputError(f"{name} must be one object, not {given!r:.60}")
    return given


def _list(name: str, given: object) -> Sequence[Any]:
    if not isinstance(given, list | tuple):
        raise InputError(f"{name} must be a list, not {given!r:.60}")
    return given


def _finite(number: Any) -> bool:
    return bool(-math.inf < number < math.inf and abs(int(number)) < 10**308)


def _number(name: str, given: Any) -> float:
    if isinstance(given, bool) or not (isinstance(given, Real) and _finite(given)):
        raise InputError(f"{name} must be a finite number, not {given!r:.60}")
    return given if isinstance(given, Printed | int) else float(given)
