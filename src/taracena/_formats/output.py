"""A unit's output as JSON data and as text, the way that taracena run prints it."""

import json
import math
from collections.abc import Iterator
from dataclasses import asdict
from typing import Any

from taracena._model.call import Call, Output
from taracena._model.report import report_lines
from taracena._model.result import Result

from .terminal import columns

# JSON has no such numbers, so we write these strings. Python's float() and JavaScript's Number()
# both read them. A null would not do, because it means that a field is blank.
NOT_FINITE = ("NaN", "Infinity", "-Infinity")


def json_text(data: object, **layout: Any) -> str:
    """Writes valid JSON, with a string of NOT_FINITE for each number that is not finite.

    ``layout`` takes the ``indent`` and ``separators`` of json.dumps.
    """
    try:
        return json.dumps(data, allow_nan=False, **layout)
    except ValueError:  # This is rare, so a long report is not copied unless it must be.
        return json.dumps(_with_finite_numbers(data), allow_nan=False, **layout)


def _with_finite_numbers(data: object) -> object:
    if isinstance(data, dict):
        return {key: _with_finite_numbers(value) for key, value in data.items()}
    if isinstance(data, list | tuple):
        return [_with_finite_numbers(value) for value in data]
    if isinstance(data, float) and not math.isfinite(data):
        return json.dumps(data)  # Python's own extension of JSON has the same three words.
    return data


def call_record(call: Call) -> dict[str, object]:
    record: dict[str, object] = {
        "program": call.unit,
        "arithmetic": call.arithmetic,
        "problem": asdict(call.problem),
    }
    if call.sizes:
        record["sizes"] = call.sizes
    return record


def output_record(output: Output) -> dict[str, object]:
    if not isinstance(output, Result):
        return output._asdict()
    return {
        "value": output.value,
        "plan": output.plan._asdict(),
        "departures": output.departures,
        "rows": [row._asdict() for row in output.rows],
    }


def output_lines(output: Output) -> Iterator[str]:
    """Returns a program's 1983 report, or each field of a subroutine with all its digits."""
    if isinstance(output, Result):
        return report_lines(output.program, output.problem, output.rows)
    fields = [
        (name, cell_text(value)) for name, value in output._asdict().items() if value is not None
    ]
    return iter(columns(fields, "<<", indent=""))


def cell_text(value: object) -> str:
    return " ".join(map(str, value)) if isinstance(value, tuple) else str(value)
