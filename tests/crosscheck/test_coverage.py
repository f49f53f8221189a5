"""A pass says what was compared, and a port cannot leave out a key just where it is wrong."""

import json
import math
import pickle
from dataclasses import replace

import pytest

from taracena import Problem, bridge, crosscheck, golden, parse_deck
from taracena._crosscheck.report_data import report_record

BOTH = "rounding,repaired"
ONE_ITEM = Problem(1, 0, 0.5, 1, 4, 1, 4, 1)  # n = N = 1
SAMPLED = replace(golden.example(1), lots=2, lot_size=12)  # the best n is between 1 and N
ALSO_SAMPLED = replace(SAMPLED, lot_size=11)
REJECTED = Problem(2, 0, 3, 1, 4, 1, 3, 4)
FULL = Problem(2, 0, 0.05, 1, 4, 1, 4, 4)


def whole_answer(unit, *arguments):
    ours = getattr(bridge, unit)(*arguments)
    if not unit.startswith("bayes"):
        return ours._asdict()
    rows = [row._asdict() for row in ours.rows]
    return {"value": ours.value, "plan": ours.plan._asdict(), "rows": rows}


def without(answer, key):
    outer, _, inner = key.partition(".")
    if outer == "plan" and inner:
        return answer | {"plan": without(answer["plan"], inner)}
    if inner:
        return answer | {"rows": [without(row, inner) for row in answer["rows"]]}
    return {name: value for name, value in answer.items() if name != key}


def check(unit, spoil, problems):
    def port(problem, *sizes):
        return spoil(problem, whole_answer(unit, problem, *sizes))

    return crosscheck({unit: port}, problems=problems, allow=BOTH)


@pytest.mark.parametrize("form", [dict, json.dumps])
def test_null_for_n_and_c_whenever_n_is_above_1_is_wrong(form):
    def search(problem):
        choice = bridge.search(problem)
        plan = {"n": None, "c": None} if choice.n > 1 else {"n": choice.n, "c": choice.c}
        return form({"cost": choice.cost, **plan})

    report = crosscheck({"search": search}, allow=BOTH)
    assert (report.first_wrong["column"], report.first_wrong["found"]) == ("n", None)
    two_problems = parse_deck("\n".join(str(report).splitlines()[-2:]))
    assert crosscheck({"search": search}, problems=two_problems, allow=BOTH).first_wrong


@pytest.mark.parametrize("order", [1, -1], ids=["given first", "given last"])
@pytest.mark.parametrize(
    ("unit", "key"),
    [
        *(("func", key) for key in ("f", "c", "g0")),
        *(("fibon", key) for key in ("place", "probes")),
        *(("bayes5", key) for key in ("plan", "plan.n", "plan.c", "rows", "rows.c", "rows.value")),
    ],
)
def test_a_key_that_is_given_on_some_runs_is_due_on_all(unit, key, order):
    def spoil(problem, answer):
        return answer if problem == SAMPLED else without(answer, key)

    report = check(unit, spoil, [SAMPLED, ALSO_SAMPLED][::order])
    assert "absent or null" in report.first_wrong["difference"]


def test_a_column_that_some_rows_of_one_answer_lack_is_wrong():
    def spoil(problem, answer):
        *rows, first_lot = answer["rows"]
        return answer | {"rows": [*rows, without(first_lot, "sampling")]}

    assert check("bayes5", spoil, SAMPLED).first_wrong["column"] == "sampling"


def test_a_key_that_is_always_null_is_reported_as_not_compared():
    report = check("search", lambda _, answer: answer | {"n": None, "c": None}, [ONE_ITEM, SAMPLED])
    assert report.passed
    assert "Compared in search: cost, probes; not compared: n, c." in str(report)


def test_keys_that_mean_nothing_in_a_run_may_be_left_out_without_any_allowance():
    def program(problem):
        ours = bridge.bayes5(problem)
        if problem == REJECTED:
            return {"value": ours.value, "action": "reject", "n": None}
        if problem == FULL:
            return {"value": ours.value, "action": "sample"}
        return {"value": ours.value, "n": ours.plan.n, "c": ours.plan.c}

    def func(problem, n):
        ours = bridge.func(problem, n)
        return ours.cost if n == problem.lot_size else ours

    problems = [REJECTED, SAMPLED, replace(FULL, lots=1)]
    assert crosscheck({"bayes5": program, "func": func}, problems=problems).passed


def test_the_comparisons_are_counted_by_key():
    def spoil(problem, answer):
        return {"value": answer["value"]} if problem == REJECTED else without(answer, "rows")

    def sizes_alone(problem, answer):
        answer = spoil(problem, answer)
        return without(answer, "plan.action") if "plan" in answer else answer

    report = check("bayes5", sizes_alone, [SAMPLED, REJECTED, ALSO_SAMPLED])
    assert "value, plan (in 2 of 3 runs)" in str(report)
    counts = report_record(report._outcome)["comparisons"]
    assert counts == {"bayes5": {"value": 3, "plan": 2, "plan.n": 2, "plan.c": 2}}


def test_a_run_that_is_not_judged_counts_for_no_key_and_no_range():
    crashes_in_1983 = Problem(1, 0, 0.3, 1, 6, 0.4, 6, 12)

    def spoil(problem, answer):
        return answer | {"value": 9.0} if problem == crashes_in_1983 else answer

    data = report_record(check("bayes2", spoil, [crashes_in_1983, ONE_ITEM])._outcome)
    assert (data["passed"], data["comparisons"]["bayes2"]["value"]) == (True, 1)
    assert data["range"]["bayes2"]["lot_size"] == (1, 1)


def test_a_pass_states_its_range():
    text = str(check("bayes5", lambda _, answer: answer, [ONE_ITEM, SAMPLED]))
    assert "bayes5: kI 0; kV 0.5 to 0.6; kr 0.7 to 1; ka 4 to 14; r0 1; t0 4 to 21" in text
    assert "bayes5: l 1 to 2; N 1 to 12; items before the last lot 0 to 12" in text


OVERFLOWING = Problem(1, 0, 0.2, 1, 2.5, 40000, 100000, 4000)


@pytest.mark.parametrize(
    ("answer", "verdict"),
    [
        (-math.inf, "identical"),
        ('{"value": "-Infinity"}', "identical"),
        ('{"value": null}', "rounding"),
        (math.nan, "rounding"),
        pytest.param(0.6, "repaired", marks=pytest.mark.ci),
        pytest.param(0.7, "no_1983_answer", marks=pytest.mark.ci),
    ],
)
def test_a_port_where_the_1983_answer_is_not_finite(answer, verdict):
    assert bridge.bayes2(OVERFLOWING).value == -math.inf
    report = crosscheck({"bayes2": lambda _: answer}, problems=OVERFLOWING)
    assert report.verdicts[verdict] == 1
    assert pickle.loads(pickle.dumps(report)).verdicts == report.verdicts


@pytest.mark.ci
def test_our_engines_agree_and_are_recorded_where_their_answer_is_not_finite(cli, tmp_path):
    options = "--deck", "-", "--program", "bayes2"
    deck = "1 0 0.5 1 10 10000 100000 20000"
    assert cli("record", *options, "--output", tmp_path / "b", stdin=deck).status == 0
    last = json.loads((tmp_path / "b").read_text().splitlines()[-1], parse_constant=pytest.fail)
    assert (last["value"], last["faults"]) == ("-Infinity", ["underflow"])
    assert "No difference in 2 runs" in cli("crosscheck", "--baseline", tmp_path / "b").out
    assert "No difference in 1 run" in cli("crosscheck", *options, stdin=deck).out
