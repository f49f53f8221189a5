"""Each engine prints the report that the listing prints, for each example of the thesis."""

import re

import pytest

from taracena import golden
from taracena.golden._files import FOLDER

REPORTS = sorted(path.stem for path in (FOLDER / "reports").iterdir())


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
