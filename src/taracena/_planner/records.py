"""What a record of past lots says about the lots to come."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any, NamedTuple

from taracena._formats.terminal import counted
from taracena._model.checks import InputError, finite, whole
from taracena._model.progress import Progress
from taracena._planner.logs.record import Record

from .history_checks import history_as_record, joined
from .patterns import STEP, Pattern, pattern_of, rate_of
from .priors import WEAK_PRIOR, fit_to_lots
from .steadiness import MOST_LOTS, STEADY, WANDERING, Steadiness, assess
from .words import more_exactly


@dataclass(frozen=True)
class RecordCheck:
    """What the record of past lots showed. ``print`` gives it in words.

    Rows are the data rows of the record, counted from 1. The lots of a history are tested as if
    they stood at the end of the record, and their rows count on from its last. If that test finds
    the rate steady, the verdict is the one on the record alone.

    Attributes
    ----------
    steady : bool
        Whether the whole record passed the tests of a steady defect rate.
    verdict : str
        "steady", "changed", or "wandering" if the rate varies from each lot to the next.
    changed_at : int or None
        The first row after the last change of the rate, if there was one.
    used_from : int
        The row of the oldest lot that the plan uses.
    lots, inspected, defectives : int
        The number of the record's lots that the plan uses, with their items inspected and
        defectives found. They leave out the history.
    pattern : str or None
        How the rate moved: "steady", "single lots", "spells", "step", "steps" or "wandering".
        It is None only in a solution that was stored before there were patterns.

    Examples
    --------
    >>> import pandas as pd
    >>> import taracena
    >>> log = pd.DataFrame({"inspected": 20, "defective": [1, 0, 2]})
    >>> check = taracena.solve(records=log, lots=3, lot_size=30, kv=0.6, kr=0.7, ka=14).records
    >>> check.verdict, check.lots, check.inspected, check.defectives
    ('steady', 3, 60, 3)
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
    _learning: bool = field(repr=False)  # False if the lots used wander. Only pickles need it.
    pattern: str | None = None
    _contradicts: bool = field(default=False, repr=False)  # The plan's model is at odds with it.
    _history: Record | None = field(default=None, repr=False)  # Its lots that were sampled.

    def __str__(self) -> str:
        return self._words


def contradicts_the_plan(check: RecordCheck) -> bool:
    """Whether the plan assumes one rate from now on, though the lots show otherwise."""
    return check._contradicts


def whole_record(check: RecordCheck) -> Record:
    """Every lot of the record, used or not, without the history."""
    return check._record


def all_sampled_lots(check: RecordCheck) -> Record:
    """Every lot of the record, and then each lot of the history that was sampled."""
    return joined(check._record, check._history)


class Findings(NamedTuple):
    """What the tests found, and which lots to plan from.

    ``used`` is the part of the record to plan from. ``tested`` is that part with the history, if
    they are not steady together, and ``within`` is the verdict on ``tested``. With
    ``history_broke_it``, the record would have passed as steady without the history.
    """

    check: RecordCheck
    used: Record
    tested: Record
    within: Steadiness
    pattern: Pattern
    history_broke_it: bool


def examine(
    record: Record,
    results: Sequence[tuple[int, int]],
    since: object,
    break_even: float,
    *,
    after_last_change: bool,
) -> Findings:
    """Tests a record and the history after it.

    Without ``since``, the plan uses all the lots, or those after the last change.
    """
    first = 0 if since is None else _place(record, since)
    history = history_as_record(results, max(record.rows))
    lots, found = record, assess(record)
    history_broke_it = False
    if history.rows:
        both = joined(record, history)
        together = assess(both)
        if (together if first == 0 else assess(both.part(first))).verdict != STEADY:
            history_broke_it = found.verdict == STEADY and together.verdict != STEADY
            lots, found = both, together
    if since is None and after_last_change:
        first = found.last_change
    used, tested = record.part(first), lots.part(first)
    within = found if first == 0 else assess(tested)
    pattern = pattern_of(lots, found, break_even)

    whose = f"The record for {record.chosen}" if record.chosen else "The record"
    contents = f"{whose} has {_summary(record)}."
    if history_broke_it or found.last_change >= len(record.rows):
        sentences = ["The history and the record are not steady together.", pattern.words]
        sentences += [contents, f"The history has {_summary(history)}."]
    elif lots is not record:
        sentences = [contents, f"The history has {_summary(history)}.", pattern.words]
    else:
        sentences = [contents, pattern.words]
        if history.rows:
            sentences.append("With the history added, the lots that are used pass as steady.")
    if first > 0:
        sentences.append(f"The plan uses the {_summary(tested)}, from {tested.name(0)} on.")
    check = RecordCheck(
        steady=found.verdict == STEADY,
        verdict=WANDERING if within.verdict == WANDERING else found.verdict,
        changed_at=lots.rows[found.last_change] if found.last_change else None,
        used_from=tested.rows[0],
        lots=len(used.rows),
        inspected=sum(used.inspected),
        defectives=sum(used.defectives),
        _record=record,
        _words=" ".join(sentences),
        _learning=within.verdict != WANDERING,
        pattern=pattern.name,
        _history=history if history.rows else None,
    )
    return Findings(check, used, tested, within, pattern, history_broke_it)


