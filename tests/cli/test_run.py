"""taracena run, and what all commands share."""

import csv
import io
import json
import subprocess
from importlib.metadata import version

import pytest

import taracena
from taracena import golden
from taracena.golden._files import FOLDER

DECK = "3 0 0.6 0.7 14 1 21 30"


@pytest.mark.parametrize("engine_name", ["fortran", "python"])
def test_three_formats(cli, engine_name):
    expected = taracena.run("bayes3", golden.example(1))

    def output(style):
        arguments = "--engine", engine_name, "--format", style
        status, out, err = cli("run", "bayes3", "-", *arguments, stdin=DECK)
        assert (status, err) == (0, "")
        return out

    assert output("text") == expected.report()
    record = json.loads(output("json"))
    assert (record["value"], record["engine"]) == (expected.value, engine_name)
    assert tuple(taracena.Row(**row) for row in record["rows"]) == expected.rows
    table = list(csv.DictReader(io.StringIO(output("csv"))))
    assert (len(table), float(table[-1]["value"])) == (len(expected.rows), expected.value)
    assert expected.to_frame().value.iloc[-1] == expected.value


def test_several_decks(cli):
    out = cli("run", "bayes5", "-", "--format", "json", stdin=f"{DECK}\n{DECK} 5").out
    assert [record["plan"]["n"] for record in json.loads(out)] == [9, 5]


def test_nothing_is_printed_if_a_later_deck_is_refused(cli):
    cli("run", "bayes2", "-", stdin=f"{DECK}\n5 0 1.1 1 20 1 15 1000").refused("deck 2")


def test_bad_usage_is_one_line(cli):
    cli().refused("COMMAND")
    cli("run", "bayes9", "-").refused("bayes9")


def test_version():
    assert taracena.__version__ == version("taracena")


def test_a_closed_pipe_ends_quietly():
    command = ["taracena", "run", "bayes2", FOLDER / "decks/example4.deck"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.PIPE) as process:
        process.stdout.readline()
        process.stdout.close()
        assert (process.stderr.read(), process.wait()) == (b"", 141)


def test_ctrl_c_ends_without_a_traceback(cli, monkeypatch):
    def interrupted(problem, arithmetic):
        raise KeyboardInterrupt

    monkeypatch.setattr(taracena.bridge, "bayes2", interrupted)
    assert cli("run", "bayes2", "-", stdin=DECK) == (130, "", "taracena: interrupted\n")


def test_an_example_needs_no_deck(cli):
    assert cli("run", "bayes3", "--example", 1).out == cli("run", "bayes3", "-", stdin=DECK).out
    cli("run", "bayes3").refused("DECK", "--example")
    cli("run", "bayes3", "-", "--example", 1).refused("either")
    cli("run", "bayes3", "--example", 10).refused("from 1 to 9")


@pytest.mark.parametrize(("unit", "sizes"), [("func", [20]), ("search", []), ("fibon", [3, 9, 20])])
def test_a_subroutine_runs_alone(cli, unit, sizes):
    more = {"func": sizes, "search": [], "fibon": [sizes]}[unit]
    expected = getattr(taracena.pyport, unit)(golden.example(1), *more)
    line, option = " ".join(map(str, sizes)), ["--sizes", *sizes] if sizes else []
    out = cli("run", unit, "-", "--format", "json", stdin=f"{DECK}\n{line}").out
    assert out == cli("run", unit, "--example", 1, "--format", "json", *option).out
    assert (json.loads(out)["cost"], json.loads(out)["c"]) == (expected.cost, expected.c)
    table = cli("run", unit, "-", "--format", "csv", *option, stdin=DECK).out
    assert float(next(csv.DictReader(io.StringIO(table)))["cost"]) == expected.cost


