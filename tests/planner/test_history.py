"""The lots of a history count as they would at the end of the record."""

import pandas as pd
import pytest

import taracena

COSTS = dict(lot_size=2000, ki=40, kv=1.5, kr=1.2, ka=30)
GOOD = [1, 0, 0, 1, 0, 0, 0, 0] * 5
BAD = [12, 14, 11]


def log(found):
    return pd.DataFrame({"inspected": 125, "defectives": found})


def by_both_ways(found, history, lots=3, **options):
    """The solution with the history, and the one with the same lots at the end of the record."""
    samples = [(125, x) for x in history]
    return (
        taracena.solve(
            **COSTS, lots=lots + len(history), records=log(found), history=samples, **options
        ),
        taracena.solve(**COSTS, lots=lots, records=log(found + history), **options),
    )


@pytest.mark.parametrize(
    ("history", "options"),
    [
        (BAD, {}),
        ([0, *BAD], {"method": "bayes4", "ul": 9}),
        pytest.param(BAD, {"since": 5}, marks=pytest.mark.ci),
        pytest.param([125], {}, marks=pytest.mark.ci),
        pytest.param(BAD, {"change_every": 20}, marks=pytest.mark.ci),
        pytest.param([0, 9, 0, 14, 1, 0, 7, 0], {"since": 38}, marks=pytest.mark.ci),
    ],
    ids=str,
)
def test_a_change_gets_the_same_plan_by_either_way_in(history, options):
    later, filed = by_both_ways(GOOD, history, **options)
    assert not later.records.steady
    for name in ("verdict", "changed_at", "pattern", "used_from"):
        assert getattr(later.records, name) == getattr(filed.records, name)
    assert (later.method, later.plan, later.scheme) == (filed.method, filed.plan, filed.scheme)
    assert later.total_cost == pytest.approx(filed.total_cost)
    assert str(later).startswith("The history and the record are not steady together.")
    assert "history lot" in " ".join(later.warnings) or later.records.pattern != "step"


def test_a_history_that_agrees_leaves_the_record_as_it_is():
    later, filed = by_both_ways(GOOD, [1, 0])
    assert (later.records.lots, later.problem.t0, later.scheme) == (40, 5001, None)
    assert (later.plan, later.value) == (filed.plan, filed.value)


@pytest.mark.ci
def test_lots_that_passed_unseen_are_not_tested_but_keep_their_numbers():
    solution = taracena.solve(**COSTS, lots=5, records=log(GOOD), history="0:0,125:12,125:14,0:0")
    assert (solution.method, solution.records.changed_at) == ("scheme", 42)
    assert "changed at history lot 2," in str(solution.records)
    (axes,) = taracena.plot.records(solution).axes
    drawn = {line.get_label(): list(line.get_ydata()) for line in axes.lines}
    assert (len(drawn["lot used"]), drawn["lot of the history"]) == (40, [12 / 125, 14 / 125])


@pytest.mark.parametrize(
    ("r0", "history", "words"),
    [
        (15, "125:12", "so many"),
        (15, "125:4", "so many"),  # Its chance is 0.0008.
        (15, "125:3", None),
        (15, "0:0", None),
        (500, "125:0", "so few"),
        (500, "20:0", None),
    ],
)
def test_a_history_that_the_prior_all_but_rules_out_gets_a_warning(r0, history, words):
    solution = taracena.solve(**COSTS, lots=2, r0=r0, t0=5000, history=history)
    doubts = [warning for warning in solution.warnings if "most unlikely" in warning]
    assert len(doubts) == bool(words)
    assert not words or words in doubts[0]
