"""What a record of past lots says about the lots to come."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

from taracena._formats.terminal import counted
from taracena._model.checks import InputError, finite, whole
from taracena._model.record import Record

from .priors import WEAK_PRIOR, fit_to_lots
from .steadiness import CHANGED, STEADY, WANDERING, assess


@dataclass(frozen=True)
class RecordCheck:
    """``verdict`` is "steady", "changed" or "wandering". Rows are data rows, counted from 1.

    ``changed_at`` is the first row after the last change. ``lots``, ``inspected`` and
    ``defectives`` count the rows that were used, from ``used_from`` on in time.
    """

    steady: bool
    verdict: str
    changed_at: int | None
    used_from: int
    lots: int
    inspected: int
    defectives: int
    _record: Record = field(repr=False)
    _words: str = field(repr=False)
    _learning: bool = field(repr=False)  # false if the rows that are used wander

    def __str__(self) -> str:
        return self._words


def learn(
    record: Record, since: object, given: Mapping[str, Any]
) -> tuple[dict[str, float], RecordCheck, list[str]]:
    """The prior for the lots to come, what the record showed, and any warnings."""
    found = assess(record)
    first = found.last_change if since is None else _place(record, since)
    used = record.part(first)
    within = found if first == 0 else assess(used)
    wandering = within.verdict == WANDERING
    totals = sum(used.inspected), sum(used.defectives)
    words = [
        f"The record has {_summary(record)}.",
        *_findings(record, found.verdict, found.last_change),
    ]
    if first:
        words.append(f"The plan uses the {_summary(used)}, from row {used.rows[0]} on.")
    if wandering:
        prior, _ = fit_to_lots(used)
        words.append(
            "Learning does not carry over, so each lot is planned alone, from a beta fitted to "
            f"the lots{' in place of the prior given' * ('r0' in given)}: {_shown(prior)}."
        )
    else:
        start = _start(given)
        prior = {"r0": start["r0"] + totals[1], "t0": start["t0"] + totals[0]}
        weak = "" if "r0" in given else "weak "
        words.append(f"The {weak}prior {_shown(start)} becomes {_shown(prior)}.")
    check = RecordCheck(
        found.verdict == STEADY,
        WANDERING if wandering else found.verdict,
        record.rows[found.last_change] if found.last_change else None,
        *(used.rows[0], len(used.rows), *totals, record, " ".join(words), not wandering),
    )
    warnings = []
    if since is not None and within.last_change:
        row = used.rows[within.last_change]
        warnings.append(f"the defect rate changed at row {row}, but the plan uses earlier rows too")
    if since is None and first:
        row = used.rows[0]
        warnings.append(
            f"the defect rate changed at row {row}, so earlier lots are left out (see --since)"
        )
    if wandering:
        warnings.append("the defect rate wanders from lot to lot, so each lot is planned alone")
    return prior, check, warnings


def history_warnings(results: Sequence[tuple[int, int]]) -> list[str]:
    sampled = [(lot, n, x) for lot, (n, x) in enumerate(results, 1) if n]
    if len(sampled) < 2:
        return []
    record = Record(*zip(*sampled, strict=True))
    verdict, change = assess(record)
    if verdict == STEADY:
        return []
    how = f"changed at lot {record.rows[change]}" if change else "wanders from lot to lot"
    return [
        f"the history is not steady: the defect rate {how}, but this plan assumes one rate; "
        "give the lots as --records to plan from what still holds"
    ]


def _place(record: Record, since: object) -> int:
    """Of that row; or of the next row of the table, if that one is not in the record."""
    row = whole("since", since, 1, max(record.rows))
    return record.rows.index(min(other for other in record.rows if other >= row))


def _start(given: Mapping[str, Any]) -> dict[str, float]:
    if ("r0" in given) != ("t0" in given):
        raise InputError("give both r0 and t0, or neither")
    start = {name: finite(name, given.get(name, weak)) for name, weak in WEAK_PRIOR.items()}
    if not 0 < start["r0"] < start["t0"]:
        raise InputError(f"r0 must lie strictly between 0 and t0, but {_shown(start)}")
    return start


def _findings(record: Record, verdict: str, change: int) -> list[str]:
    if verdict == STEADY:
        return [
            "No test finds its rate unsteady." if record.rows[1:] else "One lot cannot be tested."
        ]
    findings = []
    if change:
        rates = f"from {_rate(record.part(0, change))} to {_rate(record.part(change))}"
        findings.append(f"The rate changed at row {record.rows[change]}, {rates}.")
    if verdict != CHANGED:
        findings.append(f"{'Since then it' if change else 'The rate'} wanders from lot to lot.")
    return findings


def _summary(record: Record) -> str:
    found = counted(sum(record.defectives), "defective")
    lots, items = counted(len(record.rows), "lot"), counted(sum(record.inspected), "item")
    return f"{lots} with {found} in {items} ({_rate(record)})"


def _rate(record: Record) -> str:
    return f"{100 * record.rate:.3g}%"


def _shown(prior: Mapping[str, float]) -> str:
    return f"r0 = {prior['r0']:.7g}, t0 = {prior['t0']:.7g}"
