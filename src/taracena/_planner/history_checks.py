"""Holds the lots of a history against the record before them, or else against the prior."""

from collections.abc import Sequence

from taracena._formats.terminal import counted
from taracena._model.problem import Problem
from taracena._optimal.model import outcome_chances
from taracena._planner.logs.record import LotName, Record

from .steadiness import STEADY, assess

HISTORY_LOT = "history lot"
_MOST_UNLIKELY = 0.001  # The chance under the prior of a history as bad as this, or as good.
_MOST_ITEMS = 1_000_000  # A longer history is scaled down, which only makes a warning rarer.


def history_as_record(results: Sequence[tuple[int, int]], last_row: int = 0) -> Record:
    """The lots that were sampled, as if they stood in the rows after that one."""
    sampled = [lot for lot, (n, _) in enumerate(results, 1) if n > 0]
    return Record(
        rows=tuple(last_row + lot for lot in sampled),
        inspected=tuple(results[lot - 1][0] for lot in sampled),
        defectives=tuple(results[lot - 1][1] for lot in sampled),
        names=tuple(LotName(HISTORY_LOT, str(lot)) for lot in sampled),
    )


def joined(record: Record, history: Record | None) -> Record:
    """The lots of the record, and then those of the history."""
    if history is None:
        return record
    return record._replace(
        rows=record.rows + history.rows,
        inspected=record.inspected + history.inspected,
        defectives=record.defectives + history.defectives,
        names=(*map(record.name, range(len(record.rows))), *history.names),
    )


def unsteady_history_warnings(results: Sequence[tuple[int, int]]) -> list[str]:
    """For a history with no record: a warning if its samples are not steady."""
    history = history_as_record(results)
    if len(history.rows) < 2:
        return []
    verdict, change = assess(history)
    if verdict == STEADY:
        return []
    how = f"changed at lot {history.rows[change]}" if change else "wanders from lot to lot"
    return [
        f"the history is not steady: the defect rate {how}, but this plan assumes one rate; "
        "give the lots as --records to plan for a rate that changes"
    ]


def unlikely_history_warnings(results: Sequence[tuple[int, int]], prior: Problem) -> list[str]:
    """For a history with no record: a warning if the prior all but rules out its total."""
    items, found = sum(n for n, _ in results), sum(x for _, x in results)
    if items == 0:
        return []
    n = min(items, _MOST_ITEMS)
    chances = outcome_chances(prior.r0, prior.t0, n)
    x, remainder = divmod(found * n, items)
    if chances[x:].sum() < _MOST_UNLIKELY:
        side = "many"
    elif chances[: x + (2 if remainder else 1)].sum() < _MOST_UNLIKELY:
        side = "few"
    else:
        return []
    return [
        f"the history is most unlikely under the prior: it has {counted(found, 'defective')} in "
        f"{counted(items, 'item')} ({100 * found / items:.3g}%), and the prior, whose mean is "
        f"{100 * prior.r0 / prior.t0:.3g}%, gives so {side} a chance below 1 in "
        f"{1 / _MOST_UNLIKELY:,.0f}. The plan still rests on that prior: if the rate has changed, "
        "give a new --prior, or give the lots as --records without one"
    ]
