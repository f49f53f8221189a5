"""A space inside a number, or an empty cell, must not move the later numbers in silence."""

import warnings

import pytest

from taracena import InputError, Problem, golden, parse_deck

EXAMPLE = golden.example(1)
FIRM = Problem(3, 0, 0.6, 0.7, 14, 0.5, 1500, 200)
EIGHT, NINE = "l kI kV kr ka r0 t0 N\n", "l kI kV kr ka r0 t0 N UL\n"


def tabs(text):
    return text.replace(" ", "\t").replace("_", " ")


def read(text):
    with warnings.catch_warnings(record=True, action="always") as caught:
        problems = parse_deck(text)
    return problems, " ".join(str(warning.message) for warning in caught)


@pytest.mark.parametrize(
    "text",
    [
        "l;kI;kV;kr;ka;r0;t0;N\n3;0;0,6;0,7;14;0,5;1 500;200",
        "l,kI,kV,kr,ka,r0,t0,N\n3, 0, 0.6, 0.7, 14, 0.5, 1 500, 200",
        "Lots;Fixed cost;kV (EUR);kr;ka;r0;t0;Lot size\n3;0;0,6;0,7;14;0,5;1\u00a0500,0;200",
        tabs(EIGHT + "3 0 0,6 0,7 14 0,5 1_500 200"),
        "3;0;0,6;0,7;14;0,5;1 500;200;200",
        '3 0 0.6 0.7 14 0.5 "1 500" 200',
        "3 0 0.6 0.7 14 0.5 1\u202f500 200",
    ],
)
def test_thousands_are_read_where_the_deck_shows_its_columns(text):
    assert read(text) == ([FIRM], "")


@pytest.mark.parametrize(
    "text",
    [
        tabs(NINE + "3 0 0.6 0.7 14 1  30 25"),
        tabs(EIGHT + "3 0 0.6 0.7 14 1  30"),
        tabs(EIGHT + "3 0 0.6 0.7 14 1  1_500"),
        'l,kI,kV,kr,ka,r0,t0,N,UL\n3,0,"0,6","0,7",14,1,,30,25',
        "3;0;0.6;0.7;14;1;;30;25",
        "l  kI  kV   kr   ka  r0  t0  N   UL\n3  0   0.6  0.7  14  1       30  25",
        "l kI  kV  kr ka r0 t0  N UL\n3  0 0.6 0.7 14  1    30 25",
        "    3   0.00   0.60   0.70  14.00   1.00         30.00  25.00",
    ],
)
def test_an_empty_field_is_refused(text):
    with pytest.raises(InputError, match="t0 is missing"):
        parse_deck(text)


@pytest.mark.parametrize(
    ("text", "t0", "words"),
    [
        ("3;0;0,6;0,7;14;0,5;1 500;200", 1500, "separator in '1 500'"),
        (EIGHT + "3 0 0.6 0.7 14 0.5 1 500 200", 1, "write 1500 if"),
        (EIGHT + "3,0,0.6,0.7,14,0.5,1,500,200", 1, "add UL to the heading"),
        ("3 0 0.6 0.7 14 0.5 1 050 20", 1, "write 1050"),
        ("3;0;0.6;0.7;14;0.5;15 50;20", 15, "space out of '15 50'"),
        ("2 0,6 4 40 2 50 100", 50, "a field is missing if '0,6'"),
        (tabs("3 0 0.6 0.7 14 1  30 25"), 30, "if t0 was left empty"),
        (NINE + "3 0 0.6 0.7 14 1  30 25", 30, "if t0 was left empty"),
    ],
)
def test_a_line_with_two_meanings_is_warned_of(cli, text, t0, words):
    (problem,), warning = read(text)
    assert (problem.t0, words in warning) == (t0, True)
    status, _, err = cli("run", "search", "-", stdin=text)
    assert (status, err) == (0, f"taracena: warning: {warning}\n")


@pytest.mark.parametrize(
    "text",
    [
        NINE + "3 0 0.6 0.7 14 1 21 30",
        EIGHT + "3 0 0.6 0.7 14 1 21 30 30",
        tabs(NINE + "3 0 0.6 0.7 14 1 21 30 "),
        tabs(EIGHT + "3 0 0.6 0.7 14 1 21  30"),
        tabs(NINE + " 3 0 0.6 0.7 14 1 21 30"),
        tabs("3 0 0.6 0.7 14 1  21 30"),  # With a t0 there, UL would be above N.
        tabs("3  0  0.6  0.7  14  1  21  30"),
        tabs("3 0 0.6 0.7 14 1 21  30\n3 0 0.6 0.7 14 1 21.000000 30"),
        tabs("3_0 0.6_0.7 14_1 21_30"),
        "3;0;0.6 0.7;14;1;21;30",
        "3\u00a00\u00a00.6\u00a00.7\u00a014\u00a01\u00a021\u00a030",
        "    L     KI     KV     KR     KA     RO     TO      N     UL\n"
        "    3          0.60   0.70  14.00   1.00  21.00  30.00  30.00",
    ],
)
def test_an_untidy_deck_with_one_meaning_is_read_without_a_warning(text):
    problems, warning = read(text)
    assert (set(problems), warning) == ({EXAMPLE}, "")


@pytest.mark.parametrize("space", [" ", "\u00a0"])
def test_three_digits_alone_are_no_sign_of_thousands(space):
    text = "3 0 0.6 0.7 14 1 21 300 200".replace(" ", space)
    assert read(text) == ([Problem(3, 0, 0.6, 0.7, 14, 1, 21, 300, 200)], "")


@pytest.mark.parametrize(
    ("heading", "column"),
    [("l,kI,kV,kr,ka,r0,t0,N,Note", "'Note'"), ("Part no;l;kI;kV;kr;ka;r0;t0;N", "'Part no'")],
)
def test_an_extra_column_is_named(cli, heading, column):
    cli("run", "bayes2", "-", stdin=f"{heading}\n3,0,0.6,0.7,14,1,21,30,first").refused(column)


def test_a_heading_must_have_every_field_in_its_order():
    for heading, words in {
        "l kI kV kr ka r0 N": "lacks t0",
        "l kV kI kr ka r0 t0 N": "order",
    }.items():
        with pytest.raises(InputError, match=words):
            parse_deck(f"{heading}\n3 0 0.6 0.7 14 1 21 30")