def only_the_latest(findings: Findings, progress: Progress) -> Findings:
    """Leaves out the oldest lots of a record that is too long to fit a scheme to."""
    left_out = len(findings.used.rows) - MOST_LOTS
    if left_out <= 0:
        return findings
    latest = findings.used.part(left_out)
    note = (
        f"scheme is fitted to the last {MOST_LOTS:,} lots, from {latest.name(0)} on; "
        f"the {counted(left_out, 'lot')} before them are left out"
    )
    progress.note(f"the {note}")
    check = replace(
        findings.check,
        used_from=latest.rows[0],
        lots=len(latest.rows),
        inspected=sum(latest.inspected),
        defectives=sum(latest.defectives),
        _words=f"{findings.check} The {note}.",
    )
    return findings._replace(check=check, used=latest)


class Lesson(NamedTuple):
    """What a plan that allows for no change takes from the record.

    ``words`` say where ``prior`` came from. Unless ``carries_over``, each lot is planned alone.
    """

    prior: dict[str, float]
    words: str
    carries_over: bool
    check: RecordCheck
    warnings: list[str]


def learn(findings: Findings, given: Mapping[str, Any], *, rows_chosen: bool) -> Lesson:
    """``given`` has the user's own fields, and ``rows_chosen`` says that they gave --since."""
    check, tested, within = findings.check, findings.tested, findings.within
    warnings, shown = [], findings.pattern.in_short
    if within.last_change:
        row = tested.rows[within.last_change]
        warnings.append(
            more_exactly(
                f"the defect rate changed at row {row}, but the plan uses earlier rows too",
                f"{shown or 'the defect rate is not steady'}, but the plan takes the lots from "
                f"{tested.name(0)} on to have one rate",
            )
        )
    if not rows_chosen and check.changed_at:
        warnings.append(
            more_exactly(
                f"the defect rate changed at row {check.changed_at}, so earlier lots are left out "
                "(see --since)",
                f"{shown}, so the lots before {tested.name(0)} are left out (see --since)",
            )
        )
    carries_over = within.verdict != WANDERING
    if carries_over:
        start = given_prior(given) or WEAK_PRIOR
        prior = {"r0": start["r0"] + check.defectives, "t0": start["t0"] + check.inspected}
        name = "prior" if "r0" in given else "weak prior"
        words = f"With the record, the {name} {_shown(start)} becomes {_shown(prior)}."
        if check.lots == 0:  # Only lots of the history are used.
            words = f"The plan starts from the {name} {_shown(start)}."
    else:
        prior, _ = fit_to_lots(tested)
        instead = " in place of the prior given" if "r0" in given else ""
        words = (
            "Learning does not carry over, so each lot is planned alone, from a beta fitted to "
            f"the lots{instead}: {_shown(prior)}."
        )
        warning = "the defect rate wanders from lot to lot, so each lot is planned alone"
        if findings.pattern.name != WANDERING:
            exact = f"the lots from {tested.name(0)} on have no one rate, so each is planned alone"
            warning = more_exactly(warning, exact)
        warnings.append(warning)
    # A user who starts after the only change may know that its cause is gone.
    vouched = rows_chosen and not within.last_change and check.pattern in (STEP, WANDERING)
    contradicts = not (vouched or (check.steady and not within.last_change))
    if contradicts:
        warnings.append(
            "the costs and savings assume that the rate never changes again, which the record "
            "contradicts; without --since and --method, solve plans for further changes"
        )
    return Lesson(prior, words, carries_over, replace(check, _contradicts=contradicts), warnings)


def history_to_use(findings: Findings, results: Sequence[tuple[int, int]]) -> list[tuple[int, int]]:
    """The history, in which any lot before the first that the plan uses counts as not sampled."""
    first_used = findings.check.used_from - max(whole_record(findings.check).rows)
    return [result if lot >= first_used else (0, 0) for lot, result in enumerate(results, 1)]


def given_prior(given: Mapping[str, Any]) -> dict[str, float] | None:
    """The user's own r0 and t0, if there are any."""
    if "r0" not in given:
        return None
    start = {name: finite(name, given[name]) for name in WEAK_PRIOR}
    if not 0 < start["r0"] < start["t0"]:
        raise InputError(f"r0 must lie strictly between 0 and t0, but {_shown(start)}")
    return start


def _place(record: Record, since: object) -> int:
    """The place in time of that row, or of the next row of the table that is in the record."""
    row = whole("since", since, 1, max(record.rows))
    return record.rows.index(min(other for other in record.rows if other >= row))


def _summary(record: Record) -> str:
    found = counted(sum(record.defectives), "defective")
    lots, items = counted(len(record.rows), "lot"), counted(sum(record.inspected), "item")
    return f"{lots} with {found} in {items} ({rate_of(record)})"


def _shown(prior: Mapping[str, float]) -> str:
    return f"r0 = {prior['r0']:.7g}, t0 = {prior['t0']:.7g}"
