"""Tests the model's assumption that the defect rate is steady.

Under a steady rate, every placing of the defectives among the items inspected is as likely as
any other, whatever the rate. The tests draw such placings, so they hold for rare defects too.

There are two tests, each against 4,999 placings from a fixed seed. The first looks at the single
change that fits best by likelihood, at the 1% level. The second looks at the scatter between lots
by Pearson's chi-square, at the 0.4% level. A false alarm thus has a chance of at most 1.4%.

After an alarm, steps in the rate are fitted, at a price of log(lots) + 1 in log-likelihood for
each. The verdict is "changed" if they fit better than a rate that is drawn anew for each lot from
a beta, or if the best change stands out against the same lots in shuffled orders. Otherwise it is
"wandering".

A longer record than MOST_LOTS is tested twice, which doubles the chance of a false alarm: its
latest lots one by one, and then all its lots in groups. A steady record is used whole.

Throughout, ``n`` has the items inspected in each lot, and ``x`` the defectives found.
"""

import math
from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from taracena._planner.logs.record import Record

from .priors import fit_to_lots

STEADY, CHANGED, WANDERING = "steady", "changed", "wandering"
MOST_LOTS = 2_000  # No more lots than this are tested or fitted one by one.

# The chances of a false alarm, for a change and for scatter from lot to lot.
_CHANGE_LEVEL, _SCATTER_LEVEL = 0.01, 0.004
_DRAWS, _SEED = 4999, 1983
_FIRST_BATCH = 100  # Most steady records are known to pass after this many draws.
_MOST_CELLS = 1_000_000  # A batch of draws holds about this many lots at most.
_ROUNDING = 1e-11

Array = NDArray[Any]
Statistic = Callable[[Array, Array], Array]


class Steadiness(NamedTuple):
    """``last_change`` is the place of the first lot at today's rate, or 0.

    The verdict is WANDERING if the lots from there on wander.
    """

    verdict: str
    last_change: int = 0


def assess(record: Record) -> Steadiness:
    """Whether the rate is steady, and if not, where it last changed."""
    if len(record.rows) > MOST_LOTS:
        return _assess_long(record)
    n, x = np.array(record.inspected), np.array(record.defectives)
    changed = _unusual(n, x, _best_split, _CHANGE_LEVEL)
    if not changed and not _unusual(n, x, _scatter, _SCATTER_LEVEL):
        return Steadiness(STEADY)

    # Steps explain it if they fit better than a rate drawn anew for each lot. A step can also lie
    # under wandering, and then it shows against the same lots in other orders.
    starts, stepped = steady_stretches(record)
    while stepped and len(starts) > 2:
        last_two = slice(starts[-2], None)
        if _unusual(n[last_two], x[last_two], _best_split, _CHANGE_LEVEL):
            break
        starts.pop()
    if stepped and starts[-1] > 0:
        change = starts[-1]
    elif changed and (stepped or _unusual(n, x, _best_split, _CHANGE_LEVEL, shuffled=True)):
        change = _likeliest_change(record)
    else:
        return Steadiness(WANDERING)
    since = assess(record.part(change))
    verdict = CHANGED if since.verdict == STEADY else since.verdict
    return Steadiness(verdict, change + since.last_change)


def _assess_long(record: Record) -> Steadiness:
    """Tests the latest lots one by one. If they are steady, it tests all the lots in groups."""
    left_out = len(record.rows) - MOST_LOTS
    latest = assess(record.part(left_out))
    if latest.last_change:
        return Steadiness(latest.verdict, left_out + latest.last_change)
    if latest.verdict != STEADY:
        return latest

    group = math.ceil(len(record.rows) / MOST_LOTS)
    starts = np.arange(0, len(record.rows), group)
    n = np.add.reduceat(record.inspected, starts).tolist()
    x = np.add.reduceat(record.defectives, starts).tolist()
    grouped = assess(Record(record.rows[::group], tuple(n), tuple(x)))
    if not grouped.last_change:
        return grouped
    # The change lies in the group where it was found, or in the one before.
    first = (grouped.last_change - 1) * group
    change = first + _likeliest_change(record.part(first, first + 2 * group + 1))
    return Steadiness(grouped.verdict, change)


