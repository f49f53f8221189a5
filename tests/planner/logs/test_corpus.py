"""Every log that a release read rightly is still read rightly, and none is misread in silence."""

import hashlib
import json
import re
from pathlib import Path

import pytest

from taracena import InputError
from taracena._planner.logs.choices import checked_choices
from taracena._planner.logs.reading import read_record
from taracena._planner.logs.roles import log_vocabulary
from taracena._planner.sheets.reading import read_table

LINES = (Path(__file__).parents[2] / "cases" / "logs.jsonl").read_text("utf-8").splitlines()
# After adding logs, add an entry here. Never change one.
DIGESTS = {215: "37daf55242810c44", 259: "de40c207b3d7d81a", 301: "81cfc0553a61d6ac"}
WITH_SUPPLIERS = range(260, 302)  # One month's lots, with totals of many kinds.


def read(log):
    options = {name.removesuffix("_column"): value for name, value in log["options"].items()}
    choices = checked_choices(**options)
    table = read_table(log["text"].encode(), log_vocabulary(choices))
    record = read_record(table, choices)
    counts = {"inspected": list(record.inspected), "defectives": list(record.defectives)}
    return counts, table.warnings


@pytest.mark.parametrize("line", range(1, len(LINES) + 1))
def test_a_log_of_the_corpus(line):
    log = json.loads(LINES[line - 1])
    right = {"inspected": log["inspected"], "defectives": log["defectives"]}
    if log["right_in"]:
        assert read(log)[0] == right
        return
    try:
        counts, warnings = read(log)
    except InputError:
        return
    assert counts == right or any("--skip-lines" in warning for warning in warnings)


@pytest.mark.parametrize("line", WITH_SUPPLIERS)
def test_totals_among_suppliers_are_skipped_unless_one_is_added_up_wrongly(line):
    log = json.loads(LINES[line - 1])
    counts, warnings = read(log)
    if advice := re.search(r"--skip-lines ([\d,]+)", " ".join(warnings)):
        assert ",670," in log["text"] or ",345," in log["text"]  # Each is 10 too many.
        rows = enumerate(log["text"].splitlines(), 1)
        text = "\n".join(row for number, row in rows if str(number) not in advice[1].split(","))
        counts, _ = read(log | {"text": text})
    assert counts == {"inspected": log["inspected"], "defectives": log["defectives"]}


def test_a_chance_sum_of_one_supplier_is_kept_with_a_warning():
    rows = ["K7,A,50,1", "K2,B,80,0", "K9,A,50,0", "K4,B,32,1", "K1,A,50,2", "K8,B,80,3"]
    rows += ["K3,A,50,0", "K5,B,125,0", "K6,A,200,3"]
    text = "\n".join(["Lot,Supplier,Inspected,Defective", *rows])
    counts, warnings = read({"text": text, "options": {"where": {"Supplier": "A"}}})
    assert counts["inspected"] == [50, 50, 50, 50, 200]
    assert any(warning.endswith("--skip-lines 10") for warning in warnings)


def test_the_corpus_only_grows():
    assert max(DIGESTS) == len(LINES)
    for count, digest in DIGESTS.items():
        assert hashlib.sha256("\n".join(LINES[:count]).encode()).hexdigest()[:16] == digest
