"""Baselines: recorded answers as JSON Lines, in the format of docs/ports/baselines.md.

Every version that was ever released must stay readable.
"""

import json
from collections.abc import Iterable, Iterator
from contextlib import suppress
from typing import Any, NamedTuple

from taracena._formats.card import write_card
from taracena._formats.decoding import decode
from taracena._formats.output import NOT_FINITE, call_record, json_text, output_record
from taracena._model.arithmetic import ARITHMETICS, IEEE
from taracena._model.call import UNITS, Call, Output
from taracena._model.checks import InputError, finite, whole
from taracena._model.limits import check_call
from taracena._model.problem import Problem
from taracena._model.result import PROGRAMS, Choice, Cost, Result
from taracena._model.rows import KINDS, Row
from taracena._model.version import VERSION

FORMAT, FORMAT_VERSION = "taracena-baseline", 2
MAX_BYTES = 1_000_000_000  # nothing longer is written, so whatever is written can be read
_ROOM_FOR_HEADER = 1000  # bytes
_MAY_BE_BLANK = ("r_to", "reject", "accept", "sampling", "n", "c", "value")  # in Row's order
Recorded = tuple[Call, Output]


class NewRun(NamedTuple):
    """A run to store, with the 1983 faults that change its answer, or None if they are unknown."""

    call: Call
    output: Output
    faults: tuple[str, ...] | None


def baseline_lines(runs: Iterable[NewRun], count: int, arithmetic: str) -> Iterator[bytes]:
    """Yields the lines of a baseline that holds ``count`` runs."""
    # Readers of version 1 take any such file for IEEE, so only IEEE is written as version 1.
    version = 1 if arithmetic == IEEE else 2
    header = {"format": FORMAT, "version": version, "runs": count}
    yield _line(header | {"taracena": VERSION, "arithmetic": arithmetic})
    written = _ROOM_FOR_HEADER
    for call, output, faults in runs:
        about_the_run = call_record(call) | {"card": _card(call.problem), "faults": faults}
        line = _line(about_the_run | output_record(output))
        written += len(line)
        if written > MAX_BYTES:
            raise InputError("the baseline would pass 1 GB: record fewer or smaller problems")
        yield line


def _line(record: dict[str, object]) -> bytes:
    return json_text(record, separators=(",", ":")).encode() + b"\n"


def _card(problem: Problem) -> str | None:
    with suppress(InputError):
        return write_card(problem)
    return None


def parse_baseline(data: bytes) -> list[Recorded]:
    """Reads a baseline, and raises InputError if any of it is damaged or missing."""
    lines = [(i, line) for i, line in enumerate(decode(data).split("\n"), 1) if line.strip()]
    count, arithmetic = _header(lines[0][1] if lines else "")
    runs = []
    for number, line in lines[1:]:
        try:
            runs.append(_run(json.loads(line), arithmetic))
        except KeyError as error:
            raise InputError(f"baseline, line {number}: {error} is missing") from None
        except (ValueError, TypeError, AttributeError, RecursionError) as error:
            raise InputError(f"baseline, line {number} is damaged: {error}") from None
    if len(runs) != count or not runs:
        raise InputError(
            f"the baseline holds {len(runs)} runs, but its first line says {count}: it was cut "
            'short, or edited without changing "runs"'
        )
    return runs


def _header(line: str) -> tuple[int, str]:
    """Returns the count of runs, and their arithmetic."""
    try:
        header = json.loads(line)
    except (ValueError, RecursionError):
        header = None
    if not isinstance(header, dict) or header.get("format") != FORMAT:
        raise InputError("not a baseline: its first line is not what taracena record writes")
    version = whole("the baseline's version", header.get("version"), 1)
    if version > FORMAT_VERSION:
        raise InputError(
            f"the baseline has format version {version}, and this taracena reads up to "
            f"{FORMAT_VERSION}: upgrade taracena"
        )
    arithmetic = header.get("arithmetic", IEEE if version == 1 else None)
    if version == 1 and arithmetic != IEEE:
        raise InputError(f"a baseline of version 1 is in IEEE arithmetic, not {arithmetic!r}")
    if arithmetic not in ARITHMETICS:
        raise InputError(
            f"the baseline's arithmetic, {arithmetic!r}, is none that this taracena knows: its "
            "first line is damaged, or you need to upgrade taracena"
        )
    return whole("the baseline's count of runs", header.get("runs"), 1), arithmetic


def _run(record: dict[str, Any], arithmetic: str) -> Recorded:
    unit, problem = record["program"], Problem(**record["problem"])
    if unit not in UNITS:
        raise InputError(f"unknown program {unit!r}")
    if record["card"] not in (None, _card(problem)):
        raise InputError("its card is not its problem")
    if (own := record.get("arithmetic", IEEE)) != arithmetic:
        raise InputError(f"its arithmetic is {own}, but the first line says {arithmetic}")
    sizes = tuple(whole("a size", n, 1) for n in record.get("sizes", ()))
    call = Call(unit, problem, sizes, arithmetic)
    check_call(call, "fortran")
    if unit in PROGRAMS:
        rows = tuple(map(_row, record["rows"]))
        departures = tuple(record["departures"])
        result = Result(unit, problem, _cell(record, "value"), rows, departures, arithmetic)
        if not rows or result.plan._asdict() != record["plan"]:
            raise InputError("its plan is not that of its last row")
        return call, result
    if unit == "func":
        return call, Cost(*(_cell(record, name) for name in Cost._fields))
    probes = tuple(whole("a probe", n, 0) for n in record["probes"])
    n, c, cost = (_cell(record, name) for name in ("n", "c", "cost"))
    place = _cell(record, "place") if unit == "fibon" else None
    return call, Choice(n, c, cost, probes, place)


def _row(cells: dict[str, Any]) -> Row:
    if cells["kind"] not in KINDS:
        raise InputError(f"unknown kind of row {cells['kind']!r}")
    state = _cell(cells, "stage"), cells["kind"], _cell(cells, "r"), _cell(cells, "t")
    others = [None if cells[name] is None else _cell(cells, name) for name in _MAY_BE_BLANK]
    return Row(*state, *others)


def _cell(record: dict[str, Any], name: str) -> Any:
    if name in ("stage", "n", "c", "place"):
        return whole(name, record[name], -1)
    if record[name] not in NOT_FINITE:
        finite(name, record[name])
    return float(record[name])  # keeps the sign of a zero
