"""Puts the way a record's rate moved into words: single lots, spells, steps or wandering.

The pattern is only a description, and no plan depends on it. It uses the steps that were fitted
for the test of steadiness, if they fit better than a wandering rate, or if neighbouring lots are
more alike than shuffled ones. A weak or short spell can go unnamed.
"""

from itertools import groupby, pairwise
from typing import NamedTuple

import numpy as np

from taracena._formats.terminal import counted
from taracena._planner.logs.record import Record

from .steadiness import (
    MOST_LOTS,
    STEADY,
    WANDERING,
    Steadiness,
    assess,
    differ,
    hangs_together,
    steady_stretches,
)

SINGLE_LOTS, SPELLS, STEP, STEPS = "single lots", "spells", "step", "steps"
_USUAL, _LOWER, _HIGHER = "usual", "lower", "higher"
_MOST_LISTED = 4
_LOTS_FOR_AN_ODD_ONE = 6  # At most one lot in this many can count as standing out alone.


class Pattern(NamedTuple):
    """``name`` is one of the four above, or the verdict "steady" or "wandering".

    ``words`` are whole sentences, and ``in_short`` is a clause that says the same for a warning.
    ``last_step`` is the row of the first lot after the last step, if the pattern has steps.
    """

    name: str
    words: str
    in_short: str = ""
    last_step: int | None = None


_WANDERS = Pattern(
    WANDERING, "The rate wanders from lot to lot.", "the defect rate wanders from lot to lot"
)


class _Run(NamedTuple):
    """Lots in a row, all above the usual rate or all below it."""

    first: int
    end: int
    quality: str

    @property
    def is_one_lot(self) -> bool:
        return self.end - self.first == 1

    def kind(self, rate: float, break_even: float) -> str:
        """As everywhere in the planner, bad means above the break-even rate."""
        if self.quality == _HIGHER:
            quality = "bad" if rate > break_even else "worse"
        else:
            quality = "better" if rate > break_even else "good"
        return f"{quality} {'lot' if self.is_one_lot else 'spell'}"


def pattern_of(record: Record, found: Steadiness, break_even: float) -> Pattern:
    """Describes a record, given the verdict on it."""
    if found.verdict == STEADY:
        if len(record.rows) == 1:
            return Pattern(STEADY, "One lot cannot be tested.")
        return Pattern(STEADY, "No test finds its rate unsteady.")
    if len(record.rows) > MOST_LOTS:
        return _pattern_of_long(record, found, break_even)

    change = found.last_change
    starts, stepped = steady_stretches(record)
    if not stepped and (qualities := _odd_lots(record)):
        return _departures(record, _runs(qualities), break_even)
    parts = (record.part(0, change), record.part(change)) if change else (record,)
    level = 0.05 if change else 0.01  # After a change, the order of the lots is known to matter.
    if len(starts) > 1 and (stepped or any(hangs_together(part, level) for part in parts)):
        if change and found.verdict != WANDERING:
            starts = [*(start for start in starts if start < change), change]
        return _stretches(record, starts, break_even)
    if not change:
        return _WANDERS
    pattern = _stretches(record, [0, change], break_even)
    if all(assess(part).verdict == STEADY for part in parts):
        return pattern
    return pattern._replace(
        words=f"{pattern.words} It also wanders from lot to lot.",
        in_short=f"{pattern.in_short}, and it also wanders from lot to lot",
    )


def rate_of(record: Record) -> str:
    """The share of defectives, as a percentage."""
    return f"{100 * record.rate:.3g}%"


def _pattern_of_long(record: Record, found: Steadiness, break_even: float) -> Pattern:
    """Describes the latest lots, unless the last change came before them."""
    left_out = len(record.rows) - MOST_LOTS
    if 0 < found.last_change <= left_out:
        return _one_step(record.part(0, found.last_change), record.part(found.last_change))
    latest = record.part(left_out)
    if found.last_change:
        within = Steadiness(found.verdict, found.last_change - left_out)
    else:
        within = assess(latest)
    if within.verdict == STEADY:  # Only the whole record, in groups of lots, shows the wandering.
        return _WANDERS
    pattern = pattern_of(latest, within, break_even)
    return pattern._replace(
        words=f"Its last {MOST_LOTS:,} lots were looked at closely. {pattern.words}"
    )


