"""Each printed figure and each recorded report, on each engine."""

import re
import subprocess

import pytest

from taracena import Problem, golden, pyport
from taracena._formats.card import write_card
from taracena._model.result import PROGRAMS
from taracena._reproduction.reproduce.compute import compute
from taracena._reproduction.reproduce.verdict import judge, printed_figures
from taracena.golden._files import FOLDER, table_rows

PRINTED = printed_figures()
EXCEPTIONS = {tuple(row[:3]): row[3] for row in table_rows("exceptions")}
REPORTS = sorted(path.stem for path in (FOLDER / "reports").iterdir())


@pytest.fixture(scope="module")
def computed(engine):
    return compute(engine)


@pytest.fixture(scope="module")
def verdicts(computed):
    return judge(computed, PRINTED)


@pytest.mark.parametrize("key", PRINTED, ids=" | ".join)
def test_figure(engine, computed, verdicts, key):
    verdict, expected = verdicts[key].verdict, EXCEPTIONS.get(key, "rounds")
    if verdict != expected:
        figure = computed.figures.get(key)
        pytest.fail(
            f"{', '.join(key)}: golden/figures.csv has {PRINTED[key]}, and {engine.__name__} gives "
            f"{computed.values.get(key)}. The verdict is '{verdict}', and should be '{expected}'."
            + (f"\nIt is computed by: {figure.how}" if figure else ""),
            pytrace=False,
        )


def test_every_computed_figure_is_printed_once(computed):
    assert set(computed.values) == set(PRINTED)
    assert len(PRINTED) == len(golden.figures())


def test_only_derived_columns_have_exceptions():
    derived = re.compile(r"E\(p\)|pc|%|cost per unit|savings")
    assert [key for key in EXCEPTIONS if not derived.search(" ".join(key))] == []


def without_headings(report):
    """The scan lost the spacing inside the two headings, so it is not compared."""
    return [line.split() if re.match(r" *(L|RI) ", line) else line for line in report.splitlines()]


@pytest.mark.parametrize("name", REPORTS)
def test_recorded_report(engine, name):
    example, program = name.split("-")
    number = int(example.removeprefix("example"))
    report = getattr(engine, program)(golden.example(number)).report()
    assert without_headings(report) == without_headings(golden.report(number, program))


def test_every_run_of_the_thesis_is_recorded():
    """Examples 1 to 3 have four programs, 4 to 7 have three, and 8 and 9 have one."""
    assert len(REPORTS) == 3 * 4 + 4 * 3 + 2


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
