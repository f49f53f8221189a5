"""Every log that a release read rightly is still read rightly, and none is misread in silence."""

import hashlib
import json
from pathlib import Path

import pytest

from taracena import InputError
from taracena._planner.logs.choices import checked_choices
from taracena._planner.logs.reading import read_record
from taracena._planner.logs.roles import log_vocabulary
from taracena._planner.sheets.reading import read_table

LINES = (Path(__file__).parents[2] / "cases" / "logs.jsonl").read_text("utf-8").splitlines()
# After adding logs, add an entry here. Never change one.
DIGESTS = {215: "37daf55242810c44", 259: "de40c207b3d7d81a"}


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


def test_the_corpus_only_grows():
    assert max(DIGESTS) == len(LINES)
    for count, digest in DIGESTS.items():
        assert hashlib.sha256("\n".join(LINES[:count]).encode()).hexdigest()[:16] == digest