def _odd_lots(record: Record) -> list[str]:
    """The quality of each lot, if the record is steady but for a few worse lots; else nothing."""
    rates = np.divide(record.defectives, record.inspected)
    count = len(rates)
    worst = np.argsort(-rates, kind="stable")[: max(count // _LOTS_FOR_AN_ODD_ONE, 1)].tolist()
    rest = _without(record, set(worst))
    odd = {lot for lot in worst if differ(record.part(lot, lot + 1), rest, count)}
    if not odd or assess(_without(record, odd)).verdict != STEADY:
        return []
    return [_HIGHER if lot in odd else _USUAL for lot in range(count)]


def _without(record: Record, places: set[int]) -> Record:
    return record.only(place for place in range(len(record.rows)) if place not in places)


def _runs(qualities: list[str]) -> list[_Run]:
    runs, first = [], 0
    for quality, lots in groupby(qualities):
        end = first + len(list(lots))
        if quality != _USUAL:
            runs.append(_Run(first, end, quality))
        first = end
    return runs


def _stretches(record: Record, starts: list[int], break_even: float) -> Pattern:
    """A spell ends, or is one of several. A step is a change that was never undone."""
    count = len(record.rows)
    parts = [record.part(*edges) for edges in pairwise([*starts, count])]
    part_of_each_lot = [part for part in parts for _ in part.rows]
    # The usual rate is that of the lot a third of the way up, since most departures are upward.
    usual = sorted(part_of_each_lot, key=lambda part: part.rate)[count // 3]
    qualities = []
    for part in parts:
        quality = _USUAL
        if differ(part, usual, count):
            quality = _HIGHER if part.rate > usual.rate else _LOWER
        qualities += [quality] * len(part.rows)

    runs = _runs(qualities)
    undone = any(run.first > 0 and run.end < count for run in runs)
    repeated = len({run.quality for run in runs}) < len(runs)
    if undone or repeated or any(run.is_one_lot for run in runs):
        return _departures(record, runs, break_even)
    if len(parts) == 2:
        return _one_step(*parts)
    return Pattern(
        STEPS,
        f"The rate has moved from {rate_of(parts[0])}, in steps or by a drift. "
        f"It last changed {_change_words(*parts[-2:])}",
        f"the defect rate has moved in steps or by a drift, last at {parts[-1].name(0)}",
        parts[-1].rows[0],
    )


def _one_step(before: Record, after: Record) -> Pattern:
    words = f"The rate changed {_change_words(before, after)}"
    return Pattern(STEP, words, f"the defect rate changed at {after.name(0)}", after.rows[0])


def _change_words(before: Record, after: Record) -> str:
    return (
        f"at {after.name(0)}, from {rate_of(before)} to {rate_of(after)}, "
        f"and the change has lasted {counted(len(after.rows), 'lot')}."
    )


def _departures(record: Record, runs: list[_Run], break_even: float) -> Pattern:
    """Lists the lots and spells that left the usual rate."""
    places_by_kind: dict[str, list[str]] = {}
    for run in runs:
        part = record.part(run.first, run.end)
        kind = run.kind(part.rate, break_even)
        places_by_kind.setdefault(kind, []).append(f"{part.span()} ({rate_of(part)})")
    lists = [_listed(kind, places) for kind, places in places_by_kind.items()]
    rest = _without(record, {lot for run in runs for lot in range(run.first, run.end)})
    words = f"It shows {'; and '.join(lists)}. Otherwise the rate was {rate_of(rest)}."
    if any(kind.startswith("worse") for kind in places_by_kind):
        words += " Worse means above the usual rate, but not above the break-even rate."

    last = runs[-1]
    if last.end == len(record.rows):
        if last.is_one_lot:
            words += " It is too soon to tell whether the last lot starts a lasting change."
        else:
            words += (
                f" The last {last.kind(record.part(last.first).rate, break_even)} has not ended."
            )
    counts = [counted(len(places), kind) for kind, places in places_by_kind.items()]
    name = SINGLE_LOTS if all(run.is_one_lot for run in runs) else SPELLS
    return Pattern(name, words, f"the lots show {' and '.join(counts)}")


def _listed(kind: str, places: list[str]) -> str:
    *others, last = places[-_MOST_LISTED:]
    shown = f"{', '.join(others)} and {last}" if others else last
    if len(places) > _MOST_LISTED:
        return f"{counted(len(places), kind)}, of which the last {_MOST_LISTED} are {shown}"
    return f"{counted(len(places), kind)}: {shown}"
