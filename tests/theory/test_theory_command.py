"""`taracena theory` prints what the module computes, in each format."""

import csv
import json

import pytest

from taracena import golden, parse_deck, theory
from taracena.theory import _report

DECK = "1 0 0.9 1 11 2 22 50\n2 1 0 1 10 1 10 1\n3 0 1.1 1 15 1 21 14 5\n"


@pytest.fixture(autouse=True)
def _several_blocks(monkeypatch):
    monkeypatch.setattr(_report, "_ROWS_IN_A_BLOCK", 7)


def test_json(cli):
    status, out, _ = cli("theory", "-", "--format", "json", stdin=DECK)
    assert status == 0
    for record, problem in zip(json.loads(out), parse_deck(DECK), strict=True):
        assert record["rows"] == theory.single_lot(problem).to_dict("records")
        assert record["states"] == theory.state_counts(problem).to_dict("records")
        assert theory.bounds(problem)._asdict().items() <= record.items()
        assert record["known_rate_plan"] == theory.known_rate_plan(problem)._asdict()


def test_one_problem_gives_one_object_with_the_minimum_of_figure_2(cli):
    record = json.loads(cli("theory", "--example", 4, "--sizes", 15, "--format", "json").out)
    assert (record["best"]["n"], record["best"]["c"]) == (15, 1)
    assert record["switchovers"] == [11, 22, 33, 44]
    assert record["largest_n_after_best"] == theory.largest_n_after(golden.example(4), 15)
    assert record["states"][-1]["with_fixed_sizes"] == 61


def test_csv(cli):
    out = cli("theory", "--format", "csv", "-", stdin=DECK).out
    expected = [
        {"deck": str(deck)} | {name: str(cell) for name, cell in row.items()}
        for deck, problem in enumerate(parse_deck(DECK), 1)
        for row in theory.single_lot(problem).to_dict("records")
    ]
    assert list(csv.DictReader(out.splitlines())) == expected


def test_text_cuts_long_lists_short_and_says_so(cli):
    out = cli("theory", "-", stdin="500 0 0.28 0.3 3 1 10 1000").out
    assert len(out.splitlines()) < 80
    for words in ("and 80 more", "--format csv", "--format json", "124,501,248,501"):
        assert words in out


def test_of_sizes_that_tie_the_smallest_is_best(cli):
    assert "n* = 1, c = -1" in cli("theory", "-", stdin="1 0 0.1 1 2 90 100 60").out


def test_refusals(cli):
    cli("theory").refused("either a DECK, or --example")
    cli("theory", "-", "--example", 1).refused("either a DECK, or --example")
    cli("theory", "--example", 10).refused("1 to 9")
    cli("theory", "--example", 1, "--sizes", 31).refused("from 1 to 30")
    cli("theory", "-", stdin=DECK + "1 0 1 1 9 1 9 2000000").refused("deck 4", "1,000,000")


@pytest.mark.parametrize("form", ["text", "json", "csv"])
def test_every_problem_is_answered_as_in_a_deck(cli, form):
    options = [f"--problem={line}" for line in DECK.splitlines()]
    assert cli("theory", *options, "--format", form) == cli(
        "theory", "-", "--format", form, stdin=DECK
    )


def test_every_example_is_answered(cli):
    records = json.loads(cli("theory", "--example", 4, "--example", 1, "--format", "json").out)
    assert [record["problem"]["lot_size"] for record in records] == [50, 30]


def test_a_bad_problem_is_named_wherever_it_stands(cli):
    good = "--problem=1,0,0.9,1,11,2,22,50"
    cli("theory", "--problem=1,0,0.9", good).refused("--problem '1,0,0.9'")
    cli("theory", good, "--problem=").refused("--problem ''")
