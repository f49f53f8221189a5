"""Finds the totals of each supplier or part, whose rows stand among those of the others.

The rule that totals.py states is applied again to each group of rows. That gives lots more ways to
add up by chance, but a log that has totals for one group has them for the others too. So a row is
skipped only if at least two groups, and half of those that could, show signs of totals. Otherwise
it is kept with a warning. A row with the name of another group's total is skipped if it adds up,
and is kept with a warning if it does not.
"""

from collections.abc import Sequence, Set
from typing import NamedTuple

from .grid import text_of
from .labels import Label
from .series import Numbering
from .sums import Entry, Rows, plus, rows_added, running_sums
from .totals import Totals


class Group(NamedTuple):
    """Some rows of a table, and what the rule for totals makes of them alone."""

    entries: Sequence[Entry]
    totals: Totals


def with_totals_of_groups(whole: Totals, groups: Sequence[Group], numbering: Numbering) -> Totals:
    """Add what the groups show to what the whole table does."""
    known = whole.lines()
    agreed, by_sum, doubtful, sums, repeats = (set[int]() for _ in range(5))
    showing = 0
    for entries, totals in groups:
        own_totals = totals.lines() | {entry.line for entry in entries if entry.line in known}
        own_sums, own_repeats = _sums_left(entries, own_totals, numbering)
        agreed |= totals.agreed
        by_sum |= totals.by_sum
        doubtful |= totals.doubtful | own_sums
        sums |= own_sums
        repeats |= own_repeats
        showing += bool(totals.agreed or totals.by_sum or own_sums)
    borne_out = agreed & whole.by_label
    agreed, by_sum = agreed - known, by_sum - known
    if showing < 2 or 2 * showing < sum(len(group.entries) > 2 for group in groups):
        agreed, by_sum, doubtful = set(), set(), agreed | by_sum
    by_sum |= _namesakes(groups, known | agreed | by_sum) & (sums | repeats)
    skipped = known | agreed | by_sum
    doubtful |= _next_to(agreed | by_sum | doubtful, repeats)
    adding = skipped | sums
    for entries, _ in groups if doubtful else ():
        doubtful -= _added_up(entries, adding)
    doubtful |= _namesakes(groups, skipped | doubtful)
    return Totals(
        whole.agreed | agreed | borne_out,
        whole.by_sum | by_sum,
        whole.by_label - borne_out,
        (whole.doubtful | doubtful) - skipped,
    )


def _sums_left(
    entries: Sequence[Entry], totals: Set[int], numbering: Numbering
) -> tuple[set[int], set[int]]:
    """Find the other rows that add up a group's lots, back to the top or to the last total.

    Equal lots are common, so those that look like a lot and only repeat one are returned apart.
    """
    rows = Rows([entry for entry in entries if any(entry.numbers)], totals, numbering)
    running, starts = [rows.running[0]], {0}
    sums, repeats = set[int](), set[int]()
    for place, entry in enumerate(rows.rest):
        end = len(running) - 1
        if place in rows.starts:
            starts.add(end)
        length = rows_added(entry, running, end) if entry.count_known() > 1 else 0
        if length and end - length in starts and rows.label(place) < Label.SERIES:
            if length > 1 or rows.label(place) <= Label.OTHER:
                sums.add(entry.line)
                starts.add(end)
                continue
            repeats.add(entry.line)
        running.append(plus(running[end], entry))
    return sums, repeats


def _added_up(entries: Sequence[Entry], totals: Set[int]) -> set[int]:
    """Find the rows that a total of their group adds up, which shows them to be lots."""
    counted = [entry for entry in entries if any(entry.numbers)]
    lots = [entry for entry in counted if entry.line not in totals]
    running, end, found = running_sums(lots), 0, set[int]()
    proved = 0  # Totals from the top would otherwise go through the same rows again and again.
    for entry in counted:
        if entry.line not in totals:
            end += 1
        elif end and (length := rows_added(entry, running, end)):
            found.update(lot.line for lot in lots[max(end - length, proved) : end])
            proved = end
    return found


def _namesakes(groups: Sequence[Group], totals: Set[int]) -> set[int]:
    """Find the rows with a name that only totals have in some group, as "March" may be."""
    names: set[str] = set()
    for entries, _ in groups:
        of_lots = {text_of(entry.names[0]) for entry in entries if entry.line not in totals}
        names |= {text_of(entry.names[0]) for entry in entries} - of_lots - {""}
    if not names:
        return set()
    named = {entry.line: text_of(entry.names[0]) for entries, _ in groups for entry in entries}
    others = [name for name in named.values() if name and name not in names]
    if 2 * len(set(others)) <= len(others):  # Lots share names too, as parts of one delivery do.
        return set()
    return {line for line, name in named.items() if name in names}


def _next_to(totals: Set[int], lines: Set[int]) -> set[int]:
    """Find the lines in one run with a total, since the totals of the groups stand together."""
    found: set[int] = set()
    for step in (1, -1):
        for line in sorted(lines, reverse=step < 0):
            if line - step in totals or line - step in found:
                found.add(line)
    return found
