"""The four stand-alone programs: their reports, their options, and bad cards."""

import subprocess

import pytest

from taracena import Problem, golden, pyport
from taracena._formats.card import write_card
from taracena._model.result import PROGRAMS


def standalone(program, card, *options):
    command = [f"taracena-{program}", *options]
    return subprocess.run(command, input=card, text=True, capture_output=True)


@pytest.mark.parametrize("program", PROGRAMS)
@pytest.mark.parametrize(
    "problem",
    [
        golden.example(1),
        golden.example(8),
        Problem(3, 0.5, 0.3, 1, 4, 1.25, 7.0625, 9, 4),  # a tie in the fourth decimal
        Problem(2, 0, 1, 2, 9, 2200, 9998, 4),  # t outgrows its column
        Problem(4, 0, 1, 1, 3, 0.5, 1, 1),
    ],
    ids=range(5),
)
def test_standalone_program_prints_what_python_prints(program, problem):
    done = standalone(program, write_card(problem))
    assert (done.returncode, done.stderr) == (0, "")
    assert done.stdout == getattr(pyport, program)(problem).report()


def test_standalone_program_takes_a_blank_ul_as_n():
    card = write_card(golden.example(1))
    without_ul = card[:54]  # UL starts in column 55.
    assert standalone("bayes3", without_ul).stdout == standalone("bayes3", card).stdout != ""


@pytest.mark.parametrize("option", ["--help", "-h"])
def test_standalone_program_has_help(option):
    done = standalone("bayes4", "", option)
    assert (done.returncode, done.stderr) == (0, "")
    assert done.stdout.startswith("usage: taracena-bayes4 [--digits]")


@pytest.mark.parametrize(
    "options", [["--digit"], ["--digits=17"], ["--digits ."], ["my.deck"], ["--digits", "-x"], [""]]
)
def test_standalone_program_refuses_an_unknown_option(options):
    done = standalone("bayes2", write_card(golden.example(1)), *options)
    assert (done.returncode, done.stdout, done.stderr.count("\n")) == (2, "", 1)
    assert f"'{options[-1]}'" in done.stderr


@pytest.mark.parametrize(
    ("card", "word"),
    [
        ("", "no card"),
        ("three lots", "I5,8F7.2"),
        ("    3   0.00   0.00   0.70  14.00   1.00  21.00  30.00", "kV"),
        ("    3   0.00   0.60   0.70    NaN   1.00  21.00  30.00", "ka"),
        ("    3   0.00   0.60   0.70  14.00  21.00  21.00  30.00", "r0"),
        ("    3   0.00   0.60   0.70  14.00   1.00  21.00     30", "N must"),
        ("    5   0.00   0.60   0.70  14.00   1.00  21.001000.00", "states"),
    ],
)
def test_standalone_program_refuses_a_bad_card(card, word):
    done = standalone("bayes2", card)
    assert (done.returncode, done.stdout, done.stderr.count("\n")) == (2, "", 1)
    assert word in done.stderr
