"""Records that are too long to test and fit lot by lot."""

import json

import numpy as np
import pytest

from taracena._planner import patterns, records, steadiness
from taracena._planner.logs.record import Record

OPTIONS = "--lots 2 --lot-size 2000 --ki 40 --kv 1.5 --kr 1.2 --ka 30 --records - --format json"


@pytest.fixture
def sixty_is_long(monkeypatch):
    for module in (patterns, records, steadiness):
        monkeypatch.setattr(module, "MOST_LOTS", 60)


@pytest.mark.parametrize(
    ("found", "verdict", "last_change", "pattern"),
    [
        ([2, 3] * 150, "steady", 0, "steady"),
        ([20] * 103 + [2, 3] * 100, "changed", 103, "step"),
        ([2] * 280 + [20] * 10 + [2] * 10, "changed", 290, "spells"),
        ([2] * 200 + [0, 9, 25, 1, 14] * 20, "wandering", 0, "wandering"),
    ],
)
def test_verdicts(sixty_is_long, found, verdict, last_change, pattern):
    record = Record(tuple(range(1, len(found) + 1)), (100,) * len(found), tuple(found))
    result = steadiness.assess(record)
    assert (*result, patterns.pattern_of(record, result, 0.04).name) == (
        verdict,
        last_change,
        pattern,
    )


def solved(cli, found):
    text = "inspected,defectives\n" + "".join(f"50,{x}\n" for x in found)
    status, out, err = cli("solve", *OPTIONS.split(), stdin=text)
    assert status == 0, err
    return json.loads(out)["records"], err


def test_a_note_says_when_old_lots_are_left_out(cli, sixty_is_long):
    check, err = solved(cli, [1] * 90 + [9] * 10)
    assert (check["used_from"], check["lots"], check["changed_at"]) == (41, 60, 91)
    assert "note: the scheme is fitted to the last 60 lots, from line 42 on" in err
    check, err = solved(cli, [1] * 100)
    assert (check["lots"], "left out" in err) == (100, False)


@pytest.mark.ci
def test_a_hundred_thousand_lots(cli):
    rates = np.tile([0.009] * 15 + [0.15] * 5, 5000)
    check, err = solved(cli, np.random.default_rng(1).binomial(50, rates))
    assert (check["pattern"], check["lots"]) == ("spells", 2000)
    assert "98,000 lots before them are left out" in err
