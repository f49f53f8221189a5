"""docs/thesis/scan.md says what the golden tables hold. Only the last test needs the listing."""

import os
import re
from collections import Counter
from pathlib import Path

import pytest
from testbed.mutants import mutants

from taracena import bridge
from taracena._reproduction.page.vouching import mutants_by_routine, repairs_by_unit
from taracena._reproduction.reproduce.compute import compute
from taracena.golden._files import known_faults, table_records

ROOT = Path(__file__).parents[2]
PAGE = (ROOT / "docs/thesis/scan.md").read_text()
REPAIRS = table_records("scan_repairs")


def table_under(heading):
    section = PAGE.split(f"## {heading}\n")[1].split("\n## ")[0]
    lines = [line for line in section.splitlines() if line.startswith("| ")]
    return [[cell.strip() for cell in line.strip("|").split("|")] for line in lines]


def test_the_page_counts_the_repairs():
    _, *rows = table_under("The repaired lines")
    tally = repairs_by_unit()
    assert [verdict for verdict, _, _ in rows] == list(tally.verdicts)
    assert {verdict: int(count) for verdict, count, _ in rows} == tally.counts["all"]
    assert f"the {len(REPAIRS)} repaired lines" in PAGE


def test_the_page_counts_the_mutants():
    (_, *verdicts), *rows = table_under("What pins down each routine")
    on_page = {
        name: +Counter(dict(zip(verdicts, map(int, counts), strict=True))) for name, *counts in rows
    }
    assert on_page == mutants_by_routine().counts
    assert f"makes {on_page['all'].total()} **mutants**" in PAGE


def test_the_page_says_what_each_fault_rests_on():
    _, *rows = table_under("What each fault rests on")
    assert sorted(name for name, _, _ in rows) == sorted(known_faults())
    assert Counter(rests_on for _, rests_on, _ in rows) == {
        "the equations": 3,
        "the scan alone": 11,
    }


def test_the_readme_has_the_same_counts():
    readme = " ".join((ROOT / "README.md").read_text().split())
    sources = Counter(figure.source for figure in compute(bridge).figures.values())
    assert f"repaired {len(REPAIRS)} lines" in readme
    assert f"{sources['engine'] + sources['derived']} come from running our engines" in readme
    assert f"{sources['formula']} from a formula alone" in readme


def test_each_repair_has_the_evidence_that_its_verdict_needs():
    for repair in REPAIRS:
        if repair["decided_by"] == "sister program":
            assert repair["sisters"], repair
        elif repair["decided_by"] != "compiler":
            assert repair["evidence"] not in ("", "unexplained"), repair


def test_the_repairs_hold_no_statement():
    statement = re.compile(r"=|\b(GO TO|CALL|IF|DO|READ|WRITE|FORMAT|COMMON|PROGRAM)\b")
    assert [repair for repair in REPAIRS if statement.search(" ".join(repair.values()))] == []


def test_no_printed_figure_needs_a_fixed_cost_or_theorem_3_8():
    problems, kinds = [], set()

    class Watched:
        def __getattr__(self, unit):
            def run(problem, *sizes, arithmetic):
                answer = getattr(bridge, unit)(problem, *sizes)
                problems.append(problem)
                kinds.update(row.kind for row in getattr(answer, "rows", ()))
                return answer

            return run

    compute(Watched())
    assert {problem.ki for problem in problems} == {0}
    assert ("reject_range" in kinds, "accept_range" in kinds) == (True, False)


@pytest.mark.ci
def test_the_table_of_mutants_is_of_todays_port():
    """If the port has changed, run `python studies/pinned.py --write`, and update the page."""
    stored = [(row["routine"], row["mutant"]) for row in table_records("mutants")]
    assert stored == [(mutant.routine, mutant.change) for mutant in mutants()]


@pytest.mark.ci
def test_each_repair_points_at_a_line_of_the_listing_that_has_our_reading():
    script = ROOT / os.environ.get("LISTING", "../shared/listing/run")
    if not script.is_file():
        pytest.skip("the listing is not distributed, and is not present")
    for repair in REPAIRS:
        lines = script.with_name(f"{repair['unit'].lower()}.f").read_text().splitlines()
        labels = ["opening", *(line[:5].strip() for line in lines[1:])]
        line = lines[labels.index(repair["label"]) + int(repair["lines_below"])]
        readings = set(repair["read_as"].split("; ")) - {"(nothing)"}
        assert [reading for reading in readings if reading not in line] == [], repair