def steady_stretches(record: Record) -> tuple[list[int], bool]:
    """Where each starts, and whether they fit better than a rate drawn anew for each lot."""
    starts, fit = _best_stretches(np.array(record.inspected), np.array(record.defectives))
    _, wandering_fit = fit_to_lots(record)
    return starts, fit > wandering_fit


def differ(one: Record, other: Record, lots: int) -> bool:
    """Whether a rate for each is worth the price of a step, in a record of so many lots."""
    n = np.array([sum(one.inspected), sum(other.inspected)])
    x = np.array([sum(one.defectives), sum(other.defectives)])
    return bool(_fit(n, x).sum() - _fit(n.sum(), x.sum()) > _price_of_a_step(lots))


def hangs_together(record: Record, level: float) -> bool:
    """Whether neighbouring lots are more alike than the same lots in other orders."""
    n, x = np.array(record.inspected), np.array(record.defectives)
    return _unusual(n, x, _likeness, level, shuffled=True)


def _likeliest_change(record: Record) -> int:
    """The place of the first lot after the one change that fits best."""
    return int(_splits(np.array(record.inspected), np.array(record.defectives)).argmax()) + 1


def _price_of_a_step(lots: int) -> float:
    """What a step must add to the log-likelihood."""
    return float(np.log(lots) + 1)


def _likeness(n: Array, x: Array) -> Array:
    return np.asarray(-np.abs(np.diff(np.sqrt(x / n), axis=-1)).sum(axis=-1))


def _fit(n: Array, x: Array) -> Array:
    """The binomial log-likelihood at its own rate, without the coefficient."""
    fit: Array = x * np.log(np.maximum(x, 1) / n) + (n - x) * np.log(np.maximum(n - x, 1) / n)
    return fit


def _splits(n: Array, x: Array) -> Array:
    """For each lot but the first, the fit of one rate before it and another from it on."""
    items, found = np.cumsum(n, axis=-1), np.cumsum(x, axis=-1)
    items_before, found_before = items[..., :-1], found[..., :-1]
    items_after, found_after = items[..., -1:] - items_before, found[..., -1:] - found_before
    fits: Array = _fit(items_before, found_before) + _fit(items_after, found_after)
    return fits


def _best_split(n: Array, x: Array) -> Array:
    return np.asarray(_splits(n, x).max(axis=-1))


def _scatter(n: Array, x: Array) -> Array:
    """Pearson's chi-square, but for constants."""
    return np.asarray((x * (x / n)).sum(axis=-1))


def _unusual(
    n: Array, x: Array, statistic: Statistic, level: float, shuffled: bool = False
) -> bool:
    """A Monte Carlo test. It stops as soon as its answer is certain to be no.

    It draws placings of the defectives, or if ``shuffled``, orders of the lots.
    """
    if len(n) < 2 or x.sum() in (0, n.sum()):
        return False
    seen, rng = statistic(n, x), np.random.default_rng(_SEED)
    drawn = as_large = 0
    while drawn < _DRAWS:
        batch = min(_DRAWS - drawn, drawn + _FIRST_BATCH, 1 + _MOST_CELLS // len(n))
        if shuffled:
            order = rng.permuted(np.tile(np.arange(len(n)), (batch, 1)), axis=1)
            found = statistic(n[order], x[order])
        else:
            found = statistic(n, rng.multivariate_hypergeometric(n, x.sum(), batch))
        drawn += batch
        as_large += int((found >= seen - _ROUNDING * abs(seen)).sum())
        if (as_large + 1) / (_DRAWS + 1) > level:
            return False
    return True


def _best_stretches(n: Array, x: Array) -> tuple[list[int], float]:
    """Where each steady stretch starts, and their fit, less a price for each step."""
    items, found = (np.concatenate([[0], np.cumsum(column)]) for column in (n, x))
    price = _price_of_a_step(len(n))
    # For the lots before each place: their best fit, and where its last stretch starts.
    best_fit, last_start = np.full(len(n) + 1, price), [0] * (len(n) + 1)
    for end in range(1, len(n) + 1):
        fits = best_fit[:end] + _fit(items[end] - items[:end], found[end] - found[:end]) - price
        last_start[end] = int(fits.argmax())
        best_fit[end] = fits[last_start[end]]
    starts = [last_start[-1]]
    while starts[0] > 0:
        starts.insert(0, last_start[starts[0]])
    return starts, float(best_fit[-1])
