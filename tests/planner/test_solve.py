"""taracena solve on one problem."""

import csv
import io
import json
import shlex
import subprocess
import sys

import pytest

import taracena
from taracena import InputError, golden

EXAMPLE = golden.example(1)
SYMBOLS = shlex.split("--lots 3 --lot-size 30 --kv 0.6 --kr 0.7 --ka 14 --r0 1 --t0 21")
READABLE = shlex.split(
    "--lots 3 --lot-size 30 --fixed-cost 0 --inspection-cost 0,6 --rejection-cost 0.7 "
    "--defect-cost 14 --prior-defectives 1 --prior-items 21"
)


def test_the_answer_in_words(cli):
    status, out, err = cli("solve", *SYMBOLS)
    assert (status, err) == (0, "")
    assert "inspect 20 items; accept with at most 1 defective" in out.splitlines()[0]
    assert out == cli("solve", *READABLE).out == f"{taracena.solve(EXAMPLE)}\n"


def test_costs_and_savings_agree_with_tables_4_and_9():
    solution = taracena.solve(EXAMPLE)
    alone = taracena.run("bayes2", taracena.Problem(1, *EXAMPLE.card[:7])).value
    assert round(solution.value, 3) == 1.561
    assert solution.cost_per_item == solution.value / 3
    assert solution.saving_over_no_sampling == pytest.approx(14 / 21 - solution.cost_per_item)
    assert solution.saving_over_single_lots == pytest.approx(alone - solution.cost_per_item)


def test_outcomes_cover_every_count_once():
    solution = taracena.solve(EXAMPLE)
    spans = [range(o.defectives_from, o.defectives_to + 1) for o in solution.outcomes]
    assert [x for span in spans for x in span] == list(range(21))
    assert sum(o.chance for o in solution.outcomes) == pytest.approx(1)
    for outcome, span in zip(solution.outcomes, spans, strict=True):
        for x in span:
            assert outcome.accept == (x <= 1)
            assert outcome.next_plan == taracena.solve(EXAMPLE, history=[(20, x)]).plan


@pytest.mark.parametrize("method", ["optimal", "exact"])
def test_history_follows_figure_3(cli, method):
    def plan(history):
        arguments = "--method", method, "--history", history, "--format", "json"
        return json.loads(cli("solve", *SYMBOLS, *arguments).out)["plan"]

    assert plan("20:1") == {"action": "sample", "n": 23, "c": 1}
    assert plan("20:1,23:2") == {"action": "sample", "n": 30, "c": 30}
    assert "100% inspection" in cli("solve", *SYMBOLS, "--history", "20:1,23:2").out


@pytest.mark.parametrize("method", ["1", "2a", "2b"])
def test_a_history_off_a_fixed_plan_starts_the_method_afresh(method):
    resumed = taracena.solve(EXAMPLE, method=method, history="7:1")
    fresh = taracena.solve(EXAMPLE, method=method, lots=2, r0=2, t0=28)
    assert (resumed.lot, resumed.plan, resumed.value) == (2, fresh.plan, fresh.value)


def test_efficiency_of_a_1983_method(cli):
    solution = taracena.solve(golden.example(7), method="2a")
    assert solution.value == taracena.run("bayes4", golden.example(7)).value
    assert solution.efficiency == pytest.approx(
        100 * (2.5 - solution.value) / (2.5 - solution.optimum)
    )
    assert "97.1% against the optimum" in cli("solve", *SYMBOLS, "--method", "1").out
    assert taracena.solve(EXAMPLE, method="1", kv=50).efficiency is None


def test_an_inspector_can_follow_the_policy_table(cli):
    policy = taracena.solve(EXAMPLE).policy
    table = list(
        csv.DictReader(io.StringIO(cli("solve", *SYMBOLS, "--policy", "--format", "csv").out))
    )
    assert table == policy.table().astype(str).to_dict("records")
    lines = {
        (int(line["lot"]), int(line["inspected"]), x): (
            line["action"],
            int(line["n"]),
            int(line["c"]),
        )
        for line in table
        for x in range(int(line["defectives_from"]), int(line["defectives_to"]) + 1)
    }
    states, seen = {(0, 0)}, 0
    for lot in (1, 2, 3):
        assert all(lines[lot, s, x] == policy.plan(lot, s, x) for s, x in states)
        seen += len(states)
        sizes = {(s, x): lines[lot, s, x][1] for s, x in states}
        states = {(s + n, x + y) for (s, x), n in sizes.items() for y in range(n + 1)}
    assert seen == len(lines)


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        (["--history", "20"], "n:x"),
        (["--history", "20:21"], "defectives"),
        (["--history", "31:0"], "sample size"),
        (["--history", "1:0,1:0,1:0"], "no lot is left"),
        (["--kv", "cheap"], "kV must be a number"),
        (["--ka", "0.7"], "ka must be above kr"),
        (["--ka", "1,000"], "could mean"),
        (["--lot-size", "1000001"], "too large for the optimal solver"),
        (["--lots", "1001"], "too large for the optimal solver"),
        (["--kv", "0", "--method", "1"], "divides"),
        (["--method", "3"], "--method"),
    ],
)
def test_bad_options(cli, arguments, words):
    cli("solve", *SYMBOLS, *arguments).refused(words)


