"""Counts the rows of the two golden tables that say what vouches for our reading of the scan."""

from collections import Counter
from collections.abc import Sequence
from typing import NamedTuple

from taracena.golden._files import table_records


class Tally(NamedTuple):
    """For each unit of the code, and then for all, how many rows have each verdict."""

    verdicts: Sequence[str]
    counts: dict[str, Counter[str]]


def repairs_by_unit() -> Tally:
    """What decides the lines of the scan that were repaired."""
    verdicts = "compiler", "printed figure", "equation", "sister program", "judgement"
    rows = [(row["unit"], row["decided_by"]) for row in table_records("scan_repairs")]
    return _tally(verdicts, rows)


def mutants_by_routine() -> Tally:
    """What rules out the mutants of the port. A routine counts with the others in its file."""
    verdicts = "printed figure", "equation", "scan alone", "no effect"
    rows = [
        (row["file"].removesuffix(".py").upper(), row["pinned_by"])
        for row in table_records("mutants")
    ]
    return _tally(verdicts, rows)


def _tally(verdicts: Sequence[str], rows: Sequence[tuple[str, str]]) -> Tally:
    counts: dict[str, Counter[str]] = {}
    for unit, verdict in rows:
        counts.setdefault(unit, Counter())[verdict] += 1
    counts["all"] = Counter(verdict for _, verdict in rows)
    return Tally(verdicts, counts)
