"""The default problems reach the ends of each range, and fail no port that is right."""

import json
import shlex
import sys
from dataclasses import replace

import pytest
from testbed import slips

from taracena import InputError, Problem, bridge, crosscheck, golden
from taracena._crosscheck import campaign, inquiry
from taracena._crosscheck.checks import Checker
from taracena._crosscheck.ports import as_port
from taracena._crosscheck.wide_cases import wide_calls
from taracena._formats.card import write_card
from taracena._model.call import UNITS, Call
from taracena._model.limits import check_call
from taracena._model.result import PROGRAMS

BOTH = "rounding,repaired"
CALLS = wide_calls(UNITS)


def test_each_example_goes_to_the_programs_that_the_thesis_ran_it_with():
    for number in range(1, 10):
        for program in PROGRAMS:
            if Call(program, golden.example(number)) in CALLS:
                assert golden.report(number, program)
            else:
                with pytest.raises(InputError, match="did not run"):
                    golden.report(number, program)


def test_each_case_fits_a_card_and_the_tables_of_the_listing():
    for call in CALLS:
        problem = call.problem
        write_card(problem)
        check_call(call, "python")
        if call.unit in PROGRAMS:
            assert getattr(bridge, call.unit)(problem).departures == (), call
            most_items = 100 if call.unit == "bayes2" else 4999
            assert (problem.lots - 1) * problem.lot_size <= most_items
            assert call.unit != "bayes3" or problem.lots <= 21


def test_a_search_that_starts_from_a_best_cost_of_999_is_wrong():
    def search(problem):
        return min(bridge.search(problem).cost, 999.0)

    assert crosscheck({"search": search}, cases=0, allow=BOTH).first_wrong["found"] == 999
    in_large_money = Problem(1, 0, 1200, 1400, 28000, 1, 21, 30)
    assert crosscheck({"search": search}, problems=in_large_money, allow=BOTH).first_wrong


@pytest.mark.ci
def test_a_bayes2_whose_table_has_50_rows_is_wrong():
    slip = "the table of states has 50 rows", "bayes2"
    (trial,) = (trial for trial in slips.trials("third") if (trial.slip, trial.program) == slip)
    report = crosscheck(trial.port(), programs="bayes2", cases=0, allow=BOTH)
    assert report.first_wrong["column"] == "value"
    assert not slips.passes(trial.port(), "bayes2", golden.example(1))


def test_a_wrong_answer_to_example_1_takes_few_replays(monkeypatch):
    guesses = []
    replay = inquiry.Replayer.__call__
    monkeypatch.setattr(
        inquiry.Replayer,
        "__call__",
        lambda self, guess: guesses.append(guess) or replay(self, guess),
    )
    check = Checker(as_port({"bayes2": lambda _: 1.560838}, 1))
    assert check(Call("bayes2", golden.example(1))).verdict == "wrong"
    assert 10 < len(guesses) < 30


@pytest.mark.parametrize(
    "shown",
    [
        lambda cost: repr(round(cost, 6)),  # A small number then has an exponent and few digits.
        lambda cost: repr(round(cost, 10)),  # A large one has 15 digits, but is not in full.
        lambda cost: repr(float(f"{cost:.3g}")),  # A large one ends in zeros.
    ],
    ids=["6 decimals", "10 decimals", "3 digits"],
)
def test_a_port_that_rounds_passes_in_any_unit_of_money(shown):
    def func(problem, n):
        ours = bridge.func(problem, n)
        return f'{{"cost": {shown(ours.cost)}, "f": {shown(ours.f)}}}'

    report = crosscheck({"func": func}, cases=0, allow="rounding")
    assert report.passed, str(report)


@pytest.mark.ci
@pytest.mark.parametrize(("seconds", "verdict"), [(2, "identical"), (600, "timed_out")])
def test_a_port_that_is_slow_on_a_wide_case_gets_longer(monkeypatch, seconds, verdict):
    slow = replace(golden.example(1), lot_size=29)
    monkeypatch.setattr(campaign, "edge_cases", list)
    monkeypatch.setattr(campaign, "wide_calls", lambda units: [Call("bayes5", slow)])
    script = f"import time; time.sleep({seconds}); print({bridge.bayes5(slow).value!r})"
    command = shlex.join([sys.executable, "-c", script])
    assert crosscheck(command, cases=0, timeout=0.7).verdicts[verdict] == 1
    assert crosscheck(command, problems=slow, timeout=0.7).verdicts["timed_out"] == 1


@pytest.mark.parametrize(("shift", "passes"), [(0, True), (0.02, False)])
def test_a_port_may_shorten_the_states_of_its_rows(shift, passes):
    """Only the wide cases have priors with more than two decimals, and such a port passed 0.2.0."""

    def port(problem):
        result = bridge.bayes3(problem)
        rows = [row._replace(r=round(row.r + shift, 2), t=round(row.t, 2)) for row in result.rows]
        return json.dumps({"value": result.value, "rows": [row._asdict() for row in rows]})

    nearly_no_prior = Problem(3, 0, 0.5, 1, 9.3, 0.002, 0.015625, 6)
    report = crosscheck({"bayes3": port}, problems=nearly_no_prior, allow="rounding")
    assert report.passed == passes, str(report)