@pytest.mark.parametrize("method", ["optimal", "exact", "1"])
def test_a_prior_at_its_limit_can_still_learn(method):
    solution = taracena.solve(EXAMPLE, r0=1e8, t0=1e9, method=method, history="5:1")
    assert (solution.plan.n, solution.value) == (30, pytest.approx(2 * (0.6 + 0.7 * 0.1)))


def test_missing_options(cli):
    cli("solve").refused("example")
    cli("solve", *SYMBOLS[:-4]).refused("missing r0, t0", "--records", "--prior", "--r0 and --t0")
    cli("solve", *SYMBOLS[:-2]).refused("missing t0: give --t0")
    cli("solve", *SYMBOLS[4:]).refused("give --lots and --lot-size")
    cli("solve", *SYMBOLS[:8], *SYMBOLS[10:]).refused("missing ka: give --defect-cost")
    with pytest.raises(InputError, match=r"give rejection_cost$"):
        taracena.solve(lot_sizes=[9], kv=1, ka=9, prior="beta(1, 9)")


def test_an_example_or_a_line_of_a_deck(cli):
    line = "3,0,0.6,0.7,14,1,21,30"
    assert cli("solve", "--example", 1) == cli("solve", "--problem", line) == cli("solve", *SYMBOLS)
    changed = "--lots", 2, "--prior", "beta(2, 48)"
    assert cli("solve", "--example", 1, *changed) == cli("solve", *SYMBOLS[:-4], *changed)
    cli("solve", "--example", 10).refused("1 to 9")
    cli("solve", "--problem", "3,0").refused("--problem: ")
    cli("solve", "--problem", line, "--example", 1).refused("only one of")


def test_every_problem_is_answered(cli):
    both = "solve", "--problem", "3,0,0.6,0.7,14,1,21,30", "--problem", "1 0 .6 .7 14 1 21 9"
    values = [taracena.solve(EXAMPLE).value, taracena.solve(EXAMPLE, lots=1, lot_size=9).value]
    assert [each["value"] for each in json.loads(cli(*both, "--format", "json").out)] == values
    rows = csv.DictReader(io.StringIO(cli(*both, "--format", "csv").out))
    assert [float(row["value"]) for row in rows] == values
    assert cli(*both, "--records", "-", stdin="n,x\n50,1\n").out.count("The record has 1 lot") == 2
    cli(*both, "--policy").refused("one problem")


def test_a_1983_method_warns_that_it_has_no_use_for_a_tolerance(cli):
    assert "tolerance is not used" in cli("solve", *SYMBOLS, "--method=1", "--tolerance=.1").err


@pytest.mark.parametrize("prior", ["10000 100000", "500 5000"])
def test_no_saving_comes_from_a_v_that_no_plan_can_have(cli, prior):
    arguments = "solve", "--problem", f"1 0 0.5 1 10 {prior} 20000", "--method", "bayes2"
    found = json.loads(cli(*arguments, "--format", "json").out, parse_constant=pytest.fail)
    assert float(found["value"]) < -1e30
    assert found["optimum"] < found["cost_per_item"] < 0.71
    assert found["saving_over_no_sampling"] == pytest.approx(1 - found["cost_per_item"])
    status, _, err = cli(*arguments)
    assert (status, "those of following its plans" in err) == (0, True)


def test_bad_arguments_from_python():
    policy = taracena.solve(EXAMPLE).policy
    for call, words in [
        (lambda: taracena.solve(EXAMPLE, colour=1), "unknown field"),
        (lambda: taracena.solve(EXAMPLE, kv=1, inspection_cost=1), "twice"),
        (lambda: taracena.solve(EXAMPLE, history=[20, 1]), "pairs"),
        (lambda: taracena.solve([3, 0]), "expected a Problem"),
        (lambda: policy.plan(4), "lot must be from 1 to 3"),
        (lambda: policy.plan(2, 31), "inspected"),
        (lambda: taracena.solve(EXAMPLE, method="1").policy.plan(2, 3), "no plan"),
    ]:
        with pytest.raises(InputError, match=words):
            call()


def test_solve_loads_no_pandas_scipy_or_matplotlib():
    script = (
        "import sys; from taracena._cli import main; "
        f"main(['solve', *{SYMBOLS}, '--history=9:1,9:0']); "
        "print({'pandas', 'matplotlib', 'scipy'} & set(sys.modules))"
    )
    assert subprocess.check_output([sys.executable, "-c", script], text=True).endswith("set()\n")


@pytest.mark.parametrize(
    ("program", "method"),
    [("bayes2", "exact"), ("BAYES3", "1"), ("Bayes4", "2a"), (" bayes5 ", "2b")],
)
def test_a_method_may_be_named_by_its_program(program, method):
    problem = taracena.Problem(2, 0, 0.6, 0.7, 14, 1, 21, 9)
    solution = taracena.solve(problem, method=program)
    assert (solution.method, solution) == (method, taracena.solve(problem, method=method))
