"""The edge cases alone catch slips in a port that prints only V and the plan."""

import pytest
from testbed import slips

from taracena import Problem
from taracena._crosscheck.cases import edge_cases

TRIALS = {(trial.slip, trial.program): trial for trial in slips.trials("all")}
TRUNCATED = TRIALS["c is truncated toward zero", "bayes2"]
UP_TO_N = TRIALS["n* is sought up to N and not lN", "bayes4"]


@pytest.mark.parametrize(
    ("trial", "problem"),
    [
        (TRUNCATED, Problem(4, 0, 0.9, 1, 30, 1, 8, 4)),
        (UP_TO_N, Problem(3, 0, 0.9, 1, 20, 3, 30, 12)),
    ],
    ids=["truncated c", "N for lN"],
)
def test_a_slip_that_random_problems_seldom_show_fails_on_an_edge_case(trial, problem):
    assert problem in edge_cases()
    assert slips.passes(slips.RIGHT_PORT, trial.program, problem)
    assert not slips.passes(trial.port(), trial.program, problem)


def test_the_study_notices_when_an_edge_case_is_lost(monkeypatch):
    problem = Problem(3, 0, 0.9, 1, 20, 3, 30, 12)
    monkeypatch.setattr(slips, "edge_cases", list)
    monkeypatch.setattr(slips, "wide_calls", lambda units: [])
    assert slips.fate(UP_TO_N, [problem]) == (slips.MISSED, problem)
    # It notices even if no seeded problem shows the slip.
    name, _ = slips.fate(UP_TO_N, [])
    assert not slips.is_as_listed(UP_TO_N, name)


def test_each_slip_names_one_place_in_the_port():
    assert [key for key, trial in TRIALS.items() if slips.SOURCE.count(trial.right) != 1] == []
