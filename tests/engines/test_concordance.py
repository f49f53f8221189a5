"""docs/thesis/concordance.md covers the listing's labels, and names routines that exist."""

import os
import re
from pathlib import Path

import pytest

from taracena.golden._files import known_faults

ROOT = Path(__file__).parents[2]
PAGE = (ROOT / "docs/thesis/concordance.md").read_text()
UNITS = ["FUNC", "SEARCH", "FIBON", "BAYES2", "BAYES3", "BAYES4", "BAYES5"]


def rows_of(unit):
    """The cells of each row, in all the sections whose heading names the unit."""
    rows = []
    for section in PAGE.split("\n## ")[1:]:
        heading, *lines = section.splitlines()
        if unit in heading:
            _names, _rule, *table = [line for line in lines if line.startswith("|")]
            rows += [line.strip("|").split("|") for line in table]
    return rows


@pytest.mark.parametrize("unit", UNITS)
def test_each_row_links_to_routines_that_exist_in_both_engines(unit):
    rows = rows_of(unit)
    assert rows != []
    for _labels, _description, _thesis, routines in rows:
        for routine in routines.strip().split(", "):
            links = re.fullmatch(r"\[(\w+)\]\((.+\.f)\) \(\[py\]\((.+\.py)\)\)", routine)
            assert links, routine
            name, fortran, python = links.groups()
            assert re.search(
                rf"SUBROUTINE {name}\b", (ROOT / "docs/thesis" / fortran).read_text()
            ), routine
            assert f"def {name}(" in (ROOT / "docs/thesis" / python).read_text(), routine


def test_the_faults_that_it_names_exist():
    named = set()
    for first, second in re.findall(r"The faults? ([a-z-]+)(?: and ([a-z-]+))? arise", PAGE):
        named |= {first, second} - {""}
    assert len(named) > 5
    assert named <= set(known_faults())


@pytest.mark.ci
@pytest.mark.parametrize("unit", UNITS)
def test_every_label_outside_format_is_covered_in_order(unit):
    """`make test-ci` sets LISTING to the script that runs the listing, beside its sources."""
    script = ROOT / os.environ.get("LISTING", "../shared/listing/run")
    if not script.is_file():
        pytest.skip("the listing is not distributed, and is not present")
    in_listing = []
    for line in script.with_name(f"{unit.lower()}.f").read_text().splitlines():
        label, statement = line[:5].strip(), line[6:].strip()
        if label.isdigit() and not statement.startswith("FORMAT"):
            in_listing.append(label)
    on_page = []
    for labels, *_ in rows_of(unit):
        on_page += re.findall(r"\d+", labels)
    assert on_page == in_listing != []
