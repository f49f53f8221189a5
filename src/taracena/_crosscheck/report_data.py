"""A cross-check as the data of ``--format json``."""

import math
from contextlib import suppress

from taracena._formats.deck import write_call

from .checks import Finding
from .coverage import key_coverage, range_covered
from .diagnose import WRONG
from .outcome import Outcome


def report_record(outcome: Outcome) -> dict[str, object]:
    coverage = key_coverage(outcome)
    left_record = outcome.left_record or {}
    return {
        "passed": outcome.passed,
        "arithmetic": outcome.arithmetic,
        "build_fault": outcome.build_fault,
        "stopped_early": outcome.stopped,
        "allowed": outcome.allowed,
        "verdicts": outcome.verdicts,
        "repaired": outcome.repaired,
        "conventions": outcome.conventions,
        "ties": outcome.ties,
        "digits": outcome.digits or {},
        "compared": {keys.unit: keys.compared for keys in coverage},
        "not_compared": {keys.unit: keys.not_compared for keys in coverage},
        "comparisons": {keys.unit: keys.comparisons for keys in coverage},
        "range": range_covered(outcome),
        "first_wrong": first_wrong(outcome),
        "first_failure": None if outcome.failure is None else _failure_record(outcome.failure),
        "left_recorded_runs": [engine for engine, has_left in left_record.items() if has_left],
    }


def first_wrong(outcome: Outcome) -> dict[str, object] | None:
    if outcome.failure is None or outcome.failure.verdict != WRONG:
        return None
    return _failure_record(outcome.failure)


def _failure_record(finding: Finding) -> dict[str, object]:
    difference = finding.diagnosis.difference
    record: dict[str, object] = {
        "unit": finding.call.unit,
        "verdict": finding.verdict,
        "deck": write_call(finding.call._replace(sizes=()), any_number=True),
        "sizes": finding.call.sizes,
        "difference": finding.detail,
        "repeats": finding.repeats,
    }
    if difference is None:
        return record | dict.fromkeys(("stage", "state", "column", "expected", "found"))
    return record | {
        "stage": difference.stage,
        "state": difference.state,
        "column": difference.column,
        "expected": _json_cell(difference.expected),
        "found": _json_cell(difference.found),
    }


def _json_cell(cell: object) -> object:
    """Turns a printed number into a number. NaN and infinity stay text, since JSON lacks them."""
    if not isinstance(cell, str | float):
        return cell
    with suppress(ValueError):
        number = float(cell)
        if math.isfinite(number):
            return number
    return str(cell)
