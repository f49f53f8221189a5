"""What `run --explain` and `run --summary` print."""

import csv
import json

import pytest

EXAMPLE_2 = "run", "bayes2", "--example", 2


def words_of(text):
    return " ".join(text.split())


@pytest.mark.parametrize("engine_name", ["fortran", "python"])
def test_a_pruned_state_in_three_formats(cli, engine_name):
    command = *EXAMPLE_2, "--engine", engine_name, "--explain", 2, 9, 30
    rows = json.loads(cli(*EXAMPLE_2, "--format", "json").out)["rows"]
    (row,) = (row for row in rows if (row["stage"], row["r"], row["t"]) == (2, 9, 30))

    record = json.loads(cli(*command, "--format", "json").out)
    assert (record["rule"], record["equations"]) == ("bound", ["3.44", "3.45"])
    assert record["lbs"] + record["later"] == row["sampling"]
    costs = "reject", "accept", "sampling", "value"
    assert [record[name] for name in costs] == [row[name] for name in costs]

    (cells,) = csv.DictReader(cli(*command, "--format", "csv").out.splitlines())
    assert all(cells[name] == str(record[name]) for name in (*costs, "rule", "lbs", "later"))
    assert (cells["action"], cells["equations"]) == ("reject", "3.44 3.45")

    text = words_of(cli(*command).out)
    assert record["reason"] in text
    assert "lbs + later 2.013333" in text


@pytest.mark.parametrize(
    ("arguments", "rule", "words"),
    [
        ("bayes2 --example 2 --explain 1 1 12", "searched", "every sample size from 8 to 30"),
        ("bayes2 --example 2 --explain 2 2 26", "searched", "every sample size from 1 to 30"),
        ("bayes2 --example 2 --explain 3 2 30", "searched", "SEARCH looked"),
        ("bayes2 --example 2 --explain 3 1 15", "unreachable", "at least 9."),
        ("bayes2 --example 2 --explain 3 9 30", "theorem_3_7", "= 0.3 is above the limit"),
        ("bayes2 --problem 1,0,.01,1,3,1,3,5 --explain 1 1 3", "theorem_3_5", "F(4) = -0.2285714"),
        ("bayes3 --example 1 --explain 1 1 21", "searched", "at the fixed size only"),
        ("bayes3 --example 4 --explain 2 30 61", "theorem_3_7", "from r = 22 on"),
        ("bayes3 --problem 2,0,3,1,3,1,8,1 --explain 1 1 8", "theorem_3_7", '"rejects-all"'),
        ("bayes3 --problem 2,0,3,1,3,1,8,1 --explain 2 1 9", "theorem_3_8", "= 0.2592593"),
        ("bayes4 --example 2 --explain 3 2 36", "searched", "F(89) and not from F(N - 1)"),
        ("bayes4 --example 2 --explain 3 9 72", "unreachable", "exactly 24"),
        ("bayes5 --problem 2,0,.6,1,9,.33333,7.5,6 --explain 1 0.333 7.5", "searched", "(0.33333,"),
    ],
)
def test_each_rule_is_put_in_words(cli, arguments, rule, words):
    command = "run", *arguments.split()
    assert json.loads(cli(*command, "--format", "json").out)["rule"] == rule
    assert next(csv.DictReader(cli(*command, "--format", "csv").out.splitlines()))["rule"] == rule
    assert words in words_of(cli(*command).out)


def test_a_fixed_size_is_told_from_a_search(cli):
    command = "run", "bayes3", "--example", 1, "--format", "json", "--explain"
    assert json.loads(cli(*command, 1, 1, 21).out)["fixed_size"] == 26
    assert (
        json.loads(cli(*EXAMPLE_2, "--format", "json", "--explain", 1, 1, 12).out)["fixed_size"]
        is None
    )


def test_each_problem_of_a_deck_is_explained(cli):
    deck = "2 0 0.6 0.7 14 1 21 30\n3 0 0.6 0.7 14 1 21 5"
    out = cli("run", "bayes2", "-", "--explain", 2, 1, 26, "--format", "json", stdin=deck).out
    assert [record["reject"] for record in json.loads(out)] == [0.7, 1.4]
    cli("run", "bayes2", "-", "--explain", 2, 1, 30, stdin=deck).refused("deck 2", "21 to 26")


@pytest.mark.parametrize(
    ("state", "words"),
    [
        ("4 1 12", "from 1 to 3"),
        ("1 1 13", "must be 12"),
        ("2 1 12.5", "from 12 to 42, in steps of 1"),
        ("2 5 14", "from 1 to 3, in steps of 1"),
        ("2 nan inf", "t = inf"),
        ("1.5 1 12", "number of a lot"),
        ("1 1", "3 arguments"),
        ("1 1 12 --summary", "not allowed"),
    ],
)
def test_a_state_that_cannot_be_is_refused(cli, state, words):
    cli(*EXAMPLE_2, "--explain", *state.split()).refused("--explain", words)


def test_a_subroutine_has_no_states(cli):
    cli("run", "search", "--example", 1, "--explain", 1, 1, 21).refused("bayes2 to bayes5")


def test_the_summary_counts_the_states_by_rule(cli):
    stage = json.loads(cli(*EXAMPLE_2, "--summary", "--format", "json").out)["stages"][-1]
    settled = {
        "theorem_3_5": 0,
        "theorem_3_7": 1628,
        "theorem_3_8": 0,
        "bound": 96,
        "unreachable": 23,
    }
    assert stage == {"stage": 3, "possible": 1891, "searched": 144, "settled": settled}
    assert words_of(cli(*EXAMPLE_2, "--summary").out).endswith("3 0 1628 0 96 23")
    *_, cells = csv.DictReader(cli(*EXAMPLE_2, "--summary", "--format", "csv").out.splitlines())
    assert {rule: int(cells[rule]) for rule in settled} == settled


def test_the_summary_of_a_method_has_its_sizes_and_equation_4_1(cli):
    command = "run", "bayes3", "--example", 4
    rows = json.loads(cli(*command, "--format", "json").out)["rows"]
    size_at = {row["stage"]: row["n"] for row in rows if row["kind"] == "fixed"}
    record = json.loads(cli(*command, "--summary", "--format", "json").out)
    assert record["sample_sizes"] == [size_at[stage] for stage in range(1, 5)] == [39, 49, 39, 37]
    assert [stage["with_fixed_sizes"] for stage in record["stages"]] == [1, 40, 89, 128, 165]
    for stage in record["stages"]:
        assert stage["searched"] + sum(stage["settled"].values()) == stage["possible"]
        assert stage["possible"] - stage["settled"]["unreachable"] == stage["with_fixed_sizes"]
    assert "4 37 128 5 any 165" in words_of(cli(*command, "--summary").out)


def test_new_columns_of_the_summary_follow_that_of_the_arithmetic(cli):
    options = "--summary", "--format", "csv", "--arithmetic", "cyber"
    heading, first, _, last = csv.reader(cli("run", "bayes5", "--example", 1, *options).out.split())
    assert heading[6:10] == ["possible", "searched", "arithmetic", "theorem_3_5"]
    assert heading[-2:] == ["sample_size", "with_fixed_sizes"]
    assert (first[8], first[-2:], last[-2:]) == ("cyber", ["9", "1"], ["", "19"])
