"""Where g(0) sticks at a subnormal number, the 1983 code's costs can be infinite or NaN."""

import csv
import json
import math
import pickle
import subprocess

import pytest

import taracena
from taracena import Problem, Row, bridge, pyport
from taracena._formats.card import write_card
from taracena._model.rows import row_plan
from taracena._programs import faults

UNDERFLOW = "1 0 0.5 1 10 10000 100000 20000"
MINUS_INFINITY = Problem(1, 0, 0.2, 1, 2.5, 40000, 100000, 4000)
# Lot 2 has a state whose cost of sampling is NaN, and in which rejecting beats accepting.
NAN_IN_A_ROW = Problem(3, 2450.7, 0.1, 1, 2.2, 4500, 10000, 3501)


def strict_json(text):
    return json.loads(text, parse_constant=lambda word: pytest.fail(f"{word} is not JSON"))


@pytest.mark.parametrize(
    ("arguments", "key"),
    [
        ("bayes2", "value"),
        ("bayes5 --summary", "value"),
        ("search", "cost"),
        ("fibon --sizes 9 3999", "cost"),
        ("func --sizes 3999", "f"),
    ],
)
def test_every_form_of_run_is_valid_and_warns(cli, tmp_path, arguments, key):
    command = "run", "--problem", write_card(MINUS_INFINITY), *arguments.split()
    status, out, err = cli(*command, "--format", "json", "--trace", tmp_path / "calls")
    assert (status, strict_json(out)[key]) == (0, "-Infinity")
    assert "1 infinite or NaN cost" in err
    assert all(map(strict_json, (tmp_path / "calls").read_text().splitlines()))
    (row,) = csv.DictReader(cli(*command, "--format", "csv").out.splitlines())
    assert float(row[key]) == -math.inf


def test_func_shows_each_stage_of_the_fault(cli):
    sizes = "--sizes", 5000, 10000, 15000, 19999
    _, out, err = cli("run", "func", "--problem", UNDERFLOW, *sizes, "--format", "json")
    sound, absurd, *others = strict_json(out)["rows"]
    assert 0 < sound["cost"] < 1
    assert (absurd["g0"], absurd["cost"] < -1e100) == (2.5e-323, True)
    assert [row["cost"] for row in others] == ["NaN", "-Infinity"]
    assert "2 infinite or NaN costs" in err
    assert "no cost can be below 0" in err


def test_the_repair_and_the_cyber_give_finite_costs():
    (problem,) = taracena.parse_deck(UNDERFLOW)
    assert 0.6 < taracena.run("func", problem, sizes=15000, repair="underflow").cost < 0.7
    assert taracena.run("func", problem, sizes=15000, arithmetic="cyber").g0 == 0


def test_a_result_keeps_its_numbers_in_a_pickle_a_frame_and_a_report():
    result = bridge.bayes2(MINUS_INFINITY)
    assert pickle.loads(pickle.dumps(result)) == result
    assert result.to_frame()["value"].tolist() == [-math.inf]
    card = write_card(MINUS_INFINITY)
    assert result.report() == subprocess.check_output(["taracena-bayes2"], input=card, text=True)


def test_a_negative_cost_is_warned_of_where_no_other_check_is_made(monkeypatch):
    monkeypatch.setattr(faults, "_MOST_ROWS_TO_FOLLOW", 0)
    result = bridge.bayes5(Problem(1, 0, 0.5, 1, 10, 500, 5000, 20000))
    (warning,) = faults.warnings_for(result)
    assert "V = -1.222955e+31, but no cost can be below 0" in warning


def test_a_sample_that_costs_nan_is_not_the_plan():
    row = Row(1, "fixed", 1.0, 2.0, None, 2.0, 3.0, math.nan, 5, 1, 2.0)
    assert row_plan(row, 9).action == "reject"


@pytest.mark.ci
def test_the_engines_and_the_standalone_program_agree_on_nan():
    result = bridge.bayes4(NAN_IN_A_ROW)
    with_nan = [row for row in result.rows if str(row.sampling) == "nan"]
    assert {row.value == row.reject for row in with_nan} == {True, False}
    assert all(row.value == min(row.reject, row.accept) for row in with_nan)
    assert repr(result.rows) == repr(pyport.bayes4(NAN_IN_A_ROW).rows)
    assert repr(pickle.loads(pickle.dumps(result)).rows) == repr(result.rows)
    card = write_card(NAN_IN_A_ROW)
    assert result.report() == subprocess.check_output(["taracena-bayes4"], input=card, text=True)
    assert all(word in result.report() for word in ("NaN", "Infinity", "-Inf"))
