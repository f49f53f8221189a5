"""JSON that any reader takes, whatever the numbers are."""

import json
import math

import numpy as np
import pytest

from taracena._formats.output import NOT_FINITE, json_text


def strict_json(text):
    return json.loads(text, parse_constant=lambda word: pytest.fail(f"{word} is not JSON"))


def test_a_number_that_is_not_finite_is_a_string_at_any_depth():
    data = {"a": math.nan, "b": [(math.inf, {"c": np.float64("-inf")})], "d": None, "e": -1e31}
    expected = {"a": "NaN", "b": [["Infinity", {"c": "-Infinity"}]], "d": None, "e": -1e31}
    assert strict_json(json_text(data)) == expected
    assert [repr(float(word)) for word in NOT_FINITE] == ["nan", "inf", "-inf"]


def test_other_data_is_written_as_json_writes_it():
    data = {"value": 0.1, "rows": [(1, None, -0.0, "NaN")]}
    assert json_text(data, indent=1) == json.dumps(data, indent=1)