def test_bad_sizes(cli):
    cli("run", "func", "-", stdin=DECK).refused("no sample sizes", "--sizes")
    cli("run", "func", "-", stdin=f"{DECK}\n{DECK}").refused("line 2", "--sizes")
    cli("run", "func", "-", stdin=f"{DECK}\n31").refused("from 1 to 30")
    cli("run", "func", "--problem", DECK).refused("needs --sizes")
    for sizes, words in {
        "1-31": "from 1 to 30, not 31",
        "9-3": "write 3-9",
        "1,2": "with spaces",
        "2.5": "whole numbers",
        "1-99999999999": "at most 100,000",
    }.items():
        cli("run", "func", "--example", 1, "--sizes", 1, sizes).refused(words)
    cli("run", "fibon", "--example", 1, "--sizes", 1).refused("2 to")
    cli("run", "bayes3", "--example", 1, "--sizes", 1).refused("no sample sizes")


@pytest.mark.parametrize("engine_name", ["fortran", "python"])
def test_func_gives_a_table_for_several_sizes(cli, engine_name):
    expected = taracena.pyport.func(golden.example(1), [20, 1, 2, 3]).to_dict("records")
    command = "run", "func", "--example", 1, "--engine", engine_name, "--sizes", 20, "1-3"
    assert json.loads(cli(*command, "--format", "json").out)["rows"] == expected
    heading, *lines = (line.split() for line in cli(*command).out.splitlines())
    assert [dict(zip(heading, map(float, line), strict=True)) for line in lines] == expected
    table = list(csv.DictReader(cli(*command, "--format", "csv").out.splitlines()))
    assert list(table[0]) == ["deck", "f", "c", "cost", "g0", "n"]
    assert [{name: float(row[name]) for name in heading} for row in table] == expected


def test_a_deck_for_func_may_mix_one_size_and_several(cli, tmp_path):
    options = "--format", "csv", "--trace", tmp_path / "calls"
    out = cli("run", "func", "-", *options, stdin=f"{DECK}\n9\n{DECK}\n3 4").out
    rows = [(int(row["deck"]), int(row["n"])) for row in csv.DictReader(out.splitlines())]
    events = map(json.loads, (tmp_path / "calls").read_text().splitlines())
    assert rows == [(event["deck"], event["n"]) for event in events] == [(1, 9), (2, 3), (2, 4)]


def test_a_problem_needs_no_file(cli):
    expected = cli("run", "bayes5", "-", stdin=f"{DECK}\n{DECK} 5").out
    with_commas = DECK.replace(" ", ",")
    assert cli("run", "bayes5", "--problem", with_commas, "--problem", f"{DECK} 5").out == expected
    cli("run", "bayes5", "--problem", "3,0").refused("--problem", "missing kV")
    cli("run", "bayes5", "--problem", "").refused("--problem", "empty")
    cli("run", "bayes5", "--problem", DECK, "--example", 1).refused("either")


def test_the_summary_counts_the_searched_rows_of_the_report(cli):
    command = "run", "bayes2", "--problem", "3 0 0.6 0.7 14 1 21 12"
    last_lot_first = cli(*command).out.split("STAGE NUMBER")[1:]
    searched = [stage.count("OPTIMAL SAMPLE CALCULATED") for stage in reversed(last_lot_first)]
    expected = list(zip([1, 2, 3], [1, 91, 325], searched, strict=True))

    whole = json.loads(cli(*command, "--format", "json").out)
    assert [tuple(stage.values())[:3] for stage in whole["stages"]] == expected
    del whole["rows"]
    assert json.loads(cli(*command, "--summary", "--format", "json").out) == whole
    heading, *rows = csv.reader(cli(*command, "--summary", "--format", "csv").out.splitlines())
    assert heading[:8] == ["deck", "value", "action", "n", "c", "stage", "possible", "searched"]
    assert [tuple(map(int, row[5:8])) for row in rows] == expected
    lines = cli(*command, "--summary").out.splitlines()[6:9]
    assert [tuple(map(int, line.split()[:3])) for line in lines] == expected
    cli("run", "search", "--example", 1, "--summary").refused("bayes2 to bayes5")
