"""Puts the way a record's rate moved into words: single lots, spells, steps or wandering."""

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
_USUAL, _GOOD, _BAD = "usual", "good", "bad"
_MOST_LISTED = 4
_LOTS_FOR_AN_ODD_ONE = 6  # At most one lot in this many can count as standing out alone.


class Pattern(NamedTuple):
    """``name`` is one of the four above, or the verdict "steady" or "wandering"."""

    name: str
    words: str


_WANDERS = Pattern(WANDERING, "The rate wanders from lot to lot.")


class _Run(NamedTuple):
    """Lots in a row, all above the usual rate or all below it."""

    first: int
    end: int
    quality: str

    @property
    def is_one_lot(self) -> bool:
        return self.end - self.first == 1

    @property
    def kind(self) -> str:
        return f"{self.quality} {'lot' if self.is_one_lot else 'spell'}"


def pattern_of(record: Record, found: Steadiness) -> Pattern:
    """Describes a record, given the verdict on it."""
    if found.verdict == STEADY:
        if len(record.rows) == 1:
            return Pattern(STEADY, "One lot cannot be tested.")
        return Pattern(STEADY, "No test finds its rate unsteady.")
    if len(record.rows) > MOST_LOTS:
        return _pattern_of_long(record, found)

    change = found.last_change
    starts, stepped = steady_stretches(record)
    if not stepped and (qualities := _odd_lots(record)):
        return _departures(record, _runs(qualities))
    parts = (record.part(0, change), record.part(change)) if change else (record,)
    level = 0.05 if change else 0.01  # After a change, the order of the lots is known to matter.
    if len(starts) > 1 and (stepped or any(hangs_together(part, level) for part in parts)):
        if change and found.verdict != WANDERING:
            starts = [*(start for start in starts if start < change), change]
        return _stretches(record, starts)
    if not change:
        return _WANDERS
    name, words = _stretches(record, [0, change])
    if any(assess(part).verdict != STEADY for part in parts):
        words += " It also wanders from lot to lot."
    return Pattern(name, words)


def rate_of(record: Record) -> str:
    """The share of defectives, as a percentage."""
    return f"{100 * record.rate:.3g}%"


def _pattern_of_long(record: Record, found: Steadiness) -> Pattern:
    """Describes the latest lots, unless the last change came before them."""
    left_out = len(record.rows) - MOST_LOTS
    if 0 < found.last_change <= left_out:
        before, after = record.part(0, found.last_change), record.part(found.last_change)
        return Pattern(STEP, f"The rate changed {_change_words(before, after)}")
    latest = record.part(left_out)
    if found.last_change:
        within = Steadiness(found.verdict, found.last_change - left_out)
    else:
        within = assess(latest)
    if within.verdict == STEADY:  # Only the whole record, in groups of lots, shows the wandering.
        return _WANDERS
    name, words = pattern_of(latest, within)
    return Pattern(name, f"Its last {MOST_LOTS:,} lots were looked at closely. {words}")


def _odd_lots(record: Record) -> list[str]:
    """The quality of each lot, if the record is steady but for a few bad lots; else nothing."""
    rates = np.divide(record.defectives, record.inspected)
    count = len(rates)
    worst = np.argsort(-rates, kind="stable")[: max(count // _LOTS_FOR_AN_ODD_ONE, 1)].tolist()
    rest = _without(record, set(worst))
    odd = {lot for lot in worst if differ(record.part(lot, lot + 1), rest, count)}
    if not odd or assess(_without(record, odd)).verdict != STEADY:
        return []
    return [_BAD if lot in odd else _USUAL for lot in range(count)]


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


def _stretches(record: Record, starts: list[int]) -> Pattern:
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
            quality = _BAD if part.rate > usual.rate else _GOOD
        qualities += [quality] * len(part.rows)

    runs = _runs(qualities)
    undone = any(run.first > 0 and run.end < count for run in runs)
    repeated = len({run.quality for run in runs}) < len(runs)
    if undone or repeated or any(run.is_one_lot for run in runs):
        return _departures(record, runs)
    if len(parts) == 2:
        return Pattern(STEP, f"The rate changed {_change_words(*parts)}")
    return Pattern(
        STEPS,
        f"The rate has moved from {rate_of(parts[0])}, in steps or by a drift. "
        f"It last changed {_change_words(*parts[-2:])}",
    )


def _change_words(before: Record, after: Record) -> str:
    return (
        f"at row {after.rows[0]}, from {rate_of(before)} to {rate_of(after)}, "
        f"and the change has lasted {counted(len(after.rows), 'lot')}."
    )


def _departures(record: Record, runs: list[_Run]) -> Pattern:
    """Lists the lots and spells that left the usual rate."""
    places_by_kind: dict[str, list[str]] = {}
    for run in runs:
        part = record.part(run.first, run.end)
        first_row, last_row = part.rows[0], part.rows[-1]
        rows = f"row {first_row}" if run.is_one_lot else f"rows {first_row} to {last_row}"
        places_by_kind.setdefault(run.kind, []).append(f"{rows} ({rate_of(part)})")
    lists = [_listed(kind, places) for kind, places in places_by_kind.items()]
    rest = _without(record, {lot for run in runs for lot in range(run.first, run.end)})
    words = f"It shows {'; and '.join(lists)}. Otherwise the rate was {rate_of(rest)}."

    last = runs[-1]
    if last.end == len(record.rows):
        if last.is_one_lot:
            words += " It is too soon to tell whether the last lot starts a lasting change."
        else:
            words += f" The last {last.kind} has not ended."
    return Pattern(SINGLE_LOTS if all(run.is_one_lot for run in runs) else SPELLS, words)


def _listed(kind: str, places: list[str]) -> str:
    *others, last = places[-_MOST_LISTED:]
    shown = f"{', '.join(others)} and {last}" if others else last
    if len(places) > _MOST_LISTED:
        return f"{counted(len(places), kind)}, the last {_MOST_LISTED} in {shown}"
    return f"{counted(len(places), kind)}, in {shown}"
